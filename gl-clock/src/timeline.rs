//! The time that the program sees.

use crate::pacing::{Habits, Wait};
use crate::system::*;
use std::cell::Cell;
use std::ffi::{CStr, c_int};
use std::sync::atomic::{AtomicI32, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

/// Both lie in the real past, so a deadline that reaches the kernel behind our back has passed and cannot hang.
pub const CALENDAR_START: Duration = Duration::from_secs(1_700_000_000);
pub const MONOTONIC_START: Duration = Duration::from_secs(1);
const DEFAULT_RATE: f64 = 60.0;

static FRAMES: AtomicU64 = AtomicU64::new(0);
/// The frames, and the periods that the program has waited through.
static PERIODS: AtomicU64 = AtomicU64::new(0);
/// In real nanoseconds, when the last frame ended or else when this was first asked.
static FRAME_ENDED: AtomicU64 = AtomicU64::new(0);
static DRAWING_THREAD: AtomicI32 = AtomicI32::new(0);

thread_local! {
    static HABITS: Cell<Habits> = const { Cell::new(Habits::NEW) };
}

/// `libGL` calls this.
#[unsafe(no_mangle)]
pub extern "C" fn tessera_clock_end_frame() {
    FRAME_ENDED.store(real_time(MONOTONIC).as_nanos() as u64, Relaxed);
    DRAWING_THREAD.store(gettid(), Relaxed);
    FRAMES.fetch_add(1, Relaxed);
    PERIODS.fetch_add(1, Relaxed);
}

/// In frames to a second.
fn rate() -> f64 {
    static RATE: AtomicU64 = AtomicU64::new(0);
    if RATE.load(Relaxed) == 0 {
        // SAFETY: the name ends in a zero byte, and so does any value.
        let text = unsafe { getenv(c"TESSERA_CLOCK".as_ptr()).as_ref().map(|text| CStr::from_ptr(text)) };
        let rate = text.and_then(|text| text.to_str().ok()?.parse().ok());
        // The environment may not be there yet, in a call from the loader's first constructors.
        let Some(rate) = rate.filter(|rate: &f64| rate.is_finite() && *rate > 0.0) else {
            return DEFAULT_RATE;
        };
        RATE.store(rate.to_bits(), Relaxed);
    }
    f64::from_bits(RATE.load(Relaxed))
}

fn since_frame() -> Duration {
    let now = real_time(MONOTONIC);
    let ended = FRAME_ENDED.compare_exchange(0, now.as_nanos() as u64, Relaxed, Relaxed);
    ended.err().map_or(Duration::ZERO, |ended| now.saturating_sub(Duration::from_nanos(ended)))
}

fn is_drawing_thread() -> bool {
    match DRAWING_THREAD.load(Relaxed) {
        0 => gettid() == getpid(),
        thread => gettid() == thread,
    }
}

fn with_habits(action: impl FnOnce(&mut Habits) -> bool) -> bool {
    let mut habits = HABITS.get();
    habits.catch_up(FRAMES.load(Relaxed));
    let result = action(&mut habits);
    HABITS.set(habits);
    result
}

/// Rounded up, so that a program that truncates it sees each whole second on its frame.
fn elapsed() -> Duration {
    Duration::from_nanos((PERIODS.load(Relaxed) as f64 * 1e9 / rate()).ceil() as u64)
}

/// `None` for a clock that is left alone.
pub fn start_of(clock: c_int) -> Option<Duration> {
    match clock {
        REALTIME | REALTIME_COARSE | TAI => Some(CALENDAR_START),
        MONOTONIC | MONOTONIC_RAW | MONOTONIC_COARSE | BOOTTIME => Some(MONOTONIC_START),
        _ => None,
    }
}

/// The program reads a clock that began at `start`.
pub fn read(start: Duration) -> Duration {
    if with_habits(|habits| habits.read(is_drawing_thread, since_frame)) {
        PERIODS.fetch_add(1, Relaxed);
    }
    start.saturating_add(elapsed())
}

/// How long the program takes it to be until `deadline`.
pub fn until(deadline: Duration, clock: c_int) -> Option<Duration> {
    Some(deadline.saturating_sub(start_of(clock)?.saturating_add(elapsed())))
}

/// Runs `wait`, which takes `asked` if it times out. `None` is for ever.
pub fn wait<T: Copy>(
    asked: Option<Duration>,
    wait: impl FnOnce() -> T,
    timed_out: impl FnOnce(T) -> bool,
) -> T {
    let Some(asked) = asked.filter(|asked| !asked.is_zero()) else { return wait() };
    let began = real_time(MONOTONIC);
    let busy_before = real_time(PROCESS_CPU_TIME);
    let result = wait();
    if !timed_out(result) {
        return result;
    }
    let took = real_time(MONOTONIC).saturating_sub(began);
    let busy = real_time(PROCESS_CPU_TIME).saturating_sub(busy_before);
    if with_habits(|habits| habits.waited(Wait { took, busy }, since_frame())) {
        let periods = (asked.as_secs_f64() * rate()) as u64;
        PERIODS.fetch_add(periods.max(1), Relaxed);
    }
    result
}
