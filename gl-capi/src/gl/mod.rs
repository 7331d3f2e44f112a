//! The GL entry points: generated from `bindings/`, with a hand-written handler where a pointer needs one.

mod arguments;
mod arrays;
mod bounded;
mod buffers;
pub mod debug;
mod direct;
mod draws;
pub mod entry;
mod framebuffer;
mod interface;
mod many;
mod pixels;
mod program;
mod resources;
mod state;
#[cfg(test)]
mod tests;
mod texture;
mod vertices;

#[allow(warnings, clippy::all, clippy::undocumented_unsafe_blocks, reason = "generated")]
pub mod exports {
    use super::arguments::*;
    use super::entry::*;
    use super::*;
    use gl_core::api::Feature;
    use gl_core::{Context, FromGl};
    use std::ffi::c_void;

    include!(concat!(env!("OUT_DIR"), "/gl.rs"));
}
