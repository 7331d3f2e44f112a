//! Rendering contexts (section 3.7).

use super::configs::EglConfig;
use super::consts::*;
use super::display::EglDisplay;
use super::error::{Result, answer, attempt, call, call_on, require};
use crate::current::{self, Api, Binding, Busy, Names};
use crate::platform::attributes::Attributes;
use crate::platform::{ContextHandle, new_handle, refusal};
use gl_core::api::Version;
use std::cell::Cell;
use std::sync::Arc;

thread_local! {
    /// `None` until the thread chooses.
    static BOUND_API: Cell<Option<i32>> = const { Cell::new(None) };
}

/// A thread starts with OpenGL ES, or without that with no API.
fn bound_api() -> i32 {
    BOUND_API.get().unwrap_or(gl_core::api::Api::highest_es().map_or(EGL_NONE, |_| EGL_OPENGL_ES_API))
}

#[derive(Clone)]
pub struct EglContext {
    /// A context made with no config can draw to any surface.
    config: Option<EglConfig>,
    pub gl: Arc<ContextHandle>,
}

impl EglDisplay {
    pub fn context(&self, handle: usize) -> Result<EglContext> {
        self.contexts.get(handle).ok_or(EGL_BAD_CONTEXT)
    }

    fn share_context(&self, handle: usize) -> Result<EglContext> {
        let is_foreign = || Self::any_has_context(handle);
        self.context(handle).map_err(|unknown| if is_foreign() { EGL_BAD_MATCH } else { unknown })
    }
}

fn release() -> Result {
    // A context of another API is not ours to release.
    if current::names(Api::Egl).context == 0 {
        Ok(())
    } else {
        current::make_current(None).map_err(|Busy| EGL_BAD_ACCESS)
    }
}

fn bind(names @ Names { display, context, draw, read, .. }: Names) -> Result {
    if context == 0 {
        require(EglDisplay::exists(display), EGL_BAD_DISPLAY)?;
        require(draw == 0 && read == 0, EGL_BAD_MATCH)?;
        return release();
    }
    let egl = EglDisplay::initialized(display)?;
    let context = egl.context(context)?;
    require((draw == 0) == (read == 0), EGL_BAD_MATCH)?;
    let both = if draw == 0 { None } else { Some([egl.surface(draw)?, egl.surface(read)?]) };
    let surfaces = both.as_ref().map(|both| both.each_ref().map(|found| found.surface.clone()));
    let binding = Binding::new(names, context.gl, surfaces);
    for surface in both.iter().flatten() {
        let is_compatible = context.config.is_none_or(|config| config.is_compatible_with(&surface.config));
        require(is_compatible, EGL_BAD_MATCH)?;
        surface.claim(&binding.holder)?;
    }
    current::make_current(Some(binding)).map_err(|Busy| EGL_BAD_ACCESS)
}

#[unsafe(no_mangle)]
pub extern "C" fn eglBindAPI(api: u32) -> u32 {
    call(|| {
        let api = api as i32;
        if api == EGL_OPENGL_ES_API && gl_core::api::Api::highest_es().is_none() {
            refusal::explain_lack(format_args!("OpenGL ES"));
            return Err(EGL_BAD_PARAMETER);
        }
        require(matches!(api, EGL_OPENGL_API | EGL_OPENGL_ES_API), EGL_BAD_PARAMETER)?;
        BOUND_API.set(Some(api));
        Ok(1)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn eglQueryAPI() -> u32 {
    call(|| Ok(bound_api() as u32))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglCreateContext(
    display: usize,
    config: usize,
    share: usize,
    list: *const i32,
) -> usize {
    call_on(display, |egl| {
        let config = (config != 0).then(|| egl.config(config)).transpose()?;
        if bound_api() == EGL_NONE {
            refusal::explain_lack(format_args!("OpenGL ES, by not calling eglBindAPI(EGL_OPENGL_API)"));
            return Err(EGL_BAD_MATCH);
        }
        let share = (share != 0).then(|| egl.share_context(share)).transpose()?;
        // SAFETY: the caller's list.
        let wanted = unsafe { Attributes::read(list, EGL_NONE) };
        let request = super::requests::check(bound_api() == EGL_OPENGL_ES_API, &wanted)?;
        require(share.as_ref().is_none_or(|other| other.gl.can_share_with(request)), EGL_BAD_MATCH)?;
        let gl = ContextHandle::new(share.as_ref().map(|share| &*share.gl), request, false);
        let handle = new_handle();
        egl.contexts.insert(handle, EglContext { config, gl });
        Ok(handle)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn eglDestroyContext(display: usize, context: usize) -> u32 {
    attempt(display, |egl| egl.contexts.remove(context).map(drop).ok_or(EGL_BAD_CONTEXT))
}

#[unsafe(no_mangle)]
pub extern "C" fn eglMakeCurrent(display: usize, draw: usize, read: usize, context: usize) -> u32 {
    call(|| bind(Names { api: Api::Egl, display, context, draw, read }).map(|()| 1))
}

#[unsafe(no_mangle)]
pub extern "C" fn eglReleaseThread() -> u32 {
    BOUND_API.set(None);
    call(|| release().map(|()| 1))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglQueryContext(display: usize, context: usize, name: i32, value: *mut i32) -> u32 {
    attempt(display, |egl| {
        let EglContext { config, gl } = egl.context(context)?;
        let names = current::names(Api::Egl);
        let found = match name {
            EGL_CONFIG_ID => config.map_or(0, |config| config.id as i32),
            EGL_CONTEXT_CLIENT_TYPE if gl.request.is_es => EGL_OPENGL_ES_API,
            EGL_CONTEXT_CLIENT_TYPE => EGL_OPENGL_API,
            EGL_CONTEXT_CLIENT_VERSION if gl.request.is_es => Version::IMPLEMENTED_ES.major.into(),
            EGL_CONTEXT_CLIENT_VERSION => Version::highest().major.into(),
            EGL_RENDER_BUFFER if names.context == context => {
                egl.surface(names.draw).map_or(EGL_NONE, |surface| surface.render_buffer())
            }
            EGL_RENDER_BUFFER => EGL_NONE,
            _ => return Err(EGL_BAD_ATTRIBUTE),
        };
        // SAFETY: the caller's pointer.
        unsafe { answer(found, value) }
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn eglGetCurrentContext() -> usize {
    call(|| Ok(current::names(Api::Egl).context))
}

#[unsafe(no_mangle)]
pub extern "C" fn eglGetCurrentDisplay() -> usize {
    call(|| Ok(current::names(Api::Egl).display))
}

#[unsafe(no_mangle)]
pub extern "C" fn eglGetCurrentSurface(which: i32) -> usize {
    call(|| match which {
        EGL_DRAW => Ok(current::names(Api::Egl).draw),
        EGL_READ => Ok(current::names(Api::Egl).read),
        _ => Err(EGL_BAD_PARAMETER),
    })
}
