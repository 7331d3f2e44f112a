//! The ways in which a run can end.

use serde::Serialize;
use std::fmt::Display;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    Passed,
    PictureDiffers,
    GlError,
    FrameMissing,
    ProgramFailed,
    TimedOut,
    LauncherFailed,
}

/// Why the launcher gave up: a message for the user, and the exit status.
#[derive(Debug)]
pub struct Failure {
    pub outcome: Outcome,
    pub message: String,
    pub status: u8,
}

pub type Result<T = ()> = std::result::Result<T, Failure>;

impl Failure {
    /// The program ran, and what it drew is at fault.
    pub fn of_test(outcome: Outcome, message: String) -> Self {
        Self { outcome, message, status: 1 }
    }

    pub fn no_frame(message: String) -> Self {
        Self { outcome: Outcome::FrameMissing, ..message.into() }
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self { outcome: Outcome::LauncherFailed, message, status: 125 }
    }
}

pub fn cannot_write<E: Display>(path: &Path) -> impl Fn(E) -> String {
    move |error| format!("cannot write {}: {error}", path.display())
}
