//! The grammar of expressions, and selecting parts of values (chapter 5).

use super::diagnostic::{Checked, Position};
use super::lexer::{Class, Token, integer, precedence};
use super::operators::unfolded;
use super::parser::Parser;
use super::redeclarations::built_in_capacity;
use crate::front::extensions::Extension;
use crate::ir::{Expression, Kind, Storage, Type, VariableId};
use crate::limits::TYPE_SIZE;

impl Parser {
    pub fn expression(&mut self) -> Checked<Expression> {
        let mut left = self.assignment()?;
        while self.peek().is(",") {
            let (at, right) = (self.advance().at, self.assignment()?);
            self.sequences += 1;
            let ty = right.ty.clone();
            left = match self.dialect.is_es_300() {
                true => unfolded(Kind::Sequence, ty, vec![left, right], at)?,
                false => self.build(Kind::Sequence, ty, vec![left, right], at)?,
            };
        }
        Ok(left)
    }

    pub fn assignment(&mut self) -> Checked<Expression> {
        self.nested(|parser| {
            let target = parser.conditional()?;
            let text = &*parser.peek().text;
            if !text.ends_with('=') || precedence(text).is_some() {
                return Ok(target);
            }
            let (operator, value) = (parser.advance(), parser.assignment()?);
            parser.assign(&operator, target, value)
        })
    }

    pub fn conditional(&mut self) -> Checked<Expression> {
        let (condition, at) = (self.binary(0)?, self.at());
        if !self.accept("?") {
            return Ok(condition);
        }
        let taken = self.expression()?;
        self.expect(":")?;
        let otherwise = self.assignment()?;
        self.choose(condition, [taken, otherwise], at)
    }

