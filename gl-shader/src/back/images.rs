//! Loads, stores and atomic operations on images. The rasterizer keeps each sample, and each face, as a layer.

use super::lookups::number_of;
use super::lowering::Value;
use super::{Built, Lowering};
use crate::SamplerUse;
use crate::ir::{Dimensions, Effect, Expression, Type};
use gl_raster::limits::{SAMPLES, TARGET_SIZE};
use gl_raster::shader::{Binary, Resource};

impl<'g> Lowering<'_, 'g> {
    pub fn image_access(&mut self, expression: &Expression, effect: Effect) -> Built<Value<'g>> {
        let Type::Image(kind) = expression.operands[0].ty else {
            unreachable!("an access starts with its image")
        };
        let mut values = self.evaluate_all(&expression.operands)?.into_iter();
        let image = values.next().unwrap_or_default()[0];
        let mut address = values.next().unwrap_or_default();
        if kind.dimensions.is_multisample()
            && let Some(sample) = values.next()
        {
            let layer = address.split_off(2).pop().unwrap_or(self.graph.word(0));
            let first = layer.with(Binary::UintMin, TARGET_SIZE as usize).with(Binary::IntMultiply, SAMPLES);
            let exists = sample[0].with(Binary::UintLess, SAMPLES);
            address.push(exists.select(first.binary(Binary::IntAdd, sample[0]), self.graph.word(u32::MAX)));
        }
        // What to compare with comes before the new value in GLSL, and after it in the rasterizer.
        let data = Vec::from_iter(values.rev().flatten());
        let mut result = self.with_uniform(image, &|this, uniform| {
            let number = number_of(&mut this.resources.images, SamplerUse { uniform, kind })?;
            Ok(this.access(Resource::Image(number), effect, &address, &data))
        })?;
        match (effect, kind.dimensions) {
            (Effect::Size, Dimensions::CubeArray) => result[2] = result[2].with(Binary::UintDivide, 6),
            (Effect::Size, Dimensions::MultisampleArray) => {
                result[2] = result[2].with(Binary::UintDivide, SAMPLES)
            }
            _ => {}
        }
        result.truncate(expression.ty.size());
        Ok(result)
    }
}
