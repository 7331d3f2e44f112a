//! A `wl_egl_window` as the place where a surface is shown.

use super::WaylandDisplay;
use super::buffer::Buffer;
use super::events::{Listener, Pending, wait_until};
use super::native_window::NativeWindow;
use crate::current;
use crate::platform::frames;
use gl_capture::Journal;
use gl_core::raster::Image;
use gl_core::surface::{Config, Drawable, Surface};
use std::mem::ManuallyDrop;
use std::sync::Arc;
use wayland_client::backend::ObjectId;
use wayland_client::protocol::wl_callback::WlCallback;
use wayland_client::protocol::wl_surface::WlSurface;
use wayland_client::{EventQueue, Proxy};

/// One on the screen, one waiting for it, one that has been replaced but not yet released, and one to fill.
const MOST_BUFFERS: usize = 4;

pub struct WaylandWindow {
    display: Arc<WaylandDisplay>,
    native: Arc<NativeWindow>,
    queue: ManuallyDrop<EventQueue<Listener>>,
    config: Config,
    /// The last that the native window had.
    size: [u32; 2],
    buffers: Vec<Buffer>,
    /// The compositor has not yet asked for the frame after the last.
    frame_callback: Option<(WlCallback, Pending)>,
    /// The swap interval is not zero.
    pub waits_for_frames: bool,
}

impl WaylandWindow {
    /// # Safety
    /// Memory at `address`, if there is any, is a `wl_egl_window` of `display`.
    pub unsafe fn surface(
        display: &Arc<WaylandDisplay>,
        address: usize,
        config: Config,
    ) -> Option<Arc<Surface>> {
        // SAFETY: the caller's promise.
        let native = unsafe { NativeWindow::claim(address) }?;
        let window = Self {
            display: display.clone(),
            native: native.clone(),
            queue: ManuallyDrop::new(display.connection.new_event_queue()),
            config,
            size: [0; 2],
            buffers: Vec::new(),
            frame_callback: None,
            waits_for_frames: true,
        };
        let surface = Surface::new(config, Box::new(window));
        *native.follower.lock() = Arc::downgrade(&surface);
        Some(surface)
    }

    fn wl_surface(&self) -> Option<WlSurface> {
        // SAFETY: a program keeps a `wl_surface` for as long as it swaps its window.
        let id = unsafe { ObjectId::from_ptr(WlSurface::interface(), self.native.surface()? as _) };
        WlSurface::from_id(&self.display.connection, id.ok()?).ok()
    }

    /// The place of one that may be written.
    fn free_buffer(&mut self, image: &Image) -> Option<usize> {
        let size = [image.size()[0], image.size()[1]];
        let buffers = &mut self.buffers;
        wait_until(&mut self.queue, || {
            buffers.len() < MOST_BUFFERS || buffers.iter().any(|buffer| buffer.in_use.is_over())
        });
        for outgrown in buffers.extract_if(.., |buffer| buffer.size != size && buffer.in_use.is_over()) {
            outgrown.proxy.destroy();
        }
        let free = buffers.iter().position(|buffer| buffer.in_use.is_over());
        if free.is_some() || buffers.len() == MOST_BUFFERS {
            return free;
        }
        let has_alpha = image.format().descriptor().has_alpha();
        buffers.push(Buffer::new(&self.display.shm, &self.queue.handle(), size, has_alpha)?);
        Some(buffers.len() - 1)
    }

    /// At most one callback is ever outstanding, however long the window is hidden.
    fn keep_pace(&mut self, surface: &WlSurface) {
        if !self.waits_for_frames {
            return;
        }
        if let Some((_, pending)) = &self.frame_callback {
            wait_until(&mut self.queue, || pending.is_over());
            if !pending.is_over() {
                return;
            }
        }
        let pending = Pending::default();
        pending.begin();
        self.frame_callback = Some((surface.frame(&self.queue.handle(), pending.clone()), pending));
    }

    /// The frame is dropped if the window is gone, or the compositor keeps every buffer.
    fn commit(&mut self, image: &Image) -> Option<()> {
        let surface = self.wl_surface()?;
        let place = self.free_buffer(image)?;
        self.buffers[place].fill(image);
        self.keep_pace(&surface);

        let buffer = &self.buffers[place];
        let [x, y] = self.native.attach(buffer.size)?;
        buffer.in_use.begin();
        if surface.version() >= wayland_client::protocol::wl_surface::REQ_OFFSET_SINCE {
            surface.attach(Some(&buffer.proxy), 0, 0);
            if [x, y] != [0; 2] {
                surface.offset(x, y);
            }
        } else {
            surface.attach(Some(&buffer.proxy), x, y);
        }
        surface.damage(0, 0, i32::MAX, i32::MAX);
        surface.commit();
        self.queue.flush().ok()
    }
}

impl Drawable for WaylandWindow {
    fn size(&mut self) -> [u32; 2] {
        self.size = self.native.size().unwrap_or(self.size);
        self.size
    }

    fn present(&mut self, image: &Image, journal: Option<&Journal>) {
        if !image.size().contains(&0) {
            self.commit(image);
        }
        frames::presented_off_screen(image, self.config, journal);
    }
}

impl Drop for WaylandWindow {
    fn drop(&mut self) {
        // A surface that is still current when its thread ends may have outlived the connection.
        if current::is_ending() {
            return;
        }
        self.buffers.iter().for_each(|buffer| buffer.proxy.destroy());
        if let Some((callback, _)) = &self.frame_callback {
            let _ = self.display.connection.backend().destroy_object(&callback.id());
        }
        // SAFETY: nothing uses the queue after this.
        unsafe { ManuallyDrop::drop(&mut self.queue) };
    }
}
