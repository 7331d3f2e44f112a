//! `glTexParameter` and `glGetTexParameter` (section 3.8.4).

use super::{Target, filter4};
use crate::base::{clamp_color, clamp_unit, require};
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult, Parameter, Params, ToValues, Values};
use gl_raster::limits::{ANISOTROPY, FILTER4_SIZE};
use gl_raster::state::{CompareFunc, DepthMode, Filter, MipFilter, Sampler, Wrap};

gl_enum!(impl Wrap {
    Repeat = GL_REPEAT,
    MirroredRepeat = GL_MIRRORED_REPEAT,
    Clamp = GL_CLAMP,
    ClampToEdge = GL_CLAMP_TO_EDGE,
    ClampToBorder = GL_CLAMP_TO_BORDER,
});
gl_enum!(impl Filter { Nearest = GL_NEAREST, Linear = GL_LINEAR, FourTap = GL_FILTER4_SGIS });
gl_enum!(impl DepthMode { Luminance = GL_LUMINANCE, Intensity = GL_INTENSITY, Alpha = GL_ALPHA });

gl_enum! {
    pub enum MinFilter {
        Nearest = GL_NEAREST,
        Linear = GL_LINEAR,
        NearestMipmapNearest = GL_NEAREST_MIPMAP_NEAREST,
        LinearMipmapNearest = GL_LINEAR_MIPMAP_NEAREST,
        NearestMipmapLinear = GL_NEAREST_MIPMAP_LINEAR,
        LinearMipmapLinear = GL_LINEAR_MIPMAP_LINEAR,
        FourTap = GL_FILTER4_SGIS,
    }
}

impl MinFilter {
    fn split(self) -> (Filter, MipFilter) {
        match self {
            Self::Nearest => (Filter::Nearest, MipFilter::None),
            Self::Linear => (Filter::Linear, MipFilter::None),
            Self::NearestMipmapNearest => (Filter::Nearest, MipFilter::Nearest),
            Self::LinearMipmapNearest => (Filter::Linear, MipFilter::Nearest),
            Self::NearestMipmapLinear => (Filter::Nearest, MipFilter::Linear),
            Self::LinearMipmapLinear => (Filter::Linear, MipFilter::Linear),
            Self::FourTap => (Filter::FourTap, MipFilter::None),
        }
    }
}

gl_enum! {
    pub enum CompareMode {
        None = GL_NONE,
        RToTexture = GL_COMPARE_R_TO_TEXTURE,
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
        Priority = GL_TEXTURE_PRIORITY,
        MinLod = GL_TEXTURE_MIN_LOD,
        MaxLod = GL_TEXTURE_MAX_LOD,
        BaseLevel = GL_TEXTURE_BASE_LEVEL,
        MaxLevel = GL_TEXTURE_MAX_LEVEL,
        LodBias = GL_TEXTURE_LOD_BIAS,
        DepthMode = GL_DEPTH_TEXTURE_MODE,
        CompareMode = GL_TEXTURE_COMPARE_MODE,
        CompareFunc = GL_TEXTURE_COMPARE_FUNC,
        GenerateMipmap = GL_GENERATE_MIPMAP,
        MaxAnisotropy = GL_TEXTURE_MAX_ANISOTROPY_EXT,
    }
}

