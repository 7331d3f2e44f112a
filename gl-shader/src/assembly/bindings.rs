//! The attributes, state and results that a program can name, each as a vector of GLSL.

use super::{Checked, ENVIRONMENT, LOCALS, MATRICES, PARAMETERS, PROGRAM_MATRICES, Translator};
use gl_raster::limits::{CLIP_PLANES, DRAW_BUFFERS, GENERIC_ATTRIBUTES, LIGHTS, TEXTURE_UNITS};
use std::ops::RangeInclusive;

/// The generic attribute that the first set of texture coordinates may share.
const FIRST_TEX_COORD: usize = 8;

impl Translator<'_> {
    fn color_name(&mut self) -> &'static str {
        if self.tokens.accept_field(&["primary", "secondary"]) == Some("secondary") {
            "SecondaryColor"
        } else {
            "Color"
        }
    }

    fn side(&mut self) -> &'static str {
        if self.tokens.accept_field(&["front", "back"]) == Some("back") { "Back" } else { "Front" }
    }

    /// Reads from `vertex` or `fragment` on.
    pub(super) fn input(&mut self) -> Checked<String> {
        self.tokens.expect(if self.is_vertex() { "vertex" } else { "fragment" })?;
        let input = if self.is_vertex() { self.vertex_input()? } else { self.fragment_input()? };
        self.inputs.insert(input.clone());
        Ok(input)
    }

    fn vertex_input(&mut self) -> Checked<String> {
        let field = self.tokens.field(&["position", "normal", "color", "fogcoord", "texcoord", "attrib"])?;
        let (number, input) = match field {
            "position" => (0, "gl_Vertex".to_owned()),
            "normal" => (2, "vec4(gl_Normal, 1)".to_owned()),
            "color" => {
                let name = self.color_name();
                (if name == "Color" { 3 } else { 4 }, format!("gl_{name}"))
            }
            "fogcoord" => (5, "vec4(gl_FogCoord, 0, 0, 1)".to_owned()),
            "texcoord" => self
                .tokens
                .optional_index(TEXTURE_UNITS)
                .map(|unit| (FIRST_TEX_COORD + unit, format!("gl_MultiTexCoord{unit}")))?,
            _ => {
                self.tokens.index(GENERIC_ATTRIBUTES).map(|number| (number, format!("attribute{number}")))?
            }
        };
        let is_generic = field == "attrib";
        let is_alike = *self.attributes.entry(number).or_insert(is_generic) == is_generic;
        self.tokens
            .require(is_alike, "a conventional attribute and its generic twin cannot both be used")
            .map(|()| input)
    }

    fn fragment_input(&mut self) -> Checked<String> {
        Ok(match self.tokens.field(&["position", "color", "fogcoord", "texcoord"])? {
            "position" => "gl_FragCoord".to_owned(),
            "color" => format!("gl_{}", self.color_name()),
            "fogcoord" => "vec4(gl_FogFragCoord, 0, 0, 1)".to_owned(),
            _ => format!("gl_TexCoord[{}]", self.tokens.optional_index(TEXTURE_UNITS)?),
        })
    }

    /// Reads from `result` on.
    pub(super) fn result(&mut self) -> Checked<String> {
        self.tokens.expect("result")?;
        let fields: &[_] = if self.is_vertex() {
            &["position", "color", "fogcoord", "pointsize", "texcoord"]
        } else {
            &["color", "depth"]
        };
        Ok(match self.tokens.field(fields)? {
            "position" => "gl_Position".to_owned(),
            "color" if self.is_vertex() => format!("gl_{}{}", self.side(), self.color_name()),
            "color" if self.options.contains("ARB_draw_buffers") => {
                format!("gl_FragData[{}]", self.tokens.optional_index(DRAW_BUFFERS)?)
            }
            "color" => "gl_FragColor".to_owned(),
            "depth" => "gl_FragDepth".to_owned(),
            "fogcoord" => "gl_FogFragCoord".to_owned(),
            "pointsize" => "gl_PointSize".to_owned(),
            _ => format!("gl_TexCoord[{}]", self.tokens.optional_index(TEXTURE_UNITS)?),
        })
    }

    /// In brackets: an index or, if it `takes_several`, a range of them.
    fn range(&mut self, limit: usize, takes_several: bool) -> Checked<RangeInclusive<usize>> {
        self.tokens.expect("[")?;
        let first = self.tokens.integer_below(limit)?;
        let last =
            if takes_several && self.tokens.accept("..") { self.tokens.integer_below(limit)? } else { first };
        self.tokens.require(first <= last, "the range runs backwards")?;
        self.tokens.expect("]").map(|()| first..=last)
    }

    /// One vector, unless it `takes_several`.
    pub(super) fn parameters(&mut self, takes_several: bool) -> Checked<Vec<String>> {
        if self.tokens.accept("program") {
            let array = if self.tokens.field(&["env", "local"])? == "env" { ENVIRONMENT } else { LOCALS };
            return Ok(self
                .range(PARAMETERS, takes_several)?
                .map(|index| format!("{array}[{index}]"))
                .collect());
        }
        if !self.tokens.accept("state") {
            return Ok(vec![self.constant()?]);
        }
        if self.tokens.accept_field(&["matrix"]).is_some() {
            self.matrix_rows(takes_several)
        } else {
            Ok(vec![self.state()?])
        }
    }

    fn constant(&mut self) -> Checked<String> {
        if !self.tokens.accept("{") {
            return Ok(format!("vec4({})", self.tokens.number()?));
        }
        let mut components = ["0", "0", "0", "1"].map(str::to_owned);
        for (place, component) in components.iter_mut().enumerate() {
            if place == 0 || self.tokens.accept(",") {
                *component = self.tokens.number()?;
            }
        }
        self.tokens.expect("}").map(|()| format!("vec4({})", components.join(", ")))
    }

    fn matrix_rows(&mut self, takes_several: bool) -> Checked<Vec<String>> {
        let (name, index) =
            match self.tokens.field(&["modelview", "projection", "mvp", "texture", "program"])? {
                "modelview" => {
                    self.tokens.optional_index(1).map(|_| ("gl_ModelViewMatrix", String::new()))?
                }
                "projection" => ("gl_ProjectionMatrix", String::new()),
                "mvp" => ("gl_ModelViewProjectionMatrix", String::new()),
                "texture" => {
                    ("gl_TextureMatrix", format!("[{}]", self.tokens.optional_index(TEXTURE_UNITS)?))
                }
                _ => (PROGRAM_MATRICES, format!("[{}]", self.tokens.index(MATRICES)?)),
            };
        let form = self.tokens.accept_field(&["inverse", "transpose", "invtrans"]).unwrap_or("");
        let matrix = match form.starts_with("inv") {
            true if name == PROGRAM_MATRICES => format!("inverse({name}{index})"),
            true => format!("{name}Inverse{index}"),
            false => format!("{name}{index}"),
        };
        // GLSL indexes columns.
        let matrix = if form.contains("trans") { matrix } else { format!("transpose({matrix})") };
        let has_rows = self.tokens.accept_field(&["row"]).is_some();
        self.tokens.require(has_rows || takes_several, "expected one row of the matrix")?;
        let rows = if has_rows { self.range(4, takes_several)? } else { 0..=3 };
        Ok(rows.map(|row| format!("{matrix}[{row}]")).collect())
    }

    fn state(&mut self) -> Checked<String> {
        let of_stage: &[_] =
            if self.is_vertex() { &["texgen", "clip", "point"] } else { &["texenv", "depth"] };
        Ok(
            match self
                .tokens
                .field(&[&["material", "light", "lightmodel", "lightprod", "fog"], of_stage].concat())?
            {
                "material" => match (
                    self.side(),
                    self.tokens.field(&["ambient", "diffuse", "specular", "emission", "shininess"])?,
                ) {
                    (side, "shininess") => format!("vec4(gl_{side}Material.shininess, 0, 0, 1)"),
                    (side, color) => format!("gl_{side}Material.{color}"),
                },
                "light" => self.light()?,
                "lightmodel" if self.tokens.accept_field(&["ambient"]).is_some() => {
                    "gl_LightModel.ambient".to_owned()
                }
                "lightmodel" => {
                    let side = self.side();
                    self.tokens
                        .field(&["scenecolor"])
                        .map(|_| format!("gl_{side}LightModelProduct.sceneColor"))?
                }
                "lightprod" => {
                    let (light, side) = (self.tokens.index(LIGHTS)?, self.side());
                    format!(
                        "gl_{side}LightProduct[{light}].{}",
                        self.tokens.field(&["ambient", "diffuse", "specular"])?
                    )
                }
                "fog" if self.tokens.field(&["color", "params"])? == "color" => "gl_Fog.color".to_owned(),
                "fog" => "vec4(gl_Fog.density, gl_Fog.start, gl_Fog.end, gl_Fog.scale)".to_owned(),
                "texgen" => {
                    let unit = self.tokens.optional_index(TEXTURE_UNITS)?;
                    let space =
                        if self.tokens.field(&["eye", "object"])? == "eye" { "Eye" } else { "Object" };
                    format!(
                        "gl_{space}Plane{}[{unit}]",
                        self.tokens.field(&["s", "t", "r", "q"])?.to_uppercase()
                    )
                }
                "clip" => {
                    let plane = self.tokens.index(CLIP_PLANES)?;
                    self.tokens.field(&["plane"]).map(|_| format!("gl_ClipPlane[{plane}]"))?
                }
                "point" if self.tokens.field(&["size", "attenuation"])? == "size" => {
                    "vec4(gl_Point.size, gl_Point.sizeMin, gl_Point.sizeMax, gl_Point.fadeThresholdSize)"
                        .to_owned()
                }
                "point" => format!(
                    "vec4({}, 1)",
                    attenuation("gl_Point.distance", ["Constant", "Linear", "Quadratic"])
                ),
                "texenv" => {
                    let unit = self.tokens.optional_index(TEXTURE_UNITS)?;
                    self.tokens.field(&["color"]).map(|_| format!("gl_TextureEnvColor[{unit}]"))?
                }
                _ => self.tokens.field(&["range"]).map(|_| {
                    "vec4(gl_DepthRange.near, gl_DepthRange.far, gl_DepthRange.diff, 1)".to_owned()
                })?,
            },
        )
    }

    fn light(&mut self) -> Checked<String> {
        let light = format!("gl_LightSource[{}].", self.tokens.index(LIGHTS)?);
        Ok(
            match self.tokens.field(&[
                "ambient",
                "diffuse",
                "specular",
                "position",
                "attenuation",
                "spot",
                "half",
            ])? {
                "attenuation" => format!(
                    "vec4({}, {light}spotExponent)",
                    attenuation(&light, ["constant", "linear", "quadratic"])
                ),
                "spot" => self
                    .tokens
                    .field(&["direction"])
                    .map(|_| format!("vec4({light}spotDirection, {light}spotCosCutoff)"))?,
                "half" => light + "halfVector",
                vector => light + vector,
            },
        )
    }
}

fn attenuation(prefix: &str, terms: [&str; 3]) -> String {
    terms.map(|term| format!("{prefix}{term}Attenuation")).join(", ")
}
