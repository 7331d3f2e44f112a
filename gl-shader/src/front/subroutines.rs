//! Subroutine types, functions and uniforms (section 6.1.2 of GLSL 4.50).

use super::layout::Key;
use crate::front::built_in_functions::Signature;
use crate::front::extensions::Extension;
use crate::front::lexer::Token;
use crate::front::operators::unfolded;
use crate::front::qualifiers::{Qualifiers, StorageQualifier};
use crate::front::{Checked, Parser, Position};
use crate::ir::{Expression, Kind, Type};
use crate::limits::SUBROUTINES;
use std::sync::Arc;

impl Parser {
    /// Reads from after `subroutine`, in a declaration that is not of a uniform.
    pub fn subroutine_declaration(&mut self, qualifiers: Qualifiers, at: Position) -> Checked {
        at.require(self.inside.is_none(), "subroutines belong outside functions")?;
        at.require(qualifiers.storage == StorageQualifier::None, "only a uniform can hold a subroutine")?;
        if !self.accept("(") {
            qualifiers.layout.allow(&[], at, "a subroutine type")?;
            return self.subroutine_type();
        }
        let mut types: Vec<Arc<str>> = Vec::new();
        while types.is_empty() || self.accept(",") {
            let name = self.identifier()?;
            let Some(Type::Subroutine(ty)) = self.named_type(&name) else {
                return name.at.fault(format!("{} is not a subroutine type", name.quoted()));
            };
            types.push(ty);
        }
        self.expect(")")?;
        qualifiers.layout.allow(&[Key::Index], at, "a subroutine")?;
        let index = qualifiers.layout.below(Key::Index, SUBROUTINES, at)?;
        if index.is_some() {
            self.require_extension(Extension::UniformLocations, at, "the index of a subroutine")?;
        }
        let (result, precision) = self.declared_type(None)?;
        let id = self.function(result, precision)?;
        let function = &mut self.unit.functions[id];
        at.require(function.body.is_some(), "a subroutine cannot be a prototype")?;
        for ty in &types {
            let (result, parameters) = &self.subroutine_types[ty];
            let agrees = *result == function.result && *parameters == function.parameters;
            at.require(agrees, &format!("`{}` does not have the signature of `{ty}`", function.name))?;
        }
        (function.subroutine_of, function.index) = (types, index);
        Ok(())
    }

    fn subroutine_type(&mut self) -> Checked {
        let (result, _) = self.declared_type(None)?;
        let name = self.identifier()?;
        let (_, parameters) = self.parameters()?;
        let ty: Arc<str> = (*name.text).into();
        self.claim(&name, |old| old.variable.is_some() || !old.functions.is_empty())?.structure =
            Some(Type::Subroutine(ty.clone()));
        self.subroutine_types.insert(ty, (result, parameters));
        self.expect(";")
    }

    /// Reads the indices and the arguments that follow the name of a subroutine uniform.
    pub fn call_subroutine(&mut self, name: &Token, mut chosen: Expression) -> Checked<Expression> {
        while self.accept("[") {
            let index = self.expression()?;
            self.expect("]")?;
            chosen = self.index(chosen, index, name.at)?;
        }
        let Type::Subroutine(ty) = &chosen.ty else { return Ok(chosen) };
        let (result, parameters) = self.subroutine_types[ty].clone();
        let arguments = self.arguments()?;
        let signature = Signature { kind: Kind::CallSubroutine, result, parameters, constant_place: None };
        let mut call = self.call_among(name, vec![signature], arguments)?;
        call.operands.insert(0, chosen);
        unfolded(call.kind, call.ty, call.operands, name.at)
    }
}
