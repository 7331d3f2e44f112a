//! Compiles and links arbitrary text. A form feed ends one shader and starts the next.

use gl_shader::ir::Stage;

/// Bytes from 128 up stand for these, so that a small mutation is often still GLSL.
#[rustfmt::skip]
const PHRASES: &[&str] = &[
    "#version 120\n", "\n#define ", "\n#if ", "\n#else\n", "\n#endif\n", "\n#line ", "##", "defined ",
    "void main(){", "gl_Position=vec4(", "gl_FragColor=vec4(", "gl_FragData[", "gl_TexCoord[", "gl_Color",
    "gl_LightSource[", "uniform ", "varying ", "attribute ", "const ", "struct ", "inout ", "out ", "float ", "int ",
    "bool ", "vec2 ", "vec4 ", "ivec3 ", "mat3 ", "mat2x4 ", "sampler2D ", "for(int i=0;i<4;i++){", "while(", "do{",
    "if(", "else ", "break;", "continue;", "return ", "discard;", "texture2D(", "mix(", "dot(", "transpose(",
    "dFdx(", ".length()", ".zyx", "[40]", "[i]", "1.5", "true", ");", "+=", "&&", "==",
    "#version 130\n", "#version 150 compatibility\n", "#version 330\n", "in ", "flat ", "uint ", "uvec2 ", "<<", "%", "1u",
    "layout(", "location=1", "std140", "row_major", "layout(triangles)in;", "layout(points,max_vertices=4)out;",
    "EmitVertex();", "gl_in[0].", "gl_PerVertex{", "gl_ClipDistance[", "uniform B{", "}b[2];", "[]", "switch(", "case 1:",
    "default:", "isampler2DArray ", "samplerBuffer ", "texture(", "texelFetch(", "textureSize(", "textureOffset(",
    "#version 100\n", "#version 300 es\n", "precision mediump float;", "highp ", "lowp ", "invariant ",
    "#extension GL_OES_standard_derivatives:enable\n",
    "#version 450\n", "#version 320 es\n", "layout(local_size_x=4)in;", "layout(vertices=3)out;", "layout(quads)in;",
    "patch ", "gl_out[gl_InvocationID].", "barrier();", "shared ", "buffer S{", "std430", "binding=1", "atomicAdd(",
    "layout(r32ui)uniform uimage2D ", "imageStore(", "atomic_uint ", "dvec3 ", "1.0lf", "subroutine ", "textureGather(",
    "xfb_offset=4", "component=1", "!!ARBvp1.0\n", "!!ARBfp1.0\n", "TEMP r;", "PARAM p[2]={", "state.matrix.mvp",
    "program.env[0..1]", "ADDRESS a;", "MAD r,", "TEX r,r,texture[0],2D;", "MOV result.color,", "END",
];

/// Words that tell which stage a text is for.
const SIGNS: [(&str, Stage); 7] = [
    ("!!ARBvp", Stage::Vertex),
    ("!!", Stage::Fragment),
    ("local_size", Stage::Compute),
    ("max_vertices", Stage::Geometry),
    ("vertices", Stage::Control),
    ("quads", Stage::Evaluation),
    ("gl_Position", Stage::Vertex),
];

pub fn run(data: &[u8]) {
    let spell = |byte: &u8| PHRASES.get(usize::from(byte.wrapping_sub(128))).map(|phrase| phrase.as_bytes());
    let mut units = Vec::new();
    for part in data.split(|byte| *byte == b'\x0c').take(4) {
        let pieces = part.iter().flat_map(|byte| spell(byte).unwrap_or(std::slice::from_ref(byte)));
        let source: Vec<u8> = pieces.copied().collect();
        let has = |word: &str| source.windows(word.len()).any(|part| part == word.as_bytes());
        let stage = SIGNS.iter().find(|(sign, _)| has(sign)).map_or(Stage::Fragment, |(_, stage)| *stage);
        if source.starts_with(b"!!") {
            match gl_shader::assembly::compile(stage, &source) {
                Ok(_) => {}
                Err(fault) => assert!(fault.position <= source.len(), "{}", fault.cause),
            }
            continue;
        }
        let compiled = gl_shader::compile(stage, &source, &Default::default());
        assert_eq!(compiled.unit.is_none(), compiled.log.contains("): error: "), "{}", compiled.log);
        units.extend(compiled.unit);
    }
    if !units.is_empty() {
        let linked = gl_shader::link(&units.iter().collect::<Vec<_>>(), &Default::default());
        assert_ne!(linked.err().as_deref(), Some(gl_shader::INTERNAL_FAULT));
    }
}
