//! Draws patches (section 11.2 of OpenGL 4.5), a bounded number at a time.

use super::Draw;
use crate::consts::*;
use crate::draw::require;
use crate::{Context, GlError, GlResult, Parameter, Params};
use gl_raster::limits::PATCH_VERTICES;
use gl_raster::{Elements, PatchDraw, Topology};

state_group! {
    pub struct PatchState {
        vertices: u32 = 3 => get GL_PATCH_VERTICES if ARB_tessellation_shader,
        outer_levels: [f32; 4] = [1.0; 4] => get GL_PATCH_DEFAULT_OUTER_LEVEL if ARB_tessellation_shader,
        inner_levels: [f32; 2] = [1.0; 2] => get GL_PATCH_DEFAULT_INNER_LEVEL if ARB_tessellation_shader,
        /// Only a hint, of no use where primitives are binned by their own extents.
        bounding_box: [f32; 8] = [-1.0, -1.0, -1.0, 1.0, 1.0, 1.0, 1.0, 1.0] => get GL_PRIMITIVE_BOUNDING_BOX_ARB if ARB_ES3_2_compatibility,
    }
}

gl_enum! {
    pub enum DefaultLevels {
        Outer = GL_PATCH_DEFAULT_OUTER_LEVEL,
        Inner = GL_PATCH_DEFAULT_INNER_LEVEL,
    }
}

impl Parameter for DefaultLevels {
    fn count(&self) -> usize {
        if *self == Self::Outer { 4 } else { 2 }
    }
}

impl Context {
    pub fn patch_vertices(&mut self, name: u32, vertices: usize) -> GlResult {
        require(
            name == GL_PATCH_VERTICES,
            GlError::invalid_enum("pname", name, "must be GL_PATCH_VERTICES"),
        )?;
        require(
            (1..=PATCH_VERTICES).contains(&vertices),
            GlError::invalid_value("value", vertices as f64, "must be from 1 to GL_MAX_PATCH_VERTICES"),
        )?;
        self.state.patches.vertices = vertices as u32;
        Ok(())
    }

    pub fn patch_default_levels(&mut self, which: DefaultLevels, levels: Params) -> GlResult {
        match (which, levels.floats()) {
            (DefaultLevels::Outer, levels) => self.state.patches.outer_levels = levels,
            (DefaultLevels::Inner, [u, v, ..]) => self.state.patches.inner_levels = [u, v],
        }
        Ok(())
    }

    pub fn primitive_bounding_box(&mut self, corners: [f32; 8]) -> GlResult {
        self.state.patches.bounding_box = corners;
        Ok(())
    }

    /// The tessellator makes primitives of `topology`, and `rasterized` are those of the last stage.
    pub(super) fn draw_patches(&mut self, draw: Draw, topology: Topology, rasterized: Topology) -> GlResult {
        let PatchState { vertices, outer_levels: [a, b, c, d], inner_levels: [u, v], .. } =
            *self.state.patches;
        let whole = [draw.elements.count()];
        let mut first_position = 0;
        for length in if draw.runs.is_empty() { &whole } else { draw.runs } {
            let per_instance = length / vertices;
            let total = u64::from(per_instance) * u64::from(draw.instances);
            for first in (0..total).step_by(PatchDraw::MOST as usize) {
                self.sync_for_draw(draw.arrays)?;
                let patches = first..total.min(first + PatchDraw::MOST);
                let some = PatchDraw {
                    vertices,
                    default_levels: [a, b, c, d, u, v],
                    first_position,
                    per_instance,
                    patches,
                };
                let made = std::sync::Arc::new(
                    self.renderer
                        .control_patches(&draw.geometry(self.vertices.current.attributes(), None), &some)?,
                );
                let elements = Elements::Range { first: 0, count: made.elements() };
                if made.elements() > 0 {
                    self.draw_primitives(
                        Draw { topology, elements, runs: &[], instances: 1, arrays: &[] },
                        Some(&made),
                        rasterized,
                    )?;
                }
            }
            first_position += length;
        }
        Ok(())
    }
}
