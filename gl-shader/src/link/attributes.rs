//! Gives a vertex shader's inputs their attributes (section 2.15.3 of OpenGL 2.1).

use crate::back::Built;
use crate::ir::{Storage, Type, Unit, Variable};
use gl_raster::Attribute;
use gl_raster::limits::GENERIC_ATTRIBUTES;
use gl_raster::shader::{Identity, Input};
use std::cmp::Reverse;
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq)]
pub struct ActiveAttribute {
    pub name: String,
    pub ty: Type,
    /// `None` for a built-in one.
    pub location: Option<usize>,
    /// The first that it takes of each location.
    pub component: usize,
}

impl ActiveAttribute {
    /// The words in each location.
    fn rows(&self) -> usize {
        match self.ty.innermost() {
            Type::Matrix { rows, scalar, .. } => rows * scalar.words(),
            other => other.size(),
        }
    }

    /// Each takes a location.
    pub fn columns(&self) -> usize {
        self.ty.size() / self.rows()
    }

    pub(super) fn input(&self, scalar: usize) -> Input {
        let rows = self.rows();
        let word = self.component + scalar % rows;
        let attribute = match (self.location, &*self.name) {
            (Some(first), _) if word >= 4 => Attribute::upper_half(first + scalar / rows),
            (Some(first), _) => Attribute::generic(first + scalar / rows),
            (_, "gl_VertexID") => return Input::VertexNumber,
            (_, "gl_InstanceID" | "gl_InstanceIDARB" | "gl_InstanceIDEXT") => {
                return Input::Identity(Identity::Instance);
            }
            (_, "gl_Normal") => Attribute::NORMAL,
            (_, "gl_Color") => Attribute::COLOR,
            (_, "gl_SecondaryColor") => Attribute::SECONDARY_COLOR,
            (_, "gl_FogCoord") => Attribute::FOG_COORD,
            (_, name) => {
                let unit = name.strip_prefix("gl_MultiTexCoord").and_then(|unit| unit.parse().ok());
                unit.map_or(Attribute::POSITION, Attribute::tex_coord)
            }
        };
        Input::Attribute { attribute, component: (word % 4) as u8 }
    }
}

/// `joined` was made from some of `units`. Locations go in the order of declaration, as programs have come to expect.
pub fn assign(
    joined: &Unit,
    units: &[&Unit],
    chosen: &BTreeMap<String, usize>,
) -> Built<Vec<ActiveAttribute>> {
    let is_input = |variable: &&Variable| variable.storage == Storage::Input;
    let mut active: BTreeMap<_, _> =
        joined.variables.iter().filter(is_input).map(|input| (&input.name, input)).collect();
    let declared = units.iter().filter(|unit| unit.stage == joined.stage).flat_map(|unit| &unit.variables);
    let placed = |input: &Variable| {
        let location = input.location.or(chosen.get(&input.name).copied());
        ActiveAttribute {
            name: input.name.clone(),
            ty: input.ty.clone(),
            location,
            component: input.decoration.component,
        }
    };
    super::es::check_aliasing(joined, declared.clone().filter(is_input).map(placed))?;
    let inputs = declared.filter(is_input).filter_map(|input| active.remove(&input.name));
    let mut attributes: Vec<_> = inputs.map(placed).collect();
    let mut is_taken = [false; GENERIC_ATTRIBUTES];
    is_taken[0] = attributes.iter().any(|attribute| attribute.name == "gl_Vertex");

    // Matrices need runs of locations, so they go before anything can break those up.
    let mut generic: Vec<_> =
        attributes.iter_mut().filter(|attribute| !attribute.name.starts_with("gl_")).collect();
    generic.sort_by_key(|attribute| (attribute.location.is_none(), Reverse(attribute.columns())));
    for attribute in generic {
        let columns = attribute.columns();
        let free = || is_taken.windows(columns).position(|run| !run.contains(&true));
        attribute.location = attribute.location.or_else(free);
        let Some(run) = attribute.location.and_then(|first| is_taken.get_mut(first..first + columns)) else {
            return Err(format!("`{}` does not fit in the {GENERIC_ATTRIBUTES} attributes", attribute.name));
        };
        run.fill(true);
    }
    Ok(attributes)
}
