//! The words that cannot be names (section 3.6).

use super::preprocess::{Dialect, Extension};
use crate::ir::{Dimensions, Sampler, Scalar, Type};

/// The built-in type with this name.
pub fn built_in_type(word: &str, dialect: Dialect) -> Option<Type> {
    let size = |digit: &u8| usize::from(digit - b'0');
    Some(match word.as_bytes() {
        b"void" => Type::Void,
        b"float" => Type::FLOAT,
        b"int" => Type::INT,
        b"bool" => Type::BOOL,
        [b'v', b'e', b'c', digit @ b'2'..=b'4'] => Type::floats(size(digit)),
        [b'i', b'v', b'e', b'c', digit @ b'2'..=b'4'] => Type::Vector(Scalar::Int, size(digit)),
        [b'b', b'v', b'e', b'c', digit @ b'2'..=b'4'] => Type::Vector(Scalar::Bool, size(digit)),
        [b'm', b'a', b't', digit @ b'2'..=b'4'] => Type::Matrix { columns: size(digit), rows: size(digit) },
        [b'm', b'a', b't', columns @ b'2'..=b'4', b'x', rows @ b'2'..=b'4'] if dialect.version >= 120 => {
            Type::Matrix { columns: size(columns), rows: size(rows) }
        }
        _ => {
            let shape = word.strip_prefix("sampler")?;
            let plain = shape.strip_suffix("Shadow");
            Type::Sampler(sampler(plain.unwrap_or(shape), plain.is_some(), dialect)?)
        }
    })
}

/// `shape` is a name such as `2D`.
pub fn sampler(shape: &str, is_shadow: bool, dialect: Dialect) -> Option<Sampler> {
    let dimensions = Dimensions::ALL.into_iter().find(|dimensions| dimensions.name() == shape)?;
    let exists = match dimensions {
        Dimensions::Rectangle => dialect.has(Extension::TextureRectangle),
        Dimensions::Three | Dimensions::Cube => !is_shadow,
        _ => true,
    };
    exists.then_some(Sampler { dimensions, is_shadow })
}

#[rustfmt::skip]
pub fn is_keyword(word: &str, dialect: Dialect) -> bool {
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
        _ => built_in_type(word, dialect).is_some(),
    }
}
