//! Lighting and the shading model (section 2.14).

mod light;
mod material;

pub use light::LightNumber;
pub use material::{MaterialParameter, Materials};

use crate::base::Face;
use crate::consts::*;
use crate::fragment::Clamping;
use crate::{Context, GlResult, Parameter, Params};
use gl_raster::limits::LIGHTS;
use gl_raster::state::{Light, Lighting};

gl_enum! {
    pub enum ShadeModel {
        Flat = GL_FLAT,
        Smooth = GL_SMOOTH,
    }
}

gl_enum! {
    pub enum ColorControl {
        Single = GL_SINGLE_COLOR,
        SeparateSpecular = GL_SEPARATE_SPECULAR_COLOR,
    }
}

gl_enum! {
    pub enum ModelParameter {
        Ambient = GL_LIGHT_MODEL_AMBIENT,
        LocalViewer = GL_LIGHT_MODEL_LOCAL_VIEWER,
        TwoSide = GL_LIGHT_MODEL_TWO_SIDE,
        ColorControl = GL_LIGHT_MODEL_COLOR_CONTROL,
    }
}

impl Parameter for ModelParameter {
    fn count(&self) -> usize {
        if *self == Self::Ambient { 4 } else { 1 }
    }
}

state_group! {
    pub struct LightingState {
        enabled: bool = false => enable GL_LIGHTING,
        shade_model: ShadeModel = ShadeModel::Smooth => get GL_SHADE_MODEL,
        scene_ambient: [f32; 4] = [0.2, 0.2, 0.2, 1.0] => normalized GL_LIGHT_MODEL_AMBIENT,
        local_viewer: bool = false => get GL_LIGHT_MODEL_LOCAL_VIEWER,
        two_sided: bool = false => get GL_LIGHT_MODEL_TWO_SIDE,
        color_control: ColorControl = ColorControl::Single => get GL_LIGHT_MODEL_COLOR_CONTROL,
        color_material: bool = false => enable GL_COLOR_MATERIAL,
        tracked_face: Face = Face::Both => get GL_COLOR_MATERIAL_FACE,
        tracked: MaterialParameter = MaterialParameter::AmbientAndDiffuse => get GL_COLOR_MATERIAL_PARAMETER,
        vertex_clamp: Clamping = Clamping::Always => get GL_CLAMP_VERTEX_COLOR if ARB_color_buffer_float,
        materials: Materials = material::initial(),
        lights: [Light; LIGHTS] = std::array::from_fn(light::initial),
        light_enabled: [bool; LIGHTS] = [false; LIGHTS],
    }
}

impl LightingState {
    /// `varying` has a bit for each material property that the draw's vertices carry.
    pub fn model(&self, varying: u16) -> Option<Lighting> {
        let lights = self.lights.iter().zip(self.light_enabled);
        self.enabled.then(|| Lighting {
            lights: lights.filter(|(_, enabled)| *enabled).map(|(light, _)| *light).collect(),
            materials: [0, 1].map(|side| self.material(side, varying)),
            scene_ambient: self.scene_ambient.into(),
            local_viewer: self.local_viewer,
            two_sided: self.two_sided,
            separate_specular: self.color_control == ColorControl::SeparateSpecular,
        })
    }
}

impl Context {
    pub fn shade_model(&mut self, model: ShadeModel) -> GlResult {
        if self.state.lighting.shade_model != model {
            self.state.lighting.shade_model = model;
        }
        Ok(())
    }

    pub fn light_model(&mut self, name: ModelParameter, value: Params) -> GlResult {
        let lighting = &mut *self.state.lighting;
        match name {
            ModelParameter::Ambient => lighting.scene_ambient = value.color(),
            ModelParameter::LocalViewer => lighting.local_viewer = value.boolean(),
            ModelParameter::TwoSide => lighting.two_sided = value.boolean(),
            ModelParameter::ColorControl => lighting.color_control = value.to_enum()?,
        }
        Ok(())
    }
}
