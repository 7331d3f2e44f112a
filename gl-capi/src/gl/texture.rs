//! Handlers for the texture commands that take pointers.
