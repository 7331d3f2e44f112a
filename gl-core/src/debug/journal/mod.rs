//! Keeps a journal of a frame's commands, for `--why` and `--inspect`.
//!
//! Each command is then drawn at once, so that its picture and its effect on one pixel can be told from the others'.
//! How work is batched changes no pixel.

mod canvas;
mod history;
mod state;
mod words;

use super::{ObjectKind, Options};
use crate::draw::Draw;
use crate::texture::TexturePreviews;
use crate::{Context, GlResult};
use canvas::Pictures;
use gl_capture::{Canvas, Entry, Fact, Journal};
use gl_raster::{Clear, Rect};
use std::collections::HashMap;

pub(crate) use history::ScalarName;
pub(super) use state::Defaults;
pub(crate) use words::{enum_name, numbers, words_as};

/// Later commands of a frame are only counted.
const MOST_ENTRIES: usize = 20_000;

/// What the user wants to know.
#[derive(Clone, Copy)]
pub struct Questions {
    /// The history of this pixel, from the frame's top left.
    pub why: Option<[u32; 2]>,
    /// Every command's state and picture.
    pub inspects: bool,
}

/// What has just been queued, or written.
#[derive(Clone, Copy)]
pub(crate) enum Command<'a> {
    Draw(Draw<'a>),
    /// So many work groups have run.
    Dispatch([u32; 3]),
    Clear(Clear),
    Pixels(&'static str),
    /// A command that goes past the queue has written this area.
    Written(&'static str, Rect),
}

/// Whether a frame has been taken since the last command.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Taken {
    #[default]
    No,
    /// The picture stays, and the program may go on adding to it until it clears.
    AsItGrows,
    BySwap,
}

/// A journal, and what adding to it takes. It belongs to the draw surface, or to a context that has none.
#[derive(Default)]
pub struct Recording {
    journal: Journal,
    commands: u64,
    taken: Taken,
    fact_numbers: HashMap<Fact, usize>,
    pictures: Pictures,
    previews: TexturePreviews,
}

impl Recording {
    pub fn journal(&self) -> &Journal {
        &self.journal
    }

    pub fn note_frame(&mut self, is_swap: bool) {
        self.taken = if is_swap { Taken::BySwap } else { Taken::AsItGrows };
    }

    fn add_facts(&mut self, facts: Vec<Fact>) -> Vec<usize> {
        let known = &mut self.journal.facts;
        let number = |fact: Fact| {
            *self.fact_numbers.entry(fact).or_insert_with_key(|fact| {
                known.push(fact.clone());
                known.len() - 1
            })
        };
        facts.into_iter().map(number).collect()
    }
}

/// The index of `item`, which is added if it is new.
fn place_among<T: PartialEq>(known: &mut Vec<T>, item: T) -> usize {
    known.iter().position(|other| *other == item).unwrap_or_else(|| {
        known.push(item);
        known.len() - 1
    })
}

impl Command<'_> {
    fn title(self) -> String {
        match self {
            Self::Draw(draw) => {
                let mut title =
                    format!("Draw {}, {} vertices", words::topology(draw.topology), draw.elements.count());
                if draw.runs.len() > 1 {
                    title += &format!(" in {} runs", draw.runs.len());
                }
                if draw.instances > 1 {
                    title += &format!(", {} instances", draw.instances);
                }
                title
            }
            Self::Clear(clear) => {
                let buffers = [
                    ("colour", clear.color.is_some()),
                    ("depth", clear.depth.is_some()),
                    ("stencil", clear.stencil.is_some()),
                ];
                let cleared =
                    Vec::from_iter(buffers.into_iter().filter(|buffer| buffer.1).map(|buffer| buffer.0));
                format!(
                    "Clear {}",
                    if cleared.is_empty() { "nothing".to_owned() } else { cleared.join(", ") }
                )
            }
            Self::Dispatch([x, y, z]) => format!("Dispatch {x} by {y} by {z} work groups"),
            Self::Pixels(title) | Self::Written(title, _) => title.to_owned(),
        }
    }
}

