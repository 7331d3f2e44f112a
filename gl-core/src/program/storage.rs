//! Gives a draw or a dispatch the buffers and images that its shaders load from and store to.
//!
//! Work that stores is done at once, between two flushes. So every later command sees it, and no barrier has to wait.

use crate::base::require;
use crate::consts::*;
use crate::debug::{Kind, Message, Severity, Source};
use crate::{Context, GlError, GlResult};
use gl_raster::{BufferView, Storage};
use gl_shader::{ActiveBlock, BufferUse};
use std::sync::Arc;

fn short_binding(block: &ActiveBlock, binding: usize, bytes: usize) -> Message {
    /// `docs/debugging.md` lists it.
    const ID: u32 = 19;
    let text = format!(
        "storage block `{}` reads zeros and loses its stores: it takes {} bytes, and binding {binding} has {bytes}; \
         give that binding a buffer with glBindBufferBase",
        block.name, block.bytes
    );
    Message::new(Source::Api, Kind::Undefined, ID, Severity::Medium, text)
}

impl Context {
    /// The program is selected already.
    #[inline]
    pub(crate) fn with_storage(&mut self, work: impl FnOnce(&mut Self) -> GlResult) -> GlResult {
        match self
            .programs
            .executable()
            .is_some_and(|program| !program.buffers.is_empty() || !program.images.is_empty())
        {
            true => self.lend_storage(Box::new(work)),
            false => work(self),
        }
    }

    fn lend_storage(&mut self, work: Box<dyn FnOnce(&mut Self) -> GlResult + '_>) -> GlResult {
        self.load_program()?;
        let Some(program) = self.programs.shared_executable() else { return work(self) };
        if program.stores {
            self.flush_rendering()?;
        }
        let word = |uniform: usize| program.values.lock()[uniform] as usize;
        if self.debug.is_listening() {
            for block in &program.storage_blocks {
                let Some(binding) = block.binding_word.map(word) else { continue };
                let bytes = self.buffers.storage_ranges[binding].contents()?.1.len();
                // A block's size is rounded up to a whole vector, and nothing reads that padding.
                if bytes.next_multiple_of(size_of::<[f32; 4]>()) < block.bytes {
                    self.debug.report(short_binding(block, binding, bytes));
                }
            }
        }
        let view = |used: &BufferUse| {
            let range = match *used {
                BufferUse::Storage { uniform } => &self.buffers.storage_ranges[word(uniform)],
                BufferUse::Counters { binding } => &self.buffers.counter_ranges[binding],
            };
            range.contents().map(|(buffer, range)| BufferView { buffer, range })
        };
        let buffers = program.buffers.iter().map(view).collect::<GlResult<_>>()?;
        let units = Vec::from_iter(program.images.iter().map(|image| word(image.uniform)));
        let loans = self.lend_images(&units, program.stores)?;
        let storage = Arc::new(Storage { buffers, images: loans.views() });
        self.renderer.set_storage(Some(storage.clone()));
        let result = work(self);
        self.renderer.set_storage(None);
        if !program.stores {
            return result;
        }
        let flushed = self.flush_rendering();
        storage.buffers.iter().for_each(|view| view.buffer.note_write());
        result.and(flushed).and(self.take_images_back(loans))
    }

    pub fn memory_barrier(&mut self, bits: u32) -> GlResult {
        const KNOWN: u32 = 2 * GL_QUERY_BUFFER_BARRIER_BIT - 1 - GL_SHADER_GLOBAL_ACCESS_BARRIER_BIT_NV;
        check_barriers(bits, KNOWN)
    }

    pub fn memory_barrier_by_region(&mut self, bits: u32) -> GlResult {
        const KNOWN: u32 = GL_ATOMIC_COUNTER_BARRIER_BIT
            | GL_FRAMEBUFFER_BARRIER_BIT
            | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT
            | GL_SHADER_STORAGE_BARRIER_BIT
            | GL_TEXTURE_FETCH_BARRIER_BIT
            | GL_UNIFORM_BARRIER_BIT;
        check_barriers(bits, KNOWN)
    }

    /// Later draws sample what earlier ones have drawn.
    pub fn texture_barrier(&mut self) -> GlResult {
        self.flush_rendering()
    }

    pub fn shader_storage_block_binding(&mut self, program: u32, index: u32, binding: u32) -> GlResult {
        let executable = self.linked(program)?;
        let found = executable
            .as_ref()
            .and_then(|program| Some((program, program.storage_blocks.get(index as usize)?.binding_word?)));
        let (executable, word) = found.ok_or(GlError::invalid_value(
            "storageBlockIndex",
            index,
            "must be that of an active block",
        ))?;
        const RULE: &str = "must be below GL_MAX_SHADER_STORAGE_BUFFER_BINDINGS";
        require(
            (binding as usize) < gl_shader::limits::STORAGE_BLOCKS,
            GlError::invalid_value("storageBlockBinding", binding, RULE),
        )?;
        executable.set_word(word, binding);
        Ok(())
    }
}

fn check_barriers(bits: u32, known: u32) -> GlResult {
    require(
        bits == GL_ALL_BARRIER_BITS || bits & !known == 0,
        GlError::invalid_value("barriers", bits, "has an unknown bit"),
    )
}
