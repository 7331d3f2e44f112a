//! Displays (section 3.2): the X11, Wayland, surfaceless and device platforms.

use super::configs::EglConfig;
use super::consts::*;
use super::contexts::EglContext;
use super::error::{Result, call, require};
use super::surface::EglSurface;
use crate::platform::attributes::Attributes;
use crate::platform::{Table, images, new_handle, refusal, store};
use crate::wayland::{self, WaylandDisplay};
use crate::x11::Connection;
use crate::x11::xlib::{self, Xlib};
use std::ffi::c_void;
use std::sync::Arc;

/// The one `EGLDeviceEXT`: the CPU.
pub const DEVICE: usize = 0x100;

/// What a display was asked for by. The same request always gives the same handle.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Native {
    /// X if a server answers, and otherwise no window system.
    Default,
    /// Address zero stands for the server that `DISPLAY` names.
    X11 {
        address: usize,
        screen: Option<usize>,
    },
    /// Likewise for `WAYLAND_DISPLAY`.
    Wayland {
        address: usize,
    },
    Surfaceless,
    Device,
}

static HANDLES: Table<Native, usize> = Table::new();
static INITIALIZED: Table<usize, Arc<EglDisplay>> = Table::new();

/// Its objects go when it is terminated, but for those that are current somewhere.
pub struct EglDisplay {
    pub handle: usize,
    /// It has at most one of these two.
    pub connection: Option<Arc<Connection>>,
    pub wayland: Option<Arc<WaylandDisplay>>,
    pub configs: Vec<EglConfig>,
    pub contexts: Table<usize, EglContext>,
    pub surfaces: Table<usize, Arc<EglSurface>>,
    pub syncs: Table<usize, ()>,
}

impl EglDisplay {
    pub fn initialized(handle: usize) -> Result<Arc<Self>> {
        INITIALIZED.get(handle).ok_or_else(|| native(handle).err().unwrap_or(EGL_NOT_INITIALIZED))
    }

    pub fn has_windows(&self) -> bool {
        self.connection.is_some() || self.wayland.is_some()
    }

    pub fn exists(handle: usize) -> bool {
        native(handle).is_ok()
    }

    pub fn any_has_context(context: usize) -> bool {
        INITIALIZED.entries().iter().any(|(_, display)| display.contexts.get(context).is_some())
    }
}

fn native(handle: usize) -> Result<Native> {
    HANDLES.entries().into_iter().find(|entry| entry.1 == handle).map(|entry| entry.0).ok_or(EGL_BAD_DISPLAY)
}

/// Our own connection to the server that `DISPLAY` names. It stays open, for surfaces may outlive a display.
fn default_connection() -> Option<Arc<Connection>> {
    static OPENED: Table<u32, Arc<Connection>> = Table::new();
    // By process, since a forked child must not talk over its parent's socket.
    OPENED.get(std::process::id()).or_else(|| {
        std::env::var_os("DISPLAY").filter(|name| !name.is_empty())?;
        // SAFETY: a null name asks for the default display, and the result is null or open.
        let connection = unsafe { Connection::of((Xlib::get()?.XOpenDisplay)(std::ptr::null())) }?;
        Some(OPENED.get_or_insert(std::process::id(), connection))
    })
}

/// # Safety
/// A native display that the handle was made from is still open.
unsafe fn initialize(handle: usize) -> Result {
    let (connection, screen) = match native(handle)? {
        Native::Default => (default_connection(), None),
        Native::X11 { address: 0, screen } => {
            (Some(default_connection().ok_or(EGL_NOT_INITIALIZED)?), screen)
        }
        Native::X11 { address, screen } => {
            // SAFETY: the caller's promise.
            let connection = unsafe { Connection::of(address as _) };
            (Some(connection.ok_or(EGL_NOT_INITIALIZED)?), screen)
        }
        Native::Wayland { .. } if INITIALIZED.get(handle).is_some() => return Ok(()),
        Native::Wayland { .. } | Native::Surfaceless | Native::Device => (None, None),
    };
    let wayland = match native(handle)? {
        Native::Wayland { address } => {
            // SAFETY: the caller's promise.
            let display = unsafe { WaylandDisplay::new(address) };
            Some(Arc::new(display.ok_or(EGL_NOT_INITIALIZED)?))
        }
        _ => None,
    };
    let visuals = match &connection {
        Some(x) => x.visuals.get(screen.unwrap_or(x.default_screen)).ok_or(EGL_NOT_INITIALIZED)?,
        None => &[][..],
    };
    let configs = EglConfig::all(visuals, wayland.is_some());
    // A new X display may have the address of one that was closed without `eglTerminate`.
    let same_server = |known: Arc<EglDisplay>| {
        known.connection.as_ref().map(Arc::as_ptr) == connection.as_ref().map(Arc::as_ptr)
    };
    if INITIALIZED.get(handle).map(same_server) == Some(false) {
        INITIALIZED.remove(handle);
    }
    let (contexts, surfaces, syncs) = (Table::new(), Table::new(), Table::new());
    INITIALIZED.get_or_insert(
        handle,
        Arc::new(EglDisplay { handle, connection, wayland, configs, contexts, surfaces, syncs }),
    );
    Ok(())
}

