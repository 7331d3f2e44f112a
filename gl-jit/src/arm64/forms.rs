//! The A64 instructions, with their operands' fields left zero. Vectors are of four words.

pub type Form = u32;

pub const FADD: Form = 0x4e20_d400;
pub const FSUB: Form = 0x4ea0_d400;
pub const FMUL: Form = 0x6e20_dc00;
pub const FDIV: Form = 0x6e20_fc00;
pub const FSQRT: Form = 0x6ea1_f800;
pub const FRINTM: Form = 0x4e21_9800;
pub const FCMEQ: Form = 0x4e20_e400;
pub const FCMGE: Form = 0x6e20_e400;
pub const FCMGT: Form = 0x6ea0_e400;
pub const FACGT: Form = 0x6ea0_ec00;
pub const FCVTNS: Form = 0x4e21_a800;
pub const FCVTZS: Form = 0x4ea1_b800;
pub const SCVTF: Form = 0x4e21_d800;

pub const ADD: Form = 0x4ea0_8400;
pub const SUB: Form = 0x6ea0_8400;
pub const MUL: Form = 0x4ea0_9c00;
pub const NEG: Form = 0x6ea0_b800;
pub const SMIN: Form = 0x4ea0_6c00;
pub const SMAX: Form = 0x4ea0_6400;
pub const UMIN: Form = 0x6ea0_6c00;
pub const UMAX: Form = 0x6ea0_6400;
pub const UMAXP: Form = 0x6ea0_a400;
pub const CMEQ: Form = 0x6ea0_8c00;
pub const CMGT: Form = 0x4ea0_3400;
pub const USHL: Form = 0x6ea0_4400;
pub const SSHL: Form = 0x4ea0_4400;

pub const AND: Form = 0x4e20_1c00;
pub const BIC: Form = 0x4e60_1c00;
pub const ORR: Form = 0x4ea0_1c00;
pub const EOR: Form = 0x6e20_1c00;
/// These three select. The destination holds the mask, the false choice or the true one.
pub const BSL: Form = 0x6e60_1c00;
pub const BIT: Form = 0x6ea0_1c00;
pub const BIF: Form = 0x6ee0_1c00;

pub const REV64: Form = 0x4ea0_0800;
pub const EXT_8: Form = 0x6e00_4000;
pub const UMOV_LOW_HALF: Form = 0x4e08_3c00;

pub const LDR_Q: Form = 0x3dc0_0000;
pub const STR_Q: Form = 0x3d80_0000;
pub const LD1R: Form = 0x4d40_c800;
pub const LD1_LANE: Form = 0x0d40_8000;
pub const ST1_LANE: Form = 0x0d00_8000;
pub const LDP_D: Form = 0x6d40_0000;
pub const STP_D: Form = 0x6d00_0000;

/// The rest work on 64-bit general registers.
pub const ADD_IMMEDIATE: Form = 0x9100_0000;
pub const SUB_IMMEDIATE: Form = 0xd100_0000;
pub const SUBS_IMMEDIATE: Form = 0xf100_0000;
/// Adds four times an unsigned word.
pub const ADD_WORD_INDEX: Form = 0x8b20_4800;
const MOVZ: Form = 0x5280_0000;
const MOVK_HIGH: Form = 0x72a0_0000;

pub const B: Form = 0x1400_0000;
/// These three skip the next instruction.
pub const SKIP_IF_ZERO_FLAG: Form = 0x5400_0040;
pub const SKIP_IF_NOT_NEGATIVE: Form = 0x5400_0045;
pub const SKIP_IF_NOT_ZERO: Form = 0xb500_0040;
pub const RET: Form = 0xd65f_03c0;

/// The most that a 12-bit field holds.
pub const MOST_IMMEDIATE: u32 = 0xfff;

pub fn with_registers(form: Form, to: u8, first: u8, second: u8) -> u32 {
    form | u32::from(second) << 16 | u32::from(first) << 5 | u32::from(to)
}

pub fn with_immediate(form: Form, to: u8, base: u8, immediate: u32) -> u32 {
    assert!(immediate <= MOST_IMMEDIATE);
    with_registers(form, to, base, 0) | immediate << 10
}

/// For a register and the next, `place` pairs from `base`.
pub fn with_pair(form: Form, first: u8, base: u8, place: u8) -> u32 {
    with_registers(form, first, base, 0) | u32::from(first + 1) << 10 | u32::from(2 * place) << 15
}

pub fn with_lane(form: Form, lane: u32) -> Form {
    form | (lane >> 1) << 30 | (lane & 1) << 12
}

/// Copies a lane to a general register.
pub fn umov(lane: u32) -> Form {
    0x0e04_3c00 | lane << 19
}

/// Fills a vector with a word whose lower three bytes are zero.
pub fn movi_top_byte(to: u8, word: u32) -> u32 {
    let byte = word >> 24;
    0x4f00_6400 | (byte >> 5) << 16 | (byte & 0x1f) << 5 | u32::from(to)
}

pub fn move_word(to: u8, word: u32) -> [u32; 2] {
    [MOVZ | (word & 0xffff) << 5 | u32::from(to), MOVK_HIGH | (word >> 16) << 5 | u32::from(to)]
}

/// It goes from the instruction at one offset to that at another.
pub fn branch(from: usize, to: usize) -> u32 {
    const DISTANCE_BITS: u32 = 0x03ff_ffff;
    B | (to.wrapping_sub(from) / 4) as u32 & DISTANCE_BITS
}
