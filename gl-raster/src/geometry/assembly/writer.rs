//! Turns pending primitives into records in the bins, sixteen at a time.

use super::pending::{Item, Pending};
use super::prepare::{Bounds, Corners, extent};
use crate::geometry::vertex::{Picked, VertexStore};
use crate::raster::pass::{INVERSE_W, Plan, X, Y, Z};
use crate::raster::record::{Bins, HEADER_WORDS, Kind, PIXEL, Tag, TileSpans, Unit};
use crate::resource::Rect;
use crate::resource::limits::{LINE_WIDTH, POINT_SIZE};
use crate::resource::state::PrimitiveState;
use crate::shader::Interpolation;
use crate::simd::{F, I, Isa, LANES, Lanes, M, simd, transpose, untranspose};
use crate::system::{OutOfMemory, grow};

pub struct Writer<'a> {
    pub plan: &'a Plan<'a>,
    pub pass: usize,
    pub instance: u32,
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
        let length =
            (HEADER_WORDS + 3 * self.plan.record_varyings.count(self.is_projective)).next_multiple_of(4);
        grow(words, length)?;
        let mut written = 0;
        for (kind, items) in pending.stretches() {
            for items in items.chunks(LANES) {
                let numbers = pending.numbers.get(written..).unwrap_or_default();
                write_group(s, self, kind, items, numbers, &mut words[..length], bins)?;
                written += items.len();
            }
        }
        pending.failure.map_or(Ok(()), Err)
    }

    /// How far past its vertices a primitive may reach, in subpixels.
    #[inline(always)]
    fn margin<S: Isa>(&self, kind: Kind, point_size: F<S>) -> I<S> {
        let s = point_size.isa();
        let PrimitiveState { point, line, .. } = self.plan.primitive;
        match kind {
            Kind::Line => I::splat(s, (line.width.min(LINE_WIDTH) as i32 + 3) * PIXEL / 2),
            Kind::Point => {
                let size = point_size.min(point.size_range[1]).max(point.size_range[0]);
                let size = size.max(point.fade_threshold).clamp(1.0, POINT_SIZE);
                ((size + 3.0) * (PIXEL / 2) as f32).round_to_int()
            }
            _ => I::splat(
                s,
                if self.plan.multisampling || self.plan.smooths_polygons() { PIXEL / 2 } else { 0 },
            ),
        }
    }

    fn can_prepare(&self, kind: Kind) -> bool {
        let line = &self.plan.primitive.line;
        match kind {
            Kind::Triangle => !self.plan.smooths_polygons(),
            Kind::Line => !self.plan.multisampling && !line.smooth && line.stipple.is_none(),
            Kind::Point => {
                !self.plan.multisampling
                    && !self.plan.rounds_points()
                    && !self.plan.reads_sprite_coordinates()
            }
            Kind::Pixels => false,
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

/// Sixteen items, a vector for each of their words. The last is repeated to fill it.
struct Group<S: Isa> {
    kind: Kind,
    handles: [I<S>; 3],
    /// A line's stipple counter, or a pixel rectangle's number.
    extra: I<S>,
    provoking: I<S>,
    /// The low byte of a [`Tag`].
    flags: I<S>,
}

impl<S: Isa> Group<S> {
    #[inline(always)]
    fn new(s: S, kind: Kind, items: &[Item]) -> Self {
        let [a, b, c, last] = transpose(s, |lane| bytemuck::must_cast(items[lane.min(items.len() - 1)]));
        let third = if matches!(kind, Kind::Line | Kind::Pixels) { a } else { c };
        Self { kind, handles: [a, b, third], extra: c, provoking: last.shift_down(8), flags: last & 0xff }
    }
}

/// `numbers` start with those of the items, if records carry them.
#[simd]
fn write_group<S: Isa>(
    s: S,
    writer: &Writer,
    kind: Kind,
    items: &[Item],
    numbers: &[u32],
    words: &mut [Lanes],
    bins: &mut Bins,
) -> Result<(), OutOfMemory> {
    let group = Group::new(s, kind, items);
    let vertices = &pick(writer.store, group.handles, I::splat(s, 0));
    let bounds = write_header(s, writer, &group, vertices, words);
    write_varyings(s, writer, &group, vertices, &mut words[HEADER_WORDS..]);
    if !writer.plan.record_varyings.qualified.is_empty() {
        write_qualified(s, writer, &group, vertices, &mut words[HEADER_WORDS..]);
    }
    if let Some(place) = writer.plan.record_varyings.identity_place {
        write_identity(s, writer, &group, numbers, &mut words[HEADER_WORDS + 3 * place..]);
    }

    let [[left, right], [bottom, top]] = bounds;
    let exists = u16::MAX >> (LANES - items.len());
    let shown = (left.le(right) & bottom.le(top)).bits() & exists;
    let records = bins.add_records(words.len() / 4, &TileSpans::of_pixels(bounds), shown, items.len())?;
    scatter(s, words, records);
    Ok(())
}

#[inline(always)]
fn pick<S: Isa>(store: &VertexStore, [a, b, c]: [I<S>; 3], slot_offsets: I<S>) -> [Picked<'_>; 3] {
    [store.pick(a, slot_offsets), store.pick(b, slot_offsets), store.pick(c, slot_offsets)]
}

#[inline(always)]
fn read_floats<S: Isa>(s: S, vertices: &[Picked; 3], slot: usize) -> [F<S>; 3] {
    let [a, b, c] = read(s, vertices, slot);
    [a.as_float(), b.as_float(), c.as_float()]
}

/// Returns the pixels that each primitive may touch.
#[inline(always)]
fn write_header<S: Isa>(
    s: S,
    writer: &Writer,
    group: &Group<S>,
    vertices: &[Picked; 3],
    words: &mut [Lanes],
) -> Bounds<S> {
    let plan = writer.plan;
    let kind = group.kind;
    let corners = Corners {
        x: read(s, vertices, X),
        y: read(s, vertices, Y),
        z: read_floats(s, vertices, Z),
        inverse_w: read_floats(s, vertices, INVERSE_W),
    };
    let point_size = match plan.layout.point_size {
        Some(slot) if kind == Kind::Point => vertices[0].read(s, slot).as_float(),
        _ => F::splat(s, plan.primitive.point.size),
    };

    let margin = writer.margin(kind, point_size);
    let mut bounds = [extent(corners.x, margin), extent(corners.y, margin)];
    if kind == Kind::Pixels {
        bounds = [[I::splat(s, 0), I::splat(s, i32::MAX)]; 2];
        limit(&mut bounds, writer.pixel_area);
    }
    let mut is_small = corners.are_small(margin) & M::splat(s, writer.can_prepare(kind));
    if kind == Kind::Point {
        is_small = is_small & corners.z[0].saturate().eq(corners.z[0]) & point_size.eq(point_size);
    }
    let geometry = match kind {
        _ if is_small.bits() == 0 => None,
        Kind::Line => Some(corners.line(plan, is_small, &mut bounds)),
        Kind::Point => Some(corners.point(&plan.primitive.point, point_size, is_small, &mut bounds)),
        _ => Some(corners.triangle()),
    };
    limit(&mut bounds, if kind == Kind::Triangle { plan.polygon_scissor } else { plan.scissor });

    let tag = group.flags | Tag::new(kind, writer.pass, writer.is_projective).0.cast_signed();
    if let Some(geometry) = &geometry {
        let polygon = (kind == Kind::Triangle).then_some(&plan.primitive.polygon);
        let depth = match kind {
            Kind::Point => corners.point_depth(plan.depth_kind),
            _ => corners.depth_plane(geometry, plan.depth_kind, polygon),
        };
        let header = corners.header(tag | Tag::PREPARED as i32, geometry, &bounds, depth);
        for (word, values) in words.iter_mut().zip(&header) {
            *word = values.lanes();
        }
    }
    if is_small.bits() != u16::MAX {
        let extra = if kind == Kind::Point { point_size.bits() } else { group.extra };
        for (word, values) in words.iter_mut().zip(&corners.raw_header(tag, extra)) {
            *word = values.replace(is_small, word.int(s)).lanes();
        }
    }
    bounds
}

#[inline(always)]
fn write_varyings<S: Isa>(
    s: S,
    writer: &Writer,
    group: &Group<S>,
    vertices: &[Picked; 3],
    words: &mut [Lanes],
) {
    let plan = writer.plan;
    let is_flat = plan.primitive.flat_shading;
    let colored = if is_flat || plan.layout.back_offset > 0 {
        let is_back = (group.flags & Tag::BACK as i32).gt(0);
        let sides = I::splat(s, 0).replace(is_back, plan.layout.back_offset as i32);
        &pick(writer.store, if is_flat { [group.provoking; 3] } else { group.handles }, sides)
    } else {
        vertices
    };

    let after_colors = plan.layout.colors().last().map_or(0, |slot| slot + 4);
    for (slot, words) in plan.record_varyings.slots(writer.is_projective).zip(words.as_chunks_mut().0) {
        let is_color = slot < after_colors;
        let [first, second, third] = read(s, if is_color { colored } else { vertices }, slot);
        let [to_second, to_third] = if is_color && plan.packs_colors() {
            [(second.halves() - first.halves()).words(), (third.halves() - first.halves()).words()]
        } else {
            [(second.as_float() - first.as_float()).bits(), (third.as_float() - first.as_float()).bits()]
        };
        *words = [first.lanes(), to_second.lanes(), to_third.lanes()];
    }
}

/// Writes again the varyings whose interpolation the shader chooses.
#[inline(always)]
fn write_qualified<S: Isa>(
    s: S,
    writer: &Writer,
    group: &Group<S>,
    vertices: &[Picked; 3],
    words: &mut [Lanes],
) {
    let layout = &writer.plan.layout;
    let zero = I::splat(s, 0);
    let after_colors = layout.colors().last().map_or(0, |slot| slot + 4);
    let sides = zero.replace((group.flags & Tag::BACK as i32).gt(0), layout.back_offset as i32);
    let provoking = [writer.store.pick(group.provoking, zero), writer.store.pick(group.provoking, sides)];
    let colored = pick(writer.store, group.handles, sides);
    let inverse_w = read_floats(s, vertices, INVERSE_W);
    for varying in &writer.plan.record_varyings.qualified {
        let is_color = varying.slot < after_colors;
        let words = &mut words[3 * varying.place..][..3];
        if varying.interpolation == Interpolation::Flat {
            words[0] = provoking[usize::from(is_color)].read(s, varying.slot).lanes();
            words[1..].fill(Lanes::ZERO);
            continue;
        }
        let [mut first, mut second, mut third] =
            read_floats(s, if is_color { &colored } else { vertices }, varying.slot);
        // Times w, a value is interpolated as any other. Each fragment then divides by its own w.
        if varying.interpolation == Interpolation::NoPerspective {
            [first, second, third] = [first / inverse_w[0], second / inverse_w[1], third / inverse_w[2]];
        }
        words.copy_from_slice(&[first.lanes(), (second - first).lanes(), (third - first).lanes()]);
    }
}

/// In the order of [`crate::shader::Identity`].
#[inline(always)]
fn write_identity<S: Isa>(s: S, writer: &Writer, group: &Group<S>, numbers: &[u32], words: &mut [Lanes]) {
    let provoking = writer.store.pick(group.provoking, I::splat(s, 0));
    let first_slot = writer.plan.layout.destination.unwrap_or(0);
    words[0] = match writer.plan.vertices_number_primitives() {
        true => provoking.read(s, first_slot + 2).lanes(),
        false => Lanes(std::array::from_fn(|lane| numbers.get(lane).copied().unwrap_or(0))),
    };
    words[1] = I::word(s, writer.instance).lanes();
    for (word, slot) in words[2..4].iter_mut().zip(first_slot..) {
        *word = provoking.read(s, slot).lanes();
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
