//! A shader's lookups in a plain volume: 3D, with one deep component, a linear filter and no mipmaps.
//!
//! A ray caster takes dozens of these for each pixel. One loop finds the cells from the shader's registers, and another
//! filters them into a register. They add the same terms in the same order as the general steps.

use super::one_pass::Sums;
use super::{Extent, slice_weights, unit};
use crate::resource::Format;
use crate::resource::format::Descriptor;
use crate::resource::state::{Filter, Wrap};
use crate::sampler::axis::Axis;
use crate::sampler::corners::Case;
use crate::sampler::detail::FULL_WEIGHT;
use crate::sampler::texels::Images;
use crate::sampler::{Detail, SampleScratch, Shape, Swizzle, Texture};
use crate::simd::{BATCH, F, I, Isa, Lanes, align_stack, set_bits, simd};

pub fn serves(texture: &Texture) -> bool {
    texture.shape() == Shape::D3
        && matches!(texture.view.format(), Format::R16 | Format::R16F | Format::R32F)
        && texture.detail_needed() == Detail::None
        && texture.sampler.magnify == Filter::Linear
        && matches!(texture.only_wrap, Some(Wrap::Repeat | Wrap::ClampToEdge))
        && texture.view.swizzle()[0] == Swizzle::Red
}

/// Where one vector's lanes lie among the texels.
#[derive(bytemuck::Zeroable)]
pub struct Cell {
    /// The index of the first of its eight texels.
    first: Lanes,
    /// See [`cell_weights`].
    fractions: Lanes,
    far_share: Lanes,
}

pub type Cells = [Cell; BATCH];

/// Gives the red of each of `vectors`, in a texture that [`Texture::is_plain_volume`].
#[inline(always)]
pub fn sample_volume<S: Isa>(
    s: S,
    texture: &Texture,
    scratch: &mut SampleScratch,
    vectors: u16,
    coordinates: impl Fn(usize) -> [F<S>; 3],
    deliver: impl Fn(usize, F<S>),
) {
    let cells = &mut scratch.cells;
    let repeats = texture.only_wrap == Some(Wrap::Repeat);
    let inside = match repeats {
        true => locate::<S, _, true>(s, texture, vectors, &coordinates, cells),
        false => locate::<S, _, false>(s, texture, vectors, &coordinates, cells),
    };
    // Two functions for each format: one that held them all would take the compiler many minutes.
    macro_rules! specialise {
        ($format:ident) => {{
            /// Returns the vectors that it has filtered.
            #[simd]
            fn filter_inside<S: Isa, D: Fn(usize, F<S>)>(
                s: S,
                texture: &Texture,
                mut vectors: u16,
                cells: &Cells,
                deliver: &D,
            ) -> u16 {
                align_stack();
                let volume = Volume::new(s, texture, const { Format::$format.descriptor() }, Wrap::Repeat);
                for vector in set_bits(vectors).map(|vector| vector % BATCH) {
                    match volume.filter_inside::<{ Format::$format.bytes() }>(&cells[vector]) {
                        Some(red) => deliver(vector, red),
                        None => vectors &= !(1 << vector),
                    }
                }
                vectors
            }
            #[simd]
            fn filter_anywhere<S: Isa, C: Fn(usize) -> [F<S>; 3], D: Fn(usize, F<S>)>(
                s: S,
                texture: &Texture,
                wrap: Wrap,
                vectors: u16,
                coordinates: &C,
                deliver: &D,
            ) {
                align_stack();
                let volume = Volume::new(s, texture, const { Format::$format.descriptor() }, wrap);
                for vector in set_bits(vectors).map(|vector| vector % BATCH) {
                    deliver(vector, volume.filter::<{ Format::$format.bytes() }>(coordinates(vector)));
                }
            }
            let at_edges = vectors & !filter_inside(s, texture, inside, cells, &deliver);
            if at_edges != 0 {
                let wrap = if repeats { Wrap::Repeat } else { Wrap::ClampToEdge };
                filter_anywhere(s, texture, wrap, at_edges, &coordinates, &deliver);
            }
        }};
    }
    match texture.view.format() {
        Format::R16 => specialise!(R16),
        Format::R16F => specialise!(R16F),
        _ => specialise!(R32F),
    }
}

