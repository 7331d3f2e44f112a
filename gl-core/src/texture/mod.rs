//! Texturing (section 3.8).

use crate::{Context, GlResult, Values};
use gl_raster::limits::TEXTURE_UNITS;
use gl_raster::state::Combiner;

#[derive(Default)]
pub struct SharedTextures {}

#[derive(Default)]
pub struct Texturing {}

pub struct SavedTexturing {}
pub struct SavedTextureEnables {}

impl Context {
    pub fn active_texture_unit(&self) -> usize {
        0
    }
    pub fn sync_textures(&mut self) -> Option<[Option<Combiner>; TEXTURE_UNITS]> {
        None
    }
    pub fn coord_replace_mask(&self) -> u8 {
        0
    }
    pub fn set_coord_replace_mask(&mut self, _mask: u8) {}
    pub fn query_texturing(&self, _name: u32) -> Option<Values> {
        None
    }
    pub fn texture_capability(&self, _name: u32) -> Option<bool> {
        None
    }
    pub fn set_texture_capability(&mut self, _name: u32, _on: bool) -> Option<GlResult> {
        None
    }
    pub fn save_texturing(&self) -> SavedTexturing {
        SavedTexturing {}
    }
    pub fn restore_texturing(&mut self, _saved: &SavedTexturing) {}
    pub fn save_texture_enables(&self) -> SavedTextureEnables {
        SavedTextureEnables {}
    }
    pub fn restore_texture_enables(&mut self, _saved: &SavedTextureEnables) {}
}
