//! EGL 1.5 for OpenGL and OpenGL ES, on X11, on Wayland or with no window system. Sections are those of its specification.

mod configs;
mod contexts;
mod display;
mod error;
mod images;
mod queries;
mod requests;
mod surface;
mod surfaces;
mod sync;

pub use display::{eglGetDisplay, eglGetPlatformDisplay};
pub use queries::PLATFORM_EXTENSIONS;

#[allow(unused, non_upper_case_globals, reason = "generated")]
pub mod consts {
    include!(concat!(env!("OUT_DIR"), "/egl_consts.rs"));
}

include!(concat!(env!("OUT_DIR"), "/egl.rs"));
