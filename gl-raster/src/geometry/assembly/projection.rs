//! From clip coordinates to the window, and which planes each vertex lies outside.

use crate::geometry::vertex::{ClipVertices, Handle, VertexStore};
use crate::raster::pass::{INVERSE_W, Plan, Slot, X, Y, Z};
use crate::resource::limits::SUBPIXEL_BITS;
use crate::resource::state::PrimitiveState;
use crate::simd::{F, I, Isa, Lanes, V4, align_stack, simd};
use crate::system::{OutOfMemory, grow};
use glam::{Vec3, Vec4, Vec4Swizzles};

/// The bits that say where a vertex lies.
pub mod outcode {
    /// Outside a side of the volume that primitives are clipped to: left, right, bottom, top.
    pub const SIDES: u32 = 0xf;
    /// After the sides come the near and far planes, then the user's.
    pub const NEAR_AND_FAR: u32 = 0x30;
    pub const FIRST_USER_PLANE: usize = 6;
    pub const NEEDS_CLIPPING: u32 = 0xffff;
    /// Outside a side of the viewport. That alone needs no clipping, but can reject a primitive.
    pub const FIRST_VIEWPORT_SIDE: usize = 16;
    /// Has a negative cull distance, which rejects a primitive in the same way.
    pub const FIRST_CULL_DISTANCE: u32 = 20;
    pub const CULLED: u32 = 0xff << FIRST_CULL_DISTANCE;
    /// Not finite, or with no place in the window.
    pub const INVALID: u32 = 1 << 31;
}

/// Window coordinates stay inside these bounds, so that edge functions within a tile fit 32 bits.
const GUARD_BAND: [f32; 2] = [-8000.0, 24000.0];
const SUBPIXELS: f32 = (1 << SUBPIXEL_BITS) as f32;

/// What culling needs of a stream's own vertices. Those that clipping adds have no part in it.
#[derive(Default)]
pub struct Projected {
    /// The planes at which depths are clamped, and beyond which primitives still show.
    pub clamped: u32,
    outcodes: Vec<Lanes>,
    /// x and y in subpixels, two vectors for each group. x is [`Self::NOT_INSIDE`] where clipping is needed.
    positions: Vec<Lanes>,
}

impl Projected {
    pub const NOT_INSIDE: i32 = i32::MIN;

    #[inline(always)]
    pub fn outcode(&self, vertex: u32) -> u32 {
        bytemuck::cast_slice::<_, u32>(&self.outcodes)[vertex as usize]
    }

    pub fn positions(&self) -> &[[u32; 2]] {
        bytemuck::cast_slice(&self.positions)
    }
}

#[derive(Clone, Copy)]
pub struct Projection {
    scale: Vec3,
    offset: Vec3,
    /// The left, right, bottom and top of the clipping volume, in normalised device coordinates.
    sides: [f32; 4],
    /// The same of the near plane.
    near: f32,
    /// What the depths of a stream's own vertices are clamped to, and then those that clipping adds.
    depth_bounds: [[f32; 2]; 2],
    clamps_depth: bool,
    flips_y: bool,
    exact: Option<Slot>,
}

impl Projection {
    /// With `guard_band`, the sides lie far outside the viewport, so that few primitives need clipping.
    pub fn new(plan: &Plan, guard_band: bool) -> Self {
        let viewport = plan.primitive.viewport;
        let [near, far] = plan.primitive.depth_range;
        let PrimitiveState { clamps_depth, depth_from_zero, flips_y, .. } = *plan.primitive;
        let mut scale = Vec3::new(viewport.width() as f32, viewport.height() as f32, far - near) * 0.5;
        let mut offset = Vec3::new(viewport.left as f32, viewport.bottom as f32, near) + scale;
        let range = [offset.z - scale.z.abs(), offset.z + scale.z.abs()];
        let depth_bounds =
            if clamps_depth { [[near.min(far), near.max(far)]; 2] } else { [[0.0, 1.0], range] };
        if depth_from_zero {
            scale.z = far - near;
            offset.z = near;
        }
        let sides = std::array::from_fn(|side| {
            let band = (GUARD_BAND[side % 2] - offset[side / 2]) / scale[side / 2].max(0.5);
            match (plan.layout.exact.is_some(), guard_band, side % 2) {
                (true, _, end) => [-1.0, 1.0][end],
                (_, true, _) => band,
                (_, _, 0) => band.max(-1.0),
                _ => band.min(1.0),
            }
        });
        let near = if depth_from_zero { 0.0 } else { -1.0 };
        Self { scale, offset, sides, near, depth_bounds, clamps_depth, flips_y, exact: plan.layout.exact }
    }

    fn upright(&self, clip: Vec4) -> Vec4 {
        if self.flips_y { clip.with_y(-clip.y) } else { clip }
    }

    /// How far inside one of the six planes of the clipping volume `clip` is.
    pub fn distance(&self, plane: usize, clip: Vec4) -> f32 {
        let bound = if plane < 4 { self.sides[plane] } else { [self.near, 1.0][plane - 4] };
        let beyond = self.upright(clip)[plane / 2] - clip.w * bound;
        if plane.is_multiple_of(2) { beyond } else { -beyond }
    }

