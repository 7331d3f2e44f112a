//! A pass as the workers see it: its state, and the choices that follow from that state and the target.

use crate::Rect;
use crate::color::Precision;
use crate::queue::{Binding, Pass, PixelKind, Queue};
use crate::state::{FragmentState, PrimitiveState, VertexState};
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
    pub counter: Option<&'a AtomicU64>,
    pub pixels: Option<PixelKind>,
    pub needs: Needs,
    pub layout: Layout,
    pub precision: Precision,
    pub color_index: bool,
    /// Each sample has a coverage and a depth of its own.
    pub multisampling: bool,
    /// The pixels that points, lines and pixel rectangles may touch.
    pub scissor: Rect,
    /// The same for polygons, which are clipped to a guard band and not to the viewport.
    pub polygon_scissor: Rect,
}

impl<'a> Plan<'a> {
    pub fn of_pass(queue: &'a Queue, pass: &'a Pass, target: TargetKind) -> Self {
        let (vertex, primitive) =
            (&queue.vertex_states[pass.vertex], &queue.primitive_states[pass.primitive]);
        Self {
            bindings: &queue.bindings[pass.bindings.clone()],
            counter: pass.counter.as_deref(),
            pixels: pass.pixels,
            ..Self::new(vertex, primitive, &queue.fragment_states[pass.fragment], pass.needs, target)
        }
    }

    /// For handing vertices back under the current state.
    pub fn of_capture(queue: &'a Queue, color_index: bool) -> Self {
        let (vertex, primitive) = (queue.vertex_states.current(), queue.primitive_states.current());
        let target = TargetKind { color_index, deep_color: true, ..TargetKind::default() };
        let mut plan =
            Self::new(vertex, primitive, queue.fragment_states.current(), Needs::EVERYTHING, target);
        plan.layout.exact = plan.layout.allot(true, 3);
        plan
    }

    fn new(
        vertex: &'a VertexState,
        primitive: &'a PrimitiveState,
        fragment: &'a FragmentState,
        needs: Needs,
        target: TargetKind,
    ) -> Self {
        let two_sided = vertex.lighting.as_ref().is_some_and(|lighting| lighting.two_sided);
        let scissor = primitive.scissor.intersect(target.bounds);
        Self {
            vertex,
            primitive,
            fragment,
            bindings: &[],
            counter: None,
            pixels: None,
            needs,
            layout: Layout::new(needs, two_sided, primitive),
            precision: if target.deep_color || target.color_index {
                Precision::Float
            } else {
                Precision::Fixed
            },
            color_index: target.color_index,
            multisampling: target.multisample && primitive.multisample,
            scissor,
            polygon_scissor: scissor.intersect(primitive.viewport),
        }
    }

    pub fn binding(&self, unit: usize) -> Option<&'a Binding> {
        self.bindings.iter().find(|binding| binding.unit == unit)
    }

    pub fn smooths_anything(&self) -> bool {
        self.primitive.point.smooth || self.primitive.line.smooth || self.primitive.polygon.smooth
    }

    pub fn smooths_polygons(&self) -> bool {
        self.primitive.polygon.smooth && !self.multisampling
    }
}
