//! Configs (section 3.4).

use super::consts::*;
use super::display::EglDisplay;
use super::error::{Result, answer, answer_list, attempt, require};
use crate::platform::attributes::Rule::{AtLeast, Exact, Ignored, Mask};
use crate::platform::attributes::{Attributes, Criterion, DONT_CARE};
use crate::platform::{MAX_SIZE, configs};
use crate::x11::{Visual, VisualKind};
use gl_core::surface::Config;

pub const MAX_SWAP_INTERVAL: i32 = 1000;

/// Table 3.4.
const CRITERIA: &[Criterion] = &[
    (EGL_BUFFER_SIZE, 0, AtLeast),
    (EGL_RED_SIZE, 0, AtLeast),
    (EGL_GREEN_SIZE, 0, AtLeast),
    (EGL_BLUE_SIZE, 0, AtLeast),
    (EGL_LUMINANCE_SIZE, 0, AtLeast),
    (EGL_ALPHA_SIZE, 0, AtLeast),
    (EGL_ALPHA_MASK_SIZE, 0, AtLeast),
    (EGL_BIND_TO_TEXTURE_RGB, DONT_CARE, Exact),
    (EGL_BIND_TO_TEXTURE_RGBA, DONT_CARE, Exact),
    (EGL_COLOR_BUFFER_TYPE, EGL_RGB_BUFFER, Exact),
    (EGL_CONFIG_CAVEAT, DONT_CARE, Exact),
    (EGL_CONFIG_ID, DONT_CARE, Exact),
    (EGL_CONFORMANT, 0, Mask),
    (EGL_DEPTH_SIZE, 0, AtLeast),
    (EGL_LEVEL, 0, Exact),
    (EGL_MATCH_NATIVE_PIXMAP, 0, Ignored),
    (EGL_MAX_PBUFFER_WIDTH, 0, Ignored),
    (EGL_MAX_PBUFFER_HEIGHT, 0, Ignored),
    (EGL_MAX_PBUFFER_PIXELS, 0, Ignored),
    (EGL_MAX_SWAP_INTERVAL, DONT_CARE, Exact),
    (EGL_MIN_SWAP_INTERVAL, DONT_CARE, Exact),
    (EGL_NATIVE_RENDERABLE, DONT_CARE, Exact),
    (EGL_NATIVE_VISUAL_ID, 0, Ignored),
    (EGL_NATIVE_VISUAL_TYPE, DONT_CARE, Exact),
    (EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, Mask),
    (EGL_SAMPLE_BUFFERS, 0, AtLeast),
    (EGL_SAMPLES, 0, AtLeast),
    (EGL_STENCIL_SIZE, 0, AtLeast),
    (EGL_SURFACE_TYPE, EGL_WINDOW_BIT, Mask),
    (EGL_TRANSPARENT_TYPE, EGL_NONE, Exact),
    (EGL_TRANSPARENT_RED_VALUE, 0, Ignored),
    (EGL_TRANSPARENT_GREEN_VALUE, 0, Ignored),
    (EGL_TRANSPARENT_BLUE_VALUE, 0, Ignored),
];

#[derive(Clone, Copy)]
pub struct EglConfig {
    /// Also its handle.
    pub id: usize,
    /// Whether there is a back buffer is for each surface to say.
    pub buffers: Config,
    pub visual: Option<Visual>,
}

impl EglConfig {
    pub fn all(visuals: &[Visual]) -> Vec<Self> {
        let first = |kind| visuals.iter().copied().find(|visual| visual.kind == kind);
        let opaque = configs::rgba().map(|buffers| (buffers, first(VisualKind::Opaque)));
        let translucent = configs::translucent()
            .filter_map(|buffers| Some((buffers, Some(first(VisualKind::Translucent)?))));
        let offered =
            opaque.chain(translucent).filter(|(buffers, _)| !buffers.double_buffered && !buffers.accum);
        offered.zip(1..).map(|((buffers, visual), id)| Self { id, buffers, visual }).collect()
    }

