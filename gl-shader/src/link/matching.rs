//! Finds the output that feeds each input (section 7.4.1 of OpenGL 4.5).

use super::join::Joined;
use crate::back::Built;
use crate::ir::{Block, Stage, Storage, Type, Unit, Variable};
use gl_raster::limits::VARYING_FLOATS;
use std::collections::HashMap;

/// What a location holds.
const COMPONENTS: usize = 4;

/// Of two stages, either of which may be missing.
pub struct Meeting<'a> {
    pub producer: Option<&'a Joined>,
    pub consumer: Option<&'a Joined>,
    /// The inputs that are used, in the order of their names, each with any output that feeds it.
    pub pairs: Vec<(&'a Variable, Option<&'a Variable>)>,
    /// Between two programs nothing is a fault, and an input that matches no output is zero.
    pub is_one_program: bool,
    pub mismatch: Option<String>,
}

impl<'a> Meeting<'a> {
    pub fn new(
        producer: Option<&'a Joined>,
        consumer: Option<&'a Joined>,
        is_one_program: bool,
    ) -> Built<Self> {
        let mut meeting = Self { producer, consumer, pairs: Vec::new(), is_one_program, mismatch: None };
        let Some(consumer) = consumer else { return Ok(meeting) };
        if let Some(producer) = producer {
            meeting.note(check_blocks(producer, consumer).and(check_colors(producer, consumer)))?;
        }
        for input in consumer.globals.values().filter(|variable| variable.storage == Storage::Input) {
            // The members of `gl_in` come as any other outputs do.
            if input.is_built_in() && input.block.is_none() && !input.name.ends_with("Distance") {
                continue;
            }
            let mut output = producer.and_then(|producer| source(input, producer));
            if let Some(producer) = producer.filter(|_| !input.is_built_in()) {
                let outcome = match output {
                    Some(output)
                        if consumer.unit.is_es && !is_one_program && !are_declared_alike(input, output) =>
                    {
                        Err("has another precision or location in the stage before".to_owned())
                    }
                    Some(output) => check_match(input, &consumer.unit, output, &producer.unit),
                    None if consumer.unit.is_es && (input.is_used || !is_one_program) => {
                        Err("is not declared in the stage before".to_owned())
                    }
                    None => Ok(()),
                };
                let fits = |output: &&Variable| {
                    input.location.is_some()
                        || input.vertex_type(consumer.unit.stage) == output.vertex_type(producer.unit.stage)
                };
                output = output.filter(|output| outcome.is_ok() || fits(output));
                meeting.note(outcome.map_err(|cause| format!("varying `{}` {cause}", input.plain_name())))?;
            }
            meeting.pairs.extend(input.is_used.then_some((input, output)));
        }
        if let Some(producer) = producer.filter(|producer| producer.unit.is_es && !is_one_program) {
            let own = |stage: &Joined, storage| {
                stage
                    .globals
                    .values()
                    .filter(|variable| variable.storage == storage && !variable.is_built_in())
                    .count()
            };
            let has_spare = own(producer, Storage::Output) > own(consumer, Storage::Input);
            meeting.mismatch =
                meeting.mismatch.or(has_spare.then(|| "an output has no input in the next stage".to_owned()));
        }
        Ok(meeting)
    }

    fn note(&mut self, outcome: Built) -> Built {
        if self.is_one_program {
            return outcome;
        }
        self.mismatch = self.mismatch.take().or(outcome.err());
        Ok(())
    }
}

/// OpenGL ES asks this where two programs meet.
fn are_declared_alike(input: &Variable, output: &Variable) -> bool {
    let is_same_type = input.ty.innermost() == output.ty.innermost();
    (input.precision, input.location) == (output.precision, output.location)
        && is_same_type
        && input.ty.has_precisions_of(&output.ty)
}

/// One block may have an instance name in only one of the stages.
fn source<'a>(input: &Variable, producer: &'a Joined) -> Option<&'a Variable> {
    let is_output = |output: &&Variable| output.storage == Storage::Output;
    let place = |variable: &Variable| {
        (variable.location, variable.decoration.component, variable.decoration.is_patch)
    };
    if input.location.is_some() {
        return producer.globals.values().filter(is_output).find(|output| place(output) == place(input));
    }
    let member = input.name.rsplit('.').next().unwrap_or_default();
    let block = input.block.as_ref().and_then(|block| output_block(producer, block));
    let name = block.map_or_else(|| member.to_owned(), |block| block.variable_name(member));
    producer
        .globals
        .get(&name)
        .filter(is_output)
        .filter(|output| output.block == input.block || input.is_built_in())
}

pub fn output_block<'a>(stage: &'a Joined, name: &str) -> Option<&'a Block> {
    stage.unit.blocks.iter().find(|block| block.name == name && block.storage == Storage::Output)
}

pub fn block_of<'a>(variable: &Variable, unit: &'a Unit) -> Option<&'a Block> {
    unit.blocks
        .iter()
        .find(|block| Some(&block.name) == variable.block.as_ref() && block.storage == variable.storage)
}

