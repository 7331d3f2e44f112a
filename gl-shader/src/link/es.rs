//! What GLSL ES asks of a program besides the rules of desktop GLSL (section 2.12.3 of OpenGL ES 3.0).

use super::ActiveAttribute;
use crate::back::Built;
use crate::ir::{Stage, Storage, Unit, Variable};

pub fn check_units(units: &[&Unit], is_separable: bool) -> Built {
    if !units.iter().any(|unit| unit.is_es) {
        return Ok(());
    }
    if units.iter().any(|unit| !unit.is_es || unit.es_version != units[0].es_version) {
        return Err("a shader in GLSL ES links only with shaders of the same version".to_owned());
    }
    let of_stage = |stage| units.iter().find(|unit| unit.stage == stage);
    match (of_stage(Stage::Vertex), of_stage(Stage::Fragment)) {
        (Some(vertex), Some(fragment)) => {
            check_precisions(vertex, fragment).and(check_invariance(vertex, fragment))
        }
        _ if is_separable || of_stage(Stage::Compute).is_some() => Ok(()),
        _ => Err("GLSL ES needs both a vertex and a fragment shader".to_owned()),
    }
}

fn uniforms(unit: &Unit) -> impl Iterator<Item = &Variable> {
    unit.variables.iter().filter(|variable| variable.storage == Storage::Uniform && variable.block.is_none())
}

/// Programs in GLSL ES 1.00 rely on other drivers, which let the precisions differ unless both stages use the uniform.
fn check_precisions(vertex: &Unit, fragment: &Unit) -> Built {
    let declared = std::collections::HashMap::<_, _>::from_iter(
        uniforms(vertex).map(|uniform| (&uniform.name, uniform)),
    );
    for second in uniforms(fragment) {
        let Some(first) = declared.get(&second.name).filter(|first| first.ty == second.ty) else { continue };
        let must_agree = vertex.version >= 330 || first.is_used && second.is_used;
        if must_agree && !(first.precision == second.precision && first.ty.has_precisions_of(&second.ty)) {
            return Err(format!("uniform `{}` has different precisions in the two stages", first.name));
        }
    }
    Ok(())
}

/// Section 4.6.4 of GLSL ES 1.00.
fn check_invariance(vertex: &Unit, fragment: &Unit) -> Built {
    let is_invariant = |unit: &Unit, name: &str| {
        unit.variables.iter().any(|variable| variable.name == name && variable.is_invariant)
    };
    for (input, output) in [("gl_FragCoord", "gl_Position"), ("gl_PointCoord", "gl_PointSize")] {
        if is_invariant(fragment, input) && !is_invariant(vertex, output) {
            return Err(format!("`{input}` is invariant, and `{output}` is not"));
        }
    }
    Ok(())
}

/// From GLSL ES 3.00 on, no two attributes share a location, even if one is not active.
pub fn check_aliasing(vertex: &Unit, placed: impl Iterator<Item = ActiveAttribute>) -> Built {
    if !vertex.is_es || vertex.version < 330 {
        return Ok(());
    }
    let mut taken = std::collections::BTreeSet::new();
    for attribute in placed {
        let mut locations =
            attribute.location.into_iter().flat_map(|first| first..first + attribute.columns());
        if !locations.all(|location| taken.insert(location)) {
            return Err(format!("`{}` has the location of another attribute", attribute.name));
        }
    }
    Ok(())
}
