//! Blending and logical operations (sections 4.1.8 and 4.1.10).

use crate::resource::state::{Blend, BlendEquation, BlendFactor, BlendRule, LogicOp};
use crate::simd::color::Color;
use crate::simd::{I, Isa};

#[derive(Clone, Copy)]
pub struct Operands<C> {
    pub source: C,
    pub second: C,
    pub destination: C,
    pub constant: C,
}

impl BlendFactor {
    #[inline(always)]
    fn takes_alpha(self) -> bool {
        use BlendFactor::*;
        matches!(
            self,
            SrcAlpha
                | OneMinusSrcAlpha
                | DstAlpha
                | OneMinusDstAlpha
                | ConstantAlpha
                | OneMinusConstantAlpha
                | Src1Alpha
                | OneMinusSrc1Alpha
        )
    }

    #[inline(always)]
    fn is_complement(self) -> bool {
        use BlendFactor::*;
        matches!(
            self,
            OneMinusSrcColor
                | OneMinusSrcAlpha
                | OneMinusDstColor
                | OneMinusDstAlpha
                | OneMinusConstantColor
                | OneMinusConstantAlpha
                | OneMinusSrc1Color
                | OneMinusSrc1Alpha
        )
    }
}

impl<C> Operands<C> {
    /// `color` times `factor`, or `None` for zero (table 4.2).
    #[inline(always)]
    fn weigh<S: Isa>(self, s: S, color: C, factor: BlendFactor) -> Option<C>
    where
        C: Color<S>,
    {
        use BlendFactor::*;
        let Self { source, second, destination, constant } = self;
        let mut weight = match factor {
            Zero => return None,
            One => return Some(color),
            SrcColor | OneMinusSrcColor | SrcAlpha | OneMinusSrcAlpha => source,
            DstColor | OneMinusDstColor | DstAlpha | OneMinusDstAlpha => destination,
            ConstantColor | OneMinusConstantColor | ConstantAlpha | OneMinusConstantAlpha => constant,
            Src1Color | OneMinusSrc1Color | Src1Alpha | OneMinusSrc1Alpha => second,
            SrcAlphaSaturate => {
                source.alpha().min(destination.alpha().one_minus()).with_alpha_of(C::splat(s, [1.0; 4]))
            }
        };
        if factor.takes_alpha() {
            weight = weight.alpha();
        }
        if factor.is_complement() {
            weight = weight.one_minus();
        }
        Some(color.mul(weight))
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
