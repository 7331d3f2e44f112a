//! A surface's images, and how they move at a swap.
//!
//! A swap exchanges the front and back images and presents the new front, which the window system reads while
//! the next frame is drawn into the other. Programs rely on the back buffer keeping its contents, so it
//! *follows* the front until it is next written; only then are the pixels copied, and not even then if the
//! frame begins by clearing them all.

use super::resolve::resolve;
use super::{Config, Drawable};
use crate::debug::Recording;
use gl_raster::{Attachment, Image, OutOfMemory, Rect, Target, limits};
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorBuffer {
    Front,
    Back,
    Aux(u8),
}

const FRONT: usize = 0;
const BACK: usize = 1;
const FIRST_AUX: usize = 2;
const DEPTH_STENCIL: usize = FIRST_AUX + Config::MAX_AUX_BUFFERS as usize;
/// What a multisample surface presents.
const RESOLVED: usize = DEPTH_STENCIL + 1;

/// For so long after asking for the size, only a new viewport is reason to ask again.
const SIZE_STAYS_FRESH: Duration = Duration::from_millis(50);
const REMEMBERED_VIEWPORTS: usize = 16;

pub struct Buffers {
    config: Config,
    size: [u32; 2],
    /// One of another size is from before a resize, and is replaced at its next use.
    images: [Option<Image>; RESOLVED + 1],
    accum: Vec<[i16; 4]>,
    back_follows_front: bool,
    front_changed: bool,
    size_asked: Instant,
    /// Those set since the size last changed.
    viewports: Vec<Rect>,
    drawable: Box<dyn Drawable>,
    pub(crate) recording: Option<Box<Recording>>,
}

impl Buffers {
    pub(super) fn new(config: Config, drawable: Box<dyn Drawable>) -> Self {
        let mut buffers = Self {
            config,
            size: [0; 2],
            images: Default::default(),
            accum: Vec::new(),
            back_follows_front: false,
            front_changed: false,
            size_asked: Instant::now(),
            viewports: Vec::new(),
            drawable,
            recording: None,
        };
        buffers.follow_drawable();
        buffers
    }

    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    pub(crate) fn origin_in_frame(&mut self) -> [i32; 2] {
        self.drawable.origin_in_frame()
    }

    /// The window system's side of the surface, if it is a `T`.
    pub fn drawable<T: Drawable>(&mut self) -> Option<&mut T> {
        (&mut *self.drawable as &mut dyn std::any::Any).downcast_mut()
    }

