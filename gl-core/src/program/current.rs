//! The program in use, and keeping the renderer in step with it.

use super::built_in::BuiltIn;
use super::executable::Executable;
use super::objects::Objects;
use crate::consts::*;
use crate::program::pipelines::Pipelines;
use crate::{Context, GlError, GlResult};
use gl_raster::system::Mutex;
use gl_shader::ir::Stage;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;

state_group! {
    pub struct VertexProgram {
        point_size: bool = false => enable GL_VERTEX_PROGRAM_POINT_SIZE,
        two_sided: bool = false => enable GL_VERTEX_PROGRAM_TWO_SIDE if Compatibility,
        runs_vertex_assembly: bool = false => enable GL_VERTEX_PROGRAM_ARB if ARB_vertex_program,
        runs_fragment_assembly: bool = false => enable GL_FRAGMENT_PROGRAM_ARB if ARB_fragment_program,
    }
}

/// Keeps a deleted program's name alive.
pub(super) struct InUse {
    pub name: u32,
    pub executable: Arc<Executable>,
    objects: Arc<Mutex<Objects>>,
}

impl Drop for InUse {
    fn drop(&mut self) {
        self.objects.lock().release(self.name);
    }
}

/// What a draw or a dispatch tells its shaders of itself.
#[derive(Clone, Copy, Default)]
pub struct CallParameters {
    pub base_vertex: i32,
    pub base_instance: u32,
    /// Among the draws of one call.
    pub number: u32,
    pub work_groups: [u32; 3],
}

#[derive(Default)]
pub struct Programs {
    /// From `glUseProgram`, which overrides the pipeline.
    current: Option<InUse>,
    pub(crate) pipelines: Pipelines,
    pub(crate) assembly: super::assembly::Assembly,
    /// What runs. A combination of programs is found at the next draw or dispatch.
    selected: Option<Arc<Executable>>,
    pub(crate) needs_selection: bool,
    pub(crate) call: CallParameters,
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

    /// The one that `glUniform` changes.
    pub(super) fn for_uniforms(&self) -> Option<&Arc<Executable>> {
        self.current
            .as_ref()
            .or_else(|| self.pipelines.current()?.active.as_ref())
            .map(|used| &used.executable)
    }

    pub(super) fn of_stage(&self, stage: Stage) -> Option<&Arc<Executable>> {
        match &self.current {
            Some(current) => Some(&current.executable).filter(|executable| executable.has(stage)),
            None => self.pipelines.current()?.program(stage),
        }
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
        self.selected.clone()
    }

    #[inline]
    pub(crate) fn executable(&self) -> Option<&Executable> {
        self.selected.as_deref()
    }
}

impl Context {
    pub(super) fn hold_program(&self, name: u32) -> GlResult<Option<InUse>> {
        if name == 0 {
            return Ok(None);
        }
        let mut objects = self.objects();
        let executable = objects.executable(name)?;
        objects.object(name)?.users += 1;
        Ok(Some(InUse { name, executable, objects: self.shared.programs.0.clone() }))
    }

    pub fn use_program(&mut self, name: u32) -> GlResult {
        self.transform_feedback.require_not_recording()?;
        self.programs.current = self.hold_program(name)?;
        self.select_program_again();
        Ok(())
    }

    /// Follows a change of the program in use, or of the pipeline.
    pub(super) fn select_program_again(&mut self) {
        let programs = &mut self.programs;
        for stage in Stage::ALL {
            programs.of_stage(stage).inspect(|program| program.reset_subroutines(stage));
        }
        let VertexProgram { runs_vertex_assembly, runs_fragment_assembly, .. } = *self.state.vertex_program;
        programs.needs_selection = programs.current.is_none() && programs.pipelines.bound != 0
            || runs_vertex_assembly
            || runs_fragment_assembly;
        if !programs.needs_selection {
            self.select(self.programs.current.as_ref().map(|current| current.executable.clone()));
        }
    }

