//! GLSL 1.10 to 4.50, and GLSL ES 1.00 to 3.20.
//!
//! One pass parses and checks, because what a name means decides how the text parses.

mod blocks;
mod built_in_constants;
mod built_in_functions;
mod built_in_lookups;
mod built_in_memory;
mod built_in_variables;
mod calls;
mod declarations;
mod diagnostic;
mod dialect;
mod encoding;
mod expressions;
mod extensions;
mod functions;
mod keywords;
mod layout;
mod lexer;
mod members;
mod operators;
mod parser;
mod placement;
mod precision;
mod preprocess;
mod qualifiers;
mod redeclarations;
mod stage_layout;
mod statements;
mod subroutines;
mod switch;
mod types;

pub use dialect::Offer;
pub use encoding::is_utf16;

use crate::Compiled;
use crate::front::extensions::Extension;
use crate::ir::{Stage, Storage, Unit};
use crate::limits::SOURCE_BYTES;
use diagnostic::{Checked, Position};
use parser::Parser;

pub fn compile(stage: Stage, source: &[u8], offer: &Offer) -> Compiled {
    let mut log = String::new();
    let unit = check(stage, source, offer, &mut log);
    if let Err(fault) = &unit {
        let remark = if source.is_ascii() || source.len() > SOURCE_BYTES {
            None
        } else {
            encoding::remark(source, &fault.cause)
        };
        log += &fault.at.log_line("error", &(fault.cause.clone() + &remark.unwrap_or_default()));
    }
    Compiled { unit: unit.ok(), log }
}

fn check(stage: Stage, source: &[u8], offer: &Offer, log: &mut String) -> Checked<Unit> {
    let start = Position { string: 0, line: 1, column: 1 };
    if source.len() > SOURCE_BYTES {
        return start.fault(format!("the source is longer than {SOURCE_BYTES} bytes"));
    }
    encoding::check(source, start)?;
    let (tokens, dialect) = preprocess::preprocess(source, offer, log)?;
    let has_invariant_colors = dialect.all_invariant && dialect.is_es_300() && stage == Stage::Fragment;
    start.require(!has_invariant_colors, "`invariant(all)` is not for a fragment shader")?;
    let built_in = lexer::lines(built_in_variables::source(stage, dialect).as_bytes())?;
    let mut parser = Parser::new(stage, dialect);
    let needed = match stage {
        Stage::Vertex | Stage::Fragment => None,
        Stage::Control | Stage::Evaluation => Some(Extension::Tessellation),
        Stage::Geometry => Some(Extension::Geometry),
        Stage::Compute => Some(Extension::Compute),
    };
    if let Some(extension) = needed {
        parser.require_extension(extension, start, &format!("a {} shader", stage.name()))?;
    }
    parser.translation_unit(built_in.into_iter().flatten().collect())?;
    parser.is_built_in = false;
    parser.translation_unit(tokens)?;
    for output in parser.unit.variables.iter_mut().filter(|variable| variable.storage == Storage::Output) {
        output.is_invariant |= dialect.all_invariant;
    }
    parser.check_output_locations()?;
    parser.unit.bytes = crate::memory::claimed();
    Ok(parser.unit)
}
