//! Holding frames against the expected ones.

use crate::album::{Album, Contents};
use crate::capture::Taken;
use crate::difference::{self, Difference};
use crate::failure::{Failure, Outcome};
use crate::{Result, files, picture, say};
use gl_capture::{Frame, Picture};
use std::path::{Path, PathBuf};

const ACTUAL: &str = "actual.png";
const DIFFERENCE: &str = "diff.png";
/// Of a run, only so many that differ are described in full.
const MOST_DESCRIBED: usize = 10;

#[derive(clap::Args)]
#[group(skip)]
pub struct Rules {
    /// How far a channel may be from the expected one, out of 255
    #[arg(long, value_name = "N", requires = "expect", default_value_t = 0)]
    pub tolerance: u8,
    /// How many pixels may differ by more than that
    #[arg(long, value_name = "N", requires = "expect", default_value_t = 0)]
    pub max_pixels: usize,
    /// Put the actual and diff pictures here [default: beside the expected one]
    #[arg(long, value_name = "DIR", requires = "expect")]
    out: Option<PathBuf>,
}

/// What became of one frame.
pub struct Comparison {
    pub frame: u64,
    pub golden: PathBuf,
    pub size: [u32; 2],
    pub expected_size: [u32; 2],
    pub difference: Option<Difference>,
    pub matches: bool,
    pub description: String,
    pub actual_file: Option<PathBuf>,
    pub difference_file: Option<PathBuf>,
    /// Only for the first frame and the first few that differ.
    pub exhibit: Option<Exhibit>,
}

pub struct Exhibit {
    pub expected: Picture,
    pub actual: Picture,
    pub difference: Option<Picture>,
}

impl Rules {
    fn place(&self, name: &Path, extension: &str) -> PathBuf {
        let beside = name.with_extension(extension);
        match (&self.out, beside.file_name()) {
            (Some(folder), Some(name)) => folder.join(name),
            _ => beside,
        }
    }

    /// Removes the pictures that an earlier failure left. A screenshot may have been given the name of one.
    pub fn remove_differences(&self, golden: &Album, spared: &[PathBuf]) {
        for (_, name) in golden.names() {
            let files = [ACTUAL, DIFFERENCE].map(|extension| self.place(&name, extension));
            for file in files.iter().filter(|file| !spared.contains(file)) {
                let _ = std::fs::remove_file(file);
            }
        }
    }

    /// Leaves an actual picture and one of the difference for each frame that differs.
    pub fn compare(&self, taken: &Taken, golden: &Contents) -> Result<Vec<Comparison>> {
        let mut comparisons: Vec<Comparison> = Vec::new();
        let mut failures = 0;
        for ((frame, expected), (path, name)) in
            taken.frames().zip(golden.pictures()?).zip(golden.album.names())
        {
            let mut comparison = self.compare_one(frame?, expected?, path);
            if !comparison.matches {
                self.leave_pictures(&mut comparison, &name);
                failures += 1;
            }
            let is_shown = comparisons.is_empty() || !comparison.matches && failures <= MOST_DESCRIBED;
            if !is_shown {
                comparison.exhibit = None;
            }
            comparisons.push(comparison);
        }
        Ok(comparisons)
    }

    fn compare_one(&self, frame: Frame, expected: Picture, path: &Path) -> Comparison {
        let actual = frame.picture;
        let has_size = actual.size == expected.size;
        let difference = has_size.then(|| Difference::between(&actual, &expected, self.tolerance)).flatten();
        let matches = has_size && difference.is_none_or(|difference| difference.pixels <= self.max_pixels);
        let description = match difference {
            Some(difference) => difference.describe(actual.pixels.len(), self.tolerance),
            None if has_size => "no pixel differs".to_owned(),
            None => format!("its size is {}, not {}", dimensions(actual.size), dimensions(expected.size)),
        };
        let drawn = has_size.then(|| difference::draw(&actual, &expected, self.tolerance));
        Comparison {
            frame: frame.number,
            golden: path.to_owned(),
            size: actual.size,
            expected_size: expected.size,
            difference,
            matches,
            description,
            actual_file: None,
            difference_file: None,
            exhibit: Some(Exhibit { expected, actual, difference: drawn }),
        }
    }

    /// The difference is what the user must hear of, so a failure to write is only added to it.
    fn leave_pictures(&self, comparison: &mut Comparison, name: &Path) {
        let Comparison { exhibit: Some(exhibit), description, .. } = comparison else { return };
        let mut leave = |picture: &Picture, extension| {
            let file = self.place(name, extension);
            let written = picture::encode(picture).and_then(|bytes| files::write_with_folders(&file, &bytes));
            *description += &match &written {
                Ok(()) => format!("\n  wrote {}", file.display()),
                Err(failure) if self.out.is_none() => {
                    format!("\n  {}; name a folder with --out", failure.message)
                }
                Err(failure) => format!("\n  {}", failure.message),
            };
            written.is_ok().then_some(file)
        };
        comparison.actual_file = leave(&exhibit.actual, ACTUAL);
        comparison.difference_file =
            exhibit.difference.as_ref().and_then(|picture| leave(picture, DIFFERENCE));
    }
}

fn dimensions([width, height]: [u32; 2]) -> String {
    format!("{width}x{height}")
}

/// `path` is as the user gave it.
pub fn judge(comparisons: &[Comparison], path: &Path) -> Result {
    let path = path.display();
    let failed = Vec::from_iter(comparisons.iter().filter(|comparison| !comparison.matches));
    let most_allowed = comparisons.iter().filter_map(|comparison| Some(comparison.difference?.pixels)).max();
    let allowance = most_allowed.map(|pixels| format!(", but for {pixels} pixels")).unwrap_or_default();
    let message = match (comparisons, &failed[..]) {
        ([_], []) => format!("the picture matches {path}{allowance}"),
        (_, []) => format!("each of the {} frames matches {path}{allowance}", comparisons.len()),
        ([only], _) => format!("the picture is not {path}: {}", only.description),
        _ => {
            let describe = |comparison: &&Comparison| {
                format!("\nframe {}: {}", comparison.frame, comparison.description)
            };
            let details = String::from_iter(failed.iter().take(MOST_DESCRIBED).map(describe));
            format!("{} of {} frames differ from {path}{details}", failed.len(), comparisons.len())
        }
    };
    if !failed.is_empty() {
        return Err(Failure::of_test(Outcome::PictureDiffers, message));
    }
    say(message);
    Ok(())
}
