//! `glTexStorage`, which defines every level at once and for good (`ARB_texture_storage`).

use super::image::NewImage;
use super::{Definition, InternalFormat, Level, LevelInfo, Place, Target};
use crate::base::require;
use crate::consts::*;
use crate::{Context, GlError, GlResult};
use std::collections::BTreeMap;

pub(super) const IMMUTABLE: GlError = GlError::invalid_operation("the texture's storage is immutable");

fn chain(base: LevelInfo) -> impl Iterator<Item = LevelInfo> {
    std::iter::successors(Some(base), LevelInfo::halved)
}

impl Context {
    pub fn tex_storage_1d(&mut self, target: u32, levels: usize, format: u32, width: usize) -> GlResult {
        self.tex_storage(target, levels, format, &[width])
    }

    pub fn tex_storage_2d(
        &mut self,
        target: u32,
        levels: usize,
        format: u32,
        width: usize,
        height: usize,
    ) -> GlResult {
        self.tex_storage(target, levels, format, &[width, height])
    }

    pub fn tex_storage_3d(
        &mut self,
        target: u32,
        levels: usize,
        format: u32,
        width: usize,
        height: usize,
        depth: usize,
    ) -> GlResult {
        self.tex_storage(target, levels, format, &[width, height, depth])
    }

    fn tex_storage(&mut self, target: u32, levels: usize, internal_format: u32, sides: &[usize]) -> GlResult {
        let base = self.check_storage(target, levels, internal_format, sides)?;
        let target = base.target.target;
        if base.target.is_proxy {
            let fits = base.require_fit().is_ok();
            let mut infos = chain(base.info).take(if fits { levels } else { 0 });
            for level in 0..target.levels() {
                self.texturing.proxies.insert((target as usize, level), infos.next());
            }
            return Ok(());
        }

        self.make_immutable(&base, levels)
    }

    pub(super) fn make_immutable(&mut self, base: &NewImage, levels: usize) -> GlResult {
        let target = base.target.target;
        let object = self.bound_texture(target).clone();
        require(
            object.name != 0,
            GlError::invalid_operation("the default texture cannot be made immutable"),
        )?;
        require(object.lock().immutable_levels.is_none(), IMMUTABLE)?;
        base.require_fit()?;
        let mut images = BTreeMap::new();
        for (level, info) in chain(base.info).take(levels).enumerate() {
            for face in 0..target.faces() {
                images.insert(Place { level, face }, Level::new(info)?);
            }
        }
        self.change_images(&object, base.info.bytes(), |state| {
            state.orphan_images();
            state.levels = images;
            state.immutable_levels = Some(levels);
            Ok(())
        })
    }

    fn check_storage(
        &self,
        target: u32,
        levels: usize,
        internal_format: u32,
        sides: &[usize],
    ) -> GlResult<NewImage> {
        let is_face = (GL_TEXTURE_CUBE_MAP_POSITIVE_X..=GL_TEXTURE_CUBE_MAP_NEGATIVE_Z).contains(&target);
        require(!is_face, GlError::invalid_enum("target", target, "must name a whole texture"))?;
        let format = InternalFormat::find_in(self.features, internal_format);
        let is_sized = format.is_some_and(|format| format.is_sized);
        require(
            is_sized,
            GlError::invalid_enum("internalformat", internal_format, "must be a sized texture format"),
        )?;
        require(levels > 0, GlError::invalid_value("levels", 0, "must be at least 1"))?;
        require(!sides.contains(&0), GlError::invalid_value("width", 0, "each side must be at least 1"))?;

        let mut size = [1; 4];
        size[..sides.len()].copy_from_slice(sides);
        let target = if target == GL_TEXTURE_CUBE_MAP { GL_TEXTURE_CUBE_MAP_POSITIVE_X } else { target };
        let base = Definition { target, level: 0, internal_format, border: 0 }.check(
            self.features,
            size,
            sides.len(),
        )?;

        let most = if base.target.target == Target::Rectangle { 1 } else { chain(base.info).count() };
        let too_many =
            GlError::invalid_operation("is more than a texture of this size has").of("levels", levels as f64);
        require(levels <= most, too_many).map(|()| base)
    }
}
