//! What a unit says about its inputs, outputs and uniforms, besides their types.

use super::{Storage, Type};
use gl_raster::shader::Interpolation;
use gl_raster::{Domain, Spacing, Topology};

/// One field of a [`Block`]. It is a variable of its own, with the block's dimensions outside its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub name: String,
    pub ty: Type,
    pub is_row_major: bool,
    pub interpolation: Option<Interpolation>,
    pub is_centroid: bool,
    /// From a `layout` qualifier, in bytes.
    pub offset: Option<usize>,
    pub align: Option<usize>,
}

/// What qualifiers from GLSL 4.00 on say of a variable.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Decoration {
    pub is_sample: bool,
    pub is_patch: bool,
    pub is_read_only: bool,
    pub is_write_only: bool,
    /// `coherent` or `volatile`, which change nothing where every access reaches memory.
    pub is_coherent: bool,
    pub is_volatile: bool,
    pub component: usize,
    pub binding: Option<usize>,
    /// Of an atomic counter, in bytes.
    pub offset: usize,
    pub format: Option<&'static str>,
    pub stream: usize,
    /// Set for an output that transform feedback records: its buffer, and its offset in bytes.
    pub capture: Option<[usize; 2]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Packing {
    #[default]
    Shared,
    Packed,
    Std140,
    Std430,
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
    pub binding: Option<usize>,
    pub is_patch: bool,
    pub members: Vec<Member>,
}

impl Block {
    /// The name of the variable that holds `member`. For a uniform it is also the API's name.
    pub fn variable_name(&self, member: &str) -> String {
        // Blocks of different storage may have one name.
        match (&self.instance, self.storage) {
            (None, _) => member.to_owned(),
            (_, Storage::Buffer) => format!("buffer {}.{member}", self.name),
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
    /// Set if `gl_FragDepth` is redeclared: what it promises of the depth.
    pub frag_depth: Option<&'static str>,
    pub invocations: Option<usize>,
    pub patch_vertices: Option<usize>,
    pub domain: Option<Domain>,
    pub spacing: Option<Spacing>,
    pub is_clockwise: Option<bool>,
    pub point_mode: bool,
    pub local_size: Option<[usize; 3]>,
    pub tests_early: bool,
    /// A bit for each equation of advanced blending that the fragment shader allows.
    pub blend_modes: u16,
    /// In bytes, for each buffer of transform feedback.
    pub feedback_strides: [Option<usize>; crate::limits::FEEDBACK_BUFFERS],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FragCoordConvention {
    pub origin_upper_left: bool,
    pub pixel_center_integer: bool,
}
