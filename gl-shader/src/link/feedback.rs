//! Finds the outputs that transform feedback records (section 2.15 of OpenGL 3.0).

use super::Choices;
use super::join::Joined;
use super::matching::output_block;
use crate::back::Built;
use crate::ir::{Storage, Type};
use crate::limits::{FEEDBACK_BUFFERS, FEEDBACK_COMPONENTS, SEPARATE_FEEDBACK_COMPONENTS};
use crate::link::blocks::element_names;
use crate::link::interface::for_each_leaf;
use crate::link::matching::block_of;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct FeedbackVarying {
    /// As the program gave it.
    pub name: String,
    pub ty: Type,
    /// `None` for a gap, or for the step to the next buffer.
    pub buffer: Option<usize>,
    /// In words, from the start of a vertex in that buffer.
    pub offset: usize,
    /// Of the variable, or of the gap.
    pub scalars: Range<usize>,
    variable: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Feedback {
    /// The code gives the words of those that are recorded, one after the other.
    pub varyings: Vec<FeedbackVarying>,
    pub is_separate: bool,
    /// For each buffer, the words that a vertex takes and the stream that it comes from.
    pub strides: [usize; FEEDBACK_BUFFERS],
    pub streams: [Option<usize>; FEEDBACK_BUFFERS],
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
    Some(FeedbackVarying {
        name: name.to_owned(),
        scalars: start..start + ty.size(),
        ty,
        variable,
        buffer: None,
        offset: 0,
    })
}

/// `stage` is the last before rasterization. Any `xfb_` qualifiers in it take the place of `choices`.
pub fn assign(stage: Option<&Joined>, choices: &Choices) -> Built<Feedback> {
    let has_captures = |stage: &&Joined| {
        stage.unit.layout.feedback_strides.iter().any(Option::is_some)
            || stage.globals.values().any(|output| output.decoration.capture.is_some())
    };
    let mut feedback = Feedback::default();
    match stage.filter(has_captures) {
        Some(stage) => feedback.add_qualified(stage)?,
        None => feedback.add_chosen(stage, choices)?,
    }
    match feedback.words() <= FEEDBACK_COMPONENTS
        && feedback.strides.iter().all(|words| *words <= FEEDBACK_COMPONENTS)
    {
        true => Ok(feedback),
        false => Err(format!("transform feedback has room for only {FEEDBACK_COMPONENTS} components")),
    }
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end && b.start < a.end
}

impl Feedback {
    pub fn recorded(&self) -> impl Iterator<Item = &FeedbackVarying> {
        self.varyings.iter().filter(|varying| varying.buffer.is_some())
    }

    /// That the code gives for a vertex.
    pub fn words(&self) -> usize {
        self.recorded().map(|varying| varying.scalars.len()).sum()
    }

    /// Where one scalar of an output lies among those.
    pub(super) fn place(&self, name: &str, scalar: usize) -> Option<usize> {
        let mut first = 0;
        for varying in self.recorded() {
            if varying.variable == name && varying.scalars.contains(&scalar) {
                return Some(first + scalar - varying.scalars.start);
            }
            first += varying.scalars.len();
        }
        None
    }

    fn add(&mut self, stage: Option<&Joined>, name: &str, [buffer, offset]: [usize; 2]) -> Built {
        let Some((stage, found)) = stage.and_then(|stage| Some((stage, find(stage, name)?))) else {
            return Err(format!("transform feedback asks for `{name}`, which is not an output"));
        };
        let words = offset..offset + found.scalars.len();
        let clashes = |known: &FeedbackVarying| {
            let shares_room = known.buffer == Some(buffer)
                && overlap(&(known.offset..known.offset + known.scalars.len()), &words);
            shares_room || known.variable == found.variable && overlap(&known.scalars, &found.scalars)
        };
        if self.recorded().any(clashes) {
            return Err(format!("transform feedback asks twice for `{name}`, or for its place"));
        }
        if buffer >= FEEDBACK_BUFFERS
            || words.end > FEEDBACK_COMPONENTS
            || self.is_separate && words.len() > SEPARATE_FEEDBACK_COMPONENTS
        {
            return Err(format!("transform feedback has no room for `{name}`"));
        }
        let stream = stage.globals[&found.variable].decoration.stream;
        if *self.streams[buffer].get_or_insert(stream) != stream {
            return Err(format!("`{name}` shares a buffer with the outputs of another stream"));
        }
        self.strides[buffer] = self.strides[buffer].max(words.end);
        self.varyings.push(FeedbackVarying { buffer: Some(buffer), offset, ..found });
        Ok(())
    }

    fn add_chosen(&mut self, stage: Option<&Joined>, choices: &Choices) -> Built {
        self.is_separate = choices.separates_feedback;
        let mut buffer = 0;
        for name in &choices.feedback {
            let offset = *self
                .strides
                .get(buffer)
                .ok_or_else(|| format!("transform feedback has no buffer for `{name}`"))?;
            let gap = match name.strip_prefix("gl_SkipComponents") {
                Some(count @ ("1" | "2" | "3" | "4")) => count.parse().ok(),
                _ => (name == "gl_NextBuffer").then_some(0),
            };
            let Some(gap) = gap.filter(|_| !self.is_separate) else {
                self.add(stage, name, [buffer, offset])?;
                buffer += usize::from(self.is_separate);
                continue;
            };
            self.varyings.push(FeedbackVarying {
                name: name.clone(),
                ty: Type::Void,
                buffer: None,
                offset,
                scalars: 0..gap,
                variable: String::new(),
            });
            self.strides[buffer] += gap;
            buffer += usize::from(gap == 0);
        }
        Ok(())
    }

    /// Section 4.4.2.1 of GLSL 4.50.
    fn add_qualified(&mut self, stage: &Joined) -> Built {
        let mut outputs = Vec::from_iter(
            stage.globals.values().filter_map(|output| Some((output.decoration.capture?, output))),
        );
        outputs.sort_by_key(|(capture, _)| *capture);
        for ([first_buffer, bytes], output) in outputs {
            let block = block_of(output, &stage.unit).filter(|block| block.instance.is_some());
            let member = output.name.rsplit('.').next().unwrap_or_default();
            let names = block.map_or(vec![member.to_owned()], |block| {
                element_names(block).iter().map(|element| format!("{element}.{member}")).collect()
            });
            let ty =
                block.iter().flat_map(|block| &block.lengths).fold(&output.ty, |ty, _| ty.without_array());
            // Each of an array of blocks has a buffer of its own.
            for (buffer, name) in (first_buffer..).zip(names) {
                let mut end = bytes / size_of::<u32>();
                for_each_leaf(name, ty, &mut |name, ty| {
                    let offset = end.next_multiple_of(ty.innermost().width());
                    end = offset + ty.size();
                    self.add(Some(stage), &name, [buffer, offset])
                })?;
            }
        }
        self.varyings.sort_by_key(|varying| (varying.buffer, varying.offset));
        for (buffer, declared) in stage.unit.layout.feedback_strides.into_iter().enumerate() {
            let widths = self
                .varyings
                .iter()
                .filter(|varying| varying.buffer == Some(buffer))
                .map(|varying| varying.ty.innermost().width());
            let alignment = widths.max().unwrap_or(1);
            let least = self.strides[buffer].next_multiple_of(alignment);
            self.strides[buffer] = declared.map_or(least, |bytes| bytes / size_of::<u32>());
            if self.strides[buffer] < least || !self.strides[buffer].is_multiple_of(alignment) {
                return Err(format!("the `xfb_stride` of buffer {buffer} does not fit its outputs"));
            }
        }
        Ok(())
    }
}
