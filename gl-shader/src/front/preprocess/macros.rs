//! Defining and expanding macros, as C++ does.

use crate::front::diagnostic::{Checked, Position};
use crate::front::lexer::{Class, Token, measure};
use crate::limits::{EXPANDED_TOKENS, NESTING};
use crate::memory::PER_TOKEN;
use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

struct Macro {
    /// Each one's number.
    parameters: Option<HashMap<Rc<str>, usize>>,
    body: Vec<Token>,
    is_expanding: Cell<bool>,
}

enum Pending {
    Token(Token),
    EndOf(Rc<Macro>),
}

/// What is left to scan, last first.
struct Input(Vec<Pending>);

impl Input {
    fn next(&mut self) -> Option<Token> {
        loop {
            match self.0.pop()? {
                Pending::Token(token) => return Some(token),
                Pending::EndOf(definition) => definition.is_expanding.set(false),
            }
        }
    }

    fn accept(&mut self, text: &str) -> bool {
        let Some(token) = self.next() else { return false };
        let found = token.is(text);
        self.0.extend((!found).then_some(Pending::Token(token)));
        found
    }

    /// Reads up to the bracket that closes a call.
    fn arguments(&mut self, name: &Token) -> Checked<Vec<Vec<Token>>> {
        let (mut arguments, mut argument, mut depth) = (Vec::new(), Vec::new(), 0);
        while let Some(token) = self.next() {
            if depth == 0 && (token.is(",") || token.is(")")) {
                arguments.push(std::mem::take(&mut argument));
                if token.is(")") {
                    return Ok(arguments);
                }
            } else {
                depth += i32::from(token.is("(")) - i32::from(token.is(")"));
                argument.push(token);
            }
        }
        name.at.fault(format!("the call of macro {} does not end", name.quoted()))
    }
}

/// A very long token counts as several.
fn weight(tokens: &[Token]) -> usize {
    tokens.iter().map(|token| 1 + token.text.len() / 32).sum()
}

/// Each token, and with `heeds_spacing` whether space parts it from the one before.
fn spelling(body: &[Token], heeds_spacing: bool) -> impl Iterator<Item = (&str, bool)> {
    let is_parted = move |place, token: &Token| heeds_spacing && place > 0 && token.follows_space;
    body.iter().enumerate().map(move |(place, token)| (&*token.text, is_parted(place, token)))
}

#[derive(Default)]
pub struct Macros {
    defined: HashMap<Rc<str>, Rc<Macro>>,
    work: usize,
    depth: usize,
}

impl Macros {
    pub fn predefine(&mut self, name: &str, value: u32) {
        let body = vec![Token::new(Class::Number, &value.to_string(), Position::default())];
        self.defined
            .insert(name.into(), Rc::new(Macro { parameters: None, body, is_expanding: false.into() }));
    }

    pub fn is_defined(&self, name: &Token) -> bool {
        self.defined.contains_key(&name.text) || name.is("__LINE__") || name.is("__FILE__")
    }

    fn require_own_name(name: &Token) -> Checked {
        let is_reserved = name.text.starts_with("GL_")
            || matches!(&*name.text, "__LINE__" | "__FILE__" | "__VERSION__" | "defined");
        name.at.require(name.class == Class::Word, "a macro's name must be an identifier")?;
        name.at.require(!is_reserved, &format!("the macro name {} is reserved", name.quoted()))
    }

    pub fn undefine(&mut self, name: &Token) -> Checked {
        Self::require_own_name(name)?;
        self.defined.remove(&name.text);
        Ok(())
    }

    /// A macro may be defined again in the same way. `heeds_spacing` holds its spaces to that too.
    pub fn define(&mut self, name: &Token, rest: &[Token], heeds_spacing: bool) -> Checked {
        Self::require_own_name(name)?;
        let (parameters, body) = match rest {
            [open, rest @ ..] if open.is("(") && !open.follows_space => {
                let Some(close) = rest.iter().position(|token| token.is(")")) else {
                    return open.at.fault("the macro's parameters do not end");
                };
                let mut parameters = HashMap::new();
                for parameter in rest[..close].split(|token| token.is(",")).filter(|_| close > 0) {
                    let is_new = matches!(parameter, [word] if word.class == Class::Word
                        && parameters.insert(word.text.clone(), parameters.len()).is_none());
                    open.at.require(is_new, "a macro's parameters must be distinct identifiers")?;
                }
                (Some(parameters), &rest[close + 1..])
            }
            _ => (None, rest),
        };
        name.at.require(!body.iter().any(|token| token.is("#")), "GLSL has no `#` operator")?;
        let dangles = body.first().into_iter().chain(body.last()).any(|token| token.is("##"));
        name.at.require(!dangles, "`##` needs a token on each side")?;
        if let Some(old) = self.defined.get(&name.text) {
            let same_body = spelling(&old.body, heeds_spacing).eq(spelling(body, heeds_spacing));
            let cause = format!("macro {} already has another definition", name.quoted());
            name.at.require(same_body && old.parameters == parameters, &cause)?;
        }
        let definition = Macro { parameters, body: body.to_vec(), is_expanding: false.into() };
        self.defined.insert(name.text.clone(), Rc::new(definition));
        Ok(())
    }

