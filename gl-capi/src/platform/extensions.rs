//! A window system's extension string, without what the version cap hides.

use gl_core::api::{Api, Feature};
use once_cell::race::OnceBox;
use std::ffi::{CStr, CString};

pub struct ExtensionString {
    /// Each list of names, with the feature that it needs.
    parts: &'static [(Option<Feature>, &'static str)],
    joined: OnceBox<CString>,
}

impl ExtensionString {
    pub const fn new(parts: &'static [(Option<Feature>, &'static str)]) -> Self {
        Self { parts, joined: OnceBox::new() }
    }

    /// Some programs look for a name with a space after it, so the last has one too.
    pub fn get(&self) -> &CStr {
        self.joined.get_or_init(|| {
            let features = Api::highest().features();
            let offered = self.parts.iter().filter(|(feature, _)| features.allow(*feature));
            let text: String = offered.flat_map(|(_, names)| [names, " "]).collect();
            Box::new(CString::new(text).unwrap_or_default())
        })
    }
}
