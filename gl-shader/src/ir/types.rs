//! Types. A value of any type is a flat run of words: matrices by column, a double as two, and a sampler as one.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    Float,
    Int,
    Uint,
    Bool,
    Double,
}

impl Scalar {
    const ALL: [Self; 5] = [Self::Float, Self::Int, Self::Uint, Self::Bool, Self::Double];

    pub fn words(self) -> usize {
        if self == Self::Double { 2 } else { 1 }
    }

    fn prefix(self) -> &'static str {
        ["", "i", "u", "b", "d"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dimensions {
    One,
    Two,
    Three,
    Cube,
    Rectangle,
    OneArray,
    TwoArray,
    Buffer,
    Multisample,
    MultisampleArray,
    /// An EGL image.
    External,
    CubeArray,
}

impl Dimensions {
    pub const ALL: [Self; 12] = [
        Self::One,
        Self::Two,
        Self::Three,
        Self::Cube,
        Self::Rectangle,
        Self::OneArray,
        Self::TwoArray,
        Self::Buffer,
        Self::Multisample,
        Self::MultisampleArray,
        Self::External,
        Self::CubeArray,
    ];

    pub fn is_cube(self) -> bool {
        matches!(self, Self::Cube | Self::CubeArray)
    }

    /// Those that `textureSize` gives.
    pub fn sides(self) -> usize {
        self.coordinates() - usize::from(self.is_cube())
    }

    /// The coordinates that have derivatives and offsets.
    pub fn axes(self) -> usize {
        match self {
            Self::One | Self::OneArray | Self::Buffer => 1,
            Self::Three | Self::Cube | Self::CubeArray => 3,
            _ => 2,
        }
    }

    pub fn is_array(self) -> bool {
        matches!(self, Self::OneArray | Self::TwoArray | Self::MultisampleArray | Self::CubeArray)
    }

    pub fn is_multisample(self) -> bool {
        matches!(self, Self::Multisample | Self::MultisampleArray)
    }

    pub fn is_filtered(self) -> bool {
        self != Self::Buffer && !self.is_multisample()
    }

    pub fn has_mipmaps(self) -> bool {
        self.is_filtered() && !matches!(self, Self::Rectangle | Self::External)
    }

    pub fn coordinates(self) -> usize {
        self.axes() + usize::from(self.is_array())
    }

    /// As it appears in the names of types and functions.
    pub fn name(self) -> &'static str {
        [
            "1D",
            "2D",
            "3D",
            "Cube",
            "2DRect",
            "1DArray",
            "2DArray",
            "Buffer",
            "2DMS",
            "2DMSArray",
            "ExternalOES",
            "CubeArray",
        ][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sampler {
    pub dimensions: Dimensions,
    pub is_shadow: bool,
    /// Of what a lookup gives.
    pub scalar: Scalar,
}

impl Sampler {
    /// How many coordinates a lookup takes, with any reference depth, which is never before the third.
    pub fn coordinates(self) -> usize {
        let position = self.dimensions.coordinates();
        if self.is_shadow { position.max(2) + 1 } else { position }
    }
}

/// What GLSL ES asks of a number. It is no part of a type, and changes no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    Low,
    Medium,
    High,
}

#[derive(Debug, Eq)]
pub struct Struct {
    pub name: String,
    pub fields: Vec<(String, Type)>,
    /// Of each field.
    precisions: Vec<Option<Precision>>,
    size: usize,
    nesting: usize,
    has_sampler: bool,
    has_array: bool,
    /// For each kind of [`Scalar`], whether it holds one.
    scalars: [bool; Scalar::ALL.len()],
}

impl PartialEq for Struct {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.fields == other.fields
    }
}

/// Hashing the fields too could take as long as the structure is large.
impl Hash for Struct {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.name.hash(hasher);
    }
}

impl Struct {
    pub fn new(name: String, fields: Vec<(String, Type)>, precisions: Vec<Option<Precision>>) -> Self {
        let types = || fields.iter().map(|(_, ty)| ty);
        Self {
            size: types().map(Type::size).sum(),
            nesting: 1 + types().map(Type::nesting).max().unwrap_or(0),
            has_sampler: types().any(Type::has_sampler),
            has_array: types().any(Type::has_array),
            scalars: Scalar::ALL.map(|scalar| types().any(|ty| ty.holds(&[scalar]))),
            name,
            fields,
            precisions,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Void,
    /// A scalar has one component.
    Vector(Scalar, usize),
    Matrix {
        columns: usize,
        rows: usize,
        scalar: Scalar,
    },
    Sampler(Sampler),
    /// It is never a shadow one.
    Image(Sampler),
    AtomicCounter,
    /// The index of a function of the subroutine type with this name.
    Subroutine(Arc<str>),
    /// The length is zero until it is known.
    Array(Arc<Type>, usize),
    Struct(Arc<Struct>),
}

impl Type {
    pub const FLOAT: Self = Self::Vector(Scalar::Float, 1);
    pub const INT: Self = Self::Vector(Scalar::Int, 1);
    pub const UINT: Self = Self::Vector(Scalar::Uint, 1);
    pub const BOOL: Self = Self::Vector(Scalar::Bool, 1);

    pub const fn floats(components: usize) -> Self {
        Self::Vector(Scalar::Float, components)
    }

    /// The same shape of other numbers.
    pub fn with_scalar(&self, scalar: Scalar) -> Self {
        match *self {
            Self::Vector(_, components) => Self::Vector(scalar, components),
            Self::Matrix { columns, rows, .. } if matches!(scalar, Scalar::Float | Scalar::Double) => {
                Self::Matrix { columns, rows, scalar }
            }
            _ => self.clone(),
        }
    }

    /// The words in each number of a scalar, vector or matrix, and otherwise one.
    pub fn width(&self) -> usize {
        self.scalar().map_or(1, Scalar::words)
    }

    pub fn components(&self) -> usize {
        self.size() / self.width()
    }

    /// How many it takes as an input or output, but for a vertex shader's input.
    pub fn locations(&self) -> usize {
        match self {
            Self::Struct(definition) => definition.fields.iter().map(|(_, ty)| ty.locations()).sum(),
            Self::Vector(..) => self.size().div_ceil(4),
            _ => self.element().map_or(1, |(element, length)| element.locations() * length),
        }
    }

    /// How many words it has.
    pub fn size(&self) -> usize {
        match self {
            Self::Void => 0,
            Self::Vector(scalar, components) => scalar.words() * components,
            Self::Matrix { columns, rows, scalar } => scalar.words() * columns * rows,
            Self::Sampler(_) | Self::Image(_) | Self::AtomicCounter | Self::Subroutine(_) => 1,
            Self::Array(element, length) => element.size().saturating_mul(*length),
            Self::Struct(definition) => definition.size,
        }
    }

    /// What a scalar, vector or matrix is made of.
    pub fn scalar(&self) -> Option<Scalar> {
        match self {
            Self::Vector(scalar, _) | Self::Matrix { scalar, .. } => Some(*scalar),
            _ => None,
        }
    }

    /// What each of its words belongs to. A sampler is the number of a texture unit.
    pub fn scalars(&self) -> Vec<Scalar> {
        match self {
            Self::Array(element, length) => element.scalars().repeat(*length),
            Self::Struct(definition) => definition.fields.iter().flat_map(|(_, ty)| ty.scalars()).collect(),
            _ => vec![self.scalar().unwrap_or(Scalar::Int); self.size()],
        }
    }

    /// What indexing it gives, and how many of those it has.
    pub fn element(&self) -> Option<(Self, usize)> {
        match self {
            Self::Vector(scalar, components @ 2..) => Some((Self::Vector(*scalar, 1), *components)),
            Self::Matrix { columns, rows, scalar } => Some((Self::Vector(*scalar, *rows), *columns)),
            Self::Array(element, length) => Some(((**element).clone(), *length)),
            _ => None,
        }
    }

    pub fn without_array(&self) -> &Self {
        if let Self::Array(element, _) = self { element } else { self }
    }

    /// An array of it for each of `lengths`, of which the first is the outermost.
    pub fn in_arrays(self, lengths: &[usize]) -> Self {
        lengths.iter().rev().fold(self, |element, length| Self::Array(Arc::new(element), *length))
    }

    /// Whether giving lengths to the dimensions that have none could make it `other`.
    pub fn can_become(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Array(element, length), Self::Array(other_element, other_length)) => {
                [0, *other_length].contains(length) && element.can_become(other_element)
            }
            _ => self == other,
        }
    }

