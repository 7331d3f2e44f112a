//! Links units into a program (section 2.15.2 of OpenGL 2.1).

mod attributes;
mod es;
mod feedback;
mod globals;
mod join;
mod outputs;
mod stage;
mod uniform_blocks;
mod uniforms;
mod varyings;

pub use attributes::ActiveAttribute;
pub use feedback::FeedbackVarying;
pub use outputs::FragmentOutput;
pub use uniform_blocks::{BlockMember, UniformBlock, WordSource};
pub use uniforms::{StateUse, Uniform};

use crate::back::{Built, Emitter, Resources};
use crate::ir::{Sampler, Stage, Storage, Unit};
use crate::limits::{GEOMETRY_OUTPUT_COMPONENTS, STAGE_SAMPLERS};
use crate::memory;
use crate::scalar::Graph;
use gl_raster::shader::{GeometryStage, Instruction, Output, Program};
use join::{Joined, join};
use stage::{Connections, StageBuilder};
use std::collections::{BTreeMap, BTreeSet};
use uniforms::Layout;
pub use varyings::VaryingWord;
use varyings::{Varyings, built_in_output};

/// What the caller has chosen for a link.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    /// The locations of attributes.
    pub attributes: BTreeMap<String, usize>,
    /// The locations and indices of a fragment shader's outputs.
    pub outputs: BTreeMap<String, [usize; 2]>,
    /// What transform feedback records, and whether each has a buffer of its own.
    pub feedback: Vec<String>,
    pub separates_feedback: bool,
}

/// A sampler that the code uses. Its position in [`Linked::samplers`] is its number in the code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SamplerUse {
    /// The word among the uniforms that holds its texture unit.
    pub uniform: usize,
    pub kind: Sampler,
}

#[derive(Debug)]
pub struct Linked {
    pub program: Program,
    pub uniforms: Vec<Uniform>,
    /// What the uniforms outside blocks start as.
    pub values: Vec<u32>,
    pub blocks: Vec<UniformBlock>,
    pub state: Vec<StateUse>,
    pub samplers: Vec<SamplerUse>,
    pub attributes: Vec<ActiveAttribute>,
    pub outputs: Vec<FragmentOutput>,
    pub feedback: Vec<FeedbackVarying>,
    pub separates_feedback: bool,
    /// The names of those that are declared but not active.
    pub unused_uniforms: Vec<String>,
    /// For each [`gl_raster::shader::Varying::User`] of the fragment shader.
    pub varyings: Vec<VaryingWord>,
}

struct Stages {
    vertex: Option<Joined>,
    geometry: Option<Joined>,
    fragment: Option<Joined>,
}

impl Stages {
    fn join(units: &[&Unit]) -> Built<Self> {
        let declared = units.iter().flat_map(|unit| &unit.variables);
        let uniforms = globals::unify(declared.filter(|variable| variable.storage == Storage::Uniform))?;
        let join_stage = |stage| {
            let units: Vec<_> = units.iter().copied().filter(|unit| unit.stage == stage).collect();
            (!units.is_empty()).then(|| join(stage, &units, &uniforms)).transpose()
        };
        let stages = Self {
            vertex: join_stage(Stage::Vertex)?,
            geometry: join_stage(Stage::Geometry)?,
            fragment: join_stage(Stage::Fragment)?,
        };
        stages.check().map(|()| stages)
    }

    fn all(&self) -> Vec<&Joined> {
        [&self.vertex, &self.geometry, &self.fragment].into_iter().flatten().collect()
    }

    /// The one whose outputs are rasterized.
    fn last_of_vertices(&self) -> Option<&Joined> {
        self.geometry.as_ref().or(self.vertex.as_ref())
    }

    fn check(&self) -> Built {
        let writes =
            |stage: &Joined, name: &str| stage.globals.get(name).is_some_and(|output| output.is_written);
        match &self.vertex {
            None if self.geometry.is_some() => {
                return Err("a geometry shader needs a vertex shader".to_owned());
            }
            Some(vertex)
                if vertex.unit.version < 140
                    && !vertex.unit.is_es
                    && self.geometry.is_none()
                    && !writes(vertex, "gl_Position") =>
            {
                return Err("the vertex shader does not write `gl_Position`".to_owned());
            }
            _ => {}
        }
        if self
            .all()
            .into_iter()
            .any(|stage| writes(stage, "gl_ClipVertex") && writes(stage, "gl_ClipDistance"))
        {
            return Err("a stage writes both `gl_ClipVertex` and `gl_ClipDistance`".to_owned());
        }
        Ok(())
    }
}

/// The tables that say where a program's inputs and outputs are.
struct Ends {
    attributes: Vec<ActiveAttribute>,
    outputs: Vec<FragmentOutput>,
    feedback: Vec<FeedbackVarying>,
}

