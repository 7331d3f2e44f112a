//! Which language a shader is written in, and which a context takes.

const VERSIONS: [u32; 6] = [110, 120, 130, 140, 150, 330];

/// What a context lets shaders ask for.
#[derive(Clone, Debug)]
pub struct Offer {
    /// The newest, as `#version` writes it.
    pub version: u32,
    /// The context has fixed function.
    pub has_compatibility: bool,
    /// The context's extensions.
    pub extensions: Vec<&'static str>,
}

impl Default for Offer {
    /// All that the compiler knows.
    fn default() -> Self {
        let extensions = EXTENSIONS.iter().map(|(name, _)| *name).collect();
        Self { version: VERSIONS[VERSIONS.len() - 1], has_compatibility: true, extensions }
    }
}

impl Offer {
    pub(super) fn versions(&self) -> impl Iterator<Item = u32> {
        VERSIONS.into_iter().filter(|version| *version <= self.version)
    }

    /// Each with its name.
    pub(super) fn known_extensions(&self) -> impl Iterator<Item = (&'static str, Extension)> {
        EXTENSIONS.into_iter().filter(|(name, _)| self.extensions.contains(name))
    }
}

#[derive(Clone, Copy)]
pub enum Extension {
    DrawBuffers,
    TextureRectangle,
    TextureLod,
    TextureArray,
    DrawInstanced,
    UniformBuffer,
    TextureMultisample,
    FragCoordConventions,
    ExplicitLocation,
    BitEncoding,
    Packing,
}

const EXTENSIONS: [(&str, Extension); 11] = [
    ("GL_ARB_draw_buffers", Extension::DrawBuffers),
    ("GL_ARB_texture_rectangle", Extension::TextureRectangle),
    ("GL_ARB_shader_texture_lod", Extension::TextureLod),
    ("GL_EXT_texture_array", Extension::TextureArray),
    ("GL_ARB_draw_instanced", Extension::DrawInstanced),
    ("GL_ARB_uniform_buffer_object", Extension::UniformBuffer),
    ("GL_ARB_texture_multisample", Extension::TextureMultisample),
    ("GL_ARB_fragment_coord_conventions", Extension::FragCoordConventions),
    ("GL_ARB_explicit_attrib_location", Extension::ExplicitLocation),
    ("GL_ARB_shader_bit_encoding", Extension::BitEncoding),
    ("GL_ARB_shading_language_packing", Extension::Packing),
];

impl Extension {
    /// The version that took it in with the same names.
    pub fn version(self) -> Option<u32> {
        match self {
            Self::DrawBuffers => Some(130),
            Self::TextureRectangle | Self::UniformBuffer => Some(140),
            Self::TextureMultisample | Self::FragCoordConventions => Some(150),
            Self::ExplicitLocation | Self::BitEncoding => Some(330),
            Self::TextureLod | Self::TextureArray | Self::DrawInstanced | Self::Packing => None,
        }
    }
}

/// The language that a shader's directives ask for.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub version: u32,
    /// It has the state and the variables of fixed function.
    pub has_compatibility: bool,
    pub all_invariant: bool,
    enabled: [bool; EXTENSIONS.len()],
}

impl Default for Dialect {
    fn default() -> Self {
        let enabled = [false; EXTENSIONS.len()];
        let mut dialect = Self { version: 110, has_compatibility: true, all_invariant: false, enabled };
        dialect.enable(Extension::DrawBuffers, true);
        dialect.enable(Extension::TextureRectangle, true);
        dialect
    }
}

impl Dialect {
    pub fn enable(&mut self, extension: Extension, enabled: bool) {
        self.enabled[extension as usize] = enabled;
    }

    pub fn has(self, extension: Extension) -> bool {
        self.enabled[extension as usize] || extension.version().is_some_and(|version| self.version >= version)
    }

    /// For telling a shader what it would need.
    pub fn at_version(self, version: u32) -> Self {
        Self { version, ..self }
    }

    pub fn later_versions(self) -> impl Iterator<Item = u32> {
        VERSIONS.into_iter().filter(move |version| *version > self.version)
    }
}
