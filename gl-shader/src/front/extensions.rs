//! The parts of the language that come with a version, or earlier with an `#extension` directive.

use Extension::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Extension {
    DrawBuffers,
    TextureRectangle,
    TextureLod,
    TextureArray,
    DrawInstanced,
    UniformBuffer,
    TextureMultisample,
    MultisampleArray,
    TextureBuffer,
    FragCoordConventions,
    ExplicitLocation,
    BitEncoding,
    Packing,
    PackedBytes,
    Derivatives,
    Texture3D,
    FragDepth,
    ExternalImage,
    ClipDistance,
    ArraysOfArrays,
    Geometry,
    VaryingBlocks,
    /// `precise`, indices into opaque arrays, and more of gathers and interpolation.
    Shader5,
    /// Streams, and conversions to `uint`.
    DesktopShader5,
    Invocations,
    IntegerFunctions,
    Doubles,
    DoubleAttributes,
    Tessellation,
    Gather,
    GatherComponents,
    QueryLod,
    QueryLevels,
    CubeArray,
    SampleShading,
    Subroutines,
    SeparateShaders,
    ViewportArray,
    /// Initializer lists, and other conveniences of GLSL 4.20.
    Pack420,
    /// Qualifiers in any order, and `binding`.
    FreeQualifiers,
    Counters,
    Images,
    ImageAtomics,
    ImageSize,
    ImageSamples,
    ConservativeDepth,
    Compute,
    StorageBuffers,
    UniformLocations,
    LayerAndViewport,
    EnhancedLayouts,
    CullDistance,
    DerivativeControl,
    DrawParameters,
    FromEs310,
    BoundingBox,
    AdvancedBlending,
    /// It only promises what holds anyway.
    Nothing,
}

/// A name may enable several.
pub const EXTENSIONS: &[(&str, &[Extension])] = &[
    ("GL_ARB_arrays_of_arrays", &[ArraysOfArrays]),
    ("GL_ARB_draw_buffers", &[DrawBuffers]),
    ("GL_ARB_texture_rectangle", &[TextureRectangle]),
    ("GL_ARB_shader_texture_lod", &[TextureLod]),
    ("GL_EXT_texture_array", &[TextureArray]),
    ("GL_ARB_draw_instanced", &[DrawInstanced]),
    ("GL_ARB_uniform_buffer_object", &[UniformBuffer]),
    ("GL_ARB_texture_multisample", &[TextureMultisample, MultisampleArray]),
    ("GL_ARB_fragment_coord_conventions", &[FragCoordConventions]),
    ("GL_ARB_explicit_attrib_location", &[ExplicitLocation]),
    ("GL_ARB_shader_bit_encoding", &[BitEncoding]),
    ("GL_ARB_shading_language_packing", &[Packing, PackedBytes]),
    (
        "GL_ARB_gpu_shader5",
        &[
            Shader5,
            DesktopShader5,
            Invocations,
            IntegerFunctions,
            BitEncoding,
            PackedBytes,
            Gather,
            GatherComponents,
        ],
    ),
    ("GL_ARB_gpu_shader_fp64", &[Doubles]),
    ("GL_ARB_vertex_attrib_64bit", &[Doubles, DoubleAttributes]),
    ("GL_ARB_tessellation_shader", &[Tessellation]),
    ("GL_ARB_texture_gather", &[Gather]),
    ("GL_ARB_texture_query_lod", &[QueryLod]),
    ("GL_ARB_texture_query_levels", &[QueryLevels]),
    ("GL_ARB_texture_cube_map_array", &[CubeArray]),
    ("GL_ARB_sample_shading", &[SampleShading]),
    ("GL_ARB_shader_subroutine", &[Subroutines]),
    ("GL_ARB_separate_shader_objects", &[SeparateShaders]),
    ("GL_ARB_viewport_array", &[ViewportArray]),
    ("GL_ARB_shader_precision", &[Nothing]),
    ("GL_ARB_shading_language_420pack", &[Pack420, FreeQualifiers]),
    ("GL_ARB_shader_atomic_counters", &[Counters]),
    ("GL_ARB_shader_image_load_store", &[Images, ImageAtomics]),
    ("GL_ARB_shader_image_size", &[ImageSize]),
    ("GL_ARB_shader_texture_image_samples", &[ImageSamples]),
    ("GL_ARB_conservative_depth", &[ConservativeDepth]),
    ("GL_ARB_compute_shader", &[Compute]),
    ("GL_ARB_shader_storage_buffer_object", &[StorageBuffers]),
    ("GL_ARB_explicit_uniform_location", &[UniformLocations]),
    ("GL_ARB_fragment_layer_viewport", &[LayerAndViewport]),
    ("GL_ARB_enhanced_layouts", &[EnhancedLayouts]),
    ("GL_ARB_cull_distance", &[CullDistance]),
    ("GL_ARB_derivative_control", &[DerivativeControl]),
    ("GL_ARB_shader_draw_parameters", &[DrawParameters]),
    ("GL_ARB_ES3_1_compatibility", &[FromEs310]),
    ("GL_ARB_ES3_2_compatibility", &[BoundingBox]),
    ("GL_KHR_blend_equation_advanced", &[AdvancedBlending]),
];

