//! The table of active uniforms (section 2.15.3 of OpenGL 2.1).

use super::BlockMember;
use super::join::Joined;
use crate::Stage;
use crate::back::Built;
use crate::ir::{Block, Storage, Type, Variable};
use crate::limits::{
    IMAGES, INLINED_SIZE, SUBROUTINE_LOCATIONS, UNIFORM_COMPONENTS, UNIFORM_LOCATIONS, UNIFORM_NAME_BYTES,
};
use crate::link::globals::unify_blocks;
use crate::link::interface::{for_each_leaf, is_input_of_draw};
use crate::memory::{self, PER_UNIFORM_SCALAR};
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashSet};

/// A scalar, vector, matrix or sampler, or an array of those. Structures are listed field by field, and arrays of
/// arrays row by row.
#[derive(Clone, Debug, PartialEq)]
pub struct Uniform {
    pub name: String,
    pub ty: Type,
    /// Its first word among the program's uniforms, unless it is a member of a block.
    pub offset: usize,
    pub member: Option<BlockMember>,
    /// By the source.
    pub is_initialized: bool,
    /// From a `layout` qualifier.
    pub location: Option<usize>,
    /// A bit for each [`Stage`] that uses it.
    pub stages: u8,
    /// Of an atomic counter: its binding, and its offset in bytes.
    pub counter: Option<[usize; 2]>,
}

impl Uniform {
    pub(super) fn new(name: String, ty: &Type, offset: usize) -> Self {
        Self {
            name,
            ty: ty.clone(),
            offset,
            member: None,
            is_initialized: false,
            location: None,
            stages: 0,
            counter: None,
        }
    }

    /// One, unless it is an array.
    pub fn elements(&self) -> usize {
        if let Type::Array(_, length) = self.ty { length } else { 1 }
    }
}

/// A built-in uniform that the code reads, or one element of it.
#[derive(Clone, Debug, PartialEq)]
pub struct StateUse {
    pub name: String,
    pub element: usize,
    pub floats: std::ops::Range<usize>,
}

/// The words of the uniforms outside blocks come first, and two that describe the framebuffer last.
#[derive(Clone, Debug, Default)]
pub struct Offsets {
    first_words: BTreeMap<String, usize>,
    pub words: usize,
}

impl Offsets {
    /// The first word of a uniform that some stage uses.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.first_words.get(name).copied()
    }

    /// The word that holds the binding of a storage block, or of the first in an array.
    pub fn binding_of(&self, block: &Block) -> Option<usize> {
        self.find(&binding_name(block))
    }

    pub fn height(&self) -> usize {
        self.words - 2
    }

    pub fn has_samples(&self) -> usize {
        self.words - 1
    }
}

fn binding_name(block: &Block) -> String {
    format!("binding of {}", block.name)
}

#[derive(Default)]
pub struct Layout {
    /// Those outside blocks, each with a bit for each stage that uses it.
    variables: BTreeMap<String, (Variable, u8)>,
    /// Of those, and then the bindings of storage blocks.
    pub values: Vec<u32>,
    pub offsets: Offsets,
}

fn is_subroutine(ty: &Type) -> bool {
    matches!(ty.innermost(), Type::Subroutine(_))
}

/// Programs expect to find a uniform that they gave an initializer or a location.
fn is_always_active(variable: &Variable) -> bool {
    variable.has_initializer || variable.location.is_some() || is_subroutine(&variable.ty)
}

fn uniforms_of(stage: &Joined, are_members: bool) -> impl Iterator<Item = &Variable> {
    let uniforms = stage.unit.variables.iter().filter(|variable| variable.storage == Storage::Uniform);
    uniforms.filter(move |variable| variable.block.is_some() == are_members)
}

impl Layout {
    pub fn new(stages: &[&Joined]) -> Built<Self> {
        let mut layout = Self::default();
        stages.iter().try_for_each(|stage| layout.add_stage(stage))?;
        let blocks = stages.iter().flat_map(|stage| &stage.unit.blocks);
        for block in unify_blocks(blocks.filter(|block| block.storage == Storage::Buffer))? {
            layout.allot(binding_name(&block), block.count())?;
            layout.values.extend(
                (0..block.count()).map(|element| block.binding.map_or(0, |first| first + element) as u32),
            );
        }
        for member in stages.iter().flat_map(|stage| uniforms_of(stage, true)) {
            layout.allot(member.name.clone(), member.ty.size())?;
        }
        layout.offsets.words += 2;
        Ok(layout)
    }

    fn add_stage(&mut self, stage: &Joined) -> Built {
        let own = uniforms_of(stage, false).filter(|variable| !variable.is_built_in());
        if own.map(|variable| active_part(variable).size()).sum::<usize>() > UNIFORM_COMPONENTS {
            let name = stage.unit.stage.name();
            return Err(format!("the {name} shader uses more than {UNIFORM_COMPONENTS} uniform components"));
        }
        let kept = stage
            .globals
            .values()
            .filter(|variable| variable.storage == Storage::Uniform && is_always_active(variable));
        uniforms_of(stage, false).chain(kept).try_for_each(|variable| self.add(variable, stage.unit.stage))
    }

    /// Says whether the name is new.
    fn allot(&mut self, name: String, words: usize) -> Built<bool> {
        if self.offsets.words > INLINED_SIZE {
            return Err(format!("the uniforms are declared with more than {INLINED_SIZE} components"));
        }
        memory::claim(words * PER_UNIFORM_SCALAR)?;
        let Entry::Vacant(entry) = self.offsets.first_words.entry(name) else { return Ok(false) };
        entry.insert(self.offsets.words);
        self.offsets.words += words;
        Ok(true)
    }

