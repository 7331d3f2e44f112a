//! The tessellator: from a patch's levels to points of its domain, and the primitives between them.
//!
//! Coordinates are in fixed point, and each edge is divided symmetrically. So one less a coordinate is exact, and two
//! patches that give an edge the same level meet without cracks.

use crate::resource::limits::TESSELLATION_LEVEL;
use crate::resource::patch_header::{INNER_LEVELS, LEVELS};
use crate::resource::{Domain, Spacing, Tessellation};
use std::ops::Range;

/// A coordinate of one.
const ONE: u32 = 1 << 20;

/// How one level divides an edge.
#[derive(Clone, Copy)]
struct Division {
    segments: u32,
    /// All but two segments are one over this long. Those two lie by the middle, and share the rest.
    level: f32,
}

impl Division {
    fn new(level: f32, spacing: Spacing) -> Self {
        let most = TESSELLATION_LEVEL as f32;
        let level = match spacing {
            Spacing::Equal => libm::ceilf(level.max(1.0).min(most)),
            Spacing::FractionalEven => level.max(2.0).min(most),
            Spacing::FractionalOdd => level.max(1.0).min(most - 1.0),
        };
        let whole = libm::ceilf(level) as u32;
        let segments = match spacing {
            Spacing::Equal => whole,
            Spacing::FractionalEven => whole.next_multiple_of(2),
            Spacing::FractionalOdd => whole | 1,
        };
        Self { segments, level }
    }

    /// Where any other level is above one, an inner level of one counts as a little more.
    fn inner(level: f32, spacing: Spacing) -> Self {
        const JUST_OVER_ONE: f32 = 1.0 + 1.0 / 4096.0;
        Self::new(level.max(JUST_OVER_ONE), spacing)
    }

    /// The start of a segment.
    fn at(self, point: u32) -> u32 {
        let middle = self.segments / 2;
        let share = match point {
            0 => return 0,
            _ if point > middle => return ONE - self.at(self.segments - point),
            _ if point < middle => f64::from(point) / f64::from(self.level),
            _ if self.segments.is_multiple_of(2) => 0.5,
            _ => 0.5 - 0.5 / f64::from(self.level),
        };
        (share * f64::from(ONE) + 0.5) as u32
    }
}

/// Points in a row, by their numbers.
type Side = Vec<u32>;

#[derive(Default)]
pub struct Pattern {
    made_for: Option<(Tessellation, [u32; LEVELS])>,
    is_clockwise: bool,
    /// u, v and w.
    pub points: Vec<[f32; 3]>,
    /// The points of each primitive in turn.
    pub elements: Vec<u32>,
}

impl Pattern {
    /// Neighbouring patches often have the same levels, and then this does nothing.
    pub fn generate(&mut self, mode: Tessellation, levels: [f32; LEVELS]) {
        let wanted = Some((mode, levels.map(f32::to_bits)));
        if std::mem::replace(&mut self.made_for, wanted) == wanted {
            return;
        }
        self.points.clear();
        self.elements.clear();
        self.is_clockwise = mode.is_clockwise;
        let (outer, inner) = match mode.domain {
            Domain::Triangles => (&levels[..3], &levels[INNER_LEVELS..][..1]),
            Domain::Quads => (&levels[..4], &levels[INNER_LEVELS..]),
            Domain::Isolines => (&levels[..2], &levels[..0]),
        };
        if !outer.iter().all(|level| *level > 0.0) {
            return;
        }
        let is_undivided =
            outer.iter().chain(inner).all(|level| Division::new(*level, mode.spacing).segments == 1);
        let outer = |edge: usize| Division::new(outer[edge], mode.spacing);
        let inner = |axis: usize| (!is_undivided).then(|| Division::inner(inner[axis], mode.spacing));
        match mode.domain {
            Domain::Triangles => self.triangles([1, 2, 0].map(outer), inner(0)),
            Domain::Quads => self.quads([1, 2, 3, 0].map(outer), inner(0).zip(inner(1))),
            Domain::Isolines => self.isolines(Division::new(levels[0], Spacing::Equal), outer(1)),
        }
        if mode.makes_points {
            self.elements.clear();
            self.elements.extend(0..self.points.len() as u32);
        }
    }

