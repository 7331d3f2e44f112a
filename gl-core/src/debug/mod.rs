//! Diagnostics: `KHR_debug`, and the switches of `tessera run`.
//!
//! A message for the program's callback waits in the context until the call that caused it has ended, so that the
//! callback may itself call GL.

mod control;
mod errors;
mod journal;
mod labels;
mod message;
mod mistakes;
mod observer;
mod options;
mod output;
mod overdraw;
mod print;

pub use control::Filter;
pub(crate) use errors::{EnumName, named_constants};
pub(crate) use journal::{Command, ScalarName, enum_name, numbers, words_as};
pub use journal::{Questions, Recording};
pub use labels::{Label, MAX_LABEL_LENGTH, ObjectKind};
pub use message::{Kind, MAX_MESSAGE_LENGTH, Message, Severity, Source};
pub(crate) use mistakes::Mistake;
pub use observer::{Destination, Observer, RGB_BYTES, ReadBack};
pub use options::{Options, Show, Totals};
pub use output::{Callback, DebugOutput};
pub use print::print_once;
