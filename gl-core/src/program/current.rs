//! The program in use, and keeping the renderer in step with it.

use super::built_in::BuiltIn;
use super::executable::Executable;
use super::objects::Objects;
use crate::consts::*;
use crate::{Context, GlResult};
use gl_raster::system::Mutex;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;

state_group! {
    pub struct VertexProgram {
        point_size: bool = false => enable GL_VERTEX_PROGRAM_POINT_SIZE,
        two_sided: bool = false => enable GL_VERTEX_PROGRAM_TWO_SIDE if Compatibility,
    }
}

/// Keeps a deleted program's name alive.
struct InUse {
    name: u32,
    executable: Arc<Executable>,
    objects: Arc<Mutex<Objects>>,
}

impl Drop for InUse {
    fn drop(&mut self) {
        self.objects.lock().release(self.name);
    }
}

#[derive(Default)]
pub struct Programs {
    current: Option<InUse>,
    /// That of the current program's uniforms which the renderer has. `None` if it has another program's.
    revision: Option<u64>,
    /// The renderer has another program.
    is_stale: bool,
    /// The renderer lacks the built-in uniforms.
    lacks_built_ins: bool,
    pub(super) loaded_blocks: Vec<Option<super::blocks::Loaded>>,
}

impl Programs {
    pub fn current_name(&self) -> u32 {
        self.current.as_ref().map_or(0, |current| current.name)
    }

    pub fn has_vertex_shader(&self) -> bool {
        self.executable().is_some_and(|executable| executable.shaders.program().vertex.is_some())
    }

    #[inline]
    pub fn reads_materials(&self) -> bool {
        self.executable().is_some_and(|executable| executable.built_ins.iter().any(BuiltIn::is_material))
    }

    #[inline]
    pub(crate) fn geometry_stage(&self) -> Option<&gl_raster::shader::GeometryStage> {
        self.executable()?.shaders.program().geometry.as_ref()
    }

    pub(crate) fn reads_vertex_numbers(&self) -> bool {
        self.executable().is_some_and(|executable| executable.reads_vertex_numbers)
    }

    /// The type of those of the program's samplers that read `unit`.
    pub(crate) fn sampler_of_unit(&self, unit: usize) -> Option<gl_shader::ir::Sampler> {
        let executable = self.executable()?;
        let values = executable.values.lock();
        executable
            .samplers
            .iter()
            .find(|sampler| values[sampler.uniform] as usize == unit)
            .map(|sampler| sampler.kind)
    }

    pub(crate) fn shared_executable(&self) -> Option<Arc<Executable>> {
        self.current.as_ref().map(|current| current.executable.clone())
    }

    pub(super) fn executable(&self) -> Option<&Executable> {
        self.current.as_ref().map(|current| &*current.executable)
    }
}

impl Context {
    pub fn use_program(&mut self, name: u32) -> GlResult {
        self.transform_feedback.require_not_recording()?;
        let mut current = None;
        if name != 0 {
            let mut objects = self.objects();
            let executable = objects.executable(name)?;
            if self.programs.executable().is_some_and(|old| std::ptr::eq(old, &*executable)) {
                return Ok(());
            }
            objects.object(name)?.users += 1;
            current = Some(InUse { name, executable, objects: self.shared.programs.0.clone() });
        } else {
            self.set_shader_textures(Default::default());
        }
        let programs = &mut self.programs;
        programs.is_stale |= current.is_some() || programs.current.is_some();
        programs.current = current;
        programs.revision = None;
        Ok(())
    }

    /// Passes on this context's own change to the uniforms `words`, which took them from the revision `before`.
    pub(super) fn forward_uniforms(&mut self, before: u64, words: Range<usize>) {
        let Programs { current: Some(current), revision, .. } = &mut self.programs else { return };
        if *revision == Some(before) {
            self.renderer.set_uniforms(words.start, &current.executable.values.lock()[words]);
            *revision = Some(before + 1);
        }
    }

    /// Takes up a new program, and the changes to its uniforms that were not forwarded. It fails if the program
    /// cannot draw with them.
    #[inline]
    pub(crate) fn refresh_program(&mut self) -> GlResult {
        let programs = &mut self.programs;
        programs.is_stale |= self.state.vertex_program.take_changed();
        if programs.is_stale {
            let shaders = programs.executable().map(|executable| &executable.shaders);
            self.renderer.set_program(shaders, self.state.vertex_program.two_sided)?;
            programs.is_stale = false;
            programs.loaded_blocks.clear();
            programs.revision = None;
        }

        let Some(executable) = programs.executable() else { return Ok(()) };
        let has_blocks = !executable.blocks.is_empty();
        let latest = Some(executable.revision.load(Ordering::Acquire));
        if programs.revision != latest {
            let values = executable.values.lock();
            let textures = executable.textures(&values);
            self.renderer.set_uniforms(0, &values);
            drop(values);
            let textures = textures.inspect_err(|_| self.debug.error_detail = programs.sampler_conflict())?;
            programs.revision = latest;
            programs.lacks_built_ins = true;
            self.set_shader_textures(textures);
        }
        if has_blocks {
            self.load_uniform_blocks()?;
        }
        self.refresh_buffer_textures()
    }

    /// Follows [`Self::refresh_program`]. Matrices cost the most to derive, so they wait until `state_changed`.
    #[inline]
    pub(crate) fn sync_built_in_uniforms(&mut self, state_changed: bool) {
        let derives_matrices = std::mem::take(&mut self.programs.lacks_built_ins) || state_changed;
        let Some(current) = &self.programs.current else { return };
        for built_in in &current.executable.built_ins {
            if derives_matrices || !built_in.is_matrix() {
                let (first, values) = built_in.values(self);
                self.renderer.set_uniforms(first, &values);
            }
        }
    }
}
