//! The `interpolateAt` functions.
//!
//! An input times `1 / w` is linear in the window, and so is `1 / w`. So their derivatives carry an input exactly from
//! where the fragment is shaded to any other point.

use super::lowering::Value;
use super::places::choose;
use super::{Built, Lowering};
use crate::ir::{Expression, Interpolation, Type, VariableId};
use crate::scalar::Term;
use gl_raster::limits::SAMPLES;
use gl_raster::shader::{Binary, Unary};

impl<'g> Lowering<'_, 'g> {
    /// From the pixel's centre.
    fn sample_offset(&self, sample: usize, axis: usize) -> Term<'g> {
        self.graph.constant(gl_raster::sample_position(sample)[axis] - 0.5)
    }

    /// The centre of a pixel that is wholly covered, and otherwise its first covered sample.
    fn centroid_offset(&self) -> [Term<'g>; 2] {
        let coverage = self.system.coverage;
        let is_whole = coverage.with(Binary::IntEqual, (1 << SAMPLES) - 1);
        [0, 1].map(|axis| {
            let first_covered = (0..SAMPLES).rev().fold(self.graph.word(0), |later, sample| {
                coverage
                    .with(Binary::And, 1 << sample)
                    .with(Binary::IntEqual, 0)
                    .select(later, self.sample_offset(sample, axis))
            });
            (is_whole.binary(Binary::Or, !self.system.has_samples)).select(self.graph.word(0), first_covered)
        })
    }

    fn moved(&self, id: VariableId, value: &[Term<'g>], offset: [Term<'g>; 2]) -> Value<'g> {
        let weight = match self.unit.variables[id].interpolation.unwrap_or_default() {
            Interpolation::Flat => return value.to_vec(),
            Interpolation::NoPerspective => self.graph.constant(1.0),
            Interpolation::Smooth => self.system.inverse_w,
        };
        let [x, y] = [0, 1].map(|axis| offset[axis] - self.system.sample_offset[axis]);
        let change =
            |linear: Term<'g>| linear.unary(Unary::DerivativeX) * x + linear.unary(Unary::DerivativeY) * y;
        let moved_weight = weight + change(weight);
        value
            .iter()
            .map(|&term| term + (change(term * weight) - term * change(weight)) / moved_weight)
            .collect()
    }

    /// Gives what the input is when it is simply read. The rasterizer takes no centroid for it.
    pub fn keep_raw_input(&mut self, id: VariableId, raw: Value<'g>) -> Value<'g> {
        let plain = if self.unit.variables[id].is_centroid {
            self.moved(id, &raw, self.centroid_offset())
        } else {
            raw.clone()
        };
        self.raw_inputs.insert(id, raw.into());
        plain
    }

    pub fn interpolate(&mut self, operands: &[Expression]) -> Built<Value<'g>> {
        let id = operands[0].root().ok_or("only an input can be interpolated")?;
        let place = self.place(&operands[0])?;
        let offset = match operands.get(1) {
            None => self.centroid_offset(),
            Some(sample) if sample.ty == Type::INT => {
                let sample = self.evaluate(sample)?[0];
                let offset = |axis| {
                    choose(sample, (0..SAMPLES).map(|number| (number, self.sample_offset(number, axis))))
                };
                [0, 1].map(|axis| self.system.has_samples.select(offset(axis), self.graph.word(0)))
            }
            Some(offset) => self.evaluate(offset).map(|offset| [offset[0], offset[1]])?,
        };
        // The whole input moves, since neighbouring fragments may pick different parts of it.
        let moved = self.moved(id, &self.raw_inputs[&id], offset);
        self.charge(moved.len())?;
        self.read(&place.within(moved.into()))
    }
}
