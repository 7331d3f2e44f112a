//! The words for a GL error.

use super::{Kind, Message, Severity, Source};
use crate::{ErrorCode, GlError};
use std::fmt;

include!(concat!(env!("OUT_DIR"), "/enum_names.rs"));

/// Shows a constant by its name, if it has one.
pub(crate) struct EnumName(pub u32);

impl fmt::Display for EnumName {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let index = ENUM_STARTS.binary_search_by_key(&self.0, |&(value, _)| value.into()).ok();
        match index.and_then(|index| ENUM_NAMES[ENUM_STARTS[index].1.into()..].split(' ').next()) {
            Some(name) => write!(f, "GL_{name}"),
            None if self.0 < 0x100 => write!(f, "{}", self.0),
            None => write!(f, "{:#06x}", self.0),
        }
    }
}

pub(crate) fn named_constants() -> impl Iterator<Item = u32> {
    ENUM_STARTS.iter().map(|&(value, _)| value.into())
}

impl GlError {
    /// Its id is the error's code. `detail` says what only the context knew.
    pub(crate) fn message(&self, call: &str, detail: Option<String>) -> Message {
        const ENUM_ARGUMENTS: [&str; 9] =
            ["target", "textarget", "internalformat", "format", "type", "pname", "mode", "buf", "attachment"];
        let argument = match self.argument {
            None => String::new(),
            Some((name, value)) if self.code == ErrorCode::InvalidEnum || ENUM_ARGUMENTS.contains(&name) => {
                format!("{name} = {}: ", EnumName(value as i64 as u32))
            }
            // Most fractions began as a `GLfloat`, and would show its rounding as a double.
            Some((name, value)) if value as i64 as f64 != value => format!("{name} = {:?}: ", value as f32),
            Some((name, value)) => format!("{name} = {}: ", value as i64),
        };
        let code = self.code.to_gl();
        let detail = detail.map(|detail| format!("; {detail}")).unwrap_or_default();
        let text = format!("{call}: {argument}{}{detail} ({})", self.rule, EnumName(code));
        Message::new(Source::Api, Kind::Error, code, Severity::High, text)
    }
}
