//! Configs (section 3.4).

use super::consts::*;
use super::display::EglDisplay;
use super::error::{Result, answer, answer_list, attempt, require};
use crate::platform::attributes::Rule::{AtLeast, Exact, Ignored, Mask};
use crate::platform::attributes::{Attributes, Criterion, DONT_CARE};
use crate::platform::{MAX_SIZE, configs, refusal};
use crate::x11::{Visual, VisualKind};
use gl_core::api::Api;
use gl_core::surface::Config;

pub const MAX_SWAP_INTERVAL: i32 = 1000;
const ANY_ES: i32 = EGL_OPENGL_ES_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT;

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
    /// Wayland has no visuals: any config can have a window.
    is_on_wayland: bool,
}

impl EglConfig {
    pub fn all(visuals: &[Visual], is_on_wayland: bool) -> Vec<Self> {
        let first = |kind| visuals.iter().copied().find(|visual| visual.kind == kind);
        let opaque = configs::rgba().map(|buffers| (buffers, first(VisualKind::Opaque)));
        let translucent = configs::translucent()
            .filter_map(|buffers| Some((buffers, Some(first(VisualKind::Translucent)?))));
        let offered =
            opaque.chain(translucent).filter(|(buffers, _)| !buffers.double_buffered && !buffers.accum);
        let offered: Vec<_> = offered.collect();
        let deep = offered
            .iter()
            .filter_map(|&(buffers, visual)| Some((configs::with_float_depth(buffers)?, visual)));
        offered
            .iter()
            .copied()
            .chain(deep)
            .zip(1..)
            .map(|((buffers, visual), id)| Self { id, buffers, visual, is_on_wayland })
            .collect()
    }

    /// For a surface with these attributes.
    pub fn buffers_for(&self, wanted: &Attributes) -> Config {
        let is_srgb = wanted.get(EGL_GL_COLORSPACE) == Some(EGL_GL_COLORSPACE_SRGB);
        if is_srgb { configs::with_srgb(self.buffers).unwrap_or(self.buffers) } else { self.buffers }
    }

    /// Section 2.2: a context and a surface must have the same buffers.
    pub fn is_compatible_with(&self, other: &Self) -> bool {
        self.buffers == other.buffers
    }

    pub fn has_surface_type(&self, bit: i32) -> bool {
        self.attribute(EGL_SURFACE_TYPE).is_some_and(|types| types & bit != 0)
    }

    /// Like [`Self::attribute`], with the colour bits that we draw, which a shallow screen does not all show.
    fn drawn_attribute(&self, name: i32) -> Option<i32> {
        let is_size = matches!(name, EGL_BUFFER_SIZE | EGL_RED_SIZE | EGL_GREEN_SIZE | EGL_BLUE_SIZE);
        Self { visual: if is_size { None } else { self.visual }, ..*self }.attribute(name)
    }

    fn attribute(&self, name: i32) -> Option<i32> {
        const X_TRUE_COLOR: i32 = 4;
        const ON_SCREEN: i32 = EGL_WINDOW_BIT | EGL_PIXMAP_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT;
        let buffers = self.buffers;
        let [red, green, blue, alpha] = configs::color_bits(buffers, self.visual).map(|bits| bits as i32);
        Some(match name {
            EGL_CONFIG_ID => self.id as i32,
            EGL_BUFFER_SIZE => configs::buffer_bits(buffers, self.visual) as i32,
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
            EGL_CONFORMANT | EGL_RENDERABLE_TYPE => offered_apis(),
            EGL_MAX_PBUFFER_WIDTH | EGL_MAX_PBUFFER_HEIGHT => MAX_SIZE,
            EGL_MAX_PBUFFER_PIXELS => MAX_SIZE * MAX_SIZE,
            EGL_MAX_SWAP_INTERVAL => MAX_SWAP_INTERVAL,
            EGL_NATIVE_RENDERABLE => self.visual.is_some().into(),
            EGL_NATIVE_VISUAL_ID => self.visual.map_or(0, |visual| visual.id as i32),
            EGL_NATIVE_VISUAL_TYPE => self.visual.map_or(EGL_NONE, |_| X_TRUE_COLOR),
            EGL_SURFACE_TYPE if self.is_on_wayland => EGL_PBUFFER_BIT | ON_SCREEN & !EGL_PIXMAP_BIT,
            EGL_SURFACE_TYPE => EGL_PBUFFER_BIT | self.visual.map_or(0, |_| ON_SCREEN),
            _ if is_criterion(name) && name != EGL_MATCH_NATIVE_PIXMAP => 0,
            _ => return None,
        })
    }
}

fn offered_apis() -> i32 {
    EGL_OPENGL_BIT | Api::highest_es().map_or(0, |_| EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT)
}

fn is_criterion(name: i32) -> bool {
    CRITERIA.iter().any(|criterion| criterion.0 == name)
}

