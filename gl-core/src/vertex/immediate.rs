//! `glBegin`, `glEnd` and rectangles (sections 2.6 and 2.10).

use super::Slot;
use crate::base::{Vector, require};
use crate::consts::*;
use crate::draw::{Arrays, Draw, float_layout};
use crate::lists::Step;
use crate::{Context, GlError, GlResult};
use gl_raster::system::StandardFloatMode;
use gl_raster::{Array, Bytes, Elements, Topology};
use std::ops::Range;

gl_enum!(impl Topology {
    Points = GL_POINTS,
    Lines = GL_LINES,
    LineLoop = GL_LINE_LOOP,
    LineStrip = GL_LINE_STRIP,
    Triangles = GL_TRIANGLES,
    TriangleStrip = GL_TRIANGLE_STRIP,
    TriangleFan = GL_TRIANGLE_FAN,
    Quads = GL_QUADS if Compatibility,
    QuadStrip = GL_QUAD_STRIP if Compatibility,
    Polygon = GL_POLYGON if Compatibility,
    LinesAdjacency = GL_LINES_ADJACENCY if Gl32,
    LineStripAdjacency = GL_LINE_STRIP_ADJACENCY if Gl32,
    TrianglesAdjacency = GL_TRIANGLES_ADJACENCY if Gl32,
    TriangleStripAdjacency = GL_TRIANGLE_STRIP_ADJACENCY if Gl32,
    Patches = GL_PATCHES if ARB_tessellation_shader,
});

/// Finished primitives are drawn once they have this many vertices, while those are still in the cache.
const ENOUGH: usize = 4096;
/// An unfinished one is drawn in pieces of this many. Every primitive's length divides it, and it is even, so
/// the pieces of a strip keep its winding.
const PIECE: usize = 12 * 4096;

pub(crate) fn rectangle_vertices([x1, y1, x2, y2]: [f32; 4]) -> [Vector; 4] {
    [[x1, y1], [x2, y1], [x2, y2], [x1, y2]].map(Vector::new)
}

impl Context {
    #[inline]
    pub fn is_inside_begin_end(&self) -> bool {
        self.vertices.open().is_some()
    }

    #[inline]
    pub(crate) fn require_outside_begin_end(&self) -> GlResult {
        require(
            !self.is_inside_begin_end(),
            GlError::invalid_operation("not allowed between glBegin and glEnd"),
        )
    }

    #[inline]
    pub fn begin(&mut self, topology: Topology) -> GlResult {
        if self.is_compiling() { self.record(Step::Begin(topology)) } else { self.run_begin(topology) }
    }

    #[inline]
    pub fn end(&mut self) -> GlResult {
        if self.is_compiling() { self.record(Step::End) } else { self.run_end() }
    }

    pub fn restart_primitive(&mut self) -> GlResult {
        require(
            self.is_inside_begin_end(),
            GlError::invalid_operation("is allowed only between glBegin and glEnd"),
        )?;
        let topology = self.vertices.topology;
        self.run_end()?;
        self.run_begin(topology)
    }

    #[inline(always)]
    pub fn vertex(&mut self, position: Vector) -> GlResult {
        if self.is_compiling() {
            return self.record(Step::Vertex(position));
        }
        self.run_vertex(position);
        Ok(())
    }

    pub fn rect(&mut self, x1: f32, y1: f32, x2: f32, y2: f32) -> GlResult {
        let corners = [x1, y1, x2, y2];
        if self.is_compiling() { self.record(Step::Rectangle(corners)) } else { self.run_rectangle(corners) }
    }

    pub(crate) fn run_rectangle(&mut self, corners: [f32; 4]) -> GlResult {
        self.primitive(Topology::Polygon, |gl| {
            rectangle_vertices(corners).into_iter().for_each(|position| gl.run_vertex(position));
            Ok(())
        })
    }

    /// Runs `vertices` between a `glBegin` and a `glEnd` of their own.
    pub(crate) fn primitive(
        &mut self,
        topology: Topology,
        vertices: impl FnOnce(&mut Self) -> GlResult,
    ) -> GlResult {
        self.run_begin(topology)?;
        vertices(self).and(self.run_end())
    }

    #[inline]
    pub(crate) fn run_begin(&mut self, topology: Topology) -> GlResult {
        self.require_outside_begin_end()?;
        if topology != self.vertices.topology {
            self.draw_gathered();
        }
        // While vertices are waiting, no command has run that could have changed the target.
        if self.vertices.count() == 0 {
            self.check_draw(topology)?;
            self.refresh_program()?;
        }
        self.vertices.begin(topology);
        Ok(())
    }

