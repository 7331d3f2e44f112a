//! The table of active uniforms (section 2.15.3 of OpenGL 2.1).

use super::BlockMember;
use super::join::Joined;
use crate::back::Built;
use crate::ir::{Storage, Type, Variable};
use crate::limits::{INLINED_SIZE, UNIFORM_COMPONENTS, UNIFORM_NAME_BYTES};
use crate::memory::{self, PER_UNIFORM_SCALAR};
use std::collections::BTreeMap;

/// A scalar, vector, matrix or sampler, or an array of those. Structures are listed field by field, and arrays of
/// arrays row by row.
#[derive(Clone, Debug, PartialEq)]
pub struct Uniform {
    pub name: String,
    pub ty: Type,
    /// Its first word among the program's uniforms, unless it is a member of a block.
    pub offset: usize,
    pub member: Option<BlockMember>,
    /// By the source.
    pub is_initialized: bool,
}

/// A built-in uniform that the code reads, or one element of it.
#[derive(Clone, Debug, PartialEq)]
pub struct StateUse {
    pub name: String,
    pub element: usize,
    pub floats: std::ops::Range<usize>,
}

/// The words of the uniforms outside blocks come first.
#[derive(Default)]
pub struct Layout<'a> {
    variables: BTreeMap<&'a str, (usize, &'a Variable)>,
    /// Of those outside blocks.
    pub values: Vec<u32>,
    pub words: usize,
}

fn uniforms_of(stage: &Joined, are_members: bool) -> impl Iterator<Item = &Variable> {
    let uniforms = stage.unit.variables.iter().filter(|variable| variable.storage == Storage::Uniform);
    uniforms.filter(move |variable| variable.block.is_some() == are_members)
}

impl<'a> Layout<'a> {
    pub fn new(stages: &[&'a Joined]) -> Built<Self> {
        let mut layout = Self::default();
        stages.iter().try_for_each(|stage| layout.add_stage(stage))?;
        stages.iter().flat_map(|stage| uniforms_of(stage, true)).try_for_each(|member| layout.add(member))?;
        Ok(layout)
    }

    fn add_stage(&mut self, stage: &'a Joined) -> Built {
        let own = uniforms_of(stage, false).filter(|variable| !variable.is_built_in());
        if own.map(|variable| active_part(variable).size()).sum::<usize>() > UNIFORM_COMPONENTS {
            let name = stage.unit.stage.name();
            return Err(format!("the {name} shader uses more than {UNIFORM_COMPONENTS} uniform components"));
        }
        // Programs expect to find a uniform that they gave an initializer.
        let initialized = stage
            .globals
            .values()
            .filter(|variable| variable.storage == Storage::Uniform && variable.has_initializer);
        uniforms_of(stage, false).chain(initialized).try_for_each(|variable| self.add(variable))
    }

    fn add(&mut self, variable: &'a Variable) -> Built {
        if self.words > INLINED_SIZE {
            return Err(format!("the uniforms are declared with more than {INLINED_SIZE} components"));
        }
        memory::claim(variable.ty.size() * PER_UNIFORM_SCALAR)?;
        self.variables.entry(&variable.name).or_insert_with(|| {
            let offset = self.words;
            self.words += variable.ty.size();
            if variable.block.is_none() {
                self.values.extend(variable.constant_initializer.iter().flat_map(|scalars| scalars.iter()));
                self.values.resize(self.words, 0);
            }
            (offset, variable)
        });
        Ok(())
    }

    /// The first word of a uniform that some stage uses.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.variables.get(name).map(|(offset, _)| *offset)
    }

    /// A shader's own uniforms are active if `main` can reach them, and built-in ones if the code reads them.
    pub fn tables(&self, is_read: &[bool]) -> Built<(Listing, Vec<StateUse>)> {
        let any_read = |offset: usize, ty: &Type| is_read[offset..][..ty.size()].contains(&true);
        let mut listing = Listing { uniforms: Vec::new(), room: UNIFORM_NAME_BYTES };
        let mut state = Vec::new();
        for (name, (offset, variable)) in
            self.variables.iter().filter(|(_, (_, variable))| variable.block.is_none())
        {
            let first = listing.uniforms.len();
            listing.add(name.to_string(), &active_part(variable), *offset)?;
            listing.uniforms[first..]
                .iter_mut()
                .for_each(|uniform| uniform.is_initialized = variable.has_initializer);
            let ty = variable.ty.without_array();
            let elements = (*offset..offset + variable.ty.size()).step_by(ty.size()).enumerate();
            for (element, first) in
                elements.filter(|(_, first)| variable.is_built_in() && any_read(*first, ty))
            {
                state.push(StateUse { name: name.to_string(), element, floats: first..first + ty.size() });
            }
        }
        listing
            .uniforms
            .retain(|uniform| !uniform.name.starts_with("gl_") || any_read(uniform.offset, &uniform.ty));
        Ok((listing, state))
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

pub struct Listing {
    pub uniforms: Vec<Uniform>,
    /// How many bytes of names may still be made.
    room: usize,
}

impl Listing {
    pub fn charge(&mut self, name: &str) -> Built {
        let too_long = || format!("the uniforms' names take more than {UNIFORM_NAME_BYTES} bytes");
        self.room = self.room.checked_sub(name.len()).ok_or_else(too_long)?;
        memory::claim(2 * (name.len() + size_of::<Uniform>()))
    }

    fn add(&mut self, name: String, ty: &Type, mut offset: usize) -> Built {
        self.charge(&name)?;
        match ty {
            Type::Struct(definition) => {
                for (field, ty) in &definition.fields {
                    self.add(format!("{name}.{field}"), ty, offset)?;
                    offset += ty.size();
                }
            }
            Type::Array(element, length) if element.is_aggregate() => {
                for index in 0..*length {
                    self.add(format!("{name}[{index}]"), element, offset + index * element.size())?;
                }
            }
            _ => self.uniforms.push(Uniform {
                name,
                ty: ty.clone(),
                offset,
                member: None,
                is_initialized: false,
            }),
        }
        Ok(())
    }
}
