//! What a link makes: code, tables, and the values of the uniforms.

use super::built_in::BuiltIn;
use super::names::ShaderSource;
use crate::texture::{ShaderTextures, Target};
use crate::{GlError, GlResult};
use gl_raster::limits::IMAGE_UNITS;
use gl_raster::shader::Shaders;
use gl_raster::system::{Mutex, Settings};
use gl_shader::ir::{Dimensions, Type};
use gl_shader::{
    ActiveAttribute, FeedbackVarying, FragmentOutput, Linked, SamplerUse, Uniform, UniformBlock, VaryingWord,
};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering};

pub struct Executable {
    pub shaders: Arc<Shaders>,
    pub uniforms: Vec<Uniform>,
    pub attributes: Vec<ActiveAttribute>,
    pub outputs: Vec<FragmentOutput>,
    pub blocks: Vec<UniformBlock>,
    pub block_bindings: Vec<AtomicU32>,
    pub feedback: Vec<FeedbackVarying>,
    pub separates_feedback: bool,
    pub reads_vertex_numbers: bool,
    pub built_ins: Vec<BuiltIn>,
    pub values: Mutex<Vec<u32>>,
    /// Advances when the values change, which any context that shares the program may cause.
    pub revision: AtomicU64,
    pub samplers: Vec<SamplerUse>,
    /// For diagnostics: which uniforms `glUniform` has been given, those declared in vain, the fragment shader's
    /// varyings, and the sources if a journal wants them.
    pub is_set: Vec<AtomicBool>,
    pub unused_uniforms: Vec<String>,
    pub varyings: Vec<VaryingWord>,
    pub sources: Vec<ShaderSource>,
    /// For each location, a uniform and one of its elements.
    locations: Vec<(usize, usize)>,
}

pub fn length(ty: &Type) -> usize {
    if let Type::Array(_, length) = ty { *length } else { 1 }
}

impl Executable {
    pub fn new(linked: Linked, sources: Vec<ShaderSource>) -> Self {
        let Linked {
            program,
            uniforms,
            values,
            blocks,
            state,
            samplers,
            attributes,
            outputs,
            feedback,
            separates_feedback,
            unused_uniforms,
            varyings,
        } = linked;
        let own = uniforms
            .iter()
            .enumerate()
            .filter(|(_, uniform)| !uniform.name.starts_with("gl_") && uniform.member.is_none());
        let elements =
            own.flat_map(|(index, uniform)| (0..length(&uniform.ty)).map(move |element| (index, element)));
        Self {
            shaders: Arc::new(Shaders::new(program, Settings::of_process())),
            locations: elements.collect(),
            is_set: uniforms.iter().map(|_| AtomicBool::new(false)).collect(),
            unused_uniforms,
            varyings,
            sources,
            uniforms,
            reads_vertex_numbers: attributes.iter().any(|attribute| attribute.name == "gl_VertexID"),
            attributes,
            outputs,
            block_bindings: blocks.iter().map(|_| AtomicU32::new(0)).collect(),
            blocks,
            feedback,
            separates_feedback,
            built_ins: state.into_iter().map(BuiltIn::new).collect(),
            values: Mutex::new(values),
            revision: AtomicU64::new(0),
            samplers,
        }
    }

    /// For each buffer that transform feedback fills, the words of a vertex that it takes.
    pub fn feedback_words(&self) -> Vec<std::ops::Range<usize>> {
        let mut buffers: Vec<std::ops::Range<usize>> = Vec::new();
        for varying in &self.feedback {
            let start = buffers.last().map_or(0, |last| last.end);
            match buffers.last_mut() {
                Some(only) if !self.separates_feedback => only.end += varying.ty.size(),
                _ => buffers.push(start..start + varying.ty.size()),
            }
        }
        buffers
    }

    /// `name` may end in an index, or leave out the last index of an array of arrays.
    pub fn location(&self, name: &str) -> Option<usize> {
        let is_whole_name = self.uniforms.iter().any(|uniform| uniform.name == name);
        let (name, element) = if is_whole_name { (name, None) } else { super::interface::split_index(name)? };
        let is_named =
            |uniform: &Uniform| uniform.name == name && (element.is_none() || uniform.ty.is_array());
        self.locations.binary_search(&(self.uniforms.iter().position(is_named)?, element.unwrap_or(0))).ok()
    }

    /// `location` is one that [`Self::at`] knows.
    pub fn note_set(&self, location: i32) {
        self.is_set[self.locations[location as usize].0].store(true, Ordering::Relaxed);
    }

    /// The uniform at a location, and its words from that element on.
    pub fn at(&self, location: i32) -> GlResult<(&Uniform, std::ops::Range<usize>)> {
        let found = usize::try_from(location).ok().and_then(|location| self.locations.get(location));
        let unknown = GlError::invalid_operation("must be the location of one of the program's uniforms");
        let (index, element) = *found.ok_or(unknown.of("location", location))?;
        let uniform @ Uniform { offset, ty, .. } = &self.uniforms[index];
        Ok((uniform, offset + element * ty.without_array().size()..offset + ty.size()))
    }

    /// What the samplers read when the uniforms have `values` (section 2.15.4).
    pub fn textures(&self, values: &[u32]) -> GlResult<ShaderTextures> {
        let mut kinds = [None; IMAGE_UNITS];
        let samplers = self.samplers.iter().map(|sampler| {
            let unit = values[sampler.uniform] as usize;
            if *kinds[unit].get_or_insert(sampler.kind) != sampler.kind {
                return Err(GlError::invalid_operation("samplers of different types read one texture unit"));
            }
            let target = match sampler.kind.dimensions {
                Dimensions::One => Target::D1,
                Dimensions::Two => Target::D2,
                Dimensions::Three => Target::D3,
                Dimensions::Cube => Target::Cube,
                Dimensions::Rectangle => Target::Rectangle,
                Dimensions::OneArray => Target::D1Array,
                Dimensions::TwoArray => Target::D2Array,
                Dimensions::Buffer => Target::Buffer,
                Dimensions::Multisample => Target::Multisample,
                Dimensions::MultisampleArray => Target::MultisampleArray,
                Dimensions::External => Target::External,
            };
            Ok((unit as u8, target))
        });
        Ok(ShaderTextures {
            samplers: samplers.collect::<GlResult<_>>()?,
            colors_fragments: self.shaders.program().fragment.is_some(),
        })
    }
}
