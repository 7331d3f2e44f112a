//! Calls: choosing among overloads (section 6.1), and constructors (section 5.4).

use super::built_in_functions::{Signature, overloads};
use super::declarations::initialization;
use super::diagnostic::{Checked, Position};
use super::dialect::Dialect;
use super::lexer::{Class, Token};
use super::operators::unfolded;
use super::parser::Parser;
use crate::ir::{Expression, Kind, Operation, Parameter, Stage, Storage, Type, Variable};
use crate::limits::TEXEL_OFFSETS;
use gl_raster::shader::Unary;
use std::sync::Arc;

impl Parser {
    /// Before desktop GLSL 1.30, a shader's own declaration of a name hides every built-in function that has it.
    fn candidates(&self, name: &Token) -> Vec<Signature> {
        let Some(symbol) = self.find(&name.text, |symbol| !symbol.functions.is_empty()) else {
            return overloads(&name.text, self.unit.stage, self.dialect);
        };
        let signature = |id: &usize| {
            let function = &self.unit.functions[*id];
            Signature {
                kind: Kind::Call(*id),
                result: function.result.clone(),
                parameters: function.parameters.clone(),
                offset_place: None,
            }
        };
        let mut signatures: Vec<_> = symbol.functions.iter().map(signature).collect();
        if (self.dialect.version >= 130 || self.dialect.is_es()) && !signatures.is_empty() {
            let mut built_in = overloads(&name.text, self.unit.stage, self.dialect);
            built_in.retain(|found| signatures.iter().all(|own| own.parameters != found.parameters));
            signatures.append(&mut built_in);
        }
        signatures
    }

    pub fn call(&mut self, name: &Token, arguments: Vec<Expression>) -> Checked<Expression> {
        let (at, mut candidates) = (name.at, self.candidates(name));
        if candidates.is_empty() {
            if name.is("ftransform")
                && arguments.is_empty()
                && self.unit.stage == Stage::Vertex
                && self.dialect.has_compatibility
            {
                let mut variable = |name| self.variable(&Token::new(Class::Word, name, at));
                let operands = vec![variable("gl_ModelViewProjectionMatrix")?, variable("gl_Vertex")?];
                return self.build(Kind::Operation(Operation::Product), Type::floats(4), operands, at);
            }
            self.require_not_later(name, |dialect| {
                !overloads(&name.text, self.unit.stage, dialect).is_empty()
                    || super::keywords::built_in_type(&name.text, dialect).is_some()
            })?;
            let is_older = !overloads(&name.text, self.unit.stage, Dialect::desktop(110)).is_empty();
            if is_older && name.text.starts_with("texture") && self.dialect.is_es_300() {
                return at.fault(format!("GLSL ES 3.00 has `texture` and its kin, not {}", name.quoted()));
            }
            return at.fault(format!("no function {} is declared here", name.quoted()));
        }
        let fits = |(parameter, argument): (&Parameter, &Expression)| {
            (!parameter.is_in || self.converts(&argument.ty, &parameter.ty))
                && (!parameter.is_out || self.converts(&parameter.ty, &argument.ty))
        };
        candidates.retain(|found| {
            found.parameters.len() == arguments.len() && found.parameters.iter().zip(&arguments).all(fits)
        });
        let types = || arguments.iter().map(|argument| &argument.ty);
        let exact = candidates
            .iter()
            .position(|found| found.parameters.iter().map(|parameter| &parameter.ty).eq(types()));
        let Some(chosen) = exact.or((candidates.len() == 1).then_some(0)) else {
            let types: Vec<_> = types().map(Type::to_string).collect();
            let count = if candidates.is_empty() { "no" } else { "more than one" };
            return at.fault(format!("{count} function {} takes ({})", name.quoted(), types.join(", ")));
        };
        let Signature { mut kind, result, parameters, offset_place } = candidates.swap_remove(chosen);
        let operands = parameters.iter().zip(arguments).map(|(parameter, argument)| match parameter.is_out {
            true => self.note_write(&argument, at).map(|()| argument),
            false => self.convert(argument, &parameter.ty, at),
        });
        let mut operands: Vec<_> = operands.collect::<Checked<_>>()?;
        if let (Kind::Texture(lookup), Some(place)) = (&mut kind, offset_place) {
            lookup.offset = texel_offset(&operands.remove(place), at)?;
        }
        if matches!(kind, Kind::Operation(Operation::SignedFraction)) {
            return self.split_number(operands, at);
        }
        // In GLSL 1.10 no call is a constant expression.
        if self.has_120() {
            self.build(kind, result, operands, at)
        } else {
            unfolded(kind, result, operands, at)
        }
    }

