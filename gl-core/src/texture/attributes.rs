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

    /// The object to bind in place of one that was saved, perhaps by another context. A default texture stands for
    /// this context's own, and so does one that was deleted or that belongs to another share group.
    fn texture_to_restore(&self, saved: &Arc<TextureObject>) -> Arc<TextureObject> {
        let named = if saved.name == 0 { None } else { self.shared.textures.get(saved.name) };
        let same = named.filter(|named| Arc::ptr_eq(named, saved));
        same.unwrap_or_else(|| self.texturing.defaults[saved.target as usize].clone())
    }

    pub fn restore_texturing(&mut self, saved: &SavedTexturing) {
        for (saved_object, parameters) in &saved.parameters {
            let object = self.texture_to_restore(saved_object);
            if object.name == saved_object.name {
                // Assigning cannot fail.
                let _ = self.change_parameters(&object, |current| {
                    current.clone_from(parameters);
                    Ok(())
                });
            }
        }
        for (number, saved_unit) in saved.units.iter().enumerate() {
            let mut unit = saved_unit.clone();
            for object in &mut unit.bound {
                *object = self.texture_to_restore(object);
            }
            self.texturing.units[number] = unit;
        }
        let texturing = &mut self.texturing;
        (texturing.active, texturing.stale_units, texturing.stale_combiners) =
            (saved.active, u128::MAX, true);
    }

    pub fn save_texture_enables(&self) -> SavedTextureEnables {
        SavedTextureEnables(std::array::from_fn(|unit| self.texturing.units[unit].enabled))
    }

    pub fn restore_texture_enables(&mut self, saved: &SavedTextureEnables) {
        self.texturing.units.iter_mut().zip(saved.0).for_each(|(unit, enabled)| unit.enabled = enabled);
        self.texturing.stale_units = u128::MAX;
    }
}
