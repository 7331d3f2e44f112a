//! The buffers of a window, a pbuffer or a pixmap. Several contexts, on several threads, may share them.

mod buffers;
mod config;
mod drawable;
mod resolve;
#[cfg(test)]
mod tests;

pub use buffers::{Buffers, ColorBuffer};
pub use config::{ColorMode, ColorStorage, Config};
pub use drawable::{Drawable, Offscreen};

use gl_raster::system::Mutex;
use std::sync::Arc;
use std::sync::MutexGuard;

pub struct Surface {
    config: Config,
    buffers: Mutex<Buffers>,
}

impl Surface {
    /// No buffer is allocated before its first use.
    pub fn new(config: Config, drawable: Box<dyn Drawable>) -> Arc<Self> {
        Arc::new(Self { config, buffers: Mutex::new(Buffers::new(config, drawable)) })
    }

    pub fn config(&self) -> Config {
        self.config
    }

    pub fn size(&self) -> [u32; 2] {
        self.lock().size()
    }

    /// The size after asking the window system.
    pub fn fresh_size(&self) -> [u32; 2] {
        let mut buffers = self.lock();
        buffers.follow_drawable();
        buffers.size()
    }

    /// Hold one surface's lock at a time: the draw and the read surface are often the same.
    pub fn lock(&self) -> MutexGuard<'_, Buffers> {
        self.buffers.lock()
    }
}
