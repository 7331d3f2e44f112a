//! The words that cannot be names (section 3.6).

use super::dialect::Dialect;
use super::extensions::Extension;
use crate::ir::{Dimensions, Sampler, Scalar, Type};

/// The built-in type with this name.
pub fn built_in_type(word: &str, dialect: Dialect) -> Option<Type> {
    let size = |digit: &u8| usize::from(digit - b'0');
    let has_unsigned = dialect.version >= 130;
    let matrix =
        |columns, rows| Type::Matrix { columns: size(columns), rows: size(rows), scalar: Scalar::Float };
    Some(match word.as_bytes() {
        b"void" => Type::Void,
        b"float" => Type::FLOAT,
        b"int" => Type::INT,
        b"uint" if has_unsigned => Type::UINT,
        b"bool" => Type::BOOL,
        [b'v', b'e', b'c', digit @ b'2'..=b'4'] => Type::floats(size(digit)),
        [b'i', b'v', b'e', b'c', digit @ b'2'..=b'4'] => Type::Vector(Scalar::Int, size(digit)),
        [b'u', b'v', b'e', b'c', digit @ b'2'..=b'4'] if has_unsigned => {
            Type::Vector(Scalar::Uint, size(digit))
        }
        [b'b', b'v', b'e', b'c', digit @ b'2'..=b'4'] => Type::Vector(Scalar::Bool, size(digit)),
        [b'm', b'a', b't', digit @ b'2'..=b'4'] => matrix(digit, digit),
        [b'm', b'a', b't', columns @ b'2'..=b'4', b'x', rows @ b'2'..=b'4'] if dialect.version >= 120 => {
            matrix(columns, rows)
        }
        b"double" if dialect.has(Extension::Doubles) => Type::Vector(Scalar::Double, 1),
        [b'd', b'v' | b'm', ..] if dialect.has(Extension::Doubles) => {
            built_in_type(&word[1..], dialect).filter(|ty| ty.size() > 1)?.with_scalar(Scalar::Double)
        }
        b"atomic_uint" if dialect.has(Extension::Counters) => Type::AtomicCounter,
        _ => match shape_named(word, "image") {
            Some(kind) => Type::Image(has_image(kind, dialect).then_some(kind)?),
            None => {
                Type::Sampler(shape_named(word, "sampler").filter(|sampler| has_sampler(*sampler, dialect))?)
            }
        },
    })
}

/// `noun` is `sampler` or `image`.
fn shape_named(word: &str, noun: &str) -> Option<Sampler> {
    let prefixes = [("", Scalar::Float), ("i", Scalar::Int), ("u", Scalar::Uint)];
    let (shape, scalar) = prefixes
        .into_iter()
        .find_map(|(prefix, scalar)| Some((word.strip_prefix(prefix)?.strip_prefix(noun)?, scalar)))?;
    let plain = shape.strip_suffix("Shadow");
    Some(Sampler {
        dimensions: dimensions_named(plain.unwrap_or(shape))?,
        is_shadow: plain.is_some(),
        scalar,
    })
}

/// `shape` is a name such as `2D`.
pub fn dimensions_named(shape: &str) -> Option<Dimensions> {
    Dimensions::ALL.into_iter().find(|dimensions| dimensions.name() == shape)
}

pub fn has_sampler(Sampler { dimensions, is_shadow, scalar }: Sampler, dialect: Dialect) -> bool {
    let version = dialect.version;
    let has_shape = match dimensions {
        Dimensions::One | Dimensions::OneArray if dialect.is_es() => false,
        Dimensions::External => dialect.has(Extension::ExternalImage),
        Dimensions::Three => dialect.has(Extension::Texture3D),
        Dimensions::Rectangle => dialect.has(Extension::TextureRectangle),
        Dimensions::OneArray | Dimensions::TwoArray => version >= 130 || dialect.has(Extension::TextureArray),
        Dimensions::Buffer => dialect.has(Extension::TextureBuffer),
        Dimensions::Multisample => dialect.has(Extension::TextureMultisample),
        Dimensions::MultisampleArray => dialect.has(Extension::MultisampleArray),
        Dimensions::CubeArray => dialect.has(Extension::CubeArray),
        Dimensions::One | Dimensions::Two | Dimensions::Cube => true,
    };
    let has_kind = match (scalar, is_shadow, dimensions) {
        (Scalar::Float, false, _) => true,
        _ if dialect.is_es_100() => false,
        (Scalar::Float, true, Dimensions::Cube) => version >= 130,
        (Scalar::Float, true, _) => dimensions.is_filtered() && dimensions != Dimensions::Three,
        (_, true, _) => false,
        (_, false, Dimensions::Rectangle) => version >= 140,
        (_, false, _) => version >= 130,
    };
    has_shape && has_kind
}

