//! Images (section 3.9), which are made from the textures and renderbuffers of OpenGL and OpenGL ES.

use super::consts::*;
use super::display::EglDisplay;
use super::error::{Result, attempt, call_on, require};
use crate::current::{self, Api};
use crate::platform::attributes::Attributes;
use crate::platform::images;
use gl_core::texture::{EglImage, ImageRefusal, ImageSource, Place, Target};

fn source(kind: i32, buffer: usize, wanted: &Attributes) -> Result<ImageSource> {
    let is_known = |name| matches!(name, EGL_GL_TEXTURE_LEVEL | EGL_GL_TEXTURE_ZOFFSET | EGL_IMAGE_PRESERVED);
    require(wanted.has_only(is_known), EGL_BAD_PARAMETER)?;
    let name = u32::try_from(buffer).or(Err(EGL_BAD_PARAMETER))?;
    let number = |attribute, error| usize::try_from(wanted.get(attribute).unwrap_or(0)).or(Err(error));
    let level = number(EGL_GL_TEXTURE_LEVEL, EGL_BAD_MATCH)?;
    let texture =
        |target, face, layer| ImageSource::Texture { target, name, place: Place { level, face }, layer };
    Ok(match kind {
        EGL_GL_TEXTURE_2D => texture(Target::D2, 0, 0),
        EGL_GL_TEXTURE_3D => texture(Target::D3, 0, number(EGL_GL_TEXTURE_ZOFFSET, EGL_BAD_PARAMETER)?),
        EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X..=EGL_GL_TEXTURE_CUBE_MAP_NEGATIVE_Z => {
            texture(Target::Cube, (kind - EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X) as usize, 0)
        }
        EGL_GL_RENDERBUFFER => ImageSource::Renderbuffer(name),
        _ => return Err(EGL_BAD_PARAMETER),
    })
}

impl EglDisplay {
    fn create_image(&self, context: usize, kind: u32, buffer: usize, wanted: &Attributes) -> Result<usize> {
        let source = source(kind as i32, buffer, wanted);
        require(context != 0 || source.is_ok(), EGL_BAD_PARAMETER)?;
        let group = self.context(context)?.gl.share_group();
        if current::names(Api::Egl).context != 0 {
            current::flush();
        }
        let image = EglImage::new(&group, source?).map_err(|refusal| match refusal {
            ImageRefusal::UnsuitableObject => EGL_BAD_PARAMETER,
            ImageRefusal::NoSuchLevel => EGL_BAD_MATCH,
            ImageRefusal::AlreadyShared => EGL_BAD_ACCESS,
            ImageRefusal::OutOfMemory => EGL_BAD_ALLOC,
        })?;
        Ok(images::add(self.handle, image))
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglCreateImage(
    display: usize,
    context: usize,
    kind: u32,
    buffer: usize,
    list: *const isize,
) -> usize {
    call_on(display, |egl| {
        // SAFETY: the caller's list.
        let wanted = unsafe { Attributes::read(list, EGL_NONE) };
        egl.create_image(context, kind, buffer, &wanted)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglCreateImageKHR(
    display: usize,
    context: usize,
    kind: u32,
    buffer: usize,
    list: *const i32,
) -> usize {
    call_on(display, |egl| {
        // SAFETY: the caller's list.
        let wanted = unsafe { Attributes::read(list, EGL_NONE) };
        egl.create_image(context, kind, buffer, &wanted)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn eglDestroyImage(display: usize, image: usize) -> u32 {
    attempt(display, |egl| images::destroy(egl.handle, image).ok_or(EGL_BAD_PARAMETER))
}

#[unsafe(no_mangle)]
pub extern "C" fn eglDestroyImageKHR(display: usize, image: usize) -> u32 {
    eglDestroyImage(display, image)
}
