//! The PNG files that one `--screenshot` or `--expect` names.

use crate::capture::Taken;
use crate::picture::{self, Animation};
use crate::{Result, files, say};
use gl_capture::{FrameRange, Picture};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

pub enum Album {
    /// A file for each frame.
    Stills(Vec<PathBuf>),
    Animation(PathBuf, FrameRange),
}

/// An album's files, read before the program starts so that a bad one costs no run.
pub struct Contents<'a> {
    pub album: &'a Album,
    files: Vec<Vec<u8>>,
}

fn cannot_read(path: &Path) -> impl Fn(String) -> String {
    move |reason| format!("cannot read {}: {reason}", path.display())
}

impl Album {
    pub fn new(path: &Path, run: Option<FrameRange>) -> Self {
        let Some(run) = run else { return Self::Stills(vec![path.to_owned()]) };
        match run.numbers().map(|number| files::numbered(path, number)).collect() {
            Some(paths) => Self::Stills(paths),
            None => Self::Animation(path.to_owned(), run),
        }
    }

    pub fn paths(&self) -> &[PathBuf] {
        match self {
            Self::Stills(paths) => paths,
            Self::Animation(path, _) => std::slice::from_ref(path),
        }
    }

    /// For each frame, its file, and the name from which those of its differences are made.
    pub fn names(&self) -> Vec<(&Path, PathBuf)> {
        match self {
            Self::Stills(paths) => paths.iter().map(|path| (path.as_path(), path.clone())).collect(),
            Self::Animation(path, run) => run
                .numbers()
                .map(|number| (path.as_path(), path.with_extension(format!("{number}.png"))))
                .collect(),
        }
    }

    /// `write` is one of [`files`].
    pub fn save(&self, taken: &Taken, rate: f64, write: fn(&Path, &[u8]) -> Result) -> Result {
        let pictures = taken.frames().map(|frame| frame.map(|frame| frame.picture));
        match self {
            Self::Stills(paths) => {
                for (path, picture) in paths.iter().zip(pictures) {
                    let picture = picture?;
                    write(path, &picture::encode(&picture)?)?;
                    say(format_args!("wrote {} ({}x{})", path.display(), picture.size[0], picture.size[1]));
                }
            }
            Self::Animation(path, _) => {
                let count = pictures.len();
                write(path, &picture::encode_animation(pictures, rate)?)?;
                say(format_args!("wrote {} ({count} frames)", path.display()));
            }
        }
        Ok(())
    }

    pub fn read(&self) -> Result<Contents<'_>> {
        let read = |path: &PathBuf| {
            let reason = |error: std::io::Error| match error.kind() {
                ErrorKind::NotFound => "it does not exist; make it with --update".to_owned(),
                _ => error.to_string(),
            };
            std::fs::read(path).map_err(reason).map_err(cannot_read(path))
        };
        let files = self.paths().iter().map(read).collect::<std::result::Result<_, _>>()?;
        let contents = Contents { album: self, files };

        let count = contents.pictures()?.try_fold(0, |count, picture| picture.map(|_| count + 1))?;
        match self {
            Self::Animation(path, run) if count != run.numbers().count() => {
                let reason =
                    format!("it holds {count} frames, not the {} of --frames {run}", run.numbers().count());
                Err(cannot_read(path)(reason).into())
            }
            _ => Ok(contents),
        }
    }
}

impl Contents<'_> {
    /// One at a time, since a long run would fill the memory.
    pub fn pictures(&self) -> Result<Box<dyn Iterator<Item = Result<Picture>> + '_>> {
        Ok(match self.album {
            Album::Stills(paths) => {
                let files = paths.iter().zip(&self.files);
                Box::new(files.map(|(path, file)| Ok(picture::decode(file).map_err(cannot_read(path))?)))
            }
            Album::Animation(path, _) => {
                let frames = Animation::open(&self.files[0]).map_err(cannot_read(path))?;
                Box::new(frames.map(|frame| Ok(frame.map_err(cannot_read(path))?)))
            }
        })
    }
}
