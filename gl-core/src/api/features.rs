//! What each version, profile and extension has.
//!
//! Commands, enums, formats and state name a [`Feature`] in their own tables. The table here says which contexts have
//! each feature, and so is the only place that compares versions.

use super::{Api, Profile, Version};
use crate::{GlError, GlResult};

/// The profiles that advertise an extension.
#[derive(Clone, Copy, PartialEq)]
enum Advertised {
    Compatibility,
    Desktop,
    Es,
    Everywhere,
}

struct Row {
    name: &'static str,
    lack: &'static str,
    advertised: Advertised,
    /// The lowest cap that shows it: the OpenGL version that took it in, 2.1 for those of the first release, and
    /// [`Version::FIRST_WITH_ES`] for those of OpenGL ES.
    version: Version,
    /// The version of OpenGL ES that took it in.
    es_version: Option<Version>,
}

macro_rules! extensions {
    ($($name:ident $advertised:ident $version:literal $(, es $es_version:literal)?;)*) => {
        /// An extension, or its part of a version that took it in.
        #[allow(non_camel_case_types, reason = "these are the extensions' own names")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature {
            $($name,)*
            /// All that core profiles lack.
            Compatibility,
            /// All that OpenGL ES lacks, and all that only it has.
            Desktop,
            Es,
            /// What these versions have under no extension's name. OpenGL ES 3.0 has its share of the first.
            Gl30,
            Gl31,
            Gl32,
            Gl33,
        }

        const TABLE: &[Row] = &[$(Row {
            name: concat!("GL_", stringify!($name)),
            lack: match Advertised::$advertised {
                Advertised::Es => concat!("needs OpenGL ES with GL_", stringify!($name)),
                _ => concat!("needs OpenGL ", stringify!($version), " or GL_", stringify!($name)),
            },
            advertised: Advertised::$advertised,
            version: Version::from_literal($version),
            es_version: extensions!(@optional $($es_version)?),
        }),*];
    };
    (@optional) => { None };
    (@optional $version:literal) => { Some(Version::from_literal($version)) };
}

