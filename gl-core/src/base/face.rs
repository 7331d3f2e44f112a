//! The sides of a polygon.

use crate::consts::*;

gl_enum! {
    pub enum Face {
        Front = GL_FRONT,
        Back = GL_BACK,
        Both = GL_FRONT_AND_BACK,
    }
}

impl Face {
    /// Indices into an array of front, then back.
    pub fn sides(self) -> std::ops::Range<usize> {
        match self {
            Self::Front => 0..1,
            Self::Back => 1..2,
            Self::Both => 0..2,
        }
    }
}
