//! The parameters that say how to sample, and the objects that hold only those (`ARB_sampler_objects`).

use super::TextureParameter as Name;
use crate::base::require;
use crate::consts::*;
use crate::{Context, GlError, GlResult, Params, ToValues, Values};
use gl_raster::limits::{ANISOTROPY, IMAGE_UNITS};
use gl_raster::state::{CompareFunc, Filter, MipFilter, Sampler, Wrap};
use gl_raster::system::Mutex;
use std::sync::Arc;

gl_enum!(impl Wrap {
    Repeat = GL_REPEAT,
    MirroredRepeat = GL_MIRRORED_REPEAT,
    Clamp = GL_CLAMP,
    ClampToEdge = GL_CLAMP_TO_EDGE,
    ClampToBorder = GL_CLAMP_TO_BORDER,
    MirrorClampToEdge = GL_MIRROR_CLAMP_TO_EDGE,
});

gl_enum!(impl Filter { Nearest = GL_NEAREST, Linear = GL_LINEAR, FourTap = GL_FILTER4_SGIS });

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
    pub enum SrgbDecode {
        Decode = GL_DECODE_EXT,
        Skip = GL_SKIP_DECODE_EXT,
    }
}

/// A texture has these of its own, and a sampler object that is bound to its unit overrides them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SamplerParameters {
    wrap: [Wrap; 4],
    min_filter: MinFilter,
    mag_filter: Filter,
    border_color: [f32; 4],
    lod_range: [f32; 2],
    lod_bias: f32,
    compare_mode: CompareMode,
    compare_func: CompareFunc,
    max_anisotropy: f32,
    srgb: SrgbDecode,
    /// This one is the context's.
    pub is_seamless: bool,
}

impl SamplerParameters {
    pub const DEFAULT: Self = Self {
        wrap: [Wrap::Repeat; 4],
        min_filter: MinFilter::NearestMipmapLinear,
        mag_filter: Filter::Linear,
        border_color: [0.0; 4],
        lod_range: [-1000.0, 1000.0],
        lod_bias: 0.0,
        compare_mode: CompareMode::None,
        compare_func: CompareFunc::LessEqual,
        max_anisotropy: 1.0,
        srgb: SrgbDecode::Decode,
        is_seamless: false,
    };

    /// For the textures that are only fetched from.
    pub const UNFILTERED: Self =
        Self { min_filter: MinFilter::Nearest, mag_filter: Filter::Nearest, ..Self::DEFAULT };

    pub const OF_RECTANGLE: Self =
        Self { wrap: [Wrap::ClampToEdge; 4], min_filter: MinFilter::Linear, ..Self::DEFAULT };

    /// For a cube map. A filter that reads one texel needs no borders to be seamless, unless it is gathered from.
    pub fn seamless(self, is_gathered: bool) -> Self {
        let is_seamless =
            is_gathered || self.mag_filter != Filter::Nearest || self.min_filter.split().0 != Filter::Nearest;
        Self { wrap: [if is_seamless { Wrap::Clamp } else { Wrap::ClampToEdge }; 4], is_seamless, ..self }
    }

    pub fn blends_texels(&self) -> bool {
        self.mag_filter != Filter::Nearest
            || !matches!(self.min_filter, MinFilter::Nearest | MinFilter::NearestMipmapNearest)
    }

    pub fn compares(&self) -> bool {
        self.compare_mode == CompareMode::RToTexture
    }

    pub fn skips_srgb(&self) -> bool {
        self.srgb == SrgbDecode::Skip
    }

    pub fn uses_mipmaps(&self) -> bool {
        self.min_filter.split().1 != MipFilter::None
    }

    /// Along any of the first `axes`.
    pub fn repeats(&self, axes: usize) -> bool {
        self.wrap[..axes]
            .iter()
            .any(|wrap| matches!(wrap, Wrap::Repeat | Wrap::MirroredRepeat | Wrap::MirrorClampToEdge))
    }

    pub fn has_four_taps(&self) -> bool {
        self.min_filter == MinFilter::FourTap || self.mag_filter == Filter::FourTap
    }

    /// All but the weights of four taps, which belong to the texture.
    pub fn for_renderer(&self) -> Sampler {
        let (minify, mipmap) = self.min_filter.split();
        Sampler {
            wrap: self.wrap,
            magnify: self.mag_filter,
            minify,
            mipmap,
            lod_range: self.lod_range,
            lod_bias: self.lod_bias,
            max_anisotropy: self.max_anisotropy.min(ANISOTROPY),
            border_color: self.border_color,
            compare: self.compares().then_some(self.compare_func),
            ..Sampler::default()
        }
    }

