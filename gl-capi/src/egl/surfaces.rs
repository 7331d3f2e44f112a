//! Rendering surfaces (section 3.5), and posting them (section 3.10).

use super::configs::EglConfig;
use super::consts::*;
use super::display::EglDisplay;
use super::error::{Result, answer, attempt, call_on, require};
use crate::current::{self, Api};
use crate::platform::attributes::Attributes;
use crate::platform::{new_handle, new_pbuffer, pbuffer_side};
use crate::x11::xlib::Xid;
use crate::x11::{Mismatch, XDrawable};
use gl_core::surface::{Config, Drawable, Surface};
use std::ffi::c_void;
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};

const UNKNOWN: i32 = -1;

/// Attributes that a surface may be asked for, each with the one value that we support.
const FIXED: [(i32, i32); 8] = [
    (EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_LINEAR),
    (EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_sRGB),
    (EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE),
    (EGL_TEXTURE_FORMAT, EGL_NO_TEXTURE),
    (EGL_TEXTURE_TARGET, EGL_NO_TEXTURE),
    (EGL_MIPMAP_TEXTURE, 0),
    (EGL_MIPMAP_LEVEL, 0),
    (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_DEFAULT),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Window(Xid),
    Pixmap(Xid),
    Pbuffer { largest: bool },
}

pub struct EglSurface {
    pub surface: Arc<Surface>,
    kind: Kind,
    config_id: usize,
    /// Only reported: the back buffer is always preserved.
    swap_behavior: AtomicI32,
}

impl EglSurface {
    pub fn render_buffer(&self) -> i32 {
        let is_back = self.surface.config().double_buffered || matches!(self.kind, Kind::Pbuffer { .. });
        if is_back { EGL_BACK_BUFFER } else { EGL_SINGLE_BUFFER }
    }

    fn attribute(&self, name: i32) -> Result<i32> {
        Ok(match name {
            EGL_WIDTH | EGL_HEIGHT => self.surface.fresh_size()[usize::from(name == EGL_HEIGHT)] as i32,
            EGL_CONFIG_ID => self.config_id as i32,
            EGL_LARGEST_PBUFFER => (self.kind == Kind::Pbuffer { largest: true }).into(),
            EGL_RENDER_BUFFER => self.render_buffer(),
            EGL_SWAP_BEHAVIOR => self.swap_behavior.load(Ordering::Relaxed),
            EGL_HORIZONTAL_RESOLUTION | EGL_VERTICAL_RESOLUTION | EGL_PIXEL_ASPECT_RATIO => UNKNOWN,
            _ => fixed_value(name)?,
        })
    }
}

fn fixed_value(name: i32) -> Result<i32> {
    FIXED.iter().find(|fixed| fixed.0 == name).map(|fixed| fixed.1).ok_or(EGL_BAD_ATTRIBUTE)
}

/// `own` are the attributes that this kind of surface reads.
fn check_attributes(wanted: &Attributes, own: &[i32]) -> Result {
    let mut others = wanted.0.iter().filter(|(name, _)| !own.contains(name));
    others.try_for_each(|&(name, value)| require(fixed_value(name)? == value, EGL_BAD_MATCH))
}

impl EglDisplay {
    pub fn surface(&self, handle: usize) -> Result<Arc<EglSurface>> {
        self.surfaces.get(handle).ok_or(EGL_BAD_SURFACE)
    }

    fn register(&self, kind: Kind, config: EglConfig, surface: Arc<Surface>) -> Result<usize> {
        let is_taken = |(_, other): &(usize, Arc<EglSurface>)| other.kind == kind;
        require(
            matches!(kind, Kind::Pbuffer { .. }) || !self.surfaces.entries().iter().any(is_taken),
            EGL_BAD_ALLOC,
        )?;
        let (handle, swap_behavior) = (new_handle(), EGL_BUFFER_PRESERVED.into());
        self.surfaces
            .insert(handle, Arc::new(EglSurface { surface, kind, config_id: config.id, swap_behavior }));
        Ok(handle)
    }

