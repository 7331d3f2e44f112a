//! Making rendering surfaces (section 3.5), and posting them (section 3.10).

use super::configs::EglConfig;
use super::consts::*;
use super::display::EglDisplay;
use super::error::{Result, answer, attempt, call_on, require};
use super::surface::{EglSurface, Kind};
use crate::current::{self, Api};
use crate::platform::attributes::Attributes;
use crate::platform::{new_handle, new_pbuffer, pbuffer_side};
use crate::wayland::WaylandWindow;
use crate::x11::xlib::Xid;
use crate::x11::{Mismatch, XDrawable};
use gl_core::surface::{Config, Drawable, Surface};
use std::ffi::c_void;
use std::sync::Arc;

impl EglDisplay {
    pub fn surface(&self, handle: usize) -> Result<Arc<EglSurface>> {
        self.surfaces.get(handle).ok_or(EGL_BAD_SURFACE)
    }

    fn check_unused(&self, kind: Kind) -> Result {
        let is_taken = || self.surfaces.entries().iter().any(|(_, other)| other.kind == kind);
        require(kind == Kind::Pbuffer || !is_taken(), EGL_BAD_ALLOC)
    }

    fn register(
        &self,
        kind: Kind,
        config: EglConfig,
        given: &Attributes,
        surface: Arc<Surface>,
    ) -> Result<usize> {
        self.check_unused(kind)?;
        let handle = new_handle();
        self.surfaces.insert(handle, Arc::new(EglSurface::new(kind, config, given, surface)));
        Ok(handle)
    }

    /// # Safety
    /// On Wayland, `window` is a `wl_egl_window` of this display, or no address at all.
    unsafe fn create_window(&self, config: usize, window: Xid, wanted: &Attributes) -> Result<usize> {
        require(self.has_windows(), EGL_BAD_NATIVE_WINDOW)?;
        let config = self.config(config)?;
        require(config.has_surface_type(EGL_WINDOW_BIT), EGL_BAD_MATCH)?;
        let kind = Kind::Window(window);
        kind.check(wanted)?;
        let buffers = Config { double_buffered: true, ..config.buffers_for(wanted) };
        let surface = if let Some(connection) = &self.connection {
            let double_buffered = wanted.get(EGL_RENDER_BUFFER) != Some(EGL_SINGLE_BUFFER);
            XDrawable::window(connection, window as u32, Config { double_buffered, ..buffers })
                .map_err(|why| why.choose(EGL_BAD_NATIVE_WINDOW, EGL_BAD_MATCH))?
        } else {
            self.check_unused(kind)?;
            // SAFETY: the caller's promise.
            let open = |wayland| unsafe { WaylandWindow::surface(wayland, window as usize, buffers) };
            self.wayland.as_ref().and_then(open).ok_or(EGL_BAD_NATIVE_WINDOW)?
        };
        self.register(kind, config, wanted, surface)
    }

    /// The platform calls take a pointer to an X ID, but a `wl_egl_window` itself.
    ///
    /// # Safety
    /// `native` is null or such a pointer.
    unsafe fn platform_window(&self, native: *const c_void) -> Xid {
        // SAFETY: the caller's promise.
        if self.wayland.is_some() { native as Xid } else { unsafe { read_id(native) } }
    }

    fn create_pixmap(&self, config: usize, pixmap: Xid, wanted: &Attributes) -> Result<usize> {
        require(self.wayland.is_none(), EGL_BAD_PARAMETER)?;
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

/// # Safety
/// `native` is null or points at an X ID.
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
    // SAFETY: the caller's window and list.
    call_on(display, |egl| unsafe { egl.create_window(config, window, &Attributes::read(list, EGL_NONE)) })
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
        egl.create_window(config, egl.platform_window(window), &Attributes::read(list, EGL_NONE))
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
    call_on(display, |egl| unsafe {
        egl.create_window(config, egl.platform_window(window), &Attributes::read(list, EGL_NONE))
    })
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

/// Only on Wayland does a swap wait, and there for one frame callback at any interval above zero.
#[unsafe(no_mangle)]
pub extern "C" fn eglSwapInterval(display: usize, interval: i32) -> u32 {
    attempt(display, |_| {
        let names = current::names(Api::Egl);
        require(names.context != 0, EGL_BAD_CONTEXT)?;
        let surface = current::draw_surface().ok_or(EGL_BAD_SURFACE)?;
        if let Some(window) = surface.lock().drawable::<WaylandWindow>() {
            window.waits_for_frames = interval > 0;
        }
        Ok(())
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
