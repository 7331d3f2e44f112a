//! Writes what GLX, EGL and OSMesa take from the registry: constants, and a table of their entry points.

use gl_registry::Registry;
use std::collections::BTreeSet;
use std::path::Path;

/// The registry's constants that fit an `int`.
pub fn constants(registry: &Registry) -> String {
    let values = registry.constants.iter().filter_map(|constant| Some((&constant.name, constant.as_u32()?)));
    values.map(|(name, value)| format!("pub const {name}: i32 = {};\n", value.cast_signed())).collect()
}

/// A table of the functions that the files of `folder` export, and a stub for each of `required` that they lack.
pub fn entry_points<'a>(folder: &str, required: impl Iterator<Item = &'a str>) -> std::io::Result<String> {
    println!("cargo::rerun-if-changed={folder}");
    let mut defined = BTreeSet::new();
    let mut table = String::new();
    let mut paths =
        std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    for path in &paths {
        let module = Path::file_stem(path).unwrap_or_default().to_string_lossy();
        let module = if module == "mod" { "self" } else { &module };
        for export in std::fs::read_to_string(path)?.split("#[unsafe(no_mangle)]").skip(1) {
            let signature = export.split_once(" fn ").and_then(|(_, rest)| rest.split_once('('));
            let (name, _) = signature.expect("only functions are exported");
            table += &format!("(\"{name}\", {module}::{name} as *const std::ffi::c_void),\n");
            defined.insert(name.to_owned());
        }
    }
    let missing: Vec<_> = required.filter(|name| !defined.contains(*name)).collect();
    let stubs = if missing.is_empty() {
        String::new()
    } else {
        format!("unimplemented_exports!({});", missing.join(" "))
    };
    Ok(format!("pub const IMPLEMENTED: &[(&str, *const std::ffi::c_void)] = &[\n{table}];\n{stubs}\n"))
}

pub fn write(folder: &Path) -> std::io::Result<()> {
    let [glx, egl] = [gl_registry::Api::Glx, gl_registry::Api::Egl].map(Registry::load);
    let glx_names = glx.commands.iter().map(|command| command.name.as_str());
    std::fs::write(folder.join("glx_consts.rs"), constants(&glx))?;
    std::fs::write(folder.join("egl_consts.rs"), constants(&egl))?;
    std::fs::write(folder.join("glx.rs"), entry_points("src/glx", glx_names)?)?;
    std::fs::write(folder.join("egl.rs"), entry_points("src/egl", std::iter::empty())?)?;
    std::fs::write(folder.join("osmesa.rs"), entry_points("src/osmesa", std::iter::empty())?)
}
