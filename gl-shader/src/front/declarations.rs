//! Declarations of variables (section 4.3).

use super::diagnostic::{Checked, Position};
use super::lexer::Class;
use super::parser::Parser;
use super::qualifiers::{Qualifiers, StorageQualifier};
use crate::front::extensions::Extension;
use crate::front::layout::Key;
use crate::ir::{
    Expression, Interpolation, Kind, Precision, Scalar, Stage, Statement, Storage, Type, Variable, VariableId,
};

pub const MEMORY_QUALIFIERS: &str = "memory qualifiers are for images and storage blocks";

/// An assignment that sets a variable's first value, whether or not it may be written later.
pub fn initialization(id: VariableId, value: Expression) -> Expression {
    let ty = value.ty.clone();
    let target = Expression::variable(id, ty.clone());
    Expression::new(Kind::Assign { operation: None, gives_old_value: false }, ty, vec![target, value])
}

impl Parser {
    pub fn starts_declaration(&self) -> bool {
        if self.starts_with_qualifier() || self.peek().is("struct") {
            return true;
        }
        if self.named_type(self.peek()).is_none() {
            // No expression starts with two words. This lets a later version's declaration be told so.
            return self.peek().class == Class::Word && self.peek_past(1).class == Class::Word;
        }
        // A type starts an expression only as a constructor.
        let (mut ahead, mut depth) = (1, 0);
        while (depth > 0 || self.peek_past(ahead).is("[")) && !self.peek_past(ahead).text.is_empty() {
            depth += i32::from(self.peek_past(ahead).is("[")) - i32::from(self.peek_past(ahead).is("]"));
            ahead += 1;
        }
        !self.peek_past(ahead).is("(")
    }

    pub fn declaration(&mut self, output: &mut Vec<Statement>) -> Checked {
        let at = self.at();
        if self.named_type(self.peek()).is_none() && self.accept("precision") {
            return self.default_precision(at);
        }
        let qualifiers = self.qualifiers(false)?;
        if qualifiers.is_subroutine && qualifiers.storage != StorageQualifier::Uniform {
            return self.subroutine_declaration(qualifiers, at);
        }
        let starts_with_name = self.is_identifier(self.peek());
        if starts_with_name && self.peek_past(1).is("{") {
            return self.interface_block(qualifiers);
        }
        let others = Qualifiers { is_invariant: false, is_precise: false, precision: None, ..qualifiers };
        let may_list = (qualifiers.is_invariant || qualifiers.is_precise) && others == Qualifiers::default();
        if may_list && starts_with_name && self.named_type(self.peek()).is_none() {
            return self.invariant_list(qualifiers.is_invariant);
        }
        if !qualifiers.layout.is_empty() && self.accept(";") {
            return self.default_layout(qualifiers, at);
        }
        let (base, precision) = self.declared_type(qualifiers.precision)?;
        let is_subroutine = matches!(base.innermost(), Type::Subroutine(_));
        at.require(
            is_subroutine == qualifiers.is_subroutine,
            "`subroutine uniform` goes with a subroutine type",
        )?;
        if self.accept(";") {
            if base == Type::AtomicCounter {
                self.place_counters(qualifiers.layout, 0, at)?;
            }
            let is_plain = !self.dialect.is_es() || !base.is_unsized();
            return at.require(is_plain, "GLSL ES gives every array a length");
        }
        if self.peek_past(1).is("(") {
            at.require(
                others == Qualifiers::default() && !qualifiers.is_invariant,
                "a function's result takes no qualifier",
            )?;
            return self.function(base, precision).map(drop);
        }
        loop {
            self.declarator(qualifiers, base.clone(), precision, output)?;
            if !self.accept(",") {
                return self.expect(";");
            }
        }
    }

