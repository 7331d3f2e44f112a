//! The attribute stack (section 6.1.15), and copying the same groups between contexts.

use super::{ATTRIBUTE_STACK_DEPTH, State};
use crate::base::{StateGroup, require};
use crate::consts::*;
use crate::framebuffer::{SavedDrawBuffers, SavedReadBuffer};
use crate::pixels::PixelMode;
use crate::texture::{SavedTextureEnables, SavedTexturing};
use crate::vertex::{PerSlot, Slot};
use crate::{Context, ErrorCode, GlError, GlResult};

/// Plain state is cheap to clone whole, so the mask is applied to it when it is restored.
pub struct SavedAttributes {
    mask: u32,
    state: State,
    current: PerSlot<[f32; 4]>,
    coord_replace: u8,
    pixel_mode: Option<PixelMode>,
    texturing: Option<SavedTexturing>,
    texture_enables: Option<SavedTextureEnables>,
    draw_buffers: Option<SavedDrawBuffers>,
    read_buffer: Option<SavedReadBuffer>,
}

impl Context {
    pub fn push_attrib(&mut self, mask: u32) -> GlResult {
        let full = GlError::new(ErrorCode::StackOverflow, "the attribute stack is full");
        require(self.attribute_stack.len() < ATTRIBUTE_STACK_DEPTH, full)?;
        self.attribute_stack.push(self.save_attributes(mask));
        Ok(())
    }

    pub fn pop_attrib(&mut self) -> GlResult {
        let result = self.listed(|gl| {
            let empty = GlError::new(ErrorCode::StackUnderflow, "no attributes have been pushed");
            let saved = gl.attribute_stack.pop().ok_or(empty)?;
            gl.restore_attributes(&saved)
        });
        self.lists.forget_current_values();
        result
    }

    /// Takes the groups that `mask` names from `source`, as `glXCopyContext` does.
    pub fn copy_state_from(&mut self, source: &Self, mask: u32) {
        let saved = source.save_attributes(mask);
        self.has_been_bound |= source.has_been_bound && mask & GL_VIEWPORT_BIT != 0;
        if let Err(error) = self.direct(|gl| gl.restore_attributes(&saved)) {
            self.record_error("glXCopyContext", error);
        }
    }

    fn save_attributes(&self, mask: u32) -> SavedAttributes {
        let has = |bits: u32| mask & bits != 0;
        let mut state = self.state.clone();
        state.lighting.track_color(self.vertices.current[self.color_slot()]);
        SavedAttributes {
            mask,
            state,
            current: self.vertices.current.clone(),
            coord_replace: self.coord_replace_mask(),
            pixel_mode: has(GL_PIXEL_MODE_BIT | GL_ENABLE_BIT).then(|| self.pixels.mode.clone()),
            texturing: has(GL_TEXTURE_BIT).then(|| self.save_texturing()),
            texture_enables: has(GL_ENABLE_BIT).then(|| self.save_texture_enables()),
            draw_buffers: has(GL_COLOR_BUFFER_BIT).then(|| self.save_draw_buffers()),
            read_buffer: has(GL_PIXEL_MODE_BIT).then(|| self.save_read_buffer()),
        }
    }

    fn restore_attributes(&mut self, saved: &SavedAttributes) -> GlResult {
        let has = |bits: u32| saved.mask & bits != 0;
        self.settle_color_material();
        self.state.restore(&saved.state, saved.mask);
        if has(GL_CURRENT_BIT) {
            Slot::all().for_each(|slot| self.vertices.current[slot] = saved.current[slot]);
        }
        if has(GL_POINT_BIT) {
            self.set_coord_replace_mask(saved.coord_replace);
        }
        match &saved.pixel_mode {
            Some(mode) if has(GL_PIXEL_MODE_BIT) => self.pixels.mode.clone_from(mode),
            Some(mode) => self.pixels.mode.copy_capabilities_from(mode),
            None => {}
        }
        saved.texturing.iter().for_each(|texturing| self.restore_texturing(texturing));
        saved.texture_enables.iter().for_each(|enables| self.restore_texture_enables(enables));
        saved.read_buffer.iter().for_each(|buffer| self.restore_read_buffer(buffer));
        saved.draw_buffers.iter().try_for_each(|buffers| self.restore_draw_buffers(buffers))
    }
}

impl State {
    fn restore(&mut self, saved: &Self, mask: u32) {
        let has = |bits: u32| mask & bits != 0;
        self.restore_groups(saved, mask);
        if has(GL_ENABLE_BIT) {
            self.lighting.light_enabled = saved.lighting.light_enabled;
            self.lighting.vertex_clamp = saved.lighting.vertex_clamp;
            self.color.fragment_clamp = saved.color.fragment_clamp;
            self.color.read_clamp = saved.color.read_clamp;
            self.color.blends = saved.color.blends;
            self.scissor.enabled = saved.scissor.enabled;
            self.transform.clip_enabled = saved.transform.clip_enabled;
            self.evaluation.enabled = saved.evaluation.enabled;
            self.texgen
                .iter_mut()
                .zip(saved.texgen.iter())
                .for_each(|(unit, saved)| unit.enabled = saved.enabled);
        }
        if has(GL_TEXTURE_BIT) {
            self.texgen.restore(&saved.texgen);
        }
        if has(GL_POLYGON_STIPPLE_BIT) {
            self.polygon_stipple.restore(&saved.polygon_stipple);
        }
        if has(GL_CURRENT_BIT) {
            self.raster = saved.raster.clone();
        }
        if has(GL_LIST_BIT) {
            self.list_base = saved.list_base;
        }
    }
}
