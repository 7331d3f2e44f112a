//! Uniform blocks: their bindings, their queries, and copying them in before a draw (section 2.11.4 of OpenGL 3.3).

use super::executable::{Executable, length};
use super::query::{Active, type_name};
use crate::arrays::UNIFORM_BUFFER_BINDINGS;
use crate::base::require;
use crate::consts::*;
use crate::debug::{Kind, Message, Severity, Source};
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_raster::shader::{FALSE, TRUE};
use gl_shader::ir::Stage;
use gl_shader::{BlockMember, Uniform, UniformBlock};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;

/// Which revision of which bytes the renderer has of a block.
#[derive(Clone, PartialEq)]
pub(super) struct Loaded {
    revision: u64,
    range: Range<usize>,
}

fn short_binding(block: &UniformBlock, binding: usize, bytes: usize) -> Message {
    /// `docs/debugging.md` lists it.
    const ID: u32 = 7;
    let text = format!(
        "uniform block `{}` reads zeros: it takes {} bytes, and binding {binding} has {bytes}; give that binding a \
         buffer with glBindBufferBase, or choose another with glUniformBlockBinding",
        block.name, block.bytes
    );
    Message::new(Source::Api, Kind::Undefined, ID, Severity::Medium, text)
}

fn uniform_parameter(uniform: &Uniform, name: u32) -> GlResult<i32> {
    let of_member =
        |value: fn(BlockMember) -> usize| uniform.member.map_or(-1, |member| value(member) as i32);
    Ok(match name {
        GL_UNIFORM_TYPE => type_name(uniform.ty.without_array()).cast_signed(),
        GL_UNIFORM_SIZE => length(&uniform.ty) as i32,
        GL_UNIFORM_NAME_LENGTH => Active::new(&uniform.name, &uniform.ty).name.len() as i32 + 1,
        GL_UNIFORM_BLOCK_INDEX => of_member(|member| member.block),
        GL_UNIFORM_OFFSET => of_member(|member| member.offset),
        GL_UNIFORM_ARRAY_STRIDE => of_member(|member| member.array_stride),
        GL_UNIFORM_MATRIX_STRIDE => of_member(|member| member.matrix_stride),
        GL_UNIFORM_IS_ROW_MAJOR => uniform.member.is_some_and(|member| member.is_row_major).into(),
        _ => return Err(GlError::invalid_enum("pname", name, "is not a parameter of a uniform")),
    })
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

    /// A program that is not linked has no uniforms and no blocks.
    fn linked(&self, program: u32) -> GlResult<Option<Arc<Executable>>> {
        Ok(self.objects().program(program)?.executable.clone())
    }

    fn with_block<T>(
        &self,
        program: u32,
        index: u32,
        read: impl FnOnce(&Executable, &UniformBlock) -> GlResult<T>,
    ) -> GlResult<T> {
        let executable = self.linked(program)?;
        let found = executable
            .as_deref()
            .and_then(|executable| Some((executable, executable.blocks.get(index as usize)?)));
        let (executable, block) = found.ok_or(GlError::invalid_value(
            "uniformBlockIndex",
            index,
            "must be that of an active block",
        ))?;
        read(executable, block)
    }

    pub fn uniform_block_index(&mut self, program: u32, name: &str) -> GlResult<u32> {
        let is_named =
            |block: &UniformBlock| block.name == name || block.name.strip_suffix("[0]") == Some(name);
        let index = self.linked(program)?.and_then(|executable| executable.blocks.iter().position(is_named));
        Ok(index.map_or(GL_INVALID_INDEX, |index| index as u32))
    }

    pub fn uniform_block_name(&mut self, program: u32, index: u32) -> GlResult<String> {
        self.with_block(program, index, |_, block| Ok(block.name.clone()))
    }

    pub fn uniform_block_binding(&mut self, program: u32, index: u32, binding: u32) -> GlResult {
        self.with_block(program, index, |executable, _| {
            const RULE: &str = "must be below GL_MAX_UNIFORM_BUFFER_BINDINGS";
            require(
                (binding as usize) < UNIFORM_BUFFER_BINDINGS,
                GlError::invalid_value("uniformBlockBinding", binding, RULE),
            )?;
            executable.block_bindings[index as usize].store(binding, Ordering::Relaxed);
            Ok(())
        })
    }

    pub fn get_uniform_block(&mut self, program: u32, index: u32, name: u32) -> GlResult<Values> {
        let has_geometry = self.features.has(crate::api::Feature::Gl32);
        self.with_block(program, index, |executable, block| {
            let is_member =
                |uniform: &Uniform| uniform.member.is_some_and(|member| member.block == block.first);
            let members = (0u32..).zip(&executable.uniforms).filter(|(_, uniform)| is_member(uniform));
            Ok(match name {
                GL_UNIFORM_BLOCK_BINDING => {
                    executable.block_bindings[index as usize].load(Ordering::Relaxed).to_values()
                }
                GL_UNIFORM_BLOCK_DATA_SIZE => block.bytes.to_values(),
                GL_UNIFORM_BLOCK_NAME_LENGTH => (block.name.len() + 1).to_values(),
                GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS => members.count().to_values(),
                GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES => Values::new(members.map(|(index, _)| index)),
                GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER => {
                    block.stages[Stage::Vertex as usize].to_values()
                }
                GL_UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER if has_geometry => {
                    block.stages[Stage::Geometry as usize].to_values()
                }
                GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER => {
                    block.stages[Stage::Fragment as usize].to_values()
                }
                _ => {
                    return Err(GlError::invalid_enum(
                        "pname",
                        name,
                        "is not a parameter of a uniform block",
                    ));
                }
            })
        })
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
        let executable = self.linked(program)?;
        let parameter = |index: &u32| {
            let uniform = executable.as_ref().and_then(|executable| executable.uniforms.get(*index as usize));
            uniform_parameter(
                uniform.ok_or(GlError::invalid_value(
                    "uniformIndices",
                    *index,
                    "must be that of an active uniform",
                ))?,
                name,
            )
        };
        Ok(Values::new(indices.iter().map(parameter).collect::<GlResult<Vec<_>>>()?))
    }
}
