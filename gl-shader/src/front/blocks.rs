//! Interface blocks (section 4.3.7 of GLSL 1.50).
//!
//! Each member becomes a variable of its own. In an array of blocks it has the array's dimension outermost.

use super::diagnostic::{Checked, Position};
use super::extensions::Extension;
use super::lexer::Token;
use super::parser::{Instance, Parser};
use super::qualifiers::{Qualifiers, StorageQualifier};
use super::redeclarations::{MIXED_REDECLARATIONS, built_in_capacity};
use crate::front::declarations::MEMORY_QUALIFIERS;
use crate::front::layout::Key;
use crate::front::members::Declared;
use crate::ir::{Block, Expression, Packing, Storage, Type, Variable, VariableId};
use crate::limits::{BLOCKS, STORAGE_BLOCK_BYTES, STORAGE_BLOCKS, TYPE_SIZE, UNIFORM_BUFFER_BINDINGS};
use gl_raster::limits::VARYING_FLOATS;

impl Parser {
    /// Reads from the block's name on.
    pub fn interface_block(&mut self, qualifiers: Qualifiers) -> Checked {
        let name = self.identifier()?;
        let at = name.at;
        at.require(self.unit.blocks.len() < BLOCKS, &format!("a shader declares more than {BLOCKS} blocks"))?;
        let storage = self.block_storage(&qualifiers, at)?;
        let layout = qualifiers.layout;
        self.largest_type =
            if storage == Storage::Buffer { STORAGE_BLOCK_BYTES / size_of::<u32>() } else { TYPE_SIZE };
        let mut members = self.members(&qualifiers, storage)?;
        if self.is_varying(storage) {
            self.place_varyings(layout, storage, &mut members, at)?;
        }

        let instance = if self.peek().is(";") { None } else { Some(self.identifier()?) };
        let mut lengths = self.array_lengths()?;
        self.expect(";")?;
        let is_patch = members.iter().all(|declared| declared.qualifiers.decoration.is_patch);
        let is_per_vertex = self.unit.stage.has_vertex_arrays(storage) && !is_patch;
        if is_per_vertex {
            let Some(vertices) = lengths.first_mut() else { return self.needs_vertex_array(at) };
            *vertices = self.per_vertex_length(storage, *vertices, at)?;
        }
        at.require(!lengths[usize::from(is_per_vertex)..].contains(&0), "an array of blocks needs a length")?;

        let bindings = if storage == Storage::Buffer { STORAGE_BLOCKS } else { UNIFORM_BUFFER_BINDINGS };
        let count = lengths.iter().fold(1usize, |count, length| count.saturating_mul(*length));
        at.require(count <= TYPE_SIZE, "the array has far too many blocks")?;
        let block = Block {
            is_patch,
            binding: layout.below(Key::Binding, (bindings + 1).saturating_sub(count), at)?,
            name: name.text.to_string(),
            storage,
            instance: instance.as_ref().map(|instance| instance.text.to_string()),
            lengths,
            packing: if self.is_varying(storage) {
                Packing::default()
            } else {
                self.packing(layout, storage, at)?
            },
            members: members.iter().map(|declared| declared.member.clone()).collect(),
        };
        self.check_offsets(&block, at)?;
        if name.is("gl_PerVertex") && !self.is_built_in {
            return self.redeclare_per_vertex(block, &members, at);
        }
        let is_taken =
            self.unit.blocks.iter().any(|known| known.name == block.name && known.storage == storage);
        self.claim(&name, |old| {
            is_taken || old.variable.is_some() || !old.functions.is_empty() || old.instance.is_some()
        })?
        .is_block = true;
        self.declare_members(&block, &members, instance.as_ref())?;
        self.largest_type = TYPE_SIZE;
        self.unit.blocks.push(block);
        Ok(())
    }

