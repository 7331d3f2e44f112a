//! Patches, as the control stage leaves them for the tessellator.

use super::Topology;
use std::sync::atomic::{AtomicU32, Ordering};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Triangles,
    Quads,
    Isolines,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spacing {
    #[default]
    Equal,
    FractionalEven,
    FractionalOdd,
}

/// What the tessellator makes of a patch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tessellation {
    pub domain: Domain,
    pub spacing: Spacing,
    pub is_clockwise: bool,
    pub makes_points: bool,
}

impl Tessellation {
    pub fn topology(self) -> Topology {
        match self.domain {
            _ if self.makes_points => Topology::Points,
            Domain::Isolines => Topology::Lines,
            _ => Topology::Triangles,
        }
    }
}

/// The words that start each patch.
pub mod patch_header {
    pub const OUTER_LEVELS: usize = 0;
    pub const INNER_LEVELS: usize = 4;
    pub const LEVELS: usize = 6;
    /// The patch's number in its instance.
    pub const NUMBER: usize = 6;
    pub const WORDS: usize = 8;
}

/// A draw of them has an element for each vertex of each primitive that the tessellator makes.
#[derive(Debug, Default)]
pub struct Patches {
    /// For each patch: its header, its own outputs, and those of its vertices.
    pub(crate) words: Vec<AtomicU32>,
    pub(crate) stride: usize,
    pub(crate) vertices: u32,
    /// For each patch, the position after its last element.
    pub(crate) ends: Vec<u32>,
}

impl Patches {
    pub fn elements(&self) -> u32 {
        self.ends.last().copied().unwrap_or(0)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.words[..]) + size_of_val(&self.ends[..])
    }

    /// The first words of one patch.
    pub(crate) fn levels(words: &[AtomicU32]) -> [f32; patch_header::LEVELS] {
        std::array::from_fn(|level| f32::from_bits(words[level].load(Ordering::Relaxed)))
    }
}