// The oldest come first, for programs that copy only the start of the string into a small buffer.
extensions! {
    ARB_multitexture                  Compatibility  2.1;
    EXT_abgr                          Desktop        2.1;
    EXT_bgra                          Compatibility  2.1;
    EXT_blend_color                   Compatibility  2.1;
    EXT_blend_minmax                  Compatibility  2.1;
    EXT_blend_subtract                Compatibility  2.1;
    EXT_compiled_vertex_array         Compatibility  2.1;
    EXT_copy_texture                  Compatibility  2.1;
    EXT_draw_range_elements           Compatibility  2.1;
    EXT_packed_pixels                 Compatibility  2.1;
    EXT_point_parameters              Compatibility  2.1;
    EXT_rescale_normal                Compatibility  2.1;
    EXT_separate_specular_color       Compatibility  2.1;
    EXT_subtexture                    Compatibility  2.1;
    EXT_texture                       Compatibility  2.1;
    EXT_texture3D                     Compatibility  2.1;
    EXT_texture_edge_clamp            Compatibility  2.1;
    EXT_texture_env_add               Compatibility  2.1;
    EXT_texture_object                Compatibility  2.1;
    EXT_vertex_array                  Compatibility  2.1;
    SGIS_generate_mipmap              Compatibility  2.1;
    SGIS_texture4D                    Compatibility  2.1;
    SGIS_texture_border_clamp         Compatibility  2.1;
    SGIS_texture_edge_clamp           Compatibility  2.1;
    SGIS_texture_filter4              Compatibility  2.1;
    SGIS_texture_lod                  Compatibility  2.1;
    SGIX_list_priority                Compatibility  2.1;
    ARB_imaging                       Compatibility  2.1;
    ARB_multisample                   Compatibility  2.1;
    ARB_point_parameters              Compatibility  2.1;
    ARB_texture_border_clamp          Compatibility  2.1;
    ARB_texture_compression           Compatibility  2.1;
    ARB_texture_cube_map              Compatibility  2.1;
    ARB_texture_env_add               Compatibility  2.1;
    ARB_transpose_matrix              Compatibility  2.1;
    EXT_blend_func_separate           Compatibility  2.1;
    EXT_fog_coord                     Compatibility  2.1;
    EXT_multi_draw_arrays             Compatibility  2.1;
    EXT_secondary_color               Compatibility  2.1;
    EXT_texture_compression_s3tc      Everywhere     2.1;
    EXT_texture_cube_map              Compatibility  2.1;
    EXT_texture_env_combine           Compatibility  2.1;
    EXT_texture_env_dot3              Compatibility  2.1;
    EXT_texture_filter_anisotropic    Everywhere     2.1;
    EXT_texture_lod_bias              Compatibility  2.1;
    NV_blend_square                   Compatibility  2.1;
    NV_texgen_reflection              Compatibility  2.1;
    ARB_depth_texture                 Compatibility  2.1;
    ARB_occlusion_query               Compatibility  2.1;
    ARB_point_sprite                  Compatibility  2.1;
    ARB_shadow                        Compatibility  2.1;
    ARB_texture_env_combine           Compatibility  2.1;
    ARB_texture_env_crossbar          Compatibility  2.1;
    ARB_texture_env_dot3              Compatibility  2.1;
    ARB_texture_mirrored_repeat       Compatibility  2.1;
    ARB_texture_non_power_of_two      Compatibility  2.1;
    ARB_vertex_buffer_object          Compatibility  2.1;
    ARB_window_pos                    Compatibility  2.1;
    EXT_blend_equation_separate       Compatibility  2.1;
    EXT_shadow_funcs                  Compatibility  2.1;
    EXT_stencil_two_side              Compatibility  2.1;
    EXT_stencil_wrap                  Compatibility  2.1;
    NV_texture_rectangle              Compatibility  2.1;
    ARB_framebuffer_object            Desktop        2.1;
    ARB_pixel_buffer_object           Desktop        2.1;
    ARB_texture_rectangle             Desktop        2.1;
    EXT_framebuffer_blit              Compatibility  2.1;
    EXT_framebuffer_multisample       Compatibility  2.1;
    EXT_framebuffer_object            Compatibility  2.1;
    EXT_packed_depth_stencil          Compatibility  2.1;
    EXT_pixel_buffer_object           Compatibility  2.1;
    EXT_texture_rectangle             Compatibility  2.1;
    EXT_texture_sRGB                  Desktop        2.1;
    ARB_draw_buffers                  Desktop        2.1;
    ARB_fragment_shader               Compatibility  2.1;
    ARB_shader_objects                Compatibility  2.1;
    ARB_shading_language_100          Compatibility  2.1;
    ARB_vertex_shader                 Compatibility  2.1;
    ARB_shader_texture_lod            Desktop        2.1;
    ARB_map_buffer_range              Desktop        2.1;
    ARB_vertex_array_object           Desktop        2.1;
    ARB_debug_output                  Desktop        2.1;
    KHR_debug                         Everywhere     2.1;

    ARB_color_buffer_float            Desktop        3.0;
    ARB_depth_buffer_float            Desktop        3.0, es 3.0;
    ARB_framebuffer_sRGB              Desktop        3.0;
    ARB_half_float_pixel              Desktop        3.0, es 3.0;
    ARB_half_float_vertex             Desktop        3.0, es 3.0;
    ARB_texture_float                 Desktop        3.0, es 3.0;
    ARB_texture_rg                    Desktop        3.0, es 3.0;
    EXT_framebuffer_sRGB              Desktop        3.0;
    EXT_packed_float                  Desktop        3.0, es 3.0;
    EXT_texture_shared_exponent       Desktop        3.0, es 3.0;
    EXT_texture_snorm                 Desktop        3.1, es 3.0;
    ARB_sampler_objects               Desktop        3.3, es 3.0;
    ARB_texture_swizzle               Desktop        3.3, es 3.0;
    EXT_texture_swizzle               Desktop        3.3;
    ARB_texture_storage               Desktop        4.2, es 3.0;
    ARB_texture_compression_rgtc      Desktop        3.0;
    EXT_draw_buffers2                 Desktop        3.0, es 3.2;
    EXT_texture_array                 Desktop        3.0, es 3.0;
    EXT_texture_compression_rgtc      Everywhere     3.0;
    EXT_texture_integer               Desktop        3.0;
    EXT_texture_sRGB_decode           Everywhere     3.0;
    EXT_transform_feedback            Desktop        3.0, es 3.0;
    NV_conditional_render             Desktop        3.0;
    ARB_compatibility                 Compatibility  3.1;
    ARB_copy_buffer                   Desktop        3.1, es 3.0;
    ARB_draw_instanced                Desktop        3.1, es 3.0;
    ARB_texture_buffer_object         Desktop        3.1, es 3.2;
    ARB_uniform_buffer_object         Desktop        3.1, es 3.0;
    EXT_draw_instanced                Everywhere     3.1;
    NV_primitive_restart              Compatibility  3.1;
    ARB_depth_clamp                   Desktop        3.2;
    ARB_draw_elements_base_vertex     Desktop        3.2, es 3.2;
    ARB_fragment_coord_conventions    Desktop        3.2;
    ARB_provoking_vertex              Desktop        3.2;
    ARB_seamless_cube_map             Desktop        3.2;
    ARB_sync                          Desktop        3.2, es 3.0;
    ARB_texture_multisample           Desktop        3.2, es 3.1;
    ARB_vertex_array_bgra             Desktop        3.2;
    EXT_provoking_vertex              Desktop        3.2;
    EXT_vertex_array_bgra             Desktop        3.2;
    ARB_blend_func_extended           Desktop        3.3;
    ARB_explicit_attrib_location      Desktop        3.3;
    ARB_instanced_arrays              Desktop        3.3, es 3.0;
    ARB_occlusion_query2              Desktop        3.3, es 3.0;
    ARB_shader_bit_encoding           Desktop        3.3;
    ARB_texture_rgb10_a2ui            Desktop        3.3, es 3.0;
    ARB_timer_query                   Desktop        3.3;
    ARB_vertex_type_2_10_10_10_rev    Desktop        3.3, es 3.0;
    EXT_timer_query                   Desktop        3.3;
    ARB_transform_feedback2           Desktop        4.0, es 3.0;
    ARB_draw_buffers_blend            Desktop        4.0, es 3.2;
    ARB_get_program_binary            Desktop        4.1, es 3.0;
    ARB_internalformat_query          Desktop        4.2, es 3.0;
    ARB_map_buffer_alignment          Desktop        4.2;
    ARB_shading_language_packing      Desktop        4.2;
    ARB_invalidate_subdata            Desktop        4.3, es 3.0;
    ARB_arrays_of_arrays              Desktop        4.3;
    ARB_clip_control                  Desktop        4.5;
    ARB_ES2_compatibility             Desktop        4.1, es 3.0;
    ARB_ES3_compatibility             Desktop        4.3, es 3.0;
    ARB_robustness                    Desktop        4.5, es 3.2;
    ARB_draw_indirect                 Desktop        4.0, es 3.1;
    ARB_gpu_shader5                   Desktop        4.0, es 3.2;
    ARB_gpu_shader_fp64               Desktop        4.0;
    ARB_sample_shading                Desktop        4.0, es 3.2;
    ARB_shader_subroutine             Desktop        4.0;
    ARB_tessellation_shader           Desktop        4.0, es 3.2;
    ARB_texture_buffer_object_rgb32   Desktop        4.0, es 3.2;
    ARB_texture_cube_map_array        Desktop        4.0, es 3.2;
    ARB_texture_gather                Desktop        4.0, es 3.1;
    ARB_texture_query_lod             Desktop        4.0;
    ARB_transform_feedback3           Desktop        4.0;
    ARB_separate_shader_objects       Desktop        4.1, es 3.1;
    ARB_shader_precision              Desktop        4.1;
    ARB_vertex_attrib_64bit           Desktop        4.1;
    ARB_viewport_array                Desktop        4.1;
    ARB_base_instance                 Desktop        4.2;
    ARB_compressed_texture_pixel_storage Desktop     4.2;
    ARB_conservative_depth            Desktop        4.2;
    ARB_shader_atomic_counters        Desktop        4.2, es 3.1;
    ARB_shader_image_load_store       Desktop        4.2, es 3.1;
    ARB_shading_language_420pack      Desktop        4.2;
    ARB_texture_compression_bptc      Desktop        4.2;
    ARB_transform_feedback_instanced  Desktop        4.2;
    ARB_clear_buffer_object           Desktop        4.3;
    ARB_compute_shader                Desktop        4.3, es 3.1;
    ARB_copy_image                    Desktop        4.3, es 3.2;
    ARB_explicit_uniform_location     Desktop        4.3, es 3.1;
    ARB_fragment_layer_viewport       Desktop        4.3;
    ARB_framebuffer_no_attachments    Desktop        4.3, es 3.1;
    ARB_internalformat_query2         Desktop        4.3;
    ARB_multi_draw_indirect           Desktop        4.3;
    ARB_program_interface_query       Desktop        4.3, es 3.1;
    ARB_robust_buffer_access_behavior Desktop        4.3;
    ARB_shader_image_size             Desktop        4.3;
    ARB_shader_storage_buffer_object  Desktop        4.3, es 3.1;
    ARB_stencil_texturing             Desktop        4.3, es 3.1;
    ARB_texture_buffer_range          Desktop        4.3, es 3.2;
    ARB_texture_query_levels          Desktop        4.3;
    ARB_texture_storage_multisample   Desktop        4.3, es 3.1;
    ARB_texture_view                  Desktop        4.3;
    ARB_vertex_attrib_binding         Desktop        4.3, es 3.1;
    ARB_buffer_storage                Desktop        4.4;
    ARB_clear_texture                 Desktop        4.4;
    ARB_enhanced_layouts              Desktop        4.4;
    ARB_multi_bind                    Desktop        4.4;
    ARB_query_buffer_object           Desktop        4.4;
    ARB_texture_mirror_clamp_to_edge  Desktop        4.4;
    ARB_texture_stencil8              Desktop        4.4, es 3.2;
    ARB_vertex_type_10f_11f_11f_rev   Desktop        4.4;
    ARB_conditional_render_inverted   Desktop        4.5;
    ARB_cull_distance                 Desktop        4.5;
    ARB_derivative_control            Desktop        4.5;
    ARB_direct_state_access           Desktop        4.5;
    ARB_ES3_1_compatibility           Desktop        4.5, es 3.1;
    ARB_get_texture_sub_image         Desktop        4.5;
    ARB_shader_texture_image_samples  Desktop        4.5;
    ARB_texture_barrier               Desktop        4.5;
    KHR_context_flush_control         Desktop        4.5;
    KHR_robustness                    Desktop        4.5, es 3.2;
    ARB_ES3_2_compatibility           Desktop        4.5, es 3.2;
    ARB_shader_draw_parameters        Desktop        4.5;
    ARB_texture_filter_anisotropic    Desktop        4.5;
    ARB_vertex_program                Compatibility  4.5;
    ARB_fragment_program              Compatibility  4.5;
    ARB_fragment_program_shadow       Compatibility  4.5;
    KHR_blend_equation_advanced        Everywhere     4.5;
    KHR_texture_compression_astc_ldr  Everywhere     4.5;
    OES_EGL_image                     Everywhere     3.3;

    APPLE_clip_distance               Es             3.3;
    EXT_color_buffer_float            Es             3.3;
    EXT_color_buffer_half_float       Es             3.3;
    EXT_discard_framebuffer           Es             3.3;
    EXT_draw_buffers                  Es             3.3;
    EXT_frag_depth                    Es             3.3;
    EXT_read_format_bgra              Es             3.3;
    EXT_shader_texture_lod            Es             3.3;
    EXT_texture_format_BGRA8888       Es             3.3;
    EXT_unpack_subimage               Es             3.3;
    OES_compressed_ETC1_RGB8_texture  Es             3.3;
    OES_depth24                       Es             3.3;
    OES_depth_texture                 Es             3.3;
    OES_EGL_image_external            Es             3.3;
    OES_element_index_uint            Es             3.3;
    OES_fbo_render_mipmap             Es             3.3;
    OES_mapbuffer                     Es             3.3;
    OES_packed_depth_stencil          Es             3.3;
    OES_rgb8_rgba8                    Es             3.3;
    OES_standard_derivatives          Es             3.3;
    OES_surfaceless_context           Es             3.3;
    OES_texture_3D                    Es             3.3;
    OES_texture_float                 Es             3.3;
    OES_texture_float_linear          Es             3.3;
    OES_texture_half_float            Es             3.3;
    OES_texture_half_float_linear     Es             3.3;
    OES_texture_npot                  Es             3.3;
    OES_vertex_array_object           Es             3.3;
    OES_vertex_half_float             Es             3.3;
    EXT_geometry_point_size           Es             4.5;
    EXT_geometry_shader               Es             4.5;
    EXT_gpu_shader5                   Es             4.5;
    EXT_shader_io_blocks              Es             4.5;
    EXT_tessellation_point_size       Es             4.5;
    EXT_tessellation_shader           Es             4.5;
    EXT_texture_cube_map_array        Es             4.5;
}

