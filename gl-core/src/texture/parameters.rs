//! `glTexParameter` and `glGetTexParameter` (section 3.8.4).

use super::sampler::SamplerParameters;
use super::{Target, filter4};
use crate::api::{Feature, Features};
use crate::base::{clamp_unit, require};
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult, Parameter, Params, ToValues, Values};
use gl_raster::Swizzle;
use gl_raster::limits::FILTER4_SIZE;

gl_enum!(impl Swizzle { Red = GL_RED, Green = GL_GREEN, Blue = GL_BLUE, Alpha = GL_ALPHA, Zero = GL_ZERO, One = GL_ONE });

gl_enum! {
    pub enum DepthMode {
        Luminance = GL_LUMINANCE,
        Intensity = GL_INTENSITY,
        Alpha = GL_ALPHA,
        Red = GL_RED if ARB_texture_rg,
    }
}

gl_enum! {
    pub enum TextureParameter {
        WrapS = GL_TEXTURE_WRAP_S,
        WrapT = GL_TEXTURE_WRAP_T,
        WrapR = GL_TEXTURE_WRAP_R,
        WrapQ = GL_TEXTURE_WRAP_Q_SGIS,
        MinFilter = GL_TEXTURE_MIN_FILTER,
        MagFilter = GL_TEXTURE_MAG_FILTER,
        BorderColor = GL_TEXTURE_BORDER_COLOR,
        Priority = GL_TEXTURE_PRIORITY if Compatibility,
        MinLod = GL_TEXTURE_MIN_LOD,
        MaxLod = GL_TEXTURE_MAX_LOD,
        BaseLevel = GL_TEXTURE_BASE_LEVEL,
        MaxLevel = GL_TEXTURE_MAX_LEVEL,
        LodBias = GL_TEXTURE_LOD_BIAS,
        DepthMode = GL_DEPTH_TEXTURE_MODE if Compatibility,
        CompareMode = GL_TEXTURE_COMPARE_MODE,
        CompareFunc = GL_TEXTURE_COMPARE_FUNC,
        GenerateMipmap = GL_GENERATE_MIPMAP if Compatibility,
        MaxAnisotropy = GL_TEXTURE_MAX_ANISOTROPY_EXT,
        SrgbDecode = GL_TEXTURE_SRGB_DECODE_EXT if EXT_texture_sRGB_decode,
        SwizzleR =  GL_TEXTURE_SWIZZLE_R if ARB_texture_swizzle,
        SwizzleG = GL_TEXTURE_SWIZZLE_G if ARB_texture_swizzle,
        SwizzleB = GL_TEXTURE_SWIZZLE_B if ARB_texture_swizzle,
        SwizzleA = GL_TEXTURE_SWIZZLE_A if ARB_texture_swizzle,
        SwizzleRgba = GL_TEXTURE_SWIZZLE_RGBA if ARB_texture_swizzle,
        DepthStencilMode = GL_DEPTH_STENCIL_TEXTURE_MODE if ARB_stencil_texturing,
    }
}

impl Parameter for TextureParameter {
    fn count(&self) -> usize {
        if matches!(self, Self::BorderColor | Self::SwizzleRgba) { 4 } else { 1 }
    }
}

impl TextureParameter {
    /// Refuses a filter or a wrap mode that the context lacks.
    pub(super) fn require_known(self, params: Params, features: Features) -> GlResult {
        use TextureParameter::*;
        if !matches!(self, WrapS | WrapT | WrapR | MinFilter | MagFilter) {
            return Ok(());
        }
        let value = params.integer() as u32;
        if matches!(value, GL_CLAMP | GL_FILTER4_SGIS) {
            features.require_for_enum(Feature::Compatibility, "param", value)?;
        }
        if value == GL_MIRROR_CLAMP_TO_EDGE {
            features.require_for_enum(Feature::ARB_texture_mirror_clamp_to_edge, "param", value)?;
        }
        features.require_known_enum("param", value)
    }

