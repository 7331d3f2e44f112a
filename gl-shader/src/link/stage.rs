//! Makes the code of one stage.

use super::join::{Joined, MAIN};
use crate::StageSource;
use crate::back::{Residence, SystemValues};
use crate::ir::Type;
use crate::link::matching::block_of;
use crate::link::patches::PatchLayout;
use gl_raster::shader::{Binary, Identity, Resource};

use crate::back::{Binding, Built, Emitter, Interface, Lowering};
use crate::ir::{Stage, Storage, Unit, Variable, VariableId};
use crate::memory::{self, PER_OPERATION};
use crate::scalar::{Graph, Op, Term};
use gl_raster::shader::{Code, Input, Output};

/// How a stage meets its neighbours. Each takes a variable's name and the number of one of its scalars.
pub struct Connections<'a> {
    /// `None` for an input that nothing gives.
    pub input: &'a dyn Fn(&str, usize) -> Option<Input>,
    pub outputs: &'a dyn Fn(&str, usize) -> Vec<Output>,
    /// Of a tessellation shader's inputs, and of a control shader's outputs.
    pub patches: [Option<&'a PatchLayout>; 2],
}

impl<'a> Connections<'a> {
    pub fn new(
        input: &'a dyn Fn(&str, usize) -> Option<Input>,
        outputs: &'a dyn Fn(&str, usize) -> Vec<Output>,
    ) -> Self {
        Self { input, outputs, patches: [None; 2] }
    }
}

pub struct StageBuilder<'a> {
    pub graph: &'a Graph,
    pub emitter: Emitter<'a>,
}