    fn select(&mut self, executable: Option<Arc<Executable>>) {
        if executable.as_ref().map(Arc::as_ptr) != self.programs.selected.as_ref().map(Arc::as_ptr) {
            if executable.is_none() {
                self.set_shader_textures(Default::default());
            }
            self.programs.selected = executable;
            self.programs.is_stale = true;
            self.programs.revision = None;
        }
    }

    /// It fails if the pipeline cannot draw.
    #[inline]
    pub(crate) fn select_for_drawing(&mut self) -> GlResult {
        if self.state.vertex_program.take_changed() {
            (self.programs.is_stale, self.programs.needs_selection) = (true, true);
        }
        if self.programs.needs_selection { self.select_combination() } else { Ok(()) }
    }

    fn select_combination(&mut self) -> GlResult {
        let is_es = self.features.is_es();
        let mut stages = match &self.programs.current {
            Some(_) => Stage::ALL.map(|stage| self.programs.of_stage(stage).cloned()),
            None => self.programs.pipelines.programs(self.programs.pipelines.bound, is_es)?,
        };
        self.add_assembly_programs(&mut stages)?;
        let combined = self.programs.pipelines.combine(stages, is_es)?;
        self.select(combined.or(self.programs.current.as_ref().map(|current| current.executable.clone())));
        self.programs.needs_selection = false;
        Ok(())
    }

    pub(super) fn select_for_dispatch(&mut self) -> GlResult {
        let executable = self.programs.of_stage(Stage::Compute).cloned();
        self.select(Some(
            executable.ok_or(GlError::invalid_operation("no program with a compute shader is in use"))?,
        ));
        self.programs.needs_selection = true;
        Ok(())
    }

    /// Passes on this context's own change to the uniforms `words`, which took them from the revision `before`.
    pub(super) fn forward_uniforms(&mut self, changed: &Executable, before: u64, words: Range<usize>) {
        let Programs { selected: Some(selected), revision, .. } = &mut self.programs else { return };
        if *revision == Some(before) && std::ptr::eq(changed, &**selected) {
            self.renderer.set_uniforms(words.start, &changed.values.lock()[words]);
            *revision = Some(before + 1);
        }
    }

    /// Takes up a new program, and the changes to its uniforms that were not forwarded. It fails if the program
    /// cannot draw with them.
    #[inline]
    pub(crate) fn refresh_program(&mut self) -> GlResult {
        self.select_for_drawing()?;
        self.load_program()
    }

    #[inline]
    pub(super) fn load_program(&mut self) -> GlResult {
        let programs = &mut self.programs;
        if programs.is_stale {
            let shaders = programs.executable().map(|executable| &executable.shaders);
            self.renderer.set_program(shaders, self.state.vertex_program.two_sided)?;
            programs.is_stale = false;
            programs.loaded_blocks.clear();
            programs.revision = None;
        }

        let Some(executable) = programs.executable() else { return Ok(()) };
        let has_blocks = !executable.blocks.is_empty();
        let is_pipeline = !executable.members.is_empty();
        if is_pipeline {
            executable.gather_members();
        }
        let latest = Some(executable.revision.load(Ordering::Acquire));
        if programs.revision != latest {
            let values = executable.values.lock();
            let textures = executable.textures(&values);
            self.renderer.set_uniforms(0, &values);
            drop(values);
            let textures = textures.inspect_err(|_| self.debug.error_detail = programs.sampler_conflict())?;
            programs.revision = latest;
            programs.lacks_built_ins = true;
            // A pipeline's values have the words of blocks between them.
            if is_pipeline {
                programs.loaded_blocks.clear();
            }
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
        let Some(executable) = &self.programs.selected else { return };
        for built_in in &executable.built_ins {
            if derives_matrices || !built_in.is_matrix() {
                let (first, values) = built_in.values(self);
                self.renderer.set_uniforms(first, &values);
            }
        }
    }
}
