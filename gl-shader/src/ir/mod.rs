//! The typed form of a shader. It has no syntax, no names to resolve and no implicit conversions, so any
//! shading language can be a front end for it.

mod interface;
mod layout;
mod operation;
mod types;

pub use gl_raster::shader::{Effect, Interpolation};
pub use interface::{Block, Decoration, FragCoordConvention, Member, Packing, StageLayout};
pub use layout::MemoryLayout;
pub use operation::{Detail, Lookup, Operation, PackedAs};
pub use types::{Dimensions, Precision, Sampler, Scalar, Struct, Type};

use gl_raster::shader::{FALSE, TRUE};
use std::sync::Arc;

/// Indices into a [`Unit`]'s lists.
pub type VariableId = usize;
pub type FunctionId = usize;

/// The words of a value's scalars. A truth value is all ones or all zeros.
pub type Constant = Arc<[u32]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Vertex,
    Control,
    Evaluation,
    Geometry,
    Fragment,
    Compute,
}

impl Stage {
    pub const ALL: [Self; 6] =
        [Self::Vertex, Self::Control, Self::Evaluation, Self::Geometry, Self::Fragment, Self::Compute];

    /// Whether its variables of `storage` have an element for each vertex, unless they belong to a patch.
    pub fn has_vertex_arrays(self, storage: Storage) -> bool {
        match storage {
            Storage::Input => matches!(self, Self::Control | Self::Evaluation | Self::Geometry),
            _ => storage == Storage::Output && self == Self::Control,
        }
    }

    pub fn name(self) -> &'static str {
        ["vertex", "tessellation control", "tessellation evaluation", "geometry", "fragment", "compute"]
            [self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Local,
    /// Shared by the units of one stage.
    Global,
    Uniform,
    Input,
    Output,
    /// A member of a shader storage block.
    Buffer,
    /// By a work group.
    Shared,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub storage: Storage,
    pub is_const: bool,
    pub precision: Option<Precision>,
    pub is_invariant: bool,
    pub is_centroid: bool,
    pub interpolation: Option<Interpolation>,
    /// From a `layout` qualifier, as is the index of a fragment's colour in blending.
    pub location: Option<usize>,
    pub blend_index: usize,
    pub decoration: Decoration,
    /// One of the `interpolateAt` functions reads it.
    pub is_interpolated_anew: bool,
    /// The name of the block that it is a member of.
    pub block: Option<String>,
    pub constant_initializer: Option<Constant>,
    pub has_initializer: bool,
    /// Named anywhere, whether or not that code runs.
    pub is_used: bool,
    pub is_written: bool,
    pub is_written_by_index: bool,
    /// How many of an array's elements are used: all, unless it only has constant indices.
    pub least_length: usize,
    /// Set for a member of an array of blocks that was declared with no length: the length that its indices need. Its
    /// type has room for any that a varying can have.
    pub implicit_length: Option<usize>,
}

impl Variable {
    pub fn new(name: &str, ty: Type, storage: Storage) -> Self {
        Self {
            name: name.to_owned(),
            ty,
            storage,
            is_const: false,
            precision: None,
            is_invariant: false,
            is_centroid: false,
            interpolation: None,
            location: None,
            blend_index: 0,
            decoration: Decoration::default(),
            is_interpolated_anew: false,
            block: None,
            constant_initializer: None,
            has_initializer: false,
            is_used: false,
            is_written: false,
            is_written_by_index: false,
            least_length: 0,
            implicit_length: None,
        }
    }

    /// For a fragment shader's output, which of three ways to give colours it is. A shader must keep to one.
    pub fn color_route(&self) -> Option<&'static str> {
        match &*self.name {
            _ if self.storage != Storage::Output => None,
            "gl_FragColor" => Some("`gl_FragColor`"),
            "gl_FragData" => Some("`gl_FragData`"),
            "gl_FragDepth" | "gl_FragDepthEXT" | "gl_SampleMask" => None,
            _ => Some("outputs of its own"),
        }
    }

    pub fn is_per_vertex(&self, stage: Stage) -> bool {
        stage.has_vertex_arrays(self.storage) && !self.decoration.is_patch && self.ty.is_array()
    }

    /// What it has for each vertex, or else its whole type.
    pub fn vertex_type(&self, stage: Stage) -> &Type {
        if self.is_per_vertex(stage) { self.ty.without_array() } else { &self.ty }
    }

    /// Without what keeps it apart from the variables of other interfaces and stages.
    pub fn plain_name(&self) -> &str {
        self.name.rsplit(' ').next().unwrap_or_default()
    }

    pub fn is_built_in(&self) -> bool {
        self.block.as_ref().unwrap_or(&self.name).starts_with("gl_")
    }
}

#[derive(Clone, Debug)]
pub enum Kind {
    Constant(Constant),
    Variable(VariableId),
    /// The part of a structure that starts at this scalar.
    Field(usize),
    /// The operands are the aggregate and the index, which is clamped.
    Index,
    Swizzle(Vec<usize>),
    Operation(Operation),
    /// The operands are the sampler, any coordinates, and what the lookup's `detail` says.
    Texture(Lookup),
    /// Emitting a vertex, ending a primitive, or a barrier.
    Event(gl_raster::shader::Event),
    /// The operands are a variable in memory, or an atomic counter, and then the data.
    Atomic(Effect),
    /// The operands are the image, any coordinates and sample, and then the data.
    Image(Effect),
    /// The operands are an input and then a sample or an offset. With neither, it is taken at the centroid.
    Interpolate,
    /// Of an array that ends a buffer.
    Length,
    Call(FunctionId),
    /// The operands are a subroutine uniform and the arguments.
    CallSubroutine,
    /// The operands are the target and the value, which `operation` combines with the target's.
    Assign {
        operation: Option<Operation>,
        gives_old_value: bool,
    },
    /// Evaluates the first operand, and then one of the other two.
    Conditional,
    Sequence,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: Kind,
    pub ty: Type,
    pub operands: Vec<Expression>,
    /// How many levels the tree has.
    pub height: usize,
}

