//! The target, cut into rows of tiles that workers can read and write at the same time.

use super::TILE;
use crate::resource::limits::{DRAW_BUFFERS, SAMPLES};
use crate::resource::{Attachment, DepthKind, Format, Rect, RowLayout, Target};
use crate::simd::bits_of;
use crate::system::Mutex;

/// What planning needs to know of the target.
#[derive(Clone, Copy, Debug, Default)]
pub struct TargetKind {
    pub bounds: Rect,
    pub multisample: bool,
    pub color_index: bool,
    /// Some colour buffer holds more than a byte from 0 to 1 in each component.
    pub deep_color: bool,
    /// Some colour buffer holds floats.
    pub float_color: bool,
    /// Some colour buffer is sRGB.
    pub srgb: bool,
    /// A bit for each draw buffer that holds integers.
    pub integer_buffers: u8,
    /// Which of a layered framebuffer's layers this is.
    pub layer: Option<u32>,
    pub depth: DepthKind,
}

impl TargetKind {
    fn of(target: &Target) -> Self {
        let format = |attachment: &Attachment| target.images[attachment.image].format();
        let colors = || target.colors.iter().flatten().map(format);
        let holds_integers = |color: &Option<Attachment>| {
            color.as_ref().is_some_and(|color| format(color).descriptor().is_integer())
        };
        Self {
            integer_buffers: bits_of(target.colors.iter().map(holds_integers)),
            layer: None,
            bounds: Rect::new(0, 0, target.size[0] as i32, target.size[1] as i32),
            multisample: target.multisample,
            color_index: target.color_index,
            deep_color: colors().any(|format| !format.descriptor().without_srgb().has_unorm_bytes()),
            float_color: colors().any(|format| format.descriptor().is_float()),
            srgb: colors().any(Format::is_srgb),
            depth: target.depth.as_ref().map(format).map(DepthKind::of).unwrap_or_default(),
        }
    }
}

/// One sample of one attachment. An attachment's samples are consecutive.
pub type Plane = usize;

#[derive(Clone, Copy)]
pub struct RowAddresses {
    pub bottom: usize,
    /// Wraps, for rows that run down through memory.
    pub step: usize,
}

/// One plane's pixels in one row of tiles.
pub struct Strip<'a> {
    bytes: &'a mut [u8],
    layout: RowLayout,
    rows: usize,
}

impl Strip<'_> {
    /// The addresses of its rows, from the bottom, for prefetching.
    fn row_addresses(&self) -> RowAddresses {
        let (first, pitch) = (self.bytes.as_ptr().addr(), self.layout.pitch);
        match self.layout.top_down {
            true => RowAddresses { bottom: first + (self.rows - 1) * pitch, step: pitch.wrapping_neg() },
            false => RowAddresses { bottom: first, step: pitch },
        }
    }

    /// From the start of the row `y` places above the strip's bottom.
    #[inline(always)]
    pub fn row(&mut self, y: usize) -> &mut [u8] {
        let row = if self.layout.top_down { self.rows - 1 - y } else { y };
        &mut self.bytes[row * self.layout.pitch..]
    }
}

pub struct Canvas<'a> {
    pub kind: TargetKind,
    pub samples: usize,
    pub colors: [Option<Plane>; DRAW_BUFFERS],
    pub depth: Option<Plane>,
    pub stencil: Option<Plane>,
    /// The depth image's stencil values are all zero, and stay so.
    pub stencil_is_zero: bool,
    pub formats: Vec<Format>,
    /// Row of tiles by row, a strip for each plane. Each is locked only while a tile is copied in or out.
    strips: Vec<Mutex<Strip<'a>>>,
    addresses: Vec<RowAddresses>,
}

impl<'a> Canvas<'a> {
    /// `may_set_stencil` says that the work may write a stencil value other than zero.
    pub fn new(mut target: Target<'a>, may_set_stencil: bool) -> Self {
        let kind = TargetKind::of(&target);
        if may_set_stencil && let Some(attachment) = target.stencil {
            target.images[attachment.image].stencil_is_zero = false;
        }
        let stencil_is_zero =
            target.depth.is_some_and(|attachment| target.images[attachment.image].stencil_is_zero);
        let samples = if target.multisample { SAMPLES } else { 1 };
        let mut attachments: Vec<_> =
            target.colors.iter().chain([&target.depth, &target.stencil]).flatten().copied().collect();
        attachments.sort_unstable_by_key(|attachment| (attachment.image, attachment.layer));
        attachments.dedup();
        let plane = |wanted: Option<Attachment>| {
            Some(samples * attachments.iter().position(|known| Some(*known) == wanted)?)
        };

        let rows_of_tiles = (target.size[1] as usize).div_ceil(TILE);
        let (mut formats, mut planes) = (Vec::new(), Vec::new());
        for (index, image) in target.images.into_iter().enumerate() {
            let (format, layout, height) = (image.format(), image.layout(), image.size()[1] as usize);
            for (layer, bytes) in
                image.bytes_keeping_stencil().chunks_mut((layout.pitch * height).max(1)).enumerate()
            {
                let uses = |used: &Attachment| {
                    used.image == index && layer.wrapping_sub(used.layer as usize) < samples
                };
                if attachments.iter().any(uses) {
                    formats.push(format);
                    planes.push(strips(bytes, layout, height));
                }
            }
        }
        let mut strips = Vec::with_capacity(rows_of_tiles * planes.len());
        for _ in 0..rows_of_tiles {
            strips.extend(planes.iter_mut().filter_map(Iterator::next).map(Mutex::new));
        }

        let addresses = strips.iter_mut().map(|strip| strip.get_mut().row_addresses()).collect();

        let colors = std::array::from_fn(|buffer| plane(*target.colors.get(buffer)?));
        Self {
            kind,
            samples,
            colors,
            depth: plane(target.depth),
            stencil: plane(target.stencil),
            stencil_is_zero,
            formats,
            strips,
            addresses,
        }
    }

    /// Columns and rows.
    pub fn tiles(&self) -> [usize; 2] {
        [self.kind.bounds.width(), self.kind.bounds.height()].map(|side| (side as usize).div_ceil(TILE))
    }

    pub fn row_addresses(&self, row: usize, plane: Plane) -> RowAddresses {
        self.addresses[row * self.formats.len() + plane]
    }

    pub fn strip(&self, row: usize, plane: Plane) -> &Mutex<Strip<'a>> {
        &self.strips[row * self.formats.len() + plane]
    }
}

/// From the bottom up.
fn strips(mut rest: &mut [u8], layout: RowLayout, height: usize) -> impl Iterator<Item = Strip<'_>> {
    (0..height).step_by(TILE).map(move |bottom| {
        let (rows, all) = (TILE.min(height - bottom), std::mem::take(&mut rest));
        let bytes;
        if layout.top_down {
            (rest, bytes) = all.split_at_mut((height - bottom - rows) * layout.pitch);
        } else {
            (bytes, rest) = all.split_at_mut(all.len().min(rows * layout.pitch));
        }
        Strip { bytes, layout, rows }
    })
}
