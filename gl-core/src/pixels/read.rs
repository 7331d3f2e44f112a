//! `glReadPixels` (section 4.3.2).

use super::client_coding::ColorPacking;
use super::client_format::LUMINANCE;
use super::{Aspect, ClientFormat, ClientTarget, Region, Rgba};
use crate::base::require;
use crate::consts::*;
use crate::{Context, GlError, GlResult};

impl Context {
    /// What the colour buffers hold.
    pub(crate) fn color_aspect(&self) -> Aspect {
        if self.color_index { Aspect::Index } else { Aspect::Color }
    }

    pub fn read_pixels(&mut self, corner: [i32; 2], size: [usize; 2], destination: ClientTarget) -> GlResult {
        if self.features.is_es() {
            self.check_es_reading(destination.client_format)?;
        }
        let wanted = destination.client_format.format.aspect();
        let no_indices = GlError::invalid_operation("GL_COLOR_INDEX cannot be read from an RGBA buffer");
        require(wanted != Aspect::Index || self.color_index, no_indices)?;
        let stored = if wanted.is_color_or_index() { self.color_aspect() } else { wanted };
        self.with_read_region(stored, corner, size, |gl, region| {
            let agrees =
                region.rows.layout.coding.is_integer() == destination.client_format.format.is_integer();
            require(
                agrees,
                GlError::invalid_operation("format and the read buffer must both be integers, or neither"),
            )?;
            if gl.reads_from_object() {
                gl.note_read_back(&region.rows);
            }
            let may_clamp = gl.state.color.read_clamp.applies(region.rows.layout.coding.holds_floats());
            let Some(region) = gl.transfer(Region { rows: region.rows.reported(), ..region }, 2, wanted)?
            else {
                return Ok(());
            };
            let sums = destination.client_format.format.components().contains(&LUMINANCE);
            let clamps = may_clamp && (sums || region.rows.layout.coding.exceeds_unit_range());
            gl.pack_as(ColorPacking::Read { clamps }, &region, 2, destination)
        })
    }

    pub(crate) fn preferred_read_format(&self) -> GlResult<[u32; 2]> {
        let format = self.read_format().map_err(|error| GlError::invalid_operation(error.rule))?;
        Ok(format.closest_pixels())
    }

    fn check_es_reading(&self, pixels: ClientFormat) -> GlResult {
        const BGRA_TYPES: [u32; 3] =
            [GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT_4_4_4_4_REV, GL_UNSIGNED_SHORT_1_5_5_5_REV];
        let asked @ [format, kind] = [pixels.format.to_gl(), pixels.kind.to_gl()];
        self.features.require_known_enum("format", format)?;
        require(
            pixels.format.aspect() == Aspect::Color,
            GlError::invalid_enum("format", format, "OpenGL ES reads only colours"),
        )?;
        let buffer = self.read_format()?;
        let is_bgra =
            format == GL_BGRA && BGRA_TYPES.contains(&kind) && buffer.general_pixels()[1] == GL_UNSIGNED_BYTE;
        const RULE: &str = "in OpenGL ES, format and type must be the buffer's general pair, or the one that \
            GL_IMPLEMENTATION_COLOR_READ_FORMAT and GL_IMPLEMENTATION_COLOR_READ_TYPE give";
        require(
            is_bgra || [buffer.general_pixels(), buffer.closest_pixels()].contains(&asked),
            GlError::invalid_operation(RULE),
        )
    }

    /// The pixels that a table or a filter is copied from.
    pub(super) fn read_colors(&mut self, corner: [i32; 2], size: [usize; 2]) -> GlResult<Vec<Rgba>> {
        require(!self.color_index, GlError::invalid_operation("needs an RGBA buffer to copy from"))?;
        self.with_read_region(Aspect::Color, corner, size, |_, region| region.colors())
    }
}
