//! A shader's loads, stores and atomic operations on buffers and images.

use super::control::Mask;
use super::machine::Registers;
use super::{Access, Binary, Effect, Resource, Value};
use crate::resource::format::{Rounding, Words, with_texel_bytes};
use crate::resource::{ImageView, Storage};
use crate::simd::{BATCH, I, Isa, LANES, Lanes, M, set_bits, simd, transpose, untranspose};
use std::sync::atomic::{AtomicU32, Ordering};

/// What an [`Access`] can reach.
#[derive(Clone, Copy)]
pub struct Memory<'a> {
    pub storage: &'a Storage,
    pub inputs: &'a [AtomicU32],
    pub shared: &'a [AtomicU32],
    /// The lanes that change no buffer or image, such as those that run only for their neighbours' derivatives.
    pub helpers: Mask,
}

impl Default for Memory<'_> {
    fn default() -> Self {
        Self { storage: Storage::NONE, inputs: &[], shared: &[], helpers: Mask::default() }
    }
}

#[derive(Clone, Copy)]
enum Reached<'a> {
    Words(&'a [AtomicU32]),
    Image(&'a ImageView),
}

impl<'a> Memory<'a> {
    fn find(&self, resource: Resource) -> Reached<'a> {
        match resource {
            Resource::Inputs => Reached::Words(self.inputs),
            Resource::Shared => Reached::Words(self.shared),
            Resource::Buffer(number) => {
                Reached::Words(self.storage.buffers.get(usize::from(number)).map_or(&[], |view| view.words()))
            }
            Resource::Image(number) => match self.storage.images.get(usize::from(number)) {
                Some(Some(view)) => Reached::Image(view),
                _ => Reached::Words(&[]),
            },
        }
    }
}

#[inline(always)]
fn read<S: Isa, const N: usize>(
    s: S,
    registers: Registers,
    values: &[Value; N],
    vector: usize,
) -> [Lanes; N] {
    let mut rows = [Lanes::ZERO; N];
    for (row, value) in rows.iter_mut().zip(values) {
        *row = registers.operand(s, 0, *value).get(s, vector).lanes();
    }
    rows
}

/// Only `vectors` get results.
#[simd]
pub fn access<S: Isa>(
    s: S,
    access: &Access,
    registers: Registers,
    memory: &Memory,
    active: &Mask,
    vectors: u16,
) {
    let reached = memory.find(access.resource);
    let helpers = if access.resource == Resource::Shared { &Mask::default() } else { &memory.helpers };
    for vector in set_bits(vectors).map(|vector| vector % BATCH) {
        let writers = active.0[vector] & !helpers.0[vector];
        let results = match (access.effect, reached) {
            (Effect::Load, Reached::Words(words)) => {
                load_words(s, words, registers.operand(s, 0, access.address[0]).get(s, vector).bits())
            }
            (Effect::Load, Reached::Image(view)) => {
                load_texels(s, view, &read(s, registers, &access.address, vector))
            }
            (Effect::Size, Reached::Words(words)) => [I::word(s, words.len() as u32); 4],
            (Effect::Size, Reached::Image(view)) => {
                let [width, height, layers] = view.size();
                [I::word(s, width), I::word(s, height), I::word(s, layers), I::splat(s, 0)]
            }
            (effect, _) => {
                let address = read(s, registers, &access.address, vector);
                let data = read(s, registers, &access.data, vector);
                match (effect, reached) {
                    (Effect::Store(count), Reached::Words(words)) => {
                        store_words(s, words, &address[0], &data, count.into(), writers)
                    }
                    (Effect::Store(_), Reached::Image(view)) => {
                        store_texels(s, view, &address, &data, writers)
                    }
                    _ => {}
                }
                let is_atomic = !matches!(effect, Effect::Store(_));
                let old =
                    if is_atomic { exchange(reached, effect, &address, &data, writers) } else { Lanes::ZERO };
                [old.int(s); 4]
            }
        };
        for (to, result) in access.to.iter().zip(results) {
            if let Some(to) = to {
                registers.register(*to).set(vector, result.as_float());
            }
        }
    }
}

