//! Gathers the vertices of consecutive primitives into one interleaved array.
//!
//! A vertex is a row of four-float cells: its position, then a cell for each attribute that has changed since
//! the first vertex. An attribute that never changes costs nothing, and is drawn from its current value.

use super::{PerSlot, Slot};
use crate::base::Vector;
use gl_raster::Topology;

pub struct Assembler {
    pub current: PerSlot<[f32; 4]>,
    /// How many components of each column matter. Zero for a slot with no column.
    sizes: PerSlot<u8>,
    /// The columns after the position.
    columns: Vec<Slot>,
    pub cells: Vec<[f32; 4]>,
    count: usize,
    pub topology: Topology,
    /// The lengths of the finished primitives, for a topology that needs them.
    pub runs: Vec<u32>,
    /// The first vertex of the primitive that has begun and not ended.
    open: Option<usize>,
    /// Vertex 0 of the open line loop has been drawn, and is kept only to close it.
    pub loop_is_split: bool,
}

/// How many of the vertices between a `glBegin` and its `glEnd` belong to whole primitives.
#[inline]
pub fn usable_vertices(topology: Topology, given: usize) -> usize {
    let at_least = |least: usize, count: usize| if count < least { 0 } else { count };
    match topology {
        Topology::Points | Topology::Patches => given,
        Topology::Lines => given - given % 2,
        Topology::Triangles => given - given % 3,
        Topology::Quads | Topology::LinesAdjacency => given - given % 4,
        Topology::TrianglesAdjacency => given - given % 6,
        Topology::LineStripAdjacency => at_least(4, given),
        Topology::TriangleStripAdjacency => at_least(6, given - given % 2),
        Topology::LineLoop | Topology::LineStrip => at_least(2, given),
        Topology::TriangleStrip | Topology::TriangleFan | Topology::Polygon => at_least(3, given),
        Topology::QuadStrip => at_least(4, given - given % 2),
    }
}

impl Assembler {
    pub fn new(color_index: bool) -> Self {
        Self {
            current: PerSlot::initial(color_index),
            sizes: PerSlot::default(),
            columns: Vec::new(),
            cells: Vec::new(),
            count: 0,
            topology: Topology::Points,
            runs: Vec::new(),
            open: None,
            loop_is_split: false,
        }
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn open(&self) -> Option<usize> {
        self.open
    }

    /// Cells in a row.
    pub fn width(&self) -> usize {
        self.columns.len() + 1
    }

    /// The slot and the size of each column, in order.
    pub fn columns(&self) -> impl Iterator<Item = (Slot, u8)> {
        std::iter::once(Slot::POSITION)
            .chain(self.columns.iter().copied())
            .map(|slot| (slot, self.sizes[slot]))
    }

    pub fn has_column(&self, slot: Slot) -> bool {
        self.columns.contains(&slot)
    }

    #[inline(always)]
    pub fn set(&mut self, slot: Slot, vector: Vector) {
        if self.sizes[slot] < vector.size && self.count > 0 {
            self.make_room(slot, vector);
        }
        self.current[slot] = vector.value;
    }

    #[inline(never)]
    fn make_room(&mut self, slot: Slot, vector: Vector) {
        if self.current[slot].map(f32::to_bits) != vector.value.map(f32::to_bits) {
            self.column_of(slot);
            self.sizes[slot] = self.sizes[slot].max(vector.size);
        }
    }

    /// If `slot` has no column, it gets one that holds its current value.
    pub fn column_of(&mut self, slot: Slot) -> usize {
        if let Some(index) = self.columns.iter().position(|&column| column == slot) {
            return index + 1;
        }
        let (width, value) = (self.width(), self.current[slot]);
        self.cells.resize(self.count * (width + 1), value);
        for row in (0..self.count).rev() {
            self.cells.copy_within(row * width..(row + 1) * width, row * (width + 1));
            self.cells[row * (width + 1) + width] = value;
        }
        self.columns.push(slot);
        self.sizes[slot] = Vector::shortest(value).size;
        width
    }

    #[inline(always)]
    pub fn push(&mut self, position: Vector) {
        self.sizes[Slot::POSITION] = self.sizes[Slot::POSITION].max(position.size);
        self.cells.push(position.value);
        self.cells.extend(self.columns.iter().map(|&slot| self.current[slot]));
        self.count += 1;
    }

    pub fn repeat_first_vertex(&mut self) {
        self.cells.extend_from_within(..self.width());
        self.count += 1;
    }

    /// Vertices already gathered must have the same topology.
    #[inline]
    pub fn begin(&mut self, topology: Topology) {
        self.topology = topology;
        self.open = Some(self.count);
    }

    /// Drops the vertices that complete no primitive.
    #[inline]
    pub fn end(&mut self) {
        let Some(start) = self.open.take() else { return };
        let kept = usable_vertices(self.topology, self.count - start);
        let is_run = !matches!(
            self.topology,
            Topology::Points | Topology::Lines | Topology::Triangles | Topology::Quads
        );
        if is_run && kept > 0 {
            self.runs.push(kept as u32);
        }
        self.count = start + kept;
        self.cells.truncate(self.count * self.width());
        if self.count == 0 {
            self.clear();
        }
    }

    /// Removes vertices that have been drawn. What is left belongs to the open primitive.
    pub fn remove(&mut self, vertices: std::ops::Range<usize>) {
        let width = self.width();
        self.cells.drain(vertices.start * width..vertices.end * width);
        self.count -= vertices.len();
        self.runs.clear();
        self.open = Some(0);
    }

    pub fn clear(&mut self) {
        self.sizes = PerSlot::default();
        self.columns.clear();
        self.cells.clear();
        self.runs.clear();
        self.count = 0;
        self.loop_is_split = false;
    }
}