impl Parameter for TextureParameter {
    fn count(&self) -> usize {
        if *self == Self::BorderColor { 4 } else { 1 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameters {
    /// All but the fields that [`Self::sampler`] works out.
    pub given: Sampler,
    min_filter: MinFilter,
    compare_mode: CompareMode,
    compare_func: CompareFunc,
    pub base_level: usize,
    pub max_level: usize,
    pub generate_mipmap: bool,
    pub priority: f32,
}

impl Parameters {
    pub fn new(target: Target) -> Self {
        let (wrap, min_filter) = match target {
            Target::Rectangle => (Wrap::ClampToEdge, MinFilter::Linear),
            _ => (Wrap::Repeat, MinFilter::NearestMipmapLinear),
        };
        Self {
            given: Sampler { wrap: [wrap; 4], ..Sampler::default() },
            min_filter,
            compare_mode: CompareMode::None,
            compare_func: CompareFunc::LessEqual,
            base_level: 0,
            max_level: 1000,
            generate_mipmap: false,
            priority: 1.0,
        }
    }

    pub fn sampler(&self, srgb: bool, is_depth: bool) -> Sampler {
        let (minify, mipmap) = self.min_filter.split();
        let compare = (is_depth && self.compare_mode == CompareMode::RToTexture).then_some(self.compare_func);
        let four_tap_weights =
            [minify, self.given.magnify].contains(&Filter::FourTap).then(|| filter4::weights(self));
        let max_anisotropy = self.given.max_anisotropy.min(ANISOTROPY);
        Sampler { minify, mipmap, srgb, compare, four_tap_weights, max_anisotropy, ..self.given.clone() }
    }

    fn set(&mut self, name: TextureParameter, params: Params) -> GlResult {
        use TextureParameter as Name;
        let level = || usize::from_gl(params.integer(), "param");
        match name {
            Name::WrapS | Name::WrapT | Name::WrapR | Name::WrapQ => {
                self.given.wrap[name as usize] = params.to_enum()?
            }
            Name::MinFilter => self.min_filter = params.to_enum()?,
            Name::MagFilter => self.given.magnify = params.to_enum()?,
            Name::BorderColor => self.given.border_color = clamp_color(params.color()),
            Name::Priority => self.priority = clamp_unit(params.color()[0].into()) as f32,
            Name::MinLod => self.given.lod_range[0] = params.float(),
            Name::MaxLod => self.given.lod_range[1] = params.float(),
            Name::BaseLevel => self.base_level = level()?,
            Name::MaxLevel => self.max_level = level()?,
            Name::LodBias => self.given.lod_bias = params.float(),
            Name::DepthMode => self.given.depth_mode = params.to_enum()?,
            Name::CompareMode => self.compare_mode = params.to_enum()?,
            Name::CompareFunc => self.compare_func = params.to_enum()?,
            Name::GenerateMipmap => self.generate_mipmap = params.boolean(),
            Name::MaxAnisotropy => {
                let too_small = GlError::invalid_value("param", params.float(), "must be at least 1");
                require(params.float() >= 1.0, too_small)?;
                self.given.max_anisotropy = params.float();
            }
        }
        Ok(())
    }

    fn get(&self, name: TextureParameter) -> Values {
        use TextureParameter as Name;
        match name {
            Name::WrapS | Name::WrapT | Name::WrapR | Name::WrapQ => {
                self.given.wrap[name as usize].to_values()
            }
            Name::MinFilter => self.min_filter.to_gl().to_values(),
            Name::MagFilter => self.given.magnify.to_values(),
            Name::BorderColor => self.given.border_color.to_values().normalized(),
            Name::Priority => self.priority.to_values().normalized(),
            Name::MinLod => self.given.lod_range[0].to_values(),
            Name::MaxLod => self.given.lod_range[1].to_values(),
            Name::BaseLevel => self.base_level.to_values(),
            Name::MaxLevel => self.max_level.to_values(),
            Name::LodBias => self.given.lod_bias.to_values(),
            Name::DepthMode => self.given.depth_mode.to_values(),
            Name::CompareMode => self.compare_mode.to_gl().to_values(),
            Name::CompareFunc => self.compare_func.to_values(),
            Name::GenerateMipmap => self.generate_mipmap.to_values(),
            Name::MaxAnisotropy => self.given.max_anisotropy.to_values(),
        }
    }

    /// A rectangle texture has no mipmaps and does not repeat.
    fn suit_rectangle(&self, param: i32) -> GlResult {
        let refused = |rule| GlError::invalid_enum("param", param as u32, rule);
        let repeats =
            self.given.wrap[..3].iter().any(|wrap| matches!(wrap, Wrap::Repeat | Wrap::MirroredRepeat));
        require(!repeats, refused("a rectangle texture cannot repeat"))?;
        require(self.min_filter.split().1 == MipFilter::None, refused("a rectangle texture has no mipmaps"))?;
        let has_one_level = GlError::invalid_operation("the base level of a rectangle texture must be 0");
        require(self.base_level == 0, has_one_level.of("param", param))
    }
}

impl Context {
    pub fn tex_parameter(&mut self, target: Target, name: TextureParameter, params: Params) -> GlResult {
        self.change_parameters(self.bound_texture(target), |parameters| {
            parameters.set(name, params)?;
            if target == Target::Rectangle { parameters.suit_rectangle(params.integer()) } else { Ok(()) }
        })
    }

    /// Keeps the snapshot if `change` fails or changes nothing: programs set the same filter at every bind.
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
            state.drop_snapshot();
            self.shared.textures.advance_epoch();
        }
        Ok(())
    }

    pub fn get_tex_parameter(&mut self, target: Target, name: u32) -> GlResult<Values> {
        Ok(match name {
            GL_TEXTURE_RESIDENT => true.to_values(),
            GL_TEXTURE_FILTER4_SIZE_SGIS => {
                filter4::check_target(target).map(|()| FILTER4_SIZE.to_values())?
            }
            _ => self.bound_texture(target).lock().parameters.get(FromGl::from_gl(name, "pname")?),
        })
    }
}
