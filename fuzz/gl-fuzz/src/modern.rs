//! Steps of several calls that OpenGL 3 and OpenGL ES have.

use crate::api::registry::*;
use crate::arguments::Chooser;
use crate::egl::{IMAGE_TARGETS, with_image};
use crate::scene::add_shader;
use crate::vocabulary::accepted;
use std::ffi::CStr;

pub const STEPS: [fn(&mut Chooser); 8] =
    [program, program, instances, instances, feedback, layers, blocks, image];

const ES_HEAD: &CStr = c"#version 300 es\nprecision highp float; precision highp usampler2DArray;\n";
const VERTEX: &CStr =
    c"layout(location = 0) in vec4 a; layout(location = 1) in vec4 b; out vec4 v; flat out int n;
    layout(std140) uniform B { vec4 u[4]; mat3 m; };
    void main() { gl_Position = a + b * float(gl_InstanceID); v = u[gl_VertexID] + m[1].xyzz; n = gl_VertexID;
    gl_PointSize = b.x; }";
const GEOMETRY: &CStr = c"layout(triangles) in; layout(triangle_strip, max_vertices = 4) out; out vec4 v; flat out int n;
    void main() { for (int i = 0; i < 6; i++) { gl_Position = gl_in[i % 3].gl_Position; v = gl_Position; n = i;
    gl_Layer = int(v.x * 4.); EmitVertex(); } }";
const FRAGMENT: &CStr = c"in vec4 v; flat in int n; uniform sampler2D s; uniform usampler2DArray t;
    layout(location = 0) out vec4 color; layout(location = 1) out uvec4 number;
    void main() { color = texture(s, v.xy) + texelFetch(s, ivec2(gl_FragCoord.xy) - n, n);
    number = texelFetch(t, ivec3(v), 0) + uvec4(textureSize(t, n), 0); }";

fn program(Chooser { input, .. }: &mut Chooser) {
    let head = if input.rarely(2) { c"#version 330\n" } else { ES_HEAD };
    let program = gl!(glCreateProgram());
    add_shader(program, GL_VERTEX_SHADER, &[head, VERTEX]);
    add_shader(program, GL_FRAGMENT_SHADER, &[head, FRAGMENT]);
    if head != ES_HEAD && input.rarely(2) {
        add_shader(program, GL_GEOMETRY_SHADER, &[head, GEOMETRY]);
    }
    let recorded = [c"v".as_ptr(), c"n".as_ptr()];
    let mode = input.pick(&[GL_INTERLEAVED_ATTRIBS, GL_SEPARATE_ATTRIBS]);
    gl!(glTransformFeedbackVaryings(program, input.below(3), recorded.as_ptr().expose_provenance(), mode));
    gl!(glLinkProgram(program));
    gl!(glUseProgram(program));
    gl!(glUniform1i(gl!(glGetUniformLocation(program, c"t".as_ptr().expose_provenance())), 1));
}

/// Leaves it bound.
pub fn filled_buffer(Chooser { input, arena, .. }: &mut Chooser, target: f64) -> u32 {
    let floats: Vec<u8> = (0..11).flat_map(|_| (input.real() as f32).to_ne_bytes()).collect();
    let mut name = 0_u32;
    gl!(glGenBuffers(1, (&raw mut name).expose_provenance()));
    gl!(glBindBuffer(target, name));
    gl!(glBufferData(target, input.below(1024), arena.source(&floats), GL_STATIC_DRAW));
    name
}

