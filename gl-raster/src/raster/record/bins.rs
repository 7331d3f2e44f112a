//! A job's records, and the tiles that each may touch.
//!
//! There is a list for each row of tiles, not for each tile, so a primitive that fills the target costs a few
//! entries. A tile finds its own by testing sixteen entries at a time.

use super::{Record, Unit};
use crate::raster::tile::TILE_SHIFT;
use crate::simd::{I, Isa, LANES, Lanes, set_bits, simd};
use crate::system::OutOfMemory;
use std::ops::Range;

/// The entries of one row of tiles. An entry's upper half is where a record starts in its sheet, and its lower
/// half has the first and last column.
#[derive(Default)]
struct Band(Vec<u32>);

/// For sixteen primitives: the first and last column of tiles, then the first and last row, a byte each.
pub struct TileSpans(Lanes);

impl TileSpans {
    /// From the first and last pixel along x, then along y.
    #[inline(always)]
    pub fn of_pixels<S: Isa>(bounds: [[I<S>; 2]; 2]) -> Self {
        let mut spans = bounds[0][0].constant(0);
        for (byte, pixel) in (0..).zip(bounds.as_flattened()) {
            spans = spans | (*pixel >> TILE_SHIFT) << (8 * byte);
        }
        Self(spans.lanes())
    }

    /// The columns, as the lower half of an entry, and the rows.
    #[inline(always)]
    fn get(&self, lane: usize) -> (u32, Range<usize>) {
        let span = self.0.0[lane % LANES];
        let [_, _, first_row, last_row] = span.to_le_bytes().map(usize::from);
        (span & 0xffff, first_row..last_row + 1)
    }
}

/// Every so many units of records start a new set of bands.
const SHEET: usize = 1 << 16;
/// Its first column is after its last.
const PADDING: u32 = 0x00ff;

#[derive(Default)]
pub struct Bins {
    /// Only grows, so that reuse costs no clearing.
    records: Vec<Unit>,
    used: usize,
    /// `rows` for each sheet.
    bands: Vec<Band>,
    rows: usize,
    /// For each row, the first and last column that any entry has.
    reach: Vec<[u8; 2]>,
    /// A primitive was lost for want of memory.
    pub failure: Option<OutOfMemory>,
}

/// Of the CPU's caches.
const UNITS_IN_A_LINE: usize = 64 / size_of::<Unit>();

