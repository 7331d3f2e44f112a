//! `--report`: the outcome of a run, for a CI system or a person. `docs/launcher.md` gives the JSON's fields.

mod junit;

use crate::difference::Difference;
use crate::failure::Outcome;
use crate::golden::{Comparison, Exhibit};
use crate::options::Options;
use crate::pages::{self, Page};
use crate::program::Ending;
use crate::{Result, files, picture};
use serde::Serialize;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Fields may be added within a version.
const VERSION: u32 = 1;

/// What a run has learnt so far.
#[derive(Default)]
pub struct Findings {
    pub time: Duration,
    pub messages: Vec<String>,
    pub comparisons: Vec<Comparison>,
}

#[derive(Serialize)]
pub struct Report<'a> {
    version: u32,
    outcome: Outcome,
    message: String,
    command: Vec<String>,
    /// The launcher's, which has none if it ends by the program's signal.
    exit_status: Option<u8>,
    /// How the program failed, if it did so by itself.
    program: Option<Ending>,
    seconds: f64,
    tolerance: u8,
    max_pixels: usize,
    pictures: Vec<PictureReport<'a>>,
    gl_messages: &'a [String],
}

#[derive(Serialize)]
struct PictureReport<'a> {
    frame: u64,
    golden: String,
    matches: bool,
    size: [u32; 2],
    expected_size: [u32; 2],
    difference: Option<Difference>,
    actual_file: Option<String>,
    diff_file: Option<String>,
    #[serde(skip)]
    exhibit: Option<&'a Exhibit>,
}

impl<'a> PictureReport<'a> {
    fn new(comparison: &'a Comparison) -> Self {
        let text = |path: &Path| path.display().to_string();
        Self {
            frame: comparison.frame,
            golden: text(&comparison.golden),
            matches: comparison.matches,
            size: comparison.size,
            expected_size: comparison.expected_size,
            difference: comparison.difference,
            actual_file: comparison.actual_file.as_deref().map(text),
            diff_file: comparison.difference_file.as_deref().map(text),
            exhibit: comparison.exhibit.as_ref(),
        }
    }
}

impl<'a> Report<'a> {
    pub fn new(options: &Options, result: &Result<Ending>, findings: &'a Findings) -> Self {
        let (outcome, message) = match result {
            Ok(Ending::SUCCESS) => (Outcome::Passed, String::new()),
            Ok(ending) => (Outcome::ProgramFailed, format!("{} {ending}", options.name())),
            Err(failure) => (failure.outcome, failure.message.clone()),
        };
        let exit_status = match result {
            Ok(Ending::Status(status)) => Some(*status),
            Ok(Ending::Signal(_)) => None,
            Err(failure) => Some(failure.status),
        };
        Self {
            version: VERSION,
            outcome,
            message,
            command: options.command.iter().map(|word| word.to_string_lossy().into_owned()).collect(),
            exit_status,
            program: result.as_ref().ok().copied().filter(|&ending| ending != Ending::SUCCESS),
            seconds: findings.time.as_secs_f64(),
            tolerance: options.rules.tolerance,
            max_pixels: options.rules.max_pixels,
            pictures: findings.comparisons.iter().map(PictureReport::new).collect(),
            gl_messages: &findings.messages,
        }
    }

    fn heading(&self) -> &'static str {
        match self.outcome {
            Outcome::Passed => "Passed",
            Outcome::PictureDiffers => "The picture differs",
            Outcome::GlError => "The program made a GL error",
            Outcome::FrameMissing => "The frame never came",
            Outcome::ProgramFailed => "The program failed",
            Outcome::TimedOut => "The program timed out",
            Outcome::LauncherFailed => "The launcher failed",
        }
    }

    fn page(&self) -> Result<String> {
        let address = |shown| picture::encode(shown).map(|file| pages::png_address(&file));
        let exhibit = |picture: &PictureReport<'a>| -> Result<Value> {
            let Some(exhibit) = picture.exhibit else { return Ok(Value::Null) };
            Ok(json!({
                "expected": address(&exhibit.expected)?,
                "actual": address(&exhibit.actual)?,
                "difference": exhibit.difference.as_ref().map(address).transpose()?,
            }))
        };
        let exhibits = self.pictures.iter().map(exhibit).collect::<Result<Vec<_>>>()?;
        Ok(Page::REPORT.with(&json!({ "report": self, "heading": self.heading(), "exhibits": exhibits })))
    }
}

#[derive(Clone, Copy)]
enum Format {
    Json,
    Junit,
    Html,
}

#[derive(Clone)]
pub struct Destination {
    path: PathBuf,
    format: Format,
}

impl Destination {
    pub fn new(path: PathBuf) -> std::result::Result<Self, &'static str> {
        let format = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("json") => Format::Json,
            Some("xml") => Format::Junit,
            Some("html" | "htm") => Format::Html,
            _ => return Err("the name must end in .json, .xml or .html"),
        };
        Ok(Self { path, format })
    }

    pub fn write(&self, report: &Report) -> Result {
        let mut bytes = match self.format {
            Format::Json => serde_json::to_vec_pretty(report).expect("a report has only plain fields"),
            Format::Junit => junit::encode(report).expect("a vector takes any length"),
            Format::Html => report.page()?.into_bytes(),
        };
        bytes.push(b'\n');
        files::write_with_folders(&self.path, &bytes)
    }
}
