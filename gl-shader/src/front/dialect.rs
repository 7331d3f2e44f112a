//! Which language a shader is written in, and which a context takes.
//!
//! A version of GLSL ES is checked as the desktop version that it is most like. Each rule in which the two differ
//! asks [`Dialect::es_version`] where it applies.

const VERSIONS: [u32; 6] = [110, 120, 130, 140, 150, 330];
/// Each with the desktop version that it is most like.
const ES_VERSIONS: [(u32, u32); 2] = [(100, 110), (300, 330)];

/// What a context lets shaders ask for.
#[derive(Clone, Debug)]
pub struct Offer {
    /// The newest of desktop GLSL, as `#version` writes it. OpenGL ES has none.
    pub version: Option<u32>,
    /// The newest of GLSL ES.
    pub es_version: Option<u32>,
    /// The context has fixed function.
    pub has_compatibility: bool,
    /// The context's extensions.
    pub extensions: Vec<&'static str>,
}

impl Default for Offer {
    /// All that the compiler knows.
    fn default() -> Self {
        Self {
            version: VERSIONS.last().copied(),
            es_version: ES_VERSIONS.last().map(|(version, _)| *version),
            has_compatibility: true,
            extensions: EXTENSIONS.iter().chain(&ES_EXTENSIONS).map(|(name, _)| *name).collect(),
        }
    }
}

impl Offer {
    /// The first is that of a shader with no `#version`.
    pub(super) fn dialects(&self) -> impl Iterator<Item = Dialect> {
        let desktop = VERSIONS.into_iter().filter(|version| Some(*version) <= self.version);
        let es = ES_VERSIONS.into_iter().filter(|(version, _)| Some(*version) <= self.es_version);
        desktop.map(Dialect::desktop).chain(es.map(Dialect::es))
    }

    /// Those that `dialect` can enable, each with its name.
    pub(super) fn known_extensions(
        &self,
        dialect: Dialect,
    ) -> impl Iterator<Item = (&'static str, Extension)> {
        let of_language: &[_] = match dialect.es_version {
            None => &EXTENSIONS,
            Some(100) => &ES_EXTENSIONS,
            Some(_) => &ES_EXTENSIONS[..1],
        };
        of_language.iter().copied().filter(|(name, _)| self.extensions.contains(name))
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
    Derivatives,
    Texture3D,
    FragDepth,
    ExternalImage,
    ClipDistance,
    ArraysOfArrays,
}

const EXTENSIONS: [(&str, Extension); 12] = [
    ("GL_ARB_arrays_of_arrays", Extension::ArraysOfArrays),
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

/// Of GLSL ES. All but the first are only for version 1.00.
const ES_EXTENSIONS: [(&str, Extension); 8] = [
    ("GL_APPLE_clip_distance", Extension::ClipDistance),
    ("GL_OES_EGL_image_external", Extension::ExternalImage),
    ("GL_EXT_draw_buffers", Extension::DrawBuffers),
    ("GL_EXT_shader_texture_lod", Extension::TextureLod),
    ("GL_OES_standard_derivatives", Extension::Derivatives),
    ("GL_OES_texture_3D", Extension::Texture3D),
    ("GL_EXT_frag_depth", Extension::FragDepth),
    ("GL_EXT_draw_instanced", Extension::DrawInstanced),
];

impl Extension {
    /// The version that took it in with the same names.
    pub fn version(self) -> Option<u32> {
        match self {
            Self::Derivatives | Self::Texture3D => Some(110),
            Self::DrawBuffers | Self::ClipDistance => Some(130),
            Self::TextureRectangle | Self::UniformBuffer => Some(140),
            Self::TextureMultisample | Self::FragCoordConventions => Some(150),
            Self::ExplicitLocation | Self::BitEncoding => Some(330),
            Self::TextureLod
            | Self::TextureArray
            | Self::DrawInstanced
            | Self::Packing
            | Self::ArraysOfArrays
            | Self::FragDepth
            | Self::ExternalImage => None,
        }
    }

    fn is_in_es_300(self) -> bool {
        use Extension::*;
        matches!(
            self,
            DrawBuffers | UniformBuffer | ExplicitLocation | BitEncoding | Packing | Derivatives | Texture3D
        )
    }
}

/// The language that a shader's directives ask for.
#[derive(Clone, Copy)]
pub struct Dialect {
    /// Of desktop GLSL.
    pub version: u32,
    pub es_version: Option<u32>,
    /// It has the state and the variables of fixed function.
    pub has_compatibility: bool,
    pub all_invariant: bool,
    /// A bit for each [`Extension`].
    enabled: u32,
}

impl Dialect {
    pub fn desktop(version: u32) -> Self {
        let mut dialect =
            Self { version, es_version: None, has_compatibility: true, all_invariant: false, enabled: 0 };
        dialect.enable(Extension::DrawBuffers, true);
        dialect.enable(Extension::TextureRectangle, true);
        dialect
    }

    fn es((es_version, version): (u32, u32)) -> Self {
        Self {
            version,
            es_version: Some(es_version),
            has_compatibility: false,
            all_invariant: false,
            enabled: 0,
        }
    }

    pub fn is_es(self) -> bool {
        self.es_version.is_some()
    }

    pub fn is_es_100(self) -> bool {
        self.es_version == Some(100)
    }

    pub fn is_es_300(self) -> bool {
        self.es_version >= Some(300)
    }

    /// The value of `__VERSION__`.
    pub fn number(self) -> u32 {
        self.es_version.unwrap_or(self.version)
    }

    pub fn enable(&mut self, extension: Extension, enabled: bool) {
        let bit = 1 << extension as u32;
        self.enabled = if enabled { self.enabled | bit } else { self.enabled & !bit };
    }

    pub fn has(self, extension: Extension) -> bool {
        let is_in_version = match self.es_version {
            Some(_) => self.is_es_300() && extension.is_in_es_300(),
            None => extension.version().is_some_and(|version| self.version >= version),
        };
        is_in_version || self.enabled >> extension as u32 & 1 != 0
    }

    /// The later versions of the same language, for telling a shader what it would need.
    pub fn later(self) -> impl Iterator<Item = Self> {
        let all = VERSIONS.map(Self::desktop).into_iter().chain(ES_VERSIONS.map(Self::es));
        let later = all.filter(move |other| other.is_es() == self.is_es() && other.version > self.version);
        later.map(move |other| Self { version: other.version, es_version: other.es_version, ..self })
    }
}

/// As it follows `#version`.
impl std::fmt::Display for Dialect {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}", self.number(), if self.is_es_300() { " es" } else { "" })
    }
}
