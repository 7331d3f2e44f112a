//! The joined stages of one program, and the rules on which may go together.

use super::globals;
use super::join::{Joined, join};
use crate::back::Built;
use crate::ir::{Stage, Storage, Unit};
use gl_raster::limits::CLIP_PLANES;
use std::sync::Arc;

#[derive(Debug)]
pub struct Stages([Option<Joined>; Stage::ALL.len()]);

#[derive(Clone, Debug, PartialEq)]
pub struct Subroutine {
    pub name: String,
    pub stage: Stage,
    pub index: usize,
    pub types: Vec<Arc<str>>,
}

impl Stages {
    pub fn join(units: &[&Unit], is_separable: bool) -> Built<Self> {
        let declared = units.iter().flat_map(|unit| &unit.variables);
        let uniforms = globals::unify(declared.filter(|variable| variable.storage == Storage::Uniform))?;
        let mut stages = Self(Default::default());
        for stage in Stage::ALL {
            let units: Vec<_> = units.iter().copied().filter(|unit| unit.stage == stage).collect();
            stages.0[stage as usize] =
                (!units.is_empty()).then(|| join(stage, &units, &uniforms)).transpose()?;
        }
        stages.check_company(is_separable)?;
        stages.all().into_iter().try_for_each(check_outputs).map(|()| stages)
    }

    pub fn get(&self, stage: Stage) -> Option<&Joined> {
        self.0[stage as usize].as_ref()
    }

    pub fn all(&self) -> Vec<&Joined> {
        self.0.iter().flatten().collect()
    }

    /// The one whose outputs are rasterized.
    pub fn last_of_vertices(&self) -> Option<&Joined> {
        [Stage::Geometry, Stage::Evaluation, Stage::Vertex].into_iter().find_map(|stage| self.get(stage))
    }

    pub fn subroutines(&self) -> Vec<Subroutine> {
        let of_stage = |joined: &Joined| {
            let subroutines = joined.unit.functions.iter().filter_map(|function| {
                Some(Subroutine {
                    name: function.name.clone(),
                    stage: joined.unit.stage,
                    index: function.index?,
                    types: function.subroutine_of.clone(),
                })
            });
            Vec::from_iter(subroutines)
        };
        self.all().into_iter().flat_map(of_stage).collect()
    }

    fn check_company(&self, is_separable: bool) -> Built {
        let has = |stage| self.get(stage).is_some();
        if has(Stage::Compute) && self.all().len() > 1 {
            return Err("a compute shader links with no other stage".to_owned());
        }
        if is_separable {
            return Ok(());
        }
        let between =
            [Stage::Control, Stage::Evaluation, Stage::Geometry].into_iter().find(|stage| has(*stage));
        let is_es = self.all().iter().any(|stage| stage.unit.is_es);
        match (self.get(Stage::Vertex), between) {
            (None, Some(stage)) => Err(format!("a {} shader needs a vertex shader", stage.name())),
            _ if has(Stage::Control) && !has(Stage::Evaluation) => {
                Err("a control shader needs an evaluation shader".to_owned())
            }
            _ if is_es && has(Stage::Evaluation) && !has(Stage::Control) => {
                Err("an evaluation shader needs a control shader".to_owned())
            }
            (Some(vertex), None) if vertex.unit.version < 140 && !is_es && !writes(vertex, "gl_Position") => {
                Err("the vertex shader does not write `gl_Position`".to_owned())
            }
            _ => Ok(()),
        }
    }
}

fn writes(stage: &Joined, name: &str) -> bool {
    stage.globals.get(name).is_some_and(|output| output.is_written)
}

fn check_outputs(stage: &Joined) -> Built {
    let mut distances = 0;
    for name in ["gl_ClipDistance", "gl_CullDistance"]
        .into_iter()
        .filter(|name| stage.globals.get(*name).is_some_and(|array| array.is_used || array.ty.size() > 1))
    {
        if writes(stage, name) && writes(stage, "gl_ClipVertex") {
            return Err(format!("a stage writes both `gl_ClipVertex` and `{name}`"));
        }
        distances += stage.globals[name].ty.size();
    }
    if distances > CLIP_PLANES {
        return Err(format!("a stage has more than {CLIP_PLANES} clip and cull distances"));
    }
    [Storage::Input, Storage::Output]
        .into_iter()
        .try_for_each(|storage| super::matching::check_locations(stage, storage))
}
