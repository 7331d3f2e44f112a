//! Shaders in the form that the rasterizer runs: a flat list of operations on scalar registers.
//!
//! A register holds a word in each lane, and each operation says what it takes its words for: floats, integers or
//! truth values, which are all ones or all zeros. Whatever only moves a word keeps its bits. A double would be a pair
//! of registers, with operations of its own.

use super::LookupOperation;
use crate::resource::{Attribute, Topology};

pub type Register = u16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Register(Register),
    /// An index into the program's uniforms.
    Uniform(u32),
    Constant(u32),
}

impl Value {
    pub const fn float(value: f32) -> Self {
        Self::Constant(value.to_bits())
    }
}

pub const TRUE: u32 = u32::MAX;
pub const FALSE: u32 = 0;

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

    /// Of each bit, and so of a truth value.
    Not,
    IntToFloat,
    UintToFloat,
    /// These two round towards zero.
    FloatToInt,
    FloatToUint,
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

    /// These wrap, and serve unsigned integers too.
    IntAdd,
    IntSubtract,
    IntMultiply,
    IntEqual,
    /// These two round towards zero, and give zero for a divisor of zero.
    IntDivide,
    UintDivide,
    IntMin,
    UintMin,
    IntMax,
    UintMax,
    IntLess,
    UintLess,
    And,
    Or,
    Xor,
    /// These three take the low five bits of the count.
    ShiftUp,
    IntShiftDown,
    UintShiftDown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ternary {
    /// `a * b + c`, rounded twice.
    MultiplyAdd,
    /// `c - a * b`, rounded twice.
    MultiplySubtract,
    /// `b` where `a` is true, and `c` elsewhere.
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
    /// After any division by q. A depth comparison's reference follows the others, but is never before the third.
    pub coordinates: [Value; 4],
    pub level_of_detail: LevelOfDetail,
    /// Red, green, blue and alpha.
    pub to: [Option<Register>; 4],
}

/// What an [`Access`] does to the word in memory.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    None,
    Replace(Value),
    /// Only where it is `expected`.
    ReplaceIf {
        expected: Value,
        new: Value,
    },
    /// The word is the first operand. It is an operation of integers that gives an integer, but not a division.
    Apply(Binary, Value),
}

/// A load, a store or an atomic operation on a word of a buffer. Lanes take their turns in order, each of them
/// atomically. One that is not active does nothing, and a helper only loads. Past the buffer's end, a load gives zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Access {
    pub buffer: u8,
    /// An unsigned number of words.
    pub address: Value,
    pub change: Change,
    /// Gets the word from before the change.
    pub to: Option<Register>,
}

/// Why code stops to let its stage act for the active lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    EmitVertex {
        stream: u8,
    },
    EndPrimitive {
        stream: u8,
    },
    /// The stage runs the other batches of the work group to the same point.
    Barrier,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    /// Ends once no lane is active.
    Loop,
    /// What is left of it is skipped once no lane is active.
    Skippable,
    /// A later derivative may read what inactive lanes compute in it. It is skipped only if it opens with a `Leave`
    /// that would take every lane, active or not.
    Whole,
}

/// Only `Assign`, `StoreIndexed`, `Access`, `Leave` and `Discard` heed which lanes are active. The others write every lane.
///
/// Any instruction may write a register that it reads. Outside the arrays, each write but `Assign` and `Update` makes
/// a new value, and a read means the nearest such write above it.
#[derive(Clone, Debug, PartialEq)]
pub enum Instruction {
    Unary(Unary, Register, Value),
    Binary(Binary, Register, [Value; 2]),
    Ternary(Ternary, Register, [Value; 3]),
    /// The sum, from left to right, of two to four products.
    Dot(Register, Box<[[Value; 2]]>),
    Sample(Box<Sample>),
    Access(Box<Access>),
    /// Stops the run, which can be resumed. The stage may read these values meanwhile.
    Yield(Event, Box<[Value]>),
    /// These two change a value that a `Copy` made: in the active lanes, and in all.
    Assign(Register, Value),
    Update(Register, Value),
    /// Reads the register or uniform `offset` places after `first`. `offset` is an integer, and is clamped to below
    /// `length`.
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

