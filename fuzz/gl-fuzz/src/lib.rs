//! Turns arbitrary bytes into GL calls with valid pointers. `fuzz/` drives it with libFuzzer, and
//! `gl-capi/tests/seeded_fuzzing.rs` with a fixed stream of bytes.
//!
//! It reaches the library only through the C ABI, so whoever uses it must link `gl-capi`.

#[macro_use]
mod api;
mod arguments;
pub mod calls;
pub mod compiler;
mod context;
mod egl;
mod input;
mod memory;
mod modern;
pub mod pixels;
mod scene;
pub mod shaders;
mod stages;
mod vocabulary;

/// Does the work that would otherwise slow the first input.
pub fn prepare() {
    vocabulary::accepted("glBegin", 0);
}
