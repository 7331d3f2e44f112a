//! A pass as the workers see it: its state, and the choices that follow from that state and the target.

use crate::Rect;
use crate::color::Precision;
use crate::fragment::Combiners;
use crate::kept::Kept;
use crate::queue::{Binding, Pass, PixelKind, Queue, ShaderState};
use crate::shader::{Code, Shaders};
use crate::simd::set_bits;
use crate::state::{FragmentState, PrimitiveState, VertexState};
use crate::texture::Detail;
use crate::varyings::{Layout, Needs};
use std::sync::atomic::AtomicU64;

/// What planning needs to know of the target.
#[derive(Clone, Copy, Debug, Default)]
pub struct TargetKind {
    pub bounds: Rect,
    pub multisample: bool,
    pub color_index: bool,
    /// Some colour buffer has more than 8 bits in a channel.
    pub deep_color: bool,
}

pub struct Plan<'a> {
    pub vertex: &'a VertexState,
    pub primitive: &'a PrimitiveState,
    pub fragment: &'a FragmentState,
    pub bindings: &'a [Binding],
    pub shaders: Option<&'a Shaders>,
    pub uniforms: &'a [f32],
    /// Fragments are shaded in whole quads, for the sake of derivatives.
    pub has_quads: bool,
    pub counter: Option<&'a AtomicU64>,
    pub pixels: Option<PixelKind>,
    pub needs: Needs,
    pub layout: Layout,
    pub kept: Kept,
    pub combiners: Combiners,
    /// Of fixed-function colours, and of blending.
    pub precision: Precision,
    pub color_index: bool,
    /// Each sample has a coverage and a depth of its own.
    pub multisampling: bool,
    /// The pixels that points, lines and pixel rectangles may touch.
    pub scissor: Rect,
    /// The same for polygons, which are clipped to a guard band and not to the viewport.
    pub polygon_scissor: Rect,
}

/// The state that a plan is made from.
pub struct Inputs<'a> {
    pub vertex: &'a VertexState,
    pub primitive: &'a PrimitiveState,
    pub fragment: &'a FragmentState,
    pub shader: Option<&'a ShaderState>,
    pub uniforms: &'a [f32],
    pub bindings: &'a [Binding],
}

impl<'a> Plan<'a> {
    pub fn of_pass(queue: &'a Queue, pass: &'a Pass, target: TargetKind) -> Self {
        let inputs = Inputs {
            vertex: &queue.vertex_states[pass.vertex],
            primitive: &queue.primitive_states[pass.primitive],
            fragment: &queue.fragment_states[pass.fragment],
            shader: pass.shader.as_ref(),
            uniforms: &queue.uniforms[pass.uniforms.clone()],
            bindings: &queue.bindings[pass.bindings.clone()],
        };
        Self {
            counter: pass.counter.as_deref(),
            pixels: pass.pixels,
            ..Self::new(inputs, pass.needs, target)
        }
    }

    /// For handing vertices back to the caller.
    pub fn of_capture(inputs: Inputs<'a>, color_index: bool) -> Self {
        let target = TargetKind { color_index, deep_color: true, ..TargetKind::default() };
        let mut plan = Self::new(inputs, Needs::EVERYTHING, target);
        plan.layout.exact = plan.layout.allot(true, 3);
        plan
    }

    fn new(inputs: Inputs<'a>, needs: Needs, target: TargetKind) -> Self {
        let Inputs { vertex, primitive, fragment, shader, uniforms, bindings } = inputs;
        let (two_sided, sizes_points) = match shader.filter(|state| state.shaders.program.vertex.is_some()) {
            Some(state) => (state.two_sided, primitive.point.size_from_shader),
            None => (
                vertex.lighting.as_ref().is_some_and(|lighting| lighting.two_sided),
                primitive.point.is_attenuated(),
            ),
        };
        let shaders = shader.map(|state| &*state.shaders);
        let needs_detail = |sampler| {
            let unit = Binding::unit_of_sampler(sampler);
            bindings.iter().any(|bound| bound.unit == unit && bound.texture.detail_needed() != Detail::None)
        };
        let scissor = primitive.scissor.intersect(target.bounds);
        let needs_floats = target.deep_color || target.color_index || fragment.magnifies_errors();
        let precision = if needs_floats { Precision::Float } else { Precision::Fixed };
        let layout = Layout::new(needs, two_sided, sizes_points, primitive);
        let kept = match shaders.and_then(|shaders| shaders.program.fragment.as_ref()) {
            Some(code) => Kept::for_shader(&layout, code),
            None => {
                let texture =
                    |unit| bindings.iter().find(|bound| bound.unit == unit).map(|bound| &bound.texture);
                let coordinates = |unit| texture(unit).map_or(0, |texture| texture.coordinates());
                Kept::for_fixed_function(
                    &layout,
                    if precision == Precision::Fixed { 2 } else { 4 },
                    needs.coordinates,
                    coordinates,
                )
            }
        };
        Self {
            vertex,
            primitive,
            fragment,
            bindings,
            shaders,
            uniforms,
            has_quads: shaders.is_some_and(|shaders| {
                shaders.takes_derivatives || set_bits(shaders.implicit_samplers).any(needs_detail)
            }),
            counter: None,
            pixels: None,
            needs,
            layout,
            kept,
            combiners: Combiners::new(fragment),
            precision,
            color_index: target.color_index,
            multisampling: target.multisample && primitive.multisample,
            scissor,
            polygon_scissor: scissor.intersect(primitive.viewport),
        }
    }

    pub fn vertex_code(&self) -> Option<&'a Code> {
        self.shaders?.program.vertex.as_ref()
    }

    pub fn fragment_code(&self) -> Option<&'a Code> {
        self.shaders?.program.fragment.as_ref()
    }

    pub fn discards(&self) -> bool {
        self.shaders.is_some_and(|shaders| shaders.discards)
    }

    pub fn shader_writes_depth(&self) -> bool {
        self.shaders.is_some_and(|shaders| shaders.writes_depth)
    }

    /// Whether vertices keep their colours in fixed point.
    pub fn packs_colors(&self) -> bool {
        self.precision == Precision::Fixed && self.fragment_code().is_none()
    }

    pub fn binding(&self, unit: usize) -> Option<&'a Binding> {
        self.bindings.iter().find(|binding| binding.unit == unit)
    }

    pub fn may_antialias(&self) -> bool {
        self.multisampling
            || self.primitive.point.smooth
            || self.primitive.line.smooth
            || self.primitive.polygon.smooth
    }

    pub fn smooths_polygons(&self) -> bool {
        self.primitive.polygon.smooth && !self.multisampling
    }
}
