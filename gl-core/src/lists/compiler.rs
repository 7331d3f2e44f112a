//! Turns the commands of an open list into nodes.

use super::{Batch, Command, Node, Step};
use crate::base::{Vector, keep_room, make_room};
use crate::vertex::{Assembler, PerSlot, Slot};
use crate::{GlError, GlResult};
use gl_raster::Topology;

/// A batch takes no more primitives once it has this many vertices.
const FULL_BATCH: usize = 1 << 15;
/// A longer primitive stays as steps, which bounds the memory that compiling it takes.
const LONGEST_PRIMITIVE: usize = 1 << 21;
/// A list that would be larger than a few gigabytes fails with `GL_OUT_OF_MEMORY`.
const MOST_STEPS: usize = 1 << 27;

pub struct Compiler {
    nodes: Vec<Node>,
    /// The steps since a `glBegin` that may yet prove to be a whole primitive, that one included.
    primitive: Vec<Step>,
    inside_primitive: bool,
    /// The batch being gathered.
    vertices: Assembler,
    /// The slots whose value at this point does not depend on the list's caller.
    known: PerSlot<bool>,
    /// The slots that have been set since the last node.
    pending: PerSlot<bool>,
    steps: usize,
    out_of_memory: bool,
}

impl Compiler {
    pub fn new() -> Self {
        Self {
            nodes: Vec::new(),
            primitive: Vec::new(),
            inside_primitive: false,
            vertices: Assembler::new(false),
            known: PerSlot::default(),
            pending: PerSlot::default(),
            steps: 0,
            out_of_memory: false,
        }
    }

    pub fn is_inside_primitive(&self) -> bool {
        self.inside_primitive
    }

    pub fn forget(&mut self, which: impl Fn(Slot) -> bool) {
        Slot::all().filter(|&slot| which(slot)).for_each(|slot| self.known[slot] = false);
    }

    pub fn add_command(&mut self, command: Command) {
        if self.out_of_memory {
            return;
        }
        self.keep_as_steps();
        self.add_node(Node::Command(command));
        self.forget(|slot| slot.material_property().is_some());
    }

    pub fn add_step(&mut self, step: Step) {
        self.steps += 1;
        if self.out_of_memory {
            return;
        }
        if self.primitive.len() == self.primitive.capacity() || self.steps > MOST_STEPS {
            let reserved = self.primitive.try_reserve(1).map_err(GlError::from);
            self.out_of_memory = self.steps > MOST_STEPS;
            if !self.has_room(reserved.and_then(|()| keep_room(size_of_val(&self.primitive[..])))) {
                return;
            }
        }
        match (step, self.primitive.first()) {
            (Step::Set(slot, value), None) => self.set(slot, value),
            (Step::End, Some(&Step::Begin(topology))) if self.is_self_contained() => self.gather(topology),
            (Step::End, _) => {
                self.primitive.push(step);
                self.keep_as_steps();
            }
            (Step::Begin(_), _) if self.inside_primitive => {
                // It will fail, and what follows belongs to the primitive that is already open.
                self.primitive.push(step);
                self.keep_as_steps();
            }
            (Step::Begin(_), Some(_)) => {
                self.keep_as_steps();
                self.primitive.push(step);
            }
            _ => self.primitive.push(step),
        }
        if let Step::Begin(_) | Step::End = step {
            self.inside_primitive = matches!(step, Step::Begin(_));
        }
    }

    pub fn finish(mut self) -> GlResult<Vec<Node>> {
        self.keep_as_steps();
        if self.out_of_memory { Err(GlError::OUT_OF_MEMORY) } else { Ok(self.nodes) }
    }

    fn add_node(&mut self, node: Node) {
        let bytes = if let Node::Steps(steps) = &node { steps.capacity() * size_of::<Step>() } else { 0 };
        let grown = if self.nodes.len() == self.nodes.capacity() { size_of_val(&self.nodes[..]) } else { 0 };
        let reserved = self.nodes.try_reserve(1).map_err(GlError::from);
        if self.has_room(reserved.and_then(|()| keep_room(bytes + grown))) {
            self.nodes.push(node);
        }
    }

