//! Processed primitives handed back to the caller, for feedback, selection and the raster position.

use crate::resource::limits::TEXTURE_UNITS;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ProcessedVertex {
    /// Window x, y and z, and clip w.
    pub window: [f32; 4],
    /// In colour-index mode, the first component is the index.
    pub color: [f32; 4],
    pub secondary_color: [f32; 4],
    pub tex_coords: [[f32; 4]; TEXTURE_UNITS],
    pub fog_distance: f32,
}

/// A primitive after clipping, culling and the polygon mode.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Captured<'a> {
    Point(&'a ProcessedVertex),
    Line { ends: &'a [ProcessedVertex; 2], restarts_stipple: bool },
    Polygon(&'a [ProcessedVertex]),
}
