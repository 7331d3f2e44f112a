//! Which signals our threads take.

/// A fault goes to the thread that caused it, and ends the process if that thread blocks it. Workers read and write
/// the program's memory, which a collector, an emulator or a tracer may open from its handler on first touch.
const FAULTS: [i32; 6] =
    [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGTRAP, libc::SIGSYS];

/// Runs `action` with every signal blocked but faults. Threads that it starts inherit the mask, so there is no moment
/// at which they could take a signal that the program meant for its own threads.
pub fn with_only_faults<T>(action: impl FnOnce() -> T) -> T {
    struct Restore(libc::sigset_t);
    impl Drop for Restore {
        fn drop(&mut self) {
            // SAFETY: the pointer is to a live mask.
            unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.0, std::ptr::null_mut()) };
        }
    }

    // SAFETY: a zeroed `sigset_t` is valid, and every call gets pointers to live locals.
    let previous = unsafe {
        let mut blocked = std::mem::zeroed();
        libc::sigfillset(&mut blocked);
        for fault in FAULTS {
            libc::sigdelset(&mut blocked, fault);
        }
        let mut previous = std::mem::zeroed();
        libc::pthread_sigmask(libc::SIG_SETMASK, &blocked, &mut previous);
        previous
    };
    let _restore = Restore(previous);
    action()
}
