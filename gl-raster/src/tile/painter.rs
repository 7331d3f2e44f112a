//! Plays a tile's clears and primitives in order.

use super::clear::clear;
use super::covered::CoveredList;
use super::horizon::Horizon;
use super::shape::{Outline, Setup, Shapes};
use super::small::{Candidates, test_candidates};
use super::traverse::{BlockList, Traversal, traverse, traverse_plain};
use super::{BLOCKS, Canvas, TILE, Tests, TileBuffer, Trim};
use crate::assembly::Bins;
use crate::fragment::{self, Shading};
use crate::plan::Plan;
use crate::queue::PixelDraw;
use crate::record::{Kind, PIXEL, Prepared, Record, Tag};
use crate::simd::{Isa, simd};
use crate::{Clear, OutOfMemory, Rect};
use std::sync::atomic::Ordering;

/// A worker's storage, which lasts from one flush to the next.
pub struct TileScratch {
    buffer: TileBuffer,
    candidates: Box<Candidates>,
    lists: Box<[BlockList; 2]>,
    horizon: Box<Horizon>,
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
            horizon: Box::default(),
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
    shapes: Box<Shapes<'a>>,
    shape_count: usize,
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
        scratch.buffer.reserve(canvas.formats.len())?;
        scratch.fragments.reserve(plans)?;
        scratch.covered.take();
        scratch.candidates.length = 0;
        Ok(Self {
            canvas,
            plans,
            pixel_draws,
            scratch,
            shapes: Box::default(),
            shape_count: 0,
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
        self.scratch.horizon.forget();
    }

    pub fn clear<S: Isa>(&mut self, s: S, command: &Clear) {
        self.shade(s);
        clear(s, command, self.canvas, &mut self.scratch.buffer);
        self.scratch.horizon.forget();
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
            self.scratch.horizon.forget();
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
                &self.shapes,
                self.early.depth.map(|rule| (rule, &mut buffer.words(rule.plane)[0])),
                covered,
            );
        }
    }

    /// For a primitive that cannot join the candidates. Its shape has its varyings.
    #[inline(never)]
    fn traverse<S: Isa>(&mut self, s: S, record: Record<'a>) {
        self.test_candidates(s);
        let (plan, number, tag) = (&self.plans[self.pass as usize], self.shape_count as u8, record.tag());
        let (TileScratch { buffer, horizon, lists, covered, .. }, shape) =
            (&mut *self.scratch, &mut self.shapes[number]);
        let outline: Option<Outline> = match tag.has(Tag::PREPARED) {
            true => Some(shape.small.widen(shape.start)),
            false => Setup { plan, raw: record.header(), tile: buffer.area() }.run(self.pixel_draws, shape),
        };
        let Some(outline) = &outline else { return };
        if self.is_plain && matches!(shape.trim, Trim::None) {
            let depth = self.early.depth.map(|rule| (rule, &mut buffer.words(rule.plane)[0]));
            traverse_plain(s, (outline, shape, number), depth, horizon, lists, covered);
        } else {
            let stipple = plan.primitive.polygon.stipple.as_ref().filter(|_| tag.kind() == Kind::Triangle);
            let how = &Traversal { plan, samples: self.canvas.samples, tests: &self.early, stipple };
            traverse(s, how, (outline, shape, number), buffer, lists, covered);
        }
    }

    /// Finishes the fragments that are waiting.
    #[inline(never)]
    fn shade<S: Isa>(&mut self, s: S) {
        self.test_candidates(s);
        let TileScratch { buffer, covered, fragments, .. } = &mut *self.scratch;
        let blocks = covered.take();
        if let Some(shading) = self.shading.as_ref().filter(|_| !blocks.is_empty()) {
            self.fragments += shading.run(s, self.canvas, &self.shapes, blocks, fragments, buffer);
            if let Some(counter) = shading.plan.counter {
                let samples = blocks
                    .iter()
                    .flat_map(|block| block.coverage.0)
                    .map(|lanes| u64::from(lanes.count_ones()));
                counter.fetch_add(samples.sum(), Ordering::Relaxed);
            }
        }
        self.shape_count = 0;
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
            let (shape, kept) =
                (&mut painter.shapes[painter.shape_count as u8], &painter.plans[tag.pass() as usize].kept);
            (shape.tag, shape.varyings, shape.trim) =
                (tag, record.varyings(kept.count(tag.has(Tag::PROJECTIVE))), Trim::None);
            if tag.has(Tag::PREPARED) {
                let prepared: &Prepared = record.header();
                shape.planes = prepared.planes;
                shape.small = prepared.outline;
                let start = prepared.outline.start_of(tile);
                let anchor = |axis: usize| (PIXEL / 2 - i32::from(start[axis])) as f32 / PIXEL as f32;
                (shape.anchor, shape.start) = ([anchor(0), anchor(1)], start);
                if painter.is_plain {
                    painter.scratch.candidates.add(s, &prepared.outline, start, painter.shape_count);
                }
            }
            if !(tag.has(Tag::PREPARED) && painter.is_plain) {
                painter.traverse(s, record);
            }
            painter.shape_count += 1;
            if painter.scratch.candidates.length + painter.scratch.covered.len() >= BLOCKS
                || painter.shape_count == Shapes::CAPACITY
            {
                painter.shade(s);
            }
        },
    );
}
