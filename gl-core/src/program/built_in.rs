//! The built-in uniforms, which show a shader the fixed-function state (section 7.5 of GLSL 1.20).

use crate::Context;
use arrayvec::ArrayVec;
use gl_raster::shader::{FALSE, TRUE};
use gl_shader::StateUse;
use glam::{DMat3, DVec4, Mat3, Mat4, Vec3, Vec4};
use std::ops::Range;

#[derive(Clone, Copy)]
enum Matrix {
    ModelView,
    Projection,
    Both,
    Texture,
}

#[derive(Clone, Copy)]
enum Source {
    Matrix { matrix: Matrix, is_inverse: bool, is_transposed: bool },
    NormalMatrix,
    NormalScale,
    DepthRange,
    ClipPlane,
    Point,
    Material { side: usize },
    Light,
    LightModel,
    SceneColor { side: usize },
    LightProduct { side: usize },
    EnvironmentColor,
    TexGenPlane { is_eye: bool, axis: usize },
    Fog,
    FramebufferHeight,
    HasSamples,
    Samples,
    WorkGroups,
    BaseVertex,
    BaseInstance,
    DrawNumber,
}

pub struct BuiltIn {
    source: Source,
    element: usize,
    floats: Range<usize>,
}

fn source(name: &str) -> Source {
    let side = usize::from(name.starts_with("Back"));
    let (kind, form) = name.split_once("Matrix").unwrap_or((name, ""));
    let matrix = |matrix| Source::Matrix {
        matrix,
        is_inverse: form.contains("Inverse"),
        is_transposed: form.contains("Transpose"),
    };
    match kind.trim_start_matches("Front").trim_start_matches("Back") {
        "ModelView" => matrix(Matrix::ModelView),
        "Projection" => matrix(Matrix::Projection),
        "ModelViewProjection" => matrix(Matrix::Both),
        "Texture" => matrix(Matrix::Texture),
        "Normal" => Source::NormalMatrix,
        "NormalScale" => Source::NormalScale,
        "DepthRange" => Source::DepthRange,
        "FramebufferHeight" => Source::FramebufferHeight,
        "HasSamples" => Source::HasSamples,
        "NumSamples" => Source::Samples,
        "NumWorkGroups" => Source::WorkGroups,
        "BaseVertexARB" => Source::BaseVertex,
        "BaseInstanceARB" => Source::BaseInstance,
        "DrawIDARB" => Source::DrawNumber,
        "ClipPlane" => Source::ClipPlane,
        "Point" => Source::Point,
        "Material" => Source::Material { side },
        "LightSource" => Source::Light,
        "LightModel" => Source::LightModel,
        "LightModelProduct" => Source::SceneColor { side },
        "LightProduct" => Source::LightProduct { side },
        "TextureEnvColor" => Source::EnvironmentColor,
        "Fog" => Source::Fog,
        plane => {
            let axis = "STRQ".chars().position(|axis| plane.ends_with(axis)).expect("the others are planes");
            Source::TexGenPlane { is_eye: plane.starts_with("Eye"), axis }
        }
    }
}

/// A singular matrix has the identity for its inverse, as in fixed function.
fn inverse(matrix: Mat4) -> Mat4 {
    let wide = matrix.as_dmat4();
    if wide.determinant().is_normal() { wide.inverse().as_mat4() } else { Mat4::IDENTITY }
}

impl BuiltIn {
    pub fn new(StateUse { name, element, floats }: StateUse) -> Self {
        Self { source: source(name.trim_start_matches("gl_")), element, floats }
    }

    /// In a pipeline, where its program's uniforms start at `first`.
    pub fn moved(&self, first: usize) -> Self {
        Self { floats: first + self.floats.start..first + self.floats.end, ..*self }
    }

    pub fn is_matrix(&self) -> bool {
        matches!(self.source, Source::Matrix { .. } | Source::NormalMatrix | Source::NormalScale)
    }

    pub fn is_material(&self) -> bool {
        matches!(
            self.source,
            Source::Material { .. } | Source::SceneColor { .. } | Source::LightProduct { .. }
        )
    }

    /// The first of the uniforms that it fills, and their values.
    pub fn values(&self, gl: &Context) -> (usize, ArrayVec<u32, 32>) {
        let mut words = ArrayVec::new();
        self.read(gl, &mut |part| words.extend(part.iter().map(|float| float.to_bits())));
        (self.floats.start, words)
    }