    #[inline]
    pub(crate) fn run_end(&mut self) -> GlResult {
        require(self.is_inside_begin_end(), GlError::invalid_operation("there was no glBegin"))?;
        if self.vertices.loop_is_split {
            self.vertices.repeat_first_vertex();
            self.draw_vertices(Topology::LineStrip, 1..self.vertices.count());
            self.vertices.remove(0..self.vertices.count());
        }
        self.vertices.end();
        // A shader sees one material for a whole draw.
        if self.vertices.count() >= ENOUGH || self.programs.reads_materials() {
            self.draw_gathered();
        }
        Ok(())
    }

    /// A vertex outside a primitive has no defined effect. As in OpenGL 3, it sets attribute 0 for draws that have
    /// no array of it.
    #[inline(always)]
    pub(crate) fn run_vertex(&mut self, position: Vector) {
        if self.is_inside_begin_end() {
            if self.vertices.count() == PIECE {
                self.draw_piece();
            }
            self.vertices.push(position);
        } else {
            self.vertices.current[Slot::POSITION] = position.value;
        }
    }

    /// Queues the finished primitives. No primitive may be open.
    #[inline]
    pub(crate) fn draw_gathered(&mut self) {
        if self.vertices.count() > 0 {
            self.draw_all_vertices();
        }
    }

    #[inline(never)]
    fn draw_all_vertices(&mut self) {
        self.draw_vertices(self.vertices.topology, 0..self.vertices.count());
        self.vertices.clear();
    }

    /// Makes room in a long primitive, keeping the vertices that its next piece shares.
    #[cold]
    fn draw_piece(&mut self) {
        let _mode = StandardFloatMode::enter();
        let (topology, last) = (self.vertices.topology, PIECE - 1);
        if let Some(start @ 1..) = self.vertices.open() {
            self.draw_vertices(topology, 0..start);
            return self.vertices.remove(0..start);
        }
        match topology {
            Topology::LineLoop => {
                let first = std::mem::replace(&mut self.vertices.loop_is_split, true).into();
                self.draw_vertices(Topology::LineStrip, first..PIECE);
            }
            Topology::Polygon => {
                // The cut from the last vertex back to the first is an edge of neither piece.
                let first_flag = self.vertices.column_of(Slot::EDGE_FLAG);
                let last_flag = last * self.vertices.width() + first_flag;
                let flag = std::mem::replace(&mut self.vertices.cells[last_flag], Vector::DEFAULT);
                self.draw_vertices(topology, 0..PIECE);
                (self.vertices.cells[first_flag], self.vertices.cells[last_flag]) = (Vector::DEFAULT, flag);
            }
            _ => self.draw_vertices(topology, 0..PIECE),
        }
        self.vertices.remove(match topology {
            Topology::Points | Topology::Lines | Topology::Triangles | Topology::Quads => 0..PIECE,
            Topology::LinesAdjacency | Topology::TrianglesAdjacency => 0..PIECE - PIECE % topology.corners(),
            Topology::Patches => 0..PIECE - PIECE % self.state.patches.vertices as usize,
            Topology::LineStripAdjacency => 0..PIECE - 3,
            Topology::TriangleStripAdjacency => 0..PIECE - 4,
            Topology::LineStrip => 0..last,
            Topology::TriangleStrip | Topology::QuadStrip => 0..last - 1,
            Topology::LineLoop | Topology::TriangleFan | Topology::Polygon => 1..last,
        });
    }

    #[inline(never)]
    fn draw_vertices(&mut self, topology: Topology, vertices: Range<usize>) {
        let cells = std::mem::take(&mut self.vertices.cells);
        let runs = std::mem::take(&mut self.vertices.runs);
        let bytes = Bytes::Borrowed(bytemuck::cast_slice(&cells));
        let mut arrays = Arrays::new();
        for (column, (slot, size)) in self.vertices.columns().enumerate() {
            let layout = float_layout(column * 4, self.vertices.width() * 4, size);
            arrays.extend(slot.attribute().map(|attribute| Array { attribute, bytes, layout }));
        }
        let elements = Elements::Range { first: vertices.start as u32, count: vertices.len() as u32 };
        if let Err(error) = self.draw(Draw { topology, elements, runs: &runs, instances: 1, arrays: &arrays })
        {
            self.record_error("glEnd", error);
        }
        drop(arrays);
        (self.vertices.cells, self.vertices.runs) = (cells, runs);
    }
}
