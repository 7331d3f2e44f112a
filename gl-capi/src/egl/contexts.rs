//! Rendering contexts (section 3.7).

use super::configs::EglConfig;
use super::consts::*;
use super::display::EglDisplay;
use super::error::{Result, answer, attempt, call, call_on, require};
use crate::current::{self, Api, Binding, Busy, Names};
use crate::platform::ContextRequest;
use crate::platform::attributes::Attributes;
use crate::platform::{ContextHandle, new_handle, refusal};
use gl_core::api::Version;
use std::cell::Cell;
use std::sync::Arc;

thread_local! {
    /// Without OpenGL ES, the specification starts a thread with no API.
    static BOUND_API: Cell<i32> = const { Cell::new(EGL_NONE) };
}

#[derive(Clone)]
pub struct EglContext {
    /// A context made with no config can draw to any surface.
    config: Option<EglConfig>,
    gl: Arc<ContextHandle>,
}

impl EglDisplay {
    fn context(&self, handle: usize) -> Result<EglContext> {
        self.contexts.get(handle).ok_or(EGL_BAD_CONTEXT)
    }

    fn share_context(&self, handle: usize) -> Result<EglContext> {
        let is_foreign = || Self::any_has_context(handle);
        self.context(handle).map_err(|unknown| if is_foreign() { EGL_BAD_MATCH } else { unknown })
    }
}

/// What an attribute asks for that no context of ours has.
fn missing_feature(name: i32, value: i32) -> Result<Option<&'static str>> {
    const ROBUST: Option<&str> = Some("a robust context");
    const KNOWN_FLAGS: i32 = EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR
        | EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR
        | EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR;
    Ok(match (name, value) {
        (EGL_CONTEXT_MAJOR_VERSION | EGL_CONTEXT_MINOR_VERSION | EGL_CONTEXT_OPENGL_PROFILE_MASK, _) => None,
        (EGL_CONTEXT_OPENGL_DEBUG | EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, 0 | 1) => None,
        (EGL_CONTEXT_OPENGL_ROBUST_ACCESS, 0) => None,
        (EGL_CONTEXT_OPENGL_ROBUST_ACCESS, 1) => ROBUST,
        (EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, EGL_NO_RESET_NOTIFICATION) => None,
        (EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, EGL_LOSE_CONTEXT_ON_RESET) => ROBUST,
        (EGL_CONTEXT_FLAGS_KHR, flags) if flags & !KNOWN_FLAGS == 0 => {
            if flags & EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR != 0 { ROBUST } else { None }
        }
        _ => return Err(EGL_BAD_ATTRIBUTE),
    })
}

fn check_attributes(wanted: &Attributes) -> Result<ContextRequest> {
    let mut missing = None;
    for &(name, value) in &wanted.0 {
        missing = missing.or(missing_feature(name, value)?);
    }
    let major = wanted.get(EGL_CONTEXT_MAJOR_VERSION).unwrap_or(1);
    let minor = wanted.get(EGL_CONTEXT_MINOR_VERSION).unwrap_or(0);
    refusal::check_version(major, minor).or(Err(EGL_BAD_MATCH))?;
    if let Some(feature) = missing {
        refusal::explain(format_args!("the program asked for {feature}, which Tessera does not offer"));
        return Err(EGL_BAD_MATCH);
    }
    let flags = wanted.get(EGL_CONTEXT_FLAGS_KHR).unwrap_or(0);
    let is_set = |name, bit: i32| wanted.get(name) == Some(1) || flags & bit != 0;
    let is_forward_compatible =
        is_set(EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR);
    if is_forward_compatible && major < 3 {
        refusal::explain_lack(format_args!("a forward-compatible OpenGL {major}.{minor}"));
        return Err(EGL_BAD_MATCH);
    }
    let has_profiles = (major, minor) >= ContextRequest::FIRST_WITH_PROFILES;
    let is_core = match wanted.get(EGL_CONTEXT_OPENGL_PROFILE_MASK) {
        _ if !has_profiles => false,
        None | Some(EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT) => true,
        Some(EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT) => false,
        Some(_) => return Err(EGL_BAD_MATCH),
    };
    let is_debug = is_set(EGL_CONTEXT_OPENGL_DEBUG, EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR);
    Ok(ContextRequest { is_core, is_forward_compatible, is_debug })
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
        if api as i32 == EGL_OPENGL_ES_API {
            refusal::explain_lack(format_args!("OpenGL ES"));
        }
        require(api as i32 == EGL_OPENGL_API, EGL_BAD_PARAMETER)?;
        BOUND_API.set(EGL_OPENGL_API);
        Ok(1)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn eglQueryAPI() -> u32 {
    call(|| Ok(BOUND_API.get() as u32))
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
        if BOUND_API.get() != EGL_OPENGL_API {
            refusal::explain_lack(format_args!("OpenGL ES, by not calling eglBindAPI(EGL_OPENGL_API)"));
            return Err(EGL_BAD_MATCH);
        }
        let share = (share != 0).then(|| egl.share_context(share)).transpose()?;
        // SAFETY: the caller's list.
        let wanted = unsafe { Attributes::read(list, EGL_NONE) };
        let request = check_attributes(&wanted)?;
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
    BOUND_API.set(EGL_NONE);
    call(|| release().map(|()| 1))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglQueryContext(display: usize, context: usize, name: i32, value: *mut i32) -> u32 {
    attempt(display, |egl| {
        let config = egl.context(context)?.config;
        let names = current::names(Api::Egl);
        let found = match name {
            EGL_CONFIG_ID => config.map_or(0, |config| config.id as i32),
            EGL_CONTEXT_CLIENT_TYPE => EGL_OPENGL_API,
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
