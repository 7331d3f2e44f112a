//! State that has a value for each draw buffer, binding point or word of a mask.

use crate::api::Feature;
use crate::base::require;
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::limits::DRAW_BUFFERS;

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
        let buffer = blended_buffer(name, index)?;
        self.state.color.blends[buffer] = ENABLES;
        Ok(())
    }

    pub fn is_enabled_indexed(&mut self, name: u32, index: u32) -> GlResult<bool> {
        Ok(self.state.color.blends[blended_buffer(name, index)?])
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
            GL_BLEND => Ok(self.is_enabled_indexed(name, index)?.to_values()),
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
