//! The rules of interface blocks.

use crate::build;
use gl_shader::ir::Stage;

/// The geometry shader takes points.
fn link(vertex: &str, geometry: &str) -> Result<(), String> {
    let vertex = format!("#version 150\n{vertex}");
    let geometry =
        format!("#version 150\nlayout(points) in; layout(points, max_vertices = 1) out; {geometry}");
    build(&[(Stage::Vertex, &vertex), (Stage::Geometry, &geometry)]).map(drop)
}

fn assert_refused(result: Result<(), String>, cause: &str) {
    let log = result.unwrap_err();
    assert!(log.contains(cause), "{log}");
}

#[test]
fn an_unsized_member_is_as_long_as_its_constant_indices() {
    let reading = |value: &str| {
        let geometry =
            format!("in B {{ float f[]; }} b[]; uniform int i; void main() {{ gl_PointSize = {value}; }}");
        link("out B { float f[]; } b; void main() { b.f[2] = 1.0; }", &geometry)
    };
    reading("b[0].f[2]").unwrap();
    assert_refused(reading("b[0].f[1]"), "both `float[3]` and `float[2]`");
    assert_refused(reading("b[0].f[i]"), "only constant indices");
    assert_refused(reading("gl_in[0].gl_ClipDistance[i]"), "only constant indices");
}

#[test]
fn per_vertex_is_redeclared_whole_or_by_its_members() {
    const BLOCK: &str = "out gl_PerVertex { float gl_ClipDistance[]; };";
    const MEMBER: &str = "out float gl_ClipDistance[2];";
    let declaring =
        |declarations: &[&str]| link(&(declarations.concat() + "void main() {}"), "void main() {}");
    declaring(&[BLOCK]).unwrap();
    declaring(&[MEMBER]).unwrap();
    assert_refused(declaring(&[BLOCK, MEMBER]), "outside it");
    assert_refused(declaring(&[MEMBER, BLOCK]), "outside it");
}

#[test]
fn two_stages_agree_on_the_members_of_per_vertex() {
    let vertex = "out gl_PerVertex { vec4 gl_Position; }; void main() { gl_Position = vec4(1); }";
    let body = "void main() { gl_Position = gl_in[0].gl_Position; }";
    link(vertex, &format!("in gl_PerVertex {{ vec4 gl_Position; }} gl_in[]; {body}")).unwrap();
    assert_refused(link(vertex, body), "disagree on the members");
}

#[test]
fn a_uniform_block_and_an_output_block_can_share_their_names() {
    let vertex = "uniform B { vec4 v; } u; out B { vec4 v; } o; void main() { o.v = u.v; }";
    link(vertex, "in B { vec4 v; } i[]; void main() { gl_Position = i[0].v; }").unwrap();
}
