//! Plays clears and primitives on a copy of one pixel's tile, and says what each does to that pixel.
//!
//! Every value comes from the stages that really draw. The copy is never stored, so the target stays as it was.

use super::coverage::{BlockList, Covered, CoveredList, Primitive, Primitives, Setup, Traversal, traverse};
use super::fragment::{self, Shading};
use super::pass::Plan;
use super::record::{Bins, Kind, Record, Tag};
use super::tile::{Canvas, Grid, Plane, TILE, Tests, TileBuffer, clear};
use crate::resource::pixel_history::{Cause, Components, PixelEvent, Step, Stored};
use crate::resource::state::PrimitiveState;
use crate::resource::{Clear, PixelDraw, Rect};
use crate::simd::{I, Isa, bits_of};
use crate::system::OutOfMemory;

/// A pass as a probe draws it.
pub struct ProbedPass<'a> {
    /// It culls nothing, and its scissor is the pixel.
    pub plan: &'a Plan<'a>,
    /// The scissor and the culling that it really has.
    pub state: &'a PrimitiveState,
    /// Its primitives are polygons, whatever they are drawn as.
    pub has_polygons: bool,
}

pub struct Probe<'a, 'c> {
    canvas: &'a Canvas<'c>,
    pixel_draws: &'a [PixelDraw],
    pixel: Rect,
    pub tile: [usize; 2],
    block: u8,
    /// Of the pixel in its block.
    lane: usize,
    buffer: TileBuffer,
    fragments: fragment::Scratch,
    lists: Box<[BlockList; 2]>,
    covered: Box<CoveredList>,
}

impl<'a, 'c> Probe<'a, 'c> {
    /// `pixel` is inside the canvas.
    pub fn new<S: Isa>(
        s: S,
        canvas: &'a Canvas<'c>,
        plans: &[Plan],
        pixel_draws: &'a [PixelDraw],
        pixel: Rect,
    ) -> Result<Self, OutOfMemory> {
        let tile = [pixel.left, pixel.bottom].map(|at| at as usize / TILE);
        let [left, bottom] = tile.map(|index| (index * TILE) as i32);
        let area = Rect::new(left, bottom, TILE as i32, TILE as i32).intersect(canvas.kind.bounds);
        let mut buffer = TileBuffer::default();
        buffer.reserve(canvas)?;
        buffer.begin(area);
        for plane in (0..canvas.formats.len()).step_by(canvas.samples) {
            buffer.open(s, canvas, plane, false);
        }
        let mut fragments = fragment::Scratch::new()?;
        fragments.reserve(plans)?;

        let in_tile = pixel.relative_to(area);
        let blocks = in_tile.in_blocks();
        let lanes = Grid::of(in_tile).lanes(4 * blocks.left as u32, 4 * blocks.bottom as u32);
        Ok(Self {
            canvas,
            pixel_draws,
            pixel,
            tile,
            block: (blocks.bottom * (TILE / 4) as i32 + blocks.left) as u8,
            lane: lanes.trailing_zeros() as usize,
            buffer,
            fragments,
            lists: Box::default(),
            covered: Box::default(),
        })
    }

    pub fn clear<S: Isa>(&mut self, s: S, command: &Clear) -> PixelEvent {
        let before = self.stored(s);
        clear(s, command, self.canvas, &mut self.buffer);
        let steps =
            Vec::from_iter((!command.area.contains(self.pixel)).then_some(Step::Scissored(command.area)));
        let samples = (1 << self.canvas.samples) - 1;
        PixelEvent { cause: Cause::Clear, samples, steps, before, after: self.stored(s) }
    }

    /// Gives `report` an event for each record that covers the pixel.
    pub fn draw<S: Isa>(
        &mut self,
        s: S,
        bins: &Bins,
        passes: &[ProbedPass],
        report: &mut dyn FnMut(PixelEvent),
    ) {
        let mut primitives = Box::<Primitives>::default();
        bins.for_each_in(s, self.tile, |record| {
            let pass = &passes[record.tag().pass() as usize];
            if let Some(covered) = self.cover(s, pass.plan, record, &mut primitives[0]) {
                report(self.follow(s, pass, &primitives, covered));
            }
        });
    }

