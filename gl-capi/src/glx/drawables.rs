//! Windows, pixmaps and pbuffers (sections 3.3.4 to 3.3.6).

use super::configs::FbConfig;
use super::consts::*;
use super::display::GlxDisplay;
use super::error::{Error, Request, Result, request};
use crate::platform::attributes::Attributes;
use crate::platform::{Table, new_pbuffer, pbuffer_side, store};
use crate::x11::xlib::{Display, XVisualInfo, Xid};
use crate::x11::{Mismatch, XDrawable};
use gl_core::surface::Surface;
use std::ffi::c_ulong;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use x11rb::protocol::xproto::ConnectionExt;

/// By display and ID.
static DRAWABLES: Table<(usize, Xid), Arc<GlxDrawable>> = Table::new();

/// Swaps never wait for a retrace, so any interval can be recorded.
const MAX_SWAP_INTERVAL: u32 = i32::MAX as u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// An X window that was bound as it is, in the manner of GLX 1.2.
    BareWindow,
    Window,
    Pixmap,
    Pbuffer {
        largest: bool,
    },
}

pub struct GlxDrawable {
    pub kind: Kind,
    pub surface: Arc<Surface>,
    pub swap_interval: AtomicU32,
    config: FbConfig,
    /// The X window or pixmap.
    native: Xid,
    event_mask: AtomicU32,
}

pub fn forget_display(display: usize) {
    DRAWABLES.remove_where(|key, _| key.0 == display);
}

/// X does not tell us when a window goes, so those that no context is using are checked now and then.
pub fn forget_destroyed_windows(glx: &GlxDisplay) {
    DRAWABLES.remove_where(|(display, _), drawable| {
        display == glx.address() && Arc::strong_count(&drawable.surface) == 1 && drawable.is_orphan(glx)
    });
}

/// A window may go by its X ID as well as by that of its `GLXWindow`.
pub fn find(glx: &GlxDisplay, id: Xid) -> Option<Arc<GlxDrawable>> {
    DRAWABLES.get((glx.address(), id)).or_else(|| {
        let mut all = DRAWABLES.entries().into_iter();
        let is_alias = |drawable: &GlxDrawable| drawable.kind == Kind::Window && drawable.native == id;
        all.find(|(key, drawable)| key.0 == glx.address() && is_alias(drawable)).map(|entry| entry.1)
    })
}

/// Like [`find`], and a window that we have not met gets the config of its visual.
pub fn find_or_adopt(glx: &GlxDisplay, id: Xid) -> Result<Arc<GlxDrawable>> {
    find(glx, id).map(Ok).unwrap_or_else(|| {
        let attributes = glx.connection.with(|xcb| xcb.get_window_attributes(id as u32).ok()?.reply().ok());
        let config = attributes.and_then(|window| glx.config_of_visual(window.visual, 0));
        adopt(glx, id, config.ok_or(Error::GLX_DRAWABLE)?)
    })
}

/// The surface through which a context with `config` draws to `id`.
pub fn surface_for(glx: &GlxDisplay, id: Xid, config: FbConfig) -> Result<Arc<Surface>> {
    // Configs can share a visual, so a bare window takes the buffers of the context that is bound to it.
    let is_settled = |drawable: &Arc<GlxDrawable>| {
        drawable.kind != Kind::BareWindow
            || drawable.config.buffers == config.buffers
            || Arc::strong_count(&drawable.surface) > 1
    };
    let drawable = find(glx, id).filter(is_settled).map_or_else(|| adopt(glx, id, config), Ok)?;
    let compatible = drawable.config.render_type() == config.render_type();
    compatible.then(|| drawable.surface.clone()).ok_or(Error::MATCH)
}

fn adopt(glx: &GlxDisplay, window: Xid, config: FbConfig) -> Result<Arc<GlxDrawable>> {
    forget_destroyed_windows(glx);
    let surface = XDrawable::window(&glx.connection, window as u32, config.buffers);
    let drawable =
        new_drawable(Kind::BareWindow, config, window, surface.map_err(or_missing(Error::GLX_DRAWABLE))?);
    if let Some(replaced) = DRAWABLES.insert((glx.address(), window), drawable.clone()) {
        drawable.swap_interval.store(replaced.swap_interval.load(Ordering::Relaxed), Ordering::Relaxed);
    }
    Ok(drawable)
}

