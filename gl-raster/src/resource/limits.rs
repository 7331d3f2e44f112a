//! The rasterizer's fixed capacities.

/// Fixed-function texture units, and sets of texture coordinates.
pub const TEXTURE_UNITS: usize = 8;
/// Textures that can be bound at once. Shaders reach all of them.
pub const IMAGE_UNITS: usize = 96;
pub const LIGHTS: usize = 8;
pub const CLIP_PLANES: usize = 8;
pub const GENERIC_ATTRIBUTES: usize = 16;
pub const DRAW_BUFFERS: usize = 8;
/// Samples in a pixel of a multisample target.
pub const SAMPLES: usize = 4;
/// The longest side of a target or a viewport.
pub const TARGET_SIZE: u32 = 16384;
pub const SUBPIXEL_BITS: u32 = 8;
pub const POINT_SIZE: f32 = 255.0;
pub const LINE_WIDTH: f32 = 255.0;
pub const ANISOTROPY: f32 = 16.0;
pub const LOD_BIAS: f32 = 16.0;
/// Entries in the weight table of a four-tap filter.
pub const FILTER4_SIZE: usize = 1025;
/// Samplers in a program, over all stages.
pub const SAMPLERS: usize = 80;
pub const VIEWPORTS: usize = 16;
pub const PATCH_VERTICES: usize = 32;
pub const TESSELLATION_LEVEL: u32 = 64;
pub const GROUP_INVOCATIONS: usize = 1024;
/// Texels in a 1D texture that is only fetched from, as one over a buffer is.
pub const BUFFER_TEXELS: u32 = 1 << 27;
/// Floats that a vertex shader can pass on under names of its own.
pub const VARYING_FLOATS: usize = 128;
/// How often one run of a shader can go round its loops, all together.
pub const LOOP_ITERATIONS: u32 = 65536;
