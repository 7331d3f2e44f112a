//! What each [`Operation`] means, in terms of the primitive ones.

use super::{Term, packing};
use crate::ir::{Expression, Operation, Scalar, Type};
use crate::scalar::bits;
use crate::scalar::doubles::{pair_up, unpair};
use gl_raster::shader::{Binary, DoubleOperation, Unary};
use std::f32::consts::{LN_2, LOG2_E, PI};

const SIGN_BIT: usize = 1 << 31;

/// From left to right, as fixed function transforms a vertex.
fn sum<'g>(terms: impl Iterator<Item = Term<'g>>) -> Term<'g> {
    terms.reduce(|sum, term| sum + term).expect("every value has a component")
}

fn dot<'g>(a: &[Term<'g>], b: &[Term<'g>]) -> Term<'g> {
    sum(a.iter().zip(b).map(|(a, b)| *a * *b))
}

fn length<'g>(a: &[Term<'g>]) -> Term<'g> {
    if let [only] = a { only.unary(Unary::Abs) } else { dot(a, a).unary(Unary::Sqrt) }
}

/// Joins truth values with `And` or `Or`.
fn join<'g>(which: Binary, truths: impl Iterator<Item = Term<'g>>) -> Vec<Term<'g>> {
    truths.reduce(|a, b| a.binary(which, b)).into_iter().collect()
}

/// What `operation`, which is named for floats, is for operands of type `scalar`.
fn typed<'g>(operation: Binary, scalar: Scalar, a: Term<'g>, b: Term<'g>) -> Term<'g> {
    let by_sign = |signed, unsigned| a.binary(if scalar == Scalar::Int { signed } else { unsigned }, b);
    match operation {
        _ if scalar == Scalar::Float || a.is_double() => a.binary(operation, b),
        Binary::Add => a.binary(Binary::IntAdd, b),
        Binary::Subtract => a.binary(Binary::IntSubtract, b),
        Binary::Multiply => a.binary(Binary::IntMultiply, b),
        Binary::Divide => by_sign(Binary::IntDivide, Binary::UintDivide),
        Binary::Min => by_sign(Binary::IntMin, Binary::UintMin),
        Binary::Max => by_sign(Binary::IntMax, Binary::UintMax),
        Binary::IntShiftDown => by_sign(Binary::IntShiftDown, Binary::UintShiftDown),
        Binary::Less => by_sign(Binary::IntLess, Binary::UintLess),
        Binary::LessEqual => !typed(Binary::Less, scalar, b, a),
        Binary::Equal => a.binary(Binary::IntEqual, b),
        Binary::NotEqual => !a.binary(Binary::IntEqual, b),
        _ => a.binary(operation, b),
    }
}

/// Section 5.4.1.
pub fn convert(term: Term, from: Scalar, to: Scalar) -> Term {
    let zero = term.graph.word(0);
    match (from, to) {
        _ if from == to => term,
        (_, Scalar::Bool) => typed(Binary::NotEqual, from, term, zero),
        (Scalar::Double, Scalar::Float) => Term::double(DoubleOperation::ToFloat, &[term]),
        (Scalar::Double, _) => {
            term.unary(if to == Scalar::Int { Unary::FloatToInt } else { Unary::FloatToUint })
        }
        (Scalar::Int, Scalar::Double) => Term::double(DoubleOperation::Unary(Unary::IntToFloat), &[term]),
        (Scalar::Uint, Scalar::Double) => Term::double(DoubleOperation::Unary(Unary::UintToFloat), &[term]),
        (_, Scalar::Double) => convert(term, from, Scalar::Float).widened(),
        (Scalar::Bool, Scalar::Float) => term.select(term.number(1.0), zero),
        (Scalar::Bool, _) => term.with(Binary::And, 1),
        (Scalar::Float, Scalar::Int) => term.unary(Unary::FloatToInt),
        (Scalar::Float, _) => term.unary(Unary::FloatToUint),
        (Scalar::Int, Scalar::Float) => term.unary(Unary::IntToFloat),
        (_, Scalar::Float) => term.unary(Unary::UintToFloat),
        _ => term,
    }
}

/// `values` are those of the operands of `expression`, which gives the types.
pub fn apply<'g>(operation: Operation, expression: &Expression, values: &[Vec<Term<'g>>]) -> Vec<Term<'g>> {
    if operation == Operation::Reinterpret {
        return values[0].clone();
    }
    let numbers = expression.operands.iter().zip(values).map(|(operand, words)| pair_up(&operand.ty, words));
    let mut results = apply_to_numbers(operation, expression, &Vec::from_iter(numbers));
    if expression.ty.scalar() == Some(Scalar::Double) {
        results.iter_mut().for_each(|result| *result = result.widened());
    }
    unpair(&results)
}

