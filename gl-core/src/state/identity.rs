//! The version, the extensions and the other strings of `glGetString` (section 6.1.11).

use crate::api::{Api, Feature, Profile, Version};
use crate::consts::*;
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_raster::system::Settings;
use once_cell::race::OnceBox;
use std::ffi::{CStr, CString};

/// Programs keep these after their context has gone, so they last. All contexts of a profile have the same.
struct Strings {
    named: Vec<(u32, CString)>,
    extensions: Vec<CString>,
}

impl Strings {
    fn new(api: Api) -> Self {
        let profile = match api.profile {
            _ if api.version < Version::new(3, 2) => "",
            Profile::Core => " (Core Profile)",
            _ => " (Compatibility Profile)",
        };
        let glsl = api.version.glsl();
        let texts = [
            (GL_VENDOR, "Tessera".to_owned()),
            (GL_RENDERER, format!("Tessera ({})", Settings::of_process().simd.name())),
            (GL_VERSION, format!("{}{profile} Tessera {}", api.version, env!("CARGO_PKG_VERSION"))),
            (GL_SHADING_LANGUAGE_VERSION, format!("{}.{}", glsl / 100, glsl % 100)),
            // Some programs look for a name with a space after it, so the last has one too.
            (GL_EXTENSIONS, api.extensions().flat_map(|name| [name, " "]).collect()),
        ];
        Self {
            named: texts
                .into_iter()
                .map(|(name, text)| (name, CString::new(text).unwrap_or_default()))
                .collect(),
            extensions: api.extensions().map(|name| CString::new(name).unwrap_or_default()).collect(),
        }
    }

    fn of(api: Api) -> &'static Self {
        static OF_PROFILE: [OnceBox<Strings>; 3] = [const { OnceBox::new() }; 3];
        OF_PROFILE[api.profile as usize].get_or_init(|| Box::new(Self::new(api)))
    }
}

impl Context {
    pub fn string(&self, name: u32) -> GlResult<&'static CStr> {
        if name == GL_EXTENSIONS {
            self.features.require_for_enum(Feature::Compatibility, "name", name)?;
        }
        let found = Strings::of(self.api).named.iter().find(|(known, _)| *known == name);
        found.map(|(_, text)| text.as_c_str()).ok_or(GlError::invalid_enum(
            "name",
            name,
            "must name a string",
        ))
    }

    pub fn indexed_string(&self, name: u32, index: u32) -> GlResult<&'static CStr> {
        crate::base::require(
            name == GL_EXTENSIONS,
            GlError::invalid_enum("name", name, "must be GL_EXTENSIONS"),
        )?;
        let found = Strings::of(self.api).extensions.get(index as usize);
        found.map(CString::as_c_str).ok_or(GlError::invalid_value(
            "index",
            index,
            "must be below GL_NUM_EXTENSIONS",
        ))
    }

    pub(super) fn query_context_flags(&self, name: u32) -> Option<Values> {
        let forward = u32::from(self.is_forward_compatible) * GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT;
        let debug = (name == GL_CONTEXT_FLAGS).then(|| self.debug.query(name)?.unsigned_integers().next())?;
        Some((forward | debug.unwrap_or(0)).to_values())
    }

    pub(super) fn query_identity(&self, name: u32) -> Option<Values> {
        Some(match name {
            GL_MAJOR_VERSION => self.api.version.major.to_values(),
            GL_MINOR_VERSION => self.api.version.minor.to_values(),
            GL_NUM_EXTENSIONS => Strings::of(self.api).extensions.len().to_values(),
            GL_CONTEXT_PROFILE_MASK if self.features.has(Feature::Gl32) => match self.api.profile {
                Profile::Core => GL_CONTEXT_CORE_PROFILE_BIT.to_values(),
                _ => GL_CONTEXT_COMPATIBILITY_PROFILE_BIT.to_values(),
            },
            _ => return None,
        })
    }
}
