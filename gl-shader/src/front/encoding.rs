//! Says when a fault comes from how the source was saved or copied, which an editor does not show.

use super::diagnostic::{Checked, Position};
use super::lexer::{self, Token};

/// With a byte-order mark, or with the zeros of its first two characters.
pub fn is_utf16(source: &[u8]) -> bool {
    matches!(
        source,
        [0xff, 0xfe, ..]
            | [0xfe, 0xff, ..]
            | [1..=255, 0, 1..=255, 0, 1..=255, 0, ..]
            | [0, 1..=255, 0, 1..=255, 0, 1..=255, ..]
    )
}

pub fn check(source: &[u8], start: Position) -> Checked {
    start.require(!is_utf16(source), "the source is UTF-16; save it as UTF-8")?;
    let is_cut = matches!(source, [only] if only.is_ascii_graphic() && *only != b';');
    start.require(
        !is_cut,
        "the source ends after one byte, as UTF-16 does when it is read as a C string; save it as UTF-8",
    )
}

/// What a token is called, if it looks like something that GLSL has, or like nothing.
pub fn name_of(token: &Token) -> Option<&'static str> {
    Some(match &*token.text {
        "\u{a0}" | "\u{202f}" | "\\xa0" => "a no-break space",
        "\u{200b}" | "\u{200c}" | "\u{200d}" | "\u{2060}" => "a zero-width character",
        "\u{2002}" | "\u{2003}" | "\u{2009}" | "\u{3000}" => "a typographic space",
        "\u{2010}" | "\u{2013}" | "\u{2014}" | "\u{2212}" => "a typographic dash",
        "\u{ad}" => "a soft hyphen",
        _ => return None,
    })
}

/// To follow the `cause` of a fault, if the source has such a character that it does not name.
pub fn remark(source: &[u8], cause: &str) -> Option<String> {
    let lines = lexer::lines(source).ok()?;
    let (at, name) = lines.iter().flatten().find_map(|token| Some((token.at, name_of(token)?)))?;
    (!cause.contains(name)).then(|| format!("; line {} has {name} at column {}", at.line, at.column))
}