fn apply_to_numbers<'g>(
    operation: Operation,
    expression: &Expression,
    values: &[Vec<Term<'g>>],
) -> Vec<Term<'g>> {
    let size = expression.ty.components();
    let a = &values[0][..];
    let b = &values[values.len().min(2) - 1][..];
    let each = |component: &dyn Fn(usize) -> Term<'g>| (0..size).map(component).collect();
    let first_type = &expression.operands[0].ty;
    let pairs = |operation| {
        let mut scalars = first_type.scalars().into_iter();
        a.iter().zip(b).map(move |(a, b)| {
            let scalar = scalars.nth(usize::from(a.is_double())).unwrap_or(Scalar::Float);
            typed(operation, scalar, *a, *b)
        })
    };
    let (zero, one) = (a[0].number(0.0), a[0].number(1.0));
    match operation {
        Operation::Construct => construct(expression, values),
        Operation::Product => {
            let inner = match expression.operands[0].ty {
                Type::Matrix { columns, .. } => columns,
                _ => a.len(),
            };
            let rows = a.len() / inner;
            each(&|i| sum((0..inner).map(|k| a[k * rows + i % rows] * b[i / rows * inner + k])))
        }
        Operation::Same => join(Binary::And, pairs(Binary::Equal)),
        Operation::Different => join(Binary::Or, pairs(Binary::NotEqual)),
        Operation::All => join(Binary::And, a.iter().copied()),
        Operation::Any => join(Binary::Or, a.iter().copied()),
        Operation::Length => vec![length(a)],
        Operation::Distance => vec![length(&pairs(Binary::Subtract).collect::<Vec<_>>())],
        Operation::Dot => vec![dot(a, b)],
        Operation::Cross => each(&|i| a[(i + 1) % 3] * b[(i + 2) % 3] - b[(i + 1) % 3] * a[(i + 2) % 3]),
        Operation::Normalize if size == 1 => vec![a[0].unary(Unary::Sign)],
        Operation::Normalize => each(&|i| a[i] * dot(a, a).unary(Unary::InverseSqrt)),
        Operation::FaceForward => {
            each(&|i| dot(&values[2], b).binary(Binary::Less, zero).select(a[i], -a[i]))
        }
        Operation::Reflect => each(&|i| a[i] - dot(b, a) * 2.0 * b[i]),
        Operation::Refract => {
            let (ratio, cosine) = (values[2][0], dot(b, a));
            let k = one - ratio * ratio * (one - cosine * cosine);
            let scale = ratio * cosine + k.unary(Unary::Sqrt);
            each(&|i| k.binary(Binary::Less, zero).select(zero, ratio * a[i] - scale * b[i]))
        }
        Operation::OuterProduct => each(&|i| a[i % a.len()] * b[i / a.len()]),
        Operation::Transpose => {
            let columns = expression.ty.element().map_or(1, |(_, columns)| columns);
            each(&|i| a[i % (size / columns) * columns + i / (size / columns)])
        }
        Operation::Determinant => vec![determinant(a)],
        Operation::Inverse => inverse(a),
        Operation::Pack(kind) => vec![packing::pack(kind, a)],
        Operation::Unpack(kind) => packing::unpack(kind, a[0], size),
        Operation::Samples => vec![zero.graph.word(gl_raster::limits::SAMPLES as u32)],
        Operation::Noise => each(&|i| noise(a, i)),
        _ => each(&|i| {
            let operands: Vec<_> = values.iter().map(|value| value[i % value.len()]).collect();
            componentwise(operation, first_type.scalar().unwrap_or(Scalar::Float), &operands)
        }),
    }
}

