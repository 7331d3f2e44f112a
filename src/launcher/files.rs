//! Writing the user's files.

use crate::Result;
use crate::failure::cannot_write;
use std::path::{Path, PathBuf};

/// A file that is there already is replaced whole or not at all.
pub fn write(path: &Path, bytes: &[u8]) -> Result {
    let write = || {
        if !path.is_file() {
            return std::fs::write(path, bytes);
        }
        let path = path.canonicalize()?;
        let partial = path.with_extension(format!("{}.part", std::process::id()));
        let written = std::fs::write(&partial, bytes).and_then(|()| std::fs::rename(&partial, &path));
        written.inspect_err(|_| drop(std::fs::remove_file(&partial)))
    };
    Ok(write().map_err(cannot_write(path))?)
}

pub fn write_with_folders(path: &Path, bytes: &[u8]) -> Result {
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder).map_err(cannot_write(path))?;
    }
    write(path, bytes)
}

/// `pattern` with `number` in place of the `%d` or `%03d` in its file name. `None` if it has none.
pub fn numbered(pattern: &Path, number: u64) -> Option<PathBuf> {
    let name = pattern.file_name()?.to_str()?;
    let (before, rest) = name.rsplit_once('%')?;
    let (width, after) = rest.split_once('d')?;
    let width = if width.is_empty() { 0 } else { usize::from(width.parse::<u8>().ok()?) };
    Some(pattern.with_file_name(format!("{before}{number:0width$}{after}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_file_name_takes_a_number() {
        let name = |pattern: &str| numbered(pattern.as_ref(), 7).map(|path| path.display().to_string());
        assert_eq!(name("%d/a%d.png").as_deref(), Some("%d/a7.png"));
        assert_eq!(name("a-%03d.png").as_deref(), Some("a-007.png"));
        assert_eq!(name("%d/100%-old.png"), None);
    }
}
