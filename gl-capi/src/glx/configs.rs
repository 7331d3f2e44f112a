//! FBConfigs and their attributes (section 3.3.3).

use super::consts::*;
use super::error::query;
use crate::platform::{MAX_SIZE, configs, store};
use crate::x11::xlib::{Display, XVisualInfo};
use crate::x11::{Connection, Visual, VisualKind};
use gl_core::surface::Config;

#[derive(Clone, Copy)]
pub struct FbConfig {
    pub id: usize,
    pub screen: usize,
    pub buffers: Config,
    /// Without one, the config is for pbuffers only.
    pub visual: Option<Visual>,
    /// Only what is reported. The buffers of every config can encode sRGB, as on other drivers: many programs
    /// enable `GL_FRAMEBUFFER_SRGB` without having asked for it.
    pub promises_srgb: bool,
}

impl FbConfig {
    /// Each config gets a visual of its own, as far as the screen has enough that are alike.
    pub fn all(connection: &Connection) -> Vec<Self> {
        let mut all = Vec::new();
        for (screen, visuals) in connection.visuals.iter().enumerate() {
            let mut offer = |kind, configs: &mut dyn Iterator<Item = Config>| {
                let of_kind = || visuals.iter().filter(|visual| visual.kind == kind);
                let depth = of_kind().next().map(|first| first.depth);
                let mut alike = of_kind().filter(|visual| Some(visual.depth) == depth).copied().cycle();
                for buffers in configs.filter(|_| depth.is_some() || kind != VisualKind::Translucent) {
                    let buffers = configs::with_srgb(buffers).unwrap_or(buffers);
                    all.push(Self {
                        id: all.len() + 1,
                        screen,
                        buffers,
                        visual: alike.next(),
                        promises_srgb: false,
                    });
                }
            };
            offer(VisualKind::Opaque, &mut configs::rgba());
            offer(VisualKind::Translucent, &mut configs::translucent());
            offer(VisualKind::Indexed, &mut configs::color_index());
        }
        Self::add_variants(&mut all, |original| {
            Some(Self { buffers: configs::with_float_depth(original.buffers)?, ..original })
        });
        Self::add_variants(&mut all, |original| {
            original.buffers.color_format().is_srgb().then_some(Self { promises_srgb: true, ..original })
        });
        all
    }

    /// A variant shares its original's visual, which goes on standing for the original.
    fn add_variants(all: &mut Vec<Self>, vary: fn(Self) -> Option<Self>) {
        for index in 0..all.len() {
            if let Some(variant) = vary(all[index])
                && !variant.buffers.is_color_index()
            {
                all.push(Self { id: all.len() + 1, ..variant });
            }
        }
    }

    pub fn render_type(&self) -> i32 {
        if self.buffers.is_color_index() { GLX_COLOR_INDEX_TYPE } else { GLX_RGBA_TYPE }
    }

    /// Like [`Self::attribute`], with the colour bits that we draw, which a shallow screen does not all show.
    pub fn drawn_attribute(&self, name: i32) -> Option<i32> {
        let is_size = matches!(name, GLX_BUFFER_SIZE | GLX_RED_SIZE..=GLX_BLUE_SIZE);
        Self { visual: if is_size { None } else { self.visual }, ..*self }.attribute(name)
    }

    pub fn attribute(&self, name: i32) -> Option<i32> {
        let buffers = self.buffers;
        let bits = |bits: u32| bits as i32;
        Some(match name {
            GLX_USE_GL => 1,
            GLX_FBCONFIG_ID => self.id as i32,
            GLX_SCREEN => self.screen as i32,
            GLX_BUFFER_SIZE => bits(configs::buffer_bits(buffers, self.visual)),
            GLX_RGBA => (!buffers.is_color_index()).into(),
            GLX_RENDER_TYPE if buffers.is_color_index() => GLX_COLOR_INDEX_BIT,
            GLX_RENDER_TYPE => GLX_RGBA_BIT,
            GLX_DOUBLEBUFFER => buffers.double_buffered.into(),
            GLX_AUX_BUFFERS => buffers.aux_buffers.into(),
            GLX_RED_SIZE..=GLX_ALPHA_SIZE => {
                bits(configs::color_bits(buffers, self.visual)[(name - GLX_RED_SIZE) as usize])
            }
            GLX_DEPTH_SIZE => bits(buffers.depth_bits()),
            GLX_STENCIL_SIZE => bits(buffers.stencil_bits()),
            GLX_ACCUM_RED_SIZE..=GLX_ACCUM_ALPHA_SIZE => {
                bits(buffers.accum_bits()[(name - GLX_ACCUM_RED_SIZE) as usize])
            }
            GLX_SAMPLE_BUFFERS => buffers.multisample.into(),
            GLX_SAMPLES => bits(buffers.samples()),
            GLX_X_RENDERABLE => self.visual.is_some().into(),
            GLX_DRAWABLE_TYPE => GLX_PBUFFER_BIT | self.visual.map_or(0, |_| GLX_WINDOW_BIT | GLX_PIXMAP_BIT),
            GLX_VISUAL_ID => self.visual.map_or(0, |visual| visual.id as i32),
            GLX_X_VISUAL_TYPE => self.visual.map_or(GLX_NONE, |visual| match visual.kind {
                VisualKind::Opaque | VisualKind::Translucent => GLX_TRUE_COLOR,
                VisualKind::Direct => GLX_DIRECT_COLOR,
                VisualKind::Indexed => GLX_PSEUDO_COLOR,
            }),
            GLX_CONFIG_CAVEAT | GLX_TRANSPARENT_TYPE => GLX_NONE,
            GLX_MAX_PBUFFER_WIDTH | GLX_MAX_PBUFFER_HEIGHT => MAX_SIZE,
            GLX_MAX_PBUFFER_PIXELS => MAX_SIZE * MAX_SIZE,
            GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB => self.promises_srgb.into(),
            GLX_LEVEL | GLX_STEREO => 0,
            GLX_TRANSPARENT_INDEX_VALUE..=GLX_TRANSPARENT_ALPHA_VALUE => 0,
            GLX_OPTIMAL_PBUFFER_WIDTH_SGIX | GLX_OPTIMAL_PBUFFER_HEIGHT_SGIX => 0,
            _ => return None,
        })
    }
}

