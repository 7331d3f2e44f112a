//! Declaring and defining functions (section 6.1).

use super::built_in_functions::overloads;
use super::diagnostic::Checked;
use super::lexer::Token;
use super::parser::{Inside, Parser};
use crate::front::declarations::MEMORY_QUALIFIERS;
use crate::front::qualifiers::{Qualifiers, StorageQualifier};
use crate::ir::{Body, Function, FunctionId, Parameter, Precision, Storage, Type, Variable};
use crate::limits::OVERLOADS;

impl Parser {
    /// Reads from the function's name on.
    pub fn function(&mut self, result: Type, precision: Option<Precision>) -> Checked<FunctionId> {
        let name = self.identifier()?;
        let at = name.at;
        at.require(
            self.inside.is_none() || !self.has_120(),
            "only GLSL 1.10 declares a function inside another",
        )?;
        let has_size = result == Type::Void || result.size() > 0;
        at.require(has_size && !result.has_sampler(), "a function cannot return this type")?;
        if self.dialect.is_es_100() && result.has_array() {
            self.require_version(120, at, "returning an array")?;
        }
        let (names, parameters) = self.parameters()?;
        let is_plain = result == Type::Void && parameters.is_empty();
        at.require(is_plain || !name.is("main"), "`main` takes nothing and returns `void`")?;
        self.check_against_built_ins(&name, &parameters)?;
        let id = self.declare_function(&name, result, parameters)?;
        let declared = *self.result_precisions.entry(id).or_insert(precision);
        at.require(declared == precision, &format!("{} was declared with another precision", name.quoted()))?;
        if self.inside.is_some() || !self.peek().is("{") {
            let is_first = self.prototypes.insert(id);
            at.require(
                is_first || !self.dialect.is_es_100(),
                "GLSL ES 1.00 gives a function only one prototype",
            )?;
            return self.expect(";").map(|()| id);
        }
        at.require(self.unit.functions[id].body.is_none(), &format!("{} is already defined", name.quoted()))?;
        self.unit.functions[id].body = Some(self.scoped(|parser| parser.body(id, &name, &names))?);
        Ok(id)
    }

    /// With their names.
    pub fn parameters(&mut self) -> Checked<(Vec<Option<Token>>, Vec<Parameter>)> {
        self.expect("(")?;
        if self.peek_past(1).is(")") {
            self.accept("void");
        }
        let mut parameters = Vec::new();
        while !self.accept(")") {
            if !parameters.is_empty() {
                self.expect(",")?;
            }
            parameters.push(self.parameter()?);
        }
        Ok(parameters.into_iter().unzip())
    }

    /// GLSL ES 1.00 can overload a built-in function but not replace it, and 3.00 can do neither.
    fn check_against_built_ins(&self, name: &Token, parameters: &[Parameter]) -> Checked {
        if !self.dialect.is_es() {
            return Ok(());
        }
        let types = |parameters: &[Parameter]| {
            Vec::from_iter(parameters.iter().map(|parameter| parameter.ty.clone()))
        };
        let clashes = overloads(&name.text, self.unit.stage, self.dialect)
            .iter()
            .any(|built_in| self.dialect.is_es_300() || types(&built_in.parameters) == types(parameters));
        name.at.require(!clashes, &format!("{} is a built-in function", name.quoted()))
    }

    fn parameter(&mut self) -> Checked<(Option<Token>, Parameter)> {
        let at = self.at();
        let qualifiers = self.qualifiers(true)?;
        let Qualifiers { storage, is_const, decoration, .. } = qualifiers;
        let is_out = matches!(storage, StorageQualifier::Out | StorageQualifier::InOut);
        let has_direction = is_out || matches!(storage, StorageQualifier::None | StorageQualifier::In);
        let has_others = qualifiers.has_varying_ones()
            || decoration.is_patch
            || qualifiers.is_subroutine
            || !qualifiers.layout.is_empty();
        at.require(has_direction && !has_others, "a parameter cannot have this qualifier")?;
        let (base, _) = self.declared_type(qualifiers.precision)?;
        at.require(
            !qualifiers.has_memory_ones() || matches!(base.innermost(), Type::Image(_)),
            MEMORY_QUALIFIERS,
        )?;
        let name = if self.peek().is(",") || self.peek().is(")") { None } else { Some(self.identifier()?) };
        let ty = self.array_suffix(base)?;
        at.require(ty.size() > 0, "a parameter needs a type with a size")?;
        at.require(!is_out || !is_const && !ty.has_sampler(), "a constant or a sampler cannot be an output")?;
        if is_out && ty.is_array() && !self.dialect.is_es() {
            self.require_version(120, at, "an array as an output")?;
        }
        Ok((name, Parameter { ty, is_in: storage != StorageQualifier::Out, is_out, is_const, decoration }))
    }

    fn declare_function(
        &mut self,
        name: &Token,
        result: Type,
        parameters: Vec<Parameter>,
    ) -> Checked<FunctionId> {
        let types = parameters.iter().map(|parameter| parameter.ty.clone()).collect();
        let functions = &mut self.unit.functions;
        let id = *self.signatures.entry((name.text.clone(), types)).or_insert(functions.len());
        if let Some(old) = functions.get(id) {
            let cause = format!("{} was declared with another result or other qualifiers", name.quoted());
            name.at.require(old.result == result && old.parameters == parameters, &cause)?;
        } else {
            functions.push(Function {
                name: name.text.to_string(),
                result,
                parameters,
                subroutine_of: Vec::new(),
                index: None,
                body: None,
            });
        }
        let has_120 = self.has_120();
        let overloads = &mut self
            .claim(name, |old| has_120 && old.variable.is_some() || old.is_block || old.instance.is_some())?
            .functions;
        if !overloads.contains(&id) {
            overloads.push(id);
        }
        if overloads.len() > OVERLOADS {
            return name.at.fault(format!("more than {OVERLOADS} functions have this name"));
        }
        Ok(id)
    }

    fn body(&mut self, id: FunctionId, name: &Token, names: &[Option<Token>]) -> Checked<Body> {
        let Function { result: ty, parameters, .. } = self.unit.functions[id].clone();
        let result = self.add_variable(Variable::new("", ty.clone(), Storage::Local));
        for (parameter, Parameter { ty, is_const, decoration, .. }) in names.iter().zip(parameters) {
            let variable =
                |name| Variable { is_const, decoration, ..Variable::new(name, ty, Storage::Local) };
            match parameter {
                Some(parameter) => self.declare_variable(parameter, variable(&parameter.text))?,
                None if self.dialect.is_es() => self.add_variable(variable("")),
                None => return name.at.fault("a parameter has no name"),
            };
        }
        self.inside = Some(Inside {
            result,
            has_return: false,
            loops: 0,
            switches: 0,
            branches: 0,
            is_main: name.is("main"),
        });
        let mut statements = Vec::new();
        self.statement_in_this_scope(&mut statements)?;
        let has_return = self.inside.take().is_some_and(|inside| inside.has_return);
        name.at.require(has_return || ty == Type::Void, &format!("{} returns nothing", name.quoted()))?;
        Ok(Body { variables: result..self.unit.variables.len(), statements })
    }
}
