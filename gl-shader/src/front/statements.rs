//! Statements (chapter 6).

use super::declarations::initialization;
use super::diagnostic::{Checked, Position};
use super::parser::{Inside, Parser};
use crate::front::extensions::Extension;
use crate::ir::{Expression, Loop, Stage, Statement, Storage, Type, Variable};

impl Parser {
    pub fn inside(&mut self) -> &mut Inside {
        self.inside.as_mut().expect("statements are in functions")
    }

    /// Braces around the statement open no scope.
    pub fn statement_in_this_scope(&mut self, output: &mut Vec<Statement>) -> Checked {
        self.nested(|parser| {
            if !parser.accept("{") {
                return parser.unbraced_statement(output);
            }
            while !parser.accept("}") {
                parser.statement(output)?;
            }
            Ok(())
        })
    }

    pub fn statement(&mut self, output: &mut Vec<Statement>) -> Checked {
        match self.peek().is("{") {
            true => self.scoped(|parser| parser.statement_in_this_scope(output)),
            false => self.unbraced_statement(output),
        }
    }

    fn substatement(&mut self) -> Checked<Vec<Statement>> {
        let mut statements = Vec::new();
        self.scoped(|parser| parser.statement_in_this_scope(&mut statements))?;
        Ok(statements)
    }

    fn unbraced_statement(&mut self, output: &mut Vec<Statement>) -> Checked {
        let at = self.at();
        let keywords = ["if", "switch", "for", "while", "do", "break", "continue", "discard", "return"];
        let Some(keyword) = keywords.into_iter().find(|word| self.accept(word)) else {
            return self.simple_statement(output);
        };
        let statement = match keyword {
            "if" => {
                let condition = self.bracketed_condition()?;
                self.inside().branches += 1;
                let taken = self.substatement()?;
                let otherwise = if self.accept("else") { self.substatement()? } else { Vec::new() };
                self.inside().branches -= 1;
                Statement::If(condition, [taken, otherwise])
            }
            "switch" => self.switch(at)?,
            "for" | "while" => self.scoped(|parser| parser.leading_loop(keyword == "for", output))?,
            "do" => {
                let body = self.scoped(Self::loop_body)?;
                self.expect("while")?;
                let condition = self.bracketed_condition()?;
                self.expect(";")?;
                Statement::Loop(Box::new(Loop { condition, tests_first: false, body, step: None }))
            }
            _ => self.jump(keyword, at, output)?,
        };
        output.push(statement);
        Ok(())
    }

    fn simple_statement(&mut self, output: &mut Vec<Statement>) -> Checked {
        if self.starts_declaration() {
            return self.declaration(output);
        }
        if !self.peek().is(";") {
            output.push(Statement::Evaluate(self.expression()?));
        }
        self.expect(";")
    }

    fn jump(&mut self, keyword: &str, at: Position, output: &mut Vec<Statement>) -> Checked<Statement> {
        let statement = match keyword {
            "discard" => {
                at.require(self.unit.stage == Stage::Fragment, "only a fragment shader can discard")?;
                Statement::Discard
            }
            "return" => {
                self.inside().has_return = true;
                let result = self.inside().result;
                let wanted = self.unit.variables[result].ty.clone();
                let mut value = if self.peek().is(";") { None } else { Some(self.expression()?) };
                if self.dialect.has(Extension::Pack420) {
                    value = value.map(|value| self.promote(value, &wanted, at)).transpose()?;
                }
                at.require(value.is_none() || wanted != Type::Void, "a `void` function returns no value")?;
                let given = value.as_ref().map_or(&Type::Void, |value| &value.ty);
                at.require(*given == wanted, &format!("the function returns `{wanted}`, not `{given}`"))?;
                output.extend(value.map(|value| Statement::Evaluate(initialization(result, value))));
                Statement::Return
            }
            "break" if self.inside().switches > 0 => Statement::Break,
            _ if self.inside().loops == 0 => return at.fault(format!("`{keyword}` is not in a loop")),
            "break" => Statement::Break,
            _ => Statement::Continue,
        };
        self.expect(";").map(|()| statement)
    }

    fn bracketed_condition(&mut self) -> Checked<Expression> {
        self.expect("(")?;
        let (at, condition) = (self.at(), self.expression()?);
        self.expect(")")?;
        self.convert(condition, &Type::BOOL, at)
    }

    /// It may declare a variable.
    fn loop_condition(&mut self) -> Checked<Expression> {
        let at = self.at();
        if !self.starts_declaration() {
            let condition = self.expression()?;
            return self.convert(condition, &Type::BOOL, at);
        }
        self.precision_qualifier()?;
        self.expect("bool")?;
        let name = self.identifier()?;
        self.expect("=")?;
        let value = self.assignment()?;
        let id = self.declare_variable(&name, Variable::new(&name.text, Type::BOOL, Storage::Local))?;
        Ok(initialization(id, self.convert(value, &Type::BOOL, at)?))
    }

    fn leading_loop(&mut self, is_for: bool, before: &mut Vec<Statement>) -> Checked<Statement> {
        self.expect("(")?;
        if is_for {
            self.simple_statement(before)?;
        }
        let is_endless = is_for && self.peek().is(";");
        let condition = if is_endless { Expression::truth(true) } else { self.loop_condition()? };
        if is_for {
            self.expect(";")?;
        }
        let step = if is_for && !self.peek().is(")") { Some(self.expression()?) } else { None };
        self.expect(")")?;
        Ok(Statement::Loop(Box::new(Loop { condition, tests_first: true, body: self.loop_body()?, step })))
    }

    fn loop_body(&mut self) -> Checked<Vec<Statement>> {
        let mut body = Vec::new();
        self.inside().loops += 1;
        self.statement_in_this_scope(&mut body)?;
        self.inside().loops -= 1;
        Ok(body)
    }
}
