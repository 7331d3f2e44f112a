//! `--clock`: preloads `gl-clock`, which the launcher carries.

use crate::Result;
use crate::library::unpack;
use std::path::{Path, PathBuf};
use std::process::Command;

static PRELOAD: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/clock.so"));

/// Gives the file to preload.
pub fn prepare(command: &mut Command, rate: f64, scratch: &Path) -> Result<PathBuf> {
    let file =
        unpack("clock", PRELOAD, scratch).ok_or("cannot write the clock's preload anywhere".to_owned())?;
    command.env("TESSERA_CLOCK", rate.to_string());
    // The cache's path may have spaces, at which the loader splits its list.
    let link = scratch.join("libtessera-clock.so");
    std::os::unix::fs::symlink(file, &link).map_err(crate::failure::cannot_write(&link))?;
    Ok(link)
}