fn or_missing(missing: Error) -> impl Fn(Mismatch) -> Error {
    move |mismatch| mismatch.choose(missing, Error::MATCH)
}

fn new_drawable(kind: Kind, config: FbConfig, native: Xid, surface: Arc<Surface>) -> Arc<GlxDrawable> {
    Arc::new(GlxDrawable { kind, surface, config, native, swap_interval: 1.into(), event_mask: 0.into() })
}

fn register(glx: &GlxDisplay, drawable: Arc<GlxDrawable>) -> Result<Xid> {
    forget_destroyed_windows(glx);
    let id = glx.connection.new_id().ok_or(Error::ALLOC)?.into();
    DRAWABLES.insert((glx.address(), id), drawable);
    Ok(id)
}

fn create_window(glx: &GlxDisplay, config: usize, window: Xid) -> Result<Xid> {
    let config = glx.config(config).ok_or(Error::GLX_FBCONFIG)?;
    let surface = XDrawable::window(&glx.connection, window as u32, config.buffers)
        .map_err(or_missing(Error::WINDOW))?;
    if find(glx, window).is_some_and(|existing| existing.kind == Kind::Window) {
        return Err(Error::ALLOC);
    }
    DRAWABLES.remove((glx.address(), window));
    register(glx, new_drawable(Kind::Window, config, window, surface))
}

fn create_pixmap(glx: &GlxDisplay, config: FbConfig, pixmap: Xid) -> Result<Xid> {
    let surface = XDrawable::pixmap(&glx.connection, pixmap as u32, config.buffers)
        .map_err(or_missing(Error::PIXMAP))?;
    register(glx, new_drawable(Kind::Pixmap, config, pixmap, surface))
}

fn create_pbuffer(glx: &GlxDisplay, config: usize, wanted: &Attributes) -> Result<Xid> {
    let config = glx.config(config).ok_or(Error::GLX_FBCONFIG)?;
    let largest = wanted.get(GLX_LARGEST_PBUFFER).is_some_and(|largest| largest != 0);
    let side = |name| pbuffer_side(wanted.get(name), largest, [Error::VALUE, Error::ALLOC]);
    let surface = new_pbuffer(config.buffers, [side(GLX_PBUFFER_WIDTH)?, side(GLX_PBUFFER_HEIGHT)?]);
    register(glx, new_drawable(Kind::Pbuffer { largest }, config, 0, surface))
}

/// # Safety
/// `display` is null or an open display.
unsafe fn destroy(display: *mut Display, call: Request, id: Xid, wrong_kind: Error) {
    let body = |glx: &Arc<GlxDisplay>| {
        let drawable = DRAWABLES.get((glx.address(), id)).ok_or(wrong_kind)?;
        match (drawable.kind, wrong_kind) {
            (Kind::Window, Error::GLX_WINDOW)
            | (Kind::Pixmap, Error::GLX_PIXMAP)
            | (Kind::Pbuffer { .. }, Error::GLX_PBUFFER) => {}
            _ => return Err(wrong_kind),
        }
        DRAWABLES.remove((glx.address(), id));
        if drawable.is_orphan(glx) { Err(wrong_kind) } else { Ok(()) }
    };
    // SAFETY: the caller's promise.
    unsafe { request(display, call, id, body) }
}

impl GlxDrawable {
    /// Destroying an X window destroys what GLX has made of it.
    fn is_orphan(&self, glx: &GlxDisplay) -> bool {
        matches!(self.kind, Kind::BareWindow | Kind::Window)
            && glx.connection.geometry(self.native as u32).is_none()
    }

