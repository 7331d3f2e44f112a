//! Light sources (section 2.14.2).

use crate::consts::*;
use crate::{Context, GlResult, Parameter, Params, ToValues, Values};
use gl_raster::limits::LIGHTS;
use gl_raster::state::Light;
use glam::{Mat3, Vec3, Vec4};

gl_index!(pub struct LightNumber = GL_LIGHT0, LIGHTS);

gl_enum! {
    pub enum LightParameter {
        Ambient = GL_AMBIENT,
        Diffuse = GL_DIFFUSE,
        Specular = GL_SPECULAR,
        Position = GL_POSITION,
        SpotDirection = GL_SPOT_DIRECTION,
        SpotExponent = GL_SPOT_EXPONENT,
        SpotCutoff = GL_SPOT_CUTOFF,
        ConstantAttenuation = GL_CONSTANT_ATTENUATION,
        LinearAttenuation = GL_LINEAR_ATTENUATION,
        QuadraticAttenuation = GL_QUADRATIC_ATTENUATION,
    }
}

impl Parameter for LightParameter {
    fn count(&self) -> usize {
        match self {
            Self::Ambient | Self::Diffuse | Self::Specular | Self::Position => 4,
            Self::SpotDirection => 3,
            _ => 1,
        }
    }
}

pub fn initial(number: usize) -> Light {
    let color = if number == 0 { Vec4::ONE } else { Vec4::W };
    Light {
        ambient: Vec4::W,
        diffuse: color,
        specular: color,
        position: Vec4::Z,
        spot_direction: Vec3::NEG_Z,
        spot_exponent: 0.0,
        spot_cutoff: 180.0,
        attenuation: [1.0, 0.0, 0.0],
    }
}

impl Context {
    pub fn light(&mut self, number: LightNumber, name: LightParameter, value: Params) -> GlResult {
        let model_view = self.matrices.model_view.top;
        let light = &mut self.state.lighting.lights[number.0];
        let vector = Vec4::from(value.floats());
        match name {
            LightParameter::Ambient => light.ambient = value.color().into(),
            LightParameter::Diffuse => light.diffuse = value.color().into(),
            LightParameter::Specular => light.specular = value.color().into(),
            LightParameter::Position => light.position = model_view * vector,
            LightParameter::SpotDirection => {
                light.spot_direction = Mat3::from_mat4(model_view) * vector.truncate()
            }
            LightParameter::SpotExponent => light.spot_exponent = value.exponent()?,
            LightParameter::SpotCutoff if value.float() == 180.0 => light.spot_cutoff = 180.0,
            LightParameter::SpotCutoff => {
                light.spot_cutoff = value.up_to(90.0, "must be from 0 to 90, or 180")?
            }
            LightParameter::ConstantAttenuation => light.attenuation[0] = value.not_negative()?,
            LightParameter::LinearAttenuation => light.attenuation[1] = value.not_negative()?,
            LightParameter::QuadraticAttenuation => light.attenuation[2] = value.not_negative()?,
        }
        Ok(())
    }

    pub fn get_light(&mut self, number: LightNumber, name: LightParameter) -> GlResult<Values> {
        let light = &self.state.lighting.lights[number.0];
        Ok(match name {
            LightParameter::Ambient => Values::new(light.ambient.to_array()).normalized(),
            LightParameter::Diffuse => Values::new(light.diffuse.to_array()).normalized(),
            LightParameter::Specular => Values::new(light.specular.to_array()).normalized(),
            LightParameter::Position => Values::new(light.position.to_array()),
            LightParameter::SpotDirection => Values::new(light.spot_direction.to_array()),
            LightParameter::SpotExponent => light.spot_exponent.to_values(),
            LightParameter::SpotCutoff => light.spot_cutoff.to_values(),
            LightParameter::ConstantAttenuation => light.attenuation[0].to_values(),
            LightParameter::LinearAttenuation => light.attenuation[1].to_values(),
            LightParameter::QuadraticAttenuation => light.attenuation[2].to_values(),
        })
    }
}
