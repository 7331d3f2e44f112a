//! The built-in variables, constants and uniforms (chapter 7), as source that precedes every shader.

use super::preprocess::{Dialect, Extension};
use crate::ir::Stage;
use crate::limits::{STAGE_SAMPLERS, UNIFORM_COMPONENTS};
use gl_raster::limits::*;

const CONSTANTS: [(&str, usize); 11] = [
    ("Lights", LIGHTS),
    ("ClipPlanes", CLIP_PLANES),
    ("TextureUnits", TEXTURE_UNITS),
    ("TextureCoords", TEXTURE_UNITS),
    ("VertexAttribs", GENERIC_ATTRIBUTES),
    ("VertexUniformComponents", UNIFORM_COMPONENTS),
    ("FragmentUniformComponents", UNIFORM_COMPONENTS),
    ("VaryingFloats", VARYING_FLOATS),
    ("VertexTextureImageUnits", STAGE_SAMPLERS),
    ("TextureImageUnits", STAGE_SAMPLERS),
    ("CombinedTextureImageUnits", IMAGE_UNITS),
];

/// `gl-core` fills these in, field by field in this order.
const UNIFORMS: &str = "
    uniform mat3 gl_NormalMatrix;
    uniform float gl_NormalScale;
    uniform struct gl_DepthRangeParameters { float near, far, diff; } gl_DepthRange;
    uniform vec4 gl_ClipPlane[gl_MaxClipPlanes], gl_TextureEnvColor[gl_MaxTextureUnits];
    uniform struct gl_PointParameters {
        float size, sizeMin, sizeMax, fadeThresholdSize;
        float distanceConstantAttenuation, distanceLinearAttenuation, distanceQuadraticAttenuation;
    } gl_Point;
    uniform struct gl_MaterialParameters { vec4 emission, ambient, diffuse, specular; float shininess; }
        gl_FrontMaterial, gl_BackMaterial;
    uniform struct gl_LightSourceParameters {
        vec4 ambient, diffuse, specular, position, halfVector;
        vec3 spotDirection;
        float spotExponent, spotCutoff, spotCosCutoff, constantAttenuation, linearAttenuation, quadraticAttenuation;
    } gl_LightSource[gl_MaxLights];
    uniform struct gl_LightModelParameters { vec4 ambient; } gl_LightModel;
    uniform struct gl_LightModelProducts { vec4 sceneColor; } gl_FrontLightModelProduct, gl_BackLightModelProduct;
    uniform struct gl_LightProducts { vec4 ambient, diffuse, specular; }
        gl_FrontLightProduct[gl_MaxLights], gl_BackLightProduct[gl_MaxLights];
    uniform struct gl_FogParameters { vec4 color; float density, start, end, scale; } gl_Fog;
    varying vec4 gl_TexCoord[];
    varying float gl_FogFragCoord;
";

const VERTEX: &str = "
    attribute vec4 gl_Vertex, gl_Color, gl_SecondaryColor;
    attribute vec3 gl_Normal;
    attribute float gl_FogCoord;
    out vec4 gl_Position, gl_ClipVertex, gl_FrontColor, gl_BackColor, gl_FrontSecondaryColor, gl_BackSecondaryColor;
    out float gl_PointSize;
";

const FRAGMENT: &str = "
    varying vec4 gl_FragCoord, gl_Color, gl_SecondaryColor;
    varying vec2 gl_PointCoord;
    varying bool gl_FrontFacing;
    out vec4 gl_FragColor, gl_FragData[gl_MaxDrawBuffers];
    out float gl_FragDepth;
";

pub fn source(stage: Stage, dialect: Dialect) -> String {
    let draw_buffers = if dialect.has(Extension::DrawBuffers) { DRAW_BUFFERS } else { 1 };
    let constants = CONSTANTS.into_iter().chain([("DrawBuffers", draw_buffers)]);
    let mut text: String =
        constants.map(|(name, value)| format!("const int gl_Max{name} = {value};")).collect();
    text.extend(["", "Inverse", "Transpose", "InverseTranspose"].map(|form| {
        format!(
            "uniform mat4 gl_ModelViewMatrix{form}, gl_ProjectionMatrix{form},
                gl_ModelViewProjectionMatrix{form}, gl_TextureMatrix{form}[gl_MaxTextureCoords];"
        )
    }));
    text.extend(["S", "T", "R", "Q"].map(|axis| {
        format!(
            "uniform vec4 gl_EyePlane{axis}[gl_MaxTextureCoords], gl_ObjectPlane{axis}[gl_MaxTextureCoords];"
        )
    }));
    text.extend([UNIFORMS, if stage == Stage::Vertex { VERTEX } else { FRAGMENT }]);
    if stage == Stage::Vertex {
        text.extend((0..TEXTURE_UNITS).map(|unit| format!("attribute vec4 gl_MultiTexCoord{unit};")));
    }
    text
}
