//! Vertex processing, sixteen vertices at a time (sections 2.11 to 2.14).
//!
//! Positions come first. The other results are computed afterwards, and only for the groups of vertices that
//! a primitive still uses once culling is done.

mod clip_vertices;
mod coordinates;
mod domain;
mod fetch;
mod fixed_function;
mod lighting;
mod outputs;
mod shader;
mod store;

pub use clip_vertices::ClipVertices;
pub use domain::{DomainPoint, DomainPoints};
pub use fetch::{Fetcher, Selection};
pub use fixed_function::{place_vertices, shade_vertices};
pub use outputs::{Results, VertexOutputs};
pub use shader::{run_for_next_shader, run_shader};
pub use store::{Handle, Picked, VertexStore};

/// What processing a chunk's vertices reads.
#[derive(Clone, Copy)]
pub struct Stage<'a> {
    pub plan: &'a crate::raster::pass::Plan<'a>,
    pub transform: &'a crate::resource::state::Transform,
    pub fetcher: Fetcher<'a>,
    /// What an evaluation shader reads in place of arrays. The fetcher selects as many elements as it has points.
    pub domain: Option<DomainPoints<'a>>,
}
