//! The program objects of `ARB_vertex_program` and `ARB_fragment_program`. Each is a separable program of one stage.

use super::executable::{Executable, StagePrograms};
use crate::base::{Names, require, try_copy};
use crate::consts::*;
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_raster::system::Mutex;
use gl_shader::assembly::{self, Counts, Fault, MOST, PARAMETERS};
use gl_shader::ir::Stage;
use std::ffi::{CStr, CString};
use std::sync::Arc;

gl_enum! {
    pub enum AssemblyTarget {
        Vertex = GL_VERTEX_PROGRAM_ARB,
        Fragment = GL_FRAGMENT_PROGRAM_ARB,
    }
}

impl AssemblyTarget {
    fn stage(self) -> Stage {
        if self == Self::Vertex { Stage::Vertex } else { Stage::Fragment }
    }
}

/// Empty until one is set.
#[derive(Default)]
struct Parameters(Vec<[f32; 4]>);

impl Parameters {
    fn all(&mut self) -> &mut [[f32; 4]] {
        self.0.resize(PARAMETERS, [0.0; 4]);
        &mut self.0
    }

    fn at(&mut self, index: u32) -> GlResult<&mut [f32; 4]> {
        self.all().get_mut(index as usize).ok_or(GlError::invalid_value(
            "index",
            index,
            "is past the last parameter",
        ))
    }
}

#[derive(Default)]
pub struct AssemblyProgram {
    name: u32,
    target: Option<AssemblyTarget>,
    text: Vec<u8>,
    executable: Option<Arc<Executable>>,
    counts: Counts,
    locals: Parameters,
}

type Handle = Arc<Mutex<AssemblyProgram>>;
pub type SharedAssembly = Mutex<Names<Handle>>;

/// Each array is by target.
#[derive(Default)]
pub struct Assembly {
    /// `None` stands for the default program.
    bound: [Option<Handle>; 2],
    defaults: [Handle; 2],
    environments: [Parameters; 2],
    /// Of the last text that was given, if it had a fault.
    error_position: Option<usize>,
    error_text: CString,
}

impl Assembly {
    fn program(&self, target: AssemblyTarget) -> &Handle {
        self.bound[target as usize].as_ref().unwrap_or(&self.defaults[target as usize])
    }
}

fn load(stage: Stage, text: &[u8]) -> Result<(Executable, Counts), Fault> {
    let (unit, counts) = assembly::compile(stage, text)?;
    let choices = gl_shader::Choices { is_separable: true, ..Default::default() };
    let linked =
        gl_shader::link(&[&unit], &choices).map_err(|cause| Fault { position: text.len(), cause })?;
    Ok((Executable::new(linked, Vec::new()), counts))
}

/// What `name` asks of `counts`, or of the limits. Native figures are the same as the others.
fn count(target: AssemblyTarget, counts: Counts, name: u32) -> Option<usize> {
    if let GL_PROGRAM_INSTRUCTIONS_ARB..=GL_MAX_PROGRAM_NATIVE_ADDRESS_REGISTERS_ARB = name {
        // Each count has four constants in a row: what is used, the limit, and the same for native ones.
        let place = (name - GL_PROGRAM_INSTRUCTIONS_ARB) as usize;
        let Counts { instructions, temporaries, parameters, attributes, addresses, .. } =
            if place % 2 == 1 { MOST } else { counts };
        return Some(
            [
                instructions,
                temporaries,
                parameters,
                attributes,
                addresses * usize::from(target == AssemblyTarget::Vertex),
            ][place / 4],
        );
    }
    // No lookup has to wait for an earlier one, so a program has one indirection.
    match name {
        _ if target == AssemblyTarget::Vertex => None,
        GL_PROGRAM_ALU_INSTRUCTIONS_ARB | GL_PROGRAM_NATIVE_ALU_INSTRUCTIONS_ARB => {
            Some(counts.instructions - counts.lookups)
        }
        GL_PROGRAM_TEX_INSTRUCTIONS_ARB | GL_PROGRAM_NATIVE_TEX_INSTRUCTIONS_ARB => Some(counts.lookups),
        GL_PROGRAM_TEX_INDIRECTIONS_ARB | GL_PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB => Some(1),
        GL_MAX_PROGRAM_ALU_INSTRUCTIONS_ARB..=GL_MAX_PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB => {
            Some(MOST.instructions)
        }
        _ => None,
    }
}

impl Context {
    pub fn gen_assembly_programs(&mut self, names: &mut [u32]) -> GlResult {
        self.shared.programs.1.lock().generate(names)
    }

    pub fn is_assembly_program(&mut self, name: u32) -> GlResult<bool> {
        Ok(self.shared.programs.1.lock().get(name).is_some())
    }

    pub fn delete_assembly_programs(&mut self, names: &[u32]) -> GlResult {
        for &name in names {
            let Some(deleted) = self.shared.programs.1.lock().remove(name) else { continue };
            for bound in &mut self.programs.assembly.bound {
                self.programs.needs_selection |=
                    bound.take_if(|bound| Arc::ptr_eq(bound, &deleted)).is_some();
            }
        }
        Ok(())
    }

    pub fn bind_assembly_program(&mut self, target: AssemblyTarget, name: u32) -> GlResult {
        let create =
            || Arc::new(Mutex::new(AssemblyProgram { name, target: Some(target), ..Default::default() }));
        let program = (name != 0).then(|| self.shared.programs.1.lock().share(name, create)).transpose()?;
        let suits = program.as_ref().is_none_or(|program| program.lock().target == Some(target));
        require(suits, GlError::invalid_operation("was first bound to another target").of("program", name))?;
        self.programs.assembly.bound[target as usize] = program;
        self.programs.needs_selection = true;
        Ok(())
    }

