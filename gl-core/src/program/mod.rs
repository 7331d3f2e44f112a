//! Shaders and programs (sections 2.15 and 3.11).

mod assembly;
mod blocks;
mod built_in;
mod compute;
mod current;
mod es;
mod executable;
mod interface;
mod mistakes;
mod names;
mod objects;
mod pipelines;
mod query;
mod resources;
mod storage;
mod subroutines;
mod type_names;
mod uniforms;

pub use assembly::AssemblyTarget;
pub use current::{Programs, VertexProgram};
pub use es::NumberKind;
pub(crate) use executable::Executable;
pub use gl_shader::ir::Stage;
pub use objects::{ShaderType, SharedPrograms};
pub use query::{Active, Kind};
pub use resources::Interface;
pub use uniforms::{UniformData, UniformShape, UniformValue};