/// Of GLSL ES, with the versions that can enable each.
pub const ES_EXTENSIONS: &[(&str, &[Extension], std::ops::RangeInclusive<u32>)] = &[
    ("GL_APPLE_clip_distance", &[ClipDistance], 100..=320),
    ("GL_OES_EGL_image_external", &[ExternalImage], 100..=100),
    ("GL_EXT_draw_buffers", &[DrawBuffers], 100..=100),
    ("GL_EXT_shader_texture_lod", &[TextureLod], 100..=100),
    ("GL_OES_standard_derivatives", &[Derivatives], 100..=100),
    ("GL_OES_texture_3D", &[Texture3D], 100..=100),
    ("GL_EXT_frag_depth", &[FragDepth], 100..=100),
    ("GL_EXT_draw_instanced", &[DrawInstanced], 100..=100),
    ("GL_KHR_blend_equation_advanced", &[AdvancedBlending], 300..=320),
    ("GL_EXT_geometry_shader", &[Geometry, VaryingBlocks, Invocations], 310..=320),
    ("GL_EXT_geometry_point_size", &[Nothing], 310..=320),
    ("GL_EXT_tessellation_shader", &[Tessellation, VaryingBlocks], 310..=320),
    ("GL_EXT_tessellation_point_size", &[Nothing], 310..=320),
    ("GL_EXT_shader_io_blocks", &[VaryingBlocks], 310..=320),
    ("GL_EXT_gpu_shader5", &[Shader5], 310..=320),
    ("GL_EXT_texture_cube_map_array", &[CubeArray], 310..=320),
];

impl Extension {
    /// The version of desktop GLSL that took it in with the same names.
    pub fn version(self) -> Option<u32> {
        Some(match self {
            Derivatives | Texture3D => 110,
            DrawBuffers | ClipDistance => 130,
            TextureRectangle | UniformBuffer | TextureBuffer => 140,
            TextureMultisample | MultisampleArray | FragCoordConventions | Geometry | VaryingBlocks => 150,
            ExplicitLocation | BitEncoding => 330,
            Shader5 | DesktopShader5 | Invocations | IntegerFunctions | PackedBytes | Doubles
            | Tessellation | Gather | GatherComponents | QueryLod | CubeArray | SampleShading
            | Subroutines => 400,
            DoubleAttributes | SeparateShaders | ViewportArray => 410,
            Packing | Pack420 | FreeQualifiers | Counters | Images | ImageAtomics | ConservativeDepth => 420,
            ArraysOfArrays | QueryLevels | ImageSize | Compute | StorageBuffers | UniformLocations
            | LayerAndViewport => 430,
            EnhancedLayouts => 440,
            ImageSamples | CullDistance | DerivativeControl | FromEs310 => 450,
            TextureLod | TextureArray | DrawInstanced | FragDepth | ExternalImage | DrawParameters
            | BoundingBox | AdvancedBlending | Nothing => return None,
        })
    }

    /// The same for GLSL ES.
    pub fn es_version(self) -> Option<u32> {
        Some(match self {
            DrawBuffers | UniformBuffer | ExplicitLocation | BitEncoding | Packing | Derivatives
            | Texture3D => 300,
            TextureMultisample | PackedBytes | ArraysOfArrays | IntegerFunctions | Gather
            | GatherComponents | SeparateShaders | FreeQualifiers | Counters | Images | ImageSize
            | Compute | StorageBuffers | UniformLocations | FromEs310 => 310,
            Invocations | MultisampleArray | TextureBuffer | Geometry | VaryingBlocks | Shader5
            | Tessellation | CubeArray | SampleShading | ImageAtomics | BoundingBox | AdvancedBlending => 320,
            _ => return None,
        })
    }
}
