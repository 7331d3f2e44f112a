//! Writes the registry's constants as Rust, and the names by which messages show them.

use gl_registry::{Api, Registry};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Write;

fn main() -> std::io::Result<()> {
    let registry = Registry::load(Api::Gl);
    let constants =
        || registry.constants.iter().filter_map(|constant| Some((&constant.name, constant.as_u32()?)));
    let mut source = String::new();
    for (name, value) in constants() {
        let _ = writeln!(source, "pub const {name}: u32 = {value:#x};");
    }
    println!("cargo::rerun-if-changed=build.rs");
    let folder = std::path::PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    std::fs::write(folder.join("consts.rs"), source)?;
    std::fs::write(folder.join("es_constants.bin"), es_constants())?;
    std::fs::write(folder.join("enum_names.rs"), enum_names(&registry, &constants().collect()))
}

/// A bit for each value of sixteen bits, which is set if our OpenGL ES has a constant with it.
fn es_constants() -> Vec<u8> {
    let registry = Registry::load(Api::Gles);
    let names: HashSet<_> = registry.es_features().flat_map(|feature| &feature.constants).collect();
    let constants = registry.constants.iter().filter(|constant| names.contains(&constant.name));
    let mut bits = vec![0; (usize::from(u16::MAX) + 1) / 8];
    for value in constants.filter_map(|constant| u16::try_from(constant.as_u32()?).ok()) {
        bits[usize::from(value / 8)] |= 1 << (value % 8);
    }
    bits
}

/// Each value gets its oldest name. Bits and small numbers have too many names for any to be likely, and most
/// vendors' extensions would only make the library larger.
fn enum_names(registry: &Registry, values: &HashMap<&String, u32>) -> String {
    const FEATURES: [&str; 5] =
        ["GL_VERSION_", "GL_ARB_", "GL_EXT_texture", "GL_EXT_stencil", "GL_SGIS_texture"];
    let is_named = |feature: &str| FEATURES.iter().any(|prefix| feature.starts_with(prefix));
    let features = registry.features.iter().filter(|feature| is_named(&feature.name));
    let mut names = BTreeMap::new();
    for name in features
        .flat_map(|feature| &feature.constants)
        .filter(|name| !name.split('_').any(|word| word == "BIT"))
    {
        if let Some(&value @ 0x100..=0xffff) = values.get(name) {
            names.entry(value).or_insert(name.trim_start_matches("GL_"));
        }
    }
    let (mut starts, mut text) = (Vec::new(), String::new());
    for (value, name) in names {
        starts.push((value, text.len()));
        let _ = write!(text, "{name} ");
    }
    format!("const ENUM_STARTS: &[(u16, u16)] = &{starts:?};\nconst ENUM_NAMES: &str = {text:?};\n")
}
