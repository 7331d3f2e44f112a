//! A pass as the workers see it: its state, and the choices that follow from that state and the target.

use super::{Combiners, Layout, RecordVaryings, Slot};
use crate::raster::tile::TargetKind;
use crate::resource::state::{FragmentState, Merge, PrimitiveState, VertexState};
use crate::resource::{DepthKind, PixelKind, Rect, Storage};
use crate::sampler::{Binding, Detail};
use crate::shader::{
    Environment, GeometryStage, Interpolation, Mask, Memory, Needs, Output, Routine, ShaderState, Shaders,
    Uniforms,
};
use crate::simd::color::{Clamp, Precision};
use crate::simd::{set_bits, wide_set_bits};
use std::sync::atomic::AtomicU64;

pub struct Plan<'a> {
    pub vertex: &'a VertexState,
    pub primitive: &'a PrimitiveState,
    pub fragment: &'a FragmentState,
    pub bindings: &'a [Binding],
    pub shaders: Option<&'a Shaders>,
    /// Those that fragments read.
    pub uniforms: Uniforms<'a>,
    /// Fragments are shaded in whole quads, for the sake of derivatives.
    pub has_quads: bool,
    pub counter: Option<&'a AtomicU64>,
    pub storage: &'a Storage,
    /// Shaders run only to be watched, and change no buffer or image.
    pub is_rehearsal: bool,
    /// Which of a geometry shader's streams is kept.
    pub stream: u8,
    pub pixels: Option<PixelKind>,
    pub needs: Needs,
    pub layout: Layout,
    pub record_varyings: RecordVaryings,
    pub combiners: Combiners,
    /// Of fixed-function colours, and of blending.
    pub precision: Precision,
    /// Of a fragment's colour, after each step that makes it.
    pub clamp: Clamp,
    /// The alpha test compares floats, and not the 8-bit values that a target would store.
    pub tests_float_alpha: bool,
    /// A bit for each draw buffer that holds integers, which nothing clamps or takes for a colour.
    pub integer_buffers: u8,
    /// Which of a layered target's layers is being drawn.
    pub layer: Option<u32>,
    pub depth_kind: DepthKind,
    pub color_index: bool,
    /// Each sample has a coverage and a depth of its own.
    pub multisampling: bool,
    /// The pixels that points, lines and pixel rectangles may touch.
    pub scissor: Rect,
    /// The same for polygons, which are clipped to a guard band and not to the viewport.
    pub polygon_scissor: Rect,
}

/// What a plan is made from.
#[derive(Clone, Copy)]
pub struct PassState<'a> {
    pub vertex: &'a VertexState,
    pub primitive: &'a PrimitiveState,
    pub fragment: &'a FragmentState,
    pub shader: Option<&'a ShaderState>,
    pub uniforms: Uniforms<'a>,
    pub bindings: &'a [Binding],
    pub storage: &'a Storage,
    pub needs: Needs,
}

impl PassState<'_> {
    fn precision(&self, target: TargetKind) -> Precision {
        let target_needs_floats =
            target.deep_color || target.color_index || target.srgb && self.fragment.encodes_srgb;
        let is_unclamped = self.vertex.keeps_color_range || !self.fragment.clamps_colors;
        let has_blend_mode = matches!(self.fragment.outputs[0].merge, Merge::Advanced(_));
        if target_needs_floats || is_unclamped || has_blend_mode || self.fragment.magnifies_errors() {
            Precision::Float
        } else {
            Precision::Fixed
        }
    }

    fn layout(&self) -> Layout {
        let point = &self.primitive.point;
        let (two_sided, sizes_points) =
            match self.shader.filter(|state| state.shaders.program.vertex.is_some()) {
                Some(state) => (state.two_sided, point.size_from_shader),
                None => (
                    self.vertex.lighting.as_ref().is_some_and(|lighting| lighting.two_sided),
                    point.is_attenuated(),
                ),
            };
        Layout::new(self.needs, two_sided, sizes_points, self.primitive)
    }

    fn record_varyings(&self, layout: &Layout, precision: Precision) -> RecordVaryings {
        if let Some(code) = self.shader.and_then(|state| state.shaders.program.fragment.as_ref()) {
            return RecordVaryings::for_shader(layout, code, self.primitive.flat_shading);
        }
        let color_slots = if precision == Precision::Fixed { 2 } else { 4 };
        let coordinates = |unit| find(self.bindings, unit).map_or(0, |bound| bound.texture.coordinates());
        RecordVaryings::for_fixed_function(layout, color_slots, self.needs.coordinates, coordinates)
    }

    fn needs_quads(&self) -> bool {
        let Some(ShaderState { shaders, .. }) = self.shader else { return false };
        let mut bound = wide_set_bits(shaders.implicit_samplers)
            .filter_map(|sampler| find(self.bindings, Binding::unit_of_sampler(sampler)));
        shaders.takes_derivatives || bound.any(|bound| bound.texture.detail_needed() != Detail::None)
    }
}

fn find(bindings: &[Binding], unit: usize) -> Option<&Binding> {
    bindings.iter().find(|binding| binding.unit == unit)
}

impl<'a> Plan<'a> {
    pub fn new(state: PassState<'a>, target: TargetKind) -> Self {
        let PassState { vertex, primitive, fragment, shader, uniforms, bindings, storage, needs } = state;
        let precision = state.precision(target);
        let layout = state.layout();
        let scissor = primitive.scissor.intersect(target.bounds);
        let polygon_scissor = scissor.intersect(primitive.viewport);
        Self {
            vertex,
            primitive,
            fragment,
            bindings,
            shaders: shader.map(|state| &*state.shaders),
            uniforms,
            has_quads: state.needs_quads(),
            counter: None,
            storage,
            is_rehearsal: false,
            stream: 0,
            pixels: None,
            needs,
            record_varyings: state.record_varyings(&layout, precision),
            layout,
            combiners: Combiners::new(fragment),
            precision,
            clamp: Clamp::unit_if(fragment.clamps_colors),
            tests_float_alpha: target.float_color || !fragment.clamps_colors,
            integer_buffers: target.integer_buffers,
            layer: target.layer,
            depth_kind: target.depth,
            color_index: target.color_index,
            multisampling: target.multisample && primitive.multisample,
            scissor: if primitive.crops_to_viewport { polygon_scissor } else { scissor },
            polygon_scissor,
        }
    }

