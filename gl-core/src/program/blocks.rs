//! Uniform blocks: their bindings, their queries, and copying them in before a draw (section 2.11.4 of OpenGL 3.3).

use crate::arrays::UNIFORM_BUFFER_BINDINGS;
use crate::base::require;
use crate::consts::*;
use crate::debug::{Kind, Message, Severity, Source};
use crate::program::Interface;
use crate::{Context, GlError, GlResult, Values};
use gl_raster::shader::{FALSE, TRUE};
use gl_shader::{ActiveBlock, Uniform};
use std::ops::Range;
use std::sync::atomic::Ordering;

/// Which revision of which bytes the renderer has of a block.
#[derive(Clone, PartialEq)]
pub(super) struct Loaded {
    revision: u64,
    range: Range<usize>,
}

fn short_binding(block: &ActiveBlock, binding: usize, bytes: usize) -> Message {
    /// `docs/debugging.md` lists it.
    const ID: u32 = 7;
    let text = format!(
        "uniform block `{}` reads zeros: it takes {} bytes, and binding {binding} has {bytes}; give that binding a \
         buffer with glBindBufferBase, or choose another with glUniformBlockBinding",
        block.name, block.bytes
    );
    Message::new(Source::Api, Kind::Undefined, ID, Severity::Medium, text)
}

/// The older names of the properties of uniforms, of uniform blocks, and of buffers of counters.
const OF_UNIFORMS: [(u32, u32); 9] = [
    (GL_UNIFORM_TYPE, GL_TYPE),
    (GL_UNIFORM_SIZE, GL_ARRAY_SIZE),
    (GL_UNIFORM_NAME_LENGTH, GL_NAME_LENGTH),
    (GL_UNIFORM_BLOCK_INDEX, GL_BLOCK_INDEX),
    (GL_UNIFORM_OFFSET, GL_OFFSET),
    (GL_UNIFORM_ARRAY_STRIDE, GL_ARRAY_STRIDE),
    (GL_UNIFORM_MATRIX_STRIDE, GL_MATRIX_STRIDE),
    (GL_UNIFORM_IS_ROW_MAJOR, GL_IS_ROW_MAJOR),
    (GL_UNIFORM_ATOMIC_COUNTER_BUFFER_INDEX, GL_ATOMIC_COUNTER_BUFFER_INDEX),
];
const OF_BLOCKS: [(u32, u32); 11] = [
    (GL_UNIFORM_BLOCK_BINDING, GL_BUFFER_BINDING),
    (GL_UNIFORM_BLOCK_DATA_SIZE, GL_BUFFER_DATA_SIZE),
    (GL_UNIFORM_BLOCK_NAME_LENGTH, GL_NAME_LENGTH),
    (GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS, GL_NUM_ACTIVE_VARIABLES),
    (GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES, GL_ACTIVE_VARIABLES),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER, GL_REFERENCED_BY_VERTEX_SHADER),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_TESS_CONTROL_SHADER, GL_REFERENCED_BY_TESS_CONTROL_SHADER),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_TESS_EVALUATION_SHADER, GL_REFERENCED_BY_TESS_EVALUATION_SHADER),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER, GL_REFERENCED_BY_GEOMETRY_SHADER),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER, GL_REFERENCED_BY_FRAGMENT_SHADER),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_COMPUTE_SHADER, GL_REFERENCED_BY_COMPUTE_SHADER),
];
const OF_COUNTER_BUFFERS: [(u32, u32); 10] = [
    (GL_ATOMIC_COUNTER_BUFFER_BINDING, GL_BUFFER_BINDING),
    (GL_ATOMIC_COUNTER_BUFFER_DATA_SIZE, GL_BUFFER_DATA_SIZE),
    (GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTERS, GL_NUM_ACTIVE_VARIABLES),
    (GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTER_INDICES, GL_ACTIVE_VARIABLES),
    (GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_VERTEX_SHADER, GL_REFERENCED_BY_VERTEX_SHADER),
    (GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_TESS_CONTROL_SHADER, GL_REFERENCED_BY_TESS_CONTROL_SHADER),
    (GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_TESS_EVALUATION_SHADER, GL_REFERENCED_BY_TESS_EVALUATION_SHADER),
    (GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_GEOMETRY_SHADER, GL_REFERENCED_BY_GEOMETRY_SHADER),
    (GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_FRAGMENT_SHADER, GL_REFERENCED_BY_FRAGMENT_SHADER),
    (GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_COMPUTE_SHADER, GL_REFERENCED_BY_COMPUTE_SHADER),
];

