//! The attributes of a new context (section 3.7.1, and `EGL_KHR_create_context`).

use super::consts::*;
use super::error::{Result, require};
use crate::platform::attributes::Attributes;
use crate::platform::{ContextRequest, configs, refusal};
use gl_core::api::Feature;
use gl_core::state::Robustness;

const DEBUG_BIT: i32 = EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR;
const FORWARD_BIT: i32 = EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR;
const ROBUST_BIT: i32 = EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR;

fn is_valid(is_es: bool, name: i32, value: i32) -> bool {
    match name {
        EGL_CONTEXT_MAJOR_VERSION | EGL_CONTEXT_MINOR_VERSION => true,
        EGL_CONTEXT_OPENGL_PROFILE_MASK => !is_es,
        EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE => !is_es && matches!(value, 0 | 1),
        EGL_CONTEXT_OPENGL_DEBUG | EGL_CONTEXT_OPENGL_ROBUST_ACCESS => matches!(value, 0 | 1),
        EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY => {
            matches!(value, EGL_NO_RESET_NOTIFICATION | EGL_LOSE_CONTEXT_ON_RESET)
        }
        EGL_CONTEXT_FLAGS_KHR if is_es => value & !DEBUG_BIT == 0,
        EGL_CONTEXT_FLAGS_KHR => value & !(DEBUG_BIT | FORWARD_BIT | ROBUST_BIT) == 0,
        _ => false,
    }
}

pub fn check(is_es: bool, wanted: &Attributes) -> Result<ContextRequest> {
    require(wanted.0.iter().all(|&(name, value)| is_valid(is_es, name, value)), EGL_BAD_ATTRIBUTE)?;
    let major = wanted.get(EGL_CONTEXT_MAJOR_VERSION).unwrap_or(1);
    let minor = wanted.get(EGL_CONTEXT_MINOR_VERSION).unwrap_or(0);
    let check_version = if is_es { refusal::check_es_version } else { refusal::check_version };
    check_version(major, minor).or(Err(EGL_BAD_MATCH))?;

    let flags = wanted.get(EGL_CONTEXT_FLAGS_KHR).unwrap_or(0);
    let is_set = |name, bit: i32| wanted.get(name) == Some(1) || flags & bit != 0;
    let robustness = Robustness {
        has_robust_access: is_set(EGL_CONTEXT_OPENGL_ROBUST_ACCESS, ROBUST_BIT),
        is_lost_on_reset: wanted.get(EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY)
            == Some(EGL_LOSE_CONTEXT_ON_RESET),
    };
    if robustness != Robustness::default() && (is_es || !configs::offers(Feature::ARB_robustness)) {
        refusal::explain(format_args!(
            "the program asked for a robust context, which needs GL_ARB_robustness"
        ));
        return Err(EGL_BAD_MATCH);
    }
    let is_forward_compatible = is_set(EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, FORWARD_BIT);
    if is_forward_compatible && major < 3 {
        refusal::explain_lack(format_args!("a forward-compatible OpenGL {major}.{minor}"));
        return Err(EGL_BAD_MATCH);
    }
    let has_profiles = !is_es && (major, minor) >= ContextRequest::FIRST_WITH_PROFILES;
    let is_core = match wanted.get(EGL_CONTEXT_OPENGL_PROFILE_MASK) {
        // Section 3.7.1.1: the only later context that can stand in for OpenGL 3.1 is a core one.
        None if !is_es && (major, minor) == (3, 1) => true,
        _ if !has_profiles => false,
        None | Some(EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT) => true,
        Some(EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT) => false,
        Some(_) => return Err(EGL_BAD_MATCH),
    };
    let is_debug = is_set(EGL_CONTEXT_OPENGL_DEBUG, DEBUG_BIT);
    Ok(ContextRequest {
        is_es,
        is_core,
        is_forward_compatible,
        is_debug,
        robustness,
        has_linear_surfaces: false,
    })
}
