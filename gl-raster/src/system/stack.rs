//! Deep recursion on a thread whose own stack may be of any size.

use super::signals;
use corosensei::stack::DefaultStack;

/// Runs `work` on this thread, with a stack of `bytes`. `None` if there is no memory for one.
pub fn on_new_stack<T>(bytes: usize, work: impl FnOnce() -> T) -> Option<T> {
    let stack = DefaultStack::new(bytes).ok()?;
    // A collector stops a thread with a signal and then scans its stack, so it must not find it on ours.
    Some(signals::with_only_faults(|| corosensei::on_stack(stack, work)))
}
