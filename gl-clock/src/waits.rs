//! The C library's ways to wait. Each takes its real time. The safety contract of each is that of the function it hides.

use crate::system::*;
use crate::timeline::{self, CALENDAR_START};
use std::ffi::{c_int, c_uint, c_void};
use std::time::Duration;

type Opaque = *mut c_void;

/// The flag of `clock_nanosleep` and `timerfd_settime` for a deadline.
const ABSOLUTE: c_int = 1;

fn milliseconds(timeout: c_int) -> Option<Duration> {
    timeout.try_into().ok().map(Duration::from_millis)
}

/// Each returns zero if it has waited for the whole length.
macro_rules! waits_for_a_length {
    ($($name:ident($($argument:ident: $type:ty),*) for $length:expr;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $type),*) -> c_int {
            // SAFETY: the caller's promise.
            unsafe { timeline::wait($length, || call_next!($name($($argument: $type),*) -> c_int), |result| result == 0) }
        }
    )*};
}

waits_for_a_length! {
    sleep(seconds: c_uint) for Some(Duration::from_secs(seconds.into()));
    usleep(microseconds: c_uint) for Some(Duration::from_micros(microseconds.into()));
    nanosleep(length: *const Timespec, left: Opaque) for length.as_ref().and_then(|length| length.duration());
    poll(files: Opaque, count: usize, timeout: c_int) for milliseconds(timeout);
    __poll_chk(files: Opaque, count: usize, timeout: c_int, bytes: usize) for milliseconds(timeout);
    ppoll(files: Opaque, count: usize, timeout: *const Timespec, signals: Opaque)
        for timeout.as_ref().and_then(|timeout| timeout.duration());
    select(count: c_int, read: Opaque, write: Opaque, except: Opaque, timeout: *mut Timeval)
        for timeout.as_ref().and_then(|timeout| timeout.duration());
    pselect(count: c_int, read: Opaque, write: Opaque, except: Opaque, timeout: *const Timespec, signals: Opaque)
        for timeout.as_ref().and_then(|timeout| timeout.duration());
    epoll_wait(set: c_int, events: Opaque, count: c_int, timeout: c_int) for milliseconds(timeout);
    epoll_pwait(set: c_int, events: Opaque, count: c_int, timeout: c_int, signals: Opaque) for milliseconds(timeout);
}

/// For calls that do not name their clock. The two kinds of time lie decades apart.
fn clock_of(deadline: Duration) -> c_int {
    if deadline >= CALENDAR_START / 2 { REALTIME } else { MONOTONIC }
}

/// How long it is until `deadline` by the program's clock, and when that will be by the real one.
fn translate(deadline: Timespec, clock: Option<c_int>) -> Option<(Duration, Timespec)> {
    let deadline = deadline.duration()?;
    let clock = clock.unwrap_or(clock_of(deadline));
    let length = timeline::until(deadline, clock)?;
    Some((length, real_time(clock).saturating_add(length).into()))
}

/// Calls `wait` with the real deadline.
///
/// # Safety
/// `deadline` is null or may be read.
unsafe fn wait_until(
    deadline: *const Timespec,
    clock: Option<c_int>,
    wait: impl FnOnce(*const Timespec) -> c_int,
    timed_out: fn(c_int) -> bool,
) -> c_int {
    // SAFETY: the caller's promise.
    match unsafe { deadline.as_ref() }.and_then(|deadline| translate(*deadline, clock)) {
        Some((length, real)) => timeline::wait(Some(length), || wait(&real), timed_out),
        None => wait(deadline),
    }
}

fn returned_timeout(result: c_int) -> bool {
    result == ETIMEDOUT
}

fn failed_with_timeout(result: c_int) -> bool {
    result != 0 && errno() == ETIMEDOUT
}

/// The last argument of each is its deadline.
macro_rules! waits_for_a_deadline {
    ($($name:ident($($argument:ident: $type:ty),*) on $clock:expr, $timed_out:ident;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $type,)* deadline: *const Timespec) -> c_int {
            // SAFETY: the caller's promise.
            unsafe {
                let wait = |deadline| call_next!($name($($argument: $type,)* deadline: *const Timespec) -> c_int);
                wait_until(deadline, $clock, wait, $timed_out)
            }
        }
    )*};
}

waits_for_a_deadline! {
    pthread_cond_timedwait(condition: Opaque, mutex: Opaque) on None, returned_timeout;
    pthread_cond_clockwait(condition: Opaque, mutex: Opaque, clock: c_int) on Some(clock), returned_timeout;
    pthread_mutex_timedlock(mutex: Opaque) on Some(REALTIME), returned_timeout;
    pthread_mutex_clocklock(mutex: Opaque, clock: c_int) on Some(clock), returned_timeout;
    sem_timedwait(semaphore: Opaque) on Some(REALTIME), failed_with_timeout;
    sem_clockwait(semaphore: Opaque, clock: c_int) on Some(clock), failed_with_timeout;
}

#[unsafe(no_mangle)]
unsafe extern "C" fn clock_nanosleep(
    clock: c_int,
    flags: c_int,
    time: *const Timespec,
    left: Opaque,
) -> c_int {
    // SAFETY: the caller's promise.
    unsafe {
        let wait = |time| call_next!(clock_nanosleep(clock: c_int, flags: c_int, time: *const Timespec, left: Opaque) -> c_int);
        if flags & ABSOLUTE != 0 {
            return wait_until(time, Some(clock), wait, |result| result == 0);
        }
        timeline::wait(time.as_ref().and_then(|time| time.duration()), || wait(time), |result| result == 0)
    }
}

/// A timer is an interval and then a first expiry, which disarms it if it is zero.
#[unsafe(no_mangle)]
unsafe extern "C" fn timerfd_settime(
    file: c_int,
    flags: c_int,
    timer: *const [Timespec; 2],
    old: Opaque,
) -> c_int {
    let translate_timer = |&[interval, expiry]: &[Timespec; 2]| {
        let is_deadline = flags & ABSOLUTE != 0 && expiry.duration() != Some(Duration::ZERO);
        let (_, real) = translate(expiry, None)?;
        is_deadline.then_some([interval, real])
    };
    // SAFETY: the caller's promise.
    unsafe {
        let real = timer.as_ref().and_then(translate_timer);
        let timer = real.as_ref().map_or(timer, std::ptr::from_ref);
        call_next!(timerfd_settime(file: c_int, flags: c_int, timer: *const [Timespec; 2], old: Opaque) -> c_int)
    }
}
