//! The built-in constants that came with OpenGL 4, as source (section 7.3 of GLSL 4.50).

use super::extensions::Extension::{self, *};
use crate::front::dialect::Dialect;
use crate::limits::*;
use gl_raster::limits::{
    CLIP_PLANES, PATCH_VERTICES, SAMPLES, TESSELLATION_LEVEL, VARYING_FLOATS, VIEWPORTS,
};
use std::fmt::Write;

/// Each follows `gl_Max`.
const CONSTANTS: &[(Extension, &str, usize)] = &[
    (Invocations, "GeometryShaderInvocations", GEOMETRY_INVOCATIONS),
    (DesktopShader5, "VertexStreams", VERTEX_STREAMS),
    (Tessellation, "PatchVertices", PATCH_VERTICES),
    (Tessellation, "TessGenLevel", TESSELLATION_LEVEL as usize),
    (Tessellation, "TessPatchComponents", PATCH_COMPONENTS),
    (Tessellation, "TessControlTotalOutputComponents", CONTROL_OUTPUT_COMPONENTS),
    (ViewportArray, "Viewports", VIEWPORTS),
    (Counters, "AtomicCounterBindings", COUNTER_BUFFERS),
    (Counters, "AtomicCounterBufferSize", COUNTERS * size_of::<u32>()),
    (Images, "ImageUnits", IMAGES),
    (Images, "ImageSamples", SAMPLES),
    (Images, "CombinedImageUnitsAndFragmentOutputs", OUTPUT_RESOURCES),
    (Images, "CombinedShaderOutputResources", OUTPUT_RESOURCES),
    (Compute, "ComputeUniformComponents", UNIFORM_COMPONENTS),
    (Compute, "ComputeTextureImageUnits", STAGE_SAMPLERS),
    (EnhancedLayouts, "TransformFeedbackBuffers", FEEDBACK_BUFFERS),
    (EnhancedLayouts, "TransformFeedbackInterleavedComponents", FEEDBACK_COMPONENTS),
    (CullDistance, "CullDistances", CLIP_PLANES),
    (CullDistance, "CombinedClipAndCullDistances", CLIP_PLANES),
    (FromEs310, "Samples", SAMPLES),
];

/// Each follows `gl_Max` and the name of a tessellation stage.
const OF_TESSELLATION: [(&str, usize); 4] = [
    ("InputComponents", VARYING_FLOATS),
    ("OutputComponents", VARYING_FLOATS),
    ("TextureImageUnits", STAGE_SAMPLERS),
    ("UniformComponents", UNIFORM_COMPONENTS),
];

/// The same for any stage.
const OF_STAGES: [(Extension, &str, usize); 3] = [
    (Counters, "AtomicCounters", COUNTERS),
    (Counters, "AtomicCounterBuffers", COUNTER_BUFFERS),
    (Images, "ImageUniforms", IMAGES),
];

pub fn add(dialect: Dialect, text: &mut String) {
    let mut declare = |prefix: &str, name: &str, value: usize| {
        _ = write!(text, "const int gl_Max{prefix}{name} = {value};")
    };
    for &(_, name, value) in CONSTANTS.iter().filter(|row| dialect.has(row.0)) {
        declare("", name, value);
    }
    for stage in ["TessControl", "TessEvaluation"].into_iter().filter(|_| dialect.has(Tessellation)) {
        OF_TESSELLATION.into_iter().for_each(|(name, value)| declare(stage, name, value));
    }
    for (extension, name, value) in OF_STAGES {
        let stages =
            ["Vertex", "TessControl", "TessEvaluation", "Geometry", "Fragment", "Compute", "Combined"];
        let exists = |stage: &&str| dialect.has(extension) || *stage == "Compute" && dialect.has(Compute);
        stages.into_iter().filter(exists).for_each(|stage| declare(stage, name, value));
    }
    if dialect.has(Compute) {
        let [x, y, z] = WORK_GROUP_SIZE;
        _ = write!(text, "const ivec3 gl_MaxComputeWorkGroupCount = ivec3({WORK_GROUPS});");
        _ = write!(text, "const ivec3 gl_MaxComputeWorkGroupSize = ivec3({x}, {y}, {z});");
    }
}
