//! Tells the renderer about the state that has changed since the last draw.

use crate::api::Feature;
use crate::lighting::{ColorControl, ShadeModel};
use crate::transform::{ClipDepth, Origin, ProvokingVertex};
use crate::{Context, GlResult};
use gl_raster::limits::TEXTURE_UNITS;
use gl_raster::state::{
    ColorOutput, Combiner, CoordinateState, FragmentState, PrimitiveState, Transform, VertexState,
};

/// What the renderer was last told, of the things that are not [`crate::base::Tracked`] state.
#[derive(Default)]
pub struct Synced {
    combiners: [Option<Combiner>; TEXTURE_UNITS],
    varying_materials: u16,
    /// Some colour buffer holds floats.
    has_floats: bool,
    encodes_srgb: bool,
    color_sum: bool,
    flat_shading: bool,
    size_from_shader: bool,
    /// The units have changed during a dispatch, which has no use for their combiners.
    pending_combiners: Option<[Option<Combiner>; TEXTURE_UNITS]>,
    replaced_coordinates: u8,
}

/// Stores `value`, and says whether that changed anything.
fn update<T: PartialEq + Copy>(stored: &mut T, value: T) -> bool {
    std::mem::replace(stored, value) != value
}

impl Context {
    fn sync_sampled_textures(&mut self) -> Option<[Option<Combiner>; TEXTURE_UNITS]> {
        if self.state.switches.take_changed() {
            self.set_seamless_cube_maps(self.state.switches.seamless_cube_maps);
        }
        let earlier = self.synced.pending_combiners.take();
        self.sync_textures().or(earlier)
    }

    pub(crate) fn sync_for_dispatch(&mut self) {
        self.synced.pending_combiners = self.sync_sampled_textures();
        self.sync_built_in_uniforms(true);
    }

    /// `varying_materials` has a bit for each material property that the vertices carry.
    pub(crate) fn sync_renderer(&mut self, varying_materials: u16) -> GlResult {
        self.refresh_program()?;
        let combiners = self.sync_sampled_textures().filter(|_| !self.color_index);
        let replaced_coordinates = if self.state.point.sprite { self.coord_replace_mask() } else { 0 };
        let has_floats = self.draws_floats();
        let encodes_srgb = self.encodes_srgb();
        let Self { state, matrices, synced, .. } = self;
        let target = update(&mut synced.has_floats, has_floats);
        let color_sum = match state.lighting.enabled {
            true => state.lighting.color_control == ColorControl::SeparateSpecular,
            false => state.fog.color_sum,
        };
        let fog = state.fog.take_changed();
        let multisample = state.multisample.take_changed();

        // `|` and not `||`: every flag must be taken.
        let transform = matrices.model_view.take_changed() | matrices.projection.take_changed();
        let vertex = fog
            | target
            | state.lighting.take_changed()
            | state.transform.take_changed()
            | state.texgen.take_changed()
            | matrices.textures.take_changed()
            | update(&mut synced.varying_materials, varying_materials);
        let primitive = multisample
            | state.conventions.take_changed()
            | state.viewport.take_changed()
            | state.scissor.take_changed()
            | state.point.take_changed()
            | state.line.take_changed()
            | state.polygon.take_changed()
            | state.polygon_stipple.take_changed()
            | update(&mut synced.flat_shading, state.lighting.shade_model == ShadeModel::Flat)
            | update(&mut synced.size_from_shader, state.vertex_program.point_size)
            | update(&mut synced.replaced_coordinates, replaced_coordinates);
        let fragment = fog
            | target
            | multisample
            | state.color.take_changed()
            | state.depth.take_changed()
            | state.stencil.take_changed()
            | update(&mut synced.encodes_srgb, encodes_srgb)
            | update(&mut synced.color_sum, color_sum && !self.color_index)
            | combiners.is_some_and(|combiners| update(&mut synced.combiners, combiners));

        if transform {
            let (model_view, projection) = (matrices.model_view.top, matrices.projection.top);
            self.renderer.set_transform(&Transform { model_view, projection });
        }
        if vertex {
            self.renderer.set_vertex_state(self.vertex_state());
        }
        if primitive {
            self.renderer.set_primitive_state(self.primitive_state(0));
        }
        if fragment {
            self.renderer.set_fragment_state(self.fragment_state());
        }
        self.sync_built_in_uniforms(transform || vertex);
        Ok(())
    }

