//! The shape of the code that comes out.

use crate::{build, fragment};
use gl_raster::shader::{BlockKind, Code, Instruction, Output, Varying};
use gl_shader::ir::Stage;

fn count(code: &Code, wanted: fn(&Instruction) -> bool) -> usize {
    code.instructions.iter().filter(|instruction| wanted(instruction)).count()
}

#[test]
fn a_transform_is_four_dot_products_however_it_is_spelt() {
    let program = |position| {
        build(&[(Stage::Vertex, &format!("void main() {{ gl_Position = {position}; }}"))])
            .unwrap()
            .pipeline
            .program
    };
    assert_eq!(program("ftransform()"), program("gl_ModelViewProjectionMatrix * gl_Vertex"));
    let code = program("ftransform()").vertex.unwrap();
    assert_eq!(code.instructions.len(), 4);
    assert_eq!(count(&code, |step| matches!(step, Instruction::Dot(_, products) if products.len() == 4)), 4);
}

#[test]
fn what_depends_only_on_uniforms_moves_to_the_prologue() {
    let source = "uniform vec3 light; void main() { gl_FragDepth = dot(normalize(light), gl_Color.rgb); }";
    let program = fragment(source).unwrap().pipeline.program;
    assert_eq!(program.fragment.unwrap().instructions.len(), 1);
    assert_eq!(program.prologue.outputs.len(), 3);
}

#[test]
fn a_short_loop_unrolls_into_few_registers() {
    let source = "uniform sampler2D image; void main() { vec4 sum = vec4(0.0);
        for (int i = -4; i <= 4; i++) sum += texture2D(image, gl_TexCoord[0].st + vec2(float(i), 0.0));
        gl_FragColor = sum; }";
    let code = fragment(source).unwrap().pipeline.program.fragment.unwrap();
    assert_eq!(count(&code, |step| matches!(step, Instruction::Sample(_))), 9);
    assert_eq!(count(&code, |step| matches!(step, Instruction::Begin { .. })), 0);
    assert!(code.registers <= 10, "{}", code.registers);
}

#[test]
fn a_small_branch_is_a_selection_and_a_large_one_can_be_skipped() {
    let blocks = |value| {
        let source = format!("void main() {{ if (gl_Color.r > 0.5) gl_FragColor = {value}; }}");
        count(&fragment(&source).unwrap().pipeline.program.fragment.unwrap(), |step| {
            matches!(step, Instruction::Begin { .. })
        })
    };
    assert_eq!([blocks("gl_Color * 2.0"), blocks("sin(gl_Color)")], [0, 1]);
}

#[test]
fn only_what_reaches_the_output_is_passed_sampled_or_refilled() {
    let vertex = "varying vec4 a, b; void main() { gl_Position = gl_Vertex; a = gl_LightSource[2].diffuse; b = gl_Fog.color; }";
    let source = "varying vec4 a, b; uniform sampler2D unused; void main() { texture2D(unused, b.xy); gl_FragDepth = a.z; }";
    let linked = build(&[(Stage::Vertex, vertex), (Stage::Fragment, source)]).unwrap();
    let outputs = linked.pipeline.program.vertex.unwrap().outputs;
    assert_eq!(
        outputs.iter().filter(|(output, _)| matches!(output, Output::Varying(Varying::User(_)))).count(),
        1
    );
    assert_eq!(
        linked.state.iter().map(|state| (&*state.name, state.element)).collect::<Vec<_>>(),
        [("gl_LightSource", 2)]
    );
    assert_eq!(linked.pipeline.samplers, []);
}

#[test]
fn a_block_runs_whole_only_where_a_derivative_could_see_its_inactive_lanes() {
    let whole_blocks = |between: &str| {
        let source = format!(
            "void main() {{ float x = gl_Color.r; if (x > 0.5) x = sin(x) * cos(x); {between} gl_FragDepth = dFdx(x); }}"
        );
        count(&fragment(&source).unwrap().pipeline.program.fragment.unwrap(), |step| {
            matches!(step, Instruction::Begin { kind: BlockKind::Whole, .. })
        })
    };
    assert_eq!([whole_blocks(""), whole_blocks("if (gl_Color.g > 0.5) discard;")], [0, 2]);
}

#[test]
fn a_loop_masks_only_what_is_read_after_it() {
    let source =
        "void main() { float x = gl_Color.r, n = 0.0; while (x < 9.0) { x *= 2.0; n++; } gl_FragDepth = n; }";
    let code = fragment(source).unwrap().pipeline.program.fragment.unwrap();
    assert_eq!(count(&code, |step| matches!(step, Instruction::Assign(..))), 1);
    assert_eq!(count(&code, |step| matches!(step, Instruction::Update(..))), 1);
}
