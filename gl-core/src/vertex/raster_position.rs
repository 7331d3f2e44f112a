//! The current raster position (section 2.13).

use super::Slot;
use crate::base::{Vector, clamp_color, clamp_unit};
use crate::consts::*;
use crate::draw::float_layout;
use crate::{Context, GlResult, ToValues, Values};
use gl_raster::limits::TEXTURE_UNITS;
use gl_raster::{Array, Attribute, Bytes, Captured, Elements, Geometry, ProcessedVertex, Topology};

#[derive(Clone, Debug, PartialEq)]
pub struct RasterPosition {
    pub vertex: ProcessedVertex,
    pub is_valid: bool,
}

impl Default for RasterPosition {
    fn default() -> Self {
        let vertex = ProcessedVertex {
            window: Vector::DEFAULT,
            color: [1.0; 4],
            secondary_color: Vector::DEFAULT,
            tex_coords: [Vector::DEFAULT; TEXTURE_UNITS],
            fog_distance: 0.0,
        };
        Self { vertex, is_valid: true }
    }
}

impl Context {
    /// `None` while it is invalid.
    pub fn raster_position(&self) -> Option<&ProcessedVertex> {
        self.state.raster.is_valid.then_some(&self.state.raster.vertex)
    }

    pub fn advance_raster_position(&mut self, [x, y]: [f32; 2]) {
        if self.state.raster.is_valid {
            self.state.raster.vertex.window[0] += x;
            self.state.raster.vertex.window[1] += y;
        }
    }

    pub fn raster_pos(&mut self, position: Vector) -> GlResult {
        self.sync_renderer(0)?;
        let bytes = Bytes::Borrowed(bytemuck::bytes_of(&position.value));
        let geometry = Geometry {
            topology: Topology::Points,
            elements: Elements::Range { first: 0, count: 1 },
            runs: &[],
            instances: 1,
            patches: None,
            arrays: &[Array { attribute: Attribute::POSITION, bytes, layout: float_layout(0, 4, 4) }],
            current: self.vertices.current.attributes(),
        };
        let raster = &mut self.state.raster;
        raster.is_valid = false;
        self.renderer.capture(&geometry, self.color_index, &mut |primitive| {
            if let Captured::Point(&vertex) = primitive {
                *raster = RasterPosition { vertex, is_valid: true };
                self.render_mode.note_hit(&vertex);
            }
        });
        Ok(())
    }

    pub fn window_pos(&mut self, Vector { value: [x, y, z, _], .. }: Vector) -> GlResult {
        let current = &self.vertices.current;
        let [near, far] = self.state.viewport.depth_ranges[0];
        let clamps = self.state.lighting.vertex_clamp.applies(self.draws_floats());
        let clamp_color = |color| if clamps { clamp_color(color) } else { color };
        let vertex = ProcessedVertex {
            window: [x, y, (near + clamp_unit(z.into()) * (far - near)) as f32, 1.0],
            color: if self.color_index { current[Slot::COLOR] } else { clamp_color(current[Slot::COLOR]) },
            secondary_color: clamp_color(current[Slot::SECONDARY_COLOR]),
            tex_coords: std::array::from_fn(|unit| current[Slot::tex_coord(unit)]),
            fog_distance: if self.state.fog.uses_coordinate() { current[Slot::FOG_COORD][0] } else { 0.0 },
        };
        self.state.raster = RasterPosition { vertex, is_valid: true };
        self.render_mode.note_hit(&vertex);
        Ok(())
    }

    pub(crate) fn query_raster_position(&self, name: u32) -> Option<Values> {
        let vertex = &self.state.raster.vertex;
        let (color, index) = if self.color_index { ([1.0; 4], vertex.color[0]) } else { (vertex.color, 1.0) };
        Some(match name {
            GL_CURRENT_RASTER_POSITION => vertex.window.to_values(),
            GL_CURRENT_RASTER_POSITION_VALID => self.state.raster.is_valid.to_values(),
            GL_CURRENT_RASTER_DISTANCE => vertex.fog_distance.to_values(),
            GL_CURRENT_RASTER_COLOR => color.to_values().normalized(),
            GL_CURRENT_RASTER_SECONDARY_COLOR => vertex.secondary_color.to_values().normalized(),
            GL_CURRENT_RASTER_INDEX => index.to_values(),
            GL_CURRENT_RASTER_TEXTURE_COORDS => vertex.tex_coords[self.coordinate_unit().ok()?].to_values(),
            _ => return None,
        })
    }
}