impl Row {
    fn is_advertised(&self, api: Api) -> bool {
        let suits_profile = match self.advertised {
            Advertised::Compatibility => api.profile == Profile::Compatibility,
            Advertised::Desktop => api.profile != Profile::Es,
            Advertised::Es => api.profile == Profile::Es,
            Advertised::Everywhere => true,
        };
        suits_profile && api.cap.is_none_or(|cap| cap >= self.version)
    }

    fn is_available(&self, api: Api) -> bool {
        let is_in_version =
            api.profile == Profile::Es && self.es_version.is_some_and(|version| api.version >= version);
        self.is_advertised(api) || is_in_version
    }
}

impl Api {
    /// The names of the advertised extensions.
    pub fn extensions(self) -> impl Iterator<Item = &'static str> {
        TABLE.iter().filter(move |row| row.is_advertised(self)).map(|row| row.name)
    }

    pub fn features(self) -> Features {
        let available = TABLE.iter().map(|row| row.is_available(self));
        let is_es = self.profile == Profile::Es;
        let profiles = [self.profile == Profile::Compatibility, !is_es, is_es];
        let versions = [0, 1, 2, 3].map(|minor| self.version >= Version::new(3, minor));
        let mut bits = [0; WORDS];
        for (index, has) in available.chain(profiles).chain(versions).enumerate() {
            bits[index / 64] |= u64::from(has) << (index % 64);
        }
        Features(bits)
    }
}