    fn attribute(&self, name: i32) -> Option<i32> {
        const X_TRUE_COLOR: i32 = 4;
        const ON_SCREEN: i32 = EGL_WINDOW_BIT | EGL_PIXMAP_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT;
        let buffers = self.buffers;
        let [red, green, blue, alpha] = buffers.color_bits().map(|bits| bits as i32);
        Some(match name {
            EGL_CONFIG_ID => self.id as i32,
            EGL_BUFFER_SIZE => configs::buffer_bits(buffers) as i32,
            EGL_RED_SIZE => red,
            EGL_GREEN_SIZE => green,
            EGL_BLUE_SIZE => blue,
            EGL_ALPHA_SIZE => alpha,
            EGL_DEPTH_SIZE => buffers.depth_bits() as i32,
            EGL_STENCIL_SIZE => buffers.stencil_bits() as i32,
            EGL_SAMPLE_BUFFERS => buffers.multisample.into(),
            EGL_SAMPLES => buffers.samples() as i32,
            EGL_COLOR_BUFFER_TYPE => EGL_RGB_BUFFER,
            EGL_CONFIG_CAVEAT | EGL_TRANSPARENT_TYPE => EGL_NONE,
            EGL_CONFORMANT | EGL_RENDERABLE_TYPE => EGL_OPENGL_BIT,
            EGL_MAX_PBUFFER_WIDTH | EGL_MAX_PBUFFER_HEIGHT => MAX_SIZE,
            EGL_MAX_PBUFFER_PIXELS => MAX_SIZE * MAX_SIZE,
            EGL_MAX_SWAP_INTERVAL => MAX_SWAP_INTERVAL,
            EGL_NATIVE_RENDERABLE => self.visual.is_some().into(),
            EGL_NATIVE_VISUAL_ID => self.visual.map_or(0, |visual| visual.id as i32),
            EGL_NATIVE_VISUAL_TYPE => self.visual.map_or(EGL_NONE, |_| X_TRUE_COLOR),
            EGL_SURFACE_TYPE => EGL_PBUFFER_BIT | self.visual.map_or(0, |_| ON_SCREEN),
            _ if is_criterion(name) && name != EGL_MATCH_NATIVE_PIXMAP => 0,
            _ => return None,
        })
    }
}

fn is_criterion(name: i32) -> bool {
    CRITERIA.iter().any(|criterion| criterion.0 == name)
}

impl EglDisplay {
    pub fn config(&self, handle: usize) -> Result<EglConfig> {
        self.configs.get(handle.wrapping_sub(1)).copied().ok_or(EGL_BAD_CONFIG)
    }

    /// The handles of the configs that match, best first.
    fn choose(&self, mut wanted: Attributes) -> Result<Vec<usize>> {
        require(wanted.has_only(is_criterion), EGL_BAD_ATTRIBUTE)?;
        if let Some(id) = wanted.get(EGL_CONFIG_ID).filter(|&id| id != DONT_CARE) {
            return Ok(self.config(id as usize).iter().map(|config| config.id).collect());
        }
        // OpenGL ES 1 is the default renderable type. Programs leave it, or spell it out, and then bind OpenGL,
        // which works wherever one config serves both. One that does want ES fails when it makes its context.
        wanted.0.retain(|&pair| pair != (EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT));
        if self.connection.is_none() {
            // With no window system, a program that names no surface type can only mean pbuffers.
            wanted.0.insert(0, (EGL_SURFACE_TYPE, EGL_PBUFFER_BIT));
        }
        let mut matching: Vec<_> = self
            .configs
            .iter()
            .filter(|config| wanted.accept(CRITERIA, |name| config.attribute(name)))
            .collect();
        matching.sort_by_cached_key(|config| {
            let colors = [EGL_RED_SIZE, EGL_GREEN_SIZE, EGL_BLUE_SIZE, EGL_ALPHA_SIZE];
            let smaller = [EGL_BUFFER_SIZE, EGL_SAMPLES, EGL_DEPTH_SIZE, EGL_STENCIL_SIZE];
            (
                -wanted.requested_bits(&colors, |name| config.attribute(name)),
                smaller.map(|name| config.attribute(name)),
            )
        });
        Ok(matching.iter().map(|config| config.id).collect())
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglGetConfigs(
    display: usize,
    configs: *mut usize,
    room: i32,
    count: *mut i32,
) -> u32 {
    // SAFETY: the caller's pointers.
    attempt(display, |egl| unsafe {
        answer_list(&Vec::from_iter(1..=egl.configs.len()), configs, room, count)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglChooseConfig(
    display: usize,
    list: *const i32,
    configs: *mut usize,
    room: i32,
    count: *mut i32,
) -> u32 {
    // SAFETY: the caller's pointers.
    attempt(display, |egl| unsafe {
        answer_list(&egl.choose(Attributes::read(list, EGL_NONE))?, configs, room, count)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglGetConfigAttrib(
    display: usize,
    config: usize,
    name: i32,
    value: *mut i32,
) -> u32 {
    // SAFETY: the caller's pointer.
    attempt(display, |egl| unsafe {
        answer(egl.config(config)?.attribute(name).ok_or(EGL_BAD_ATTRIBUTE)?, value)
    })
}
