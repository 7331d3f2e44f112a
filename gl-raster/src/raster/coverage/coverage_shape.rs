//! What an outline of straight edges cannot say: round and smoothed shapes, stipples and bitmaps.

use super::primitive::Edge;
use crate::raster::record::Linear;
use crate::raster::tile::pixel_centers;
use crate::resource::state::LineStipple;
use crate::resource::{PixelDraw, PixelSource};
use crate::simd::{F, I, Isa, LANE_X, LANE_Y, M, gather};

/// A rectangle at any angle, in the tile's pixels.
#[derive(Clone, Copy)]
pub struct Band {
    /// The middle of its first side.
    pub start: [f32; 2],
    /// A unit vector.
    pub along: [f32; 2],
    pub length: f32,
    pub width: f32,
    /// With the counter at the start.
    pub stipple: Option<(LineStipple, f32)>,
    pub fade: f32,
}

#[derive(Clone, Copy)]
pub enum CoverageShape<'a> {
    None,
    /// `counter` is anchored at the tile's corner.
    Stipple {
        pattern: LineStipple,
        counter: Linear,
    },
    Band(Band),
    Disc {
        center: [f32; 2],
        radius: f32,
        fade: f32,
    },
    SoftEdges {
        edges: [Edge; 3],
        soft_edges: u8,
    },
    /// `tile` is the window position of the tile's corner.
    Pixels {
        draw: &'a PixelDraw,
        tile: [f32; 2],
    },
}

#[inline(always)]
fn is_dash<S: Isa>(pattern: LineStipple, counter: F<S>) -> M<S> {
    let bit = (counter / f32::from(pattern.factor)).truncate_to_int() & 15;
    (bit.constant(pattern.pattern.into()).shift_down_each(bit) & 1).eq(1)
}

/// How much of a pixel centred at `position` lies between `low` and `high`.
#[inline(always)]
fn overlap<S: Isa>(position: F<S>, low: f32, high: f32) -> F<S> {
    ((position + 0.5).min(high) - (position - 0.5).max(low)).max(0.0)
}

#[inline(always)]
fn distance<S: Isa>([x, y]: [F<S>; 2], from: [f32; 2]) -> F<S> {
    ((x - from[0]) * (x - from[0]) + (y - from[1]) * (y - from[1])).sqrt()
}

impl Band {
    /// The distance along the band and across it, and whether the stipple draws there.
    #[inline(always)]
    fn locate<S: Isa>(&self, [x, y]: [F<S>; 2]) -> (F<S>, F<S>, M<S>) {
        let (x, y) = (x - self.start[0], y - self.start[1]);
        let (along, across) = (x * self.along[0] + y * self.along[1], y * self.along[0] - x * self.along[1]);
        let is_drawn = match self.stipple {
            Some((pattern, counter)) => is_dash(pattern, along.max(0.0) + counter),
            None => M::splat(x.isa(), true),
        };
        (along, across, is_drawn)
    }
}

impl CoverageShape<'_> {
    /// The lanes whose point of the tile is part of the shape.
    #[inline(always)]
    pub fn contains<S: Isa>(&self, points: [F<S>; 2]) -> u16 {
        match self {
            Self::Stipple { pattern, counter } => is_dash(*pattern, counter.at(points)).bits(),
            Self::Band(band) => {
                let ((along, across, is_drawn), half) = (band.locate(points), band.width * 0.5);
                (is_drawn & along.ge(0.0) & along.lt(band.length) & across.ge(-half) & across.lt(half)).bits()
            }
            Self::Disc { center, radius, .. } => distance(points, *center).lt(*radius).bits(),
            Self::Pixels { draw: PixelDraw { source: PixelSource::Bitmap(image), .. }, .. } => {
                let index = self.source_pixels(points);
                let words = gather(bytemuck::cast_slice(image.bytes()), index.shift_down(2));
                (words.shift_down_each((index & 3) << 3) & 0xff).gt(0).bits()
            }
            _ => u16::MAX,
        }
    }

    /// Without multisampling, its fragments carry their coverage in alpha.
    pub fn is_smooth(&self) -> bool {
        matches!(self, Self::Band(_) | Self::Disc { .. } | Self::SoftEdges { .. })
    }

    /// What multiplies alpha while multisampling.
    pub fn fade(&self) -> f32 {
        match self {
            Self::Band(Band { fade, .. }) | Self::Disc { fade, .. } => *fade,
            _ => 1.0,
        }
    }

    /// The share of each pixel of a block that a smooth shape covers.
    #[inline(always)]
    pub fn coverage<S: Isa>(&self, s: S, block: u8) -> F<S> {
        let centers = pixel_centers(s, block);
        match self {
            Self::Band(band) => {
                let ((along, across, is_drawn), half) = (band.locate(centers), band.width * 0.5);
                (overlap(along, 0.0, band.length) * overlap(across, -half, half)).replace(!is_drawn, 0.0)
            }
            Self::Disc { center, radius, .. } => {
                // A one-pixel ramp at the rim, scaled so that all the coverage adds up to the disc's area.
                let (squared, rim) = (radius * radius, radius.max(0.5));
                (-distance(centers, *center) + (rim + 0.5)).saturate()
                    * if rim < 2.0 { squared / (rim * rim + 1.0 / 12.0) } else { 1.0 }
            }
            Self::SoftEdges { edges, soft_edges } => sampled_coverage(s, edges, *soft_edges, block),
            _ => F::splat(s, 1.0),
        }
    }

    /// For a pixel rectangle, the index of the image's pixel at each point.
    #[inline(always)]
    pub fn source_pixels<S: Isa>(&self, points: [F<S>; 2]) -> I<S> {
        let mut place = [points[0].bits(); 2];
        let Self::Pixels { draw, tile } = self else { return place[0].constant(0) };
        let size = draw.source.image().size();
        for (axis, place) in place.iter_mut().enumerate() {
            let position = (points[axis] + tile[axis] - draw.origin[axis]) / draw.zoom[axis];
            *place = position.clamp(0.0, (size[axis] - 1) as f32).truncate_to_int();
        }
        place[1] * size[0] as i32 + place[0]
    }
}

/// Counts sixteen points of each pixel, no two in a row or a column. Each point belongs to exactly one of two
/// triangles that share an edge, so their coverages add up to one.
#[inline(always)]
fn sampled_coverage<S: Isa>(s: S, edges: &[Edge; 3], soft_edges: u8, block: u8) -> F<S> {
    let (x, y) = (LANE_X.int(s) + i32::from(block & 15) * 4, LANE_Y.int(s) + i32::from(block >> 4) * 4);
    let mut count = I::splat(s, 0);
    for point in 0..16 {
        let offset = [point, point * 7 % 16].map(|step| step * 16 - 120);
        let mut signs = I::splat(s, 0);
        for edge in crate::simd::set_bits(soft_edges).map(|number| edges[number]) {
            signs = signs | (x * edge.a + y * edge.b + edge.in_pixels(offset));
        }
        count = count + (!signs).shift_down(31);
    }
    count.to_float() / 16.0
}