    /// For handing vertices back to the caller.
    pub fn of_capture(state: PassState<'a>, color_index: bool) -> Self {
        let mut plan =
            Self::new(state, TargetKind { color_index, deep_color: true, ..TargetKind::default() });
        plan.layout.exact = plan.layout.allot(true, 3);
        plan
    }

    /// For recording so many words of each vertex of one stream.
    pub fn of_feedback(state: PassState<'a>, stream: u8, words: usize) -> Self {
        let mut plan = Self { stream, ..Self::new(state, TargetKind::default()) };
        plan.layout.feedback = [plan.layout.slots, plan.layout.slots + words];
        plan.layout.slots += words;
        plan
    }

    /// Without a shader to send them elsewhere, primitives go to the first layer.
    pub fn reaches_layer(&self) -> bool {
        let picks_layers =
            || self.geometry_shader().is_some_and(|(stage, _)| stage.code.output(Output::Layer).is_some());
        self.layer.is_none_or(|layer| layer == 0 || picks_layers())
    }

    pub fn environment<'b>(&'b self, uniforms: &'b [u32]) -> Environment<'b> {
        let helpers = if self.is_rehearsal { Mask::ALL } else { Mask::default() };
        let memory = Memory { storage: self.storage, helpers, ..Memory::default() };
        Environment { memory, ..Environment::new(uniforms, self.bindings, false) }
    }

    /// Whether each vertex carries the number of its primitive.
    pub fn vertices_number_primitives(&self) -> bool {
        self.shaders.is_some_and(|shaders| {
            shaders.program.geometry.is_some() || shaders.program.tessellation.is_some()
        })
    }

    pub fn shades_samples(&self) -> bool {
        let is_asked = |shaders: &Shaders| self.fragment.shades_samples || shaders.program.shades_samples;
        self.multisampling && self.shaders.is_some_and(|shaders| shaders.needs.is_some() && is_asked(shaders))
    }

    pub fn tests_early(&self) -> bool {
        self.shaders.is_some_and(|shaders| shaders.program.tests_early)
    }

    /// Whether the fragment shader changes buffers or images.
    pub fn fragments_store(&self) -> bool {
        self.shaders.is_some_and(|shaders| shaders.fragments_store)
    }

    pub fn shader_masks_samples(&self) -> bool {
        self.multisampling && self.shaders.is_some_and(|shaders| shaders.writes_sample_mask)
    }

    pub fn has_cull_distances(&self) -> bool {
        self.shaders.is_some_and(|shaders| shaders.has_cull_distances)
    }

    pub fn holds_integers(&self, buffer: usize) -> bool {
        self.integer_buffers >> buffer & 1 != 0
    }

    /// With those of back colours.
    pub fn slots_without_perspective(&self) -> impl Iterator<Item = Slot> {
        let qualified = self.record_varyings.qualified.iter();
        let slots = qualified
            .filter(|varying| varying.interpolation == Interpolation::NoPerspective)
            .map(|varying| varying.slot);
        let back_offset = self.layout.back_offset;
        slots
            .flat_map(move |slot| {
                [Some(slot), (slot < super::FIRST_VARYING + back_offset).then_some(slot + back_offset)]
            })
            .flatten()
    }

    pub fn geometry_shader(&self) -> Option<(&'a GeometryStage, Routine<'a>)> {
        self.shaders?.geometry()
    }

    pub fn vertex_shader(&self) -> Option<Routine<'a>> {
        self.shaders?.vertex()
    }

    pub fn fragment_shader(&self) -> Option<Routine<'a>> {
        self.shaders?.fragment()
    }

    pub fn discards(&self) -> bool {
        self.shaders.is_some_and(|shaders| shaders.discards)
    }

    pub fn shader_writes_depth(&self) -> bool {
        self.shaders.is_some_and(|shaders| shaders.writes_depth)
    }

    /// Whether vertices keep their colours in fixed point.
    pub fn packs_colors(&self) -> bool {
        self.precision == Precision::Fixed && self.fragment_shader().is_none()
    }

    pub fn binding(&self, unit: usize) -> Option<&'a Binding> {
        find(self.bindings, unit)
    }

    pub fn may_antialias(&self) -> bool {
        self.multisampling
            || self.primitive.point.smooth
            || self.primitive.line.smooth
            || self.primitive.polygon.smooth
    }

    /// The slots of the texture coordinates that a sprite's own replace.
    pub fn replaced_coordinates(&self) -> impl Iterator<Item = Slot> {
        let replaced = self.primitive.point.sprite.map_or(0, |sprite| sprite.replaced_coordinates);
        set_bits(replaced).filter_map(|set| self.layout.coordinates[set])
    }

    /// Whether anything that fragments read varies across a point.
    pub fn reads_sprite_coordinates(&self) -> bool {
        self.layout.point_coord.is_some() || self.replaced_coordinates().next().is_some()
    }

    pub fn rounds_points(&self) -> bool {
        let point = &self.primitive.point;
        point.sprite.is_none() && (point.smooth || self.multisampling)
    }

    pub fn smooths_polygons(&self) -> bool {
        self.primitive.polygon.smooth && !self.multisampling
    }
}