    /// Opens a block. `end` is the position of its `End`.
    Begin {
        end: u32,
        kind: BlockKind,
    },
    /// The active lanes in which `unless` is false leave the innermost block and `outer` more around it. So
    /// `if`, `else`, `break`, `continue` and `return` are all this.
    Leave {
        outer: u16,
        unless: Value,
    },
    /// Comes just before a loop's `End`. The active lanes go back to just after its `Begin`. A lane that has done so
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
    Attribute {
        attribute: Attribute,
        component: u8,
    },
    Varying(Varying),
    FragCoord(u8),
    /// A truth value.
    FrontFacing,
    PointCoord(u8),
    Identity(Identity),
    /// The element of the arrays that a vertex comes from.
    VertexNumber,
    /// What the vertex shader gave as [`Varying::User`], at one vertex of a geometry shader's primitive.
    Corner {
        corner: u8,
        number: u16,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Interpolation {
    #[default]
    Smooth,
    /// The word of the provoking vertex, whatever it stands for.
    Flat,
    NoPerspective,
}

/// A varying that a fragment shader says more about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Qualified {
    pub varying: Varying,
    /// With `None`, a colour follows the shade model and the others are smooth.
    pub interpolation: Option<Interpolation>,
    /// In a pixel that is partly covered, it is taken at a covered sample.
    pub is_centroid: bool,
}

/// Where a fragment's primitive comes from, and where it was sent, as integers.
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
    /// Where any is written, these take the place of the user planes.
    ClipDistance(u8),
    PointSize,
    /// One of the words that transform feedback records.
    Feedback(u16),
    /// What fragments get as [`Identity::Primitive`] after a geometry shader.
    PrimitiveNumber,
    /// A primitive takes these two integers from its provoking vertex.
    Layer,
    Viewport,
    Varying(Varying),
    /// For every draw buffer.
    FragColor(u8),
    FragData {
        buffer: u8,
        component: u8,
    },
    /// For blending into the first draw buffer.
    SecondColor(u8),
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
    /// The first so many registers hold the arrays that are indexed.
    pub arrays: usize,
    /// Some of a fragment shader's inputs.
    pub qualified: Vec<Qualified>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct GeometryStage {
    /// Each [`Event::EmitVertex`] comes with a value for each of its outputs, in their order.
    pub code: Code,
    /// A list, and then points or a strip.
    pub input: Topology,
    pub output: Topology,
    /// Any more that a run emits are dropped.
    pub max_vertices: u32,
    /// How many words each [`Input::Corner`] has.
    pub corner_words: usize,
}

/// A stage that is `None` is fixed function.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    /// Runs whenever the uniforms change, to work out what depends on them alone. It samples nothing.
    pub prologue: Code,
    pub vertex: Option<Code>,
    /// Only after a vertex shader.
    pub geometry: Option<GeometryStage>,
    pub fragment: Option<Code>,
    /// How many words of uniforms there are, the prologue's results included.
    pub uniforms: usize,
}

impl Program {
    pub fn stages(&self) -> impl Iterator<Item = &Code> {
        self.vertex.iter().chain(self.geometry.as_ref().map(|stage| &stage.code)).chain(&self.fragment)
    }
}

impl Instruction {
    /// It is performed for all lanes at once, in the order of the code, so machine code leaves it to the interpreter.
    pub(super) fn takes_whole_batch(&self) -> bool {
        matches!(self, Self::Sample(_) | Self::Access(_) | Self::Yield(..))
    }

    /// An indexed load gives only its offset.
    pub(super) fn for_each_operand(&self, mut visit: impl FnMut(&Value)) {
        match self {
            Self::Unary(_, _, value) | Self::Assign(_, value) | Self::Update(_, value) => visit(value),
            Self::Leave { unless, .. } => visit(unless),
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
            Self::Access(access) => {
                visit(&access.address);
                match &access.change {
                    Change::None => {}
                    Change::Replace(value) | Change::Apply(_, value) => visit(value),
                    Change::ReplaceIf { expected, new } => [expected, new].into_iter().for_each(visit),
                }
            }
            Self::Yield(_, values) => values.iter().for_each(visit),
            Self::Begin { .. } | Self::Repeat | Self::End | Self::Discard => {}
        }
    }
}

impl Code {
    /// Visits each uniform that it may read or write.
    pub fn for_each_uniform(&self, mut visit: impl FnMut(usize)) {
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
