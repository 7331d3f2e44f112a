//! The active inputs and outputs, as interface queries list them (section 7.3.1.1 of OpenGL 4.5).

use super::Parts;
use super::join::Joined;
use super::matching::block_of;
use crate::back::Built;
use crate::ir::{Stage, Storage, Type, Variable};

#[derive(Clone, Debug, PartialEq)]
pub struct InterfaceVariable {
    pub name: String,
    pub ty: Type,
    pub stage: Stage,
    pub location: Option<usize>,
    pub component: usize,
    /// Of a fragment's colour in blending.
    pub index: Option<usize>,
    pub is_patch: bool,
}

/// Calls `visit` with the name and the type of each part that is no structure and no array of aggregates.
pub fn for_each_leaf(name: String, ty: &Type, visit: &mut dyn FnMut(String, &Type) -> Built) -> Built {
    crate::memory::claim(name.len() + size_of::<InterfaceVariable>())?;
    match ty {
        Type::Struct(definition) => definition
            .fields
            .iter()
            .try_for_each(|(field, ty)| for_each_leaf(format!("{name}.{field}"), ty, visit)),
        Type::Array(element, length) if element.is_aggregate() => {
            (0..*length).try_for_each(|index| for_each_leaf(format!("{name}[{index}]"), element, visit))
        }
        _ => visit(name, ty),
    }
}

/// GLSL has these as inputs, and the linker as uniforms.
pub fn is_input_of_draw(name: &str) -> bool {
    matches!(name, "gl_NumWorkGroups" | "gl_BaseVertexARB" | "gl_BaseInstanceARB" | "gl_DrawIDARB")
}

pub fn list(parts: &Parts) -> Built<[Vec<InterfaceVariable>; 2]> {
    let stages = parts.stages.all();
    let mut lists = [Vec::new(), Vec::new()];
    let ends = [(stages.first(), Storage::Input), (stages.last(), Storage::Output)];
    for (list, (stage, storage)) in lists.iter_mut().zip(ends) {
        let Some(stage) = stage else { continue };
        let is_listed = |variable: &&Variable| {
            variable.storage == storage || storage == Storage::Input && is_input_of_draw(&variable.name)
        };
        stage
            .unit
            .variables
            .iter()
            .filter(is_listed)
            .try_for_each(|variable| add(variable, stage, parts, list))?;
    }
    Ok(lists)
}

fn add(variable: &Variable, joined: &Joined, parts: &Parts, list: &mut Vec<InterfaceVariable>) -> Built {
    let stage = joined.unit.stage;
    let (mut location, mut index) = (variable.location, None);
    match (stage, variable.storage) {
        (Stage::Vertex, Storage::Input) => {
            location = parts
                .attributes
                .iter()
                .find(|known| known.name == variable.name)
                .and_then(|known| known.location)
        }
        (Stage::Fragment, Storage::Output) => {
            (location, index) = parts
                .outputs
                .iter()
                .find(|known| known.name == variable.name)
                .map(|known| (known.location, known.index))
                .unzip();
        }
        _ => {}
    }
    let dimensions = block_of(variable, &joined.unit).map_or(0, |block| block.lengths.len());
    let mut ty = (0..dimensions).fold(&variable.ty, |ty, _| ty.without_array());
    if dimensions == 0 && ty.without_array().is_aggregate() {
        ty = variable.vertex_type(stage);
    }
    let name = variable.plain_name().to_owned();
    let (component, is_patch) = (variable.decoration.component, variable.decoration.is_patch);
    for_each_leaf(name, ty, &mut |name, ty| {
        list.push(InterfaceVariable { name, ty: ty.clone(), stage, location, component, index, is_patch });
        location = location.map(|first| first + ty.locations());
        Ok(())
    })
}
