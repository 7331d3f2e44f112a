//! Makes the code of all stages. The last goes first, so that each computes only what the next reads.

use super::Parts;
use super::join::Joined;
use super::matching::Meeting;
use super::patches::PatchLayout;
use super::stage::{Connections, StageBuilder};
use super::varyings::{VaryingWord, Varyings, built_in_output};
use crate::back::{Built, Emitter, Resources};
use crate::ir::{Sampler, Stage, Storage};
use crate::limits::*;
use crate::scalar::Graph;
use gl_raster::shader::*;
use gl_raster::{Tessellation, Topology};
use std::collections::BTreeSet;

/// A sampler or an image that the code uses. Its position in [`Pipeline`]'s list is its number in the code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SamplerUse {
    /// The word among the uniforms that holds its unit.
    pub uniform: usize,
    pub kind: Sampler,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BufferUse {
    /// The word among the uniforms that holds the block's binding.
    Storage {
        uniform: usize,
    },
    Counters {
        binding: usize,
    },
}

/// The code of some stages, which may come from several programs.
#[derive(Debug, Default)]
pub struct Pipeline {
    pub program: Program,
    pub samplers: Vec<SamplerUse>,
    pub images: Vec<SamplerUse>,
    pub buffers: Vec<BufferUse>,
    /// For each [`Varying::User`] of the fragment shader.
    pub varyings: Vec<VaryingWord>,
    /// Where two programs meet, the first way in which their outputs and inputs differ.
    pub mismatch: Option<String>,
}

#[derive(Clone, Copy)]
pub struct StageSource<'a> {
    pub parts: &'a Parts,
    /// Where the words of its program's uniforms start among the pipeline's.
    pub first_uniform: usize,
}

type Outputs<'a> = &'a dyn Fn(&str, usize) -> Vec<Output>;

struct Builder<'a> {
    sources: [Option<StageSource<'a>>; Stage::ALL.len()],
    stages: StageBuilder<'a>,
    pipeline: Pipeline,
}

/// `words` is the number that all the programs' uniforms take.
pub fn build(sources: [Option<StageSource>; Stage::ALL.len()], words: usize) -> Built<Pipeline> {
    let graph = &Graph::default();
    let stages = StageBuilder { graph, emitter: Emitter::new(graph, Resources::new(words)) };
    let mut builder = Builder { sources, stages, pipeline: Pipeline::default() };
    builder.graphics()?;
    builder.compute()?;
    let Builder { stages: StageBuilder { mut emitter, .. }, mut pipeline, .. } = builder;
    pipeline.program.prologue = emitter.prologue()?;
    pipeline.program.uniforms = emitter.resources.uniforms;
    pipeline.samplers = number_samplers(&mut pipeline.program, &emitter.resources.samplers)?;
    pipeline.images = emitter.resources.images;
    pipeline.buffers = emitter.resources.buffers;
    Ok(pipeline)
}

impl<'a> Builder<'a> {
    fn stage(&self, stage: Stage) -> Option<(&'a Joined, StageSource<'a>)> {
        let source = self.sources[stage as usize]?;
        Some((source.parts.stages.get(stage)?, source))
    }

    fn before(&self, stage: Stage) -> Option<(&'a Joined, StageSource<'a>)> {
        Stage::ALL[..stage as usize].iter().rev().find_map(|earlier| self.stage(*earlier))
    }

