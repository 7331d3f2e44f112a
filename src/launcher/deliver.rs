//! What is done with the frames once they have been taken.

use crate::album::{Album, Contents};
use crate::capture::{Capture, Taken};
use crate::failure::{Failure, Outcome};
use crate::options::Options;
use crate::report::Findings;
use crate::{Result, files, golden, inspect, say, why};

/// An animation plays at this rate unless `--clock` gives one.
const USUAL_RATE: f64 = 30.0;

/// With a failure in `strictness` the pictures are still saved and compared, but no golden one is written.
pub fn deliver(
    options: &Options,
    capture: &Capture,
    golden: Option<&Album>,
    expected: Option<&Contents>,
    strictness: Result,
    findings: &mut Findings,
) -> Result {
    let taken = take(options, capture)?;
    let rate = options.clock.unwrap_or(USUAL_RATE);
    let screenshot =
        options.pictures.screenshot.as_ref().map(|path| Album::new(path, options.pictures.frames));
    if let Some(screenshot) = &screenshot {
        screenshot.save(&taken, rate, files::write)?;
    }
    explain(options, &taken, &findings.messages)?;

    let Some((golden, path)) = golden.zip(options.pictures.expect.as_ref()) else { return strictness };
    let spared = screenshot.as_ref().map(Album::paths).unwrap_or_default();
    let Some(expected) = expected else {
        strictness?;
        golden.save(&taken, rate, files::write_with_folders)?;
        options.rules.remove_differences(golden, spared);
        return Ok(());
    };
    options.rules.remove_differences(golden, spared);
    findings.comparisons = options.rules.compare(&taken, expected)?;
    let verdict = golden::judge(&findings.comparisons, path);
    if let (Err(failure), Err(_)) = (&strictness, &verdict) {
        say(&failure.message);
    }
    verdict.and(strictness)
}

fn take(options: &Options, capture: &Capture) -> Result<Taken> {
    let name = options.name();
    let no_frame =
        || Failure::no_frame(format!("{name} ended without presenting a frame: {}", capture.advice()));
    let taken = capture.taken(options.pictures.frames).ok_or_else(no_frame)?;
    if taken.is_read_back {
        say(format_args!("{name} drew only to framebuffer objects, so its frames are what it read back"));
    }
    let windows = capture.windows();
    if windows.len() > 1 && options.pictures.window.is_none() {
        say(format_args!("the frames of all windows count; --window chooses among {}", windows.join(", ")));
    }

    let Some(wanted) = options.wanted_frames() else { return Ok(taken) };
    if !taken.is_complete {
        let message = format!("{name} stopped drawing before frame {}", wanted.last);
        let last = taken.last_frame()?.number;
        if options.strict || options.pictures.frames.is_some() {
            return Err(Failure::of_test(
                Outcome::FrameMissing,
                format!("{message}: its last was frame {last}"),
            ));
        }
        say(format_args!("{message}; using its last picture, frame {last}"));
    }
    Ok(taken)
}

/// Of a run of frames, the last is explained.
fn explain(options: &Options, taken: &Taken, messages: &[String]) -> Result {
    if options.why.is_none() && options.inspect.is_none() {
        return Ok(());
    }
    let frame = taken.last_frame()?;
    if frame.parts.is_empty() && !taken.is_complete && options.wanted_frames().is_some() {
        let number = frame.number;
        return Err(Failure::no_frame(format!(
            "the draws of frame {number} were not kept: give --frame {number}"
        )));
    }
    if let Some(pixel) = options.why {
        say(why::history(&frame, pixel)?);
    }
    if let Some(path) = &options.inspect {
        let page = inspect::page(&frame, options, messages)?;
        files::write_with_folders(path, page.as_bytes())?;
        let commands: usize = frame.parts.iter().map(|part| part.journal.entries.len()).sum();
        say(format_args!("wrote {} ({commands} clears and draws)", path.display()));
    }
    Ok(())
}
