//! The few events that we listen to, and waiting for them.

use std::os::fd::AsRawFd;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use wayland_client::globals::GlobalListContents;
use wayland_client::protocol::wl_buffer::WlBuffer;
use wayland_client::protocol::wl_callback::WlCallback;
use wayland_client::protocol::wl_registry::WlRegistry;
use wayland_client::protocol::wl_shm::WlShm;
use wayland_client::protocol::wl_shm_pool::WlShmPool;
use wayland_client::{Connection, Dispatch, EventQueue, Proxy, QueueHandle, delegate_noop};

/// A compositor may never answer for a window that is hidden.
const PATIENCE_MILLISECONDS: i32 = 1000;
/// Nor must a stream of the program's own events keep us waiting.
const MOST_READS: usize = 100;

/// A request that has been made, until its one event comes: a buffer's release, or a frame callback.
#[derive(Clone, Default)]
pub struct Pending(Arc<AtomicBool>);

impl Pending {
    pub fn begin(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_over(&self) -> bool {
        !self.0.load(Ordering::Relaxed)
    }
}

pub struct Listener;

macro_rules! ends_pending {
    ($($interface:ty),*) => {$(
        impl Dispatch<$interface, Pending> for Listener {
            fn event(_: &mut Self, _: &$interface, _: <$interface as Proxy>::Event, pending: &Pending, _: &Connection, _: &QueueHandle<Self>) {
                pending.0.store(false, Ordering::Relaxed);
            }
        }
    )*};
}

ends_pending!(WlBuffer, WlCallback);
delegate_noop!(Listener: ignore WlShm);
delegate_noop!(Listener: WlShmPool);

impl Dispatch<WlRegistry, GlobalListContents> for Listener {
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: <WlRegistry as Proxy>::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}

/// Returns once `is_done`, or when the compositor is gone or silent.
pub fn wait_until(queue: &mut EventQueue<Listener>, is_done: impl Fn() -> bool) {
    for _ in 0..MOST_READS {
        if queue.dispatch_pending(&mut Listener).is_err() || is_done() {
            return;
        }
        let _ = queue.flush();
        let Some(reader) = queue.prepare_read() else { continue };
        let mut socket =
            libc::pollfd { fd: reader.connection_fd().as_raw_fd(), events: libc::POLLIN, revents: 0 };
        // SAFETY: the pointer is to one live `pollfd`.
        match unsafe { libc::poll(&mut socket, 1, PATIENCE_MILLISECONDS) } {
            0 => return,
            1 => drop(reader.read()),
            _ => {}
        }
    }
}
