//! Changes a texture's images without disturbing the draws that are queued with it.

use super::{Level, LevelInfo, Place, TextureObject, TextureState};
use crate::{Context, GlError, GlResult};
use std::sync::Arc;

/// An image of up to this size that queued draws hold is copied; for a larger one they are drawn first.
const COPIED_BYTES: u128 = 256 << 10;
/// The queue is drawn once it may be keeping this much of replaced and deleted images alive.
const RETAINED_BYTES: usize = 32 << 20;

pub(super) const UNDEFINED_IMAGE: GlError =
    GlError::invalid_operation("the texture has no image at this level");

impl Context {
    /// Lets `change` alter the images of `object`, for which it allocates about `bytes`.
    pub(crate) fn change_images(
        &mut self,
        object: &Arc<TextureObject>,
        bytes: u128,
        change: impl FnOnce(&mut TextureState) -> GlResult,
    ) -> GlResult {
        let retained = &mut self.texturing.bytes_since_flush;
        *retained = if self.renderer.is_empty() { 0 } else { retained.saturating_add(bytes as usize) };
        if *retained > RETAINED_BYTES || self.is_drawn_to(object) {
            self.texturing.bytes_since_flush = 0;
            self.flush_rendering()?;
        }
        self.release_textures();
        self.note_for_dump(object);
        let mut state = object.lock();
        state.drop_snapshots();
        let result = change(&mut state);
        drop(state);
        self.shared.textures.advance_epoch();
        result.and(object.publish_images())
    }

    /// Replaces an image. If `fills_all`, then `fill` writes every texel, and may be given the old ones.
    pub(super) fn define_level(
        &mut self,
        object: &Arc<TextureObject>,
        place: Place,
        info: LevelInfo,
        fills_all: bool,
        fill: impl FnOnce(&mut Level) -> GlResult,
    ) -> GlResult {
        self.change_images(object, info.bytes(), |state| {
            match state.levels.get_mut(&place).filter(|old| fills_all && old.info == info && !old.is_shared())
            {
                Some(old) => fill(old)?,
                None => {
                    let mut level = Level::new(info)?;
                    fill(&mut level)?;
                    state.levels.insert(place, level);
                }
            }
            state.after_change(place)
        })
    }

    /// Lets `edit` change part of an image that was found to have `info`.
    pub(super) fn edit_level(
        &mut self,
        object: &Arc<TextureObject>,
        place: Place,
        info: LevelInfo,
        edit: impl FnOnce(&mut Level) -> GlResult,
    ) -> GlResult {
        self.release_textures();
        let is_held = {
            let mut state = object.lock();
            state.drop_snapshots();
            state.levels.get(&place).is_some_and(Level::is_shared)
        };
        if is_held && info.bytes() > COPIED_BYTES {
            self.flush_rendering()?;
        }
        self.change_images(object, if is_held { info.bytes() } else { 0 }, |state| {
            // Another thread may have replaced the image since it was checked.
            edit(state.levels.get_mut(&place).filter(|level| level.info == info).ok_or(UNDEFINED_IMAGE)?)?;
            state.after_change(place)
        })
    }
}

impl TextureState {
    fn after_change(&mut self, place: Place) -> GlResult {
        if self.parameters.generate_mipmap && place.level == self.base_level() {
            self.generate_mipmaps(place.face)?;
        }
        Ok(())
    }
}
