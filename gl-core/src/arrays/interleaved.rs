//! `glInterleavedArrays` (table 2.5).

use super::ArrayId;
use crate::consts::*;
use crate::{Context, GlError, GlResult};
use gl_raster::Scalar::{self, F32, U8};

/// The sizes of the texture coordinates, the colour, the normal and the vertex, and the colour's type.
fn parts(format: u32) -> Option<([usize; 4], Scalar)> {
    Some(match format {
        GL_V2F => ([0, 0, 0, 2], F32),
        GL_V3F => ([0, 0, 0, 3], F32),
        GL_C4UB_V2F => ([0, 4, 0, 2], U8),
        GL_C4UB_V3F => ([0, 4, 0, 3], U8),
        GL_C3F_V3F => ([0, 3, 0, 3], F32),
        GL_N3F_V3F => ([0, 0, 3, 3], F32),
        GL_C4F_N3F_V3F => ([0, 4, 3, 3], F32),
        GL_T2F_V3F => ([2, 0, 0, 3], F32),
        GL_T4F_V4F => ([4, 0, 0, 4], F32),
        GL_T2F_C4UB_V3F => ([2, 4, 0, 3], U8),
        GL_T2F_C3F_V3F => ([2, 3, 0, 3], F32),
        GL_T2F_N3F_V3F => ([2, 0, 3, 3], F32),
        GL_T2F_C4F_N3F_V3F => ([2, 4, 3, 3], F32),
        GL_T4F_C4F_N3F_V4F => ([4, 4, 3, 4], F32),
        _ => return None,
    })
}

impl Context {
    pub fn interleaved_arrays(&mut self, format: u32, stride: usize, pointer: usize) -> GlResult {
        let ([texture, color, normal, vertex], color_type) =
            parts(format).ok_or(GlError::invalid_enum("format", format, "must be an interleaved format"))?;
        let color_start = texture * F32.bytes();
        let normal_start = color_start + color * color_type.bytes();
        let vertex_start = normal_start + normal * F32.bytes();
        let stride = if stride == 0 { vertex_start + vertex * F32.bytes() } else { stride };

        for id in [ArrayId::EDGE_FLAG, ArrayId::INDEX, ArrayId::SECONDARY_COLOR, ArrayId::FOG_COORD] {
            self.arrays.object.set_enabled(id, false);
        }
        let used = [self.tex_coord_array(), ArrayId::COLOR, ArrayId::NORMAL, ArrayId::VERTEX];
        for (id, size) in used.into_iter().zip([texture, color, normal, vertex]) {
            self.arrays.object.set_enabled(id, size > 0);
        }
        if texture > 0 {
            self.tex_coord_pointer(texture as i32, F32, stride, pointer)?;
        }
        if color > 0 {
            self.color_pointer(color as i32, color_type, stride, pointer.wrapping_add(color_start))?;
        }
        if normal > 0 {
            self.normal_pointer(F32, stride, pointer.wrapping_add(normal_start))?;
        }
        self.vertex_pointer(vertex as i32, F32, stride, pointer.wrapping_add(vertex_start))
    }
}
