//! The calling thread's current context.

use gl_core::Context;
use std::cell::Cell;

thread_local! {
    /// Null while there is none, and while a call has borrowed it.
    static CONTEXT: Cell<*mut Context> = const { Cell::new(std::ptr::null_mut()) };
}

/// Runs `action`, which must not unwind, on the current context if there is one.
#[inline(always)]
pub fn with_context<T>(action: impl FnOnce(&mut Context) -> T) -> Option<T> {
    CONTEXT.with(|slot| {
        // SAFETY: this thread owns its current context, and taking the pointer keeps the borrow unique.
        let context = unsafe { slot.replace(std::ptr::null_mut()).as_mut() }?;
        let result = action(context);
        slot.set(context);
        Some(result)
    })
}
