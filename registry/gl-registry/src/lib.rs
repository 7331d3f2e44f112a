//! The Khronos registry as plain data. Generators and tests use it; the library does not link it.

mod parse;
mod types;

pub use types::CType;

/// The versions and extensions of our OpenGL ES. A test holds them to what a context advertises.
pub const ES_FEATURES: &str = "GL_ES_VERSION_2_0 GL_ES_VERSION_3_0 GL_ES_VERSION_3_1 GL_ES_VERSION_3_2 \
    GL_KHR_blend_equation_advanced GL_KHR_texture_compression_astc_ldr GL_APPLE_clip_distance GL_EXT_color_buffer_float \
    GL_EXT_color_buffer_half_float GL_EXT_discard_framebuffer GL_EXT_draw_buffers GL_EXT_draw_instanced \
    GL_EXT_frag_depth GL_EXT_texture_compression_rgtc GL_EXT_texture_compression_s3tc \
    GL_EXT_read_format_bgra GL_EXT_shader_texture_lod GL_EXT_texture_filter_anisotropic \
    GL_EXT_texture_format_BGRA8888 GL_EXT_texture_sRGB_decode GL_EXT_unpack_subimage GL_KHR_debug \
    GL_OES_compressed_ETC1_RGB8_texture GL_OES_depth24 GL_OES_depth_texture GL_OES_EGL_image GL_OES_EGL_image_external \
    GL_OES_element_index_uint GL_OES_fbo_render_mipmap GL_OES_mapbuffer GL_OES_packed_depth_stencil \
    GL_OES_rgb8_rgba8 GL_OES_standard_derivatives GL_OES_surfaceless_context GL_OES_texture_3D \
    GL_OES_texture_float GL_OES_texture_float_linear GL_OES_texture_half_float \
    GL_OES_texture_half_float_linear GL_OES_texture_npot GL_OES_vertex_array_object GL_OES_vertex_half_float \
    GL_EXT_geometry_point_size GL_EXT_geometry_shader GL_EXT_gpu_shader5 GL_EXT_shader_io_blocks \
    GL_EXT_tessellation_point_size GL_EXT_tessellation_shader GL_EXT_texture_cube_map_array";

/// Desktop OpenGL and OpenGL ES share a file, in which some lines are for only one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Api {
    Gl,
    Gles,
    Glx,
    Egl,
}

pub struct Registry {
    pub commands: Vec<Command>,
    pub constants: Vec<Constant>,
    /// Versions such as `GL_VERSION_1_5`, then extensions.
    pub features: Vec<Feature>,
}

pub struct Command {
    pub name: String,
    pub result: CType,
    pub parameters: Vec<Parameter>,
    /// The command that this one is another name for.
    pub alias_of: Option<String>,
}

pub struct Parameter {
    pub name: String,
    pub c_type: CType,
}

pub struct Constant {
    pub name: String,
    /// As C spells it.
    pub value: String,
}

/// A version or an extension, with the names that it requires.
pub struct Feature {
    pub name: String,
    pub commands: Vec<String>,
    /// Those that it takes out of the core profile.
    pub removed_commands: Vec<String>,
    pub constants: Vec<String>,
}

impl Registry {
    pub fn load(api: Api) -> Self {
        let xml = match api {
            Api::Gl | Api::Gles => khronos_api::GL_XML,
            Api::Glx => khronos_api::GLX_XML,
            Api::Egl => khronos_api::EGL_XML,
        };
        parse::registry(xml, api)
    }

    /// Those of [`ES_FEATURES`].
    pub fn es_features(&self) -> impl Iterator<Item = &Feature> {
        self.features.iter().filter(|feature| ES_FEATURES.split(' ').any(|name| name == feature.name))
    }

    /// Whether the last version to mention `command` took it out of the core profile.
    pub fn is_compatibility_only(&self, command: &str) -> bool {
        let names = |commands: &[String]| commands.iter().any(|name| name == command);
        let mut versions =
            self.features.iter().rev().filter(|feature| feature.name.starts_with("GL_VERSION_"));
        let last = versions.find(|version| names(&version.commands) || names(&version.removed_commands));
        last.is_some_and(|version| names(&version.removed_commands))
    }

    pub fn feature(&self, name: &str) -> Option<&Feature> {
        self.features.iter().find(|feature| feature.name == name)
    }
}

impl Constant {
    /// The value, if it is a plain number that fits 32 bits.
    pub fn as_u32(&self) -> Option<u32> {
        match self.value.strip_prefix("0x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok(),
            None => self.value.parse().ok(),
        }
    }
}
