//! The C library's ways to read the time. The safety contract of each is that of the function it hides.

use crate::system::{Timespec, Timeval, real_clock_gettime};
use crate::timeline::{self, CALENDAR_START, MONOTONIC_START};
use std::ffi::c_int;

/// # Safety
/// `pointer` is null or may be written.
unsafe fn store<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        // SAFETY: the caller's promise.
        unsafe { pointer.write_unaligned(value) };
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn clock_gettime(clock: c_int, time: *mut Timespec) -> c_int {
    // SAFETY: the caller's promise.
    unsafe {
        let Some(start) = timeline::start_of(clock) else { return real_clock_gettime(clock, time) };
        store(time, timeline::read(start).into());
    }
    0
}

#[unsafe(no_mangle)]
unsafe extern "C" fn gettimeofday(time: *mut Timeval, zone: *mut [c_int; 2]) -> c_int {
    let now = timeline::read(CALENDAR_START);
    // SAFETY: the caller's promise.
    unsafe {
        store(
            time,
            Timeval { seconds: now.as_secs().cast_signed(), microseconds: now.subsec_micros().into() },
        );
        store(zone, [0; 2]);
    }
    0
}

#[unsafe(no_mangle)]
unsafe extern "C" fn time(copy: *mut i64) -> i64 {
    let seconds = timeline::read(CALENDAR_START).as_secs().cast_signed();
    // SAFETY: the caller's promise.
    unsafe { store(copy, seconds) };
    seconds
}

#[unsafe(no_mangle)]
unsafe extern "C" fn timespec_get(time: *mut Timespec, base: c_int) -> c_int {
    const TIME_UTC: c_int = 1;
    if base != TIME_UTC {
        return 0;
    }
    // SAFETY: the caller's promise.
    unsafe { store(time, timeline::read(CALENDAR_START).into()) };
    base
}

/// It is meant to be processor time, but old programs animate by it.
#[unsafe(no_mangle)]
extern "C" fn clock() -> i64 {
    timeline::read(MONOTONIC_START).as_micros() as i64
}
