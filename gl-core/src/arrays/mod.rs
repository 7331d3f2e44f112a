//! Vertex arrays and buffer objects (sections 2.8 and 2.9).

mod binding;
mod buffer;
mod draw;
mod element;
mod formats;
mod indices;
mod indirect;
mod interleaved;
mod mistakes;
mod object;
mod pointer;
mod ranges;
mod sparse;

pub(crate) use binding::contents_of;
pub use binding::{BufferBindings, BufferTarget, SharedBuffers};
pub use buffer::{Access, Buffer, Storage, Usage};
pub use draw::IndexedDraw;
pub use formats::LONGEST_STRIDE;
pub use gl_shader::limits::UNIFORM_BUFFER_BINDINGS;
pub use indirect::Indirect;
pub use object::{ArrayId, ArrayObjects, ClientArrays, VertexArrays};
pub use ranges::{BufferRange, UNIFORM_BUFFER_ALIGNMENT};

/// The program's own memory, which only the layer above can turn into slices.
pub trait ClientMemory {
    /// The range is one that the command being run describes.
    fn read(&self, address: usize, length: usize) -> &[u8];
}