    pub fn storage(&self, qualifier: StorageQualifier, at: Position) -> Checked<Storage> {
        let is_global = self.inside.is_none();
        Ok(match (qualifier, self.unit.stage) {
            (StorageQualifier::None | StorageQualifier::Const, _) if is_global => Storage::Global,
            (StorageQualifier::None | StorageQualifier::Const, _) => Storage::Local,
            _ if !is_global => return at.fault("attributes, varyings and uniforms belong outside functions"),
            (StorageQualifier::Uniform, _) => Storage::Uniform,
            (StorageQualifier::Buffer, _) => Storage::Buffer,
            (StorageQualifier::Shared, Stage::Compute) => Storage::Shared,
            (StorageQualifier::Shared, _) => return at.fault("only a compute shader has shared variables"),
            (StorageQualifier::InOut, _) => return at.fault("`inout` is for parameters"),
            (StorageQualifier::Out, _) | (StorageQualifier::Varying, Stage::Vertex) => Storage::Output,
            (StorageQualifier::Varying, Stage::Geometry) if self.dialect.has_compatibility => Storage::Output,
            (StorageQualifier::In, _)
            | (StorageQualifier::Attribute, Stage::Vertex)
            | (StorageQualifier::Varying, Stage::Fragment) => Storage::Input,
            (StorageQualifier::Attribute, _) => return at.fault("only a vertex shader has attributes"),
            (StorageQualifier::Varying, _) => {
                return at.fault("this stage has `in` and `out`, not `varying`");
            }
        })
    }

    /// Whether it passes from one stage to another.
    pub fn is_varying(&self, storage: Storage) -> bool {
        match storage {
            Storage::Input => self.unit.stage != Stage::Vertex,
            Storage::Output => self.unit.stage != Stage::Fragment,
            _ => false,
        }
    }

    /// The types and qualifiers that each kind of storage allows.
    pub fn check_variable(
        &self,
        qualifiers: &Qualifiers,
        storage: Storage,
        ty: &Type,
        at: Position,
    ) -> Checked {
        at.require(*ty != Type::Void, "a variable cannot be `void`")?;
        at.require(
            storage == Storage::Uniform || !ty.has_sampler(),
            "a sampler or an image must be a uniform",
        )?;
        let is_memory = storage == Storage::Buffer || matches!(ty.innermost(), Type::Image(_));
        at.require(is_memory || !qualifiers.has_memory_ones(), MEMORY_QUALIFIERS)?;
        let has_patches = matches!(
            (self.unit.stage, storage),
            (Stage::Control, Storage::Output) | (Stage::Evaluation, Storage::Input)
        );
        at.require(
            has_patches || !qualifiers.decoration.is_patch,
            "`patch` is for what passes between tessellation shaders",
        )?;
        let is_invariant_color = self.dialect.is_es_300() && storage == Storage::Output;
        let others =
            Qualifiers { is_invariant: qualifiers.is_invariant && !is_invariant_color, ..*qualifiers };
        at.require(
            self.is_varying(storage) || !others.has_varying_ones(),
            "`invariant`, `centroid` and interpolation qualify only what passes between stages",
        )?;
        let is_old_varying = qualifiers.storage == StorageQualifier::Varying;
        at.require(
            !is_old_varying || qualifiers.interpolation.is_none(),
            "interpolation qualifies `in` and `out`",
        )?;
        if self.is_built_in || !matches!(storage, Storage::Input | Storage::Output) {
            return Ok(());
        }

        at.require(self.unit.stage != Stage::Compute, "a compute shader has no inputs or outputs")?;
        let is_per_vertex = self.is_per_vertex(storage, qualifiers);
        let ty = if is_per_vertex { ty.without_array() } else { ty };
        if ty.without_array().is_array() && self.dialect.is_es() {
            return at.fault("this input or output cannot be an array of arrays");
        }
        let element = ty.innermost();
        let has_doubles = ty.holds(&[Scalar::Double]);
        let has_integers = ty.holds(&[Scalar::Int, Scalar::Uint]);
        at.require(!ty.holds(&[Scalar::Bool]), "an input or output cannot hold a `bool`")?;
        if has_integers {
            self.require_version(130, at, "an integer input or output")?;
        }
        if self.is_varying(storage) {
            if let Type::Struct(definition) = element {
                self.require_version(150, at, "a structure that passes between stages")?;
                let nests = ty.has_array() || definition.fields.iter().any(|(_, field)| field.nesting() > 0);
                if nests && matches!(self.unit.stage, Stage::Vertex | Stage::Fragment) {
                    self.require_desktop(at, "inputs and outputs that nest arrays and structures")?;
                }
            }
            let is_invariant_input = qualifiers.is_invariant && storage == Storage::Input;
            at.require(!is_invariant_input || !self.dialect.is_es_300(), "only an output can be invariant")?;
            let must_be_flat = (has_integers || has_doubles)
                && (self.unit.stage == Stage::Fragment || self.dialect.es_version == Some(300));
            let is_flat = qualifiers.interpolation == Some(Interpolation::Flat);
            return at.require(
                is_flat || !must_be_flat,
                "an integer or a double that reaches fragments must be `flat`",
            );
        }
        if storage == Storage::Output {
            return at.require(
                matches!(element, Type::Vector(..)) && !has_doubles,
                "a fragment's output must be a number or a vector",
            );
        }
        if has_doubles {
            self.require_extension(Extension::DoubleAttributes, at, "an attribute of doubles")?;
        }
        if ty.is_array() {
            self.require_desktop(at, "arrays of attributes")?;
            self.require_version(150, at, "an array of attributes")?;
        }
        at.require(element.scalar().is_some(), "an attribute must be a number, a vector or a matrix")
    }

