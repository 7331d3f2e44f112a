//! Shaders in the form that the rasterizer runs: a flat list of operations on scalar registers.
//!
//! Every value is a float. Integers are whole floats, and truth values are 0 and 1. An instruction runs for a
//! whole batch of vertices or fragments, so choosing it costs little, but each writes its result to memory:
//! fewer instructions and fewer registers (about 24 fit the first cache) make a shader fast.

use super::LookupOperation;
use crate::resource::Attribute;

pub type Register = u16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Register(Register),
    /// An index into the program's uniforms.
    Uniform(u32),
    Constant(f32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Copy,
    Negate,
    Abs,
    Sign,
    Floor,
    Ceil,
    Fract,
    Truncate,
    /// Clamps to `[0, 1]`.
    Saturate,
    Sqrt,
    InverseSqrt,
    Exp2,
    Log2,
    Sin,
    Cos,
    /// Derivatives along window x and y.
    DerivativeX,
    DerivativeY,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// These two ignore a NaN.
    Min,
    Max,
    Pow,
    /// The angle of the point whose y is the first operand and whose x is the second.
    Atan2,
    Less,
    LessEqual,
    Equal,
    NotEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ternary {
    /// `a * b + c`, rounded twice.
    MultiplyAdd,
    /// `c - a * b`, rounded twice.
    MultiplySubtract,
    /// `b` where `a` is not zero, and `c` elsewhere.
    Select,
    /// `a * (1 - c) + b * c`.
    Mix,
    /// `min(max(a, b), c)`.
    Clamp,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LevelOfDetail {
    /// From the derivatives of the coordinates. In a vertex shader, zero.
    Implicit,
    Biased(Value),
    Explicit(Value),
    /// Along x, then along y.
    Gradients([[Value; 3]; 2]),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    /// Below [`crate::resource::limits::SAMPLERS`]. One with no texture gives (0, 0, 0, 1).
    pub sampler: u8,
    pub operation: LookupOperation,
    /// In texels.
    pub offset: [i8; 3],
    /// After any division by q. The third is also a depth comparison's reference.
    pub coordinates: [Value; 3],
    pub level_of_detail: LevelOfDetail,
    /// Red, green, blue and alpha.
    pub to: [Option<Register>; 4],
}

/// Only `Assign`, `StoreIndexed`, `Leave` and `Discard` heed which lanes are active. The others write every
/// lane. Any instruction may write a register that it reads.
#[derive(Clone, Debug, PartialEq)]
pub enum Instruction {
    Unary(Unary, Register, Value),
    Binary(Binary, Register, [Value; 2]),
    Ternary(Ternary, Register, [Value; 3]),
    /// The sum, from left to right, of two to four products.
    Dot(Register, Box<[[Value; 2]]>),
    Sample(Box<Sample>),
    /// Copies in the active lanes.
    Assign(Register, Value),
    /// Reads the register or uniform `offset` places after `first`. `offset` is clamped to below `length`.
    LoadIndexed {
        to: Register,
        first: Value,
        length: u32,
        offset: Value,
    },
    StoreIndexed {
        first: Register,
        length: u32,
        offset: Value,
        from: Value,
    },

    /// Opens a block. `end` is the position of its `End`, to which execution jumps once no lane is active.
    Begin {
        end: u32,
    },
    /// The active lanes in which `unless` is zero leave the innermost block and `outer` more around it. So
    /// `if`, `else`, `break`, `continue` and `return` are all this.
    Leave {
        outer: u16,
        unless: Value,
    },
    /// The active lanes go back to just after the innermost `Begin`. A lane that has done so
    /// [`crate::resource::limits::LOOP_ITERATIONS`] times, in all loops together, leaves the block instead.
    Repeat,
    /// The lanes that entered the block become active again, but for those that left an outer one.
    End,
    /// The active lanes make no fragment, and run no further.
    Discard,
}

/// One scalar that passes from vertices to fragments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Varying {
    /// A fragment reads the front one, and gets that of the side that shows.
    Color {
        secondary: bool,
        back: bool,
        component: u8,
    },
    TexCoord {
        set: u8,
        component: u8,
    },
    FogCoord,
    /// Numbered from zero without gaps, below [`crate::resource::limits::VARYING_FLOATS`].
    User(u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Attribute { attribute: Attribute, component: u8 },
    Varying(Varying),
    FragCoord(u8),
    FrontFacing,
    PointCoord(u8),
    Identity(Identity),
}

/// Where a fragment's primitive comes from, and where it was sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Identity {
    /// Counted from zero in each instance.
    Primitive,
    Instance,
    Layer,
    Viewport,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Position(u8),
    /// Where it is not written, user planes clip the position taken back to eye space.
    ClipVertex(u8),
    PointSize,
    /// A primitive takes these two from its provoking vertex.
    Layer,
    Viewport,
    Varying(Varying),
    /// For every draw buffer.
    FragColor(u8),
    FragData {
        buffer: u8,
        component: u8,
    },
    FragDepth,
    /// The result of [`Program::prologue`].
    Uniform(u32),
}

/// Registers start with anything in them, so code must write each lane of one before it reads it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Code {
    /// Loaded before the first instruction.
    pub inputs: Vec<(Input, Register)>,
    pub instructions: Vec<Instruction>,
    /// Read after the last instruction.
    pub outputs: Vec<(Output, Value)>,
    pub registers: usize,
}

