//! OpenGL versions, and the user's cap on them.

use gl_raster::system::setting;
use once_cell::race::OnceBox;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version {
    pub major: u8,
    pub minor: u8,
}

impl Version {
    /// The newest that we implement whole.
    pub const IMPLEMENTED: Self = Self::new(4, 5);
    /// Of OpenGL ES. A program that asks for 2.0 gets it too.
    pub const IMPLEMENTED_ES: Self = Self::new(3, 2);
    /// A cap below this hides OpenGL ES.
    pub const FIRST_WITH_ES: Self = Self::new(3, 3);
    /// That of the first release, and so the lowest cap.
    const OLDEST_CAP: Self = Self::new(2, 1);
    /// The last minor version of OpenGL 1, 2, 3 and 4.
    const LAST_MINORS: [u8; 4] = [5, 1, 3, 6];

    pub const fn new(major: u8, minor: u8) -> Self {
        Self { major, minor }
    }

    /// For tables, where a version is written as it is spoken.
    pub(super) const fn from_literal(number: f64) -> Self {
        let tenths = (number * 10.0 + 0.5) as u8;
        Self::new(tenths / 10, tenths % 10)
    }

    /// `None` if OpenGL has no such version.
    pub fn of_opengl(major: i32, minor: i32) -> Option<Self> {
        let version = Self::new(major.try_into().ok()?, minor.try_into().ok()?);
        let last_minor = Self::LAST_MINORS.get(usize::from(version.major).checked_sub(1)?)?;
        (version.minor <= *last_minor).then_some(version)
    }

    /// `None` if OpenGL ES has no such version.
    pub fn of_es(major: i32, minor: i32) -> Option<Self> {
        matches!((major, minor), (1, 0..=1) | (2, 0) | (3, 0..=2))
            .then(|| Self::new(major as u8, minor as u8))
    }

    /// That of its shading language, as `#version` writes it.
    pub fn glsl(self) -> u32 {
        match (self.major, self.minor) {
            (2, _) => 120,
            (3, minor @ ..3) => 130 + 10 * u32::from(minor),
            (major, minor) => 100 * u32::from(major) + 10 * u32::from(minor),
        }
    }

    /// `TESSERA_GL_VERSION`, which hides later versions and their extensions.
    pub fn cap() -> Option<Self> {
        static CAP: OnceBox<Option<Version>> = OnceBox::new();
        let expected = "an OpenGL version from 2.1 on";
        *CAP.get_or_init(|| Box::new(setting("TESSERA_GL_VERSION", expected, Self::parse_cap)))
    }

    /// The newest that this process offers.
    pub fn highest() -> Self {
        Self::cap().map_or(Self::IMPLEMENTED, |cap| cap.min(Self::IMPLEMENTED))
    }

    fn parse_cap(text: &str) -> Option<Self> {
        let (major, minor) = text.split_once('.')?;
        let version = Self::of_opengl(major.parse().ok()?, minor.parse().ok()?)?;
        (version >= Self::OLDEST_CAP).then_some(version)
    }
}

impl std::fmt::Display for Version {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}.{}", self.major, self.minor)
    }
}
