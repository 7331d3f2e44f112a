//! The files of one kind of frame, in a folder that the launcher watches.

use crate::platform::warn;
use gl_capture::{Frame, Picture, files};
use once_cell::race::OnceBool;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

/// The names that a frame gets besides [`files::LATEST`].
#[derive(Clone, Copy, Default)]
pub struct Role {
    pub is_in_run: bool,
    pub is_final: bool,
    /// It takes the place of one with the same number.
    pub replaces: bool,
}

pub struct Stream {
    pub folder: PathBuf,
    /// Of the programs that a script runs, this was the first to have such a frame. Its forked children inherit that.
    is_chosen: OnceBool,
    frames: AtomicU64,
}

impl Stream {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, is_chosen: OnceBool::new(), frames: AtomicU64::new(0) }
    }

    pub fn frames(&self) -> u64 {
        self.frames.load(Ordering::Relaxed)
    }

    /// Gives the number of the frame, or of the one under way.
    pub fn count(&self, ends_frame: bool) -> u64 {
        self.frames.fetch_add(ends_frame.into(), Ordering::Relaxed) + 1
    }

    pub fn is_chosen(&self) -> bool {
        self.is_chosen.get() == Some(true)
    }

    /// The first process to make the link is chosen. The link holds its id, which lasts through an `exec`.
    pub fn claim(&self) -> bool {
        self.is_chosen.get_or_init(|| {
            let link = self.folder.join("chosen");
            let own_id = PathBuf::from(std::process::id().to_string());
            let _ = std::fs::create_dir(&self.folder);
            let _ = std::os::unix::fs::symlink(&own_id, &link);
            let is_another = link.read_link().is_ok_and(|chosen| chosen != own_id);
            if is_another && !self.folder.join(files::FINAL).exists() {
                warn(format_args!("another program presented a frame first, so this one is not captured"));
            }
            !is_another
        })
    }

    /// Says whether it could.
    pub fn save(&self, number: u64, picture: &Picture, parts: &[u8], role: Role) -> bool {
        static FILES: AtomicU64 = AtomicU64::new(0);
        let partial = self.folder.join(format!(
            "{}-{}.part",
            std::process::id(),
            FILES.fetch_add(1, Ordering::Relaxed)
        ));
        let write = || {
            Frame::write(number, picture, parts, &mut File::create_new(&partial)?)?;
            if role.is_in_run {
                keep(&partial, &self.folder.join(files::numbered(number)), role)?;
            }
            if role.is_final {
                keep(&partial, &self.folder.join(files::FINAL), role)?;
            }
            std::fs::rename(&partial, self.folder.join(files::LATEST))
        };
        let complain = |error: &std::io::Error| {
            warn(format_args!("cannot save frame {number} in {}: {error}", self.folder.display()));
        };
        write().inspect_err(complain).is_ok()
    }
}

/// A link fails where a rename would replace what a forked child or its parent has saved.
fn keep(partial: &Path, name: &Path, role: Role) -> std::io::Result<()> {
    if std::fs::hard_link(partial, name).is_ok() || name.exists() && !role.replaces {
        return Ok(());
    }
    let copy = partial.with_extension("copy");
    std::fs::copy(partial, &copy)?;
    std::fs::rename(copy, name)
}