    fn attribute(&self, name: i32) -> Option<u32> {
        Some(match name {
            GLX_WIDTH | GLX_HEIGHT => self.surface.fresh_size()[usize::from(name == GLX_HEIGHT)],
            GLX_FBCONFIG_ID | GLX_SCREEN => self.config.attribute(name)? as u32,
            GLX_PRESERVED_CONTENTS => 1,
            GLX_LARGEST_PBUFFER => (self.kind == Kind::Pbuffer { largest: true }).into(),
            GLX_EVENT_MASK => self.event_mask.load(Ordering::Relaxed),
            GLX_SWAP_INTERVAL_EXT => self.swap_interval.load(Ordering::Relaxed),
            GLX_MAX_SWAP_INTERVAL_EXT => MAX_SWAP_INTERVAL,
            _ => return None,
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXCreateWindow(
    display: *mut Display,
    config: usize,
    window: Xid,
    _list: *const i32,
) -> Xid {
    // SAFETY: the caller's display.
    unsafe { request(display, Request::CreateWindow, window, |glx| create_window(glx, config, window)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXCreatePixmap(
    display: *mut Display,
    config: usize,
    pixmap: Xid,
    _list: *const i32,
) -> Xid {
    let create =
        |glx: &Arc<GlxDisplay>| create_pixmap(glx, glx.config(config).ok_or(Error::GLX_FBCONFIG)?, pixmap);
    // SAFETY: the caller's display.
    unsafe { request(display, Request::CreatePixmap, pixmap, create) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXCreateGLXPixmapWithConfigSGIX(
    display: *mut Display,
    config: usize,
    pixmap: Xid,
) -> Xid {
    // SAFETY: the same contract.
    unsafe { glXCreatePixmap(display, config, pixmap, std::ptr::null()) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXCreateGLXPixmap(
    display: *mut Display,
    visual: *const XVisualInfo,
    pixmap: Xid,
) -> Xid {
    // SAFETY: the caller's pointers.
    unsafe {
        request(display, Request::CreateGlxPixmap, pixmap, |glx| {
            create_pixmap(
                glx,
                visual.as_ref().and_then(|info| glx.config_of_info(info)).ok_or(Error::VALUE)?,
                pixmap,
            )
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXCreatePbuffer(display: *mut Display, config: usize, list: *const i32) -> Xid {
    // SAFETY: the caller's pointers.
    unsafe {
        request(display, Request::CreatePbuffer, 0, |glx| {
            create_pbuffer(glx, config, &Attributes::read(list, 0))
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXDestroyWindow(display: *mut Display, window: Xid) {
    // SAFETY: the caller's display.
    unsafe { destroy(display, Request::DestroyWindow, window, Error::GLX_WINDOW) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXDestroyPixmap(display: *mut Display, pixmap: Xid) {
    // SAFETY: the caller's display.
    unsafe { destroy(display, Request::DestroyPixmap, pixmap, Error::GLX_PIXMAP) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXDestroyGLXPixmap(display: *mut Display, pixmap: Xid) {
    // SAFETY: the caller's display.
    unsafe { destroy(display, Request::DestroyGlxPixmap, pixmap, Error::GLX_PIXMAP) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXDestroyPbuffer(display: *mut Display, pbuffer: Xid) {
    // SAFETY: the caller's display.
    unsafe { destroy(display, Request::DestroyPbuffer, pbuffer, Error::GLX_PBUFFER) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXQueryDrawable(display: *mut Display, drawable: Xid, name: i32, value: *mut u32) {
    // SAFETY: the caller's pointers.
    unsafe {
        request(display, Request::GetDrawableAttributes, drawable, |glx| {
            if let Some(found) = find_or_adopt(glx, drawable)?.attribute(name) {
                store(value, found);
            }
            Ok(())
        })
    }
}

/// Our buffers are never clobbered, so the selected events never come.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXSelectEvent(display: *mut Display, drawable: Xid, mask: c_ulong) {
    let select = |glx: &Arc<GlxDisplay>| {
        find_or_adopt(glx, drawable).map(|drawable| drawable.event_mask.store(mask as u32, Ordering::Relaxed))
    };
    // SAFETY: the caller's display.
    unsafe { request(display, Request::ChangeDrawableAttributes, drawable, select) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXGetSelectedEvent(display: *mut Display, drawable: Xid, mask: *mut c_ulong) {
    let mut selected = 0;
    // SAFETY: the caller's pointers.
    unsafe {
        glXQueryDrawable(display, drawable, GLX_EVENT_MASK, &mut selected);
        store(mask, selected.into());
    }
}
