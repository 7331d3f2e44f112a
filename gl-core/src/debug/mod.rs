//! Diagnostics: `KHR_debug`, and the switches of `tessera run`.
//!
//! A message for the program's callback waits in the context until the call that caused it has ended, so that the
//! callback may itself call GL.

mod control;
mod errors;
mod labels;
mod message;
mod options;
mod output;
mod overdraw;
mod print;

pub use control::Filter;
pub(crate) use errors::EnumName;
pub use labels::{Label, MAX_LABEL_LENGTH, ObjectKind};
pub use message::{Kind, MAX_MESSAGE_LENGTH, Message, Severity, Source};
pub use options::{Options, Show, Totals};
pub use output::{Callback, DebugOutput};
pub use print::print_once;
