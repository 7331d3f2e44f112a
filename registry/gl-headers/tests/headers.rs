use gl_headers::{generate, project_path};
use std::process::Command;

#[test]
fn the_checked_in_headers_are_up_to_date() {
    for (path, text) in generate().unwrap() {
        assert!(
            std::fs::read_to_string(&path).unwrap() == text,
            "{} is stale: run make headers",
            path.display()
        );
    }
}

#[test]
fn the_systems_other_headers_compile_on_top_of_ours() {
    let desktop = [
        "tessera.h",
        "GL/gl.h",
        "GL/glx.h",
        "GL/osmesa.h",
        "EGL/egl.h",
        "EGL/eglext.h",
        "GL/glu.h",
        "GL/glut.h",
    ];
    let es = ["EGL/egl.h", "GLES2/gl2.h", "GLES3/gl3.h", "GLES3/gl31.h", "GLES3/gl32.h", "GLES2/gl2ext.h"];
    let all_prototypes = ["-DGL_GLEXT_PROTOTYPES", "-DGLX_GLXEXT_PROTOTYPES", "-DEGL_EGLEXT_PROTOTYPES"];
    for (headers, prototypes) in
        [&desktop[..], &es].into_iter().flat_map(|headers| [(headers, &[][..]), (headers, &all_prototypes)])
    {
        let mut compiler = Command::new("cc");
        compiler.args(["-Wall", "-Wextra", "-Werror", "-fsyntax-only", "-I"]).arg(project_path("include"));
        compiler.args(prototypes).args(headers.iter().flat_map(|header| ["-include", header]));
        assert!(compiler.args(["-xc", "/dev/null"]).status().unwrap().success());
    }
}
