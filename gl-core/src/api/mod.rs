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

    /// What a program gets when it asks for nothing else.
    pub fn highest() -> Self {
        Self { profile: Profile::Compatibility, version: Version::highest(), cap: Version::cap() }
    }
}
