//! What `glPushAttrib` saves of texturing.

use super::TextureObject;
use super::parameters::Parameters;
use super::units::Unit;
use crate::Context;
use gl_raster::limits::TEXTURE_UNITS;
use std::sync::Arc;

pub struct SavedTexturing {
    units: Vec<Unit>,
    active: usize,
    /// Those of each bound object, once.
    parameters: Vec<(Arc<TextureObject>, Parameters)>,
}

pub struct SavedTextureEnables([u8; TEXTURE_UNITS]);

impl Context {
    pub fn save_texturing(&self) -> SavedTexturing {
        let units = self.texturing.units.to_vec();
        let mut parameters: Vec<(Arc<TextureObject>, _)> = Vec::new();
        for object in units.iter().flat_map(|unit| &unit.bound) {
            if !parameters.iter().any(|(known, _)| Arc::ptr_eq(known, object)) {
                parameters.push((object.clone(), object.lock().parameters.clone()));
            }
        }
        SavedTexturing { units, active: self.texturing.active, parameters }
    }

    pub fn restore_texturing(&mut self, saved: &SavedTexturing) {
        for (object, parameters) in &saved.parameters {
            // Assigning cannot fail.
            let _ = self.change_parameters(object, |current| {
                current.clone_from(parameters);
                Ok(())
            });
        }
        let texturing = &mut self.texturing;
        texturing.units.clone_from_slice(&saved.units);
        for object in
            texturing.units.iter_mut().flat_map(|unit| &mut unit.bound).filter(|object| object.name != 0)
        {
            let was_deleted =
                self.shared.textures.get(object.name).is_none_or(|named| !Arc::ptr_eq(&named, object));
            if was_deleted {
                *object = texturing.defaults[object.target as usize].clone();
            }
        }
        (texturing.active, texturing.stale_units, texturing.stale_combiners) = (saved.active, u32::MAX, true);
    }

    pub fn save_texture_enables(&self) -> SavedTextureEnables {
        SavedTextureEnables(std::array::from_fn(|unit| self.texturing.units[unit].enabled))
    }

    pub fn restore_texture_enables(&mut self, saved: &SavedTextureEnables) {
        self.texturing.units.iter_mut().zip(saved.0).for_each(|(unit, enabled)| unit.enabled = enabled);
        self.texturing.stale_units = u32::MAX;
    }
}
