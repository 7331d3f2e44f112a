//! State as a whole: enabling, querying, saving and restoring it (chapter 6).

mod attributes;
mod capabilities;
mod client_attributes;
mod get;
mod hints;
mod identity;
mod indexed;
mod limits;

pub use attributes::SavedAttributes;
pub use client_attributes::SavedClientAttributes;
pub use identity::Robustness;
pub use indexed::DrawBufferIndex;

use crate::Values;
use crate::api::{Feature, Features};
use crate::base::{StateGroup, Tracked};
use crate::draw::PatchState;
use crate::evaluator::Evaluation;
use crate::fragment::{AccumulationBuffer, ColorBuffer, DepthBuffer, Scissor, StencilBuffer};
use crate::lighting::LightingState;
use crate::program::VertexProgram;
use crate::rasterization::{FogState, Lines, Multisample, Points, Polygons};
use crate::transform::{Conventions, TexGenUnit, Transformation, Viewport};
use crate::vertex::RasterPosition;
use capabilities::Switches;
use gl_raster::limits::TEXTURE_UNITS;
use hints::Hints;

/// The depth of both attribute stacks.
const ATTRIBUTE_STACK_DEPTH: usize = 32;

/// Declares [`State`] from its groups, each with the `glPushAttrib` bit that covers it, and the feature that
/// it belongs to if some contexts lack it.
macro_rules! state {
    ($($group:ident: $kind:ty = $bit:ident $(if $feature:ident)?,)*) => {
        /// The plain data that `glPushAttrib` saves by cloning.
        #[derive(Clone)]
        pub struct State {
            $(pub $group: Tracked<$kind>,)*
            pub texgen: Tracked<[TexGenUnit; TEXTURE_UNITS]>,
            /// Bit x of word y.
            pub polygon_stipple: Tracked<[u32; 32]>,
            pub raster: RasterPosition,
            pub list_base: u32,
        }

        impl Default for State {
            fn default() -> Self {
                Self {
                    $($group: Tracked::default(),)*
                    texgen: Tracked::default(),
                    polygon_stipple: Tracked::new([u32::MAX; 32]),
                    raster: RasterPosition::default(),
                    list_base: 0,
                }
            }
        }

        impl State {
            /// Whether `name` is state that a context with `features` lacks.
            #[inline]
            fn hides(&self, name: u32, features: Features) -> bool {
                $($(if !features.has(Feature::$feature) && self.$group.query(name).is_some() {
                    return true;
                })?)*
                $(!features.allow(<$kind>::feature(name)))||*
            }

            fn query(&self, name: u32) -> Option<Values> {
                None$(.or_else(|| self.$group.query(name)))*
            }

            fn capability(&self, name: u32) -> Option<bool> {
                None$(.or_else(|| self.$group.capability(name)))*
            }

            /// Marks only the group that has it as changed.
            fn capability_mut(&mut self, name: u32) -> Option<&mut bool> {
                $(if self.$group.capability(name).is_some() { return self.$group.capability_mut(name); })*
                None
            }

            fn restore_groups(&mut self, saved: &Self, mask: u32) {
                $(if mask & crate::consts::$bit != 0 {
                    self.$group.restore(&saved.$group);
                } else if mask & crate::consts::GL_ENABLE_BIT != 0 {
                    self.$group.copy_capabilities_from(&saved.$group);
                })*
            }
        }
    };
}

state! {
    color: ColorBuffer = GL_COLOR_BUFFER_BIT,
    depth: DepthBuffer = GL_DEPTH_BUFFER_BIT,
    polygon: Polygons = GL_POLYGON_BIT,
    lighting: LightingState = GL_LIGHTING_BIT if Compatibility,
    fog: FogState = GL_FOG_BIT if Compatibility,
    stencil: StencilBuffer = GL_STENCIL_BUFFER_BIT,
    scissor: Scissor = GL_SCISSOR_BIT,
    transform: Transformation = GL_TRANSFORM_BIT,
    conventions: Conventions = GL_TRANSFORM_BIT,
    switches: Switches = GL_ENABLE_BIT,
    viewport: Viewport = GL_VIEWPORT_BIT,
    point: Points = GL_POINT_BIT,
    line: Lines = GL_LINE_BIT,
    multisample: Multisample = GL_MULTISAMPLE_BIT,
    evaluation: Evaluation = GL_EVAL_BIT if Compatibility,
    accumulation: AccumulationBuffer = GL_ACCUM_BUFFER_BIT if Compatibility,
    hints: Hints = GL_HINT_BIT,
    vertex_program: VertexProgram = GL_ENABLE_BIT,
    patches: PatchState = GL_NONE,
}

impl State {
    /// OpenGL ES has no switch for some things that desktop OpenGL starts without.
    pub fn new(features: Features) -> Self {
        let mut state = Self::default();
        if features.is_es() {
            state.vertex_program.point_size = true;
            state.switches.seamless_cube_maps = true;
            state.color.encodes_srgb = true;
        }
        state
    }
}
