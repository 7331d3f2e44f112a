//! The program's `wl_egl_window`, which it may resize or destroy at any time.

use crate::platform::{contain, read_if_mapped};
use gl_core::raster::system::Mutex;
use gl_core::surface::Surface;
use std::ffi::{c_int, c_void};
use std::sync::{Arc, Weak};

/// As `wayland-egl-backend.h` fixes it, from this version on.
const FIRST_VERSION: isize = 3;

#[repr(C)]
struct EglWindow {
    version: isize,
    size: [c_int; 2],
    offset: [c_int; 2],
    attached_size: [c_int; 2],
    driver_private: *const NativeWindow,
    resized: Option<unsafe extern "C" fn(*mut EglWindow, *const NativeWindow)>,
    destroyed: Option<unsafe extern "C" fn(*const NativeWindow)>,
    surface: *mut c_void,
}

pub struct NativeWindow {
    /// Zero once it is destroyed.
    address: Mutex<usize>,
    /// What follows its size.
    pub follower: Mutex<Weak<Surface>>,
}

impl NativeWindow {
    /// # Safety
    /// Memory at `address`, if there is any, is a `wl_egl_window` that has no other surface.
    pub unsafe fn claim(address: usize) -> Option<Arc<Self>> {
        const LAST_LIKELY_VERSION: isize = 255;
        let version = read_if_mapped::<isize>(address as _)?;
        if !(FIRST_VERSION..=LAST_LIKELY_VERSION).contains(&version) {
            return None;
        }
        let native = Arc::new(Self { address: Mutex::new(address), follower: Mutex::default() });
        native.with(|window| {
            // A surface that was destroyed while it was current may still have the window.
            if let Some(destroyed) = window.destroyed {
                // SAFETY: it was given this argument to be called with.
                unsafe { destroyed(window.driver_private) };
            }
            window.driver_private = Arc::as_ptr(&native);
            window.resized = Some(resized);
            window.destroyed = Some(destroyed);
        });
        Some(native)
    }

    fn with<T>(&self, action: impl FnOnce(&mut EglWindow) -> T) -> Option<T> {
        let address = self.address.lock();
        // SAFETY: `destroyed` clears the address, under this lock, before the window is freed.
        unsafe { (*address as *mut EglWindow).as_mut() }.map(action)
    }

    pub fn size(&self) -> Option<[u32; 2]> {
        self.with(|window| window.size.map(|side| side.max(0).cast_unsigned()))
    }

    /// The address of its `wl_surface`.
    pub fn surface(&self) -> Option<usize> {
        self.with(|window| window.surface as usize)
    }

    /// Notes that a buffer of `size` is being attached, and gives how far its corner is to move.
    pub fn attach(&self, size: [u32; 2]) -> Option<[c_int; 2]> {
        self.with(|window| {
            window.attached_size = size.map(u32::cast_signed);
            std::mem::take(&mut window.offset)
        })
    }
}

impl Drop for NativeWindow {
    fn drop(&mut self) {
        self.with(|window| {
            window.driver_private = std::ptr::null();
            window.resized = None;
            window.destroyed = None;
        });
    }
}

unsafe extern "C" fn resized(_window: *mut EglWindow, native: *const NativeWindow) {
    // SAFETY: the callback is removed before `native` is freed.
    let native = unsafe { &*native };
    contain(|| {
        let follower = native.follower.lock().upgrade();
        follower.map(|surface| surface.fresh_size())
    });
}

unsafe extern "C" fn destroyed(native: *const NativeWindow) {
    // SAFETY: the callback is removed before `native` is freed.
    *unsafe { &*native }.address.lock() = 0;
}
