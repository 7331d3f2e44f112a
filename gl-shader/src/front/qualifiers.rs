//! The qualifiers before a declaration's type (sections 4.3 to 4.7).

use crate::front::extensions::Extension;
use crate::front::keywords::has_layout;
use crate::front::layout::Layout;
use crate::front::lexer::Class;
use crate::front::{Checked, Parser};
use crate::ir::{Decoration, Interpolation, Precision};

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
    InOut,
    Buffer,
    Shared,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Qualifiers {
    pub storage: StorageQualifier,
    /// Of a parameter, which has a direction besides.
    pub is_const: bool,
    pub is_invariant: bool,
    /// No operation is ever fused or reordered, so it changes nothing.
    pub is_precise: bool,
    pub is_centroid: bool,
    pub is_restrict: bool,
    pub is_subroutine: bool,
    pub interpolation: Option<Interpolation>,
    pub precision: Option<Precision>,
    /// Only what single words give.
    pub decoration: Decoration,
    pub layout: Layout,
}

impl Qualifiers {
    /// Those that only what passes between stages can have.
    pub fn has_varying_ones(&self) -> bool {
        self.is_invariant || self.is_centroid || self.decoration.is_sample || self.interpolation.is_some()
    }

    pub fn has_memory_ones(&self) -> bool {
        let Decoration { is_read_only, is_write_only, is_coherent, is_volatile, .. } = self.decoration;
        self.is_restrict || is_read_only || is_write_only || is_coherent || is_volatile
    }

    /// Those of a block's member, with the block's.
    pub fn within(mut self, block: &Self) -> Self {
        self.decoration.is_patch |= block.decoration.is_patch;
        self.decoration.is_read_only |= block.decoration.is_read_only;
        self.decoration.is_write_only |= block.decoration.is_write_only;
        self
    }
}

/// A declaration has one of each at most. Before GLSL 4.20 they come in this order, but for the last three.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Kind {
    Precise,
    Invariant,
    Interpolation,
    Auxiliary,
    Const,
    Storage,
    Precision,
    Layout,
    Memory,
    Subroutine,
}

impl Parser {
    fn qualifier_kind(&self, is_parameter: bool) -> Option<Kind> {
        let dialect = self.dialect;
        let has = |extension| self.is_built_in || dialect.has(extension);
        let (kind, exists) = match &*self.peek().text {
            "const" if is_parameter => (Kind::Const, true),
            "const" | "attribute" | "varying" | "uniform" | "in" | "out" | "inout" => (Kind::Storage, true),
            "buffer" => (Kind::Storage, has(Extension::StorageBuffers)),
            "shared" => (Kind::Storage, has(Extension::Compute)),
            "precise" => (Kind::Precise, has(Extension::Shader5)),
            "invariant" => (Kind::Invariant, self.has_120()),
            "smooth" | "flat" | "noperspective" => (Kind::Interpolation, dialect.version >= 130),
            "centroid" => (Kind::Auxiliary, dialect.version >= 120),
            "sample" => (Kind::Auxiliary, has(Extension::Shader5)),
            "patch" => (Kind::Auxiliary, has(Extension::Tessellation)),
            "lowp" | "mediump" | "highp" => {
                (Kind::Precision, self.has_120() || self.peek_past(1).class == Class::Word)
            }
            "layout" => (Kind::Layout, has_layout(dialect)),
            "coherent" | "volatile" | "restrict" | "readonly" | "writeonly" => {
                (Kind::Memory, has(Extension::Images) || has(Extension::StorageBuffers))
            }
            "subroutine" => (Kind::Subroutine, has(Extension::Subroutines)),
            _ => return None,
        };
        exists.then_some(kind)
    }

    pub fn starts_with_qualifier(&self) -> bool {
        self.qualifier_kind(false).is_some() || self.has_120() && self.peek().is("precision")
    }

