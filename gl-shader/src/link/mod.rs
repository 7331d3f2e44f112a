//! Links units into a program (section 2.15.2 of OpenGL 2.1).

mod attributes;
mod globals;
mod join;
mod uniforms;
mod varyings;

pub use attributes::ActiveAttribute;
pub use uniforms::{StateUse, Uniform};

use crate::back::{Binding, Built, Emitter, Interface, Lowering, Resources};
use crate::ir::{Sampler, Stage, Storage, Unit, Variable};
use crate::limits::STAGE_SAMPLERS;
use crate::memory::{self, PER_OPERATION};
use crate::scalar::{Graph, Op};
use gl_raster::shader::{Code, Input, Instruction, Program};
use join::{Joined, MAIN, join};
use std::collections::{BTreeMap, BTreeSet};
use uniforms::Layout;
use varyings::Varyings;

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
    /// What the uniforms start as.
    pub values: Vec<u32>,
    pub state: Vec<StateUse>,
    pub samplers: Vec<SamplerUse>,
    pub attributes: Vec<ActiveAttribute>,
}

struct Builder<'a> {
    graph: &'a Graph,
    emitter: Emitter<'a>,
    layout: Layout<'a>,
    varyings: Varyings,
    has_vertex_stage: bool,
    attributes: Vec<ActiveAttribute>,
}

pub fn link(units: &[&Unit], locations: &BTreeMap<String, usize>) -> Built<Linked> {
    memory::claim(units.iter().map(|unit| unit.bytes).sum())?;
    let declared = units.iter().flat_map(|unit| &unit.variables);
    let uniforms = globals::unify(declared.filter(|variable| variable.storage == Storage::Uniform))?;
    let join_stage = |stage| {
        let units: Vec<_> = units.iter().copied().filter(|unit| unit.stage == stage).collect();
        (!units.is_empty()).then(|| join(stage, &units, &uniforms)).transpose()
    };
    let (vertex, fragment) = (join_stage(Stage::Vertex)?, join_stage(Stage::Fragment)?);
    let (vertex, fragment) = (vertex.as_ref(), fragment.as_ref());
    check_outputs(vertex, fragment)?;
    let mut layout = Layout::default();
    vertex.into_iter().chain(fragment).try_for_each(|stage| layout.add_stage(stage))?;

    let graph = &Graph::default();
    let mut builder = Builder {
        graph,
        emitter: Emitter::new(graph, Resources::new(layout.values.len())),
        layout,
        varyings: Varyings::new(vertex, fragment)?,
        has_vertex_stage: vertex.is_some(),
        attributes: vertex
            .map_or(Ok(Vec::new()), |vertex| attributes::assign(&vertex.unit, units, locations))?,
    };
    // The fragment stage goes first, so that the vertex stage computes only what that reads.
    let mut fragment = fragment.map(|stage| builder.code(&stage.unit)).transpose()?;
    fragment.iter_mut().try_for_each(|code| builder.varyings.number(code))?;
    let vertex = vertex.map(|stage| builder.code(&stage.unit)).transpose()?;
    let Builder { mut emitter, layout, attributes, .. } = builder;
    let mut program =
        Program { prologue: emitter.prologue()?, vertex, fragment, uniforms: emitter.resources.uniforms };
    let samplers = number_samplers(&mut program, &emitter.resources.samplers)?;
    let (uniforms, state) = layout.tables(&program)?;
    Ok(Linked { program, uniforms, values: layout.values, state, samplers, attributes })
}

/// Keeps those of the samplers that were `named` whose lookups are still in the code.
fn number_samplers(program: &mut Program, named: &[SamplerUse]) -> Built<Vec<SamplerUse>> {
    let mut kept = Vec::new();
    for code in program.vertex.iter_mut().chain(&mut program.fragment) {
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

fn check_outputs(vertex: Option<&Joined>, fragment: Option<&Joined>) -> Built {
    let writes = |stage: &Joined, name: &str| stage.globals.get(name).is_some_and(|output| output.is_written);
    if vertex.is_some_and(|vertex| !writes(vertex, "gl_Position")) {
        return Err("the vertex shader does not write `gl_Position`".to_owned());
    }
    if fragment.is_some_and(|fragment| writes(fragment, "gl_FragColor") && writes(fragment, "gl_FragData")) {
        return Err("the fragment shaders write both `gl_FragColor` and `gl_FragData`".to_owned());
    }
    Ok(())
}

impl<'a> Builder<'a> {
    fn input(&self, stage: Stage, name: &str, scalar: usize) -> Input {
        match self.attributes.iter().find(|attribute| stage == Stage::Vertex && attribute.name == name) {
            Some(attribute) => attribute.input(scalar),
            None => self.varyings.fragment_input(name, scalar),
        }
    }

    fn binding(&self, stage: Stage, variable: &Variable, interface: &mut Interface) -> Binding<'a> {
        let mut input = |scalar| {
            let term = self.graph.unique(Op::Input, &[]);
            interface.inputs.push((self.input(stage, &variable.name, scalar), term.node));
            term
        };
        let constants = |scalars: &[u32]| scalars.iter().map(|scalar| self.graph.word(*scalar)).collect();
        match variable.storage {
            Storage::Uniform => Binding::Uniform(self.layout.offset(&variable.name)),
            Storage::Input if !variable.is_built_in() && !self.has_vertex_stage => Binding::Value(None),
            Storage::Input => Binding::Value(Some((0..variable.ty.size()).map(&mut input).collect())),
            // What is left unwritten in these is as in fixed function.
            Storage::Output
                if variable.is_built_in() && stage == Stage::Vertex && variable.name != "gl_Position" =>
            {
                let defaults =
                    [0.0, 0.0, 0.0, 1.0].map(f32::to_bits).into_iter().cycle().take(variable.ty.size());
                Binding::Value(Some(constants(&defaults.collect::<Vec<_>>())))
            }
            Storage::Local => Binding::Value(None),
            _ => Binding::Value(variable.constant_initializer.as_deref().map(constants)),
        }
    }

    fn code(&mut self, unit: &Unit) -> Built<Code> {
        let mut interface = Interface::default();
        let has_first_value =
            |variable: &&Variable| !matches!(variable.storage, Storage::Local | Storage::Uniform);
        let scalars: usize =
            unit.variables.iter().filter(has_first_value).map(|variable| variable.ty.size()).sum();
        memory::claim(scalars * PER_OPERATION)?;
        let bindings = unit
            .variables
            .iter()
            .map(|variable| self.binding(unit.stage, variable, &mut interface))
            .collect();
        let lowered = Lowering::run(self.graph, unit, MAIN, bindings, &mut self.emitter.resources)?;
        for (id, variable) in unit.variables.iter().enumerate() {
            if variable.storage != Storage::Output || !variable.is_written {
                continue;
            }
            let Some(value) = lowered.variables.get(id) else { continue };
            // Draw buffers that a shader never names are left alone.
            let named =
                if variable.name == "gl_FragData" { &value[..4 * variable.least_length] } else { &value[..] };
            let outputs = named
                .iter()
                .enumerate()
                .map(|(scalar, term)| (self.varyings.output(&variable.name, scalar), term.node));
            interface.outputs.extend(outputs.filter_map(|(output, node)| Some((output?, node))));
        }
        self.emitter.stage(&lowered, interface)
    }
}
