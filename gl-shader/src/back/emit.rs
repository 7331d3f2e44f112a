//! Writes the rasterizer's instructions.

use super::helpers::Helpers;
use super::registers::allocate;
use super::schedule::{Action, Planned, Schedule, count_uses};
use super::{Built, Lowered, Resources};
use crate::ir::{Detail, Lookup};
use crate::limits::REGISTERS;
use crate::scalar::{Graph, Node, Nodes, Op, Step};
use gl_raster::shader::{
    Access, Code, Input, Instruction, LevelOfDetail, Output, Register, Sample, Unary, Value,
};
use std::collections::{BTreeMap, HashMap};

/// What a stage may read, and what it must give.
#[derive(Default)]
pub struct Interface {
    pub inputs: Vec<(Input, Node)>,
    pub outputs: Vec<(Output, Node)>,
}

pub struct Emitter<'a> {
    graph: &'a Graph,
    pub resources: Resources,
    /// The uniform in which the prologue leaves each value that a stage needs.
    hoisted: BTreeMap<Node, usize>,
    registers: HashMap<Node, usize>,
}

impl<'a> Emitter<'a> {
    pub fn new(graph: &'a Graph, resources: Resources) -> Self {
        Self { graph, resources, hoisted: BTreeMap::new(), registers: HashMap::new() }
    }

    /// The code has only the inputs that it reads.
    pub fn stage(&mut self, lowered: &Lowered, interface: Interface) -> Built<Code> {
        self.code(&lowered.steps, interface, lowered.memory, false)
    }

    /// Comes after the stages, which decide what it computes.
    pub fn prologue(&mut self) -> Built<Code> {
        let tables =
            self.resources.tables.iter().flat_map(|(nodes, first)| (*first..).zip(nodes.iter().copied()));
        let results: BTreeMap<_, _> =
            self.hoisted.iter().map(|(node, index)| (*index, *node)).chain(tables).collect();
        let outputs =
            results.into_iter().map(|(index, node)| (Output::Uniform(index as u32), node)).collect();
        let steps: Vec<_> = (self.graph.nodes().definitions.iter().enumerate())
            .filter(|(_, definition)| definition.is_uniform && !definition.operands.is_empty())
            .map(|(node, _)| Step::Compute(node))
            .collect();
        self.code(&steps, Interface { inputs: Vec::new(), outputs }, 0, true)
    }

    fn code(
        &mut self,
        steps: &[Step],
        interface: Interface,
        memory: usize,
        is_prologue: bool,
    ) -> Built<Code> {
        let Interface { mut inputs, outputs } = interface;
        let one = self.graph.constant(1.0).node;
        let nodes = &*self.graph.nodes();
        let results: Vec<_> = outputs.iter().map(|(_, node)| *node).collect();
        let uses =
            count_uses(nodes, steps, &results, |node| !is_prologue && nodes.definitions[node].is_uniform);
        inputs.retain(|(_, node)| uses[*node] > 0);
        let helpers = Helpers::new(nodes, steps, &uses, &results);
        let planned = Schedule::plan(nodes, steps, uses, &helpers, one);
        let input_nodes: Vec<_> = inputs.iter().map(|(_, node)| *node).collect();
        let count;
        (self.registers, count) = allocate(&planned, &input_nodes, &results, memory);
        if count > REGISTERS {
            return Err(format!("a shader holds more than {REGISTERS} scalars at one time"));
        }
        let clear = |register| Instruction::Unary(Unary::Copy, register as Register, Value::Constant(0));
        // Inactive lanes store nothing, so an earlier batch would show through to their neighbours.
        let cleared = if helpers.are_needed() { memory } else { 0 };
        let mut instructions: Vec<_> = (0..cleared).map(clear).collect();
        let mut open = Vec::new();
        for (position, step) in (instructions.len()..).zip(&planned) {
            match step.action {
                Action::Begin(kind) => open.push((position, kind)),
                Action::End => {
                    let (begin, kind) = open.pop().expect("blocks nest");
                    instructions[begin] = Instruction::Begin { end: position as u32, kind };
                }
                _ => {}
            }
            instructions.push(self.instruction(nodes, step));
        }
        Ok(Code {
            inputs: inputs.into_iter().map(|(input, node)| (input, self.register(node))).collect(),
            instructions,
            outputs: outputs.into_iter().map(|(output, node)| (output, self.value(nodes, node))).collect(),
            registers: count,
            arrays: memory,
            qualified: Vec::new(),
        })
    }

