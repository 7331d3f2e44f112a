//! What passes from one stage to the next (sections 4.3.6, 7.1, 7.2 and 7.6).

use super::join::Joined;
use crate::back::Built;
use crate::ir::{Block, Scalar, Stage, Storage, Type, Unit, Variable};
use gl_raster::limits::VARYING_FLOATS;
use gl_raster::shader::{Code, Identity, Input, Output, Qualified, Varying};
use std::collections::BTreeMap;
use std::ops::Range;

/// One scalar that a fragment shader reads.
#[derive(Clone, Debug, PartialEq)]
pub struct VaryingWord {
    pub variable: String,
    /// Among the variable's scalars.
    pub place: usize,
    pub scalar: Scalar,
    /// The stage before writes to the variable somewhere.
    pub is_written: bool,
}

/// One of the later stage's inputs.
struct NumberedInput<'a> {
    variable: &'a Variable,
    numbers: Range<usize>,
    is_written: bool,
    /// It is written, or the language lets it be undefined.
    may_be_read: bool,
}

/// Each scalar that the later stage declares has a provisional number, until it is known to be read.
pub struct Varyings<'a> {
    /// By the name of the earlier stage's output.
    numbers: BTreeMap<String, Range<usize>>,
    inputs: Vec<NumberedInput<'a>>,
    /// The provisional numbers of those that are read, in order.
    read: Vec<u16>,
    consumer: Option<&'a Joined>,
}

/// Those that fixed function knows.
fn built_in(name: &str, scalar: usize) -> Option<Varying> {
    let component = (scalar % 4) as u8;
    match name.strip_prefix("gl_")? {
        "TexCoord" => Some(Varying::TexCoord { set: (scalar / 4) as u8, component }),
        "FogFragCoord" => Some(Varying::FogCoord),
        color if color.ends_with("Color") => Some(Varying::Color {
            secondary: color.contains("Secondary"),
            back: color.starts_with("Back"),
            component,
        }),
        _ => None,
    }
}

/// What a geometry shader has for each vertex, or else `ty` itself.
fn per_vertex(ty: &Type, stage: Stage) -> &Type {
    if stage == Stage::Geometry { ty.without_array() } else { ty }
}

/// The name of the output that feeds `input`. One block may have an instance name in only one of the stages.
fn source_name(input: &Variable, producer: Option<&Joined>) -> String {
    let Some(block) = &input.block else { return input.name.clone() };
    let member = input.name.rsplit('.').next().unwrap_or_default();
    let block = producer.and_then(|stage| output_block(stage, block));
    block.map_or_else(|| member.to_owned(), |block| block.variable_name(member))
}

pub fn output_block<'a>(stage: &'a Joined, name: &str) -> Option<&'a Block> {
    stage.unit.blocks.iter().find(|block| block.name == name && block.storage == Storage::Output)
}

/// `ty` with `length` for the dimension that lies inside `depth` others.
fn with_length(ty: &Type, depth: usize, length: usize) -> Type {
    match ty {
        Type::Array(element, _) if depth == 0 => Type::Array(element.clone(), length),
        Type::Array(element, outer) => with_length(element, depth - 1, length).in_arrays(&[*outer]),
        _ => ty.clone(),
    }
}

/// The type of `variable`, with the length that its indices imply in place of its room.
fn implied_type(variable: &Variable, unit: &Unit) -> Type {
    let holds_it =
        |block: &&Block| Some(&block.name) == variable.block.as_ref() && block.storage == variable.storage;
    match (variable.implicit_length, unit.blocks.iter().find(holds_it)) {
        (Some(length), Some(block)) => with_length(&variable.ty, block.lengths.len(), length),
        _ => variable.ty.clone(),
    }
}

