//! Lays uniform blocks out in their buffers (section 2.11.4 of OpenGL 3.3). All get the `std140` layout.
//!
//! Code reads a block's members as it reads any uniform. Before a draw, the words that it needs are copied in.

use super::globals::unify_blocks;
use super::join::Joined;
use super::uniforms::{Layout, Listing, Uniform};
use crate::back::Built;
use crate::ir::{Block, Packing, Scalar, Storage, Type};
use crate::limits::{STAGE_UNIFORM_BLOCKS, UNIFORM_BLOCK_BYTES};
use crate::memory::{self, PER_UNIFORM_SCALAR};

const WORD: usize = 4;
/// Arrays, matrices and structures are aligned as a `vec4` is.
const VEC4: usize = 16;

#[derive(Clone, Debug, PartialEq)]
pub struct UniformBlock {
    /// With its index, for an element of an array.
    pub name: String,
    pub bytes: usize,
    /// For each [`crate::ir::Stage`], whether it has the block.
    pub stages: [bool; 3],
    /// The number of the block that its members name, which for an array is the first.
    pub first: usize,
    /// What the code reads of it.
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

/// Where an active uniform lies in its block. Offsets and strides are in bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BlockMember {
    pub block: usize,
    pub offset: usize,
    pub array_stride: usize,
    pub matrix_stride: usize,
    pub is_row_major: bool,
}

fn alignment(ty: &Type) -> usize {
    if let Type::Vector(_, components) = ty { WORD * components.next_power_of_two() } else { VEC4 }
}

fn stride(element: &Type, is_row_major: bool) -> usize {
    size(element, is_row_major).next_multiple_of(VEC4)
}

fn size(ty: &Type, is_row_major: bool) -> usize {
    match ty {
        Type::Matrix { columns, rows } => VEC4 * if is_row_major { rows } else { columns },
        Type::Array(element, length) => stride(element, is_row_major) * length,
        Type::Struct(definition) => offsets(definition.fields.iter().map(|(_, ty)| (ty, is_row_major))).1,
        _ => WORD * ty.size(),
    }
}

/// Of each field, and then the size of them all.
fn offsets<'a>(fields: impl Iterator<Item = (&'a Type, bool)>) -> (Vec<usize>, usize) {
    let mut end = 0usize;
    let place = |(ty, is_row_major)| {
        let start = end.next_multiple_of(alignment(ty));
        end = start + size(ty, is_row_major);
        start
    };
    let starts = fields.map(place).collect();
    (starts, end.next_multiple_of(VEC4))
}

/// Walks over one member of a block.
struct Walk<'a> {
    block: usize,
    is_row_major: bool,
    listing: &'a mut Listing,
    /// The offset of each scalar so far, and whether it is a truth value.
    scalars: Vec<(usize, bool)>,
}

impl Walk<'_> {
    fn visit(&mut self, name: String, ty: &Type, offset: usize) -> Built {
        let is_row_major = self.is_row_major;
        self.listing.charge(&name)?;
        match ty {
            Type::Struct(definition) => {
                let (starts, _) = offsets(definition.fields.iter().map(|(_, ty)| (ty, is_row_major)));
                let mut fields = definition.fields.iter().zip(starts);
                fields.try_for_each(|((field, ty), start)| {
                    self.visit(format!("{name}.{field}"), ty, offset + start)
                })
            }
            Type::Array(element, length) if element.is_aggregate() => {
                let stride = stride(element, is_row_major);
                (0..*length).try_for_each(|index| {
                    self.visit(format!("{name}[{index}]"), element, offset + index * stride)
                })
            }
            _ => {
                self.add_leaf(name, ty, offset);
                Ok(())
            }
        }
    }

    fn add_leaf(&mut self, name: String, ty: &Type, offset: usize) {
        let element = ty.without_array();
        let is_matrix = matches!(element, Type::Matrix { .. });
        let member = BlockMember {
            block: self.block,
            offset,
            array_stride: if ty.is_array() { stride(element, self.is_row_major) } else { 0 },
            matrix_stride: if is_matrix { VEC4 } else { 0 },
            is_row_major: is_matrix && self.is_row_major,
        };
        let rows = if let Type::Matrix { rows, .. } = element { *rows } else { element.size() };
        let [per_column, per_row] = if member.is_row_major { [WORD, VEC4] } else { [VEC4, WORD] };
        for scalar in 0..ty.size() {
            let within = scalar % element.size();
            let start = offset + scalar / element.size() * member.array_stride;
            let is_truth = element.scalar() == Some(Scalar::Bool);
            self.scalars.push((start + within / rows * per_column + within % rows * per_row, is_truth));
        }
        self.listing.uniforms.push(Uniform {
            name,
            ty: ty.clone(),
            offset: 0,
            member: Some(member),
            is_initialized: false,
        });
    }
}