    fn create_window(&self, config: usize, window: Xid, wanted: &Attributes) -> Result<usize> {
        let config = self.config(config)?;
        check_attributes(wanted, &[EGL_RENDER_BUFFER])?;
        let double_buffered = match wanted.get(EGL_RENDER_BUFFER) {
            None | Some(EGL_BACK_BUFFER) => true,
            Some(EGL_SINGLE_BUFFER) => false,
            Some(_) => return Err(EGL_BAD_ATTRIBUTE),
        };
        let connection = self.connection.as_ref().ok_or(EGL_BAD_NATIVE_WINDOW)?;
        let surface =
            XDrawable::window(connection, window as u32, Config { double_buffered, ..config.buffers });
        self.register(
            Kind::Window(window),
            config,
            surface.map_err(|why| why.choose(EGL_BAD_NATIVE_WINDOW, EGL_BAD_MATCH))?,
        )
    }

    fn create_pixmap(&self, config: usize, pixmap: Xid, wanted: &Attributes) -> Result<usize> {
        let config = self.config(config)?;
        check_attributes(wanted, &[])?;
        let connection = self.connection.as_ref().ok_or(EGL_BAD_NATIVE_PIXMAP)?;
        let surface = XDrawable::pixmap(connection, pixmap as u32, config.buffers);
        self.register(Kind::Pixmap(pixmap), config, surface.map_err(pixmap_error)?)
    }

    fn create_pbuffer(&self, config: usize, wanted: &Attributes) -> Result<usize> {
        let config = self.config(config)?;
        check_attributes(wanted, &[EGL_WIDTH, EGL_HEIGHT, EGL_LARGEST_PBUFFER])?;
        let largest = wanted.get(EGL_LARGEST_PBUFFER).is_some_and(|largest| largest != 0);
        let side = |name| pbuffer_side(wanted.get(name), largest, [EGL_BAD_PARAMETER, EGL_BAD_ALLOC]);
        self.register(
            Kind::Pbuffer { largest },
            config,
            new_pbuffer(config.buffers, [side(EGL_WIDTH)?, side(EGL_HEIGHT)?]),
        )
    }

    /// Only the calling thread's draw surface can be posted.
    fn flush_to_post(&self, handle: usize) -> Result<Arc<EglSurface>> {
        let surface = self.surface(handle)?;
        require(current::names(Api::Egl).draw == handle, EGL_BAD_SURFACE)?;
        current::flush();
        Ok(surface)
    }
}

fn pixmap_error(why: Mismatch) -> i32 {
    why.choose(EGL_BAD_NATIVE_PIXMAP, EGL_BAD_MATCH)
}

