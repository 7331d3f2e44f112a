//! Coordinate transformations and clipping (sections 2.11 and 2.12).

mod conventions;
mod matrix;
mod texgen;
mod viewport;

pub use conventions::{ClipDepth, Conventions, Origin, ProvokingVertex};
pub use matrix::{Matrices, MatrixMode};
pub use texgen::TexGenUnit;
pub use viewport::{VIEWPORT_BOUNDS, Viewport, viewport_range};

use crate::consts::*;
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_raster::limits::{CLIP_PLANES, TEXTURE_UNITS};
use gl_raster::state::NormalScaling;
use glam::{DVec4, Vec4};

state_group! {
    pub struct Transformation {
        matrix_mode: MatrixMode = MatrixMode::ModelView => get GL_MATRIX_MODE,
        normalize: bool = false => enable GL_NORMALIZE if Compatibility,
        rescale_normal: bool = false => enable GL_RESCALE_NORMAL if Compatibility,
        /// In eye space.
        clip_planes: [[f64; 4]; CLIP_PLANES] = [[0.0; 4]; CLIP_PLANES],
        clip_enabled: [bool; CLIP_PLANES] = [false; CLIP_PLANES],
    }
}

impl Transformation {
    pub fn normal_scaling(&self) -> NormalScaling {
        match (self.normalize, self.rescale_normal) {
            (true, _) => NormalScaling::Normalize,
            (false, true) => NormalScaling::Rescale,
            (false, false) => NormalScaling::None,
        }
    }

    pub fn enabled_clip_planes(&self) -> Vec<Vec4> {
        let planes = self.clip_planes.iter().zip(self.clip_enabled);
        planes.filter(|(_, enabled)| *enabled).map(|(plane, _)| DVec4::from(*plane).as_vec4()).collect()
    }
}

gl_index!(pub struct ClipPlane = GL_CLIP_PLANE0, CLIP_PLANES);

impl Context {
    pub fn clip_plane(&mut self, plane: ClipPlane, equation: [f64; 4]) -> GlResult {
        self.state.transform.clip_planes[plane.0] = self.plane_in_eye_space(equation.into()).into();
        Ok(())
    }

    pub fn get_clip_plane(&mut self, plane: ClipPlane) -> GlResult<Values> {
        Ok(self.state.transform.clip_planes[plane.0].to_values())
    }

    /// A singular model-view matrix leaves the plane as it was given.
    fn plane_in_eye_space(&self, plane: DVec4) -> DVec4 {
        let model_view = self.matrices.model_view.top.as_dmat4();
        if model_view.determinant() == 0.0 { plane } else { model_view.inverse().transpose() * plane }
    }

    /// The active texture unit, if it has texture coordinates.
    pub(crate) fn coordinate_unit(&self) -> GlResult<usize> {
        const RULE: &str = "the active texture unit must be below GL_MAX_TEXTURE_COORDS";
        let unit = self.active_texture_unit();
        if unit < TEXTURE_UNITS { Ok(unit) } else { Err(GlError::invalid_operation(RULE)) }
    }
}