pub fn has_image(kind: Sampler, dialect: Dialect) -> bool {
    let has_shape = match kind.dimensions {
        Dimensions::External => false,
        _ if !dialect.is_es() => true,
        dimensions => !dimensions.is_multisample() && has_sampler(kind, dialect),
    };
    has_shape && !kind.is_shadow && dialect.has(Extension::Images)
}

fn is_image_type(word: &str) -> bool {
    let dimensions = shape_named(word, "image")
        .map(|kind| kind.dimensions)
        .filter(|shape| *shape != Dimensions::CubeArray);
    dimensions.is_some_and(|dimensions| dimensions.has_mipmaps() || dimensions == Dimensions::Buffer)
}

/// For the words that GLSL ES keeps or frees apart from the desktop version that it is most like.
#[rustfmt::skip]
fn is_es_keyword(word: &str, dialect: Dialect) -> Option<bool> {
    Some(match word {
        "invariant" | "lowp" | "mediump" | "highp" | "precision" | "flat" | "superp" => true,
        "sampler1D" | "sampler1DShadow" | "sampler2DShadow" | "sampler3D" => true,
        "packed" => dialect.is_es_100(),
        "row_major" => false,
        "coherent" | "restrict" | "readonly" | "writeonly" | "resource" | "atomic_uint" | "patch" | "sample"
        | "subroutine" => dialect.is_es_300(),
        _ if dialect.is_es_300() && built_in_type(word, Dialect::desktop(dialect.version)).is_some() => true,
        _ => return None,
    })
}

#[rustfmt::skip]
pub fn is_keyword(word: &str, dialect: Dialect) -> bool {
    if dialect.is_es() && let Some(is_kept) = is_es_keyword(word, dialect) {
        return is_kept;
    }
    match word {
        "attribute" | "const" | "uniform" | "varying" | "break" | "continue" | "do" | "for" | "while" | "if"
        | "else" | "in" | "out" | "inout" | "true" | "false" | "discard" | "return" | "struct" => true,
        // Kept for the future.
        "asm" | "class" | "union" | "enum" | "typedef" | "template" | "this" | "packed" | "goto" | "switch"
        | "default" | "inline" | "noinline" | "volatile" | "public" | "static" | "extern" | "external"
        | "interface" | "long" | "short" | "double" | "half" | "fixed" | "unsigned" | "input" | "output"
        | "hvec2" | "hvec3" | "hvec4" | "dvec2" | "dvec3" | "dvec4" | "fvec2" | "fvec3" | "fvec4"
        | "sampler2DRect" | "sampler3DRect" | "sampler2DRectShadow" | "sizeof" | "cast" | "namespace"
        | "using" => true,
        "centroid" | "invariant" | "lowp" | "mediump" | "highp" | "precision" => dialect.version >= 120,
        "flat" | "smooth" | "noperspective" | "case" | "common" | "partition" | "active" | "superp" | "filter"
        | "row_major" | "samplerBuffer" => dialect.version >= 130,
        "layout" => has_layout(dialect),
        "precise" | "sample" => dialect.has(Extension::Shader5),
        "patch" => dialect.has(Extension::Tessellation),
        "subroutine" => dialect.has(Extension::Subroutines),
        "buffer" => dialect.has(Extension::StorageBuffers),
        "shared" => dialect.has(Extension::Compute),
        "coherent" | "restrict" | "readonly" | "writeonly" => {
            dialect.has(Extension::Images) || dialect.has(Extension::StorageBuffers)
        }
        "resource" => dialect.version >= 420,
        _ => built_in_type(word, dialect).is_some() || dialect.version >= 130 && is_image_type(word),
    }
}

pub fn has_layout(dialect: Dialect) -> bool {
    use Extension::*;
    let extensions = [
        UniformBuffer,
        FragCoordConventions,
        ExplicitLocation,
        SeparateShaders,
        ConservativeDepth,
        Pack420,
        Images,
        Counters,
        Tessellation,
        Compute,
        StorageBuffers,
    ];
    extensions.into_iter().any(|extension| dialect.has(extension))
}
