//! Queries about shaders and programs (section 6.1.14).

use super::executable::{Executable, length};
use super::interface::{BufferMode, split_index};
use super::objects::{Content, Objects, Program};
use super::type_names::type_name;
use crate::api::{Feature, Features};
use crate::consts::*;
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_raster::limits::VARYING_FLOATS;
use gl_shader::ir::{Stage, StageLayout, Type};
use gl_shader::limits::{STAGE_SAMPLERS, UNIFORM_COMPONENTS};
use std::sync::Arc;

/// What a call requires a name to stand for. Those of `ARB_shader_objects` take either.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Shader,
    Program,
    Either,
}

impl Kind {
    fn check(self, objects: &mut Objects, name: u32) -> GlResult {
        match self {
            Self::Shader => objects.shader(name).map(drop),
            Self::Program => objects.program(name).map(drop),
            Self::Either => Ok(()),
        }
    }
}

/// An active uniform or attribute.
pub struct Active {
    pub name: String,
    pub size: i32,
    pub kind: u32,
}

impl Active {
    pub(super) fn new(name: &str, ty: &Type) -> Self {
        let name = format!("{name}{}", if ty.is_array() { "[0]" } else { "" });
        Self { name, size: length(ty) as i32, kind: type_name(ty.without_array()) }
    }
}

/// A program that is not linked has none.
fn uniforms(executable: &Option<Arc<Executable>>) -> impl Iterator<Item = Active> {
    let uniforms = executable.iter().flat_map(|linked| &linked.uniforms);
    uniforms.map(|uniform| Active::new(&uniform.name, &uniform.ty))
}

/// Unlike a uniform's, an array's name has no index.
fn attributes(executable: &Option<Arc<Executable>>) -> impl Iterator<Item = Active> {
    executable.iter().flat_map(|linked| &linked.attributes).map(|attribute| {
        let element = attribute.ty.innermost();
        let size = attribute.ty.size() / element.size();
        Active { name: attribute.name.clone(), size: size as i32, kind: type_name(element) }
    })
}

fn longest_name(all: impl Iterator<Item = Active>) -> Values {
    all.map(|active| active.name.len() + 1).max().unwrap_or(0).to_values()
}

fn active(mut all: impl Iterator<Item = Active>, index: u32) -> GlResult<Active> {
    all.nth(index as usize).ok_or(GlError::invalid_value(
        "index",
        index,
        "must be below the number that are active",
    ))
}

