//! Declarations with qualifiers and nothing else, and the arrays whose lengths they give.

use super::layout::Key;
use crate::Stage;
use crate::front::layout::Layout;
use crate::front::lexer::{Class, Token};
use crate::front::qualifiers::Qualifiers;
use crate::front::{Checked, Parser, Position};
use crate::ir::{Packing, Scalar, Storage, Type, Variable};
use crate::limits::{
    COUNTER_BUFFERS, GEOMETRY_INVOCATIONS, GEOMETRY_OUTPUT_VERTICES, VERTEX_STREAMS, WORK_GROUP_SIZE,
};
use gl_raster::Topology;
use gl_raster::limits::{GROUP_INVOCATIONS, PATCH_VERTICES};

/// What the declarations that say nothing get.
#[derive(Clone, Copy, Default)]
pub struct Defaults {
    /// For uniform blocks, and for storage blocks.
    pub packing: [Packing; 2],
    pub is_row_major: [bool; 2],
    pub stream: usize,
    pub feedback_buffer: usize,
    /// For each binding of atomic counters, in bytes.
    pub counter_offsets: [usize; COUNTER_BUFFERS],
}

/// Every declaration of `what` must say the same.
pub fn settle<T: PartialEq + Copy>(
    known: &mut Option<T>,
    given: Option<T>,
    at: Position,
    what: &str,
) -> Checked {
    match given {
        Some(given) if *known.get_or_insert(given) != given => {
            at.fault(format!("{what} already has another layout"))
        }
        _ => Ok(()),
    }
}

impl Parser {
    pub fn default_layout(&mut self, qualifiers: Qualifiers, at: Position) -> Checked {
        let layout = qualifiers.layout;
        let only = |keys: &[Key]| layout.allow(keys, at, "this interface");
        at.require(!qualifiers.has_varying_ones(), "this qualifier needs a variable")?;
        match (self.storage(qualifiers.storage, at)?, self.unit.stage) {
            (storage @ (Storage::Uniform | Storage::Buffer), _) => {
                only(&[Key::Packing, Key::MatrixOrder])?;
                let kind = usize::from(storage == Storage::Buffer);
                self.defaults.packing[kind] = self.packing(layout, storage, at)?;
                self.defaults.is_row_major[kind] =
                    layout.is_row_major().unwrap_or(self.defaults.is_row_major[kind]);
                Ok(())
            }
            (Storage::Input, Stage::Geometry) => {
                only(&[Key::Primitive, Key::Invocations])?;
                self.set_geometry_input(layout, at)
            }
            (Storage::Input, Stage::Evaluation) => {
                only(&[Key::Primitive, Key::Spacing, Key::Winding, Key::PointMode])?;
                self.set_tessellation(layout, at)
            }
            (Storage::Input, Stage::Fragment) => {
                self.unit.layout.tests_early = true;
                only(&[Key::EarlyTests])
            }
            (Storage::Input, Stage::Compute) => {
                only(&[Key::LocalX, Key::LocalY, Key::LocalZ])?;
                self.set_local_size(layout, at)
            }
            (Storage::Output, Stage::Fragment) => {
                self.unit.layout.blend_modes |= layout.get(Key::BlendModes).unwrap_or(0) as u16;
                only(&[Key::BlendModes])
            }
            (Storage::Output, stage) => {
                let of_stage: &[Key] = match stage {
                    Stage::Geometry => &[Key::Primitive, Key::MaxVertices, Key::Stream],
                    Stage::Control => &[Key::Vertices],
                    _ => &[],
                };
                only(&[of_stage, &[Key::FeedbackBuffer, Key::FeedbackStride]].concat())?;
                self.set_output_layout(layout, at)
            }
            _ => only(&[]),
        }
    }

    pub fn packing(&self, layout: Layout, storage: Storage, at: Position) -> Checked<Packing> {
        let is_buffer = storage == Storage::Buffer;
        let packing = layout.packing().unwrap_or(self.defaults.packing[usize::from(is_buffer)]);
        at.require(is_buffer || packing != Packing::Std430, "`std430` is for storage blocks")?;
        Ok(packing)
    }

    fn set_output_layout(&mut self, layout: Layout, at: Position) -> Checked {
        self.defaults.stream = layout.below(Key::Stream, VERTEX_STREAMS, at)?.unwrap_or(self.defaults.stream);
        self.defaults.feedback_buffer = self.feedback_buffer(layout, at)?;
        let is_output = matches!(
            layout.topology(),
            Some(Topology::Points | Topology::LineStrip | Topology::TriangleStrip)
        );
        at.require(
            is_output || !layout.has(Key::Primitive),
            "the output must be `points`, `line_strip` or `triangle_strip`",
        )?;
        let stage = &mut self.unit.layout;
        settle(&mut stage.output_primitive, layout.topology(), at, "the output")?;
        let max_vertices = layout.below(Key::MaxVertices, GEOMETRY_OUTPUT_VERTICES + 1, at)?;
        settle(&mut stage.max_vertices, max_vertices, at, "`max_vertices`")?;
        let Some(vertices) = layout.below(Key::Vertices, PATCH_VERTICES + 1, at)? else { return Ok(()) };
        at.require(vertices > 0, "a patch needs a vertex")?;
        settle(&mut stage.patch_vertices, Some(vertices), at, "the patch")?;
        self.size_vertex_arrays(Storage::Output, vertices, at)
    }

