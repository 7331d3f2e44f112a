//! The client attribute stack (section 6.1.15).

use super::ATTRIBUTE_STACK_DEPTH;
use crate::arrays::{Buffer, ClientArrays};
use crate::base::require;
use crate::consts::*;
use crate::pixels::PixelStore;
use crate::{Context, ErrorCode, GlError, GlResult};
use std::sync::Arc;

pub struct SavedClientAttributes {
    pixel_store: Option<(PixelStore, [Option<Arc<Buffer>>; 2])>,
    arrays: Option<ClientArrays>,
}

impl Context {
    pub fn push_client_attrib(&mut self, mask: u32) -> GlResult {
        let full = GlError::new(ErrorCode::StackOverflow, "the client attribute stack is full");
        require(self.client_attribute_stack.len() < ATTRIBUTE_STACK_DEPTH, full)?;
        self.client_attribute_stack.push(SavedClientAttributes {
            pixel_store: (mask & GL_CLIENT_PIXEL_STORE_BIT != 0).then(|| {
                (self.pixels.store.clone(), [self.buffers.pack.clone(), self.buffers.unpack.clone()])
            }),
            arrays: (mask & GL_CLIENT_VERTEX_ARRAY_BIT != 0).then(|| self.arrays.clone()),
        });
        Ok(())
    }

    pub fn pop_client_attrib(&mut self) -> GlResult {
        let empty = GlError::new(ErrorCode::StackUnderflow, "no client attributes have been pushed");
        let saved = self.client_attribute_stack.pop().ok_or(empty)?;
        if let Some((store, mut buffers)) = saved.pixel_store {
            buffers.iter_mut().for_each(|buffer| self.unbind_if_deleted(buffer));
            [self.buffers.pack, self.buffers.unpack] = buffers;
            self.pixels.store = store;
        }
        if let Some(arrays) = saved.arrays {
            self.restore_client_arrays(arrays);
        }
        Ok(())
    }
}
