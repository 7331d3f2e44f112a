//! A private folder for the length of a run.

use crate::Result;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new() -> Result<Self> {
        let parent = std::path::absolute(std::env::temp_dir()).unwrap_or_else(|_| "/tmp".into());
        let mut name = parent.join("tessera-XXXXXX\0").into_os_string().into_vec();
        // SAFETY: the name ends in a zero byte, and only the six letters before it are changed.
        if unsafe { libc::mkdtemp(name.as_mut_ptr().cast()) }.is_null() {
            let error = std::io::Error::last_os_error();
            return Err(format!(
                "cannot make a folder in {}: {error}; set TMPDIR to a writable one",
                parent.display()
            )
            .into());
        }
        name.pop();
        Ok(Self(std::ffi::OsString::from_vec(name).into()))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.0);
    }
}
