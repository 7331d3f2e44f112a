//! Showing surfaces on a Wayland compositor, through `wl_shm`.
//!
//! Requests go on the program's own connection. Our objects have event queues of their own, so we never dispatch one of
//! the program's events. `libwayland-client` is opened on first use.

mod buffer;
mod display;
mod events;
mod native_window;
mod window;

pub use display::{WaylandDisplay, is_display};
pub use window::WaylandWindow;