/// The parameters of a program that came after OpenGL 2.1.
fn later_parameter(features: Features, program: &Program, name: u32) -> Option<GlResult<Values>> {
    let executable = program.executable.as_deref();
    let blocks = executable.map_or(&[][..], |linked| &linked.blocks);
    let feedback = executable.map_or(&[][..], |linked| &linked.feedback.varyings);
    let layout = |stage: Stage| {
        executable
            .and_then(|linked| linked.stages[stage as usize])
            .ok_or(GlError::invalid_operation("the program is not linked with this stage"))
    };
    let of_evaluation = |read: fn(StageLayout) -> u32| {
        (Feature::ARB_tessellation_shader, layout(Stage::Evaluation).map(|layout| read(layout).to_values()))
    };
    let longest = |names: &mut dyn Iterator<Item = &String>| {
        names.map(|name| name.len() + 1).max().unwrap_or(0).to_values()
    };
    let geometry = executable.and_then(|linked| linked.shaders.program().geometry.as_ref());
    let geometry =
        geometry.ok_or(GlError::invalid_operation("the program is not linked with a geometry shader"));
    let (feature, values) = match name {
        GL_ACTIVE_UNIFORM_BLOCKS => (Feature::ARB_uniform_buffer_object, Ok(blocks.len().to_values())),
        GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH => {
            (Feature::ARB_uniform_buffer_object, Ok(longest(&mut blocks.iter().map(|block| &block.name))))
        }
        GL_TRANSFORM_FEEDBACK_VARYINGS => (Feature::Gl30, Ok(feedback.len().to_values())),
        GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH => {
            (Feature::Gl30, Ok(longest(&mut feedback.iter().map(|varying| &varying.name))))
        }
        GL_TRANSFORM_FEEDBACK_BUFFER_MODE => {
            (Feature::Gl30, Ok(BufferMode::new(program.choices.separates_feedback).to_values()))
        }
        GL_GEOMETRY_VERTICES_OUT => (Feature::Gl32, geometry.map(|stage| stage.max_vertices.to_values())),
        GL_GEOMETRY_INPUT_TYPE => (Feature::Gl32, geometry.map(|stage| stage.input.to_values())),
        GL_GEOMETRY_OUTPUT_TYPE => (Feature::Gl32, geometry.map(|stage| stage.output.to_values())),
        GL_GEOMETRY_SHADER_INVOCATIONS => {
            (Feature::ARB_gpu_shader5, geometry.map(|stage| stage.invocations.to_values()))
        }
        GL_TESS_CONTROL_OUTPUT_VERTICES => (
            Feature::ARB_tessellation_shader,
            layout(Stage::Control).map(|layout| layout.patch_vertices.unwrap_or(0).to_values()),
        ),
        GL_TESS_GEN_MODE => of_evaluation(|layout| {
            layout.domain.map_or(GL_NONE, |domain| [GL_TRIANGLES, GL_QUADS, GL_ISOLINES][domain as usize])
        }),
        GL_TESS_GEN_SPACING => of_evaluation(|layout| {
            [GL_EQUAL, GL_FRACTIONAL_EVEN, GL_FRACTIONAL_ODD][layout.spacing.unwrap_or_default() as usize]
        }),
        GL_TESS_GEN_VERTEX_ORDER => {
            of_evaluation(|layout| if layout.is_clockwise == Some(true) { GL_CW } else { GL_CCW })
        }
        GL_TESS_GEN_POINT_MODE => of_evaluation(|layout| layout.point_mode.into()),
        GL_COMPUTE_WORK_GROUP_SIZE => (
            Feature::ARB_compute_shader,
            layout(Stage::Compute).map(|layout| layout.local_size.unwrap_or_default().to_values()),
        ),
        GL_PROGRAM_SEPARABLE => (
            Feature::ARB_separate_shader_objects,
            Ok(executable.map_or(program.choices.is_separable, |linked| linked.is_separable).to_values()),
        ),
        GL_ACTIVE_ATOMIC_COUNTER_BUFFERS => (
            Feature::ARB_shader_atomic_counters,
            Ok(executable.map_or(0, |linked| linked.counter_bindings().len()).to_values()),
        ),
        GL_PROGRAM_BINARY_LENGTH => (Feature::ARB_get_program_binary, Ok(0.to_values())),
        GL_PROGRAM_BINARY_RETRIEVABLE_HINT => {
            (Feature::ARB_get_program_binary, Ok(program.wants_binary.to_values()))
        }
        _ => return None,
    };
    features.has(feature).then_some(values)
}

impl Context {
    pub(crate) fn query_programs(&self, name: u32) -> Option<Values> {
        Some(match name {
            GL_CURRENT_PROGRAM => self.programs.current_name().to_values(),
            GL_MAX_VERTEX_UNIFORM_COMPONENTS | GL_MAX_FRAGMENT_UNIFORM_COMPONENTS => {
                UNIFORM_COMPONENTS.to_values()
            }
            GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS | GL_MAX_TEXTURE_IMAGE_UNITS => STAGE_SAMPLERS.to_values(),
            GL_PROGRAM_PIPELINE_BINDING if self.features.has(Feature::ARB_separate_shader_objects) => {
                self.programs.pipelines.bound.to_values()
            }
            GL_MAX_VARYING_FLOATS => VARYING_FLOATS.to_values(),
            _ => return self.query_assembly(name),
        })
    }

    pub fn get_handle(&mut self, name: u32) -> GlResult<u32> {
        let unknown = GlError::invalid_enum("pname", name, "must be GL_PROGRAM_OBJECT_ARB");
        if name == GL_PROGRAM_OBJECT_ARB { Ok(self.programs.current_name()) } else { Err(unknown) }
    }

    pub fn get_shader(&mut self, shader: u32, name: u32) -> GlResult<Values> {
        self.object_parameter(Kind::Shader, shader, name)
    }

    pub fn get_program(&mut self, program: u32, name: u32) -> GlResult<Values> {
        self.object_parameter(Kind::Program, program, name)
    }

    pub fn get_object_parameter(&mut self, object: u32, name: u32) -> GlResult<Values> {
        self.object_parameter(Kind::Either, object, name)
    }

