//! The assembly languages of `ARB_vertex_program` and `ARB_fragment_program`.
//!
//! A program is checked here and written out as GLSL, which has every operation and every piece of state that it can name.

mod bindings;
mod declarations;
mod instructions;
mod tokens;

use crate::ir::{Stage, Unit};
use declarations::Symbol;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use tokens::Tokens;

/// In `program.env`, and in `program.local`.
pub const PARAMETERS: usize = 256;
pub const MATRICES: usize = 8;

/// The uniforms that hold those three.
pub const ENVIRONMENT: &str = "environment";
pub const LOCALS: &str = "locals";
pub const PROGRAM_MATRICES: &str = "matrices";

/// What a program uses.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub instructions: usize,
    pub lookups: usize,
    pub temporaries: usize,
    pub parameters: usize,
    pub attributes: usize,
    pub addresses: usize,
}

pub const MOST: Counts = Counts {
    instructions: 16384,
    lookups: 16384,
    temporaries: 1024,
    parameters: 1024,
    attributes: 16,
    addresses: 1,
};

#[derive(Debug)]
pub struct Fault {
    /// In bytes from the start of the text.
    pub position: usize,
    pub cause: String,
}

type Checked<T = ()> = Result<T, Fault>;

struct Translator<'a> {
    tokens: Tokens<'a>,
    stage: Stage,
    options: BTreeSet<&'a str>,
    symbols: HashMap<&'a str, Symbol>,
    counts: Counts,
    /// Of vertices: each attribute's number, and whether it was named as a generic one.
    attributes: BTreeMap<usize, bool>,
    inputs: BTreeSet<String>,
    /// The GLSL variable that each result goes to. Until the end it is kept in a vector, by its place here.
    results: Vec<String>,
    /// By unit: the shape of its sampler.
    samplers: BTreeMap<usize, String>,
    body: String,
}

/// `stage` is that of vertices or of fragments.
pub fn compile(stage: Stage, text: &[u8]) -> Checked<(Unit, Counts)> {
    let header = if stage == Stage::Vertex { "!!ARBvp1.0" } else { "!!ARBfp1.0" };
    let mut translator = Translator {
        tokens: Tokens::new(text, header)?,
        stage,
        options: BTreeSet::new(),
        symbols: HashMap::new(),
        counts: Counts::default(),
        attributes: BTreeMap::new(),
        inputs: BTreeSet::new(),
        results: Vec::new(),
        samplers: BTreeMap::new(),
        body: String::new(),
    };
    translator.program()?;
    let compiled = crate::compile(stage, translator.source().as_bytes(), &crate::Offer::default());
    let unit = compiled.unit.ok_or(Fault { position: text.len(), cause: compiled.log })?;
    Ok((unit, translator.counts))
}

impl Translator<'_> {
    fn is_vertex(&self) -> bool {
        self.stage == Stage::Vertex
    }

    fn program(&mut self) -> Checked {
        while self.tokens.accept("OPTION") {
            self.option()?;
        }
        while !self.tokens.accept("END") {
            if !self.declaration()? {
                self.instruction()?;
            }
            self.counts.attributes = self.inputs.len();
            let Counts { instructions, temporaries, parameters, addresses, .. } = self.counts;
            let fits = instructions <= MOST.instructions
                && temporaries <= MOST.temporaries
                && parameters <= MOST.parameters
                && addresses <= MOST.addresses;
            self.tokens.require(fits, "the program has too many instructions, registers or parameters")?;
            self.tokens.expect(";")?;
        }
        Ok(())
    }

    fn option(&mut self) -> Checked {
        const FOR_FRAGMENTS: [&str; 9] = [
            "ARB_fog_exp",
            "ARB_fog_exp2",
            "ARB_fog_linear",
            "ARB_precision_hint_fastest",
            "ARB_precision_hint_nicest",
            "ARB_fragment_program_shadow",
            "ARB_draw_buffers",
            "ARB_fragment_coord_origin_upper_left",
            "ARB_fragment_coord_pixel_center_integer",
        ];
        let name = self.tokens.peek();
        let is_known =
            if self.is_vertex() { name == "ARB_position_invariant" } else { FOR_FRAGMENTS.contains(&name) };
        self.tokens.require(is_known, "there is no such option")?;
        self.options.insert(name);
        let count = |prefix: &str| self.options.iter().filter(|option| option.starts_with(prefix)).count();
        self.tokens.require(
            count("ARB_fog") <= 1 && count("ARB_precision") <= 1,
            "the option contradicts another",
        )?;
        self.tokens.advance();
        self.tokens.expect(";")
    }

    /// The share of the fragment's own colour, if an option asks for fog.
    fn fog_factor(&self) -> Option<&'static str> {
        self.options.iter().find_map(|option| match *option {
            "ARB_fog_exp" => Some("exp(-gl_Fog.density * abs(gl_FogFragCoord))"),
            "ARB_fog_exp2" => {
                Some("exp(-gl_Fog.density * gl_Fog.density * gl_FogFragCoord * gl_FogFragCoord)")
            }
            "ARB_fog_linear" => Some("(gl_Fog.end - abs(gl_FogFragCoord)) * gl_Fog.scale"),
            _ => None,
        })
    }

    fn source(&self) -> String {
        let mut text = format!(
            "#version 420 compatibility
            uniform vec4 {ENVIRONMENT}[{PARAMETERS}], {LOCALS}[{PARAMETERS}];
            uniform mat4 {PROGRAM_MATRICES}[{MATRICES}];"
        );
        let conventions = Vec::from_iter(
            self.options.iter().filter_map(|option| option.strip_prefix("ARB_fragment_coord_")),
        );
        if !conventions.is_empty() {
            text += &format!("layout({}) in vec4 gl_FragCoord;", conventions.join(", "));
        }
        let generic = self.attributes.iter().filter(|(_, is_generic)| **is_generic);
        text.extend(
            generic.map(|(number, _)| format!("layout(location = {number}) in vec4 attribute{number};")),
        );
        text.extend(
            self.samplers
                .iter()
                .map(|(unit, shape)| format!("layout(binding = {unit}) uniform sampler{shape} unit{unit};")),
        );
        text += "void main() { vec4 a, b, c;";
        text.extend((0..self.results.len()).map(|place| format!("vec4 result{place} = vec4(0, 0, 0, 1);")));
        text += &self.body;
        for (place, variable) in self.results.iter().enumerate() {
            let value = match (&**variable, self.fog_factor()) {
                ("gl_FragDepth", _) => format!("result{place}.z"),
                ("gl_PointSize" | "gl_FogFragCoord", _) => format!("result{place}.x"),
                (_, Some(factor)) => format!(
                    "vec4(mix(gl_Fog.color.rgb, clamp(result{place}.rgb, 0., 1.), clamp({factor}, 0., 1.)), result{place}.a)"
                ),
                _ => format!("result{place}"),
            };
            text += &format!("{variable} = {value};");
        }
        if self.options.contains("ARB_position_invariant") {
            text += "gl_Position = ftransform(); gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;";
        }
        text + "}"
    }
}
