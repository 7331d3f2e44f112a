//! The handles of EGL images. EGL makes them, and GL calls look them up without a display.

use super::{Table, new_handle};
use gl_core::texture::EglImage;
use std::sync::Arc;

/// Each with its display.
static IMAGES: Table<usize, (usize, Arc<EglImage>)> = Table::new();

pub fn add(display: usize, image: Arc<EglImage>) -> usize {
    let handle = new_handle();
    IMAGES.insert(handle, (display, image));
    handle
}

pub fn find(handle: usize) -> Option<Arc<EglImage>> {
    IMAGES.get(handle).map(|(_, image)| image)
}

/// `None` if the display has no such image.
pub fn destroy(display: usize, handle: usize) -> Option<()> {
    IMAGES.get(handle).filter(|(owner, _)| *owner == display)?;
    IMAGES.remove(handle).map(|(_, image)| image.release())
}

pub fn destroy_all(display: usize) {
    for (handle, _) in IMAGES.entries() {
        destroy(display, handle);
    }
}