    /// Fills in the position slots of `store`, and `projected`.
    pub fn place_all<S: Isa>(
        &self,
        s: S,
        clip: &ClipVertices,
        store: &mut VertexStore,
        projected: &mut Projected,
    ) -> Result<(), OutOfMemory> {
        grow(&mut projected.outcodes, clip.groups())?;
        grow(&mut projected.positions, 2 * clip.groups())?;
        projected.clamped = if self.clamps_depth { outcode::NEAR_AND_FAR } else { 0 };
        place_groups(s, self, clip, store, projected);
        Ok(())
    }

    /// `distances` are from the user planes.
    #[inline(always)]
    fn outcodes<S: Isa>(&self, V4([x, y, z, w]): V4<S>, distances: &[Lanes]) -> I<S> {
        let s = w.isa();
        let [left, right, bottom, top] = self.sides;
        let volume =
            [x.lt(w * left), x.gt(w * right), y.lt(w * bottom), y.gt(w * top), z.lt(w * self.near), z.gt(w)];
        let viewport = [x.lt(-w), x.gt(w), y.lt(-w), y.gt(w)];
        let mut code = I::splat(s, 0);
        for (bit, outside) in volume.into_iter().enumerate() {
            code = code.replace(outside, code | 1 << bit);
        }
        for (bit, outside) in (outcode::FIRST_VIEWPORT_SIDE..).zip(viewport) {
            code = code.replace(outside, code | 1 << bit);
        }
        for (bit, distance) in (outcode::FIRST_USER_PLANE..).zip(distances) {
            code = code.replace(!distance.float(s).ge(0.0), code | 1 << bit);
        }
        let is_finite = (x.abs() + y.abs() + z.abs() + w.abs()).le(f32::MAX);
        let is_inside = (code & outcode::NEEDS_CLIPPING as i32).eq(0);
        let is_valid = is_finite & (w.ge(f32::MIN_POSITIVE) | !is_inside);
        code.replace(!is_valid, outcode::INVALID.cast_signed())
    }

    /// Returns x and y in subpixels.
    #[inline(always)]
    fn place_group<S: Isa>(&self, V4([x, y, z, w]): V4<S>, slots: &mut [Lanes]) -> [I<S>; 2] {
        let inverse = w.recip();
        let x = x * inverse * self.scale.x + self.offset.x;
        let y = y * inverse * self.scale.y + self.offset.y;
        let depth = (z * inverse * self.scale.z + self.offset.z)
            .clamp(self.depth_bounds[0][0], self.depth_bounds[0][1]);
        V4([snap(x).as_float(), snap(y).as_float(), depth, inverse]).store(slots);
        if let Some(exact) = self.exact {
            slots[exact..][..3].copy_from_slice(&[x.lanes(), y.lanes(), w.lanes()]);
        }
        [snap(x), snap(y)]
    }

    /// The same for one vertex that clipping made.
    pub fn place(&self, clip: Vec4, vertex: Handle, store: &mut VertexStore) {
        let inverse = clip.w.max(f32::MIN_POSITIVE).recip();
        let window =
            (self.upright(clip).xyz() * inverse).max(Vec3::splat(f32::MIN)) * self.scale + self.offset;
        for (slot, coordinate) in [(X, window.x), (Y, window.y)] {
            let snapped = libm::rintf(coordinate.clamp(GUARD_BAND[0], GUARD_BAND[1]) * SUBPIXELS) as i32;
            store.set_word(vertex, slot, snapped.cast_unsigned());
        }
        let [least, most] = self.depth_bounds[1];
        store.set_floats(vertex, Z, &[window.z.max(least).min(most)]);
        store.set_floats(vertex, INVERSE_W, &[inverse]);
        if let Some(exact) = self.exact {
            store.set_floats(vertex, exact, &[window.x, window.y, clip.w]);
        }
    }
}

#[simd]
fn place_groups<S: Isa>(
    s: S,
    projection: &Projection,
    clip: &ClipVertices,
    store: &mut VertexStore,
    projected: &mut Projected,
) {
    align_stack();
    for (group, slots) in store.groups_mut().enumerate() {
        let (mut position, distances) = clip.get(s, group);
        if projection.flips_y {
            position.0[1] = -position.0[1];
        }
        let mut outcodes = projection.outcodes(position, distances);
        if let Some(culled) = clip.culled(group) {
            outcodes = outcodes | culled.int(s) << outcode::FIRST_CULL_DISTANCE;
        }
        projected.outcodes[group] = outcodes.lanes();

        let [x, y] = projection.place_group(position, slots);
        let is_inside =
            (outcodes & (outcode::NEEDS_CLIPPING | outcode::CULLED | outcode::INVALID).cast_signed()).eq(0);
        let [low, high] = x.replace(!is_inside, Projected::NOT_INSIDE).zip::<1>(y);
        projected.positions[2 * group] = low.lanes();
        projected.positions[2 * group + 1] = high.lanes();
    }
}

#[inline(always)]
fn snap<S: Isa>(coordinate: F<S>) -> I<S> {
    (coordinate.clamp(GUARD_BAND[0], GUARD_BAND[1]) * SUBPIXELS).round_to_int()
}
