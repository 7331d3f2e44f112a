//! Links the library so that it can stand in for the system's `libGL.so.1`, and builds what the launcher
//! carries: the preload of `--clock`, and when it is installed a copy of the library.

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
    build_clock(&folder.join("clock.so"))?;
    let library = if wants_bundle() { build_library(&folder.join("bundle"))? } else { Vec::new() };
    std::fs::write(folder.join("bundled-library"), library)
}

/// Cargo cannot yet make one package depend on another's shared library.
fn build_clock(file: &Path) -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=gl-clock");
    let mut rustc = Command::new(var_os("RUSTC").expect("cargo sets RUSTC"));
    rustc.args(["gl-clock/src/lib.rs", "--crate-name=gl_clock", "--crate-type=cdylib", "--edition=2024"]);
    // A thread that is cancelled in a wait unwinds through our frames, which need tables but have nothing to drop.
    rustc.args(["-Copt-level=s", "-Clto", "-Cstrip=symbols", "-Cpanic=abort", "-Cforce-unwind-tables"]);
    rustc.arg("--target").arg(var_os("TARGET").expect("cargo sets TARGET"));
    rustc.args(var_os("RUSTC_LINKER").map(|linker| format!("-Clinker={}", linker.display())));
    assert!(rustc.arg("-o").arg(file).status()?.success(), "the clock did not build");
    Ok(())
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
    let crates = ["gl-capi", "gl-capture", "gl-core", "gl-jit", "gl-raster", "gl-shader", "registry"];
    for sources in ["src", "Cargo.lock"].into_iter().chain(crates) {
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
