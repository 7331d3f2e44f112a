//! Follows each value through the registers. A value is named by the position of the instruction that makes it.

use crate::shader::{BlockKind, Code, Instruction, Register, Value};

pub struct Lives {
    /// For each value, the last position at which it must still be in its register.
    pub deaths: Vec<usize>,
    /// For each `Assign` or `Update` outside the arrays, the value that it changes.
    pub changed: Vec<Option<usize>>,
}

/// The register in which `instruction` makes a value, if a kernel can perform it.
fn destination(instruction: &Instruction) -> Option<Register> {
    match *instruction {
        Instruction::Unary(_, to, _)
        | Instruction::Binary(_, to, _)
        | Instruction::Ternary(_, to, _)
        | Instruction::Dot(to, _)
        | Instruction::LoadIndexed { to, .. } => Some(to),
        _ => None,
    }
}

impl Lives {
    /// `None` if the code changes a value that no kernel could make.
    pub fn new(code: &Code) -> Option<Self> {
        let length = code.instructions.len();
        let mut lives = Self { deaths: vec![0; length], changed: vec![None; length] };
        let mut held: Vec<Option<usize>> = vec![None; code.registers];
        // The start and the end of each loop that is open.
        let mut loops: Vec<[usize; 2]> = Vec::new();

        for (position, instruction) in code.instructions.iter().enumerate() {
            loops.pop_if(|[_, end]| *end == position);
            let mut note_use = |value: &Value| {
                if let Value::Register(register) = *value
                    && let Some(birth) = held[usize::from(register)]
                {
                    let outermost = loops.get(loops.partition_point(|[begin, _]| *begin < birth));
                    let death = outermost.map_or(position, |[_, end]| *end);
                    lives.deaths[birth] = lives.deaths[birth].max(death);
                }
            };
            instruction.for_each_operand(&mut note_use);
            match instruction {
                Instruction::Assign(to, _) | Instruction::Update(to, _)
                    if usize::from(*to) >= code.arrays =>
                {
                    note_use(&Value::Register(*to));
                    lives.changed[position] = Some(held[usize::from(*to)]?);
                }
                Instruction::Sample(sample) => {
                    sample.to.iter().flatten().for_each(|to| held[usize::from(*to)] = None)
                }
                Instruction::Access(access) => {
                    access.to.iter().flatten().for_each(|to| held[usize::from(*to)] = None)
                }
                Instruction::Double(_, _, to, _) => held[usize::from(*to)] = None,
                Instruction::Begin { end, kind: BlockKind::Loop } => loops.push([position, *end as usize]),
                _ => {}
            }
            if let Some(to) = destination(instruction) {
                held[usize::from(to)] = Some(position);
            }
        }

        for (_, value) in &code.outputs {
            if let Value::Register(register) = *value
                && let Some(birth) = held[usize::from(register)]
            {
                lives.deaths[birth] = usize::MAX;
            }
        }
        Some(lives)
    }
}
