//! Declarations of variables, and their qualifiers (sections 4.3 and 4.6).

use super::diagnostic::{Checked, Position};
use super::lexer::Token;
use super::parser::Parser;
use crate::ir::{Expression, Kind, Scalar, Stage, Statement, Storage, Type, Variable, VariableId};
use gl_raster::limits::TEXTURE_UNITS;

#[derive(Clone, Copy, PartialEq)]
enum Qualifier {
    None,
    Const,
    Attribute,
    Varying,
    Uniform,
    /// Only for built-in variables.
    Out,
}

#[derive(Clone, Copy)]
struct Qualifiers {
    storage: Qualifier,
    is_invariant: bool,
    is_centroid: bool,
}

/// An assignment that sets a variable's first value, whether or not it may be written later.
pub fn initialization(id: VariableId, value: Expression) -> Expression {
    let ty = value.ty.clone();
    let target = Expression::new(Kind::Variable(id), ty.clone(), Vec::new());
    Expression::new(Kind::Assign { operation: None, gives_old_value: false }, ty, vec![target, value])
}

impl Parser {
    pub fn starts_declaration(&self) -> bool {
        match &*self.peek().text {
            "const" | "attribute" | "varying" | "uniform" | "struct" => return true,
            "invariant" | "centroid" if self.has_120() => return true,
            _ if self.named_type(self.peek()).is_none() => return false,
            _ => {}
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
        let is_invariant = self.has_120() && self.accept("invariant");
        if is_invariant && self.is_identifier(self.peek()) && self.named_type(self.peek()).is_none() {
            return self.invariant_list();
        }
        let is_centroid = self.has_120() && self.accept("centroid");
        let qualifiers = Qualifiers { storage: self.storage_qualifier(), is_invariant, is_centroid };
        let needs_varying = (is_invariant || is_centroid) && qualifiers.storage != Qualifier::Varying;
        at.require(!needs_varying, "`invariant` and `centroid` qualify only `varying`")?;
        let base = self.type_specifier()?;
        if self.accept(";") {
            return Ok(());
        }
        if self.peek_past(1).is("(") {
            at.require(qualifiers.storage == Qualifier::None, "a function's result takes no qualifier")?;
            return self.function(base);
        }
        loop {
            self.declarator(qualifiers, base.clone(), output)?;
            if !self.accept(",") {
                return self.expect(";");
            }
        }
    }

    fn storage_qualifier(&mut self) -> Qualifier {
        let qualifier = match &*self.peek().text {
            "const" => Qualifier::Const,
            "attribute" => Qualifier::Attribute,
            "varying" => Qualifier::Varying,
            "uniform" => Qualifier::Uniform,
            "out" if self.is_built_in => Qualifier::Out,
            _ => return Qualifier::None,
        };
        self.advance();
        qualifier
    }

    fn invariant_list(&mut self) -> Checked {
        self.at().require(self.inside.is_none(), "`invariant` belongs outside functions")?;
        loop {
            let name = self.identifier()?;
            let (id, stage) = (self.find_variable(&name)?, self.unit.stage);
            let variable = &mut self.unit.variables[id];
            let passes =
                variable.storage == if stage == Stage::Vertex { Storage::Output } else { Storage::Input };
            name.at.require(passes, "only what passes from vertices to fragments can be invariant")?;
            name.at.require(!variable.is_used, "`invariant` must come before any use of the variable")?;
            variable.is_invariant = true;
            if !self.accept(",") {
                return self.expect(";");
            }
        }
    }

    fn storage(&self, qualifier: Qualifier, ty: &Type, at: Position) -> Checked<Storage> {
        let (is_global, is_vertex) = (self.inside.is_none(), self.unit.stage == Stage::Vertex);
        let is_float = ty.without_array().scalar() == Some(Scalar::Float);
        at.require(*ty != Type::Void, "a variable cannot be `void`")?;
        at.require(qualifier == Qualifier::Uniform || !ty.has_sampler(), "a sampler must be a uniform")?;
        Ok(match qualifier {
            Qualifier::None | Qualifier::Const if is_global => Storage::Global,
            Qualifier::None | Qualifier::Const => Storage::Local,
            _ if !is_global => return at.fault("attributes, varyings and uniforms belong outside functions"),
            Qualifier::Uniform => Storage::Uniform,
            Qualifier::Out => Storage::Output,
            Qualifier::Attribute => {
                at.require(is_vertex, "only a vertex shader has attributes")?;
                at.require(is_float && !ty.is_array(), "an attribute must be a float, vector or matrix")?;
                Storage::Input
            }
            Qualifier::Varying => {
                let cause = "a varying must be a float, vector or matrix, or an array of those";
                at.require(is_float || self.is_built_in, cause)?;
                if is_vertex { Storage::Output } else { Storage::Input }
            }
        })
    }

    fn declarator(&mut self, qualifiers: Qualifiers, base: Type, output: &mut Vec<Statement>) -> Checked {
        let name = self.identifier()?;
        let (at, mut ty) = (name.at, self.array_suffix(base)?);
        let storage = self.storage(qualifiers.storage, &ty, at)?;
        let is_const = qualifiers.storage == Qualifier::Const;
        let value = if self.accept("=") { Some(self.initializer(storage, &mut ty)?) } else { None };
        let constant = value.as_ref().and_then(Expression::as_constant).cloned();
        if is_const || storage == Storage::Uniform && value.is_some() {
            at.require(constant.is_some(), &format!("{} needs a constant initializer", name.quoted()))?;
        }
        let variable = Variable {
            is_const,
            is_invariant: qualifiers.is_invariant,
            is_centroid: qualifiers.is_centroid,
            has_initializer: value.is_some(),
            constant_initializer: constant.filter(|_| is_const || storage != Storage::Local),
            ..Variable::new(&name.text, ty, storage)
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
        let is_interface = matches!(storage, Storage::Input | Storage::Output);
        at.require(
            !is_interface && !ty.has_sampler(),
            "attributes, varyings and samplers take no initializer",
        )?;
        if storage == Storage::Uniform || ty.is_array() {
            self.require_120(at, "initializing a uniform or an array")?;
        }
        let value = self.assignment()?;
        if ty.is_unsized() && value.ty.is_array() && value.ty.without_array() == ty.without_array() {
            *ty = value.ty.clone();
        }
        at.require(!ty.is_unsized(), "the initializer must be an array of the same type, with a length")?;
        self.convert(value, ty, at)
    }

    /// Declares again, with a length, an array that had none (section 4.1.9).
    fn resize(&mut self, name: &Token, id: VariableId, new: Variable) -> Checked<VariableId> {
        let old = &mut self.unit.variables[id];
        let length = match &new.ty {
            Type::Array(element, length)
                if **element == *old.ty.without_array() && new.storage == old.storage =>
            {
                *length
            }
            _ => return name.at.fault(format!("{} is already declared as `{}`", name.quoted(), old.ty)),
        };
        name.at.require(
            !old.is_built_in() || length <= TEXTURE_UNITS,
            "the length is above `gl_MaxTextureCoords`",
        )?;
        name.at.require(length == 0 || length >= old.least_length, "a higher index has already been used")?;
        *old = Variable {
            is_used: old.is_used,
            is_written: old.is_written,
            least_length: old.least_length,
            ..new
        };
        Ok(id)
    }
}
