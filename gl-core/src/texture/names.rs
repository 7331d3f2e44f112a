//! Naming, binding and deleting textures, and their residency (section 3.8.12).

use super::{Target, TextureObject};
use crate::base::{clamp_unit, require};
use crate::{Context, GlError, GlResult};
use std::sync::Arc;

impl Context {
    pub fn gen_textures(&mut self, names: &mut [u32]) -> GlResult {
        self.shared.textures.names.lock().generate(names)
    }

    pub fn is_texture(&mut self, name: u32) -> GlResult<u8> {
        Ok(self.shared.textures.get(name).is_some().into())
    }

    pub fn bind_texture(&mut self, target: Target, name: u32) -> GlResult {
        let object = if name == 0 {
            self.texturing.defaults[target as usize].clone()
        } else {
            self.require_generated(|| self.shared.textures.names.lock().is_reserved(name), "texture", name)?;
            let create = || Arc::new(TextureObject::new(name, target).for_profile(self.texturing.profile));
            self.shared.textures.names.lock().share(name, create)?
        };
        let other_target = GlError::invalid_operation("the texture was first bound to another target");
        require(object.target == target, other_target.of("texture", name))?;
        self.texturing.active_unit_mut().bound[target as usize] = object;
        Ok(())
    }

    /// Other contexts keep using a deleted texture until they unbind it.
    pub fn delete_textures(&mut self, names: &[u32]) -> GlResult {
        for &name in names {
            let Some(object) = self.shared.textures.names.lock().remove(name) else { continue };
            let slot = object.target as usize;
            for unit in self.texturing.units.iter_mut().filter(|unit| Arc::ptr_eq(&unit.bound[slot], &object))
            {
                unit.bound[slot] = self.texturing.defaults[slot].clone();
            }
            self.unbind_from_image_units(&object);
            self.release_textures();
            self.detach_from_bound_framebuffers(&object)?;
        }
        Ok(())
    }

    /// Every texture is resident, so the caller's array is never written.
    pub fn are_textures_resident(&mut self, names: &[u32]) -> GlResult<u8> {
        match names.iter().find(|&&name| self.shared.textures.get(name).is_none()) {
            Some(&name) => Err(GlError::invalid_value("textures", name, "is not the name of a texture")),
            None => Ok(true.into()),
        }
    }

    pub fn prioritize_textures(&mut self, names: &[u32], priorities: &[f32]) -> GlResult {
        for (&name, &priority) in names.iter().zip(priorities) {
            if let Some(object) = self.shared.textures.get(name) {
                object.lock().parameters.priority = clamp_unit(priority.into()) as f32;
            }
        }
        Ok(())
    }
}
