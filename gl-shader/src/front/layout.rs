//! What `layout(...)` says (section 4.4 of GLSL 4.50).

use super::extensions::Extension::{self, *};
use crate::front::lexer::{Class, Token};
use crate::front::{Checked, Parser, Position};
use crate::ir::{Packing, Scalar, Type};
use gl_raster::{Domain, Spacing, Topology};

/// One thing that a layout can give. Where words give it, its value is a place in the table of those words.
#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    Location,
    Index,
    Component,
    Binding,
    Offset,
    Align,
    Stream,
    FeedbackBuffer,
    FeedbackOffset,
    FeedbackStride,
    MaxVertices,
    Invocations,
    Vertices,
    LocalX,
    LocalY,
    LocalZ,
    Packing,
    MatrixOrder,
    OriginUpperLeft,
    PixelCenterInteger,
    Primitive,
    Spacing,
    Winding,
    PointMode,
    EarlyTests,
    Depth,
    Format,
    /// A bit for each of the words, which add up.
    BlendModes,
}

const KEYS: usize = Key::BlendModes as usize + 1;

/// Those that take a number, each with the parts of the language that bring it.
const NUMBERED: [(&str, Key, &[Extension]); 16] = [
    ("location", Key::Location, &[ExplicitLocation, SeparateShaders]),
    ("index", Key::Index, &[ExplicitLocation, UniformLocations]),
    ("component", Key::Component, &[EnhancedLayouts]),
    ("binding", Key::Binding, &[FreeQualifiers, Counters, StorageBuffers, Images]),
    ("offset", Key::Offset, &[Counters, EnhancedLayouts]),
    ("align", Key::Align, &[EnhancedLayouts]),
    ("stream", Key::Stream, &[DesktopShader5]),
    ("xfb_buffer", Key::FeedbackBuffer, &[EnhancedLayouts]),
    ("xfb_offset", Key::FeedbackOffset, &[EnhancedLayouts]),
    ("xfb_stride", Key::FeedbackStride, &[EnhancedLayouts]),
    ("max_vertices", Key::MaxVertices, &[Geometry]),
    ("invocations", Key::Invocations, &[Invocations]),
    ("vertices", Key::Vertices, &[Tessellation]),
    ("local_size_x", Key::LocalX, &[Compute]),
    ("local_size_y", Key::LocalY, &[Compute]),
    ("local_size_z", Key::LocalZ, &[Compute]),
];

const PRIMITIVES: [&str; 9] = [
    "points",
    "lines",
    "lines_adjacency",
    "triangles",
    "triangles_adjacency",
    "line_strip",
    "triangle_strip",
    "quads",
    "isolines",
];

pub const DEPTHS: [&str; 4] = ["depth_any", "depth_greater", "depth_less", "depth_unchanged"];

/// GLSL ES has the first [`ES_FORMATS`].
#[rustfmt::skip]
const FORMATS: [&str; 39] = [
    "rgba32f", "rgba16f", "r32f", "rgba8", "rgba8_snorm", "rgba32i", "rgba16i", "rgba8i", "r32i", "rgba32ui",
    "rgba16ui", "rgba8ui", "r32ui", "rg32f", "rg16f", "r11f_g11f_b10f", "r16f", "rgba16", "rgb10_a2", "rg16", "rg8",
    "r16", "r8", "rgba16_snorm", "rg16_snorm", "rg8_snorm", "r16_snorm", "r8_snorm", "rg32i", "rg16i", "rg8i", "r16i",
    "r8i", "rgb10_a2ui", "rg32ui", "rg16ui", "rg8ui", "r16ui", "r8ui",
];
const ES_FORMATS: usize = 13;

/// In the order of [`gl_raster::BlendMode`], and then the word for them all.
#[rustfmt::skip]
const BLEND_MODES: [&str; 16] = [
    "multiply", "screen", "overlay", "darken", "lighten", "colordodge", "colorburn", "hardlight", "softlight",
    "difference", "exclusion", "hsl_hue", "hsl_saturation", "hsl_color", "hsl_luminosity", "all_equations",
];

const WORDS: [(&[&str], Key, &[Extension]); 11] = [
    (&["shared", "packed", "std140", "std430"], Key::Packing, &[UniformBuffer, StorageBuffers]),
    (&["column_major", "row_major"], Key::MatrixOrder, &[UniformBuffer, StorageBuffers]),
    (&["origin_upper_left"], Key::OriginUpperLeft, &[FragCoordConventions]),
    (&["pixel_center_integer"], Key::PixelCenterInteger, &[FragCoordConventions]),
    (&PRIMITIVES, Key::Primitive, &[Geometry, Tessellation]),
    (&["equal_spacing", "fractional_even_spacing", "fractional_odd_spacing"], Key::Spacing, &[Tessellation]),
    (&["ccw", "cw"], Key::Winding, &[Tessellation]),
    (&["point_mode"], Key::PointMode, &[Tessellation]),
    (&["early_fragment_tests"], Key::EarlyTests, &[Images]),
    (&DEPTHS, Key::Depth, &[ConservativeDepth]),
    (&FORMATS, Key::Format, &[Images]),
];

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Layout([Option<usize>; KEYS]);

impl Layout {
    pub fn get(&self, key: Key) -> Option<usize> {
        self.0[key as usize]
    }

