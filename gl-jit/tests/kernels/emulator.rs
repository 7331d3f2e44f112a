//! Runs a module's code by way of an independent decoder. A stray address or an unknown instruction is a panic.

use crate::program::meaning;
use gl_jit::{Module, Operation};
use iced_x86::{Decoder, DecoderOptions, Instruction, Mnemonic, OpKind, Register};

/// An address is the number of a region in its upper half, and bytes from the region's start in the lower.
const ROWS: usize = 0;
const UNIFORMS: usize = 1;
const SCRATCH: usize = 2;
const CONSTANTS: usize = 3;

struct Cpu {
    regions: [Vec<u32>; 4],
    general: [u64; 16],
    vectors: [[u32; 16]; 32],
    masks: [u16; 8],
    is_zero: bool,
    is_negative: bool,
}

/// Gives what is left of the budget.
pub fn run(
    module: &Module,
    kernel: usize,
    rows: &mut Vec<u32>,
    uniforms: &[u32],
    lanes: usize,
    budget: i64,
) -> i64 {
    const JUNK: u32 = 0x7654_3210;
    let scratch = vec![JUNK; 16 * module.scratch_vectors()];
    let constants = bytemuck::cast_slice(&module.constants()).to_vec();
    let mut cpu = Cpu {
        regions: [rows.clone(), uniforms.to_vec(), scratch, constants],
        general: [u64::MAX; 16],
        vectors: [[JUNK; 16]; 32],
        masks: [0x1234; 8],
        is_zero: false,
        is_negative: false,
    };
    let entry = module.entry(kernel);
    let start = |region: usize| (region as u64) << 32;
    let groups = (lanes / entry.group_lanes) as u64;
    let arguments =
        [start(ROWS), start(UNIFORMS), start(SCRATCH), groups, budget.cast_unsigned(), start(CONSTANTS)];
    let registers = [Register::RDI, Register::RSI, Register::RDX, Register::RCX, Register::R8, Register::R9];
    for (register, argument) in registers.into_iter().zip(arguments) {
        cpu.general[register.number()] = argument;
    }

    let mut decoder = Decoder::new(64, module.code(), DecoderOptions::NONE);
    let mut next = entry.offset as u64;
    loop {
        decoder.set_position(next as usize).unwrap();
        decoder.set_ip(next);
        let instruction = decoder.decode();
        let jumps = match instruction.mnemonic() {
            Mnemonic::Ret => break,
            Mnemonic::Jmp => true,
            Mnemonic::Je => cpu.is_zero,
            Mnemonic::Jne => !cpu.is_zero,
            Mnemonic::Js => cpu.is_negative,
            _ => {
                cpu.execute(&instruction);
                false
            }
        };
        next = if jumps { instruction.near_branch64() } else { instruction.next_ip() };
    }
    for kept in [
        Register::RBX,
        Register::RBP,
        Register::RSP,
        Register::R12,
        Register::R13,
        Register::R14,
        Register::R15,
    ] {
        assert_eq!(cpu.general[kept.number()], u64::MAX);
    }
    *rows = std::mem::take(&mut cpu.regions[ROWS]);
    cpu.general[Register::RAX.number()].cast_signed()
}

fn lane_operation(instruction: &Instruction) -> Operation {
    use Mnemonic::*;
    match (instruction.mnemonic(), instruction.immediate8()) {
        (Vaddps, _) => Operation::AddFloat,
        (Vsubps, _) => Operation::SubtractFloat,
        (Vmulps, _) => Operation::MultiplyFloat,
        (Vdivps, _) => Operation::DivideFloat,
        (Vminps, _) => Operation::MinFloat,
        (Vmaxps, _) => Operation::MaxFloat,
        (Vsqrtps, _) => Operation::Sqrt,
        (Vroundps | Vrndscaleps, 9) => Operation::Floor,
        (Vcmpps, 0x00) => Operation::EqualFloat,
        (Vcmpps, 0x11) => Operation::LessFloat,
        (Vcmpps, 0x12) => Operation::LessEqualFloat,
        (Vcvtps2dq, _) => Operation::RoundToInt,
        (Vcvttps2dq, _) => Operation::TruncateToInt,
        (Vcvtdq2ps, _) => Operation::ToFloat,
        (Vpaddd, _) => Operation::Add,
        (Vpsubd, _) => Operation::Subtract,
        (Vpmulld, _) => Operation::Multiply,
        (Vpminsd, _) => Operation::Min,
        (Vpmaxsd, _) => Operation::Max,
        (Vpminud, _) => Operation::MinUnsigned,
        (Vpmaxud, _) => Operation::MaxUnsigned,
        (Vpcmpeqd, _) => Operation::Equal,
        (Vpcmpgtd, _) => Operation::Greater,
        (Vpand | Vpandd | Vptestmd, _) => Operation::And,
        (Vpandn | Vpandnd, _) => Operation::AndNot,
        (Vpor | Vpord, _) => Operation::Or,
        (Vpxor | Vpxord, _) => Operation::Xor,
        (Vpsllvd, _) => Operation::ShiftUp,
        (Vpsrlvd, _) => Operation::ShiftDown,
        (Vpsravd, _) => Operation::ShiftSigned,
        _ => panic!("unexpected {:?}", instruction.code()),
    }
}

