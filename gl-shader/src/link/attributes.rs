//! Gives a vertex shader's inputs their attributes (section 2.15.3 of OpenGL 2.1).

use crate::back::Built;
use crate::ir::{Storage, Type, Unit, Variable};
use gl_raster::Attribute;
use gl_raster::limits::GENERIC_ATTRIBUTES;
use gl_raster::shader::Input;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, PartialEq)]
pub struct ActiveAttribute {
    pub name: String,
    pub ty: Type,
    /// `None` for a built-in one.
    pub location: Option<usize>,
}

impl ActiveAttribute {
    /// Each takes a location.
    fn columns(&self) -> usize {
        if let Type::Matrix { columns, .. } = self.ty { columns } else { 1 }
    }

    pub(super) fn input(&self, scalar: usize) -> Input {
        let rows = self.ty.size() / self.columns();
        let attribute = match (self.location, &*self.name) {
            (Some(first), _) => Attribute::generic(first + scalar / rows),
            (_, "gl_Normal") => Attribute::NORMAL,
            (_, "gl_Color") => Attribute::COLOR,
            (_, "gl_SecondaryColor") => Attribute::SECONDARY_COLOR,
            (_, "gl_FogCoord") => Attribute::FOG_COORD,
            (_, name) => {
                let unit = name.strip_prefix("gl_MultiTexCoord").and_then(|unit| unit.parse().ok());
                unit.map_or(Attribute::POSITION, Attribute::tex_coord)
            }
        };
        Input::Attribute { attribute, component: (scalar % rows) as u8 }
    }
}

/// `joined` was made from some of `units`. Locations go in the order of declaration, as programs have come to expect.
pub fn assign(
    joined: &Unit,
    units: &[&Unit],
    chosen: &BTreeMap<String, usize>,
) -> Built<Vec<ActiveAttribute>> {
    let is_input = |variable: &&Variable| variable.storage == Storage::Input;
    let mut active: BTreeSet<_> = joined.variables.iter().filter(is_input).map(|input| &input.name).collect();
    let declared = units.iter().filter(|unit| unit.stage == joined.stage).flat_map(|unit| &unit.variables);
    let inputs = declared.filter(is_input).filter(|input| active.remove(&input.name));
    let mut attributes: Vec<_> = inputs
        .map(|input| ActiveAttribute { name: input.name.clone(), ty: input.ty.clone(), location: None })
        .collect();
    let mut is_taken = [false; GENERIC_ATTRIBUTES];
    is_taken[0] = attributes.iter().any(|attribute| attribute.name == "gl_Vertex");

    // Matrices need runs of locations, so they go before anything can break those up.
    let mut generic: Vec<_> =
        attributes.iter_mut().filter(|attribute| !attribute.name.starts_with("gl_")).collect();
    generic.sort_by_key(|attribute| (!chosen.contains_key(&attribute.name), Reverse(attribute.columns())));
    for attribute in generic {
        let columns = attribute.columns();
        let free = || is_taken.windows(columns).position(|run| !run.contains(&true));
        attribute.location = chosen.get(&attribute.name).copied().or_else(free);
        let Some(run) = attribute.location.and_then(|first| is_taken.get_mut(first..first + columns)) else {
            return Err(format!("`{}` does not fit in the {GENERIC_ATTRIBUTES} attributes", attribute.name));
        };
        run.fill(true);
    }
    Ok(attributes)
}
