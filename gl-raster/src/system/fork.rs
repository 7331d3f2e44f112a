//! Keeps `fork` out of the moments at which process-wide state is half made.
//!
//! A child has only the thread that forked. A lock that another thread held, or a one-time initialisation that it
//! had begun, would stay that way in the child for ever.

use std::sync::atomic::{AtomicUsize, Ordering};

/// Shared by the threads that hold forks off, and exclusive to the thread that forks.
static mut GATE: libc::pthread_rwlock_t = libc::PTHREAD_RWLOCK_INITIALIZER;
static GENERATION: AtomicUsize = AtomicUsize::new(0);

/// Runs `action`, which must be brief and must not fork, while no other thread can fork. It is for global locks,
/// and for the one-time initialisations of other crates.
pub fn without_fork<T>(action: impl FnOnce() -> T) -> T {
    struct Held;
    impl Drop for Held {
        fn drop(&mut self) {
            open_gate();
        }
    }

    // SAFETY: the lock is initialised and never moves.
    unsafe { libc::pthread_rwlock_rdlock(&raw mut GATE) };
    let _held = Held;
    action()
}

/// How many forks lie between this process and the one that loaded the library.
pub(crate) fn generation() -> usize {
    GENERATION.load(Ordering::Relaxed)
}

/// Handlers that were added on first use could miss a fork that had already begun.
#[used]
#[unsafe(link_section = ".init_array")]
static AT_LOAD: extern "C" fn() = watch_forks;

extern "C" fn watch_forks() {
    // SAFETY: the library is never unloaded.
    unsafe { libc::pthread_atfork(Some(close_gate), Some(open_gate), Some(begin_child)) };
}

extern "C" fn close_gate() {
    // SAFETY: the lock is initialised and never moves.
    unsafe { libc::pthread_rwlock_wrlock(&raw mut GATE) };
}

extern "C" fn open_gate() {
    // SAFETY: each call follows this thread's taking of the lock.
    unsafe { libc::pthread_rwlock_unlock(&raw mut GATE) };
}

/// The lock knows its holder by a thread id that the child does not have, so the child starts a new one.
extern "C" fn begin_child() {
    // SAFETY: the child has no other thread.
    unsafe { GATE = libc::PTHREAD_RWLOCK_INITIALIZER };
    GENERATION.fetch_add(1, Ordering::Relaxed);
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::atomic::AtomicBool;
    use std::time::Duration;

    #[test]
    fn a_child_never_sees_an_action_half_done() {
        static HAS_BEGUN: AtomicBool = AtomicBool::new(false);
        static HAS_ENDED: AtomicBool = AtomicBool::new(false);
        let initialise = || {
            HAS_BEGUN.store(true, Ordering::SeqCst);
            std::thread::sleep(Duration::from_millis(50));
            HAS_ENDED.store(true, Ordering::SeqCst);
        };
        std::thread::spawn(move || without_fork(initialise));
        while !HAS_BEGUN.load(Ordering::SeqCst) {
            std::thread::yield_now();
        }
        let mut status = -1;
        // SAFETY: the child touches only atomics and the gate before it exits.
        unsafe {
            let child = libc::fork();
            if child == 0 {
                let is_whole = without_fork(|| HAS_ENDED.load(Ordering::SeqCst));
                libc::_exit(if is_whole && generation() == 1 { 0 } else { 1 });
            }
            libc::waitpid(child, &mut status, 0);
        }
        assert_eq!(status, 0);
    }
}
