//! What a link makes: code, tables, and the values of the uniforms. The stages of a program pipeline make one too.

use super::built_in::BuiltIn;
use super::names::ShaderSource;
use crate::texture::{ShaderTextures, Target};
use crate::{GlError, GlResult};
use gl_raster::limits::IMAGE_UNITS;
use gl_raster::shader::{Code, Instruction, LookupOperation, Output, Shaders};
use gl_raster::system::{Mutex, Settings};
use gl_shader::ir::{Stage, StageLayout, Type};
use gl_shader::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering};

/// The program that gives each stage.
pub type StagePrograms = [Option<Arc<Executable>>; Stage::ALL.len()];

pub struct Executable {
    pub shaders: Arc<Shaders>,
    pub samplers: Vec<SamplerUse>,
    pub images: Vec<SamplerUse>,
    pub buffers: Vec<BufferUse>,
    /// The code changes buffers or images.
    pub stores: bool,
    pub picks_viewports: bool,
    gathers: bool,
    pub reads_vertex_numbers: bool,
    pub stages: [Option<StageLayout>; Stage::ALL.len()],
    /// Each that `glUniform` sets has a location.
    pub uniforms: Vec<Uniform>,
    pub attributes: Vec<ActiveAttribute>,
    pub outputs: Vec<FragmentOutput>,
    pub interface: [Vec<InterfaceVariable>; 2],
    pub blocks: Vec<ActiveBlock>,
    pub block_bindings: Vec<AtomicU32>,
    pub storage_blocks: Vec<ActiveBlock>,
    pub buffer_variables: Vec<Uniform>,
    pub subroutines: Vec<Subroutine>,
    pub subroutine_uniforms: [Vec<Uniform>; Stage::ALL.len()],
    pub feedback: Feedback,
    pub built_ins: Vec<BuiltIn>,
    pub values: Mutex<Vec<u32>>,
    /// Advances when the values change, which any context that shares the program may cause.
    pub revision: AtomicU64,
    /// For diagnostics: which uniforms `glUniform` has been given, those declared in vain, the fragment shader's
    /// varyings, and the sources if a journal wants them.
    pub is_set: Vec<AtomicBool>,
    pub unused_uniforms: Vec<String>,
    pub varyings: Vec<VaryingWord>,
    pub sources: Vec<ShaderSource>,
    parts: Option<Parts>,
    pub is_separable: bool,
    /// Of a pipeline: its programs, each with the first of its words, and how two of them fail to match.
    pub members: Vec<(Arc<Self>, usize)>,
    pub mismatch: Option<String>,
    words: usize,
    /// For each location, a uniform and one of its elements.
    locations: Vec<Option<(usize, usize)>>,
}

pub fn length(ty: &Type) -> usize {
    if let Type::Array(_, length) = ty { *length } else { 1 }
}

fn takes_location(uniform: &Uniform) -> bool {
    !uniform.name.starts_with("gl_") && uniform.member.is_none() && uniform.counter.is_none()
}

/// Those that the source does not place take the first locations that are free.
fn assign_locations(uniforms: &mut [Uniform]) -> Vec<Option<(usize, usize)>> {
    let mut locations = Vec::new();
    let mut own =
        Vec::from_iter(uniforms.iter_mut().enumerate().filter(|(_, uniform)| takes_location(uniform)));
    own.sort_by_key(|(_, uniform)| uniform.location.is_none());
    let mut next = 0;
    for (index, uniform) in own {
        let elements = uniform.elements();
        if uniform.location.is_none() {
            while locations.iter().skip(next).take(elements).any(Option::is_some) {
                next += 1;
            }
        }
        let first = *uniform.location.get_or_insert(next);
        locations.resize(locations.len().max(first + elements), None);
        for (element, location) in locations[first..first + elements].iter_mut().enumerate() {
            *location = Some((index, element));
        }
    }
    locations
}

