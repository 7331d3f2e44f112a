//! Synchronisation and buffer swaps (sections 3.3.9 and 3.3.10), and the swap-control extensions.

use super::consts::*;
use super::display::GlxDisplay;
use super::drawables::{self, GlxDrawable, Kind};
use super::error::{Error, Request, query, request};
use crate::current::{self, Api};
use crate::platform::contain;
use crate::x11::xlib::{Display, Xid};
use std::sync::Arc;
use std::sync::atomic::Ordering;

fn current_drawable() -> Option<Arc<GlxDrawable>> {
    let names = current::names(Api::Glx);
    // SAFETY: closing a display releases its context, so this one is null or open.
    unsafe { query(names.display as _, |glx| drawables::find(glx, names.draw as Xid)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXSwapBuffers(display: *mut Display, drawable: Xid) {
    let swap = |glx: &Arc<GlxDisplay>| {
        current::flush();
        let surface = match drawables::find_or_adopt(glx, drawable) {
            Ok(found) if found.kind == Kind::Pixmap => return Ok(()),
            Ok(found) => found.surface.clone(),
            // A drawable that was destroyed while current lasts until it is released.
            Err(error) if current::names(Api::Glx).draw != drawable as usize => return Err(error),
            Err(error) => current::draw_surface().ok_or(error)?,
        };
        current::swap(&surface);
        Ok(())
    };
    // SAFETY: the caller's display.
    unsafe { request(display, Request::SwapBuffers, drawable, swap) }
}

#[unsafe(no_mangle)]
pub extern "C" fn glXWaitGL() {
    current::finish();
}

#[unsafe(no_mangle)]
pub extern "C" fn glXWaitX() {
    contain(|| {
        if current::names(Api::Glx).context != 0 {
            current::wait_for_native_drawing();
        }
    });
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXSwapIntervalEXT(display: *mut Display, drawable: Xid, interval: i32) {
    let set = |glx: &Arc<GlxDisplay>| {
        let interval = u32::try_from(interval).map_err(|_| Error::VALUE)?;
        let drawable = drawables::find_or_adopt(glx, drawable).map_err(|_| Error::WINDOW)?;
        drawable.swap_interval.store(interval, Ordering::Relaxed);
        Ok(())
    };
    // SAFETY: the caller's display.
    unsafe { request(display, Request::VendorPrivate, drawable, set) }
}

#[unsafe(no_mangle)]
pub extern "C" fn glXSwapIntervalMESA(interval: u32) -> i32 {
    if i32::try_from(interval).is_err() {
        return GLX_BAD_VALUE;
    }
    let set = current_drawable().map(|drawable| drawable.swap_interval.store(interval, Ordering::Relaxed));
    set.map_or(GLX_BAD_CONTEXT, |()| 0)
}

#[unsafe(no_mangle)]
pub extern "C" fn glXSwapIntervalSGI(interval: i32) -> i32 {
    if interval > 0 { glXSwapIntervalMESA(interval as u32) } else { GLX_BAD_VALUE }
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetSwapIntervalMESA() -> i32 {
    current_drawable().map_or(0, |drawable| drawable.swap_interval.load(Ordering::Relaxed) as i32)
}
