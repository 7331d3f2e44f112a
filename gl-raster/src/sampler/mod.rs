//! Texture lookups (section 3.8.8 of the OpenGL 2.1 specification).
//!
//! A texture has three parts. [`Mipmaps`] are its storage, a [`View`] says how to read their bits, and a sampler
//! says how to filter what is read. Each can be shared.
//!
//! A batch is sampled in steps: `cube` picks faces, `detail` turns derivatives into weighted filters over mipmap
//! levels, `axis` wraps coordinates into texel indices, and a filter fetches and blends. `fixed_filter` serves
//! 8-bit formats and depth comparison, `deep_filter` the other colour formats, and `float_filter` whatever is left.
//! `plain` and `deep_filter::volume` are shorter ways for the commonest lookups of shaders. Only `texels` touches memory.

mod anisotropy;
mod axis;
mod corners;
mod cube;
mod deep_filter;
mod detail;
mod explain;
mod fixed_filter;
mod float_filter;
mod footprint;
mod image_groups;
mod lookup;
mod plain;
mod seams;
mod storage;
mod texels;
mod texture;
mod unfiltered;
mod view;

pub use deep_filter::volume::sample_volume;
pub use explain::explain;
pub use lookup::{Detail, Lookup, Operation, Request, SampleScratch, sample};
pub use plain::sample_plain;
pub use storage::{Mipmaps, Shape};
pub use texture::{Binding, Texture};
pub use view::{Swizzle, View};
