//! A context that any thread may claim, one at a time.

use gl_core::api::Api;
use gl_core::{Context, Shared};
use std::cell::UnsafeCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub struct ContextHandle {
    gl: UnsafeCell<Context>,
    shared: Arc<Shared>,
    claimed: AtomicBool,
}

// SAFETY: only the thread that holds the claim reaches `gl`.
unsafe impl Sync for ContextHandle where Context: Send {}

impl ContextHandle {
    pub fn new(share_with: Option<&Self>, color_index: bool) -> Arc<Self> {
        super::settings::diagnostics();
        let shared = share_with.map_or_else(Arc::default, |other| other.shared.clone());
        let gl = UnsafeCell::new(Context::new(shared.clone(), Api::highest(), color_index));
        Arc::new(Self { gl, shared, claimed: AtomicBool::new(false) })
    }

    /// For a new context that was asked for with the debug flag.
    pub fn make_debug_context(&self) {
        self.while_idle(|gl| gl.debug.make_debug_context());
    }

    /// The context, for this thread alone until [`Self::release`]; `None` if it is claimed already.
    pub fn claim(&self) -> Option<*mut Context> {
        (!self.claimed.swap(true, Ordering::Acquire)).then(|| self.gl.get())
    }

    /// # Safety
    /// The caller holds the claim, and will not use its pointer again.
    pub unsafe fn release(&self) {
        self.claimed.store(false, Ordering::Release);
    }

    /// Runs `action` on a context that is current nowhere.
    pub fn while_idle<T>(&self, action: impl FnOnce(&mut Context) -> T) -> Option<T> {
        let gl = self.claim()?;
        // SAFETY: the claim makes the borrow unique, and the borrow ends before the release.
        unsafe {
            let result = catch_unwind(AssertUnwindSafe(|| action(&mut *gl)));
            self.release();
            result.ok()
        }
    }
}
