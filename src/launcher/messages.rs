//! The errors, warnings and hints that the library gives during a run, each once.

use crate::Result;
use crate::failure::{Failure, Outcome, cannot_write};
use std::path::{Path, PathBuf};
use std::process::Command;

const MOST_QUOTED: usize = 10;

/// Every process appends to it, and ends each message with a zero byte.
pub struct MessageFile(PathBuf);

impl MessageFile {
    pub fn new(command: &mut Command, scratch: &Path) -> Result<Self> {
        let path = scratch.join("messages");
        std::fs::write(&path, []).map_err(cannot_write(&path))?;
        command.env("TESSERA_MESSAGES", &path);
        Ok(Self(path))
    }

    pub fn read(&self) -> Vec<String> {
        let bytes = std::fs::read(&self.0).unwrap_or_default();
        String::from_utf8_lossy(&bytes).split_terminator('\0').map(str::to_owned).collect()
    }
}

/// For `--strict`.
pub fn refuse_errors(messages: &[String]) -> Result {
    let errors = Vec::from_iter(messages.iter().filter_map(|message| message.strip_prefix("error: ")));
    if errors.is_empty() {
        return Ok(());
    }
    let mut message = "--strict allows no GL error, and the program made these:".to_owned();
    message.extend(errors.iter().take(MOST_QUOTED).map(|error| format!("\n  {error}")));
    if errors.len() > MOST_QUOTED {
        message += &format!("\n  and {} more, which --debug prints", errors.len() - MOST_QUOTED);
    }
    Err(Failure::of_test(Outcome::GlError, message))
}
