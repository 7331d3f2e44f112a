//! Which vertices make up each primitive (section 2.6.1).

use super::window::Window;
use crate::resource::Topology;
use crate::system::OutOfMemory;
use std::ops::Range;

/// The vertices of a stream that make up one primitive. `provoking` is a place among them.
#[derive(Clone, Copy)]
pub enum Primitive<'a> {
    Point(u32),
    Line { ends: [u32; 2], provoking: usize, restarts_stipple: bool },
    Polygon { corners: &'a [u32], provoking: usize, has_edge_flags: bool },
}

/// The primitives that end at some positions of a draw.
pub struct Primitives<'a> {
    pub topology: Topology,
    pub(super) provokes_first: bool,
    pub(super) run_ends: &'a [u32],
    pub(super) positions: Range<u32>,
    pub(super) window: &'a Window,
}

impl Primitives<'_> {
    fn runs(&self) -> impl Iterator<Item = Run> {
        let provokes_first = self.provokes_first;
        runs(self.run_ends, self.positions.clone()).map(move |run| Run { provokes_first, ..run })
    }

    /// No fewer than there are primitives, or triangles in them.
    pub fn elements(&self) -> usize {
        self.positions.len()
    }

    /// How many of the instance's primitives come before these.
    pub fn first_number(&self) -> u32 {
        runs(self.run_ends, 0..self.positions.start).map(|run| run.count(self.topology)).sum()
    }

    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(Primitive)) {
        let Self { topology, window, .. } = *self;
        let has_edge_flags = matches!(topology, Topology::Triangles | Topology::Quads | Topology::Polygon);
        for run in self.runs() {
            match topology.drawn_as() {
                Topology::Points => {
                    run.points(window).iter().for_each(|vertex| visit(Primitive::Point(*vertex)))
                }
                Topology::Lines => {
                    let provoking = usize::from(!self.provokes_first);
                    run.lines(topology, window, |ends, restarts_stipple| {
                        visit(Primitive::Line { ends, provoking, restarts_stipple })
                    });
                }
                _ => run.polygons(topology, window, true, |corners, provoking| {
                    visit(Primitive::Polygon { corners, provoking, has_edge_flags });
                }),
            }
        }
    }

    /// Appends the vertices of each primitive as `list` has them, which is the same kind with or without adjacency.
    pub fn append_list(&self, list: Topology, corners: &mut Vec<u32>) -> Result<(), OutOfMemory> {
        let Self { topology, window, .. } = *self;
        let start = corners.len();
        corners.try_reserve(list.corners() * (self.elements() + self.run_ends.len()))?;
        for run in self.runs() {
            match list {
                Topology::Points => corners.extend_from_slice(run.points(window)),
                Topology::Lines => run.lines(topology, window, |ends, _| corners.extend(ends)),
                Topology::Triangles => run.triangles(topology, window, corners),
                _ => run.with_adjacency(topology, window, |vertices, _| corners.extend_from_slice(vertices)),
            }
        }
        if list == Topology::Triangles && self.provokes_first {
            corners[start..].chunks_exact_mut(3).for_each(|triangle| triangle.rotate_right(1));
        }
        Ok(())
    }

    /// Cuts polygons up, and appends three vertices for each triangle, the provoking one last.
    pub fn append_triangles(&self, corners: &mut Vec<u32>) {
        self.runs().for_each(|run| run.triangles(self.topology, self.window, corners));
    }
}

/// The first position of the fan, polygon or loop that `positions` starts in.
pub(super) fn pivot(topology: Topology, run_ends: &[u32], positions: Range<u32>) -> Option<u32> {
    if !matches!(topology, Topology::TriangleFan | Topology::Polygon | Topology::LineLoop) {
        return None;
    }
    runs(run_ends, positions).next().map(|run| run.whole.start)
}

/// A strip, fan, loop, polygon or list, and the part of it whose primitives the chunk owns.
struct Run {
    whole: Range<u32>,
    owned: Range<u32>,
    provokes_first: bool,
}

/// The runs that meet `positions`.
fn runs(ends: &[u32], positions: Range<u32>) -> impl Iterator<Item = Run> {
    let first = ends.partition_point(|end| *end <= positions.start);
    let mut start = first.checked_sub(1).map_or(0, |previous| ends[previous]);
    ends[first..].iter().map_while(move |end| {
        let whole = std::mem::replace(&mut start, *end)..*end;
        let owned = whole.start.max(positions.start)..whole.end.min(positions.end);
        (whole.start < positions.end).then_some(Run { whole, owned, provokes_first: false })
    })
}

impl Run {
    /// How many primitives are owned.
    fn count(&self, topology: Topology) -> u32 {
        let is_complete = self.owned.end == self.whole.end;
        let (size, step) = match topology {
            Topology::Polygon => return u32::from(is_complete && self.whole.len() > 2),
            Topology::Points | Topology::Patches => (1, 1),
            Topology::Lines => (2, 2),
            Topology::LineStrip | Topology::LineLoop => (2, 1),
            Topology::Triangles => (3, 3),
            Topology::TriangleStrip | Topology::TriangleFan => (3, 1),
            Topology::Quads => (4, 4),
            Topology::QuadStrip => (4, 2),
            Topology::LinesAdjacency => (4, 4),
            Topology::LineStripAdjacency => (4, 1),
            Topology::TrianglesAdjacency => (6, 6),
            Topology::TriangleStripAdjacency => (6, 2),
        };
        let closes = topology == Topology::LineLoop && is_complete && self.whole.len() > 1;
        self.completing(size, step).len() as u32 + u32::from(closes)
    }

