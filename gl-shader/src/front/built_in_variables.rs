//! The built-in variables, constants and uniforms (chapter 7), as source that precedes every shader.

use super::dialect::Dialect;
use super::extensions::Extension;
use crate::ir::Stage;
use crate::limits::*;
use gl_raster::limits::*;

/// Each with the version that brought it.
const CONSTANTS: [(u32, &str, usize); 24] = [
    (410, "VertexUniformVectors", UNIFORM_COMPONENTS / 4),
    (410, "FragmentUniformVectors", UNIFORM_COMPONENTS / 4),
    (410, "VaryingVectors", VARYING_FLOATS / 4),
    (110, "Lights", LIGHTS),
    (110, "ClipPlanes", CLIP_PLANES),
    (110, "TextureUnits", TEXTURE_UNITS),
    (110, "TextureCoords", TEXTURE_UNITS),
    (110, "VertexAttribs", GENERIC_ATTRIBUTES),
    (110, "VertexUniformComponents", UNIFORM_COMPONENTS),
    (110, "FragmentUniformComponents", UNIFORM_COMPONENTS),
    (110, "VaryingFloats", VARYING_FLOATS),
    (110, "VertexTextureImageUnits", STAGE_SAMPLERS),
    (110, "TextureImageUnits", STAGE_SAMPLERS),
    (110, "CombinedTextureImageUnits", IMAGE_UNITS),
    (130, "VaryingComponents", VARYING_FLOATS),
    (150, "VertexOutputComponents", VARYING_FLOATS),
    (150, "GeometryInputComponents", VARYING_FLOATS),
    (150, "GeometryOutputComponents", VARYING_FLOATS),
    (150, "GeometryVaryingComponents", VARYING_FLOATS),
    (150, "FragmentInputComponents", VARYING_FLOATS),
    (150, "GeometryTextureImageUnits", STAGE_SAMPLERS),
    (150, "GeometryOutputVertices", GEOMETRY_OUTPUT_VERTICES),
    (150, "GeometryTotalOutputComponents", GEOMETRY_OUTPUT_COMPONENTS),
    (150, "GeometryUniformComponents", UNIFORM_COMPONENTS),
];

/// The same for GLSL ES.
const ES_CONSTANTS: [(u32, &str, usize); 16] = [
    (100, "VertexAttribs", GENERIC_ATTRIBUTES),
    (100, "VertexUniformVectors", UNIFORM_COMPONENTS / 4),
    (100, "FragmentUniformVectors", UNIFORM_COMPONENTS / 4),
    (100, "VaryingVectors", VARYING_FLOATS / 4),
    (100, "VertexTextureImageUnits", STAGE_SAMPLERS),
    (100, "TextureImageUnits", STAGE_SAMPLERS),
    (100, "CombinedTextureImageUnits", IMAGE_UNITS),
    (100, "DrawBuffers", DRAW_BUFFERS),
    (300, "VertexOutputVectors", VARYING_FLOATS / 4),
    (300, "FragmentInputVectors", VARYING_FLOATS / 4),
    (320, "GeometryInputComponents", VARYING_FLOATS),
    (320, "GeometryOutputComponents", VARYING_FLOATS),
    (320, "GeometryTextureImageUnits", STAGE_SAMPLERS),
    (320, "GeometryOutputVertices", GEOMETRY_OUTPUT_VERTICES),
    (320, "GeometryTotalOutputComponents", GEOMETRY_OUTPUT_COMPONENTS),
    (320, "GeometryUniformComponents", UNIFORM_COMPONENTS),
];

const DEPTH_RANGE: &str = "uniform struct gl_DepthRangeParameters { float near, far, diff; } gl_DepthRange;";

/// `gl-core` fills these in, field by field in this order.
const FIXED_FUNCTION_UNIFORMS: &str = "
    uniform mat3 gl_NormalMatrix;
    uniform float gl_NormalScale;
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
";

const FIXED_FUNCTION_ATTRIBUTES: &str = "
    in vec4 gl_Vertex, gl_Color, gl_SecondaryColor;
    in vec3 gl_Normal;
    in float gl_FogCoord;
