//! A `wl_buffer` in shared memory.

use super::events::{Listener, Pending};
use crate::platform::mapping::{Mapping, anonymous_file};
use gl_core::raster::Image;
use std::os::fd::AsFd;
use wayland_client::QueueHandle;
use wayland_client::protocol::wl_buffer::WlBuffer;
use wayland_client::protocol::wl_shm::{Format, WlShm};

const PIXEL_BYTES: u32 = 4;

pub struct Buffer {
    pub proxy: WlBuffer,
    pub size: [u32; 2],
    /// The compositor may be reading it.
    pub in_use: Pending,
    memory: Mapping,
}

impl Buffer {
    /// Every compositor takes both formats. `None` if there is no memory.
    pub fn new(
        shm: &WlShm,
        queue: &QueueHandle<Listener>,
        size @ [width, height]: [u32; 2],
        has_alpha: bool,
    ) -> Option<Self> {
        let pitch = i32::try_from(PIXEL_BYTES * width).ok()?;
        let length = pitch.checked_mul(height.cast_signed())?;
        let file = anonymous_file(length as usize)?;
        let memory = Mapping::new(&file, length as usize)?;

        let format = if has_alpha { Format::Argb8888 } else { Format::Xrgb8888 };
        let in_use = Pending::default();
        let pool = shm.create_pool(file.as_fd(), length, queue, ());
        let proxy = pool.create_buffer(
            0,
            width.cast_signed(),
            height.cast_signed(),
            pitch,
            format,
            queue,
            in_use.clone(),
        );
        pool.destroy();
        Some(Self { proxy, size, in_use, memory })
    }

    /// `image` has the buffer's size, and the blue, green, red and alpha bytes of every window.
    pub fn fill(&mut self, image: &Image) {
        let [width, height] = self.size;
        let rows = self.memory.bytes_mut().chunks_mut((PIXEL_BYTES * width) as usize);
        for (row, y) in rows.zip((0..height).rev()) {
            row.copy_from_slice(&image.row(y, 0)[..row.len()]);
        }
    }
}
