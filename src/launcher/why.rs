//! `--why`: the history of one pixel, as text.

use crate::Result;
use gl_capture::{Entry, Frame, Journal, Watched};
use std::fmt::Write;

/// What `entry` did to the pixel. A framebuffer object of another size than the frame has no such pixel.
pub fn watched<'a>(entry: &'a Entry, frame: &Frame) -> Option<&'a Watched> {
    entry.watched.as_ref().filter(|watched| watched.frame_size.is_none_or(|size| size == frame.picture.size))
}

pub fn history(frame: &Frame, pixel @ [x, y]: [u32; 2]) -> Result<String> {
    let [width, height] = frame.picture.size;
    let outside = || format!("pixel {x},{y} is outside the frame, which is {width}x{height}");
    let [red, green, blue] = frame.picture.pixel(pixel).ok_or_else(outside)?;
    let mut text = format!("pixel {x},{y} from the top left of frame {} ({width}x{height})\n", frame.number);

    // A subwindow hides all that was drawn under it.
    let journal = frame.parts.iter().rfind(|part| part.placement.shows(pixel)).map(|part| &part.journal);
    let mut has_history = false;
    if let Some(journal) = journal {
        for entry in &journal.entries {
            if let Some(watched) = watched(entry, frame) {
                write_entry(&mut text, journal, entry, watched);
                has_history = true;
            }
        }
        if journal.omitted > 0 {
            text += &format!("\n{} later commands are left out\n", journal.omitted);
        }
    }
    if !has_history {
        text += "\nno clear or draw of this frame covered it\n";
    }
    text += &format!("\nthe frame has rgb({red}, {green}, {blue})");
    // Labels come from the program, and must not drive the terminal.
    Ok(text.replace(|letter: char| letter.is_control() && letter != '\n', "\u{fffd}"))
}

fn write_entry(text: &mut String, journal: &Journal, entry: &Entry, watched: &Watched) {
    *text += &format!("\n#{} {}", entry.number, entry.title);
    let canvas = &journal.canvases[entry.canvas];
    if !canvas.is_surface {
        *text += &format!(", to {}", canvas.title);
    }
    if !entry.groups.is_empty() {
        *text += &format!(", in {}", entry.groups.join(" > "));
    }
    text.push('\n');
    for warning in &entry.warnings {
        let _ = writeln!(text, "  {warning}");
    }
    if watched.omitted > 0 {
        let _ = writeln!(text, "  {} earlier fragments are left out", watched.omitted);
    }
    for event in &watched.events {
        if !event.title.is_empty() {
            let _ = writeln!(text, "  {}", event.title);
        }
        let width = event.steps.iter().map(|step| step.name.chars().count()).max().unwrap_or(0);
        for step in &event.steps {
            let _ = writeln!(text, "    {:width$}  {}", step.name, step.value);
        }
    }
}
