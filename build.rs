//! Links the library so that it can stand in for the system's `libGL.so.1`.

fn main() {
    // Our own calls must not be interposed, and GLFW unloads us while workers and exit handlers live on.
    for argument in ["-soname,libGL.so.1", "-Bsymbolic", "-z,nodelete"] {
        println!("cargo::rustc-cdylib-link-arg=-Wl,{argument}");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
