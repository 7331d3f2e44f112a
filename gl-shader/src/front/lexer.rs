//! Splits source into lines of preprocessing tokens. Section numbers are those of the GLSL 1.20 specification.

use super::diagnostic::{Checked, Position};
use crate::memory::{PER_SOURCE_BYTE, PER_TOKEN};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Word,
    Number,
    Symbol,
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub class: Class,
    pub text: Rc<str>,
    pub at: Position,
    pub follows_space: bool,
    /// It names a macro, but was met inside that macro's own expansion.
    pub is_spent: bool,
}

impl Token {
    pub fn new(class: Class, text: &str, at: Position) -> Self {
        Self { class, text: text.into(), at, follows_space: false, is_spent: false }
    }

    pub fn is(&self, text: &str) -> bool {
        &*self.text == text
    }

    /// For a message.
    pub fn quoted(&self) -> String {
        match super::encoding::name_of(self) {
            _ if self.class == Class::End => "the end".to_owned(),
            Some(name) => name.to_owned(),
            None => format!("`{:.80}`", self.text),
        }
    }
}

const LONG_SYMBOLS: [&str; 22] = [
    "<<=", ">>=", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "^^", "+=", "-=", "*=", "/=",
    "%=", "&=", "|=", "^=", "##",
];

/// Gives every line one kind of end, joins those that end in a backslash, and notes where each byte was.
fn normalize(source: &[u8]) -> (Vec<u8>, Vec<Position>) {
    let line_end = |rest: &[u8]| match rest {
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    };
    let (mut bytes, mut positions) = (Vec::new(), Vec::new());
    let (mut rest, mut at) = (source, Position { string: 0, line: 1, column: 1 });
    while let [byte, after @ ..] = rest {
        // Each of the strings that make up a source may have begun with a byte-order mark.
        if let Some(after_mark) = rest.strip_prefix("\u{feff}".as_bytes()) {
            rest = after_mark;
            continue;
        }
        let joins = *byte == b'\\' && line_end(after) > 0;
        let ending = if joins { 1 + line_end(after) } else { line_end(rest) };
        if !joins {
            bytes.push(if ending > 0 { b'\n' } else { *byte });
            positions.push(at);
        }
        (at.line, at.column) = if ending > 0 { (at.line + 1, 1) } else { (at.line, at.column + 1) };
        rest = &rest[ending.max(1)..];
    }
    (bytes, positions)
}

/// The class and length of the token that starts `rest`, which is not empty.
pub fn measure(rest: &[u8]) -> (Class, usize) {
    let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    match rest {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let is_hexadecimal = matches!(rest, [b'0', b'x' | b'X', ..]);
            let continues = |pair: &&[u8]| match pair[1] {
                b'+' | b'-' => !is_hexadecimal && pair[0].eq_ignore_ascii_case(&b'e'),
                byte => byte == b'.' || is_word(byte),
            };
            (Class::Number, 1 + rest.windows(2).take_while(continues).count())
        }
        [first, ..] if is_word(*first) => {
            (Class::Word, rest.iter().take_while(|byte| is_word(**byte)).count())
        }
        _ => {
            let long = LONG_SYMBOLS.iter().find(|symbol| rest.starts_with(symbol.as_bytes()));
            (Class::Symbol, long.map_or(1, |symbol| symbol.len()))
        }
    }
}

/// The printable character of UTF-8 that starts `rest`, unless that is ASCII.
fn foreign_character(rest: &[u8]) -> Option<char> {
    if rest[0].is_ascii() {
        return None;
    }
    let start = rest[..rest.len().min(char::MAX.len_utf8())].utf8_chunks().next()?.valid();
    start.chars().next().filter(|character| !character.is_control())
}

/// A comment counts as a space, even one that spans lines. Lines with no token are left out.
pub fn lines(source: &[u8]) -> Checked<Vec<Vec<Token>>> {
    Position::default().claim_memory(source.len() * PER_SOURCE_BYTE)?;
    let (bytes, positions) = normalize(source);
    let (mut lines, mut line, mut next, mut follows_space) = (Vec::new(), Vec::new(), 0, false);
    while next < bytes.len() {
        let (rest, at) = (&bytes[next..], positions[next]);
        let blank = match rest {
            [b'/', b'/', ..] => rest.iter().take_while(|byte| **byte != b'\n').count(),
            [b'/', b'*', inside @ ..] => match inside.windows(2).position(|pair| pair == b"*/") {
                Some(length) => length + 4,
                None => return at.fault("this comment does not end"),
            },
            [b'\n' | b' ' | b'\t' | b'\x0b' | b'\x0c', ..] => 1,
            _ => 0,
        };
        if blank == 0 {
            at.claim_memory(PER_TOKEN)?;
            let (class, mut length) = measure(rest);
            let mut text = rest[..length].escape_ascii().to_string();
            if let Some(character) = foreign_character(rest) {
                length = character.len_utf8();
                text = character.to_string();
            }
            line.push(Token { follows_space, ..Token::new(class, &text, at) });
            next += length;
        } else if rest[0] == b'\n' && !line.is_empty() {
            lines.push(std::mem::take(&mut line));
        }
        (next, follows_space) = (next + blank, blank > 0);
    }
    lines.extend((!line.is_empty()).then_some(line));
    Ok(lines)
}

/// The value of a decimal, octal or hexadecimal literal.
pub fn integer(text: &str) -> Option<u64> {
    match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => u64::from_str_radix(&text[2..], 16).ok(),
        [b'0', ..] => u64::from_str_radix(text, 8).ok(),
        _ => text.parse().ok(),
    }
}

/// How tightly a binary operator binds (section 5.1).
pub fn precedence(operator: &str) -> Option<u8> {
    Some(match operator {
        "||" => 1,
        "^^" => 2,
        "&&" => 3,
        "|" => 4,
        "^" => 5,
        "&" => 6,
        "==" | "!=" => 7,
        "<" | ">" | "<=" | ">=" => 8,
        "<<" | ">>" => 9,
        "+" | "-" => 10,
        "*" | "/" | "%" => 11,
        _ => return None,
    })
}
