//! Texture objects (section 3.8.12).

use super::parameters::Parameters;
use super::{Incomplete, Level, LevelInfo, Target};
use crate::pixels::BaseFormat;
use gl_raster::Texture;
use gl_raster::system::Mutex;
use std::collections::BTreeMap;
use std::sync::Arc;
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
    /// Where `--dump-textures` keeps its images, once it has any.
    pub(super) dump_folder: Option<std::path::PathBuf>,
    snapshot: Option<Result<Snapshot, Incomplete>>,
}

/// A complete texture, with the base format that the environment sees.
pub(super) type Snapshot = (Arc<Texture>, BaseFormat);

impl TextureObject {
    pub fn new(name: u32, target: Target) -> Self {
        let state = TextureState {
            target,
            parameters: Parameters::new(target),
            levels: BTreeMap::new(),
            dump_folder: None,
            snapshot: None,
        };
        Self { name, target, state: Mutex::new(state) }
    }

    #[inline]
    pub fn lock(&self) -> MutexGuard<'_, TextureState> {
        self.state.lock()
    }

    pub fn info(&self, place: Place) -> Option<LevelInfo> {
        self.lock().info(place)
    }

    /// What to sample, or why the texture is incomplete.
    pub fn snapshot(&self) -> Result<Arc<Texture>, Incomplete> {
        self.lock().snapshot().as_ref().map(|(texture, _)| texture.clone()).map_err(|reason| *reason)
    }
}

impl TextureState {
    pub fn info(&self, place: Place) -> Option<LevelInfo> {
        self.levels.get(&place).map(|level| level.info)
    }

    /// Must come before any change, which it also spares a copy of the images.
    pub fn drop_snapshot(&mut self) {
        self.snapshot = None;
    }

    #[inline]
    pub(super) fn snapshot(&mut self) -> &Result<Snapshot, Incomplete> {
        if self.snapshot.is_none() {
            self.snapshot = Some(self.make_snapshot());
        }
        self.snapshot.get_or_insert(Err(Incomplete::NoBaseImage { level: 0 }))
    }
}
