//! The version, the extensions and the other strings of `glGetString` (section 6.1.11).

use crate::api::Api;
use crate::consts::*;
use crate::{Context, GlError, GlResult};
use gl_raster::system::Settings;
use gl_shader::GLSL_VERSION;
use once_cell::race::OnceBox;
use std::ffi::{CStr, CString};

fn strings(api: Api) -> Vec<(u32, CString)> {
    let texts = [
        (GL_VENDOR, "Tessera".to_owned()),
        (GL_RENDERER, format!("Tessera ({})", Settings::of_process().simd.name())),
        (GL_VERSION, format!("{} Tessera {}", api.version, env!("CARGO_PKG_VERSION"))),
        (GL_SHADING_LANGUAGE_VERSION, format!("{}.{}", GLSL_VERSION / 100, GLSL_VERSION % 100)),
        // Some programs look for a name with a space after it, so the last has one too.
        (GL_EXTENSIONS, api.extensions().flat_map(|name| [name, " "]).collect()),
    ];
    texts.into_iter().map(|(name, text)| (name, CString::new(text).unwrap_or_default())).collect()
}

impl Context {
    /// Programs keep these after their context has gone, so they last. All contexts of a profile have the same.
    pub fn string(&self, name: u32) -> GlResult<&'static CStr> {
        static OF_PROFILE: [OnceBox<Vec<(u32, CString)>>; 3] = [const { OnceBox::new() }; 3];
        let strings = OF_PROFILE[self.api.profile as usize].get_or_init(|| Box::new(strings(self.api)));
        let found = strings.iter().find(|(known, _)| *known == name);
        found.map(|(_, text)| text.as_c_str()).ok_or(GlError::invalid_enum(
            "name",
            name,
            "must name a string",
        ))
    }
}