fn property_named(table: &[(u32, u32)], name: u32) -> GlResult<[u32; 1]> {
    let found = table.iter().find(|(older, _)| *older == name);
    found.map(|(_, property)| [*property]).ok_or(GlError::invalid_enum(
        "pname",
        name,
        "is not a parameter of this kind of resource",
    ))
}

impl Context {
    /// Follows [`Self::refresh_program`]. What lies past the end of a binding reads as zero.
    pub(super) fn load_uniform_blocks(&mut self) -> GlResult {
        let Some(executable) = self.programs.shared_executable() else { return Ok(()) };
        self.programs.loaded_blocks.resize(executable.blocks.len(), None);
        let blocks =
            executable.blocks.iter().zip(&executable.block_bindings).zip(&mut self.programs.loaded_blocks);
        for ((block, binding), loaded) in blocks.filter(|((block, _), _)| !block.words.is_empty()) {
            let binding = binding.load(Ordering::Relaxed) as usize;
            let (memory, range) = self.buffers.uniform_ranges[binding].contents()?;
            let latest = Some(Loaded { revision: memory.revision(), range: range.clone() });
            if *loaded == latest {
                continue;
            }
            *loaded = latest;
            let bytes = &memory.bytes()[range];
            if self.debug.is_listening()
                && block.words.iter().any(|source| source.offset as usize + 4 > bytes.len())
            {
                self.debug.report(short_binding(block, binding, bytes.len()));
            }
            for source in &block.words {
                let found = bytes.get(source.offset as usize..).and_then(<[u8]>::first_chunk);
                let word = found.map_or(FALSE, |word| u32::from_ne_bytes(*word));
                let word = if source.is_truth && word != FALSE { TRUE } else { word };
                self.renderer.set_uniforms(source.uniform as usize, &[word]);
            }
        }
        Ok(())
    }

    pub fn uniform_block_binding(&mut self, program: u32, index: u32, binding: u32) -> GlResult {
        let executable =
            self.linked(program)?.filter(|executable| (index as usize) < executable.blocks.len());
        let executable = executable.ok_or(GlError::invalid_value(
            "uniformBlockIndex",
            index,
            "must be that of an active block",
        ))?;
        const RULE: &str = "must be below GL_MAX_UNIFORM_BUFFER_BINDINGS";
        require(
            (binding as usize) < UNIFORM_BUFFER_BINDINGS,
            GlError::invalid_value("uniformBlockBinding", binding, RULE),
        )?;
        if executable.block_bindings[index as usize].swap(binding, Ordering::Relaxed) != binding {
            executable.revision.fetch_add(1, Ordering::Release);
        }
        Ok(())
    }

    pub fn get_uniform_block(&mut self, program: u32, index: u32, name: u32) -> GlResult<Values> {
        self.program_resource_name(program, Interface::UniformBlocks, index)?;
        self.get_program_resource(
            program,
            Interface::UniformBlocks,
            index,
            &property_named(&OF_BLOCKS, name)?,
        )
    }

    pub fn get_counter_buffer(&mut self, program: u32, index: u32, name: u32) -> GlResult<Values> {
        self.get_program_resource(
            program,
            Interface::CounterBuffers,
            index,
            &property_named(&OF_COUNTER_BUFFERS, name)?,
        )
    }

    pub fn uniform_indices(&mut self, program: u32, names: &[String]) -> GlResult<Values> {
        let executable = self.linked(program)?;
        let uniforms = executable.as_ref().map_or(&[][..], |executable| &executable.uniforms);
        let index = |name: &String| {
            let is_named = |uniform: &Uniform| {
                uniform.name == *name
                    || uniform.ty.is_array() && name.strip_suffix("[0]") == Some(&uniform.name)
            };
            uniforms.iter().position(is_named).map_or(GL_INVALID_INDEX, |index| index as u32)
        };
        Ok(Values::new(names.iter().map(index)))
    }

    pub fn get_active_uniforms(&mut self, program: u32, indices: &[u32], name: u32) -> GlResult<Values> {
        self.linked(program)?;
        let property = property_named(&OF_UNIFORMS, name)?;
        let mut numbers = Vec::new();
        for &index in indices {
            numbers
                .extend(self.get_program_resource(program, Interface::Uniforms, index, &property)?.doubles());
        }
        Ok(Values::new(numbers))
    }
}
