//! The bridge to the renderer: locks the draw framebuffer's images and makes a target of them.

use super::object::{Attached, DEPTH, FramebufferState, STENCIL};
use super::selection::window_buffers;
use crate::pixels::{Aspect, RowsMut};
use crate::surface::ColorStorage;
use crate::texture::TextureObject;
use crate::{Context, GlResult};
use gl_raster::limits::SAMPLES;
use gl_raster::{Attachment, Rect, Renderer, Target};
use std::sync::Arc;

/// What a complete framebuffer has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TargetInfo {
    pub size: [u32; 2],
    pub has_depth: bool,
    pub has_stencil: bool,
    pub has_float_depth: bool,
    /// In any colour buffer.
    pub has_float_color: bool,
    pub multisample: bool,
}

impl TargetInfo {
    pub fn area(&self) -> Rect {
        Rect::new(0, 0, self.size[0] as i32, self.size[1] as i32)
    }
}

/// Gives `write` the number and the pixels of each sample plane of `attachment`.
pub(crate) fn for_each_sample(
    target: &mut Target,
    attachment: Option<Attachment>,
    aspect: Aspect,
    mut write: impl FnMut(usize, RowsMut),
) {
    let Some(Attachment { image, layer }) = attachment else { return };
    for sample in 0..if target.multisample { SAMPLES } else { 1 } {
        let rows = RowsMut::of_image(target.images[image], aspect);
        let [width, height, ..] = rows.layout.size;
        write(sample, rows.crop([0, 0, layer as usize + sample, 0], [width, height, 1, 1]));
    }
}

impl FramebufferState {
    fn publish_images(&self) -> GlResult {
        self.attachments.iter().flatten().try_for_each(|attached| attached.object.publish_images())
    }
}

/// Locks the attachments of a framebuffer object for as long as `draw` runs.
fn with_attachments(state: &FramebufferState, draw: impl FnOnce(Target) -> GlResult) -> GlResult {
    let attachments = || state.attachments.iter().flatten();
    // In the order of their addresses, so that two threads cannot each hold what the other waits for.
    let mut objects: Vec<&Arc<TextureObject>> = attachments().map(|attached| &attached.object).collect();
    objects.sort_by_key(|object| Arc::as_ptr(object));
    objects.dedup_by_key(|object| Arc::as_ptr(object));
    let mut locks: Vec<_> = objects.iter().map(|object| object.lock()).collect();
    let owner = |attached: &Attached| objects.iter().position(|object| Arc::ptr_eq(object, &attached.object));
    let info = state.check(|attached| locks[owner(attached)?].info(attached.place))?;

    let colors = state.draw_buffers.map(|buffer| state.color(buffer));
    let [depth, stencil] = [DEPTH, STENCIL].map(|index| state.attachments[index].as_ref());
    let written = || colors.into_iter().chain([depth, stencil]).flatten();
    let (mut images, mut keys) = (Vec::new(), Vec::new());
    for (index, texture) in locks.iter_mut().enumerate() {
        texture.drop_snapshots();
        for (&place, level) in &mut texture.levels {
            if written().any(|attached| (owner(attached), attached.place) == (Some(index), place)) {
                keys.push((Some(index), place, level.info));
                images.push(level.image_mut()?);
            }
        }
    }
    let find = |attached: Option<&Attached>| {
        let attached = attached?;
        let image = keys.iter().position(|key| (key.0, key.1) == (owner(attached), attached.place))?;
        Some(Attachment { image, layer: attached.stored_layer(&keys[image].2) as u32 })
    };
    let used = colors.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    // The rasterizer draws into layers, so the rows of a 1D array become those for as long as it does.
    let exchange = |images: &mut [&mut gl_raster::Image]| {
        let arrays = images.iter_mut().zip(&keys).filter(|(_, key)| key.2.has_rows_for_layers());
        arrays.for_each(|(image, _)| image.exchange_rows_and_layers());
    };
    exchange(&mut images);
    let result = draw(Target {
        size: info.size,
        multisample: info.multisample,
        color_index: false,
        images: images.iter_mut().map(|image| &mut **image).collect(),
        colors: colors[..used].iter().copied().map(find).collect(),
        depth: find(depth),
        stencil: find(stencil),
    });
    exchange(&mut images);
    result
}

impl Context {
    /// Fails if the draw framebuffer is incomplete.
    #[inline]
    pub fn draw_target(&mut self) -> GlResult<TargetInfo> {
        if self.framebuffers.draw.object.is_none() {
            return Ok(self.check_binding(&self.framebuffers.draw)?);
        }
        let epoch = self.shared.textures.epoch();
        match self.framebuffers.checked {
            Some((checked_at, result)) if checked_at == epoch => result,
            _ => {
                let result = self.check_binding(&self.framebuffers.draw).map_err(Into::into);
                self.framebuffers.checked = Some((epoch, result));
                result
            }
        }
    }

