//! How a texture's stored bits become colours.

use super::Mipmaps;
use super::texels::Texels;
use crate::resource::Format;
use crate::resource::format::{Component, Descriptor};
use crate::simd::color::{Color, ColorRows, Fixed, Float, Precision};
use crate::simd::{Count, F, Isa, simd};
use std::sync::atomic::AtomicU64;

/// Which of a texel's components takes the place of red, green, blue or alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Swizzle {
    Red,
    Green,
    Blue,
    Alpha,
    Zero,
    One,
}

impl Swizzle {
    pub const IDENTITY: [Self; 4] = [Self::Red, Self::Green, Self::Blue, Self::Alpha];

    /// What `second` makes of the result of `first`.
    pub fn compose(first: [Self; 4], second: [Self; 4]) -> [Self; 4] {
        second.map(|source| first.get(source as usize).copied().unwrap_or(source))
    }
}

/// Storage, read as some format and swizzled. Making one costs more than pairing it with a sampler.
#[derive(Debug)]
pub struct View {
    pub(super) texels: Texels,
    format: Format,
    swizzle: [Swizzle; 4],
    /// What the fixed-point filter takes the format to be, and the swizzle that puts its results right.
    pub(super) fixed_format: Format,
    fixed_swizzle: [Swizzle; 4],
    /// The last queue that counted this memory against its bound.
    pub(crate) counted_by: AtomicU64,
}

/// Of the formats that the fixed-point filter knows, the one most like `layout`.
fn nearest_fixed_format(layout: &Descriptor) -> Format {
    use Format::{Alpha8, Bgra8, Bgrx8, Intensity8, Luminance8, LuminanceAlpha8};
    let known = [Bgra8, Bgrx8, LuminanceAlpha8, Luminance8, Intensity8, Alpha8];
    let same = known.into_iter().find(|format| format.descriptor() == layout);
    let same_size = known.into_iter().find(|format| format.bytes() == layout.bytes());
    same.or(same_size).unwrap_or(Bgra8)
}

/// The swizzle that gives the components of `wanted` from those of `read`, which has the same fields.
fn swizzle_between(read: &Descriptor, wanted: &Descriptor) -> [Swizzle; 4] {
    if read == wanted {
        return Swizzle::IDENTITY;
    }
    wanted.components.map(|component| match read.components.iter().position(|own| *own == component) {
        Some(index) => Swizzle::IDENTITY[index],
        None if component == Component::One => Swizzle::One,
        None => Swizzle::Zero,
    })
}

impl View {
    /// # Panics
    /// If the images are not those of a complete texture, or their texels differ in size from those of `format`.
    pub fn new(mipmaps: Mipmaps, format: Format, swizzle: [Swizzle; 4]) -> Self {
        assert_eq!(mipmaps.images[0].format().bytes(), format.bytes());
        let layout = format.descriptor();
        // A comparison's result is a luminance.
        let filtered = if layout.depth.is_some() { Format::Luminance8.descriptor() } else { layout };
        let fixed_format = nearest_fixed_format(filtered);
        let fixed_swizzle = Swizzle::compose(swizzle_between(fixed_format.descriptor(), filtered), swizzle);
        let texels = Texels::new(mipmaps);
        Self { texels, format, swizzle, fixed_format, fixed_swizzle, counted_by: AtomicU64::new(0) }
    }

    /// The images as they are.
    pub fn plain(mipmaps: Mipmaps) -> Self {
        let format = mipmaps.images[0].format();
        Self::new(mipmaps, format, Swizzle::IDENTITY)
    }

    pub fn mipmaps(&self) -> &Mipmaps {
        self.texels.mipmaps()
    }

    pub fn format(&self) -> Format {
        self.format
    }

    pub fn swizzle(&self) -> [Swizzle; 4] {
        self.swizzle
    }

    pub(super) fn swizzles_fixed_colors(&self) -> bool {
        self.fixed_swizzle != Swizzle::IDENTITY
    }

    /// Takes what a filter of this precision left in `colors` to the view's components.
    #[inline(always)]
    pub(super) fn apply_swizzle<S: Isa>(
        &self,
        s: S,
        precision: Precision,
        count: Count,
        colors: &mut ColorRows,
    ) {
        match precision {
            Precision::Fixed if self.swizzles_fixed_colors() => {
                swizzle_fixed(s, self.fixed_swizzle, count, colors);
            }
            Precision::Float if self.swizzle != Swizzle::IDENTITY => swizzle_floats(s, self, count, colors),
            _ => {}
        }
    }
}

#[simd]
fn swizzle_fixed<S: Isa>(s: S, swizzle: [Swizzle; 4], count: Count, colors: &mut ColorRows) {
    for vector in count.vectors() {
        let Fixed([even, odd]) = Fixed::load(s, colors, vector);
        let [even, odd] = [even.words(), odd.words()];
        let sources =
            [even >> 16, odd & 0xffff, even & 0xffff, odd >> 16, even.constant(0), even.constant(0x7fff)];
        let [red, green, blue, alpha] = swizzle.map(|source| source as usize);
        let even = sources[blue] | sources[red] << 16;
        let odd = sources[green] | sources[alpha] << 16;
        Fixed([even.halves(), odd.halves()]).store(colors, vector);
    }
}

#[simd]
fn swizzle_floats<S: Isa>(s: S, view: &View, count: Count, colors: &mut ColorRows) {
    let one = F::splat(s, view.format.descriptor().constant(Component::One));
    for vector in count.vectors() {
        let Float([red, green, blue, alpha]) = Float::load(s, colors, vector);
        let sources = [red, green, blue, alpha, F::splat(s, 0.0), one];
        for (row, source) in colors.iter_mut().zip(view.swizzle) {
            row[vector] = sources[source as usize].lanes();
        }
    }
}
