//! The types that operators take and give (sections 5.8 to 5.10), and constant expressions (section 4.3.3).

use super::diagnostic::{Checked, Position};
use super::lexer::Token;
use super::parser::Parser;
use crate::front::extensions::Extension;
use crate::ir::{Expression, Kind, Operation, Scalar, Stage, Storage, Type};
use crate::limits::{CONSTANT_WORK, EXPRESSION_HEIGHT};
use crate::memory::PER_FOLDED_SCALAR;
use crate::scalar;
use gl_raster::shader::{Binary, Unary};

fn is_numeric(ty: &Type) -> bool {
    ty.scalar().is_some_and(|scalar| scalar != Scalar::Bool)
}

/// The operation and result type of `%` and of the operators on bits.
fn on_integers(operator: &str, left: &Type, right: &Type) -> Option<(Operation, Type)> {
    let operation = match operator {
        _ if !left.is_integer() || !right.is_integer() => return None,
        "%" => Operation::Remainder,
        "&" => Operation::Binary(Binary::And),
        "|" => Operation::Binary(Binary::Or),
        "^" => Operation::Binary(Binary::Xor),
        "<<" => Operation::Binary(Binary::ShiftUp),
        ">>" => Operation::Binary(Binary::IntShiftDown),
        _ => return None,
    };
    let result = match operator {
        "<<" | ">>" => (right.size() == 1 || right.size() == left.size()).then_some(left),
        _ if left.scalar() != right.scalar() => None,
        _ if left.size() == 1 => Some(right),
        _ => (right.size() == 1 || left == right).then_some(left),
    };
    Some((operation, result?.clone()))
}

/// The operation and result type of `+`, `-`, `*` or `/`.
fn arithmetic(operator: &str, left: &Type, right: &Type) -> Option<(Operation, Type)> {
    let binary = match operator {
        _ if !is_numeric(left) || left.scalar() != right.scalar() => return None,
        "+" => Binary::Add,
        "-" => Binary::Subtract,
        "*" => Binary::Multiply,
        "/" => Binary::Divide,
        _ => return None,
    };
    let product = |inner_sizes_agree: bool, ty| inner_sizes_agree.then_some((Operation::Product, ty));
    match (left, right, binary) {
        (Type::Vector(_, 1), ty, _) | (ty, Type::Vector(_, 1), _) => {
            Some((Operation::Binary(binary), ty.clone()))
        }
        (
            &Type::Matrix { columns: inner, rows, scalar },
            &Type::Matrix { columns, rows: other, .. },
            Binary::Multiply,
        ) => product(inner == other, Type::Matrix { columns, rows, scalar }),
        (Type::Matrix { columns: inner, rows: outer, .. }, Type::Vector(scalar, size), Binary::Multiply)
        | (Type::Vector(scalar, size), Type::Matrix { columns: outer, rows: inner, .. }, Binary::Multiply) => {
            product(inner == size, Type::Vector(*scalar, *outer))
        }
        _ => (left == right).then(|| (Operation::Binary(binary), left.clone())),
    }
}

fn mismatch<T>(operator: &Token, operands: &[&Type]) -> Checked<T> {
    let types: Vec<_> = operands.iter().map(|ty| format!("`{ty}`")).collect();
    operator.at.fault(format!("{} does not apply to {}", operator.quoted(), types.join(" and ")))
}

pub fn unfolded(kind: Kind, ty: Type, operands: Vec<Expression>, at: Position) -> Checked<Expression> {
    let expression = Expression::new(kind, ty, operands);
    if expression.height > EXPRESSION_HEIGHT {
        return at.fault(format!("the expression is more than {EXPRESSION_HEIGHT} operators deep"));
    }
    Ok(expression)
}

impl Parser {
    /// Makes an expression, which is a constant if its operands are.
    pub fn build(
        &mut self,
        kind: Kind,
        ty: Type,
        operands: Vec<Expression>,
        at: Position,
    ) -> Checked<Expression> {
        let expression = unfolded(kind, ty, operands, at)?;
        self.check_reads(&expression, at)?;
        if expression.operands.iter().all(|operand| operand.as_constant().is_some()) {
            let operands = expression.operands.iter().map(|operand| operand.ty.size()).sum();
            let computed = if matches!(expression.kind, Kind::Operation(_)) { operands } else { 0 };
            at.claim_memory((expression.ty.size() + computed) * PER_FOLDED_SCALAR)?;
        }
        let Some(constant) = scalar::fold(&expression, &mut self.constant_work) else {
            return Ok(expression);
        };
        if self.constant_work > CONSTANT_WORK {
            return at.fault(format!("constant expressions handle more than {CONSTANT_WORK} components"));
        }
        Ok(Expression::constant(expression.ty, constant))
    }

