//! One surface: its attributes (sections 3.5.1 to 3.5.6), and the thread that it is bound to.

use super::configs::EglConfig;
use super::consts::*;
use super::error::{Result, require};
use crate::current::Holder;
use crate::platform::attributes::Attributes;
use crate::x11::xlib::Xid;
use gl_core::raster::system::Mutex;
use gl_core::surface::Surface;
use std::sync::{Arc, Weak};

const UNKNOWN: i32 = -1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// An X ID, or the address of a `wl_egl_window`.
    Window(Xid),
    Pixmap(Xid),
    Pbuffer,
}

pub struct EglSurface {
    pub surface: Arc<Surface>,
    pub kind: Kind,
    pub config: EglConfig,
    /// What the program gave at creation and since.
    given: Mutex<Attributes>,
    /// The bindings that have it, all of one thread. There are two while one replaces the other.
    holders: Mutex<Vec<Weak<Holder>>>,
}

impl Kind {
    /// Checks the attributes that a surface is to be made with.
    pub fn check(self, wanted: &Attributes) -> Result {
        for &(name, value) in &wanted.0 {
            require(self.accepts(name, value), EGL_BAD_ATTRIBUTE)?;
        }
        let has = |name, value| wanted.get(name) == Some(value);
        require(!has(EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_LINEAR), EGL_BAD_MATCH)?;
        require(!has(EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_PRE), EGL_BAD_MATCH)?;

        let is_set = |name| wanted.get(name).is_some_and(|value| value != EGL_NO_TEXTURE);
        require(is_set(EGL_TEXTURE_FORMAT) == is_set(EGL_TEXTURE_TARGET), EGL_BAD_MATCH)?;
        // No config can be bound to a texture.
        require(!is_set(EGL_TEXTURE_FORMAT), EGL_BAD_ATTRIBUTE)
    }

    fn accepts(self, name: i32, value: i32) -> bool {
        match (name, self) {
            (EGL_GL_COLORSPACE, _) => matches!(value, EGL_GL_COLORSPACE_LINEAR | EGL_GL_COLORSPACE_SRGB),
            (EGL_VG_COLORSPACE, _) => [EGL_VG_COLORSPACE_LINEAR, EGL_VG_COLORSPACE_sRGB].contains(&value),
            (EGL_VG_ALPHA_FORMAT, _) => matches!(value, EGL_VG_ALPHA_FORMAT_NONPRE | EGL_VG_ALPHA_FORMAT_PRE),
            (EGL_RENDER_BUFFER, Self::Window(_)) => matches!(value, EGL_BACK_BUFFER | EGL_SINGLE_BUFFER),
            (EGL_WIDTH | EGL_HEIGHT | EGL_LARGEST_PBUFFER | EGL_MIPMAP_TEXTURE, Self::Pbuffer) => true,
            (EGL_TEXTURE_FORMAT, Self::Pbuffer) => {
                matches!(value, EGL_NO_TEXTURE | EGL_TEXTURE_RGB | EGL_TEXTURE_RGBA)
            }
            (EGL_TEXTURE_TARGET, Self::Pbuffer) => matches!(value, EGL_NO_TEXTURE | EGL_TEXTURE_2D),
            _ => false,
        }
    }
}

impl EglSurface {
    pub fn new(kind: Kind, config: EglConfig, given: &Attributes, surface: Arc<Surface>) -> Self {
        Self { surface, kind, config, given: Mutex::new(given.clone()), holders: Mutex::default() }
    }

    /// Reserves the surface for as long as `holder` lives, unless another thread has it.
    pub fn claim(&self, holder: &Arc<Holder>) -> Result {
        let mut holders = self.holders.lock();
        holders.retain(|known| known.strong_count() > 0);
        require(holders.iter().filter_map(Weak::upgrade).all(|known| known == *holder), EGL_BAD_ACCESS)?;
        holders.push(Arc::downgrade(holder));
        Ok(())
    }

    pub fn render_buffer(&self) -> i32 {
        let is_back = self.surface.config().double_buffered || self.kind == Kind::Pbuffer;
        if is_back { EGL_BACK_BUFFER } else { EGL_SINGLE_BUFFER }
    }

    /// `None` for an attribute of pbuffers on another kind of surface, which leaves the caller's value alone.
    pub fn attribute(&self, name: i32) -> Result<Option<i32>> {
        let given_or = |default| self.given.lock().get(name).unwrap_or(default);
        let of_pbuffer = |value| Ok((self.kind == Kind::Pbuffer).then_some(value));
        Ok(Some(match name {
            EGL_WIDTH | EGL_HEIGHT => self.surface.fresh_size()[usize::from(name == EGL_HEIGHT)] as i32,
            EGL_CONFIG_ID => self.config.id as i32,
            EGL_RENDER_BUFFER => self.render_buffer(),
            EGL_SWAP_BEHAVIOR => given_or(EGL_BUFFER_PRESERVED),
            EGL_GL_COLORSPACE => given_or(EGL_GL_COLORSPACE_LINEAR),
            EGL_VG_COLORSPACE => EGL_VG_COLORSPACE_sRGB,
            EGL_VG_ALPHA_FORMAT => EGL_VG_ALPHA_FORMAT_NONPRE,
            EGL_MULTISAMPLE_RESOLVE => EGL_MULTISAMPLE_RESOLVE_DEFAULT,
            EGL_HORIZONTAL_RESOLUTION | EGL_VERTICAL_RESOLUTION | EGL_PIXEL_ASPECT_RATIO => UNKNOWN,
            EGL_TEXTURE_FORMAT | EGL_TEXTURE_TARGET => return of_pbuffer(EGL_NO_TEXTURE),
            EGL_LARGEST_PBUFFER | EGL_MIPMAP_TEXTURE => return of_pbuffer((given_or(0) != 0).into()),
            EGL_MIPMAP_LEVEL => return of_pbuffer(given_or(0)),
            _ => return Err(EGL_BAD_ATTRIBUTE),
        }))
    }

    /// Each of these is only reported. The back buffer is always preserved.
    pub fn set_attribute(&self, name: i32, value: i32) -> Result {
        let needs = |bit| require(self.config.has_surface_type(bit), EGL_BAD_MATCH);
        match (name, value) {
            (EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED) => needs(EGL_SWAP_BEHAVIOR_PRESERVED_BIT)?,
            (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_BOX) => needs(EGL_MULTISAMPLE_RESOLVE_BOX_BIT)?,
            (EGL_SWAP_BEHAVIOR, EGL_BUFFER_DESTROYED)
            | (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_DEFAULT)
            | (EGL_MIPMAP_LEVEL, _) => {}
            (EGL_SWAP_BEHAVIOR | EGL_MULTISAMPLE_RESOLVE, _) => return Err(EGL_BAD_PARAMETER),
            _ => return Err(EGL_BAD_ATTRIBUTE),
        }
        let given = &mut self.given.lock().0;
        given.retain(|(known, _)| *known != name);
        given.push((name, value));
        Ok(())
    }
}
