//! A primitive set up for one tile. Triangles, lines, points and pixel rectangles all become the same thing:
//! an outline of up to three edges and a rectangle, a depth plane, and weights for three vertices.

use super::Trim;
use crate::assembly::{Form, Primitive};
use crate::limits::SUBPIXEL_BITS;
use crate::plan::Plan;
use crate::queue::PixelDraw;
use crate::simd::{F, I, Isa};
use crate::varyings::{INVERSE_W, Z};
use crate::vertex::{Handle, VertexStore};
use crate::{DEPTH_MAX, Rect};

/// Subpixels in a pixel.
pub const PIXEL: i32 = 1 << SUBPIXEL_BITS;

/// The half plane `a x + b y + c >= 0`, in subpixels from the centre of the tile's first pixel.
#[derive(Clone, Copy, Debug, Default)]
pub struct Edge {
    pub a: i32,
    pub b: i32,
    pub c: i64,
}

impl Edge {
    /// What lies to the left of the line through `from` along `direction`, moved outwards by `slack`. Points
    /// exactly on a left or a bottom edge are inside, so shapes that share an edge never share a pixel.
    #[inline(always)]
    pub fn new(from: [i32; 2], direction: [i32; 2], slack: i64) -> Self {
        let (a, b) = (-direction[1], direction[0]);
        let owns_ties = a > 0 || a == 0 && b > 0;
        let [x, y] = from.map(|coordinate| i64::from(coordinate - PIXEL / 2));
        Self { a, b, c: slack - i64::from(a) * x - i64::from(b) * y - i64::from(!owns_ties) }
    }

    /// `c` for whole-pixel steps from a point `offset` subpixels off the centre. A value too large to change
    /// sign within a tile is cut down to 32 bits.
    #[inline(always)]
    pub fn in_pixels(self, offset: [i32; 2]) -> i32 {
        const LIMIT: i64 = (1 << 30) - 1;
        let c = self.c + i64::from(self.a) * i64::from(offset[0]) + i64::from(self.b) * i64::from(offset[1]);
        (c >> SUBPIXEL_BITS).clamp(-LIMIT, LIMIT) as i32
    }
}

#[derive(Clone, Copy)]
pub struct Outline {
    pub edges: [Edge; 3],
    /// In the tile's pixels. Not empty.
    pub area: Rect,
}

/// A linear function of the distance in pixels from a shape's anchor.
#[derive(Clone, Copy, Debug, Default)]
pub struct Linear {
    pub at_anchor: f32,
    pub per_x: f32,
    pub per_y: f32,
}

impl Linear {
    #[inline(always)]
    pub fn at<S: Isa>(&self, [x, y]: [F<S>; 2]) -> F<S> {
        x * self.per_x + y * self.per_y + self.at_anchor
    }

    #[inline(always)]
    fn new([at_anchor, per_x, per_y]: [f64; 3]) -> Self {
        Self { at_anchor: at_anchor as f32, per_x: per_x as f32, per_y: per_y as f32 }
    }
}

#[derive(Clone, Copy)]
pub struct Shape<'a> {
    /// A point of the tile near the primitive, from which floats lose little.
    anchor: [f32; 2],
    /// Depth is a whole number of steps and a small float part, which together keep all 24 bits.
    depth_base: i32,
    depth: Linear,
    /// The weights of the second and third vertex over their w, then the sum of all three over their w.
    pub weights: [Linear; 3],
    pub store: &'a VertexStore,
    pub vertices: [Handle; 3],
    /// The vertices that give the colours, turned to the side that shows.
    pub color_vertices: [Handle; 3],
    pub is_back: bool,
    pub is_projective: bool,
    pub trim: Trim<'a>,
}

/// A primitive in a tile, about to be set up.
#[derive(Clone, Copy)]
pub struct Setup<'a, 'p> {
    pub plan: &'p Plan<'p>,
    pub store: &'a VertexStore,
    pub primitive: &'a Primitive,
    pub tile: Rect,
}

/// How a primitive's values vary over the window.
pub struct Variation {
    pub vertices: [Handle; 3],
    /// Where the first vertex's values hold, in subpixels from the tile's corner.
    pub origin: [i32; 2],
    /// The change, for each pixel along x and y, in the weights of the second and the third vertex.
    pub gradients: [[f64; 2]; 2],
    /// In depth steps.
    pub depth_offset: f64,
}

