//! The vertices of a draw, as the caller has them.

use super::Buffer;
use crate::resource::limits::{GENERIC_ATTRIBUTES, TEXTURE_UNITS};
use std::ops::Range;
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
    const FIRST_UPPER_HALF: usize = Self::FIRST_MATERIAL + Self::MATERIALS;
    pub const COUNT: usize = Self::FIRST_UPPER_HALF + GENERIC_ATTRIBUTES;

    /// The third and the fourth double of a generic attribute, whose own four words hold the first two.
    pub const fn upper_half(number: usize) -> Self {
        Self::from_index(Self::FIRST_UPPER_HALF + number)
    }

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
    LinesAdjacency,
    LineStripAdjacency,
    TrianglesAdjacency,
    TriangleStripAdjacency,
    /// Only [`crate::Renderer::control_patches`] takes these.
    Patches,
}

impl Topology {
    /// The list of the same primitives, with polygons as triangles.
    pub const fn as_list(self) -> Self {
        match self {
            Self::Points => Self::Points,
            Self::Lines | Self::LineLoop | Self::LineStrip => Self::Lines,
            Self::LinesAdjacency | Self::LineStripAdjacency => Self::LinesAdjacency,
            Self::TrianglesAdjacency | Self::TriangleStripAdjacency => Self::TrianglesAdjacency,
            _ => Self::Triangles,
        }
    }

    /// What it is rasterized as: points, lines or triangles.
    pub const fn drawn_as(self) -> Self {
        match self.as_list() {
            Self::LinesAdjacency => Self::Lines,
            Self::TrianglesAdjacency => Self::Triangles,
            list => list,
        }
    }

    /// The vertices of each primitive of [`Self::as_list`].
    pub const fn corners(self) -> usize {
        match self.as_list() {
            Self::Points => 1,
            Self::Lines => 2,
            Self::LinesAdjacency => 4,
            Self::TrianglesAdjacency => 6,
            _ => 3,
        }
    }

    pub const fn has_adjacency(self) -> bool {
        matches!(self.as_list(), Self::LinesAdjacency | Self::TrianglesAdjacency)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    F16,
    F32,
    F64,
    /// A signed word with sixteen bits after the point.
    Fixed,
    /// These two are one word with three components of ten bits, and then one of two.
    PackedSigned,
    PackedUnsigned,
    /// One word with three unsigned floats, of eleven, eleven and ten bits.
    PackedFloats,
}

/// How an array's integers reach a shader.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Conversion {
    /// As the floats of the same value.
    #[default]
    Scaled,
    /// Mapped to `[0, 1]` or `[-1, 1]` (table 2.9).
    Normalized,
    /// The same, with the first and the third component exchanged.
    Bgra,
    /// As the texels of a signed format are, so that zero stays zero. OpenGL ES has this rule.
    Snorm,
    Integer,
}

impl Scalar {
    /// What a [`Self::Fixed`] has for 1.
    pub const FIXED_ONE: f32 = 65536.0;

    pub const fn bytes(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 | Self::F16 => 2,
            Self::I32 | Self::U32 | Self::F32 | Self::Fixed => 4,
            Self::PackedSigned | Self::PackedUnsigned | Self::PackedFloats => 4,
            Self::F64 => 8,
        }
    }

    pub const fn is_packed(self) -> bool {
        matches!(self, Self::PackedSigned | Self::PackedUnsigned | Self::PackedFloats)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Bytes<'a> {
    /// Copied when the draw is queued. Slices that overlap, as interleaved arrays do, are copied once.
    Borrowed(&'a [u8]),
    /// Read where it is when the draw is flushed.
    Buffer(&'a Arc<Buffer>),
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
    pub conversion: Conversion,
    /// Unless it is zero, the array has an element for each so many instances, and not for each vertex.
    pub divisor: u32,
}

impl ArrayLayout {
    /// Elements side by side from the first byte, one for each vertex.
    pub fn tight(scalar: Scalar, components: u8) -> Self {
        let layout =
            Self { offset: 0, stride: 0, scalar, components, conversion: Conversion::Scaled, divisor: 0 };
        Self { stride: layout.element_bytes() as u32, ..layout }
    }

    pub fn element_bytes(&self) -> usize {
        self.scalar.bytes() * if self.scalar.is_packed() { 1 } else { usize::from(self.components) }
    }

    /// The bytes of the elements from `least` to `most` that lie within `length`.
    pub(crate) fn extent(&self, [least, most]: [u32; 2], length: usize) -> Range<usize> {
        let start = |element: u32| i128::from(self.offset) + i128::from(element) * i128::from(self.stride);
        let within = |place: i128| place.clamp(0, length as i128) as usize;
        within(start(least))..within(start(most) + self.element_bytes() as i128)
    }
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
        /// Added to each index, with wrapping.
        base: i32,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Geometry<'a> {
    pub topology: Topology,
    pub elements: Elements<'a>,
    /// Lengths of separate strips, fans, loops or polygons that follow one another in the elements. Empty
    /// when the elements make just one.
    pub runs: &'a [u32],
    /// How many times the elements are drawn.
    pub instances: u32,
    /// Arrays that the draw's state does not read cost nothing.
    pub arrays: &'a [Array<'a>],
    /// For the attributes that have no array.
    pub current: &'a AttributeValues,
    /// With these, the elements are those that the tessellator makes, and no array is read.
    pub patches: Option<&'a Arc<super::Patches>>,
}

impl<'a> Bytes<'a> {
    pub fn as_slice(self) -> &'a [u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Buffer(buffer) => buffer.bytes(),
        }
    }
}

impl Elements<'_> {
    pub fn count(self) -> u32 {
        let (Self::Range { count, .. } | Self::Indexed { count, .. }) = self;
        count
    }

    /// The least and the greatest element. There is at least one, and every index is inside the bytes.
    pub fn bounds(self) -> [u32; 2] {
        match self {
            Self::Range { first, count } => [first, first + (count - 1)],
            Self::Indexed { bytes, offset, count, scalar, base } => {
                let bytes = &bytes.as_slice()[offset..][..count as usize * scalar.bytes()];
                let bounds = match scalar {
                    Scalar::U8 => index_bounds(bytes, u8::from_ne_bytes),
                    Scalar::U16 => index_bounds(bytes, u16::from_ne_bytes),
                    _ => index_bounds(bytes, u32::from_ne_bytes),
                };
                // An element that wraps round is outside every array.
                bounds.map(|index| index.saturating_add_signed(base))
            }
        }
    }
}

fn index_bounds<const N: usize, T: Ord + Copy + Into<u32>>(
    bytes: &[u8],
    read: impl Fn([u8; N]) -> T,
) -> [u32; 2] {
    let indices = bytes.as_chunks().0;
    let widen = |[least, most]: [T; 2], &bytes| [least.min(read(bytes)), most.max(read(bytes))];
    indices.iter().fold([read(indices[0]); 2], widen).map(Into::into)
}