    fn add(&mut self, variable: &Variable, stage: Stage) -> Built {
        if self.allot(variable.name.clone(), variable.ty.size())? {
            self.values.extend(variable.constant_initializer.iter().flat_map(|scalars| scalars.iter()));
            self.values.extend(
                variable
                    .decoration
                    .binding
                    .into_iter()
                    .flat_map(|first| (first as u32..).take(variable.ty.size())),
            );
            self.values.resize(self.offsets.words, 0);
        }
        self.variables.entry(variable.name.clone()).or_insert_with(|| (variable.clone(), 0)).1 |=
            1 << stage as u8;
        Ok(())
    }

    /// A shader's own uniforms are active if `main` can reach them, and built-in ones if the code reads them.
    pub fn tables(&self, is_read: &[bool]) -> Built<(Listing, Vec<StateUse>)> {
        let any_read = |offset: usize, ty: &Type| is_read[offset..][..ty.size()].contains(&true);
        let mut listing = Listing { uniforms: Vec::new(), room: UNIFORM_NAME_BYTES };
        let mut state = Vec::new();
        for (name, (variable, stages)) in &self.variables {
            let offset = &self.offsets.first_words[name];
            listing.add(variable, *offset, *stages)?;
            let ty = variable.ty.without_array();
            let elements = (*offset..offset + variable.ty.size()).step_by(ty.size()).enumerate();
            for (element, first) in
                elements.filter(|(_, first)| variable.is_built_in() && any_read(*first, ty))
            {
                state.push(StateUse { name: name.to_string(), element, floats: first..first + ty.size() });
            }
        }
        let of_framebuffer =
            [("gl_FramebufferHeight", self.offsets.height()), ("gl_HasSamples", self.offsets.has_samples())];
        let read = of_framebuffer.into_iter().filter(|(_, word)| is_read[*word]);
        state.extend(read.map(|(name, word)| StateUse {
            name: name.to_owned(),
            element: 0,
            floats: word..word + 1,
        }));
        listing.uniforms.retain(|uniform| {
            !uniform.name.starts_with("gl_")
                || any_read(uniform.offset, &uniform.ty) && !is_input_of_draw(&uniform.name)
        });
        check_places(&listing.uniforms)?;
        Ok((listing, state))
    }
}

/// No two uniforms share a location, and no two counters a word.
fn check_places(uniforms: &[Uniform]) -> Built {
    let mut locations = HashSet::new();
    let mut counters = HashSet::new();
    let mut images = 0;
    for uniform in uniforms {
        // Each stage numbers its subroutine uniforms apart.
        let (space, limit) = if is_subroutine(&uniform.ty) {
            (uniform.stages, SUBROUTINE_LOCATIONS)
        } else {
            (0, UNIFORM_LOCATIONS)
        };
        let mut taken = uniform.location.into_iter().flat_map(|first| first..first + uniform.elements());
        if !taken.all(|location| location < limit && locations.insert((space, location))) {
            return Err(format!("the locations of `{}` are taken, or do not exist", uniform.name));
        }
        let mut words = uniform.counter.into_iter().flat_map(|[binding, offset]| {
            (offset / size_of::<u32>()..).take(uniform.elements()).map(move |word| [binding, word])
        });
        if !words.all(|word| counters.insert(word)) {
            return Err(format!("counter `{}` has the offset of another", uniform.name));
        }
        images += if matches!(uniform.ty.innermost(), Type::Image(_)) { uniform.elements() } else { 0 };
    }
    if images > IMAGES { Err(format!("the program has more than {IMAGES} images")) } else { Ok(()) }
}

/// An array ends at the last element that is used.
fn active_part(variable: &Variable) -> Type {
    match &variable.ty {
        Type::Array(element, _)
            if !is_always_active(variable) && *element.innermost() != Type::AtomicCounter =>
        {
            Type::Array(element.clone(), variable.least_length.max(1))
        }
        whole => whole.clone(),
    }
}

pub struct Listing {
    pub uniforms: Vec<Uniform>,
    /// How many bytes of names may still be made.
    room: usize,
}

impl Listing {
    pub fn charge(&mut self, name: &str) -> Built {
        let too_long = || format!("the uniforms' names take more than {UNIFORM_NAME_BYTES} bytes");
        self.room = self.room.checked_sub(name.len()).ok_or_else(too_long)?;
        memory::claim(2 * (name.len() + size_of::<Uniform>()))
    }

    fn add(&mut self, variable: &Variable, first_word: usize, stages: u8) -> Built {
        let mut offset = first_word;
        let mut location = variable.location;
        for_each_leaf(variable.plain_name().to_owned(), &active_part(variable), &mut |name, ty| {
            self.charge(&name)?;
            let bytes = variable.decoration.offset + (offset - first_word) * size_of::<u32>();
            let counter = variable
                .decoration
                .binding
                .filter(|_| *ty.innermost() == Type::AtomicCounter)
                .map(|binding| [binding, bytes]);
            let is_initialized = variable.has_initializer || variable.decoration.binding.is_some();
            let uniform =
                Uniform { is_initialized, location, stages, counter, ..Uniform::new(name, ty, offset) };
            location = location.map(|first| first + uniform.elements());
            offset += ty.size();
            self.uniforms.push(uniform);
            Ok(())
        })
    }
}
