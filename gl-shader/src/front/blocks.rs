//! Interface blocks, and the layouts that apply to a whole interface (sections 4.3.7 and 4.3.8 of GLSL 1.50).
//!
//! Each member becomes a variable of its own. In an array of blocks it has the array's dimension outermost.

use super::diagnostic::{Checked, Position};
use super::dialect::Extension;
use super::lexer::Token;
use super::parser::{Instance, Parser};
use super::qualifiers::{Layout, Qualifiers, StorageQualifier};
use super::redeclarations::{MIXED_REDECLARATIONS, built_in_capacity};
use crate::ir::{Block, Expression, Member, Stage, Storage, Type, Variable, VariableId};
use crate::limits::{BLOCK_MEMBERS, BLOCKS, GEOMETRY_OUTPUT_VERTICES};
use gl_raster::Topology;
use gl_raster::limits::VARYING_FLOATS;

/// A member as it was read.
struct Declared {
    name: Token,
    qualifiers: Qualifiers,
    member: Member,
}

impl Parser {
    /// Reads from the block's name on.
    pub fn interface_block(&mut self, qualifiers: Qualifiers) -> Checked {
        let name = self.identifier()?;
        let at = name.at;
        at.require(self.unit.blocks.len() < BLOCKS, &format!("a shader declares more than {BLOCKS} blocks"))?;
        let storage = self.block_storage(&qualifiers, at)?;
        let layout = qualifiers.layout;
        let is_row_major = layout.is_row_major.unwrap_or(self.default_is_row_major);
        let members = self.members(&qualifiers, storage, is_row_major)?;

        let instance = if self.peek().is(";") { None } else { Some(self.identifier()?) };
        let mut lengths = self.array_lengths()?;
        self.expect(";")?;
        let is_per_vertex = storage == Storage::Input && self.unit.stage == Stage::Geometry;
        if is_per_vertex {
            let Some(vertices) = lengths.first_mut() else {
                return at.fault("a geometry shader's input must be an array");
            };
            *vertices = self.per_vertex_length(*vertices, at)?;
        }
        at.require(!lengths[usize::from(is_per_vertex)..].contains(&0), "an array of blocks needs a length")?;

        let block = Block {
            name: name.text.to_string(),
            storage,
            instance: instance.as_ref().map(|instance| instance.text.to_string()),
            lengths,
            packing: layout.packing.unwrap_or(self.default_packing),
            members: members.iter().map(|declared| declared.member.clone()).collect(),
        };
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
        self.unit.blocks.push(block);
        Ok(())
    }

    fn block_storage(&self, qualifiers: &Qualifiers, at: Position) -> Checked<Storage> {
        let storage = self.storage(qualifiers.storage, at)?;
        let allowed = match qualifiers.storage {
            StorageQualifier::Uniform => {
                self.require_extension(Extension::UniformBuffer, at, "a uniform block")?;
                let Layout { packing, is_row_major, .. } = qualifiers.layout;
                Layout { packing, is_row_major, ..Layout::default() }
            }
            StorageQualifier::In | StorageQualifier::Out if self.is_varying(storage) => {
                self.require_desktop(at, "blocks of inputs or outputs")?;
                self.require_version(150, at, "a block of inputs or outputs")?;
                Layout::default()
            }
            _ => return at.fault("a block holds uniforms, or what passes between stages"),
        };
        at.require(qualifiers.layout == allowed, "this layout does not apply to the block")?;
        at.require(!qualifiers.has_varying_ones(), "this qualifier belongs on a block's members")?;
        Ok(storage)
    }

    fn members(
        &mut self,
        of_block: &Qualifiers,
        storage: Storage,
        is_row_major: bool,
    ) -> Checked<Vec<Declared>> {
        let mut members: Vec<Declared> = Vec::new();
        let mut names = std::collections::HashSet::new();
        self.expect("{")?;
        while members.is_empty() || !self.accept("}") {
            let at = self.at();
            let qualifiers = self.qualifiers()?;
            let agrees = [StorageQualifier::None, of_block.storage].contains(&qualifiers.storage);
            at.require(agrees, "a member has the storage of its block")?;
            let matrix_layout =
                if storage == Storage::Uniform { qualifiers.layout.is_row_major } else { None };
            let allowed = Layout { is_row_major: matrix_layout, ..Layout::default() };
            at.require(qualifiers.layout == allowed, "this layout does not apply to a member")?;
            at.require(
                !self.peek().is("struct") || self.dialect.version == 110,
                "a block cannot define a structure",
            )?;
            let (base, _) = self.declared_type()?;
            loop {
                let name = self.identifier()?;
                let ty = self.array_suffix(base.clone())?;
                self.check_variable(&qualifiers, storage, &ty, name.at)?;
                name.at
                    .require(!ty.has_unsized_elements(), "only an array's first length can be left out")?;
                name.at.require(!ty.has_sampler(), "a block cannot hold a sampler")?;
                name.at.require(
                    !ty.is_unsized() || storage != Storage::Uniform,
                    "a uniform in a block needs a length",
                )?;
                name.at.require(
                    members.len() < BLOCK_MEMBERS,
                    &format!("a block has more than {BLOCK_MEMBERS} members"),
                )?;
                name.at.require(names.insert(name.text.clone()), "two members have this name")?;
                let member = Member {
                    name: name.text.to_string(),
                    ty,
                    is_row_major: matrix_layout.unwrap_or(is_row_major),
                    interpolation: qualifiers.interpolation,
                    is_centroid: qualifiers.is_centroid,
                };
                members.push(Declared { name, qualifiers, member });
                if !self.accept(",") {
                    break;
                }
            }
            self.expect(";")?;
        }
        Ok(members)
    }