    /// Of `stage` with the one before it.
    fn meeting(&mut self, stage: Stage) -> Built<Meeting<'a>> {
        let (producer, consumer) = (self.before(stage), self.stage(stage));
        let is_one_program = producer.zip(consumer).is_some_and(|(a, b)| std::ptr::eq(a.1.parts, b.1.parts));
        let meeting =
            Meeting::new(producer.map(|stage| stage.0), consumer.map(|stage| stage.0), is_one_program)?;
        self.pipeline.mismatch = meeting.mismatch.clone().or(self.pipeline.mismatch.take());
        Ok(meeting)
    }

    fn graphics(&mut self) -> Built {
        let last = self.before(Stage::Fragment);
        let mut to_fragments = Varyings::new(self.meeting(Stage::Fragment)?)?;
        self.fragment(&mut to_fragments, last.is_some())?;
        self.pipeline.varyings = to_fragments.words();
        let rasterized = |name: &str, scalar| {
            let recorded = last.and_then(|(_, source)| source.parts.feedback.place(name, scalar));
            let mut outputs = Vec::from_iter(built_in_output(name, scalar));
            outputs.extend(to_fragments.read_as(name, scalar));
            outputs.extend(recorded.map(|place| Output::Feedback(place as u16)));
            outputs
        };
        let mut to_geometry = Varyings::new(self.meeting(Stage::Geometry)?)?;
        self.geometry(&mut to_geometry, &rasterized)?;
        let passed_on = |name: &str, scalar| Vec::from_iter(to_geometry.read_as(name, scalar));
        let outputs: Outputs =
            if self.pipeline.program.geometry.is_some() { &passed_on } else { &rasterized };
        let Some(to_patches) = self.tessellation(outputs)? else { return self.vertex(outputs) };
        self.vertex(&|name, scalar| Vec::from_iter(to_patches.read_as(name, scalar)))
    }

    fn fragment(&mut self, varyings: &mut Varyings, has_producer: bool) -> Built {
        let Some((stage, source)) = self.stage(Stage::Fragment) else { return Ok(()) };
        let input = |name: &str, scalar| {
            (has_producer || name.starts_with("gl_")).then(|| varyings.input(name, scalar))
        };
        let outputs =
            |name: &str, scalar| match source.parts.outputs.iter().find(|output| output.name == name) {
                Some(output) => vec![output.output(scalar)],
                None => Vec::from_iter(built_in_output(name, scalar)),
            };
        let mut code = self.stages.code(stage, source, &Connections::new(&input, &outputs))?;
        varyings.number(&mut code)?;
        let program = &mut self.pipeline.program;
        program.fragment = Some(code);
        program.tests_early = stage.unit.layout.tests_early;
        program.shades_samples = stage.globals.values().any(|variable| {
            let is_per_sample = matches!(&*variable.name, "gl_SampleID" | "gl_SamplePosition");
            variable.is_used && is_per_sample || variable.decoration.is_sample
        });
        Ok(())
    }

    fn geometry(&mut self, varyings: &mut Varyings, outputs: Outputs) -> Built {
        let Some((stage, source)) = self.stage(Stage::Geometry) else { return Ok(()) };
        let layout = stage.unit.layout;
        let (Some(input), Some(output), Some(max_vertices)) =
            (layout.input_primitive, layout.output_primitive, layout.max_vertices)
        else {
            unreachable!("joining requires all three")
        };
        let written = stage
            .unit
            .variables
            .iter()
            .filter(|variable| variable.storage == Storage::Output && variable.is_written);
        if max_vertices * written.map(|variable| variable.ty.size()).sum::<usize>()
            > GEOMETRY_OUTPUT_COMPONENTS
        {
            return Err(format!(
                "the geometry shader may emit more than {GEOMETRY_OUTPUT_COMPONENTS} components"
            ));
        }
        let mut code = self.stages.code(
            stage,
            source,
            &Connections::new(&|name, scalar| Some(varyings.input(name, scalar)), outputs),
        )?;
        let names_stream = |instruction: &Instruction| {
            matches!(
                instruction,
                Instruction::Yield(
                    Event::EmitVertex { stream: 1.. } | Event::EndPrimitive { stream: 1.. },
                    _
                )
            )
        };
        if output != Topology::Points && code.instructions.iter().any(names_stream) {
            return Err("only points can go to several streams".to_owned());
        }
        varyings.number(&mut code)?;
        let invocations = layout.invocations.unwrap_or(1) as u32;
        let corner_words = varyings.count();
        self.pipeline.program.geometry = Some(GeometryStage {
            code,
            input,
            output,
            max_vertices: max_vertices as u32,
            invocations,
            corner_words,
        });
        Ok(())
    }

    /// Gives where the vertex shader's outputs go, if either stage is there.
    fn tessellation(&mut self, outputs: Outputs) -> Built<Option<PatchLayout>> {
        let (control, evaluation) = (self.stage(Stage::Control), self.stage(Stage::Evaluation));
        if control.is_none() && evaluation.is_none() {
            return Ok(None);
        }
        let patch = PatchLayout::new(&self.meeting(Stage::Evaluation)?, gl_raster::patch_header::WORDS)?;
        let to_control = PatchLayout::new(&self.meeting(Stage::Control)?, 0)?;
        let no_inputs = |_: &str, _| None;
        let build_control = |(stage, source): (&Joined, _)| {
            let connections = Connections {
                patches: [Some(&to_control), Some(&patch)],
                ..Connections::new(&no_inputs, &|_, _| Vec::new())
            };
            let code = self.stages.code(stage, source, &connections)?;
            let vertices = stage.unit.layout.patch_vertices.unwrap_or(1) as u32;
            Built::Ok(ControlStage { code, input_words: to_control.vertex_words, vertices })
        };
        let control_stage = control.map(build_control).transpose()?;
        if let Some((stage, source)) = evaluation {
            let layout = stage.unit.layout;
            let mode = Tessellation {
                domain: layout.domain.ok_or("the evaluation shader must declare its domain")?,
                spacing: layout.spacing.unwrap_or_default(),
                is_clockwise: layout.is_clockwise.unwrap_or(false),
                makes_points: layout.point_mode,
            };
            let connections =
                Connections { patches: [Some(&patch), None], ..Connections::new(&no_inputs, outputs) };
            let evaluation = self.stages.code(stage, source, &connections)?;
            let PatchLayout { patch_words, vertex_words, .. } = patch;
            self.pipeline.program.tessellation = Some(TessellationStage {
                control: control_stage,
                evaluation,
                mode,
                patch_words,
                vertex_words,
            });
        }
        Ok(Some(if control.is_some() { to_control } else { patch }))
    }

    fn vertex(&mut self, outputs: Outputs) -> Built {
        let Some((stage, source)) = self.stage(Stage::Vertex) else { return Ok(()) };
        let input = |name: &str, scalar| {
            Some(source.parts.attributes.iter().find(|known| known.name == name)?.input(scalar))
        };
        self.pipeline.program.vertex =
            Some(self.stages.code(stage, source, &Connections::new(&input, outputs))?);
        Ok(())
    }

    fn compute(&mut self) -> Built {
        let Some((stage, source)) = self.stage(Stage::Compute) else { return Ok(()) };
        let size = stage.unit.layout.local_size.ok_or("a compute shader must declare its local size")?;
        let shared = stage.unit.variables.iter().filter(|variable| variable.storage == Storage::Shared);
        let shared_words: usize = shared.map(|variable| variable.ty.size()).sum();
        if shared_words * size_of::<u32>() > SHARED_BYTES {
            return Err(format!("the shared variables take more than {SHARED_BYTES} bytes"));
        }
        let code = self.stages.code(stage, source, &Connections::new(&|_, _| None, &|_, _| Vec::new()))?;
        self.pipeline.program.compute =
            Some(ComputeStage { code, invocations: size.iter().product(), shared_words });
        Ok(())
    }
}