const WORDS: usize = Feature::Gl33 as usize / 64 + 1;

/// Those that a context has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Features([u64; WORDS]);

impl Features {
    #[inline(always)]
    pub fn has(self, feature: Feature) -> bool {
        self.0[feature as usize / 64] >> (feature as usize % 64) & 1 != 0
    }

    #[inline(always)]
    pub fn is_es(self) -> bool {
        self.has(Feature::Es)
    }

    /// OpenGL ES has fewer constants in nearly every argument, and the registry says which.
    #[inline(always)]
    pub fn require_known_enum(self, argument: &'static str, value: u32) -> GlResult {
        if self.is_es() { require_es_enum(argument, value) } else { Ok(()) }
    }

    /// `None` is for what every context has.
    #[inline(always)]
    pub fn allow(self, feature: Option<Feature>) -> bool {
        feature.is_none_or(|feature| self.has(feature))
    }

    #[inline(always)]
    pub fn require_for_command(self, feature: Feature) -> GlResult {
        if self.has(feature) { Ok(()) } else { Err(GlError::invalid_operation(feature.lack())) }
    }

    #[inline(always)]
    pub fn require_for_enum(self, feature: Feature, argument: &'static str, value: u32) -> GlResult {
        if self.has(feature) { Ok(()) } else { Err(GlError::invalid_enum(argument, value, feature.lack())) }
    }
}

#[inline(never)]
fn require_es_enum(argument: &'static str, value: u32) -> GlResult {
    /// A bit for each value up to `u16::MAX`.
    static KNOWN: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/es_constants.bin"));
    let is_known = KNOWN.get(value as usize / 8).is_some_and(|byte| byte >> (value % 8) & 1 != 0);
    crate::base::require(is_known, GlError::invalid_enum(argument, value, "is not a constant of OpenGL ES"))
}

impl Feature {
    /// What to tell a program whose context lacks it.
    #[cold]
    fn lack(self) -> &'static str {
        match self {
            Self::Compatibility => "needs the compatibility profile",
            Self::Desktop => "needs desktop OpenGL, not OpenGL ES",
            Self::Es => "needs OpenGL ES",
            Self::Gl30 => "needs OpenGL 3.0",
            Self::Gl31 => "needs OpenGL 3.1",
            Self::Gl32 => "needs OpenGL 3.2",
            Self::Gl33 => "needs OpenGL 3.3",
            extension => TABLE[extension as usize].lack,
        }
    }
}
