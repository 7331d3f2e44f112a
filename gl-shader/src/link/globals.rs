//! Globals with one name are one variable, so their declarations must agree (sections 4.3.1 and 4.3.5).

use crate::back::Built;
use crate::ir::{Storage, Type, Variable};
use std::collections::BTreeMap;

pub type Globals = BTreeMap<String, Variable>;

/// Arrays that no declaration gives a length are as long as their indices need.
pub fn unify<'a>(variables: impl Iterator<Item = &'a Variable>) -> Built<Globals> {
    let mut globals = Globals::new();
    for variable in variables.filter(|variable| variable.storage != Storage::Local) {
        match globals.get_mut(&variable.name) {
            Some(known) => merge(known, variable).map_err(|cause| format!("`{}` {cause}", variable.name))?,
            None => drop(globals.insert(variable.name.clone(), variable.clone())),
        }
    }
    for variable in globals.values_mut() {
        match &mut variable.ty {
            Type::Array(_, length @ 0) => *length = variable.least_length.max(1),
            Type::Array(_, length) if *length < variable.least_length => {
                return Err(format!(
                    "`{}` is indexed past the length that another shader gives it",
                    variable.name
                ));
            }
            _ => {}
        }
    }
    Ok(globals)
}

fn merge(known: &mut Variable, other: &Variable) -> Built {
    if known.ty != other.ty {
        let (a, b) = (&known.ty, &other.ty);
        let is_resized =
            a.is_array() && b.is_array() && (a.is_unsized() || b.is_unsized() || known.is_built_in());
        if !is_resized || a.without_array() != b.without_array() {
            return Err(format!("is declared as both `{a}` and `{b}`"));
        }
        if b.size() > a.size() {
            known.ty = b.clone();
        }
    }
    let qualifiers = |variable: &Variable| {
        (variable.storage, variable.is_const, variable.is_centroid, variable.is_invariant)
    };
    if qualifiers(known) != qualifiers(other) && !known.is_built_in() {
        return Err("is declared with different qualifiers".to_owned());
    }
    if other.has_initializer && !known.is_built_in() {
        let agree =
            other.constant_initializer.is_some() && known.constant_initializer == other.constant_initializer;
        if known.has_initializer && !agree {
            return Err("has initializers that are not the same constant".to_owned());
        }
        (known.has_initializer, known.constant_initializer) = (true, other.constant_initializer.clone());
    }
    known.is_invariant |= other.is_invariant;
    known.is_used |= other.is_used;
    known.is_written |= other.is_written;
    known.is_written_by_index |= other.is_written_by_index;
    known.least_length = known.least_length.max(other.least_length);
    Ok(())
}