    /// What to flush into. `colors` are the draw buffers, which the config must have; `replaces_colors` says
    /// that what they hold will not be read.
    pub fn target(
        &mut self,
        colors: &[Option<ColorBuffer>],
        replaces_colors: bool,
    ) -> Result<Target<'_>, OutOfMemory> {
        let Config { depth, stencil, multisample, .. } = self.config;
        let mut used = [false; RESOLVED + 1];
        if depth || stencil {
            self.image(DEPTH_STENCIL)?;
            used[DEPTH_STENCIL] = true;
        }
        for &buffer in colors.iter().flatten() {
            self.prepare_to_write(buffer, replaces_colors)?;
            used[slot(buffer)] = true;
        }
        let attachment =
            |slot: usize| Attachment { image: used[..slot].iter().filter(|&&used| used).count(), layer: 0 };
        let images = self
            .images
            .iter_mut()
            .zip(used)
            .filter_map(|(image, used)| if used { image.as_mut() } else { None });
        Ok(Target {
            size: self.size,
            multisample,
            color_index: self.config.is_color_index(),
            images: images.collect(),
            colors: colors.iter().map(|buffer| buffer.map(slot).map(attachment)).collect(),
            depth: depth.then(|| attachment(DEPTH_STENCIL)),
            stencil: stencil.then(|| attachment(DEPTH_STENCIL)),
        })
    }

    /// It has a layer for each sample.
    pub fn color(&mut self, buffer: ColorBuffer) -> Result<&Image, OutOfMemory> {
        let follows = buffer == ColorBuffer::Back && self.back_follows_front;
        self.image(if follows { FRONT } else { slot(buffer) }).map(|image| &*image)
    }

    pub fn color_mut(&mut self, buffer: ColorBuffer) -> Result<&mut Image, OutOfMemory> {
        self.prepare_to_write(buffer, false)?;
        self.image(slot(buffer))
    }

    /// It has a layer for each sample. The config must have depth or stencil.
    pub fn depth_stencil(&mut self) -> Result<&mut Image, OutOfMemory> {
        self.image(DEPTH_STENCIL)
    }

    /// [`Self::depth_stencil`] and [`Self::drawable`] at once.
    pub fn depth_stencil_and_drawable<T: Drawable>(&mut self) -> Option<(&Image, &mut T)> {
        self.image(DEPTH_STENCIL).ok()?;
        let drawable = (&mut *self.drawable as &mut dyn std::any::Any).downcast_mut()?;
        Some((self.images[DEPTH_STENCIL].as_ref()?, drawable))
    }

    /// Signed, normalised RGBA in rows from the bottom. The config must have it. A resize clears it.
    pub fn accum(&mut self) -> Result<&mut [[i16; 4]], OutOfMemory> {
        if self.accum.is_empty() {
            let pixels = self.size[0] as usize * self.size[1] as usize;
            self.accum = bytemuck::try_zeroed_vec(pixels).map_err(|()| OutOfMemory)?;
        }
        Ok(&mut self.accum)
    }

    /// Shows the back buffer, or on a single-buffered surface whatever was drawn.
    pub fn swap(&mut self) -> Result<(), OutOfMemory> {
        if !self.config.double_buffered {
            return self.flush_front().map(drop);
        }
        if !self.back_follows_front {
            self.image(BACK)?;
            self.images.swap(FRONT, BACK);
            self.back_follows_front = true;
        }
        self.present()
    }

    /// Shows the front buffer if it was drawn to since it was last shown, and says whether it was.
    pub fn flush_front(&mut self) -> Result<bool, OutOfMemory> {
        let changed = self.front_changed;
        if changed {
            self.present()?;
        }
        self.drawable.flushed(self.images[FRONT].as_ref(), self.images[DEPTH_STENCIL].as_ref());
        Ok(changed)
    }

    /// Returns once everything presented can be seen.
    pub fn finish(&mut self) {
        self.drawable.finish();
    }

    /// A copy, with one layer, of the back buffer or else the front.
    pub fn picture(&mut self) -> Result<Image, OutOfMemory> {
        let Config { double_buffered, multisample, .. } = self.config;
        let mut picture = Image::new(self.config.color_format(), [self.size[0], self.size[1], 1])?;
        let drawn = self.color(if double_buffered { ColorBuffer::Back } else { ColorBuffer::Front })?;
        if multisample {
            resolve(drawn, &mut picture)
        } else {
            picture.copy_from(drawn)
        }
        Ok(picture)
    }

    /// Takes into the front buffer what others have drawn to the drawable.
    pub fn reload_front(&mut self) -> Result<(), OutOfMemory> {
        self.flush_front()?;
        if self.images[FRONT].is_some() && !self.config.multisample && !self.config.double_buffered {
            self.image(FRONT)?;
            if let Some(front) = &mut self.images[FRONT] {
                self.drawable.reclaim(front);
                self.drawable.load(front);
            }
        }
        Ok(())
    }

    /// Has the front buffer's next use start from what the drawable holds then.
    pub fn forget_front(&mut self) {
        self.images[FRONT] = None;
    }

    /// Takes on the drawable's present size.
    pub fn follow_drawable(&mut self) {
        let size = self.drawable.size();
        self.resize(size);
    }

    /// A new viewport is how a program shows that its window was resized. One that it sets in every frame
    /// does not wait for the window system, which may still be busy with the last.
    pub fn viewport_changed(&mut self, viewport: Rect) {
        if self.viewports.contains(&viewport) && self.size_asked.elapsed() < SIZE_STAYS_FRESH {
            return;
        }
        self.follow_drawable();
        self.viewports.retain(|known| *known != viewport);
        self.viewports.truncate(REMEMBERED_VIEWPORTS - 1);
        self.viewports.insert(0, viewport);
    }

    fn resize(&mut self, size: [u32; 2]) {
        let size = size.map(|side| side.min(limits::TARGET_SIZE));
        self.size_asked = Instant::now();
        if size != self.size {
            self.size = size;
            self.accum = Vec::new();
            self.viewports.clear();
        }
    }

    fn present(&mut self) -> Result<(), OutOfMemory> {
        // Asked first, since afterwards the answer would wait behind the copy of the picture.
        let size = self.drawable.size();
        let shown = self.resolve_front()?;
        if let Some(image) = &self.images[shown] {
            self.drawable.present(image, self.recording.as_deref().map(Recording::journal));
        }
        if let Some(recording) = &mut self.recording {
            recording.note_frame(self.config.double_buffered);
        }
        self.front_changed = false;
        self.resize(size);
        Ok(())
    }

    /// Returns the slot that holds the front buffer with one sample to a pixel.
    fn resolve_front(&mut self) -> Result<usize, OutOfMemory> {
        self.image(FRONT)?;
        if !self.config.multisample {
            return Ok(FRONT);
        }
        self.image(RESOLVED)?;
        if let [Some(front), .., Some(resolved)] = &mut self.images {
            self.drawable.reclaim(resolved);
            resolve(front, resolved);
        }
        Ok(RESOLVED)
    }

    fn prepare_to_write(&mut self, buffer: ColorBuffer, replaces: bool) -> Result<(), OutOfMemory> {
        match buffer {
            ColorBuffer::Back => self.separate_back(!replaces)?,
            ColorBuffer::Front => self.separate_back(true)?,
            ColorBuffer::Aux(_) => {}
        }
        if replaces && self.images[slot(buffer)].is_none() {
            // Made here, it is spared the loading of pixels that nothing will read.
            self.images[slot(buffer)] = Some(self.allocate(slot(buffer))?);
        }
        self.image(slot(buffer))?;
        if let Some(image) = &self.images[slot(buffer)] {
            self.drawable.reclaim(image);
        }
        self.front_changed |= buffer == ColorBuffer::Front;
        Ok(())
    }

    fn separate_back(&mut self, keep_contents: bool) -> Result<(), OutOfMemory> {
        if self.back_follows_front {
            self.image(BACK)?;
            if keep_contents {
                self.image(FRONT)?;
                if let [Some(front), Some(back), ..] = &mut self.images {
                    self.drawable.reclaim(back);
                    back.copy_from(front);
                }
            }
            self.back_follows_front = false;
        }
        Ok(())
    }

    fn image_size(&self, slot: usize) -> [u32; 3] {
        let layers = if slot == RESOLVED { 1 } else { self.config.samples().max(1) };
        [self.size[0], self.size[1], layers]
    }

    fn is_presentable(&self, slot: usize) -> bool {
        self.image_size(slot)[2] == 1 && matches!(slot, FRONT | BACK | RESOLVED)
    }

    fn allocate(&mut self, slot: usize) -> Result<Image, OutOfMemory> {
        let format = if slot == DEPTH_STENCIL {
            self.config.depth_stencil_format()
        } else {
            self.config.color_format()
        };
        if self.is_presentable(slot) {
            self.drawable.allocate(format, self.size)
        } else {
            Image::new(format, self.image_size(slot))
        }
    }

    /// The image in `slot`, at the surface's size.
    fn image(&mut self, slot: usize) -> Result<&mut Image, OutOfMemory> {
        if self.images[slot].as_ref().is_none_or(|image| image.size() != self.image_size(slot)) {
            let mut image = self.allocate(slot)?;
            match &self.images[slot] {
                Some(old) => image.copy_from(old),
                None if slot == FRONT && self.is_presentable(slot) => self.drawable.load(&mut image),
                None => {}
            }
            self.images[slot] = Some(image);
        }
        self.images[slot].as_mut().ok_or(OutOfMemory)
    }
}

fn slot(buffer: ColorBuffer) -> usize {
    match buffer {
        ColorBuffer::Front => FRONT,
        ColorBuffer::Back => BACK,
        ColorBuffer::Aux(number) => FIRST_AUX + usize::from(number.min(Config::MAX_AUX_BUFFERS - 1)),
    }
}
