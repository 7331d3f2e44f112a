//! Making rendering surfaces (section 3.5), and posting them (section 3.10).

use super::configs::EglConfig;
use super::consts::*;
use super::display::EglDisplay;
use super::error::{Result, answer, attempt, call_on, require};
use super::surface::{EglSurface, Kind};
use crate::current::{self, Api};
use crate::platform::attributes::Attributes;
use crate::platform::{new_handle, new_pbuffer, pbuffer_side};
use crate::x11::xlib::Xid;
use crate::x11::{Mismatch, XDrawable};
use gl_core::surface::{Config, Drawable, Surface};
use std::ffi::c_void;
use std::sync::Arc;

impl EglDisplay {
    pub fn surface(&self, handle: usize) -> Result<Arc<EglSurface>> {
        self.surfaces.get(handle).ok_or(EGL_BAD_SURFACE)
    }

    fn register(
        &self,
        kind: Kind,
        config: EglConfig,
        given: &Attributes,
        surface: Arc<Surface>,
    ) -> Result<usize> {
        let is_taken = || self.surfaces.entries().iter().any(|(_, other)| other.kind == kind);
        require(kind == Kind::Pbuffer || !is_taken(), EGL_BAD_ALLOC)?;
        let handle = new_handle();
        self.surfaces.insert(handle, Arc::new(EglSurface::new(kind, config, given, surface)));
        Ok(handle)
    }

    fn create_window(&self, config: usize, window: Xid, wanted: &Attributes) -> Result<usize> {
        let connection = self.connection.as_ref().ok_or(EGL_BAD_NATIVE_WINDOW)?;
        let config = self.config(config)?;
        require(config.has_surface_type(EGL_WINDOW_BIT), EGL_BAD_MATCH)?;
        let kind = Kind::Window(window);
        kind.check(wanted)?;
        let double_buffered = wanted.get(EGL_RENDER_BUFFER) != Some(EGL_SINGLE_BUFFER);
        let surface = XDrawable::window(
            connection,
            window as u32,
            Config { double_buffered, ..config.buffers_for(wanted) },
        )
        .map_err(|why| why.choose(EGL_BAD_NATIVE_WINDOW, EGL_BAD_MATCH))?;
        self.register(kind, config, wanted, surface)
    }

    fn create_pixmap(&self, config: usize, pixmap: Xid, wanted: &Attributes) -> Result<usize> {
        let connection = self.connection.as_ref().ok_or(EGL_BAD_NATIVE_PIXMAP)?;
        let config = self.config(config)?;
        require(config.has_surface_type(EGL_PIXMAP_BIT), EGL_BAD_MATCH)?;
        let kind = Kind::Pixmap(pixmap);
        kind.check(wanted)?;
        let surface =
            XDrawable::pixmap(connection, pixmap as u32, config.buffers_for(wanted)).map_err(pixmap_error)?;
        self.register(kind, config, wanted, surface)
    }

    fn create_pbuffer(&self, config: usize, wanted: &Attributes) -> Result<usize> {
        let config = self.config(config)?;
        Kind::Pbuffer.check(wanted)?;
        let largest = wanted.get(EGL_LARGEST_PBUFFER).is_some_and(|largest| largest != 0);
        let side = |name| pbuffer_side(wanted.get(name), largest, [EGL_BAD_PARAMETER, EGL_BAD_ALLOC]);
        let size = [side(EGL_WIDTH)?, side(EGL_HEIGHT)?];
        let surface = new_pbuffer(Config { front_is_back: true, ..config.buffers_for(wanted) }, size);
        self.register(Kind::Pbuffer, config, wanted, surface)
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
    attempt(display, |egl| match egl.surface(surface)?.attribute(name)? {
        // SAFETY: the caller's pointer.
        Some(found) => unsafe { answer(found, value) },
        None => Ok(()),
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn eglSurfaceAttrib(display: usize, surface: usize, name: i32, value: i32) -> u32 {
    attempt(display, |egl| egl.surface(surface)?.set_attribute(name, value))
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
        target.lock().drawable::<XDrawable>().ok_or(EGL_BAD_NATIVE_PIXMAP)?.present(&picture, None);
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
pub extern "C" fn eglBindTexImage(display: usize, surface: usize, buffer: i32) -> u32 {
    attempt(display, |egl| {
        require(egl.surface(surface)?.kind == Kind::Pbuffer, EGL_BAD_SURFACE)?;
        require(buffer == EGL_BACK_BUFFER, EGL_BAD_PARAMETER)?;
        Err(EGL_BAD_MATCH)
    })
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
