//! The primitive operations on constants.

use gl_raster::shader::{Binary, FALSE, TRUE, Unary};

/// CPUs differ in the NaNs that they make.
pub fn float_word(value: f32) -> u32 {
    if value.is_nan() { f32::NAN } else { value }.to_bits()
}

fn truth(holds: bool) -> u32 {
    if holds { TRUE } else { FALSE }
}

/// As the machine does it: what does not fit gives the least integer.
fn truncate(value: f32) -> u32 {
    if value.abs() < 2_147_483_648.0 { value as i32 } else { i32::MIN }.cast_unsigned()
}

/// The second, unless that is NaN or the first comes before it.
fn pick(a: f32, b: f32, is_before: bool) -> f32 {
    if b.is_nan() || is_before { a } else { b }
}

pub fn unary(operation: Unary, word: u32) -> u32 {
    let a = f32::from_bits(word);
    float_word(match operation {
        Unary::Copy => return word,
        Unary::Not => return !word,
        Unary::FloatToInt => return truncate(a),
        Unary::FloatToUint if a >= 0.0 => return a as u32,
        Unary::FloatToUint => return truncate(a),
        Unary::IntToFloat => word.cast_signed() as f32,
        Unary::UintToFloat => word as f32,
        Unary::Negate => -a,
        Unary::Abs => a.abs(),
        Unary::Sign => f32::from(a > 0.0) - f32::from(a < 0.0),
        Unary::Floor => libm::floorf(a),
        Unary::Ceil => libm::ceilf(a),
        Unary::Fract => a - libm::floorf(a),
        Unary::Truncate => libm::truncf(a) + 0.0,
        Unary::Saturate if a > 0.0 => a.min(1.0),
        Unary::Saturate => 0.0,
        Unary::Sqrt => libm::sqrtf(a),
        Unary::InverseSqrt => 1.0 / libm::sqrtf(a),
        Unary::Exp2 => libm::exp2f(a),
        Unary::Log2 => libm::log2f(a),
        Unary::Sin => libm::sinf(a),
        Unary::Cos => libm::cosf(a),
        Unary::DerivativeX | Unary::DerivativeY => 0.0,
    })
}

pub fn binary(operation: Binary, first: u32, second: u32) -> u32 {
    let [a, b] = [first, second].map(f32::from_bits);
    let [i, j] = [first, second].map(u32::cast_signed);
    match operation {
        Binary::Add => float_word(a + b),
        Binary::Subtract => float_word(a - b),
        Binary::Multiply => float_word(a * b),
        Binary::Divide => float_word(a / b),
        Binary::Min => float_word(pick(a, b, a < b)),
        Binary::Max => float_word(pick(a, b, a > b)),
        Binary::Pow => float_word(libm::powf(a.abs(), b)),
        Binary::Atan2 => float_word(libm::atan2f(a, b)),
        Binary::Less => truth(a < b),
        Binary::LessEqual => truth(a <= b),
        Binary::Equal => truth(a == b),
        Binary::NotEqual => truth(a != b),

        Binary::IntAdd => first.wrapping_add(second),
        Binary::IntSubtract => first.wrapping_sub(second),
        Binary::IntMultiply => first.wrapping_mul(second),
        Binary::IntEqual => truth(first == second),
        Binary::IntDivide | Binary::UintDivide if second == 0 => 0,
        Binary::IntDivide => i.wrapping_div(j).cast_unsigned(),
        Binary::UintDivide => first / second,
        Binary::IntMin => i.min(j).cast_unsigned(),
        Binary::UintMin => first.min(second),
        Binary::IntMax => i.max(j).cast_unsigned(),
        Binary::UintMax => first.max(second),
        Binary::IntLess => truth(i < j),
        Binary::UintLess => truth(first < second),
        Binary::And => first & second,
        Binary::Or => first | second,
        Binary::Xor => first ^ second,
        Binary::ShiftUp => first.wrapping_shl(second),
        Binary::IntShiftDown => i.wrapping_shr(second).cast_unsigned(),
        Binary::UintShiftDown => first.wrapping_shr(second),
    }
}
