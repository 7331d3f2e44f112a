//! Textures by name: direct state access, and binding many at once.

use super::{Target, TextureObject};
use crate::base::require;
use crate::{Context, GlError, GlResult};
use gl_raster::limits::IMAGE_UNITS;
use std::sync::Arc;

impl Context {
    pub(crate) fn existing_texture(&self, name: u32) -> GlResult<Arc<TextureObject>> {
        self.shared
            .textures
            .get(name)
            .ok_or(GlError::invalid_operation("must name a texture").of("texture", name))
    }

    pub fn create_textures(&mut self, target: Target, names: &mut [u32]) -> GlResult {
        let profile = self.texturing.profile;
        self.shared
            .textures
            .names
            .lock()
            .create(names, |name| Arc::new(TextureObject::new(name, target).for_profile(profile)))
    }

    /// Lets a command of direct state access find texture `name` at its target.
    pub fn with_texture<T>(
        &mut self,
        name: u32,
        command: impl FnOnce(&mut Self, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        let object = self.existing_texture(name)?;
        let target = object.target;
        let bound = std::mem::replace(&mut self.texturing.active_unit_mut().bound[target as usize], object);
        self.texturing.is_direct = true;
        let result = command(self, target.to_gl());
        self.texturing.is_direct = false;
        self.texturing.active_unit_mut().bound[target as usize] = bound;
        // The program gave no target, so a wrong one is the texture's fault.
        result.map_err(|error| match (error.code, error.argument) {
            (crate::ErrorCode::InvalidEnum, Some(("target", _))) => {
                GlError::invalid_operation("its target does not suit the command").of("texture", name)
            }
            _ => error,
        })
    }

    /// Zero empties every target of the unit.
    pub fn bind_texture_unit(&mut self, unit: u32, name: u32) -> GlResult {
        require(
            (unit as usize) < IMAGE_UNITS,
            GlError::invalid_value("unit", unit, "must be below GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS"),
        )?;
        let object = (name != 0).then(|| self.existing_texture(name)).transpose()?;
        let texturing = &mut self.texturing;
        let bound = &mut texturing.units[unit as usize].bound;
        match object {
            Some(object) => bound[object.target as usize].clone_from(&object),
            None => bound.clone_from(&texturing.defaults),
        }
        texturing.stale_units |= 1 << unit;
        Ok(())
    }
}
