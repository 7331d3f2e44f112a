//! The matrix stacks (section 2.11.2).

use crate::base::{Component, Tracked, require};
use crate::consts::*;
use crate::{Context, ErrorCode, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::limits::TEXTURE_UNITS;
use glam::{DMat4, DVec3, Mat4, Vec4};

const STACK_DEPTH: usize = 64;

gl_enum! {
    pub enum MatrixMode {
        ModelView = GL_MODELVIEW,
        Projection = GL_PROJECTION,
        Texture = GL_TEXTURE,
        Color = GL_COLOR,
        Program0 = GL_MATRIX0_ARB if ARB_vertex_program,
        Program1 = GL_MATRIX1_ARB if ARB_vertex_program,
        Program2 = GL_MATRIX2_ARB if ARB_vertex_program,
        Program3 = GL_MATRIX3_ARB if ARB_vertex_program,
        Program4 = GL_MATRIX4_ARB if ARB_vertex_program,
        Program5 = GL_MATRIX5_ARB if ARB_vertex_program,
        Program6 = GL_MATRIX6_ARB if ARB_vertex_program,
        Program7 = GL_MATRIX7_ARB if ARB_vertex_program,
    }
}

#[derive(Default)]
pub struct MatrixStack {
    pub top: Mat4,
    below: Vec<Mat4>,
}

#[derive(Default)]
pub struct Matrices {
    pub model_view: Tracked<MatrixStack>,
    pub projection: Tracked<MatrixStack>,
    pub textures: Tracked<[MatrixStack; TEXTURE_UNITS]>,
    color: MatrixStack,
    /// Only assembly programs read these.
    pub programs: [MatrixStack; gl_shader::assembly::MATRICES],
}

impl<T: Component> FromGl<[T; 16]> for Mat4 {
    fn from_gl(columns: [T; 16], _: &'static str) -> GlResult<Self> {
        Ok(Self::from_cols_array(&columns.map(T::to_f32)))
    }
}

impl Context {
    pub fn matrix_mode(&mut self, mode: MatrixMode) -> GlResult {
        // No draw depends on the mode, and games change it constantly.
        self.state.transform.untracked().matrix_mode = mode;
        Ok(())
    }

    fn stack(&mut self) -> GlResult<&mut MatrixStack> {
        Ok(match self.state.transform.matrix_mode {
            MatrixMode::ModelView => &mut self.matrices.model_view,
            MatrixMode::Projection => &mut self.matrices.projection,
            MatrixMode::Color => &mut self.matrices.color,
            MatrixMode::Texture => {
                let unit = self.coordinate_unit()?;
                &mut self.matrices.textures[unit]
            }
            of_programs => {
                self.programs.needs_selection = true;
                &mut self.matrices.programs[of_programs as usize - MatrixMode::Program0 as usize]
            }
        })
    }

    pub fn push_matrix(&mut self) -> GlResult {
        let stack = self.stack()?;
        let full = GlError::new(ErrorCode::StackOverflow, "the matrix stack is full");
        require(stack.below.len() + 1 < STACK_DEPTH, full)?;
        stack.below.push(stack.top);
        Ok(())
    }

    pub fn pop_matrix(&mut self) -> GlResult {
        let stack = self.stack()?;
        let empty = GlError::new(ErrorCode::StackUnderflow, "no matrix has been pushed");
        stack.top = stack.below.pop().ok_or(empty)?;
        Ok(())
    }

    pub fn load_matrix(&mut self, matrix: Mat4) -> GlResult {
        self.stack()?.top = matrix;
        Ok(())
    }

    pub fn load_identity(&mut self) -> GlResult {
        self.load_matrix(Mat4::IDENTITY)
    }

    pub fn load_transpose_matrix(&mut self, matrix: Mat4) -> GlResult {
        self.load_matrix(matrix.transpose())
    }

    pub fn mult_matrix(&mut self, matrix: Mat4) -> GlResult {
        self.stack()?.top *= matrix;
        Ok(())
    }

    pub fn mult_transpose_matrix(&mut self, matrix: Mat4) -> GlResult {
        self.mult_matrix(matrix.transpose())
    }

    pub fn translate(&mut self, x: f32, y: f32, z: f32) -> GlResult {
        let top = &mut self.stack()?.top;
        top.w_axis = *top * Vec4::new(x, y, z, 1.0);
        Ok(())
    }

    pub fn scale(&mut self, x: f32, y: f32, z: f32) -> GlResult {
        let top = &mut self.stack()?.top;
        top.x_axis *= x;
        top.y_axis *= y;
        top.z_axis *= z;
        Ok(())
    }

    /// An axis of no length rotates nothing.
    pub fn rotate(&mut self, degrees: f64, x: f64, y: f64, z: f64) -> GlResult {
        let about = |axis| DMat4::from_axis_angle(axis, degrees.to_radians()).as_mat4();
        self.mult_matrix(DVec3::new(x, y, z).try_normalize().map_or(Mat4::IDENTITY, about))
    }

    pub fn frustum(&mut self, left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64) -> GlResult {
        require(near > 0.0, GlError::invalid_value("zNear", near, "must be positive"))?;
        require(far > 0.0, GlError::invalid_value("zFar", far, "must be positive"))?;
        let (size, sum) = view_volume(DVec3::new(left, bottom, near), DVec3::new(right, top, far))?;
        let columns = [
            [2.0 * near / size.x, 0.0, 0.0, 0.0],
            [0.0, 2.0 * near / size.y, 0.0, 0.0],
            [sum.x / size.x, sum.y / size.y, -sum.z / size.z, -1.0],
            [0.0, 0.0, -2.0 * far * near / size.z, 0.0],
        ];
        self.mult_matrix(DMat4::from_cols_array_2d(&columns).as_mat4())
    }

    pub fn ortho(&mut self, left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64) -> GlResult {
        let (size, sum) = view_volume(DVec3::new(left, bottom, near), DVec3::new(right, top, far))?;
        let mut matrix = DMat4::from_scale(DVec3::new(2.0, 2.0, -2.0) / size);
        matrix.w_axis = (-sum / size).extend(1.0);
        self.mult_matrix(matrix.as_mat4())
    }

    pub fn color_matrix(&self) -> Mat4 {
        self.matrices.color.top
    }

    pub(crate) fn query_matrices(&self, name: u32) -> Option<Values> {
        let Matrices { model_view, projection, textures, color, programs } = &self.matrices;
        let current = match self.state.transform.matrix_mode {
            MatrixMode::ModelView => Some(&**model_view),
            MatrixMode::Projection => Some(&**projection),
            MatrixMode::Texture => textures.get(self.active_texture_unit()),
            MatrixMode::Color => Some(color),
            of_programs => programs.get(of_programs as usize - MatrixMode::Program0 as usize),
        };
        let stacks = [
            (current, CURRENT_NAMES),
            (Some(&**model_view), MODEL_VIEW_NAMES),
            (Some(&**projection), PROJECTION_NAMES),
            (textures.get(self.active_texture_unit()), TEXTURE_NAMES),
            (Some(color), COLOR_NAMES),
        ];
        stacks.into_iter().find_map(|(stack, names)| {
            Some(match names.iter().position(|&known| known == name)? {
                0 => stack?.top.to_cols_array().to_values(),
                1 => stack?.top.transpose().to_cols_array().to_values(),
                2 => (stack?.below.len() + 1).to_values(),
                _ => STACK_DEPTH.to_values(),
            })
        })
    }
}

/// The names of a stack's matrix, its transpose, its depth and its greatest depth.
type StackNames = [u32; 4];
const CURRENT_NAMES: StackNames = [
    GL_CURRENT_MATRIX_ARB,
    GL_TRANSPOSE_CURRENT_MATRIX_ARB,
    GL_CURRENT_MATRIX_STACK_DEPTH_ARB,
    GL_MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB,
];
const MODEL_VIEW_NAMES: StackNames = [
    GL_MODELVIEW_MATRIX,
    GL_TRANSPOSE_MODELVIEW_MATRIX,
    GL_MODELVIEW_STACK_DEPTH,
    GL_MAX_MODELVIEW_STACK_DEPTH,
];
const PROJECTION_NAMES: StackNames = [
    GL_PROJECTION_MATRIX,
    GL_TRANSPOSE_PROJECTION_MATRIX,
    GL_PROJECTION_STACK_DEPTH,
    GL_MAX_PROJECTION_STACK_DEPTH,
];
const TEXTURE_NAMES: StackNames =
    [GL_TEXTURE_MATRIX, GL_TRANSPOSE_TEXTURE_MATRIX, GL_TEXTURE_STACK_DEPTH, GL_MAX_TEXTURE_STACK_DEPTH];
const COLOR_NAMES: StackNames = [
    GL_COLOR_MATRIX,
    GL_TRANSPOSE_COLOR_MATRIX,
    GL_COLOR_MATRIX_STACK_DEPTH,
    GL_MAX_COLOR_MATRIX_STACK_DEPTH,
];

/// The difference and the sum of a view volume's opposite corners.
fn view_volume(low: DVec3, high: DVec3) -> GlResult<(DVec3, DVec3)> {
    require(low.x != high.x, GlError::invalid_value("right", high.x, "must differ from left"))?;
    require(low.y != high.y, GlError::invalid_value("top", high.y, "must differ from bottom"))?;
    require(low.z != high.z, GlError::invalid_value("zFar", high.z, "must differ from zNear"))?;
    Ok((high - low, high + low))
}
