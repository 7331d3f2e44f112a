//! Makes the code of one stage.

use super::join::{Joined, MAIN};
use super::uniforms::Layout;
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
}

pub struct StageBuilder<'a> {
    pub graph: &'a Graph,
    pub emitter: Emitter<'a>,
    pub layout: &'a Layout<'a>,
    /// The uniform that holds the height of the framebuffer.
    pub height: usize,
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

impl<'a> StageBuilder<'a> {
    fn input(&self, unit: &Unit, input: Option<Input>, interface: &mut Interface) -> Term<'a> {
        let Some(input) = input else { return self.graph.word(0) };
        let mut term = self.graph.unique(Op::Input, &[]);
        interface.inputs.push((input, term.node));

        let convention = unit.layout.frag_coord.unwrap_or_default();
        if input == Input::FragCoord(1) && convention.origin_upper_left {
            term = self.graph.pure(Op::Uniform(self.height), &[]) - term;
        }
        if matches!(input, Input::FragCoord(0 | 1)) && convention.pixel_center_integer {
            term = term - 0.5;
        }
        term
    }

    fn binding(
        &self,
        unit: &Unit,
        variable: &Variable,
        connections: &Connections,
        interface: &mut Interface,
    ) -> Binding<'a> {
        let constants = |scalars: &[u32]| scalars.iter().map(|scalar| self.graph.word(*scalar)).collect();
        match variable.storage {
            Storage::Uniform => {
                Binding::Uniform(self.layout.find(&variable.name).expect("the layout has what is used"))
            }
            Storage::Input => {
                let input = |scalar| self.input(unit, (connections.input)(&variable.name, scalar), interface);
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

    pub fn code(&mut self, stage: &Joined, connections: &Connections) -> Built<Code> {
        let unit = &stage.unit;
        let has_first_value =
            |variable: &&Variable| !matches!(variable.storage, Storage::Local | Storage::Uniform);
        let scalars: usize =
            unit.variables.iter().filter(has_first_value).map(|variable| variable.ty.size()).sum();
        memory::claim(scalars * PER_OPERATION)?;

        let mut interface = Interface::default();
        let bindings = unit
            .variables
            .iter()
            .map(|variable| self.binding(unit, variable, connections, &mut interface))
            .collect();
        let (outputs, sources) = outputs(unit, connections);
        let lowered = Lowering::run(self.graph, unit, MAIN, bindings, &sources, &mut self.emitter.resources)?;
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
    name.starts_with("gl_") && !matches!(name, "gl_Position" | "gl_ClipDistance")
}
