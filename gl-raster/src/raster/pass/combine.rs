//! The texture combiners (section 3.8.13).

use crate::resource::limits::TEXTURE_UNITS;
use crate::resource::state::{CombineFunc, Equation, FragmentState, Operand, Source};
use crate::simd::color::{Clamp, Color, ColorRows, clamp_rows};
use crate::simd::{Count, Isa, align_stack, simd};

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
        fill::<S, C>(s, [0.0, 0.0, 0.0, 1.0], Clamp::Unit, count, &mut self.0[unit]);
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
    place: u8,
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
                    Source::Texture(unit) => unit,
                    Source::Constant => CONSTANT as u8,
                    Source::Primary => PRIMARY as u8,
                    Source::Previous => previous as u8,
                },
                is_inverted: matches!(argument.operand, Operand::OneMinusColor | Operand::OneMinusAlpha),
                spreads_alpha: !is_alpha
                    && matches!(argument.operand, Operand::Alpha | Operand::OneMinusAlpha),
            };
        }
        Self { function: equation.function, arguments, scale_shift: equation.scale_shift }
    }

    /// The function, if it takes its arguments as they are and has no scale.
    #[inline(always)]
    fn plain_function(&self) -> Option<CombineFunc> {
        (*self == self.as_plain(self.function)).then_some(self.function)
    }

    #[inline(always)]
    fn as_plain(&self, function: CombineFunc) -> Self {
        let plain = |number: usize| Fetch { place: self.arguments[number].place, ..Fetch::default() };
        Self { function, arguments: [plain(0), plain(1), plain(2)], scale_shift: 0 }
    }

    /// Where the result already is, if this step only copies.
    fn copied_place(&self) -> Option<usize> {
        let place = usize::from(self.arguments[0].place);
        (self.plain_function() == Some(CombineFunc::Replace) && place != CONSTANT).then_some(place)
    }

    #[inline(always)]
    fn argument<S: Isa, C: Color<S>>(&self, s: S, number: usize, palette: &Palette, vector: usize) -> C {
        let fetch = self.arguments[number];
        let color = C::load(s, &palette.0[usize::from(fetch.place)], vector);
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

#[derive(Clone, Copy)]
struct Unit {
    number: u8,
    rgb: Step,
    /// `None` when the RGB step gives the right alpha too.
    alpha: Option<Step>,
    reads_constant: bool,
}

/// The work that a pass's combiners come down to.
pub struct Combiners {
    units: [Option<Unit>; TEXTURE_UNITS],
    result: usize,
}

impl Combiners {
    pub fn new(state: &FragmentState) -> Self {
        let mut combiners = Self { units: [None; TEXTURE_UNITS], result: PRIMARY };
        if !state.uses_color() {
            return combiners;
        }
        let mut count = 0;
        for (number, combiner) in (0..).zip(&state.combiners) {
            let Some(combiner) = combiner else { continue };
            let previous = combiners.result;
            let rgb = Step::new(&combiner.rgb, previous, false);
            let alpha = Step::new(&combiner.alpha, previous, true);
            let gives_alpha_too =
                rgb.function == CombineFunc::Dot3Rgba || Step::new(&combiner.rgb, previous, true) == alpha;
            if gives_alpha_too && let Some(place) = rgb.copied_place() {
                combiners.result = place;
                continue;
            }
            let mut arguments = rgb.arguments.iter().chain(&alpha.arguments);
            let reads_constant = arguments.any(|fetch| usize::from(fetch.place) == CONSTANT);
            let alpha = if gives_alpha_too { None } else { Some(alpha) };
            combiners.units[count] = Some(Unit { number, rgb, alpha, reads_constant });
            combiners.result = RESULT;
            count += 1;
        }
        combiners
    }

    /// Returns the last combiner's colours.
    pub fn run<'p, S: Isa, C: Color<S>>(
        &self,
        s: S,
        state: &FragmentState,
        count: Count,
        palette: &'p mut Palette,
    ) -> &'p mut ColorRows {
        let clamp = Clamp::unit_if(state.clamps_colors);
        for unit in self.units.iter().map_while(Option::as_ref) {
            if unit.reads_constant
                && let Some(combiner) = &state.combiners[usize::from(unit.number)]
            {
                fill::<S, C>(s, combiner.constant, clamp, count, &mut palette.0[CONSTANT]);
            }
            combine::<S, C>(s, unit, count, palette);
            clamp_rows::<S, C>(s, clamp, count, &mut palette.0[RESULT]);
        }
        &mut palette.0[self.result]
    }
}

#[simd]
fn fill<S: Isa, C: Color<S>>(s: S, color: [f32; 4], clamp: Clamp, count: Count, rows: &mut ColorRows) {
    let color = C::splat(s, color).clamped(clamp);
    for vector in count.vectors() {
        color.store(rows, vector);
    }
}

/// Replacing and modulating, with or without the texture's alpha, get loops in which the steps are constants.
#[simd]
fn combine<S: Isa, C: Color<S>>(s: S, unit: &Unit, count: Count, palette: &mut Palette) {
    use CombineFunc::{Modulate, Replace};
    align_stack();
    let Unit { rgb, alpha, .. } = unit;
    match (rgb.plain_function(), alpha.as_ref().map(Step::plain_function)) {
        (Some(Modulate), None) => combine_as::<S, C>(s, &rgb.as_plain(Modulate), None, count, palette),
        (Some(Modulate), Some(Some(Replace))) => combine_as::<S, C>(
            s,
            &rgb.as_plain(Modulate),
            alpha.map(|step| step.as_plain(Replace)),
            count,
            palette,
        ),
        (Some(Replace), Some(Some(Replace))) => combine_as::<S, C>(
            s,
            &rgb.as_plain(Replace),
            alpha.map(|step| step.as_plain(Replace)),
            count,
            palette,
        ),
        _ => combine_as::<S, C>(s, rgb, *alpha, count, palette),
    }
}

#[inline(always)]
fn combine_as<S: Isa, C: Color<S>>(
    s: S,
    rgb: &Step,
    alpha: Option<Step>,
    count: Count,
    palette: &mut Palette,
) {
    for vector in count.vectors() {
        let color: C = rgb.evaluate(s, palette, vector);
        match &alpha {
            Some(alpha) => color.with_alpha_of(alpha.evaluate(s, palette, vector)),
            None => color,
        }
        .store(&mut palette.0[RESULT], vector);
    }
}