/// Keeps those of the samplers that were `named` whose lookups are still in the code.
fn number_samplers(program: &mut Program, named: &[SamplerUse]) -> Built<Vec<SamplerUse>> {
    let mut kept = Vec::new();
    let mut stages = Vec::from_iter(program.vertex.iter_mut().chain(&mut program.fragment));
    stages.extend(program.geometry.as_mut().map(|stage| &mut stage.code));
    stages.extend(program.compute.as_mut().map(|stage| &mut stage.code));
    if let Some(TessellationStage { control, evaluation, .. }) = &mut program.tessellation {
        stages.extend(control.as_mut().map(|stage| &mut stage.code).into_iter().chain([evaluation]));
    }
    for code in stages {
        let mut in_stage = BTreeSet::new();
        for instruction in &mut code.instructions {
            let Instruction::Sample(sample) = instruction else { continue };
            let sampler = named[usize::from(sample.sampler)];
            in_stage.insert(sample.sampler);
            sample.sampler = kept.iter().take_while(|known| **known != sampler).count() as u8;
            kept.extend((usize::from(sample.sampler) == kept.len()).then_some(sampler));
        }
        if in_stage.len() > STAGE_SAMPLERS {
            return Err(format!("a stage uses more than {STAGE_SAMPLERS} samplers"));
        }
    }
    Ok(kept)
}
