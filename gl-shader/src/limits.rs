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
/// Interface blocks that one shader declares, and the members of one.
pub const BLOCKS: usize = 1024;
pub const BLOCK_MEMBERS: usize = 16384;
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
pub const STAGE_SAMPLERS: usize = gl_raster::limits::SAMPLERS / 5;
/// Uniform blocks that one stage uses.
pub const STAGE_UNIFORM_BLOCKS: usize = 14;
pub const UNIFORM_BLOCK_BYTES: usize = 1 << 16;
/// Scalars that one run of a geometry shader emits, over all its vertices.
pub const GEOMETRY_OUTPUT_COMPONENTS: usize = 1024;
pub const GEOMETRY_OUTPUT_VERTICES: usize = 1024;
/// Of a lookup, in texels.
pub const TEXEL_OFFSETS: std::ops::RangeInclusive<i32> = -8..=7;
/// Buffers that transform feedback fills at once.
pub const FEEDBACK_BUFFERS: usize = 4;
/// Scalars that it takes from a vertex: in all, and for each of separate buffers.
pub const FEEDBACK_COMPONENTS: usize = 128;
pub const SEPARATE_FEEDBACK_COMPONENTS: usize = FEEDBACK_COMPONENTS / FEEDBACK_BUFFERS;
/// The same for a gather.
pub const GATHER_OFFSETS: std::ops::RangeInclusive<i32> = -32..=31;
pub const VERTEX_STREAMS: usize = 4;
pub const GEOMETRY_INVOCATIONS: usize = 32;
/// Scalars that a control shader gives for a whole patch: once, and with those of all its vertices.
pub const PATCH_COMPONENTS: usize = 120;
pub const CONTROL_OUTPUT_COMPONENTS: usize = 4216;
pub const UNIFORM_LOCATIONS: usize = 16384;
pub const UNIFORM_BUFFER_BINDINGS: usize = 6 * STAGE_UNIFORM_BLOCKS;
/// These three are for one stage, and for a whole program. Each is also the number of binding points.
pub const STORAGE_BLOCKS: usize = 32;
pub const IMAGES: usize = 32;
pub const COUNTER_BUFFERS: usize = 8;
pub const OUTPUT_RESOURCES: usize = STORAGE_BLOCKS + IMAGES + gl_raster::limits::DRAW_BUFFERS;
pub const STORAGE_BLOCK_BYTES: usize = 1 << 30;
pub const COUNTERS: usize = 4096;
pub const SUBROUTINES: usize = 256;
pub const SUBROUTINE_LOCATIONS: usize = 1024;
pub const WORK_GROUP_SIZE: [usize; 3] = [1024, 1024, 64];
/// Along each axis.
pub const WORK_GROUPS: usize = 65535;
pub const SHARED_BYTES: usize = 32768;
/// Section 3.9 of GLSL ES 3.00.
pub const ES_NAME_BYTES: usize = 1024;
