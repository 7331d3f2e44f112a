//! `tessera run`.

use crate::capture::{Capture, Progress};
use crate::diagnostics::Diagnostics;
use crate::library::Library;
use crate::picture::Picture;
use crate::program::{self, Ending, Family};
use crate::scratch::Scratch;
use crate::xvfb::Xvfb;
use crate::{Failure, Result, golden, say};
use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("picture").multiple(true))]
pub struct Options {
    /// Save a frame as a PNG, and end the program
    #[arg(long, value_name = "FILE.png", group = "picture")]
    screenshot: Option<PathBuf>,
    /// Compare a frame with this PNG, and end the program; exit 1 if they differ
    #[arg(long, value_name = "GOLDEN.png", group = "picture")]
    expect: Option<PathBuf>,
    /// The frame to take, from 1 [default: the first swap, or the finished picture]
    #[arg(long, value_name = "N", requires = "picture", value_parser = clap::value_parser!(u64).range(1..))]
    frame: Option<u64>,
    /// How far a channel may be from the expected one, out of 255
    #[arg(long, value_name = "N", requires = "expect", default_value_t = 0)]
    tolerance: u8,
    /// Write the expected picture instead of comparing with it
    #[arg(long, requires = "expect")]
    update: bool,
    /// End the program after this long, and exit 124
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// Start a private X server of this depth, even if there is a DISPLAY; 8 has colour-index visuals
    #[arg(long, value_name = "BITS", value_parser = ["8", "15", "16", "24", "30"])]
    depth: Option<String>,
    /// Start no X server, for programs that use EGL or OSMesa off screen
    #[arg(long, conflicts_with = "depth")]
    headless: bool,
    #[command(flatten)]
    diagnostics: Diagnostics,
    /// The program and its arguments
    #[arg(value_name = "PROGRAM", required = true, trailing_var_arg = true)]
    command: Vec<OsString>,
}

fn parse_seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|seconds| !seconds.is_zero()).ok_or("expected a number of seconds above zero")
}

pub fn run(options: &Options) -> Result<Ending> {
    let expected = options.expect.as_deref().filter(|_| !options.update).map(golden::load).transpose()?;
    program::hold_signals();
    let scratch = Scratch::new()?;
    let mut command = Command::new(&options.command[0]);
    command.args(&options.command[1..]);
    Library::find(scratch.path())?.load_into(&mut command);
    let server = options.start_server(scratch.path())?;
    server.iter().for_each(|server| server.serve(&mut command));
    let wants_picture = options.screenshot.is_some() || options.expect.is_some();
    let mut capture = wants_picture.then(|| Capture::new(&mut command, scratch.path(), options.frame));
    options.diagnostics.prepare(&mut command, scratch.path())?;

    let start = Instant::now();
    let mut family = Family::start(&mut command).map_err(|error| options.cannot_start(&error))?;
    let ending = options.wait(&mut family, capture.as_mut());
    // A program that ends by itself may mean to leave others running.
    if ending.is_err() || family.is_interrupted || capture.as_ref().is_some_and(Capture::has_frame) {
        family.stop();
    }
    options.diagnostics.report(scratch.path(), start.elapsed())?;
    let ending = ending?;
    let Some(capture) = capture else { return Ok(ending) };
    if ending != Ending::Status(0) {
        say(format_args!("{} failed before its picture was ready", options.name()));
        return Ok(ending);
    }
    let no_frame = || format!("{} ended without presenting a frame: {}", options.name(), capture.advice());
    let picture = capture.picture().ok_or_else(no_frame)?;
    if let Some(frame) = options.frame.filter(|_| !capture.has_final_frame()) {
        say(format_args!("{} stopped drawing before frame {frame}; using its last picture", options.name()));
    }
    options.deliver(&picture, expected.as_ref()).map(|()| ending)
}

impl Options {
    fn name(&self) -> impl std::fmt::Display {
        self.command[0].display()
    }

    fn start_server(&self, scratch: &Path) -> Result<Option<Xvfb>> {
        const INSTALL: &str = "install it (on Debian, apt-get install xvfb)";
        let has_display = std::env::var_os("DISPLAY").is_some_and(|display| !display.is_empty());
        if self.headless || (has_display && self.depth.is_none()) {
            return Ok(None);
        }
        let server = Xvfb::start(self.depth.as_deref().unwrap_or("24"), scratch)?;
        match (&server, &self.depth) {
            (None, Some(_)) => return Err(format!("--depth needs Xvfb: {INSTALL}").into()),
            (None, None) => {
                say(format_args!("there is no DISPLAY and no Xvfb: {INSTALL}, or pass --headless"))
            }
            _ => {}
        }
        Ok(server)
    }

    fn cannot_start(&self, error: &std::io::Error) -> Failure {
        let name = self.name();
        match error.kind() {
            ErrorKind::NotFound => Failure {
                message: format!("cannot find {name}: install it, or give its path (such as ./NAME)"),
                status: 127,
            },
            _ => Failure { message: format!("cannot run {name}: {error}"), status: 126 },
        }
    }

    /// Until the program ends, or its picture is ready, which counts as success.
    fn wait(&self, family: &mut Family, mut capture: Option<&mut Capture>) -> Result<Ending> {
        let start = Instant::now();
        let interval = Duration::from_millis(if capture.is_some() { 20 } else { 1000 });
        loop {
            let ended = family.ending().map_err(|error| format!("lost track of {}: {error}", self.name()))?;
            match (ended, capture.as_mut()) {
                (Some(_), Some(capture)) if capture.has_final_frame() => return Ok(Ending::Status(0)),
                (Some(ending), _) => return Ok(ending),
                (None, Some(capture)) => match capture.progress(family) {
                    Progress::Ready => return Ok(Ending::Status(0)),
                    Progress::Stalled if self.timeout.is_none() => return Err(self.stalled(capture)),
                    _ => {}
                },
                (None, None) => {}
            }
            let Some(left) = self.timeout.unwrap_or(Duration::MAX).checked_sub(start.elapsed()) else {
                return Err(self.timed_out(capture.as_deref()));
            };
            family.pause(left.min(interval));
        }
    }

    fn stalled(&self, capture: &Capture) -> Failure {
        let advice = capture.advice();
        format!("{} has presented no frame: {advice}. If it is only slow, give --timeout", self.name()).into()
    }

    fn timed_out(&self, capture: Option<&Capture>) -> Failure {
        let seconds = self.timeout.unwrap_or_default().as_secs_f64();
        let mut message = format!("{} timed out after {seconds} s", self.name());
        if let Some(capture) = capture.filter(|capture| !capture.has_frame()) {
            message += &format!(" with no frame: {}", capture.advice());
        }
        Failure { message, status: 124 }
    }

    fn deliver(&self, picture: &Picture, expected: Option<&Picture>) -> Result {
        for path in self.screenshot.iter().chain(self.expect.iter().filter(|_| self.update)) {
            picture.save(path)?;
            say(format_args!("wrote {} ({}x{})", path.display(), picture.size[0], picture.size[1]));
        }
        if let Some(path) = &self.expect {
            // A screenshot may be given the name of one of these.
            golden::remove_differences(path, self.screenshot.as_deref());
        }
        let check = |(expected, path): (_, &PathBuf)| golden::check(picture, expected, path, self.tolerance);
        expected.zip(self.expect.as_ref()).map_or(Ok(()), check)
    }
}
