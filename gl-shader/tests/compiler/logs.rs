//! What is accepted, and what the log says about the rest.

use crate::{build, fragment};
use gl_shader::ir::Stage;

#[test]
fn a_fault_is_logged_with_its_line_column_and_cause() {
    for (source, log) in [
        ("void main() {\n  gl_FragColor = tint;\n}", "0:2(18): error: `tint` is not declared\n"),
        ("void main() {\r\n\r\n float x = 1; }", "0:3(12): error: expected `float`, not `int`\n"),
        (
            "/* a\nb */ void main() { int a = 3 % 2; }",
            "0:2(30): error: the operator `%` needs `#version 130`\n",
        ),
        ("#define BAD vec2(1.0).z\n\nfloat x = BAD;", "0:3(11): error: `vec2` has no member `z`\n"),
        ("#line 40 7\nvoid main() { dot(1.0); }", "7:41(15): error: no function `dot` takes (float)\n"),
        (
            "#version 460\n",
            "0:1(10): error: GLSL `460` is not supported; these are: 110, 120, 130, 140, 150, 330, \
             400, 410, 420, 430, 440, 450, 100, 300 es, 310 es, 320 es\n",
        ),
        ("float a\\\nb = é;", "0:2(5): error: expected an expression, not `é`\n"),
        ("void\u{a0}main() {}", "0:1(5): error: expected a name, not a no-break space\n"),
        ("v\0o\0i\0d\0", "0:1(1): error: the source is UTF-16; save it as UTF-8\n"),
        ("#version 330\nfloat a[2][3];", "0:2(11): error: an array of arrays needs `#version 430`\n"),
        (
            "#version 100\nlowp int f();\nhighp int f() { return 1; }",
            "0:3(11): error: `f` was declared with another precision\n",
        ),
        ("void main() {", "0:1(13): error: expected an expression, not the end\n"),
    ] {
        assert_eq!(fragment(source).unwrap_err(), log);
    }
}

#[test]
fn line_ends_marks_and_foreign_comments_change_nothing() {
    let clean = "#version 120\n#define HALF \\\n 0.5\n// note\nvoid main() { /* note */\n gl_FragColor = gl_Color * HALF;\n}\n";
    let expected = fragment(clean).unwrap().pipeline.program;
    let latin_1: Vec<u8> =
        clean.replace("note", "?").bytes().map(|byte| if byte == b'?' { 0xe9 } else { byte }).collect();
    let texts = [
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        format!("\u{feff}{clean}"),
        clean.replace("note", "色 é"),
    ];
    for source in texts.map(String::into_bytes).into_iter().chain([latin_1]) {
        let unit = gl_shader::compile(Stage::Fragment, &source, &Default::default()).unit.unwrap();
        assert_eq!(gl_shader::link(&[&unit], &Default::default()).unwrap().pipeline.program, expected);
    }
}

#[test]
fn macros_expand_as_in_cpp() {
    let color = |definitions: &str, value: &str| {
        fragment(&format!("{definitions}\nvoid main() {{ gl_FragColor = vec4({value}); }}"))
            .unwrap()
            .pipeline
            .program
    };
    for (definitions, value, expected) in [
        ("#define TWICE(x) (2 * (x))", "TWICE(TWICE(\n3))", "12"),
        ("#define JOIN(a, b) a##b", "JOIN(1, 2) + JOIN(, 3)", "15"),
        ("const int n = 4;\n#define n (n + 1)", "n", "5"),
        ("#define F(x) x + 1\n#define G F", "G(1)", "2"),
        ("#if defined A || 0 && 1 / 0\n#error\n#elif __VERSION__ == 110\n#define A 7\n#endif", "A", "7"),
    ] {
        assert_eq!(color(definitions, value), color("", expected), "{definitions}");
    }
}

#[test]
fn an_inner_name_hides_a_structure() {
    fragment("struct S { int a; }; void main() { { float S = 1.0; S *= S; } S s = S(1); }").unwrap();
}

#[test]
fn linking_names_what_does_not_match() {
    let vertex = "uniform vec2 u; varying float v; void main() { gl_Position = u.xyxy; v = 1.0; }";
    for (source, cause) in [
        ("uniform vec3 u; void main() {}", "`u` is declared as both `vec2` and `vec3`"),
        ("varying float w; void main() { gl_FragDepth = w; }", "varying `w` is read"),
        ("void f(); void main() { f(); }", "`f` is called but not defined"),
        ("void f(); void g() { f(); } void f() { g(); } void main() {}", "is recursive"),
        ("void f() {}", "no fragment shader defines `main`"),
    ] {
        let log = build(&[(Stage::Vertex, vertex), (Stage::Fragment, source)]).unwrap_err();
        assert!(log.contains(cause), "{log}");
    }
}

#[test]
fn varyings_that_other_drivers_take_link() {
    let link = |vertex: &str, declarations: &str, body: &str| {
        let vertex = format!("#version 120\n{vertex} void main() {{ gl_Position = gl_Vertex; v = 1.0; }}");
        let fragment = format!("#version 120\n{declarations} void main() {{ gl_FragDepth = v; {body} }}");
        build(&[(Stage::Vertex, &vertex), (Stage::Fragment, &fragment)]).map(drop)
    };
    link("centroid varying float v;", "varying float v;", "").unwrap();
    link("varying float v;", "centroid varying float v;", "").unwrap();
    for vertex in ["varying float v;", "varying float v, w;"] {
        link(vertex, "varying float v, w; float never() { return w; }", "").unwrap();
        link(vertex, "varying float v, w;", "if (false) gl_FragDepth = w;").unwrap();
        link(vertex, "varying float v, w;", "float unused = w;").unwrap();
        assert!(
            link(vertex, "varying float v, w;", "gl_FragDepth += w;").unwrap_err().contains("not written")
        );
    }
}
