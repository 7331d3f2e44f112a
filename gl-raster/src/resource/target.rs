//! The buffers that queued work is drawn into.

use super::limits::DRAW_BUFFERS;
use super::state::ColorMask;
use crate::resource::{Image, Rect};

/// One layer of one of a target's images, or the first of its sample layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attachment {
    pub image: usize,
    pub layer: u32,
}

pub struct Target<'a> {
    /// No larger than any attachment.
    pub size: [u32; 2],
    /// Each attachment has [`crate::resource::limits::SAMPLES`] layers, one for each sample.
    pub multisample: bool,
    /// Colour buffers hold an index in their red channel.
    pub color_index: bool,
    /// Each image once, however many attachments it serves.
    pub images: Vec<&'a mut Image>,
    /// The draw buffers, in the order of a shader's outputs.
    pub colors: Vec<Option<Attachment>>,
    pub depth: Option<Attachment>,
    /// It may be the same attachment as `depth`.
    pub stencil: Option<Attachment>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clear {
    pub area: Rect,
    pub color: Option<ClearColor>,
    pub depth: Option<f64>,
    /// The value and the write mask.
    pub stencil: Option<(u8, u8)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClearColor {
    /// On a colour-index target, the first component is the index.
    pub value: [f32; 4],
    /// For each draw buffer.
    pub masks: [ColorMask; DRAW_BUFFERS],
    /// Buffers in an sRGB format take the value as light, and not as a code.
    pub encodes_srgb: bool,
}

impl ClearColor {
    /// The same for every draw buffer.
    pub fn new(value: [f32; 4], mask: ColorMask) -> Self {
        Self { value, masks: [mask; DRAW_BUFFERS], encodes_srgb: false }
    }
}
