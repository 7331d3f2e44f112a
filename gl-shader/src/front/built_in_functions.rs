//! The signatures of the built-in functions (chapter 8).

use super::keywords::sampler;
use super::preprocess::{Dialect, Extension};
use crate::ir::{Detail, Dimensions, Kind, Operation, Parameter, Scalar, Stage, Type};
use gl_raster::shader::{Binary, Unary};

pub struct Signature {
    pub kind: Kind,
    pub result: Type,
    pub parameters: Vec<Parameter>,
}

impl Signature {
    fn new(kind: Kind, result: Type, types: impl IntoIterator<Item = Type>) -> Self {
        let input = |ty| Parameter { ty, is_in: true, is_out: false, is_const: false };
        Self { kind, result, parameters: types.into_iter().map(input).collect() }
    }
}

/// Each form is a letter for the result, then one for each parameter. A digit is that many floats. `T` is one
/// to four floats; `V`, `I` and `B` are vectors of floats, integers and truths; `b` is one truth. `M` is a
/// matrix, `W` its transpose, and `R` one of its rows, while `V` is one of its columns.
fn forms(name: &str, stage: Stage, dialect: Dialect) -> Option<(Operation, &'static str)> {
    let (unary, binary) = (|unary| (Operation::Unary(unary), "TT"), Operation::Binary);
    let (is_fragment, has_120) = (stage == Stage::Fragment, dialect.version >= 120);
    Some(match name {
        "radians" => (Operation::Radians, "TT"),
        "degrees" => (Operation::Degrees, "TT"),
        "sin" => unary(Unary::Sin),
        "cos" => unary(Unary::Cos),
        "tan" => (Operation::Tan, "TT"),
        "asin" => (Operation::Asin, "TT"),
        "acos" => (Operation::Acos, "TT"),
        "atan" => (Operation::Atan, "TT TTT"),
        "pow" => (binary(Binary::Pow), "TTT"),
        "exp" => (Operation::Exp, "TT"),
        "log" => (Operation::Log, "TT"),
        "exp2" => unary(Unary::Exp2),
        "log2" => unary(Unary::Log2),
        "sqrt" => unary(Unary::Sqrt),
        "inversesqrt" => unary(Unary::InverseSqrt),
        "abs" => unary(Unary::Abs),
        "sign" => unary(Unary::Sign),
        "floor" => unary(Unary::Floor),
        "ceil" => unary(Unary::Ceil),
        "fract" => unary(Unary::Fract),
        "mod" => (Operation::Mod, "TTT VV1"),
        "min" => (binary(Binary::Min), "TTT VV1"),
        "max" => (binary(Binary::Max), "TTT VV1"),
        "clamp" => (Operation::Clamp, "TTTT VV11"),
        "mix" => (Operation::Mix, "TTTT VVV1"),
        "step" => (Operation::Step, "TTT V1V"),
        "smoothstep" => (Operation::SmoothStep, "TTTT V11V"),
        "length" => (Operation::Length, "1T"),
        "distance" => (Operation::Distance, "1TT"),
        "dot" => (Operation::Dot, "1TT"),
        "cross" => (Operation::Cross, "333"),
        "normalize" => (Operation::Normalize, "TT"),
        "faceforward" => (Operation::FaceForward, "TTTT"),
        "reflect" => (Operation::Reflect, "TTT"),
        "refract" => (Operation::Refract, "TTT1"),
        "matrixCompMult" => (binary(Binary::Multiply), "MMM"),
        "outerProduct" if has_120 => (Operation::OuterProduct, "MVR"),
        "transpose" if has_120 => (Operation::Transpose, "WM"),
        "lessThan" => (binary(Binary::Less), "BVV BII"),
        "lessThanEqual" => (binary(Binary::LessEqual), "BVV BII"),
        "greaterThan" => (Operation::Reversed(Binary::Less), "BVV BII"),
        "greaterThanEqual" => (Operation::Reversed(Binary::LessEqual), "BVV BII"),
        "equal" => (binary(Binary::Equal), "BVV BII BBB"),
        "notEqual" => (binary(Binary::NotEqual), "BVV BII BBB"),
        "any" => (Operation::Any, "bB"),
        "all" => (Operation::All, "bB"),
        "not" => (Operation::Not, "BB"),
        "dFdx" if is_fragment => unary(Unary::DerivativeX),
        "dFdy" if is_fragment => unary(Unary::DerivativeY),
        "fwidth" if is_fragment => (Operation::Width, "TT"),
        "noise1" => (Operation::Noise, "1T"),
        "noise2" => (Operation::Noise, "2T"),
        "noise3" => (Operation::Noise, "3T"),
        "noise4" => (Operation::Noise, "4T"),
        _ => return None,
    })
}

