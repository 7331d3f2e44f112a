//! The Khronos registry as plain data. Generators and tests use it; the library does not link it.

mod parse;
mod types;

pub use types::CType;

/// One of the registry's three files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Api {
    Gl,
    Glx,
    Egl,
}

pub struct Registry {
    pub commands: Vec<Command>,
    pub constants: Vec<Constant>,
    /// Versions such as `GL_VERSION_1_5`, then extensions.
    pub features: Vec<Feature>,
}

pub struct Command {
    pub name: String,
    pub result: CType,
    pub parameters: Vec<Parameter>,
    /// The command that this one is another name for.
    pub alias_of: Option<String>,
}

pub struct Parameter {
    pub name: String,
    pub c_type: CType,
}

pub struct Constant {
    pub name: String,
    /// As C spells it.
    pub value: String,
}

/// A version or an extension, with the names that it requires.
pub struct Feature {
    pub name: String,
    pub commands: Vec<String>,
    /// Those that it takes out of the core profile.
    pub removed_commands: Vec<String>,
    pub constants: Vec<String>,
}

impl Registry {
    pub fn load(api: Api) -> Self {
        parse::registry(match api {
            Api::Gl => khronos_api::GL_XML,
            Api::Glx => khronos_api::GLX_XML,
            Api::Egl => khronos_api::EGL_XML,
        })
    }

    /// Whether the last version to mention `command` took it out of the core profile.
    pub fn is_compatibility_only(&self, command: &str) -> bool {
        let names = |commands: &[String]| commands.iter().any(|name| name == command);
        let mut versions =
            self.features.iter().rev().filter(|feature| feature.name.starts_with("GL_VERSION_"));
        let last = versions.find(|version| names(&version.commands) || names(&version.removed_commands));
        last.is_some_and(|version| names(&version.removed_commands))
    }

    pub fn feature(&self, name: &str) -> Option<&Feature> {
        self.features.iter().find(|feature| feature.name == name)
    }
}

impl Constant {
    /// The value, if it is a plain number that fits 32 bits.
    pub fn as_u32(&self) -> Option<u32> {
        match self.value.strip_prefix("0x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok(),
            None => self.value.parse().ok(),
        }
    }
}
