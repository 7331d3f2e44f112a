//! X visuals, and our pixels in their layouts.

use x11rb::protocol::xproto::{ImageOrder, Screen, Setup, VisualClass};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VisualKind {
    Opaque,
    /// The bits that red, green and blue leave free are alpha.
    Translucent,
    /// Like `Opaque`, but each channel goes through the colormap. We draw to these but offer none.
    Direct,
    Indexed,
}

#[derive(Clone, Copy, Debug)]
pub struct Visual {
    pub id: u32,
    pub kind: VisualKind,
    pub depth: u8,
    /// Where blue, green, red and alpha lie in a pixel. An index lies where red would.
    masks: [u32; 4],
    pixel_bytes: usize,
    row_alignment: usize,
    big_endian: bool,
}

impl Visual {
    /// The default visual first, then others of its depth, then the deepest.
    pub(super) fn of_screen(setup: &Setup, screen: &Screen) -> Vec<Self> {
        let mut visuals = Vec::new();
        for depth in &screen.allowed_depths {
            let format = setup.pixmap_formats.iter().find(|format| format.depth == depth.depth);
            let Some(format) = format.filter(|format| matches!(format.bits_per_pixel, 8 | 16 | 24 | 32))
            else {
                continue;
            };
            for visual in &depth.visuals {
                let (blue, green, red) = (visual.blue_mask, visual.green_mask, visual.red_mask);
                let (kind, masks) = match (visual.class, depth.depth) {
                    (VisualClass::TRUE_COLOR, 32) => {
                        (VisualKind::Translucent, [blue, green, red, !(blue | green | red)])
                    }
                    (VisualClass::TRUE_COLOR, _) => (VisualKind::Opaque, [blue, green, red, 0]),
                    (VisualClass::DIRECT_COLOR, _) => (VisualKind::Direct, [blue, green, red, 0]),
                    (VisualClass::PSEUDO_COLOR, 8) => (VisualKind::Indexed, [0, 0, 0xff, 0]),
                    _ => continue,
                };
                visuals.push(Self {
                    id: visual.visual_id,
                    kind,
                    depth: depth.depth,
                    masks,
                    pixel_bytes: usize::from(format.bits_per_pixel / 8),
                    row_alignment: usize::from(format.scanline_pad / 8).max(1),
                    big_endian: setup.image_byte_order == ImageOrder::MSB_FIRST,
                });
            }
        }
        visuals.sort_by_key(|visual| {
            (visual.id != screen.root_visual, visual.depth != screen.root_depth, !visual.depth)
        });
        visuals
    }

    /// The bits of red, green and blue in a pixel.
    pub fn color_bits(&self) -> [u32; 3] {
        let [blue, green, red, _] = self.masks.map(u32::count_ones);
        if self.kind == VisualKind::Indexed { [0; 3] } else { [red, green, blue] }
    }

    /// Whether the server takes our rows as they are.
    pub(super) fn is_bgra(&self, has_alpha: bool) -> bool {
        let alpha_agrees = self.masks[3] == 0 || has_alpha;
        self.masks[..3] == [0xff, 0xff00, 0xff_0000]
            && self.pixel_bytes == 4
            && !self.big_endian
            && alpha_agrees
    }

    pub(super) fn pitch(&self, width: u32) -> usize {
        (width as usize * self.pixel_bytes).next_multiple_of(self.row_alignment)
    }

    pub(super) fn encode_row(&self, bgra: &[u8], has_alpha: bool, row: &mut [u8]) {
        if self.is_bgra(has_alpha) {
            return row[..bgra.len()].copy_from_slice(bgra);
        }
        for (&[blue, green, red, alpha], bytes) in
            bgra.as_chunks().0.iter().zip(row.chunks_mut(self.pixel_bytes))
        {
            let channels = [blue, green, red, if has_alpha { alpha } else { u8::MAX }];
            let placed = channels.into_iter().zip(self.masks).map(|(channel, mask)| {
                let (shift, largest) = field(mask);
                ((u32::from(channel) * largest + 127) / 255) << shift
            });
            bytes.copy_from_slice(&placed.sum::<u32>().to_le_bytes()[..self.pixel_bytes]);
            if self.big_endian {
                bytes.reverse();
            }
        }
    }

    /// Channels that the visual lacks keep their values.
    pub(super) fn decode_row(&self, row: &[u8], bgra: &mut [u8]) {
        for (bytes, channels) in row.chunks(self.pixel_bytes).zip(bgra.as_chunks_mut::<4>().0) {
            let append = |pixel: u32, byte: &u8| pixel << 8 | u32::from(*byte);
            let pixel =
                if self.big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) };
            for (channel, mask) in channels.iter_mut().zip(self.masks).filter(|(_, mask)| *mask != 0) {
                let (shift, largest) = field(mask);
                *channel = ((((pixel & mask) >> shift) * 255 + largest / 2) / largest) as u8;
            }
        }
    }
}

/// A mask's lowest bit, and the largest value that it holds.
fn field(mask: u32) -> (u32, u32) {
    let shift = mask.trailing_zeros() % u32::BITS;
    (shift, mask >> shift)
}
