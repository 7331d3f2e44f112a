//! Plays a tile's clears and primitives in order.

use crate::raster::coverage::{
    BlockList, Candidates, CoarseDepth, CoverageShape, CoveredList, Outline, Primitives, Setup, Traversal,
    test_candidates, traverse, traverse_plain,
};
use crate::raster::fragment::{self, Shading};
use crate::raster::pass::Plan;
use crate::raster::record::{Bins, Kind, Prepared, Record, Tag};
use crate::raster::tile::{BLOCKS, Canvas, TILE, Tests, TileBuffer, clear};
use crate::resource::{Clear, PixelDraw, Rect};
use crate::simd::{Isa, simd};
use crate::system::OutOfMemory;
use std::sync::atomic::Ordering;

/// A worker's storage, which lasts from one flush to the next.
pub struct TileScratch {
    buffer: TileBuffer,
    candidates: Box<Candidates>,
    lists: Box<[BlockList; 2]>,
    coarse_depth: Box<CoarseDepth>,
    covered: Box<CoveredList>,
    fragments: fragment::Scratch,
}

impl TileScratch {
    pub fn new() -> Result<Self, OutOfMemory> {
        let fragments = fragment::Scratch::new()?;
        Ok(Self {
            buffer: TileBuffer::default(),
            candidates: Box::default(),
            lists: Box::default(),
            coarse_depth: Box::default(),
            covered: Box::default(),
            fragments,
        })
    }
}

pub struct Painter<'a, 'c> {
    canvas: &'a Canvas<'c>,
    plans: &'a [Plan<'a>],
    pixel_draws: &'a [PixelDraw],
    scratch: &'a mut TileScratch,
    primitives: Box<Primitives<'a>>,
    primitive_count: usize,
    tile: [usize; 2],
    /// The pass whose fragments are being gathered, or [`NO_PASS`].
    pass: u32,
    shading: Option<Shading<'a>>,
    /// What runs before shading.
    early: Tests,
    /// One sample, no stencil and no polygon stipple.
    is_plain: bool,
    /// How many have been shaded.
    pub fragments: u64,
}

const NO_PASS: u32 = u32::MAX;