";

const FIXED_FUNCTION_VARYINGS: &str = "
    in vec4 gl_Color, gl_SecondaryColor, gl_TexCoord[];
    in float gl_FogFragCoord;
";

const FRAGMENT_INPUTS: &str = "in vec4 gl_FragCoord; in vec2 gl_PointCoord; in bool gl_FrontFacing;";
const FRAGMENT_COLORS: &str = "out vec4 gl_FragColor, gl_FragData[gl_MaxDrawBuffers];";
const SAMPLE_VARIABLES: &str =
    "in int gl_SampleID; in vec2 gl_SamplePosition; out int gl_SampleMask[1]; uniform int gl_NumSamples;";

/// What is the same for a whole dispatch or draw is a uniform.
const COMPUTE_INPUTS: &str = "
    uniform uvec3 gl_NumWorkGroups;
    in uvec3 gl_WorkGroupID, gl_LocalInvocationID, gl_GlobalInvocationID;
    in uint gl_LocalInvocationIndex;
";
const DRAW_PARAMETERS: &str = "uniform int gl_BaseVertexARB, gl_BaseInstanceARB, gl_DrawIDARB;";

const CONTROL_VARIABLES: &str = "
    in int gl_PatchVerticesIn, gl_PrimitiveID, gl_InvocationID;
    patch out float gl_TessLevelOuter[4], gl_TessLevelInner[2];
";
const EVALUATION_INPUTS: &str = "
    in int gl_PatchVerticesIn, gl_PrimitiveID;
    in vec3 gl_TessCoord;
    patch in float gl_TessLevelOuter[4], gl_TessLevelInner[2];
";

const ES_SAMPLER_PRECISIONS: &str = "precision lowp sampler2D; precision lowp samplerCube;";

fn constants(dialect: Dialect, text: &mut String) {
    let draw_buffers = if dialect.has(Extension::DrawBuffers) { DRAW_BUFFERS } else { 1 };
    let constants = match dialect.is_es() {
        true => ES_CONSTANTS.to_vec(),
        false => [&CONSTANTS[..], &[(110, "DrawBuffers", draw_buffers)]].concat(),
    };
    for (version, name, value) in constants {
        let comes_early = name.starts_with("Geometry") && dialect.has(Extension::Geometry);
        if dialect.number() >= version || comes_early {
            *text += &format!("const int gl_Max{name} = {value};");
        }
    }
    if dialect.has(Extension::ClipDistance) {
        *text += &format!("const int gl_MaxClipDistances = {CLIP_PLANES};");
    }
    if dialect.version >= 130 {
        let (least, most) = TEXEL_OFFSETS.into_inner();
        *text += &format!("const int gl_MinProgramTexelOffset = {least}, gl_MaxProgramTexelOffset = {most};");
    }
}

fn fixed_function_uniforms(text: &mut String) {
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
    *text += FIXED_FUNCTION_UNIFORMS;
}

/// The members of `gl_PerVertex`.
fn per_vertex(dialect: Dialect) -> String {
    let mut members = "vec4 gl_Position; float gl_PointSize;".to_owned();
    if dialect.has(Extension::ClipDistance) {
        members += "float gl_ClipDistance[];";
    }
    if dialect.has(Extension::CullDistance) {
        members += "float gl_CullDistance[];";
    }
    if dialect.has_compatibility {
        members +=
            "vec4 gl_ClipVertex, gl_FrontColor, gl_BackColor, gl_FrontSecondaryColor, gl_BackSecondaryColor;";
        members += "vec4 gl_TexCoord[]; float gl_FogFragCoord;";
    }
    members
}