/// A native display has no type, so a program may hand us another window system's, such as GBM's.
fn check_display(address: usize, is_display: fn(*const c_void) -> bool, systems: &str) -> Result {
    if address == 0 || is_display(address as *const c_void) {
        return Ok(());
    }
    refusal::explain(format_args!("the native display is not {systems}"));
    Err(EGL_BAD_PARAMETER)
}

fn guess_platform(address: usize) -> Result<Native> {
    if address == 0 {
        return Ok(Native::Default);
    }
    if wayland::is_display(address as *const c_void) {
        return Ok(Native::Wayland { address });
    }
    check_display(address, xlib::is_display, "X11's or Wayland's, and Tessera has no other window system")?;
    Ok(Native::X11 { address, screen: None })
}

fn platform_display(platform: u32, address: usize, wanted: &Attributes) -> Result<usize> {
    let screen = wanted.get(EGL_PLATFORM_X11_SCREEN_KHR).map(|screen| screen as usize);
    let native = match platform as i32 {
        EGL_PLATFORM_X11_KHR => {
            check_display(address, xlib::is_display, "X11's")?;
            Native::X11 { address, screen }
        }
        EGL_PLATFORM_WAYLAND_KHR => {
            check_display(address, wayland::is_display, "Wayland's")?;
            Native::Wayland { address }
        }
        EGL_PLATFORM_SURFACELESS_MESA if address == 0 => Native::Surfaceless,
        EGL_PLATFORM_DEVICE_EXT if address == DEVICE => Native::Device,
        EGL_PLATFORM_SURFACELESS_MESA | EGL_PLATFORM_DEVICE_EXT => return Err(EGL_BAD_PARAMETER),
        _ => {
            const OFFERED: &str = "the X11, Wayland, surfaceless and device platforms";
            refusal::explain(format_args!(
                "the program asked for EGL platform {platform:#x}, but Tessera has {OFFERED}"
            ));
            return Err(EGL_BAD_PARAMETER);
        }
    };
    let is_x11 = matches!(native, Native::X11 { .. });
    require(wanted.has_only(|name| is_x11 && name == EGL_PLATFORM_X11_SCREEN_KHR), EGL_BAD_ATTRIBUTE)?;
    Ok(HANDLES.get_or_insert(native, new_handle()))
}

#[unsafe(no_mangle)]
pub extern "C" fn eglGetDisplay(native: *mut c_void) -> usize {
    // Section 3.2: finding no display is not an error.
    call(|| {
        Ok(guess_platform(native as usize).map_or(0, |native| HANDLES.get_or_insert(native, new_handle())))
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglGetPlatformDisplay(
    platform: u32,
    native: *mut c_void,
    list: *const isize,
) -> usize {
    // SAFETY: the caller's list.
    call(|| platform_display(platform, native as usize, &unsafe { Attributes::read(list, EGL_NONE) }))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglGetPlatformDisplayEXT(
    platform: u32,
    native: *mut c_void,
    list: *const i32,
) -> usize {
    // SAFETY: the caller's list.
    call(|| platform_display(platform, native as usize, &unsafe { Attributes::read(list, EGL_NONE) }))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglInitialize(display: usize, major: *mut i32, minor: *mut i32) -> u32 {
    // SAFETY: the caller's display and pointers.
    call(|| unsafe {
        initialize(display)?;
        store(major, 1);
        store(minor, 5);
        Ok(1)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn eglTerminate(display: usize) -> u32 {
    call(|| {
        native(display)?;
        images::destroy_all(display);
        INITIALIZED.remove(display);
        Ok(1)
    })
}
