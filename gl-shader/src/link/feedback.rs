//! Finds the outputs that transform feedback records (section 2.15 of OpenGL 3.0).

use super::Choices;
use super::join::Joined;
use super::varyings::output_block;
use crate::back::Built;
use crate::ir::{Storage, Type};
use crate::limits::{FEEDBACK_BUFFERS, FEEDBACK_COMPONENTS, SEPARATE_FEEDBACK_COMPONENTS};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct FeedbackVarying {
    /// As the program gave it.
    pub name: String,
    pub ty: Type,
    variable: String,
    scalars: Range<usize>,
}

/// The part of a value of type `ty` that `path`, such as `[2].x`, picks, and its first scalar.
fn follow(ty: &Type, path: &str) -> Option<(Type, usize)> {
    let (part, start, rest) = match ty {
        _ if path.is_empty() => return Some((ty.clone(), 0)),
        Type::Array(element, length) => {
            let (digits, rest) = path.strip_prefix('[')?.split_once(']')?;
            let index = digits.parse::<usize>().ok().filter(|index| index < length)?;
            (&**element, index * element.size(), rest)
        }
        Type::Struct(definition) => {
            let path = path.strip_prefix('.')?;
            let (name, rest) = path.split_at(path.find(['.', '[']).unwrap_or(path.len()));
            let field = definition.fields.iter().position(|(known, _)| known == name)?;
            let start = definition.fields[..field].iter().map(|(_, ty)| ty.size()).sum();
            (&definition.fields[field].1, start, rest)
        }
        _ => return None,
    };
    follow(part, rest).map(|(ty, within)| (ty, start + within))
}

fn find(stage: &Joined, name: &str) -> Option<FeedbackVarying> {
    let (first, rest) = name.split_at(name.find(['.', '[']).unwrap_or(name.len()));
    let mut variable = first.to_owned();
    let mut path = rest.to_owned();
    // An array of blocks has its index before the member's name, and the member's variable after it.
    if let Some((index, member)) = rest.split_once('.') {
        let (member, rest) = member.split_at(member.find(['.', '[']).unwrap_or(member.len()));
        if let Some(block) = output_block(stage, first).filter(|block| block.instance.is_some()) {
            if index.matches('[').count() != block.lengths.len() {
                return None;
            }
            variable = block.variable_name(member);
            path = format!("{index}{rest}");
        }
    }
    let output = stage.globals.get(&variable).filter(|output| output.storage == Storage::Output)?;
    let (ty, start) = follow(&output.ty, &path)?;
    ty.without_array().scalar()?;
    Some(FeedbackVarying { name: name.to_owned(), scalars: start..start + ty.size(), ty, variable })
}

/// `stage` is the last before rasterization.
pub fn assign(stage: Option<&Joined>, choices: &Choices) -> Built<Vec<FeedbackVarying>> {
    let mut varyings: Vec<FeedbackVarying> = Vec::new();
    let mut components = 0;
    for name in &choices.feedback {
        let Some(found) = stage.and_then(|stage| find(stage, name)) else {
            return Err(format!("transform feedback asks for `{name}`, which is not an output"));
        };
        let overlaps = |known: &FeedbackVarying| {
            known.variable == found.variable
                && known.scalars.start < found.scalars.end
                && found.scalars.start < known.scalars.end
        };
        if varyings.iter().any(overlaps) {
            return Err(format!("transform feedback asks twice for `{name}`"));
        }
        components += found.scalars.len();
        let fits_apart =
            found.scalars.len() <= SEPARATE_FEEDBACK_COMPONENTS && varyings.len() < FEEDBACK_BUFFERS;
        if components > FEEDBACK_COMPONENTS || choices.separates_feedback && !fits_apart {
            return Err(format!("transform feedback has no room for `{name}`"));
        }
        varyings.push(found);
    }
    Ok(varyings)
}

/// Where one scalar of an output lies among all that are recorded of a vertex.
pub fn place(varyings: &[FeedbackVarying], name: &str, scalar: usize) -> Option<usize> {
    let mut first = 0;
    for varying in varyings {
        if varying.variable == name && varying.scalars.contains(&scalar) {
            return Some(first + scalar - varying.scalars.start);
        }
        first += varying.scalars.len();
    }
    None
}