    pub fn has(&self, key: Key) -> bool {
        self.get(key).is_some()
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Fails if it says more than `keys` of the thing called `what`.
    pub fn allow(mut self, keys: &[Key], at: Position, what: &str) -> Checked {
        keys.iter().for_each(|key| self.0[*key as usize] = None);
        if self.is_empty() { Ok(()) } else { at.fault(format!("this layout does not apply to {what}")) }
    }

    /// A number that must be below `limit`.
    pub fn below(&self, key: Key, limit: usize, at: Position) -> Checked<Option<usize>> {
        let name = NUMBERED.iter().find(|row| row.1 == key).map_or("", |row| row.0);
        match self.get(key) {
            Some(value) if value >= limit => at.fault(format!("`{name}` must be below {limit}")),
            value => Ok(value),
        }
    }

    pub fn packing(&self) -> Option<Packing> {
        self.get(Key::Packing)
            .map(|word| [Packing::Shared, Packing::Packed, Packing::Std140, Packing::Std430][word])
    }

    pub fn is_row_major(&self) -> Option<bool> {
        self.get(Key::MatrixOrder).map(|word| word == 1)
    }

    pub fn topology(&self) -> Option<Topology> {
        Some(match PRIMITIVES[self.get(Key::Primitive)?] {
            "points" => Topology::Points,
            "lines" => Topology::Lines,
            "lines_adjacency" => Topology::LinesAdjacency,
            "triangles" => Topology::Triangles,
            "triangles_adjacency" => Topology::TrianglesAdjacency,
            "line_strip" => Topology::LineStrip,
            "triangle_strip" => Topology::TriangleStrip,
            _ => return None,
        })
    }

    pub fn domain(&self) -> Option<Domain> {
        Some(match PRIMITIVES[self.get(Key::Primitive)?] {
            "triangles" => Domain::Triangles,
            "quads" => Domain::Quads,
            "isolines" => Domain::Isolines,
            _ => return None,
        })
    }

    pub fn spacing(&self) -> Option<Spacing> {
        self.get(Key::Spacing)
            .map(|word| [Spacing::Equal, Spacing::FractionalEven, Spacing::FractionalOdd][word])
    }

    /// Of an image, with the kind of number that it holds.
    pub fn format(&self) -> Option<(&'static str, Scalar)> {
        let format = FORMATS[self.get(Key::Format)?];
        let scalar = match format.as_bytes() {
            [.., b'u', b'i'] => Scalar::Uint,
            [.., b'i'] => Scalar::Int,
            _ => Scalar::Float,
        };
        Some((format, scalar))
    }
}

impl Parser {
    /// Reads from after `layout`, and adds to what earlier ones said.
    pub fn add_layout(&mut self, layout: &mut Layout) -> Checked {
        self.expect("(")?;
        loop {
            let name = self.advance();
            let value = if self.accept("=") { Some(self.layout_value()?) } else { None };
            let (key, mut value) = self.layout_entry(&name, value)?;
            let earlier = layout.get(key);
            let must_agree = matches!(key, Key::Primitive | Key::Spacing | Key::Winding | Key::Depth);
            name.at.require(
                !must_agree || earlier.is_none_or(|earlier| earlier == value),
                "the layout contradicts itself",
            )?;
            if key == Key::BlendModes {
                value |= earlier.unwrap_or(0);
            }
            layout.0[key as usize] = Some(value);
            if !self.accept(",") {
                return self.expect(")");
            }
        }
    }

    fn layout_value(&mut self) -> Checked<usize> {
        let at = self.at();
        let is_literal = self.peek().class == Class::Number && [",", ")"].contains(&&*self.peek_past(1).text);
        let value = self.nested(Self::conditional)?;
        let is_integer = value.ty == Type::INT || value.ty == Type::UINT;
        let number = value
            .as_constant()
            .filter(|_| is_integer)
            .and_then(|words| usize::try_from(words[0].cast_signed()).ok());
        let Some(number) = number else {
            return at.fault("expected a constant integer that is not negative");
        };
        if !is_literal {
            self.require_extension(EnhancedLayouts, at, "an expression in a layout")?;
        }
        Ok(number)
    }

    fn layout_entry(&self, name: &Token, value: Option<usize>) -> Checked<(Key, usize)> {
        let is_es = self.dialect.is_es();
        let word = if is_es { name.text.to_string() } else { name.text.to_ascii_lowercase() };
        let place = |words: &[&str], word: &str| words.iter().position(|known| *known == word);
        let blend_mode = word.strip_prefix("blend_support_").and_then(|mode| place(&BLEND_MODES, mode));
        let found = match (value, blend_mode) {
            (Some(value), _) => {
                NUMBERED.iter().find(|row| row.0 == word).map(|&(_, key, needs)| (key, value, needs))
            }
            (None, Some(mode)) => {
                let bits = if mode + 1 == BLEND_MODES.len() { (1 << mode) - 1 } else { 1 << mode };
                Some((Key::BlendModes, bits, &[AdvancedBlending][..]))
            }
            (None, None) => {
                WORDS.iter().find_map(|&(words, key, needs)| Some((key, place(words, &word)?, needs)))
            }
        };
        let is_desktop_only =
            |&(key, value, _): &_| key == Key::Index || key == Key::Format && value >= ES_FORMATS;
        let Some((key, value, needs)) = found.filter(|found| !is_es || !is_desktop_only(found)) else {
            return name.at.fault(format!("{} is not a layout qualifier of this version", name.quoted()));
        };
        if !needs.iter().any(|extension| self.dialect.has(*extension)) {
            self.require_extension(needs[0], name.at, &name.quoted())?;
        }
        Ok((key, value))
    }
}
