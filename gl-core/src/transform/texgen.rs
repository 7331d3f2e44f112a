//! Generating texture coordinates (section 2.11.4).

use crate::consts::*;
use crate::{Context, GlError, GlResult, Parameter, Params, ToValues, Values};
use gl_raster::state::TexGen;
use glam::{DVec4, Mat4};

gl_index!(pub struct Coordinate = GL_S, 4);

gl_enum! {
    enum Mode {
        ObjectLinear = GL_OBJECT_LINEAR,
        EyeLinear = GL_EYE_LINEAR,
        SphereMap = GL_SPHERE_MAP,
        ReflectionMap = GL_REFLECTION_MAP,
        NormalMap = GL_NORMAL_MAP,
    }
}

gl_enum! {
    pub enum TexGenParameter {
        Mode = GL_TEXTURE_GEN_MODE,
        ObjectPlane = GL_OBJECT_PLANE,
        EyePlane = GL_EYE_PLANE,
    }
}

impl Parameter for TexGenParameter {
    fn count(&self) -> usize {
        if *self == Self::Mode { 1 } else { 4 }
    }
}

/// Each array is for s, t, r and q.
#[derive(Clone, Debug, PartialEq)]
pub struct TexGenUnit {
    pub enabled: [bool; 4],
    modes: [Mode; 4],
    pub object_planes: [[f32; 4]; 4],
    pub eye_planes: [[f32; 4]; 4],
}

impl Default for TexGenUnit {
    fn default() -> Self {
        let planes = Mat4::from_diagonal([1.0, 1.0, 0.0, 0.0].into()).to_cols_array_2d();
        Self { enabled: [false; 4], modes: [Mode::EyeLinear; 4], object_planes: planes, eye_planes: planes }
    }
}

impl TexGenUnit {
    pub fn generators(&self) -> [Option<TexGen>; 4] {
        std::array::from_fn(|coordinate| {
            self.enabled[coordinate].then(|| match self.modes[coordinate] {
                Mode::ObjectLinear => TexGen::ObjectLinear(self.object_planes[coordinate].into()),
                Mode::EyeLinear => TexGen::EyeLinear(self.eye_planes[coordinate].into()),
                Mode::SphereMap => TexGen::SphereMap,
                Mode::ReflectionMap => TexGen::ReflectionMap,
                Mode::NormalMap => TexGen::NormalMap,
            })
        })
    }
}

impl Context {
    pub fn tex_gen(
        &mut self,
        Coordinate(index): Coordinate,
        name: TexGenParameter,
        value: Params,
    ) -> GlResult {
        let unit = self.coordinate_unit()?;
        match name {
            TexGenParameter::Mode => {
                let mode: Mode = value.to_enum()?;
                let coordinates = match mode {
                    Mode::SphereMap => 2,
                    Mode::ReflectionMap | Mode::NormalMap => 3,
                    Mode::ObjectLinear | Mode::EyeLinear => 4,
                };
                if index >= coordinates {
                    return Err(GlError::invalid_enum("param", mode.to_gl(), "cannot make this coordinate"));
                }
                self.state.texgen[unit].modes[index] = mode;
            }
            TexGenParameter::ObjectPlane => self.state.texgen[unit].object_planes[index] = value.floats(),
            TexGenParameter::EyePlane => {
                let plane = self.plane_in_eye_space(DVec4::from(value.numbers));
                self.state.texgen[unit].eye_planes[index] = plane.as_vec4().into();
            }
        }
        Ok(())
    }

    pub fn get_tex_gen(&mut self, Coordinate(index): Coordinate, name: TexGenParameter) -> GlResult<Values> {
        let unit = &self.state.texgen[self.coordinate_unit()?];
        Ok(match name {
            TexGenParameter::Mode => unit.modes[index].to_values(),
            TexGenParameter::ObjectPlane => unit.object_planes[index].to_values(),
            TexGenParameter::EyePlane => unit.eye_planes[index].to_values(),
        })
    }
}
