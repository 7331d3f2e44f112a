//! Wraps one coordinate and finds the texels that a filter reads along its axis (sections 3.8.7 and 3.8.8).
//!
//! Whatever the coordinate, NaN included, every index returned is inside the image.

use super::corners::Case;
use super::{Shape, Texture};
use crate::resource::state::Wrap;
use crate::simd::{F, I, Isa, M};

/// Positions are in texels with 16 fractional bits.
const TEXEL: i32 = 1 << 16;
/// A pixel centre that falls exactly between two texels belongs to the upper one. Interpolation may miss by
/// a few units in the last place, which would make such rows and columns ragged.
const TIE_BREAK: f32 = 1.0 / (1 << TIE_BREAK_BITS) as f32;
const TIE_BREAK_BITS: u32 = 21;

#[derive(Clone, Copy)]
pub struct Axis<S: Isa> {
    wrap: Wrap,
    has_border: bool,
    /// Without the border.
    side: I<S>,
    /// From a coordinate to a position.
    scale: F<S>,
    tie_break: f32,
    snaps: bool,
    gathers: bool,
}

#[derive(Clone, Copy)]
pub struct Tap<S: Isa> {
    /// Into the stored image, border included.
    pub index: I<S>,
    /// The border colour replaces the texel.
    pub outside: M<S>,
}

impl<S: Isa> Axis<S> {
    /// As a constant, `case` lets the compiler drop the other cases.
    #[inline(always)]
    pub fn new(texture: &Texture, axis: usize, level: I<S>, case: Case) -> Self {
        let side = texture.texels().side(axis, level);
        let (scale, tie_break) = match texture.shape() {
            Shape::Rectangle => (side.constant(TEXEL), TIE_BREAK * texture.mipmaps().size[axis] as f32),
            _ => (side << 16, TIE_BREAK),
        };
        let (wrap, has_border) =
            case.wrap.map_or((texture.sampler.wrap[axis], texture.mipmaps().border), |wrap| (wrap, false));
        Self {
            wrap,
            has_border,
            side,
            scale: scale.to_float(),
            tie_break,
            snaps: case.snaps,
            gathers: case.gathers,
        }
    }

    /// With the border.
    #[inline(always)]
    pub fn stored_side(self) -> I<S> {
        self.side + 2 * i32::from(self.has_border)
    }

    /// May be anything for a coordinate that is not finite.
    #[inline(always)]
    fn position(self, coordinate: F<S>) -> F<S> {
        let end = (self.side << 16).to_float();
        match self.wrap {
            Wrap::Repeat => coordinate.fract() * self.scale,
            Wrap::MirroredRepeat => (-((coordinate * 0.5).fract() * 2.0 - 1.0).abs() + 1.0) * self.scale,
            Wrap::Clamp | Wrap::ClampToEdge => (coordinate * self.scale).clamp(0.0, end),
            Wrap::MirrorClampToEdge => (coordinate.abs() * self.scale).clamp(0.0, end),
            Wrap::ClampToBorder => {
                (coordinate * self.scale).clamp(-0.5 * TEXEL as f32, end + 0.5 * TEXEL as f32)
            }
        }
    }

    /// `index` is from 0 to the side less one.
    #[inline(always)]
    fn inside(self, index: I<S>) -> Tap<S> {
        let index = if self.has_border { index + 1 } else { index };
        Tap { index, outside: M::splat(index.isa(), false) }
    }

    /// Any `index`: past either end lies the border texel, if there is one, and then the border colour.
    #[inline(always)]
    fn bordered(self, index: I<S>) -> Tap<S> {
        if self.has_border {
            let clamped = index.clamp(-1, self.side);
            return Tap { index: clamped + 1, outside: !clamped.eq(index) };
        }
        let clamped = index.clamp(0, self.side - 1);
        Tap { index: clamped, outside: !clamped.eq(index) }
    }

