//! Globals with one name are one variable, so their declarations must agree (sections 4.3.1 and 4.3.5).

use crate::back::Built;
use crate::ir::{Block, Stage, StageLayout, Storage, Type, Unit, Variable};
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
    for variable in globals.values_mut().filter(|variable| variable.storage != Storage::Buffer) {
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
        let interpolation = variable.interpolation.unwrap_or_default();
        (variable.storage, variable.is_const, variable.is_centroid, variable.is_invariant, interpolation)
    };
    if known.block != other.block {
        return Err("is declared in different blocks".to_owned());
    }
    if other.location.is_some() {
        let place = (other.location, other.blend_index);
        if known.location.is_some() && (known.location, known.blend_index) != place {
            return Err("is given different locations".to_owned());
        }
        (known.location, known.blend_index) = place;
    }
    let (first, second) = (&mut known.decoration, other.decoration);
    first.binding = agreed([first.binding, second.binding].into_iter(), "its binding")
        .map_err(|_| "is given different bindings")?;
    first.capture = agreed([first.capture, second.capture].into_iter(), "its place")
        .map_err(|_| "is given different offsets")?;
    if (first.format, first.offset, first.component, first.is_patch)
        != (second.format, second.offset, second.component, second.is_patch)
    {
        return Err("is declared with different layouts".to_owned());
    }
    known.is_interpolated_anew |= other.is_interpolated_anew;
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
    known.interpolation = known.interpolation.or(other.interpolation);
    known.is_centroid |= other.is_centroid;
    known.is_invariant |= other.is_invariant;
    known.is_used |= other.is_used;
    known.is_written |= other.is_written;
    known.is_written_by_index |= other.is_written_by_index;
    known.implicit_length = known.implicit_length.max(other.implicit_length);
    known.least_length = known.least_length.max(other.least_length);
    Ok(())
}

/// Whether two declarations are of one block. Their instance names may differ.
pub fn blocks_agree(a: &Block, b: &Block) -> bool {
    let is_one_length = |(first, second): (&usize, &usize)| first == second || *first == 0 || *second == 0;
    a.lengths.len() == b.lengths.len()
        && a.lengths.iter().zip(&b.lengths).all(is_one_length)
        && a.members == b.members
        && a.packing == b.packing
        && a.binding.zip(b.binding).is_none_or(|(first, second)| first == second)
        && a.instance.is_some() == b.instance.is_some()
}

/// One of each, in the order of declaration.
pub fn unify_blocks<'a>(declared: impl Iterator<Item = &'a Block>) -> Built<Vec<Block>> {
    let mut blocks: Vec<Block> = Vec::new();
    for block in declared {
        match blocks.iter_mut().find(|known| known.name == block.name && known.storage == block.storage) {
            Some(known) if blocks_agree(known, block) || block.name.starts_with("gl_") => {
                known.binding = known.binding.or(block.binding)
            }
            Some(_) => return Err(format!("block `{}` has different declarations", block.name)),
            None => blocks.push(block.clone()),
        }
    }
    Ok(blocks)
}

/// The members that `unit` gives `gl_PerVertex`, if it uses any. The others come and go with a shader's profile.
fn per_vertex_members(unit: &Unit, storage: Storage) -> Option<[bool; 3]> {
    const NAME: &str = "gl_PerVertex";
    let is_used_member = |variable: &Variable| {
        variable.is_used && variable.storage == storage && variable.block.as_deref() == Some(NAME)
    };
    if unit.version < 150 || !unit.variables.iter().any(is_used_member) {
        return None;
    }
    let block = unit.blocks.iter().find(|block| block.name == NAME && block.storage == storage)?;
    let has = |name| block.members.iter().any(|member| member.name == name);
    Some(["gl_Position", "gl_PointSize", "gl_ClipDistance"].map(has))
}

/// The shaders that use `gl_PerVertex` on one interface must give it the same members (section 7.1 of GLSL 4.10).
pub fn check_per_vertex(units: &[&Unit]) -> Built {
    let stages =
        Vec::from_iter(Stage::ALL.into_iter().filter(|stage| units.iter().any(|unit| unit.stage == *stage)));
    for (place, &stage) in stages.iter().enumerate() {
        let next = stages.get(place + 1).map(|next| (*next, Storage::Input));
        let sides = Vec::from_iter([(stage, Storage::Output)].into_iter().chain(next));
        let declared = sides.iter().flat_map(|&(stage, storage)| {
            let of_stage = units.iter().filter(move |unit| unit.stage == stage);
            of_stage.map(move |unit| per_vertex_members(unit, storage))
        });
        agreed(declared, "the members of `gl_PerVertex`")?;
    }
    Ok(())
}

