//! The table of active uniforms (section 2.15.3 of OpenGL 2.1).

use super::join::Joined;
use crate::back::Built;
use crate::ir::{Storage, Type, Variable};
use crate::limits::{INLINED_SIZE, UNIFORM_COMPONENTS, UNIFORM_NAME_BYTES};
use crate::memory::{self, PER_UNIFORM_SCALAR};
use gl_raster::shader::Program;
use std::collections::BTreeMap;

/// A scalar, vector, matrix or sampler, or an array of those. Structures are listed field by field.
#[derive(Clone, Debug, PartialEq)]
pub struct Uniform {
    pub name: String,
    pub ty: Type,
    /// Its first word among the program's uniforms.
    pub offset: usize,
}

/// A built-in uniform that the code reads, or one element of it.
#[derive(Clone, Debug, PartialEq)]
pub struct StateUse {
    pub name: String,
    pub element: usize,
    pub floats: std::ops::Range<usize>,
}

#[derive(Default)]
pub struct Layout<'a> {
    variables: BTreeMap<&'a str, (usize, &'a Variable)>,
    pub values: Vec<u32>,
}

impl<'a> Layout<'a> {
    pub fn add_stage(&mut self, stage: &'a Joined) -> Built {
        let uniforms = || stage.unit.variables.iter().filter(|variable| variable.storage == Storage::Uniform);
        let own: usize = uniforms()
            .filter(|variable| !variable.is_built_in())
            .map(|variable| active_part(variable).size())
            .sum();
        if own > UNIFORM_COMPONENTS {
            let name = stage.unit.stage.name();
            return Err(format!("the {name} shader uses more than {UNIFORM_COMPONENTS} uniform components"));
        }
        // Programs expect to find a uniform that they gave an initializer.
        let initialized = stage
            .globals
            .values()
            .filter(|variable| variable.storage == Storage::Uniform && variable.has_initializer);
        for variable in uniforms().chain(initialized) {
            if self.values.len() > INLINED_SIZE {
                return Err(format!("the uniforms are declared with more than {INLINED_SIZE} components"));
            }
            memory::claim(variable.ty.size() * PER_UNIFORM_SCALAR)?;
            self.variables.entry(&variable.name).or_insert_with(|| {
                let offset = self.values.len();
                self.values.extend(variable.constant_initializer.iter().flat_map(|scalars| scalars.iter()));
                self.values.resize(offset + variable.ty.size(), 0);
                (offset, variable)
            });
        }
        Ok(())
    }

    pub fn offset(&self, name: &str) -> usize {
        self.variables[name].0
    }

    /// A shader's own uniforms are active if `main` can reach them, and built-in ones if the code reads them.
    pub fn tables(&self, program: &Program) -> Built<(Vec<Uniform>, Vec<StateUse>)> {
        let mut is_read = vec![false; program.uniforms];
        for code in program.vertex.iter().chain(&program.fragment).chain([&program.prologue]) {
            code.for_each_uniform(|index| is_read[index] = true);
        }
        let any_read = |offset: usize, ty: &Type| is_read[offset..][..ty.size()].contains(&true);
        let (mut uniforms, mut state, mut room) = (Vec::new(), Vec::new(), UNIFORM_NAME_BYTES);
        for (name, (offset, variable)) in &self.variables {
            list(name.to_string(), &active_part(variable), *offset, &mut room, &mut uniforms)?;
            let ty = variable.ty.without_array();
            let elements = (*offset..offset + variable.ty.size()).step_by(ty.size()).enumerate();
            for (element, first) in
                elements.filter(|(_, first)| variable.is_built_in() && any_read(*first, ty))
            {
                state.push(StateUse { name: name.to_string(), element, floats: first..first + ty.size() });
            }
        }
        uniforms.retain(|uniform| !uniform.name.starts_with("gl_") || any_read(uniform.offset, &uniform.ty));
        Ok((uniforms, state))
    }
}

/// An array ends at the last element that is used.
fn active_part(variable: &Variable) -> Type {
    match &variable.ty {
        Type::Array(element, _) if !variable.has_initializer => {
            Type::Array(element.clone(), variable.least_length.max(1))
        }
        whole => whole.clone(),
    }
}

/// `room` is how many bytes of names may still be made.
fn list(name: String, ty: &Type, mut offset: usize, room: &mut usize, uniforms: &mut Vec<Uniform>) -> Built {
    let too_long = || format!("the uniforms' names take more than {UNIFORM_NAME_BYTES} bytes");
    *room = room.checked_sub(name.len()).ok_or_else(too_long)?;
    memory::claim(2 * (name.len() + size_of::<Uniform>()))?;
    match ty {
        Type::Struct(definition) => {
            for (field, ty) in &definition.fields {
                list(format!("{name}.{field}"), ty, offset, room, uniforms)?;
                offset += ty.size();
            }
        }
        Type::Array(element, length) if matches!(**element, Type::Struct(_)) => {
            for index in 0..*length {
                list(format!("{name}[{index}]"), element, offset + index * element.size(), room, uniforms)?;
            }
        }
        _ => uniforms.push(Uniform { name, ty: ty.clone(), offset }),
    }
    Ok(())
}
