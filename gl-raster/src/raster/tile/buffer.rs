//! A tile's pixels, block by block. A plane is copied in when first needed, and out only if it was written.
//!
//! A tile holds the image's own bits, a vector for each 32-bit word of a block's texels. So copying knows only the
//! size of a texel, and loses nothing of any format.

use super::canvas::{Canvas, Plane, Strip};
use super::{BLOCKS, TILE};
use crate::resource::Rect;
use crate::resource::format::{load_texels, store_texels, with_texel_bytes};
use crate::simd::{I, Isa, LANES, Lanes, align_stack, prefetch, simd};
use crate::system::{OutOfMemory, grow};

/// One word of every pixel.
pub type Blocks = [Lanes; BLOCKS];

const BLOCKS_IN_A_ROW: usize = TILE / 4;
const LARGEST_TEXEL: usize = 16;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    #[default]
    Absent,
    Loaded,
    Written,
}

#[derive(Default)]
struct PlaneBuffer {
    words: Vec<Blocks>,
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
    pub fn reserve(&mut self, canvas: &Canvas) -> Result<(), OutOfMemory> {
        if self.planes.len() < canvas.formats.len() {
            self.planes.resize_with(canvas.formats.len(), PlaneBuffer::default);
        }
        for (plane, format) in self.planes.iter_mut().zip(&canvas.formats) {
            grow(&mut plane.words, format.descriptor().words())?;
        }
        Ok(())
    }

    pub fn begin(&mut self, area: Rect) {
        self.area = area;
        self.prefetched = 0;
        self.planes.iter_mut().for_each(|plane| plane.state = State::Absent);
    }

    pub fn area(&self) -> Rect {
        self.area
    }

    fn row_of_tiles(&self) -> usize {
        self.area.bottom as usize / TILE
    }

    /// Makes the pixels of all the samples from `first` available.
    pub fn open<S: Isa>(&mut self, s: S, canvas: &Canvas, first: Plane, for_writing: bool) {
        let row = self.row_of_tiles();
        for (plane, buffer) in self.planes.iter_mut().enumerate().skip(first).take(canvas.samples) {
            if buffer.state == State::Absent {
                let strip = &mut canvas.strip(row, plane).lock();
                let bytes = canvas.formats[plane].bytes();
                with_texel_bytes!(bytes, BYTES => load::<S, BYTES>(s, strip, self.area, &mut buffer.words));
            }
            buffer.state = buffer.state.max(if for_writing { State::Written } else { State::Loaded });
        }
    }

    /// The caller is about to write every pixel, so the image's are not needed.
    pub fn open_to_replace(&mut self, canvas: &Canvas, first: Plane) {
        self.planes[first..first + canvas.samples].iter_mut().for_each(|plane| plane.state = State::Written);
    }

    /// There may be more than the plane's texels have.
    #[inline(always)]
    pub fn words(&mut self, plane: Plane) -> &mut [Blocks] {
        &mut self.planes[plane].words
    }

    /// Asks for some more rows of the tile to the right, which is likely to come next and to use the same
    /// planes. A few with each batch hide the wait for memory behind shading.
    pub fn prefetch_next(&mut self, canvas: &Canvas) {
        const ROWS: usize = 4;
        let rows = self.prefetched..(self.prefetched + ROWS).min(self.area.height() as usize);
        self.prefetched = rows.end;
        for (plane, _) in self.planes.iter().enumerate().filter(|(_, buffer)| buffer.state != State::Absent) {
            let addresses = canvas.row_addresses(self.row_of_tiles(), plane);
            let bytes = canvas.formats[plane].bytes();
            for row in rows.clone() {
                let row_start = addresses.bottom.wrapping_add(addresses.step.wrapping_mul(row));
                let start = row_start + self.area.right as usize * bytes;
                (0..bytes).for_each(|line| prefetch(std::ptr::without_provenance::<u8>(start + line * TILE)));
            }
        }
    }

    pub fn end<S: Isa>(&mut self, s: S, canvas: &Canvas) {
        for (plane, buffer) in
            self.planes.iter().enumerate().filter(|(_, buffer)| buffer.state == State::Written)
        {
            let strip = &mut canvas.strip(self.row_of_tiles(), plane).lock();
            let bytes = canvas.formats[plane].bytes();
            with_texel_bytes!(bytes, BYTES => store::<S, BYTES>(s, strip, self.area, &buffer.words));
        }
    }
}

/// Four rows of a tile that the target's edge cuts.
type Staging = [[u8; TILE * LARGEST_TEXEL]; 4];

