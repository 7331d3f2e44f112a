//! A primitive set up for one tile. Triangles, lines, points and pixel rectangles all become the same thing:
//! an outline of up to three edges and a rectangle, a depth plane, and weights for three vertices.

use super::CoverageShape;
use crate::raster::pass::Plan;
use crate::raster::record::{Kind, Linear, PIXEL, Planes, Prepared, Raw, Record, SmallOutline, Tag, Varying};
use crate::raster::tile::TILE;
use crate::resource::limits::SUBPIXEL_BITS;
use crate::resource::{DEPTH_MAX, DepthKind, PixelDraw, Rect};
use crate::simd::{F, I, Isa};

use glam::{DVec3, Vec3};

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

impl Outline {
    /// All of the area lies outside one edge, with a pixel to spare for any sample.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        let Rect { left, bottom, right, top } = self.area;
        self.edges.iter().any(|edge| {
            let (x, y) =
                (if edge.a > 0 { right } else { left - 1 }, if edge.b > 0 { top } else { bottom - 1 });
            edge.c + (i64::from(edge.a) * i64::from(x) + i64::from(edge.b) * i64::from(y)) * i64::from(PIXEL)
                < 0
        })
    }
}

#[derive(Clone, Copy)]
pub struct Primitive<'a> {
    /// A point near the primitive, from which floats lose little, in the tile's pixels.
    pub anchor: [f32; 2],
    pub planes: Planes,
    pub tag: Tag,
    pub varyings: &'a [Varying],
    /// Only for a prepared primitive: its outline, and the centre of the tile's first pixel in its terms.
    pub small: SmallOutline,
    pub start: [i16; 2],
    pub coverage_shape: CoverageShape<'a>,
}

/// The shapes whose fragments wait for shading.
pub struct Primitives<'a>(pub [Primitive<'a>; Primitives::CAPACITY]);

impl Primitives<'_> {
    pub const CAPACITY: usize = 64;
}

impl Default for Primitives<'_> {
    fn default() -> Self {
        let (planes, small) = Default::default();
        Self(
            [Primitive {
                anchor: [0.0; 2],
                planes,
                tag: Tag(0),
                varyings: &[],
                small,
                start: [0; 2],
                coverage_shape: CoverageShape::None,
            }; Primitives::CAPACITY],
        )
    }
}

impl<'a> std::ops::Index<u8> for Primitives<'a> {
    type Output = Primitive<'a>;

    #[inline(always)]
    fn index(&self, number: u8) -> &Primitive<'a> {
        &self.0[usize::from(number) % Primitives::CAPACITY]
    }
}

impl std::ops::IndexMut<u8> for Primitives<'_> {
    #[inline(always)]
    fn index_mut(&mut self, number: u8) -> &mut Self::Output {
        &mut self.0[usize::from(number) % Primitives::CAPACITY]
    }
}

/// A raw primitive in a tile, about to be set up.
#[derive(Clone, Copy)]
pub struct Setup<'p> {
    pub plan: &'p Plan<'p>,
    pub raw: &'p Raw,
    pub tile: Rect,
}

/// How a primitive's values vary over the window.
pub struct Variation {
    /// Where the first vertex's values hold, in subpixels from the tile's corner.
    pub origin: [i32; 2],
    /// The change, for each pixel along x and y, in the weights of the second and the third vertex.
    pub gradients: [[f64; 2]; 2],
    /// In the units of the depth plane.
    pub depth_offset: f64,
}

