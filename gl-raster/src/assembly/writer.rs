//! Turns pending primitives into records in the bins, sixteen at a time.

use super::Bins;
use super::pending::{Item, Pending};
use super::prepare::{Bounds, Corners, extent};
use crate::limits::{LINE_WIDTH, POINT_SIZE};
use crate::plan::Plan;
use crate::record::{HEADER_WORDS, Kind, PIXEL, Tag, Unit};
use crate::simd::{F, I, Isa, LANES, Lanes, M, simd, transpose, untranspose};
use crate::tile::TILE_SHIFT;
use crate::varyings::{FIRST_VARYING, INVERSE_W, X, Y, Z};
use crate::vertex::{Picked, VertexStore};
use crate::{OutOfMemory, Rect};

pub struct Writer<'a> {
    pub plan: &'a Plan<'a>,
    pub pass: usize,
    pub store: &'a VertexStore,
    /// Some q coordinate may not be 1.
    pub is_projective: bool,
    /// What a pixel rectangle covers.
    pub pixel_area: Rect,
}

impl Writer<'_> {
    /// `words` is only storage.
    pub fn write<S: Isa>(
        &self,
        s: S,
        pending: &Pending,
        words: &mut Vec<Lanes>,
        bins: &mut Bins,
    ) -> Result<(), OutOfMemory> {
        let length = (HEADER_WORDS + 3 * self.plan.kept.count(self.is_projective)).next_multiple_of(4);
        if words.len() < length {
            words.try_reserve(length - words.len())?;
            words.resize(length, Lanes::ZERO);
        }
        for (kind, items) in pending.stretches() {
            items
                .chunks(LANES)
                .try_for_each(|items| write_group(s, self, kind, items, &mut words[..length], bins))?;
        }
        pending.failure.map_or(Ok(()), Err)
    }

    /// How far past its vertices a primitive may reach, in subpixels.
    #[inline(always)]
    fn margin<S: Isa>(&self, kind: Kind, detail: I<S>) -> I<S> {
        let (plan, state) = (self.plan, self.plan.primitive);
        match kind {
            Kind::Line => detail.constant((state.line.width.min(LINE_WIDTH) as i32 + 3) * PIXEL / 2),
            Kind::Point => {
                let size = detail.as_float().min(state.point.size_range[1]).max(state.point.size_range[0]);
                let size = size.max(state.point.fade_threshold).clamp(1.0, POINT_SIZE);
                ((size + 3.0) * (PIXEL / 2) as f32).round_to_int()
            }
            _ => detail.constant(if plan.multisampling || plan.smooths_polygons() { PIXEL / 2 } else { 0 }),
        }
    }

    fn can_prepare(&self, kind: Kind) -> bool {
        let line = &self.plan.primitive.line;
        match kind {
            Kind::Triangle => !self.plan.smooths_polygons(),
            Kind::Line => !self.plan.multisampling && !line.smooth && line.stipple.is_none(),
            Kind::Point | Kind::Pixels => false,
        }
    }
}

#[inline(always)]
fn read<S: Isa>(s: S, [a, b, c]: &[Picked; 3], slot: usize) -> [I<S>; 3] {
    [a.read(s, slot), b.read(s, slot), c.read(s, slot)]
}

#[inline(always)]
fn limit<S: Isa>(bounds: &mut Bounds<S>, area: Rect) {
    for (bounds, (start, end)) in bounds.iter_mut().zip([(area.left, area.right), (area.bottom, area.top)]) {
        *bounds = [bounds[0].max(start), bounds[1].min(end.saturating_sub(1))];
    }
}