/// The value that all those which have one agree on.
fn agreed<T: PartialEq>(values: impl Iterator<Item = Option<T>>, what: &str) -> Built<Option<T>> {
    let mut values = values.flatten();
    let first = values.next();
    if values.all(|value| Some(value) == first) {
        Ok(first)
    } else {
        Err(format!("the shaders disagree on {what}"))
    }
}

pub fn stage_layout(stage: Stage, units: &[&Unit]) -> Built<StageLayout> {
    let layouts = || units.iter().map(|unit| unit.layout);
    let mut feedback_strides = [None; crate::limits::FEEDBACK_BUFFERS];
    for (buffer, stride) in feedback_strides.iter_mut().enumerate() {
        *stride = agreed(layouts().map(|layout| layout.feedback_strides[buffer]), "`xfb_stride`")?;
    }
    let layout = StageLayout {
        input_primitive: agreed(layouts().map(|layout| layout.input_primitive), "the input primitive")?,
        output_primitive: agreed(layouts().map(|layout| layout.output_primitive), "the output primitive")?,
        max_vertices: agreed(layouts().map(|layout| layout.max_vertices), "`max_vertices`")?,
        frag_coord: agreed(layouts().map(|layout| layout.frag_coord), "the layout of `gl_FragCoord`")?,
        frag_depth: agreed(layouts().map(|layout| layout.frag_depth), "the layout of `gl_FragDepth`")?,
        invocations: agreed(layouts().map(|layout| layout.invocations), "`invocations`")?,
        patch_vertices: agreed(layouts().map(|layout| layout.patch_vertices), "the vertices of a patch")?,
        domain: agreed(layouts().map(|layout| layout.domain), "the domain")?,
        spacing: agreed(layouts().map(|layout| layout.spacing), "the spacing")?,
        is_clockwise: agreed(layouts().map(|layout| layout.is_clockwise), "the winding")?,
        local_size: agreed(layouts().map(|layout| layout.local_size), "the local size")?,
        point_mode: layouts().any(|layout| layout.point_mode),
        tests_early: layouts().any(|layout| layout.tests_early),
        blend_modes: layouts().fold(0, |modes, layout| modes | layout.blend_modes),
        feedback_strides,
    };
    let is_whole = layout.input_primitive.is_some()
        && layout.output_primitive.is_some()
        && layout.max_vertices.is_some();
    if stage == Stage::Geometry && !is_whole {
        return Err(
            "a geometry shader must declare its input and output primitives, and `max_vertices`".to_owned()
        );
    }
    if stage == Stage::Control && layout.patch_vertices.is_none() {
        return Err("a control shader must declare the vertices of its patch".to_owned());
    }
    let writes_plain_depth = |unit: &&Unit| {
        unit.layout.frag_depth.is_none()
            && unit.variables.iter().any(|variable| variable.name == "gl_FragDepth" && variable.is_written)
    };
    if layout.frag_depth.is_some() && units.iter().any(writes_plain_depth) {
        return Err("`gl_FragDepth` must be redeclared in every shader that writes it".to_owned());
    }
    let uses_plain_frag_coord = |unit: &&Unit| {
        let uses = |variable: &Variable| variable.name == "gl_FragCoord" && variable.is_used;
        unit.layout.frag_coord.is_none() && unit.variables.iter().any(uses)
    };
    if layout.frag_coord.is_some() && units.iter().any(uses_plain_frag_coord) {
        return Err("`gl_FragCoord` must be redeclared in every shader that uses it".to_owned());
    }
    Ok(layout)
}

/// Gives a geometry shader's inputs, or a control shader's outputs, an element for each vertex.
pub fn size_vertex_arrays(
    globals: &mut Globals,
    units: &[&Unit],
    storage: Storage,
    vertices: usize,
) -> Built {
    for declared in units
        .iter()
        .flat_map(|unit| &unit.variables)
        .filter(|variable| variable.storage == storage && !variable.decoration.is_patch)
    {
        let Type::Array(element, length) = &declared.ty else { continue };
        if ![0, vertices].contains(length) || declared.least_length > vertices {
            return Err(format!(
                "`{}` does not have the {vertices} vertices of the primitive",
                declared.name
            ));
        }
        if let Some(input) = globals.get_mut(&declared.name) {
            input.ty = Type::Array(element.clone(), vertices);
        }
    }
    Ok(())
}