    fn declare_members(&mut self, block: &Block, members: &[Declared], instance: Option<&Token>) -> Checked {
        let mut variables = Vec::new();
        for Declared { name, qualifiers, member } in members {
            let mut ty = member.ty.clone();
            let mut implicit_length = None;
            if let Type::Array(element, room @ 0) = &mut ty
                && !block.lengths.is_empty()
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
        self.require_version(150, name.at, "a block's instance name")?;
        let symbol = self.claim(name, |old| {
            old.variable.is_some() || !old.functions.is_empty() || old.instance.is_some()
        })?;
        symbol.instance = Some(Instance { dimensions: block.lengths.len(), members: variables });
        Ok(())
    }

    /// The members that it leaves out are no longer declared.
    fn redeclare_per_vertex(&mut self, block: Block, members: &[Declared], at: Position) -> Checked {
        let is_input = block.storage == Storage::Input;
        let expected = if is_input { Some("gl_in") } else { None };
        let is_as_built_in =
            block.instance.as_deref() == expected && block.lengths.len() == usize::from(is_input);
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
                self.hide_per_vertex_member(&old.name, is_input);
                continue;
            };
            let ty = &new.member.ty;
            let fits = ty.is_array() == old.ty.is_array() && ty.without_array() == old.ty.without_array();
            let length = ty.element().map_or(0, |(_, length)| length);
            new.name.at.require(fits && length <= built_in_capacity(&name), "the member has another type")?;
            self.qualify_built_in(id, &new.qualifiers);
            if !is_input {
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
        let is_uniform = self.unit.variables[id].storage == Storage::Uniform;
        at.require(
            !is_uniform || indices.iter().all(|index| index.as_constant().is_some()),
            "an array of uniform blocks takes only constant indices",
        )?;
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

    /// A declaration with qualifiers and nothing else.
    pub fn default_layout(&mut self, qualifiers: Qualifiers, at: Position) -> Checked {
        let layout = qualifiers.layout;
        let is_geometry = self.unit.stage == Stage::Geometry;
        let none = Layout::default();
        let allowed = match self.storage(qualifiers.storage, at)? {
            Storage::Uniform => {
                self.default_packing = layout.packing.unwrap_or(self.default_packing);
                self.default_is_row_major = layout.is_row_major.unwrap_or(self.default_is_row_major);
                Layout { packing: layout.packing, is_row_major: layout.is_row_major, ..none }
            }
            Storage::Input if is_geometry => {
                layout.primitive.map(|primitive| self.set_input_primitive(primitive, at)).transpose()?;
                Layout { primitive: layout.primitive, ..none }
            }
            Storage::Output if is_geometry => {
                self.set_output_layout(layout, at)?;
                Layout { primitive: layout.primitive, max_vertices: layout.max_vertices, ..none }
            }
            _ => none,
        };
        at.require(layout == allowed && !qualifiers.has_varying_ones(), "this layout does not apply here")
    }

    fn set_output_layout(&mut self, layout: Layout, at: Position) -> Checked {
        let stage = &mut self.unit.layout;
        if let Some(primitive) = layout.primitive {
            let is_output =
                matches!(primitive, Topology::Points | Topology::LineStrip | Topology::TriangleStrip);
            at.require(is_output, "the output must be `points`, `line_strip` or `triangle_strip`")?;
            at.require(
                *stage.output_primitive.get_or_insert(primitive) == primitive,
                "the output has another layout",
            )?;
        }
        if let Some(count) = layout.max_vertices {
            at.require(
                count <= GEOMETRY_OUTPUT_VERTICES,
                "`max_vertices` is above `gl_MaxGeometryOutputVertices`",
            )?;
            at.require(
                *stage.max_vertices.get_or_insert(count) == count,
                "`max_vertices` has another value",
            )?;
        }
        Ok(())
    }

    /// Gives every input its length.
    fn set_input_primitive(&mut self, primitive: Topology, at: Position) -> Checked {
        at.require(
            !matches!(primitive, Topology::LineStrip | Topology::TriangleStrip),
            "an input is not a strip",
        )?;
        let known = *self.unit.layout.input_primitive.get_or_insert(primitive);
        at.require(known == primitive, "the input has another layout")?;
        let vertices = self.per_vertex_length(primitive.corners(), at)?;
        for input in self.unit.variables.iter_mut().filter(|variable| variable.storage == Storage::Input) {
            if let Type::Array(_, length) = &mut input.ty {
                at.require(
                    input.least_length <= vertices,
                    "an input is indexed past the primitive's vertices",
                )?;
                *length = vertices;
            }
        }
        Ok(())
    }

    /// All inputs of a geometry shader have one length. Zero stands for one that is not given.
    fn per_vertex_length(&mut self, given: usize, at: Position) -> Checked<usize> {
        if given > 0 {
            at.require(
                *self.input_length.get_or_insert(given) == given,
                "a geometry shader's inputs differ in length",
            )?;
            return Ok(given);
        }
        Ok(self.unit.layout.input_primitive.map_or(0, Topology::corners))
    }

    pub fn per_vertex_array(&mut self, ty: Type, at: Position) -> Checked<Type> {
        let Type::Array(element, length) = ty else {
            return at.fault("a geometry shader's input must be an array");
        };
        Ok(Type::Array(element, self.per_vertex_length(length, at)?))
    }
}