    #[inline(always)]
    pub fn nearest(self, coordinate: F<S>) -> Tap<S> {
        let coordinate = coordinate + self.tie_break;
        let last = self.side - 1;
        // The commonest wraps skip the fractional bits, which changes no rounding.
        let to_texels = self.scale * (1.0 / TEXEL as f32);
        match self.wrap {
            Wrap::Repeat => {
                self.inside((coordinate.fract() * to_texels).truncate_to_int().min_unsigned(last))
            }
            Wrap::Clamp | Wrap::ClampToEdge => {
                self.inside((coordinate * to_texels).clamp(0.0, last.to_float()).truncate_to_int())
            }
            Wrap::MirroredRepeat | Wrap::MirrorClampToEdge => {
                self.inside((self.position(coordinate).truncate_to_int() >> 16).min_unsigned(last))
            }
            Wrap::ClampToBorder => self.bordered(self.position(coordinate).truncate_to_int() >> 16),
        }
    }

    /// `position` counts from the centre of the first texel.
    #[inline(always)]
    fn snap(self, position: I<S>) -> I<S> {
        let reach = self.side >> (TIE_BREAK_BITS - 16);
        let center = (position + TEXEL / 2) & -TEXEL;
        center.replace((position - center).abs().gt(reach), position)
    }

    /// The two texels, and in the low 16 bits of each lane the weight of the second.
    #[inline(always)]
    pub fn linear(self, coordinate: F<S>) -> ([Tap<S>; 2], I<S>) {
        let mut position = self.position(coordinate).round_to_int() - TEXEL / 2;
        // The wraps that fold or clamp the position would exchange or repeat the texels, so each is wrapped alone.
        if self.gathers && !matches!(self.wrap, Wrap::Repeat | Wrap::Clamp) {
            let to_texels = self.scale * (1.0 / TEXEL as f32);
            let first = (coordinate * to_texels - 0.5).floor();
            return (
                [self.nearest((first + 0.5) / to_texels), self.nearest((first + 1.5) / to_texels)],
                position,
            );
        }
        if self.snaps {
            position = self.snap(position);
        }
        let last = self.side - 1;
        match self.wrap {
            Wrap::Repeat => {
                // As unsigned, -1 is large, so it wraps to the last texel.
                let low = (position >> 16).min_unsigned(last);
                ([self.inside(low), self.inside((low + 1).replace(low.eq(last), 0))], position)
            }
            Wrap::MirroredRepeat | Wrap::ClampToEdge | Wrap::MirrorClampToEdge => {
                let position = position.clamp(0, last << 16);
                let low = position >> 16;
                ([self.inside(low), self.inside((low + 1).min(last))], position)
            }
            Wrap::Clamp | Wrap::ClampToBorder => {
                ([self.bordered(position >> 16), self.bordered((position >> 16) + 1)], position)
            }
        }
    }

    /// The four texels around the position, and in the low 16 bits its distance from the second.
    #[inline(always)]
    pub fn four(self, coordinate: F<S>) -> ([Tap<S>; 4], I<S>) {
        let (side, last) = (self.side, self.side - 1);
        let mut position = self.position(coordinate).round_to_int() - TEXEL / 2;
        if matches!(self.wrap, Wrap::ClampToEdge | Wrap::MirrorClampToEdge) {
            position = position.clamp(0, last << 16);
        }
        let mut taps = [self.inside(last); 4];
        for (step, tap) in (-1..).zip(&mut taps) {
            let index = (position >> 16) + step;
            let (before, after) = (index.lt(0), index.gt(last));
            let wrapped = match self.wrap {
                Wrap::Repeat => index.replace(before, index + side).replace(after, index - side),
                Wrap::MirroredRepeat => index.replace(before, !index).replace(after, side + last - index),
                Wrap::MirrorClampToEdge => index.replace(before, !index),
                _ => index,
            };
            *tap = match self.wrap {
                Wrap::Clamp | Wrap::ClampToBorder => self.bordered(index),
                _ => self.inside(wrapped.clamp(0, last)),
            };
        }
        (taps, position)
    }
}