impl Context {
    /// The surface is not locked while `action` runs.
    pub(super) fn with_recording<T>(
        &mut self,
        action: impl FnOnce(&mut Self, &mut Option<Box<Recording>>) -> T,
    ) -> T {
        let surface = self.draw_surface().cloned();
        let mut recording = match &surface {
            Some(surface) => surface.lock().recording.take(),
            None => self.debug.recording.take(),
        };
        let result = action(self, &mut recording);
        match surface {
            Some(surface) => surface.lock().recording = recording,
            None => self.debug.recording = recording,
        }
        result
    }

    /// Follows each command while [`super::DebugOutput::is_listening`].
    #[cold]
    pub(crate) fn add_to_journal(&mut self, command: Command) -> GlResult {
        let Options { questions: Some(questions), observer: Some(observer), .. } = *Options::of_process()
        else {
            return Ok(());
        };
        let warnings = std::mem::take(&mut self.debug.warnings);
        // What is not swapped may build on any earlier frame.
        let is_swapped = self.draw_surface().is_some_and(|surface| surface.config().double_buffered);
        if is_swapped && !observer.is_near_wanted_frame() {
            return Ok(());
        }
        // A dispatch needs no framebuffer, but its entry does.
        if matches!(command, Command::Dispatch(_)) && self.draw_target().is_err() {
            return Ok(());
        }
        let area = self.draw_target()?.area();
        let starts_anew =
            matches!(command, Command::Clear(clear) if clear.color.is_some() && clear.area.contains(area));
        self.with_recording(|gl, recording| {
            let recording = recording.get_or_insert_default();
            let taken = std::mem::take(&mut recording.taken);
            if taken == Taken::BySwap || taken == Taken::AsItGrows && starts_anew {
                **recording = Recording::default();
            }
            gl.add_entry(recording, command, questions, warnings)
        })
    }

    fn add_entry(
        &mut self,
        recording: &mut Recording,
        command: Command,
        questions: Questions,
        warnings: Vec<String>,
    ) -> GlResult {
        let watched = match questions.why {
            Some(pixel) => self.draw_and_watch(command, pixel)?,
            None => self.flush_rendering().map(|()| None)?,
        };
        recording.commands += 1;
        if watched.is_none() && !questions.inspects {
            return Ok(());
        }
        let journal = &mut recording.journal;
        if journal.entries.len() == MOST_ENTRIES {
            journal.omitted += 1;
            return Ok(());
        }
        let mut entry = Entry {
            number: recording.commands,
            title: command.title(),
            groups: self.debug.group_names(),
            canvas: place_among(&mut journal.canvases, self.canvas()?),
            watched,
            warnings,
            ..Entry::default()
        };
        if questions.inspects {
            entry.state = recording.add_facts(self.changed_state());
            if let Command::Draw(draw) = command {
                entry.arrays = recording.add_facts(self.array_facts(draw));
            }
            if matches!(command, Command::Draw(_) | Command::Dispatch(_)) {
                self.describe_shading(recording, &mut entry);
            }
            entry.patch = self.patch(&mut recording.pictures, entry.canvas, entry.number)?;
        }
        recording.journal.entries.push(entry);
        Ok(())
    }

    fn describe_shading(&mut self, recording: &mut Recording, entry: &mut Entry) {
        for (title, facts, object) in self.texture_facts() {
            let texture = recording.previews.place(&object, &mut recording.journal.textures);
            entry.textures.push(gl_capture::TextureUse { title, facts: recording.add_facts(facts), texture });
        }
        let Some(executable) = self.programs.shared_executable() else { return };
        entry.uniforms = recording.add_facts(executable.uniform_facts());
        for source in &executable.sources {
            let title =
                format!("{} ({})", self.labelled(ObjectKind::Shader, source.name), enum_name(source.kind));
            let shader =
                gl_capture::Shader { title, source: String::from_utf8_lossy(&source.text).into_owned() };
            entry.shaders.push(place_among(&mut recording.journal.shaders, shader));
        }
    }

    fn canvas(&mut self) -> GlResult<Canvas> {
        let size = self.draw_target()?.size;
        if self.drawn_surface().is_some() {
            return Ok(Canvas { title: "the default framebuffer".to_owned(), size, is_surface: true });
        }
        let name =
            self.get(crate::consts::GL_DRAW_FRAMEBUFFER_BINDING)?.unsigned_integers().next().unwrap_or(0);
        Ok(Canvas { title: self.labelled(ObjectKind::Framebuffer, name), size, is_surface: false })
    }
}
