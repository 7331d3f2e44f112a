//! Vertex arrays and buffer objects (sections 2.8 and 2.9).

mod buffer;

use crate::{Context, GlResult};
pub use buffer::{Buffer, Storage};
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct BufferBindings {
    pub pack: Option<Arc<Buffer>>,
    pub unpack: Option<Arc<Buffer>>,
}

impl Context {
    /// The contents of the bound pixel unpack buffer, if there is one.
    pub fn unpack_buffer(&self) -> GlResult<Option<Arc<Vec<u8>>>> {
        self.buffers.unpack.as_ref().map(|buffer| buffer.lock().contents().cloned()).transpose()
    }

    /// The bound pixel pack buffer. Write to it through [`Storage::contents_mut`].
    pub fn pack_buffer(&self) -> Option<Arc<Buffer>> {
        self.buffers.pack.clone()
    }
}
