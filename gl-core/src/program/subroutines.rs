//! Subroutine uniforms (section 7.9 of OpenGL 4.5). Their values lie among the program's other uniforms.

use super::{Executable, Interface, ShaderType};
use crate::base::require;
use crate::consts::*;
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_shader::ir::{Stage, Type};
use gl_shader::{Subroutine, Uniform};

impl Executable {
    pub(super) fn subroutines_of(&self, stage: Stage) -> impl Iterator<Item = &Subroutine> {
        self.subroutines.iter().filter(move |subroutine| subroutine.stage == stage)
    }

    /// The indices that `uniform` can have.
    pub(super) fn compatible_subroutines(
        &self,
        stage: Stage,
        uniform: &Uniform,
    ) -> impl Iterator<Item = u32> {
        let fits = |subroutine: &&Subroutine| {
            subroutine.types.iter().any(|ty| *uniform.ty.innermost() == Type::Subroutine(ty.clone()))
        };
        self.subroutines_of(stage).filter(fits).map(|subroutine| subroutine.index as u32)
    }

    /// Each with its location and its word.
    fn subroutine_elements(&self, stage: Stage) -> impl Iterator<Item = (&Uniform, usize, usize)> {
        self.subroutine_uniforms[stage as usize].iter().flat_map(|uniform| {
            (0..uniform.elements()).map(move |element| {
                (uniform, uniform.location.unwrap_or(0) + element, uniform.offset + element)
            })
        })
    }

    fn subroutine_locations(&self, stage: Stage) -> usize {
        self.subroutine_elements(stage).map(|(_, location, _)| location + 1).max().unwrap_or(0)
    }

    #[inline]
    pub(super) fn reset_subroutines(&self, stage: Stage) {
        for (uniform, _, word) in self.subroutine_elements(stage) {
            self.set_word(word, self.compatible_subroutines(stage, uniform).next().unwrap_or(0));
        }
    }
}

impl Context {
    fn program_of_stage(&self, kind: ShaderType) -> GlResult<&Executable> {
        Ok(self
            .programs
            .of_stage(kind.stage())
            .ok_or(GlError::invalid_operation("no program is in use for the stage"))?)
    }

    pub fn uniform_subroutines(&mut self, kind: ShaderType, indices: &[u32]) -> GlResult {
        let (program, stage) = (self.program_of_stage(kind)?, kind.stage());
        const RULE: &str = "must be GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS";
        require(
            indices.len() == program.subroutine_locations(stage),
            GlError::invalid_value("count", indices.len() as f64, RULE),
        )?;
        for (uniform, location, _) in program.subroutine_elements(stage) {
            let index = indices[location];
            let exists = program.subroutines_of(stage).any(|subroutine| subroutine.index == index as usize);
            require(exists, GlError::invalid_value("indices", index, "is not the index of a subroutine"))?;
            let fits = program.compatible_subroutines(stage, uniform).any(|known| known == index);
            require(fits, GlError::invalid_operation("is not of the uniform's type").of("indices", index))?;
        }
        program
            .subroutine_elements(stage)
            .for_each(|(_, location, word)| program.set_word(word, indices[location]));
        Ok(())
    }

    pub fn get_uniform_subroutine(&mut self, kind: ShaderType, wanted: usize) -> GlResult<Values> {
        let program = self.program_of_stage(kind)?;
        let found = program.subroutine_elements(kind.stage()).find(|(_, location, _)| *location == wanted);
        let (.., word) = found.ok_or(GlError::invalid_value(
            "location",
            wanted as f64,
            "is not that of a subroutine uniform",
        ))?;
        Ok(program.values.lock()[word].to_values())
    }

    pub fn get_program_stage(&mut self, program: u32, kind: ShaderType, name: u32) -> GlResult<Values> {
        let stage = kind.stage();
        let (interface, name) = match name {
            GL_ACTIVE_SUBROUTINES => (Interface::Subroutines(stage), GL_ACTIVE_RESOURCES),
            GL_ACTIVE_SUBROUTINE_MAX_LENGTH => (Interface::Subroutines(stage), GL_MAX_NAME_LENGTH),
            GL_ACTIVE_SUBROUTINE_UNIFORMS => (Interface::SubroutineUniforms(stage), GL_ACTIVE_RESOURCES),
            GL_ACTIVE_SUBROUTINE_UNIFORM_MAX_LENGTH => {
                (Interface::SubroutineUniforms(stage), GL_MAX_NAME_LENGTH)
            }
            GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS => {
                return Ok(self.objects().executable(program)?.subroutine_locations(stage).to_values());
            }
            _ => return Err(GlError::invalid_enum("pname", name, "is not a parameter of a stage")),
        };
        self.get_program_interface(program, interface, name)
    }

    pub fn get_subroutine_uniform(
        &mut self,
        program: u32,
        kind: ShaderType,
        index: u32,
        name: u32,
    ) -> GlResult<Values> {
        let property = match name {
            GL_NUM_COMPATIBLE_SUBROUTINES | GL_COMPATIBLE_SUBROUTINES => name,
            GL_UNIFORM_SIZE => GL_ARRAY_SIZE,
            GL_UNIFORM_NAME_LENGTH => GL_NAME_LENGTH,
            _ => {
                return Err(GlError::invalid_enum(
                    "pname",
                    name,
                    "is not a parameter of a subroutine uniform",
                ));
            }
        };
        self.get_program_resource(program, Interface::SubroutineUniforms(kind.stage()), index, &[property])
    }
}
