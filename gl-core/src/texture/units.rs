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

pub(super) const FIXED_FUNCTION_UNITS: u32 = (1 << TEXTURE_UNITS) - 1;

/// What the current program asks of the units. The default is for no program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ShaderTextures {
    /// The target that is sampled on each unit.
    pub targets: [Option<Target>; IMAGE_UNITS],
    /// There is a fragment shader, so the enables and the environments do not apply.
    pub colors_fragments: bool,
}

impl ShaderTextures {
    #[inline]
    fn texture<'a>(&self, index: usize, unit: &'a Unit) -> Option<&'a Arc<TextureObject>> {
        match self.targets[index] {
            Some(target) => Some(&unit.bound[target as usize]),
            None => unit.enabled_texture().filter(|_| !self.colors_fragments),
        }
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

    /// Takes effect at the next [`Self::sync_textures`].
    pub fn set_shader_textures(&mut self, wanted: ShaderTextures) {
        let texturing = &mut self.texturing;
        if wanted != texturing.shader {
            let sampled = (0..).zip(wanted.targets).filter(|(_, target)| target.is_some());
            let units = sampled.fold(FIXED_FUNCTION_UNITS, |units, (unit, _)| units | 1 << unit);
            // The units that the last program sampled let go of their textures.
            texturing.units_to_clear |= std::mem::replace(&mut texturing.units_in_use, units);
            (texturing.shader, texturing.stale_units) = (wanted, u32::MAX);
        }
    }

    /// The object that a draw samples on `unit`, complete or not.
    pub fn sampled_texture(&self, unit: usize) -> Option<&Arc<TextureObject>> {
        let Texturing { units, shader, .. } = &self.texturing;
        shader.texture(unit, &units[unit]).filter(|_| !self.color_index)
    }

    pub(super) fn is_sampled_by_shader(&self, unit: usize) -> bool {
        self.texturing.shader.targets[unit].is_some()
    }

    fn sync_stale_units(&mut self) {
        let texturing = &mut self.texturing;
        let watched = texturing.units_in_use | std::mem::take(&mut texturing.units_to_clear);
        let mut stale = std::mem::take(&mut texturing.stale_units) & watched;
        while stale != 0 {
            let index = stale.trailing_zeros() as usize;
            stale &= stale - 1;
            let (unit, shader) = (&texturing.units[index], &texturing.shader);
            let mut state =
                shader.texture(index, unit).filter(|_| !self.color_index).map(|object| object.lock());
            let snapshot = state.as_mut().and_then(|state| state.snapshot().as_ref().ok());
            self.renderer.set_texture(index, snapshot.map(|(texture, _)| texture), unit.lod_bias);
            if let Some(applied) = texturing.applied.get_mut(index) {
                let base =
                    snapshot.filter(|_| !shader.colors_fragments && unit.enabled != 0).map(|&(_, base)| base);
                texturing.stale_combiners |= std::mem::replace(applied, base) != base;
            }
        }
    }
}
