//! A shader's loads, stores and atomic operations on buffers.

use super::control::Mask;
use super::machine::Registers;
use super::{Access, Change, Value, operations};
use crate::simd::{Count, I, Isa, Lanes, set_bits, simd};
use std::sync::atomic::{AtomicU32, Ordering};

/// What an [`Access`] can reach.
#[derive(Clone, Copy, Default)]
pub struct Memory<'a> {
    pub buffers: &'a [&'a [AtomicU32]],
    /// The lanes that run only for their neighbours' derivatives.
    pub helpers: Mask,
}

#[simd]
pub fn access<S: Isa>(
    s: S,
    access: &Access,
    registers: Registers,
    memory: &Memory,
    active: &Mask,
    count: Count,
) {
    let buffer = memory.buffers.get(usize::from(access.buffer)).copied().unwrap_or_default();
    let [first, second] = match access.change {
        Change::None => [Value::Constant(0); 2],
        Change::Replace(value) | Change::Apply(_, value) => [value; 2],
        Change::ReplaceIf { expected, new } => [new, expected],
    };
    let addresses = registers.operand(s, 0, access.address);
    let operands = [registers.operand(s, 1, first), registers.operand(s, 2, second)];

    for vector in count.vectors() {
        let addresses = addresses.get(s, vector).lanes();
        let given = operands[0].get(s, vector).lanes();
        let expected = operands[1].get(s, vector).lanes();
        let mut loaded = Lanes::ZERO;
        for lane in set_bits(active.0[vector]) {
            let Some(word) = buffer.get(addresses.0[lane] as usize) else { continue };
            let is_helper = memory.helpers.0[vector] >> lane & 1 == 1;
            let change = if is_helper { Change::None } else { access.change };
            loaded.0[lane] = apply(s, change, word, given.0[lane], expected.0[lane]);
        }
        if let Some(to) = access.to {
            registers.register(to).set(vector, loaded.float(s));
        }
    }
}

/// Gives the word from before.
#[inline(always)]
fn apply<S: Isa>(s: S, change: Change, word: &AtomicU32, given: u32, expected: u32) -> u32 {
    let mut old = word.load(Ordering::Acquire);
    loop {
        let new = match change {
            Change::None => return old,
            Change::ReplaceIf { .. } if old != expected => return old,
            Change::Replace(_) | Change::ReplaceIf { .. } => given,
            Change::Apply(operation, _) => {
                operations::binary(operation, [I::word(s, old).as_float(), I::word(s, given).as_float()])
                    .lanes()
                    .0[0]
            }
        };
        match word.compare_exchange_weak(old, new, Ordering::AcqRel, Ordering::Acquire) {
            Ok(_) => return old,
            Err(latest) => old = latest,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::machine::{Environment, Machine};
    use super::super::*;
    use super::*;
    use crate::simd::dispatch;
    use crate::system::{Settings, SimdLevel};

    const LANES: usize = 40;

    /// Lanes whose number is below 35 take a ticket from word 0, stop at a barrier, and store twice their ticket at one
    /// past their number.
    fn tickets() -> Code {
        let [number, scratch, ticket] = [0, 1, 2].map(Value::Register);
        let access =
            |address, change, to| Instruction::Access(Box::new(Access { buffer: 0, address, change, to }));
        let instructions = vec![
            Instruction::Binary(Binary::IntLess, 1, [number, Value::Constant(35)]),
            Instruction::Begin { end: 8, kind: BlockKind::Skippable },
            Instruction::Leave { outer: 0, unless: scratch },
            access(Value::Constant(0), Change::Apply(Binary::IntAdd, Value::Constant(1)), Some(2)),
            Instruction::Binary(Binary::IntAdd, 2, [ticket, ticket]),
            Instruction::Yield(Event::Barrier, [ticket].into()),
            Instruction::Binary(Binary::IntAdd, 1, [number, Value::Constant(1)]),
            access(scratch, Change::Replace(ticket), None),
            Instruction::End,
        ];
        Code { instructions, registers: 3, ..Default::default() }
    }

    fn run<S: Isa>(s: S, routine: Routine, words: &[AtomicU32]) {
        let mut helpers = Mask::default();
        helpers.0[0] = 0b10;
        let environment = Environment {
            memory: Memory { buffers: &[words], helpers },
            ..Environment::new(&[], &[], false)
        };
        let mut machine = Machine::default();
        machine.reserve(routine).unwrap();
        bytemuck::cast_slice_mut(&mut machine.row(0).0)
            .iter_mut()
            .zip(0u32..)
            .for_each(|(word, lane)| *word = lane);

        assert_eq!(machine.run(s, routine, &environment, Count(LANES)), Some(Event::Barrier));
        assert_eq!(words[0].load(Ordering::Relaxed), 34);
        assert_eq!(words[3].load(Ordering::Relaxed), 99);
        assert_eq!(machine.resume(s, routine, &environment, Count(LANES)), None);
    }

    #[test]
    fn effects_are_ordered_masked_bounded_and_resumed_after_a_barrier() {
        for simd in SimdLevel::available() {
            let program = Program { vertex: Some(tickets()), ..Default::default() };
            let shaders = Shaders::new(program, Settings { simd, threads: 1, jit: true });
            let words: Vec<_> =
                (0..30).map(|place| AtomicU32::new(if place == 0 { 0 } else { 99 })).collect();
            dispatch!(simd, s => run(s, shaders.vertex().unwrap(), &words));

            let expected: Vec<u32> =
                [34, 0, 99].into_iter().chain((1..28).map(|ticket| 2 * ticket)).collect();
            assert_eq!(words.into_iter().map(AtomicU32::into_inner).collect::<Vec<_>>(), expected);
        }
    }
}