    fn vertex_state(&self) -> VertexState {
        let state = &self.state;
        VertexState {
            lighting: state.lighting.model(self.synced.varying_materials),
            normal_scaling: state.transform.normal_scaling(),
            coordinates: std::array::from_fn(|unit| CoordinateState {
                generate: state.texgen[unit].generators(),
                matrix: self.matrices.textures[unit].top,
            }),
            clip_planes: state.transform.enabled_clip_planes(),
            clip_plane_numbers: gl_raster::bits_of(state.transform.clip_enabled),
            fog_from_attribute: state.fog.uses_coordinate(),
            keeps_color_range: !state.lighting.vertex_clamp.applies(self.synced.has_floats),
        }
    }

    /// One for each set of viewports that are alike.
    pub(super) fn primitive_states(&self) -> Vec<PrimitiveState> {
        let mut states: Vec<PrimitiveState> = Vec::new();
        for number in 0..gl_raster::limits::VIEWPORTS {
            let state = PrimitiveState { viewports: 1 << number, ..self.primitive_state(number) };
            let place = |state: &PrimitiveState| (state.viewport, state.depth_range, state.scissor);
            match states.iter_mut().find(|known| place(known) == place(&state)) {
                Some(known) => known.viewports |= state.viewports,
                None => states.push(state),
            }
        }
        states
    }

    pub(super) fn primitive_state(&self, viewport: usize) -> PrimitiveState {
        let state = &self.state;
        let conventions = &state.conventions;
        let flips_y = conventions.clip_origin == Origin::UpperLeft;
        let mut polygon = state.polygon.for_renderer(&state.polygon_stipple);
        polygon.front_is_clockwise ^= flips_y;
        // A core profile has no other kind of point.
        let has_only_sprites = !self.features.has(Feature::Compatibility);
        PrimitiveState {
            provokes_first: conventions.provoking_vertex == ProvokingVertex::First,
            clamps_depth: conventions.clamps_depth,
            depth_from_zero: conventions.clip_depth == ClipDepth::ZeroToOne,
            flips_y,
            crops_to_viewport: self.features.is_es(),
            viewports: u16::MAX,
            viewport: state.viewport.rect(viewport),
            depth_range: state.viewport.depth_ranges[viewport].map(|depth| depth as f32),
            scissor: state.scissor.rect(viewport),
            flat_shading: self.synced.flat_shading,
            multisample: state.multisample.enabled,
            point: state.point.for_renderer(
                self.synced.replaced_coordinates,
                self.synced.size_from_shader,
                has_only_sprites,
            ),
            line: state.line.for_renderer(),
            polygon,
        }
    }

    fn fragment_state(&self) -> FragmentState {
        let state = &self.state;
        let output = |buffer| ColorOutput {
            merge: self.shown_merge(state.color.merge(buffer, self.color_index)),
            mask: self.color_write_mask(buffer),
        };
        FragmentState {
            combiners: self.synced.combiners,
            color_sum: self.synced.color_sum,
            fog: state.fog.fog(self.color_index),
            coverage: state.multisample.coverage(),
            shades_samples: state.multisample.shades_samples(),
            alpha_test: state.color.alpha_test(self.color_index),
            stencil: state.stencil.test(),
            depth: state.depth.test(),
            clamps_colors: state.color.fragment_clamp.applies(self.synced.has_floats),
            encodes_srgb: self.synced.encodes_srgb,
            outputs: std::array::from_fn(output),
        }
    }
}