    /// GLSL ES has no call that gives outputs their locations (section 4.3.8.2 of GLSL ES 3.00).
    pub fn check_output_locations(&self) -> Checked {
        if !self.dialect.is_es() || self.unit.stage != Stage::Fragment {
            return Ok(());
        }
        let is_own_output =
            |variable: &&Variable| variable.storage == Storage::Output && !variable.is_built_in();
        let mut outputs = self.unit.variables.iter().filter(is_own_output);
        let are_placed = outputs.clone().count() <= 1 || outputs.all(|output| output.location.is_some());
        self.at().require(are_placed, "with more than one output, each needs `layout(location = ...)`")
    }

    fn declarator(
        &mut self,
        qualifiers: Qualifiers,
        base: Type,
        precision: Option<Precision>,
        output: &mut Vec<Statement>,
    ) -> Checked {
        let name = self.identifier()?;
        let at = name.at;
        let mut ty = self.array_suffix(base)?;
        let storage = self.storage(qualifiers.storage, at)?;
        if name.text.starts_with("gl_") && !self.is_built_in && self.inside.is_none() {
            self.require_desktop(at, "redeclarations of built-in variables")?;
            self.check_variable(&qualifiers, storage, &ty, at)?;
            return self.redeclare_built_in(&name, &qualifiers, storage, ty);
        }
        self.check_variable(&qualifiers, storage, &ty, at)?;
        at.require(storage != Storage::Buffer, "a buffer variable belongs in a block")?;
        let is_old_style =
            matches!(qualifiers.storage, StorageQualifier::Attribute | StorageQualifier::Varying);
        at.require(
            !is_old_style || !qualifiers.layout.has(Key::Location),
            "a location goes with `in` or `out`",
        )?;
        let is_per_vertex = self.is_per_vertex(storage, &qualifiers) && !self.is_built_in;
        if is_per_vertex {
            let Type::Array(element, length) = ty else { return self.needs_vertex_array(at) };
            ty = Type::Array(element, self.per_vertex_length(storage, length, at)?);
        }
        let decoration =
            self.decorate(&qualifiers, storage, if is_per_vertex { ty.without_array() } else { &ty }, at)?;

        let is_const = qualifiers.storage == StorageQualifier::Const;
        let value = if self.accept("=") { Some(self.initializer(storage, &mut ty)?) } else { None };
        let constant = value.as_ref().and_then(Expression::as_constant).cloned();
        at.require(!ty.has_unsized_elements(), "only an array's first length can be left out")?;
        if ty.is_unsized() && !is_per_vertex {
            at.require(*ty.innermost() != Type::AtomicCounter, "an array of counters needs a length")?;
            self.require_desktop(at, "arrays without a length")?;
        }
        let is_set_once = storage == Storage::Uniform || storage == Storage::Global && self.dialect.is_es();
        let may_vary = storage == Storage::Local && value.is_some() && self.dialect.has(Extension::Pack420);
        if is_const && !may_vary || is_set_once && value.is_some() {
            at.require(constant.is_some(), &format!("{} needs a constant initializer", name.quoted()))?;
        }
        // Each stage has subroutine uniforms of its own.
        let stage =
            if qualifiers.is_subroutine { format!("{} ", self.unit.stage.name()) } else { String::new() };
        let variable = Variable {
            decoration,
            is_const,
            precision,
            is_invariant: qualifiers.is_invariant,
            is_centroid: qualifiers.is_centroid,
            interpolation: qualifiers.interpolation,
            location: qualifiers.layout.get(Key::Location),
            blend_index: qualifiers.layout.get(Key::Index).unwrap_or(0),
            has_initializer: value.is_some(),
            constant_initializer: if is_const || storage != Storage::Local { constant } else { None },
            ..Variable::new(&(stage + &name.text), ty, storage)
        };
        let is_preset = variable.constant_initializer.is_some();
        let id = match self.variable_in_this_scope(&name.text) {
            Some(old) if self.unit.variables[old].ty.is_unsized() => self.resize(&name, old, variable)?,
            _ => self.declare_variable(&name, variable)?,
        };
        match value {
            _ if is_preset => {}
            Some(value) => output.push(Statement::Evaluate(initialization(id, value))),
            None => output.extend((storage == Storage::Local).then_some(Statement::Clear(id))),
        }
        Ok(())
    }