impl<'a, 'c> Painter<'a, 'c> {
    pub fn new(
        canvas: &'a Canvas<'c>,
        plans: &'a [Plan<'a>],
        pixel_draws: &'a [PixelDraw],
        scratch: &'a mut TileScratch,
    ) -> Result<Self, OutOfMemory> {
        scratch.buffer.reserve(canvas)?;
        scratch.fragments.reserve(plans)?;
        scratch.covered.take();
        scratch.candidates.length = 0;
        Ok(Self {
            canvas,
            plans,
            pixel_draws,
            scratch,
            primitives: Box::default(),
            primitive_count: 0,
            tile: [0; 2],
            pass: NO_PASS,
            shading: None,
            early: Tests::default(),
            is_plain: false,
            fragments: 0,
        })
    }

    pub fn begin(&mut self, tile: [usize; 2]) {
        let [x, y] = tile.map(|index| (index * TILE) as i32);
        self.scratch
            .buffer
            .begin(Rect::new(x, y, TILE as i32, TILE as i32).intersect(self.canvas.kind.bounds));
        (self.tile, self.pass) = (tile, NO_PASS);
        self.scratch.coarse_depth.forget();
    }

    pub fn clear<S: Isa>(&mut self, s: S, command: &Clear) {
        self.shade(s);
        clear(s, command, self.canvas, &mut self.scratch.buffer);
        self.scratch.coarse_depth.forget();
    }

    pub fn draw<S: Isa>(&mut self, s: S, bins: &'a Bins) {
        draw(s, self, bins);
    }

    pub fn end<S: Isa>(&mut self, s: S) {
        self.shade(s);
        self.scratch.buffer.end(s, self.canvas);
    }

    #[inline(never)]
    fn open_pass<S: Isa>(&mut self, s: S, pass: u32) {
        self.shade(s);
        let shading = self.shading.insert(Shading::new(&self.plans[pass as usize], self.canvas));
        shading.tests.open(s, self.canvas, &mut self.scratch.buffer);
        (self.pass, self.early) = (pass, shading.early_tests());
        if shading.tests.may_raise_depths() {
            self.scratch.coarse_depth.forget();
        }
        let has_stipple = shading.plan.primitive.polygon.stipple.is_some();
        self.is_plain = self.canvas.samples == 1 && self.early.stencil.is_none() && !has_stipple;
    }

    fn test_candidates<S: Isa>(&mut self, s: S) {
        let TileScratch { buffer, candidates, covered, .. } = &mut *self.scratch;
        if candidates.length > 0 {
            test_candidates(
                s,
                candidates,
                &self.primitives,
                self.early.depth.map(|rule| (rule, &mut buffer.words(rule.plane)[0])),
                covered,
            );
        }
    }

    /// For a primitive that cannot join the candidates. Its shape has its varyings.
    #[inline(never)]
    fn traverse<S: Isa>(&mut self, s: S, record: Record<'a>) {
        self.test_candidates(s);
        let plan = &self.plans[self.pass as usize];
        let tag = record.tag();
        let number = self.primitive_count as u8;
        let primitive = &mut self.primitives[number];
        let TileScratch { buffer, coarse_depth, lists, covered, .. } = &mut *self.scratch;
        let outline: Option<Outline> = match tag.has(Tag::PREPARED) {
            true => Some(primitive.small.widen(primitive.start)),
            false => {
                Setup { plan, raw: record.header(), tile: buffer.area() }.run(self.pixel_draws, primitive)
            }
        };
        let Some(outline) = &outline else { return };
        if self.is_plain && matches!(primitive.coverage_shape, CoverageShape::None) {
            let depth = self.early.depth.map(|rule| (rule, &mut buffer.words(rule.plane)[0]));
            traverse_plain(s, (outline, primitive, number), depth, coarse_depth, lists, covered);
        } else {
            let stipple =
                if tag.kind() == Kind::Triangle { plan.primitive.polygon.stipple.as_ref() } else { None };
            let how = &Traversal { plan, samples: self.canvas.samples, tests: &self.early, stipple };
            traverse(s, how, (outline, primitive, number), buffer, lists, covered);
        }
    }

    /// Finishes the fragments that are waiting.
    #[inline(never)]
    fn shade<S: Isa>(&mut self, s: S) {
        self.test_candidates(s);
        let TileScratch { buffer, covered, fragments, .. } = &mut *self.scratch;
        let blocks = covered.take();
        if !blocks.is_empty()
            && let Some(shading) = &self.shading
        {
            self.fragments += shading.run(s, self.canvas, &self.primitives, blocks, fragments, buffer);
            if let Some(counter) = shading.plan.counter {
                let samples = blocks
                    .iter()
                    .flat_map(|block| block.coverage.0)
                    .map(|lanes| u64::from(lanes.count_ones()));
                counter.fetch_add(samples.sum(), Ordering::Relaxed);
            }
        }
        self.primitive_count = 0;
    }
}

#[simd]
fn draw<'a, S: Isa>(s: S, painter: &mut Painter<'a, '_>, bins: &'a Bins) {
    let tile = painter.scratch.buffer.area();
    bins.for_each_in(
        s,
        painter.tile,
        #[inline(always)]
        |record| {
            let tag = record.tag();
            if tag.pass() != painter.pass {
                painter.open_pass(s, tag.pass());
            }
            let primitive = &mut painter.primitives[painter.primitive_count as u8];
            primitive.load(&painter.plans[tag.pass() as usize], record, tile);
            if tag.has(Tag::PREPARED) && painter.is_plain {
                let prepared: &Prepared = record.header();
                painter.scratch.candidates.add(
                    s,
                    &prepared.outline,
                    primitive.start,
                    painter.primitive_count,
                );
            } else {
                painter.traverse(s, record);
            }
            painter.primitive_count += 1;
            if painter.scratch.candidates.length + painter.scratch.covered.len() >= BLOCKS
                || painter.primitive_count == Primitives::CAPACITY
            {
                painter.shade(s);
            }
        },
    );
}