/// Returns those of `vectors` in which no cell wraps round a row or a slice.
#[simd]
fn locate<S: Isa, C: Fn(usize) -> [F<S>; 3], const REPEATS: bool>(
    s: S,
    texture: &Texture,
    mut vectors: u16,
    coordinates: &C,
    cells: &mut Cells,
) -> u16 {
    align_stack();
    let wrap = if REPEATS { Wrap::Repeat } else { Wrap::ClampToEdge };
    let Volume { axes, area, .. } = Volume::new(s, texture, texture.layout(), wrap);
    let width = axes[0].stored_side();
    let height = axes[1].stored_side();
    for vector in set_bits(vectors).map(|vector| vector % BATCH) {
        let [x, y, z] = coordinates(vector);
        let ([left, _], across) = axes[0].linear(x);
        let ([lower, _], up) = axes[1].linear(y);
        let ([near, _], deep) = axes[2].linear(z);
        let [fractions, far_share] = pack_fractions(across, up, deep);
        cells[vector] = Cell {
            first: (near.index * area + lower.index.small_product(width) + left.index).lanes(),
            fractions: fractions.lanes(),
            far_share: far_share.lanes(),
        };
        // The last slice is found by the check of the indices. At a clamped edge, what follows has no weight.
        let wraps_round = REPEATS && (left.index.eq(width - 1) | lower.index.eq(height - 1)).bits() != 0;
        vectors &= !(u16::from(wraps_round) << vector);
    }
    vectors
}

#[derive(Clone, Copy)]
struct Volume<'a, S: Isa> {
    images: Images<'a, S>,
    layout: &'static Descriptor,
    wrap: Wrap,
    axes: [Axis<S>; 3],
    /// The texels in a slice.
    area: I<S>,
    /// From the first row of a cell of eight texels to each of its four rows.
    cell_rows: [u32; 4],
}

/// The fractions along x and y in the halves of a word, and the far slice's share of the whole weight.
#[inline(always)]
fn pack_fractions<S: Isa>(across: I<S>, up: I<S>, deep: I<S>) -> [I<S>; 2] {
    let whole = deep.constant(FULL_WEIGHT).low_half_twice();
    [across & 0xffff | up << 16, whole.mul_high(deep.low_half_twice()).words() & 0xffff]
}

/// Of the lower left and right texel and then the upper, in the near slice and then the far one.
#[inline(always)]
fn cell_weights<S: Isa>([fractions, far_share]: [I<S>; 2]) -> [[[F<S>; 2]; 2]; 2] {
    const WHOLE: Extent = Extent { columns: 2, rows: 2, irregular: 0 };
    let near_share = far_share.constant(FULL_WEIGHT) - far_share;
    [slice_weights(near_share, fractions, WHOLE), slice_weights(far_share, fractions, WHOLE)]
}

impl<'a, S: Isa> Volume<'a, S> {
    #[inline(always)]
    fn new(s: S, texture: &'a Texture, layout: &'static Descriptor, wrap: Wrap) -> Self {
        let case = Case {
            axes: 3,
            filter: Filter::Linear,
            wrap: Some(wrap),
            snaps: true,
            may_have_layers: false,
            gathers: false,
        };
        let level = I::splat(s, 0);
        let axes = [
            Axis::new(texture, 0, level, case),
            Axis::new(texture, 1, level, case),
            Axis::new(texture, 2, level, case),
        ];
        let area = axes[1].stored_side().small_product(axes[0].stored_side());
        let [width, height, ..] = texture.mipmaps().size;
        let cell_rows = [0, width, width * height, width * height + width];
        Self { images: texture.texels().image(s, 0), layout, wrap, axes, area, cell_rows }
    }