impl Executable {
    pub fn new(linked: Linked, sources: Vec<ShaderSource>) -> Self {
        let is_subroutine = |uniform: &Uniform| matches!(uniform.ty.innermost(), Type::Subroutine(_));
        let (subroutine_uniforms, mut uniforms): (Vec<_>, Vec<_>) =
            linked.uniforms.into_iter().partition(is_subroutine);
        let of_stage = |stage: Stage| {
            let mut uniforms = Vec::from_iter(
                subroutine_uniforms.iter().filter(|uniform| uniform.stages == 1 << stage as u8).cloned(),
            );
            assign_locations(&mut uniforms);
            uniforms
        };
        let Pipeline { program, samplers, images, buffers, varyings, mismatch } = linked.pipeline;
        let stores = program.stages().any(Code::stores);
        let is_gather = |instruction: &Instruction| matches!(instruction, Instruction::Sample(sample) if matches!(sample.operation, LookupOperation::Gather(_)));
        let gathers = program.stages().any(|code| code.instructions.iter().any(is_gather));
        let executable = Self {
            gathers,
            stores,
            picks_viewports: program
                .last_of_vertices()
                .is_some_and(|code| code.output(Output::Viewport).is_some()),
            shaders: Arc::new(Shaders::new(program, Settings::of_process())),
            samplers,
            images,
            buffers,
            varyings,
            mismatch,
            sources,
            locations: assign_locations(&mut uniforms),
            is_set: uniforms.iter().map(|_| AtomicBool::new(false)).collect(),
            uniforms,
            subroutine_uniforms: Stage::ALL.map(of_stage),
            reads_vertex_numbers: linked.attributes.iter().any(|attribute| attribute.name == "gl_VertexID"),
            block_bindings: linked.blocks.iter().map(|block| AtomicU32::new(block.binding as u32)).collect(),
            built_ins: linked.state.into_iter().map(BuiltIn::new).collect(),
            values: Mutex::new(linked.values),
            revision: AtomicU64::new(0),
            members: Vec::new(),
            stages: linked.stages,
            attributes: linked.attributes,
            outputs: linked.outputs,
            interface: linked.interface,
            blocks: linked.blocks,
            storage_blocks: linked.storage_blocks,
            buffer_variables: linked.buffer_variables,
            subroutines: linked.subroutines,
            feedback: linked.feedback,
            unused_uniforms: linked.unused_uniforms,
            parts: linked.parts,
            is_separable: linked.is_separable,
            words: linked.words,
        };
        Stage::ALL.into_iter().for_each(|stage| executable.reset_subroutines(stage));
        executable
    }

    /// Links the stages of separable programs, whose uniforms lie one after the other. The error is a log.
    pub fn combine(programs: &StagePrograms) -> Result<Self, String> {
        let mut members: Vec<(Arc<Self>, usize)> = Vec::new();
        let mut words = 0;
        let sources = programs.each_ref().map(|program| {
            let program = program.as_ref()?;
            let known =
                members.iter().find(|(member, _)| Arc::ptr_eq(member, program)).map(|(_, first)| *first);
            let first_uniform = known.unwrap_or(words);
            if known.is_none() {
                members.push((program.clone(), words));
                words += program.words;
            }
            Some(StageSource { parts: program.parts.as_ref()?, first_uniform })
        });
        let mut linked = Linked {
            pipeline: gl_shader::combine(sources, words)?,
            values: vec![0; words],
            words,
            ..Linked::default()
        };
        let of = |stage: Stage| programs[stage as usize].as_deref();
        linked.stages = Stage::ALL.map(|stage| of(stage)?.stages[stage as usize]);
        linked.attributes.extend(of(Stage::Vertex).iter().flat_map(|program| program.attributes.clone()));
        linked.outputs.extend(of(Stage::Fragment).iter().flat_map(|program| program.outputs.clone()));
        let last = [Stage::Geometry, Stage::Evaluation, Stage::Vertex].into_iter().find_map(of);
        linked.feedback = last.map(|program| program.feedback.clone()).unwrap_or_default();
        for (member, first) in &members {
            let moved = |uniform: &Uniform| Uniform {
                offset: first + uniform.offset,
                location: None,
                is_initialized: true,
                ..uniform.clone()
            };
            linked.uniforms.extend(member.uniforms.iter().map(moved));
            for mut block in member.blocks.iter().cloned() {
                block.words.iter_mut().for_each(|word| word.uniform += *first as u32);
                linked.blocks.push(block);
            }
        }
        let built_ins = members
            .iter()
            .flat_map(|(member, first)| member.built_ins.iter().map(|built_in| built_in.moved(*first)))
            .collect();
        Ok(Self { built_ins, members, revision: AtomicU64::new(u64::MAX), ..Self::new(linked, Vec::new()) })
    }