    fn binary(&mut self, above: u8) -> Checked<Expression> {
        let mut left = self.unary()?;
        while let Some(level) = precedence(&self.peek().text).filter(|level| *level > above) {
            let (operator, right) = (self.advance(), self.binary(level)?);
            left = self.apply_binary(&operator, [left, right])?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Checked<Expression> {
        if matches!(&*self.peek().text, "+" | "-" | "!" | "~" | "++" | "--") {
            let (operator, operand) = (self.advance(), self.nested(Self::unary)?);
            return self.apply_unary(&operator, operand, false);
        }
        let mut value = self.primary()?;
        while matches!(&*self.peek().text, "[" | "." | "++" | "--") {
            let operator = self.advance();
            value = match &*operator.text {
                "[" => {
                    let index = self.expression()?;
                    self.expect("]")?;
                    self.index(value, index, operator.at)?
                }
                "." => self.member(value)?,
                _ => self.apply_unary(&operator, value, true)?,
            };
        }
        Ok(value)
    }

    fn primary(&mut self) -> Checked<Expression> {
        let token = self.peek().clone();
        if token.class == Class::Number {
            self.advance();
            return self.number(&token);
        }
        if self.accept("true") || self.accept("false") {
            return Ok(Expression::truth(token.is("true")));
        }
        if self.accept("(") {
            let inner = self.expression()?;
            return self.expect(")").map(|()| inner);
        }
        if self.named_type(&token).is_some() {
            let (ty, arguments) = (self.type_specifier()?, self.arguments()?);
            return self.construct(ty, arguments, token.at);
        }
        if token.class != Class::Word {
            return self.unexpected("an expression");
        }
        self.identifier()?;
        let variable = self.find(&token.text, |_| true).and_then(|symbol| symbol.variable);
        if variable.is_some_and(|id| matches!(self.unit.variables[id].ty.innermost(), Type::Subroutine(_))) {
            let uniform = self.variable(&token)?;
            return self.call_subroutine(&token, uniform);
        }
        if self.peek().is("(") {
            let arguments = self.arguments()?;
            return self.call(&token, arguments);
        }
        match self.find(&token.text, |_| true).and_then(|symbol| symbol.instance.clone()) {
            Some(instance) => self.block_member(&token, &instance),
            None => self.variable(&token),
        }
    }

    /// GLSL 1.10 has no `f` suffix, but other drivers accept one and programs rely on it.
    fn number(&self, token: &Token) -> Checked<Expression> {
        let unsigned = token.text.strip_suffix(['u', 'U']);
        if let Some(value) = integer(unsigned.unwrap_or(&token.text)) {
            let fits = value <= u32::MAX.into() || self.dialect.version < 130;
            token.at.require(fits, "the number has more than 32 bits")?;
            if unsigned.is_some() {
                self.require_version(130, token.at, "an unsigned number")?;
            }
            return Ok(Expression::constant(
                if unsigned.is_some() { Type::UINT } else { Type::INT },
                [value as u32],
            ));
        }
        let double = token.text.strip_suffix("lf").or(token.text.strip_suffix("LF"));
        if let Some(Ok(value)) = double.filter(|digits| digits.contains(['.', 'e', 'E'])).map(str::parse) {
            self.require_extension(Extension::Doubles, token.at, "a double")?;
            return Ok(Expression::double(value));
        }
        let digits = token.text.strip_suffix(['f', 'F']).unwrap_or(&token.text);
        match digits.parse::<f32>() {
            Ok(value) if digits.contains(['.', 'e', 'E']) => {
                if self.dialect.is_es() && digits.len() < token.text.len() {
                    self.require_version(120, token.at, "the suffix `f`")?;
                }
                Ok(Expression::float(value))
            }
            _ => token.at.fault(format!("{} is not a valid number", token.quoted())),
        }
    }

    pub fn variable(&mut self, name: &Token) -> Checked<Expression> {
        let id = self.find_variable(name)?;
        Ok(self.use_variable(id, self.peek().is("[")))
    }

    pub fn use_variable(&mut self, id: VariableId, is_indexed: bool) -> Expression {
        let variable = &mut self.unit.variables[id];
        if let (Type::Array(_, length), false) = (&variable.ty, is_indexed) {
            variable.least_length = variable.least_length.max(*length);
        }
        variable.is_used = true;
        let constant = variable.constant_initializer.clone().filter(|_| variable.is_const);
        Expression::new(constant.map_or(Kind::Variable(id), Kind::Constant), variable.ty.clone(), Vec::new())
    }

    pub fn arguments(&mut self) -> Checked<Vec<Expression>> {
        self.expect("(")?;
        if self.peek_past(1).is(")") {
            self.accept("void");
        }
        let mut arguments = Vec::new();
        while !self.accept(")") {
            if !arguments.is_empty() && !self.accept(",") {
                return self.unexpected("`,` or `)`");
            }
            arguments.push(self.assignment()?);
        }
        Ok(arguments)
    }

    pub fn index(&mut self, whole: Expression, index: Expression, at: Position) -> Checked<Expression> {
        let Some((element, length)) = whole.ty.element() else {
            return at.fault(format!("`{}` cannot be indexed", whole.ty));
        };
        at.require(index.ty == Type::INT || index.ty == Type::UINT, "an index must be an `int`")?;
        let picks_opaque = match element.innermost() {
            Type::Sampler(_) | Type::Struct(_) => element.has_sampler() && self.dialect.version >= 130,
            Type::Image(_) => self.dialect.is_es(),
            _ => false,
        };
        if picks_opaque && index.as_constant().is_none() {
            self.require_extension(
                Extension::Shader5,
                at,
                "an index into samplers or images that is not constant",
            )?;
        }
        // The length comes from a buffer, or from a layout that may follow.
        let is_open = length == 0
            && whole.root().map(|id| &self.unit.variables[id]).is_some_and(|root| {
                root.storage == Storage::Buffer
                    || root.storage == Storage::Output && root.is_per_vertex(self.unit.stage)
            });
        let variable =
            if let Kind::Variable(id) = whole.kind { self.unit.variables.get_mut(id) } else { None };
        let bound = match &variable {
            _ if is_open => usize::MAX,
            Some(variable) if length == 0 && variable.is_built_in() => built_in_capacity(&variable.name),
            Some(_) if length == 0 => TYPE_SIZE / element.size(),
            _ => length,
        };
        let used = match index.as_constant().map(|value| value[0].cast_signed()) {
            Some(value) if usize::try_from(value).is_ok_and(|value| value < bound) => value as usize + 1,
            Some(value) => return at.fault(format!("index {value} is outside `{}`", whole.ty)),
            None if length == 0 && !is_open => {
                return at.fault("an array with no declared length takes only constant indices");
            }
            None => length,
        };
        if let Some(variable) = variable {
            variable.least_length = variable.least_length.max(used);
        }
        self.build(Kind::Index, element, vec![whole, index], at)
    }

    fn length(&mut self, whole: Expression, at: Position) -> Checked<Expression> {
        let Some((_, length)) = whole.ty.element() else {
            return at.fault(format!("`{}` has no length", whole.ty));
        };
        match whole.ty.is_array() {
            true => self.require_version(120, at, "`length()`")?,
            false => {
                self.require_extension(Extension::FreeQualifiers, at, "the length of a vector or a matrix")?
            }
        }
        if length == 0 {
            let ends_buffer =
                whole.root().is_some_and(|id| self.unit.variables[id].storage == Storage::Buffer);
            at.require(ends_buffer, "the array has no declared length")?;
            return unfolded(Kind::Length, Type::INT, vec![whole], at);
        }
        let length = Expression::int(length as i32);
        let mut has_effect = false;
        whole.visit(&mut |part| has_effect |= matches!(part.kind, Kind::Assign { .. } | Kind::Call(_)));
        if has_effect { self.build(Kind::Sequence, Type::INT, vec![whole, length], at) } else { Ok(length) }
    }

    fn member(&mut self, whole: Expression) -> Checked<Expression> {
        let name = self.identifier()?;
        let found = match &whole.ty {
            _ if name.is("length") && self.accept("(") => {
                self.expect(")")?;
                return self.length(whole, name.at);
            }
            Type::Struct(definition) => {
                definition.fields.iter().position(|(field, _)| name.is(field)).map(|index| {
                    let start = definition.fields[..index].iter().map(|(_, ty)| ty.size()).sum();
                    (Kind::Field(start), definition.fields[index].1.clone())
                })
            }
            Type::Vector(scalar, size)
                if name.text.len() <= 4 && (*size > 1 || self.dialect.has(Extension::Pack420)) =>
            {
                ["xyzw", "rgba", "stpq"]
                    .iter()
                    .find_map(|set| name.text.chars().map(|letter| set[..*size].find(letter)).collect())
                    .map(|components| (Kind::Swizzle(components), Type::Vector(*scalar, name.text.len())))
            }
            _ => None,
        };
        match found {
            Some((kind, ty)) => self.build(kind, ty, vec![whole], name.at),
            None => name.at.fault(format!("`{}` has no member {}", whole.ty, name.quoted())),
        }
    }
}
