//! Texture units (sections 3.8.15 and 3.8.16), and keeping the renderer's textures in step with them.

use super::completeness::Snapshot;
use super::env::Environment;
use super::{Target, TextureObject, Texturing};
use crate::base::require;
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult};
use gl_raster::limits::{IMAGE_UNITS, SAMPLERS, TEXTURE_UNITS};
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

/// What the current program asks of the units. The default is for no program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ShaderTextures {
    /// The unit and the target that each sampler reads.
    pub samplers: arrayvec::ArrayVec<(u8, Target), SAMPLERS>,
    /// There is a fragment shader, so the enables and the environments do not apply.
    pub colors_fragments: bool,
    pub gathers: bool,
}

impl Texturing {
    pub(crate) fn environment_color(&self, unit: usize) -> [f32; 4] {
        self.units[unit].environment.color
    }

    fn fixed_function_texture(&self, unit: usize) -> Option<&Arc<TextureObject>> {
        if self.shader.colors_fragments { None } else { self.units[unit].enabled_texture() }
    }

    /// What `unit` samples of `object`.
    #[inline]
    pub(super) fn snapshot(&self, unit: usize, object: &TextureObject) -> Snapshot {
        let mut overriding = self.samplers[unit].as_ref().map(|sampler| *sampler.parameters.lock());
        let mut state = object.lock();
        if self.seamless_cube_maps && object.target.is_cube() {
            overriding = Some(overriding.unwrap_or(state.parameters.sampler).seamless(self.shader.gathers));
        }
        state.snapshot(overriding)
    }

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

    pub(crate) fn set_seamless_cube_maps(&mut self, are_seamless: bool) {
        if std::mem::replace(&mut self.texturing.seamless_cube_maps, are_seamless) != are_seamless {
            self.texturing.stale_units = u128::MAX;
        }
    }

    /// The target that the capability `name` enables.
    fn enabled_target(&self, name: u32) -> Option<Target> {
        let has_fixed_function = self.features.has(crate::api::Feature::Compatibility);
        Target::from_gl(name, "cap").ok().filter(|target| target.is_fixed_function() && has_fixed_function)
    }

    pub fn texture_capability(&self, name: u32) -> Option<bool> {
        let target = self.enabled_target(name)?;
        Some(self.texturing.active_unit().enabled & 1 << target as u8 != 0)
    }

    /// `None` if `name` is not a texture target.
    pub fn set_texture_capability(&mut self, name: u32, on: bool) -> Option<GlResult> {
        let bit = 1 << self.enabled_target(name)? as u8;
        Some(self.texturing.require_fixed_function_unit().map(|()| {
            let enabled = &mut self.texturing.active_unit_mut().enabled;
            *enabled = if on { *enabled | bit } else { *enabled & !bit };
        }))
    }

    /// Takes the textures from the renderer, until the next draw, so that their images can change in place.
    pub(crate) fn release_textures(&mut self) {
        self.renderer.release_textures();
        self.texturing.stale_units = u128::MAX;
    }

    /// Gives the renderer each unit's texture. Returns the combiners if they, or the coordinates that sprites
    /// replace, have changed.
    #[inline]
    pub fn sync_textures(&mut self) -> Option<[Option<Combiner>; TEXTURE_UNITS]> {
        let epoch = self.shared.textures.epoch();
        if epoch != self.texturing.seen_epoch {
            (self.texturing.seen_epoch, self.texturing.stale_units) = (epoch, u128::MAX);
        }
        if self.texturing.stale_units != 0 {
            self.sync_stale_units();
        }
        std::mem::take(&mut self.texturing.stale_combiners).then(|| self.texturing.combiners())
    }

    /// Takes effect at the next [`Self::sync_textures`].
    pub(crate) fn set_shader_textures(&mut self, wanted: ShaderTextures) {
        let texturing = &mut self.texturing;
        if wanted != texturing.shader {
            for sampler in wanted.samplers.len()..texturing.shader.samplers.len() {
                self.renderer.set_sampler(sampler, None, 0.0);
            }
            (texturing.shader, texturing.stale_units) = (wanted, u128::MAX);
        }
    }

    /// The object that a draw samples on `unit`, complete or not.
    pub fn sampled_texture(&self, unit: usize) -> Option<&Arc<TextureObject>> {
        if self.color_index {
            return None;
        }
        let sampler = self.texturing.shader.samplers.iter().find(|(read, _)| usize::from(*read) == unit);
        let of_shader = sampler.map(|(_, target)| self.texture_on_unit(unit, *target));
        of_shader.or_else(|| self.texturing.fixed_function_texture(unit))
    }

    pub(super) fn is_sampled_by_shader(&self, unit: usize) -> bool {
        self.texturing.shader.samplers.iter().any(|(read, _)| usize::from(*read) == unit)
    }

    fn sync_stale_units(&mut self) {
        let texturing = &mut self.texturing;
        let stale = std::mem::take(&mut texturing.stale_units);
        for index in (0..TEXTURE_UNITS).filter(|index| stale & 1 << index != 0) {
            let object = if self.color_index { None } else { texturing.fixed_function_texture(index) };
            let (texture, base) = object.and_then(|object| texturing.snapshot(index, object).ok()).unzip();
            self.renderer.set_texture(index, texture.as_ref(), texturing.units[index].lod_bias);
            texturing.stale_combiners |= std::mem::replace(&mut texturing.applied[index], base) != base;
        }
        let samplers = texturing.shader.samplers.iter().enumerate();
        for (sampler, &(index, target)) in samplers.filter(|(_, (index, _))| stale & 1 << index != 0) {
            let unit = &texturing.units[usize::from(index)];
            let snapshot = texturing.snapshot(index.into(), &unit.bound[target as usize]);
            self.renderer.set_sampler(
                sampler,
                snapshot.ok().map(|(texture, _)| texture).as_ref(),
                unit.lod_bias,
            );
        }
    }
}
