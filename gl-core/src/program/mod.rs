//! Shaders and programs (sections 2.15 and 3.11).

#[derive(Default)]
pub struct SharedPrograms {}

#[derive(Default)]
pub struct Programs {}