    /// Section 4.1.10.
    pub fn converts(&self, from: &Type, to: &Type) -> bool {
        let Some((source, target)) = from.scalar().zip(to.scalar()) else { return from == to };
        let widens = match (source, target) {
            (Scalar::Int, Scalar::Uint) => self.dialect.has(Extension::DesktopShader5),
            (Scalar::Int | Scalar::Uint, Scalar::Float) => {
                self.dialect.version >= 120 && !self.dialect.is_es()
            }
            (Scalar::Int | Scalar::Uint | Scalar::Float, Scalar::Double) => true,
            _ => source == target,
        };
        widens && from.with_scalar(target) == *to
    }

    pub fn convert(&mut self, value: Expression, to: &Type, at: Position) -> Checked<Expression> {
        self.check_read(&value, at)?;
        if value.ty == *to {
            Ok(value)
        } else if self.converts(&value.ty, to) {
            self.build(Kind::Operation(Operation::Construct), to.clone(), vec![value], at)
        } else {
            at.fault(format!("expected `{to}`, not `{}`", value.ty))
        }
    }

    /// Gives `value` the kind of number that `other` holds, if it may have that.
    pub fn promote(&mut self, value: Expression, other: &Type, at: Position) -> Checked<Expression> {
        let Some(wider) = other.scalar().map(|scalar| value.ty.with_scalar(scalar)) else { return Ok(value) };
        if self.converts(&value.ty, &wider) { self.convert(value, &wider, at) } else { Ok(value) }
    }

    fn balance(&mut self, [left, right]: [Expression; 2], at: Position) -> Checked<[Expression; 2]> {
        let left = self.promote(left, &right.ty, at)?;
        let right = self.promote(right, &left.ty, at)?;
        Ok([left, right])
    }

    /// Whether values of a type can be copied and compared.
    fn is_whole_value(&self, ty: &Type) -> bool {
        ty.size() > 0 && !ty.has_sampler() && (self.dialect.version >= 120 || !ty.is_array())
    }

    /// The operation and result type of a binary operator that can also assign.
    fn calculation(&self, operator: &Token, left: &Type, right: &Type) -> Checked<Option<(Operation, Type)>> {
        let text = operator.text.trim_end_matches('=');
        if !matches!(text, "%" | "<<" | ">>" | "&" | "|" | "^") {
            return Ok(arithmetic(text, left, right));
        }
        self.require_version(130, operator.at, &format!("the operator {}", operator.quoted()))?;
        Ok(on_integers(text, left, right))
    }

    pub fn apply_binary(&mut self, operator: &Token, operands: [Expression; 2]) -> Checked<Expression> {
        let at = operator.at;
        let is_shift = operator.is("<<") || operator.is(">>");
        let [left, right] = if is_shift { operands } else { self.balance(operands, at)? };
        let (ty, agree) = (&left.ty, left.ty == right.ty);
        let (are_truths, are_numbers) =
            (agree && *ty == Type::BOOL, agree && is_numeric(ty) && ty.components() == 1);
        let are_comparable =
            agree && self.is_whole_value(ty) && (self.dialect.version >= 120 || !ty.has_array());
        let (operation, ty) = match &*operator.text {
            "&&" if are_truths => return self.choose(left, [right, Expression::truth(false)], at),
            "||" if are_truths => return self.choose(left, [Expression::truth(true), right], at),
            "^^" if are_truths => (Operation::Different, Type::BOOL),
            "==" if are_comparable => (Operation::Same, Type::BOOL),
            "!=" if are_comparable => (Operation::Different, Type::BOOL),
            "<" if are_numbers => (Operation::Binary(Binary::Less), Type::BOOL),
            "<=" if are_numbers => (Operation::Binary(Binary::LessEqual), Type::BOOL),
            ">" if are_numbers => (Operation::Reversed(Binary::Less), Type::BOOL),
            ">=" if are_numbers => (Operation::Reversed(Binary::LessEqual), Type::BOOL),
            _ => self
                .calculation(operator, ty, &right.ty)?
                .map_or_else(|| mismatch(operator, &[ty, &right.ty]), Ok)?,
        };
        self.build(Kind::Operation(operation), ty, vec![left, right], at)
    }

    pub fn apply_unary(
        &mut self,
        operator: &Token,
        operand: Expression,
        is_postfix: bool,
    ) -> Checked<Expression> {
        let (at, ty) = (operator.at, operand.ty.clone());
        let operation = match &*operator.text {
            "!" if ty == Type::BOOL => Operation::Not,
            "~" if ty.is_integer() => {
                self.require_version(130, at, "the operator `~`")?;
                Operation::Not
            }
            "+" if is_numeric(&ty) => Operation::Unary(Unary::Copy),
            "-" if is_numeric(&ty) => Operation::Unary(Unary::Negate),
            "++" | "--" if is_numeric(&ty) => {
                self.note_write(&operand, at)?;
                let change = if operator.is("++") { 1 } else { -1 };
                let change = match ty.scalar() {
                    Some(Scalar::Float) => Expression::float(change as f32),
                    Some(Scalar::Double) => Expression::double(change.into()),
                    _ => Expression::int(change),
                };
                let operation = Some(Operation::Binary(Binary::Add));
                let kind = Kind::Assign { operation, gives_old_value: is_postfix };
                return self.build(kind, ty, vec![operand, change], at);
            }
            _ => return mismatch(operator, &[&ty]),
        };
        self.build(Kind::Operation(operation), ty, vec![operand], at)
    }

