//! Numbers and constants as a journal writes them.

use crate::ToValues;
use crate::debug::EnumName;
use gl_raster::Topology;
use gl_raster::format::Numeric;
use gl_raster::pixel_history::Components;
use gl_shader::ir::Scalar;

pub(crate) fn enum_name(constant: impl ToValues) -> String {
    EnumName(constant.to_values().unsigned_integers().next().unwrap_or(0)).to_string()
}

/// Their constants are too small to have one name each.
pub fn topology(topology: Topology) -> &'static str {
    match topology {
        Topology::Patches => "GL_PATCHES",
        Topology::Points => "GL_POINTS",
        Topology::Lines => "GL_LINES",
        Topology::LineLoop => "GL_LINE_LOOP",
        Topology::LineStrip => "GL_LINE_STRIP",
        Topology::Triangles => "GL_TRIANGLES",
        Topology::TriangleStrip => "GL_TRIANGLE_STRIP",
        Topology::TriangleFan => "GL_TRIANGLE_FAN",
        Topology::Quads => "GL_QUADS",
        Topology::QuadStrip => "GL_QUAD_STRIP",
        Topology::Polygon => "GL_POLYGON",
        Topology::LinesAdjacency => "GL_LINES_ADJACENCY",
        Topology::LineStripAdjacency => "GL_LINE_STRIP_ADJACENCY",
        Topology::TrianglesAdjacency => "GL_TRIANGLES_ADJACENCY",
        Topology::TriangleStripAdjacency => "GL_TRIANGLE_STRIP_ADJACENCY",
    }
}

/// With about five figures.
pub fn number(value: f64) -> String {
    if value == value as i64 as f64 {
        return (value as i64).to_string();
    }
    if !(1e-3..1e6).contains(&value.abs()) {
        return format!("{value:.4e}");
    }
    let text = format!("{value:.5}");
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// Several get brackets.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    match &Vec::from_iter(items)[..] {
        [only] => only.clone(),
        items => format!("({})", items.join(", ")),
    }
}

pub(crate) fn numbers<T: Into<f64>>(values: impl IntoIterator<Item = T>) -> String {
    list(values.into_iter().map(|value| number(value.into())))
}

pub fn word_as(word: u32, scalar: Scalar) -> String {
    match scalar {
        Scalar::Float => number(f32::from_bits(word).into()),
        Scalar::Int => word.cast_signed().to_string(),
        Scalar::Uint => word.to_string(),
        // It is only half of one.
        Scalar::Double => format!("{word:#010x}"),
        Scalar::Bool => (word != 0).to_string(),
    }
}

pub(crate) fn words_as(words: &[u32], scalar: Scalar) -> String {
    list(words.iter().map(|word| word_as(*word, scalar)))
}

/// In steps of 1/255, as pictures have them, unless it lies outside their range.
pub fn color(values: [f32; 4]) -> String {
    if !values.iter().all(|value| (0.0..=1.0).contains(value)) {
        return numbers(values);
    }
    format!("rgba{}", numbers(values.map(|value| libm::roundf(value * 255.0))))
}

pub fn components(Components { words, numeric }: Components) -> String {
    match numeric {
        Numeric::Sint => words_as(&words, Scalar::Int),
        Numeric::Uint => words_as(&words, Scalar::Uint),
        Numeric::Unorm | Numeric::Srgb => color(words.map(f32::from_bits)),
        _ => words_as(&words, Scalar::Float),
    }
}
