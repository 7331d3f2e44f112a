//! State that has a value for each draw buffer, binding point or word of a mask.

use crate::api::Feature;
use crate::base::require;
use crate::consts::*;
use crate::transform::viewport_range;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::limits::DRAW_BUFFERS;
use gl_shader::limits::{WORK_GROUP_SIZE, WORK_GROUPS};

/// The number of a draw buffer.
#[derive(Clone, Copy)]
pub struct DrawBufferIndex(pub usize);

impl FromGl<u32> for DrawBufferIndex {
    fn from_gl(raw: u32, argument: &'static str) -> GlResult<Self> {
        let outside = GlError::invalid_value(argument, raw, "must be below GL_MAX_DRAW_BUFFERS");
        require((raw as usize) < DRAW_BUFFERS, outside).map(|()| Self(raw as usize))
    }
}

fn blended_buffer(name: u32, index: u32) -> GlResult<usize> {
    require(name == GL_BLEND, GlError::invalid_enum("target", name, "must be GL_BLEND"))?;
    Ok(DrawBufferIndex::from_gl(index, "index")?.0)
}

impl Context {
    pub fn enable_indexed<const ENABLES: bool>(&mut self, name: u32, index: u32) -> GlResult {
        match name {
            GL_SCISSOR_TEST if !self.features.is_es() => {
                self.state.scissor.enabled[viewport_range(index, 1)?.start] = ENABLES
            }
            _ => self.state.color.blends[blended_buffer(name, index)?] = ENABLES,
        }
        Ok(())
    }

    pub fn is_enabled_indexed(&mut self, name: u32, index: u32) -> GlResult<bool> {
        Ok(match name {
            GL_SCISSOR_TEST => self.state.scissor.enabled[viewport_range(index, 1)?.start],
            _ => self.state.color.blends[blended_buffer(name, index)?],
        })
    }

    pub fn color_mask_indexed(
        &mut self,
        buffer: DrawBufferIndex,
        red: bool,
        green: bool,
        blue: bool,
        alpha: bool,
    ) -> GlResult {
        self.state.color.color_masks[buffer.0] = [red, green, blue, alpha];
        Ok(())
    }

    pub fn get_indexed(&mut self, name: u32, index: u32) -> GlResult<Values> {
        let blend_functions = &self.state.color.blend_functions;
        if self.features.has(Feature::ARB_draw_buffers_blend) && blend_functions[0].query(name).is_some() {
            let buffer = DrawBufferIndex::from_gl(index, "index")?;
            return Ok(blend_functions[buffer.0].query(name).expect("every buffer has the same state"));
        }
        match name {
            GL_VIEWPORT => Ok(self.state.viewport.areas[viewport_range(index, 1)?.start].to_values()),
            GL_DEPTH_RANGE => {
                Ok(self.state.viewport.depth_ranges[viewport_range(index, 1)?.start].to_values().normalized())
            }
            GL_SCISSOR_BOX => Ok(self.state.scissor.areas[viewport_range(index, 1)?.start].to_values()),
            GL_MAX_COMPUTE_WORK_GROUP_COUNT | GL_MAX_COMPUTE_WORK_GROUP_SIZE
                if self.features.has(Feature::ARB_compute_shader) =>
            {
                let size = WORK_GROUP_SIZE.get(index as usize).ok_or(GlError::invalid_value(
                    "index",
                    index,
                    "must be below 3",
                ))?;
                Ok(if name == GL_MAX_COMPUTE_WORK_GROUP_SIZE { *size } else { WORK_GROUPS }.to_values())
            }
            _ if let Some(values) =
                self.query_vertex_binding(name, index).or_else(|| self.query_image_unit(name, index)) =>
            {
                values
            }
            GL_BLEND | GL_SCISSOR_TEST => Ok(self.is_enabled_indexed(name, index)?.to_values()),
            GL_COLOR_WRITEMASK => {
                Ok(self.state.color.color_masks[DrawBufferIndex::from_gl(index, "index")?.0].to_values())
            }
            GL_SAMPLE_MASK_VALUE if self.features.has(Feature::ARB_texture_multisample) => {
                require(
                    index == 0,
                    GlError::invalid_value("index", index, "must be below GL_MAX_SAMPLE_MASK_WORDS"),
                )?;
                Ok(self.state.multisample.sample_mask.to_values())
            }
            _ => self.query_buffer_range(name, index),
        }
    }
}
