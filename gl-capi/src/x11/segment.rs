//! Memory shared with the X server.
//!
//! It is an anonymous file passed over the socket (MIT-SHM 1.2). Unlike a System V segment it has no name:
//! no other user can attach it, nothing is left when we are killed, and it works from inside a container.

use super::Connection;
use crate::platform::mapping::{Mapping, anonymous_file};
use gl_core::raster::ExternalMemory;
use std::os::fd::AsRawFd;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use x11rb::connection::Connection as _;
use x11rb::protocol::shm::ConnectionExt;

pub struct Segment {
    pub id: u32,
    mapping: Mapping,
    connection: Arc<Connection>,
    process: u32,
}

impl Segment {
    /// Zeroed memory, or `None` if the system or the server will not share any.
    pub fn new(connection: &Arc<Connection>, length: usize) -> Option<Self> {
        if connection.refuses_segments.load(Ordering::Relaxed) {
            return None;
        }
        let file = anonymous_file(length)?;
        let mapping = Mapping::new(&file, length)?;
        let id = connection.with(|xcb| {
            let id = passes_descriptors(xcb.as_raw_fd()).then(|| xcb.generate_id().ok())??;
            xcb.shm_attach_fd(id, file, true).ok()?.check().ok().map(|()| id)
        });
        connection.refuses_segments.store(id.is_none(), Ordering::Relaxed);
        Some(Self { id: id?, mapping, connection: connection.clone(), process: std::process::id() })
    }

    /// In a forked child, the memory is a copy that the server knows nothing of.
    pub fn is_shared(&self) -> bool {
        self.process == std::process::id()
    }
}

impl Drop for Segment {
    fn drop(&mut self) {
        if self.is_shared() {
            self.connection.with(|xcb| xcb.shm_detach(self.id).ok().map(|request| request.ignore_error()));
        }
    }
}

impl ExternalMemory for Segment {
    fn bytes(&self) -> &[u8] {
        self.mapping.bytes()
    }

    fn bytes_mut(&mut self) -> &mut [u8] {
        self.mapping.bytes_mut()
    }
}

fn passes_descriptors(socket: i32) -> bool {
    let (mut domain, mut size) = (0_i32, size_of::<i32>() as libc::socklen_t);
    // SAFETY: the kernel writes at most `size` bytes to `domain`.
    unsafe {
        libc::getsockopt(socket, libc::SOL_SOCKET, libc::SO_DOMAIN, (&raw mut domain).cast(), &mut size)
    };
    domain == libc::AF_UNIX
}