    /// Gives a structure's fields in the order in which GLSL declares them.
    fn read(&self, gl: &Context, put: &mut dyn FnMut(&[f32])) {
        let (state, index) = (&gl.state, self.element);
        let (model_view, projection) = (gl.matrices.model_view.top, gl.matrices.projection.top);
        let normal_inverse = || {
            let linear = Mat3::from_mat4(model_view).as_dmat3();
            if linear.determinant().is_normal() { linear.inverse() } else { DMat3::IDENTITY }
        };
        let light = || &state.lighting.lights[index];
        match self.source {
            Source::Matrix { matrix, is_inverse, is_transposed } => {
                let matrix = match matrix {
                    Matrix::ModelView => model_view,
                    Matrix::Projection => projection,
                    Matrix::Both => projection * model_view,
                    Matrix::Texture => gl.matrices.textures[index].top,
                };
                let matrix = if is_inverse { inverse(matrix) } else { matrix };
                put(&if is_transposed { matrix.transpose() } else { matrix }.to_cols_array());
            }
            Source::NormalMatrix => put(&normal_inverse().transpose().as_mat3().to_cols_array()),
            Source::NormalScale => put(&[normal_inverse().row(2).length_recip() as f32]),
            Source::FramebufferHeight => put(&[gl.draw_height() as f32]),
            Source::HasSamples => {
                put(&[f32::from_bits(if gl.draws_samples() && state.multisample.enabled {
                    TRUE
                } else {
                    FALSE
                })])
            }
            Source::Samples => {
                put(&[f32::from_bits(if gl.draws_samples() { gl_raster::limits::SAMPLES as u32 } else { 1 })])
            }
            Source::WorkGroups => put(&gl.programs.call.work_groups.map(f32::from_bits)),
            Source::BaseVertex => put(&[f32::from_bits(gl.programs.call.base_vertex.cast_unsigned())]),
            Source::BaseInstance => put(&[f32::from_bits(gl.programs.call.base_instance)]),
            Source::DrawNumber => put(&[f32::from_bits(gl.programs.call.number)]),
            Source::DepthRange => {
                let [near, far] = state.viewport.depth_ranges[0].map(|depth| depth as f32);
                put(&[near, far, far - near]);
            }
            Source::ClipPlane => put(&DVec4::from(state.transform.clip_planes[index]).as_vec4().to_array()),
            Source::Point => {
                let point = &state.point;
                put(&[point.size, point.size_min, point.size_max, point.fade_threshold]);
                put(&point.attenuation);
            }
            Source::Material { side } => {
                let [colors @ .., shininess] = gl.current_material(side);
                colors.iter().for_each(|color| put(&color.to_array()));
                put(&[shininess.x]);
            }
            Source::Light => {
                let light = light();
                let half_vector =
                    (light.position.truncate().normalize_or_zero() + Vec3::Z).normalize_or_zero();
                let vectors =
                    [light.ambient, light.diffuse, light.specular, light.position, half_vector.extend(1.0)];
                vectors.iter().for_each(|vector| put(&vector.to_array()));
                put(&light.spot_direction.to_array());
                put(&[light.spot_exponent, light.spot_cutoff, libm::cosf(light.spot_cutoff.to_radians())]);
                put(&light.attenuation);
            }
            Source::LightModel => put(&state.lighting.scene_ambient),
            Source::SceneColor { side } => {
                let [emission, ambient, diffuse, ..] = gl.current_material(side);
                put(&(emission + ambient * Vec4::from(state.lighting.scene_ambient))
                    .with_w(diffuse.w)
                    .to_array());
            }
            Source::LightProduct { side } => {
                let colors = [light().ambient, light().diffuse, light().specular];
                for (color, material) in colors.iter().zip(&gl.current_material(side)[1..]) {
                    put(&(color * material).with_w(material.w).to_array());
                }
            }
            Source::EnvironmentColor => put(&gl.fragment_constant(gl.texturing.environment_color(index))),
            Source::TexGenPlane { is_eye: true, axis } => put(&state.texgen[index].eye_planes[axis]),
            Source::TexGenPlane { is_eye: false, axis } => put(&state.texgen[index].object_planes[axis]),
            Source::Fog => {
                let fog = &state.fog;
                put(&gl.fragment_constant(fog.color));
                put(&[fog.density, fog.start, fog.end, 1.0 / (fog.end - fog.start)]);
            }
        }
    }
}