    /// The owned positions that complete a primitive, if the first takes `size` and each later one `step`.
    #[inline(always)]
    fn completing(&self, size: u32, step: u32) -> std::iter::StepBy<Range<u32>> {
        let first = self.whole.start.saturating_add(size - 1);
        let skipped = self.owned.start.saturating_sub(first).next_multiple_of(step);
        (first.saturating_add(skipped)..self.owned.end).step_by(step as usize)
    }

    fn points<'a>(&self, window: &'a Window) -> &'a [u32] {
        window.vertices(self.owned.clone())
    }

    /// Visits each primitive in the order that a geometry shader gets it (table 2.4 of OpenGL 3.3), and says whether it
    /// is an odd triangle of a strip.
    fn with_adjacency(&self, topology: Topology, window: &Window, mut visit: impl FnMut(&[u32], bool)) {
        let mut in_a_row = |size, step| {
            self.completing(size, step)
                .for_each(|last| visit(window.vertices(last + 1 - size..last + 1), false))
        };
        match topology {
            Topology::LinesAdjacency => return in_a_row(4, 4),
            Topology::LineStripAdjacency => return in_a_row(4, 1),
            Topology::TrianglesAdjacency => return in_a_row(6, 6),
            _ => {}
        }
        for last in self.completing(6, 2) {
            let start = last - 5;
            let before = if start == self.whole.start { start + 1 } else { start - 2 };
            let after = if self.whole.end - last <= 2 { last } else { last + 1 };
            let is_odd = (start - self.whole.start) % 4 == 2;
            let positions = match is_odd {
                false => [start, before, start + 2, after, start + 4, start + 3],
                true => [start + 2, before, start, start + 3, start + 4, after],
            };
            visit(&positions.map(|position| window.vertex(position)), is_odd);
        }
    }

    /// Visits each segment, and says whether it starts the stipple pattern anew.
    fn lines(&self, topology: Topology, window: &Window, mut visit: impl FnMut([u32; 2], bool)) {
        if topology.has_adjacency() {
            let mut starts = true;
            return self.with_adjacency(topology, window, |vertices, _| {
                visit([vertices[1], vertices[2]], starts && self.owned.start == self.whole.start);
                starts = topology == Topology::LinesAdjacency;
            });
        }
        let is_separate = topology == Topology::Lines;
        for last in self.completing(2, if is_separate { 2 } else { 1 }) {
            visit(
                [window.vertex(last - 1), window.vertex(last)],
                is_separate || last == self.whole.start + 1,
            );
        }
        if topology == Topology::LineLoop && self.whole.len() > 1 && self.owned.end == self.whole.end {
            visit([window.vertex(self.whole.end - 1), window.vertex(self.whole.start)], false);
        }
    }

    /// Visits each polygon's vertices in order, with the place among them of the provoking one (table 2.12).
    /// A [`Topology::Polygon`] comes as triangles unless the run is wholly owned and `keep_whole` is set.
    #[inline(always)]
    fn polygons(
        &self,
        topology: Topology,
        window: &Window,
        keep_whole: bool,
        mut visit: impl FnMut(&[u32], usize),
    ) {
        let at = |position| window.vertex(position);
        let first = self.whole.start;
        let last_or = |first_place: u32| if self.provokes_first { first_place as usize } else { 2 };
        match topology {
            Topology::TrianglesAdjacency | Topology::TriangleStripAdjacency => {
                self.with_adjacency(topology, window, |vertices, is_odd| {
                    visit(&[vertices[0], vertices[2], vertices[4]], last_or(is_odd.into()))
                });
            }
            Topology::Triangles => {
                self.completing(3, 3).for_each(|p| visit(&[at(p - 2), at(p - 1), at(p)], last_or(0)))
            }
            Topology::TriangleStrip => self.completing(3, 1).for_each(|p| {
                let odd = (p - first) % 2;
                visit(&[at(p - 2 + odd), at(p - 1 - odd), at(p)], last_or(odd));
            }),
            Topology::TriangleFan => {
                self.completing(3, 1).for_each(|p| visit(&[at(first), at(p - 1), at(p)], last_or(1)))
            }
            Topology::Quads => {
                self.completing(4, 4).for_each(|p| visit(&[at(p - 3), at(p - 2), at(p - 1), at(p)], 3))
            }
            Topology::QuadStrip => {
                self.completing(4, 2).for_each(|p| visit(&[at(p - 3), at(p - 2), at(p), at(p - 1)], 2))
            }
            _ if keep_whole && self.owned == self.whole && self.whole.len() > 2 => {
                visit(self.points(window), 0)
            }
            _ => self.completing(3, 1).for_each(|p| visit(&[at(first), at(p - 1), at(p)], 0)),
        }
    }

    fn triangles(&self, topology: Topology, window: &Window, corners: &mut Vec<u32>) {
        if topology == Topology::Triangles && !self.provokes_first {
            let mut completing = self.completing(3, 3);
            let count = 3 * completing.len() as u32;
            if let Some(first) = completing.next() {
                corners.extend_from_slice(window.vertices(first - 2..first - 2 + count));
            }
            return;
        }
        self.polygons(
            topology,
            window,
            false,
            #[inline(always)]
            |vertices, provoking| {
                for triangle in fan(vertices.len(), provoking) {
                    corners.extend_from_slice(&triangle.map(|corner| vertices[corner]));
                }
            },
        );
    }
}

/// Cuts a polygon into triangles that all end at the corner `pivot`.
#[inline(always)]
pub fn fan(corners: usize, pivot: usize) -> impl Iterator<Item = [usize; 3]> {
    let wrap = move |corner| if corner >= corners { corner - corners } else { corner };
    (1..corners.saturating_sub(1)).map(move |step| [wrap(pivot + step), wrap(pivot + step + 1), pivot])
}
