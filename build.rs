//! Links the library so that it can stand in for the system's `libGL.so.1`, and gives an installed launcher a
//! copy of it.

use std::env::var_os;
use std::path::{Path, PathBuf};
use std::process::Command;

fn main() -> std::io::Result<()> {
    // Our own calls must not be interposed, and GLFW unloads us while workers and exit handlers live on.
    for argument in ["-soname,libGL.so.1", "-Bsymbolic", "-z,nodelete"] {
        println!("cargo::rustc-cdylib-link-arg=-Wl,{argument}");
    }
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=TESSERA_BUNDLE");
    let folder = PathBuf::from(var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let library = if wants_bundle() { build_library(&folder.join("bundle"))? } else { Vec::new() };
    std::fs::write(folder.join("bundled-library"), library)
}

/// `cargo install` copies only programs, so then, and only then, the launcher carries the library inside it.
/// Cargo does not tell a build script which command runs it, but its command line does. `TESSERA_BUNDLE`
/// (0 or 1) overrides the guess.
fn wants_bundle() -> bool {
    var_os("TESSERA_BUNDLE").map(|choice| choice == "1").unwrap_or_else(|| {
        let command = std::fs::read(format!("/proc/{}/cmdline", std::os::unix::process::parent_id()));
        command.unwrap_or_default().split(|&byte| byte == 0).any(|word| word == b"install")
    })
}

fn build_library(target_folder: &Path) -> std::io::Result<Vec<u8>> {
    for sources in ["src", "Cargo.lock", "gl-capi", "gl-core", "gl-jit", "gl-raster", "gl-shader", "registry"]
    {
        println!("cargo::rerun-if-changed={sources}");
    }
    let target = var_os("TARGET").expect("cargo sets TARGET");
    let status = Command::new(var_os("CARGO").expect("cargo sets CARGO"))
        .args(["build", "--locked", "--release", "--lib", "--target"])
        .arg(&target)
        .env("CARGO_TARGET_DIR", target_folder)
        .env("CARGO_BUILD_BUILD_DIR", target_folder)
        .env("TESSERA_BUNDLE", "0")
        .status()?;
    assert!(status.success(), "the library did not build");
    std::fs::read(target_folder.join(target).join("release/libGL.so"))
}