/// A `packed` block is active only where some member is used.
fn is_active(block: &Block, stage: &Joined) -> bool {
    let is_this = |known: &Block| known.name == block.name && known.storage == Storage::Uniform;
    let is_used = || stage.unit.variables.iter().any(|variable| variable.block.as_ref() == Some(&block.name));
    stage.unit.blocks.iter().any(is_this) && (block.packing != Packing::Packed || is_used())
}

/// Adds the members to `listing`. `is_read` tells the words of the uniforms that the code reads.
pub fn lay_out(
    stages: &[&Joined],
    layout: &Layout,
    is_read: &[bool],
    listing: &mut Listing,
) -> Built<Vec<UniformBlock>> {
    let declared =
        stages.iter().flat_map(|stage| &stage.unit.blocks).filter(|block| block.storage == Storage::Uniform);
    let mut blocks: Vec<UniformBlock> = Vec::new();
    for block in unify_blocks(declared)? {
        let mut in_stages = [false; 3];
        for stage in stages.iter().filter(|stage| is_active(&block, stage)) {
            let number = stage.unit.stage as usize;
            in_stages[number] = true;
            let count = blocks.iter().filter(|known| known.stages[number]).count() + block.count();
            if count > STAGE_UNIFORM_BLOCKS {
                return Err(format!("a stage has more than {STAGE_UNIFORM_BLOCKS} uniform blocks"));
            }
        }
        if !in_stages.contains(&true) {
            continue;
        }
        let (starts, bytes) = offsets(block.members.iter().map(|member| (&member.ty, member.is_row_major)));
        if bytes > UNIFORM_BLOCK_BYTES {
            return Err(format!("block `{}` takes more than {UNIFORM_BLOCK_BYTES} bytes", block.name));
        }
        memory::claim(bytes / WORD * block.count() * PER_UNIFORM_SCALAR)?;

        let first = blocks.len();
        let mut names = vec![block.name.clone()];
        for &length in &block.lengths {
            names = names
                .iter()
                .flat_map(|name| (0..length).map(move |index| format!("{name}[{index}]")))
                .collect();
        }
        blocks.extend(names.into_iter().map(|name| UniformBlock {
            name,
            bytes,
            stages: in_stages,
            first,
            words: Vec::new(),
        }));
        for (member, start) in block.members.iter().zip(starts) {
            let name = block.variable_name(&member.name);
            let first_word = layout.find(&name);
            let mut walk =
                Walk { block: first, is_row_major: member.is_row_major, listing, scalars: Vec::new() };
            walk.visit(name, &member.ty, start)?;
            let Some(first_word) = first_word else { continue };
            for (element, first_word) in
                blocks[first..].iter_mut().zip((first_word..).step_by(member.ty.size()))
            {
                let read = (first_word..).zip(&walk.scalars).filter(|(uniform, _)| is_read[*uniform]);
                element.words.extend(read.map(|(uniform, &(offset, is_truth))| WordSource {
                    uniform: uniform as u32,
                    offset: offset as u32,
                    is_truth,
                }));
            }
        }
    }
    Ok(blocks)
}