#[inline(always)]
fn load_words<S: Isa>(s: S, words: &[AtomicU32], addresses: I<S>) -> Words<S> {
    let starts = addresses.lanes();
    let word = |index: usize| words.get(index).map_or(0, |word| word.load(Ordering::Relaxed));
    let first = starts.load(0) as usize;
    if addresses.eq(first as i32).bits() == u16::MAX {
        return [
            I::word(s, word(first)),
            I::word(s, word(first + 1)),
            I::word(s, word(first + 2)),
            I::word(s, word(first + 3)),
        ];
    }
    let last_start = words.len().checked_sub(4).map(|last| last.min(i32::MAX as usize) as i32);
    if last_start.is_some_and(|last| addresses.min_unsigned(last).eq(addresses).bits() == u16::MAX) {
        // SAFETY: four words follow each of these starts, as was just checked.
        return transpose(s, |lane| unsafe {
            words.as_ptr().add(starts.load(lane) as usize).cast::<[u8; 16]>().read()
        });
    }
    let [x, y, z, w] = &load_near_end(words, &starts);
    [x.int(s), y.int(s), z.int(s), w.int(s)]
}

#[inline(never)]
fn load_near_end(words: &[AtomicU32], starts: &Lanes) -> [Lanes; 4] {
    let word = |index: usize| words.get(index).map_or(0, |word| word.load(Ordering::Relaxed));
    std::array::from_fn(|step| Lanes(starts.0.map(|start| word(start as usize + step))))
}

#[inline(always)]
fn records<S: Isa>(words: Words<S>) -> [[u32; 4]; LANES] {
    let mut records = [[0; 4]; LANES];
    untranspose(words, |lane, record| records[lane] = record);
    records
}

#[inline(always)]
fn store_words<S: Isa>(
    s: S,
    words: &[AtomicU32],
    starts: &Lanes,
    data: &[Lanes; 4],
    count: usize,
    lanes: u16,
) {
    let records = records([data[0].int(s), data[1].int(s), data[2].int(s), data[3].int(s)]);
    for lane in set_bits(lanes).map(|lane| lane % LANES) {
        let room = words.get(starts.0[lane] as usize..).unwrap_or_default();
        for (word, value) in room.iter().zip(records[lane]).take(count) {
            word.store(value, Ordering::Relaxed);
        }
    }
}

fn coordinates([x, y, z]: &[Lanes; 3], lane: usize) -> [u32; 3] {
    [x.0[lane % LANES], y.0[lane % LANES], z.0[lane % LANES]]
}

/// Also gives a bit for each lane whose texel exists.
#[inline(never)]
fn read_texels<const BYTES: usize>(view: &ImageView, at: &[Lanes; 3]) -> ([[u32; 4]; LANES], u16) {
    let mut found = 0;
    let texels = std::array::from_fn(|lane| {
        view.load::<BYTES>(coordinates(at, lane)).inspect(|_| found |= 1 << lane).unwrap_or_default()
    });
    (texels, found)
}

#[inline(never)]
fn write_texels<const BYTES: usize>(
    view: &ImageView,
    at: &[Lanes; 3],
    texels: &[[u32; 4]; LANES],
    lanes: u16,
) {
    set_bits(lanes).for_each(|lane| view.store::<BYTES>(coordinates(at, lane), texels[lane % LANES]));
}

#[simd]
fn load_texels<S: Isa>(s: S, view: &ImageView, at: &[Lanes; 3]) -> Words<S> {
    let (texels, found) = with_texel_bytes!(view.layout().bytes(), BYTES => read_texels::<BYTES>(view, at));
    let [red, green, blue, alpha] =
        view.layout().unpack(&transpose(s, |lane| bytemuck::must_cast(texels[lane])));
    let exists = M::from_bits(s, found).to_words();
    [red.bits() & exists, green.bits() & exists, blue.bits() & exists, alpha.bits() & exists]
}

#[simd]
fn store_texels<S: Isa>(s: S, view: &ImageView, at: &[Lanes; 3], color: &[Lanes; 4], lanes: u16) {
    let color = [color[0].float(s), color[1].float(s), color[2].float(s), color[3].float(s)];
    let texels = records(view.layout().pack(color, Rounding::Quick));
    with_texel_bytes!(view.layout().bytes(), BYTES => write_texels::<BYTES>(view, at, &texels, lanes));
}