#[simd]
fn write_group<S: Isa>(
    s: S,
    writer: &Writer,
    kind: Kind,
    items: &[Item],
    words: &mut [Lanes],
    bins: &mut Bins,
) -> Result<(), OutOfMemory> {
    let (plan, store, zero) = (writer.plan, writer.store, I::splat(s, 0));
    let [a, b, mut c, flags] = transpose(s, |lane| bytemuck::must_cast(items[lane.min(items.len() - 1)]));
    let mut detail = c;
    if matches!(kind, Kind::Line | Kind::Pixels) {
        c = a;
    }
    let vertices = &[store.pick(a, zero), store.pick(b, zero), store.pick(c, zero)];

    if kind == Kind::Point {
        detail = match plan.layout.point_size {
            Some(slot) => vertices[0].read(s, slot),
            None => F::splat(s, plan.primitive.point.size).bits(),
        };
    }
    let mut positions = [[zero; 3]; FIRST_VARYING];
    for (slot, values) in positions.iter_mut().enumerate() {
        *values = read(s, vertices, slot);
    }
    let ([z0, z1, z2], [w0, w1, w2]) = (positions[Z], positions[INVERSE_W]);
    let corners = Corners {
        x: positions[X],
        y: positions[Y],
        z: [z0.as_float(), z1.as_float(), z2.as_float()],
        inverse_w: [w0.as_float(), w1.as_float(), w2.as_float()],
    };
    let margin = writer.margin(kind, detail);
    let mut bounds = [extent(corners.x, margin), extent(corners.y, margin)];
    if kind == Kind::Pixels {
        bounds = [[zero, zero + i32::MAX]; 2];
        limit(&mut bounds, writer.pixel_area);
    }

    let projective = if writer.is_projective { Tag::PROJECTIVE } else { 0 };
    let tag =
        flags & 0xff | ((writer.pass as u32) << Tag::PASS_SHIFT | projective | kind as u32).cast_signed();
    let is_small = corners.are_small(margin) & M::splat(s, writer.can_prepare(kind));
    let geometry = match kind {
        _ if is_small.bits() == 0 => None,
        Kind::Line => Some(corners.line(plan, is_small, &mut bounds)),
        _ => Some(corners.triangle()),
    };
    limit(&mut bounds, if kind == Kind::Triangle { plan.polygon_scissor } else { plan.scissor });
    if let Some(geometry) = &geometry {
        let polygon = (kind == Kind::Triangle).then_some(&plan.primitive.polygon);
        for (word, values) in
            words.iter_mut().zip(&corners.header(tag | Tag::PREPARED as i32, geometry, &bounds, polygon))
        {
            *word = values.lanes();
        }
    }
    if is_small.bits() != u16::MAX {
        for (word, values) in words.iter_mut().zip(&corners.raw_header(tag, detail)) {
            *word = values.replace(is_small, word.int(s)).lanes();
        }
    }

    let sides = zero.replace((flags & Tag::BACK as i32).gt(0), plan.layout.back_offset as i32);
    let [a, b, c] = if plan.primitive.flat_shading { [flags.shift_down(8); 3] } else { [a, b, c] };
    let sided = (plan.primitive.flat_shading || plan.layout.back_offset > 0).then_some([a, b, c]);
    let sided = match sided {
        Some([a, b, c]) => &[store.pick(a, sides), store.pick(b, sides), store.pick(c, sides)],
        None => vertices,
    };
    write_varyings(s, writer, vertices, sided, &mut words[HEADER_WORDS..]);

    let [[left, right], [bottom, top]] = bounds;
    let columns = left >> TILE_SHIFT | right >> TILE_SHIFT << 8;
    let spans = (columns | bottom >> TILE_SHIFT << 16 | top >> TILE_SHIFT << 24).lanes();
    let shown = (left.le(right) & bottom.le(top)).bits() & u16::MAX >> (LANES - items.len());
    let stride = words.len() / 4;
    scatter(s, words, bins.add_records(stride, &spans, shown, items.len())?);
    Ok(())
}

/// `sided` are the vertices that give the colours.
#[inline(always)]
fn write_varyings<S: Isa>(
    s: S,
    writer: &Writer,
    vertices: &[Picked; 3],
    sided: &[Picked; 3],
    words: &mut [Lanes],
) {
    let (plan, first_other) = (writer.plan, writer.plan.layout.colors().last().map_or(0, |slot| slot + 4));
    for (slot, words) in plan.kept.slots(writer.is_projective).zip(words.as_chunks_mut().0) {
        let is_color = slot < first_other;
        let [first, second, third] = read(s, if is_color { sided } else { vertices }, slot);
        *words = if is_color && plan.packs_colors() {
            [
                first.lanes(),
                (second.halves() - first.halves()).words().lanes(),
                (third.halves() - first.halves()).words().lanes(),
            ]
        } else {
            [
                first.lanes(),
                (second.as_float() - first.as_float()).lanes(),
                (third.as_float() - first.as_float()).lanes(),
            ]
        };
    }
}

/// From a vector for each word to a record for each lane. `records` has room for sixteen.
#[inline(always)]
fn scatter<S: Isa>(s: S, words: &[Lanes], records: &mut [Unit]) {
    let stride = words.len() / 4;
    assert!(records.len() >= LANES * stride);
    for (unit, [a, b, c, d]) in words.as_chunks().0.iter().enumerate() {
        // SAFETY: `lane` is below sixteen and `unit` below the stride, so this is within the length checked above.
        untranspose([a.int(s), b.int(s), c.int(s), d.int(s)], |lane, values| unsafe {
            *records.get_unchecked_mut(lane * stride + unit) = values;
        });
    }
}
