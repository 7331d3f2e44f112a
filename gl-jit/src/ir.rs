//! A kernel before its values have registers.

use arrayvec::ArrayVec;

/// A word in each lane. A truth value is all ones or all zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(pub(crate) u32);

impl Value {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// What is done to each lane. Integers wrap. None rounds more than IEEE 754 does, so every CPU gives the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    AddFloat,
    SubtractFloat,
    MultiplyFloat,
    DivideFloat,
    /// These two give the second operand if either is NaN, or if they are equal.
    MinFloat,
    MaxFloat,
    Sqrt,
    Floor,
    EqualFloat,
    LessFloat,
    LessEqualFloat,
    /// These two give `i32::MIN` for NaN and for what is out of range. Ties round to even.
    RoundToInt,
    TruncateToInt,
    ToFloat,

    Add,
    Subtract,
    Multiply,
    Min,
    Max,
    MinUnsigned,
    MaxUnsigned,
    Equal,
    Greater,
    And,
    /// The second operand without the bits of the first.
    AndNot,
    Or,
    Xor,
    /// Each count is below 32.
    ShiftUp,
    ShiftDown,
    ShiftSigned,

    /// The second operand where the first is true, and the third elsewhere.
    Select,
    /// Within each four lanes, the one whose number differs in its lowest bit.
    SwapNeighbors,
    /// Likewise, in its second bit.
    SwapOpposites,
}

impl Operation {
    pub fn operands(self) -> usize {
        use Operation::*;
        match self {
            Sqrt | Floor | RoundToInt | TruncateToInt | ToFloat | SwapNeighbors | SwapOpposites => 1,
            Select => 3,
            _ => 2,
        }
    }

    pub(crate) fn commutes(self) -> bool {
        use Operation::*;
        matches!(self, AddFloat | MultiplyFloat | EqualFloat | Add | Multiply | Equal | And | Or | Xor)
            || matches!(self, Min | Max | MinUnsigned | MaxUnsigned)
    }
}

/// The same few words in every register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    /// For each four lanes.
    Repeated([u32; 4]),
    /// Counted from the register's first.
    LaneNumbers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// By one instruction.
    Computed,
    /// By a first copy, and any number after it.
    Variable,
    Constant(Constant),
    Uniform(u32),
    /// At this offset among the rows, where it stays for as long as it is used.
    Row(u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub origin: Origin,
    /// Every lane has the same word.
    pub is_uniform: bool,
}

/// Offsets are in words. Among the rows they count from the group's first lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Apply(Operation),
    Copy,
    Load(u32),
    Store(u32),
    /// These five add their first operand to the offset. It is uniform for the first three.
    LoadUniformAt(u32),
    LoadAt(u32),
    StoreAt(u32),
    /// Its second operand is all ones, and is lost.
    Gather {
        offset: u32,
        from_uniforms: bool,
    },
    Scatter(u32),

    Begin {
        is_loop: bool,
    },
    /// Goes to the innermost `End` if the operand is false in every lane.
    ExitIfNone,
    /// Goes back to the innermost `Begin`. With `spends`, only while the budget lasts.
    Repeat {
        spends: bool,
    },
    End,
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub action: Action,
    pub to: Option<Value>,
    pub operands: ArrayVec<Value, 3>,
}

impl Instruction {
    pub fn new(action: Action, to: Option<Value>, operands: &[Value]) -> Self {
        Self { action, to, operands: operands.iter().copied().collect() }
    }
}

/// What a [`crate::Builder`] makes.
#[derive(Clone, Debug, Default)]
pub struct Kernel {
    pub(crate) definitions: Vec<Definition>,
    pub(crate) instructions: Vec<Instruction>,
    /// It touches nothing past the lanes of the row at this offset, and no uniform from this one on.
    pub(crate) last_row_offset: u32,
    pub(crate) uniforms: u32,
}

impl Kernel {
    pub(crate) fn define(&mut self, origin: Origin, is_uniform: bool) -> Value {
        self.definitions.push(Definition { origin, is_uniform });
        Value(self.definitions.len() as u32 - 1)
    }

    pub(crate) fn origin(&self, value: Value) -> Origin {
        self.definitions[value.index()].origin
    }

    pub(crate) fn is_uniform(&self, value: Value) -> bool {
        self.definitions[value.index()].is_uniform
    }
}