pub fn source(stage: Stage, dialect: Dialect) -> String {
    let Dialect { version, has_compatibility, .. } = dialect;
    let is_es = dialect.is_es();
    let has_instancing = dialect.has(Extension::DrawInstanced);
    let mut text = DEPTH_RANGE.to_owned();
    constants(dialect, &mut text);
    super::built_in_constants::add(dialect, &mut text);
    if has_compatibility {
        fixed_function_uniforms(&mut text);
    }
    if !matches!(stage, Stage::Fragment | Stage::Compute) {
        let instance = if stage == Stage::Control { "gl_out[]" } else { "" };
        text += &format!("out gl_PerVertex {{ {} }} {instance};", per_vertex(dialect));
    }
    if stage.has_vertex_arrays(crate::ir::Storage::Input) {
        text += &format!("in gl_PerVertex {{ {} }} gl_in[];", per_vertex(dialect));
    }
    if stage == Stage::Vertex && has_compatibility {
        text.extend((0..TEXTURE_UNITS).map(|unit| format!("in vec4 gl_MultiTexCoord{unit};")));
    }
    let declarations = [
        (Stage::Vertex, has_compatibility, FIXED_FUNCTION_ATTRIBUTES),
        (Stage::Vertex, version >= 130, "in int gl_VertexID;"),
        (Stage::Vertex, version >= 140 || has_instancing && !is_es, "in int gl_InstanceID;"),
        (Stage::Vertex, has_instancing && !is_es, "in int gl_InstanceIDARB;"),
        (Stage::Vertex, has_instancing && is_es, "in int gl_InstanceIDEXT;"),
        (Stage::Geometry, true, "in int gl_PrimitiveIDIn; out int gl_PrimitiveID, gl_Layer;"),
        (Stage::Vertex, dialect.has(Extension::DrawParameters), DRAW_PARAMETERS),
        (Stage::Geometry, dialect.has(Extension::Invocations), "in int gl_InvocationID;"),
        (Stage::Geometry, dialect.has(Extension::ViewportArray), "out int gl_ViewportIndex;"),
        (Stage::Control, true, CONTROL_VARIABLES),
        (Stage::Control, dialect.has(Extension::BoundingBox) && is_es, "patch out vec4 gl_BoundingBox[2];"),
        (
            Stage::Control,
            dialect.has(Extension::BoundingBox) && !is_es,
            "patch out vec4 gl_BoundingBoxARB[2];",
        ),
        (Stage::Evaluation, true, EVALUATION_INPUTS),
        (Stage::Compute, true, COMPUTE_INPUTS),
        (stage, is_es && stage != Stage::Fragment, "precision highp float; precision highp int;"),
        (stage, is_es && dialect.has(Extension::Counters), "precision highp atomic_uint;"),
        (Stage::Fragment, is_es, "precision mediump int;"),
        (stage, is_es, ES_SAMPLER_PRECISIONS),
        (stage, dialect.has(Extension::ExternalImage), "precision lowp samplerExternalOES;"),
        (Stage::Fragment, true, FRAGMENT_INPUTS),
        (Stage::Fragment, !dialect.is_es_300(), FRAGMENT_COLORS),
        (Stage::Fragment, !dialect.is_es_100(), "out float gl_FragDepth;"),
        (Stage::Fragment, dialect.has(Extension::FragDepth), "out float gl_FragDepthEXT;"),
        (Stage::Fragment, has_compatibility, FIXED_FUNCTION_VARYINGS),
        (Stage::Fragment, version >= 130 && !is_es, "in float gl_ClipDistance[];"),
        (Stage::Fragment, dialect.has(Extension::Geometry), "in int gl_PrimitiveID;"),
        (Stage::Fragment, dialect.has(Extension::CullDistance), "in float gl_CullDistance[];"),
        (Stage::Fragment, dialect.has(Extension::SampleShading), SAMPLE_VARIABLES),
        (Stage::Fragment, dialect.has(Extension::Shader5), "in int gl_SampleMaskIn[1];"),
        (Stage::Fragment, dialect.has(Extension::FromEs310), "in bool gl_HelperInvocation;"),
        (Stage::Fragment, dialect.has(Extension::LayerAndViewport), "in int gl_Layer, gl_ViewportIndex;"),
        (Stage::Fragment, is_es && dialect.has(Extension::Geometry), "in int gl_Layer;"),
    ];
    text.extend(
        declarations.into_iter().filter(|(of, exists, _)| *of == stage && *exists).map(|(.., text)| text),
    );
    text
}
