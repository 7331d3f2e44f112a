//! The OpenGL state machine: it validates calls, keeps objects, and turns calls into draws for `gl-raster`.
//! Section numbers are those of the OpenGL 2.1 specification.
#![forbid(unsafe_code)]

#[macro_use]
pub mod base;
pub mod api;
pub mod arrays;
mod context;
pub mod debug;
pub mod draw;
pub mod evaluator;
mod fences;
pub mod fragment;
pub mod framebuffer;
pub mod lighting;
pub mod lists;
pub mod pixels;
pub mod program;
mod queries;
pub mod rasterization;
pub mod state;
pub mod surface;
pub mod texture;
pub mod transform;
pub mod vertex;

/// The registry's constants.
#[allow(non_upper_case_globals, reason = "the registry has names such as GL_FLOAT_MAT2x3")]
pub mod consts {
    include!(concat!(env!("OUT_DIR"), "/consts.rs"));
}

pub use base::{ErrorCode, FromGl, GlError, GlResult, Parameter, Params, ToValues, Values};
pub use context::{Context, Shared};
pub use gl_raster as raster;
pub use queries::QueryTarget;
