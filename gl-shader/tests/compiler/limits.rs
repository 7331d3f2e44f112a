//! Sources that would take unbounded time, memory or stack are refused, and large honest ones are not.

use crate::fragment;
use gl_shader::limits::*;

fn in_main(body: &str) -> String {
    format!("uniform float u; void main() {{ float x = gl_FragCoord.x; {body} gl_FragColor = vec4(x); }}")
}

/// Lines 1 to `count`, in which `N` is the line's number and `M` is one less.
fn chain(line: &str, count: usize) -> String {
    (1..=count).map(|n| line.replace('N', &n.to_string()).replace('M', &(n - 1).to_string()) + "\n").collect()
}

#[track_caller]
fn refused(source: &str, cause: &str) {
    let log = fragment(source).unwrap_err();
    assert!(log.contains(cause), "{log}");
}

#[test]
fn long_source_is_refused() {
    refused(&" ".repeat(SOURCE_BYTES + 1), "longer than");
}

#[test]
fn deep_nesting_of_every_kind_is_refused() {
    for opening in
        ["(", "{", "-!", "x = ", "if (true) ", "sin(", "true ? x : ", "x[", "struct { ", "for (;;) "]
    {
        refused(&in_main(&opening.repeat(20_000)), "nests more than");
    }
    refused(&format!("#if {}", "(".repeat(20_000)), "nests more than");
    refused(&format!("#define F(x) x\n{}1{}", "F(".repeat(500), ")".repeat(500)), "nest more than");
    refused(&in_main(&format!("x = x{};", " + x".repeat(20_000))), "operators deep");
    refused(&format!("struct s0 {{ int a; }};{}", chain("struct sN { sM a; };", 1000)), "nest more than");
    let calls = chain("void fN() { fM(); }", 5000);
    refused(&format!("void f0() {{}} {calls} void main() {{ f5000(); }}"), "deep after inlining");
}

#[test]
fn exponential_growth_of_every_kind_is_refused() {
    refused(&format!("{} a40", chain("#define aN aM aM", 40)), "macros expand to more than");
    let pastes = format!("#define p(x) x##x\n#define q(x) p(x)\n{}a{}", "q(".repeat(60), ")".repeat(60));
    refused(&pastes, "macros expand to more than");
    refused(&format!("struct s0 {{ int a; }};{}", chain("struct sN { sM a, b; };", 60)), "components");
    let calls = chain("void fN() { fM(); fM(); }", 40);
    refused(&format!("void f0() {{}} {calls} void main() {{ f40(); }}"), "operations after inlining");
}

#[test]
fn shaders_just_inside_the_limits_link() {
    let depth = NESTING - 8;
    fragment(&in_main(&format!("x = {}x{};", "sin(".repeat(depth), ")".repeat(depth)))).unwrap();
    fragment(&in_main(&format!("{} x++;", "if (x++ < u) ".repeat(depth)))).unwrap();
    fragment(&in_main(&format!("{} x++;", "for (int i = 0; i < 4; i++) ".repeat(20)))).unwrap();
    fragment(&in_main(&format!("x = x{};", " + x".repeat(EXPRESSION_HEIGHT - 8)))).unwrap();
    fragment(&in_main(&chain("if (x > N.0) x = x * u + N.0;", 5000))).unwrap();
}

#[test]
fn work_grows_with_what_a_shader_does_and_not_with_what_is_in_scope() {
    const COUNT: usize = 10_000;
    let functions = chain("float fN(float y) { if (y > N.0) return u; return y * 0.5 + 1.0; }", COUNT);
    let with_functions = |body: &str| in_main(body).replace("void main", &format!("{functions} void main"));
    fragment(&with_functions(&chain("x = fN(x);", COUNT))).unwrap();
    fragment(&with_functions(&format!("float x0 = x; {} x = x{COUNT};", chain("float xN = fN(xM);", COUNT))))
        .unwrap();
    fragment(&in_main(&chain("float yN = x + N.0; if (yN > u) x = yN * u;", COUNT))).unwrap();
    fragment(&in_main(&chain("float yN = x; while (yN < u) yN++; x = yN;", COUNT / 4))).unwrap();
}

#[test]
fn the_deepest_shaders_link_on_a_small_stack() {
    let calls = chain("float fN(float y) { return fM(y) + 1.0; }", INLINED_NESTING / 4 - 8);
    let source = format!("float f0(float y) {{ return y; }} {calls}") + &in_main("x = f500(x);");
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(move || fragment(&source).map(drop));
    thread.unwrap().join().unwrap().unwrap();
}
