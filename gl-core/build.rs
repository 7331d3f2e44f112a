//! Writes the registry's constants as Rust.

use gl_registry::{Api, Registry};
use std::fmt::Write;

fn main() -> std::io::Result<()> {
    let mut source = String::new();
    for constant in Registry::load(Api::Gl).constants {
        if let Some(value) = constant.as_u32() {
            let _ = writeln!(source, "pub const {}: u32 = {value:#x};", constant.name);
        }
    }
    println!("cargo::rerun-if-changed=build.rs");
    let folder = std::path::PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    std::fs::write(folder.join("consts.rs"), source)
}
