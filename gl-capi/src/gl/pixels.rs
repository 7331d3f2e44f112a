//! Handlers for the pixels commands that take pointers.
