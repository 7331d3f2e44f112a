//! A debug message, and the ways in which messages are classed.

use crate::consts::*;

/// With the terminator.
pub const MAX_MESSAGE_LENGTH: usize = 4096;

gl_enum! {
    pub enum Source {
        Api = GL_DEBUG_SOURCE_API,
        WindowSystem = GL_DEBUG_SOURCE_WINDOW_SYSTEM,
        ShaderCompiler = GL_DEBUG_SOURCE_SHADER_COMPILER,
        ThirdParty = GL_DEBUG_SOURCE_THIRD_PARTY,
        Application = GL_DEBUG_SOURCE_APPLICATION,
        Other = GL_DEBUG_SOURCE_OTHER,
    }
}

gl_enum! {
    pub enum Kind {
        Error = GL_DEBUG_TYPE_ERROR,
        Deprecated = GL_DEBUG_TYPE_DEPRECATED_BEHAVIOR,
        Undefined = GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR,
        Portability = GL_DEBUG_TYPE_PORTABILITY,
        Performance = GL_DEBUG_TYPE_PERFORMANCE,
        Marker = GL_DEBUG_TYPE_MARKER,
        PushGroup = GL_DEBUG_TYPE_PUSH_GROUP,
        PopGroup = GL_DEBUG_TYPE_POP_GROUP,
        Other = GL_DEBUG_TYPE_OTHER,
    }
}

gl_enum! {
    pub enum Severity {
        High = GL_DEBUG_SEVERITY_HIGH,
        Medium = GL_DEBUG_SEVERITY_MEDIUM,
        Low = GL_DEBUG_SEVERITY_LOW,
        Notification = GL_DEBUG_SEVERITY_NOTIFICATION,
    }
}

#[derive(Clone, Debug)]
pub struct Message {
    pub source: Source,
    pub kind: Kind,
    pub id: u32,
    pub severity: Severity,
    /// Without a terminator. A program's own text need not be UTF-8.
    pub text: Vec<u8>,
}

impl Message {
    /// One of ours, cut to the longest that a message may be.
    pub fn new(source: Source, kind: Kind, id: u32, severity: Severity, text: String) -> Self {
        let mut text = text.into_bytes();
        text.truncate(MAX_MESSAGE_LENGTH - 1);
        Self { source, kind, id, severity, text }
    }
}
