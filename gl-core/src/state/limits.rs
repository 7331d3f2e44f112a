//! The limits that `glGet` reports from OpenGL 3.0 on.

use crate::api::Feature::{self, *};
use crate::arrays::{UNIFORM_BUFFER_ALIGNMENT, UNIFORM_BUFFER_BINDINGS};
use crate::consts::*;
use crate::texture::ARRAY_LAYERS;
use gl_raster::Buffer;
use gl_raster::limits::{BUFFER_TEXELS, SAMPLES, VARYING_FLOATS};
use gl_shader::limits::*;

/// With the feature that brings it.
pub fn limit(name: u32) -> Option<(Feature, f64)> {
    let (feature, value) = match name {
        GL_MIN_PROGRAM_TEXEL_OFFSET => return Some((Gl30, (*TEXEL_OFFSETS.start()).into())),
        GL_MAX_PROGRAM_TEXEL_OFFSET => return Some((Gl30, (*TEXEL_OFFSETS.end()).into())),
        GL_MAX_ARRAY_TEXTURE_LAYERS => (EXT_texture_array, ARRAY_LAYERS),
        GL_MAX_TEXTURE_BUFFER_SIZE => (ARB_texture_buffer_object, BUFFER_TEXELS as usize),

        GL_MAX_VERTEX_UNIFORM_BLOCKS | GL_MAX_FRAGMENT_UNIFORM_BLOCKS => {
            (ARB_uniform_buffer_object, STAGE_UNIFORM_BLOCKS)
        }
        GL_MAX_COMBINED_UNIFORM_BLOCKS | GL_MAX_UNIFORM_BUFFER_BINDINGS => {
            (ARB_uniform_buffer_object, UNIFORM_BUFFER_BINDINGS)
        }
        GL_MAX_UNIFORM_BLOCK_SIZE => (ARB_uniform_buffer_object, UNIFORM_BLOCK_BYTES),
        GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT => (ARB_uniform_buffer_object, UNIFORM_BUFFER_ALIGNMENT),
        GL_MAX_COMBINED_VERTEX_UNIFORM_COMPONENTS
        | GL_MAX_COMBINED_GEOMETRY_UNIFORM_COMPONENTS
        | GL_MAX_COMBINED_FRAGMENT_UNIFORM_COMPONENTS => {
            (ARB_uniform_buffer_object, UNIFORM_COMPONENTS + STAGE_UNIFORM_BLOCKS * UNIFORM_BLOCK_BYTES / 4)
        }

        GL_MAX_VERTEX_OUTPUT_COMPONENTS | GL_MAX_FRAGMENT_INPUT_COMPONENTS => (Gl30, VARYING_FLOATS),
        GL_MAX_GEOMETRY_INPUT_COMPONENTS | GL_MAX_GEOMETRY_OUTPUT_COMPONENTS => (Gl32, VARYING_FLOATS),
        GL_MAX_GEOMETRY_UNIFORM_COMPONENTS => (Gl32, UNIFORM_COMPONENTS),
        GL_MAX_GEOMETRY_UNIFORM_BLOCKS => (Gl32, STAGE_UNIFORM_BLOCKS),
        GL_MAX_GEOMETRY_TEXTURE_IMAGE_UNITS => (Gl32, STAGE_SAMPLERS),
        GL_MAX_GEOMETRY_OUTPUT_VERTICES => (Gl32, GEOMETRY_OUTPUT_VERTICES),
        GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS => (Gl32, GEOMETRY_OUTPUT_COMPONENTS),

        GL_MAX_COLOR_TEXTURE_SAMPLES | GL_MAX_DEPTH_TEXTURE_SAMPLES | GL_MAX_INTEGER_SAMPLES => {
            (ARB_texture_multisample, SAMPLES)
        }
        GL_MAX_SAMPLE_MASK_WORDS => (ARB_texture_multisample, 1),
        GL_MAX_SERVER_WAIT_TIMEOUT => (ARB_sync, i32::MAX as usize),
        GL_QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION => (ARB_compatibility, 0),
        GL_MAX_DUAL_SOURCE_DRAW_BUFFERS => (ARB_blend_func_extended, 1),
        GL_MIN_MAP_BUFFER_ALIGNMENT => (ARB_map_buffer_alignment, Buffer::ALIGNMENT),
        GL_NUM_PROGRAM_BINARY_FORMATS => (ARB_get_program_binary, 0),

        GL_MAX_VERTEX_UNIFORM_VECTORS | GL_MAX_FRAGMENT_UNIFORM_VECTORS => {
            (ARB_ES2_compatibility, UNIFORM_COMPONENTS / 4)
        }
        GL_MAX_VARYING_VECTORS => (ARB_ES2_compatibility, VARYING_FLOATS / 4),
        GL_SHADER_COMPILER => (ARB_ES2_compatibility, 1),
        GL_NUM_SHADER_BINARY_FORMATS => (ARB_ES2_compatibility, 0),
        GL_MAX_ELEMENT_INDEX => (ARB_ES3_compatibility, i32::MAX as usize),
        _ => return None,
    };
    Some((feature, value as f64))
}