impl Setup<'_> {
    /// Fills in the anchor, the planes and any coverage shape of `primitive`. `None` if it cannot touch the tile.
    pub fn run<'a>(self, pixel_draws: &'a [PixelDraw], primitive: &mut Primitive<'a>) -> Option<Outline> {
        match self.raw.tag.kind() {
            Kind::Triangle => self.triangle(primitive),
            Kind::Line => self.line(primitive),
            Kind::Point => self.point(primitive),
            Kind::Pixels => self.pixels(&pixel_draws[self.raw.extra as usize], primitive),
        }
    }

    /// In subpixels from the tile's corner.
    #[inline(always)]
    pub fn position(self, vertex: usize) -> [i32; 2] {
        let [x, y] = self.raw.positions[vertex];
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
    pub fn fit_planes(
        self,
        Variation { origin, gradients, depth_offset }: Variation,
        primitive: &mut Primitive,
    ) {
        let anchor = origin.map(|coordinate| coordinate.clamp(0, TILE as i32 * PIXEL));
        let [x, y] = [0, 1].map(|axis| f64::from(anchor[axis] - origin[axis]) / f64::from(PIXEL));
        let [second, third] = gradients.map(|[per_x, per_y]| DVec3::new(per_x * x + per_y * y, per_x, per_y));
        let plane = |values: DVec3| {
            second * (values.y - values.x) + third * (values.z - values.x) + DVec3::X * values.x
        };
        let linear =
            |plane: DVec3| Linear { at_anchor: plane.x as f32, per_x: plane.y as f32, per_y: plane.z as f32 };

        let depths = Vec3::from(self.raw.depths).as_dvec3() * f64::from(self.plan.depth_kind.scale());
        let depth = plane(depths) + DVec3::X * depth_offset;
        let depth_base = if self.plan.depth_kind == DepthKind::Fixed { (depth.x + 0.5) as i32 } else { 0 };
        let inverse_w = Vec3::from(self.raw.inverse_w).as_dvec3();
        primitive.anchor = anchor.map(|coordinate| coordinate as f32 / PIXEL as f32);
        primitive.planes = Planes {
            depth_base,
            depth: linear(depth - DVec3::X * f64::from(depth_base)),
            weights: [linear(second * inverse_w.y), linear(third * inverse_w.z), linear(plane(inverse_w))],
        };
    }

    fn pixels<'a>(self, draw: &'a PixelDraw, primitive: &mut Primitive<'a>) -> Option<Outline> {
        let area = draw.area.intersect(self.plan.scissor).intersect(self.tile);
        self.fit_planes(Variation { origin: [0; 2], gradients: [[0.0; 2]; 2], depth_offset: 0.0 }, primitive);
        primitive.coverage_shape =
            CoverageShape::Pixels { draw, tile: [self.tile.left as f32, self.tile.bottom as f32] };
        (!area.is_empty()).then(|| Outline { edges: Default::default(), area: area.relative_to(self.tile) })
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

impl<'a> Primitive<'a> {
    /// Takes all of a prepared record. Any other still needs its [`Setup`].
    #[inline(always)]
    pub fn load(&mut self, plan: &Plan, record: Record<'a>, tile: Rect) {
        let tag = record.tag();
        self.tag = tag;
        self.varyings = record.varyings(plan.record_varyings.count(tag.has(Tag::PROJECTIVE)));
        self.coverage_shape = CoverageShape::None;
        if tag.has(Tag::PREPARED) {
            let prepared: &Prepared = record.header();
            self.planes = prepared.planes;
            self.small = prepared.outline;
            let start = prepared.outline.start_of(tile);
            let anchor = |axis: usize| (PIXEL / 2 - i32::from(start[axis])) as f32 / PIXEL as f32;
            self.anchor = [anchor(0), anchor(1)];
            self.start = start;
        }
    }

    pub fn is_back(&self) -> bool {
        self.tag.has(Tag::BACK)
    }

    /// From the anchor to points of the tile.
    #[inline(always)]
    pub fn offsets<S: Isa>(&self, [x, y]: [F<S>; 2]) -> [F<S>; 2] {
        [x - self.anchor[0], y - self.anchor[1]]
    }

    #[inline(always)]
    pub fn depth_plane(&self, kind: DepthKind) -> DepthPlane {
        DepthPlane { kind, anchor: self.anchor, base: self.planes.depth_base, rest: self.planes.depth }
    }
}

#[derive(Clone, Copy)]
pub struct DepthPlane {
    kind: DepthKind,
    anchor: [f32; 2],
    base: i32,
    rest: Linear,
}

impl DepthPlane {
    /// Whether depth falls along x, and along y. `None` if it is so steep that it may overflow within a tile.
    #[inline(always)]
    pub fn comes_nearer(&self) -> Option<[bool; 2]> {
        let Linear { at_anchor, per_x, per_y } = self.rest;
        let reach = (self.base as f32).abs() + at_anchor.abs() + (per_x.abs() + per_y.abs()) * 256.0;
        (reach < 2e9).then_some([per_x < 0.0, per_y < 0.0])
    }

    /// The keys of the depths at points of the tile.
    #[inline(always)]
    pub fn at<S: Isa>(&self, [x, y]: [F<S>; 2]) -> I<S> {
        let rest = self.rest.at([x - self.anchor[0], y - self.anchor[1]]);
        match self.kind {
            DepthKind::Fixed => (rest.round_to_int() + self.base).clamp(0, DEPTH_MAX as i32),
            DepthKind::Float => self.kind.key(rest),
        }
    }
}
