//! Texture coordinate generation (section 2.11.4).

use super::lighting::Surface;
use crate::resource::state::{CoordinateState, TexGen};
use crate::simd::{Isa, V3, V4};

#[inline(always)]
pub fn generate<S: Isa>(state: &CoordinateState, surface: &Surface<S>, mut coordinates: V4<S>) -> V4<S> {
    let uses = |mode| state.generate.contains(&Some(mode));
    let (mut reflection, mut sphere_scale) = (surface.normal, surface.normal.0[0]);
    if uses(TexGen::SphereMap) || uses(TexGen::ReflectionMap) {
        let outward = surface.eye.xyz().normalize();
        reflection = outward - surface.normal.scale(surface.normal.dot(outward) * 2.0);
    }
    if uses(TexGen::SphereMap) {
        let halfway = V3([reflection.0[0], reflection.0[1], reflection.0[2] + 1.0]);
        sphere_scale = halfway.dot(halfway).max(f32::MIN_POSITIVE).sqrt().recip() * 0.5;
    }
    for (axis, (coordinate, mode)) in coordinates.0.iter_mut().zip(&state.generate).enumerate() {
        *coordinate = match mode {
            Some(TexGen::ObjectLinear(plane)) => surface.object.dot(*plane),
            Some(TexGen::EyeLinear(plane)) => surface.eye.dot(*plane),
            Some(TexGen::SphereMap) if axis < 2 => reflection.0[axis] * sphere_scale + 0.5,
            Some(TexGen::ReflectionMap) if axis < 3 => reflection.0[axis],
            Some(TexGen::NormalMap) if axis < 3 => surface.normal.0[axis],
            _ => *coordinate,
        };
    }
    coordinates
}