    /// A text with a fault leaves the program as it was.
    pub fn program_string(&mut self, target: AssemblyTarget, format: u32, text: &[u8]) -> GlResult {
        require(
            format == GL_PROGRAM_FORMAT_ASCII_ARB,
            GlError::invalid_enum("format", format, "must be GL_PROGRAM_FORMAT_ASCII_ARB"),
        )?;
        let loaded = load(target.stage(), text);
        let fault = loaded.as_ref().err();
        self.debug.error_detail = fault.map(|fault| fault.cause.clone());
        let assembly = &mut self.programs.assembly;
        assembly.error_position = fault.map(|fault| fault.position);
        assembly.error_text =
            fault.and_then(|fault| CString::new(fault.cause.replace('\0', "")).ok()).unwrap_or_default();
        let (executable, counts) = loaded.or(Err(GlError::invalid_operation("the program has a fault")))?;
        let mut program = assembly.program(target).lock();
        program.text = try_copy(text)?;
        (program.executable, program.counts) = (Some(Arc::new(executable)), counts);
        self.programs.needs_selection = true;
        Ok(())
    }

    fn with_parameter<T>(
        &mut self,
        is_local: bool,
        target: AssemblyTarget,
        index: u32,
        visit: impl FnOnce(&mut [f32; 4]) -> T,
    ) -> GlResult<T> {
        let assembly = &mut self.programs.assembly;
        match is_local {
            true => assembly.program(target).lock().locals.at(index).map(visit),
            false => assembly.environments[target as usize].at(index).map(visit),
        }
    }

    pub fn set_assembly_parameter<const IS_LOCAL: bool>(
        &mut self,
        target: AssemblyTarget,
        index: u32,
        value: crate::base::Vector,
    ) -> GlResult {
        self.programs.needs_selection = true;
        self.with_parameter(IS_LOCAL, target, index, |parameter| *parameter = value.value)
    }

    pub fn get_assembly_parameter<const IS_LOCAL: bool>(
        &mut self,
        target: AssemblyTarget,
        index: u32,
    ) -> GlResult<Values> {
        self.with_parameter(IS_LOCAL, target, index, |parameter| parameter.to_values())
    }

    pub fn get_assembly_program(&mut self, target: AssemblyTarget, name: u32) -> GlResult<Values> {
        let program = self.programs.assembly.program(target).lock();
        Ok(match name {
            GL_PROGRAM_LENGTH_ARB => program.text.len().to_values(),
            GL_PROGRAM_FORMAT_ARB => GL_PROGRAM_FORMAT_ASCII_ARB.to_values(),
            GL_PROGRAM_BINDING_ARB => program.name.to_values(),
            GL_PROGRAM_UNDER_NATIVE_LIMITS_ARB => true.to_values(),
            GL_MAX_PROGRAM_LOCAL_PARAMETERS_ARB | GL_MAX_PROGRAM_ENV_PARAMETERS_ARB => PARAMETERS.to_values(),
            _ => count(target, program.counts, name)
                .ok_or(GlError::invalid_enum("pname", name, "is not a parameter of this kind of program"))?
                .to_values(),
        })
    }

    pub fn assembly_text(&mut self, target: AssemblyTarget, name: u32) -> GlResult<Vec<u8>> {
        require(
            name == GL_PROGRAM_STRING_ARB,
            GlError::invalid_enum("pname", name, "must be GL_PROGRAM_STRING_ARB"),
        )?;
        try_copy(&self.programs.assembly.program(target).lock().text)
    }

    /// It lasts until the next text is given.
    pub(crate) fn assembly_error_text(&self) -> &CStr {
        &self.programs.assembly.error_text
    }

    pub(super) fn query_assembly(&self, name: u32) -> Option<Values> {
        Some(match name {
            _ if !self.features.has(crate::api::Feature::ARB_vertex_program) => return None,
            GL_PROGRAM_ERROR_POSITION_ARB => {
                self.programs.assembly.error_position.map_or(-1, |position| position as i32).to_values()
            }
            GL_MAX_PROGRAM_MATRICES_ARB => assembly::MATRICES.to_values(),
            _ => return None,
        })
    }

    /// Those that are enabled, where no shader has their stage. They get their parameters too.
    pub(super) fn add_assembly_programs(&mut self, stages: &mut StagePrograms) -> GlResult {
        let switches = &self.state.vertex_program;
        let assembly = &mut self.programs.assembly;
        for (target, is_enabled) in [
            (AssemblyTarget::Vertex, switches.runs_vertex_assembly),
            (AssemblyTarget::Fragment, switches.runs_fragment_assembly),
        ] {
            if !is_enabled
                || stages[target.stage() as usize].is_some()
                || stages[Stage::Compute as usize].is_some()
            {
                continue;
            }
            let program = assembly.program(target).clone();
            let mut program = program.lock();
            let executable = program
                .executable
                .clone()
                .ok_or(GlError::invalid_operation("an assembly program is enabled, and has no text"))?;
            let matrices = self.matrices.programs.each_ref().map(|stack| stack.top.to_cols_array());
            executable.set_named(
                assembly::ENVIRONMENT,
                bytemuck::cast_slice(assembly.environments[target as usize].all()),
            );
            executable.set_named(assembly::LOCALS, bytemuck::cast_slice(program.locals.all()));
            executable.set_named(assembly::PROGRAM_MATRICES, bytemuck::cast_slice(&matrices));
            executable.note_all_set();
            stages[target.stage() as usize] = Some(executable);
        }
        Ok(())
    }
}
