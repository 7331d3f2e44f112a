//! What a surface needs from the window system.

use gl_capture::Journal;
use gl_raster::{Format, Image, OutOfMemory};

/// Where a surface's front buffer is shown. Every image has one layer.
pub trait Drawable: Send + std::any::Any {
    /// The size now. Finding it may take a round trip to a server.
    fn size(&mut self) -> [u32; 2];

    /// A zeroed image in the memory that is quickest to present.
    fn allocate(&mut self, format: Format, size: [u32; 2]) -> Result<Image, OutOfMemory> {
        Image::new(format, [size[0], size[1], 1])
    }

    /// Fills `image` with what the drawable holds, if others can draw to it too.
    fn load(&mut self, _image: &mut Image) {}

    /// Starts to show `image`, which must not change before [`Self::reclaim`].
    fn present(&mut self, image: &Image, journal: Option<&Journal>);

    /// Where its top left corner is in a frame, which may hold other drawables too.
    fn origin_in_frame(&mut self) -> [i32; 2] {
        [0; 2]
    }

    /// Follows every flush, whether or not it presented anything. Buffers that were never used are `None`.
    fn flushed(&mut self, _front: Option<&Image>, _depth_stencil: Option<&Image>) {}

    /// Returns once the window system no longer reads `image`.
    fn reclaim(&mut self, _image: &Image) {}

    /// Returns once everything presented can be seen.
    fn finish(&mut self) {}
}

/// A drawable of a fixed size that nobody sees.
pub struct Offscreen(pub [u32; 2]);

impl Drawable for Offscreen {
    fn size(&mut self) -> [u32; 2] {
        self.0
    }

    fn present(&mut self, _image: &Image, _journal: Option<&Journal>) {}
}
