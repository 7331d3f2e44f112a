//! EGL images: one image that textures and renderbuffers of any contexts have in common (`OES_EGL_image`).
//!
//! Images are copied on write, so the siblings cannot simply hold the same memory. After each write to one of them,
//! the others are handed its new image.

use super::storage::IMMUTABLE;
use super::{Level, LevelInfo, Place, Target, TextureObject, TextureState};
use crate::base::require;
use crate::{Context, GlError, GlResult, Shared};
use gl_raster::Image;
use gl_raster::system::Mutex;
use std::sync::{Arc, Weak};

pub struct EglImage {
    /// Of a plain 2D image.
    info: LevelInfo,
    latest: Mutex<Arc<Image>>,
    /// Each with its share group. Some may have been orphaned since.
    siblings: Mutex<Vec<(Weak<TextureObject>, Weak<Shared>)>>,
}

/// Where a sibling has an EGL image.
#[derive(Clone)]
pub(super) struct Link {
    image: Arc<EglImage>,
    place: Place,
    layer: u32,
}

/// What an EGL image is made from.
#[derive(Clone, Copy)]
pub enum ImageSource {
    Texture { target: Target, name: u32, place: Place, layer: usize },
    Renderbuffer(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImageRefusal {
    /// It is missing, incomplete, multisample or compressed.
    UnsuitableObject,
    NoSuchLevel,
    AlreadyShared,
    OutOfMemory,
}

fn copy_layer(source: &Image, from: u32, destination: &mut Image, to: u32) {
    for y in 0..source.size()[1] {
        destination.row_mut(y, to).copy_from_slice(source.row(y, from));
    }
}

impl Level {
    fn layer_image(&self, layer: u32) -> GlResult<Arc<Image>> {
        let [width, height, layers] = self.image.size();
        if layers == 1 {
            return Ok(self.image.clone());
        }
        let mut image = Image::new(self.image.format(), [width, height, 1])?;
        copy_layer(&self.image, layer, &mut image, 0);
        Ok(Arc::new(image))
    }

    fn set_layer_image(&mut self, layer: u32, image: &Arc<Image>) -> GlResult {
        if self.image.size() == image.size() {
            self.image = image.clone();
            self.is_written = true;
        } else {
            copy_layer(image, 0, self.image_mut()?, layer);
        }
        Ok(())
    }
}

impl TextureState {
    /// Defining any image anew ends all that the object had in common with others.
    pub(crate) fn orphan_images(&mut self) {
        self.shared_images.clear();
    }

    /// The level that `link` names, unless mipmap generation has since given it another shape.
    fn linked_level(&mut self, link: &Link) -> Option<&mut Level> {
        let LevelInfo { format, size, .. } = link.image.info;
        let fits = |level: &&mut Level| {
            level.info.format == format
                && level.info.size[..2] == size[..2]
                && (link.layer as usize) < level.info.size[2]
        };
        self.levels.get_mut(&link.place).filter(fits)
    }

    /// Section 3.9 of EGL 1.5: a texture that is not complete can give only level 0, and only if it has no other.
    fn check_as_source(&mut self, place: Place, layer: usize) -> Result<LevelInfo, ImageRefusal> {
        let has_faces = self.base_info().is_ok_and(|base| self.faces(0, base).all(|face| face.is_ok()));
        let is_lone_base = place.level == 0 && has_faces && self.levels.keys().all(|place| place.level == 0);
        if self.snapshot(None).is_err() && !is_lone_base {
            return Err(ImageRefusal::UnsuitableObject);
        }
        self.drop_snapshots();
        let info = self.info(place).ok_or(ImageRefusal::NoSuchLevel)?;
        if layer < info.layers() { Ok(info) } else { Err(ImageRefusal::UnsuitableObject) }
    }
}

impl TextureObject {
    /// Follows any write to its images. No texture may be locked.
    #[inline]
    pub(crate) fn publish_images(self: &Arc<Self>) -> GlResult {
        self.update_views()?;
        let links = self.lock().shared_images.clone();
        for link in links {
            let written = self.lock().linked_level(&link).map(|level| level.layer_image(link.layer));
            written.map_or(Ok(()), |image| link.image.hand_out(image?, self))?;
        }
        Ok(())
    }
}

impl EglImage {
    fn hand_out(self: &Arc<Self>, image: Arc<Image>, writer: &Arc<TextureObject>) -> GlResult {
        *self.latest.lock() = image.clone();
        let siblings = self.siblings.lock().clone();
        for (object, group) in siblings {
            let Some(object) = object.upgrade().filter(|object| !Arc::ptr_eq(object, writer)) else {
                continue;
            };
            let mut state = object.lock();
            let link = state.shared_images.iter().find(|link| Arc::ptr_eq(&link.image, self)).cloned();
            let Some(link) = link else { continue };
            state.drop_snapshots();
            state.linked_level(&link).map_or(Ok(()), |level| level.set_layer_image(link.layer, &image))?;
            group.upgrade().inspect(|group| group.textures.advance_epoch());
        }
        Ok(())
    }

    fn add_sibling(&self, object: &Arc<TextureObject>, group: &Arc<Shared>) {
        let mut siblings = self.siblings.lock();
        siblings.retain(|(known, _)| known.strong_count() > 0 && known.as_ptr() != Arc::as_ptr(object));
        siblings.push((Arc::downgrade(object), Arc::downgrade(group)));
    }

    pub fn new(group: &Arc<Shared>, source: ImageSource) -> Result<Arc<Self>, ImageRefusal> {
        let (object, place, layer) = match source {
            ImageSource::Texture { target, name, place, layer } => {
                (group.textures.get(name).filter(|object| object.target == target), place, layer)
            }
            ImageSource::Renderbuffer(name) => {
                (group.framebuffers.renderbuffers.lock().get(name).cloned(), Place::default(), 0)
            }
        };
        let object = object.ok_or(ImageRefusal::UnsuitableObject)?;
        let mut state = object.lock();
        let info = state.check_as_source(place, layer)?;
        if info.is_multisample || info.border || info.format.block_format().is_some() {
            return Err(ImageRefusal::UnsuitableObject);
        }
        let layer = layer as u32;
        if state.shared_images.iter().any(|link| link.place == place && link.layer == layer) {
            return Err(ImageRefusal::AlreadyShared);
        }
        let latest = state.levels[&place].layer_image(layer).or(Err(ImageRefusal::OutOfMemory))?;
        let info = LevelInfo::plain(info.format, [info.size[0], info.size[1], 1, 1], 2);
        let image = Arc::new(Self { info, latest: Mutex::new(latest), siblings: Mutex::default() });
        state.shared_images.push(Link { image: image.clone(), place, layer });
        image.add_sibling(&object, group);
        Ok(image)
    }

    /// Its handle is gone. A sibling that is left alone may give its image to a new one.
    pub fn release(self: &Arc<Self>) {
        let siblings: Vec<_> =
            self.siblings.lock().iter().filter_map(|(object, _)| object.upgrade()).collect();
        if let [only] = &siblings[..] {
            only.lock().shared_images.retain(|link| !Arc::ptr_eq(&link.image, self));
        }
    }
}

impl Context {
    pub fn egl_image_target_texture(&mut self, target: Target, image: Option<Arc<EglImage>>) -> GlResult {
        const RULE: &str = "must be GL_TEXTURE_2D or GL_TEXTURE_EXTERNAL_OES";
        require(
            matches!(target, Target::D2 | Target::External),
            GlError::invalid_enum("target", target.to_gl(), RULE),
        )?;
        let object = self.bound_texture(target).clone();
        require(object.lock().immutable_levels.is_none(), IMMUTABLE)?;
        self.become_sibling(&object, image)
    }

    pub(crate) fn become_sibling(
        &mut self,
        object: &Arc<TextureObject>,
        image: Option<Arc<EglImage>>,
    ) -> GlResult {
        let image =
            image.ok_or(GlError::new(crate::ErrorCode::InvalidValue, "image must be an EGL image"))?;
        // What is queued may draw to another sibling.
        self.flush_rendering()?;
        image.add_sibling(object, &self.shared);
        self.change_images(object, 0, |state| {
            let place = Place::default();
            let level = Level {
                info: image.info,
                image: image.latest.lock().clone(),
                blocks: Vec::new(),
                is_written: true,
                is_ahead: false,
            };
            state.levels = [(place, level)].into();
            state.shared_images = vec![Link { image, place, layer: 0 }];
            Ok(())
        })
    }
}
