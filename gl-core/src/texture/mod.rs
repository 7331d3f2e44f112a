//! Texturing (section 3.8): objects, their images and parameters, and the units that they are bound to.
//!
//! Images are shared with queued draws and copied on write. Each object caches the snapshot that the rasterizer
//! samples, and every change to any object of a share group advances the group's epoch, which is how the other
//! contexts learn to look again.

mod advice;
mod astc;
mod attributes;
mod blocks;
mod boxes;
mod bptc;
mod buffer;
mod completeness;
mod compressed;
mod copy;
mod describe;
mod direct;
mod dump;
mod egl_image;
mod env;
mod es_formats;
mod etc;
mod filter4;
mod format_queries;
mod formats;
mod image;
mod image_units;
mod level;
mod lowering;
mod mipmap;
mod mistakes;
mod multisample;
mod names;
mod object;
mod parameters;
mod query;
mod raw;
mod rgtc;
mod sampler;
mod storage;
mod target;
mod tint;
mod units;
mod views;
mod write;

pub(crate) use advice::Findings;
pub use attributes::{SavedTextureEnables, SavedTexturing};
pub use boxes::TexelBox;
pub use completeness::{Incomplete, Outline};
pub use compressed::CompressedImage;
pub(crate) use describe::TexturePreviews;
pub(crate) use dump::ImageViewer;
pub use egl_image::{EglImage, ImageRefusal, ImageSource};
pub use formats::{InternalFormat, component_type};
pub use gl_shader::limits::IMAGES;
pub use image::{Definition, Destination};
pub use level::{Level, LevelInfo};
pub use object::{Place, TextureObject, TextureState};
pub use parameters::TextureParameter;
pub use target::{ARRAY_LAYERS, ImageTarget, Target};
pub use units::ShaderTextures;

use crate::api::Profile;
use crate::base::Names;
use gl_raster::limits::{IMAGE_UNITS, TEXTURE_UNITS};
use gl_raster::system::Mutex;
use sampler::SamplerObject;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

#[derive(Default)]
pub struct SharedTextures {
    pub(crate) names: Mutex<Names<Arc<TextureObject>>>,
    pub(crate) samplers: Mutex<Names<Arc<SamplerObject>>>,
    epoch: AtomicU64,
}

impl SharedTextures {
    pub fn get(&self, name: u32) -> Option<Arc<TextureObject>> {
        self.names.lock().get(name).cloned()
    }

    /// Differs from an earlier value if a texture, a sampler, a renderbuffer or a framebuffer has changed since.
    #[inline]
    pub fn epoch(&self) -> u64 {
        self.epoch.load(Ordering::Acquire)
    }

    pub(crate) fn advance_epoch(&self) {
        self.epoch.fetch_add(1, Ordering::Release);
    }
}

pub struct Texturing {
    units: Box<[units::Unit; IMAGE_UNITS]>,
    /// For each unit.
    samplers: [Option<Arc<SamplerObject>>; IMAGE_UNITS],
    active: usize,
    image_units: [image_units::ImageUnit; gl_shader::limits::IMAGES],
    /// A command of direct state access is running. Those name a cube map whole, and its faces as layers.
    is_direct: bool,
    /// The objects named zero, which belong to the context.
    defaults: [Arc<TextureObject>; Target::ALL.len()],
    /// By target and level. `None` is an image that did not fit.
    proxies: BTreeMap<(usize, usize), Option<LevelInfo>>,
    /// A bit for each unit.
    coord_replace: u8,
    /// A bit for each unit whose texture the renderer may not have.
    stale_units: u128,
    shader: ShaderTextures,
    seamless_cube_maps: bool,
    profile: Profile,
    stale_combiners: bool,
    seen_epoch: u64,
    /// The base format of the texture that each unit applies.
    applied: [Option<crate::pixels::BaseFormat>; TEXTURE_UNITS],
    /// Allocated for images since the queue was last seen empty, and so at most what it keeps alive.
    bytes_since_flush: usize,
}

impl Texturing {
    pub fn new(profile: Profile) -> Self {
        let defaults = Target::ALL.map(|target| Arc::new(TextureObject::new(0, target).for_profile(profile)));
        Self {
            units: Box::new(std::array::from_fn(|_| units::Unit::new(defaults.clone()))),
            samplers: [const { None }; IMAGE_UNITS],
            seamless_cube_maps: false,
            profile,
            active: 0,
            image_units: std::array::from_fn(|_| image_units::ImageUnit::new(profile)),
            is_direct: false,
            defaults,
            proxies: BTreeMap::new(),
            coord_replace: 0,
            stale_units: 0,
            shader: ShaderTextures::default(),
            stale_combiners: false,
            seen_epoch: 0,
            applied: [None; TEXTURE_UNITS],
            bytes_since_flush: 0,
        }
    }
}
