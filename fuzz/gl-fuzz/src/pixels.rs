//! Packs and unpacks images in memory that ends exactly where the specification says that they do.
//!
//! Beside crashes and panics, it is a finding if packing writes between the rows, or if compressed blocks do not
//! come back as they went in.

use crate::api::registry::*;
use crate::context::Context;
use crate::input::Input;
use crate::memory::Guarded;
use crate::vocabulary::accepted;
use std::ops::Range;

/// Alignment, row length, image height, skipped pixels, rows and images, byte swapping and bit order.
#[rustfmt::skip]
const MODES: [[f64; 8]; 2] = [
    [GL_UNPACK_ALIGNMENT, GL_UNPACK_ROW_LENGTH, GL_UNPACK_IMAGE_HEIGHT, GL_UNPACK_SKIP_PIXELS, GL_UNPACK_SKIP_ROWS,
        GL_UNPACK_SKIP_IMAGES, GL_UNPACK_SWAP_BYTES, GL_UNPACK_LSB_FIRST],
    [GL_PACK_ALIGNMENT, GL_PACK_ROW_LENGTH, GL_PACK_IMAGE_HEIGHT, GL_PACK_SKIP_PIXELS, GL_PACK_SKIP_ROWS,
        GL_PACK_SKIP_IMAGES, GL_PACK_SWAP_BYTES, GL_PACK_LSB_FIRST],
];

/// Tables 3.5, 3.6 and 3.8.
fn pixel_bits(format: f64, kind: f64) -> usize {
    let components = match format {
        GL_RGBA | GL_BGRA | GL_ABGR_EXT | GL_RGBA_INTEGER | GL_BGRA_INTEGER => 4,
        GL_RGB | GL_BGR | GL_RGB_INTEGER | GL_BGR_INTEGER => 3,
        GL_LUMINANCE_ALPHA | GL_RG | GL_RG_INTEGER => 2,
        _ => 1,
    };
    match kind {
        GL_BITMAP => 1,
        GL_BYTE | GL_UNSIGNED_BYTE => 8 * components,
        GL_SHORT | GL_UNSIGNED_SHORT | GL_HALF_FLOAT => 16 * components,
        GL_FLOAT_32_UNSIGNED_INT_24_8_REV => 64,
        GL_INT | GL_UNSIGNED_INT | GL_FLOAT => 32 * components,
        GL_UNSIGNED_BYTE_3_3_2 | GL_UNSIGNED_BYTE_2_3_3_REV => 8,
        GL_UNSIGNED_SHORT_4_4_4_4 | GL_UNSIGNED_SHORT_5_5_5_1 => 16,
        GL_UNSIGNED_SHORT_5_6_5..=GL_UNSIGNED_SHORT_1_5_5_5_REV => 16,
        _ => 32,
    }
}

/// An image in the program's memory, under storage modes that have been set for it.
struct Image {
    format: f64,
    kind: f64,
    rows: Vec<Range<usize>>,
    memory: Guarded,
}

impl Image {
    fn new(input: &mut Input, packs: bool, [width, height, depth]: [usize; 3], is_3d: bool) -> Self {
        let format = f64::from(input.pick(accepted("glDrawPixels", 2)));
        let kind = f64::from(input.pick(accepted("glDrawPixels", 3)));
        let kind = if input.rarely(2) {
            kind
        } else {
            input.pick(&[GL_UNSIGNED_BYTE, GL_BITMAP, GL_FLOAT, GL_SHORT])
        };
        let mut modes =
            [4, 80, 12, 20, 4, 3, 2, 2].map(|limit| if input.rarely(3) { input.below(limit) } else { 0 });
        modes[0] = 1 << modes[0];
        for (name, value) in MODES[usize::from(packs)].into_iter().zip(modes) {
            gl!(glPixelStorei(name, value));
        }
        // Section 3.6.4, worked out afresh.
        let [alignment, row_length, image_height, skip_pixels, skip_rows, skip_images, ..] = modes;
        let (bits, or_else) = (pixel_bits(format, kind), |mode, side| if mode > 0 { mode } else { side });
        let row_step = (or_else(row_length, width) * bits).div_ceil(8).next_multiple_of(alignment);
        let image_step = if is_3d { row_step * or_else(image_height, height) } else { 0 };
        let row = |number: usize| {
            let start =
                (skip_images + number / height) * image_step + (skip_rows + number % height) * row_step;
            start + skip_pixels * bits / 8..start + ((skip_pixels + width) * bits).div_ceil(8)
        };
        let rows: Vec<_> = (0..height * depth).map(row).filter(|_| width > 0).collect();
        let length = rows.iter().map(|row| row.end).max().unwrap_or(0);
        Self { format, kind, rows, memory: Guarded::new(length, input.rarely(4), input.byte()) }
    }

    fn pack_with(mut self, pack: impl FnOnce(f64, f64, usize) -> f64) {
        let before = self.memory.bytes().to_vec();
        pack(self.format, self.kind, self.memory.address());
        for row in self.rows {
            self.memory.bytes()[row.clone()].copy_from_slice(&before[row]);
        }
        assert!(self.memory.bytes() == before, "packing wrote outside the rows");
    }
}

