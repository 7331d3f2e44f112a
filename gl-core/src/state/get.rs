//! `glGet`, and the limits that it reports (section 6.1.1).

use super::{ATTRIBUTE_STACK_DEPTH, limits};
use crate::api::Feature;
use crate::base::StateGroup;
use crate::consts::*;
use crate::evaluator::Map;
use crate::{Context, ErrorCode, GlError, GlResult, ToValues, Values};
use gl_raster::limits::*;

/// Widths are as fine as positions are.
const GRANULARITY: f32 = 1.0 / (1 << SUBPIXEL_BITS) as f32;

fn limit(name: u32) -> Option<Values> {
    Some(match name {
        GL_MAX_LIGHTS => LIGHTS.to_values(),
        GL_MAX_CLIP_PLANES => CLIP_PLANES.to_values(),
        GL_MAX_VERTEX_ATTRIBS => GENERIC_ATTRIBUTES.to_values(),
        GL_MAX_EVAL_ORDER => Map::MAX_ORDER.to_values(),
        GL_MAX_ATTRIB_STACK_DEPTH | GL_MAX_CLIENT_ATTRIB_STACK_DEPTH => ATTRIBUTE_STACK_DEPTH.to_values(),
        GL_MAX_VIEWPORT_DIMS => [TARGET_SIZE; 2].to_values(),
        GL_SUBPIXEL_BITS => SUBPIXEL_BITS.to_values(),
        GL_ALIASED_POINT_SIZE_RANGE | GL_SMOOTH_POINT_SIZE_RANGE => [1.0, POINT_SIZE].to_values(),
        GL_ALIASED_LINE_WIDTH_RANGE | GL_SMOOTH_LINE_WIDTH_RANGE => [1.0, LINE_WIDTH].to_values(),
        GL_SMOOTH_POINT_SIZE_GRANULARITY | GL_SMOOTH_LINE_WIDTH_GRANULARITY => GRANULARITY.to_values(),
        // Only advice: a larger draw is no slower.
        GL_MAX_ELEMENTS_VERTICES | GL_MAX_ELEMENTS_INDICES => (1 << 20).to_values(),
        _ => return None,
    })
}

impl Context {
    pub fn get(&mut self, name: u32) -> GlResult<Values> {
        if matches!(
            name,
            GL_CURRENT_TEXTURE_COORDS
                | GL_CURRENT_RASTER_TEXTURE_COORDS
                | GL_TEXTURE_MATRIX
                | GL_TRANSPOSE_TEXTURE_MATRIX
                | GL_TEXTURE_STACK_DEPTH
        ) {
            self.coordinate_unit()?;
        }
        if matches!(name, GL_IMPLEMENTATION_COLOR_READ_FORMAT | GL_IMPLEMENTATION_COLOR_READ_TYPE) {
            self.features.require_for_enum(Feature::ARB_ES2_compatibility, "pname", name)?;
            let [format, kind] = self.preferred_read_format()?;
            return Ok(if name == GL_IMPLEMENTATION_COLOR_READ_FORMAT { format } else { kind }.to_values());
        }
        if !self.state.hides(name, self.features)
            && let Some(values) = self.query(name)
        {
            let is_color =
                matches!(name, GL_ALPHA_TEST_REF | GL_BLEND_COLOR | GL_COLOR_CLEAR_VALUE | GL_FOG_COLOR);
            return Ok(if is_color { self.reported_color(values) } else { values });
        }
        self.is_enabled(name).map(|enabled| enabled.to_values()).map_err(|error| match error.code {
            ErrorCode::InvalidEnum => GlError::invalid_enum("pname", name, "must name a state variable"),
            _ => error,
        })
    }

    fn query(&mut self, name: u32) -> Option<Values> {
        if let Some(binding) = self.query_buffer_bindings(name) {
            return Some(binding);
        }
        let has = |feature| self.features.has(feature);
        let direct = match name {
            GL_BLEND => Some(self.state.color.blends[0].to_values()),
            GL_COLOR_WRITEMASK => Some(self.state.color.color_masks[0].to_values()),
            GL_TIMESTAMP if has(Feature::ARB_timer_query) => {
                Some(Values::new([crate::queries::timestamp() as f64]))
            }
            GL_PROGRAM_BINARY_FORMATS if has(Feature::ARB_get_program_binary) => Some([0; 0].to_values()),
            GL_SHADER_BINARY_FORMATS if has(Feature::ARB_ES2_compatibility) => Some([0; 0].to_values()),
            GL_VIEWPORT | GL_DEPTH_RANGE | GL_SCISSOR_BOX => return self.get_indexed(name, 0).ok(),
            GL_VIEWPORT_BOUNDS_RANGE if has(Feature::ARB_viewport_array) => {
                Some(crate::transform::VIEWPORT_BOUNDS.to_values())
            }
            GL_MULTISAMPLE_LINE_WIDTH_RANGE_ARB if has(Feature::ARB_ES3_2_compatibility) => {
                limit(GL_SMOOTH_LINE_WIDTH_RANGE)
            }
            GL_MULTISAMPLE_LINE_WIDTH_GRANULARITY_ARB if has(Feature::ARB_ES3_2_compatibility) => {
                Some(GRANULARITY.to_values())
            }
            GL_LIST_BASE => Some(self.state.list_base.to_values()),
            GL_ATTRIB_STACK_DEPTH => Some(self.attribute_stack.len().to_values()),
            GL_CLIENT_ATTRIB_STACK_DEPTH => Some(self.client_attribute_stack.len().to_values()),
            _ => limit(name).or_else(|| self.state.color.blend_functions[0].query(name)),
        };
        direct
            .or_else(|| self.query_matrices(name))
            .or_else(|| self.state.query(name))
            .or_else(|| self.state.stencil.query_rule(name))
            .or_else(|| self.query_current(name))
            .or_else(|| self.query_raster_position(name))
            .or_else(|| self.query_arrays(name))
            .or_else(|| self.lists.query(name))
            .or_else(|| self.query_context_flags(name))
            .or_else(|| self.debug.query(name))
            .or_else(|| self.render_mode.query(name))
            .or_else(|| self.query_programs(name))
            .or_else(|| self.query_texturing(name))
            .or_else(|| self.query_pixels(name))
            .or_else(|| self.pixels.mode.query(name))
            .or_else(|| self.query_framebuffers(name))
            .or_else(|| {
                has(Feature::Gl30)
                    .then(|| self.query_identity(name).or(self.transform_feedback.query(name)))?
            })
            .or_else(|| {
                limits::limit(name).filter(|(feature, _)| has(*feature)).map(|(_, value)| value.to_values())
            })
    }
}
