//! Chooses arguments that are often right and sometimes absurd, but never describe memory that is not there.

use crate::api::Command;
use crate::api::registry::*;
use crate::input::Input;
use crate::memory::Arena;
use crate::vocabulary;

const HUGE: [f64; 8] =
    [-1.0, 2147483647.0, -2147483648.0, 2147483646.0, 1073741824.0, 65536.0, 16387.0, -16387.0];

/// Constants that are given as the number of a `param`.
#[rustfmt::skip]
const SETTINGS: [f64; 40] = [
    GL_NEAREST, GL_LINEAR, GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_NEAREST, GL_NEAREST_MIPMAP_LINEAR,
    GL_LINEAR_MIPMAP_LINEAR, GL_FILTER4_SGIS, GL_REPEAT, GL_CLAMP, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER,
    GL_MIRRORED_REPEAT, GL_COMPARE_R_TO_TEXTURE, GL_LESS, GL_ALPHA, GL_INTENSITY, GL_REPLACE, GL_DECAL, GL_BLEND,
    GL_ADD, GL_COMBINE, GL_INTERPOLATE, GL_DOT3_RGBA, GL_SUBTRACT, GL_TEXTURE1, GL_CONSTANT, GL_PRIMARY_COLOR,
    GL_ONE_MINUS_SRC_ALPHA, GL_OBJECT_LINEAR, GL_EYE_LINEAR, GL_SPHERE_MAP, GL_REFLECTION_MAP, GL_NORMAL_MAP,
    GL_EXP2, GL_FOG_COORD, GL_SEPARATE_SPECULAR_COLOR, GL_CONSTANT_BORDER, GL_REPLICATE_BORDER, GL_LOWER_LEFT,
    GL_COLOR_ATTACHMENT0,
];

/// Their numbers size memory that later calls use, or are honest amounts of work.
const NEVER_HUGE: [&str; 7] =
    ["glPixelStore", "glEvalMesh", "glDispatch", "glDraw", "glMultiDraw", "glMap1", "glMap2"];

pub struct Chooser<'a> {
    pub input: Input<'a>,
    pub arena: Arena,
    /// An array's small offset becomes a wild pointer when its buffer is deleted, so an input does one or the other.
    pub deletes_buffers: bool,
}

