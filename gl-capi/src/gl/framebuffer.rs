//! Handlers for the framebuffer commands that take pointers.