    fn block_storage(&self, qualifiers: &Qualifiers, at: Position) -> Checked<Storage> {
        let storage = self.storage(qualifiers.storage, at)?;
        let keys = match qualifiers.storage {
            StorageQualifier::Uniform | StorageQualifier::Buffer => {
                if storage == Storage::Uniform {
                    self.require_extension(Extension::UniformBuffer, at, "a uniform block")?;
                }
                vec![Key::Packing, Key::MatrixOrder, Key::Binding, Key::Align]
            }
            StorageQualifier::In | StorageQualifier::Out if self.is_varying(storage) => {
                if !self.is_built_in {
                    self.require_extension(Extension::VaryingBlocks, at, "a block of inputs or outputs")?;
                }
                Vec::from_iter(self.varying_keys(storage).into_iter().filter(|key| *key != Key::Component))
            }
            _ => return at.fault("a block holds uniforms, buffer variables, or what passes between stages"),
        };
        qualifiers.layout.allow(&keys, at, "the block")?;
        at.require(storage == Storage::Buffer || !qualifiers.has_memory_ones(), MEMORY_QUALIFIERS)?;
        at.require(!qualifiers.has_varying_ones(), "this qualifier belongs on a block's members")?;
        Ok(storage)
    }

    fn declare_members(&mut self, block: &Block, members: &[Declared], instance: Option<&Token>) -> Checked {
        let mut variables = Vec::new();
        for Declared { name, qualifiers, member, precision, location } in members {
            let mut ty = member.ty.clone();
            let mut implicit_length = None;
            if let Type::Array(element, room @ 0) = &mut ty
                && !block.lengths.is_empty()
                && block.storage != Storage::Buffer
            {
                *room = match self.is_built_in {
                    true => built_in_capacity(&member.name),
                    false => VARYING_FLOATS.div_ceil(element.size()),
                };
                implicit_length = Some(1);
            }
            // The length of a geometry shader's input may come later, and until then it has no size.
            let at_least: Vec<_> = block.lengths.iter().map(|length| (*length).max(1)).collect();
            self.within_limits(ty.clone().in_arrays(&at_least))?;
            let ty = ty.in_arrays(&block.lengths);
            let variable = Variable {
                is_invariant: qualifiers.is_invariant,
                is_centroid: member.is_centroid,
                interpolation: member.interpolation,
                block: Some(block.name.clone()),
                implicit_length,
                precision: *precision,
                location: *location,
                decoration: qualifiers.decoration,
                ..Variable::new(&block.variable_name(&member.name), ty, block.storage)
            };
            if instance.is_some() {
                name.at.require(self.is_built_in || !name.text.starts_with("gl_"), "`gl_` is reserved")?;
                variables.push((name.text.clone(), self.add_variable(variable)));
            } else {
                self.declare_variable(name, variable)?;
            }
        }
        let Some(name) = instance else { return Ok(()) };
        if block.storage != Storage::Buffer {
            self.require_version(150, name.at, "a block's instance name")?;
        }
        let symbol = self.claim(name, |old| {
            old.variable.is_some() || !old.functions.is_empty() || old.instance.is_some()
        })?;
        symbol.instance = Some(Instance { dimensions: block.lengths.len(), members: variables });
        Ok(())
    }

    /// The members that it leaves out are no longer declared.
    fn redeclare_per_vertex(&mut self, block: Block, members: &[Declared], at: Position) -> Checked {
        let is_input = block.storage == Storage::Input;
        let is_array = self.unit.stage.has_vertex_arrays(block.storage);
        let expected = is_array.then_some(if is_input { "gl_in" } else { "gl_out" });
        let is_as_built_in =
            block.instance.as_deref() == expected && block.lengths.len() == usize::from(is_array);
        at.require(is_as_built_in, "`gl_PerVertex` must keep its instance name")?;
        let is_this = |known: &Block| known.name == block.name && known.storage == block.storage;
        at.require(
            !self.redeclared_per_vertex[usize::from(is_input)],
            "`gl_PerVertex` is already redeclared",
        )?;
        at.require(is_input || !self.redeclared_per_vertex_member, MIXED_REDECLARATIONS)?;
        self.redeclared_per_vertex[usize::from(is_input)] = true;
        let Some(original) = self.unit.blocks.iter().position(is_this) else {
            return at.fault("this stage has no such `gl_PerVertex`");
        };

        let original = self.unit.blocks.remove(original);
        if let Some(unknown) =
            members.iter().find(|new| original.members.iter().all(|old| old.name != new.member.name))
        {
            return unknown.name.at.fault(format!("`gl_PerVertex` has no member {}", unknown.name.quoted()));
        }
        for old in &original.members {
            let name = original.variable_name(&old.name);
            let id = self
                .unit
                .variables
                .iter()
                .position(|variable| variable.name == name)
                .expect("it is built in");
            at.require(!self.unit.variables[id].is_used, "`gl_PerVertex` is redeclared after its use")?;
            let Some(new) = members.iter().find(|new| new.member.name == old.name) else {
                self.hide_per_vertex_member(&old.name, expected);
                continue;
            };
            let ty = &new.member.ty;
            let fits = ty.is_array() == old.ty.is_array() && ty.without_array() == old.ty.without_array();
            let length = ty.element().map_or(0, |(_, length)| length);
            new.name.at.require(fits && length <= built_in_capacity(&name), "the member has another type")?;
            self.qualify_built_in(id, &new.qualifiers);
            self.unit.variables[id].decoration = new.qualifiers.decoration;
            if !is_array {
                self.unit.variables[id].ty = ty.clone();
            } else if !ty.is_unsized() {
                self.unit.variables[id].ty = ty.clone().in_arrays(&block.lengths);
                self.unit.variables[id].implicit_length = None;
            }
        }
        self.unit.blocks.push(block);
        Ok(())
    }