impl Expression {
    pub fn new(kind: Kind, ty: Type, operands: Vec<Self>) -> Self {
        let height = 1 + operands.iter().map(|operand| operand.height).max().unwrap_or(0);
        Self { kind, ty, operands, height }
    }

    pub fn constant(ty: Type, scalars: impl Into<Constant>) -> Self {
        Self::new(Kind::Constant(scalars.into()), ty, Vec::new())
    }

    pub fn float(value: f32) -> Self {
        Self::constant(Type::FLOAT, [value.to_bits()])
    }

    pub fn double(value: f64) -> Self {
        let bits = value.to_bits();
        Self::constant(Type::Vector(Scalar::Double, 1), [bits as u32, (bits >> u32::BITS) as u32])
    }

    pub fn int(value: i32) -> Self {
        Self::constant(Type::INT, [value.cast_unsigned()])
    }

    pub fn variable(id: VariableId, ty: Type) -> Self {
        Self::new(Kind::Variable(id), ty, Vec::new())
    }

    pub fn truth(value: bool) -> Self {
        Self::constant(Type::BOOL, [if value { TRUE } else { FALSE }])
    }

    pub fn as_constant(&self) -> Option<&Constant> {
        if let Kind::Constant(scalars) = &self.kind { Some(scalars) } else { None }
    }

    /// The variable of which this is the whole or a part.
    pub fn root(&self) -> Option<VariableId> {
        match self.kind {
            Kind::Variable(id) => Some(id),
            Kind::Field(_) | Kind::Index | Kind::Swizzle(_) => self.operands[0].root(),
            _ => None,
        }
    }

    pub fn visit<'a>(&'a self, visitor: &mut dyn FnMut(&'a Self)) {
        visitor(self);
        self.operands.iter().for_each(|operand| operand.visit(visitor));
    }
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub condition: Expression,
    /// Otherwise the condition follows the body.
    pub tests_first: bool,
    pub body: Vec<Statement>,
    /// Runs after the body, and after `continue`.
    pub step: Option<Expression>,
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// Sets a variable to zero.
    Clear(VariableId),
    Evaluate(Expression),
    If(Expression, [Vec<Statement>; 2]),
    Loop(Box<Loop>),
    /// Runs once. `Break` leaves it.
    Breakable(Vec<Statement>),
    Break,
    Continue,
    /// The function's value is that of its result variable.
    Return,
    Discard,
}

impl Statement {
    /// Visits every expression, and every part of one.
    pub fn visit<'a>(&'a self, visitor: &mut dyn FnMut(&'a Expression)) {
        match self {
            Self::Evaluate(expression) => expression.visit(visitor),
            Self::If(condition, branches) => {
                condition.visit(visitor);
                branches.iter().flatten().for_each(|statement| statement.visit(visitor));
            }
            Self::Breakable(body) => body.iter().for_each(|statement| statement.visit(visitor)),
            Self::Loop(repeated) => {
                repeated.step.iter().chain([&repeated.condition]).for_each(|part| part.visit(visitor));
                repeated.body.iter().for_each(|statement| statement.visit(visitor));
            }
            _ => {}
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub ty: Type,
    pub is_in: bool,
    pub is_out: bool,
    /// What it allows of an image.
    pub decoration: Decoration,
    pub is_const: bool,
}

#[derive(Clone, Debug)]
pub struct Body {
    /// The result, then the parameters, then the locals. Nothing recurses, so one of each is enough.
    pub variables: std::ops::Range<VariableId>,
    pub statements: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub result: Type,
    pub parameters: Vec<Parameter>,
    /// The subroutine types that it is one of, and any index that it is given.
    pub subroutine_of: Vec<Arc<str>>,
    pub index: Option<usize>,
    /// `None` if another unit is to define it.
    pub body: Option<Body>,
}

/// One compiled shader, or all those of a stage joined together.
#[derive(Clone, Debug)]
pub struct Unit {
    pub stage: Stage,
    /// As `#version` gives it. For GLSL ES, that of the desktop language that is most like it.
    pub version: u32,
    pub is_es: bool,
    pub es_version: Option<u32>,
    pub layout: StageLayout,
    pub blocks: Vec<Block>,
    pub variables: Vec<Variable>,
    pub functions: Vec<Function>,
    /// The initializers of globals that are not constant. They run before `main`.
    pub start: Vec<Statement>,
    /// The most memory that a copy of it takes.
    pub bytes: usize,
}

impl Unit {
    pub fn new(stage: Stage, version: u32) -> Self {
        Self {
            stage,
            version,
            is_es: false,
            es_version: None,
            layout: StageLayout::default(),
            blocks: Vec::new(),
            variables: Vec::new(),
            functions: Vec::new(),
            start: Vec::new(),
            bytes: 0,
        }
    }
}
