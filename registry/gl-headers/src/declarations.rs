//! The C declarations of registry features.

use gl_registry::{CType, Command, Feature, Registry};
use std::collections::{BTreeMap, BTreeSet};

/// How one API's header is written.
pub struct Style {
    /// What stands before a prototype.
    linkage: &'static str,
    /// Features whose prototypes every program sees. Others would clash with programs' own function pointers.
    always_declared: fn(&str) -> bool,
    /// The directive with which a program asks for the rest.
    prototypes_guard: &'static str,
}

pub const GL: Style = Style {
    linkage: "GLAPI",
    always_declared: |name| {
        ("GL_VERSION_1_0"..="GL_VERSION_1_3").contains(&name)
            || matches!(name, "GL_ARB_imaging" | "GL_ARB_multitexture")
    },
    prototypes_guard: "#ifdef GL_GLEXT_PROTOTYPES",
};

pub const GLES: Style =
    Style { linkage: "GL_APICALL", always_declared: |_| false, prototypes_guard: "#if GL_GLES_PROTOTYPES" };

pub const GLES_EXTENSIONS: Style = Style { prototypes_guard: GL.prototypes_guard, ..GLES };

pub const GLX: Style = Style {
    linkage: "extern",
    always_declared: |name| name.starts_with("GLX_VERSION") || name == "GLX_ARB_get_proc_address",
    prototypes_guard: "#ifdef GLX_GLXEXT_PROTOTYPES",
};

pub const EGL: Style = Style {
    linkage: "EGLAPI",
    always_declared: |name| name.starts_with("EGL_VERSION"),
    prototypes_guard: "#ifdef EGL_EGLEXT_PROTOTYPES",
};

/// A name that several features require is declared with the first.
pub fn write<'a>(registry: &Registry, style: &Style, features: impl Iterator<Item = &'a Feature>) -> String {
    let values =
        BTreeMap::from_iter(registry.constants.iter().map(|constant| (&constant.name, &constant.value)));
    let commands = BTreeMap::from_iter(registry.commands.iter().map(|command| (&command.name, command)));
    let mut declared = BTreeSet::new();
    let mut text = String::new();
    for feature in features {
        text += &format!("#define {} 1\n", feature.name);
        for name in feature.constants.iter().filter(|name| declared.insert(*name)) {
            text += &format!("#define {name} {}\n", values[name]);
        }
        let fresh: Vec<_> = feature
            .commands
            .iter()
            .filter(|name| declared.insert(*name))
            .map(|name| commands[name])
            .collect();
        // Programs link to OpenGL 1.1 directly, and some name pointer types for it themselves.
        if !matches!(feature.name.as_str(), "GL_VERSION_1_0" | "GL_VERSION_1_1") {
            for command in &fresh {
                text += &format!(
                    "typedef {};\n",
                    signature(command, &format!("(*PFN{}PROC)", command.name.to_uppercase()))
                );
            }
        }
        let prototype =
            |command: &&Command| format!("{} {};\n", style.linkage, signature(command, &command.name));
        let prototypes: String = fresh.iter().map(prototype).collect();
        if prototypes.is_empty() || (style.always_declared)(&feature.name) {
            text += &format!("{prototypes}\n");
        } else {
            text += &format!("{}\n{prototypes}#endif\n\n", style.prototypes_guard);
        }
    }
    text
}

fn signature(command: &Command, name: &str) -> String {
    let parameters: Vec<_> =
        command.parameters.iter().map(|parameter| typed(&parameter.c_type, &parameter.name)).collect();
    let parameters = if parameters.is_empty() { "void".into() } else { parameters.join(", ") };
    format!("{}({parameters})", typed(&command.result, name))
}

fn typed(c_type: &CType, name: &str) -> String {
    format!("{}{}{name}", c_type.0, if c_type.0.ends_with('*') { "" } else { " " })
}