fn componentwise<'g>(operation: Operation, scalar: Scalar, operands: &[Term<'g>]) -> Term<'g> {
    let x = operands[0];
    let other_leg =
        || ((x.number(1.0) - x) * (x + 1.0)).binary(Binary::Max, x.number(0.0)).unary(Unary::Sqrt);
    let is_integer = !matches!(scalar, Scalar::Float | Scalar::Double);
    let is_signed = scalar == Scalar::Int;
    // Floats take the way of doubles, which is exact for them.
    let through_double =
        |operation, operands: &[Term<'g>]| convert(Term::double(operation, operands), Scalar::Double, scalar);
    let negated = || x.graph.word(0).binary(Binary::IntSubtract, x);
    let exp = |x: Term<'g>| (x * LOG2_E).unary(Unary::Exp2);
    let log = |x: Term<'g>| x.unary(Unary::Log2) * LN_2;
    let one = x.number(1.0);
    match (operation, operands) {
        (Operation::Unary(Unary::Negate), _) if is_integer => negated(),
        (Operation::Unary(Unary::Abs), _) if is_integer => x.binary(Binary::IntMax, negated()),
        (Operation::Unary(Unary::Sign), _) if is_integer => {
            x.with(Binary::IntMin, 1).binary(Binary::IntMax, x.graph.word((-1i32).cast_unsigned()))
        }
        (Operation::Clamp, &[_, low, high]) if is_integer => {
            typed(Binary::Min, scalar, typed(Binary::Max, scalar, x, low), high)
        }
        (Operation::Remainder, &[_, y]) => {
            x.binary(Binary::IntSubtract, typed(Binary::Divide, scalar, x, y).binary(Binary::IntMultiply, y))
        }
        (Operation::Sinh, _) => (exp(x) - exp(-x)) * 0.5,
        (Operation::Cosh, _) => (exp(x) + exp(-x)) * 0.5,
        (Operation::Tanh, _) => {
            // Beyond this the result rounds to one, and the quotient would soon be of infinities.
            const LIMIT: f32 = 10.0;
            let growth = exp(x.clamp(x.number(-LIMIT), x.number(LIMIT)) * 2.0);
            (growth - 1.0) / (growth + 1.0)
        }
        (Operation::Asinh, _) => {
            x.unary(Unary::Sign) * log(x.unary(Unary::Abs) + (x * x + 1.0).unary(Unary::Sqrt))
        }
        (Operation::Acosh, _) => log(x + (x * x - 1.0).unary(Unary::Sqrt)),
        (Operation::Atanh, _) => log((one + x) / (one - x)) * 0.5,
        (Operation::MultiplyAdd, &[_, y, z]) => x * y + z,
        (Operation::Significand, _) => through_double(DoubleOperation::Significand, &[x.widened()]),
        (Operation::Exponent, _) => Term::double(DoubleOperation::Exponent, &[x.widened()]),
        (Operation::Scale, &[_, exponent]) => {
            through_double(DoubleOperation::Scale, &[x.widened(), exponent])
        }
        (Operation::Carry, &[_, y]) => {
            x.binary(Binary::IntAdd, y).binary(Binary::UintLess, x).with(Binary::And, 1)
        }
        (Operation::Borrow, &[_, y]) => x.binary(Binary::UintLess, y).with(Binary::And, 1),
        (Operation::MultiplyHigh, &[_, y]) => bits::multiply_high(x, y, is_signed),
        (Operation::ExtractBits, &[_, offset, count]) => bits::extract(x, offset, count, is_signed),
        (Operation::InsertBits, &[_, field, offset, count]) => bits::insert(x, field, offset, count),
        (Operation::ReverseBits, _) => bits::reverse(x),
        (Operation::CountBits, _) => bits::count(x),
        (Operation::LowestBit, _) => bits::lowest(x),
        (Operation::HighestBit, _) => bits::highest(x, is_signed),
        (Operation::Round, _) if x.is_double() => Term::double(DoubleOperation::Round, &[x]),
        (Operation::Round, _) => round(x),
        (Operation::SignedFraction, _) => {
            let whole = x.unary(Unary::Truncate);
            let signed_zero =
                if x.is_double() { x.unary(Unary::Sign) * 0.0 } else { x.with(Binary::And, SIGN_BIT) };
            x.binary(Binary::Equal, whole).select(signed_zero, x - whole)
        }
        (Operation::IsNan, _) => x.binary(Binary::NotEqual, x),
        (Operation::IsInf, _) => x.unary(Unary::Abs).binary(Binary::Equal, x.number(f32::INFINITY)),
        (Operation::Choose, &[_, y, takes_second]) => takes_second.select(y, x),
        (Operation::Unary(unary), _) => x.unary(unary),
        (Operation::Binary(binary), &[_, y]) => typed(binary, scalar, x, y),
        (Operation::Reversed(binary), &[_, y]) => typed(binary, scalar, y, x),
        (Operation::Not, _) => !x,
        (Operation::Radians, _) => x * (PI / 180.0),
        (Operation::Degrees, _) => x * (180.0 / PI),
        (Operation::Tan, _) => x.unary(Unary::Sin) / x.unary(Unary::Cos),
        (Operation::Asin, _) => x.binary(Binary::Atan2, other_leg()),
        (Operation::Acos, _) => other_leg().binary(Binary::Atan2, x),
        (Operation::Atan, _) => x.binary(Binary::Atan2, operands.get(1).copied().unwrap_or(x.number(1.0))),
        (Operation::Exp, _) => exp(x),
        (Operation::Log, _) => log(x),
        (Operation::Mod, &[_, y]) => x - y * (x / y).unary(Unary::Floor),
        (Operation::Clamp, &[_, low, high]) => x.clamp(low, high),
        (Operation::Mix, &[_, y, weight]) => x.mix(y, weight),
        (Operation::Step, &[edge, x]) => {
            convert(edge.binary(Binary::LessEqual, x), Scalar::Bool, Scalar::Float)
        }
        (Operation::SmoothStep, &[low, high, x]) => {
            let t = ((x - low) / (high - low)).unary(Unary::Saturate);
            t * t * (x.number(3.0) - t * 2.0)
        }
        (Operation::Width, _) => sum([Unary::DerivativeX, Unary::DerivativeY]
            .into_iter()
            .map(|along| x.unary(along).unary(Unary::Abs))),
        _ => unreachable!("front ends give {operation:?} the operands that it takes"),
    }
}

