//! What a shader may use. Past any of these it is refused, with a log that names the limit.

pub const SOURCE_BYTES: usize = 2 << 20;
/// Tokens that macro expansion handles in one shader.
pub const EXPANDED_TOKENS: usize = 1 << 20;
/// Brackets, statements, structures or macro calls inside one another.
pub const NESTING: usize = 256;
/// Operators on the way from an expression to one of its operands, as in a long sum.
pub const EXPRESSION_HEIGHT: usize = 1024;
/// Functions with one name.
pub const OVERLOADS: usize = 256;
/// Scalars in one type.
pub const TYPE_SIZE: usize = 1 << 16;
/// Scalars that one shader's constant expressions handle.
pub const CONSTANT_WORK: usize = 1 << 21;
/// Scalar operations and moves in a program, after inlining and unrolling.
pub const INLINED_SIZE: usize = 1 << 21;
/// Statements and operators inside one another, after inlining.
pub const INLINED_NESTING: usize = 2048;
/// Scalars that a stage holds at one time.
pub const REGISTERS: usize = 1 << 15;
/// Scalars in the uniforms that one stage declares and uses.
pub const UNIFORM_COMPONENTS: usize = 16384;
/// Bytes in the names of a program's uniforms, with structures listed field by field.
pub const UNIFORM_NAME_BYTES: usize = 4 << 20;
/// Samplers that one stage uses.
pub const STAGE_SAMPLERS: usize = gl_raster::limits::SAMPLERS / 2;
