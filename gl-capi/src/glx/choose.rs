//! Choosing configs and visuals (table 3.4 and section 3.4.1).

use super::configs::{FbConfig, hand_out};
use super::consts::*;
use super::display::GlxDisplay;
use super::error::query;
use crate::platform::attributes::Rule::{AtLeast, Exact, Mask};
use crate::platform::attributes::{Attributes, Criterion, DONT_CARE};
use crate::x11::VisualKind;
use crate::x11::xlib::{Display, XVisualInfo};

const CRITERIA: &[Criterion] = &[
    (GLX_BUFFER_SIZE, 0, AtLeast),
    (GLX_LEVEL, 0, Exact),
    (GLX_DOUBLEBUFFER, DONT_CARE, Exact),
    (GLX_STEREO, 0, Exact),
    (GLX_AUX_BUFFERS, 0, AtLeast),
    (GLX_RED_SIZE, 0, AtLeast),
    (GLX_GREEN_SIZE, 0, AtLeast),
    (GLX_BLUE_SIZE, 0, AtLeast),
    (GLX_ALPHA_SIZE, 0, AtLeast),
    (GLX_DEPTH_SIZE, 0, AtLeast),
    (GLX_STENCIL_SIZE, 0, AtLeast),
    (GLX_ACCUM_RED_SIZE, 0, AtLeast),
    (GLX_ACCUM_GREEN_SIZE, 0, AtLeast),
    (GLX_ACCUM_BLUE_SIZE, 0, AtLeast),
    (GLX_ACCUM_ALPHA_SIZE, 0, AtLeast),
    (GLX_SAMPLE_BUFFERS, 0, AtLeast),
    (GLX_SAMPLES, 0, AtLeast),
    (GLX_RENDER_TYPE, GLX_RGBA_BIT, Mask),
    (GLX_DRAWABLE_TYPE, GLX_WINDOW_BIT, Mask),
    (GLX_X_RENDERABLE, DONT_CARE, Exact),
    (GLX_X_VISUAL_TYPE, DONT_CARE, Exact),
    (GLX_CONFIG_CAVEAT, DONT_CARE, Exact),
    (GLX_TRANSPARENT_TYPE, GLX_NONE, Exact),
    (GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, DONT_CARE, Exact),
];

const COLOR_SIZES: [i32; 4] = [GLX_RED_SIZE, GLX_GREEN_SIZE, GLX_BLUE_SIZE, GLX_ALPHA_SIZE];
const ACCUM_SIZES: [i32; 4] =
    [GLX_ACCUM_RED_SIZE, GLX_ACCUM_GREEN_SIZE, GLX_ACCUM_BLUE_SIZE, GLX_ACCUM_ALPHA_SIZE];

/// The configs that match, best first. Unknown attributes are ignored: GLUT passes `GLX_RGBA`.
fn choose(glx: &GlxDisplay, screen: i32, mut wanted: Attributes) -> Vec<FbConfig> {
    if let Some(id) = wanted.get(GLX_FBCONFIG_ID).filter(|&id| id != DONT_CARE) {
        return glx.configs_of(screen).filter(|config| config.id as i32 == id).collect();
    }
    if wanted.get(GLX_RENDER_TYPE) == Some(GLX_COLOR_INDEX_BIT) {
        // GLUT asks for an index config with red, green and blue bits, which the specification ignores.
        wanted.0.retain(|(name, _)| !COLOR_SIZES.contains(name));
    }
    let offered: Vec<_> = glx.configs_of(screen).collect();
    let mut matching = wanted.select(CRITERIA, &offered, FbConfig::attribute);
    if matching.is_empty() {
        // A program that asks a shallow screen for eight bits is better served by fewer than by no window.
        matching = wanted.select(CRITERIA, &offered, FbConfig::drawn_attribute);
    }
    if matching.is_empty() {
        wanted.explain_no_match(CRITERIA, &offered, FbConfig::attribute);
    }
    matching.sort_by_cached_key(|config| {
        let smaller = |name| config.attribute(name).unwrap_or(0);
        let larger = |names: &[i32]| -wanted.requested_bits(names, |name| config.attribute(name));
        [
            // These two are only for programs that ask for them.
            config.buffers.float_depth.into(),
            smaller(GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB),
            // A translucent window would surprise a program that only wants an alpha buffer.
            config.visual.is_some_and(|visual| visual.kind == VisualKind::Translucent).into(),
            larger(&COLOR_SIZES),
            smaller(GLX_BUFFER_SIZE),
            smaller(GLX_DOUBLEBUFFER),
            smaller(GLX_AUX_BUFFERS),
            smaller(GLX_SAMPLES),
            // Many programs use a depth buffer that they never asked for, and it costs nothing until then.
            -smaller(GLX_DEPTH_SIZE),
            smaller(GLX_STENCIL_SIZE),
            larger(&ACCUM_SIZES),
        ]
    });
    matching
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXChooseFBConfig(
    display: *mut Display,
    screen: i32,
    list: *const i32,
    count: *mut i32,
) -> *mut usize {
    // SAFETY: the caller's pointers.
    unsafe {
        if list.is_null() {
            return super::configs::glXGetFBConfigs(display, screen, count);
        }
        hand_out(
            &query(display, |glx| Some(choose(glx, screen, Attributes::read(list, 0)))).unwrap_or_default(),
            count,
        )
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXChooseFBConfigSGIX(
    display: *mut Display,
    screen: i32,
    list: *const i32,
    count: *mut i32,
) -> *mut usize {
    // SAFETY: the same contract.
    unsafe { glXChooseFBConfig(display, screen, list, count) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXChooseVisual(
    display: *mut Display,
    screen: i32,
    list: *const i32,
) -> *mut XVisualInfo {
    // SAFETY: the caller's list.
    let mut wanted = unsafe {
        Attributes::read_with_flags(list, 0, &[GLX_USE_GL, GLX_RGBA, GLX_DOUBLEBUFFER, GLX_STEREO])
    };
    let render_type = if wanted.get(GLX_RGBA).is_some() { GLX_RGBA_BIT } else { GLX_COLOR_INDEX_BIT };
    wanted.0.splice(..0, [(GLX_DOUBLEBUFFER, 0), (GLX_RENDER_TYPE, render_type)]);
    // SAFETY: the caller's display.
    unsafe { query(display, |glx| glx.hand_out_visual(*choose(glx, screen, wanted).first()?)) }
        .unwrap_or_default()
}
