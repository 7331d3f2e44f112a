//! The vector instructions. Nearly all have the same opcode under VEX, for AVX2, and under EVEX, for AVX-512.

use crate::ir::Operation;

/// The legacy prefix that the encoding stands for.
#[derive(Clone, Copy)]
pub enum Prefix {
    None = 0,
    P66 = 1,
    PF3 = 2,
}

/// The escape bytes that the encoding stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Map {
    M0F = 1,
    M0F38 = 2,
    M0F3A = 3,
}

#[derive(Clone, Copy)]
pub struct Form {
    pub prefix: Prefix,
    pub map: Map,
    pub opcode: u8,
    pub immediate: Option<u8>,
    /// Its memory operand is one word, not a register's worth.
    pub reads_word: bool,
}

const fn form(prefix: Prefix, map: Map, opcode: u8) -> Form {
    Form { prefix, map, opcode, immediate: None, reads_word: false }
}

const fn float(opcode: u8) -> Form {
    form(Prefix::None, Map::M0F, opcode)
}

const fn integer(opcode: u8) -> Form {
    form(Prefix::P66, Map::M0F, opcode)
}

const fn later(opcode: u8) -> Form {
    form(Prefix::P66, Map::M0F38, opcode)
}

impl Form {
    pub const fn with(self, immediate: u8) -> Self {
        Self { immediate: Some(immediate), ..self }
    }

    const fn of_word(self) -> Self {
        Self { reads_word: true, ..self }
    }
}

pub const VMOVUPS_LOAD: Form = float(0x10);
pub const VMOVUPS_STORE: Form = float(0x11);
pub const VMOVAPS: Form = float(0x28);
pub const VBROADCASTSS: Form = later(0x18).of_word();
pub const VPGATHERDD: Form = later(0x90).of_word();
pub const VMOVD_TO_SCALAR: Form = integer(0x7e);

/// These two are only in AVX2.
pub const VBLENDVPS: Form = form(Prefix::P66, Map::M0F3A, 0x4a);
pub const VTESTPS: Form = later(0x0e);

/// The rest are only in AVX-512, where comparisons give a mask register.
pub const VPTERNLOGD: Form = form(Prefix::P66, Map::M0F3A, 0x25);
pub const VPMOVM2D: Form = form(Prefix::PF3, Map::M0F38, 0x38);
pub const VPTESTMD: Form = later(0x27);
pub const KORTESTW: Form = float(0x98);
pub const KXNORW: Form = float(0x46);

const VCMPPS: Form = float(0xc2);
const VPSHUFD: Form = integer(0x70);
/// Towards negative infinity, with no exception.
const ROUND_DOWN: u8 = 0b1001;

pub fn of(operation: Operation) -> Form {
    match operation {
        Operation::AddFloat => float(0x58),
        Operation::SubtractFloat => float(0x5c),
        Operation::MultiplyFloat => float(0x59),
        Operation::DivideFloat => float(0x5e),
        Operation::MinFloat => float(0x5d),
        Operation::MaxFloat => float(0x5f),
        Operation::Sqrt => float(0x51),
        Operation::Floor => form(Prefix::P66, Map::M0F3A, 0x08).with(ROUND_DOWN),
        // The predicates that raise nothing for a quiet NaN.
        Operation::EqualFloat => VCMPPS.with(0x00),
        Operation::LessFloat => VCMPPS.with(0x11),
        Operation::LessEqualFloat => VCMPPS.with(0x12),
        Operation::RoundToInt => integer(0x5b),
        Operation::TruncateToInt => form(Prefix::PF3, Map::M0F, 0x5b),
        Operation::ToFloat => float(0x5b),
        Operation::Add => integer(0xfe),
        Operation::Subtract => integer(0xfa),
        Operation::Multiply => later(0x40),
        Operation::Min => later(0x39),
        Operation::Max => later(0x3d),
        Operation::MinUnsigned => later(0x3b),
        Operation::MaxUnsigned => later(0x3f),
        Operation::Equal => integer(0x76),
        Operation::Greater => integer(0x66),
        Operation::And => integer(0xdb),
        Operation::AndNot => integer(0xdf),
        Operation::Or => integer(0xeb),
        Operation::Xor => integer(0xef),
        Operation::ShiftUp => later(0x47),
        Operation::ShiftDown => later(0x45),
        Operation::ShiftSigned => later(0x46),
        Operation::Select => VBLENDVPS,
        Operation::SwapNeighbors => VPSHUFD.with(0b10_11_00_01),
        Operation::SwapOpposites => VPSHUFD.with(0b01_00_11_10),
    }
}

pub fn is_comparison(operation: Operation) -> bool {
    use Operation::*;
    matches!(operation, EqualFloat | LessFloat | LessEqualFloat | Equal | Greater)
}
