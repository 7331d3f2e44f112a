//! Steps of several calls that OpenGL 4 has.

use crate::api::registry::*;
use crate::arguments::Chooser;
use crate::modern::{filled_buffer, some_texture};
use crate::scene::add_shader;
use crate::vocabulary::accepted;
use std::ffi::CStr;

pub const STEPS: [fn(&mut Chooser); 4] = [dispatch, patches, view, astc_blocks];

/// Whatever the buffer holds becomes indices, coordinates and levels.
const HEAD: &CStr = c"#version 450\nlayout(std430) buffer S { int n[4]; vec4 v[]; };
    layout(rgba8) uniform image2DArray picture; layout(r32i, binding = 1) uniform iimage2D counts;\n";
const COMPUTE: &CStr = c"layout(local_size_x = 9, local_size_y = 31) in; shared vec4 s[5];
    void main() { int i = int(gl_LocalInvocationIndex); s[n[0] + i] = v[n[1] - i]; barrier();
    v[atomicAdd(n[i], i)] = s[i] + imageLoad(picture, ivec3(v[i]));
    imageStore(picture, ivec3(n[2], i, n[3]), v[i]); imageAtomicMax(counts, ivec2(i, n[1]), v.length()); }";
const VERTEX: &CStr = c"void main() { gl_Position = v[gl_VertexID]; }";
const CONTROL: &CStr = c"layout(vertices = 3) out; void main() {
    gl_out[gl_InvocationID].gl_Position = gl_in[n[gl_InvocationID]].gl_Position;
    gl_TessLevelOuter[gl_InvocationID] = v[0][gl_InvocationID]; gl_TessLevelOuter[3] = v[0].w;
    gl_TessLevelInner[n[0] & 3] = v[1].x; }";
const DOMAINS: [&CStr; 3] = [
    c"layout(quads, fractional_odd_spacing) in;",
    c"layout(triangles, fractional_even_spacing) in;",
    c"layout(isolines, point_mode) in;",
];
const EVALUATION: &CStr = c"void main() { gl_Position = gl_in[n[1]].gl_Position + vec4(gl_TessCoord, 1); }";
const FRAGMENT: &CStr = c"out vec4 color; void main() { color = imageLoad(picture, ivec3(gl_FragCoord)); }";

fn array_texture(chooser: &mut Chooser) -> u32 {
    let texture = some_texture(chooser, GL_TEXTURE_2D_ARRAY);
    let input = &mut chooser.input;
    let format = if input.rarely(2) { input.pick(accepted("glTexImage2D", 2)).into() } else { GL_RGBA8 };
    gl!(glTexStorage3D(GL_TEXTURE_2D_ARRAY, 2, format, 2 + input.below(20), 2 + input.below(9), 3));
    texture
}

fn use_with_storage(chooser: &mut Chooser, shaders: &[(f64, &[&CStr])]) {
    let program = gl!(glCreateProgram());
    for (stage, sources) in shaders {
        add_shader(program, *stage, sources);
    }
    gl!(glLinkProgram(program));
    gl!(glUseProgram(program));
    let buffer = filled_buffer(chooser, GL_SHADER_STORAGE_BUFFER);
    gl!(glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer));
    let texture = array_texture(chooser);
    for (unit, format) in [(0, GL_RGBA8), (1, GL_R32I)] {
        let [level, is_layered, layer] = [3, 2, 4].map(|limit| chooser.input.below(limit));
        gl!(glBindImageTexture(unit, texture, level, is_layered, layer, GL_READ_WRITE, format));
    }
}

fn dispatch(chooser: &mut Chooser) {
    use_with_storage(chooser, &[(GL_COMPUTE_SHADER, &[HEAD, COMPUTE])]);
    gl!(glDispatchCompute(chooser.input.below(4), 1 + chooser.input.below(2), 1));
}

fn patches(chooser: &mut Chooser) {
    let evaluation = [HEAD, chooser.input.pick(&DOMAINS), EVALUATION];
    let shaders: [(f64, &[&CStr]); 4] = [
        (GL_VERTEX_SHADER, &[HEAD, VERTEX]),
        (GL_TESS_CONTROL_SHADER, &[HEAD, CONTROL]),
        (GL_TESS_EVALUATION_SHADER, &evaluation),
        (GL_FRAGMENT_SHADER, &[HEAD, FRAGMENT]),
    ];
    use_with_storage(chooser, &shaders);
    gl!(glBindBuffer(GL_DRAW_INDIRECT_BUFFER, 0));
    gl!(glPatchParameteri(GL_PATCH_VERTICES, 1 + chooser.input.below(4)));
    let command = [5, 3, 9, 9].map(|limit| chooser.input.below(limit) as u32);
    gl!(glDrawArraysIndirect(GL_PATCHES, command.as_ptr().expose_provenance()));
}

fn view(chooser: &mut Chooser) {
    let parent = array_texture(chooser);
    let mut name = 0_u32;
    gl!(glGenTextures(1, (&raw mut name).expose_provenance()));
    let target = chooser.input.pick(&[GL_TEXTURE_2D, GL_TEXTURE_2D_ARRAY]);
    let format = chooser.input.pick(&[GL_R32F, GL_RGBA8UI, GL_SRGB8_ALPHA8, GL_RG16]);
    let [level, levels, layer, layers] = [3, 3, 4, 4].map(|limit| chooser.input.below(limit));
    gl!(glTextureView(name, target, parent, format, level, levels, layer, layers));
    gl!(glBindTexture(target, name));
}

/// Noise as one block.
fn astc_blocks(chooser: &mut Chooser) {
    some_texture(chooser, GL_TEXTURE_2D);
    let Chooser { input, arena, .. } = chooser;
    let format = GL_COMPRESSED_RGBA_ASTC_4x4_KHR + input.below(14) as f64;
    let data = arena.source(&Vec::from_iter((0..16).map(|_| input.byte())));
    gl!(glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 4, 4, 0, 16, data));
}