    fn add_point(&mut self, coordinates: [u32; 3]) -> u32 {
        self.points.push(coordinates.map(|coordinate| coordinate as f32 / ONE as f32));
        self.points.len() as u32 - 1
    }

    /// The corners run anticlockwise.
    fn add_triangle(&mut self, [a, b, c]: [u32; 3]) {
        self.elements.extend(if self.is_clockwise { [a, c, b] } else { [a, b, c] });
    }

    /// Adds a closed ring, anticlockwise. `place` gives a point of a side, and `steps` says which each side has.
    fn add_ring<const SIDES: usize>(
        &mut self,
        steps: [Range<u32>; SIDES],
        place: impl Fn(usize, u32) -> [u32; 3],
    ) -> [Side; SIDES] {
        let first = self.points.len() as u32;
        let mut sides = [const { Side::new() }; SIDES];
        for (number, (side, steps)) in sides.iter_mut().zip(steps).enumerate() {
            side.extend(steps.map(|step| self.add_point(place(number, step))));
            side.push(if number + 1 == SIDES { first } else { self.points.len() as u32 });
        }
        sides
    }

    /// Fills the band between a side and the one to its left, which runs the same way.
    fn stitch(&mut self, outer: &[u32], inner: &[u32]) {
        let (mut along_outer, mut along_inner) = (0, 0);
        let [outer_segments, inner_segments] = [outer.len() - 1, inner.len() - 1];
        while along_outer < outer_segments || along_inner < inner_segments {
            // The next segment is the one whose middle comes first. The inner side starts one segment late.
            let is_outer_next =
                (2 * along_outer + 1) * (inner_segments + 2) <= (2 * along_inner + 3) * outer_segments;
            if along_inner == inner_segments || along_outer < outer_segments && is_outer_next {
                self.add_triangle([outer[along_outer], outer[along_outer + 1], inner[along_inner]]);
                along_outer += 1;
            } else {
                self.add_triangle([outer[along_outer], inner[along_inner + 1], inner[along_inner]]);
                along_inner += 1;
            }
        }
    }

    /// `outer` are for the edges from the corner where w is one to u's, from there to v's, and back.
    fn triangles(&mut self, outer: [Division; 3], inner: Option<Division>) {
        // A side's point lies `along` it, and `inset` from it.
        let place = |side: usize, along: u32, inset: u32| {
            let mut coordinates = [along - inset, 2 * inset, ONE - along - inset];
            coordinates.rotate_right(side);
            coordinates
        };
        let mut ring = self
            .add_ring(outer.map(|edge| 0..edge.segments), |side, step| place(side, outer[side].at(step), 0));
        let rings =
            inner.into_iter().flat_map(|inner| (1..=inner.segments / 2).map(move |number| (inner, number)));
        for (inner, number) in rings {
            let steps = number..inner.segments - number;
            let inset = inner.at(number) / 3;
            let next = if steps.is_empty() {
                let center = self.add_point([ONE / 3, ONE / 3, ONE - 2 * (ONE / 3)]);
                [(); 3].map(|()| vec![center])
            } else {
                self.add_ring([(); 3].map(|()| steps.clone()), |side, step| {
                    place(side, inner.at(step), inset)
                })
            };
            ring.iter().zip(&next).for_each(|(outer, inner)| self.stitch(outer, inner));
            ring = next;
        }
        if ring[0].len() == 2 {
            self.add_triangle(ring.map(|side| side[0]));
        }
    }

