//! Queries about shaders and programs (section 6.1.14).

use super::executable::{Executable, length};
use super::objects::{Content, Objects};
use crate::consts::*;
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_raster::limits::VARYING_FLOATS;
use gl_shader::ir::{Dimensions, Sampler, Type};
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
    fn new(name: &str, ty: &Type) -> Self {
        let name = format!("{name}{}", if ty.is_array() { "[0]" } else { "" });
        Self { name, size: length(ty) as i32, kind: type_name(ty.without_array()) }
    }
}

fn type_name(ty: &Type) -> u32 {
    const VECTORS: [[u32; 4]; 3] = [
        [GL_FLOAT, GL_FLOAT_VEC2, GL_FLOAT_VEC3, GL_FLOAT_VEC4],
        [GL_INT, GL_INT_VEC2, GL_INT_VEC3, GL_INT_VEC4],
        [GL_BOOL, GL_BOOL_VEC2, GL_BOOL_VEC3, GL_BOOL_VEC4],
    ];
    const MATRICES: [[u32; 3]; 3] = [
        [GL_FLOAT_MAT2, GL_FLOAT_MAT2x3, GL_FLOAT_MAT2x4],
        [GL_FLOAT_MAT3x2, GL_FLOAT_MAT3, GL_FLOAT_MAT3x4],
        [GL_FLOAT_MAT4x2, GL_FLOAT_MAT4x3, GL_FLOAT_MAT4],
    ];
    match *ty {
        Type::Vector(scalar, components) => VECTORS[scalar as usize][components - 1],
        Type::Matrix { columns, rows } => MATRICES[columns - 2][rows - 2],
        Type::Sampler(Sampler { dimensions, is_shadow }) => match (dimensions, is_shadow) {
            (Dimensions::One, false) => GL_SAMPLER_1D,
            (Dimensions::One, true) => GL_SAMPLER_1D_SHADOW,
            (Dimensions::Two, false) => GL_SAMPLER_2D,
            (Dimensions::Two, true) => GL_SAMPLER_2D_SHADOW,
            (Dimensions::Rectangle, false) => GL_SAMPLER_2D_RECT,
            (Dimensions::Rectangle, true) => GL_SAMPLER_2D_RECT_SHADOW,
            (Dimensions::Three, _) => GL_SAMPLER_3D,
            (Dimensions::Cube, _) => GL_SAMPLER_CUBE,
        },
        Type::Void | Type::Array(..) | Type::Struct(_) => GL_NONE,
    }
}

/// A program that is not linked has none.
fn uniforms(executable: &Option<Arc<Executable>>) -> impl Iterator<Item = (&str, &Type)> {
    executable.iter().flat_map(|linked| &linked.uniforms).map(|uniform| (&*uniform.name, &uniform.ty))
}

fn attributes(executable: &Option<Arc<Executable>>) -> impl Iterator<Item = (&str, &Type)> {
    executable.iter().flat_map(|linked| &linked.attributes).map(|attribute| (&*attribute.name, &attribute.ty))
}

fn longest_name<'a>(all: impl Iterator<Item = (&'a str, &'a Type)>) -> Values {
    all.map(|(name, ty)| Active::new(name, ty).name.len() + 1).max().unwrap_or(0).to_values()
}

fn active<'a>(mut all: impl Iterator<Item = (&'a str, &'a Type)>, index: u32) -> GlResult<Active> {
    let found = all.nth(index as usize).map(|(name, ty)| Active::new(name, ty));
    found.ok_or(GlError::invalid_value("index", index, "must be below the number that are active"))
}

impl Context {
    pub(crate) fn query_programs(&self, name: u32) -> Option<Values> {
        Some(match name {
            GL_CURRENT_PROGRAM => self.programs.current_name().to_values(),
            GL_MAX_VERTEX_UNIFORM_COMPONENTS | GL_MAX_FRAGMENT_UNIFORM_COMPONENTS => {
                UNIFORM_COMPONENTS.to_values()
            }
            GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS | GL_MAX_TEXTURE_IMAGE_UNITS => STAGE_SAMPLERS.to_values(),
            GL_MAX_VARYING_FLOATS => VARYING_FLOATS.to_values(),
            _ => return None,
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
        Ok(self.objects().executable(program)?.location(name))
    }

    pub fn attribute_location(&mut self, program: u32, name: &str) -> GlResult<Option<usize>> {
        let executable = self.objects().executable(program)?;
        Ok(executable
            .attributes
            .iter()
            .find(|attribute| attribute.name == name)
            .and_then(|found| found.location))
    }
}
