//! What passes from the vertex stage to the fragment stage, and out of that (sections 4.3.6, 7.1, 7.2 and 7.6).

use super::join::Joined;
use crate::back::Built;
use crate::ir::{Storage, Variable};
use gl_raster::limits::VARYING_FLOATS;
use gl_raster::shader::{Code, Input, Output, Varying};
use std::collections::BTreeMap;
use std::ops::Range;

/// Each scalar of the fragment shader's own varyings has a provisional number, until it is known to be read.
#[derive(Default)]
pub struct Varyings {
    first_numbers: BTreeMap<String, usize>,
    /// The names and provisional numbers of those that the vertex shader does not write.
    unwritten: Vec<(String, Range<usize>)>,
    /// The provisional numbers of those that are read, in order.
    read: Vec<u16>,
}

fn built_in(name: &str, scalar: usize) -> Option<Varying> {
    let component = (scalar % 4) as u8;
    match name.strip_prefix("gl_")? {
        "TexCoord" => Some(Varying::TexCoord { set: (scalar / 4) as u8, component }),
        "FogFragCoord" => Some(Varying::FogCoord),
        color => Some(Varying::Color {
            secondary: color.contains("Secondary"),
            back: color.starts_with("Back"),
            component,
        }),
    }
}

fn own(stage: &Joined, storage: Storage) -> impl Iterator<Item = &Variable> {
    stage.globals.values().filter(move |variable| variable.storage == storage && !variable.is_built_in())
}

/// Other drivers let `centroid` differ, as GLSL does from 4.30 on.
fn check_match(input: &Variable, output: Option<&Variable>) -> Result<(), String> {
    match output {
        Some(output) if output.ty != input.ty => {
            Err(format!("is declared as both `{}` and `{}`", output.ty, input.ty))
        }
        Some(output) if output.is_invariant != input.is_invariant => {
            Err("is `invariant` in only one stage".to_owned())
        }
        _ => Ok(()),
    }
}

impl Varyings {
    pub fn new(vertex: Option<&Joined>, fragment: Option<&Joined>) -> Built<Self> {
        let (mut varyings, mut count) = (Self::default(), 0);
        for input in fragment.into_iter().flat_map(|fragment| own(fragment, Storage::Input)) {
            let output = vertex
                .and_then(|vertex| vertex.globals.get(&input.name))
                .filter(|output| output.storage == Storage::Output);
            check_match(input, output).map_err(|cause| format!("varying `{}` {cause}", input.name))?;
            if !input.is_used {
                continue;
            }
            let numbers = count..count + input.ty.size();
            count = numbers.end;
            varyings.first_numbers.insert(input.name.clone(), numbers.start);
            if vertex.is_some() && !output.is_some_and(|output| output.is_written) {
                varyings.unwritten.push((input.name.clone(), numbers));
            }
        }
        if count > u16::MAX.into() { Err(Self::too_many()) } else { Ok(varyings) }
    }

    fn too_many() -> String {
        format!("the fragment shader reads more than {VARYING_FLOATS} floats of varyings")
    }

    pub fn fragment_input(&self, name: &str, scalar: usize) -> Input {
        match name {
            "gl_FragCoord" => Input::FragCoord(scalar as u8),
            "gl_PointCoord" => Input::PointCoord(scalar as u8),
            "gl_FrontFacing" => Input::FrontFacing,
            _ => Input::Varying(
                built_in(name, scalar)
                    .unwrap_or_else(|| Varying::User((self.first_numbers[name] + scalar) as u16)),
            ),
        }
    }

    /// Gives the varyings that the fragment shader reads their final numbers. Reads in dead code are gone by now.
    pub fn number(&mut self, fragment: &mut Code) -> Built {
        for (input, _) in &mut fragment.inputs {
            if let Input::Varying(Varying::User(number)) = input {
                let is_this =
                    |(_, numbers): &&(String, Range<usize>)| numbers.contains(&usize::from(*number));
                if let Some((name, _)) = self.unwritten.iter().find(is_this) {
                    const CAUSE: &str =
                        "is read by the fragment shader, but not written by the vertex shader";
                    return Err(format!("varying `{name}` {CAUSE}"));
                }
                self.read.push(*number);
                *number = self.read.len() as u16 - 1;
            }
        }
        if self.read.len() > VARYING_FLOATS { Err(Self::too_many()) } else { Ok(()) }
    }

    /// `None` for what nothing reads. Feedback and the raster position may read any built-in varying.
    pub fn output(&self, name: &str, scalar: usize) -> Option<Output> {
        let component = (scalar % 4) as u8;
        Some(match name {
            "gl_Position" => Output::Position(component),
            "gl_ClipVertex" => Output::ClipVertex(component),
            "gl_PointSize" => Output::PointSize,
            "gl_FragColor" => Output::FragColor(component),
            "gl_FragData" => Output::FragData { buffer: (scalar / 4) as u8, component },
            "gl_FragDepth" => Output::FragDepth,
            _ if name.starts_with("gl_") => Output::Varying(built_in(name, scalar)?),
            _ => {
                let provisional = self.first_numbers.get(name)? + scalar;
                Output::Varying(Varying::User(
                    self.read.iter().position(|read| usize::from(*read) == provisional)? as u16,
                ))
            }
        })
    }
}
