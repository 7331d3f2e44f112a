//! Finding the library, and making a program load it.

use crate::Result;
use std::env::var_os;
use std::ffi::{OsStr, OsString};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;

const FILE_NAME: &str = "libGL.so.1";

/// Every other name by which programs open it, one on each line.
const LINK_NAMES: &str = include_str!("link-names.txt");

/// Empty unless `cargo install` built us.
static BUNDLED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/bundled-library"));

/// A folder that holds the library under all its names.
pub struct Library(PathBuf);

impl Library {
    pub fn find(scratch: &Path) -> Result<Self> {
        let file = if BUNDLED.is_empty() { beside_launcher() } else { unpack("libGL", BUNDLED, scratch) };
        let file = file.ok_or_else(|| {
            format!("cannot find {FILE_NAME} beside the launcher: run make, or install Tessera again")
        })?;
        // The loader splits its lists at spaces and colons.
        let is_plain =
            |folder: &Path| !folder.as_os_str().as_bytes().iter().any(|byte| b" :;".contains(byte));
        if let Some(folder) = file.parent().filter(|folder| is_ours(folder) && is_plain(folder)) {
            return Ok(Self(folder.to_owned()));
        }
        let mut names = LINK_NAMES.lines().chain([FILE_NAME]);
        let linked = names.try_for_each(|name| symlink(&file, scratch.join(name)));
        linked.map_err(|error| {
            format!("cannot link to {} in {}: {error}", file.display(), scratch.display())
        })?;
        Ok(Self(scratch.to_owned()))
    }

    pub fn file(&self) -> PathBuf {
        self.0.join(FILE_NAME)
    }

    /// The search path serves programs that open GL by name, and the preload those with a path of their own.
    /// What the user preloads stays in front of us, and `companion` comes last.
    pub fn load_into(&self, command: &mut Command, companion: Option<&Path>) {
        let inherited = |name| var_os(name).unwrap_or_default();
        command.env("LD_LIBRARY_PATH", join(self.0.as_os_str(), &inherited("LD_LIBRARY_PATH")));
        let preloads = join(self.file().as_os_str(), companion.map(Path::as_os_str).unwrap_or_default());
        command.env("LD_PRELOAD", join(&inherited("LD_PRELOAD"), &preloads));
        // AddressSanitizer refuses to start behind any preload unless it is told not to mind.
        command.env("ASAN_OPTIONS", join("verify_asan_link_order=0".as_ref(), &inherited("ASAN_OPTIONS")));
    }
}

fn join(first: &OsStr, second: &OsStr) -> OsString {
    Vec::from_iter([first, second].into_iter().filter(|part| !part.is_empty())).join(OsStr::new(":"))
}

/// `make` and the wheel put this beside the library, and no other GL has it.
fn is_ours(folder: &Path) -> bool {
    let mut names = LINK_NAMES.lines().chain([FILE_NAME, "glvnd/tessera.json"]);
    names.all(|name| folder.join(name).exists())
}

/// Installed under a prefix, laid out by `make`, or left by `cargo build`.
fn beside_launcher() -> Option<PathBuf> {
    let launcher = std::env::current_exe().ok()?;
    let folders = ["lib/tessera", "lib"].map(|folder| Some(launcher.parent()?.parent()?.join(folder)));
    let installed =
        folders.into_iter().flatten().find(|folder| is_ours(folder)).map(|folder| folder.join(FILE_NAME));
    installed.or_else(|| Some(launcher.with_file_name("libGL.so")).filter(|file| file.exists()))
}

/// Writes a library that we carry into the user's cache, where it outlasts the run, or else into `scratch`.
pub fn unpack(stem: &str, library: &[u8], scratch: &Path) -> Option<PathBuf> {
    let mut hasher = DefaultHasher::new();
    library.hash(&mut hasher);
    let name = format!("{stem}-{:016x}.so", hasher.finish());
    let absolute = |variable| var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    let cache = absolute("XDG_CACHE_HOME").or_else(|| Some(absolute("HOME")?.join(".cache")));
    let write_into = |folder: &Path| {
        let file = folder.join(&name);
        if std::fs::read(&file).ok().as_deref() != Some(library) {
            // Renamed into place, so that a run beside ours never loads half a file.
            let partial = folder.join(scratch.file_name()?);
            std::fs::create_dir_all(folder).ok()?;
            if std::fs::write(&partial, library).and_then(|()| std::fs::rename(&partial, &file)).is_err() {
                return std::fs::remove_file(partial).ok().and(None);
            }
        }
        Some(file)
    };
    cache.and_then(|cache| write_into(&cache.join("tessera"))).or_else(|| write_into(scratch))
}
