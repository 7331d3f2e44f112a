//! Reads an assembly program a token at a time. What follows `END` may be anything.

use super::{Checked, Fault};

#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    /// As far as it is text.
    text: &'a str,
    /// Of the next token.
    position: usize,
}

fn is_in_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_$".contains(byte)
}

/// Of the number that starts `rest`. The `..` of a range is no part of one.
fn number_length(rest: &[u8]) -> usize {
    let digits_from =
        |start: usize| start + rest[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut end = digits_from(0);
    if rest[end..].starts_with(b".") && !rest[end..].starts_with(b"..") {
        end = digits_from(end + 1);
    }
    match rest[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits_from(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_from(end + 2),
        _ => end,
    }
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a [u8], header: &str) -> Checked<Self> {
        let mut tokens =
            Self { text: text.utf8_chunks().next().map_or("", |chunk| chunk.valid()), position: 0 };
        tokens
            .require(tokens.text.starts_with(header), &format!("the program must start with `{header}`"))?;
        tokens.require(text.len() <= crate::limits::SOURCE_BYTES, "the program is too long")?;
        tokens.skip(header.len());
        Ok(tokens)
    }

    /// And then any blanks and comments.
    fn skip(&mut self, bytes: usize) {
        let mut rest = self.text[self.position + bytes..].trim_ascii_start();
        while rest.starts_with('#') {
            rest = rest.trim_start_matches(|letter| letter != '\n' && letter != '\r').trim_ascii_start();
        }
        self.position = self.text.len() - rest.len();
    }

    /// Empty at the end.
    pub fn peek(&self) -> &'a str {
        let rest = &self.text[self.position..];
        let length = match rest.as_bytes() {
            [b'1'..=b'3', b'D', ..] | [b'.', b'.', ..] => 2,
            bytes @ ([b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) => number_length(bytes),
            bytes @ [first, ..] if is_in_word(first) => {
                bytes.iter().take_while(|byte| is_in_word(byte)).count()
            }
            _ => rest.chars().next().map_or(0, char::len_utf8),
        };
        &rest[..length]
    }

    pub fn advance(&mut self) -> &'a str {
        let token = self.peek();
        self.skip(token.len());
        token
    }

    pub fn accept(&mut self, text: &str) -> bool {
        let is_next = self.peek() == text;
        if is_next {
            self.advance();
        }
        is_next
    }

    /// Reads a dot and one of `words`, if those come next.
    pub fn accept_field(&mut self, words: &[&str]) -> Option<&'a str> {
        let mut ahead = *self;
        let word = ahead.accept(".").then(|| ahead.advance()).filter(|word| words.contains(word))?;
        *self = ahead;
        Some(word)
    }

    pub fn field(&mut self, words: &[&str]) -> Checked<&'a str> {
        self.accept_field(words)
            .map_or_else(|| self.fault(format!("expected a dot and one of: {}", words.join(", "))), Ok)
    }

    pub fn expect(&mut self, text: &str) -> Checked {
        if self.accept(text) { Ok(()) } else { self.fault(format!("expected `{text}`")) }
    }

    pub fn integer_below(&mut self, limit: usize) -> Checked<usize> {
        let Some(number) = self.peek().parse().ok().filter(|number| *number < limit) else {
            return self.fault(format!("expected an integer below {limit}"));
        };
        self.advance();
        Ok(number)
    }

    /// In brackets.
    pub fn index(&mut self, limit: usize) -> Checked<usize> {
        self.expect("[")?;
        let index = self.integer_below(limit)?;
        self.expect("]").map(|()| index)
    }

    pub fn optional_index(&mut self, limit: usize) -> Checked<usize> {
        if self.peek() == "[" { self.index(limit) } else { Ok(0) }
    }

    /// Reads any sign, and says whether it was a minus.
    pub fn sign(&mut self) -> bool {
        !self.accept("+") && self.accept("-")
    }

    pub fn starts_number(&self) -> bool {
        self.peek().starts_with(|letter: char| letter.is_ascii_digit() || letter == '.')
            && self.peek().parse::<f32>().is_ok()
    }

    /// As GLSL writes it.
    pub fn number(&mut self) -> Checked<String> {
        let sign = if self.sign() { "-" } else { "" };
        self.require(self.starts_number(), "expected a number")?;
        Ok(format!("{sign}{:e}", self.advance().parse::<f32>().unwrap_or(0.0).min(f32::MAX)))
    }

    pub fn fault<T>(&self, cause: impl Into<String>) -> Checked<T> {
        let line = 1 + self.text[..self.position].matches('\n').count();
        Err(Fault {
            position: self.position,
            cause: format!("line {line}, at `{:.40}`: {}", self.peek(), cause.into()),
        })
    }

    pub fn require(&self, holds: bool, cause: &str) -> Checked {
        if holds { Ok(()) } else { self.fault(cause) }
    }
}
