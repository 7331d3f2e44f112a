//! The per-fragment operations (section 4.1), and the masks and clears that go with them (section 4.2).

mod blend;
mod clamping;
mod clear;
mod color;
mod depth;
mod scissor;
mod stencil;

pub use clamping::{ClampedColors, Clamping};
pub use clear::AccumulationBuffer;
pub use color::ColorBuffer;
pub use depth::DepthBuffer;
pub use scissor::Scissor;
pub use stencil::StencilBuffer;
