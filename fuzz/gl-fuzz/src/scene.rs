//! Steps of several calls, which chance alone would seldom put together.

use crate::api::registry::*;
use crate::arguments::Chooser;
use crate::vocabulary::accepted;

pub const STEPS: [fn(&mut Chooser); 8] =
    [primitive, primitive, primitive, texture, array, framebuffer, list, program];

fn primitive(Chooser { input, .. }: &mut Chooser) {
    gl!(glBegin(input.below(10)));
    for _ in 0..input.below(7) {
        match input.below(4) {
            0 => gl!(glColor4f(input.real(), input.real(), 0.5, input.real())),
            1 => gl!(glNormal3f(input.real(), 0.5, input.real())),
            _ => gl!(glMultiTexCoord4f(
                GL_TEXTURE0 + input.below(2) as f64,
                input.real(),
                input.real(),
                input.real(),
                1
            )),
        };
        let w = if input.rarely(4) { input.real() } else { 1.0 };
        gl!(glVertex4f(input.real(), input.real(), input.real() / 2.0, w));
    }
    gl!(glEnd());
}

/// A complete texture of any target and format, enabled.
fn texture(Chooser { input, arena, .. }: &mut Chooser) {
    let target = f64::from(input.pick(accepted("glBindTexture", 0)));
    let (format, border) = (input.pick(accepted("glTexImage2D", 2)), usize::from(input.rarely(4)));
    let [width, height, depth] = [17, 9, 3].map(|limit| 1 + input.below(limit) + 2 * border);
    let depths = [GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT32F];
    let is_depth = depths.contains(&format.into());
    let (given, kind) = (if is_depth { GL_DEPTH_COMPONENT } else { GL_RGBA }, GL_UNSIGNED_BYTE);
    let data = arena.source(&[input.byte(), 200, 3, 90, 255]);
    gl!(glActiveTexture(GL_TEXTURE0 + input.below(2) as f64));
    gl!(glBindTexture(target, input.below(5)));
    gl!(glTexParameteri(target, GL_GENERATE_MIPMAP, 1));
    match target {
        GL_TEXTURE_1D => gl!(glTexImage1D(target, 0, format, width, border, given, kind, data)),
        GL_TEXTURE_3D => {
            gl!(glTexImage3D(target, 0, format, width, height, depth, border, given, kind, data))
        }
        GL_TEXTURE_4D_SGIS => {
            gl!(glTexImage4DSGIS(target, 0, format, width, height, depth, depth, border, given, kind, data))
        }
        GL_TEXTURE_CUBE_MAP => (0..6)
            .map(|face| GL_TEXTURE_CUBE_MAP_POSITIVE_X + f64::from(face))
            .map(|face| gl!(glTexImage2D(face, 0, format, height, height, border, given, kind, data)))
            .sum(),
        _ => gl!(glTexImage2D(target, 0, format, width, height, border, given, kind, data)),
    };
    gl!(glEnable(target));
}

fn array(Chooser { input, arena, deletes_buffers }: &mut Chooser) {
    let floats: Vec<u8> = (0..11).flat_map(|_| (input.real() as f32).to_ne_bytes()).collect();
    let (data, buffer) = (arena.source(&floats), input.below(3));
    gl!(glBindBuffer(GL_ARRAY_BUFFER, buffer));
    gl!(glBufferData(GL_ARRAY_BUFFER, input.below(1024), data, GL_STATIC_DRAW));
    let pointer = if buffer == 0 || *deletes_buffers { data } else { 0 };
    gl!(glInterleavedArrays(input.pick(accepted("glInterleavedArrays", 0)), 0, pointer));
    gl!(glDrawArrays(input.below(10), input.below(4), input.below(12)));
}

fn framebuffer(Chooser { input, .. }: &mut Chooser) {
    let (samples, width, height) = (input.pick(&[0, 0, 4]), 1 + input.below(70), 1 + input.below(20));
    gl!(glBindFramebuffer(GL_FRAMEBUFFER, input.below(3)));
    let color = if input.rarely(2) { input.pick(accepted("glTexImage2D", 2)).into() } else { GL_RGBA8 };
    let depth = input.pick(&[GL_DEPTH24_STENCIL8, GL_DEPTH32F_STENCIL8]);
    let buffers = [(color, GL_COLOR_ATTACHMENT0), (depth, GL_DEPTH_STENCIL_ATTACHMENT)];
    for (name, (format, attachment)) in (1..).zip(buffers) {
        gl!(glBindRenderbuffer(GL_RENDERBUFFER, name));
        gl!(glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height));
        gl!(glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, name));
    }
    if input.rarely(2) {
        gl!(glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, input.below(5), 0));
    }
}

fn list(chooser: &mut Chooser) {
    let name = 1 + chooser.input.below(4);
    gl!(glNewList(name, chooser.input.pick(&[GL_COMPILE, GL_COMPILE_AND_EXECUTE])));
    for _ in 0..chooser.input.below(4) {
        if chooser.input.rarely(2) { primitive(chooser) } else { crate::calls::any_call(chooser) }
    }
    gl!(glEndList());
    gl!(glCallList(name));
}

pub fn add_shader(program: f64, stage: f64, sources: &[&std::ffi::CStr]) {
    let shader = gl!(glCreateShader(stage));
    let strings = Vec::from_iter(sources.iter().map(|source| source.as_ptr()));
    gl!(glShaderSource(shader, strings.len(), strings.as_ptr().expose_provenance(), 0));
    gl!(glCompileShader(shader));
    gl!(glAttachShader(program, shader));
}

fn program(Chooser { input, .. }: &mut Chooser) {
    const VERTEX: &std::ffi::CStr = c"attribute vec4 a; uniform mat3 m; uniform vec4 u[3]; uniform int i; void main() {
        gl_Position = ftransform() + a; gl_TexCoord[0] = gl_MultiTexCoord0 + u[i]; gl_FrontColor = vec4(m * gl_Normal, 1);
        gl_PointSize = u[0].x; }";
    const FRAGMENT: &std::ffi::CStr = c"uniform sampler2D s; uniform float f; void main() {
        if (f > 1.) discard; gl_FragColor = gl_Color + texture2DProj(s, gl_TexCoord[0], f); gl_FragDepth = f; }";
    let program = gl!(glCreateProgram());
    for (stage, source) in [(GL_VERTEX_SHADER, VERTEX), (GL_FRAGMENT_SHADER, FRAGMENT)] {
        if !input.rarely(3) {
            add_shader(program, stage, &[source]);
        }
    }
    gl!(glLinkProgram(program));
    gl!(glUseProgram(program));
}
