//! Shared mappings that behave like private memory across a `fork`.
//!
//! Each is copied just before the fork, and in the child the copy takes its place. Otherwise parent and child would
//! draw over each other's windows.

use gl_core::raster::system::Mutex;
use std::cell::Cell;
use std::ffi::c_void;
use std::fs::File;
use std::mem::ManuallyDrop;
use std::os::fd::{AsRawFd, FromRawFd};
use std::sync::MutexGuard;

pub struct Mapping {
    address: usize,
    length: usize,
}

struct Shared {
    address: usize,
    length: usize,
    /// Only during a fork.
    copy: Option<usize>,
}

static SHARED: Mutex<Vec<Shared>> = Mutex::new(Vec::new());

thread_local! {
    /// It has no destructor, so that an exit handler can fork too.
    static HELD_FOR_FORK: Cell<Option<ManuallyDrop<MutexGuard<'static, Vec<Shared>>>>> = const { Cell::new(None) };
}

/// Zeroed, and with no name by which another user could open it.
pub fn anonymous_file(length: usize) -> Option<File> {
    // SAFETY: the pointers are to a live local and a C string, and nothing else owns the new descriptor.
    let file = unsafe {
        // Growing a file past this limit would kill the program with a signal.
        let mut limit = std::mem::zeroed();
        if libc::getrlimit(libc::RLIMIT_FSIZE, &mut limit) != 0 || limit.rlim_cur < length as libc::rlim_t {
            return None;
        }
        let descriptor = libc::memfd_create(c"tessera".as_ptr(), libc::MFD_CLOEXEC);
        (descriptor >= 0).then(|| File::from_raw_fd(descriptor))?
    };
    file.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o600)).ok()?;
    file.set_len(length as u64).ok().map(|()| file)
}

fn map(length: usize, flags: i32, descriptor: i32) -> Option<usize> {
    // Faulting every page in one call is far cheaper than one at a time while drawing.
    let (access, flags) = (libc::PROT_READ | libc::PROT_WRITE, flags | libc::MAP_POPULATE);
    // SAFETY: a new mapping, at an address that the kernel picks.
    let address = unsafe { libc::mmap(std::ptr::null_mut(), length, access, flags, descriptor, 0) };
    (address != libc::MAP_FAILED).then_some(address as usize)
}

impl Mapping {
    pub fn new(file: &File, length: usize) -> Option<Self> {
        let address = map(length, libc::MAP_SHARED, file.as_raw_fd())?;
        SHARED.lock().push(Shared { address, length, copy: None });
        Some(Self { address, length })
    }

    pub fn bytes(&self) -> &[u8] {
        // SAFETY: the mapping lives as long as `self`, and the server only reads it.
        unsafe { std::slice::from_raw_parts(self.address as *const u8, self.length) }
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        // SAFETY: as above, and `self` is borrowed uniquely.
        unsafe { std::slice::from_raw_parts_mut(self.address as *mut u8, self.length) }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        SHARED.lock().retain(|shared| shared.address != self.address);
        // SAFETY: this is the mapping made above, or its copy, and no borrow of it is left.
        unsafe { libc::munmap(self.address as _, self.length) };
    }
}

/// Handlers that were added on first use could miss a fork that had already begun.
#[used]
#[unsafe(link_section = ".init_array")]
static AT_LOAD: extern "C" fn() = watch_forks;

extern "C" fn watch_forks() {
    // SAFETY: the library is never unloaded.
    unsafe { libc::pthread_atfork(Some(before_fork), Some(in_parent), Some(in_child)) };
}

extern "C" fn before_fork() {
    let mut all = SHARED.lock();
    for Shared { address, length, copy } in all.iter_mut() {
        *copy = map(*length, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS, -1);
        if let Some(copy) = *copy {
            // SAFETY: both have this length, and the lock keeps the source mapped.
            unsafe { libc::memcpy(copy as _, *address as _, *length) };
        }
    }
    HELD_FOR_FORK.set(Some(ManuallyDrop::new(all)));
}

fn after_fork(finish: impl FnOnce(&mut Vec<Shared>)) {
    if let Some(all) = HELD_FOR_FORK.take() {
        let mut all: MutexGuard<_> = ManuallyDrop::into_inner(all);
        finish(&mut all);
    }
}

extern "C" fn in_parent() {
    after_fork(|all| {
        for (copy, length) in all.iter_mut().filter_map(|shared| Some((shared.copy.take()?, shared.length))) {
            // SAFETY: nothing else knows of the copy.
            unsafe { libc::munmap(copy as _, length) };
        }
    });
}

extern "C" fn in_child() {
    after_fork(|all| {
        for Shared { address, length, copy } in all.drain(..) {
            if let Some(copy) = copy {
                let flags = libc::MREMAP_MAYMOVE | libc::MREMAP_FIXED;
                // SAFETY: the same bytes stay at the same address.
                unsafe { libc::mremap(copy as _, length, length, flags, address as *mut c_void) };
            }
        }
    });
}
