//! Rendering contexts (section 3.3.7, and `GLX_ARB_create_context`).

use super::configs::{FbConfig, answer};
use super::consts::*;
use super::display::GlxDisplay;
use super::drawables;
use super::error::{Error, Request, Result, request};
use crate::current::{self, Api, Binding, Busy, Names, with_context};
use crate::platform::ContextRequest;
use crate::platform::attributes::Attributes;
use crate::platform::refusal::{self, VersionRefusal};
use crate::platform::{ContextHandle, Table, configs, contain, new_handle};
use crate::x11::xlib::{Display, XVisualInfo, Xid};
use gl_core::api::{Feature, Version};
use gl_core::state::Robustness;
use std::ffi::c_ulong;
use std::sync::Arc;

static CONTEXTS: Table<usize, GlxContext> = Table::new();

#[derive(Clone)]
struct GlxContext {
    display: usize,
    config: FbConfig,
    gl: Arc<ContextHandle>,
}

thread_local! {
    /// The config of the current context, whose handle stays valid for this thread after it is destroyed.
    static CURRENT_CONFIG: std::cell::Cell<Option<FbConfig>> = const { std::cell::Cell::new(None) };
}

pub fn forget_display(display: usize) {
    CONTEXTS.remove_where(|_, context| context.display == display);
}

fn find(handle: usize) -> Result<GlxContext> {
    let destroyed_while_current = || {
        let names = Some(current::names(Api::Glx)).filter(|names| names.context == handle && handle != 0)?;
        Some(GlxContext { display: names.display, config: CURRENT_CONFIG.get()?, gl: current::context()? })
    };
    CONTEXTS.get(handle).or_else(destroyed_while_current).ok_or(Error::GLX_CONTEXT)
}

fn create(glx: &GlxDisplay, config: FbConfig, request: ContextRequest, share: usize) -> Result<usize> {
    let share = (share != 0).then(|| find(share)).transpose()?;
    if share.as_ref().is_some_and(|other| !other.gl.can_share_with(request)) {
        return Err(Error::MATCH);
    }
    let gl =
        ContextHandle::new(share.as_ref().map(|share| &*share.gl), request, config.buffers.is_color_index());
    let handle = new_handle();
    CONTEXTS.insert(handle, GlxContext { display: glx.address(), config, gl });
    Ok(handle)
}

fn check_render_type(config: FbConfig, render_type: i32) -> Result {
    match render_type {
        _ if render_type == config.render_type() => Ok(()),
        GLX_RGBA_TYPE | GLX_COLOR_INDEX_TYPE => Err(Error::MATCH),
        _ => Err(Error::VALUE),
    }
}

fn check_robustness(wanted: &Attributes, flags: i32) -> Result<Robustness> {
    let is_lost_on_reset = match wanted.get(GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB) {
        None | Some(GLX_NO_RESET_NOTIFICATION_ARB) => false,
        Some(GLX_LOSE_CONTEXT_ON_RESET_ARB) => true,
        Some(_) => return Err(Error::MATCH),
    };
    let robustness =
        Robustness { has_robust_access: flags & GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB != 0, is_lost_on_reset };
    let is_es = wanted.get(GLX_CONTEXT_PROFILE_MASK_ARB) == Some(GLX_CONTEXT_ES_PROFILE_BIT_EXT);
    match robustness {
        _ if robustness == Robustness::default() => Ok(robustness),
        _ if !configs::offers(Feature::ARB_robustness) => Err(Error::VALUE),
        _ if is_es => Err(Error::MATCH),
        _ => Ok(robustness),
    }
}

