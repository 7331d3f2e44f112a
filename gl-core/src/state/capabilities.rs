//! `glEnable`, `glDisable` and `glIsEnabled`.

use crate::api::Feature;
use crate::base::{StateGroup, require};
use crate::consts::*;
use crate::evaluator::MapTarget;
use crate::lighting::LightNumber;
use crate::transform::ClipPlane;
use crate::{Context, GlError, GlResult};

gl_index!(struct GeneratedCoordinate = GL_TEXTURE_GEN_S, 4);

state_group! {
    /// The capabilities that have no other state to go with.
    pub struct Switches {
        rasterizer_discard: bool = false => enable GL_RASTERIZER_DISCARD if EXT_transform_feedback,
        seamless_cube_maps: bool = false => enable GL_TEXTURE_CUBE_MAP_SEAMLESS if ARB_seamless_cube_map,
        restarts_at_last_index: bool = false => enable GL_PRIMITIVE_RESTART_FIXED_INDEX if ARB_ES3_compatibility,
    }
}

fn unknown(name: u32) -> GlError {
    GlError::invalid_enum("cap", name, "must name a capability")
}

impl Context {
    pub fn enable(&mut self, name: u32) -> GlResult {
        self.set_capability(name, true)
    }

    pub fn disable(&mut self, name: u32) -> GlResult {
        self.set_capability(name, false)
    }

    fn set_capability(&mut self, name: u32, enabled: bool) -> GlResult {
        require(!self.state.hides(name, self.features), unknown(name))?;
        if name == GL_BLEND {
            let blends = [enabled; gl_raster::limits::DRAW_BUFFERS];
            if self.state.color.blends != blends {
                self.state.color.blends = blends;
            }
            return Ok(());
        }
        if name == GL_SCISSOR_TEST {
            if self.state.scissor.enabled.contains(&!enabled) {
                self.state.scissor.enabled.fill(enabled);
            }
            return Ok(());
        }
        if self.state.capability(name) == Some(enabled) {
            return Ok(());
        }
        if name == GL_COLOR_MATERIAL {
            self.settle_color_material();
        }
        if let Some(flag) = self.flag(name)? {
            *flag = enabled;
        } else if let Some(result) = self.set_texture_capability(name, enabled) {
            result?;
        } else if self.debug.capability(name).is_some() {
            self.debug.set_capability(name, enabled);
        } else {
            // `EXT_vertex_array` enables arrays with these calls too.
            let id = self.array_named(name).ok_or(unknown(name))?;
            self.arrays.object.set_enabled(id, enabled);
        }
        Ok(())
    }

    pub fn is_enabled(&mut self, name: u32) -> GlResult<bool> {
        require(!self.state.hides(name, self.features), unknown(name))?;
        if matches!(name, GL_BLEND | GL_SCISSOR_TEST) {
            return self.is_enabled_indexed(name, 0);
        }
        let of_array = || self.array_named(name).map(|id| self.arrays.object.is_enabled(id));
        match self.state.capability(name).or_else(|| self.texture_capability(name)).or_else(of_array) {
            Some(enabled) => Ok(enabled),
            None => self.flag(name)?.map(|flag| *flag).or(self.debug.capability(name)).ok_or(unknown(name)),
        }
    }

    fn flag(&mut self, name: u32) -> GlResult<Option<&mut bool>> {
        Ok(if let Some(plane) = ClipPlane::of(name) {
            Some(&mut self.state.transform.clip_enabled[plane.0])
        } else if self.is_restart_capability(name) {
            Some(&mut self.arrays.restarts)
        } else if self.state.capability(name).is_some() {
            self.state.capability_mut(name)
        } else if self.features.has(Feature::Compatibility) {
            self.fixed_function_flag(name)?
        } else {
            None
        })
    }

    fn fixed_function_flag(&mut self, name: u32) -> GlResult<Option<&mut bool>> {
        Ok(if let Some(light) = LightNumber::of(name) {
            Some(&mut self.state.lighting.light_enabled[light.0])
        } else if let Some(coordinate) = GeneratedCoordinate::of(name) {
            let unit = self.coordinate_unit()?;
            Some(&mut self.state.texgen[unit].enabled[coordinate.0])
        } else if let Some(map) = MapTarget::of(name) {
            Some(&mut self.state.evaluation.enabled[map.index()])
        } else {
            self.pixels.mode.capability_mut(name)
        })
    }
}