/// Whether a request may give this attribute this value (section 3.4.1).
fn is_in_range(name: i32, value: i32) -> bool {
    const ANY_API: i32 = ANY_ES | EGL_OPENGL_BIT | EGL_OPENVG_BIT;
    const ANY_SURFACE_TYPE: i32 = EGL_WINDOW_BIT
        | EGL_PIXMAP_BIT
        | EGL_PBUFFER_BIT
        | EGL_MULTISAMPLE_RESOLVE_BOX_BIT
        | EGL_SWAP_BEHAVIOR_PRESERVED_BIT
        | EGL_VG_COLORSPACE_LINEAR_BIT
        | EGL_VG_ALPHA_FORMAT_PRE_BIT;
    match name {
        _ if !is_criterion(name) => false,
        EGL_LEVEL | EGL_MATCH_NATIVE_PIXMAP => value != DONT_CARE,
        _ if value == DONT_CARE => true,
        EGL_BIND_TO_TEXTURE_RGB | EGL_BIND_TO_TEXTURE_RGBA | EGL_NATIVE_RENDERABLE => matches!(value, 0 | 1),
        EGL_COLOR_BUFFER_TYPE => matches!(value, EGL_RGB_BUFFER | EGL_LUMINANCE_BUFFER),
        EGL_CONFIG_CAVEAT => matches!(value, EGL_NONE | EGL_SLOW_CONFIG | EGL_NON_CONFORMANT_CONFIG),
        EGL_TRANSPARENT_TYPE => matches!(value, EGL_NONE | EGL_TRANSPARENT_RGB),
        EGL_CONFORMANT | EGL_RENDERABLE_TYPE => value & !ANY_API == 0,
        EGL_SURFACE_TYPE => value & !ANY_SURFACE_TYPE == 0,
        EGL_MAX_PBUFFER_WIDTH | EGL_MAX_PBUFFER_HEIGHT | EGL_MAX_PBUFFER_PIXELS => true,
        EGL_NATIVE_VISUAL_ID | EGL_NATIVE_VISUAL_TYPE => true,
        _ => value >= 0,
    }
}

impl EglDisplay {
    /// The configs that can draw to the pixmap that a request names, or all if it names none.
    fn configs_for_pixmap(&self, wanted: &Attributes) -> Result<Vec<EglConfig>> {
        let mut configs = self.configs.clone();
        if let Some(pixmap) = wanted.get(EGL_MATCH_NATIVE_PIXMAP).filter(|id| !matches!(*id, 0 | EGL_NONE)) {
            let connection = self.connection.as_ref().ok_or(EGL_BAD_NATIVE_PIXMAP)?;
            let depth = connection.pixmap_depth(pixmap as u32).ok_or(EGL_BAD_NATIVE_PIXMAP)?;
            configs.retain(|config| config.visual.is_some_and(|visual| visual.depth == depth));
        }
        Ok(configs)
    }

    pub fn config(&self, handle: usize) -> Result<EglConfig> {
        self.configs.get(handle.wrapping_sub(1)).copied().ok_or(EGL_BAD_CONFIG)
    }

    /// The handles of the configs that match, best first.
    fn choose(&self, mut wanted: Attributes) -> Result<Vec<usize>> {
        require(wanted.0.iter().all(|&(name, value)| is_in_range(name, value)), EGL_BAD_ATTRIBUTE)?;
        if let Some(id) = wanted.get(EGL_CONFIG_ID).filter(|&id| id != DONT_CARE) {
            return Ok(self.config(id as usize).iter().map(|config| config.id).collect());
        }
        // OpenGL ES 1 is the default renderable type. Programs leave it, or spell it out, and then bind OpenGL,
        // which works wherever one config serves both. One that does want ES 1 fails when it makes its context.
        wanted.0.retain(|&pair| pair != (EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT));
        if !self.has_windows() {
            // With no window system, a program that names no surface type can only mean pbuffers.
            wanted.0.insert(0, (EGL_SURFACE_TYPE, EGL_PBUFFER_BIT));
        }
        let wants_window = wanted.get(EGL_SURFACE_TYPE).is_none_or(|types| types & EGL_WINDOW_BIT != 0);
        if !wants_window || self.connection.is_none() {
            wanted.0.retain(|(name, _)| *name != EGL_NATIVE_VISUAL_TYPE);
        }
        if wanted
            .get(EGL_RENDERABLE_TYPE)
            .is_some_and(|apis| apis != DONT_CARE && apis & ANY_ES & !offered_apis() != 0)
        {
            refusal::explain_lack(format_args!("a config for another OpenGL ES"));
            return Ok(Vec::new());
        }

        let offered = self.configs_for_pixmap(&wanted)?;
        let mut matching = wanted.select(CRITERIA, &offered, EglConfig::attribute);
        if matching.is_empty() {
            // A program that asks a shallow screen for eight bits is better served by fewer than by no surface.
            matching = wanted.select(CRITERIA, &offered, EglConfig::drawn_attribute);
        }
        if matching.is_empty() {
            wanted.explain_no_match(CRITERIA, &offered, EglConfig::attribute);
        }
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
