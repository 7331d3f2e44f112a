//! Turns the commands of an open list into nodes.

use super::{Batch, Command, Node, Step};
use crate::base::{Vector, keep_room, make_room};
use crate::vertex::{Assembler, PerSlot, Slot, rectangle_vertices, usable_vertices};
use crate::{GlError, GlResult};
use gl_raster::Topology;

/// A batch takes no more primitives once it has this many vertices.
const FULL_BATCH: usize = 1 << 15;
/// A longer primitive stays as steps, which bounds the memory that compiling it takes.
const LONGEST_PRIMITIVE: usize = 1 << 21;
/// A list that would be larger than a few gigabytes fails with `GL_OUT_OF_MEMORY`.
pub const MOST_STEPS: usize = 1 << 27;

pub struct Compiler {
    nodes: Vec<Node>,
    /// The steps since a `glBegin` that may yet prove to be a whole primitive, that one included.
    primitive: Vec<Step>,
    inside_primitive: bool,
    /// A `glEnd` has run since the last command, so no primitive of the list's caller can be open.
    follows_end: bool,
    /// The batch being gathered.
    vertices: Assembler,
    /// How many vertices its first `glBegin` and `glEnd` gave. `None` in a batch of rectangles.
    first_primitive: Option<u32>,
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
            follows_end: false,
            vertices: Assembler::new(false),
            first_primitive: None,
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
        self.follows_end = false;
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
            (Step::Rectangle(corners), None) if !self.inside_primitive => {
                self.primitive.extend(rectangle_vertices(corners).map(Step::Vertex));
                self.gather(Topology::Polygon, true);
            }
            (Step::End, Some(&Step::Begin(topology)))
                if self.is_self_contained() && self.can_merge(topology) =>
            {
                self.gather(topology, false)
            }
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
            self.follows_end |= !self.inside_primitive;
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
    pub fn has_room(&mut self, asked: GlResult) -> bool {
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
                Step::Rectangle(_) => false,
                _ => {
                    has_vertex |= matches!(step, Step::Vertex(_));
                    true
                }
            })
    }

    /// A batch drops the vertices that complete no primitive, but they count if they join one that is open.
    fn can_merge(&self, topology: Topology) -> bool {
        let given = self.primitive.iter().filter(|step| matches!(step, Step::Vertex(_))).count();
        self.follows_end || (given > 0 && usable_vertices(topology, given) == given)
    }

    fn set(&mut self, slot: Slot, value: Vector) {
        if !self.known[slot] && self.vertices.count() > 0 {
            self.close_batch();
        }
        self.vertices.set(slot, value);
        (self.known[slot], self.pending[slot]) = (true, true);
    }

    fn gather(&mut self, topology: Topology, is_rectangle: bool) {
        let count = self.vertices.count();
        let is_alike = topology == self.vertices.topology && is_rectangle == self.first_primitive.is_none();
        if count >= FULL_BATCH || (count > 0 && !is_alike) {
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
        let mut starts_batch = false;
        for step in steps.drain(..) {
            match step {
                Step::Set(slot, value) => self.set(slot, value),
                Step::Vertex(position) => {
                    // Not sooner, because a value set before the first vertex may close the batch.
                    if self.vertices.open().is_none() {
                        starts_batch = self.vertices.count() == 0;
                        self.vertices.begin(topology);
                    }
                    self.vertices.push(position);
                }
                Step::Begin(_) | Step::End | Step::Rectangle(_) => {}
            }
        }
        self.vertices.end();
        self.primitive = steps;
        if starts_batch {
            self.first_primitive = (!is_rectangle).then_some(self.vertices.count() as u32);
        }
    }

    /// Adds the values that the batch's vertices share, the batch, and then the values that it leaves current.
    fn close_batch(&mut self) {
        let bytes = Batch::bytes_to_build(self.vertices.count(), self.vertices.width());
        if bytes > 0 && !self.has_room(make_room(bytes)) {
            return;
        }
        let (batch, shared) = match self.vertices.count() {
            0 => (None, Vec::new()),
            _ => {
                let (batch, shared) = Batch::new(&self.vertices, self.first_primitive);
                (Some(batch), shared)
            }
        };
        let as_step = |(slot, value)| Step::Set(slot, Vector::shortest(value));
        let mut before: Vec<_> = shared.into_iter().map(as_step).collect();
        let mut after = Vec::new();
        let pending = std::mem::take(&mut self.pending);
        for slot in Slot::all().filter(|&slot| pending[slot]) {
            let steps = if self.vertices.has_column(slot) { &mut after } else { &mut before };
            steps.push(as_step((slot, self.vertices.current[slot])));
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
