//! The texture combiners (section 3.8.13).

use crate::color::{Color, ColorRows};
use crate::limits::TEXTURE_UNITS;
use crate::row::Count;
use crate::simd::{Isa, simd};
use crate::state::{CombineFunc, Combiner, Equation, Operand, Source};

/// The colours that combiners read: each unit's texels, then those below.
#[derive(bytemuck::Zeroable)]
pub struct Palette([ColorRows; TEXTURE_UNITS + 3]);

const PRIMARY: usize = TEXTURE_UNITS;
const CONSTANT: usize = TEXTURE_UNITS + 1;
const RESULT: usize = TEXTURE_UNITS + 2;

impl Palette {
    pub fn primary(&mut self) -> &mut ColorRows {
        &mut self.0[PRIMARY]
    }

    pub fn texels(&mut self, unit: usize) -> &mut ColorRows {
        &mut self.0[unit]
    }

    /// For a unit with no texture.
    pub fn fill_texels<S: Isa, C: Color<S>>(&mut self, s: S, unit: usize, count: Count) {
        fill::<S, C>(s, [0.0, 0.0, 0.0, 1.0], count, &mut self.0[unit]);
    }
}

/// An equation whose sources are places in the palette.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Step {
    function: CombineFunc,
    arguments: [Fetch; 3],
    scale_shift: u8,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Fetch {
    place: usize,
    is_inverted: bool,
    spreads_alpha: bool,
}

impl Step {
    /// An alpha equation works on whole colours too, and only the result's alpha is kept.
    fn new(equation: &Equation, previous: usize, is_alpha: bool) -> Self {
        let mut arguments = [Fetch::default(); 3];
        for (fetch, argument) in arguments.iter_mut().zip(equation.used_arguments()) {
            *fetch = Fetch {
                place: match argument.source {
                    Source::Texture(unit) => unit.into(),
                    Source::Constant => CONSTANT,
                    Source::Primary => PRIMARY,
                    Source::Previous => previous,
                },
                is_inverted: matches!(argument.operand, Operand::OneMinusColor | Operand::OneMinusAlpha),
                spreads_alpha: !is_alpha
                    && matches!(argument.operand, Operand::Alpha | Operand::OneMinusAlpha),
            };
        }
        Self { function: equation.function, arguments, scale_shift: equation.scale_shift }
    }

    /// Where the result already is, if this step only copies.
    fn copied_place(&self) -> Option<usize> {
        let Fetch { place, is_inverted, spreads_alpha } = self.arguments[0];
        let copies =
            self.function == CombineFunc::Replace && self.scale_shift == 0 && !is_inverted && !spreads_alpha;
        (copies && place != CONSTANT).then_some(place)
    }

    #[inline(always)]
    fn argument<S: Isa, C: Color<S>>(&self, s: S, number: usize, palette: &Palette, vector: usize) -> C {
        let fetch = self.arguments[number];
        let color = C::load(s, &palette.0[fetch.place], vector);
        let color = if fetch.spreads_alpha { color.alpha() } else { color };
        if fetch.is_inverted { color.one_minus() } else { color }
    }

    /// Tables 3.24 and 3.25.
    #[inline(always)]
    fn evaluate<S: Isa, C: Color<S>>(&self, s: S, palette: &Palette, vector: usize) -> C {
        let first: C = self.argument(s, 0, palette, vector);
        let mut result = first;
        if self.function != CombineFunc::Replace {
            let second: C = self.argument(s, 1, palette, vector);
            result = match self.function {
                CombineFunc::Replace | CombineFunc::Modulate => first.mul(second),
                CombineFunc::Add => first.add(second),
                CombineFunc::AddSigned => first.add_signed(second),
                CombineFunc::Interpolate => second.mix(first, self.argument(s, 2, palette, vector)),
                CombineFunc::Subtract => first.sub(second),
                CombineFunc::Dot3Rgb | CombineFunc::Dot3Rgba => first.dot3(second),
            };
        }
        for _ in 0..self.scale_shift.min(2) {
            result = result.add(result);
        }
        result
    }
}

/// Runs the combiners in turn, and returns the last one's colours.
pub fn run<'p, 'c, S: Isa, C: Color<S>>(
    s: S,
    combiners: impl Iterator<Item = &'c Combiner>,
    count: Count,
    palette: &'p mut Palette,
) -> &'p mut ColorRows {
    let mut previous = PRIMARY;
    for combiner in combiners {
        let (rgb, alpha) =
            (Step::new(&combiner.rgb, previous, false), Step::new(&combiner.alpha, previous, true));
        let gives_alpha_too =
            rgb.function == CombineFunc::Dot3Rgba || Step::new(&combiner.rgb, previous, true) == alpha;
        if let Some(place) = rgb.copied_place().filter(|_| gives_alpha_too) {
            previous = place;
            continue;
        }
        if rgb.arguments.iter().chain(&alpha.arguments).any(|fetch| fetch.place == CONSTANT) {
            fill::<S, C>(s, combiner.constant, count, &mut palette.0[CONSTANT]);
        }
        combine::<S, C>(s, &rgb, (!gives_alpha_too).then_some(&alpha), count, palette);
        previous = RESULT;
    }
    &mut palette.0[previous]
}

#[simd]
fn fill<S: Isa, C: Color<S>>(s: S, color: [f32; 4], count: Count, rows: &mut ColorRows) {
    let color = C::splat(s, color);
    for vector in count.vectors() {
        color.store(rows, vector);
    }
}

#[simd]
fn combine<S: Isa, C: Color<S>>(s: S, rgb: &Step, alpha: Option<&Step>, count: Count, palette: &mut Palette) {
    for vector in count.vectors() {
        let color: C = rgb.evaluate(s, palette, vector);
        match alpha {
            Some(alpha) => color.with_alpha_of(alpha.evaluate(s, palette, vector)),
            None => color,
        }
        .store(&mut palette.0[RESULT], vector);
    }
}
