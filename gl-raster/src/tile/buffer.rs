//! A tile's pixels, block by block. A plane is copied in when first needed, and out only if it was written.

use super::canvas::{Canvas, Plane, Strip};
use super::{BLOCKS, TILE};
use crate::simd::{I, Isa, Lanes, prefetch, simd};
use crate::state::ColorMask;
use crate::{Format, OutOfMemory, Rect, Swizzle};
use bytemuck::Zeroable;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Absent,
    Loaded,
    Written,
}

/// A pixel is one `Bgra8` or depth-stencil word, or the two words of `Rgba16`, whatever the image's format.
struct PlaneBuffer {
    words: Box<[[Lanes; BLOCKS]; 2]>,
    state: State,
}

#[derive(Default)]
pub struct TileBuffer {
    planes: Vec<PlaneBuffer>,
    /// The tile's pixels that are inside the target.
    area: Rect,
    /// How many rows of the next tile have been asked for.
    prefetched: usize,
}

impl TileBuffer {
    pub fn reserve(&mut self, planes: usize) -> Result<(), OutOfMemory> {
        while self.planes.len() < planes {
            let words = crate::image::zeroed()?;
            self.planes.push(PlaneBuffer { words, state: State::Absent });
        }
        Ok(())
    }

    pub fn begin(&mut self, area: Rect) {
        (self.area, self.prefetched) = (area, 0);
        self.planes.iter_mut().for_each(|plane| plane.state = State::Absent);
    }

    pub fn area(&self) -> Rect {
        self.area
    }

    /// Makes the pixels of all the samples from `first` available.
    pub fn open<S: Isa>(&mut self, s: S, canvas: &Canvas, first: Plane, for_writing: bool) {
        for (plane, buffer) in self.planes.iter_mut().enumerate().skip(first).take(canvas.samples) {
            if buffer.state == State::Absent {
                let mut strip = canvas.strip(self.area.bottom as usize / TILE, plane).lock();
                load(s, &mut strip, canvas.formats[plane], self.area, &mut buffer.words);
            }
            buffer.state = buffer.state.max(if for_writing { State::Written } else { State::Loaded });
        }
    }

    /// The caller is about to write every pixel, so the image's are not needed.
    pub fn open_to_replace(&mut self, canvas: &Canvas, first: Plane) {
        self.planes[first..first + canvas.samples].iter_mut().for_each(|plane| plane.state = State::Written);
    }

    #[inline(always)]
    pub fn words(&mut self, plane: Plane) -> &mut [[Lanes; BLOCKS]; 2] {
        &mut self.planes[plane].words
    }

    /// Asks for some more rows of the tile to the right, which is likely to come next and to use the same
    /// planes. A few with each batch hide the wait for memory behind shading.
    pub fn prefetch_next(&mut self, canvas: &Canvas) {
        const ROWS: usize = 4;
        let rows = self.prefetched..(self.prefetched + ROWS).min(self.area.height() as usize);
        self.prefetched = rows.end;
        for (plane, _) in self.planes.iter().enumerate().filter(|(_, buffer)| buffer.state != State::Absent) {
            let (addresses, bytes) = (
                canvas.row_addresses(self.area.bottom as usize / TILE, plane),
                canvas.formats[plane].bytes(),
            );
            for row in rows.clone() {
                let start = addresses.bottom.wrapping_add(addresses.step.wrapping_mul(row))
                    + self.area.right as usize * bytes;
                (0..bytes).for_each(|line| prefetch(std::ptr::without_provenance::<u8>(start + line * TILE)));
            }
        }
    }

    pub fn end<S: Isa>(&mut self, s: S, canvas: &Canvas) {
        for (plane, buffer) in
            self.planes.iter().enumerate().filter(|(_, buffer)| buffer.state == State::Written)
        {
            let mut strip = canvas.strip(self.area.bottom as usize / TILE, plane).lock();
            store(s, &mut strip, canvas.formats[plane], self.area, &buffer.words);
        }
    }
}

/// Four rows of a tile, each with the first word of its pixels and then the second.
type Staging = [[[u32; TILE]; 2]; 4];

/// The format in which a tile holds an image of `format`.
pub fn working_format(format: Format) -> Format {
    match format.channel_bits() {
        8 => Format::Bgra8,
        16 => Format::Rgba16,
        _ => format,
    }
}

fn is_stored_as_worked(format: Format) -> bool {
    matches!(format, Format::Bgra8 | Format::Bgrx8 | Format::Depth24Stencil8)
}

/// Four rows of sixteen pixels become four blocks.
#[inline(always)]
fn to_blocks<S: Isa>(rows: [I<S>; 4]) -> [I<S>; 4] {
    let (lower, upper) = (rows[0].zip::<2>(rows[1]), rows[2].zip::<2>(rows[3]));
    let ([a, b], [c, d]) = (lower[0].zip::<8>(upper[0]), lower[1].zip::<8>(upper[1]));
    [a, b, c, d]
}

#[inline(always)]
fn to_rows<S: Isa>(blocks: [I<S>; 4]) -> [I<S>; 4] {
    let (left, right) = (blocks[0].zip::<8>(blocks[1]), blocks[2].zip::<8>(blocks[3]));
    let ([a, b], [c, d]) = (left[0].unzip_pairs(right[0]), left[1].unzip_pairs(right[1]));
    [a, b, c, d]
}

