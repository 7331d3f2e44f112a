//! What passes from one stage to the next (sections 4.3.6, 7.1, 7.2 and 7.6).

use super::join::Joined;
use crate::back::Built;
use crate::ir::{Scalar, Stage, Variable};
use crate::link::matching::Meeting;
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

impl<'a> Varyings<'a> {
    pub fn new(meeting: Meeting<'a>) -> Built<Self> {
        let consumer = meeting.consumer;
        let mut varyings = Self { numbers: BTreeMap::new(), inputs: Vec::new(), read: Vec::new(), consumer };
        let Some(Joined { unit, .. }) = consumer else { return Ok(varyings) };
        let may_be_unwritten = unit.version >= 130 || unit.is_es;
        let mut count = 0;
        for (input, output) in meeting.pairs {
            let is_written = output.is_some_and(|output| output.is_written);
            let is_given = is_written || output.is_some() && may_be_unwritten;
            let numbers = count..count + input.vertex_type(unit.stage).size();
            count = numbers.end;
            varyings.numbers.extend(output.map(|output| (output.name.clone(), numbers.clone())));
            let may_be_read = is_given || input.is_built_in() || !meeting.is_one_program;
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
            "gl_Layer" => return Input::Identity(Identity::Layer),
            "gl_ViewportIndex" => return Input::Identity(Identity::Viewport),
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
            let is_centroid = variable.is_centroid && !variable.is_interpolated_anew;
            if let Input::Varying(varying) = *input
                && (variable.interpolation.is_some() || is_centroid)
            {
                code.qualified.push(Qualified {
                    varying,
                    interpolation: variable.interpolation,
                    is_centroid,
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
        "gl_CullDistance" => Output::CullDistance(scalar as u8),
        "gl_ViewportIndex" => Output::Viewport,
        "gl_SampleMask" => Output::SampleMask,
        "gl_PointSize" => Output::PointSize,
        "gl_Layer" => Output::Layer,
        "gl_PrimitiveID" => Output::PrimitiveNumber,
        "gl_FragColor" => Output::FragColor(component),
        "gl_FragData" => Output::FragData { buffer: (scalar / 4) as u8, component },
        "gl_FragDepth" | "gl_FragDepthEXT" => Output::FragDepth,
        _ => Output::Varying(built_in(name, scalar)?),
    })
}