/// Gives the words from before.
#[inline(never)]
fn exchange(reached: Reached, effect: Effect, address: &[Lanes; 3], data: &[Lanes; 4], lanes: u16) -> Lanes {
    let mut old = Lanes::ZERO;
    for lane in set_bits(lanes) {
        let word = match reached {
            Reached::Words(words) => words.get(address[0].0[lane] as usize),
            Reached::Image(view) => view.word(coordinates(address, lane)),
        };
        let Some(word) = word else { continue };
        let change = |old| Some(changed(effect, old, data[0].0[lane], data[1].0[lane]));
        let (Ok(before) | Err(before)) = word.try_update(Ordering::AcqRel, Ordering::Acquire, change);
        old.0[lane] = before;
    }
    old
}

fn changed(effect: Effect, old: u32, given: u32, expected: u32) -> u32 {
    match effect {
        Effect::CompareExchange if old != expected => old,
        Effect::Apply(Binary::IntAdd) => old.wrapping_add(given),
        Effect::Apply(Binary::IntSubtract) => old.wrapping_sub(given),
        Effect::Apply(Binary::IntMin) => old.cast_signed().min(given.cast_signed()).cast_unsigned(),
        Effect::Apply(Binary::IntMax) => old.cast_signed().max(given.cast_signed()).cast_unsigned(),
        Effect::Apply(Binary::UintMin) => old.min(given),
        Effect::Apply(Binary::UintMax) => old.max(given),
        Effect::Apply(Binary::And) => old & given,
        Effect::Apply(Binary::Or) => old | given,
        Effect::Apply(Binary::Xor) => old ^ given,
        _ => given,
    }
}

#[cfg(test)]
mod tests {
    use super::super::machine::{Environment, Machine};
    use super::super::*;
    use super::*;
    use crate::resource::{Buffer, BufferView};
    use crate::simd::{Count, dispatch};
    use crate::system::{Settings, SimdLevel};

    const LANES: usize = 40;

    /// Lanes whose number is below 35 take a ticket from word 0, stop at a barrier, and store twice their ticket at one
    /// past their number.
    fn tickets() -> Code {
        let [number, scratch, ticket] = [0, 1, 2].map(Value::Register);
        let access = |address, effect, data, to| {
            let resource = Resource::Buffer(0);
            let to = [to, None, None, None];
            Instruction::Access(Box::new(Access {
                resource,
                effect,
                address: [address; 3],
                data: [data; 4],
                to,
            }))
        };
        let instructions = vec![
            Instruction::Binary(Binary::IntLess, 1, [number, Value::Constant(35)]),
            Instruction::Begin { end: 8, kind: BlockKind::Skippable },
            Instruction::Leave { outer: 0, unless: scratch },
            access(Value::Constant(0), Effect::Apply(Binary::IntAdd), Value::Constant(1), Some(2)),
            Instruction::Binary(Binary::IntAdd, 2, [ticket, ticket]),
            Instruction::Yield(Event::Barrier, [ticket].into()),
            Instruction::Binary(Binary::IntAdd, 1, [number, Value::Constant(1)]),
            access(scratch, Effect::Store(1), ticket, None),
            Instruction::End,
        ];
        Code { instructions, registers: 3, ..Default::default() }
    }

    fn run<S: Isa>(s: S, routine: Routine, storage: &Storage) {
        let words = storage.buffers[0].words();
        let mut helpers = Mask::default();
        helpers.0[0] = 0b10;
        let environment = Environment {
            memory: Memory { storage, helpers, ..Memory::default() },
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
            let view = BufferView { buffer: Buffer::zeroed(4 * 30).unwrap().into(), range: 0..4 * 30 };
            view.words()[1..].iter().for_each(|word| word.store(99, Ordering::Relaxed));
            let storage = Storage { buffers: vec![view], images: Vec::new() };
            dispatch!(simd, s => run(s, shaders.vertex().unwrap(), &storage));

            let expected: Vec<u32> =
                [34, 0, 99].into_iter().chain((1..28).map(|ticket| 2 * ticket)).collect();
            assert_eq!(bytemuck::cast_slice::<_, u32>(storage.buffers[0].buffer.bytes()), expected);
        }
    }
}
