//! Links units into a program (section 2.15.2 of OpenGL 2.1).

mod attributes;
mod blocks;
mod build;
mod es;
mod feedback;
mod globals;
mod interface;
mod join;
mod matching;
mod outputs;
mod patches;
mod stage;
mod stages;
mod uniforms;
mod varyings;

pub use attributes::ActiveAttribute;
pub use blocks::{ActiveBlock, BlockMember, WordSource};
pub use build::{BufferUse, Pipeline, SamplerUse, StageSource, build};
pub use feedback::{Feedback, FeedbackVarying};
pub use interface::InterfaceVariable;
pub use outputs::FragmentOutput;
pub use stages::Subroutine;
pub use uniforms::{StateUse, Uniform};
pub use varyings::VaryingWord;

use crate::back::Built;
use crate::ir::{Stage, StageLayout, Storage, Unit};
use crate::memory;
use stages::Stages;
use std::collections::BTreeMap;
use uniforms::{Layout, Offsets};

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
    /// Its stages may be used with those of other programs.
    pub is_separable: bool,
}

/// What code is built from. A stage's code depends on its neighbours.
#[derive(Debug)]
pub struct Parts {
    stages: Stages,
    offsets: Offsets,
    attributes: Vec<ActiveAttribute>,
    outputs: Vec<FragmentOutput>,
    feedback: Feedback,
}

#[derive(Debug, Default)]
pub struct Linked {
    pub pipeline: Pipeline,
    /// Of a separable program, and of one that leaves a stage to an assembly program.
    pub parts: Option<Parts>,
    pub is_separable: bool,
    /// Of each [`Stage`] that it has.
    pub stages: [Option<StageLayout>; Stage::ALL.len()],
    pub uniforms: Vec<Uniform>,
    /// What the uniforms outside blocks start as.
    pub values: Vec<u32>,
    /// Of all uniforms: those, the members of blocks, and what the context gives.
    pub words: usize,
    pub blocks: Vec<ActiveBlock>,
    pub storage_blocks: Vec<ActiveBlock>,
    pub buffer_variables: Vec<Uniform>,
    pub subroutines: Vec<Subroutine>,
    pub state: Vec<StateUse>,
    pub attributes: Vec<ActiveAttribute>,
    pub outputs: Vec<FragmentOutput>,
    /// The inputs of its first stage, and the outputs of its last.
    pub interface: [Vec<InterfaceVariable>; 2],
    pub feedback: Feedback,
    /// The names of those that are declared but not active.
    pub unused_uniforms: Vec<String>,
}

pub fn link(units: &[&Unit], choices: &Choices) -> Built<Linked> {
    memory::claim(units.iter().map(|unit| unit.bytes).sum())?;
    es::check_units(units, choices.is_separable)?;
    globals::check_per_vertex(units)?;
    let stages = Stages::join(units, choices.is_separable)?;
    let attributes =
        stages.get(Stage::Vertex).map(|vertex| attributes::assign(&vertex.unit, units, &choices.attributes));
    let outputs =
        stages.get(Stage::Fragment).map(|fragment| outputs::assign(fragment, units, &choices.outputs));
    let layout = Layout::new(&stages.all())?;
    let parts = Parts {
        attributes: attributes.transpose()?.unwrap_or_default(),
        outputs: outputs.transpose()?.unwrap_or_default(),
        feedback: feedback::assign(stages.last_of_vertices(), choices)?,
        offsets: layout.offsets.clone(),
        stages,
    };
    let stages = &parts.stages;
    let sources =
        Stage::ALL.map(|stage| stages.get(stage).map(|_| StageSource { parts: &parts, first_uniform: 0 }));
    let pipeline = build(sources, layout.offsets.words)?;

    // Other neighbours may keep alive what is dead here.
    let has = |stage| stages.get(stage).is_some();
    let may_be_combined = choices.is_separable || has(Stage::Vertex) != has(Stage::Fragment);
    let mut is_read = vec![may_be_combined; pipeline.program.uniforms];
    for code in pipeline.program.stages().chain([&pipeline.program.prologue]) {
        code.for_each_uniform(|index| is_read[index] = true);
    }
    let (mut listing, state) = layout.tables(&is_read)?;
    let blocks = blocks::lay_out(Storage::Uniform, &stages.all(), &layout.offsets, &is_read, &mut listing)?;
    let uniforms = std::mem::take(&mut listing.uniforms);
    let storage_blocks =
        blocks::lay_out(Storage::Buffer, &stages.all(), &layout.offsets, &is_read, &mut listing)?;
    let declared = stages.all().into_iter().flat_map(|stage| stage.globals.values());
    let unused = declared.filter(|variable| {
        variable.storage == Storage::Uniform
            && !variable.is_built_in()
            && layout.offsets.find(&variable.name).is_none()
    });
    Ok(Linked {
        pipeline,
        stages: Stage::ALL.map(|stage| stages.get(stage).map(|joined| joined.unit.layout)),
        uniforms,
        words: layout.offsets.words,
        blocks,
        storage_blocks,
        buffer_variables: listing.uniforms,
        subroutines: stages.subroutines(),
        state,
        attributes: parts.attributes.clone(),
        outputs: parts.outputs.clone(),
        interface: interface::list(&parts)?,
        feedback: parts.feedback.clone(),
        unused_uniforms: unused.map(|variable| variable.name.clone()).collect(),
        values: layout.values,
        is_separable: choices.is_separable,
        parts: may_be_combined.then_some(parts),
    })
}