#[simd]
fn load<S: Isa>(s: S, strip: &mut Strip, format: Format, area: Rect, words: &mut [[Lanes; BLOCKS]; 2]) {
    let (start, height) = (area.left as usize * format.bytes(), area.height() as usize);
    let opaque = if format == Format::Bgrx8 { 0xff << 24 } else { 0 };
    let mut staging: Option<Staging> = None;
    for bottom in (0..height).step_by(4) {
        let is_direct = is_stored_as_worked(format) && area.width() as usize == TILE && bottom + 4 <= height;
        if !is_direct {
            for (y, row) in (bottom..height).zip(staging.get_or_insert_with(Staging::zeroed)) {
                decode_row(format, &strip.row(y)[start..][..area.width() as usize * format.bytes()], row);
            }
        }
        for (word, blocks) in words.iter_mut().enumerate().take(working_format(format).bytes() / 4) {
            for (group, blocks) in blocks[4 * bottom..][..16].as_chunks_mut::<4>().0.iter_mut().enumerate() {
                let mut rows = [I::splat(s, 0); 4];
                for (y, row) in rows.iter_mut().enumerate() {
                    let bytes = match &staging {
                        Some(staging) if !is_direct => bytemuck::cast_slice(&staging[y][word]),
                        _ => &strip.row(bottom + y)[start..],
                    };
                    *row = I::load(s, &bytes.as_chunks::<64>().0[group]) | opaque;
                }
                for (block, pixels) in blocks.iter_mut().zip(to_blocks(rows)) {
                    *block = pixels.lanes();
                }
            }
        }
    }
}

#[simd]
fn store<S: Isa>(s: S, strip: &mut Strip, format: Format, area: Rect, words: &[[Lanes; BLOCKS]; 2]) {
    let (start, height) = (area.left as usize * format.bytes(), area.height() as usize);
    let mut staging: Option<Staging> = None;
    for bottom in (0..height).step_by(4) {
        let is_direct = is_stored_as_worked(format) && area.width() as usize == TILE && bottom + 4 <= height;
        for (word, blocks) in words.iter().enumerate().take(working_format(format).bytes() / 4) {
            let mut rows = [[I::splat(s, 0); 4]; 4];
            for (rows, [a, b, c, d]) in rows.iter_mut().zip(blocks[4 * bottom..][..16].as_chunks().0) {
                *rows = to_rows([a.int(s), b.int(s), c.int(s), d.int(s)]);
            }
            for y in 0..4 {
                let bytes = match is_direct {
                    true => &mut strip.row(bottom + y)[start..][..4 * TILE],
                    false => {
                        bytemuck::cast_slice_mut(&mut staging.get_or_insert_with(Staging::zeroed)[y][word])
                    }
                };
                for (bytes, rows) in bytes.as_chunks_mut().0.iter_mut().zip(&rows) {
                    *bytes = rows[y].bytes();
                }
            }
        }
        for (y, row) in (bottom..height).zip(staging.iter().filter(|_| !is_direct).flatten()) {
            encode_row(format, row, &mut strip.row(y)[start..][..area.width() as usize * format.bytes()]);
        }
    }
}

fn decode_row(format: Format, bytes: &[u8], words: &mut [[u32; TILE]; 2]) {
    if is_stored_as_worked(format) {
        return bytemuck::cast_slice_mut(&mut words[0])[..bytes.len()].copy_from_slice(bytes);
    }
    for (x, pixel) in bytes.chunks_exact(format.bytes()).enumerate() {
        let mut working = [0u32; 2];
        working_format(format).encode(format.decode(pixel), bytemuck::cast_slice_mut(&mut working));
        [words[0][x], words[1][x]] = working;
    }
}

fn encode_row(format: Format, words: &[[u32; TILE]; 2], bytes: &mut [u8]) {
    if is_stored_as_worked(format) {
        return bytes.copy_from_slice(&bytemuck::cast_slice(&words[0])[..bytes.len()]);
    }
    for (x, pixel) in bytes.chunks_exact_mut(format.bytes()).enumerate() {
        format
            .encode(working_format(format).decode(bytemuck::cast_slice(&[words[0][x], words[1][x]])), pixel);
    }
}

/// The bits of a tile's pixel that `mask` lets a colour change. A missing alpha must go on reading as one.
pub fn writable_bits(mask: ColorMask, format: Format) -> [u32; 2] {
    let [red, green, blue, alpha] = match mask {
        ColorMask::Rgba(channels) => channels.map(u32::from),
        ColorMask::Index(bits) => return [u32::from(bits) << 16, 0],
    };
    let alpha = match format.swizzle() {
        [_, _, _, Swizzle::One] => 0,
        [first, _, _, last] if first == last => red,
        _ => alpha,
    };
    match format.channel_bits() {
        8 => [(blue | green << 8 | red << 16 | alpha << 24) * 0xff, 0],
        _ => [(red | green << 16) * 0xffff, (blue | alpha << 16) * 0xffff],
    }
}
