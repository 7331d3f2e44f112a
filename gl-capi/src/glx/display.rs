//! What GLX keeps for each X display.

use super::configs::FbConfig;
use crate::current::{self, Api};
use crate::platform::Table;
use crate::x11::xlib::{Display, XVisualInfo};
use crate::x11::{Connection, VisualKind};
use gl_core::raster::system::Mutex;
use std::collections::VecDeque;
use std::sync::Arc;
use x11rb::connection::RequestConnection;

static DISPLAYS: Table<usize, Arc<GlxDisplay>> = Table::new();

const REMEMBERED_VISUAL_INFOS: usize = 256;

pub struct GlxDisplay {
    pub connection: Arc<Connection>,
    /// Those of every screen, in the order of their IDs.
    pub configs: Vec<FbConfig>,
    /// A server without GLX has one visual for all our configs. So that a program gets the buffers it chose,
    /// we note the config behind each `XVisualInfo` that we hand out: its address and the config, newest first.
    handed_out: Mutex<VecDeque<(usize, FbConfig)>>,
}

#[derive(Clone, Copy)]
pub struct ExtensionCodes {
    pub opcode: u8,
    pub first_event: u8,
    pub first_error: u8,
}

impl GlxDisplay {
    /// # Safety
    /// `display` is null or an open display.
    pub unsafe fn of(display: *mut Display) -> Option<Arc<Self>> {
        DISPLAYS.get(display as usize).or_else(|| {
            // SAFETY: the caller's promise.
            let connection = unsafe { Connection::of(display) }?;
            connection.before_closing(forget);
            let configs = FbConfig::all(&connection);
            let fresh = Self { connection, configs, handed_out: Mutex::default() };
            Some(DISPLAYS.get_or_insert(display as usize, Arc::new(fresh)))
        })
    }

    pub fn address(&self) -> usize {
        self.connection.display()
    }

    /// The server's numbers for GLX or, if it has none, numbers from the far end of each range.
    pub fn codes(&self) -> ExtensionCodes {
        let known = self.connection.with(|xcb| xcb.extension_information("GLX").ok()?);
        known.map_or(ExtensionCodes { opcode: 255, first_event: 110, first_error: 240 }, |glx| {
            ExtensionCodes {
                opcode: glx.major_opcode,
                first_event: glx.first_event,
                first_error: glx.first_error,
            }
        })
    }

    /// A `GLXFBConfig` is the config's ID.
    pub fn config(&self, handle: usize) -> Option<FbConfig> {
        self.configs.get(handle.checked_sub(1)?).copied()
    }

    pub fn configs_of(&self, screen: i32) -> impl Iterator<Item = FbConfig> {
        self.configs.iter().copied().filter(move |config| Ok(config.screen) == screen.try_into())
    }

    /// The config's visual, for the program to `XFree`.
    pub fn hand_out_visual(&self, config: FbConfig) -> Option<*mut XVisualInfo> {
        let info = self.connection.visual_info(config.screen, config.visual?.id);
        let mut handed_out = self.handed_out.lock();
        handed_out.truncate(REMEMBERED_VISUAL_INFOS - 1);
        handed_out.push_front((info as usize, config));
        Some(info)
    }

    pub fn config_of_info(&self, info: &XVisualInfo) -> Option<FbConfig> {
        self.config_of_visual(info.visualid.try_into().ok()?, std::ptr::from_ref(info) as usize)
    }

    /// `info_address` is where the program's `XVisualInfo` lies, if it has one.
    pub fn config_of_visual(&self, id: u32, info_address: usize) -> Option<FbConfig> {
        let has_visual = |config: &FbConfig| config.visual.is_some_and(|visual| visual.id == id);
        let handed_out = self.handed_out.lock();
        let chosen = || handed_out.iter().filter(|(_, config)| has_visual(config));
        let noted = chosen().find(|(address, _)| *address == info_address).or_else(|| chosen().next());
        let assigned = || self.configs.iter().copied().find(has_visual);
        noted.map(|(_, config)| *config).or_else(assigned).or_else(|| self.config_of_spare_visual(id))
    }

    /// A visual that no config names works like the first config of its kind.
    fn config_of_spare_visual(&self, id: u32) -> Option<FbConfig> {
        self.connection.visuals.iter().enumerate().find_map(|(screen, visuals)| {
            let visual = *visuals.iter().find(|visual| visual.id == id)?;
            let kind = if visual.kind == VisualKind::Direct { VisualKind::Opaque } else { visual.kind };
            let like = self
                .configs_of(screen as i32)
                .find(|config| config.visual.is_some_and(|own| own.kind == kind))?;
            Some(FbConfig { visual: Some(visual), ..like })
        })
    }
}

fn forget(display: usize) {
    if current::names(Api::Glx).display == display {
        let _ = current::make_current(None);
    }
    super::contexts::forget_display(display);
    super::drawables::forget_display(display);
    DISPLAYS.remove(display);
}