fn check_attributes(config: FbConfig, wanted: &Attributes) -> Result<ContextRequest> {
    const KNOWN: [i32; 7] = [
        GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB,
        GLX_CONTEXT_MAJOR_VERSION_ARB,
        GLX_CONTEXT_MINOR_VERSION_ARB,
        GLX_CONTEXT_FLAGS_ARB,
        GLX_CONTEXT_PROFILE_MASK_ARB,
        GLX_RENDER_TYPE,
        GLX_SCREEN,
    ];
    let flags = wanted.get(GLX_CONTEXT_FLAGS_ARB).unwrap_or(0);
    let known_flags = GLX_CONTEXT_DEBUG_BIT_ARB
        | GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB
        | GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB;
    if !wanted.has_only(|name| KNOWN.contains(&name)) || flags & !known_flags != 0 {
        return Err(Error::VALUE);
    }
    check_render_type(config, wanted.get(GLX_RENDER_TYPE).unwrap_or(config.render_type()))?;
    let major = wanted.get(GLX_CONTEXT_MAJOR_VERSION_ARB).unwrap_or(1);
    let minor = wanted.get(GLX_CONTEXT_MINOR_VERSION_ARB).unwrap_or(0);
    let profile = wanted.get(GLX_CONTEXT_PROFILE_MASK_ARB).unwrap_or(GLX_CONTEXT_CORE_PROFILE_BIT_ARB);
    let robustness = check_robustness(wanted, flags)?;
    let request =
        ContextRequest { is_debug: flags & GLX_CONTEXT_DEBUG_BIT_ARB != 0, robustness, ..Default::default() };
    if profile == GLX_CONTEXT_ES_PROFILE_BIT_EXT {
        refusal::check_es_version(major, minor).or(Err(Error::GLX_PROFILE))?;
        let is_possible =
            !config.buffers.is_color_index() && flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB == 0;
        return is_possible
            .then_some(ContextRequest { is_es: true, has_linear_surfaces: true, ..request })
            .ok_or(Error::MATCH);
    }
    if !matches!(profile, GLX_CONTEXT_CORE_PROFILE_BIT_ARB | GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB) {
        return Err(Error::GLX_PROFILE);
    }
    if major < 3 && flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB != 0 {
        refusal::explain_lack(format_args!("a forward-compatible OpenGL {major}.{minor}"));
        return Err(Error::MATCH);
    }
    refusal::check_version(major, minor).map_err(|refusal| match refusal {
        VersionRefusal::NoSuchVersion => Error::MATCH,
        VersionRefusal::NotOffered => Error::GLX_FBCONFIG,
    })?;
    Ok(ContextRequest {
        is_core: profile == GLX_CONTEXT_CORE_PROFILE_BIT_ARB
            && (major, minor) >= ContextRequest::FIRST_WITH_PROFILES,
        is_forward_compatible: flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB != 0,
        ..request
    })
}

fn bind(glx: &GlxDisplay, [draw, read]: [Xid; 2], handle: usize) -> Result<i32> {
    if with_context(|gl| gl.is_inside_begin_end()) == Some(true) {
        return Err(Error::GLX_CONTEXT_STATE);
    }
    if draw == 0 && read == 0 && handle == 0 {
        // A context of another API is not ours to release.
        if current::names(Api::Glx).context != 0 {
            current::make_current(None).map_err(|Busy| Error::ACCESS)?;
        }
        return Ok(1);
    }
    // From OpenGL 3.0, a context can do without a default framebuffer (`GLX_ARB_create_context`).
    let is_surfaceless = draw == 0 && read == 0 && Version::highest().major >= 3;
    if handle == 0 || ((draw == 0 || read == 0) && !is_surfaceless) {
        return Err(Error::MATCH);
    }
    let context = find(handle)?;
    let surface = |id| drawables::surface_for(glx, id, context.config);
    let surfaces = if is_surfaceless { None } else { Some([surface(draw)?, surface(read)?]) };
    let names = Names {
        api: Api::Glx,
        display: glx.address(),
        context: handle,
        draw: draw as usize,
        read: read as usize,
    };
    current::make_current(Some(Binding::new(names, context.gl, surfaces))).map_err(|Busy| Error::ACCESS)?;
    CURRENT_CONFIG.set(Some(context.config));
    Ok(1)
}

