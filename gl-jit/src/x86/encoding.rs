//! The bytes of an instruction (Intel's manual, volume 2, chapter 2).

use super::forms::{Form, Map};

/// The general registers that kernels use.
pub const RAX: u8 = 0;
pub const RCX: u8 = 1;
pub const RDX: u8 = 2;
pub const RSI: u8 = 6;
pub const RDI: u8 = 7;
pub const R8: u8 = 8;
pub const R9: u8 = 9;
pub const R10: u8 = 10;

/// The base is never `rsp` or `r12`, whose encodings are special.
#[derive(Clone, Copy)]
pub struct Address {
    pub base: u8,
    /// A register that counts words: a vector one for a gather, and otherwise a general one.
    pub index: Option<u8>,
    pub bytes: i32,
}

/// What the r/m field names.
#[derive(Clone, Copy)]
pub enum Operand {
    Register(u8),
    Memory(Address),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Length {
    Bits128 = 0,
    Bits256 = 1,
    Bits512 = 2,
}

/// The operands of a vector instruction, by the fields that hold them.
#[derive(Clone, Copy)]
pub struct Fields {
    pub reg: u8,
    /// Zero when it is not used.
    pub vvvv: u8,
    pub rm: Operand,
}

fn bit(number: u8, place: u8) -> u8 {
    number >> place & 1
}

impl Operand {
    /// The bits that extend the index and the base. For a register, its fifth bit and its fourth.
    fn extensions(self) -> (u8, u8) {
        match self {
            Self::Register(register) => (bit(register, 4), bit(register, 3)),
            Self::Memory(address) => (bit(address.index.unwrap_or(0), 3), bit(address.base, 3)),
        }
    }
}

/// The ModR/M byte and what follows it. A one-byte displacement counts in `unit`s.
fn operands(code: &mut Vec<u8>, reg: u8, rm: Operand, unit: i32) {
    const HAS_SIB: u8 = 0b100;
    const TIMES_FOUR: u8 = 0b10;
    let mod_rm = |mode: u8, rm: u8| mode << 6 | (reg & 7) << 3 | rm & 7;
    let address = match rm {
        Operand::Register(register) => return code.push(mod_rm(0b11, register)),
        Operand::Memory(address) => address,
    };
    let short = if address.bytes % unit == 0 { i8::try_from(address.bytes / unit).ok() } else { None };
    let mode = if short.is_some() { 0b01 } else { 0b10 };
    match address.index {
        Some(index) => {
            code.extend([mod_rm(mode, HAS_SIB), TIMES_FOUR << 6 | (index & 7) << 3 | address.base & 7])
        }
        None => code.push(mod_rm(mode, address.base)),
    }
    match short {
        Some(short) => code.push(short.cast_unsigned()),
        None => code.extend(address.bytes.to_le_bytes()),
    }
}

pub fn vex(code: &mut Vec<u8>, form: Form, length: Length, Fields { reg, vvvv, rm }: Fields) {
    let (x, b) = rm.extensions();
    let not_r = (1 ^ bit(reg, 3)) << 7;
    let last = (!vvvv & 15) << 3 | (length as u8) << 2 | form.prefix as u8;
    if x == 0 && b == 0 && form.map == Map::M0F {
        code.extend([0xc5, not_r | last]);
    } else {
        code.extend([0xc4, not_r | (1 ^ x) << 6 | (1 ^ b) << 5 | form.map as u8, last]);
    }
    code.push(form.opcode);
    operands(code, reg, rm, 1);
    code.extend(form.immediate);
}

/// `mask` is the mask register that chooses the lanes, or zero for all.
pub fn evex(code: &mut Vec<u8>, form: Form, length: Length, mask: u8, Fields { reg, vvvv, rm }: Fields) {
    let (x, b) = rm.extensions();
    // A gather has no vvvv, and keeps the fifth bit of its index there.
    let index = if let Operand::Memory(address) = rm { address.index.unwrap_or(0) } else { 0 };
    let fifth_bit = bit(vvvv, 4) | bit(index, 4);
    code.extend([
        0x62,
        (1 ^ bit(reg, 3)) << 7 | (1 ^ x) << 6 | (1 ^ b) << 5 | (1 ^ bit(reg, 4)) << 4 | form.map as u8,
        (!vvvv & 15) << 3 | 1 << 2 | form.prefix as u8,
        (length as u8) << 5 | (1 ^ fifth_bit) << 3 | mask,
        form.opcode,
    ]);
    operands(code, reg, rm, if form.reads_word { 4 } else { 16 << length as u8 });
    code.extend(form.immediate);
}

/// An instruction on general registers, of 64 bits if `is_wide` and otherwise of 32.
pub fn general(code: &mut Vec<u8>, opcode: u8, is_wide: bool, reg: u8, rm: Operand) {
    let (x, b) = rm.extensions();
    code.extend([0x40 | u8::from(is_wide) << 3 | bit(reg, 3) << 2 | x << 1 | b, opcode]);
    operands(code, reg, rm, 1);
}
