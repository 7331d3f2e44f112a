//! Multisampling and its fragment operations (sections 3.2.1 and 4.1.3).

use crate::base::{clamp_unit, require};
use crate::consts::*;
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_raster::state::CoverageState;

state_group! {
    pub struct Multisample {
        enabled: bool = true => enable GL_MULTISAMPLE,
        alpha_to_coverage: bool = false => enable GL_SAMPLE_ALPHA_TO_COVERAGE,
        alpha_to_one: bool = false => enable GL_SAMPLE_ALPHA_TO_ONE,
        sample_coverage: bool = false => enable GL_SAMPLE_COVERAGE,
        value: f32 = 1.0 => get GL_SAMPLE_COVERAGE_VALUE,
        invert: bool = false => get GL_SAMPLE_COVERAGE_INVERT,
        masks_samples: bool = false => enable GL_SAMPLE_MASK if ARB_texture_multisample,
        sample_mask: u32 = u32::MAX,
        sample_shading: bool = false => enable GL_SAMPLE_SHADING if ARB_sample_shading,
        least_shaded: f32 = 0.0 => get GL_MIN_SAMPLE_SHADING_VALUE if ARB_sample_shading,
    }
}

impl Multisample {
    /// A pixel is shaded once, or else once for each sample.
    pub fn shades_samples(&self) -> bool {
        self.sample_shading && self.least_shaded * gl_raster::limits::SAMPLES as f32 > 1.0
    }

    pub fn coverage(&self) -> CoverageState {
        CoverageState {
            alpha_to_coverage: self.alpha_to_coverage,
            alpha_to_one: self.alpha_to_one,
            sample_coverage: self.sample_coverage.then_some((self.value, self.invert)),
            masked_samples: if self.masks_samples { !self.sample_mask as u8 & 0xf } else { 0 },
        }
    }
}

impl Context {
    pub fn min_sample_shading(&mut self, share: f64) -> GlResult {
        self.state.multisample.least_shaded = clamp_unit(share) as f32;
        Ok(())
    }

    pub fn sample_mask(&mut self, word: u32, mask: u32) -> GlResult {
        require(
            word == 0,
            GlError::invalid_value("maskNumber", word, "must be below GL_MAX_SAMPLE_MASK_WORDS"),
        )?;
        self.state.multisample.sample_mask = mask;
        Ok(())
    }

    pub fn get_multisample(&mut self, name: u32, sample: u32) -> GlResult<Values> {
        require(
            name == GL_SAMPLE_POSITION,
            GlError::invalid_enum("pname", name, "must be GL_SAMPLE_POSITION"),
        )?;
        let exists = (sample as usize) < gl_raster::limits::SAMPLES
            && self.draw_target().is_ok_and(|target| target.multisample);
        require(exists, GlError::invalid_value("index", sample, "must be below GL_SAMPLES"))?;
        Ok(gl_raster::sample_position(sample as usize).to_values())
    }

    pub fn sample_coverage(&mut self, value: f64, invert: bool) -> GlResult {
        (self.state.multisample.value, self.state.multisample.invert) = (clamp_unit(value) as f32, invert);
        Ok(())
    }
}
