//! Program pipeline objects (section 7.4 of OpenGL 4.5).
//!
//! The stages of a pipeline are linked together at its first draw, so they run as fast as those of one program.

use super::current::InUse;
use super::executable::{Executable, StagePrograms};
use crate::base::{Names, require};
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_shader::ir::Stage;
use std::sync::Arc;

/// So many combinations of stages stay linked.
const REMEMBERED: usize = 64;

const STAGE_BITS: [u32; Stage::ALL.len()] = [
    GL_VERTEX_SHADER_BIT,
    GL_TESS_CONTROL_SHADER_BIT,
    GL_TESS_EVALUATION_SHADER_BIT,
    GL_GEOMETRY_SHADER_BIT,
    GL_FRAGMENT_SHADER_BIT,
    GL_COMPUTE_SHADER_BIT,
];

#[derive(Default)]
pub struct PipelineObject {
    stages: [Option<InUse>; Stage::ALL.len()],
    /// The one that `glUniform` changes.
    pub(super) active: Option<InUse>,
    is_validated: bool,
    log: String,
}

#[derive(Default)]
pub struct Pipelines {
    pub objects: Names<PipelineObject>,
    pub bound: u32,
    /// The latest is last.
    combined: Vec<(StagePrograms, Arc<Executable>)>,
}

impl PipelineObject {
    pub(super) fn program(&self, stage: Stage) -> Option<&Arc<Executable>> {
        self.stages[stage as usize].as_ref().map(|used| &used.executable).filter(|program| program.has(stage))
    }

    /// Section 11.1.3.11.
    fn check(&self, is_es: bool) -> GlResult {
        let refused = GlError::invalid_operation;
        let programs = Stage::ALL.map(|stage| self.program(stage));
        require(programs.iter().any(Option::is_some), refused("the pipeline has no program"))?;
        for program in programs.into_iter().flatten() {
            let gives =
                |stage: &Stage| programs[*stage as usize].is_some_and(|other| Arc::ptr_eq(other, program));
            require(program.is_separable, refused("a program of the pipeline is no longer separable"))?;
            require(
                Stage::ALL.iter().all(|stage| !program.has(*stage) || gives(stage)),
                refused("a program gives only some of its stages"),
            )?;
            let present = Stage::ALL.iter().filter(|stage| programs[**stage as usize].is_some());
            let mut after_its_first_run =
                present.skip_while(|stage| !gives(stage)).skip_while(|stage| gives(stage));
            require(
                !after_its_first_run.any(gives),
                refused("one program's stage lies between those of another"),
            )?;
        }
        let [vertex, control, evaluation, geometry, fragment, _] = programs.map(|program| program.is_some());
        require(
            vertex || !(control || evaluation || geometry),
            refused("the pipeline lacks a vertex shader"),
        )?;
        require(
            !is_es || vertex == fragment && control == evaluation,
            refused("OpenGL ES needs its stages in pairs"),
        )
    }
}

impl Pipelines {
    pub(super) fn current(&self) -> Option<&PipelineObject> {
        self.objects.get(self.bound)
    }

    /// Those that draw in pipeline `name`.
    pub(super) fn programs(&self, name: u32, is_es: bool) -> GlResult<StagePrograms> {
        let Some(object) = self.objects.get(name) else { return Ok(StagePrograms::default()) };
        object.check(is_es)?;
        Ok(Stage::ALL.map(|stage| object.program(stage).filter(|_| stage != Stage::Compute).cloned()))
    }

    pub(super) fn combine(
        &mut self,
        programs: StagePrograms,
        is_es: bool,
    ) -> GlResult<Option<Arc<Executable>>> {
        let mut present = programs.iter().flatten();
        let Some(first) = present.next() else { return Ok(None) };
        if present.all(|other| Arc::ptr_eq(first, other)) {
            return Ok(Some(first.clone()));
        }
        let addresses =
            |programs: &StagePrograms| programs.each_ref().map(|program| program.as_ref().map(Arc::as_ptr));
        let executable =
            match self.combined.iter().position(|(known, _)| addresses(known) == addresses(&programs)) {
                Some(place) => self.combined.remove(place).1,
                None => Arc::new(
                    Executable::combine(&programs)
                        .or(Err(GlError::invalid_operation("the pipeline's stages pass a limit together")))?,
                ),
            };
        self.combined.drain(..self.combined.len().saturating_sub(REMEMBERED - 1));
        self.combined.push((programs, executable.clone()));
        require(
            !is_es || executable.mismatch.is_none(),
            GlError::invalid_operation("a stage's inputs do not match the outputs before it"),
        )?;
        Ok(Some(executable))
    }

    /// Follows a link without error.
    pub(super) fn relink(&mut self, name: u32, executable: &Arc<Executable>) {
        let uses = self
            .objects
            .values_mut()
            .flat_map(|object| object.stages.iter_mut().chain([&mut object.active]))
            .flatten();
        uses.filter(|used| used.name == name).for_each(|used| used.executable = executable.clone());
    }
}

impl Context {
    fn pipeline(&mut self, name: u32) -> GlResult<&mut PipelineObject> {
        let objects = &mut self.programs.pipelines.objects;
        require(
            objects.is_reserved(name),
            GlError::invalid_operation("must come from glGenProgramPipelines").of("pipeline", name),
        )?;
        Ok(objects.get_or_insert_with(name, PipelineObject::default))
    }