/// `ty` with `length` for the dimension that lies inside `depth` others.
fn with_length(ty: &Type, depth: usize, length: usize) -> Type {
    match ty {
        Type::Array(element, _) if depth == 0 => Type::Array(element.clone(), length),
        Type::Array(element, outer) => with_length(element, depth - 1, length).in_arrays(&[*outer]),
        _ => ty.clone(),
    }
}

/// What `variable` has for one vertex, with the length that its indices imply in place of its room.
pub fn implied_type(variable: &Variable, unit: &Unit) -> Type {
    let whole = match (variable.implicit_length, block_of(variable, unit)) {
        (Some(length), Some(block)) => with_length(&variable.ty, block.lengths.len(), length),
        _ => variable.ty.clone(),
    };
    if variable.is_per_vertex(unit.stage) { whole.without_array().clone() } else { whole }
}

/// Other drivers let `centroid` differ, as GLSL does from 4.30 on.
fn check_match(input: &Variable, consumer: &Unit, output: &Variable, producer: &Unit) -> Built {
    let read = implied_type(input, consumer);
    let written = implied_type(output, producer);
    if read != written {
        return Err(format!("is declared as both `{written}` and `{read}`"));
    }
    if output.decoration.is_patch != input.decoration.is_patch {
        return Err("is `patch` in only one stage".to_owned());
    }
    let is_interpolated_alike =
        output.interpolation.unwrap_or_default() == input.interpolation.unwrap_or_default();
    if !is_interpolated_alike
        && consumer.version < 440
        && (!consumer.is_es || consumer.stage == Stage::Fragment)
    {
        return Err("is interpolated differently in two stages".to_owned());
    }
    let has_invariant_inputs = consumer.version < if consumer.is_es { 330 } else { 420 };
    if has_invariant_inputs && output.is_invariant != input.is_invariant {
        return Err("is `invariant` in only one stage".to_owned());
    }
    Ok(())
}

fn check_blocks(producer: &Joined, consumer: &Joined) -> Built {
    let names = |block: &Block| block.members.iter().map(|member| member.name.clone()).collect::<Vec<_>>();
    for input in consumer
        .unit
        .blocks
        .iter()
        .filter(|block| block.storage == Storage::Input && !block.name.starts_with("gl_"))
    {
        if output_block(producer, &input.name).is_some_and(|output| names(output) != names(input)) {
            return Err(format!("block `{}` has different members in two stages", input.name));
        }
    }
    Ok(())
}

/// A colour that fragments read must be qualified as the colours that are written for it (section 4.3.7 of GLSL 1.30).
fn check_colors(producer: &Joined, consumer: &Joined) -> Built {
    for color in ["Color", "SecondaryColor"] {
        let Some(input) = consumer.globals.get(&format!("gl_{color}")).filter(|input| input.is_used) else {
            continue;
        };
        for side in ["Front", "Back"] {
            let output = producer.globals.get(&format!("gl_{side}{color}"));
            if output.is_some_and(|output| output.is_written && output.interpolation != input.interpolation) {
                return Err(format!("`gl_{side}{color}` and `gl_{color}` are interpolated differently"));
            }
        }
    }
    Ok(())
}

/// For each location that `ty` takes, a bit for each component.
fn footprint(ty: &Type, first: usize) -> Vec<u8> {
    let Type::Vector(..) = ty.innermost() else { return vec![(1 << COMPONENTS) - 1; ty.locations()] };
    let bits = ((1u32 << ty.innermost().size()) - 1) << first;
    let element = (0..ty.innermost().locations())
        .map(|location| (bits >> (location * COMPONENTS)) as u8 & ((1 << COMPONENTS) - 1));
    element.cycle().take(ty.locations()).collect()
}

/// Varyings may share a location if they are alike and take different components (section 4.4.1 of GLSL 4.50).
pub fn check_locations(stage: &Joined, storage: Storage) -> Built {
    if matches!(
        (stage.unit.stage, storage),
        (Stage::Vertex, Storage::Input) | (Stage::Fragment, Storage::Output)
    ) {
        return Ok(());
    }
    let mut taken = HashMap::new();
    for variable in stage.globals.values().filter(|variable| variable.storage == storage) {
        let Some(first) = variable.location else { continue };
        let member = block_of(variable, &stage.unit).and_then(|block| {
            block.members.iter().find(|member| block.variable_name(&member.name) == variable.name)
        });
        let ty = member.map_or(variable.vertex_type(stage.unit.stage), |member| &member.ty);
        let decoration = variable.decoration;
        if first + ty.locations() > VARYING_FLOATS / COMPONENTS {
            return Err(format!("`{}` lies past the last location", variable.plain_name()));
        }
        let numbers = ty.innermost().scalar().map(|scalar| (scalar.words(), ty.innermost().is_integer()));
        let kind = (
            numbers,
            variable.interpolation.unwrap_or_default(),
            variable.is_centroid,
            decoration.is_sample,
            decoration.is_patch,
        );
        for (location, components) in (first..).zip(footprint(ty, decoration.component)) {
            let (known, used) = taken.entry(location).or_insert((kind, 0));
            if *used & components != 0 || *known != kind {
                return Err(format!(
                    "`{}` cannot share location {location} with another variable",
                    variable.plain_name()
                ));
            }
            *used |= components;
        }
    }
    Ok(())
}