    /// Reads what follows the name of a block's instance, as far as a member.
    pub fn block_member(&mut self, name: &Token, instance: &Instance) -> Checked<Expression> {
        let at = name.at;
        let mut indices = Vec::new();
        while indices.len() < instance.dimensions && self.accept("[") {
            indices.push(self.expression()?);
            self.expect("]")?;
        }
        if !self.accept(".") {
            return at.fault(format!("{} is a block, so only its members can be used", name.quoted()));
        }
        let member = self.identifier()?;
        if indices.len() < instance.dimensions {
            return self.length_of_blocks(&member, instance, indices.len());
        }
        let Some(&(_, id)) = instance.members.iter().find(|(known, _)| *known == member.text) else {
            return member.at.fault(format!("{} has no member {}", name.quoted(), member.quoted()));
        };
        let storage = self.unit.variables[id].storage;
        if indices.iter().any(|index| index.as_constant().is_none()) {
            match storage {
                Storage::Uniform => self.require_extension(
                    Extension::Shader5,
                    at,
                    "an index into uniform blocks that is not constant",
                )?,
                Storage::Buffer => {
                    self.require_desktop(at, "indices into storage blocks that are not constant")?
                }
                _ => {}
            }
        }
        let mut value = self.use_variable(id, !indices.is_empty() || self.peek().is("["));
        for index in indices {
            value = self.index(value, index, at)?;
        }
        match self.unit.variables[id].implicit_length {
            Some(length) => self.element_of_unsized_member(value, id, length),
            None => Ok(value),
        }
    }

    /// Reads `length()` after `depth` indices of an array of blocks.
    fn length_of_blocks(&mut self, method: &Token, instance: &Instance, depth: usize) -> Checked<Expression> {
        method.at.require(method.is("length"), "an array of blocks must be indexed")?;
        self.expect("(")?;
        self.expect(")")?;
        let member = instance.members.first().map_or(&Type::Void, |(_, id)| &self.unit.variables[*id].ty);
        let array = (0..depth).fold(member, |ty, _| ty.without_array());
        let length = array.element().map_or(0, |(_, length)| length);
        method.at.require(length > 0, "the array has no declared length")?;
        Ok(Expression::int(length as i32))
    }

    /// Reads the index that must follow a member with no declared length, which so far needs `length`.
    fn element_of_unsized_member(
        &mut self,
        member: Expression,
        id: VariableId,
        length: usize,
    ) -> Checked<Expression> {
        const RULE: &str = "an array with no declared length takes only constant indices";
        let at = self.at();
        at.require(self.accept("["), RULE)?;
        let index = self.expression()?;
        self.expect("]")?;
        let Some(used) = index.as_constant().map(|value| value[0] as usize + 1) else {
            return at.fault(RULE);
        };
        self.unit.variables[id].implicit_length = Some(length.max(used));
        self.index(member, index, at)
    }
}