    fn set_geometry_input(&mut self, layout: Layout, at: Position) -> Checked {
        let invocations = layout.below(Key::Invocations, GEOMETRY_INVOCATIONS + 1, at)?;
        at.require(invocations != Some(0), "a shader needs an invocation")?;
        settle(&mut self.unit.layout.invocations, invocations, at, "`invocations`")?;
        match layout.topology() {
            None if !layout.has(Key::Primitive) => Ok(()),
            None | Some(Topology::LineStrip | Topology::TriangleStrip) => {
                at.fault("an input is a point, a line or a triangle")
            }
            Some(primitive) => {
                settle(&mut self.unit.layout.input_primitive, Some(primitive), at, "the input")?;
                self.size_vertex_arrays(Storage::Input, primitive.corners(), at)
            }
        }
    }

    fn set_tessellation(&mut self, layout: Layout, at: Position) -> Checked {
        let is_domain = layout.domain().is_some() == layout.has(Key::Primitive);
        at.require(is_domain, "the domain must be `triangles`, `quads` or `isolines`")?;
        let stage = &mut self.unit.layout;
        stage.point_mode |= layout.has(Key::PointMode);
        settle(&mut stage.domain, layout.domain(), at, "the domain")?;
        settle(&mut stage.spacing, layout.spacing(), at, "the spacing")?;
        settle(&mut stage.is_clockwise, layout.get(Key::Winding).map(|word| word == 1), at, "the winding")
    }

    fn set_local_size(&mut self, layout: Layout, at: Position) -> Checked {
        let mut size = [1; 3];
        for (axis, key) in [Key::LocalX, Key::LocalY, Key::LocalZ].into_iter().enumerate() {
            size[axis] = layout.below(key, WORK_GROUP_SIZE[axis] + 1, at)?.unwrap_or(1);
        }
        let fits = (1..=GROUP_INVOCATIONS).contains(&size.iter().product());
        at.require(fits, &format!("a work group has from 1 to {GROUP_INVOCATIONS} invocations"))?;
        if self.unit.layout.local_size.is_none() {
            let name = Token::new(Class::Word, "gl_WorkGroupSize", at);
            let constant = Variable {
                is_const: true,
                constant_initializer: Some(size.map(|side| side as u32).into()),
                ..Variable::new(&name.text, Type::Vector(Scalar::Uint, 3), Storage::Global)
            };
            self.is_built_in = true;
            self.declare_variable(&name, constant)?;
            self.is_built_in = false;
        }
        settle(&mut self.unit.layout.local_size, Some(size), at, "the work group")
    }

    fn size_vertex_arrays(&mut self, storage: Storage, vertices: usize, at: Position) -> Checked {
        self.per_vertex_length(storage, vertices, at)?;
        let stage = self.unit.stage;
        let variables = self.unit.variables.iter_mut();
        for variable in
            variables.filter(|variable| variable.storage == storage && variable.is_per_vertex(stage))
        {
            at.require(
                variable.least_length <= vertices,
                "an array is indexed past the primitive's vertices",
            )?;
            variable.ty = variable.ty.without_array().clone().in_arrays(&[vertices]);
        }
        Ok(())
    }

    /// All the arrays of one interface have one length. Zero stands for one that is not given.
    pub fn per_vertex_length(&mut self, storage: Storage, given: usize, at: Position) -> Checked<usize> {
        let declared = match (self.unit.stage, storage) {
            (Stage::Geometry, _) => self.unit.layout.input_primitive.map(Topology::corners),
            (_, Storage::Output) => self.unit.layout.patch_vertices,
            _ => {
                at.require(
                    [0, PATCH_VERTICES].contains(&given),
                    "an input's length must be `gl_MaxPatchVertices`",
                )?;
                return Ok(PATCH_VERTICES);
            }
        };
        if given == 0 {
            return Ok(declared.unwrap_or(0));
        }
        at.require(
            *self.vertex_array_length.get_or_insert(given) == given,
            "the arrays of vertices differ in length",
        )?;
        Ok(given)
    }

    /// Whether a variable with these qualifiers must have an element for each vertex.
    pub fn is_per_vertex(&self, storage: Storage, qualifiers: &Qualifiers) -> bool {
        self.unit.stage.has_vertex_arrays(storage) && !qualifiers.decoration.is_patch
    }

    pub fn needs_vertex_array<T>(&self, at: Position) -> Checked<T> {
        at.fault(format!("in a {} shader this must be an array of vertices", self.unit.stage.name()))
    }
}
