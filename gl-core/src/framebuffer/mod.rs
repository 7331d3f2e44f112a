//! Framebuffers: the window system's, and framebuffer objects.

use crate::{Context, GlResult, Values};

#[derive(Default)]
pub struct SharedFramebuffers {}

#[derive(Default)]
pub struct Framebuffers {}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TargetInfo {
    pub size: [u32; 2],
    pub has_depth: bool,
    pub has_stencil: bool,
    pub multisample: bool,
}

pub struct SavedDrawBuffers {}
pub struct SavedReadBuffer {}

impl Context {
    pub fn flush_rendering(&mut self) -> GlResult {
        Ok(())
    }
    pub fn present_front(&mut self) -> GlResult {
        Ok(())
    }
    pub fn draw_target(&mut self) -> GlResult<TargetInfo> {
        Ok(TargetInfo::default())
    }
    pub fn query_framebuffers(&self, _name: u32) -> Option<Values> {
        None
    }
    pub fn clear_accumulation(&mut self, _color: [f32; 4]) -> GlResult {
        Ok(())
    }
    pub fn save_draw_buffers(&self) -> SavedDrawBuffers {
        SavedDrawBuffers {}
    }
    pub fn restore_draw_buffers(&mut self, _saved: &SavedDrawBuffers) -> GlResult {
        Ok(())
    }
    pub fn save_read_buffer(&self) -> SavedReadBuffer {
        SavedReadBuffer {}
    }
    pub fn restore_read_buffer(&mut self, _saved: &SavedReadBuffer) {}
}