    /// The same as [`Self::filter`] in half the instructions, unless a lane's cell leaves the image or holds a
    /// texel that is not finite. One index and one check serve all of a cell.
    #[inline(always)]
    fn filter_inside<const BYTES: usize>(self, cell: &'a Cell) -> Option<F<S>> {
        let s = self.area.isa();
        let rows = self.images.at_offsets::<BYTES, 4>(&cell.first, self.cell_rows)?;

        let [near_weights, far_weights] = cell_weights([cell.fractions.int(s), cell.far_share.int(s)]);
        let mut sums = Sums::zero(s, self.layout);
        sums.add_finite_pair(rows[0].neighbors(), near_weights[0]);
        sums.add_finite_pair(rows[1].neighbors(), near_weights[1]);
        sums.add_finite_pair(rows[2].neighbors(), far_weights[0]);
        sums.add_finite_pair(rows[3].neighbors(), far_weights[1]);
        // Only in these two ways can a texel with no weight have left a trace.
        let red = sums.red();
        let is_spoilt = !red.eq(red) | red.bits().eq(I::word(s, (-0.0f32).to_bits()));
        if self.layout.is_float() && is_spoilt.bits() != 0 { None } else { Some(self.finish(sums)) }
    }

    #[inline(always)]
    fn finish(self, sums: Sums<S>) -> F<S> {
        if self.layout.is_float() {
            sums.red()
        } else {
            (sums.red() * (1.0 / unit(self.layout, 0))).clamp(0.0, 1.0)
        }
    }

    #[inline(always)]
    fn filter<const BYTES: usize>(self, [x, y, z]: [F<S>; 3]) -> F<S> {
        let ([left, right], across) = self.axes[0].linear(x);
        let ([lower, upper], up) = self.axes[1].linear(y);
        let ([near, far], deep) = self.axes[2].linear(z);
        let width = self.axes[0].stored_side();
        let rows =
            [lower.index.small_product(width) + left.index, upper.index.small_product(width) + left.index];
        // At a clamped edge the right texel has no weight, so whatever follows the left one will do.
        let wraps_round = self.wrap == Wrap::Repeat && right.index.eq(0).bits() != 0;
        let step = wraps_round.then_some(right.index - left.index);

        let mut sums = Sums::zero(x.isa(), self.layout);
        let [near_weights, far_weights] = cell_weights(pack_fractions(across, up, deep));
        self.add_slice::<BYTES>(&mut sums, near.index, rows, step, near_weights);
        self.add_slice::<BYTES>(&mut sums, far.index, rows, step, far_weights);
        self.finish(sums)
    }

    #[inline(always)]
    fn add_slice<const BYTES: usize>(
        self,
        sums: &mut Sums<S>,
        slice: I<S>,
        rows: [I<S>; 2],
        step: Option<I<S>>,
        weights: [[F<S>; 2]; 2],
    ) {
        let start = slice * self.area;
        self.add_row::<BYTES>(sums, start + rows[0], step, weights[0]);
        self.add_row::<BYTES>(sums, start + rows[1], step, weights[1]);
    }

    /// `step` leads from the left texel to the right one, if that is not the next.
    #[inline(always)]
    fn add_row<const BYTES: usize>(
        self,
        sums: &mut Sums<S>,
        left: I<S>,
        step: Option<I<S>>,
        weights: [F<S>; 2],
    ) {
        let [left_texels, mut right_texels] = self.images.at::<BYTES>(&left.lanes()).neighbors();
        if let Some(step) = step {
            right_texels = self.images.at::<BYTES>(&(left + step).lanes()).texel();
        }
        sums.add(left_texels, weights[0]);
        sums.add(right_texels, weights[1]);
    }
}
