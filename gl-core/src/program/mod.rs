//! Shaders and programs (sections 2.15 and 3.11).

mod blocks;
mod built_in;
mod current;
mod es;
mod executable;
mod interface;
mod mistakes;
mod names;
mod objects;
mod query;
mod uniforms;

pub use current::{Programs, VertexProgram};
pub use es::NumberKind;
pub(crate) use executable::Executable;
pub use objects::{ShaderType, SharedPrograms};
pub use query::{Active, Kind};
pub use uniforms::{UniformData, UniformShape, UniformValue};
