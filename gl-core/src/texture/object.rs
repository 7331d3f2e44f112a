//! Texture objects (section 3.8.12).

use super::completeness::Snapshots;
use super::parameters::Parameters;
use super::{Level, LevelInfo, Target};
use gl_raster::system::Mutex;
use std::collections::BTreeMap;
use std::sync::MutexGuard;

/// Which of a texture's images.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub level: usize,
    pub face: usize,
}

pub struct TextureObject {
    pub name: u32,
    pub target: Target,
    state: Mutex<TextureState>,
}

pub struct TextureState {
    pub(super) target: Target,
    pub(super) parameters: Parameters,
    pub levels: BTreeMap<Place, Level>,
    /// Through a framebuffer object, at any time.
    pub(crate) was_drawn_to: bool,
    /// Where `--dump-textures` keeps its images, once it has any.
    pub(super) dump_folder: Option<std::path::PathBuf>,
    /// How many levels `glTexStorage` gave it, after which no image can be defined again.
    pub(super) immutable_levels: Option<usize>,
    /// What a buffer texture shows.
    pub(super) source: Option<super::buffer::Source>,
    /// Those of its images that are EGL images too.
    pub(super) shared_images: Vec<super::egl_image::Link>,
    /// Set once it is a view, or has one.
    pub(super) view: Option<super::views::Membership>,
    /// It follows the rules of OpenGL ES.
    pub(super) is_es: bool,
    pub(super) snapshots: Snapshots,
}

impl TextureObject {
    pub fn new(name: u32, target: Target) -> Self {
        let state = TextureState {
            target,
            parameters: Parameters::new(target),
            levels: BTreeMap::new(),
            was_drawn_to: false,
            dump_folder: None,
            immutable_levels: None,
            source: None,
            shared_images: Vec::new(),
            view: None,
            is_es: false,
            snapshots: Snapshots::default(),
        };
        Self { name, target, state: Mutex::new(state) }
    }

    /// A core profile has no luminance to show depths as.
    pub fn for_profile(self, profile: crate::api::Profile) -> Self {
        self.lock().is_es = profile == crate::api::Profile::Es;
        if profile != crate::api::Profile::Compatibility {
            self.lock().parameters.depth_mode = super::parameters::DepthMode::Red;
        }
        self
    }

    #[inline]
    pub fn lock(&self) -> MutexGuard<'_, TextureState> {
        self.state.lock()
    }

    pub fn info(&self, place: Place) -> Option<LevelInfo> {
        self.lock().info(place)
    }
}

impl TextureState {
    pub fn info(&self, place: Place) -> Option<LevelInfo> {
        self.levels.get(&place).map(|level| level.info)
    }

    /// Must come before any change, which it also spares a copy of the images.
    pub fn drop_snapshots(&mut self) {
        self.snapshots = Snapshots::default();
    }

    /// An immutable texture keeps it among the levels that it has.
    pub(crate) fn base_level(&self) -> usize {
        self.parameters.base_level.min(self.immutable_levels.map_or(usize::MAX, |levels| levels - 1))
    }

    pub(super) fn max_level(&self) -> usize {
        match self.immutable_levels {
            Some(levels) => self.parameters.max_level.clamp(self.base_level(), levels - 1),
            None => self.parameters.max_level,
        }
    }
}
