//! A connection to a compositor.

use super::events::Listener;
use crate::platform::read_if_mapped;
use std::ffi::c_void;
use std::mem::ManuallyDrop;
use wayland_client::Connection;
use wayland_client::backend::Backend;
use wayland_client::globals::registry_queue_init;
use wayland_client::protocol::wl_shm::WlShm;

/// Neither part is ever dropped, which would touch a `wl_display` that the program may have disconnected.
pub struct WaylandDisplay {
    pub(super) connection: ManuallyDrop<Connection>,
    pub(super) shm: ManuallyDrop<WlShm>,
}

impl WaylandDisplay {
    /// Address zero stands for the compositor that `WAYLAND_DISPLAY` names.
    ///
    /// # Safety
    /// Any other is that of a `wl_display`, which stays connected while its surfaces are used or destroyed.
    pub unsafe fn new(address: usize) -> Option<Self> {
        let connection = ManuallyDrop::new(match address {
            0 => Connection::connect_to_env().ok()?,
            // SAFETY: the caller's promise.
            _ => Connection::from_backend(unsafe { Backend::from_foreign_display(address as _) }),
        });
        let (globals, queue) = registry_queue_init::<Listener>(&connection).ok()?;
        let shm = globals.bind(&queue.handle(), 1..=1, ()).ok();
        // Globals that come and go later would pile up in a queue that nobody reads.
        let _ = connection.backend().destroy_object(&wayland_client::Proxy::id(globals.registry()));
        std::mem::forget((globals, queue));
        Some(Self { connection, shm: ManuallyDrop::new(shm?) })
    }
}

/// Whether an address, which may be anything, is that of a `wl_display`. Such an object starts with its interface.
pub fn is_display(address: *const c_void) -> bool {
    // SAFETY: the names are C strings. A program that has a display has loaded the library, and keeps it.
    let interface = unsafe {
        let library = libc::dlopen(c"libwayland-client.so.0".as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD);
        if library.is_null() {
            return false;
        }
        libc::dlsym(library, c"wl_display_interface".as_ptr())
    };
    // A program that names the interface itself may hold the copy that all use.
    // SAFETY: the name is a C string.
    let copy = unsafe { libc::dlsym(libc::RTLD_DEFAULT, c"wl_display_interface".as_ptr()) };
    read_if_mapped::<usize>(address)
        .is_some_and(|first| first != 0 && [interface as usize, copy as usize].contains(&first))
}
