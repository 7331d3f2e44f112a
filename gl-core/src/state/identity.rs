//! The version, the extensions and the other strings of `glGetString` (section 6.1.11).

use crate::api::Version;
use crate::consts::*;
use crate::{GlError, GlResult};
use gl_raster::system::Settings;
use gl_shader::GLSL_VERSION;
use once_cell::race::OnceBox;
use std::ffi::{CStr, CString};

/// The oldest come first, for programs that copy only the start of the string into a small buffer.
const EXTENSIONS: &str = "
    GL_ARB_multitexture GL_EXT_abgr GL_EXT_bgra GL_EXT_blend_color GL_EXT_blend_minmax GL_EXT_blend_subtract
    GL_EXT_compiled_vertex_array GL_EXT_copy_texture GL_EXT_draw_range_elements GL_EXT_packed_pixels
    GL_EXT_point_parameters GL_EXT_rescale_normal GL_EXT_separate_specular_color GL_EXT_subtexture
    GL_EXT_texture GL_EXT_texture3D GL_EXT_texture_edge_clamp GL_EXT_texture_env_add GL_EXT_texture_object
    GL_EXT_vertex_array GL_SGIS_generate_mipmap GL_SGIS_texture4D GL_SGIS_texture_border_clamp
    GL_SGIS_texture_edge_clamp GL_SGIS_texture_filter4 GL_SGIS_texture_lod GL_SGIX_list_priority
    GL_ARB_imaging GL_ARB_multisample GL_ARB_point_parameters GL_ARB_texture_border_clamp
    GL_ARB_texture_compression GL_ARB_texture_cube_map GL_ARB_texture_env_add GL_ARB_transpose_matrix
    GL_EXT_blend_func_separate GL_EXT_fog_coord GL_EXT_multi_draw_arrays GL_EXT_secondary_color
    GL_EXT_texture_compression_s3tc GL_EXT_texture_cube_map GL_EXT_texture_env_combine GL_EXT_texture_env_dot3
    GL_EXT_texture_filter_anisotropic GL_EXT_texture_lod_bias GL_NV_blend_square GL_NV_texgen_reflection
    GL_ARB_depth_texture GL_ARB_occlusion_query GL_ARB_point_sprite GL_ARB_shadow GL_ARB_texture_env_combine
    GL_ARB_texture_env_crossbar GL_ARB_texture_env_dot3 GL_ARB_texture_mirrored_repeat
    GL_ARB_texture_non_power_of_two GL_ARB_vertex_buffer_object GL_ARB_window_pos
    GL_EXT_blend_equation_separate GL_EXT_shadow_funcs GL_EXT_stencil_two_side GL_EXT_stencil_wrap
    GL_NV_texture_rectangle GL_ARB_framebuffer_object GL_ARB_pixel_buffer_object GL_ARB_texture_rectangle
    GL_EXT_framebuffer_blit GL_EXT_framebuffer_multisample GL_EXT_framebuffer_object
    GL_EXT_packed_depth_stencil GL_EXT_pixel_buffer_object GL_EXT_texture_rectangle GL_EXT_texture_sRGB
    GL_ARB_draw_buffers GL_ARB_fragment_shader GL_ARB_shader_objects GL_ARB_shading_language_100
    GL_ARB_vertex_shader GL_ARB_shader_texture_lod GL_ARB_map_buffer_range GL_ARB_vertex_array_object
    GL_ARB_debug_output GL_KHR_debug
";

/// The names of the advertised extensions.
pub fn extensions() -> impl Iterator<Item = &'static str> {
    EXTENSIONS.split_ascii_whitespace()
}

/// What `glGetString` gives. It is the same for every context.
pub fn string(name: u32) -> GlResult<&'static CStr> {
    static STRINGS: OnceBox<Vec<(u32, CString)>> = OnceBox::new();
    let strings = STRINGS.get_or_init(|| {
        let texts = [
            (GL_VENDOR, "Tessera".to_owned()),
            (GL_RENDERER, format!("Tessera ({})", Settings::of_process().simd.name())),
            (GL_VERSION, format!("{} Tessera {}", Version::highest(), env!("CARGO_PKG_VERSION"))),
            (GL_SHADING_LANGUAGE_VERSION, format!("{}.{}", GLSL_VERSION / 100, GLSL_VERSION % 100)),
            // Some programs look for a name with a space after it, so the last has one too.
            (GL_EXTENSIONS, extensions().flat_map(|name| [name, " "]).collect()),
        ];
        Box::new(
            texts.into_iter().map(|(name, text)| (name, CString::new(text).unwrap_or_default())).collect(),
        )
    });
    let found = strings.iter().find(|(known, _)| *known == name);
    found.map(|(_, text)| text.as_c_str()).ok_or(GlError::invalid_enum("name", name, "must name a string"))
}
