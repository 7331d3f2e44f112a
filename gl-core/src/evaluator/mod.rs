//! Evaluators (section 5.1).

mod map;
mod mesh;

pub use map::{Axis, Map, MapTarget, Maps};

use crate::base::Vector;
use crate::consts::*;
use crate::vertex::Slot;
use crate::{Context, GlResult};
use glam::Vec4;
use map::Quantity;

state_group! {
    pub struct Evaluation {
        auto_normal: bool = false => enable GL_AUTO_NORMAL,
        curve_segments: i32 = 1 => get GL_MAP1_GRID_SEGMENTS,
        curve_domain: [f32; 2] = [0.0, 1.0] => get GL_MAP1_GRID_DOMAIN,
        surface_segments: [i32; 2] = [1; 2] => get GL_MAP2_GRID_SEGMENTS,
        surface_domain: [[f32; 2]; 2] = [[0.0, 1.0]; 2] => get GL_MAP2_GRID_DOMAIN,
        /// Indexed by [`MapTarget::index`].
        enabled: [bool; MapTarget::COUNT] = [false; MapTarget::COUNT],
    }
}

impl Context {
    /// One coordinate evaluates the curves, and two the surfaces.
    pub fn eval_coord(&mut self, Vector { value: [u, v, ..], size }: Vector) -> GlResult {
        let is_surface = size == 2;
        // Of several maps for one attribute, the one with the most components is used.
        let first_enabled = |quantities: &[Quantity]| {
            let mut targets = quantities.iter().map(|&quantity| MapTarget { quantity, is_surface });
            let target = targets.find(|target| self.state.evaluation.enabled[target.index()])?;
            Some(self.maps.get(target))
        };
        let Some(positions) = first_enabled(&[Quantity::Vertex4, Quantity::Vertex3]) else { return Ok(()) };
        let at = |map: &Map| map.vector(map.evaluate([u, v])[0]);
        let [position, along_u, along_v] = positions.evaluate([u, v]);
        let position = positions.vector(position);
        let normal = match is_surface && self.state.evaluation.auto_normal {
            true => Some(analytic_normal(position.value.into(), along_u, along_v)),
            false => first_enabled(&[Quantity::Normal]).map(at),
        };
        let coordinates = [Quantity::Texture4, Quantity::Texture3, Quantity::Texture2, Quantity::Texture1];
        let mut attributes = [
            (Slot::NORMAL, normal),
            (self.color_slot(), first_enabled(&[Quantity::Color]).map(at)),
            (self.index_slot(), first_enabled(&[Quantity::Index]).map(at)),
            (Slot::tex_coord(0), first_enabled(&coordinates).map(at)),
        ];

        // Evaluated values serve this vertex alone, and leave the current ones as they were.
        self.exchange_current(&mut attributes);
        self.run_vertex(position);
        self.exchange_current(&mut attributes);
        Ok(())
    }

    fn exchange_current(&mut self, attributes: &mut [(Slot, Option<Vector>)]) {
        for (slot, value) in attributes {
            if let Some(value) = value {
                let old = Vector::shortest(self.vertices.current[*slot]);
                self.vertices.set(*slot, std::mem::replace(value, old));
            }
        }
    }
}

/// The partial derivatives are those of the homogeneous position, so the quotient rule applies.
fn analytic_normal(position: Vec4, along_u: Vec4, along_v: Vec4) -> Vector {
    let tangent =
        |derivative: Vec4| (derivative * position.w - position * derivative.w).truncate().as_dvec3();
    Vector::new(tangent(along_u).cross(tangent(along_v)).normalize_or_zero().as_vec3().to_array())
}
