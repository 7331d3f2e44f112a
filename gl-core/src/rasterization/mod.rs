//! The state of rasterization (chapter 3), apart from pixels and textures.

mod fog;
mod line;
mod multisample;
mod point;
mod polygon;

pub use fog::FogState;
pub use line::Lines;
pub use multisample::Multisample;
pub use point::Points;
pub use polygon::Polygons;
