//! Precision qualifiers (section 4.5 of GLSL ES 3.00). They are checked, and then every number gets 32 bits.

use super::diagnostic::{Checked, Position};
use super::lexer::Class;
use super::parser::Parser;
use crate::ir::{Precision, Scalar, Type};

/// The type whose default precision applies to `ty`, if it takes one.
fn governing_type(ty: &Type) -> Option<Type> {
    match ty.innermost() {
        opaque @ (Type::Sampler(_) | Type::Image(_) | Type::AtomicCounter) => Some(opaque.clone()),
        other => match other.scalar()? {
            Scalar::Float | Scalar::Double => Some(Type::FLOAT),
            Scalar::Int | Scalar::Uint => Some(Type::INT),
            Scalar::Bool => None,
        },
    }
}

impl Parser {
    pub fn precision_qualifier(&mut self) -> Checked<Option<Precision>> {
        let token = self.peek().clone();
        let precision = match &*token.text {
            "lowp" => Precision::Low,
            "mediump" => Precision::Medium,
            "highp" => Precision::High,
            _ => return Ok(None),
        };
        if !self.has_120() && self.peek_past(1).class != Class::Word {
            return Ok(None);
        }
        self.advance();
        self.require_precisions(token.at, &token.quoted())?;
        Ok(Some(precision))
    }

    fn require_precisions(&self, at: Position, feature: &str) -> Checked {
        if self.dialect.is_es() { Ok(()) } else { self.require_version(130, at, feature) }
    }

    /// Reads the type of something that is being declared. Only GLSL ES gives it a precision.
    pub fn declared_type(&mut self, given: Option<Precision>) -> Checked<(Type, Option<Precision>)> {
        let at = self.at();
        let given = if given.is_some() { given } else { self.precision_qualifier()? };
        let ty = self.type_specifier()?;
        let is_low_counter = ty == Type::AtomicCounter && given.is_some_and(|given| given != Precision::High);
        at.require(!is_low_counter, "an atomic counter must be `highp`")?;
        let Some(governing) = governing_type(&ty) else {
            at.require(given.is_none(), &format!("`{}` takes no precision", ty.without_array()))?;
            return Ok((ty, None));
        };
        if !self.dialect.is_es() || self.is_built_in {
            return Ok((ty, None));
        }
        match given.or(self.default_precision_of(&governing)) {
            None => {
                at.fault(format!("`{ty}` needs a precision: put `precision mediump {governing};` before it"))
            }
            precision => Ok((ty, precision)),
        }
    }

    /// Reads from after `precision`.
    pub fn default_precision(&mut self, at: Position) -> Checked {
        self.require_precisions(at, "`precision`")?;
        let Some(precision) = self.precision_qualifier()? else {
            return self.unexpected("`lowp`, `mediump` or `highp`");
        };
        let ty = self.type_specifier()?;
        let is_basic = governing_type(&ty).as_ref() == Some(&ty);
        at.require(is_basic, "only `float`, `int` and samplers have a default precision")?;
        at.require(
            ty != Type::AtomicCounter || precision == Precision::High,
            "an atomic counter must be `highp`",
        )?;
        self.set_default_precision(ty, precision);
        self.expect(";")
    }
}
