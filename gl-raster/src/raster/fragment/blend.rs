//! Blending and logical operations (sections 4.1.8 and 4.1.10).

use crate::resource::state::{Blend, BlendEquation, BlendFactor, BlendRule, LogicOp};
use crate::simd::color::Color;
use crate::simd::{I, Isa};

#[derive(Clone, Copy)]
pub struct Operands<C> {
    pub source: C,
    pub destination: C,
    pub constant: C,
}

impl<C> Operands<C> {
    /// `color` times `factor`, or `None` for zero (table 4.2).
    #[inline(always)]
    fn weigh<S: Isa>(self, s: S, color: C, factor: BlendFactor) -> Option<C>
    where
        C: Color<S>,
    {
        let Self { source, destination, constant } = self;
        Some(color.mul(match factor {
            BlendFactor::Zero => return None,
            BlendFactor::One => return Some(color),
            BlendFactor::SrcColor => source,
            BlendFactor::OneMinusSrcColor => source.one_minus(),
            BlendFactor::DstColor => destination,
            BlendFactor::OneMinusDstColor => destination.one_minus(),
            BlendFactor::SrcAlpha => source.alpha(),
            BlendFactor::OneMinusSrcAlpha => source.alpha().one_minus(),
            BlendFactor::DstAlpha => destination.alpha(),
            BlendFactor::OneMinusDstAlpha => destination.alpha().one_minus(),
            BlendFactor::ConstantColor => constant,
            BlendFactor::OneMinusConstantColor => constant.one_minus(),
            BlendFactor::ConstantAlpha => constant.alpha(),
            BlendFactor::OneMinusConstantAlpha => constant.alpha().one_minus(),
            BlendFactor::SrcAlphaSaturate => {
                source.alpha().min(destination.alpha().one_minus()).with_alpha_of(C::splat(s, [1.0; 4]))
            }
        }))
    }

    #[inline(always)]
    pub fn blend<S: Isa>(self, s: S, blend: &Blend) -> C
    where
        C: Color<S>,
    {
        let color = self.apply(s, blend.rgb);
        if blend.alpha == blend.rgb { color } else { color.with_alpha_of(self.apply(s, blend.alpha)) }
    }

    /// Table 4.1.
    #[inline(always)]
    fn apply<S: Isa>(self, s: S, rule: BlendRule) -> C
    where
        C: Color<S>,
    {
        let zero = C::splat(s, [0.0; 4]);
        let source = self.weigh(s, self.source, rule.source).unwrap_or(zero);
        let destination = self.weigh(s, self.destination, rule.destination).unwrap_or(zero);
        match rule.equation {
            BlendEquation::Add => source.add(destination),
            BlendEquation::Subtract => source.sub(destination),
            BlendEquation::ReverseSubtract => destination.sub(source),
            BlendEquation::Min => self.source.min(self.destination),
            BlendEquation::Max => self.source.max(self.destination),
        }
    }
}

#[inline(always)]
pub fn logic<S: Isa>(operation: LogicOp, source: I<S>, stored: I<S>) -> I<S> {
    let [both, only_source, only_stored, neither] = [0, 1, 2, 3].map(|bit| -(operation as i32 >> bit & 1));
    source & (stored & both | !stored & only_source) | !source & (stored & only_stored | !stored & neither)
}
