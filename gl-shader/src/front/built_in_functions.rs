//! The signatures of the built-in functions (chapter 8), but for texture lookups.

use super::built_in_lookups::lookups;
use super::dialect::Dialect;
use super::extensions::Extension;
use super::keywords::built_in_type;
use crate::ir::{Decoration, Kind, Operation, PackedAs, Parameter, Scalar, Stage, Type};
use gl_raster::shader::{Binary, Event, Unary};

pub struct Signature {
    pub kind: Kind,
    pub result: Type,
    pub parameters: Vec<Parameter>,
    /// Which parameter is a constant that becomes part of `kind`.
    pub constant_place: Option<usize>,
}

impl Signature {
    pub fn new(kind: Kind, result: Type, types: impl IntoIterator<Item = Type>) -> Self {
        let input = |ty| Parameter {
            ty,
            is_in: true,
            is_out: false,
            is_const: false,
            decoration: Decoration::default(),
        };
        Self { kind, result, parameters: types.into_iter().map(input).collect(), constant_place: None }
    }
}

/// What a shader needs in order to have a function.
#[derive(Clone, Copy)]
enum Needs {
    Version(u32),
    With(Extension),
    Either(Extension, Extension),
    Fragments(Extension),
    /// Desktop GLSL, and then the inner need.
    Desktop(&'static Self),
}

impl Needs {
    fn are_met(self, stage: Stage, dialect: Dialect) -> bool {
        match self {
            Version(version) => dialect.version >= version,
            With(extension) => dialect.has(extension),
            Either(first, second) => dialect.has(first) || dialect.has(second),
            Fragments(extension) => stage == Stage::Fragment && dialect.has(extension),
            Desktop(inner) => !dialect.is_es() && inner.are_met(stage, dialect),
        }
    }
}

use Needs::{Desktop, Either, Fragments, Version, With};

const fn unary(operation: Unary) -> Operation {
    Operation::Unary(operation)
}

const fn binary(operation: Binary) -> Operation {
    Operation::Binary(operation)
}

/// As in the specification, `genType` and its kin have one to four components, and `vec` and its kin two to four.
/// `mat` is any matrix, with `vec` its column, `row` its row and `transposed` its transpose; `square` is a square one.
#[rustfmt::skip]
const FUNCTIONS: &[(Needs, &str, Operation)] = &[
    (Version(110), "genType radians(genType)", Operation::Radians),
    (Version(110), "genType degrees(genType)", Operation::Degrees),
    (Version(110), "genType sin(genType)", unary(Unary::Sin)),
    (Version(110), "genType cos(genType)", unary(Unary::Cos)),
    (Version(110), "genType tan(genType)", Operation::Tan),
    (Version(110), "genType asin(genType)", Operation::Asin),
    (Version(110), "genType acos(genType)", Operation::Acos),
    (Version(110), "genType atan(genType)", Operation::Atan),
    (Version(110), "genType atan(genType, genType)", Operation::Atan),
    (Version(130), "genType sinh(genType)", Operation::Sinh),
    (Version(130), "genType cosh(genType)", Operation::Cosh),
    (Version(130), "genType tanh(genType)", Operation::Tanh),
    (Version(130), "genType asinh(genType)", Operation::Asinh),
    (Version(130), "genType acosh(genType)", Operation::Acosh),
    (Version(130), "genType atanh(genType)", Operation::Atanh),

    (Version(110), "genType pow(genType, genType)", binary(Binary::Pow)),
    (Version(110), "genType exp(genType)", Operation::Exp),
    (Version(110), "genType log(genType)", Operation::Log),
    (Version(110), "genType exp2(genType)", unary(Unary::Exp2)),
    (Version(110), "genType log2(genType)", unary(Unary::Log2)),
    (Version(110), "genType sqrt(genType)", unary(Unary::Sqrt)),
    (Version(110), "genType inversesqrt(genType)", unary(Unary::InverseSqrt)),

    (Version(110), "genType abs(genType)", unary(Unary::Abs)),
    (Version(130), "genIType abs(genIType)", unary(Unary::Abs)),
    (Version(110), "genType sign(genType)", unary(Unary::Sign)),
    (Version(130), "genIType sign(genIType)", unary(Unary::Sign)),
    (Version(110), "genType floor(genType)", unary(Unary::Floor)),
    (Version(130), "genType trunc(genType)", unary(Unary::Truncate)),
    (Version(130), "genType round(genType)", Operation::Round),
    (Version(130), "genType roundEven(genType)", Operation::Round),
    (Version(110), "genType ceil(genType)", unary(Unary::Ceil)),
    (Version(110), "genType fract(genType)", unary(Unary::Fract)),
    (Version(110), "genType mod(genType, genType)", Operation::Mod),
    (Version(110), "vec mod(vec, float)", Operation::Mod),
    (Version(130), "genType modf(genType, out genType)", Operation::SignedFraction),
    (Version(110), "genType min(genType, genType)", binary(Binary::Min)),
    (Version(110), "vec min(vec, float)", binary(Binary::Min)),
    (Version(130), "genIType min(genIType, genIType)", binary(Binary::Min)),
    (Version(130), "ivec min(ivec, int)", binary(Binary::Min)),
    (Version(130), "genUType min(genUType, genUType)", binary(Binary::Min)),
    (Version(130), "uvec min(uvec, uint)", binary(Binary::Min)),
    (Version(110), "genType max(genType, genType)", binary(Binary::Max)),
    (Version(110), "vec max(vec, float)", binary(Binary::Max)),
    (Version(130), "genIType max(genIType, genIType)", binary(Binary::Max)),
    (Version(130), "ivec max(ivec, int)", binary(Binary::Max)),
    (Version(130), "genUType max(genUType, genUType)", binary(Binary::Max)),
    (Version(130), "uvec max(uvec, uint)", binary(Binary::Max)),
    (Version(110), "genType clamp(genType, genType, genType)", Operation::Clamp),
    (Version(110), "vec clamp(vec, float, float)", Operation::Clamp),
    (Version(130), "genIType clamp(genIType, genIType, genIType)", Operation::Clamp),
    (Version(130), "ivec clamp(ivec, int, int)", Operation::Clamp),
    (Version(130), "genUType clamp(genUType, genUType, genUType)", Operation::Clamp),
    (Version(130), "uvec clamp(uvec, uint, uint)", Operation::Clamp),
    (Version(110), "genType mix(genType, genType, genType)", Operation::Mix),
    (Version(110), "vec mix(vec, vec, float)", Operation::Mix),
    (Version(130), "genType mix(genType, genType, genBType)", Operation::Choose),
    (Version(110), "genType step(genType, genType)", Operation::Step),
    (Version(110), "vec step(float, vec)", Operation::Step),
    (Version(110), "genType smoothstep(genType, genType, genType)", Operation::SmoothStep),
    (Version(110), "vec smoothstep(float, float, vec)", Operation::SmoothStep),
    (Version(130), "genBType isnan(genType)", Operation::IsNan),
    (Version(130), "genBType isinf(genType)", Operation::IsInf),
    (With(Extension::BitEncoding), "genIType floatBitsToInt(genType)", unary(Unary::Copy)),
    (With(Extension::BitEncoding), "genUType floatBitsToUint(genType)", unary(Unary::Copy)),
    (With(Extension::BitEncoding), "genType intBitsToFloat(genIType)", unary(Unary::Copy)),
    (With(Extension::BitEncoding), "genType uintBitsToFloat(genUType)", unary(Unary::Copy)),

    (Either(Extension::Packing, Extension::DesktopShader5), "uint packUnorm2x16(vec2)", Operation::Pack(PackedAs::Unorm)),
    (With(Extension::Packing), "uint packSnorm2x16(vec2)", Operation::Pack(PackedAs::Snorm)),
    (With(Extension::PackedBytes), "uint packUnorm4x8(vec4)", Operation::Pack(PackedAs::Unorm)),
    (With(Extension::PackedBytes), "uint packSnorm4x8(vec4)", Operation::Pack(PackedAs::Snorm)),
    (With(Extension::Packing), "uint packHalf2x16(vec2)", Operation::Pack(PackedAs::Half)),
    (Either(Extension::Packing, Extension::DesktopShader5), "vec2 unpackUnorm2x16(uint)", Operation::Unpack(PackedAs::Unorm)),
    (With(Extension::Packing), "vec2 unpackSnorm2x16(uint)", Operation::Unpack(PackedAs::Snorm)),
    (With(Extension::PackedBytes), "vec4 unpackUnorm4x8(uint)", Operation::Unpack(PackedAs::Unorm)),
    (With(Extension::PackedBytes), "vec4 unpackSnorm4x8(uint)", Operation::Unpack(PackedAs::Snorm)),
    (With(Extension::Packing), "vec2 unpackHalf2x16(uint)", Operation::Unpack(PackedAs::Half)),

    (Version(110), "float length(genType)", Operation::Length),
    (Version(110), "float distance(genType, genType)", Operation::Distance),
    (Version(110), "float dot(genType, genType)", Operation::Dot),
    (Version(110), "vec3 cross(vec3, vec3)", Operation::Cross),
    (Version(110), "genType normalize(genType)", Operation::Normalize),
    (Version(110), "genType faceforward(genType, genType, genType)", Operation::FaceForward),
    (Version(110), "genType reflect(genType, genType)", Operation::Reflect),
    (Version(110), "genType refract(genType, genType, float)", Operation::Refract),

    (Version(110), "mat matrixCompMult(mat, mat)", binary(Binary::Multiply)),
    (Version(120), "mat outerProduct(vec, row)", Operation::OuterProduct),
    (Version(120), "transposed transpose(mat)", Operation::Transpose),
    (Version(150), "float determinant(square)", Operation::Determinant),
    (Version(140), "square inverse(square)", Operation::Inverse),

    (Version(110), "bvec lessThan(vec, vec)", binary(Binary::Less)),
    (Version(110), "bvec lessThan(ivec, ivec)", binary(Binary::Less)),
    (Version(130), "bvec lessThan(uvec, uvec)", binary(Binary::Less)),
    (Version(110), "bvec lessThanEqual(vec, vec)", binary(Binary::LessEqual)),
    (Version(110), "bvec lessThanEqual(ivec, ivec)", binary(Binary::LessEqual)),
    (Version(130), "bvec lessThanEqual(uvec, uvec)", binary(Binary::LessEqual)),
    (Version(110), "bvec greaterThan(vec, vec)", Operation::Reversed(Binary::Less)),
    (Version(110), "bvec greaterThan(ivec, ivec)", Operation::Reversed(Binary::Less)),
    (Version(130), "bvec greaterThan(uvec, uvec)", Operation::Reversed(Binary::Less)),
    (Version(110), "bvec greaterThanEqual(vec, vec)", Operation::Reversed(Binary::LessEqual)),
    (Version(110), "bvec greaterThanEqual(ivec, ivec)", Operation::Reversed(Binary::LessEqual)),
    (Version(130), "bvec greaterThanEqual(uvec, uvec)", Operation::Reversed(Binary::LessEqual)),
    (Version(110), "bvec equal(vec, vec)", binary(Binary::Equal)),
    (Version(110), "bvec equal(ivec, ivec)", binary(Binary::Equal)),
    (Version(130), "bvec equal(uvec, uvec)", binary(Binary::Equal)),
    (Version(110), "bvec equal(bvec, bvec)", binary(Binary::Equal)),
    (Version(110), "bvec notEqual(vec, vec)", binary(Binary::NotEqual)),
    (Version(110), "bvec notEqual(ivec, ivec)", binary(Binary::NotEqual)),
    (Version(130), "bvec notEqual(uvec, uvec)", binary(Binary::NotEqual)),
    (Version(110), "bvec notEqual(bvec, bvec)", binary(Binary::NotEqual)),
    (Version(110), "bool any(bvec)", Operation::Any),
    (Version(110), "bool all(bvec)", Operation::All),
    (Version(110), "bvec not(bvec)", Operation::Not),

    (Fragments(Extension::Derivatives), "genType dFdx(genType)", unary(Unary::DerivativeX)),
    (Fragments(Extension::Derivatives), "genType dFdy(genType)", unary(Unary::DerivativeY)),
    (Fragments(Extension::Derivatives), "genType fwidth(genType)", Operation::Width),

    (Fragments(Extension::DerivativeControl), "genType dFdxFine(genType)", unary(Unary::DerivativeX)),
    (Fragments(Extension::DerivativeControl), "genType dFdyFine(genType)", unary(Unary::DerivativeY)),
    (Fragments(Extension::DerivativeControl), "genType fwidthFine(genType)", Operation::Width),
    (Fragments(Extension::DerivativeControl), "genType dFdxCoarse(genType)", unary(Unary::DerivativeX)),
    (Fragments(Extension::DerivativeControl), "genType dFdyCoarse(genType)", unary(Unary::DerivativeY)),
    (Fragments(Extension::DerivativeControl), "genType fwidthCoarse(genType)", Operation::Width),
    (With(Extension::FromEs310), "genIType mix(genIType, genIType, genBType)", Operation::Choose),
    (With(Extension::FromEs310), "genUType mix(genUType, genUType, genBType)", Operation::Choose),
    (With(Extension::FromEs310), "genBType mix(genBType, genBType, genBType)", Operation::Choose),
    (With(Extension::Doubles), "double packDouble2x32(uvec2)", Operation::Reinterpret),
    (With(Extension::Doubles), "uvec2 unpackDouble2x32(double)", Operation::Reinterpret),
    (Either(Extension::Shader5, Extension::Doubles), "genType fma(genType, genType, genType)", Operation::MultiplyAdd),
    (Either(INTEGERS, Extension::Doubles), "genType frexp(genType, out genIType)", Operation::Significand),
    (Either(INTEGERS, Extension::Doubles), "genType ldexp(genType, genIType)", Operation::Scale),
    (With(INTEGERS), "genUType uaddCarry(genUType, genUType, out genUType)", Operation::Carry),
    (With(INTEGERS), "genUType usubBorrow(genUType, genUType, out genUType)", Operation::Borrow),
    (With(INTEGERS), "void umulExtended(genUType, genUType, out genUType, out genUType)", Operation::MultiplyHigh),
    (With(INTEGERS), "void imulExtended(genIType, genIType, out genIType, out genIType)", Operation::MultiplyHigh),
    (With(INTEGERS), "genIType bitfieldExtract(genIType, int, int)", Operation::ExtractBits),
    (With(INTEGERS), "genUType bitfieldExtract(genUType, int, int)", Operation::ExtractBits),
    (With(INTEGERS), "genIType bitfieldInsert(genIType, genIType, int, int)", Operation::InsertBits),
    (With(INTEGERS), "genUType bitfieldInsert(genUType, genUType, int, int)", Operation::InsertBits),
    (With(INTEGERS), "genIType bitfieldReverse(genIType)", Operation::ReverseBits),
    (With(INTEGERS), "genUType bitfieldReverse(genUType)", Operation::ReverseBits),
    (With(INTEGERS), "genIType bitCount(genIType)", Operation::CountBits),
    (With(INTEGERS), "genIType bitCount(genUType)", Operation::CountBits),
    (With(INTEGERS), "genIType findLSB(genIType)", Operation::LowestBit),
    (With(INTEGERS), "genIType findLSB(genUType)", Operation::LowestBit),
    (With(INTEGERS), "genIType findMSB(genIType)", Operation::HighestBit),
    (With(INTEGERS), "genIType findMSB(genUType)", Operation::HighestBit),
    (Desktop(&Version(110)), "float noise1(genType)", Operation::Noise),
    (Desktop(&Version(110)), "vec2 noise2(genType)", Operation::Noise),
    (Desktop(&Version(110)), "vec3 noise3(genType)", Operation::Noise),
    (Desktop(&Version(110)), "vec4 noise4(genType)", Operation::Noise),
];

const INTEGERS: Extension = Extension::IntegerFunctions;

/// These have a form with doubles in place of floats.
#[rustfmt::skip]
const OF_DOUBLES: [&str; 42] = [
    "sqrt", "inversesqrt", "abs", "sign", "floor", "trunc", "round", "roundEven", "ceil", "fract", "mod", "modf", "min",
    "max", "clamp", "mix", "step", "smoothstep", "isnan", "isinf", "fma", "frexp", "ldexp", "length", "distance", "dot",
    "cross", "normalize", "faceforward", "reflect", "refract", "matrixCompMult", "outerProduct", "transpose",
    "determinant", "inverse", "lessThan", "lessThanEqual", "greaterThan", "greaterThanEqual", "equal", "notEqual",
];

fn with_doubles(signature: &Signature) -> Option<Signature> {
    let is_float = |ty: &Type| ty.scalar() == Some(Scalar::Float);
    let widen = |ty: &Type| if is_float(ty) { ty.with_scalar(Scalar::Double) } else { ty.clone() };
    let parameters =
        signature.parameters.iter().map(|parameter| Parameter { ty: widen(&parameter.ty), ..*parameter });
    is_float(&signature.parameters[0].ty).then(|| Signature {
        kind: signature.kind.clone(),
        result: widen(&signature.result),
        parameters: parameters.collect(),
        constant_place: None,
    })
}

fn of_geometry(name: &str, dialect: Dialect) -> Option<Signature> {
    let event = match name {
        "EmitVertex" | "EmitStreamVertex" => Event::EmitVertex { stream: 0 },
        "EndPrimitive" | "EndStreamPrimitive" => Event::EndPrimitive { stream: 0 },
        _ => return None,
    };
    let has_stream = name.contains("Stream");
    let signature = Signature::new(Kind::Event(event), Type::Void, has_stream.then_some(Type::INT));
    (!has_stream || dialect.has(Extension::DesktopShader5))
        .then_some(Signature { constant_place: has_stream.then_some(0), ..signature })
}

/// `place` follows `interpolateAt`.
fn interpolations(place: &str) -> Vec<Signature> {
    let second = match place {
        "Centroid" => None,
        "Sample" => Some(Type::INT),
        "Offset" => Some(Type::floats(2)),
        _ => return Vec::new(),
    };
    let signature =
        |ty: Type| Signature::new(Kind::Interpolate, ty.clone(), [ty].into_iter().chain(second.clone()));
    (1..=4).map(Type::floats).map(signature).collect()
}

/// The type that `word` stands for in the instance of a signature with these sizes.
fn instance_type(word: &str, columns: usize, rows: usize) -> Type {
    match word {
        "genType" | "vec" => Type::floats(rows),
        "genIType" | "ivec" => Type::Vector(Scalar::Int, rows),
        "genUType" | "uvec" => Type::Vector(Scalar::Uint, rows),
        "genBType" | "bvec" => Type::Vector(Scalar::Bool, rows),
        "row" => Type::floats(columns),
        "mat" => Type::Matrix { columns, rows, scalar: Scalar::Float },
        "transposed" => Type::Matrix { columns: rows, rows: columns, scalar: Scalar::Float },
        "square" => Type::Matrix { columns: rows, rows, scalar: Scalar::Float },
        _ => built_in_type(word, Dialect::desktop(u32::MAX)).expect("the table names types"),
    }
}

/// `words` are the result's type and then the parameters.
fn instances(words: &[&str], operation: Operation, signatures: &mut Vec<Signature>) {
    let sizes = match words {
        _ if words.iter().any(|word| word.contains("gen")) => 1..=4,
        _ if words.iter().any(|word| word.ends_with("vec") || ["mat", "square"].contains(word)) => 2..=4,
        _ => 1..=1,
    };
    for rows in sizes {
        for columns in if words.contains(&"mat") { 2..=4 } else { 1..=1 } {
            let ty = |word: &str| instance_type(word.trim_start_matches("out "), columns, rows);
            let mut signature = Signature::new(
                Kind::Operation(operation),
                ty(words[0]),
                words[1..].iter().map(|word| ty(word)),
            );
            for (parameter, word) in signature.parameters.iter_mut().zip(&words[1..]) {
                parameter.is_out = word.starts_with("out ");
                parameter.is_in = !parameter.is_out;
            }
            signatures.push(signature);
        }
    }
}

pub fn overloads(name: &str, stage: Stage, dialect: Dialect) -> Vec<Signature> {
    if ["texture", "texel", "shadow"].iter().any(|start| name.starts_with(start)) {
        return lookups(name, stage, dialect);
    }
    if let Some(rest) = name.strip_prefix("atomic") {
        return super::built_in_memory::atomics(rest, dialect);
    }
    if let Some(rest) = name.strip_prefix("image") {
        return super::built_in_memory::images(rest, dialect);
    }
    if let Some(place) = name.strip_prefix("interpolateAt")
        && Fragments(Extension::Shader5).are_met(stage, dialect)
    {
        return interpolations(place);
    }
    let mut signatures = Vec::from_iter(super::built_in_memory::barrier(name, stage, dialect));
    signatures.extend(of_geometry(name, dialect).filter(|_| stage == Stage::Geometry));
    for &(needs, text, operation) in FUNCTIONS {
        let (result, rest) = text.split_at(text.bytes().position(|byte| byte == b' ').unwrap_or(0));
        let Some(parameters) = rest[1..].strip_prefix(name).and_then(|rest| rest.strip_prefix('(')) else {
            continue;
        };
        if needs.are_met(stage, dialect) {
            let words: Vec<_> =
                [result].into_iter().chain(parameters.trim_end_matches(')').split(", ")).collect();
            instances(&words, operation, &mut signatures);
        }
    }
    if dialect.has(Extension::Doubles) && OF_DOUBLES.contains(&name) {
        signatures.extend(Vec::from_iter(signatures.iter().filter_map(with_doubles)));
    }
    signatures
}