    fn charge(&mut self, tokens: usize, at: Position) -> Checked {
        self.work += tokens;
        if self.work > EXPANDED_TOKENS {
            return at.fault(format!("macros expand to more than {EXPANDED_TOKENS} tokens"));
        }
        at.claim_memory(tokens * PER_TOKEN)
    }

    /// In a condition, this also replaces each use of `defined` with its value.
    pub fn expand(&mut self, tokens: Vec<Token>, is_condition: bool) -> Checked<Vec<Token>> {
        let mut input = Input(tokens.into_iter().rev().map(Pending::Token).collect());
        let mut output = Vec::new();
        while let Some(mut token) = input.next() {
            let at = token.at;
            let number = |value: u32| Token::new(Class::Number, &value.to_string(), at);
            match self.defined.get(&token.text).filter(|_| !token.is_spent).cloned() {
                Some(definition) if definition.is_expanding.get() => token.is_spent = true,
                Some(definition) if definition.parameters.is_none() || input.accept("(") => {
                    let arguments =
                        if definition.parameters.is_some() { input.arguments(&token)? } else { Vec::new() };
                    let replacement = self.substitute(&definition, &token, &arguments, is_condition)?;
                    definition.is_expanding.set(true);
                    input.0.push(Pending::EndOf(definition));
                    input.0.extend(replacement.into_iter().rev().map(Pending::Token));
                    continue;
                }
                _ if token.is("__LINE__") => token = number(at.line),
                _ if token.is("__FILE__") => token = number(at.string),
                _ if is_condition && token.is("defined") => {
                    let has_bracket = input.accept("(");
                    match input.next().filter(|name| name.class == Class::Word) {
                        Some(name) if !has_bracket || input.accept(")") => {
                            token = number(self.is_defined(&name).into());
                        }
                        _ => return at.fault("`defined` takes one macro name"),
                    }
                }
                _ => {}
            }
            output.push(token);
        }
        Ok(output)
    }

    fn substitute(
        &mut self,
        definition: &Macro,
        name: &Token,
        arguments: &[Vec<Token>],
        is_condition: bool,
    ) -> Checked<Vec<Token>> {
        let (at, wanted) = (name.at, definition.parameters.as_ref().map_or(0, HashMap::len));
        if arguments.len() != wanted && !(wanted == 0 && matches!(arguments, [only] if only.is_empty())) {
            return at.fault(format!("macro {} takes {wanted} arguments", name.quoted()));
        }
        if self.depth >= NESTING {
            return at.fault(format!("macro calls nest more than {NESTING} deep"));
        }
        self.charge(
            1 + weight(&definition.body) + arguments.iter().map(|argument| weight(argument)).sum::<usize>(),
            at,
        )?;
        let (mut output, mut left_is_empty) = (Vec::<Token>::new(), true);
        for (index, token) in definition.body.iter().enumerate().filter(|(_, token)| !token.is("##")) {
            let is_paste = |index: usize| definition.body.get(index).is_some_and(|token| token.is("##"));
            let joins_left = is_paste(index.wrapping_sub(1));
            let mut piece = vec![Token { at, ..token.clone() }];
            if let Some(number) = definition.parameters.as_ref().and_then(|names| names.get(&token.text)) {
                piece = arguments[*number].clone();
                if !joins_left && !is_paste(index + 1) {
                    self.depth += 1;
                    piece = self.expand(piece, is_condition)?;
                    self.depth -= 1;
                }
                self.charge(weight(&piece).max(weight(&arguments[*number])), at)?;
            }
            if joins_left
                && !left_is_empty
                && let Some(right) = piece.first_mut()
                && let Some(left) = output.pop()
            {
                let text = format!("{}{}", left.text, right.text);
                self.charge(text.len(), at)?;
                let (class, length) = measure(text.as_bytes());
                at.require(length == text.len(), "`##` does not give a single token here")?;
                *right = Token::new(class, &text, at);
            }
            left_is_empty = piece.is_empty() && (left_is_empty || !joins_left);
            output.append(&mut piece);
        }
        Ok(output)
    }
}
