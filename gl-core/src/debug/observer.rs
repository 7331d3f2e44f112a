//! Tells whoever captures frames what the program does, at the few points where that matters to them.

use super::Options;
use crate::Context;
use crate::pixels::{Aspect, Coding, Rows, convert};
use gl_capture::{Journal, Picture};
use gl_raster::format::Channel::{B, G, R};
use gl_raster::format::{Descriptor, Numeric};

/// The pixels of a [`Picture`].
pub const RGB_BYTES: Descriptor = Descriptor::new(Numeric::Unorm, &[(R, 8), (G, 8), (B, 8)]);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    /// A clear alone does not count.
    Surface,
    FramebufferObject,
}

/// Colours that the program has read from what it drew to a framebuffer object.
pub struct ReadBack<'a> {
    pub size: [u32; 2],
    /// `None` if there is no memory.
    pub picture: &'a dyn Fn() -> Option<Picture>,
    pub journal: Option<&'a Journal>,
}

pub trait Observer: Sync {
    fn drew(&self, destination: Destination);
    /// Says whether it counts as a frame.
    fn read_back(&self, colors: ReadBack) -> bool;
    /// The frame that is being drawn may be the one that was asked for, or the one before it.
    fn is_near_wanted_frame(&self) -> bool;
}

fn picture_of(rows: &Rows) -> Option<Picture> {
    let [width, height, ..] = rows.layout.size;
    let size = [width, height, 1, 1];
    let mut bytes = Rows::zeroed(Coding::Stored(RGB_BYTES), Aspect::Color, size).ok()?;
    convert(&rows.borrowed().crop([0; 4], size), bytes.as_mut());
    let pixels = (0..height).rev().flat_map(|y| bytes.row([y, 0, 0]).as_chunks().0.iter().copied());
    Some(Picture { size: [width as u32, height as u32], pixels: pixels.collect() })
}

impl Context {
    /// Precedes a write to the draw framebuffer.
    #[inline]
    pub(crate) fn note_drawing(&self, only_clears: bool) {
        let Some(observer) = Options::of_process().observer else { return };
        match self.drawn_surface() {
            None => observer.drew(Destination::FramebufferObject),
            Some(_) if only_clears => {}
            Some(_) => observer.drew(Destination::Surface),
        }
    }

    /// `rows` are of a framebuffer object, or of a texture that was attached to one. No surface may be locked.
    pub(crate) fn note_read_back(&mut self, rows: &Rows) {
        let Some(observer) = Options::of_process().observer else { return };
        let layout = rows.layout;
        if layout.aspect != Aspect::Color || layout.coding.is_integer() || layout.is_empty() {
            return;
        }
        let size = [layout.size[0] as u32, layout.size[1] as u32];
        self.with_recording(|_, recording| {
            let journal = recording.as_deref().map(|recording| recording.journal());
            let is_frame = observer.read_back(ReadBack { size, picture: &|| picture_of(rows), journal });
            if let (true, Some(recording)) = (is_frame, recording) {
                recording.note_frame(false);
            }
        });
    }
}
