//! The state of a symbolic run, and its statements.

use super::Built;
use super::control::{Block, Target};
use super::variables::{Held, Variables};
use crate::ir::{FunctionId, Statement, Storage, Type, Unit, Variable, VariableId};
use crate::limits::{INLINED_NESTING, INLINED_SIZE};
use crate::memory::{self, PER_OPERATION};
use crate::scalar::{Graph, Node, Step, Term};
use crate::{BufferUse, SamplerUse};
use std::collections::HashMap;

/// Up to this length, choosing among an array's elements is cheaper than keeping it in memory.
const LONGEST_SELECTED_ARRAY: usize = 16;

pub type Value<'g> = Vec<Term<'g>>;

/// Where a variable is.
#[derive(Clone)]
pub enum Binding<'g> {
    /// In [`Variables`], with any first value. Otherwise it starts as zero.
    Value(Option<Value<'g>>),
    /// From this uniform on.
    Uniform(usize),
    /// From this register on.
    Memory(usize),
    Stored(super::Residence<'g>),
}

/// The inputs that a fragment shader reads without naming them.
#[derive(Clone, Copy)]
pub struct SystemValues<'g> {
    pub coverage: Term<'g>,
    pub sample_offset: [Term<'g>; 2],
    pub inverse_w: Term<'g>,
    /// The framebuffer has more than one.
    pub has_samples: Term<'g>,
}

/// What the stages of a program share.
#[derive(Default)]
pub struct Resources {
    /// How many words of uniforms have been given out.
    pub uniforms: usize,
    pub samplers: Vec<SamplerUse>,
    pub images: Vec<SamplerUse>,
    pub buffers: Vec<BufferUse>,
    /// By the uniform that stands for each atomic counter: its binding, and its word there.
    pub counters: HashMap<usize, [usize; 2]>,
    /// Runs of values that the prologue lays out for indexing, each with its first uniform.
    pub(super) tables: HashMap<Vec<Node>, usize>,
    work: usize,
    /// The number of operations that memory has been claimed for.
    claimed: usize,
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
    pub(super) system: SystemValues<'g>,
    /// The inputs that are interpolated anew, as they came.
    pub(super) raw_inputs: HashMap<VariableId, std::rc::Rc<Value<'g>>>,
    /// The scalars of variables that a geometry shader hands over with each vertex.
    pub(super) emitted: &'a [(VariableId, usize)],
    pub(super) variables: Variables<'g>,
    /// The variables that have changed, in order. Where paths meet, only those since they parted can differ.
    changes: Vec<VariableId>,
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
        system: SystemValues<'g>,
        bindings: Vec<Binding<'g>>,
        emitted: &'a [(VariableId, usize)],
        resources: &'a mut Resources,
    ) -> Built<Lowered<'g>> {
        let mut this = Self {
            graph,
            unit,
            resources,
            bindings,
            system,
            raw_inputs: HashMap::new(),
            emitted,
            variables: Variables::new(unit.variables.len()),
            changes: Vec::new(),
            is_reachable: true,
            blocks: Vec::new(),
            loops_begun: 0,
            copies: 1,
            depth: 0,
        };
        let mut memory = 0;
        for (id, variable) in unit.variables.iter().enumerate() {
            let Binding::Value(first) = &mut this.bindings[id] else { continue };
            let mut first = first.take();
            if variable.is_interpolated_anew {
                first = first.map(|raw| this.keep_raw_input(id, raw));
            }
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
        let size = self.resources.work.max(self.graph.nodes().definitions.len());
        if size > INLINED_SIZE {
            return Err(format!("the program has more than {INLINED_SIZE} operations after inlining"));
        }
        let claimed = std::mem::replace(&mut self.resources.claimed, size);
        memory::claim((size - claimed) * PER_OPERATION)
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

    pub(super) fn variable_mut(&mut self, id: VariableId) -> &mut Held<'g> {
        self.changes.push(id);
        self.variables.get_mut(id)
    }

    /// Names this moment for [`Self::changed_since`].
    pub(super) fn mark(&self) -> usize {
        self.changes.len()
    }

    /// In ascending order. Later marks are no longer valid.
    pub(super) fn changed_since(&mut self, mark: usize) -> Built<Vec<VariableId>> {
        let mut changed = self.changes.split_off(mark);
        changed.sort_unstable();
        changed.dedup();
        self.changes.extend(&changed);
        // Comparing a pointer is far cheaper than the other things that count as work.
        self.charge(changed.len() / 16)?;
        Ok(changed)
    }

    /// Ends the lives of the `locals` of a call that began at `mark`.
    pub(super) fn forget_locals(&mut self, locals: &std::ops::Range<VariableId>, mark: usize) -> Built {
        let changed = self.changed_since(mark)?;
        self.changes.truncate(mark);
        for id in changed {
            if locals.contains(&id) {
                *self.variables.get_mut(id) = None;
            } else {
                self.changes.push(id);
            }
        }
        Ok(())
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
            Statement::Breakable(body) => self.block(Target::Break, |this| this.statements(body)),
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
