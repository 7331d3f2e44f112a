//! A program's outputs: where fragments' colours go, and what transform feedback records.

use super::query::Active;
use super::type_names::type_name;
use crate::base::require;
use crate::consts::*;
use crate::{Context, GlError, GlResult};
use gl_raster::limits::DRAW_BUFFERS;
use gl_shader::limits::FEEDBACK_BUFFERS;

gl_enum! {
    pub enum BufferMode {
        Interleaved = GL_INTERLEAVED_ATTRIBS,
        Separate = GL_SEPARATE_ATTRIBS,
    }
}

impl BufferMode {
    pub(super) fn new(separates: bool) -> Self {
        if separates { Self::Separate } else { Self::Interleaved }
    }
}

/// A name without its final index, and that index if it has one.
pub(super) fn split_index(name: &str) -> Option<(&str, Option<usize>)> {
    let Some((name, digits)) = name.strip_suffix(']').and_then(|name| name.rsplit_once('[')) else {
        return Some((name, None));
    };
    let index = digits.parse::<usize>().ok().filter(|index| index.to_string() == digits)?;
    Some((name, Some(index)))
}

impl Context {
    pub fn bind_frag_data_location(
        &mut self,
        program: u32,
        location: u32,
        index: u32,
        name: &str,
    ) -> GlResult {
        let mut objects = self.objects();
        let program = objects.program(program)?;
        require(!name.starts_with("gl_"), GlError::invalid_operation("the name must not start with gl_"))?;
        require(index <= 1, GlError::invalid_value("index", index, "must be 0 or 1"))?;
        let buffers = if index == 0 { DRAW_BUFFERS } else { 1 };
        require(
            (location as usize) < buffers,
            GlError::invalid_value("colorNumber", location, "is past the last draw buffer"),
        )?;
        program.choices.outputs.insert(name.to_owned(), [location as usize, index as usize]);
        Ok(())
    }

    /// Its location and its index.
    pub fn frag_data_place(&mut self, program: u32, name: &str) -> GlResult<Option<[usize; 2]>> {
        let executable = self.objects().executable(program)?;
        let Some((name, element)) = split_index(name) else { return Ok(None) };
        let output = executable.outputs.iter().find(|output| output.name == name);
        let output = output
            .filter(|output| element.is_none_or(|element| output.ty.is_array() && element < output.length()));
        Ok(output.map(|output| [output.location + element.unwrap_or(0), output.index]))
    }

    pub fn transform_feedback_varyings(&mut self, program: u32, names: Vec<String>, mode: u32) -> GlResult {
        let separates =
            <BufferMode as crate::FromGl<u32>>::from_gl(mode, "bufferMode")? == BufferMode::Separate;
        const RULE: &str = "is above GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS";
        require(
            !separates || names.len() <= FEEDBACK_BUFFERS,
            GlError::invalid_value("count", names.len() as f64, RULE),
        )?;
        require(
            !self.transform_feedback.is_active() || self.features.is_es(),
            GlError::invalid_operation("transform feedback is active"),
        )?;
        let steps = names.iter().filter(|name| *name == "gl_NextBuffer").count();
        let has_gaps = steps > 0 || names.iter().any(|name| name.starts_with("gl_SkipComponents"));
        const GAPS: &str = "gl_NextBuffer and gl_SkipComponents need interleaved mode, and a buffer to go to";
        require(!(separates && has_gaps) && steps < FEEDBACK_BUFFERS, GlError::invalid_operation(GAPS))?;
        let mut objects = self.objects();
        let choices = &mut objects.program(program)?.choices;
        choices.feedback = names;
        choices.separates_feedback = separates;
        Ok(())
    }

    pub fn transform_feedback_varying(&mut self, program: u32, index: u32) -> GlResult<Active> {
        let executable = self.objects().program(program)?.executable.clone();
        let varying =
            executable.as_ref().and_then(|executable| executable.feedback.varyings.get(index as usize));
        let varying = varying.ok_or(GlError::invalid_value(
            "index",
            index,
            "must be below the number that are recorded",
        ))?;
        let size = if varying.buffer.is_some() {
            super::executable::length(&varying.ty)
        } else {
            varying.scalars.len()
        } as i32;
        Ok(Active { name: varying.name.clone(), size, kind: type_name(varying.ty.without_array()) })
    }

    pub fn program_parameter(&mut self, program: u32, name: u32, value: i32) -> GlResult {
        let mut objects = self.objects();
        let program = objects.program(program)?;
        let flag = match name {
            GL_PROGRAM_BINARY_RETRIEVABLE_HINT => &mut program.will_want_binary,
            GL_PROGRAM_SEPARABLE if self.features.has(crate::api::Feature::ARB_separate_shader_objects) => {
                &mut program.choices.is_separable
            }
            _ => return Err(GlError::invalid_enum("pname", name, "is not a parameter of a program")),
        };
        require(
            matches!(value, 0 | 1),
            GlError::invalid_value("value", value, "must be GL_FALSE or GL_TRUE"),
        )?;
        *flag = value == 1;
        Ok(())
    }

    /// There is no binary format, so that nothing compiled is ever stored. Loading one leaves a program unlinked.
    pub fn program_binary(&mut self, program: u32, format: u32, _binary: usize, _length: usize) -> GlResult {
        self.objects().program(program)?.executable = None;
        Err(GlError::invalid_enum("binaryFormat", format, "there are no program binary formats"))
    }

    pub fn get_program_binary(&mut self, program: u32) -> GlResult {
        self.objects().executable(program)?;
        Err(GlError::invalid_operation("there are no program binary formats"))
    }
}
