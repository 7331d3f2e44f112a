//! What a unit says about its inputs, outputs and uniforms, besides their types.

use super::{Storage, Type};
use gl_raster::Topology;
use gl_raster::shader::Interpolation;

/// One field of a [`Block`]. It is a variable of its own, with the block's dimensions outside its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub name: String,
    pub ty: Type,
    pub is_row_major: bool,
    pub interpolation: Option<Interpolation>,
    pub is_centroid: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Packing {
    #[default]
    Shared,
    Packed,
    Std140,
}

/// An interface block (section 4.3.7 of GLSL 1.50).
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub name: String,
    pub storage: Storage,
    /// Otherwise the members are in the global scope.
    pub instance: Option<String>,
    /// Of an array of blocks, the outermost first. That one is zero until it is known.
    pub lengths: Vec<usize>,
    pub packing: Packing,
    pub members: Vec<Member>,
}

impl Block {
    /// The name of the variable that holds `member`. For a uniform it is also the API's name.
    pub fn variable_name(&self, member: &str) -> String {
        // Blocks of different storage may have one name.
        match (&self.instance, self.storage) {
            (None, _) => member.to_owned(),
            (_, Storage::Input) => format!("in {}.{member}", self.name),
            (_, Storage::Output) => format!("out {}.{member}", self.name),
            _ => format!("{}.{member}", self.name),
        }
    }

    /// How many blocks it stands for.
    pub fn count(&self) -> usize {
        self.lengths.iter().product()
    }
}

/// What a stage's `layout` declarations say.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StageLayout {
    pub input_primitive: Option<Topology>,
    pub output_primitive: Option<Topology>,
    pub max_vertices: Option<usize>,
    /// Set if `gl_FragCoord` is redeclared.
    pub frag_coord: Option<FragCoordConvention>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FragCoordConvention {
    pub origin_upper_left: bool,
    pub pixel_center_integer: bool,
}
