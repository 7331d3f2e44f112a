//! Lists uniform and storage blocks, and their members (section 7.6.2 of OpenGL 4.5).
//!
//! Code reads a uniform block's members as it reads any uniform. Before a draw, the words that it needs are copied in.

use super::globals::unify_blocks;
use super::join::Joined;
use super::uniforms::{Listing, Offsets, Uniform};
use crate::back::Built;
use crate::ir::{Block, MemoryLayout, Packing, Scalar, Storage, Type};
use crate::limits::*;
use crate::memory::{self, PER_UNIFORM_SCALAR};

const WORD: usize = size_of::<u32>();

#[derive(Clone, Debug, PartialEq)]
pub struct ActiveBlock {
    /// With its index, for an element of an array.
    pub name: String,
    pub bytes: usize,
    /// A bit for each [`crate::ir::Stage`] that has the block.
    pub stages: u8,
    /// The number of the block that its members name, which for an array is the first.
    pub first: usize,
    /// What it starts as.
    pub binding: usize,
    /// Of a storage block, the word among the uniforms that holds its binding.
    pub binding_word: Option<usize>,
    /// What the code reads of a uniform block.
    pub words: Vec<WordSource>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WordSource {
    pub uniform: u32,
    /// In bytes from the block's start.
    pub offset: u32,
    /// Any bits but zeros stand for true.
    pub is_truth: bool,
}

/// Where an active variable lies in its block. Offsets and strides are in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct BlockMember {
    pub block: usize,
    pub offset: usize,
    pub array_stride: usize,
    pub matrix_stride: usize,
    pub is_row_major: bool,
    /// Of the block's member that it is part of.
    pub top_level_length: usize,
    pub top_level_stride: usize,
}

/// Walks over one member of a block.
struct Walk<'a> {
    layout: MemoryLayout,
    /// What all its parts have in common.
    common: BlockMember,
    stages: u8,
    listing: &'a mut Listing,
}

impl Walk<'_> {
    fn visit(&mut self, name: String, ty: &Type, start: usize) -> Built {
        let layout = self.layout;
        self.listing.charge(&name)?;
        match ty {
            Type::Struct(_) => layout.fields(ty).try_for_each(|(offset, field, ty)| {
                self.visit(format!("{name}.{field}"), ty, start + offset)
            }),
            Type::Array(element, length) if element.is_aggregate() => {
                let stride = layout.stride(element);
                (0..*length).try_for_each(|index| {
                    self.visit(format!("{name}[{index}]"), element, start + index * stride)
                })
            }
            _ => {
                let element = ty.without_array();
                let is_matrix = matches!(element, Type::Matrix { .. });
                let member = Some(BlockMember {
                    offset: start * WORD,
                    array_stride: if ty.is_array() { layout.stride(element) * WORD } else { 0 },
                    matrix_stride: if is_matrix { layout.matrix_stride(element) * WORD } else { 0 },
                    is_row_major: is_matrix && layout.is_row_major,
                    ..self.common
                });
                self.listing.uniforms.push(Uniform {
                    member,
                    stages: self.stages,
                    ..Uniform::new(name, ty, 0)
                });
                Ok(())
            }
        }
    }

    /// Of an array of aggregates in a storage block, only the first element is listed.
    fn visit_member(&mut self, name: &str, ty: &Type, start: usize, storage: Storage) -> Built {
        match ty {
            Type::Array(element, length) if element.is_aggregate() && storage == Storage::Buffer => {
                self.common.top_level_length = *length;
                self.common.top_level_stride = self.layout.stride(element) * WORD;
                self.visit(format!("{name}[0]"), element, start)
            }
            _ => self.visit(name.to_owned(), ty, start),
        }
    }
}

/// A `packed` block is active only where some member is used.
fn is_active(block: &Block, stage: &Joined) -> bool {
    let is_this = |known: &Block| known.name == block.name && known.storage == block.storage;
    let is_used = || stage.unit.variables.iter().any(|variable| variable.block.as_ref() == Some(&block.name));
    stage.unit.blocks.iter().any(is_this) && (block.packing != Packing::Packed || is_used())
}

