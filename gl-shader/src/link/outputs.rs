//! Gives a fragment shader's outputs their draw buffers (section 3.9.2 of OpenGL 3.3).

use super::join::Joined;
use crate::back::Built;
use crate::ir::{Storage, Type, Unit, Variable};
use gl_raster::limits::DRAW_BUFFERS;
use gl_raster::shader::Output;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, PartialEq)]
pub struct FragmentOutput {
    pub name: String,
    pub ty: Type,
    pub location: usize,
    /// One for the second source of blending.
    pub index: usize,
    /// The first that it takes of each location.
    pub component: usize,
}

impl FragmentOutput {
    pub fn length(&self) -> usize {
        self.ty.size() / self.ty.innermost().size()
    }

    pub(super) fn output(&self, scalar: usize) -> Output {
        let components = self.ty.innermost().size();
        let component = (self.component + scalar % components) as u8;
        match self.index {
            0 => Output::FragData { buffer: (self.location + scalar / components) as u8, component },
            _ => Output::SecondColor(component),
        }
    }
}

/// `chosen` has a location and an index for some names. The others go in the order of declaration in `units`.
pub fn assign(
    fragment: &Joined,
    units: &[&Unit],
    chosen: &BTreeMap<String, [usize; 2]>,
) -> Built<Vec<FragmentOutput>> {
    let written = fragment.globals.values().filter(|variable| variable.is_written);
    let routes: BTreeSet<_> = written.filter_map(Variable::color_route).collect();
    if let [first, second, ..] = Vec::from_iter(routes)[..] {
        return Err(format!("the fragment shaders write both {first} and {second}"));
    }

    let mut seen = BTreeSet::new();
    let declared =
        units.iter().filter(|unit| unit.stage == fragment.unit.stage).flat_map(|unit| &unit.variables);
    let own = declared.filter(|variable| variable.storage == Storage::Output && !variable.is_built_in());
    let place = |variable: &Variable| {
        let given = variable.location.map(|location| [location, variable.blend_index]);
        let bound = || chosen.get(&variable.name).or(chosen.get(&format!("{}[0]", variable.name))).copied();
        given.or_else(bound)
    };
    let mut variables: Vec<_> = own
        .filter(|output| seen.insert(&output.name))
        .map(|output| &fragment.globals[&output.name])
        .collect();
    variables.sort_by_key(|variable| place(variable).is_none());

    // For each location, a bit for each component and the kind of number.
    let mut taken = [vec![(0, None); DRAW_BUFFERS], vec![(0, None)]];
    let mut outputs = Vec::new();
    for variable in variables {
        let mut output = FragmentOutput {
            name: variable.name.clone(),
            ty: variable.ty.clone(),
            location: 0,
            index: 0,
            component: variable.decoration.component,
        };
        let element = variable.ty.innermost();
        let components = ((1 << element.size()) - 1) << output.component;
        let is_open =
            |&(used, scalar): &(u8, _)| used == 0 || used & components == 0 && scalar == element.scalar();
        let length = output.length();
        let free = taken[0].windows(length).position(|run| run.iter().all(|(used, _)| *used == 0));
        [output.location, output.index] = place(variable).unwrap_or([free.unwrap_or(DRAW_BUFFERS), 0]);
        match taken[output.index].get_mut(output.location..output.location + length) {
            Some(run) if run.iter().all(is_open) => {
                run.iter_mut().for_each(|slot| *slot = (slot.0 | components, element.scalar()))
            }
            Some(_) => return Err(format!("`{}` has the location of another output", output.name)),
            None => return Err(format!("`{}` does not fit in the draw buffers", output.name)),
        }
        outputs.push(output);
    }
    Ok(outputs)
}
