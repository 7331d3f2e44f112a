//! Points (section 3.3).

use crate::base::require;
use crate::consts::*;
use crate::{Context, GlError, GlResult, Parameter, Params};
use gl_raster::limits::POINT_SIZE;
use gl_raster::state::{PointState, Sprite};

gl_enum! {
    pub enum SpriteOrigin {
        UpperLeft = GL_UPPER_LEFT,
        LowerLeft = GL_LOWER_LEFT,
    }
}

gl_enum! {
    pub enum PointParameter {
        SizeMin = GL_POINT_SIZE_MIN,
        SizeMax = GL_POINT_SIZE_MAX,
        FadeThreshold = GL_POINT_FADE_THRESHOLD_SIZE,
        Attenuation = GL_POINT_DISTANCE_ATTENUATION,
        SpriteOrigin = GL_POINT_SPRITE_COORD_ORIGIN,
    }
}

impl Parameter for PointParameter {
    fn count(&self) -> usize {
        if *self == Self::Attenuation { 3 } else { 1 }
    }
}

state_group! {
    pub struct Points {
        size: f32 = 1.0 => get GL_POINT_SIZE,
        smooth: bool = false => enable GL_POINT_SMOOTH if Compatibility,
        sprite: bool = false => enable GL_POINT_SPRITE if Compatibility,
        size_min: f32 = 0.0 => get GL_POINT_SIZE_MIN,
        size_max: f32 = POINT_SIZE => get GL_POINT_SIZE_MAX,
        fade_threshold: f32 = 1.0 => get GL_POINT_FADE_THRESHOLD_SIZE,
        attenuation: [f32; 3] = [1.0, 0.0, 0.0] => get GL_POINT_DISTANCE_ATTENUATION,
        origin: SpriteOrigin = SpriteOrigin::UpperLeft => get GL_POINT_SPRITE_COORD_ORIGIN,
    }
}

impl Points {
    pub fn for_renderer(
        &self,
        replaced_coordinates: u8,
        size_from_shader: bool,
        has_only_sprites: bool,
    ) -> PointState {
        let origin_upper_left = self.origin == SpriteOrigin::UpperLeft;
        PointState {
            size: self.size,
            size_range: [self.size_min.min(self.size_max), self.size_max].map(|size| size.min(POINT_SIZE)),
            attenuation: self.attenuation,
            fade_threshold: self.fade_threshold,
            smooth: self.smooth,
            sprite: (self.sprite || has_only_sprites)
                .then_some(Sprite { replaced_coordinates, origin_upper_left }),
            size_from_shader,
        }
    }
}

impl Context {
    pub fn point_size(&mut self, size: f32) -> GlResult {
        require(size > 0.0, GlError::invalid_value("size", size, "must be positive"))?;
        self.state.point.size = size;
        Ok(())
    }

    pub fn point_parameter(&mut self, name: PointParameter, value: Params) -> GlResult {
        let point = &mut *self.state.point;
        let [constant, linear, quadratic, _] = value.floats();
        match name {
            PointParameter::SizeMin => point.size_min = value.not_negative()?,
            PointParameter::SizeMax => point.size_max = value.not_negative()?,
            PointParameter::FadeThreshold => point.fade_threshold = value.not_negative()?,
            PointParameter::Attenuation => point.attenuation = [constant, linear, quadratic],
            PointParameter::SpriteOrigin => point.origin = value.to_enum()?,
        }
        Ok(())
    }
}