pub fn overloads(name: &str, stage: Stage, dialect: Dialect) -> Vec<Signature> {
    let Some((operation, forms)) = forms(name, stage, dialect) else {
        return lookups(name, stage, dialect).unwrap_or_default();
    };
    let mut signatures = Vec::new();
    for form in forms.split(' ') {
        let sizes = match form {
            _ if form.contains('T') => 1..=4,
            _ if form.contains(char::is_uppercase) => 2..=4,
            _ => 1..=1,
        };
        for rows in sizes {
            for columns in if form.contains('M') { 2..=4 } else { 1..=1 } {
                let mut types = form.bytes().map(|letter| match letter {
                    b'T' | b'V' => Type::floats(rows),
                    b'I' => Type::Vector(Scalar::Int, rows),
                    b'B' => Type::Vector(Scalar::Bool, rows),
                    b'b' => Type::BOOL,
                    b'M' => Type::Matrix { columns, rows },
                    b'W' => Type::Matrix { columns: rows, rows: columns },
                    b'R' => Type::floats(columns),
                    digit => Type::floats(usize::from(digit - b'0')),
                });
                let result = types.next().unwrap_or(Type::Void);
                signatures.push(Signature::new(Kind::Operation(operation), result, types));
            }
        }
    }
    signatures
}

/// The texture functions, whose names spell out what they take (section 8.7, and `ARB_shader_texture_lod`).
fn lookups(name: &str, stage: Stage, dialect: Dialect) -> Option<Vec<Signature>> {
    fn strip<'a>(name: &'a str, suffix: &str) -> (&'a str, bool) {
        name.strip_suffix(suffix).map_or((name, false), |rest| (rest, true))
    }
    let (name, has_gradients) = strip(name, "GradARB");
    let (name, has_level) = strip(name, "Lod");
    let (name, is_projective) = strip(name, "Proj");
    let shadow = name.strip_prefix("shadow");
    let sampler = sampler(shadow.or(name.strip_prefix("texture"))?, shadow.is_some(), dialect)?;
    let (axes, has_mipmaps) = (sampler.dimensions.coordinates(), sampler.dimensions != Dimensions::Rectangle);
    let is_extended = dialect.has(Extension::TextureLod);
    let details: &[Detail] = match (has_gradients, has_level) {
        (true, false) if is_extended => &[Detail::Gradients],
        (false, true) if has_mipmaps && (is_extended || stage == Stage::Vertex) => &[Detail::Explicit],
        (false, false) if has_mipmaps && stage == Stage::Fragment => &[Detail::Implicit, Detail::Biased],
        (false, false) => &[Detail::Implicit],
        _ => return None,
    };
    let least = if sampler.is_shadow { 3 } else { axes };
    let sizes = match is_projective {
        true if sampler.dimensions == Dimensions::Cube => return None,
        true if least < 3 => vec![least + 1, 4],
        true => vec![4],
        false => vec![least],
    };
    let signature = |detail: Detail, size: usize| {
        let more = match detail {
            Detail::Implicit => Vec::new(),
            Detail::Biased | Detail::Explicit => vec![Type::FLOAT],
            Detail::Gradients => vec![Type::floats(axes); 2],
        };
        let types = [Type::Sampler(sampler), Type::floats(size)].into_iter().chain(more);
        Signature::new(Kind::Texture { is_projective, detail }, Type::floats(4), types)
    };
    Some(details.iter().flat_map(|detail| sizes.iter().map(|size| signature(*detail, *size))).collect())
}