/// An array of `GLXFBConfig` for the program to `XFree`, or null if it is empty.
///
/// # Safety
/// `count` is null or may be written.
pub unsafe fn hand_out(configs: &[FbConfig], count: *mut i32) -> *mut usize {
    // SAFETY: the caller's promise, and the array has room for every config. `XFree` is `free`.
    unsafe {
        let bytes = configs.len() * size_of::<usize>();
        let array: *mut usize =
            if configs.is_empty() { std::ptr::null_mut() } else { libc::malloc(bytes).cast() };
        let configs = if array.is_null() { &[] } else { configs };
        configs.iter().enumerate().for_each(|(at, config)| array.add(at).write(config.id));
        store(count, configs.len() as i32);
        array
    }
}

/// Stores an attribute's value and returns GLX's status.
///
/// # Safety
/// `pointer` is null or may be written.
pub unsafe fn answer(value: Option<i32>, pointer: *mut i32) -> i32 {
    // SAFETY: the caller's promise.
    value.map(|value| unsafe { store(pointer, value) }).map_or(GLX_BAD_ATTRIBUTE, |()| 0)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXGetFBConfigs(display: *mut Display, screen: i32, count: *mut i32) -> *mut usize {
    // SAFETY: the caller's pointers.
    unsafe {
        hand_out(
            &query(display, |glx| Some(Vec::from_iter(glx.configs_of(screen)))).unwrap_or_default(),
            count,
        )
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXGetFBConfigAttrib(
    display: *mut Display,
    config: usize,
    name: i32,
    value: *mut i32,
) -> i32 {
    const BAD_FBCONFIG: i32 = 9;
    // SAFETY: the caller's pointers.
    unsafe {
        query(display, |glx| Some(answer(glx.config(config)?.attribute(name), value))).unwrap_or(BAD_FBCONFIG)
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXGetVisualFromFBConfig(display: *mut Display, config: usize) -> *mut XVisualInfo {
    // SAFETY: the caller's display.
    unsafe { query(display, |glx| glx.hand_out_visual(glx.config(config)?)) }.unwrap_or_default()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXGetConfig(
    display: *mut Display,
    visual: *const XVisualInfo,
    name: i32,
    value: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers.
    unsafe {
        match query(display, |glx| glx.config_of_info(visual.as_ref()?)) {
            Some(config) => answer(config.attribute(name), value),
            None if name == GLX_USE_GL => answer(Some(0), value),
            None => GLX_BAD_VISUAL,
        }
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXGetFBConfigFromVisualSGIX(
    display: *mut Display,
    visual: *const XVisualInfo,
) -> usize {
    // SAFETY: the caller's pointers.
    unsafe { query(display, |glx| glx.config_of_info(visual.as_ref()?)) }.map_or(0, |config| config.id)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXGetFBConfigAttribSGIX(
    display: *mut Display,
    config: usize,
    name: i32,
    value: *mut i32,
) -> i32 {
    // SAFETY: the same contract.
    unsafe { glXGetFBConfigAttrib(display, config, name, value) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXGetVisualFromFBConfigSGIX(
    display: *mut Display,
    config: usize,
) -> *mut XVisualInfo {
    // SAFETY: the same contract.
    unsafe { glXGetVisualFromFBConfig(display, config) }
}
