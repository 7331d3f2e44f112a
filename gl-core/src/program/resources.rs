//! The queries of a program's interfaces (section 7.3.1 of OpenGL 4.5), through which the older ones go too.

use super::executable::{Executable, length, location_among};
use super::interface::split_index;
use super::type_names::type_name;
use crate::base::require;
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_shader::ir::{Stage, Type};
use gl_shader::{ActiveBlock, BlockMember, FeedbackVarying, InterfaceVariable, Uniform};
use std::collections::BTreeSet;
use std::sync::atomic::Ordering;

#[derive(Clone, Copy, PartialEq)]
pub enum Interface {
    Uniforms,
    UniformBlocks,
    CounterBuffers,
    Inputs,
    Outputs,
    FeedbackVaryings,
    FeedbackBuffers,
    BufferVariables,
    StorageBlocks,
    Subroutines(Stage),
    SubroutineUniforms(Stage),
}

impl FromGl<u32> for Interface {
    fn from_gl(raw: u32, argument: &'static str) -> GlResult<Self> {
        Ok(match raw {
            GL_UNIFORM => Self::Uniforms,
            GL_UNIFORM_BLOCK => Self::UniformBlocks,
            GL_ATOMIC_COUNTER_BUFFER => Self::CounterBuffers,
            GL_PROGRAM_INPUT => Self::Inputs,
            GL_PROGRAM_OUTPUT => Self::Outputs,
            GL_TRANSFORM_FEEDBACK_VARYING => Self::FeedbackVaryings,
            GL_TRANSFORM_FEEDBACK_BUFFER => Self::FeedbackBuffers,
            GL_BUFFER_VARIABLE => Self::BufferVariables,
            GL_SHADER_STORAGE_BLOCK => Self::StorageBlocks,
            GL_VERTEX_SUBROUTINE..=GL_COMPUTE_SUBROUTINE => {
                Self::Subroutines(Stage::ALL[(raw - GL_VERTEX_SUBROUTINE) as usize])
            }
            GL_VERTEX_SUBROUTINE_UNIFORM..=GL_COMPUTE_SUBROUTINE_UNIFORM => {
                Self::SubroutineUniforms(Stage::ALL[(raw - GL_VERTEX_SUBROUTINE_UNIFORM) as usize])
            }
            _ => return Err(GlError::invalid_enum(argument, raw, "must name a program interface")),
        })
    }
}

impl Interface {
    fn has_names(self) -> bool {
        !matches!(self, Self::CounterBuffers | Self::FeedbackBuffers)
    }

    fn require_names(self) -> GlResult {
        require(
            self.has_names(),
            GlError::new(crate::ErrorCode::InvalidEnum, "the resources of this interface have no names"),
        )
    }
}

/// A block, or a binding that some variables share.
struct Holder {
    binding: usize,
    bytes: usize,
    stages: u8,
    members: Vec<usize>,
}