    /// The API lists the elements of such an array one by one.
    pub fn is_aggregate(&self) -> bool {
        matches!(self, Self::Array(..) | Self::Struct(_))
    }

    /// The same without every dimension.
    pub fn innermost(&self) -> &Self {
        if let Self::Array(element, _) = self { element.innermost() } else { self }
    }

    /// Whether any of its scalars is of a `wanted` kind.
    pub fn holds(&self, wanted: &[Scalar]) -> bool {
        match self.innermost() {
            Self::Struct(definition) => wanted.iter().any(|scalar| definition.scalars[*scalar as usize]),
            other => other.scalar().is_some_and(|scalar| wanted.contains(&scalar)),
        }
    }

    /// For two types that are equal, whether the fields of their structures have the same precisions too.
    pub fn has_precisions_of(&self, other: &Self) -> bool {
        let (Self::Struct(first), Self::Struct(second)) = (self.innermost(), other.innermost()) else {
            return true;
        };
        let mut pairs = first.fields.iter().zip(&second.fields);
        first.precisions == second.precisions
            && pairs.all(|(first, second)| first.1.has_precisions_of(&second.1))
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Vector(Scalar::Int | Scalar::Uint, _))
    }

    pub fn is_array(&self) -> bool {
        matches!(self, Self::Array(..))
    }

