//! Texturing (section 3.8).

#[derive(Default)]
pub struct SharedTextures {}

#[derive(Default)]
pub struct Texturing {}