    /// `outer` are for the bottom, right, top and left edges.
    fn quads(&mut self, outer: [Division; 4], inner: Option<(Division, Division)>) {
        let ring = self.add_ring(outer.map(|edge| 0..edge.segments), |side, step| {
            let along = outer[side].at(step);
            [[along, 0, 0], [ONE, along, 0], [ONE - along, ONE, 0], [0, ONE - along, 0]][side]
        });
        let Some((across, up)) = inner else {
            let [a, b, c, d] = ring.map(|side| side[0]);
            self.add_triangle([a, b, c]);
            return self.add_triangle([a, c, d]);
        };

        let first = self.points.len() as u32;
        let [columns, rows] = [across.segments - 1, up.segments - 1];
        let at = |column: u32, row: u32| first + row * columns + column;
        for row in 0..rows {
            for column in 0..columns {
                self.add_point([across.at(column + 1), up.at(row + 1), 0]);
                if row > 0 && column > 0 {
                    self.add_triangle([at(column - 1, row - 1), at(column, row - 1), at(column, row)]);
                    self.add_triangle([at(column - 1, row - 1), at(column, row), at(column - 1, row)]);
                }
            }
        }
        let sides: [Side; 4] = [
            (0..columns).map(|column| at(column, 0)).collect(),
            (0..rows).map(|row| at(columns - 1, row)).collect(),
            (0..columns).rev().map(|column| at(column, rows - 1)).collect(),
            (0..rows).rev().map(|row| at(0, row)).collect(),
        ];
        ring.iter().zip(&sides).for_each(|(outer, inner)| self.stitch(outer, inner));
    }

    fn isolines(&mut self, lines: Division, along: Division) {
        for line in 0..lines.segments {
            for step in 0..=along.segments {
                let point = self.add_point([along.at(step), lines.at(line), 0]);
                if step > 0 {
                    self.elements.extend([point - 1, point]);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SPACINGS: [Spacing; 3] = [Spacing::Equal, Spacing::FractionalEven, Spacing::FractionalOdd];

    fn pattern(domain: Domain, spacing: Spacing, levels: [f32; LEVELS]) -> Pattern {
        let mut pattern = Pattern::default();
        pattern.generate(Tessellation { domain, spacing, is_clockwise: false, makes_points: false }, levels);
        pattern
    }

    #[test]
    fn triangles_run_anticlockwise_and_cover_the_domain_once() {
        let choices = [1.0, 1.5, 2.0, 3.0, 4.25, 9.0, 64.0];
        for (domain, area) in [(Domain::Triangles, 0.5), (Domain::Quads, 1.0)] {
            for (spacing, number) in
                SPACINGS.into_iter().flat_map(|spacing| (0..200).map(move |number| (spacing, number)))
            {
                let levels = std::array::from_fn(|level| {
                    choices[number * (2 * level + 1) / (level + 1) % choices.len()]
                });
                let Pattern { points, elements, .. } = pattern(domain, spacing, levels);
                let areas = elements.chunks(3).map(|corners| {
                    let [a, b, c] = [0, 1, 2].map(|corner| points[corners[corner] as usize].map(f64::from));
                    ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2.0
                });
                assert!(areas.clone().all(|area| area >= 0.0), "{domain:?} {spacing:?} {levels:?}");
                assert!((areas.sum::<f64>() - area).abs() < 1e-9, "{domain:?} {spacing:?} {levels:?}");
            }
        }
    }

    #[test]
    fn an_edge_is_divided_alike_from_both_ends() {
        for (spacing, tenths) in
            SPACINGS.into_iter().flat_map(|spacing| (1..700).map(move |tenths| (spacing, tenths)))
        {
            let edge = Division::new(tenths as f32 / 10.0, spacing);
            assert!((0..=edge.segments).all(|point| edge.at(point) + edge.at(edge.segments - point) == ONE));
            assert!((0..edge.segments).all(|point| edge.at(point) < edge.at(point + 1)));
        }
    }

    #[test]
    fn an_outer_level_that_is_not_positive_discards_the_patch() {
        for level in [0.0, -1.0, f32::NAN] {
            assert!(
                pattern(Domain::Triangles, Spacing::Equal, [2.0, 2.0, level, 2.0, 2.0, 2.0])
                    .elements
                    .is_empty()
            );
            assert!(
                !pattern(Domain::Triangles, Spacing::Equal, [2.0, 2.0, 2.0, level, 2.0, 2.0])
                    .elements
                    .is_empty()
            );
        }
    }
}
