//! The filter functions of `SGIS_texture_filter4`.

use super::Target;
use super::parameters::Parameters;
use crate::base::require;
use crate::consts::*;
use crate::pixels::ClientMemory;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::limits::FILTER4_SIZE;
use std::sync::Arc;

pub(super) type Weights = Arc<[f32; FILTER4_SIZE]>;

/// Samples `weight` at even steps of its argument from 0 to 1.
fn tabulate(weight: impl Fn(f64) -> f64) -> Weights {
    Arc::new(std::array::from_fn(|index| weight(index as f64 / (FILTER4_SIZE - 1) as f64) as f32))
}

/// The default is the Catmull-Rom spline, which passes through the texels.
pub(super) fn weights(parameters: &Parameters) -> Weights {
    let catmull_rom = |share: f64| match 2.0 * share {
        distance if distance < 1.0 => (1.5 * distance - 2.5) * distance * distance + 1.0,
        distance => ((-0.5 * distance + 2.5) * distance - 4.0) * distance + 2.0,
    };
    parameters.four_tap_weights.clone().unwrap_or_else(|| tabulate(catmull_rom))
}

pub(super) fn check_target(target: Target) -> GlResult {
    let wrong = GlError::invalid_enum("target", target.to_gl(), "must be GL_TEXTURE_1D or GL_TEXTURE_2D");
    require(matches!(target, Target::D1 | Target::D2), wrong)
}

fn check_filter(target: Target, filter: u32) -> GlResult {
    check_target(target)?;
    require(filter == GL_FILTER4_SGIS, GlError::invalid_enum("filter", filter, "must be GL_FILTER4_SGIS"))
}

/// Brings `count` weights to the table's size by linear interpolation.
fn resample(count: i32, memory: &dyn ClientMemory) -> GlResult<Weights> {
    let intervals = usize::try_from(count).unwrap_or(0).saturating_sub(1);
    require(
        intervals.is_power_of_two(),
        GlError::invalid_value("n", count, "must be a power of two plus 1"),
    )?;
    let bytes = memory.bytes(0..(intervals + 1) * size_of::<f32>());
    let given =
        bytes.ok_or(GlError::invalid_value("weights", 0, "must not be a null pointer"))?.as_chunks().0;
    Ok(tabulate(|share| {
        let place = share * intervals as f64;
        let index = (place as usize).min(intervals - 1);
        let [low, high] = [index, index + 1].map(|index| f64::from(f32::from_ne_bytes(given[index])));
        low + (high - low) * (place - index as f64)
    }))
}

impl Context {
    pub fn tex_filter_func(
        &mut self,
        target: u32,
        filter: u32,
        count: i32,
        weights: &dyn ClientMemory,
    ) -> GlResult {
        let checked = Target::from_gl(target, "target").and_then(|target| {
            check_filter(target, filter).and_then(|()| Ok((target, resample(count, weights)?)))
        });
        self.listed(move |gl| {
            let (target, weights) = checked.clone()?;
            gl.change_parameters(gl.bound_texture(target), |parameters| {
                parameters.four_tap_weights = Some(weights);
                Ok(())
            })
        })
    }

    pub fn get_tex_filter_func(&mut self, target: Target, filter: u32) -> GlResult<Values> {
        check_filter(target, filter)?;
        Ok(weights(&self.bound_texture(target).lock().parameters).to_values())
    }
}