    fn object_parameter(&mut self, kind: Kind, object: u32, name: u32) -> GlResult<Values> {
        let mut objects = self.objects();
        kind.check(&mut objects, object)?;
        let object = objects.object(object)?;
        Ok(match (name, &object.content) {
            (GL_DELETE_STATUS, _) => object.is_deleted.to_values(),
            (GL_INFO_LOG_LENGTH, _) => (object.log.len() + usize::from(!object.log.is_empty())).to_values(),
            (GL_OBJECT_TYPE_ARB, Content::Shader(_)) if kind == Kind::Either => {
                GL_SHADER_OBJECT_ARB.to_values()
            }
            (GL_OBJECT_TYPE_ARB, Content::Program(_)) if kind == Kind::Either => {
                GL_PROGRAM_OBJECT_ARB.to_values()
            }
            (GL_SHADER_TYPE, Content::Shader(shader)) => shader.kind.to_values(),
            (GL_COMPILE_STATUS, Content::Shader(shader)) => shader.unit.is_some().to_values(),
            (GL_SHADER_SOURCE_LENGTH, Content::Shader(shader)) => {
                shader.source.as_ref().map_or(0, |source| source.len() + 1).to_values()
            }
            (GL_LINK_STATUS, Content::Program(program)) => program.executable.is_some().to_values(),
            (GL_VALIDATE_STATUS, Content::Program(program)) => program.is_validated.to_values(),
            (GL_ATTACHED_SHADERS, Content::Program(program)) => program.attached.len().to_values(),
            (GL_ACTIVE_UNIFORMS, Content::Program(program)) => {
                uniforms(&program.executable).count().to_values()
            }
            (GL_ACTIVE_ATTRIBUTES, Content::Program(program)) => {
                attributes(&program.executable).count().to_values()
            }
            (GL_ACTIVE_UNIFORM_MAX_LENGTH, Content::Program(program)) => {
                longest_name(uniforms(&program.executable))
            }
            (GL_ACTIVE_ATTRIBUTE_MAX_LENGTH, Content::Program(program)) => {
                longest_name(attributes(&program.executable))
            }
            (_, Content::Program(program))
                if let Some(values) = later_parameter(self.features, program, name) =>
            {
                values?
            }
            _ => {
                return Err(GlError::invalid_enum(
                    "pname",
                    name,
                    "must name a property of this kind of object",
                ));
            }
        })
    }

    pub fn info_log(&mut self, kind: Kind, object: u32) -> GlResult<String> {
        let mut objects = self.objects();
        kind.check(&mut objects, object)?;
        Ok(objects.object(object)?.log.clone())
    }

    pub fn get_shader_source(&mut self, shader: u32) -> GlResult<Arc<Vec<u8>>> {
        Ok(self.objects().shader(shader)?.source.clone().unwrap_or_default())
    }

    pub fn attached_shaders(&mut self, program: u32) -> GlResult<Vec<u32>> {
        Ok(self.objects().program(program)?.attached.clone())
    }

    pub fn active_uniform(&mut self, program: u32, index: u32) -> GlResult<Active> {
        active(uniforms(&self.objects().program(program)?.executable), index)
    }

    pub fn active_attribute(&mut self, program: u32, index: u32) -> GlResult<Active> {
        active(attributes(&self.objects().program(program)?.executable), index)
    }

    pub fn uniform_location(&mut self, program: u32, name: &str) -> GlResult<Option<usize>> {
        let executable = self.objects().executable(program)?;
        let location = super::executable::location_among(&executable.uniforms, name);
        if location.is_none() && self.debug.is_listening() {
            self.look_for_misspelt_uniform(program, &executable, name);
        }
        Ok(location)
    }

    pub fn attribute_location(&mut self, program: u32, name: &str) -> GlResult<Option<usize>> {
        let executable = self.objects().executable(program)?;
        let Some((name, element)) = split_index(name) else { return Ok(None) };
        let found = executable.attributes.iter().find(|attribute| attribute.name == name);
        let found = found
            .filter(|found| element.is_none_or(|element| found.ty.is_array() && element < length(&found.ty)));
        Ok(found.and_then(|found| {
            Some(found.location? + element.unwrap_or(0) * found.columns() / length(&found.ty))
        }))
    }
}
