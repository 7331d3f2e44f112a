//! Polygons (section 3.5).

use crate::base::Face;
use crate::consts::*;
use crate::{Context, GlResult};
use gl_raster::state::{PolygonMode, PolygonState};

gl_enum!(impl PolygonMode { Point = GL_POINT, Line = GL_LINE, Fill = GL_FILL });

gl_enum! {
    pub enum Winding {
        Clockwise = GL_CW,
        CounterClockwise = GL_CCW,
    }
}

state_group! {
    pub struct Polygons {
        cull: bool = false => enable GL_CULL_FACE,
        culled_face: Face = Face::Back => get GL_CULL_FACE_MODE,
        front: Winding = Winding::CounterClockwise => get GL_FRONT_FACE,
        smooth: bool = false => enable GL_POLYGON_SMOOTH,
        stippled: bool = false => enable GL_POLYGON_STIPPLE if Compatibility,
        modes: [PolygonMode; 2] = [PolygonMode::Fill; 2] => get GL_POLYGON_MODE,
        offset_factor: f32 = 0.0 => get GL_POLYGON_OFFSET_FACTOR,
        offset_units: f32 = 0.0 => get GL_POLYGON_OFFSET_UNITS,
        offset_point: bool = false => enable GL_POLYGON_OFFSET_POINT,
        offset_line: bool = false => enable GL_POLYGON_OFFSET_LINE,
        offset_fill: bool = false => enable GL_POLYGON_OFFSET_FILL,
    }
}

impl Polygons {
    pub fn for_renderer(&self, stipple: &[u32; 32]) -> PolygonState {
        PolygonState {
            front_is_clockwise: self.front == Winding::Clockwise,
            culled: [0, 1].map(|side| self.cull && self.culled_face.sides().contains(&side)),
            modes: self.modes,
            offset_enabled: [self.offset_point, self.offset_line, self.offset_fill],
            offset_factor: self.offset_factor,
            offset_units: self.offset_units,
            smooth: self.smooth,
            stipple: self.stippled.then_some(*stipple),
        }
    }
}

impl Context {
    pub fn cull_face(&mut self, face: Face) -> GlResult {
        self.state.polygon.culled_face = face;
        Ok(())
    }

    pub fn front_face(&mut self, winding: Winding) -> GlResult {
        self.state.polygon.front = winding;
        Ok(())
    }

    pub fn polygon_mode(&mut self, face: Face, mode: PolygonMode) -> GlResult {
        if face != Face::Both {
            self.features.require_for_enum(crate::api::Feature::Compatibility, "face", face.to_gl())?;
        }
        self.state.polygon.modes[face.sides()].fill(mode);
        Ok(())
    }

    pub fn polygon_offset(&mut self, factor: f32, units: f32) -> GlResult {
        (self.state.polygon.offset_factor, self.state.polygon.offset_units) = (factor, units);
        Ok(())
    }
}
