//! The state of a symbolic run, and its statements.

use super::Built;
use super::control::{Block, Target};
use crate::SamplerUse;
use crate::ir::{FunctionId, Statement, Storage, Type, Unit, Variable};
use crate::limits::{INLINED_NESTING, INLINED_SIZE};
use crate::scalar::{Graph, Node, Step, Term};
use std::collections::HashMap;
use std::rc::Rc;

/// Up to this length, choosing among an array's elements is cheaper than keeping it in memory.
const LONGEST_SELECTED_ARRAY: usize = 16;

pub type Value<'g> = Vec<Term<'g>>;

/// What each variable holds, if it is in scope and is not in memory.
pub type Variables<'g> = Vec<Option<Rc<Value<'g>>>>;

/// Where a variable is.
#[derive(Clone)]
pub enum Binding<'g> {
    /// In [`Variables`], with any first value. Otherwise it starts as zero.
    Value(Option<Value<'g>>),
    /// From this uniform on.
    Uniform(usize),
    /// From this register on.
    Memory(usize),
}

/// What the stages of a program share.
#[derive(Default)]
pub struct Resources {
    /// How many floats of uniforms have been given out.
    pub uniforms: usize,
    pub samplers: Vec<SamplerUse>,
    /// Runs of values that the prologue lays out for indexing, each with its first uniform.
    pub(super) tables: HashMap<Vec<Node>, usize>,
    work: usize,
}

impl Resources {
    pub fn new(uniforms: usize) -> Self {
        Self { uniforms, ..Self::default() }
    }
}

pub struct Lowered<'g> {
    pub steps: Vec<Step>,
    /// As `main` leaves them.
    pub variables: Variables<'g>,
    /// Registers that hold arrays.
    pub memory: usize,
}

pub struct Lowering<'a, 'g> {
    pub(super) graph: &'g Graph,
    pub(super) unit: &'a Unit,
    pub(super) resources: &'a mut Resources,
    pub(super) bindings: Vec<Binding<'g>>,
    pub(super) variables: Variables<'g>,
    /// Whether any lane can get here.
    pub(super) is_reachable: bool,
    pub(super) blocks: Vec<Block<'g>>,
    pub(super) loops_begun: usize,
    /// How many copies of this code the loops around it make.
    pub(super) copies: usize,
    depth: usize,
}

fn belongs_in_memory(variable: &Variable) -> bool {
    matches!(variable.storage, Storage::Local | Storage::Global)
        && variable.is_written_by_index
        && matches!(variable.ty, Type::Array(_, length) if length > LONGEST_SELECTED_ARRAY)
}

impl<'a, 'g> Lowering<'a, 'g> {
    /// `bindings` has an entry for each of the unit's variables.
    pub fn run(
        graph: &'g Graph,
        unit: &'a Unit,
        main: FunctionId,
        bindings: Vec<Binding<'g>>,
        resources: &'a mut Resources,
    ) -> Built<Lowered<'g>> {
        let mut this = Self {
            graph,
            unit,
            resources,
            bindings,
            variables: vec![None; unit.variables.len()],
            is_reachable: true,
            blocks: Vec::new(),
            loops_begun: 0,
            copies: 1,
            depth: 0,
        };
        let mut memory = 0;
        for (id, variable) in unit.variables.iter().enumerate() {
            let Binding::Value(first) = &mut this.bindings[id] else { continue };
            let first = first.take();
            if belongs_in_memory(variable) {
                this.bindings[id] = Binding::Memory(memory);
                memory += variable.ty.size();
            }
            if variable.storage != Storage::Local {
                this.set_variable(id, first)?;
            }
        }
        this.statements(&unit.start)?;
        this.call(main, &[])?;
        let steps = graph.nodes().take_steps(0);
        Ok(Lowered { steps, variables: this.variables, memory })
    }

    pub(super) fn charge(&mut self, work: usize) -> Built {
        self.resources.work += work;
        if self.resources.work.max(self.graph.nodes().definitions.len()) > INLINED_SIZE {
            return Err(format!("the program has more than {INLINED_SIZE} operations after inlining"));
        }
        Ok(())
    }

    /// Every recursion passes through here.
    pub(super) fn nested<T>(&mut self, lower: impl FnOnce(&mut Self) -> Built<T>) -> Built<T> {
        if self.depth >= INLINED_NESTING {
            return Err(format!("the program nests more than {INLINED_NESTING} deep after inlining"));
        }
        self.charge(1)?;
        self.depth += 1;
        lower(self).inspect(|_| self.depth -= 1)
    }

    pub(super) fn snapshot(&mut self) -> Built<Variables<'g>> {
        // Copying a pointer is far cheaper than the other things that count as work.
        self.charge(self.variables.len() / 16)?;
        Ok(self.variables.clone())
    }

    pub(super) fn statements(&mut self, statements: &[Statement]) -> Built {
        for statement in statements {
            if self.is_reachable {
                self.nested(|this| this.statement(statement))?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Built {
        match statement {
            Statement::Clear(id) => self.set_variable(*id, None),
            Statement::Evaluate(expression) => self.evaluate(expression).map(drop),
            Statement::If(condition, branches) => {
                let condition = self.evaluate(condition)?[0];
                self.branch(condition, &|this, side| this.statements(&branches[side]).map(|()| Vec::new()))
                    .map(drop)
            }
            Statement::Loop(repeated) => self.lower_loop(repeated),
            Statement::Break => self.jump(Target::Break),
            Statement::Continue => self.jump(Target::Continue),
            Statement::Return => self.jump(Target::Return),
            Statement::Discard => {
                self.graph.push(Step::Discard);
                self.is_reachable = false;
                Ok(())
            }
        }
    }
}