/// Four rows of sixteen pixels become four blocks.
#[inline(always)]
fn to_blocks<S: Isa>(rows: [I<S>; 4]) -> [I<S>; 4] {
    let lower = rows[0].zip::<2>(rows[1]);
    let upper = rows[2].zip::<2>(rows[3]);
    let [a, b] = lower[0].zip::<8>(upper[0]);
    let [c, d] = lower[1].zip::<8>(upper[1]);
    [a, b, c, d]
}

#[inline(always)]
fn to_rows<S: Isa>(blocks: [I<S>; 4]) -> [I<S>; 4] {
    let left = blocks[0].zip::<8>(blocks[1]);
    let right = blocks[2].zip::<8>(blocks[3]);
    let [a, b] = left[0].unzip_pairs(right[0]);
    let [c, d] = left[1].unzip_pairs(right[1]);
    [a, b, c, d]
}

/// Whether the four rows from `bottom` lie wholly inside the target.
#[inline(always)]
fn is_whole(area: Rect, bottom: usize) -> bool {
    area.width() as usize == TILE && bottom + 4 <= area.height() as usize
}

#[simd]
fn load<S: Isa, const BYTES: usize>(s: S, strip: &mut Strip, area: Rect, words: &mut [Blocks]) {
    align_stack();
    let start = area.left as usize * BYTES;
    let length = area.width() as usize * BYTES;
    let height = area.height() as usize;
    let mut staging: Option<Staging> = None;
    for bottom in (0..height).step_by(4) {
        let staged = if is_whole(area, bottom) {
            None
        } else {
            let staging = staging.get_or_insert_with(bytemuck::Zeroable::zeroed);
            for (y, row) in (bottom..height).zip(staging.iter_mut()) {
                row[..length].copy_from_slice(&strip.row(y)[start..][..length]);
            }
            Some(&*staging)
        };
        for x in (0..TILE).step_by(LANES) {
            let mut rows = [[I::splat(s, 0); 4]; 4];
            for (y, row) in rows.iter_mut().enumerate() {
                let texels = match staged {
                    Some(staged) => &staged[y][..],
                    None => &strip.row(bottom + y)[start..],
                };
                *row = load_texels::<S, BYTES>(s, &texels[x * BYTES..]);
            }
            let first_block = bottom / 4 * BLOCKS_IN_A_ROW + x / 4;
            for (word, blocks) in words[..BYTES.div_ceil(4)].iter_mut().enumerate() {
                let four = to_blocks([rows[0][word], rows[1][word], rows[2][word], rows[3][word]]);
                for (block, pixels) in blocks[first_block..][..4].iter_mut().zip(four) {
                    *block = pixels.lanes();
                }
            }
        }
    }
}

#[simd]
fn store<S: Isa, const BYTES: usize>(s: S, strip: &mut Strip, area: Rect, words: &[Blocks]) {
    align_stack();
    let start = area.left as usize * BYTES;
    let length = area.width() as usize * BYTES;
    let height = area.height() as usize;
    let mut staging: Option<Staging> = None;
    for bottom in (0..height).step_by(4) {
        // For each sixteen columns and each word, the four rows.
        let mut groups = [[[I::splat(s, 0); 4]; 4]; TILE / LANES];
        for (word, blocks) in words[..BYTES.div_ceil(4)].iter().enumerate() {
            let row_of_blocks = &blocks[bottom / 4 * BLOCKS_IN_A_ROW..][..BLOCKS_IN_A_ROW];
            for (group, [a, b, c, d]) in groups.iter_mut().zip(row_of_blocks.as_chunks().0) {
                group[word] = to_rows([a.int(s), b.int(s), c.int(s), d.int(s)]);
            }
        }
        for y in 0..4 {
            let row = match is_whole(area, bottom) {
                true => &mut strip.row(bottom + y)[start..][..TILE * BYTES],
                false => &mut staging.get_or_insert_with(bytemuck::Zeroable::zeroed)[y][..TILE * BYTES],
            };
            for (texels, [a, b, c, d]) in row.chunks_exact_mut(LANES * BYTES).zip(&groups) {
                store_texels::<S, BYTES>([a[y], b[y], c[y], d[y]], texels);
            }
        }
        if !is_whole(area, bottom) {
            for (y, row) in (bottom..height).zip(staging.iter().flatten()) {
                strip.row(y)[start..][..length].copy_from_slice(&row[..length]);
            }
        }
    }
}