fn copy(source: usize, destination: usize, mask: u32) -> Result {
    let (from, to) = (find(source)?, find(destination)?);
    if from.config.screen != to.config.screen {
        return Err(Error::MATCH);
    }
    let copy = |source: &mut gl_core::Context| {
        to.gl.while_idle(|destination| destination.copy_state_from(source, mask))
    };
    let copied = if current::names(Api::Glx).context == source {
        current::flush();
        with_context(copy)
    } else {
        from.gl.while_idle(copy)
    };
    copied.flatten().map(drop).ok_or(Error::ACCESS)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXCreateContext(
    display: *mut Display,
    visual: *const XVisualInfo,
    share: usize,
    _direct: i32,
) -> usize {
    // SAFETY: the caller's pointers.
    unsafe {
        request(display, Request::CreateContext, 0, |glx| {
            let config = visual.as_ref().and_then(|info| glx.config_of_info(info)).ok_or(Error::VALUE)?;
            create(glx, config, ContextRequest::default(), share)
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXCreateNewContext(
    display: *mut Display,
    config: usize,
    render_type: i32,
    share: usize,
    _direct: i32,
) -> usize {
    // SAFETY: the caller's display.
    unsafe {
        request(display, Request::CreateNewContext, 0, |glx| {
            let config = glx.config(config).ok_or(Error::GLX_FBCONFIG)?;
            // The config decides the mode: GLUT says RGBA whatever it has chosen.
            if check_render_type(config, render_type) == Err(Error::VALUE) {
                return Err(Error::VALUE);
            }
            create(glx, config, ContextRequest::default(), share)
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXCreateContextWithConfigSGIX(
    display: *mut Display,
    config: usize,
    render_type: i32,
    share: usize,
    direct: i32,
) -> usize {
    // SAFETY: the same contract.
    unsafe { glXCreateNewContext(display, config, render_type, share, direct) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXCreateContextAttribsARB(
    display: *mut Display,
    config: usize,
    share: usize,
    _direct: i32,
    list: *const i32,
) -> usize {
    // SAFETY: the caller's pointers.
    unsafe {
        request(display, Request::CreateContextAttribs, 0, |glx| {
            let config = glx.config(config).ok_or(Error::GLX_FBCONFIG)?;
            let wanted = Attributes::read(list, 0);
            create(glx, config, check_attributes(config, &wanted)?, share)
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXDestroyContext(display: *mut Display, context: usize) {
    // SAFETY: the caller's display.
    unsafe {
        request(display, Request::DestroyContext, 0, |glx| {
            if context != 0 && CONTEXTS.remove(context).is_none() {
                find(context)?;
            }
            drawables::forget_destroyed_windows(glx);
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXMakeCurrent(display: *mut Display, drawable: Xid, context: usize) -> i32 {
    // SAFETY: the caller's display.
    unsafe { request(display, Request::MakeCurrent, drawable, |glx| bind(glx, [drawable; 2], context)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXMakeContextCurrent(
    display: *mut Display,
    draw: Xid,
    read: Xid,
    context: usize,
) -> i32 {
    // SAFETY: the caller's display.
    unsafe { request(display, Request::MakeContextCurrent, draw, |glx| bind(glx, [draw, read], context)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXMakeCurrentReadSGI(
    display: *mut Display,
    draw: Xid,
    read: Xid,
    context: usize,
) -> i32 {
    // SAFETY: the same contract.
    unsafe { glXMakeContextCurrent(display, draw, read, context) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXCopyContext(
    display: *mut Display,
    source: usize,
    destination: usize,
    mask: c_ulong,
) {
    // SAFETY: the caller's display.
    unsafe { request(display, Request::CopyContext, 0, |_| copy(source, destination, mask as u32)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXIsDirect(display: *mut Display, context: usize) -> i32 {
    // SAFETY: the caller's display.
    unsafe { request(display, Request::IsDirect, 0, |_| find(context).map(|_| 1)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXQueryContext(
    _display: *mut Display,
    context: usize,
    name: i32,
    value: *mut i32,
) -> i32 {
    let Some(GlxContext { config, .. }) = contain(|| find(context).ok()) else { return GLX_BAD_CONTEXT };
    let found = match name {
        GLX_RENDER_TYPE => Some(config.render_type()),
        GLX_FBCONFIG_ID | GLX_SCREEN | GLX_VISUAL_ID => config.attribute(name),
        _ => None,
    };
    // SAFETY: the caller's pointer.
    unsafe { answer(found, value) }
}