    /// Sets the record up as the first primitive, and finds the samples of the pixel that it covers.
    fn cover<'r, S: Isa>(
        &mut self,
        s: S,
        plan: &Plan,
        record: Record<'r>,
        primitive: &mut Primitive<'r>,
    ) -> Option<Covered>
    where
        'a: 'r,
    {
        let tag = record.tag();
        let tile = self.buffer.area();
        primitive.load(plan, record, tile);
        let outline = match tag.has(Tag::PREPARED) {
            true => primitive.small.widen(primitive.start),
            false => Setup { plan, raw: record.header(), tile }.run(self.pixel_draws, primitive)?,
        };
        let stipple =
            if tag.kind() == Kind::Triangle { plan.primitive.polygon.stipple.as_ref() } else { None };
        let how = &Traversal { plan, samples: self.canvas.samples, tests: &Tests::default(), stipple };
        traverse(s, how, (&outline, primitive, 0), &mut self.buffer, &mut self.lists, &mut self.covered);

        let mut covered = *self.covered.take().iter().find(|covered| covered.block == self.block)?;
        covered.coverage.keep(1 << self.lane);
        covered.span.lanes = covered.coverage.pixels();
        (covered.span.lanes != 0).then_some(covered)
    }

    fn follow<S: Isa>(
        &mut self,
        s: S,
        pass: &ProbedPass,
        primitives: &Primitives,
        covered: Covered,
    ) -> PixelEvent {
        let tag = primitives[0].tag;
        let is_back = tag.has(Tag::BACK);
        let before = self.stored(s);
        let steps = if pass.has_polygons
            && tag.kind() != Kind::Pixels
            && pass.state.polygon.culled[usize::from(is_back)]
        {
            vec![Step::Culled]
        } else if !pass.state.scissor.contains(self.pixel) {
            vec![Step::Scissored(pass.state.scissor)]
        } else {
            let shading = Shading::new(pass.plan, self.canvas);
            let steps = shading.explain(s, primitives, covered, &mut self.fragments, &mut self.buffer);
            // No test has run yet.
            let shading = shading.tested_late();
            shading.run(s, self.canvas, primitives, &mut [covered], &mut self.fragments, &mut self.buffer);
            steps
        };
        let cause = match tag.kind() {
            Kind::Triangle => Cause::Triangle { is_back },
            Kind::Line => Cause::Line,
            Kind::Point => Cause::Point,
            Kind::Pixels => Cause::Pixels,
        };
        let samples = bits_of(covered.coverage.0.map(|lanes| lanes != 0));
        PixelEvent { cause, samples, steps, before, after: self.stored(s) }
    }

    fn texel(&mut self, plane: Plane) -> [u32; 4] {
        let mut words = [0; 4];
        for (word, blocks) in words.iter_mut().zip(self.buffer.words(plane)) {
            *word = blocks[usize::from(self.block)].0[self.lane];
        }
        words
    }

    fn stored<S: Isa>(&mut self, s: S) -> Vec<Stored> {
        (0..self.canvas.samples).map(|sample| self.stored_at(s, sample)).collect()
    }

    fn stored_at<S: Isa>(&mut self, s: S, sample: usize) -> Stored {
        let canvas = self.canvas;
        let mut colors = Vec::new();
        for (number, plane) in canvas.colors.into_iter().enumerate() {
            let Some(plane) = plane else { continue };
            let format = canvas.formats[plane];
            let layout = format.descriptor().without_srgb();
            let value = layout.decode(bytemuck::cast_slice(&self.texel(plane + sample)));
            colors.push((number, format, Components::new(value, layout.numeric)));
        }
        let depth = canvas.depth.map(|plane| {
            let key = canvas.kind.depth.stored_key(I::word(s, self.texel(plane + sample)[0]));
            f32::from_bits(canvas.kind.depth.depth(key).lanes().0[0])
        });
        let stencil = canvas.stencil.and_then(|plane| {
            let word = canvas.formats[plane].descriptor().stencil?.word();
            Some(self.texel(plane + sample)[word] as u8)
        });
        Stored { colors, depth, stencil }
    }
}