    fn register(&self, node: Node) -> Register {
        self.registers[&node] as Register
    }

    fn value(&mut self, nodes: &Nodes, node: Node) -> Value {
        match nodes.definitions[node].op {
            Op::Constant(bits) => Value::Constant(bits),
            Op::Uniform(index) => Value::Uniform(index as u32),
            _ if self.registers.contains_key(&node) => Value::Register(self.register(node)),
            _ => {
                assert!(nodes.definitions[node].is_uniform, "what varies has a register");
                let index = *self.hoisted.entry(node).or_insert(self.resources.uniforms);
                self.resources.uniforms = self.resources.uniforms.max(index + 1);
                Value::Uniform(index as u32)
            }
        }
    }

    fn instruction(&mut self, nodes: &Nodes, step: &Planned) -> Instruction {
        let reads: Vec<_> = step.reads.iter().map(|node| self.value(nodes, *node)).collect();
        let to = || self.register(step.writes[0]);
        let three = |first: usize| [reads[first], reads[first + 1], reads[first + 2]];
        let first_channel =
            step.writes.first().and_then(|channel| nodes.definitions[*channel].operands.first());
        let channel = |number: usize| {
            self.registers.get(&(first_channel? + number)).map(|register| *register as Register)
        };
        let load = |first, length: usize| Instruction::LoadIndexed {
            to: to(),
            first,
            length: length as u32,
            offset: reads[0],
        };
        match step.action {
            Action::Compute(Op::Unary(operation)) => Instruction::Unary(operation, to(), reads[0]),
            Action::Compute(Op::Binary(operation)) => {
                Instruction::Binary(operation, to(), [reads[0], reads[1]])
            }
            Action::Compute(Op::Ternary(operation)) => Instruction::Ternary(operation, to(), three(0)),
            Action::Compute(Op::LoadUniform { first, length }) => load(Value::Uniform(first as u32), length),
            Action::Compute(Op::LoadMemory { first, length: 1 }) => {
                Instruction::Unary(Unary::Copy, to(), Value::Register(first as Register))
            }
            Action::Compute(Op::LoadMemory { first, length }) => {
                load(Value::Register(first as Register), length)
            }
            Action::Compute(Op::Double(operation, half)) => {
                Instruction::Double(operation, half, to(), reads.into())
            }
            Action::Compute(Op::Access(resource, effect)) => {
                let data = [reads[3], reads[4], reads[5], reads[6]];
                let to = [1, 2, 3, 4].map(channel);
                Instruction::Access(Box::new(Access { resource, effect, address: three(0), data, to }))
            }
            Action::Compute(Op::Sample { sampler, lookup }) => {
                let level_of_detail = match lookup.detail {
                    Detail::Implicit => LevelOfDetail::Implicit,
                    Detail::Biased => LevelOfDetail::Biased(reads[5]),
                    Detail::Explicit => LevelOfDetail::Explicit(reads[5]),
                    Detail::Gradients => LevelOfDetail::Gradients([three(5), three(8)]),
                };
                let to = [1, 2, 3, 4].map(channel);
                let Lookup { operation, offset, .. } = lookup;
                let coordinates = std::array::from_fn(|axis| reads[axis]);
                let sample = Sample { sampler, operation, offset, coordinates, level_of_detail, to };
                Instruction::Sample(Box::new(sample))
            }
            Action::Compute(op) => unreachable!("{op:?} has no step"),
            Action::Dot => Instruction::Dot(to(), reads.as_chunks().0.into()),
            Action::Assign => Instruction::Assign(to(), reads[0]),
            Action::Update => Instruction::Update(to(), reads[0]),
            Action::Store { first, length: 1 } => Instruction::Assign(first as Register, reads[1]),
            Action::Store { first, length } => Instruction::StoreIndexed {
                first: first as Register,
                length: length as u32,
                offset: reads[0],
                from: reads[1],
            },
            Action::Begin(kind) => Instruction::Begin { end: 0, kind },
            Action::Leave { outer } => Instruction::Leave { outer: outer as u16, unless: reads[0] },
            Action::Repeat => Instruction::Repeat,
            Action::End => Instruction::End,
            Action::Yield(event) => Instruction::Yield(event, reads.into()),
            Action::Discard => Instruction::Discard,
        }
    }
}