    /// Of one of the four single swizzles.
    fn component(self) -> usize {
        self as usize - Self::SwizzleR as usize
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameters {
    pub sampler: SamplerParameters,
    pub base_level: usize,
    pub max_level: usize,
    pub depth_mode: DepthMode,
    /// Of a texture that has depths too.
    pub reads_stencil: bool,
    pub swizzle: [Swizzle; 4],
    pub four_tap_weights: Option<filter4::Weights>,
    pub generate_mipmap: bool,
    pub priority: f32,
}

impl Parameters {
    pub fn new(target: Target) -> Self {
        Self {
            sampler: if target.is_flat_image() {
                SamplerParameters::OF_RECTANGLE
            } else if target.is_multisample() {
                SamplerParameters::UNFILTERED
            } else {
                SamplerParameters::DEFAULT
            },
            base_level: 0,
            max_level: 1000,
            depth_mode: DepthMode::Luminance,
            reads_stencil: false,
            swizzle: Swizzle::IDENTITY,
            four_tap_weights: None,
            generate_mipmap: false,
            priority: 1.0,
        }
    }

    fn set(&mut self, gl: &Context, name: TextureParameter, params: Params) -> GlResult {
        use TextureParameter as Name;
        let level = || usize::from_gl(params.integer(), "param");
        match name {
            Name::Priority => self.priority = clamp_unit(params.color()[0].into()) as f32,
            Name::BaseLevel => self.base_level = level()?,
            Name::MaxLevel => self.max_level = level()?,
            Name::DepthMode => {
                self.depth_mode = DepthMode::admit(params.integer() as u32, "param", gl.features)?
            }
            Name::GenerateMipmap => self.generate_mipmap = params.boolean(),
            Name::DepthStencilMode => {
                let mode = params.integer() as u32;
                require(
                    matches!(mode, GL_DEPTH_COMPONENT | GL_STENCIL_INDEX),
                    GlError::invalid_enum("param", mode, "must be GL_DEPTH_COMPONENT or GL_STENCIL_INDEX"),
                )?;
                self.reads_stencil = mode == GL_STENCIL_INDEX;
            }
            Name::SwizzleR | Name::SwizzleG | Name::SwizzleB | Name::SwizzleA => {
                self.swizzle[name.component()] = params.to_enum()?;
            }
            Name::SwizzleRgba => {
                for (source, number) in self.swizzle.iter_mut().zip(params.numbers) {
                    *source = Params { numbers: [number; 4], ..params }.to_enum()?;
                }
            }
            _ => self.sampler.set(name, params)?,
        }
        Ok(())
    }

    fn get(&self, name: TextureParameter) -> GlResult<Values> {
        use TextureParameter as Name;
        Ok(match name {
            Name::Priority => self.priority.to_values().normalized(),
            Name::BaseLevel => self.base_level.to_values(),
            Name::MaxLevel => self.max_level.to_values(),
            Name::DepthMode => self.depth_mode.to_values(),
            Name::GenerateMipmap => self.generate_mipmap.to_values(),
            Name::DepthStencilMode => {
                if self.reads_stencil { GL_STENCIL_INDEX } else { GL_DEPTH_COMPONENT }.to_values()
            }
            Name::SwizzleR | Name::SwizzleG | Name::SwizzleB | Name::SwizzleA => {
                self.swizzle[name.component()].to_values()
            }
            Name::SwizzleRgba => self.swizzle.to_values(),
            _ => self.sampler.get(name)?,
        })
    }

    fn suit_flat_image(&self, param: i32) -> GlResult {
        let refused = |rule| GlError::invalid_enum("param", param as u32, rule);
        require(!self.sampler.repeats(3), refused("a rectangle or external texture cannot repeat"))?;
        require(!self.sampler.uses_mipmaps(), refused("a rectangle or external texture has no mipmaps"))?;
        let has_one_level =
            GlError::invalid_operation("the base level of a rectangle or external texture must be 0");
        require(self.base_level == 0, has_one_level.of("param", param))
    }
}

impl Context {
    pub fn tex_parameter(&mut self, target: Target, name: TextureParameter, params: Params) -> GlResult {
        let is_of_samplers = SamplerParameters::DEFAULT.get(name).is_ok();
        if is_of_samplers
            || !target.is_multisample()
            || !self.features.has(Feature::ARB_texture_storage_multisample)
        {
            target.require_filtered()?;
        }
        name.require_known(params, self.features)?;
        self.change_parameters(self.bound_texture(target), |parameters| {
            parameters.set(self, name, params)?;
            require(
                !target.is_multisample() || parameters.base_level == 0,
                GlError::invalid_operation("a multisample texture has one level"),
            )?;
            if target.is_flat_image() { parameters.suit_flat_image(params.integer()) } else { Ok(()) }
        })
    }

    pub fn tex_parameter_integers(
        &mut self,
        target: Target,
        name: TextureParameter,
        params: Params,
    ) -> GlResult {
        if name != TextureParameter::BorderColor {
            return self.tex_parameter(target, name, params);
        }
        target.require_filtered()?;
        // As floats, different integers may compare equal.
        let mut state = self.bound_texture(target).lock();
        state.parameters.sampler.set_integers(name, params)?;
        state.drop_snapshots();
        self.shared.textures.advance_epoch();
        Ok(())
    }

    pub fn get_tex_parameter_integers(&mut self, target: Target, name: u32) -> GlResult<Values> {
        let values = self.get_tex_parameter(target, name)?;
        let sampler = self.bound_texture(target).lock().parameters.sampler;
        if name == GL_TEXTURE_BORDER_COLOR {
            sampler.get_integers(TextureParameter::BorderColor)
        } else {
            Ok(values)
        }
    }

    /// Keeps the snapshots if `change` fails or changes nothing: programs set the same filter at every bind.
    pub(super) fn change_parameters(
        &self,
        object: &super::TextureObject,
        change: impl FnOnce(&mut Parameters) -> GlResult,
    ) -> GlResult {
        let mut state = object.lock();
        let mut parameters = state.parameters.clone();
        change(&mut parameters)?;
        if parameters != state.parameters {
            state.parameters = parameters;
            state.drop_snapshots();
            self.shared.textures.advance_epoch();
        }
        Ok(())
    }

    pub fn get_tex_parameter(&mut self, target: Target, name: u32) -> GlResult<Values> {
        require(
            target != Target::Buffer,
            GlError::invalid_enum("target", GL_TEXTURE_BUFFER, "has no parameters"),
        )?;
        let object = self.bound_texture(target);
        match name {
            GL_REQUIRED_TEXTURE_IMAGE_UNITS_OES if target == Target::External => Ok(1.to_values()),
            GL_TEXTURE_TARGET if self.features.has(Feature::ARB_direct_state_access) => {
                Ok(target.to_values())
            }
            GL_IMAGE_FORMAT_COMPATIBILITY_TYPE if self.features.has(Feature::ARB_shader_image_load_store) => {
                Ok(GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE.to_values())
            }
            GL_TEXTURE_VIEW_MIN_LEVEL..=GL_TEXTURE_VIEW_NUM_LAYERS
                if self.features.has(Feature::ARB_texture_view) =>
            {
                let state = object.lock();
                let view = state.view.clone().unwrap_or_default();
                let numbers = [
                    view.first_level,
                    state.immutable_levels.unwrap_or(0),
                    view.first_layer,
                    state.layer_count(),
                ];
                Ok(numbers[(name - GL_TEXTURE_VIEW_MIN_LEVEL) as usize].to_values())
            }
            GL_TEXTURE_RESIDENT => Ok(true.to_values()),
            GL_TEXTURE_FILTER4_SIZE_SGIS => filter4::check_target(target).map(|()| FILTER4_SIZE.to_values()),
            GL_TEXTURE_IMMUTABLE_FORMAT if self.features.has(Feature::ARB_texture_storage) => {
                Ok(object.lock().immutable_levels.is_some().to_values())
            }
            GL_TEXTURE_IMMUTABLE_LEVELS if self.features.has(Feature::ARB_ES3_compatibility) => {
                let state = object.lock();
                Ok(state
                    .view
                    .as_ref()
                    .map(|view| view.all_levels)
                    .or(state.immutable_levels)
                    .unwrap_or(0)
                    .to_values())
            }
            _ => {
                let values = object.lock().parameters.get(FromGl::admit(name, "pname", self.features)?)?;
                Ok(if name == GL_TEXTURE_BORDER_COLOR { self.reported_color(values) } else { values })
            }
        }
    }
}