impl Chooser<'_> {
    pub fn arguments(&mut self, command: &Command) -> Vec<f64> {
        let name = command.name;
        let has_pointers = command.parameters.iter().any(|(_, c_type)| c_type.contains('*'));
        // Null pointers describe no memory, so their sizes can be anything.
        let all_null = has_pointers && !name.ends_with("Pointer") && self.input.rarely(8);
        let is_bounded =
            (has_pointers && !all_null) || NEVER_HUGE.iter().any(|prefix| name.starts_with(prefix));
        let small =
            if name.contains("3D") || name.contains("4D") || name.contains("Filter") { 9 } else { 64 };
        let small = if name.starts_with("glPixelStore") { 9 } else { small };
        let choose = |(position, &(parameter, c_type)): (usize, &(&str, &str))| match c_type {
            _ if vocabulary::is_enum((parameter, c_type)) => {
                let known =
                    if self.input.rarely(32) { CONSTANTS } else { vocabulary::accepted(name, position) };
                self.input.pick(known).into()
            }
            "GLDEBUGPROC" => 0.0,
            _ if c_type.contains('*') && all_null => 0.0,
            _ if c_type.contains('*') => self.pointer(name, position, parameter, c_type),
            _ if parameter == "border" => self.input.rarely(4).into(),
            _ if is_bounded && parameter == "param" => self.integer(small, true),
            _ => self.number(parameter, c_type, small, is_bounded),
        };
        command.parameters.iter().enumerate().map(choose).collect()
    }

    fn integer(&mut self, small: u8, is_bounded: bool) -> f64 {
        match self.input.byte() {
            byte @ 0..160 => f64::from(byte % 5),
            byte @ 160..200 => f64::from((1 << (byte % 7)).min(small)),
            200..240 => f64::from(self.input.byte() % (small + 1)),
            _ if is_bounded => -1.0,
            _ => self.input.pick(&HUGE),
        }
    }

    fn number(&mut self, parameter: &str, c_type: &str, small: u8, is_bounded: bool) -> f64 {
        match c_type {
            _ if matches!(parameter, "param" | "params" | "bufs") && self.input.rarely(2) => {
                self.input.pick(&SETTINGS)
            }
            "GLfloat" | "GLdouble" => self.input.real(),
            "GLboolean" => f64::from(self.input.byte() % 2),
            "GLbitfield" => self
                .input
                .pick(&[0x4000, 0x4700, 0x100, 0x400, 0x4500, 1, 2, 3, 0x12, 0x4_0000, !0_u32])
                .into(),
            "GLbyte" | "GLubyte" | "GLshort" | "GLushort" => f64::from(self.input.byte()) - 2.0,
            // Sizes that the system might grant would only test its patience.
            "GLsizeiptr" | "GLintptr" if !is_bounded => {
                self.input.pick(&[0.0, 4.0, 64.0, 4096.0, -1.0, 1e15, 1e19])
            }
            "GLsizeiptr" => self.integer(small, true) * 16.0,
            _ => self.integer(small, is_bounded),
        }
    }

    fn pointer(&mut self, command: &str, position: usize, parameter: &str, c_type: &str) -> f64 {
        let base = c_type.trim_start_matches("const ").split([' ', '*']).next().unwrap_or_default();
        if base == "void" && c_type.matches('*').count() == 1 && self.names_a_buffer(command) {
            return self.integer(64, true).abs();
        }
        if !c_type.starts_with("const") {
            return self.arena.result(position) as f64;
        }
        let mut pattern = Vec::new();
        if c_type.matches('*').count() == 2 {
            pattern.extend(self.arena.source(&[self.input.byte(), 0]).to_ne_bytes());
            return self.arena.source(&pattern) as f64;
        }
        // Counts and lengths must stay small too.
        let is_bounded = matches!(parameter, "count" | "length" | "basevertex");
        for _ in 0..self.input.pick(&[1, 2, 3, 4, 4, 7, 16]) {
            let base = if base == "void" { self.input.pick(&["GLfloat", "GLubyte", "GLuint"]) } else { base };
            let number = self.number(parameter, base, 64, is_bounded);
            match base {
                "GLfloat" => pattern.extend((number as f32).to_ne_bytes()),
                "GLdouble" => pattern.extend(number.to_ne_bytes()),
                "GLshort" | "GLushort" => pattern.extend((number as i16).to_ne_bytes()),
                "GLint" | "GLuint" | "GLsizei" | "GLenum" => pattern.extend((number as i32).to_ne_bytes()),
                _ => pattern.push(number as u8),
            }
        }
        self.arena.source(&pattern) as f64
    }

    /// Whether the command's pointer is now an offset into a buffer object.
    fn names_a_buffer(&self, command: &str) -> bool {
        let binding = match command {
            _ if ["Buffer", "Lists", "ClearTex", "Program"].iter().any(|word| command.contains(word)) => {
                return false;
            }
            _ if command.ends_with("Pointer") || command == "glInterleavedArrays" => {
                if self.deletes_buffers {
                    return false;
                }
                GL_ARRAY_BUFFER_BINDING
            }
            _ if command.contains("Elements") => GL_ELEMENT_ARRAY_BUFFER_BINDING,
            _ if command.starts_with("glGet") || command.starts_with("glRead") => {
                GL_PIXEL_PACK_BUFFER_BINDING
            }
            _ => GL_PIXEL_UNPACK_BUFFER_BINDING,
        };
        let mut name = 0;
        gl!(glGetIntegerv(binding, (&raw mut name).expose_provenance()));
        name != 0_i32
    }
}
