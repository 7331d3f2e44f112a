//! The version, the extensions and the other strings of `glGetString` (section 6.1.11).

use crate::api::{Api, Feature, Profile, Version};
use crate::consts::*;
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_raster::system::Settings;
use once_cell::race::OnceBox;
use std::ffi::{CStr, CString};

/// What a program asked of `ARB_robustness`. No context reaches outside a buffer or is ever reset, so these are
/// only reported.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Robustness {
    pub has_robust_access: bool,
    pub is_lost_on_reset: bool,
}

/// The texts of `GL_VERSION`, before our own name, and of `GL_SHADING_LANGUAGE_VERSION`.
fn version_texts(Api { profile, version, .. }: Api) -> [String; 2] {
    let profile = match profile {
        Profile::Es => return [format!("OpenGL ES {version}"), format!("OpenGL ES GLSL ES {version}0")],
        _ if version < Version::new(3, 2) => "",
        Profile::Core => " (Core Profile)",
        Profile::Compatibility => " (Compatibility Profile)",
    };
    let glsl = version.glsl();
    [format!("{version}{profile}"), format!("{}.{}", glsl / 100, glsl % 100)]
}

/// What may follow `#version` in every context of OpenGL 4.3 or later.
#[rustfmt::skip]
const LANGUAGES: [&CStr; 12] =
    [c"430 core", c"420 core", c"410 core", c"400 core", c"330 core", c"150 core", c"140", c"130", c"120", c"", c"300 es", c"100"];

/// Programs keep these after their context has gone, so they last. All contexts of a profile have the same.
struct Strings {
    named: Vec<(u32, CString)>,
    extensions: Vec<CString>,
}

impl Strings {
    fn new(api: Api) -> Self {
        let [version, language] = version_texts(api);
        let texts = [
            (GL_VENDOR, "Tessera".to_owned()),
            (GL_RENDERER, format!("Tessera ({})", Settings::of_process().simd.name())),
            (GL_VERSION, format!("{version} Tessera {}", env!("CARGO_PKG_VERSION"))),
            (GL_SHADING_LANGUAGE_VERSION, language),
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

impl Api {
    pub fn string(self, name: u32) -> Option<&'static CStr> {
        Strings::of(self).named.iter().find(|(known, _)| *known == name).map(|(_, text)| text.as_c_str())
    }
}

impl Context {
    pub fn string(&self, name: u32) -> GlResult<&CStr> {
        if name == GL_PROGRAM_ERROR_STRING_ARB && self.features.has(Feature::ARB_vertex_program) {
            return Ok(self.assembly_error_text());
        }
        if name == GL_EXTENSIONS && !self.features.is_es() {
            self.features.require_for_enum(Feature::Compatibility, "name", name)?;
        }
        self.api.string(name).ok_or(GlError::invalid_enum("name", name, "must name a string"))
    }

    pub fn indexed_string(&self, name: u32, index: u32) -> GlResult<&'static CStr> {
        if name == GL_SHADING_LANGUAGE_VERSION && self.api.version >= Version::new(4, 3) {
            return LANGUAGES.get(index as usize).copied().ok_or(GlError::invalid_value(
                "index",
                index,
                "must be below GL_NUM_SHADING_LANGUAGE_VERSIONS",
            ));
        }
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
        let robust = u32::from(self.robustness.has_robust_access) * GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT;
        Some((forward | robust | debug.unwrap_or(0)).to_values())
    }

    pub fn graphics_reset_status(&mut self) -> GlResult<u32> {
        Ok(GL_NO_ERROR)
    }

    pub(super) fn query_identity(&self, name: u32) -> Option<Values> {
        Some(match name {
            GL_MAJOR_VERSION => self.api.version.major.to_values(),
            GL_MINOR_VERSION => self.api.version.minor.to_values(),
            GL_RESET_NOTIFICATION_STRATEGY if self.features.has(Feature::ARB_robustness) => {
                let is_lost = self.robustness.is_lost_on_reset;
                if is_lost { GL_LOSE_CONTEXT_ON_RESET } else { GL_NO_RESET_NOTIFICATION }.to_values()
            }
            GL_NUM_SHADING_LANGUAGE_VERSIONS if self.api.version >= Version::new(4, 3) => {
                LANGUAGES.len().to_values()
            }
            GL_CONTEXT_ROBUST_ACCESS if self.features.has(Feature::KHR_robustness) => {
                self.robustness.has_robust_access.to_values()
            }
            GL_NUM_EXTENSIONS => Strings::of(self.api).extensions.len().to_values(),
            GL_CONTEXT_PROFILE_MASK if self.features.has(Feature::Gl32) => match self.api.profile {
                Profile::Core => GL_CONTEXT_CORE_PROFILE_BIT.to_values(),
                _ => GL_CONTEXT_COMPATIBILITY_PROFILE_BIT.to_values(),
            },
            _ => return None,
        })
    }
}
