//! Saying more about what is already declared: lengths, invariance and the qualifiers of built-in variables.

use super::diagnostic::Checked;
use super::lexer::Token;
use super::parser::Parser;
use super::qualifiers::Qualifiers;
use crate::front::extensions::Extension;
use crate::front::layout::{DEPTHS, Key, Layout};
use crate::front::stage_layout::settle;
use crate::ir::{FragCoordConvention, Storage, Type, Variable, VariableId};
use gl_raster::limits::{CLIP_PLANES, TEXTURE_UNITS};

/// Section 7.1 of GLSL 4.10.
pub const MIXED_REDECLARATIONS: &str =
    "`gl_PerVertex` is redeclared, so none of its members can be redeclared outside it";

/// The longest that a built-in array with no declared length can be.
pub fn built_in_capacity(name: &str) -> usize {
    match name {
        _ if name.ends_with("Distance") => CLIP_PLANES,
        "gl_SampleMask" | "gl_SampleMaskIn" => 1,
        _ => TEXTURE_UNITS,
    }
}

impl Parser {
    /// Reads the names after `invariant` or `precise`.
    pub fn invariant_list(&mut self, is_invariant: bool) -> Checked {
        self.at().require(self.inside.is_none() || !is_invariant, "`invariant` belongs outside functions")?;
        loop {
            let name = self.identifier()?;
            let id = self.find_variable(&name)?;
            let storage = self.unit.variables[id].storage;
            let passes = match self.dialect.es_version {
                None => self.is_varying(storage) || storage == Storage::Output && self.dialect.version >= 130,
                Some(100) => {
                    storage == Storage::Output || self.is_varying(storage) && !name.is("gl_FrontFacing")
                }
                Some(_) => storage == Storage::Output,
            };
            name.at.require(
                passes || !is_invariant,
                "only what passes from vertices to fragments can be invariant",
            )?;
            let variable = &mut self.unit.variables[id];
            name.at.require(!variable.is_used, "the qualifier must come before any use of the variable")?;
            variable.is_invariant |= is_invariant;
            if !self.accept(",") {
                return self.expect(";");
            }
        }
    }

    /// Declares again, with a length, an array that had none (section 4.1.9).
    pub fn resize(&mut self, name: &Token, id: VariableId, new: Variable) -> Checked<VariableId> {
        let old = &mut self.unit.variables[id];
        let length = match &new.ty {
            Type::Array(element, length)
                if **element == *old.ty.without_array() && new.storage == old.storage =>
            {
                *length
            }
            _ => return name.at.fault(format!("{} is already declared as `{}`", name.quoted(), old.ty)),
        };
        if old.is_built_in() && length > built_in_capacity(&old.name) {
            return name.at.fault(format!("the length is above {}", built_in_capacity(&old.name)));
        }
        name.at.require(length == 0 || length >= old.least_length, "a higher index has already been used")?;
        *old = Variable {
            is_used: old.is_used,
            is_written: old.is_written,
            least_length: old.least_length,
            ..new
        };
        Ok(id)
    }

    pub fn redeclare_built_in(
        &mut self,
        name: &Token,
        qualifiers: &Qualifiers,
        storage: Storage,
        ty: Type,
    ) -> Checked {
        let at = name.at;
        let reserved = || at.fault(format!("{} starts with `gl_`, which is reserved", name.quoted()));
        let Some(id) = self.variable_in_this_scope(&name.text) else { return reserved() };
        let old = &self.unit.variables[id];
        if old.block.is_some() {
            at.require(!self.redeclared_per_vertex[0], MIXED_REDECLARATIONS)?;
            self.redeclared_per_vertex_member = true;
        }
        if old.ty.is_unsized() {
            let variable = Variable {
                is_invariant: qualifiers.is_invariant,
                is_centroid: qualifiers.is_centroid,
                ..Variable::new(&name.text, ty, storage)
            };
            return self.resize(name, id, variable).map(drop);
        }
        if old.ty != ty || old.storage != storage {
            return at.fault(format!("{} is already declared as `{}`", name.quoted(), old.ty));
        }
        if name.is("gl_FragCoord") && super::keywords::has_layout(self.dialect) {
            return self.redeclare_frag_coord(name, id, qualifiers.layout);
        }
        if name.is("gl_FragDepth") && self.dialect.has(Extension::ConservativeDepth) {
            qualifiers.layout.allow(&[Key::Depth], at, "`gl_FragDepth`")?;
            at.require(
                !old.is_used || self.unit.layout.frag_depth.is_some(),
                "`gl_FragDepth` is redeclared after its use",
            )?;
            let promise = DEPTHS[qualifiers.layout.get(Key::Depth).unwrap_or(0)];
            return settle(&mut self.unit.layout.frag_depth, Some(promise), at, "`gl_FragDepth`");
        }
        let is_separate_output = storage == Storage::Output
            && self.dialect.has(Extension::SeparateShaders)
            && self.dialect.version < 150;
        if is_separate_output && (name.is("gl_Position") || name.is("gl_PointSize")) {
            return at.require(!old.is_used, "the variable is redeclared after its use");
        }
        if !name.text.ends_with("Color") || !self.is_varying(storage) || self.dialect.version < 130 {
            return reserved();
        }
        self.qualify_built_in(id, qualifiers);
        Ok(())
    }

    pub fn qualify_built_in(&mut self, id: VariableId, qualifiers: &Qualifiers) {
        let variable = &mut self.unit.variables[id];
        variable.is_invariant |= qualifiers.is_invariant;
        variable.is_centroid = qualifiers.is_centroid;
        variable.interpolation = qualifiers.interpolation;
    }

    fn redeclare_frag_coord(&mut self, name: &Token, id: VariableId, layout: Layout) -> Checked {
        layout.allow(&[Key::OriginUpperLeft, Key::PixelCenterInteger], name.at, "`gl_FragCoord`")?;
        let convention = FragCoordConvention {
            origin_upper_left: layout.has(Key::OriginUpperLeft),
            pixel_center_integer: layout.has(Key::PixelCenterInteger),
        };
        match self.unit.layout.frag_coord.replace(convention) {
            Some(earlier) => {
                name.at.require(earlier == convention, "`gl_FragCoord` already has another layout")
            }
            None => name
                .at
                .require(!self.unit.variables[id].is_used, "`gl_FragCoord` is redeclared after its use"),
        }
    }
}
