//! What the fragment stage reads of its primitives.

use super::{Code, Input, Varying};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Needs {
    pub color: bool,
    pub secondary_color: bool,
    pub fog: bool,
    /// A bit for each set.
    pub coordinates: u8,
    /// Floats that only shaders know.
    pub user_floats: u16,
    pub point_coord: bool,
    /// Any part of an [`super::Identity`].
    pub identity: bool,
}

impl Needs {
    /// All that fixed function has.
    pub const EVERYTHING: Self = Self {
        color: true,
        secondary_color: true,
        fog: true,
        coordinates: u8::MAX,
        user_floats: 0,
        point_coord: false,
        identity: false,
    };

    pub fn of_shader(fragment: &Code) -> Self {
        let mut needs = Self::default();
        for (input, _) in &fragment.inputs {
            match *input {
                Input::Varying(Varying::Color { secondary: false, .. }) => needs.color = true,
                Input::Varying(Varying::Color { secondary: true, .. }) => needs.secondary_color = true,
                Input::Varying(Varying::TexCoord { set, .. }) => needs.coordinates |= 1 << set,
                Input::Varying(Varying::FogCoord) => needs.fog = true,
                Input::Varying(Varying::User(number)) => {
                    needs.user_floats = needs.user_floats.max(number + 1)
                }
                Input::PointCoord(_) => needs.point_coord = true,
                Input::Identity(_) => needs.identity = true,
                _ => {}
            }
        }
        needs
    }
}