    /// `modf`, which is the one built-in function with an output.
    fn split_number(&mut self, operands: Vec<Expression>, at: Position) -> Checked<Expression> {
        let Ok([number, whole]) = <[_; 2]>::try_from(operands) else {
            unreachable!("`modf` takes two arguments")
        };
        let ty = number.ty.clone();
        let storage = if self.inside.is_some() { Storage::Local } else { Storage::Global };
        let id = self.add_variable(Variable::new(&format!("{ty} of modf"), ty.clone(), storage));
        let part = |operation| {
            Expression::new(
                Kind::Operation(operation),
                ty.clone(),
                vec![Expression::variable(id, ty.clone())],
            )
        };
        let assign = Token::new(Class::Symbol, "=", at);
        let sets_whole = self.assign(&assign, whole, part(Operation::Unary(Unary::Truncate)))?;
        let steps = vec![initialization(id, number), sets_whole, part(Operation::SignedFraction)];
        unfolded(Kind::Sequence, ty.clone(), steps, at)
    }

    pub fn construct(
        &mut self,
        mut ty: Type,
        mut arguments: Vec<Expression>,
        at: Position,
    ) -> Checked<Expression> {
        at.require(ty != Type::Void && !ty.has_sampler(), &format!("`{ty}` has no constructor"))?;
        at.require(!arguments.is_empty(), "a constructor needs arguments")?;
        if let Type::Array(element, length) = &ty {
            let first = &arguments[0].ty;
            let element =
                if element.can_become(first) { Arc::new(first.clone()) } else { Arc::clone(element) };
            let length = if *length == 0 { arguments.len() } else { *length };
            ty = self.within_limits(Type::Array(element, length))?;
            at.require(ty.size() > 0, "the arguments do not give the elements a length")?;
        }
        let parts: Vec<&Type> = match &ty {
            Type::Array(element, length) => vec![element; *length],
            Type::Struct(definition) => definition.fields.iter().map(|(_, ty)| ty).collect(),
            _ => self.check_components(&ty, &arguments, at).map(|()| Vec::new())?,
        };
        if !parts.is_empty() {
            at.require(parts.len() == arguments.len(), &format!("`{ty}` takes {} arguments", parts.len()))?;
            let converted =
                arguments.into_iter().zip(parts).map(|(argument, part)| self.convert(argument, part, at));
            arguments = converted.collect::<Checked<_>>()?;
        }
        self.build(Kind::Operation(Operation::Construct), ty, arguments, at)
    }

    fn check_components(&self, ty: &Type, arguments: &[Expression], at: Position) -> Checked {
        let is_matrix = |ty: &Type| matches!(ty, Type::Matrix { .. });
        if let Some(argument) = arguments.iter().find(|argument| argument.ty.scalar().is_none()) {
            return at.fault(format!("`{ty}` cannot be made from `{}`", argument.ty));
        }
        if is_matrix(ty) && arguments.iter().any(|argument| is_matrix(&argument.ty)) {
            if !self.dialect.is_es() {
                self.require_version(120, at, "making a matrix from a matrix")?;
            }
            return at.require(arguments.len() == 1, "a matrix must be a matrix constructor's only argument");
        }
        let total: usize = arguments.iter().map(|argument| argument.ty.size()).sum();
        let last = arguments.last().map_or(0, |argument| argument.ty.size());
        at.require(total == 1 || total >= ty.size(), &format!("too few components for `{ty}`"))?;
        at.require(total - last < ty.size(), &format!("too many arguments for `{ty}`"))
    }
}

fn texel_offset(argument: &Expression, at: Position) -> Checked<[i8; 3]> {
    let Some(words) = argument.as_constant() else { return at.fault("a texel offset must be a constant") };
    let mut offset = [0; 3];
    for (texels, word) in offset.iter_mut().zip(words.iter()) {
        let range =
            format!("a texel offset must be from {} to {}", TEXEL_OFFSETS.start(), TEXEL_OFFSETS.end());
        at.require(TEXEL_OFFSETS.contains(&word.cast_signed()), &range)?;
        *texels = *word as i8;
    }
    Ok(offset)
}
