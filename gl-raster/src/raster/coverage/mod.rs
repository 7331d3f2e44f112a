//! Sets up primitives for one tile, and finds the pixels that they cover.
//!
//! `small` takes the primitives that the geometry stage prepared, and `traverse` all others.

mod coarse_depth;
mod coverage_shape;
mod covered;
mod lines;
mod points;
mod primitive;
mod small;
mod traverse;
mod triangles;

pub use coarse_depth::CoarseDepth;
pub use coverage_shape::CoverageShape;
pub use covered::{Covered, CoveredList};
pub use lines::stipple_steps;
pub use primitive::{Outline, Primitive, Primitives, Setup};
pub use small::{Candidates, test_candidates};
pub use traverse::{BlockList, Traversal, sample_points, traverse, traverse_plain};
pub use triangles::polygon_offset;
