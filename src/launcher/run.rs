//! `tessera run`: starts the program, and waits for it or for its frames.

use crate::album::Album;
use crate::capture::{Capture, Progress};
use crate::failure::{Failure, Outcome};
use crate::library::Library;
use crate::messages::{self, MessageFile};
use crate::options::Options;
use crate::program::{self, Ending, Family};
use crate::report::{Findings, Report};
use crate::scratch::Scratch;
use crate::xvfb::Xvfb;
use crate::{Result, clock, deliver, say};
use std::io::ErrorKind;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

pub fn run(options: &Options) -> Result<Ending> {
    let mut findings = Findings::default();
    let result = attempt(options, &mut findings);
    let report = Report::new(options, &result, &findings);
    let written = options.report.iter().try_for_each(|destination| destination.write(&report));
    match (&result, written) {
        (Ok(Ending::SUCCESS), Err(failure)) => return Err(failure),
        (_, Err(failure)) => say(failure.message),
        (_, Ok(())) => {}
    }
    result
}

fn attempt(options: &Options, findings: &mut Findings) -> Result<Ending> {
    let golden = options.pictures.expect.as_ref().map(|path| Album::new(path, options.pictures.frames));
    let expected = match &golden {
        Some(golden) if !options.pictures.update => Some(golden.read()?),
        _ => None,
    };
    program::hold_signals();
    let scratch = Scratch::new()?;
    let mut command = command(options, scratch.path())?;
    let server = start_server(options, scratch.path())?;
    server.iter().for_each(|server| server.serve(&mut command));
    let mut capture = options.takes_frames().then(|| Capture::new(&mut command, scratch.path(), options));
    let messages =
        options.wants_messages().then(|| MessageFile::new(&mut command, scratch.path())).transpose()?;

    let start = Instant::now();
    let mut family = Family::start(&mut command).map_err(|error| cannot_start(options, &error))?;
    let ending = wait(options, &mut family, capture.as_mut());
    // A program that ends by itself may mean to leave others running.
    if ending.is_err() || family.is_interrupted || capture.as_ref().is_some_and(Capture::has_frame) {
        family.stop();
    }
    findings.time = start.elapsed();
    findings.messages = messages.iter().flat_map(MessageFile::read).collect();
    options.diagnostics.report(scratch.path(), findings.time)?;

    let ending = ending?;
    if ending != Ending::SUCCESS {
        if capture.is_some() {
            say(format_args!("{} {ending} before its picture was ready", options.name()));
        } else if options.wants_messages() {
            say(format_args!("{} {ending}", options.name()));
        }
        return Ok(ending);
    }
    let strictness = if options.strict { messages::refuse_errors(&findings.messages) } else { Ok(()) };
    match capture {
        Some(capture) => {
            deliver::deliver(options, &capture, golden.as_ref(), expected.as_ref(), strictness, findings)?
        }
        None => strictness?,
    }
    Ok(ending)
}

fn command(options: &Options, scratch: &Path) -> Result<Command> {
    let mut command = Command::new(&options.command[0]);
    command.args(&options.command[1..]);
    let clock = options.clock.map(|rate| clock::prepare(&mut command, rate, scratch)).transpose()?;
    Library::find(scratch)?.load_into(&mut command, clock.as_deref());
    options.diagnostics.prepare(&mut command, scratch)?;
    if options.depth.is_some() {
        // A toolkit would prefer the compositor to the server that was asked for.
        command.env_remove("WAYLAND_DISPLAY");
    }
    Ok(command)
}

fn start_server(options: &Options, scratch: &Path) -> Result<Option<Xvfb>> {
    const INSTALL: &str = "install it (on Debian, apt-get install xvfb)";
    let has_display = std::env::var_os("DISPLAY").is_some_and(|display| !display.is_empty());
    if options.headless || (has_display && options.depth.is_none()) {
        return Ok(None);
    }
    let server = Xvfb::start(options.depth.as_deref().unwrap_or("24"), scratch)?;
    match (&server, &options.depth) {
        (None, Some(_)) => return Err(format!("--depth needs Xvfb: {INSTALL}").into()),
        (None, None) => say(format_args!("there is no DISPLAY and no Xvfb: {INSTALL}, or pass --headless")),
        _ => {}
    }
    Ok(server)
}

fn cannot_start(options: &Options, error: &std::io::Error) -> Failure {
    let name = options.name();
    let (message, status) = match error.kind() {
        ErrorKind::NotFound => {
            (format!("cannot find {name}: install it, or give its path (such as ./NAME)"), 127)
        }
        _ => (format!("cannot run {name}: {error}"), 126),
    };
    Failure { outcome: Outcome::ProgramFailed, message, status }
}

/// Until the program ends, or its picture is ready, which counts as success.
fn wait(options: &Options, family: &mut Family, mut capture: Option<&mut Capture>) -> Result<Ending> {
    let start = Instant::now();
    let interval = Duration::from_millis(if capture.is_some() { 20 } else { 1000 });
    loop {
        let ended = family.ending().map_err(|error| format!("lost track of {}: {error}", options.name()))?;
        match (ended, capture.as_mut()) {
            (Some(_), Some(capture)) if capture.has_final_frame() => return Ok(Ending::SUCCESS),
            (Some(ending), _) => return Ok(ending),
            (None, Some(capture)) => match capture.progress(family) {
                Progress::Ready => return Ok(Ending::SUCCESS),
                Progress::Stalled if options.timeout.is_none() => return Err(stalled(options, capture)),
                _ => {}
            },
            (None, None) => {}
        }
        let Some(left) = options.timeout.unwrap_or(Duration::MAX).checked_sub(start.elapsed()) else {
            return Err(timed_out(options, capture.as_deref()));
        };
        family.pause(left.min(interval));
    }
}

fn stalled(options: &Options, capture: &Capture) -> Failure {
    let name = options.name();
    Failure::no_frame(format!(
        "{name} has presented no frame: {}. If it is only slow, give --timeout",
        capture.advice()
    ))
}

fn timed_out(options: &Options, capture: Option<&Capture>) -> Failure {
    let seconds = options.timeout.unwrap_or_default().as_secs_f64();
    let mut message = format!("{} timed out after {seconds} s", options.name());
    if let Some(capture) = capture.filter(|capture| !capture.has_frame()) {
        message += &format!(" with no frame: {}", capture.advice());
    }
    Failure { outcome: Outcome::TimedOut, message, status: 124 }
}
