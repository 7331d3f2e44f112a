//! The pixel path (sections 3.6 and 4.3), which serves drawing, reading and textures.

#[derive(Default)]
pub struct Pixels {}
