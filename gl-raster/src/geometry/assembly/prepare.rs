//! Sets up sixteen small primitives at once. `raster::coverage` has the same rules for larger ones, and a
//! test holds the two equal.

use crate::raster::pass::Plan;
use crate::raster::record::{HEADER_WORDS, PIXEL, SmallOutline};
use crate::resource::DepthKind;
use crate::resource::limits::{LINE_WIDTH, POINT_SIZE, SUBPIXEL_BITS};
use crate::resource::state::{PointState, PolygonMode, PolygonState};
use crate::simd::{F, I, Isa, M};

/// The positions of sixteen primitives' vertices.
pub struct Corners<S: Isa> {
    pub x: [I<S>; 3],
    pub y: [I<S>; 3],
    pub z: [F<S>; 3],
    pub inverse_w: [F<S>; 3],
}

/// The first and the last pixel along x, then along y.
pub type Bounds<S> = [[I<S>; 2]; 2];

/// The first and last pixel along an axis whose centres lie within `margin` subpixels of the vertices' span.
#[inline(always)]
pub fn extent<S: Isa>([a, b, c]: [I<S>; 3], margin: I<S>) -> [I<S>; 2] {
    let (first, last) = (a.min(b).min(c) - margin + (PIXEL / 2 - 1), a.max(b).max(c) + margin - PIXEL / 2);
    [first >> SUBPIXEL_BITS, last >> SUBPIXEL_BITS]
}

/// What tells one kind of small primitive from the others.
pub struct Geometry<S: Isa> {
    /// Each is a normal and a threshold.
    edges: [[I<S>; 2]; 3],
    /// Of the weights of the second and the third vertex, along x and y.
    gradients: [[F<S>; 2]; 2],
}

/// The whole steps of the first vertex's depth, the rest of it, and its slopes along x and y.
pub struct Depth<S: Isa> {
    base: I<S>,
    rest: F<S>,
    slopes: [F<S>; 2],
}

/// Multiplying by a power of two is exact, and the largest fixed-point depth is one less than this.
const DEPTH_STEPS: f32 = (1 << 24) as f32;

#[inline(always)]
fn pair<S: Isa>(x: I<S>, y: I<S>) -> I<S> {
    x & 0xffff | y << 16
}

/// What lies to the left of the line through `from` along `direction`, moved outwards by `slack`.
#[inline(always)]
fn edge<S: Isa>(from: [I<S>; 2], direction: [I<S>; 2], slack: I<S>) -> [I<S>; 2] {
    let (a, b) = (slack.constant(0) - direction[1], direction[0]);
    let threshold = pair(a, b).halves().dot(pair(from[0], from[1]).halves()) - slack;
    [pair(a, b), threshold.replace(a.gt(0) | a.eq(0) & b.gt(0), threshold - 1)]
}

impl<S: Isa> Corners<S> {
    /// From the first vertex.
    #[inline(always)]
    fn offset(&self, corner: usize) -> [I<S>; 2] {
        [self.x[corner] - self.x[0], self.y[corner] - self.y[0]]
    }

    /// `margin` is how far the primitives reach past their vertices.
    #[inline(always)]
    pub fn are_small(&self, margin: I<S>) -> M<S> {
        let ([ax, bx, cx], [ay, by, cy]) = (self.x, self.y);
        let (width, height) =
            (ax.max(bx).max(cx) - ax.min(bx).min(cx), ay.max(by).max(cy) - ay.min(by).min(cy));
        (width.max(height) + margin).le(SmallOutline::REACH)
    }

    #[inline(always)]
    pub fn triangle(&self) -> Geometry<S> {
        let ([bx, by], [cx, cy], zero) = (self.offset(1), self.offset(2), self.x[0].constant(0));
        let area = pair(bx, cx).halves().dot(pair(cy, zero - by).halves());
        let mut directions = [[bx, by], [cx - bx, cy - by], [zero - cx, zero - cy]];
        for along in directions.as_flattened_mut() {
            *along = along.replace(area.lt(0), zero - *along);
        }
        let scale = area.to_float().recip() * PIXEL as f32;
        Geometry {
            edges: [
                edge([zero; 2], directions[0], zero),
                edge([bx, by], directions[1], zero),
                edge([zero; 2], directions[2], zero),
            ],
            gradients: [
                [cy.to_float() * scale, -cx.to_float() * scale],
                [-by.to_float() * scale, bx.to_float() * scale],
            ],
        }
    }