/// The platform calls take a pointer to the X ID.
///
/// # Safety
/// `native` is null or points at one.
unsafe fn read_id(native: *const c_void) -> Xid {
    // SAFETY: the caller's promise.
    unsafe { native.cast::<Xid>().as_ref() }.copied().unwrap_or(0)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglCreateWindowSurface(
    display: usize,
    config: usize,
    window: Xid,
    list: *const i32,
) -> usize {
    // SAFETY: the caller's list.
    call_on(display, |egl| egl.create_window(config, window, &unsafe { Attributes::read(list, EGL_NONE) }))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglCreatePlatformWindowSurface(
    display: usize,
    config: usize,
    window: *mut c_void,
    list: *const isize,
) -> usize {
    // SAFETY: the caller's pointers.
    call_on(display, |egl| unsafe {
        egl.create_window(config, read_id(window), &Attributes::read(list, EGL_NONE))
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglCreatePlatformWindowSurfaceEXT(
    display: usize,
    config: usize,
    window: *mut c_void,
    list: *const i32,
) -> usize {
    // SAFETY: the caller's pointers.
    unsafe { eglCreateWindowSurface(display, config, read_id(window), list) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglCreatePixmapSurface(
    display: usize,
    config: usize,
    pixmap: Xid,
    list: *const i32,
) -> usize {
    // SAFETY: the caller's list.
    call_on(display, |egl| egl.create_pixmap(config, pixmap, &unsafe { Attributes::read(list, EGL_NONE) }))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglCreatePlatformPixmapSurface(
    display: usize,
    config: usize,
    pixmap: *mut c_void,
    list: *const isize,
) -> usize {
    // SAFETY: the caller's pointers.
    call_on(display, |egl| unsafe {
        egl.create_pixmap(config, read_id(pixmap), &Attributes::read(list, EGL_NONE))
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglCreatePlatformPixmapSurfaceEXT(
    display: usize,
    config: usize,
    pixmap: *mut c_void,
    list: *const i32,
) -> usize {
    // SAFETY: the caller's pointers.
    unsafe { eglCreatePixmapSurface(display, config, read_id(pixmap), list) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglCreatePbufferSurface(display: usize, config: usize, list: *const i32) -> usize {
    // SAFETY: the caller's list.
    call_on(display, |egl| egl.create_pbuffer(config, &unsafe { Attributes::read(list, EGL_NONE) }))
}

#[unsafe(no_mangle)]
pub extern "C" fn eglDestroySurface(display: usize, surface: usize) -> u32 {
    attempt(display, |egl| egl.surfaces.remove(surface).map(drop).ok_or(EGL_BAD_SURFACE))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglQuerySurface(display: usize, surface: usize, name: i32, value: *mut i32) -> u32 {
    // SAFETY: the caller's pointer.
    attempt(display, |egl| unsafe { answer(egl.surface(surface)?.attribute(name)?, value) })
}

#[unsafe(no_mangle)]
pub extern "C" fn eglSurfaceAttrib(display: usize, surface: usize, name: i32, value: i32) -> u32 {
    attempt(display, |egl| {
        let surface = egl.surface(surface)?;
        match name {
            EGL_SWAP_BEHAVIOR => {
                require(matches!(value, EGL_BUFFER_PRESERVED | EGL_BUFFER_DESTROYED), EGL_BAD_PARAMETER)?;
                surface.swap_behavior.store(value, Ordering::Relaxed);
                Ok(())
            }
            EGL_MIPMAP_LEVEL | EGL_MULTISAMPLE_RESOLVE => require(fixed_value(name)? == value, EGL_BAD_MATCH),
            _ => Err(EGL_BAD_ATTRIBUTE),
        }
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn eglSwapBuffers(display: usize, surface: usize) -> u32 {
    attempt(display, |egl| egl.flush_to_post(surface)?.surface.lock().swap().map_err(|_| EGL_BAD_ALLOC))
}

#[unsafe(no_mangle)]
pub extern "C" fn eglCopyBuffers(display: usize, surface: usize, pixmap: Xid) -> u32 {
    attempt(display, |egl| {
        let source = &egl.flush_to_post(surface)?.surface;
        let connection = egl.connection.as_ref().ok_or(EGL_BAD_NATIVE_PIXMAP)?;
        let target = XDrawable::pixmap(connection, pixmap as u32, source.config()).map_err(pixmap_error)?;
        require(target.size() == source.fresh_size(), EGL_BAD_MATCH)?;
        let picture = source.lock().picture().map_err(|_| EGL_BAD_ALLOC)?;
        target.lock().drawable::<XDrawable>().ok_or(EGL_BAD_NATIVE_PIXMAP)?.present(&picture);
        Ok(())
    })
}

/// Swaps never wait for a retrace, so the interval changes nothing.
#[unsafe(no_mangle)]
pub extern "C" fn eglSwapInterval(display: usize, _interval: i32) -> u32 {
    attempt(display, |_| {
        let names = current::names(Api::Egl);
        require(names.context != 0, EGL_BAD_CONTEXT)?;
        require(names.draw != 0, EGL_BAD_SURFACE)
    })
}

/// No config can be bound to a texture: that is for OpenGL ES.
#[unsafe(no_mangle)]
pub extern "C" fn eglBindTexImage(display: usize, surface: usize, _buffer: i32) -> u32 {
    attempt(display, |egl| egl.surface(surface).and(Err(EGL_BAD_SURFACE)))
}

#[unsafe(no_mangle)]
pub extern "C" fn eglReleaseTexImage(display: usize, surface: usize, buffer: i32) -> u32 {
    eglBindTexImage(display, surface, buffer)
}

/// The only client buffers are OpenVG's.
#[unsafe(no_mangle)]
pub extern "C" fn eglCreatePbufferFromClientBuffer(
    display: usize,
    _kind: u32,
    _buffer: usize,
    _config: usize,
    _list: *const i32,
) -> usize {
    call_on(display, |_| Err(EGL_BAD_PARAMETER))
}