pub fn link(units: &[&Unit], choices: &Choices) -> Built<Linked> {
    memory::claim(units.iter().map(|unit| unit.bytes).sum())?;
    es::check_units(units)?;
    globals::check_per_vertex(units)?;
    let stages = Stages::join(units)?;
    let layout = Layout::new(&stages.all())?;
    let attributes =
        stages.vertex.as_ref().map(|vertex| attributes::assign(&vertex.unit, units, &choices.attributes));
    let outputs = stages.fragment.as_ref().map(|fragment| outputs::assign(fragment, units, &choices.outputs));
    let ends = Ends {
        attributes: attributes.transpose()?.unwrap_or_default(),
        outputs: outputs.transpose()?.unwrap_or_default(),
        feedback: feedback::assign(stages.last_of_vertices(), choices)?,
    };

    let graph = &Graph::default();
    let height = layout.words;
    let emitter = Emitter::new(graph, Resources::new(height + 1));
    let mut builder = StageBuilder { graph, emitter, layout: &layout, height };
    let (mut program, varyings) = build(&mut builder, &stages, &ends)?;
    let samplers = number_samplers(&mut program, &builder.emitter.resources.samplers)?;

    let mut is_read = vec![false; program.uniforms];
    for code in program.stages().chain([&program.prologue]) {
        code.for_each_uniform(|index| is_read[index] = true);
    }
    let (mut listing, mut state) = layout.tables(&is_read)?;
    if is_read[height] {
        state.push(StateUse {
            name: "gl_FramebufferHeight".to_owned(),
            element: 0,
            floats: height..height + 1,
        });
    }
    let blocks = uniform_blocks::lay_out(&stages.all(), &layout, &is_read, &mut listing)?;
    let Ends { attributes, outputs, feedback } = ends;
    let declared = stages.all().into_iter().flat_map(|stage| stage.globals.values());
    let unused = declared.filter(|variable| {
        variable.storage == Storage::Uniform
            && !variable.is_built_in()
            && layout.find(&variable.name).is_none()
    });
    let unused_uniforms = unused.map(|variable| variable.name.clone()).collect();
    Ok(Linked {
        program,
        uniforms: listing.uniforms,
        values: layout.values,
        blocks,
        state,
        samplers,
        attributes,
        outputs,
        feedback,
        separates_feedback: choices.separates_feedback,
        unused_uniforms,
        varyings,
    })
}

/// The last stage goes first, so that each computes only what the next reads.
fn build(builder: &mut StageBuilder, stages: &Stages, ends: &Ends) -> Built<(Program, Vec<VaryingWord>)> {
    let mut program = Program::default();
    let mut to_fragments = Varyings::new(stages.last_of_vertices(), stages.fragment.as_ref())?;
    if let Some(stage) = &stages.fragment {
        let is_given = |name: &str| stages.vertex.is_some() || name.starts_with("gl_");
        let input = |name: &str, scalar| is_given(name).then(|| to_fragments.input(name, scalar));
        let outputs = |name: &str, scalar| match ends.outputs.iter().find(|output| output.name == name) {
            Some(output) => vec![output.output(scalar)],
            None => Vec::from_iter(built_in_output(name, scalar)),
        };
        let code =
            program.fragment.insert(builder.code(stage, &Connections { input: &input, outputs: &outputs })?);
        to_fragments.number(code)?;
    }

    let rasterized = |name: &str, scalar| {
        let recorded =
            feedback::place(&ends.feedback, name, scalar).map(|place| Output::Feedback(place as u16));
        [built_in_output(name, scalar), to_fragments.read_as(name, scalar), recorded]
            .into_iter()
            .flatten()
            .collect()
    };
    let mut to_geometry = Varyings::new(stages.vertex.as_ref(), stages.geometry.as_ref())?;
    if let Some(stage) = &stages.geometry {
        program.geometry = Some(build_geometry(builder, stage, &mut to_geometry, &rasterized)?);
    }

    if let Some(stage) = &stages.vertex {
        let input =
            |name: &str, scalar| Some(ends.attributes.iter().find(|known| known.name == name)?.input(scalar));
        let passed_on = |name: &str, scalar| Vec::from_iter(to_geometry.read_as(name, scalar));
        let outputs: &dyn Fn(&str, usize) -> Vec<Output> =
            if stages.geometry.is_some() { &passed_on } else { &rasterized };
        program.vertex = Some(builder.code(stage, &Connections { input: &input, outputs })?);
    }
    program.prologue = builder.emitter.prologue()?;
    program.uniforms = builder.emitter.resources.uniforms;
    Ok((program, to_fragments.words()))
}

fn build_geometry(
    builder: &mut StageBuilder,
    stage: &Joined,
    varyings: &mut Varyings,
    outputs: &dyn Fn(&str, usize) -> Vec<Output>,
) -> Built<GeometryStage> {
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
    if max_vertices * written.map(|variable| variable.ty.size()).sum::<usize>() > GEOMETRY_OUTPUT_COMPONENTS {
        return Err(format!(
            "the geometry shader may emit more than {GEOMETRY_OUTPUT_COMPONENTS} components"
        ));
    }
    let mut code = builder
        .code(stage, &Connections { input: &|name, scalar| Some(varyings.input(name, scalar)), outputs })?;
    varyings.number(&mut code)?;
    Ok(GeometryStage {
        code,
        input,
        output,
        max_vertices: max_vertices as u32,
        corner_words: varyings.count(),
    })
}

/// Keeps those of the samplers that were `named` whose lookups are still in the code.
fn number_samplers(program: &mut Program, named: &[SamplerUse]) -> Built<Vec<SamplerUse>> {
    let mut kept = Vec::new();
    let geometry = program.geometry.as_mut().map(|stage| &mut stage.code);
    for code in program.vertex.iter_mut().chain(geometry).chain(&mut program.fragment) {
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
