//! Type specifiers: structures and arrays (sections 4.1.8 and 4.1.9).

use super::diagnostic::{Checked, Position};
use super::extensions::Extension;
use super::keywords::{built_in_type, is_keyword};
use super::lexer::Token;
use super::parser::Parser;
use crate::ir::{Struct, Type};
use crate::limits::NESTING;
use std::collections::HashSet;
use std::sync::Arc;

impl Parser {
    pub fn named_type(&self, name: &Token) -> Option<Type> {
        built_in_type(&name.text, self.dialect)
            .or_else(|| self.find(&name.text, |symbol| symbol.variable.is_some())?.structure.clone())
    }

    pub fn type_specifier(&mut self) -> Checked<Type> {
        let ty = if self.accept("struct") {
            self.nested(Self::structure)?
        } else {
            let Some(ty) = self.named_type(self.peek()) else {
                if !is_keyword(&self.peek().text, self.dialect) {
                    self.require_not_later(self.peek(), |dialect| is_keyword(&self.peek().text, dialect))?;
                }
                return self.unexpected("a type");
            };
            self.advance();
            ty
        };
        if self.peek().is("[") {
            self.require_version(120, self.at(), "an array type")?;
        }
        self.array_suffix(ty)
    }

    /// Reads any number of `[length]` or `[]`.
    pub fn array_suffix(&mut self, element: Type) -> Checked<Type> {
        let at = self.at();
        let lengths = self.array_lengths()?;
        if lengths.is_empty() {
            return Ok(element);
        }
        at.require(element != Type::Void, "an array cannot hold `void`")?;
        if element.is_array() {
            self.require_arrays_of_arrays(at)?;
        }
        self.within_limits(element.in_arrays(&lengths))
    }

    fn require_arrays_of_arrays(&self, at: Position) -> Checked {
        self.require_extension(Extension::ArraysOfArrays, at, "an array of arrays")
    }

    /// Zero stands for `[]`.
    pub fn array_lengths(&mut self) -> Checked<Vec<usize>> {
        let mut lengths = Vec::new();
        while self.peek().is("[") {
            let at = self.advance().at;
            if !lengths.is_empty() {
                self.require_arrays_of_arrays(at)?;
            }
            at.require(lengths.len() < NESTING, &format!("arrays nest more than {NESTING} deep"))?;
            lengths.push(self.array_length(at)?);
        }
        Ok(lengths)
    }

    fn array_length(&mut self, at: Position) -> Checked<usize> {
        let mut length = 0;
        if !self.peek().is("]") {
            let sequences = self.sequences;
            let given = self.nested(Self::conditional)?;
            let has_fit_commas = self.sequences == sequences || self.dialect.is_es_100();
            let is_integer = given.ty.is_integer() && given.ty.size() == 1 && has_fit_commas;
            let (Some(value), true) = (given.as_constant(), is_integer) else {
                return at.fault("an array's length must be a constant integer");
            };
            at.require(value[0].cast_signed() > 0, "an array's length must be above zero")?;
            length = value[0] as usize;
        }
        self.expect("]")?;
        Ok(length)
    }

    pub fn within_limits(&self, ty: Type) -> Checked<Type> {
        if ty.size() > self.largest_type {
            return self.at().fault(format!("`{ty}` has more than {} components", self.largest_type));
        }
        if ty.nesting() > NESTING {
            return self.at().fault(format!("structures and arrays nest more than {NESTING} deep"));
        }
        Ok(ty)
    }

    fn structure(&mut self) -> Checked<Type> {
        let name = if self.peek().is("{") { None } else { Some(self.identifier()?) };
        self.expect("{")?;
        let mut fields = Vec::new();
        let mut precisions = Vec::new();
        let mut names = HashSet::new();
        while fields.is_empty() || !self.accept("}") {
            let is_embedded = self.peek().is("struct") && self.has_120();
            self.at().require(!is_embedded, "only GLSL 1.10 defines a structure inside another")?;
            let (base, precision) = self.declared_type(None)?;
            self.at().require(
                !matches!(base.innermost(), Type::AtomicCounter | Type::Subroutine(_)),
                "a structure cannot hold this type",
            )?;
            loop {
                let field = self.identifier()?;
                let ty = self.array_suffix(base.clone())?;
                field.at.require(ty.size() > 0, "a field needs a type with a size")?;
                field.at.require(names.insert(field.text.clone()), "two fields have this name")?;
                fields.push((field.text.to_string(), ty));
                precisions.push(precision);
                if !self.accept(",") {
                    break;
                }
            }
            self.expect(";")?;
        }
        let text = name.as_ref().map_or("", |name| &name.text).to_owned();
        let ty = self.within_limits(Type::Struct(Arc::new(Struct::new(text, fields, precisions))))?;
        if let Some(name) = &name {
            self.claim(name, |old| {
                old.variable.is_some() || old.is_block || old.instance.is_some() || !old.functions.is_empty()
            })?
            .structure = Some(ty.clone());
        }
        Ok(ty)
    }
}