/// Tells where each variable of one stage is.
struct Binder<'a, 'g> {
    graph: &'g Graph,
    unit: &'a Unit,
    source: StageSource<'a>,
    connections: &'a Connections<'a>,
    interface: Interface,
    /// The inputs that several variables may be made from.
    shared_inputs: Vec<(Input, Term<'g>)>,
    shared_words: usize,
}

/// Each output, and the scalar of a variable that gives it.
fn outputs(unit: &Unit, connections: &Connections) -> (Vec<Output>, Vec<(VariableId, usize)>) {
    let variables = unit.variables.iter().enumerate();
    let written =
        variables.filter(|(_, variable)| variable.storage == Storage::Output && variable.is_written);
    let of_variable = |(id, variable): (VariableId, &Variable)| {
        // Draw buffers that a shader never names are left alone.
        let named =
            if variable.name == "gl_FragData" { 4 * variable.least_length } else { variable.ty.size() };
        let of_scalar = |scalar| {
            (connections.outputs)(&variable.name, scalar)
                .into_iter()
                .map(move |output| (output, (id, scalar)))
        };
        (0..named).flat_map(of_scalar).collect::<Vec<_>>()
    };
    written.flat_map(of_variable).unzip()
}

impl<'g> Binder<'_, 'g> {
    fn uniform(&self, word: usize) -> Term<'g> {
        self.graph.pure(Op::Uniform(self.source.first_uniform + word), &[])
    }

    fn system(&mut self, input: Input) -> Term<'g> {
        if let Some((_, term)) = self.shared_inputs.iter().find(|(known, _)| *known == input) {
            return *term;
        }
        let term = self.input(Some(input));
        self.shared_inputs.push((input, term));
        term
    }

    fn system_values(&mut self) -> SystemValues<'g> {
        SystemValues {
            coverage: self.system(Input::Coverage),
            sample_offset: [0, 1].map(|axis| self.system(Input::SampleOffset(axis))),
            inverse_w: self.system(Input::FragCoord(3)),
            has_samples: self.uniform(self.source.parts.offsets.has_samples()),
        }
    }

    fn local_id(&mut self, axis: usize) -> Term<'g> {
        let size = self.unit.layout.local_size.unwrap_or([1; 3]);
        let index = self.system(Input::Invocation);
        let quotient = |divisor: usize| match divisor {
            _ if divisor >= size.iter().product() => self.graph.word(0),
            _ if divisor.is_power_of_two() => index.with(Binary::UintShiftDown, divisor.ilog2() as usize),
            _ => index.with(Binary::UintDivide, divisor),
        };
        let [along, beyond] = [axis, axis + 1].map(|axes| quotient(size[..axes].iter().product()));
        along.binary(Binary::IntSubtract, beyond.with(Binary::IntMultiply, size[axis]))
    }

    /// One scalar of an input that comes from no stage before.
    fn system_input(&mut self, name: &str, scalar: usize) -> Option<Term<'g>> {
        let axis = scalar as u8;
        Some(match name {
            "gl_PrimitiveID" | "gl_PrimitiveIDIn" => self.system(Input::Identity(Identity::Primitive)),
            "gl_InvocationID" | "gl_LocalInvocationIndex" => self.system(Input::Invocation),
            "gl_PatchVerticesIn" => self.system(Input::PatchVertices),
            "gl_TessCoord" => self.system(Input::TessCoord(axis)),
            "gl_SampleID" => self.system(Input::SampleNumber),
            "gl_SamplePosition" => self.system(Input::SampleOffset(axis)) + 0.5,
            "gl_SampleMaskIn" => self.system(Input::Coverage),
            "gl_HelperInvocation" => self.system(Input::Coverage).with(Binary::IntEqual, 0),
            "gl_FragCoord" if scalar == 3 => self.system(Input::FragCoord(axis)),
            "gl_WorkGroupID" => self.system(Input::WorkGroup(axis)),
            "gl_LocalInvocationID" => self.local_id(scalar),
            "gl_GlobalInvocationID" => {
                let first = self
                    .system(Input::WorkGroup(axis))
                    .with(Binary::IntMultiply, self.unit.layout.local_size?[scalar]);
                first.binary(Binary::IntAdd, self.local_id(scalar))
            }
            _ => return None,
        })
    }

    fn in_patch(&mut self, variable: &Variable) -> Option<Residence<'g>> {
        let is_input = variable.storage == Storage::Input;
        let layout = self.connections.patches[usize::from(!is_input)]?;
        let offset = layout.start(variable)?;
        let (resource, start, vertices) = match is_input {
            true => (Resource::Inputs, Input::InputsStart, self.system(Input::PatchVertices)),
            false => (
                Resource::Shared,
                Input::SharedStart,
                self.graph.word(self.unit.layout.patch_vertices? as u32),
            ),
        };
        let vertices = (!variable.decoration.is_patch)
            .then(|| (layout.vertex_words, vertices.with(Binary::IntSubtract, 1)));
        Some(Residence::Local { resource, start: self.system(start).with(Binary::IntAdd, offset), vertices })
    }

    fn in_buffer(&self, variable: &Variable) -> Option<Residence<'g>> {
        let block = block_of(variable, self.unit)?;
        let member =
            block.members.iter().position(|member| block.variable_name(&member.name) == variable.name)?;
        Some(Residence::Buffer {
            uniform: self.source.first_uniform + self.source.parts.offsets.binding_of(block)?,
            dimensions: block.lengths.len(),
            start: block.member_starts().0[member],
            layout: block.memory_layout(member),
        })
    }

    fn residence(&mut self, variable: &Variable) -> Option<Residence<'g>> {
        match variable.storage {
            Storage::Input | Storage::Output => self.in_patch(variable),
            Storage::Buffer => self.in_buffer(variable),
            Storage::Shared => {
                let start = self.system(Input::SharedStart).with(Binary::IntAdd, self.shared_words);
                self.shared_words += variable.ty.size();
                Some(Residence::Local { resource: Resource::Shared, start, vertices: None })
            }
            _ => None,
        }
    }

    fn input(&mut self, input: Option<Input>) -> Term<'g> {
        let Some(input) = input else { return self.graph.word(0) };
        let mut term = self.graph.unique(Op::Input, &[]);
        self.interface.inputs.push((input, term.node));
        let convention = self.unit.layout.frag_coord.unwrap_or_default();
        if input == Input::FragCoord(1) && convention.origin_upper_left {
            term = self.uniform(self.source.parts.offsets.height()) - term;
        }
        if matches!(input, Input::FragCoord(0 | 1)) && convention.pixel_center_integer {
            term = term - 0.5;
        }
        term
    }

    fn binding(&mut self, variable: &Variable) -> Binding<'g> {
        if let Some(residence) = self.residence(variable) {
            return Binding::Stored(residence);
        }
        let (graph, unit, name) = (self.graph, self.unit, &variable.name);
        let constants = |scalars: &[u32]| scalars.iter().map(|scalar| graph.word(*scalar)).collect();
        match variable.storage {
            Storage::Uniform => Binding::Uniform(
                self.source.first_uniform
                    + self.source.parts.offsets.find(name).expect("the layout has what is used"),
            ),
            Storage::Input => {
                let input = |scalar| {
                    self.system_input(name, scalar)
                        .unwrap_or_else(|| self.input((self.connections.input)(name, scalar)))
                };
                Binding::Value(Some((0..variable.ty.size()).map(input).collect()))
            }
            // What is left unwritten in these is as in fixed function.
            Storage::Output if unit.stage != Stage::Fragment && has_unit_default(&variable.name) => {
                let defaults =
                    [0.0, 0.0, 0.0, 1.0].map(f32::to_bits).into_iter().cycle().take(variable.ty.size());
                Binding::Value(Some(constants(&defaults.collect::<Vec<_>>())))
            }
            Storage::Local => Binding::Value(None),
            _ => Binding::Value(variable.constant_initializer.as_deref().map(constants)),
        }
    }
}

