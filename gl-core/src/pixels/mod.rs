//! The pixel path (sections 3.6 and 4.3), which serves drawing, reading and textures.

use crate::{Context, Values};

state_group! {
    pub struct PixelMode {}
}

#[derive(Clone, Default)]
pub struct PixelStore {}

#[derive(Default)]
pub struct Pixels {
    pub mode: PixelMode,
    pub store: PixelStore,
}

impl Context {
    pub fn query_pixels(&self, _name: u32) -> Option<Values> {
        None
    }
}
