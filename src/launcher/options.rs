//! The command line of `tessera run`.

use crate::diagnostics::Diagnostics;
use crate::golden::Rules;
use crate::report;
use clap::builder::{NonEmptyStringValueParser, PathBufValueParser, TypedValueParser};
use gl_capture::FrameRange;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

const MOST_FRAMES: u64 = 10_000;

pub const EXAMPLES: &str = "\
Examples:
  tessera run glxinfo -B
  tessera run --clock 60 --frame 40 --expect gears.png --update glxgears   make a golden picture
  tessera run --clock 60 --frame 40 --expect gears.png --strict glxgears   check it, in CI
  tessera run --clock 30 --frames 1-60 --screenshot film.png ./game        an animated PNG
  tessera run --expect a.png --out results --report results/a.xml ./app    for a read-only checkout
  tessera run --why 120,45 ./app                                           the history of a pixel
  tessera run --inspect frame.html ./app                                   every draw of a frame

Exit status:
  0         the picture was saved, or matches
  1         a picture differs, a frame is missing, or --strict found a GL error
  2         the options are wrong
  124       the timeout passed
  125       the launcher failed, or there was no frame at all
  126, 127  the program could not be run, or was not found
  other     the program's own status or signal, which may be any of these too: --report tells them apart";

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("picture").multiple(true), after_help = EXAMPLES)]
pub struct Options {
    /// The program and its arguments
    #[arg(value_name = "PROGRAM", required = true, trailing_var_arg = true)]
    pub command: Vec<OsString>,
    /// End the program after this long, and exit 124
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
    /// Start a private X server of this depth, even if there is a DISPLAY; 8 has colour-index visuals
    #[arg(long, value_name = "BITS", value_parser = ["8", "15", "16", "24", "30"])]
    pub depth: Option<String>,
    /// Start no X server, for programs that use EGL or OSMesa off screen
    #[arg(long, conflicts_with = "depth")]
    pub headless: bool,
    /// Stop the program's clocks, and move them on by 1/FPS seconds at each frame
    #[arg(long, value_name = "FPS", value_parser = parse_rate)]
    pub clock: Option<f64>,

    #[command(flatten, next_help_heading = "Picture tests")]
    pub pictures: Pictures,
    #[command(flatten)]
    pub rules: Rules,
    /// Exit 1 on a GL error, or if the frame that was asked for never comes
    #[arg(long)]
    pub strict: bool,
    /// Write the outcome as FILE.json, as JUnit's FILE.xml or as FILE.html; may be repeated
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(report::Destination::new))]
    pub report: Vec<report::Destination>,

    #[command(flatten, next_help_heading = "Debugging")]
    pub diagnostics: Diagnostics,
    /// Print the history of this pixel of a frame, from the top left, and end the program
    #[arg(long, value_name = "X,Y", group = "picture", value_parser = gl_capture::parse_pixel)]
    pub why: Option<[u32; 2]>,
    /// Write a frame's draws, state, textures and shaders as one page, and end the program
    #[arg(long, value_name = "FILE.html", group = "picture")]
    pub inspect: Option<PathBuf>,
}

#[derive(clap::Args)]
#[group(skip)]
pub struct Pictures {
    /// Save a frame as a PNG, and end the program
    #[arg(long, value_name = "FILE.png", group = "picture")]
    pub screenshot: Option<PathBuf>,
    /// Compare a frame with this PNG, and end the program; exit 1 if they differ
    #[arg(long, value_name = "GOLDEN.png", group = "picture")]
    pub expect: Option<PathBuf>,
    /// Write the expected picture, and its folder, instead of comparing with it
    #[arg(long, requires = "expect")]
    pub update: bool,
    /// The frame to take, from 1 [default: the first swap, or the finished picture]
    #[arg(long, value_name = "N", requires = "picture", value_parser = clap::value_parser!(u64).range(1..))]
    pub frame: Option<u64>,
    /// Take a run of frames: as an animated PNG, or as a file each if the name has %d or %03d
    #[arg(long, value_name = "A-B", requires = "picture", conflicts_with = "frame", value_parser = parse_run)]
    pub frames: Option<FrameRange>,
    /// Take only this window's frames: its number, in the order of first frames, or part of its title
    #[arg(long, value_name = "N|TITLE", requires = "picture", value_parser = NonEmptyStringValueParser::new())]
    pub window: Option<String>,
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|seconds| !seconds.is_zero()).ok_or("expected a number of seconds above zero")
}

fn parse_rate(text: &str) -> Result<f64, &'static str> {
    let rate = text.parse().ok().filter(|rate| (0.001..=1e6).contains(rate));
    rate.ok_or("expected frames to a second, from 0.001 to 1000000")
}

fn parse_run(text: &str) -> Result<FrameRange, String> {
    let run: FrameRange = text.parse()?;
    if run.last - run.first >= MOST_FRAMES {
        return Err(format!("a run has at most {MOST_FRAMES} frames"));
    }
    Ok(run)
}

impl Options {
    pub fn name(&self) -> impl std::fmt::Display {
        self.command[0].display()
    }

    /// For people to read, not for a shell.
    pub fn command_line(&self) -> String {
        self.command.join(" ".as_ref()).to_string_lossy().into_owned()
    }

    pub fn takes_frames(&self) -> bool {
        let Pictures { screenshot, expect, .. } = &self.pictures;
        screenshot.is_some() || expect.is_some() || self.why.is_some() || self.inspect.is_some()
    }

    pub fn wanted_frames(&self) -> Option<FrameRange> {
        self.pictures.frames.or(self.pictures.frame.map(|frame| FrameRange { first: frame, last: frame }))
    }

    pub fn wants_messages(&self) -> bool {
        self.strict || !self.report.is_empty() || self.inspect.is_some()
    }
}
