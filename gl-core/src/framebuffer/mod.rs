//! Framebuffers: the window system's, and framebuffer objects.

#[derive(Default)]
pub struct SharedFramebuffers {}

#[derive(Default)]
pub struct Framebuffers {}