impl Cpu {
    /// `lane` picks a gather's index, or else the word of a vector.
    fn word(&mut self, instruction: &Instruction, lane: usize, is_written: bool) -> &mut u32 {
        let index = instruction.memory_index();
        let scale = u64::from(instruction.memory_index_scale());
        let bytes = match index {
            Register::None => 4 * lane as u64,
            _ if index.is_gpr64() => self.general[index.number()] * scale + 4 * lane as u64,
            _ => i64::from(self.vectors[index.number()][lane].cast_signed())
                .cast_unsigned()
                .wrapping_mul(scale),
        };
        let base = self.general[instruction.memory_base().number()];
        let address = base.wrapping_add(instruction.memory_displacement64()).wrapping_add(bytes);
        let region = (address >> 32) as usize;
        assert!(address.is_multiple_of(4) && (!is_written || [ROWS, SCRATCH].contains(&region)));
        &mut self.regions[region][address as u32 as usize / 4]
    }

    fn read(&mut self, instruction: &Instruction, operand: u32, lane: usize) -> u32 {
        let register = instruction.op_register(operand);
        match instruction.op_kind(operand) {
            OpKind::Memory => *self.word(instruction, lane, false),
            OpKind::Register if register.is_gpr32() => self.general[register.number()] as u32,
            OpKind::Register if register.is_k() => u32::from(self.masks[register.number()] >> lane & 1),
            OpKind::Register => self.vectors[register.number()][lane],
            _ => 0,
        }
    }

    fn execute(&mut self, instruction: &Instruction) {
        assert!(!instruction.is_broadcast() && !instruction.zeroing_masking());
        assert_eq!(
            instruction.op_mask() != Register::None,
            instruction.op_count() == 2 && instruction.is_vsib()
        );
        let [first, second, third] = [0, 1, 2].map(|operand| instruction.op_register(operand));
        match instruction.mnemonic() {
            Mnemonic::Vzeroupper => {}
            Mnemonic::Add => {
                assert!(first.is_gpr64());
                let sum = self.general[first.number()].wrapping_add(instruction.immediate(1));
                self.general[first.number()] = sum;
                self.is_zero = sum == 0;
                self.is_negative = sum.cast_signed() < 0;
            }
            Mnemonic::Mov if first.is_gpr64() => self.general[first.number()] = self.general[second.number()],
            Mnemonic::Mov | Mnemonic::Vmovd if first.is_gpr32() => {
                self.general[first.number()] = self.read(instruction, 1, 0).into();
            }
            Mnemonic::Mov => *self.word(instruction, 0, true) = self.read(instruction, 1, 0),
            Mnemonic::Vmovups if instruction.op0_kind() == OpKind::Memory => {
                for lane in 0..second.size() / 4 {
                    *self.word(instruction, lane, true) = self.read(instruction, 1, lane);
                }
            }
            Mnemonic::Vtestps => {
                self.is_zero = (0..8).all(|lane| {
                    (self.read(instruction, 0, lane) & self.read(instruction, 1, lane)) >> 31 == 0
                });
            }
            Mnemonic::Kortestw => {
                self.is_zero = self.masks[first.number()] | self.masks[second.number()] == 0
            }
            Mnemonic::Kxnorw => {
                self.masks[first.number()] = !(self.masks[second.number()] ^ self.masks[third.number()])
            }
            _ if first.is_k() => {
                assert!(second.is_zmm());
                let bits = (0..16).map(|lane| u16::from(self.lane(instruction, lane) != 0) << lane).sum();
                self.masks[first.number()] = bits;
            }
            _ => {
                let mut result = [0; 16];
                for (lane, word) in result.iter_mut().enumerate().take(first.size() / 4) {
                    *word = self.lane(instruction, lane);
                }
                self.vectors[first.number()] = result;
                self.finish_gather(instruction);
            }
        }
    }

    /// A gather needs a mask of all lanes, and clears it.
    fn finish_gather(&mut self, instruction: &Instruction) {
        if instruction.mnemonic() != Mnemonic::Vpgatherdd {
            return;
        }
        if instruction.op_mask() == Register::None {
            let mask = std::mem::take(&mut self.vectors[instruction.op2_register().number()]);
            assert_eq!(mask[..8], [u32::MAX; 8]);
        } else {
            assert_eq!(std::mem::take(&mut self.masks[instruction.op_mask().number()]), u16::MAX);
        }
    }

    fn lane(&mut self, instruction: &Instruction, lane: usize) -> u32 {
        let immediate = usize::from(instruction.immediate8());
        let mut read = |operand: u32, lane: usize| self.read(instruction, operand, lane);
        match instruction.mnemonic() {
            Mnemonic::Vmovups | Mnemonic::Vmovaps | Mnemonic::Vpgatherdd => read(1, lane),
            Mnemonic::Vbroadcastss => read(1, 0),
            Mnemonic::Vpmovm2d => read(1, lane).wrapping_neg(),
            Mnemonic::Vpshufd => read(1, lane & !3 | immediate >> (2 * (lane & 3)) & 3),
            Mnemonic::Vblendvps => {
                let takes_second = read(3, lane) >> 31;
                read(1 + takes_second, lane)
            }
            Mnemonic::Vpternlogd => {
                let [a, b, c] = [0, 1, 2].map(|operand| read(operand, lane));
                let row = |bit: u32| (a >> bit & 1) << 2 | (b >> bit & 1) << 1 | c >> bit & 1;
                (0..32).map(|bit| (immediate as u32 >> row(bit) & 1) << bit).sum()
            }
            _ => {
                let operation = lane_operation(instruction);
                let second = if operation.operands() == 2 { read(2, lane) } else { 0 };
                meaning(operation, [read(1, lane), second, 0])
            }
        }
    }
}
