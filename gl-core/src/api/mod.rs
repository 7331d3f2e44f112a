//! Which OpenGL a program gets.

mod features;
#[cfg(test)]
mod tests;
mod version;

pub use features::{Feature, Features};
pub use version::Version;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    Compatibility,
    Core,
    Es,
}

/// What a context implements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Api {
    pub profile: Profile,
    pub version: Version,
    /// Hides the extensions that later versions took in.
    pub cap: Option<Version>,
}

impl Api {
    /// All that we implement, whatever the user's cap.
    pub const WHOLE: Self =
        Self { profile: Profile::Compatibility, version: Version::IMPLEMENTED, cap: None };

    pub const ES: Self = Self { profile: Profile::Es, version: Version::IMPLEMENTED_ES, cap: None };

    /// `None` if the user's cap hides OpenGL ES.
    pub fn highest_es() -> Option<Self> {
        let is_capped = Version::highest() < Version::IMPLEMENTED;
        let api = if is_capped {
            Self { version: Version::new(3, 0), cap: Version::cap(), ..Self::ES }
        } else {
            Self::ES
        };
        (Version::highest() >= Version::FIRST_WITH_ES).then_some(api)
    }

    /// What a program gets when it asks for nothing else.
    pub fn highest() -> Self {
        Self { profile: Profile::Compatibility, version: Version::highest(), cap: Version::cap() }
    }
}