    pub fn qualifiers(&mut self, is_parameter: bool) -> Checked<Qualifiers> {
        let mut qualifiers = Qualifiers::default();
        let mut seen = Vec::new();
        while let Some(kind) = self.qualifier_kind(is_parameter) {
            self.check_order(kind, &seen)?;
            seen.extend((!seen.contains(&kind)).then_some(kind));
            match kind {
                Kind::Precision => qualifiers.precision = self.precision_qualifier()?,
                Kind::Storage => qualifiers.storage = self.storage_qualifier(is_parameter)?,
                _ => self.add_qualifier(&mut qualifiers)?,
            }
        }
        Ok(qualifiers)
    }

    fn check_order(&self, kind: Kind, seen: &[Kind]) -> Checked {
        let word = self.peek();
        let is_free = self.dialect.has(Extension::FreeQualifiers);
        let may_repeat = kind == Kind::Memory
            || kind == Kind::Layout && (is_free || self.dialect.has(Extension::EnhancedLayouts));
        if seen.contains(&kind) && !may_repeat {
            return word.at.fault(format!("{} follows a qualifier of its own kind", word.quoted()));
        }
        let is_late = seen.iter().any(|&earlier| match kind {
            Kind::Layout => self.dialect.is_es() || (Kind::Auxiliary..=Kind::Precision).contains(&earlier),
            _ => kind < earlier && earlier <= Kind::Precision,
        });
        if is_late {
            self.require_extension(
                Extension::FreeQualifiers,
                word.at,
                &format!("{} in this place", word.quoted()),
            )?;
        }
        Ok(())
    }

    fn add_qualifier(&mut self, qualifiers: &mut Qualifiers) -> Checked {
        let word = self.advance();
        let decoration = &mut qualifiers.decoration;
        match &*word.text {
            "layout" => self.add_layout(&mut qualifiers.layout)?,
            "smooth" => qualifiers.interpolation = Some(Interpolation::Smooth),
            "flat" => qualifiers.interpolation = Some(Interpolation::Flat),
            "noperspective" => {
                self.require_desktop(word.at, "`noperspective`")?;
                qualifiers.interpolation = Some(Interpolation::NoPerspective);
            }
            "const" => qualifiers.is_const = true,
            "precise" => qualifiers.is_precise = true,
            "invariant" => qualifiers.is_invariant = true,
            "centroid" => qualifiers.is_centroid = true,
            "restrict" => qualifiers.is_restrict = true,
            "subroutine" => qualifiers.is_subroutine = true,
            "sample" => decoration.is_sample = true,
            "patch" => decoration.is_patch = true,
            "coherent" => decoration.is_coherent = true,
            "volatile" => decoration.is_volatile = true,
            "readonly" => decoration.is_read_only = true,
            _ => decoration.is_write_only = true,
        }
        Ok(())
    }

    fn storage_qualifier(&mut self, is_parameter: bool) -> Checked<StorageQualifier> {
        let word = self.advance();
        let qualifier = match &*word.text {
            "const" => StorageQualifier::Const,
            "attribute" => StorageQualifier::Attribute,
            "varying" => StorageQualifier::Varying,
            "uniform" => StorageQualifier::Uniform,
            "buffer" => StorageQualifier::Buffer,
            "shared" => StorageQualifier::Shared,
            "in" => StorageQualifier::In,
            "out" => StorageQualifier::Out,
            _ => StorageQualifier::InOut,
        };
        if matches!(qualifier, StorageQualifier::Attribute | StorageQualifier::Varying)
            && self.dialect.is_es_300()
        {
            return word.at.fault(format!("GLSL ES 3.00 has `in` and `out`, not {}", word.quoted()));
        }
        let extensions = [
            Extension::ExplicitLocation,
            Extension::FragCoordConventions,
            Extension::SeparateShaders,
            Extension::ConservativeDepth,
        ];
        let exists_anyway =
            is_parameter || extensions.into_iter().any(|extension| self.dialect.has(extension));
        if matches!(qualifier, StorageQualifier::In | StorageQualifier::Out) && !exists_anyway {
            self.require_version(130, word.at, &format!("{} on a variable", word.quoted()))?;
        }
        Ok(qualifier)
    }
}
