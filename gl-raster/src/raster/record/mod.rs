//! A finished primitive, as the geometry stage leaves it for the tiles: a header, then its varyings, and
//! last its identity (primitive, instance, layer and viewport) if fragments read that. It is
//! all that a tile reads, so a small primitive costs two or three consecutive cache lines.

mod bins;

pub use bins::{Bins, TileSpans};

use crate::resource::limits::SUBPIXEL_BITS;
use crate::simd::{F, Isa};
use bytemuck::{Pod, Zeroable};

/// Subpixels in a pixel.
pub const PIXEL: i32 = 1 << SUBPIXEL_BITS;

/// Records are whole numbers of these.
pub type Unit = [u32; 4];
pub const HEADER_WORDS: usize = 24;

/// A value at the first vertex, and its differences to the other two.
pub type Varying = [u32; 3];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Triangle,
    Line,
    Point,
    Pixels,
}

/// A record's first word.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(transparent)]
pub struct Tag(pub u32);

impl Tag {
    /// The header is a [`Prepared`], and not a [`Raw`].
    pub const PREPARED: u32 = 1 << 2;
    /// The varyings include the q coordinates, which are otherwise 1.
    pub const PROJECTIVE: u32 = 1 << 3;
    pub const BACK: u32 = 1 << 4;
    /// From here, a bit for each edge of a triangle that is smoothed.
    pub const SOFT_EDGES_SHIFT: u32 = 5;
    const PASS_SHIFT: u32 = 8;

    #[inline(always)]
    pub fn new(kind: Kind, pass: usize, is_projective: bool) -> Self {
        let projective = if is_projective { Self::PROJECTIVE } else { 0 };
        Self((pass as u32) << Self::PASS_SHIFT | projective | kind as u32)
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        [Kind::Triangle, Kind::Line, Kind::Point, Kind::Pixels][self.0 as usize & 3]
    }

    #[inline(always)]
    pub fn has(self, flag: u32) -> bool {
        self.0 & flag != 0
    }

    pub fn soft_edges(self) -> u8 {
        self.0 as u8 >> Self::SOFT_EDGES_SHIFT
    }

    #[inline(always)]
    pub fn pass(self) -> u32 {
        self.0 >> Self::PASS_SHIFT
    }
}

/// A linear function of the distance in pixels from a primitive's anchor.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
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
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Planes {
    /// Fixed-point depth is a whole number of steps and a small float part, which together keep all 24 bits. Float
    /// depth is the float part alone.
    pub depth_base: i32,
    pub depth: Linear,
    /// The weights of the second and third vertex over their w, then the sum of all three over their w.
    pub weights: [Linear; 3],
}

/// An outline in 16-bit arithmetic. Points are pairs of x and y in subpixels from the anchor.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct SmallOutline {
    /// The first vertex's window position, modulo 2¹⁶.
    pub anchor: [i16; 2],
    /// The centres of the first and the last pixel that may be covered.
    pub bounds: [[i16; 2]; 2],
    /// A point is inside an edge when its dot product with the normal is above the threshold.
    pub normals: [[i16; 2]; 3],
    pub thresholds: [i32; 3],
}

impl SmallOutline {
    /// The furthest, in subpixels, that a small primitive reaches along an axis. Every pixel of a tile that it
    /// touches is then within 16 bits of its anchor.
    pub const REACH: i32 = 60 * PIXEL;
}

/// A small primitive, which was set up with fifteen others.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Prepared {
    pub tag: Tag,
    pub outline: SmallOutline,
    pub planes: Planes,
}

/// Any other primitive, which each tile sets up for itself in wider arithmetic.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Raw {
    pub tag: Tag,
    /// In subpixels.
    pub positions: [[i32; 2]; 3],
    pub depths: [f32; 3],
    pub inverse_w: [f32; 3],
    /// The bits of a line's stipple counter or of a point's size, or the number of a pixel rectangle.
    pub extra: u32,
}

#[derive(Clone, Copy)]
pub struct Record<'a> {
    header: &'a [u32; HEADER_WORDS],
    /// Runs on into later records.
    rest: &'a [u32],
}

impl<'a> Record<'a> {
    #[inline(always)]
    pub fn new(units: &'a [Unit]) -> Self {
        let (header, rest) = units.as_flattened().split_first_chunk().expect("a record has a header");
        Self { header, rest }
    }

    #[inline(always)]
    pub fn tag(self) -> Tag {
        Tag(self.header[0])
    }

    /// As a [`Prepared`] or a [`Raw`], whichever the tag says.
    #[inline(always)]
    pub fn header<T: Pod>(self) -> &'a T {
        &bytemuck::cast_slice(&self.header[..size_of::<T>() / 4])[0]
    }

    #[inline(always)]
    pub fn varyings(self, count: usize) -> &'a [Varying] {
        self.rest[..3 * count].as_chunks().0
    }
}
