//! Hands work to the renderer, or in selection and feedback modes takes its primitives back.

mod feedback;
mod render_mode;
mod selection;
mod sync;

pub use render_mode::{Mode, RenderMode, Results};
pub use sync::Synced;

use crate::vertex::Slot;
use crate::{Context, GlResult};
use gl_raster::{
    Array, ArrayLayout, Attribute, Elements, Geometry, PixelRect, PixelSource, Scalar, Topology,
};

pub(crate) type Arrays<'a> = arrayvec::ArrayVec<Array<'a>, { Attribute::COUNT }>;

/// A [`Geometry`] but for the current values.
#[derive(Clone, Copy)]
pub(crate) struct Draw<'a> {
    pub topology: Topology,
    pub elements: Elements<'a>,
    pub runs: &'a [u32],
    pub arrays: &'a [Array<'a>],
}

/// The offset and the stride count floats.
pub(crate) fn float_layout(offset: usize, stride: usize, components: u8) -> ArrayLayout {
    let (offset, stride) = (offset as i64 * 4, stride as u32 * 4);
    ArrayLayout { offset, stride, scalar: Scalar::F32, components, normalized: false, divisor: 0 }
}

impl Context {
    pub(crate) fn draw(&mut self, Draw { topology, elements, runs, arrays }: Draw) -> GlResult {
        self.draw_target()?;
        let materials = arrays.iter().filter_map(|array| Slot::of(array.attribute).material_property());
        self.sync_renderer(materials.map(|property| 1 << property).sum())?;
        let geometry = Geometry {
            topology,
            elements,
            runs,
            instances: 1,
            arrays,
            current: self.vertices.current.attributes(),
        };
        if self.render_mode.draws() {
            self.renderer.draw(&geometry)?;
            if self.debug.is_listening() {
                self.explain_textures();
            }
            return self.flush_if_full();
        }
        let color_index = self.color_index;
        self.renderer.capture(&geometry, color_index, &mut |found| self.render_mode.take(found, color_index));
        Ok(())
    }

    /// Whether a pixel command makes fragments. In feedback mode, this writes `token` and the raster position.
    pub fn begin_pixel_command(&mut self, token: u32) -> bool {
        let raster = &self.state.raster;
        if raster.is_valid {
            self.render_mode.note_pixels(token, &raster.vertex, self.color_index);
        }
        raster.is_valid && self.render_mode.draws()
    }

    pub fn draw_pixel_rect(&mut self, origin: [f32; 2], zoom: [f32; 2], source: PixelSource) -> GlResult {
        self.draw_target()?;
        self.sync_renderer(0)?;
        self.renderer.draw_pixels(PixelRect {
            raster_position: &self.state.raster.vertex,
            origin,
            zoom,
            source,
        });
        self.flush_if_full()
    }

    pub(crate) fn flush_if_full(&mut self) -> GlResult {
        if self.renderer.is_full() { self.flush_rendering() } else { Ok(()) }
    }

    pub fn draw_finished_primitives(&mut self) {
        if !self.is_inside_begin_end() {
            self.draw_gathered();
        }
    }

    /// Draws everything so far, and shows it if it went to a front buffer.
    pub fn flush(&mut self) -> GlResult {
        self.draw_finished_primitives();
        if crate::debug::Options::of_process().records() {
            self.record_progress()?;
        }
        self.present_front()
    }

    /// Drawing is complete when [`Self::flush`] returns, so only the window system is left to wait for.
    pub fn finish(&mut self) -> GlResult {
        self.flush()?;
        if let Some(surface) = self.draw_surface() {
            surface.lock().finish();
        }
        Ok(())
    }
}
