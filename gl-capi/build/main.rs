//! Generates the entry points from the Khronos registry and the tables in `bindings/`.

mod bindings;
mod entry_points;
mod window_systems;

use std::path::{Path, PathBuf};

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=bindings");
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    window_systems::write(&folder)?;
    let bindings = bindings::read(Path::new("bindings"))?;
    let registry = gl_registry::Registry::load(gl_registry::Api::Gl);
    std::fs::write(folder.join("gl.rs"), entry_points::source(&registry, &bindings))
}
