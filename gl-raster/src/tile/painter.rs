//! Plays a tile's clears and primitives in order.

use super::clear::clear;
use super::shape::{Setup, Shape};
use super::traverse::{CoveredList, Traversal, traverse, traverse_plain};
use super::{Canvas, TILE, Tests, TileBuffer, Trim};
use crate::assembly::{Bins, Form};
use crate::fragment::{self, Shading};
use crate::plan::Plan;
use crate::queue::PixelDraw;
use crate::simd::{Isa, simd};
use crate::{Clear, OutOfMemory, Rect};
use std::sync::atomic::Ordering;

/// The most shapes that wait for shading.
const SHAPES: usize = 64;

/// A worker's storage, which lasts from one flush to the next.
pub struct TileScratch {
    buffer: TileBuffer,
    covered: Box<CoveredList>,
    fragments: fragment::Scratch,
}

impl TileScratch {
    pub fn new() -> Result<Self, OutOfMemory> {
        Ok(Self {
            buffer: TileBuffer::default(),
            covered: Box::default(),
            fragments: fragment::Scratch::new()?,
        })
    }
}

/// The pass whose fragments are being gathered.
struct Open<'a> {
    number: u32,
    shading: Shading<'a>,
    /// What runs before shading.
    early: Tests,
}

pub struct Painter<'a, 'c> {
    canvas: &'a Canvas<'c>,
    plans: &'a [Plan<'a>],
    pixel_draws: &'a [PixelDraw],
    scratch: &'a mut TileScratch,
    shapes: Vec<Shape<'a>>,
    open: Option<Open<'a>>,
    tile: [usize; 2],
    /// How many have been shaded.
    pub fragments: u64,
}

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
        let mut shapes = Vec::new();
        shapes.try_reserve_exact(SHAPES)?;
        Ok(Self { canvas, plans, pixel_draws, scratch, shapes, open: None, tile: [0; 2], fragments: 0 })
    }

    pub fn begin(&mut self, tile: [usize; 2]) {
        let [x, y] = tile.map(|index| (index * TILE) as i32);
        self.scratch
            .buffer
            .begin(Rect::new(x, y, TILE as i32, TILE as i32).intersect(self.canvas.kind.bounds));
        (self.tile, self.open) = (tile, None);
    }

    pub fn clear<S: Isa>(&mut self, s: S, command: &Clear) {
        self.shade(s);
        clear(s, command, self.canvas, &mut self.scratch.buffer);
    }

    pub fn draw<S: Isa>(&mut self, s: S, bins: &'a Bins) {
        draw(s, self, bins);
    }

    pub fn end<S: Isa>(&mut self, s: S) {
        self.shade(s);
        self.scratch.buffer.end(s, self.canvas);
    }

    #[inline(never)]
    fn open_pass<S: Isa>(&mut self, s: S, number: u32) {
        self.shade(s);
        let shading = Shading::new(&self.plans[number as usize], self.canvas);
        shading.tests.open(s, self.canvas, &mut self.scratch.buffer);
        self.open = Some(Open { number, early: shading.early_tests(), shading });
    }

    /// Finishes the fragments that are waiting.
    #[inline(never)]
    fn shade<S: Isa>(&mut self, s: S) {
        let TileScratch { buffer, covered, fragments } = &mut *self.scratch;
        let blocks = covered.take();
        if let Some(Open { shading, .. }) = self.open.as_ref().filter(|_| !blocks.is_empty()) {
            self.fragments += shading.run(s, self.canvas, &self.shapes, blocks, fragments, buffer);
            if let Some(counter) = shading.plan.counter {
                let samples = blocks
                    .iter()
                    .flat_map(|block| block.coverage.0)
                    .map(|lanes| u64::from(lanes.count_ones()));
                counter.fetch_add(samples.sum(), Ordering::Relaxed);
            }
        }
        self.shapes.clear();
    }
}

#[simd]
fn draw<'a, S: Isa>(s: S, painter: &mut Painter<'a, '_>, bins: &'a Bins) {
    let (tile, samples) = (painter.scratch.buffer.area(), painter.canvas.samples);
    bins.for_each_in(
        s,
        painter.tile,
        #[inline(always)]
        |primitive| {
            if painter.open.as_ref().is_none_or(|open| open.number != primitive.pass) {
                painter.open_pass(s, primitive.pass);
            }
            let Some(Open { shading: Shading { plan, .. }, early, .. }) = &painter.open else { return };
            let setup = Setup { plan, store: &bins.vertices, primitive, tile };
            let Some((outline, shape)) = setup.run(painter.pixel_draws) else { return };

            let TileScratch { buffer, covered, .. } = &mut *painter.scratch;
            let (subject, before) = ((&outline, &shape, painter.shapes.len() as u8), covered.len());
            let is_triangle = matches!(primitive.form, Form::Triangle { .. });
            let stipple = plan.primitive.polygon.stipple.as_ref().filter(|_| is_triangle);
            if samples == 1
                && early.stencil.is_none()
                && stipple.is_none()
                && matches!(shape.trim, Trim::None)
            {
                traverse_plain(
                    s,
                    subject,
                    early.depth.map(|rule| (rule, &mut buffer.words(rule.plane)[0])),
                    covered,
                );
            } else {
                traverse(s, &Traversal { plan, samples, tests: early, stipple }, subject, buffer, covered);
            }
            if covered.len() > before {
                painter.shapes.push(shape);
                if covered.is_full() || painter.shapes.len() == SHAPES {
                    painter.shade(s);
                }
            }
        },
    );
}
