//! Texture units (sections 3.8.15 and 3.8.16), and keeping the renderer's textures in step with them.

use super::env::Environment;
use super::{Target, TextureObject, Texturing};
use crate::base::require;
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult};
use gl_raster::limits::{IMAGE_UNITS, TEXTURE_UNITS};
use gl_raster::state::Combiner;
use std::sync::Arc;

#[derive(Clone)]
pub struct Unit {
    pub bound: [Arc<TextureObject>; Target::ALL.len()],
    /// A bit for each [`Target`].
    pub enabled: u8,
    pub environment: Environment,
    pub lod_bias: f32,
}

impl Unit {
    pub fn new(bound: [Arc<TextureObject>; Target::ALL.len()]) -> Self {
        Self { bound, enabled: 0, environment: Environment::default(), lod_bias: 0.0 }
    }

    /// The texture of the enabled target with the highest priority.
    #[inline]
    fn enabled_texture(&self) -> Option<&Arc<TextureObject>> {
        self.bound.get(self.enabled.checked_ilog2()? as usize)
    }
}

impl Texturing {
    pub(super) fn active_unit(&self) -> &Unit {
        &self.units[self.active]
    }

    #[inline]
    pub(super) fn active_unit_mut(&mut self) -> &mut Unit {
        self.stale_units |= 1 << self.active;
        &mut self.units[self.active]
    }

    pub(super) fn require_fixed_function_unit(&self) -> GlResult {
        const RULE: &str = "the active texture unit is not below GL_MAX_TEXTURE_UNITS";
        require(self.active < TEXTURE_UNITS, GlError::invalid_operation(RULE))
    }
}

impl Context {
    #[inline]
    pub fn active_texture_unit(&self) -> usize {
        self.texturing.active
    }

    pub fn active_texture(&mut self, texture: u32) -> GlResult {
        let unit = texture.wrapping_sub(GL_TEXTURE0) as usize;
        require(unit < IMAGE_UNITS, GlError::invalid_enum("texture", texture, "must name a texture unit"))?;
        self.texturing.active = unit;
        Ok(())
    }

    /// The object bound to `target` on the active unit.
    pub fn bound_texture(&self, target: Target) -> &Arc<TextureObject> {
        self.texture_on_unit(self.texturing.active, target)
    }

    pub fn texture_on_unit(&self, unit: usize, target: Target) -> &Arc<TextureObject> {
        &self.texturing.units[unit].bound[target as usize]
    }

    /// The object that fixed-function texturing would apply on `unit`, complete or not.
    pub fn enabled_texture(&self, unit: usize) -> Option<&Arc<TextureObject>> {
        self.texturing.units[unit].enabled_texture()
    }

    pub fn texture_capability(&self, name: u32) -> Option<bool> {
        let target = Target::from_gl(name, "cap").ok()?;
        Some(self.texturing.active_unit().enabled & 1 << target as u8 != 0)
    }

    /// `None` if `name` is not a texture target.
    pub fn set_texture_capability(&mut self, name: u32, on: bool) -> Option<GlResult> {
        let bit = 1 << Target::from_gl(name, "cap").ok()? as u8;
        Some(self.texturing.require_fixed_function_unit().map(|()| {
            let enabled = &mut self.texturing.active_unit_mut().enabled;
            *enabled = if on { *enabled | bit } else { *enabled & !bit };
        }))
    }

    /// Takes the textures from the renderer, until the next draw, so that their images can change in place.
    pub(crate) fn release_textures(&mut self) {
        self.renderer.release_textures();
        self.texturing.stale_units = u32::MAX;
    }

    /// Gives the renderer each unit's texture. Returns the combiners if they, or the coordinates that sprites
    /// replace, have changed.
    #[inline]
    pub fn sync_textures(&mut self) -> Option<[Option<Combiner>; TEXTURE_UNITS]> {
        let epoch = self.shared.textures.epoch();
        if epoch != self.texturing.seen_epoch {
            (self.texturing.seen_epoch, self.texturing.stale_units) = (epoch, u32::MAX);
        }
        if self.texturing.stale_units != 0 {
            self.sync_stale_units();
        }
        std::mem::take(&mut self.texturing.stale_combiners).then(|| self.texturing.combiners())
    }

    fn sync_stale_units(&mut self) {
        let Texturing { units, applied, stale_units, stale_combiners, .. } = &mut self.texturing;
        let stale = std::mem::take(stale_units);
        for index in (0..TEXTURE_UNITS).filter(|index| stale & 1 << index != 0) {
            let unit = &units[index];
            let mut state = unit.enabled_texture().filter(|_| !self.color_index).map(|object| object.lock());
            let snapshot = state.as_mut().and_then(|state| state.snapshot().as_ref().ok());
            self.renderer.set_texture(index, snapshot.map(|(texture, _)| texture), unit.lod_bias);
            let base = snapshot.map(|&(_, base)| base);
            *stale_combiners |= std::mem::replace(&mut applied[index], base) != base;
        }
    }
}