    pub fn is_unsized(&self) -> bool {
        matches!(self, Self::Array(_, 0))
    }

    /// Only the outermost dimension of a variable can wait for its length.
    pub fn has_unsized_elements(&self) -> bool {
        matches!(self, Self::Array(element, _) if element.size() == 0)
    }

    /// Samplers, images, atomic counters and subroutines are opaque.
    pub fn has_sampler(&self) -> bool {
        match self.innermost() {
            Self::Struct(definition) => definition.has_sampler,
            other => other.scalar().is_none() && *other != Self::Void,
        }
    }

    pub fn has_array(&self) -> bool {
        self.is_array() || matches!(self, Self::Struct(definition) if definition.has_array)
    }

    /// How deep its structures and its arrays of arrays go.
    pub fn nesting(&self) -> usize {
        match self {
            Self::Struct(definition) => definition.nesting,
            Self::Array(element, _) => element.nesting() + usize::from(element.is_array()),
            _ => 0,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Void => f.write_str("void"),
            Self::Vector(scalar, 1) => {
                f.write_str(["float", "int", "uint", "bool", "double"][*scalar as usize])
            }
            Self::Vector(scalar, components) => write!(f, "{}vec{components}", scalar.prefix()),
            Self::Matrix { columns, rows, scalar } if columns == rows => {
                write!(f, "{}mat{columns}", scalar.prefix())
            }
            Self::Matrix { columns, rows, scalar } => write!(f, "{}mat{columns}x{rows}", scalar.prefix()),
            Self::Sampler(Sampler { dimensions, is_shadow, scalar }) => {
                write!(
                    f,
                    "{}sampler{}{}",
                    scalar.prefix(),
                    dimensions.name(),
                    if *is_shadow { "Shadow" } else { "" }
                )
            }
            Self::Image(Sampler { dimensions, scalar, .. }) => {
                write!(f, "{}image{}", scalar.prefix(), dimensions.name())
            }
            Self::AtomicCounter => f.write_str("atomic_uint"),
            Self::Subroutine(name) => f.write_str(name),
            Self::Array(..) => {
                write!(f, "{}", self.innermost())?;
                let mut rest = self;
                while let Self::Array(element, length) = rest {
                    if *length == 0 { f.write_str("[]") } else { write!(f, "[{length}]") }?;
                    rest = element;
                }
                Ok(())
            }
            Self::Struct(definition) => write!(f, "struct {}", definition.name),
        }
    }
}