    /// After one failure the list is lost, so it gives its memory back at once.
    fn has_room(&mut self, asked: GlResult) -> bool {
        if asked.is_err() || self.out_of_memory {
            *self = Self { out_of_memory: true, ..Self::new() };
        }
        !self.out_of_memory
    }

    /// False if one attribute comes from the list's caller for some vertices and from the list for others.
    fn is_self_contained(&self) -> bool {
        let mut known = self.known.clone();
        let mut has_vertex = false;
        self.primitive.len() <= LONGEST_PRIMITIVE
            && self.primitive.iter().all(|step| match *step {
                Step::Set(slot, _) => std::mem::replace(&mut known[slot], true) || !has_vertex,
                _ => {
                    has_vertex |= matches!(step, Step::Vertex(_));
                    true
                }
            })
    }

    fn set(&mut self, slot: Slot, value: Vector) {
        if !self.known[slot] && self.vertices.count() > 0 {
            self.close_batch();
        }
        self.vertices.set(slot, value);
        (self.known[slot], self.pending[slot]) = (true, true);
    }

    fn gather(&mut self, topology: Topology) {
        let count = self.vertices.count();
        if count >= FULL_BATCH || (count > 0 && topology != self.vertices.topology) {
            self.close_batch();
        }
        // The batch's table doubles as it grows, and a new attribute widens every row.
        let rows = self.vertices.count() + self.primitive.len();
        let widest =
            || 1 + Slot::all().filter(|&slot| self.known[slot]).count() + self.primitive.len().min(8);
        let is_growing = rows.leading_zeros() != self.vertices.count().leading_zeros();
        if is_growing && !self.has_room(make_room(4 * rows * widest() * size_of::<[f32; 4]>())) {
            return;
        }
        let mut steps = std::mem::take(&mut self.primitive);
        for step in steps.drain(..) {
            match step {
                Step::Set(slot, value) => self.set(slot, value),
                Step::Vertex(position) => {
                    // Not sooner, because a value set before the first vertex may close the batch.
                    if self.vertices.open().is_none() {
                        self.vertices.begin(topology);
                    }
                    self.vertices.push(position);
                }
                Step::Begin(_) | Step::End => {}
            }
        }
        self.vertices.end();
        self.primitive = steps;
        if self.vertices.count() == 0 {
            // With nothing to draw, it is still an error if the list is called inside another primitive.
            self.add_command(Box::new(|gl| gl.require_outside_begin_end()));
        }
    }

    /// Adds the values that the batch's vertices share, the batch, and then the values that it leaves current.
    fn close_batch(&mut self) {
        // The packed vertices, the welded ones, and the table that finds repeats.
        let bytes = self.vertices.count() * (3 * self.vertices.width() + 4) * size_of::<[f32; 4]>();
        if bytes > 0 && !self.has_room(make_room(bytes)) {
            return;
        }
        let (batch, shared) = match self.vertices.count() {
            0 => (None, Vec::new()),
            _ => {
                let (batch, shared) = Batch::new(&self.vertices);
                (Some(batch), shared)
            }
        };
        let (mut before, mut after) = (shared, Vec::new());
        let pending = std::mem::take(&mut self.pending);
        for slot in Slot::all().filter(|&slot| pending[slot]) {
            let has_column = self.vertices.columns().any(|(column, _)| column == slot);
            let steps = if has_column { &mut after } else { &mut before };
            steps.push(Step::Set(slot, Vector::shortest(self.vertices.current[slot])));
        }
        self.vertices.clear();
        self.add_steps(before);
        if let Some(batch) = batch {
            self.add_node(Node::Batch(Box::new(batch)));
        }
        self.add_steps(after);
    }

    fn add_steps(&mut self, steps: Vec<Step>) {
        if !steps.is_empty() {
            self.add_node(Node::Steps(steps));
        }
    }

    /// Gives up on making a batch of the steps that are waiting.
    fn keep_as_steps(&mut self) {
        self.close_batch();
        let steps = std::mem::take(&mut self.primitive);
        for step in &steps {
            if let Step::Set(slot, value) = *step {
                (self.known[slot], self.vertices.current[slot]) = (true, value.value);
            }
        }
        self.add_steps(steps);
    }
}
