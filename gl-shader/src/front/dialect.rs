//! Which language a shader is written in, and which a context takes.
//!
//! A version of GLSL ES is checked as the desktop version that it is most like. Each rule in which the two differ
//! asks [`Dialect::es_version`] where it applies.

use super::extensions::{ES_EXTENSIONS, EXTENSIONS, Extension};

const VERSIONS: [u32; 12] = [110, 120, 130, 140, 150, 330, 400, 410, 420, 430, 440, 450];
/// Each with the desktop version that it is most like.
const ES_VERSIONS: [(u32, u32); 4] = [(100, 110), (300, 330), (310, 330), (320, 330)];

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
            extensions: EXTENSIONS
                .iter()
                .map(|row| row.0)
                .chain(ES_EXTENSIONS.iter().map(|row| row.0))
                .collect(),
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
    ) -> impl Iterator<Item = (&'static str, &'static [Extension])> {
        let desktop = EXTENSIONS.iter().copied().filter(move |_| !dialect.is_es());
        let es = ES_EXTENSIONS
            .iter()
            .filter(move |(.., versions)| dialect.is_es() && versions.contains(&dialect.number()));
        let of_language = desktop.chain(es.map(|(name, parts, _)| (*name, *parts)));
        of_language.filter(|(name, _)| self.extensions.contains(name))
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
    enabled: u64,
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
        let since = if self.is_es() { extension.es_version() } else { extension.version() };
        let is_in_version = since.is_some_and(|version| self.number() >= version);
        is_in_version || self.enabled >> extension as u32 & 1 != 0
    }

    /// The later versions of the same language, for telling a shader what it would need.
    pub fn later(self) -> impl Iterator<Item = Self> {
        let all = VERSIONS.map(Self::desktop).into_iter().chain(ES_VERSIONS.map(Self::es));
        let later = all.filter(move |other| other.is_es() == self.is_es() && other.number() > self.number());
        later.map(move |other| Self { version: other.version, es_version: other.es_version, ..self })
    }
}

/// As it follows `#version`.
impl std::fmt::Display for Dialect {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}", self.number(), if self.is_es_300() { " es" } else { "" })
    }
}