/// Other drivers let `centroid` differ, as GLSL does from 4.30 on.
fn check_match(input: &Variable, consumer: &Unit, output: &Variable, producer: &Unit) -> Built {
    let read = per_vertex(&implied_type(input, consumer), consumer.stage).clone();
    let written = implied_type(output, producer);
    if read != written {
        return Err(format!("is declared as both `{written}` and `{read}`"));
    }
    if output.interpolation.unwrap_or_default() != input.interpolation.unwrap_or_default() {
        return Err("is interpolated differently in two stages".to_owned());
    }
    let has_invariant_inputs = !consumer.is_es || consumer.version < 330;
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

impl<'a> Varyings<'a> {
    pub fn new(producer: Option<&Joined>, consumer: Option<&'a Joined>) -> Built<Self> {
        let mut varyings = Self { numbers: BTreeMap::new(), inputs: Vec::new(), read: Vec::new(), consumer };
        let Some(consumer) = consumer else { return Ok(varyings) };
        if let Some(producer) = producer {
            check_blocks(producer, consumer)?;
            check_colors(producer, consumer)?;
        }
        let stage = consumer.unit.stage;
        let mut count = 0;
        for input in consumer.globals.values().filter(|variable| variable.storage == Storage::Input) {
            // A geometry shader gets the built-in outputs as it gets any others.
            if input.is_built_in() && input.block.is_none() && input.name != "gl_ClipDistance" {
                continue;
            }
            let name = source_name(input, producer);
            let is_source = |output: &&Variable| {
                output.storage == Storage::Output && (output.block == input.block || input.is_built_in())
            };
            let output = producer.and_then(|stage| stage.globals.get(&name)).filter(is_source);
            if let Some((output, producer)) = output.zip(producer)
                && !input.is_built_in()
            {
                check_match(input, &consumer.unit, output, &producer.unit)
                    .map_err(|cause| format!("varying `{name}` {cause}"))?;
            }
            if !input.is_used {
                continue;
            }
            let may_be_unwritten = consumer.unit.version >= 130 || consumer.unit.is_es;
            if consumer.unit.is_es && output.is_none() {
                return Err(format!("varying `{name}` is not declared in the vertex shader"));
            }
            let is_written = output.is_some_and(|output| output.is_written);
            let is_given = is_written || output.is_some() && may_be_unwritten;
            let numbers = count..count + per_vertex(&input.ty, stage).size();
            count = numbers.end;
            varyings.numbers.insert(name, numbers.clone());
            let may_be_read = is_given || input.is_built_in() || producer.is_none();
            varyings.inputs.push(NumberedInput { variable: input, numbers, is_written, may_be_read });
        }
        if count > u16::MAX.into() { Err(varyings.too_many()) } else { Ok(varyings) }
    }

    fn too_many(&self) -> String {
        let stage = self.consumer.map_or("", |consumer| consumer.unit.stage.name());
        format!("the {stage} shader reads more than {VARYING_FLOATS} floats of varyings")
    }

    fn feeds_geometry(&self) -> bool {
        self.consumer.is_some_and(|consumer| consumer.unit.stage == Stage::Geometry)
    }

    /// One scalar of one of the later stage's inputs.
    pub fn input(&self, name: &str, scalar: usize) -> Input {
        match name {
            "gl_FragCoord" => return Input::FragCoord(scalar as u8),
            "gl_PointCoord" => return Input::PointCoord(scalar as u8),
            "gl_FrontFacing" => return Input::FrontFacing,
            "gl_PrimitiveID" | "gl_PrimitiveIDIn" => return Input::Identity(Identity::Primitive),
            _ => {}
        }
        let Ok(place) = self.inputs.binary_search_by(|input| input.variable.name.as_str().cmp(name)) else {
            return Input::Varying(built_in(name, scalar).expect("the others have numbers"));
        };
        let numbers = &self.inputs[place].numbers;
        let number = (numbers.start + scalar % numbers.len()) as u16;
        match self.feeds_geometry() {
            true => Input::Corner { corner: (scalar / numbers.len()) as u8, number },
            false => Input::Varying(Varying::User(number)),
        }
    }

    /// Gives the varyings that the later stage reads their final numbers. Reads in dead code are gone by now.
    pub fn number(&mut self, code: &mut Code) -> Built {
        for (input, _) in &mut code.inputs {
            let variable = match input {
                Input::Varying(Varying::User(number)) | Input::Corner { number, .. } => {
                    self.renumber(number)?
                }
                Input::Varying(Varying::Color { secondary, .. }) => {
                    let name = if *secondary { "gl_SecondaryColor" } else { "gl_Color" };
                    &self.consumer.expect("the code is of the later stage").globals[name]
                }
                _ => continue,
            };
            if let Input::Varying(varying) = *input
                && (variable.interpolation.is_some() || variable.is_centroid)
            {
                code.qualified.push(Qualified {
                    varying,
                    interpolation: variable.interpolation,
                    is_centroid: variable.is_centroid,
                });
            }
        }
        Ok(())
    }

    fn holder_of(&self, provisional: u16) -> &NumberedInput<'a> {
        &self.inputs[self.inputs.partition_point(|input| input.numbers.end <= usize::from(provisional))]
    }

    /// By their final numbers.
    pub fn words(&self) -> Vec<VaryingWord> {
        let word = |&provisional: &u16| {
            let NumberedInput { variable, numbers, is_written, .. } = self.holder_of(provisional);
            let place = usize::from(provisional) - numbers.start;
            let name = variable.name.strip_prefix("in ").unwrap_or(&variable.name);
            VaryingWord {
                variable: name.to_owned(),
                place,
                scalar: variable.ty.scalars()[place],
                is_written: *is_written,
            }
        };
        self.read.iter().map(word).collect()
    }

    fn renumber(&mut self, number: &mut u16) -> Built<&'a Variable> {
        let NumberedInput { variable, may_be_read, .. } = *self.holder_of(*number);
        if !may_be_read {
            let stage = if self.feeds_geometry() { "geometry" } else { "fragment" };
            return Err(format!(
                "varying `{}` is read by the {stage} shader, but not written by the stage before",
                variable.name
            ));
        }
        let known = self.read.iter().position(|read| read == number);
        if known.is_none() {
            self.read.push(*number);
        }
        *number = known.unwrap_or(self.read.len() - 1) as u16;
        if self.read.len() > VARYING_FLOATS { Err(self.too_many()) } else { Ok(variable) }
    }

    /// How many the later stage reads.
    pub fn count(&self) -> usize {
        self.read.len()
    }

    /// What the later stage reads one scalar of an output as.
    pub fn read_as(&self, name: &str, scalar: usize) -> Option<Output> {
        let provisional = self.numbers.get(name)?.clone().nth(scalar)?;
        let number = self.read.iter().position(|read| usize::from(*read) == provisional)?;
        Some(Output::Varying(Varying::User(number as u16)))
    }
}

/// What one scalar of an output means to the rasterizer. Feedback and the raster position may read any built-in varying.
pub fn built_in_output(name: &str, scalar: usize) -> Option<Output> {
    let component = (scalar % 4) as u8;
    Some(match name {
        "gl_Position" => Output::Position(component),
        "gl_ClipVertex" => Output::ClipVertex(component),
        "gl_ClipDistance" => Output::ClipDistance(scalar as u8),
        "gl_PointSize" => Output::PointSize,
        "gl_Layer" => Output::Layer,
        "gl_PrimitiveID" => Output::PrimitiveNumber,
        "gl_FragColor" => Output::FragColor(component),
        "gl_FragData" => Output::FragData { buffer: (scalar / 4) as u8, component },
        "gl_FragDepth" | "gl_FragDepthEXT" => Output::FragDepth,
        _ => Output::Varying(built_in(name, scalar)?),
    })
}
