//! The qualifiers before a declaration's type (sections 4.3 to 4.7).

use super::diagnostic::Checked;
use super::dialect::Extension;
use super::keywords::has_layout;
use super::lexer::{Class, Token, integer};
use super::parser::Parser;
use crate::ir::{FragCoordConvention, Interpolation, Packing};
use gl_raster::Topology;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum StorageQualifier {
    #[default]
    None,
    Const,
    Attribute,
    Varying,
    Uniform,
    In,
    Out,
}

/// What `layout(...)` says.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Layout {
    pub location: Option<usize>,
    pub index: Option<usize>,
    pub packing: Option<Packing>,
    pub is_row_major: Option<bool>,
    pub frag_coord: FragCoordConvention,
    pub primitive: Option<Topology>,
    pub max_vertices: Option<usize>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Qualifiers {
    pub storage: StorageQualifier,
    pub is_invariant: bool,
    pub is_centroid: bool,
    pub interpolation: Option<Interpolation>,
    pub layout: Layout,
}

impl Qualifiers {
    /// Those that only what passes between stages can have.
    pub fn has_varying_ones(&self) -> bool {
        self.is_invariant || self.is_centroid || self.interpolation.is_some()
    }
}

const INTERPOLATIONS: [(&str, Interpolation); 3] = [
    ("smooth", Interpolation::Smooth),
    ("flat", Interpolation::Flat),
    ("noperspective", Interpolation::NoPerspective),
];

const PRIMITIVES: [(&str, Topology); 7] = [
    ("points", Topology::Points),
    ("lines", Topology::Lines),
    ("lines_adjacency", Topology::LinesAdjacency),
    ("triangles", Topology::Triangles),
    ("triangles_adjacency", Topology::TrianglesAdjacency),
    ("line_strip", Topology::LineStrip),
    ("triangle_strip", Topology::TriangleStrip),
];

impl Parser {
    pub fn starts_with_qualifier(&self) -> bool {
        match &*self.peek().text {
            "const" | "attribute" | "varying" | "uniform" | "in" | "out" => true,
            "invariant" | "precision" | "lowp" | "mediump" | "highp" => self.has_120(),
            "centroid" => self.dialect.version >= 120,
            "smooth" | "flat" | "noperspective" => self.dialect.version >= 130,
            "layout" => has_layout(self.dialect),
            _ => false,
        }
    }

    /// They come in a fixed order. `layout` may also come before the storage qualifier's neighbours.
    pub fn qualifiers(&mut self) -> Checked<Qualifiers> {
        let mut layout = self.layout()?;
        let is_invariant = self.has_120() && self.accept("invariant");
        let mut interpolation = None;
        if self.dialect.version >= 130 {
            interpolation =
                INTERPOLATIONS.into_iter().find(|(word, _)| self.accept(word)).map(|(_, kind)| kind);
        }
        if interpolation == Some(Interpolation::NoPerspective) {
            self.require_desktop(self.at(), "`noperspective`")?;
        }
        if layout == Layout::default() && !self.dialect.is_es() {
            layout = self.layout()?;
        }
        let is_centroid = self.dialect.version >= 120 && self.accept("centroid");
        Ok(Qualifiers {
            storage: self.storage_qualifier()?,
            is_invariant,
            is_centroid,
            interpolation,
            layout,
        })
    }

    fn storage_qualifier(&mut self) -> Checked<StorageQualifier> {
        let qualifier = match &*self.peek().text {
            "const" => StorageQualifier::Const,
            "attribute" => StorageQualifier::Attribute,
            "varying" => StorageQualifier::Varying,
            "uniform" => StorageQualifier::Uniform,
            "in" => StorageQualifier::In,
            "out" => StorageQualifier::Out,
            _ => return Ok(StorageQualifier::None),
        };
        let word = self.advance();
        if matches!(qualifier, StorageQualifier::Attribute | StorageQualifier::Varying)
            && self.dialect.is_es_300()
        {
            return word.at.fault(format!("GLSL ES 3.00 has `in` and `out`, not {}", word.quoted()));
        }
        let comes_with_extension = self.dialect.has(Extension::ExplicitLocation)
            || self.dialect.has(Extension::FragCoordConventions);
        if matches!(qualifier, StorageQualifier::In | StorageQualifier::Out) && !comes_with_extension {
            self.require_version(130, word.at, &format!("{} on a variable", word.quoted()))?;
        }
        Ok(qualifier)
    }

    fn layout(&mut self) -> Checked<Layout> {
        let mut layout = Layout::default();
        if !has_layout(self.dialect) || !self.accept("layout") {
            return Ok(layout);
        }
        self.expect("(")?;
        loop {
            let name = self.advance();
            let value = if self.accept("=") { Some(self.layout_value()?) } else { None };
            self.add_to_layout(&mut layout, &name, value)?;
            if !self.accept(",") {
                return self.expect(")").map(|()| layout);
            }
        }
    }

    fn layout_value(&mut self) -> Checked<usize> {
        let token = self.peek();
        let value =
            integer(token.text.trim_end_matches(['u', 'U'])).and_then(|value| i32::try_from(value).ok());
        match value {
            Some(value) if token.class == Class::Number => {
                self.advance();
                Ok(value as usize)
            }
            _ => self.unexpected("an integer that is not negative"),
        }
    }

    fn add_to_layout(&self, layout: &mut Layout, name: &Token, value: Option<usize>) -> Checked {
        let word = if self.dialect.is_es() { name.text.to_string() } else { name.text.to_ascii_lowercase() };
        let primitive =
            PRIMITIVES.into_iter().find(|(known, _)| *known == word).map(|(_, topology)| topology);
        match (&*word, value) {
            ("location", Some(_)) => layout.location = value,
            ("index", Some(_)) if !self.dialect.is_es() => layout.index = value,
            ("max_vertices", Some(_)) => layout.max_vertices = value,
            ("shared", None) => layout.packing = Some(Packing::Shared),
            ("packed", None) => layout.packing = Some(Packing::Packed),
            ("std140", None) => layout.packing = Some(Packing::Std140),
            ("row_major", None) => layout.is_row_major = Some(true),
            ("column_major", None) => layout.is_row_major = Some(false),
            ("origin_upper_left", None) => layout.frag_coord.origin_upper_left = true,
            ("pixel_center_integer", None) => layout.frag_coord.pixel_center_integer = true,
            (_, None) if primitive.is_some() => {
                name.at.require(layout.primitive.is_none(), "a layout names only one primitive")?;
                layout.primitive = primitive;
            }
            _ => {
                return name.at.fault(format!("{} is not a layout qualifier of this version", name.quoted()));
            }
        }
        let extension = match &*word {
            "location" | "index" => Extension::ExplicitLocation,
            "origin_upper_left" | "pixel_center_integer" => Extension::FragCoordConventions,
            _ => Extension::UniformBuffer,
        };
        self.require_extension(extension, name.at, &name.quoted())
    }
}
