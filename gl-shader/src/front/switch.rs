//! The `switch` statement (section 6.2 of GLSL 1.30).
//!
//! It becomes a run of `if`s on one flag, which a matching label sets and nothing clears. So control falls through
//! until it meets a `break`.

use super::declarations::initialization;
use super::diagnostic::{Checked, Position};
use super::parser::Parser;
use crate::ir::{Expression, Kind, Operation, Statement, Storage, Type, Variable, VariableId};
use std::collections::HashSet;

/// A label, which is `None` for `default`, and the statements up to the next.
struct Case {
    label: Option<u32>,
    body: Vec<Statement>,
}

impl Parser {
    /// Reads from after `switch`.
    pub fn switch(&mut self, at: Position) -> Checked<Statement> {
        self.require_version(130, at, "`switch`")?;
        self.expect("(")?;
        let value = self.expression()?;
        self.expect(")")?;
        let ty = value.ty.clone();
        at.require(ty == Type::INT || ty == Type::UINT, "`switch` takes an integer")?;

        let first_local = self.unit.variables.len();
        self.inside().switches += 1;
        let cases = self.nested(|parser| parser.scoped(|parser| parser.cases(&ty)))?;
        self.inside().switches -= 1;
        // A variable that one case declares is in scope in the later ones.
        let mut statements: Vec<_> = (first_local..self.unit.variables.len()).map(Statement::Clear).collect();

        let selector = self.add_variable(Variable::new("", ty.clone(), Storage::Local));
        let is_running = self.add_variable(Variable::new("", Type::BOOL, Storage::Local));
        let has_label = self.add_variable(Variable::new("", Type::BOOL, Storage::Local));
        let matches = |label: u32| {
            let operands =
                vec![Expression::variable(selector, ty.clone()), Expression::constant(ty.clone(), [label])];
            Expression::new(Kind::Operation(Operation::Same), Type::BOOL, operands)
        };
        statements.push(Statement::Evaluate(initialization(selector, value)));
        statements.extend([Statement::Clear(is_running), Statement::Clear(has_label)]);
        statements.extend(
            cases.iter().filter_map(|case| case.label).map(|label| set_if(has_label, matches(label))),
        );
        for Case { label, body } in cases {
            let lacks_label = || {
                Expression::new(
                    Kind::Operation(Operation::Not),
                    Type::BOOL,
                    vec![Expression::variable(has_label, Type::BOOL)],
                )
            };
            statements.push(set_if(is_running, label.map_or_else(lacks_label, matches)));
            statements.push(Statement::If(Expression::variable(is_running, Type::BOOL), [body, Vec::new()]));
        }
        Ok(Statement::Breakable(statements))
    }

    fn cases(&mut self, ty: &Type) -> Checked<Vec<Case>> {
        let mut cases: Vec<Case> = Vec::new();
        let mut labels = HashSet::new();
        let mut ends_in_label = false;
        self.expect("{")?;
        while !self.peek().is("}") {
            let at = self.at();
            ends_in_label = self.peek().is("case") || self.peek().is("default");
            if ends_in_label {
                let label = self.label(ty)?;
                at.require(labels.insert(label), "the `switch` already has this label")?;
                cases.push(Case { label, body: Vec::new() });
            } else {
                let Some(case) = cases.last_mut() else { return at.fault("a `switch` starts with a label") };
                self.statement(&mut case.body)?;
            }
        }
        self.at().require(!ends_in_label, "a label needs a statement after it")?;
        self.expect("}").map(|()| cases)
    }

    fn label(&mut self, ty: &Type) -> Checked<Option<u32>> {
        let keyword = self.advance();
        let mut label = None;
        if keyword.is("case") {
            let value = self.expression()?;
            label = value.as_constant().map(|words| words[0]);
            let agrees =
                value.ty.is_integer() && (self.converts(&value.ty, ty) || self.converts(ty, &value.ty));
            keyword.at.require(label.is_some() && agrees, &format!("a label must be a constant `{ty}`"))?;
        }
        self.expect(":").map(|()| label)
    }
}

fn set_if(flag: VariableId, condition: Expression) -> Statement {
    let set = Statement::Evaluate(initialization(flag, Expression::truth(true)));
    Statement::If(condition, [vec![set], Vec::new()])
}
