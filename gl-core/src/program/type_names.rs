//! The constants by which queries name the types of GLSL.

use crate::consts::*;
use gl_shader::ir::{Sampler, Scalar, Type};

/// For each of [`gl_shader::ir::Dimensions`]: the sampler of floats, of integers, of unsigned ones, and of shadows.
#[rustfmt::skip]
const SAMPLERS: [[u32; 4]; 12] = [
    [GL_SAMPLER_1D, GL_INT_SAMPLER_1D, GL_UNSIGNED_INT_SAMPLER_1D, GL_SAMPLER_1D_SHADOW],
    [GL_SAMPLER_2D, GL_INT_SAMPLER_2D, GL_UNSIGNED_INT_SAMPLER_2D, GL_SAMPLER_2D_SHADOW],
    [GL_SAMPLER_3D, GL_INT_SAMPLER_3D, GL_UNSIGNED_INT_SAMPLER_3D, GL_NONE],
    [GL_SAMPLER_CUBE, GL_INT_SAMPLER_CUBE, GL_UNSIGNED_INT_SAMPLER_CUBE, GL_SAMPLER_CUBE_SHADOW],
    [GL_SAMPLER_2D_RECT, GL_INT_SAMPLER_2D_RECT, GL_UNSIGNED_INT_SAMPLER_2D_RECT, GL_SAMPLER_2D_RECT_SHADOW],
    [GL_SAMPLER_1D_ARRAY, GL_INT_SAMPLER_1D_ARRAY, GL_UNSIGNED_INT_SAMPLER_1D_ARRAY, GL_SAMPLER_1D_ARRAY_SHADOW],
    [GL_SAMPLER_2D_ARRAY, GL_INT_SAMPLER_2D_ARRAY, GL_UNSIGNED_INT_SAMPLER_2D_ARRAY, GL_SAMPLER_2D_ARRAY_SHADOW],
    [GL_SAMPLER_BUFFER, GL_INT_SAMPLER_BUFFER, GL_UNSIGNED_INT_SAMPLER_BUFFER, GL_NONE],
    [GL_SAMPLER_2D_MULTISAMPLE, GL_INT_SAMPLER_2D_MULTISAMPLE, GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE, GL_NONE],
    [GL_SAMPLER_2D_MULTISAMPLE_ARRAY, GL_INT_SAMPLER_2D_MULTISAMPLE_ARRAY, GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY, GL_NONE],
    [GL_SAMPLER_EXTERNAL_OES, GL_NONE, GL_NONE, GL_NONE],
    [GL_SAMPLER_CUBE_MAP_ARRAY, GL_INT_SAMPLER_CUBE_MAP_ARRAY, GL_UNSIGNED_INT_SAMPLER_CUBE_MAP_ARRAY, GL_SAMPLER_CUBE_MAP_ARRAY_SHADOW],
];

/// For each of the same: the image of floats. Those of integers, and of unsigned ones, follow at fixed distances.
#[rustfmt::skip]
const IMAGES: [u32; 12] = [
    GL_IMAGE_1D, GL_IMAGE_2D, GL_IMAGE_3D, GL_IMAGE_CUBE, GL_IMAGE_2D_RECT, GL_IMAGE_1D_ARRAY, GL_IMAGE_2D_ARRAY,
    GL_IMAGE_BUFFER, GL_IMAGE_2D_MULTISAMPLE, GL_IMAGE_2D_MULTISAMPLE_ARRAY, GL_NONE, GL_IMAGE_CUBE_MAP_ARRAY,
];

const VECTORS: [[u32; 4]; 5] = [
    [GL_FLOAT, GL_FLOAT_VEC2, GL_FLOAT_VEC3, GL_FLOAT_VEC4],
    [GL_INT, GL_INT_VEC2, GL_INT_VEC3, GL_INT_VEC4],
    [GL_UNSIGNED_INT, GL_UNSIGNED_INT_VEC2, GL_UNSIGNED_INT_VEC3, GL_UNSIGNED_INT_VEC4],
    [GL_BOOL, GL_BOOL_VEC2, GL_BOOL_VEC3, GL_BOOL_VEC4],
    [GL_DOUBLE, GL_DOUBLE_VEC2, GL_DOUBLE_VEC3, GL_DOUBLE_VEC4],
];

const MATRICES: [[u32; 3]; 3] = [
    [GL_FLOAT_MAT2, GL_FLOAT_MAT2x3, GL_FLOAT_MAT2x4],
    [GL_FLOAT_MAT3x2, GL_FLOAT_MAT3, GL_FLOAT_MAT3x4],
    [GL_FLOAT_MAT4x2, GL_FLOAT_MAT4x3, GL_FLOAT_MAT4],
];

const DOUBLE_MATRICES: [[u32; 3]; 3] = [
    [GL_DOUBLE_MAT2, GL_DOUBLE_MAT2x3, GL_DOUBLE_MAT2x4],
    [GL_DOUBLE_MAT3x2, GL_DOUBLE_MAT3, GL_DOUBLE_MAT3x4],
    [GL_DOUBLE_MAT4x2, GL_DOUBLE_MAT4x3, GL_DOUBLE_MAT4],
];

pub fn type_name(ty: &Type) -> u32 {
    match *ty {
        Type::Vector(scalar, components) => VECTORS[scalar as usize][components - 1],
        Type::Matrix { columns, rows, scalar: Scalar::Double } => DOUBLE_MATRICES[columns - 2][rows - 2],
        Type::Matrix { columns, rows, .. } => MATRICES[columns - 2][rows - 2],
        Type::Sampler(Sampler { dimensions, is_shadow, scalar }) => {
            SAMPLERS[dimensions as usize][if is_shadow { 3 } else { scalar as usize }]
        }
        Type::Image(Sampler { dimensions, scalar, .. }) => {
            IMAGES[dimensions as usize] + scalar as u32 * (GL_INT_IMAGE_1D - GL_IMAGE_1D)
        }
        Type::AtomicCounter => GL_UNSIGNED_INT_ATOMIC_COUNTER,
        Type::Void | Type::Array(..) | Type::Struct(_) | Type::Subroutine(_) => GL_NONE,
    }
}
