//! Joins the units of a stage into one that has only what `main` can reach.

use super::globals::{Globals, size_vertex_arrays, stage_layout, unify, unify_blocks};
use crate::back::Built;
use crate::ir::{Expression, Function, FunctionId, Kind, Stage, Statement, Storage, Type, Unit, VariableId};
use crate::limits::SUBROUTINES;
use std::collections::{HashMap, HashSet};

/// `main`, in a joined unit.
pub const MAIN: FunctionId = 0;

#[derive(Debug)]
pub struct Joined {
    pub unit: Unit,
    /// All that are declared, reached or not.
    pub globals: Globals,
}

/// A unit's position, and a function in it.
type Origin = (usize, FunctionId);

struct Joiner<'a> {
    units: &'a [&'a Unit],
    definitions: HashMap<(&'a str, Vec<&'a Type>), Origin>,
    joined: Joined,
    /// Of each function of the joined unit.
    origins: Vec<Origin>,
    function_ids: HashMap<Origin, FunctionId>,
    global_ids: HashMap<&'a str, VariableId>,
    /// The unit being copied from, and how far the locals of its function have moved.
    source: usize,
    local_shift: usize,
}

fn signature(unit: &Unit, id: FunctionId) -> (&str, Vec<&Type>) {
    let function = &unit.functions[id];
    (&function.name, function.parameters.iter().map(|parameter| &parameter.ty).collect())
}

pub fn join(stage: Stage, units: &[&Unit], uniforms: &Globals) -> Built<Joined> {
    let layout = stage_layout(stage, units)?;
    let mut globals = unify(units.iter().flat_map(|unit| &unit.variables))?;
    if let Some(primitive) = layout.input_primitive {
        size_vertex_arrays(&mut globals, units, Storage::Input, primitive.corners())?;
    }
    if let Some(vertices) = layout.patch_vertices {
        size_vertex_arrays(&mut globals, units, Storage::Output, vertices)?;
    }
    for variable in globals.values_mut().filter(|variable| variable.storage == Storage::Uniform) {
        variable.clone_from(&uniforms[&variable.name]);
    }
    let mut definitions = HashMap::new();
    for (source, unit) in units.iter().enumerate() {
        for (id, function) in
            unit.functions.iter().enumerate().filter(|(_, function)| function.body.is_some())
        {
            if definitions.insert(signature(unit, id), (source, id)).is_some() {
                return Err(format!("two {} shaders define `{}`", stage.name(), function.name));
            }
        }
    }
    let main = *definitions
        .get(&("main", Vec::new()))
        .ok_or(format!("no {} shader defines `main`", stage.name()))?;
    let version = units.iter().map(|unit| unit.version).max().unwrap_or_default();
    let blocks = unify_blocks(units.iter().flat_map(|unit| &unit.blocks))?;
    let bytes = units.iter().map(|unit| unit.bytes).sum();
    let is_es = units.iter().any(|unit| unit.is_es);
    let unit =
        Unit { is_es, es_version: units[0].es_version, layout, blocks, bytes, ..Unit::new(stage, version) };
    let mut joiner = Joiner {
        units,
        definitions,
        joined: Joined { unit, globals },
        origins: Vec::new(),
        function_ids: HashMap::new(),
        global_ids: HashMap::new(),
        source: main.0,
        local_shift: 0,
    };
    joiner.forbid_recursion()?;
    joiner.function(main.1)?;
    for (source, unit) in units.iter().enumerate() {
        let mut start = unit.start.clone();
        joiner.source = source;
        for id in (0..unit.functions.len()).filter(|id| !unit.functions[*id].subroutine_of.is_empty()) {
            joiner.function(id)?;
        }
        joiner.statements(&mut start)?;
        joiner.joined.unit.start.append(&mut start);
    }
    while let Some(origin) = joiner.origins.get(joiner.joined.unit.functions.len()) {
        joiner.copy_function(*origin)?;
    }
    number_subroutines(&mut joiner.joined.unit.functions)?;
    Ok(joiner.joined)
}

/// Those with no index of their own take the lowest that are free.
fn number_subroutines(functions: &mut [Function]) -> Built {
    let mut taken = HashSet::new();
    let mut names = HashSet::new();
    let mut subroutines =
        Vec::from_iter(functions.iter_mut().filter(|function| !function.subroutine_of.is_empty()));
    subroutines.sort_by_key(|function| function.index.is_none());
    for function in subroutines {
        function.index = function.index.or_else(|| (0..SUBROUTINES).find(|index| !taken.contains(index)));
        if !function.index.is_some_and(|index| taken.insert(index)) || !names.insert(function.name.clone()) {
            return Err(format!("subroutine `{}` has no index or name of its own", function.name));
        }
    }
    Ok(())
}