    /// An aliased segment. The diamond-exit rule narrows `bounds` along its major axis where `is_small`.
    #[inline(always)]
    pub fn line(&self, plan: &Plan, is_small: M<S>, bounds: &mut Bounds<S>) -> Geometry<S> {
        let ([dx, dy], zero) = (self.offset(1), self.x[0].constant(0));
        let is_steep = dy.abs().gt(dx.abs());
        let major = dx.replace(is_steep, dy);
        let (is_forward, mut ends) = (major.gt(0), [zero; 2]);
        for (end, (x, y)) in ends.iter_mut().zip(self.x.into_iter().zip(self.y)) {
            let (off_x, off_y) = ((x & (PIXEL - 1)) - PIXEL / 2, (y & (PIXEL - 1)) - PIXEL / 2);
            let (off_center, is_outside) =
                (off_x.replace(is_steep, off_y), (off_x.abs() + off_y.abs()).ge(PIXEL / 2));
            let step =
                zero.replace(is_forward & off_center.gt(0), 1).replace(!is_forward & off_center.lt(0), -1);
            *end = (x.replace(is_steep, y) >> SUBPIXEL_BITS) + zero.replace(is_outside, step);
        }
        let range = [(ends[1] + 1).replace(is_forward, ends[0]), ends[0].replace(is_forward, ends[1] - 1)];
        for (bounds, is_major) in bounds.iter_mut().zip([!is_steep, is_steep]) {
            *bounds = [
                bounds[0].replace(is_major & is_small, range[0]),
                bounds[1].replace(is_major & is_small, range[1]),
            ];
        }

        let width = ((plan.primitive.line.width.min(LINE_WIDTH) + 0.5) as i32).max(1);
        let slack = major.abs() * (width * PIXEL / 2);
        // Each column of a wide line repeats one fragment.
        let [x, y] = if width > 1 { [dx.replace(is_steep, 0), zero.replace(is_steep, dy)] } else { [dx, dy] };
        let scale = pair(x, y).halves().dot(pair(x, y).halves()).to_float().recip() * PIXEL as f32;
        Geometry {
            edges: [
                edge([zero; 2], [dx, dy], slack),
                edge([zero; 2], [zero - dx, zero - dy], slack),
                [zero, zero - 1],
            ],
            gradients: [[x.to_float() * scale, y.to_float() * scale], [zero.to_float(); 2]],
        }
    }

    /// A square point across which nothing varies. It is all of its `bounds`, which this narrows where `is_small`.
    #[inline(always)]
    pub fn point(
        &self,
        state: &PointState,
        size: F<S>,
        is_small: M<S>,
        bounds: &mut Bounds<S>,
    ) -> Geometry<S> {
        let size = size.min(state.size_range[1]).max(state.size_range[0]).clamp(0.0, POINT_SIZE);
        let diameter = if state.sprite.is_some() { size } else { (size + 0.5).floor() }.max(1.0);
        let radius = (diameter * (PIXEL / 2) as f32 + 0.5).truncate_to_int();
        // A plain point on a pixel's edge belongs to the upper pixel; a sprite follows the fill rule.
        let tie = PIXEL / 2 - i32::from(state.sprite.is_some());
        for ([first, last], center) in bounds.iter_mut().zip([self.x[0], self.y[0]]) {
            *first = first.replace(is_small, (center - radius + tie) >> SUBPIXEL_BITS);
            *last = last.replace(is_small, ((center + radius + tie) >> SUBPIXEL_BITS) - 1);
        }
        let zero = radius.constant(0);
        Geometry { edges: [[zero, zero - 1]; 3], gradients: [[zero.to_float(); 2]; 2] }
    }