enum Resource<'a> {
    Variable(&'a Uniform),
    Block(&'a ActiveBlock),
    /// Of counters, or of transform feedback.
    Binding(usize),
    Varying(&'a InterfaceVariable),
    Recorded(&'a FeedbackVarying),
    Subroutine(&'a str),
}

impl Resource<'_> {
    fn name(&self) -> String {
        let with_index = |name: &str, ty: &Type| format!("{name}{}", if ty.is_array() { "[0]" } else { "" });
        match self {
            Self::Variable(uniform) => with_index(&uniform.name, &uniform.ty),
            Self::Varying(variable) => with_index(&variable.name, &variable.ty),
            Self::Block(ActiveBlock { name, .. }) | Self::Recorded(FeedbackVarying { name, .. }) => {
                name.clone()
            }
            Self::Subroutine(name) => (*name).to_owned(),
            Self::Binding(_) => String::new(),
        }
    }
}

fn or_none(number: Option<usize>) -> i64 {
    number.map_or(-1, |number| number as i64)
}

/// The stage that a property such as `GL_REFERENCED_BY_VERTEX_SHADER` asks about.
fn referring_stage(property: u32) -> Option<u32> {
    (GL_REFERENCED_BY_VERTEX_SHADER..=GL_REFERENCED_BY_COMPUTE_SHADER)
        .contains(&property)
        .then(|| property - GL_REFERENCED_BY_VERTEX_SHADER)
}

fn is_property(name: u32) -> bool {
    (GL_NAME_LENGTH..=GL_LOCATION_INDEX).contains(&name)
        || (GL_LOCATION_COMPONENT..=GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE).contains(&name)
        || matches!(name, GL_IS_PER_PATCH | GL_NUM_COMPATIBLE_SUBROUTINES | GL_COMPATIBLE_SUBROUTINES)
}

impl Executable {
    /// Each with its index. Only subroutines can leave gaps.
    fn resources(&self, interface: Interface) -> Vec<(usize, Resource<'_>)> {
        let resources: Vec<_> = match interface {
            Interface::Uniforms => self.uniforms.iter().map(Resource::Variable).collect(),
            Interface::BufferVariables => self.buffer_variables.iter().map(Resource::Variable).collect(),
            Interface::SubroutineUniforms(stage) => {
                self.subroutine_uniforms[stage as usize].iter().map(Resource::Variable).collect()
            }
            Interface::UniformBlocks => self.blocks.iter().map(Resource::Block).collect(),
            Interface::StorageBlocks => self.storage_blocks.iter().map(Resource::Block).collect(),
            Interface::Inputs => self.interface[0].iter().map(Resource::Varying).collect(),
            Interface::Outputs => self.interface[1].iter().map(Resource::Varying).collect(),
            Interface::FeedbackVaryings => self.feedback.varyings.iter().map(Resource::Recorded).collect(),
            Interface::CounterBuffers => self.counter_bindings().into_iter().map(Resource::Binding).collect(),
            Interface::FeedbackBuffers => {
                self.feedback_bindings().into_iter().map(Resource::Binding).collect()
            }
            Interface::Subroutines(stage) => {
                return self
                    .subroutines_of(stage)
                    .map(|found| (found.index, Resource::Subroutine(&found.name)))
                    .collect();
            }
        };
        resources.into_iter().enumerate().collect()
    }

    pub(super) fn counter_bindings(&self) -> BTreeSet<usize> {
        self.uniforms.iter().filter_map(|uniform| Some(uniform.counter?[0])).collect()
    }

    fn feedback_bindings(&self) -> BTreeSet<usize> {
        self.feedback.varyings.iter().filter_map(|varying| varying.buffer).collect()
    }

    fn holder(&self, interface: Interface, index: usize, resource: &Resource) -> Option<Holder> {
        Some(match (resource, interface) {
            (Resource::Block(block), _) => {
                let (variables, binding) = match block.binding_word {
                    Some(word) => (&self.buffer_variables, self.values.lock()[word]),
                    None => (&self.uniforms, self.block_bindings[index].load(Ordering::Relaxed)),
                };
                let members = (0..variables.len()).filter(|member| {
                    variables[*member].member.is_some_and(|member| member.block == block.first)
                });
                Holder {
                    binding: binding as usize,
                    bytes: block.bytes,
                    stages: block.stages,
                    members: members.collect(),
                }
            }
            (&Resource::Binding(binding), Interface::CounterBuffers) => {
                let mut holder = Holder { binding, bytes: 0, stages: 0, members: Vec::new() };
                for (member, uniform) in self.uniforms.iter().enumerate() {
                    let Some([_, offset]) = uniform.counter.filter(|counter| counter[0] == binding) else {
                        continue;
                    };
                    holder.bytes = holder.bytes.max(offset + uniform.elements() * size_of::<u32>());
                    holder.stages |= uniform.stages;
                    holder.members.push(member);
                }
                holder
            }
            (&Resource::Binding(binding), _) => {
                let varyings = &self.feedback.varyings;
                let members =
                    (0..varyings.len()).filter(|member| varyings[*member].buffer == Some(binding)).collect();
                Holder {
                    binding,
                    bytes: self.feedback.strides[binding] * size_of::<u32>(),
                    stages: 0,
                    members,
                }
            }
            _ => return None,
        })
    }

    fn variable_property(&self, interface: Interface, uniform: &Uniform, property: u32) -> Option<i64> {
        let of_counter = |[_, offset]: [usize; 2]| BlockMember {
            offset,
            array_stride: usize::from(uniform.ty.is_array()) * size_of::<u32>(),
            ..BlockMember::default()
        };
        let member = uniform.member.or(uniform.counter.map(of_counter));
        let of_member = |value: fn(BlockMember) -> usize| or_none(member.map(value));
        Some(match (property, interface) {
            (GL_ARRAY_SIZE, _) => length(&uniform.ty) as i64,
            (GL_LOCATION, Interface::Uniforms | Interface::SubroutineUniforms(_)) => {
                or_none(uniform.location)
            }
            (GL_NUM_COMPATIBLE_SUBROUTINES, Interface::SubroutineUniforms(stage)) => {
                self.compatible_subroutines(stage, uniform).count() as i64
            }
            (_, Interface::SubroutineUniforms(_)) => return None,
            (GL_TYPE, _) => type_name(uniform.ty.without_array()).into(),
            (GL_BLOCK_INDEX, _) => or_none(uniform.member.map(|member| member.block)),
            (GL_OFFSET, _) => of_member(|member| member.offset),
            (GL_ARRAY_STRIDE, _) => of_member(|member| member.array_stride),
            (GL_MATRIX_STRIDE, _) => of_member(|member| member.matrix_stride),
            (GL_IS_ROW_MAJOR, _) => member.is_some_and(|member| member.is_row_major).into(),
            (GL_TOP_LEVEL_ARRAY_SIZE, Interface::BufferVariables) => {
                of_member(|member| member.top_level_length)
            }
            (GL_TOP_LEVEL_ARRAY_STRIDE, Interface::BufferVariables) => {
                of_member(|member| member.top_level_stride)
            }
            (GL_ATOMIC_COUNTER_BUFFER_INDEX, Interface::Uniforms) => {
                or_none(uniform.counter.map(|[binding, _]| self.counter_bindings().range(..binding).count()))
            }
            _ => (uniform.stages >> referring_stage(property)? & 1).into(),
        })
    }

    fn recorded_property(&self, varying: &FeedbackVarying, property: u32) -> Option<i64> {
        Some(match property {
            GL_TYPE => type_name(varying.ty.without_array()).into(),
            GL_ARRAY_SIZE if varying.buffer.is_none() => varying.scalars.len() as i64,
            GL_ARRAY_SIZE => length(&varying.ty) as i64,
            GL_OFFSET => or_none(varying.buffer.map(|_| varying.offset * size_of::<u32>())),
            GL_TRANSFORM_FEEDBACK_BUFFER_INDEX => {
                or_none(varying.buffer.map(|buffer| self.feedback_bindings().range(..buffer).count()))
            }
            _ => return None,
        })
    }

    /// `None` if the interface lacks the property.
    fn property(
        &self,
        interface: Interface,
        (index, resource): &(usize, Resource),
        property: u32,
    ) -> Option<Vec<i64>> {
        if property == GL_NAME_LENGTH {
            return interface.has_names().then(|| vec![resource.name().len() as i64 + 1]);
        }
        if let Some(holder) = self.holder(interface, *index, resource) {
            let is_feedback = interface == Interface::FeedbackBuffers;
            let number = match property {
                GL_ACTIVE_VARIABLES => {
                    return Some(holder.members.iter().map(|member| *member as i64).collect());
                }
                GL_NUM_ACTIVE_VARIABLES => holder.members.len(),
                GL_BUFFER_BINDING => holder.binding,
                GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE if is_feedback => holder.bytes,
                _ if is_feedback => return None,
                GL_BUFFER_DATA_SIZE => holder.bytes,
                _ => (holder.stages >> referring_stage(property)? & 1).into(),
            };
            return Some(vec![number as i64]);
        }
        Some(vec![match (resource, interface) {
            (Resource::Variable(uniform), Interface::SubroutineUniforms(stage))
                if property == GL_COMPATIBLE_SUBROUTINES =>
            {
                return Some(self.compatible_subroutines(stage, uniform).map(i64::from).collect());
            }
            (Resource::Variable(uniform), _) => self.variable_property(interface, uniform, property)?,
            (Resource::Varying(variable), _) => varying_property(interface, variable, property)?,
            (Resource::Recorded(varying), _) => self.recorded_property(varying, property)?,
            _ => return None,
        }])
    }

    /// With the location of the element that `name` picks.
    fn varying(&self, interface: Interface, name: &str) -> Option<(&InterfaceVariable, usize)> {
        let variables = &self.interface[usize::from(interface == Interface::Outputs)];
        let is_whole_name = variables.iter().any(|variable| variable.name == name);
        let (name, element) = if is_whole_name { (name, None) } else { split_index(name)? };
        let found = variables.iter().find(|variable| variable.name == name)?;
        let exists = element.is_none_or(|element| found.ty.is_array() && element < length(&found.ty));
        exists
            .then_some((found, found.location? + element.unwrap_or(0) * found.ty.without_array().locations()))
    }
}

fn varying_property(interface: Interface, variable: &InterfaceVariable, property: u32) -> Option<i64> {
    Some(match property {
        GL_TYPE => type_name(variable.ty.without_array()).into(),
        GL_ARRAY_SIZE => length(&variable.ty) as i64,
        GL_LOCATION => or_none(variable.location),
        GL_LOCATION_COMPONENT => variable.component as i64,
        GL_LOCATION_INDEX if interface == Interface::Outputs => or_none(variable.index),
        GL_IS_PER_PATCH => variable.is_patch.into(),
        _ => (referring_stage(property)? == variable.stage as u32).into(),
    })
}

impl Context {
    /// A program that is not linked has no resources.
    pub(super) fn linked(&self, program: u32) -> GlResult<Option<std::sync::Arc<Executable>>> {
        Ok(self.objects().program(program)?.executable.clone())
    }

    fn with_resource<T>(
        &self,
        program: u32,
        interface: Interface,
        index: u32,
        read: impl FnOnce(&Executable, &(usize, Resource)) -> GlResult<T>,
    ) -> GlResult<T> {
        let missing = GlError::invalid_value("index", index, "must be that of an active resource");
        let executable = self.linked(program)?.ok_or(missing)?;
        let resources = executable.resources(interface);
        read(&executable, resources.iter().find(|(known, _)| *known == index as usize).ok_or(missing)?)
    }

    pub fn get_program_interface(
        &mut self,
        program: u32,
        interface: Interface,
        name: u32,
    ) -> GlResult<Values> {
        use Interface::*;
        let executable = self.linked(program)?;
        let resources = executable.as_ref().map_or(Vec::new(), |executable| executable.resources(interface));
        let (property, applies) = match name {
            GL_ACTIVE_RESOURCES => return Ok(resources.len().to_values()),
            GL_MAX_NAME_LENGTH => (GL_NAME_LENGTH, interface.has_names()),
            GL_MAX_NUM_ACTIVE_VARIABLES => (
                GL_NUM_ACTIVE_VARIABLES,
                matches!(interface, UniformBlocks | StorageBlocks | CounterBuffers | FeedbackBuffers),
            ),
            GL_MAX_NUM_COMPATIBLE_SUBROUTINES => {
                (GL_NUM_COMPATIBLE_SUBROUTINES, matches!(interface, SubroutineUniforms(_)))
            }
            _ => return Err(GlError::invalid_enum("pname", name, "is not a parameter of an interface")),
        };
        require(applies, GlError::invalid_operation("does not apply to this interface").of("pname", name))?;
        let numbers = resources
            .iter()
            .filter_map(|resource| executable.as_ref()?.property(interface, resource, property));
        Ok((numbers.flatten().max().unwrap_or(0) as usize).to_values())
    }

    pub fn program_resource_index(
        &mut self,
        program: u32,
        interface: Interface,
        name: &str,
    ) -> GlResult<Option<usize>> {
        let executable = self.linked(program)?;
        interface.require_names()?;
        let resources = executable.as_ref().map_or(Vec::new(), |executable| executable.resources(interface));
        let is_named = |resource: &Resource| match resource {
            Resource::Recorded(varying) if varying.buffer.is_none() => false,
            _ => resource.name().strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest == "[0]"),
        };
        Ok(resources.iter().find(|(_, resource)| is_named(resource)).map(|(index, _)| *index))
    }

    pub fn program_resource_name(
        &mut self,
        program: u32,
        interface: Interface,
        index: u32,
    ) -> GlResult<String> {
        self.linked(program)?;
        interface.require_names()?;
        self.with_resource(program, interface, index, |_, (_, resource)| Ok(resource.name()))
    }

    pub fn get_program_resource(
        &mut self,
        program: u32,
        interface: Interface,
        index: u32,
        properties: &[u32],
    ) -> GlResult<Values> {
        self.with_resource(program, interface, index, |executable, resource| {
            require(!properties.is_empty(), GlError::invalid_value("propCount", 0, "must be positive"))?;
            let mut numbers = Vec::new();
            for &property in properties {
                require(
                    is_property(property),
                    GlError::invalid_enum("props", property, "is not a property of a resource"),
                )?;
                let lacking =
                    GlError::invalid_operation("does not apply to this interface").of("props", property);
                numbers.extend(executable.property(interface, resource, property).ok_or(lacking)?);
            }
            Ok(Values::new(numbers.into_iter().map(|number| number as f64)))
        })
    }

    pub fn program_resource_location(
        &mut self,
        program: u32,
        interface: Interface,
        name: &str,
    ) -> GlResult<Option<usize>> {
        let executable = self.objects().executable(program)?;
        match interface {
            Interface::Uniforms => Ok(location_among(&executable.uniforms, name)),
            Interface::SubroutineUniforms(stage) => {
                Ok(location_among(&executable.subroutine_uniforms[stage as usize], name))
            }
            Interface::Inputs | Interface::Outputs => {
                Ok(executable.varying(interface, name).map(|(_, location)| location))
            }
            _ => Err(GlError::new(
                crate::ErrorCode::InvalidEnum,
                "the resources of this interface have no locations",
            )),
        }
    }

    pub fn program_resource_location_index(
        &mut self,
        program: u32,
        interface: Interface,
        name: &str,
    ) -> GlResult<Option<usize>> {
        let executable = self.objects().executable(program)?;
        require(
            interface == Interface::Outputs,
            GlError::new(crate::ErrorCode::InvalidEnum, "the interface must be GL_PROGRAM_OUTPUT"),
        )?;
        Ok(executable.varying(interface, name).and_then(|(variable, _)| variable.index))
    }
}