    pub fn choose(
        &mut self,
        condition: Expression,
        choices: [Expression; 2],
        at: Position,
    ) -> Checked<Expression> {
        let condition = self.convert(condition, &Type::BOOL, at)?;
        let [taken, otherwise] = self.balance(choices, at)?;
        let ty = taken.ty.clone();
        if ty != otherwise.ty || ty != Type::Void && !self.is_whole_value(&ty) {
            return at.fault(format!("`?:` cannot choose between `{ty}` and `{}`", otherwise.ty));
        }
        self.build(Kind::Conditional, ty, vec![condition, taken, otherwise], at)
    }

    pub fn assign(&mut self, operator: &Token, target: Expression, value: Expression) -> Checked<Expression> {
        let (at, ty) = (operator.at, target.ty.clone());
        self.note_write(&target, at)?;
        let value = self.promote(value, &ty, at)?;
        let operation = match self.calculation(operator, &ty, &value.ty)? {
            Some((operation, result)) if result == ty => Some(operation),
            _ if operator.is("=") && ty == value.ty && self.is_whole_value(&ty) => None,
            _ => return mismatch(operator, &[&ty, &value.ty]),
        };
        self.build(Kind::Assign { operation, gives_old_value: false }, ty, vec![target, value], at)
    }

    /// A `writeonly` buffer variable can only be picked apart or assigned to.
    fn check_reads(&self, expression: &Expression, at: Position) -> Checked {
        let is_part =
            matches!(expression.kind, Kind::Index | Kind::Field(_) | Kind::Swizzle(_) | Kind::Length);
        let is_plain_assignment = matches!(expression.kind, Kind::Assign { operation: None, .. });
        let has_outputs = matches!(expression.kind, Kind::Call(_));
        let mut read = expression.operands.iter().skip(usize::from(is_part || is_plain_assignment));
        if has_outputs { Ok(()) } else { read.try_for_each(|operand| self.check_read(operand, at)) }
    }

    fn check_read(&self, value: &Expression, at: Position) -> Checked {
        match value.root().map(|id| &self.unit.variables[id]) {
            Some(variable) if variable.storage == Storage::Buffer && variable.decoration.is_write_only => {
                at.fault(format!("`{}` is `writeonly`", variable.plain_name()))
            }
            _ => Ok(()),
        }
    }

    /// A control shader writes only the outputs of its own vertex.
    fn check_own_vertex(&self, target: &Expression, at: Position) -> Checked {
        let mut part = target;
        while part.operands.first().is_some_and(|whole| !whole.operands.is_empty()) {
            part = &part.operands[0];
        }
        let index = part.operands.get(1).map(|index| &index.kind);
        let is_own =
            matches!(index, Some(Kind::Variable(id)) if self.unit.variables[*id].name == "gl_InvocationID");
        at.require(is_own, "an output of a vertex is written only at the index `gl_InvocationID`")
    }

    /// Checks that `target` is an l-value.
    pub fn note_write(&mut self, target: &Expression, at: Position) -> Checked {
        let Some(id) = target.root() else {
            return at.fault("only a variable or a part of one can be written");
        };
        let variable = &self.unit.variables[id];
        if variable.is_const
            || variable.decoration.is_read_only
            || matches!(variable.storage, Storage::Uniform | Storage::Input)
        {
            return at.fault(format!("`{}` is read-only", variable.plain_name()));
        }
        if variable.is_per_vertex(self.unit.stage) {
            self.check_own_vertex(target, at)?;
        }
        let variable = &mut self.unit.variables[id];
        let mut part = target;
        while let [whole, rest @ ..] = &part.operands[..] {
            if let Kind::Swizzle(components) = &part.kind {
                let repeats =
                    (1..components.len()).any(|index| components[..index].contains(&components[index]));
                at.require(!repeats, "a swizzle that repeats a component cannot be written")?;
            }
            variable.is_written_by_index |=
                whole.ty.is_array() && rest.iter().any(|index| index.as_constant().is_none());
            part = whole;
        }
        variable.is_written = true;
        if self.unit.stage == Stage::Fragment
            && let Some(route) = variable.color_route()
            && let Some(earlier) = self.color_route.replace(route)
            && earlier != route
        {
            return at.fault(format!("a shader cannot write both {earlier} and {route}"));
        }
        Ok(())
    }
}