    /// For depths from 0 to 1. One in fixed point is rounded here, exactly, with halves going up.
    #[inline(always)]
    pub fn point_depth(&self, kind: DepthKind) -> Depth<S> {
        let depth = self.z[0];
        let zero = depth.constant(0.0);
        if kind == DepthKind::Float {
            return Depth { base: zero.bits(), rest: depth, slopes: [zero; 2] };
        }
        let steps = depth * DEPTH_STEPS;
        let nearest = steps.round_to_int();
        let is_below = depth.gt(steps - nearest.to_float() + 0.5);
        Depth { base: nearest.replace(is_below, nearest - 1), rest: zero, slopes: [zero; 2] }
    }

    /// `polygon` gives a triangle its offset.
    #[inline(always)]
    pub fn depth_plane(
        &self,
        geometry: &Geometry<S>,
        kind: DepthKind,
        polygon: Option<&PolygonState>,
    ) -> Depth<S> {
        let [second, third] = geometry.gradients;
        let z = self.z;
        let rise = [(z[1] - z[0]) * kind.scale(), (z[2] - z[0]) * kind.scale()];
        let slopes = [second[0] * rise[0] + third[0] * rise[1], second[1] * rise[0] + third[1] * rise[1]];

        let mut base = self.x[0].constant(0);
        let mut rest = z[0];
        if kind == DepthKind::Fixed {
            let steps = z[0] * DEPTH_STEPS;
            base = steps.round_to_int();
            rest = steps - base.to_float() - z[0];
        }
        if let Some(state) = polygon
            && state.offset_enabled[PolygonMode::Fill as usize]
        {
            let steepest = slopes[0].abs().max(slopes[1].abs());
            let resolution = kind.resolutions(z[0].max(z[1]).max(z[2]));
            let offset = steepest * state.offset_factor + resolution * state.offset_units;
            rest = rest + offset.clamp(-2.0 * kind.scale(), 2.0 * kind.scale());
        }
        Depth { base, rest, slopes }
    }

    /// The words of each [`crate::raster::record::Prepared`].
    #[inline(always)]
    pub fn header(
        &self,
        tag: I<S>,
        geometry: &Geometry<S>,
        bounds: &Bounds<S>,
        depth: Depth<S>,
    ) -> [I<S>; HEADER_WORDS] {
        let Depth { base, rest, slopes } = depth;
        let [second, third] = geometry.gradients;
        let [a, b, c] = geometry.edges;
        let [[left, right], [bottom, top]] = *bounds;
        let w = self.inverse_w;
        let zero = tag.constant(0);
        let x = self.x[0] - PIXEL / 2;
        let y = self.y[0] - PIXEL / 2;
        [
            tag,
            pair(self.x[0], self.y[0]),
            pair((left << SUBPIXEL_BITS) - x, (bottom << SUBPIXEL_BITS) - y),
            pair((right << SUBPIXEL_BITS) - x, (top << SUBPIXEL_BITS) - y),
            a[0],
            b[0],
            c[0],
            a[1],
            b[1],
            c[1],
            base,
            rest.bits(),
            slopes[0].bits(),
            slopes[1].bits(),
            zero,
            (second[0] * w[1]).bits(),
            (second[1] * w[1]).bits(),
            zero,
            (third[0] * w[2]).bits(),
            (third[1] * w[2]).bits(),
            w[0].bits(),
            (second[0] * (w[1] - w[0]) + third[0] * (w[2] - w[0])).bits(),
            (second[1] * (w[1] - w[0]) + third[1] * (w[2] - w[0])).bits(),
            zero,
        ]
    }

    /// The words of each [`crate::raster::record::Raw`].
    #[inline(always)]
    pub fn raw_header(&self, tag: I<S>, extra: I<S>) -> [I<S>; 14] {
        let Self { x, y, z, inverse_w: w } = self;
        [
            tag,
            x[0],
            y[0],
            x[1],
            y[1],
            x[2],
            y[2],
            z[0].bits(),
            z[1].bits(),
            z[2].bits(),
            w[0].bits(),
            w[1].bits(),
            w[2].bits(),
            extra,
        ]
    }
}
