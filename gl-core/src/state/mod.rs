//! State as a whole: enabling, querying, saving and restoring it (chapter 6).

use crate::base::Tracked;
use crate::fragment::{ColorBuffer, DepthBuffer, Scissor, StencilBuffer};

#[derive(Clone, Default)]
pub struct State {
    pub scissor: Tracked<Scissor>,
    pub stencil: Tracked<StencilBuffer>,
    pub depth: Tracked<DepthBuffer>,
    pub color: Tracked<ColorBuffer>,
    pub raster_position: Option<gl_raster::ProcessedVertex>,
}
