//! The parameters of a framebuffer (sections 9.2.1 and 9.2.3 of OpenGL 4.5).

use super::object::FramebufferTarget;
use crate::base::require;
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::limits::{SAMPLES, TARGET_SIZE};

const NO_OBJECT: GlError = GlError::invalid_operation("no framebuffer object is bound");

/// For each of the defaults.
const MOST: [usize; 5] =
    [TARGET_SIZE as usize, TARGET_SIZE as usize, crate::texture::ARRAY_LAYERS, SAMPLES, usize::MAX];

fn default_named(name: u32) -> GlResult<usize> {
    let place = name.wrapping_sub(GL_FRAMEBUFFER_DEFAULT_WIDTH) as usize;
    require(place < MOST.len(), GlError::invalid_enum("pname", name, "is not a parameter of a framebuffer"))
        .map(|()| place)
}

impl Context {
    pub fn framebuffer_parameter(&mut self, target: FramebufferTarget, name: u32, value: i32) -> GlResult {
        let place = default_named(name)?;
        let object = self.framebuffers.binding(target).object.clone().ok_or(NO_OBJECT)?;
        let value = if name == GL_FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS {
            (value != 0).into()
        } else {
            usize::from_gl(value, "param")?
        };
        require(value <= MOST[place], GlError::invalid_value("param", value as f64, "is over its limit"))?;
        self.change_framebuffer(&object, |state| state.defaults[place] = value as u32)
    }

    pub fn get_framebuffer_parameter(&mut self, target: FramebufferTarget, name: u32) -> GlResult<Values> {
        let object = self.framebuffers.binding(target).object.clone();
        let is_of_reading =
            matches!(name, GL_IMPLEMENTATION_COLOR_READ_FORMAT | GL_IMPLEMENTATION_COLOR_READ_TYPE);
        let is_of_drawing = matches!(name, GL_DOUBLEBUFFER | GL_STEREO | GL_SAMPLES | GL_SAMPLE_BUFFERS);
        let number = object.as_ref().map_or(0, |object| object.name);
        match (is_of_reading, is_of_drawing) {
            (true, _) if !self.features.is_es() => self.with_read_framebuffer(number, |gl| gl.get(name)),
            (_, true) if !self.features.is_es() => self.with_draw_framebuffer(number, |gl| gl.get(name)),
            _ => {
                let place = default_named(name)?;
                Ok(object.ok_or(NO_OBJECT)?.state.lock().defaults[place].to_values())
            }
        }
    }
}
