//! Writes a table of the registry's commands, with a way to call each from a list of numbers.

use gl_registry::{Api, Command, Registry};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

/// Those of their commands that the library lacks are skipped when it runs.
const FEATURES: &[&str] = &[
    "GL_VERSION_1_",
    "GL_VERSION_2_",
    "GL_VERSION_3_",
    "GL_VERSION_4_",
    "GL_ARB_color_buffer_float",
    "GL_ARB_depth_buffer_float",
    "GL_ARB_framebuffer_object",
    "GL_ARB_framebuffer_sRGB",
    "GL_ARB_half_float_vertex",
    "GL_ARB_imaging",
    "GL_ARB_map_buffer_range",
    "GL_ARB_robustness",
    "GL_ARB_sampler_objects",
    "GL_ARB_shader_objects",
    "GL_ARB_texture_float",
    "GL_ARB_texture_rectangle",
    "GL_ARB_texture_rg",
    "GL_ARB_texture_swizzle",
    "GL_ARB_vertex_array_object",
    "GL_ARB_vertex_program",
    "GL_EXT_abgr",
    "GL_EXT_compiled_vertex_array",
    "GL_EXT_packed_float",
    "GL_EXT_stencil_two_side",
    "GL_EXT_texture_compression_s3tc",
    "GL_EXT_texture_filter_anisotropic",
    "GL_EXT_texture_shared_exponent",
    "GL_EXT_texture_snorm",
    "GL_EXT_texture_sRGB",
    "GL_KHR_blend_equation_advanced",
    "GL_KHR_debug",
    "GL_KHR_texture_compression_astc_ldr",
    "GL_OES_EGL_image",
    "GL_SGIS_texture",
    "GL_SGIX_list_priority",
];

fn main() -> std::io::Result<()> {
    let registry = Registry::load(Api::Gl);
    let is_wanted = |name: &str| FEATURES.iter().any(|prefix| name.starts_with(prefix));
    let features = || registry.features.iter().filter(|feature| is_wanted(&feature.name));
    let commands: BTreeSet<_> = features().flat_map(|feature| &feature.commands).collect();
    let constants: BTreeSet<_> = features().flat_map(|feature| &feature.constants).collect();

    let mut source = String::new();
    let mut values = BTreeSet::new();
    for constant in registry.constants.iter().filter(|constant| constants.contains(&constant.name)) {
        if let Some(value) = constant.as_u32() {
            let _ = writeln!(source, "pub const {}: f64 = {value}.0;", constant.name);
            values.insert(value);
        }
    }
    let _ = writeln!(source, "pub const CONSTANTS: &[u32] = &{:?};", Vec::from_iter(values));

    let (mut callers, mut table) = (BTreeMap::new(), String::new());
    for command in registry.commands.iter().filter(|command| commands.contains(&command.name)) {
        let count = callers.len();
        let number = *callers.entry(caller_body(command)).or_insert(count);
        let parameters: Vec<_> = command.parameters.iter().map(|p| (&p.name, &p.c_type.0)).collect();
        let _ = writeln!(table, "({:?}, &{parameters:?}, caller_{number}),", command.name);
    }
    for (body, number) in callers {
        let _ = writeln!(
            source,
            "unsafe fn caller_{number}(f: usize, a: &[f64]) -> f64 {{ unsafe {{ {body} }} }}"
        );
    }
    let _ = writeln!(source, "pub const TABLE: &[super::Row] = &[\n{table}];");
    println!("cargo::rerun-if-changed=build.rs");
    let folder = std::path::PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    std::fs::write(folder.join("registry.rs"), source)
}

fn caller_body(command: &Command) -> String {
    let plain = |rust: String| if rust.starts_with('*') { "usize".to_owned() } else { rust };
    let types: Vec<_> =
        command.parameters.iter().map(|parameter| plain(parameter.c_type.to_rust())).collect();
    let convert = |(index, kind): (usize, &String)| match kind.starts_with('f') {
        true => format!("a[{index}] as {kind}"),
        false => format!("a[{index}] as i64 as {kind}"),
    };
    let arguments: Vec<_> = types.iter().enumerate().map(convert).collect();
    let (types, arguments, result) =
        (types.join(", "), arguments.join(", "), plain(command.result.to_rust()));
    let ending = if command.result.is_void() { "; 0.0" } else { " as f64" };
    format!(
        "std::mem::transmute::<usize, unsafe extern \"C\" fn({types}) -> {result}>(f)({arguments}){ending}"
    )
}