    /// Whether some colour buffer of the draw framebuffer holds floats.
    #[inline]
    pub(crate) fn draws_floats(&self) -> bool {
        let draw = &self.framebuffers.draw;
        if draw.object.is_none() {
            return draw
                .surface
                .as_ref()
                .is_some_and(|surface| surface.config().storage == ColorStorage::Float);
        }
        match self.framebuffers.checked {
            Some((epoch, target)) if epoch == self.shared.textures.epoch() => {
                target.is_ok_and(|target| target.has_float_color)
            }
            _ => self.check_binding(draw).is_ok_and(|target| target.has_float_color),
        }
    }

    /// The pixels of the draw framebuffer that pass the scissor test.
    pub(crate) fn scissored_area(&mut self) -> GlResult<Rect> {
        Ok(self.draw_target()?.area().intersect(self.scissor_rect()))
    }

    /// Draws the queue. It is empty afterwards, even on an error. The renderer may lose its textures.
    #[inline]
    pub fn flush_rendering(&mut self) -> GlResult {
        if self.renderer.is_empty() {
            return Ok(());
        }
        self.note_drawing(!self.renderer.has_primitives());
        let endless_loops = self.renderer.statistics().endless_loops;
        let result = match self.layered_framebuffer() {
            Some(state) => self.flush_layers(&state),
            None => self.with_target(|renderer, target| Ok(renderer.flush(target)?)),
        };
        if self.renderer.statistics().endless_loops != endless_loops {
            self.report_endless_loop();
        }
        if result.is_err() {
            self.renderer.discard();
        }
        result
    }

    fn layered_framebuffer(&self) -> Option<FramebufferState> {
        let state = self.framebuffers.draw.object.as_ref()?.state.lock();
        state.attachments.iter().flatten().any(|attached| attached.is_layered).then(|| state.clone())
    }

    /// Draws the whole queue into each layer, for as long as some attachment has one.
    fn flush_layers(&mut self, state: &FramebufferState) -> GlResult {
        self.release_textures();
        let at_layer = |layer: u32| {
            let attachments =
                state.attachments.each_ref().map(|attached| attached.as_ref()?.at_layer(layer as usize));
            attachments
                .iter()
                .any(Option::is_some)
                .then(|| (layer, FramebufferState { attachments, ..state.clone() }))
        };
        let result = self.renderer.flush_layers(|draw| {
            let mut layers = (0..).map_while(at_layer);
            layers.try_for_each(|(layer, state)| with_attachments(&state, |target| Ok(draw(target, layer)?)))
        });
        result.and(self.after_drawing_to_textures(state))
    }

    fn after_drawing_to_textures(&mut self, state: &FramebufferState) -> GlResult {
        self.shared.textures.advance_epoch();
        for attached in state.attachments.iter().flatten() {
            attached.object.lock().was_drawn_to = true;
            self.note_for_dump(&attached.object);
        }
        state.publish_images()
    }

    pub(crate) fn draws_samples(&self) -> bool {
        self.check_binding(&self.framebuffers.draw).is_ok_and(|target| target.multisample)
    }

    pub(crate) fn draw_height(&self) -> u32 {
        self.check_binding(&self.framebuffers.draw).map_or(0, |target| target.size[1])
    }

    /// Lets `write` change `area` of the draw framebuffer, after everything that was queued. A journal calls it `title`.
    pub(crate) fn write_to_target(
        &mut self,
        title: &'static str,
        area: Rect,
        write: impl FnOnce(Target),
    ) -> GlResult {
        self.look_at_target(write)?;
        self.note_drawing(false);
        self.after_command(crate::debug::Command::Written(title, area))
    }

    pub(crate) fn look_at_target(&mut self, look: impl FnOnce(Target)) -> GlResult {
        self.flush_rendering()?;
        self.with_target(|_, target| {
            look(target);
            Ok(())
        })
    }

    fn with_target(&mut self, draw: impl FnOnce(&mut Renderer, Target) -> GlResult) -> GlResult {
        if let Some(object) = &self.framebuffers.draw.object {
            let state = object.state.lock().clone();
            if state.attachments.iter().flatten().all(|attached| attached.is_renderbuffer) {
                return with_attachments(&state, |target| draw(&mut self.renderer, target))
                    .and(state.publish_images());
            }
            self.release_textures();
            let result = with_attachments(&state, |target| draw(&mut self.renderer, target));
            return result.and(self.after_drawing_to_textures(&state));
        }
        let Some(surface) = self.draw_surface().cloned() else { return self.draw_target().map(drop) };
        let colors = match self.draw_buffers() {
            [buffer, rest @ ..] if rest.iter().all(|&other| other == 0) => {
                window_buffers(buffer, surface.config()).map(Some).collect()
            }
            buffers => buffers.map(|buffer| window_buffers(buffer, surface.config()).next()).to_vec(),
        };
        let mut buffers = surface.lock();
        let replaces_colors = self.renderer.replaces_all_colors(buffers.size());
        draw(&mut self.renderer, buffers.target(&colors, replaces_colors)?)
    }
}
