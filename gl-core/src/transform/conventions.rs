//! Which vertex provokes, and how clip space meets the window (`ARB_provoking_vertex` and `ARB_clip_control`).

use crate::consts::*;
use crate::{Context, GlResult};

gl_enum! {
    pub enum ProvokingVertex {
        First = GL_FIRST_VERTEX_CONVENTION,
        Last = GL_LAST_VERTEX_CONVENTION,
    }
}

gl_enum! {
    pub enum Origin {
        LowerLeft = GL_LOWER_LEFT,
        UpperLeft = GL_UPPER_LEFT,
    }
}

gl_enum! {
    pub enum ClipDepth {
        NegativeOneToOne = GL_NEGATIVE_ONE_TO_ONE,
        ZeroToOne = GL_ZERO_TO_ONE,
    }
}

state_group! {
    pub struct Conventions {
        provoking_vertex: ProvokingVertex = ProvokingVertex::Last => get GL_PROVOKING_VERTEX if ARB_provoking_vertex,
        clamps_depth: bool = false => enable GL_DEPTH_CLAMP if ARB_depth_clamp,
        clip_origin: Origin = Origin::LowerLeft => get GL_CLIP_ORIGIN if ARB_clip_control,
        clip_depth: ClipDepth = ClipDepth::NegativeOneToOne => get GL_CLIP_DEPTH_MODE if ARB_clip_control,
    }
}

impl Context {
    pub fn provoking_vertex(&mut self, vertex: ProvokingVertex) -> GlResult {
        self.state.conventions.provoking_vertex = vertex;
        Ok(())
    }

    pub fn clip_control(&mut self, origin: Origin, depth: ClipDepth) -> GlResult {
        self.state.conventions.clip_origin = origin;
        self.state.conventions.clip_depth = depth;
        Ok(())
    }
}