/// To the nearest whole number, and of two to the even one.
pub fn round(x: Term) -> Term {
    // From here on every float is whole, so a sum with it rounds.
    const FIRST_WHOLE: f32 = (1 << 23) as f32;
    let magnitude = x.unary(Unary::Abs);
    let rounded = (magnitude + FIRST_WHOLE - FIRST_WHOLE).binary(Binary::Or, x.with(Binary::And, SIGN_BIT));
    magnitude.binary(Binary::Less, x.number(FIRST_WHOLE)).select(rounded, x)
}

/// Of a square matrix, with its sign.
fn cofactor<'g>(matrix: &[Term<'g>], column: usize, row: usize) -> Term<'g> {
    let side = matrix.len().isqrt();
    let cells = matrix.iter().enumerate().filter(|(index, _)| index / side != column && index % side != row);
    let minor = determinant(&cells.map(|(_, cell)| *cell).collect::<Vec<_>>());
    if (column + row).is_multiple_of(2) { minor } else { -minor }
}

fn determinant<'g>(matrix: &[Term<'g>]) -> Term<'g> {
    if let [only] = matrix {
        return *only;
    }
    sum((0..matrix.len().isqrt()).map(|row| matrix[row] * cofactor(matrix, 0, row)))
}

fn inverse<'g>(matrix: &[Term<'g>]) -> Vec<Term<'g>> {
    let side = matrix.len().isqrt();
    let scale = matrix[0].number(1.0) / determinant(matrix);
    (0..matrix.len()).map(|index| cofactor(matrix, index % side, index / side) * scale).collect()
}

fn construct<'g>(expression: &Expression, values: &[Vec<Term<'g>>]) -> Vec<Term<'g>> {
    let (ty, first) = (&expression.ty, &values[0]);
    let zero = first[0].number(0.0);
    let mut converted = Vec::new();
    for (operand, value) in expression.operands.iter().zip(values) {
        let scalars = operand.ty.scalar().zip(ty.scalar());
        converted
            .extend(value.iter().map(|&term| scalars.map_or(term, |(from, to)| convert(term, from, to))));
    }
    let cells = |rows: usize| (0..ty.components()).map(move |index| (index / rows, index % rows));
    match (ty, &expression.operands[0].ty) {
        (Type::Matrix { rows, .. }, &Type::Matrix { columns: old_columns, rows: old_rows, .. }) => {
            cells(*rows)
                .map(|(column, row)| match column < old_columns && row < old_rows {
                    true => converted[column * old_rows + row],
                    false => zero.number((column == row).into()),
                })
                .collect()
        }
        (Type::Matrix { rows, .. }, _) if values.len() == 1 && first.len() == 1 => {
            cells(*rows).map(|(column, row)| if column == row { converted[0] } else { zero }).collect()
        }
        _ if ty.scalar().is_none() => converted,
        _ => converted.into_iter().cycle().take(ty.components()).collect(),
    }
}

/// Waves in unrelated directions, each bent by the last. That is smooth, has a mean of zero, stays within
/// `[-1, 1]` and has no period, as section 8.9 asks.
fn noise<'g>(point: &[Term<'g>], channel: usize) -> Term<'g> {
    const WAVES: usize = 4;
    const GOLDEN_ANGLE: f32 = 2.399_963;
    let mut bend = point[0].number(0.0);
    let waves = (channel * WAVES..).take(WAVES).map(|wave| {
        let frequency =
            |axis: usize| 4.0 * libm::sinf(GOLDEN_ANGLE * ((wave + 1) * (wave + 5 * axis + 2)) as f32);
        let phase = sum(point.iter().enumerate().map(|(axis, coordinate)| *coordinate * frequency(axis)));
        bend = (phase + bend + wave as f32).unary(Unary::Sin);
        bend
    });
    sum(waves) / WAVES as f32
}