    pub fn gen_program_pipelines(&mut self, names: &mut [u32]) -> GlResult {
        self.programs.pipelines.objects.generate(names)
    }

    pub fn create_program_pipelines(&mut self, names: &mut [u32]) -> GlResult {
        self.programs.pipelines.objects.create(names, |_| PipelineObject::default())
    }

    pub fn is_program_pipeline(&mut self, name: u32) -> GlResult<bool> {
        Ok(self.programs.pipelines.objects.get(name).is_some())
    }

    pub fn delete_program_pipelines(&mut self, names: &[u32]) -> GlResult {
        for &name in names {
            if name == self.programs.pipelines.bound {
                self.programs.pipelines.bound = 0;
                self.select_program_again();
            }
            self.programs.pipelines.objects.remove(name);
        }
        Ok(())
    }

    pub fn bind_program_pipeline(&mut self, name: u32) -> GlResult {
        self.transform_feedback.require_not_recording()?;
        if name != 0 {
            self.pipeline(name)?;
        }
        self.programs.pipelines.bound = name;
        self.select_program_again();
        Ok(())
    }

    pub fn use_program_stages(&mut self, pipeline: u32, bits: u32, program: u32) -> GlResult {
        self.pipeline(pipeline)?;
        let is_known = bits == GL_ALL_SHADER_BITS || bits & !STAGE_BITS.iter().sum::<u32>() == 0;
        require(is_known, GlError::invalid_value("stages", bits, "has an unknown bit"))?;
        if pipeline == self.programs.pipelines.bound {
            self.transform_feedback.require_not_recording()?;
        }
        let used = self.hold_program(program)?;
        let is_separable = used.as_ref().is_none_or(|used| used.executable.is_separable);
        require(
            is_separable,
            GlError::invalid_operation("was not linked as separable").of("program", program),
        )?;
        for stage in Stage::ALL.into_iter().filter(|stage| bits & STAGE_BITS[*stage as usize] != 0) {
            self.pipeline(pipeline)?.stages[stage as usize] =
                self.hold_program(program)?.filter(|used| used.executable.has(stage));
        }
        self.select_program_again();
        Ok(())
    }

    pub fn active_shader_program(&mut self, pipeline: u32, program: u32) -> GlResult {
        self.pipeline(pipeline)?;
        self.pipeline(pipeline)?.active = self.hold_program(program)?;
        Ok(())
    }

    pub fn validate_program_pipeline(&mut self, name: u32) -> GlResult {
        self.pipeline(name)?;
        let (pipelines, is_es) = (&mut self.programs.pipelines, self.features.is_es());
        let outcome = pipelines
            .programs(name, is_es)
            .and_then(|programs| pipelines.combine(programs, is_es))
            .and_then(|executable| {
                let Some(executable) = executable else { return Ok(()) };
                if !executable.members.is_empty() {
                    executable.gather_members();
                }
                executable.textures(&executable.values.lock()).map(drop)
            });
        let object = self.pipeline(name)?;
        object.is_validated = outcome.is_ok();
        object.log = outcome.err().map(|error| format!("error: {}\n", error.rule)).unwrap_or_default();
        Ok(())
    }

    pub fn program_pipeline_log(&mut self, name: u32) -> GlResult<String> {
        Ok(self
            .pipeline(name)
            .map_err(|error| GlError { code: crate::ErrorCode::InvalidValue, ..error })?
            .log
            .clone())
    }

    pub fn get_program_pipeline(&mut self, pipeline: u32, name: u32) -> GlResult<Values> {
        let features = self.features;
        let object = self.pipeline(pipeline)?;
        let name_of = |used: &Option<InUse>| used.as_ref().map_or(0, |used| used.name).to_values();
        Ok(match name {
            GL_ACTIVE_PROGRAM => name_of(&object.active),
            GL_VALIDATE_STATUS => object.is_validated.to_values(),
            GL_INFO_LOG_LENGTH => (object.log.len() + usize::from(!object.log.is_empty())).to_values(),
            _ => name_of(&object.stages[super::ShaderType::admit(name, "pname", features)?.stage() as usize]),
        })
    }

    pub fn create_shader_program(
        &mut self,
        kind: super::ShaderType,
        strings: impl Iterator<Item = GlResult<impl AsRef<[u8]>>>,
    ) -> GlResult<u32> {
        let shader = self.create_shader(kind)?;
        let program = self.shader_source(shader, strings).and_then(|()| self.link_alone(shader));
        self.delete_shader(shader).and(program)
    }

    fn link_alone(&mut self, shader: u32) -> GlResult<u32> {
        self.compile_shader(shader)?;
        let program = self.create_program()?;
        self.objects().program(program)?.choices.is_separable = true;
        if self.objects().shader(shader)?.unit.is_some() {
            self.attach_shader(program, shader)?;
            self.link_program(program)?;
            self.detach_shader(program, shader)?;
        }
        let log = self.objects().object(shader)?.log.clone();
        self.objects().object(program)?.log += &log;
        Ok(program)
    }
}
