//! The members of an interface block, and where its layout and theirs put them.

use super::layout::Key;
use super::placement::{component, feedback_alignment};
use crate::front::extensions::Extension;
use crate::front::layout::Layout;
use crate::front::lexer::Token;
use crate::front::qualifiers::{Qualifiers, StorageQualifier};
use crate::front::stage_layout::Defaults;
use crate::front::{Checked, Parser, Position};
use crate::ir::{Block, Member, Packing, Precision, Storage, Type};
use crate::limits::{BLOCK_MEMBERS, VERTEX_STREAMS};

const WORD: usize = size_of::<u32>();

/// A member as it was read.
pub struct Declared {
    pub name: Token,
    pub qualifiers: Qualifiers,
    pub precision: Option<Precision>,
    pub location: Option<usize>,
    pub member: Member,
}

impl Parser {
    pub fn members(&mut self, of_block: &Qualifiers, storage: Storage) -> Checked<Vec<Declared>> {
        let is_in_memory = matches!(storage, Storage::Uniform | Storage::Buffer);
        let default_order = self.defaults.is_row_major[usize::from(storage == Storage::Buffer)];
        let is_row_major = is_in_memory && of_block.layout.is_row_major().unwrap_or(default_order);
        let keys = if is_in_memory {
            vec![Key::MatrixOrder, Key::Offset, Key::Align]
        } else {
            self.varying_keys(storage)
        };
        let mut members: Vec<Declared> = Vec::new();
        let mut names = std::collections::HashSet::new();
        self.expect("{")?;
        while members.is_empty() || !self.accept("}") {
            let at = self.at();
            let qualifiers = self.qualifiers(false)?.within(of_block);
            let layout = qualifiers.layout;
            at.require(
                [StorageQualifier::None, of_block.storage].contains(&qualifiers.storage),
                "a member has the storage of its block",
            )?;
            layout.allow(&keys, at, "a member")?;
            at.require(
                !self.peek().is("struct") || self.dialect.version == 110,
                "a block cannot define a structure",
            )?;
            let (base, precision) = self.declared_type(qualifiers.precision)?;
            loop {
                let name = self.identifier()?;
                let ty = self.array_suffix(base.clone())?;
                self.check_member(&qualifiers, storage, &ty, name.at)?;
                let follows_open_array = members.last().is_some_and(|last| last.member.ty.is_unsized());
                name.at.require(
                    !follows_open_array || storage != Storage::Buffer,
                    "only a block's last member can lack a length",
                )?;
                name.at.require(
                    members.len() < BLOCK_MEMBERS,
                    &format!("a block has more than {BLOCK_MEMBERS} members"),
                )?;
                name.at.require(names.insert(name.text.clone()), "two members have this name")?;
                let member = Member {
                    name: name.text.to_string(),
                    ty,
                    is_row_major: layout.is_row_major().unwrap_or(is_row_major),
                    interpolation: qualifiers.interpolation,
                    is_centroid: qualifiers.is_centroid,
                    offset: layout.get(Key::Offset),
                    align: layout.get(Key::Align).or(of_block.layout.get(Key::Align)),
                };
                members.push(Declared {
                    name,
                    qualifiers,
                    precision,
                    location: layout.get(Key::Location),
                    member,
                });
                if !self.accept(",") {
                    break;
                }
            }
            self.expect(";")?;
        }
        Ok(members)
    }

    fn check_member(&self, qualifiers: &Qualifiers, storage: Storage, ty: &Type, at: Position) -> Checked {
        let whole =
            if self.is_per_vertex(storage, qualifiers) { ty.clone().in_arrays(&[1]) } else { ty.clone() };
        self.check_variable(qualifiers, storage, &whole, at)?;
        at.require(!ty.has_unsized_elements(), "only an array's first length can be left out")?;
        at.require(!ty.has_sampler(), "a block cannot hold a sampler or an image")?;
        at.require(!ty.is_unsized() || storage != Storage::Uniform, "a uniform in a block needs a length")
    }

    /// Section 4.4.5 of GLSL 4.50.
    pub fn check_offsets(&self, block: &Block, at: Position) -> Checked {
        if block.members.iter().all(|member| member.offset.is_none() && member.align.is_none()) {
            return Ok(());
        }
        self.require_extension(Extension::EnhancedLayouts, at, "the offset of a member")?;
        at.require(
            matches!(block.packing, Packing::Std140 | Packing::Std430),
            "`offset` and `align` go with `std140` or `std430`",
        )?;
        let mut end = 0;
        for (number, (member, start)) in block.members.iter().zip(block.member_starts().0).enumerate() {
            let layout = block.memory_layout(number);
            let offset = member.offset.unwrap_or(start * WORD);
            at.require(member.align.is_none_or(usize::is_power_of_two), "`align` must be a power of two")?;
            at.require(
                offset.is_multiple_of(layout.alignment(&member.ty) * WORD),
                &format!("`{}` is not aligned to its type", member.name),
            )?;
            at.require(
                offset >= end * WORD,
                &format!("`{}` lies before the end of the member above", member.name),
            )?;
            end = start + layout.size(&member.ty);
        }
        Ok(())
    }

    /// Each takes the locations and the offset after those of the member above, unless it says otherwise.
    pub fn place_varyings(
        &mut self,
        of_block: Layout,
        storage: Storage,
        members: &mut [Declared],
        at: Position,
    ) -> Checked {
        let mut location = of_block.get(Key::Location);
        let placed = members.iter().filter(|declared| declared.location.is_some()).count();
        at.require(
            location.is_some() || [0, members.len()].contains(&placed),
            "all of the members need a location, or none",
        )?;
        let outer = self.defaults;
        self.defaults.stream = of_block.below(Key::Stream, VERTEX_STREAMS, at)?.unwrap_or(outer.stream);
        self.defaults.feedback_buffer = self.feedback_buffer(of_block, at)?;
        let mut offset = of_block.get(Key::FeedbackOffset);
        let alignment =
            members.iter().map(|declared| feedback_alignment(&declared.member.ty)).max().unwrap_or(WORD);
        at.require(
            offset.unwrap_or(0).is_multiple_of(alignment),
            "`xfb_offset` is not aligned to the members",
        )?;
        for declared in members {
            let Qualifiers { layout, ref mut decoration, .. } = declared.qualifiers;
            let (ty, at) = (&declared.member.ty, declared.name.at);
            declared.location = declared.location.or(location);
            location = declared.location.map(|first| first + ty.locations());
            at.require(
                location.is_some() || !layout.has(Key::Component),
                "`component` goes with a location",
            )?;
            decoration.component = component(layout, ty, at)?;
            self.decorate_varying(decoration, layout, storage, ty, at)?;
            let Defaults { stream, feedback_buffer, .. } = self.defaults;
            let agrees = layout.get(Key::Stream).unwrap_or(stream) == stream
                && layout.get(Key::FeedbackBuffer).unwrap_or(feedback_buffer) == feedback_buffer;
            at.require(agrees, "a member has the stream and the buffer of its block")?;
            if let Some(next) = &mut offset {
                let [_, start] = *decoration
                    .capture
                    .get_or_insert([feedback_buffer, next.next_multiple_of(feedback_alignment(ty))]);
                *next = start + ty.size() * WORD;
            }
        }
        self.defaults = outer;
        Ok(())
    }
}