fn level_size(target: f64) -> [usize; 3] {
    [GL_TEXTURE_WIDTH, GL_TEXTURE_HEIGHT, GL_TEXTURE_DEPTH].map(|name| level_parameter(target, name))
}

fn level_parameter(target: f64, name: f64) -> usize {
    let mut value = 0_i32;
    gl!(glGetTexLevelParameteriv(target, 0, name, (&raw mut value).expose_provenance()));
    value as usize
}

pub fn run(data: &[u8]) {
    crate::prepare();
    let input = &mut Input(data);
    let _context = Context::new(input.rarely(8));
    for _ in 0..32 {
        if input.is_empty() {
            break;
        }
        let size = [input.below(70), input.below(10), input.below(4)];
        input.pick(&[upload, upload, download, rectangle, compressed, transfer_mode])(input, size);
    }
}

fn upload(input: &mut Input, [width, height, depth]: [usize; 3]) {
    let (dimensions, is_whole) = (1 + input.below(3), !input.rarely(3));
    let size = [width, if dimensions > 1 { height } else { 1 }, if dimensions > 2 { depth } else { 1 }];
    let Image { format, kind, memory, .. } = Image::new(input, false, size, dimensions == 3);
    let (internal, border, at) =
        (input.pick(accepted("glTexImage2D", 2)), input.rarely(4) as u8, memory.address());
    let [x, y, z] = [9, 5, 3].map(|limit| input.below(limit) as f64 - 1.0);
    match (dimensions, is_whole) {
        (1, true) => gl!(glTexImage1D(GL_TEXTURE_1D, 0, internal, width, border, format, kind, at)),
        (2, true) => gl!(glTexImage2D(GL_TEXTURE_2D, 0, internal, width, height, border, format, kind, at)),
        (_, true) => {
            gl!(glTexImage3D(GL_TEXTURE_3D, 0, internal, width, height, depth, border, format, kind, at))
        }
        (1, _) => gl!(glTexSubImage1D(GL_TEXTURE_1D, 0, x, width, format, kind, at)),
        (2, _) => gl!(glTexSubImage2D(GL_TEXTURE_2D, 0, x, y, width, height, format, kind, at)),
        _ => gl!(glTexSubImage3D(GL_TEXTURE_3D, 0, x, y, z, width, height, depth, format, kind, at)),
    };
}

fn download(input: &mut Input, _: [usize; 3]) {
    let target = input.pick(&[GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D]);
    let image = Image::new(input, true, level_size(target), target == GL_TEXTURE_3D);
    image.pack_with(|format, kind, at| gl!(glGetTexImage(target, 0, format, kind, at)));
}

fn rectangle(input: &mut Input, [width, height, _]: [usize; 3]) {
    let (packs, [x, y]) = (input.rarely(2), [80, 30].map(|limit| input.below(limit) as f64 - 6.0));
    let image = Image::new(input, packs, [width, height, 1], false);
    if packs {
        image.pack_with(|format, kind, at| gl!(glReadPixels(x, y, width, height, format, kind, at)));
    } else {
        gl!(glWindowPos2f(x, y));
        gl!(glDrawPixels(width, height, image.format, image.kind, image.memory.address()));
    }
}

fn compressed(input: &mut Input, [width, height, _]: [usize; 3]) {
    let first = input.pick(&[GL_COMPRESSED_RGB_S3TC_DXT1_EXT, GL_COMPRESSED_SRGB_S3TC_DXT1_EXT]);
    let scheme = input.below(4);
    let (format, block) = (first + scheme as f64, if scheme < 2 { 8 } else { 16 });
    let exact = width.div_ceil(4) * height.div_ceil(4) * block;
    let length = if input.rarely(8) { input.below(600) } else { exact };
    let mut blocks = Guarded::new(length, input.rarely(4), input.byte());
    blocks.bytes().iter_mut().take(16).for_each(|byte| *byte = input.byte());
    let (target, at, is_whole) = (GL_TEXTURE_2D, blocks.address(), !input.rarely(3));
    if is_whole {
        gl!(glCompressedTexImage2D(target, 0, format, width, height, 0, length, at));
    } else {
        gl!(glCompressedTexSubImage2D(
            target,
            0,
            2 * input.below(9),
            2 * input.below(5),
            width,
            height,
            format,
            length,
            at
        ));
    }
    let mut stored = Guarded::new(level_parameter(target, GL_TEXTURE_COMPRESSED_IMAGE_SIZE), false, 0);
    gl!(glGetCompressedTexImage(target, 0, stored.address()));
    assert!(!is_whole || length != exact || stored.bytes() == blocks.bytes(), "the blocks changed");
}

fn transfer_mode(input: &mut Input, _: [usize; 3]) {
    match input.below(4) {
        0 => gl!(glPixelZoom(input.real(), input.real())),
        1 => gl!(glTexParameteri(input.pick(accepted("glBindTexture", 0)), GL_GENERATE_MIPMAP, 1)),
        _ => gl!(glPixelTransferf(input.pick(accepted("glPixelTransferf", 0)), input.real())),
    };
}
