//! The C library's types and clocks, on 64-bit Linux.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::sync::atomic::{AtomicPtr, Ordering};
use std::time::Duration;

pub const REALTIME: c_int = 0;
pub const MONOTONIC: c_int = 1;
pub const PROCESS_CPU_TIME: c_int = 2;
pub const MONOTONIC_RAW: c_int = 4;
pub const REALTIME_COARSE: c_int = 5;
pub const MONOTONIC_COARSE: c_int = 6;
pub const BOOTTIME: c_int = 7;
pub const TAI: c_int = 11;

pub const ETIMEDOUT: c_int = 110;

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Timespec {
    pub seconds: i64,
    pub nanoseconds: i64,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Timeval {
    pub seconds: i64,
    pub microseconds: i64,
}

impl Timespec {
    /// `None` if it is negative or malformed.
    pub fn duration(self) -> Option<Duration> {
        let nanoseconds = u32::try_from(self.nanoseconds).ok().filter(|&part| part < 1_000_000_000)?;
        Some(Duration::new(self.seconds.try_into().ok()?, nanoseconds))
    }
}

impl From<Duration> for Timespec {
    fn from(time: Duration) -> Self {
        Self {
            seconds: time.as_secs().try_into().unwrap_or(i64::MAX),
            nanoseconds: time.subsec_nanos().into(),
        }
    }
}

impl Timeval {
    pub fn duration(self) -> Option<Duration> {
        let seconds = Duration::from_secs(self.seconds.try_into().ok()?);
        seconds.checked_add(Duration::from_micros(self.microseconds.try_into().ok()?))
    }
}

unsafe extern "C" {
    fn dlsym(library: *mut c_void, name: *const c_char) -> *mut c_void;
    fn dlvsym(library: *mut c_void, name: *const c_char, version: *const c_char) -> *mut c_void;
    pub fn getenv(name: *const c_char) -> *const c_char;
    pub safe fn getpid() -> c_int;
    pub safe fn gettid() -> c_int;
    safe fn __errno_location() -> *mut c_int;
}

pub fn errno() -> c_int {
    // SAFETY: each thread has its own.
    unsafe { *__errno_location() }
}

/// The address of the function that one of ours hides. `name` ends in a zero byte.
pub fn find_next(name: &str, found: &AtomicPtr<c_void>) -> *mut c_void {
    const NEXT_LIBRARY: *mut c_void = std::ptr::without_provenance_mut(usize::MAX);
    /// Without a version, an old C library gives the condition variables of before this one.
    const NEW_CONDITIONS: &CStr = c"GLIBC_2.3.2";
    let mut address = found.load(Ordering::Relaxed);
    // SAFETY: both names end in a zero byte.
    unsafe {
        if address.is_null() && name == "pthread_cond_timedwait\0" {
            address = dlvsym(NEXT_LIBRARY, name.as_ptr().cast(), NEW_CONDITIONS.as_ptr());
        }
        if address.is_null() {
            address = dlsym(NEXT_LIBRARY, name.as_ptr().cast());
        }
    }
    found.store(address, Ordering::Relaxed);
    address
}

/// Calls the function that ours of this name hides. The types must be that function's.
macro_rules! call_next {
    ($name:ident($($argument:ident: $type:ty),*) -> $result:ty) => {{
        static FOUND: std::sync::atomic::AtomicPtr<std::ffi::c_void> =
            std::sync::atomic::AtomicPtr::new(std::ptr::null_mut());
        let address = $crate::system::find_next(concat!(stringify!($name), "\0"), &FOUND);
        std::mem::transmute::<*mut std::ffi::c_void, unsafe extern "C" fn($($type),*) -> $result>(address)($($argument),*)
    }};
}
pub(crate) use call_next;

/// # Safety
/// As for `clock_gettime`.
pub unsafe fn real_clock_gettime(clock: c_int, time: *mut Timespec) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { call_next!(clock_gettime(clock: c_int, time: *mut Timespec) -> c_int) }
}

pub fn real_time(clock: c_int) -> Duration {
    let mut time = Timespec::default();
    // SAFETY: the pointer is to a live local.
    unsafe { real_clock_gettime(clock, &mut time) };
    time.duration().unwrap_or_default()
}