    /// An array with no length takes that of its initializer.
    fn initializer(&mut self, storage: Storage, ty: &mut Type) -> Checked<Expression> {
        let at = self.at();
        let is_interface = matches!(storage, Storage::Input | Storage::Output | Storage::Shared);
        at.require(
            !is_interface && !ty.has_sampler(),
            "inputs, outputs, shared variables and samplers take no initializer",
        )?;
        if storage == Storage::Uniform {
            self.require_desktop(at, "initializers of uniforms")?;
        }
        if storage == Storage::Uniform || ty.is_array() {
            self.require_version(120, at, "initializing a uniform or an array")?;
        }
        let value = self.initial_value(ty)?;
        if ty.can_become(&value.ty) {
            *ty = value.ty.clone();
        }
        at.require(ty.size() > 0, "the initializer must be an array of the same type, with a length")?;
        self.convert(value, ty, at)
    }

    /// An expression, or a list in braces with a value for each part of `ty`.
    fn initial_value(&mut self, ty: &Type) -> Checked<Expression> {
        let at = self.at();
        if !self.accept("{") {
            return self.assignment();
        }
        self.require_extension(Extension::Pack420, at, "an initializer list")?;
        let mut parts = Vec::new();
        while parts.is_empty() || self.accept(",") && !self.peek().is("}") {
            let part = match ty {
                Type::Struct(definition) => {
                    definition.fields.get(parts.len()).map(|(_, field)| field.clone())
                }
                _ => ty.element().map(|(element, _)| element),
            };
            let Some(part) = part else { return at.fault(format!("the list has too much for `{ty}`")) };
            let value = self.nested(|parser| parser.initial_value(&part))?;
            parts.push(if part.can_become(&value.ty) { value } else { self.convert(value, &part, at)? });
        }
        self.expect("}")?;
        let is_whole = ty.scalar().is_none() || ty.element().is_some_and(|(_, length)| length == parts.len());
        at.require(is_whole, &format!("the list does not fit `{ty}`"))?;
        self.construct(ty.clone(), parts, at)
    }
}
