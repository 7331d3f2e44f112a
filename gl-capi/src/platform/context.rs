//! A context that any thread may claim, one at a time.

use gl_core::api::{Api, Profile};
use gl_core::state::Robustness;
use gl_core::{Context, Shared};
use std::cell::UnsafeCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub struct ContextHandle {
    gl: UnsafeCell<Context>,
    shared: Arc<Shared>,
    pub request: ContextRequest,
    claimed: AtomicBool,
}

// SAFETY: only the thread that holds the claim reaches `gl`.
unsafe impl Sync for ContextHandle where Context: Send {}

/// The kind of context that a program asks for. The default is for one that names no version.
#[derive(Clone, Copy, Default)]
pub struct ContextRequest {
    pub is_es: bool,
    pub is_core: bool,
    pub is_forward_compatible: bool,
    pub is_debug: bool,
    pub robustness: Robustness,
    /// See [`gl_core::framebuffer::Framebuffers::has_linear_surfaces`].
    pub has_linear_surfaces: bool,
}

impl ContextRequest {
    /// A request for an older version has no profile, whatever it says.
    pub const FIRST_WITH_PROFILES: (i32, i32) = (3, 2);

    /// A forward-compatible context lacks what the core profile lacks.
    fn api(self) -> Api {
        match self {
            Self { is_es: true, .. } => Api::highest_es().unwrap_or(Api::ES),
            _ if self.is_core || self.is_forward_compatible => {
                Api { profile: Profile::Core, ..Api::highest() }
            }
            _ => Api::highest(),
        }
    }
}

impl ContextHandle {
    pub fn new(share_with: Option<&Self>, request: ContextRequest, color_index: bool) -> Arc<Self> {
        super::settings::diagnostics();
        let shared = share_with.map_or_else(Arc::default, |other| other.shared.clone());
        let mut gl = Context::new(shared.clone(), request.api(), color_index);
        gl.robustness = request.robustness;
        gl.framebuffers.has_linear_surfaces = request.has_linear_surfaces;
        gl.is_forward_compatible = request.is_forward_compatible;
        if request.is_debug {
            gl.debug.make_debug_context();
        }
        Arc::new(Self { gl: UnsafeCell::new(gl), shared, request, claimed: AtomicBool::new(false) })
    }

    /// A reset would reach all of a share group, so its contexts must agree on hearing of one.
    pub fn can_share_with(&self, request: ContextRequest) -> bool {
        self.request.robustness.is_lost_on_reset == request.robustness.is_lost_on_reset
    }

    pub fn share_group(&self) -> Arc<Shared> {
        self.shared.clone()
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
