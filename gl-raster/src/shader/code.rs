//! Shaders in the form that the rasterizer runs: a flat list of operations on scalar registers.
//!
//! A register holds a word in each lane, and each operation says what it takes its words for: floats, integers or
//! truth values, which are all ones or all zeros. Whatever only moves a word keeps its bits. A double is a pair of
//! registers, with operations of its own.

use super::{DoubleOperation, Half, LookupOperation};
use crate::resource::{Attribute, Tessellation, Topology};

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
    pub coordinates: [Value; 5],
    pub level_of_detail: LevelOfDetail,
    /// Red, green, blue and alpha.
    pub to: [Option<Register>; 4],
}

/// What an [`Access`] reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Resource {
    /// What the stage before left for a tessellation shader.
    Inputs,
    /// A work group's shared variables, or a control shader's outputs.
    Shared,
    /// These two number those of [`crate::Storage`].
    Buffer(u8),
    Image(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    /// Four words, or a texel's components.
    Load,
    /// So many words of the data, or all as a texel.
    Store(u8),
    /// These three are atomic, and give the word from before. The first word of the data is the new one.
    Exchange,
    /// Only where the word equals the second of the data.
    CompareExchange,
    /// An operation of integers, but not a division, whose first operand is the word.
    Apply(Binary),
    /// A buffer's length in words, or an image's sides.
    Size,
}

impl Effect {
    pub fn writes(self) -> bool {
        !matches!(self, Self::Load | Self::Size)
    }
}

/// A load, a store or an atomic operation. Lanes write in turn, but for helpers and those that are not active. Outside
/// the resource, a load gives zeros and a store does nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Access {
    pub resource: Resource,
    pub effect: Effect,
    /// An unsigned number of words, or a texel's coordinates.
    pub address: [Value; 3],
    pub data: [Value; 4],
    pub to: [Option<Register>; 4],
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
    /// One half of an operation's result. A double takes two operands, the low half first.
    Double(DoubleOperation, Half, Register, Box<[Value]>),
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
    /// Of a work group, counted along x first; of a patch; or of a geometry shader's primitive.
    Invocation,
    WorkGroup(u8),
    /// The first word that is this patch's or this work group's, in [`Resource::Inputs`] and in [`Resource::Shared`].
    InputsStart,
    SharedStart,
    PatchVertices,
    TessCoord(u8),
    SampleNumber,
    /// From the pixel's centre to where the fragment is shaded.
    SampleOffset(u8),
    /// A bit for each sample that the fragment covers. A helper has none.
    Coverage,
    /// What the stage before gave as [`Varying::User`], at one vertex of a geometry shader's primitive.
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
    /// A primitive is dropped if one of these is negative at all its vertices.
    CullDistance(u8),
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
    /// A bit for each sample to keep.
    SampleMask,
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
    /// How often it runs for each primitive.
    pub invocations: u32,
    /// How many words each [`Input::Corner`] has.
    pub corner_words: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ControlStage {
    /// Its inputs are `input_words` for each vertex, which the vertex shader gives as [`Varying::User`].
    pub code: Code,
    pub input_words: usize,
    /// Of each patch that it makes.
    pub vertices: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TessellationStage {
    /// Without one, the vertex shader's outputs are those of the patch's vertices.
    pub control: Option<ControlStage>,
    pub evaluation: Code,
    pub mode: Tessellation,
    /// A patch has so many words of its own, with its header, and then so many for each vertex.
    pub patch_words: usize,
    pub vertex_words: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ComputeStage {
    pub code: Code,
    /// Of a work group.
    pub invocations: usize,
    pub shared_words: usize,
}

/// A stage that is `None` is fixed function.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    /// Runs whenever the uniforms change, to work out what depends on them alone. It samples nothing.
    pub prologue: Code,
    pub vertex: Option<Code>,
    /// Only after a vertex shader.
    pub tessellation: Option<TessellationStage>,
    pub geometry: Option<GeometryStage>,
    pub fragment: Option<Code>,
    /// The tests come before the fragment shader, whatever it does.
    pub tests_early: bool,
    pub shades_samples: bool,
    pub compute: Option<ComputeStage>,
    /// How many words of uniforms there are, the prologue's results included.
    pub uniforms: usize,
}

impl Program {
    pub fn control(&self) -> Option<&ControlStage> {
        self.tessellation.as_ref()?.control.as_ref()
    }

    /// In the order of the pipeline, and then the compute shader.
    pub fn each_stage(&self) -> [Option<&Code>; 6] {
        [
            self.vertex.as_ref(),
            self.control().map(|stage| &stage.code),
            self.tessellation.as_ref().map(|stage| &stage.evaluation),
            self.geometry.as_ref().map(|stage| &stage.code),
            self.fragment.as_ref(),
            self.compute.as_ref().map(|stage| &stage.code),
        ]
    }

    pub fn stages(&self) -> impl Iterator<Item = &Code> {
        self.each_stage().into_iter().flatten()
    }

    /// The shader whose outputs are rasterized.
    pub fn last_of_vertices(&self) -> Option<&Code> {
        let [vertex, _, evaluation, geometry, ..] = self.each_stage();
        geometry.or(evaluation).or(vertex)
    }
}

impl Instruction {
    /// It is performed for all lanes at once, in the order of the code, so machine code leaves it to the interpreter.
    pub(super) fn takes_whole_batch(&self) -> bool {
        matches!(self, Self::Double(..) | Self::Sample(_) | Self::Access(_) | Self::Yield(..))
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
            Self::Access(access) => access.address.iter().chain(&access.data).for_each(visit),
            Self::Yield(_, values) | Self::Double(.., values) => values.iter().for_each(visit),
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

    /// Whether it changes a buffer or an image.
    pub fn stores(&self) -> bool {
        self.instructions.iter().any(|instruction| match instruction {
            Instruction::Access(access) => access.effect.writes() && access.resource != Resource::Shared,
            _ => false,
        })
    }

    pub fn output(&self, wanted: Output) -> Option<Value> {
        self.outputs.iter().find(|(output, _)| *output == wanted).map(|(_, value)| *value)
    }
}
