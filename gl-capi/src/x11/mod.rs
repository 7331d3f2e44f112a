//! Showing surfaces on an X server.
//!
//! Requests go through XCB on the program's own connection. They stay in order with the program's, and their
//! errors come back to us, so a window destroyed behind our back never reaches its Xlib error handler. The X
//! libraries are opened on first use.

mod connection;
mod drawable;
mod segment;
mod tree;
mod visual;
pub mod xlib;

pub use connection::Connection;
pub use drawable::{Mismatch, XDrawable};
pub use visual::{Visual, VisualKind};