    pub(super) fn set(&mut self, name: Name, params: Params) -> GlResult {
        match name {
            Name::WrapS | Name::WrapT | Name::WrapR | Name::WrapQ => {
                self.wrap[name as usize] = params.to_enum()?
            }
            Name::MinFilter => self.min_filter = params.to_enum()?,
            Name::MagFilter => self.mag_filter = params.to_enum()?,
            Name::BorderColor => self.border_color = params.color(),
            Name::MinLod => self.lod_range[0] = params.float(),
            Name::MaxLod => self.lod_range[1] = params.float(),
            Name::LodBias => self.lod_bias = params.float(),
            Name::CompareMode => self.compare_mode = params.to_enum()?,
            Name::CompareFunc => self.compare_func = params.to_enum()?,
            Name::SrgbDecode => self.srgb = params.to_enum()?,
            Name::MaxAnisotropy => {
                let too_small = GlError::invalid_value("param", params.float(), "must be at least 1");
                require(params.float() >= 1.0, too_small)?;
                self.max_anisotropy = params.float();
            }
            _ => return Err(not_of_samplers(name)),
        }
        Ok(())
    }

    /// The border of an integer texture keeps its bits, as the renderer's integer colours do.
    pub(super) fn set_integers(&mut self, name: Name, params: Params) -> GlResult {
        if name != Name::BorderColor {
            return self.set(name, params);
        }
        self.border_color = params.numbers.map(|number| f32::from_bits(number as i64 as u32));
        Ok(())
    }

    pub(super) fn get_integers(&self, name: Name) -> GlResult<Values> {
        if name != Name::BorderColor {
            return self.get(name);
        }
        Ok(self.border_color.map(|component| component.to_bits().cast_signed()).to_values())
    }

    pub(super) fn get(&self, name: Name) -> GlResult<Values> {
        Ok(match name {
            Name::WrapS | Name::WrapT | Name::WrapR | Name::WrapQ => self.wrap[name as usize].to_values(),
            Name::MinFilter => self.min_filter.to_values(),
            Name::MagFilter => self.mag_filter.to_values(),
            Name::BorderColor => self.border_color.to_values().normalized(),
            Name::MinLod => self.lod_range[0].to_values(),
            Name::MaxLod => self.lod_range[1].to_values(),
            Name::LodBias => self.lod_bias.to_values(),
            Name::CompareMode => self.compare_mode.to_values(),
            Name::CompareFunc => self.compare_func.to_values(),
            Name::SrgbDecode => self.srgb.to_values(),
            Name::MaxAnisotropy => self.max_anisotropy.to_values(),
            _ => return Err(not_of_samplers(name)),
        })
    }
}

fn not_of_samplers(name: Name) -> GlError {
    GlError::invalid_enum("pname", name.to_gl(), "is a parameter of textures, not of samplers")
}

pub struct SamplerObject {
    pub name: u32,
    pub parameters: Mutex<SamplerParameters>,
}

impl Context {
    pub fn gen_samplers(&mut self, names: &mut [u32]) -> GlResult {
        let mut samplers = self.shared.textures.samplers.lock();
        samplers.generate(names)?;
        for &name in names.iter() {
            let parameters = Mutex::new(SamplerParameters::DEFAULT);
            samplers.share(name, || Arc::new(SamplerObject { name, parameters }))?;
        }
        Ok(())
    }

    pub fn is_sampler(&mut self, name: u32) -> GlResult<bool> {
        Ok(self.sampler(name).is_ok())
    }

    /// Other contexts keep using a deleted sampler until they unbind it.
    pub fn delete_samplers(&mut self, names: &[u32]) -> GlResult {
        for &name in names {
            let Some(deleted) = self.shared.textures.samplers.lock().remove(name) else { continue };
            for binding in &mut self.texturing.samplers {
                binding.take_if(|bound| Arc::ptr_eq(bound, &deleted));
            }
            self.texturing.stale_units = u128::MAX;
        }
        Ok(())
    }

    fn sampler(&self, name: u32) -> GlResult<Arc<SamplerObject>> {
        let unknown = GlError::invalid_operation("is not the name of a sampler").of("sampler", name);
        self.shared.textures.samplers.lock().get(name).cloned().ok_or(unknown)
    }

    pub fn bind_sampler(&mut self, unit: u32, name: u32) -> GlResult {
        const RULE: &str = "must be below GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS";
        require((unit as usize) < IMAGE_UNITS, GlError::invalid_value("unit", unit, RULE))?;
        self.texturing.samplers[unit as usize] = if name == 0 { None } else { Some(self.sampler(name)?) };
        self.texturing.stale_units |= 1 << unit;
        Ok(())
    }

    pub fn sampler_parameter(&mut self, sampler: u32, name: Name, params: Params) -> GlResult {
        let sampler = self.sampler(sampler)?;
        name.require_known(params, self.features)?;
        let mut parameters = sampler.parameters.lock();
        let before = *parameters;
        parameters.set(name, params)?;
        if *parameters != before {
            self.shared.textures.advance_epoch();
        }
        Ok(())
    }

    pub fn get_sampler_parameter(&mut self, sampler: u32, name: Name) -> GlResult<Values> {
        self.sampler(sampler)?.parameters.lock().get(name)
    }

    pub fn sampler_parameter_integers(&mut self, sampler: u32, name: Name, params: Params) -> GlResult {
        self.sampler(sampler)?.parameters.lock().set_integers(name, params)?;
        self.shared.textures.advance_epoch();
        Ok(())
    }

    pub fn get_sampler_parameter_integers(&mut self, sampler: u32, name: Name) -> GlResult<Values> {
        self.sampler(sampler)?.parameters.lock().get_integers(name)
    }
}