impl Joiner<'_> {
    fn callees(&self, (source, id): Origin) -> Vec<Origin> {
        let (unit, mut callees) = (self.units[source], Vec::new());
        for statement in unit.functions[id].body.iter().flat_map(|body| &body.statements) {
            statement.visit(&mut |part| {
                let is_called = |&callee: &FunctionId| {
                    unit.functions[callee]
                        .subroutine_of
                        .iter()
                        .any(|ty| part.operands[0].ty == Type::Subroutine(ty.clone()))
                };
                let called = match part.kind {
                    Kind::Call(callee) => vec![callee],
                    Kind::CallSubroutine => (0..unit.functions.len()).filter(is_called).collect(),
                    _ => return,
                };
                callees.extend(
                    called.into_iter().filter_map(|callee| self.definitions.get(&signature(unit, callee))),
                );
            });
        }
        callees
    }

    /// Even in code that never runs (section 6.1.1).
    fn forbid_recursion(&self) -> Built {
        let all = self
            .units
            .iter()
            .enumerate()
            .flat_map(|(source, unit)| (0..unit.functions.len()).map(move |id| (source, id)));
        let mut pending: Vec<_> = all.map(|origin| (origin, false)).collect();
        let mut is_finished = HashMap::new();
        while let Some((origin, is_leaving)) = pending.pop() {
            match is_finished.get(&origin) {
                Some(false) if !is_leaving => {
                    return Err(format!("`{}` is recursive", self.units[origin.0].functions[origin.1].name));
                }
                Some(_) => drop(is_finished.insert(origin, true)),
                None => {
                    is_finished.insert(origin, false);
                    pending.push((origin, true));
                    pending.extend(self.callees(origin).into_iter().map(|callee| (callee, false)));
                }
            }
        }
        Ok(())
    }

    fn copy_function(&mut self, (source, id): Origin) -> Built {
        let (mut function, variables) =
            (self.units[source].functions[id].clone(), &mut self.joined.unit.variables);
        if let Some(body) = &mut function.body {
            let first = variables.len();
            (self.source, self.local_shift) = (source, first.wrapping_sub(body.variables.start));
            variables.extend_from_slice(&self.units[source].variables[body.variables.clone()]);
            for variable in &mut variables[first..] {
                if let Type::Array(_, length @ 0) = &mut variable.ty {
                    *length = variable.least_length.max(1);
                }
            }
            body.variables = first..variables.len();
            self.statements(&mut body.statements)?;
        }
        self.joined.unit.functions.push(function);
        Ok(())
    }

    fn function(&mut self, id: FunctionId) -> Built<FunctionId> {
        let unit = self.units[self.source];
        let declared = &unit.functions[id];
        // One that is never defined is a fault only if the call can run.
        let origin = self.definitions.get(&signature(unit, id)).copied().unwrap_or((self.source, id));
        let defined = &self.units[origin.0].functions[origin.1];
        if defined.result != declared.result || defined.parameters != declared.parameters {
            return Err(format!("`{}` is not defined as it is declared", declared.name));
        }
        Ok(*self.function_ids.entry(origin).or_insert_with(|| {
            self.origins.push(origin);
            self.origins.len() - 1
        }))
    }

    fn variable(&mut self, id: VariableId) -> VariableId {
        let variable = &self.units[self.source].variables[id];
        if variable.storage == Storage::Local {
            return id.wrapping_add(self.local_shift);
        }
        let Joined { unit, globals } = &mut self.joined;
        *self.global_ids.entry(&variable.name).or_insert_with(|| {
            unit.variables.push(globals[&variable.name].clone());
            unit.variables.len() - 1
        })
    }

    fn expression(&mut self, expression: &mut Expression) -> Built {
        match &mut expression.kind {
            Kind::Variable(id) => *id = self.variable(*id),
            Kind::Call(id) => *id = self.function(*id)?,
            _ => {}
        }
        expression.operands.iter_mut().try_for_each(|operand| self.expression(operand))
    }

    fn statements(&mut self, statements: &mut [Statement]) -> Built {
        for statement in statements {
            match statement {
                Statement::Clear(id) => *id = self.variable(*id),
                Statement::Evaluate(expression) => self.expression(expression)?,
                Statement::If(condition, branches) => {
                    self.expression(condition)?;
                    branches.iter_mut().try_for_each(|branch| self.statements(branch))?;
                }
                Statement::Breakable(body) => self.statements(body)?,
                Statement::Loop(repeated) => {
                    repeated
                        .step
                        .iter_mut()
                        .chain([&mut repeated.condition])
                        .try_for_each(|part| self.expression(part))?;
                    self.statements(&mut repeated.body)?;
                }
                _ => {}
            }
        }
        Ok(())
    }
}