impl StageBuilder<'_> {
    pub fn code(&mut self, stage: &Joined, source: StageSource, connections: &Connections) -> Built<Code> {
        let unit = &stage.unit;
        let has_first_value = |variable: &&Variable| {
            matches!(variable.storage, Storage::Global | Storage::Input | Storage::Output)
        };
        let scalars: usize =
            unit.variables.iter().filter(has_first_value).map(|variable| variable.ty.size()).sum();
        memory::claim(scalars * PER_OPERATION)?;

        let interface = Interface::default();
        let mut binder = Binder {
            graph: self.graph,
            unit,
            source,
            connections,
            interface,
            shared_inputs: Vec::new(),
            shared_words: 0,
        };
        let bindings = Vec::from_iter(unit.variables.iter().map(|variable| binder.binding(variable)));
        for (variable, binding) in unit.variables.iter().zip(&bindings) {
            if let (Type::AtomicCounter, Binding::Uniform(first), Some(buffer)) =
                (variable.ty.innermost(), binding, variable.decoration.binding)
            {
                let words = (variable.decoration.offset / size_of::<u32>()..).take(variable.ty.size());
                self.emitter.resources.counters.extend((*first..).zip(words.map(|word| [buffer, word])));
            }
        }
        let system = binder.system_values();
        let mut interface = binder.interface;
        let (outputs, sources) = outputs(unit, connections);
        let lowered =
            Lowering::run(self.graph, unit, MAIN, system, bindings, &sources, &mut self.emitter.resources)?;
        for (output, (id, scalar)) in outputs.into_iter().zip(sources) {
            let value = match unit.stage {
                // Its values come with each vertex.
                Stage::Geometry => Some(self.graph.word(0)),
                _ => lowered.variables.get(id).map(|value| value[scalar]),
            };
            interface.outputs.extend(value.map(|value| (output, value.node)));
        }
        self.emitter.stage(&lowered, interface)
    }
}

fn has_unit_default(name: &str) -> bool {
    name.starts_with("gl_") && !matches!(name, "gl_Position" | "gl_ClipDistance" | "gl_CullDistance")
}
