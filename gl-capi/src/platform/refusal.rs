//! Refusing what we lack, and saying why.
//!
//! Programs probe for the newest version and fall back, so a refusal is explained only under `TESSERA_DEBUG`.

use super::settings;
use gl_core::api::{Api, Version};
use std::fmt::Arguments;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VersionRefusal {
    NoSuchVersion,
    NotOffered,
}

pub fn explain(reason: Arguments) {
    if settings::diagnostics().prints {
        gl_core::debug::print_once(&format!("warning: {reason}"));
    }
}

/// `wanted` is something that no context of ours has, such as "OpenGL ES 1.1".
pub fn explain_lack(wanted: Arguments) {
    let highest = Version::highest();
    let cause = if highest < Version::IMPLEMENTED { " under TESSERA_GL_VERSION" } else { "" };
    let es =
        Api::highest_es().map(|api| format!(" and OpenGL ES 2.0 to {}", api.version)).unwrap_or_default();
    explain(format_args!("the program asked for {wanted}, but Tessera has only OpenGL {highest}{es}{cause}"));
}

/// Whether our contexts serve a program that asks for this version.
pub fn check_version(major: i32, minor: i32) -> Result<(), VersionRefusal> {
    let Some(version) = Version::of_opengl(major, minor) else {
        explain_lack(format_args!("OpenGL {major}.{minor}, which does not exist"));
        return Err(VersionRefusal::NoSuchVersion);
    };
    if version > Version::highest() {
        explain_lack(format_args!("OpenGL {version}"));
        return Err(VersionRefusal::NotOffered);
    }
    Ok(())
}

/// The same for OpenGL ES, whose first version is another API.
pub fn check_es_version(major: i32, minor: i32) -> Result<(), VersionRefusal> {
    let version = Version::of_es(major, minor);
    if major >= 2
        && version.is_some_and(|version| Api::highest_es().is_some_and(|api| version <= api.version))
    {
        return Ok(());
    }
    explain_lack(format_args!("OpenGL ES {major}.{minor}"));
    Err(if version.is_some() { VersionRefusal::NotOffered } else { VersionRefusal::NoSuchVersion })
}
