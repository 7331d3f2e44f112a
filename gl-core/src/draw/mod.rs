//! Hands work to the renderer, or in selection and feedback modes takes its primitives back.

mod feedback;
mod patches;
mod render_mode;
mod selection;
mod sync;
mod transform_feedback;

pub use patches::PatchState;
pub use render_mode::{Mode, RenderMode, Results};
pub use sync::Synced;
pub use transform_feedback::TransformFeedback;

use crate::base::require;
use crate::debug::Command;
use crate::vertex::Slot;
use crate::{Context, GlError, GlResult};
use gl_raster::{
    Array, ArrayLayout, Attribute, AttributeValues, Elements, Geometry, Patches, PixelRect, PixelSource,
    Scalar, Topology,
};
use std::sync::Arc;

pub(crate) type Arrays<'a> = arrayvec::ArrayVec<Array<'a>, { Attribute::COUNT }>;

/// A [`Geometry`] but for the current values.
#[derive(Clone, Copy)]
pub(crate) struct Draw<'a> {
    pub topology: Topology,
    pub elements: Elements<'a>,
    pub runs: &'a [u32],
    pub instances: u32,
    pub arrays: &'a [Array<'a>],
}

impl<'a> Draw<'a> {
    pub fn has_array(self, attribute: Attribute) -> bool {
        self.arrays.iter().any(|array| array.attribute == attribute)
    }

    #[inline]
    fn geometry(self, current: &'a AttributeValues, patches: Option<&'a Arc<Patches>>) -> Geometry<'a> {
        let Self { topology, elements, runs, instances, arrays } = self;
        Geometry { topology, elements, runs, instances, arrays, current, patches }
    }
}

/// The offset and the stride count floats.
pub(crate) fn float_layout(offset: usize, stride: usize, components: u8) -> ArrayLayout {
    let (offset, stride) = (offset as i64 * 4, stride as u32 * 4);
    ArrayLayout { offset, stride, ..ArrayLayout::tight(Scalar::F32, components) }
}

impl Context {
    /// Checks that primitives of `topology` can be drawn, and says what they reach the rasterizer as.
    #[inline]
    pub(crate) fn check_draw(&mut self, mut topology: Topology) -> GlResult<Topology> {
        self.draw_target()?;
        self.check_dual_source_blending()?;
        self.select_for_drawing()?;
        self.check_advanced_blending()?;
        let program = self.programs.executable().map(|executable| executable.shaders.program());
        let tessellation = program.and_then(|program| program.tessellation.as_ref());
        const PATCHES: &str = "GL_PATCHES and a tessellation evaluation shader go together";
        require(
            tessellation.is_some() == (topology == Topology::Patches),
            GlError::invalid_operation(PATCHES),
        )?;
        topology = tessellation.map_or(topology, |stage| stage.mode.topology());
        let lacks_vertices =
            program.is_some_and(|program| program.vertex.is_none() && program.last_of_vertices().is_some());
        require(!lacks_vertices, GlError::invalid_operation("the stages in use lack a vertex shader"))?;
        if let Some(stage) = program.and_then(|program| program.geometry.as_ref()) {
            let is_polygon = matches!(topology, Topology::Quads | Topology::QuadStrip | Topology::Polygon);
            const RULE: &str = "the primitives are not of the kind that the geometry shader takes";
            require(topology.as_list() == stage.input && !is_polygon, GlError::invalid_operation(RULE))?;
            topology = stage.output;
        }
        self.check_recorded_topology(topology).map(|()| topology)
    }

    /// Whether commands that make fragments have their effect.
    #[inline]
    pub(crate) fn rasterizes(&self) -> bool {
        self.render_mode.draws() && !self.state.switches.rasterizer_discard && !self.queries.forbids_drawing()
    }

    #[inline]
    fn sync_for_draw(&mut self, arrays: &[Array]) -> GlResult {
        let materials = arrays.iter().filter_map(|array| Slot::of(array.attribute).material_property());
        self.sync_renderer(materials.map(|property| 1 << property).sum())
    }

    pub(crate) fn draw(&mut self, draw: Draw) -> GlResult {
        let rasterized = self.check_draw(draw.topology)?;
        if self.queries.forbids_drawing() {
            return Ok(());
        }
        let tessellation = self
            .programs
            .executable()
            .and_then(|executable| executable.shaders.program().tessellation.as_ref());
        let tessellated = tessellation.map(|stage| stage.mode.topology());
        self.with_storage(|gl| match tessellated {
            Some(topology) => gl.draw_patches(draw, topology, rasterized),
            None => gl.draw_primitives(draw, None, rasterized),
        })
    }

    fn draw_primitives(
        &mut self,
        draw: Draw,
        patches: Option<&Arc<Patches>>,
        rasterized: Topology,
    ) -> GlResult {
        let (stores, picks_viewports) = self
            .programs
            .executable()
            .map_or((false, false), |program| (program.stores, program.picks_viewports));
        let discards = self.state.switches.rasterizer_discard;
        if self.transform_feedback.is_recording() || self.queries.counts_primitives() || discards && stores {
            self.record_primitives(draw, patches, rasterized.drawn_as().corners())?;
        }
        if discards {
            return Ok(());
        }
        self.sync_for_draw(draw.arrays)?;
        let geometry = draw.geometry(self.vertices.current.attributes(), patches);
        if self.render_mode.draws() {
            if picks_viewports {
                // The renderer has one viewport, so the draw is queued once for each that differs.
                for state in self.primitive_states() {
                    self.renderer.set_primitive_state(state);
                    self.renderer.draw(&geometry)?;
                }
                self.renderer.set_primitive_state(self.primitive_state(0));
            } else {
                self.renderer.draw(&geometry)?;
            }
            if self.debug.is_listening() {
                self.look_for_mistakes(draw);
                self.add_to_journal(Command::Draw(draw))?;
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
        raster.is_valid && self.rasterizes()
    }

    pub fn draw_pixel_rect(&mut self, origin: [f32; 2], zoom: [f32; 2], source: PixelSource) -> GlResult {
        self.draw_target()?;
        self.sync_renderer(0)?;
        let title = if matches!(source, PixelSource::Bitmap(_)) { "Draw a bitmap" } else { "Draw pixels" };
        let raster_position = &self.state.raster.vertex;
        self.renderer.draw_pixels(PixelRect { raster_position, origin, zoom, source });
        self.after_command(Command::Pixels(title))
    }

    /// Follows any command that writes to the draw framebuffer, but for a draw of vertices.
    #[inline]
    pub(crate) fn after_command(&mut self, command: Command) -> GlResult {
        if self.debug.is_listening() {
            self.add_to_journal(command)?;
        }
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
        if self.debug.is_listening() {
            self.report_suspicions();
        }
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
