//! The vertices of a draw, as the caller has them.

use crate::limits::{GENERIC_ATTRIBUTES, TEXTURE_UNITS};
use std::sync::Arc;

/// One input of a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Attribute(u8);

impl Attribute {
    /// Also generic attribute 0.
    pub const POSITION: Self = Self(0);
    pub const NORMAL: Self = Self(1);
    /// On a colour-index target, the first component is the index.
    pub const COLOR: Self = Self(2);
    pub const SECONDARY_COLOR: Self = Self(3);
    pub const FOG_COORD: Self = Self(4);
    /// Set when its first component is not zero.
    pub const EDGE_FLAG: Self = Self(5);

    const FIRST_TEX_COORD: usize = 6;
    const FIRST_GENERIC: usize = Self::FIRST_TEX_COORD + TEXTURE_UNITS;
    const FIRST_MATERIAL: usize = Self::FIRST_GENERIC + GENERIC_ATTRIBUTES - 1;
    /// One for each property of each side's material.
    pub const MATERIALS: usize = 12;
    pub const COUNT: usize = Self::FIRST_MATERIAL + Self::MATERIALS;

    pub const fn tex_coord(unit: usize) -> Self {
        Self::from_index(Self::FIRST_TEX_COORD + unit)
    }

    pub const fn generic(number: usize) -> Self {
        if number == 0 { Self::POSITION } else { Self::from_index(Self::FIRST_GENERIC + number - 1) }
    }

    /// Carries a material property that changes between vertices. The caller picks the numbering.
    pub const fn material(number: usize) -> Self {
        Self::from_index(Self::FIRST_MATERIAL + number)
    }

    pub const fn from_index(index: usize) -> Self {
        assert!(index < Self::COUNT);
        Self(index as u8)
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A value for every attribute.
pub type AttributeValues = [[f32; 4]; Attribute::COUNT];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topology {
    Points,
    Lines,
    LineLoop,
    LineStrip,
    Triangles,
    TriangleStrip,
    TriangleFan,
    Quads,
    QuadStrip,
    Polygon,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    F32,
    F64,
}

impl Scalar {
    pub const fn bytes(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::F64 => 8,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Bytes<'a> {
    /// Copied when the draw is queued. Slices that overlap, as interleaved arrays do, are copied once.
    Borrowed(&'a [u8]),
    /// Kept until the draw is done.
    Shared(&'a Arc<Vec<u8>>),
}

/// How the elements of an array lie in its bytes. Element `i` starts at `offset + i * stride`; one that is
/// not wholly inside the bytes reads as zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArrayLayout {
    /// Negative when the bytes begin at a later element than the first.
    pub offset: i64,
    pub stride: u32,
    pub scalar: Scalar,
    /// From 1 to 4. The others are those of (0, 0, 0, 1).
    pub components: u8,
    /// Integers map to `[0, 1]` or `[-1, 1]` (table 2.9).
    pub normalized: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Array<'a> {
    pub attribute: Attribute,
    pub bytes: Bytes<'a>,
    pub layout: ArrayLayout,
}

/// Which elements of the arrays make the draw's vertices.
#[derive(Clone, Copy, Debug)]
pub enum Elements<'a> {
    Range {
        first: u32,
        count: u32,
    },
    /// `scalar` is unsigned. Indices that are not inside the bytes are dropped.
    Indexed {
        bytes: Bytes<'a>,
        offset: usize,
        count: u32,
        scalar: Scalar,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Geometry<'a> {
    pub topology: Topology,
    pub elements: Elements<'a>,
    /// Lengths of separate strips, fans, loops or polygons that follow one another in the elements. Empty
    /// when the elements make just one.
    pub runs: &'a [u32],
    /// Arrays that the draw's state does not read cost nothing.
    pub arrays: &'a [Array<'a>],
    /// For the attributes that have no array.
    pub current: &'a AttributeValues,
}

impl<'a> Bytes<'a> {
    pub(crate) fn as_slice(self) -> &'a [u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Shared(bytes) => bytes,
        }
    }
}
