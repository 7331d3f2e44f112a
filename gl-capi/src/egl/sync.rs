//! Synchronisation (section 3.8). Making a fence finishes the work before it, so every fence is signalled.

use super::consts::*;
use super::display::EglDisplay;
use super::error::{Result, answer, attempt, call, call_on, require};
use crate::current::{self, Api};
use crate::platform::attributes::Attributes;
use crate::platform::new_handle;

impl EglDisplay {
    fn check_fence(&self, sync: usize) -> Result {
        self.syncs.get(sync).ok_or(EGL_BAD_PARAMETER)
    }

    fn create_fence(&self, kind: u32, wanted: &Attributes) -> Result<usize> {
        require(kind as i32 == EGL_SYNC_FENCE, EGL_BAD_PARAMETER)?;
        require(wanted.0.is_empty(), EGL_BAD_ATTRIBUTE)?;
        require(current::names(Api::Egl).display == self.handle, EGL_BAD_MATCH)?;
        current::finish();
        let handle = new_handle();
        self.syncs.insert(handle, ());
        Ok(handle)
    }

    fn fence_attribute(&self, sync: usize, name: i32) -> Result<i32> {
        self.check_fence(sync)?;
        match name {
            EGL_SYNC_TYPE => Ok(EGL_SYNC_FENCE),
            EGL_SYNC_STATUS => Ok(EGL_SIGNALED),
            EGL_SYNC_CONDITION => Ok(EGL_SYNC_PRIOR_COMMANDS_COMPLETE),
            _ => Err(EGL_BAD_ATTRIBUTE),
        }
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglCreateSync(display: usize, kind: u32, list: *const isize) -> usize {
    // SAFETY: the caller's list.
    call_on(display, |egl| egl.create_fence(kind, &unsafe { Attributes::read(list, EGL_NONE) }))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglCreateSyncKHR(display: usize, kind: u32, list: *const i32) -> usize {
    call_on(display, |egl| {
        // The extension has another error for this than EGL 1.5.
        require(kind as i32 == EGL_SYNC_FENCE, EGL_BAD_ATTRIBUTE)?;
        // SAFETY: the caller's list.
        egl.create_fence(kind, &unsafe { Attributes::read(list, EGL_NONE) })
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn eglDestroySync(display: usize, sync: usize) -> u32 {
    attempt(display, |egl| egl.syncs.remove(sync).ok_or(EGL_BAD_PARAMETER))
}

#[unsafe(no_mangle)]
pub extern "C" fn eglDestroySyncKHR(display: usize, sync: usize) -> u32 {
    eglDestroySync(display, sync)
}

#[unsafe(no_mangle)]
pub extern "C" fn eglClientWaitSync(display: usize, sync: usize, _flags: i32, _timeout: u64) -> i32 {
    call_on(display, |egl| egl.check_fence(sync).map(|()| EGL_CONDITION_SATISFIED))
}

#[unsafe(no_mangle)]
pub extern "C" fn eglClientWaitSyncKHR(display: usize, sync: usize, flags: i32, timeout: u64) -> i32 {
    eglClientWaitSync(display, sync, flags, timeout)
}

#[unsafe(no_mangle)]
pub extern "C" fn eglWaitSync(display: usize, sync: usize, flags: i32) -> u32 {
    attempt(display, |egl| {
        require(current::names(Api::Egl).context != 0, EGL_BAD_MATCH)?;
        require(flags == 0, EGL_BAD_PARAMETER)?;
        egl.check_fence(sync)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn eglWaitSyncKHR(display: usize, sync: usize, flags: i32) -> i32 {
    eglWaitSync(display, sync, flags) as i32
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglGetSyncAttrib(display: usize, sync: usize, name: i32, value: *mut isize) -> u32 {
    // SAFETY: the caller's pointer.
    attempt(display, |egl| unsafe { answer(egl.fence_attribute(sync, name)? as isize, value) })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglGetSyncAttribKHR(display: usize, sync: usize, name: i32, value: *mut i32) -> u32 {
    // SAFETY: the caller's pointer.
    attempt(display, |egl| unsafe { answer(egl.fence_attribute(sync, name)?, value) })
}

#[unsafe(no_mangle)]
pub extern "C" fn eglWaitClient() -> u32 {
    call(|| {
        current::finish();
        Ok(1)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn eglWaitGL() -> u32 {
    eglWaitClient()
}

#[unsafe(no_mangle)]
pub extern "C" fn eglWaitNative(engine: i32) -> u32 {
    call(|| {
        require(engine == EGL_CORE_NATIVE_ENGINE, EGL_BAD_PARAMETER)?;
        current::wait_for_native_drawing();
        Ok(1)
    })
}