pub fn element_names(block: &Block) -> Vec<String> {
    block.lengths.iter().fold(vec![block.name.clone()], |names, &length| {
        names.iter().flat_map(|name| (0..length).map(move |index| format!("{name}[{index}]"))).collect()
    })
}

/// Adds the members to `listing`. `is_read` tells the words of the uniforms that the code reads.
pub fn lay_out(
    storage: Storage,
    stages: &[&Joined],
    offsets: &Offsets,
    is_read: &[bool],
    listing: &mut Listing,
) -> Built<Vec<ActiveBlock>> {
    let is_uniform = storage == Storage::Uniform;
    let (most_blocks, most_bytes) = if is_uniform {
        (STAGE_UNIFORM_BLOCKS, UNIFORM_BLOCK_BYTES)
    } else {
        (STORAGE_BLOCKS, STORAGE_BLOCK_BYTES)
    };
    let declared =
        stages.iter().flat_map(|stage| &stage.unit.blocks).filter(|block| block.storage == storage);
    let mut blocks: Vec<ActiveBlock> = Vec::new();
    for block in unify_blocks(declared)? {
        let mut in_stages = 0;
        for stage in stages.iter().filter(|stage| is_active(&block, stage)) {
            let bit = 1 << stage.unit.stage as u8;
            in_stages |= bit;
            if blocks.iter().filter(|known| known.stages & bit != 0 || !is_uniform).count() + block.count()
                > most_blocks
            {
                return Err(format!(
                    "a stage has more than {most_blocks} {} blocks",
                    if is_uniform { "uniform" } else { "storage" }
                ));
            }
        }
        if in_stages == 0 {
            continue;
        }
        let (starts, words) = block.member_starts();
        if words * WORD > most_bytes {
            return Err(format!("block `{}` takes more than {most_bytes} bytes", block.name));
        }
        let first = blocks.len();
        blocks.extend(element_names(&block).into_iter().enumerate().map(|(element, name)| ActiveBlock {
            name,
            bytes: words * WORD,
            stages: in_stages,
            first,
            binding: block.binding.map_or(0, |binding| binding + element),
            binding_word: offsets.binding_of(&block).filter(|_| !is_uniform).map(|word| word + element),
            words: Vec::new(),
        }));
        for (number, (member, start)) in block.members.iter().zip(starts).enumerate() {
            let name = block.variable_name(&member.name);
            let layout = block.memory_layout(number);
            let common = BlockMember { block: first, top_level_length: 1, ..BlockMember::default() };
            let mut walk = Walk { layout, common, stages: in_stages, listing };
            walk.visit_member(name.trim_start_matches("buffer "), &member.ty, start, storage)?;
            if let Some(first_word) = offsets.find(&name).filter(|_| is_uniform) {
                add_sources(&mut blocks[first..], (&member.ty, layout, start), first_word, is_read)?;
            }
        }
    }
    Ok(blocks)
}

/// Of one member, for each of an array of `blocks`.
fn add_sources(
    blocks: &mut [ActiveBlock],
    (ty, layout, start): (&Type, MemoryLayout, usize),
    first_word: usize,
    is_read: &[bool],
) -> Built {
    memory::claim(ty.size() * blocks.len() * PER_UNIFORM_SCALAR)?;
    let mut places = Vec::new();
    layout.add_words(ty, start, &mut places);
    let scalars = ty.scalars();
    for (block, first_word) in blocks.iter_mut().zip((first_word..).step_by(ty.size())) {
        let read = (first_word..).zip(places.iter().zip(&scalars)).filter(|(uniform, _)| is_read[*uniform]);
        block.words.extend(read.map(|(uniform, (place, scalar))| WordSource {
            uniform: uniform as u32,
            offset: (place * WORD) as u32,
            is_truth: *scalar == Scalar::Bool,
        }));
    }
    Ok(())
}
