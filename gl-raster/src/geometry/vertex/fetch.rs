//! Reads attributes from arrays of any type and stride.

use crate::geometry::inputs::{InputStore, Inputs, Source};
use crate::resource::{ArrayLayout, Attribute, Conversion, Scalar};
use crate::simd::{F, I, Isa, LANES, Lanes, V4, align_stack, simd, transpose};

/// The elements of the arrays that become a chunk's vertices.
#[derive(Clone, Copy)]
pub enum Selection<'a> {
    Range { first: u32, count: usize },
    List(&'a [u32]),
}

impl Selection<'_> {
    pub fn count(self) -> usize {
        match self {
            Self::Range { count, .. } => count,
            Self::List(elements) => elements.len(),
        }
    }

    pub fn groups(self) -> usize {
        self.count().div_ceil(LANES)
    }

    /// The last group repeats its last element.
    #[inline(always)]
    pub fn group<S: Isa>(self, s: S, group: usize) -> Lanes {
        match self {
            Self::Range { first, count } => {
                ((Lanes::NUMBERS.int(s) + (group * LANES) as i32).min(count as i32 - 1) + first.cast_signed())
                    .lanes()
            }
            Self::List(elements) => match elements[group * LANES..].first_chunk() {
                Some(whole) => Lanes(*whole),
                None => Lanes(std::array::from_fn(|lane| {
                    elements[(group * LANES + lane).min(elements.len() - 1)]
                })),
            },
        }
    }
}

#[derive(Clone, Copy)]
pub struct Fetcher<'a> {
    pub store: &'a InputStore,
    pub inputs: &'a Inputs,
    pub selection: Selection<'a>,
    pub instance: u32,
}

const DEFAULTS: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

impl Fetcher<'_> {
    #[inline(always)]
    pub fn fetch<S: Isa>(&self, s: S, attribute: Attribute, elements: &Lanes) -> V4<S> {
        match self.store.source(self.inputs, attribute) {
            Some(Source::Array(stored, layout)) => {
                let mut components = [Lanes::ZERO; 4];
                let bytes = self.store.bytes(stored);
                match self.instance.checked_div(layout.divisor) {
                    Some(element) => read_array(s, bytes, layout, &Lanes([element; LANES]), &mut components),
                    None => read_array(s, bytes, layout, elements, &mut components),
                }
                V4::load(s, &components)
            }
            Some(Source::Constant(value)) => V4::splat(s, (*value).into()),
            None => V4::splat(s, DEFAULTS.into()),
        }
    }
}

#[inline(always)]
fn start(layout: &ArrayLayout, element: u32) -> usize {
    (layout.offset as u64).wrapping_add(u64::from(element) * u64::from(layout.stride)) as usize
}

/// An element too near the end of its array for a 16-byte load, or of doubles, which become floats.
#[inline(never)]
fn read_slowly(bytes: &[u8], layout: &ArrayLayout, element: u32) -> [u8; 16] {
    let length = layout.element_bytes();
    let source = bytes.get(start(layout, element)..).and_then(|rest| rest.get(..length)).unwrap_or_default();
    let mut record = [0; 16];
    if layout.scalar == Scalar::F64 {
        for (float, double) in record.as_chunks_mut().0.iter_mut().zip(source.as_chunks().0) {
            *float = (f64::from_ne_bytes(*double) as f32).to_ne_bytes();
        }
    } else {
        record[..source.len()].copy_from_slice(source);
    }
    record
}

#[simd]
fn read_array<S: Isa>(
    s: S,
    bytes: &[u8],
    layout: &ArrayLayout,
    elements: &Lanes,
    components: &mut [Lanes; 4],
) {
    align_stack();
    let whole_starts = if layout.scalar == Scalar::F64 { 0 } else { bytes.len().saturating_sub(15) };
    let is_whole = |element: &u32| start(layout, *element) < whole_starts;
    let words = if elements.0.iter().fold(true, |all, element| all & is_whole(element)) {
        // SAFETY: sixteen bytes follow each of these starts, as was just checked.
        transpose(s, |lane| unsafe {
            bytes.as_ptr().add(start(layout, elements.load(lane))).cast::<[u8; 16]>().read()
        })
    } else {
        let mut records = [[0; 16]; LANES];
        for (lane, element) in elements.0.iter().enumerate() {
            records[lane] = match bytes.get(start(layout, *element)..).and_then(<[u8]>::first_chunk) {
                Some(whole) if is_whole(element) => *whole,
                _ if lane > 0 && elements.0[lane - 1] == *element => records[lane - 1],
                _ => read_slowly(bytes, layout, *element),
            };
        }
        transpose(s, |lane| records[lane])
    };
    for (index, component) in components.iter_mut().enumerate() {
        *component = match layout.scalar {
            _ if index >= usize::from(layout.components) && layout.conversion == Conversion::Integer => {
                I::splat(s, DEFAULTS[index] as i32).as_float()
            }
            _ if index >= usize::from(layout.components) => F::splat(s, DEFAULTS[index]),
            Scalar::F32 | Scalar::F64 => words[index].as_float(),
            Scalar::Fixed => words[index].to_float() * (1.0 / Scalar::FIXED_ONE),
            Scalar::F16 => words[index / 2].shift_down(16 * (index as u32 % 2)).half_to_float(),
            Scalar::PackedFloats => small_float(words[0], index),
            _ => integer_component(layout, words, index),
        }
        .lanes();
    }
    if layout.conversion == Conversion::Bgra {
        components.swap(0, 2);
    }
}

/// Each is a half without its sign and its last few bits.
#[inline(always)]
fn small_float<S: Isa>(word: I<S>, index: usize) -> F<S> {
    const HALF_BITS: u32 = 15;
    let (start, bits) = [(0, 11), (11, 11), (22, 10)][index % 3];
    ((word.shift_down(start) & ((1 << bits) - 1)) << (HALF_BITS - bits)).half_to_float()
}

#[inline(always)]
fn integer_component<S: Isa>(layout: &ArrayLayout, words: [I<S>; 4], index: usize) -> F<S> {
    let bits = match layout.scalar.is_packed() {
        true => [10, 10, 10, 2][index],
        false => 8 * layout.scalar.bytes() as u32,
    };
    let first_bit = index as u32 * if layout.scalar.is_packed() { 10 } else { bits };
    let topmost = words[first_bit as usize / 32 % 4] << (32 - bits - first_bit % 32);
    let is_signed = matches!(layout.scalar, Scalar::I8 | Scalar::I16 | Scalar::I32 | Scalar::PackedSigned);
    if layout.conversion == Conversion::Integer {
        return if is_signed { topmost >> (32 - bits) } else { topmost.shift_down(32 - bits) }.as_float();
    }
    let value = match (is_signed, bits) {
        (true, _) => (topmost >> (32 - bits)).to_float(),
        (false, 32) => topmost.shift_down(16).to_float() * 65536.0 + (topmost & 0xffff).to_float(),
        (false, _) => topmost.shift_down(32 - bits).to_float(),
    };
    let largest = (u32::MAX >> (32 - bits)) as f32;
    match (layout.conversion, is_signed) {
        (Conversion::Scaled, _) => value,
        (_, false) => value / largest,
        (Conversion::Snorm, true) => (value / (u32::MAX >> (33 - bits)) as f32).max(-1.0),
        (_, true) => (value * 2.0 + 1.0) / largest,
    }
}