fn instances(chooser: &mut Chooser) {
    let mut array = 0_u32;
    gl!(glGenVertexArrays(1, (&raw mut array).expose_provenance()));
    gl!(glBindVertexArray(array));
    filled_buffer(chooser, GL_ELEMENT_ARRAY_BUFFER);
    for index in 0..2 {
        filled_buffer(chooser, GL_ARRAY_BUFFER);
        let input = &mut chooser.input;
        let kind =
            if input.rarely(2) { input.pick(accepted("glVertexAttribPointer", 2)).into() } else { GL_FLOAT };
        gl!(glVertexAttribPointer(index, 4, kind, input.below(2), input.below(24), 0));
        gl!(glVertexAttribDivisor(index, index * input.below(3)));
        gl!(glEnableVertexAttribArray(index));
    }
    let input = &mut chooser.input;
    let mode = input.pick(&[GL_POINTS, GL_LINES, GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_TRIANGLES_ADJACENCY]);
    if input.rarely(2) {
        gl!(glDrawElementsInstanced(mode, input.below(12), GL_UNSIGNED_BYTE, 0, input.below(4)));
    } else {
        gl!(glDrawArraysInstanced(mode, input.below(4), input.below(12), input.below(4)));
    }
}

fn feedback(chooser: &mut Chooser) {
    for (target, index) in
        [(GL_UNIFORM_BUFFER, 0), (GL_TRANSFORM_FEEDBACK_BUFFER, 0), (GL_TRANSFORM_FEEDBACK_BUFFER, 1)]
    {
        let buffer = filled_buffer(chooser, target);
        gl!(glBindBufferRange(
            target,
            index,
            buffer,
            16 * chooser.input.below(4),
            4 * chooser.input.below(200)
        ));
    }
    gl!(glBeginTransformFeedback(chooser.input.pick(&[GL_POINTS, GL_TRIANGLES])));
    instances(chooser);
    if !chooser.input.rarely(4) {
        gl!(glEndTransformFeedback());
    }
}

/// A name of a few that other calls are likely to use.
pub fn some_texture(chooser: &mut Chooser, target: f64) -> u32 {
    let mut name = 0_u32;
    gl!(glGenTextures(1, (&raw mut name).expose_provenance()));
    gl!(glActiveTexture(GL_TEXTURE0 + chooser.input.below(2) as f64));
    gl!(glBindTexture(target, name));
    gl!(glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST));
    gl!(glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST));
    name
}

/// An array texture, which is drawn to by the layer or whole.
fn layers(chooser: &mut Chooser) {
    let texture = some_texture(chooser, GL_TEXTURE_2D_ARRAY);
    let input = &mut chooser.input;
    let format = input.pick(accepted("glTexImage2D", 2));
    let [width, height, layers] = [70, 20, 4].map(|limit| 1 + input.below(limit));
    gl!(glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1 + input.below(2), format, width, height, layers));
    let mut framebuffer = 0_u32;
    gl!(glGenFramebuffers(1, (&raw mut framebuffer).expose_provenance()));
    gl!(glBindFramebuffer(GL_FRAMEBUFFER, framebuffer));
    if input.rarely(2) {
        gl!(glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0));
    } else {
        gl!(glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, input.below(4)));
    }
}

/// Noise as ETC2 blocks.
fn blocks(chooser: &mut Chooser) {
    some_texture(chooser, GL_TEXTURE_2D);
    let Chooser { input, arena, .. } = chooser;
    let format = GL_COMPRESSED_R11_EAC + input.below(10) as f64;
    let [width, height] = [17, 9].map(|limit| 1 + input.below(limit));
    let data = arena.source(&Vec::from_iter((0..19).map(|_| input.byte())));
    for block_bytes in [8, 16] {
        let length = width.div_ceil(4) * height.div_ceil(4) * block_bytes;
        gl!(glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, width, height, 0, length, data));
    }
}

fn image(chooser: &mut Chooser) {
    let mut source = some_texture(chooser, GL_TEXTURE_2D) as usize;
    gl!(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 9, 5, 0, GL_RGBA, GL_UNSIGNED_BYTE, 0));
    let mut target = IMAGE_TARGETS[0];
    if chooser.input.rarely(2) {
        source = chooser.input.below(5);
        target = chooser.input.pick(&IMAGE_TARGETS);
    }
    with_image(target, source, |image| {
        some_texture(chooser, GL_TEXTURE_2D);
        gl!(glEGLImageTargetTexture2DOES(GL_TEXTURE_2D, image));
        gl!(glEGLImageTargetRenderbufferStorageOES(GL_RENDERBUFFER, image));
    });
}