    /// Brings a pipeline's values up to date with those of its programs.
    pub fn gather_members(&self) {
        let latest = self.members.iter().map(|(member, _)| member.revision.load(Ordering::Acquire)).sum();
        if self.revision.swap(latest, Ordering::Relaxed) == latest {
            return;
        }
        for (member, first) in &self.members {
            let values = member.values.lock();
            self.values.lock()[*first..][..values.len()].copy_from_slice(&values);
        }
        let bindings = self.members.iter().flat_map(|(member, _)| &member.block_bindings);
        for (own, theirs) in self.block_bindings.iter().zip(bindings) {
            own.store(theirs.load(Ordering::Relaxed), Ordering::Relaxed);
        }
    }

    pub fn has(&self, stage: Stage) -> bool {
        self.stages[stage as usize].is_some()
    }

    /// Gives the uniform of this `name` as many of `words` as it has, if it is active.
    pub fn set_named(&self, name: &str, words: &[u32]) {
        let Some(uniform) = self.uniforms.iter().find(|uniform| uniform.name == name) else { return };
        let words = &words[..uniform.ty.size()];
        let stored = &mut self.values.lock()[uniform.offset..][..words.len()];
        if stored != words {
            stored.copy_from_slice(words);
            self.revision.fetch_add(1, Ordering::Release);
        }
    }

    /// For a word that no call forwards to the renderer.
    pub fn set_word(&self, word: usize, value: u32) {
        if std::mem::replace(&mut self.values.lock()[word], value) != value {
            self.revision.fetch_add(1, Ordering::Release);
        }
    }

    pub fn note_all_set(&self) {
        self.is_set.iter().for_each(|flag| flag.store(true, Ordering::Relaxed));
    }

    /// `location` is one that [`Self::at`] knows.
    pub fn note_set(&self, location: i32) {
        if let Some((index, _)) = self.locations[location as usize] {
            self.is_set[index].store(true, Ordering::Relaxed);
        }
    }

    /// The uniform at a location, and its words from that element on.
    pub fn at(&self, location: i32) -> GlResult<(&Uniform, std::ops::Range<usize>)> {
        let found = usize::try_from(location).ok().and_then(|location| *self.locations.get(location)?);
        let unknown = GlError::invalid_operation("must be the location of one of the program's uniforms");
        let (index, element) = found.ok_or(unknown.of("location", location))?;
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
            Ok((unit as u8, Target::of_shader(sampler.kind.dimensions)))
        });
        Ok(ShaderTextures {
            samplers: samplers.collect::<GlResult<_>>()?,
            gathers: self.gathers,
            colors_fragments: self.shaders.program().fragment.is_some(),
        })
    }
}

/// `name` may end in an index, or leave out the last index of an array of arrays.
pub fn location_among(uniforms: &[Uniform], name: &str) -> Option<usize> {
    let is_whole_name = uniforms.iter().any(|uniform| uniform.name == name);
    let (name, element) = if is_whole_name { (name, None) } else { super::interface::split_index(name)? };
    let has_element = |uniform: &Uniform| {
        element.is_none_or(|element| uniform.ty.is_array() && element < uniform.elements())
    };
    let uniform = uniforms.iter().find(|uniform| uniform.name == name && has_element(uniform))?;
    Some(uniform.location? + element.unwrap_or(0))
}