/// A stage that is `None` is fixed function.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    /// Runs whenever the uniforms change, to work out what depends on them alone. It samples nothing.
    pub prologue: Code,
    pub vertex: Option<Code>,
    pub fragment: Option<Code>,
    /// How many floats of uniforms there are, the prologue's results included.
    pub uniforms: usize,
}

impl Instruction {
    /// An indexed load gives only its offset.
    fn for_each_operand(&self, mut visit: impl FnMut(&Value)) {
        match self {
            Self::Unary(_, _, value) | Self::Assign(_, value) | Self::Leave { unless: value, .. } => {
                visit(value)
            }
            Self::LoadIndexed { offset, .. } => visit(offset),
            Self::StoreIndexed { offset, from, .. } => [offset, from].into_iter().for_each(visit),
            Self::Binary(_, _, values) => values.iter().for_each(visit),
            Self::Ternary(_, _, values) => values.iter().for_each(visit),
            Self::Dot(_, products) => products.as_flattened().iter().for_each(visit),
            Self::Sample(sample) => {
                sample.coordinates.iter().for_each(&mut visit);
                match &sample.level_of_detail {
                    LevelOfDetail::Implicit => {}
                    LevelOfDetail::Biased(value) | LevelOfDetail::Explicit(value) => visit(value),
                    LevelOfDetail::Gradients(values) => values.as_flattened().iter().for_each(visit),
                }
            }
            Self::Begin { .. } | Self::Repeat | Self::End | Self::Discard => {}
        }
    }
}

impl Code {
    /// Visits each uniform that it may read or write.
    pub(super) fn for_each_uniform(&self, mut visit: impl FnMut(usize)) {
        let mut visit_value = |value: &Value| {
            if let Value::Uniform(index) = value {
                visit(*index as usize);
            }
        };
        for instruction in &self.instructions {
            instruction.for_each_operand(&mut visit_value);
            if let Instruction::LoadIndexed { first: Value::Uniform(first), length, .. } = *instruction {
                (first..first + length).for_each(|index| visit_value(&Value::Uniform(index)));
            }
        }
        for (output, value) in &self.outputs {
            visit_value(value);
            if let Output::Uniform(index) = output {
                visit_value(&Value::Uniform(*index));
            }
        }
    }

    pub fn output(&self, wanted: Output) -> Option<Value> {
        self.outputs.iter().find(|(output, _)| *output == wanted).map(|(_, value)| *value)
    }
}