impl Bins {
    pub fn reset(&mut self, rows: usize) {
        self.bands.resize_with(rows, Band::default);
        self.bands.iter_mut().for_each(|band| band.0.clear());
        self.reach.clear();
        self.reach.resize(rows, [u8::MAX, 0]);
        (self.used, self.rows, self.failure) = (0, rows, None);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.records[..]) + self.bands.iter().map(|band| 4 * band.0.capacity()).sum::<usize>()
    }

    /// Adds `count` records of `stride` units, and returns room for sixteen. The lanes in `shown` are entered
    /// under their `spans`.
    #[inline(always)]
    pub fn add_records(
        &mut self,
        stride: usize,
        spans: &TileSpans,
        shown: u16,
        count: usize,
    ) -> Result<&mut [Unit], OutOfMemory> {
        let mut start = self.used;
        if start % SHEET + LANES * stride > SHEET {
            start = start.next_multiple_of(SHEET);
        }
        let (first_band, end) = (start / SHEET * self.rows, start + LANES * stride);
        if self.records.len() < end || self.bands.len() == first_band {
            self.grow(end, first_band + self.rows)?;
        }
        let bands = &mut self.bands[first_band..];
        for lane in set_bits(shown) {
            let (columns, rows) = spans.get(lane);
            let place_in_sheet = (start % SHEET + lane * stride) as u32;
            let entry = place_in_sheet << 16 | columns;
            for Band(entries) in &mut bands[rows] {
                // Room for the padding too.
                if entries.capacity() - entries.len() < LANES && entries.try_reserve(LANES).is_err() {
                    self.failure = Some(OutOfMemory);
                } else {
                    entries.push(entry);
                }
            }
        }
        self.used = start + count * stride;
        // Records are written a word of sixteen at a time, in which the CPU sees no stream to fetch ahead.
        let later = self.records.as_ptr().wrapping_add(end + LANES * stride);
        (0..LANES * stride)
            .step_by(UNITS_IN_A_LINE)
            .for_each(|unit| crate::simd::prefetch(later.wrapping_add(unit)));
        Ok(&mut self.records[start..end])
    }

    #[cold]
    fn grow(&mut self, units: usize, bands: usize) -> Result<(), OutOfMemory> {
        self.records.try_reserve(units.saturating_sub(self.records.len()))?;
        self.records.resize(self.records.len().max(units), [0; 4]);
        self.bands.try_reserve(bands - self.bands.len())?;
        self.bands.resize_with(bands, Band::default);
        Ok(())
    }

    /// Pads each band to whole vectors.
    pub fn finish<S: Isa>(&mut self, s: S, outcome: Result<(), OutOfMemory>) {
        self.failure = self.failure.or(outcome.err());
        for (index, Band(entries)) in self.bands.iter_mut().enumerate().filter(|(_, band)| !band.0.is_empty())
        {
            entries.resize(entries.len().next_multiple_of(LANES), PADDING);
            let ([first, last], reach) = (columns(s, entries), &mut self.reach[index % self.rows]);
            *reach = [first.min(reach[0]), last.max(reach[1])];
        }
    }

    pub fn reaches(&self, [column, row]: [usize; 2]) -> bool {
        let [first, last] = self.reach[row].map(usize::from);
        first <= column && column <= last
    }

    /// A rough measure of the work in the tiles.
    pub fn tile_visits(&self, enough: usize) -> usize {
        let entries = self.bands.iter().flat_map(|band| &band.0).take(enough * LANES);
        entries
            .map(|entry| (usize::from((entry >> 8) as u8) + 1).saturating_sub(usize::from(*entry as u8)))
            .sum()
    }

    /// Visits the records that may touch a tile, in order.
    #[inline(always)]
    pub fn for_each_in<'a, S: Isa>(
        &'a self,
        s: S,
        [column, row]: [usize; 2],
        mut visit: impl FnMut(Record<'a>),
    ) {
        const AHEAD: usize = 8 * LANES;
        let mut found = [0; AHEAD + LANES];
        for (sheet, band) in self.bands[row..].iter().step_by(self.rows).enumerate() {
            let records = &self.records[(sheet * SHEET).min(self.records.len())..];
            for entries in band.0.chunks(AHEAD) {
                let mut count = 0;
                for entries in entries.as_chunks::<LANES>().0 {
                    let entries = I::load(s, entries);
                    let touching = ((entries & 0xff).le(column as i32)
                        & (entries & 0xff00).ge((column as i32) << 8))
                    .bits();
                    entries.shift_down(16).store_compressed(
                        touching,
                        found[count..].first_chunk_mut().expect("it has a spare vector"),
                    );
                    count += touching.count_ones() as usize;
                }
                // Another worker may have written them, so ask for them all before any is needed.
                for start in &found[..count] {
                    let record = records.as_ptr().wrapping_add(*start as usize);
                    [0, 4, 8].into_iter().for_each(|unit| crate::simd::prefetch(record.wrapping_add(unit)));
                }
                for start in &found[..count] {
                    visit(Record::new(&records[*start as usize..]));
                }
            }
        }
    }
}

/// The first and the last column that any entry has.
#[simd]
fn columns<S: Isa>(s: S, entries: &[u32]) -> [u8; 2] {
    let (mut least, mut most) = (I::splat(s, 0xff), I::splat(s, 0));
    for entries in entries.as_chunks::<LANES>().0 {
        (least, most) = (least.min(I::load(s, entries) & 0xff), most.max(I::load(s, entries) & 0xff00));
    }
    [!((!least).greatest() as u8), (most.greatest() >> 8) as u8]
}
