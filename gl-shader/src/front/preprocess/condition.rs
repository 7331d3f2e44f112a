//! The integer expressions of `#if` and `#line`.

use crate::front::diagnostic::{Checked, Position};
use crate::front::lexer::{Class, Token, integer, precedence};
use crate::limits::NESTING;

pub struct Evaluator<'a> {
    /// With macros expanded.
    pub rest: &'a [Token],
    pub directive: Position,
    /// A name that is no macro is a fault, as in GLSL ES, and not zero.
    pub refuses_names: bool,
}

impl Evaluator<'_> {
    pub fn expression(&mut self) -> Checked<i64> {
        self.binary(0, 0, true)
    }

    pub fn finish(&self) -> Checked {
        self.rest.first().map_or(Ok(()), |token| token.at.fault(format!("unexpected {}", token.quoted())))
    }

    /// An operand that `&&` or `||` skips does not `matter`, and may divide by zero.
    fn binary(&mut self, above: u8, depth: usize, matters: bool) -> Checked<i64> {
        let mut left = self.unary(depth, matters)?;
        while let [operator, rest @ ..] = self.rest
            && let Some(level) = precedence(&operator.text).filter(|level| *level > above)
        {
            self.rest = rest;
            let is_decided = operator.is(if left == 0 { "&&" } else { "||" });
            let right = self.binary(level, depth, matters && !is_decided)?;
            left = match &*operator.text {
                "/" | "%" if right == 0 => operator.at.require(!matters, "division by zero").map(|()| 0)?,
                "/" => left.wrapping_div(right),
                "%" => left.wrapping_rem(right),
                "*" => left.wrapping_mul(right),
                "+" => left.wrapping_add(right),
                "-" => left.wrapping_sub(right),
                "<<" => left.wrapping_shl(right as u32),
                ">>" => left.wrapping_shr(right as u32),
                "&" => left & right,
                "|" => left | right,
                "^" => left ^ right,
                "<" => (left < right).into(),
                ">" => (left > right).into(),
                "<=" => (left <= right).into(),
                ">=" => (left >= right).into(),
                "==" => (left == right).into(),
                "!=" => (left != right).into(),
                "&&" => (left != 0 && right != 0).into(),
                "||" => (left != 0 || right != 0).into(),
                _ => return operator.at.fault("the preprocessor has no such operator"),
            };
        }
        Ok(left)
    }

    fn unary(&mut self, depth: usize, matters: bool) -> Checked<i64> {
        let [token, rest @ ..] = self.rest else { return self.directive.fault("expected an expression") };
        if depth >= NESTING {
            return token.at.fault(format!("the condition nests more than {NESTING} deep"));
        }
        self.rest = rest;
        Ok(match &*token.text {
            "+" => self.unary(depth + 1, matters)?,
            "-" => self.unary(depth + 1, matters)?.wrapping_neg(),
            "~" => !self.unary(depth + 1, matters)?,
            "!" => (self.unary(depth + 1, matters)? == 0).into(),
            "(" => {
                let value = self.binary(0, depth + 1, matters)?;
                let is_closed = self.rest.split_off_first().is_some_and(|close| close.is(")"));
                token.at.require(is_closed, "this bracket does not close")?;
                value
            }
            _ if token.class == Class::Word => {
                let is_fault = self.refuses_names && matters;
                token.at.require(!is_fault, &format!("{} is not a macro", token.quoted()))?;
                0
            }
            text => match integer(text.strip_suffix(['u', 'U']).unwrap_or(text)) {
                Some(value) => value as i64,
                None => return token.at.fault(format!("expected an integer, not {}", token.quoted())),
            },
        })
    }
}