impl<'a> Setup<'a, '_> {
    /// `None` if it cannot touch the tile.
    #[inline(always)]
    pub fn run(self, pixel_draws: &'a [PixelDraw]) -> Option<(Outline, Shape<'a>)> {
        match self.primitive.form {
            Form::Triangle { corners, soft_edges } => self.triangle(corners, soft_edges),
            Form::Line { ends, stipple } => self.line(ends, stipple),
            Form::Point { corners } => self.point(corners),
            Form::Pixels { vertex, draw } => self.pixels(vertex, &pixel_draws[draw as usize]),
        }
    }

    /// In subpixels from the tile's corner.
    #[inline(always)]
    pub fn position(self, vertex: Handle) -> [i32; 2] {
        let [x, y] = self.store.position(vertex);
        [x - self.tile.left * PIXEL, y - self.tile.bottom * PIXEL]
    }

    /// The part of `area`, in the tile's pixels, that lies in both the tile and `scissor`.
    #[inline(always)]
    pub fn visible(self, area: Rect, scissor: Rect) -> Option<Rect> {
        let allowed = scissor.intersect(self.tile);
        let area = (!allowed.is_empty()).then(|| area.intersect(allowed.relative_to(self.tile)))?;
        (!area.is_empty()).then_some(area)
    }

    #[inline(always)]
    pub fn shape(self, variation: Variation, trim: Trim<'a>) -> Shape<'a> {
        let Variation { vertices, origin, gradients, depth_offset } = variation;
        let anchor = origin.map(|coordinate| coordinate.clamp(0, super::TILE as i32 * PIXEL));
        let [x, y] = [0, 1].map(|axis| f64::from(anchor[axis] - origin[axis]) / f64::from(PIXEL));
        let [second, third] = gradients.map(|[per_x, per_y]| [per_x * x + per_y * y, per_x, per_y]);
        let plane = |[a, b, c]: [f64; 3]| {
            let [at_anchor, per_x, per_y] =
                [0, 1, 2].map(|term| second[term] * (b - a) + third[term] * (c - a));
            [at_anchor + a, per_x, per_y]
        };
        let values = |slot| vertices.map(|vertex| f64::from(self.store.float(vertex, slot)));

        let [depth, per_x, per_y] = plane(values(Z).map(|z| z * f64::from(DEPTH_MAX)));
        let depth_base = (depth + depth_offset + 0.5) as i32;
        let inverse_w = values(INVERSE_W);
        let side = if self.primitive.is_back { self.plan.layout.back_offset } else { 0 };
        let color_vertices =
            if self.plan.primitive.flat_shading { [self.primitive.provoking; 3] } else { vertices };
        Shape {
            anchor: anchor.map(|coordinate| coordinate as f32 / PIXEL as f32),
            depth_base,
            depth: Linear::new([depth + depth_offset - f64::from(depth_base), per_x, per_y]),
            weights: [
                Linear::new(second.map(|term| term * inverse_w[1])),
                Linear::new(third.map(|term| term * inverse_w[2])),
                Linear::new(plane(inverse_w)),
            ],
            store: self.store,
            vertices,
            color_vertices: color_vertices.map(|vertex| vertex.offset(side)),
            is_back: self.primitive.is_back,
            is_projective: self.primitive.is_projective,
            trim,
        }
    }

    fn pixels(self, vertex: Handle, draw: &'a PixelDraw) -> Option<(Outline, Shape<'a>)> {
        let area = draw.area().intersect(self.plan.scissor).intersect(self.tile);
        let variation =
            Variation { vertices: [vertex; 3], origin: [0; 2], gradients: [[0.0; 2]; 2], depth_offset: 0.0 };
        let trim = Trim::Pixels { draw, tile: [self.tile.left as f32, self.tile.bottom as f32] };
        let outline = || Outline { edges: Default::default(), area: area.relative_to(self.tile) };
        (!area.is_empty()).then(|| (outline(), self.shape(variation, trim)))
    }
}

/// The pixels whose centres lie within `margin` subpixels of the bounds of `points`.
#[inline(always)]
pub fn bounds<const N: usize>(points: [[i32; 2]; N], margin: i32) -> Rect {
    let [[left, right], [bottom, top]] = [0, 1].map(|axis| {
        let (least, most) =
            points.iter().fold((i32::MAX, i32::MIN), |(a, b), p| (a.min(p[axis]), b.max(p[axis])));
        [(least - margin + PIXEL / 2 - 1) >> SUBPIXEL_BITS, (most + margin + PIXEL / 2) >> SUBPIXEL_BITS]
    });
    Rect { left, bottom, right, top }
}

impl Shape<'_> {
    /// From the anchor to points of the tile.
    #[inline(always)]
    pub fn offsets<S: Isa>(&self, [x, y]: [F<S>; 2]) -> [F<S>; 2] {
        [x - self.anchor[0], y - self.anchor[1]]
    }

    /// In steps, at points of the tile.
    #[inline(always)]
    pub fn depth_at<S: Isa>(&self, points: [F<S>; 2]) -> I<S> {
        (self.depth.at(self.offsets(points)).round_to_int() + self.depth_base).clamp(0, DEPTH_MAX as i32)
    }
}
