//! Multisampling and its fragment operations (sections 3.2.1 and 4.1.3).

use crate::base::clamp_unit;
use crate::consts::*;
use crate::{Context, GlResult};
use gl_raster::state::CoverageState;

state_group! {
    pub struct Multisample {
        enabled: bool = true => enable GL_MULTISAMPLE,
        alpha_to_coverage: bool = false => enable GL_SAMPLE_ALPHA_TO_COVERAGE,
        alpha_to_one: bool = false => enable GL_SAMPLE_ALPHA_TO_ONE,
        sample_coverage: bool = false => enable GL_SAMPLE_COVERAGE,
        value: f32 = 1.0 => get GL_SAMPLE_COVERAGE_VALUE,
        invert: bool = false => get GL_SAMPLE_COVERAGE_INVERT,
    }
}

impl Multisample {
    pub fn coverage(&self) -> CoverageState {
        CoverageState {
            alpha_to_coverage: self.alpha_to_coverage,
            alpha_to_one: self.alpha_to_one,
            sample_coverage: self.sample_coverage.then_some((self.value, self.invert)),
        }
    }
}

impl Context {
    pub fn sample_coverage(&mut self, value: f64, invert: bool) -> GlResult {
        (self.state.multisample.value, self.state.multisample.invert) = (clamp_unit(value) as f32, invert);
        Ok(())
    }
}
