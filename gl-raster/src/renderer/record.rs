//! Adds work to the queue.

use super::Renderer;
use crate::resource::{Buffer, Clear, Geometry, PixelDraw, PixelKind, PixelRect, Storage, Topology};
use crate::schedule::{Command, Draw, Pass};
use crate::system::OutOfMemory;
use std::ops::Range;
use std::sync::Arc;

impl Renderer {
    /// The number of a pass with the current state. The queue then has room for one command.
    fn pass(&mut self, pixels: Option<PixelKind>) -> Result<usize, OutOfMemory> {
        self.queue.reserve()?;
        self.finish_uniforms()?;
        if !self.pass_is_current || self.queue.passes.last().is_none_or(|pass| pass.pixels != pixels) {
            self.start_pass(pixels)?;
        }
        Ok(self.queue.passes.len() - 1)
    }

    fn start_pass(&mut self, pixels: Option<PixelKind>) -> Result<(), OutOfMemory> {
        let needs = self.reads().needs;
        let uniforms = self.queue.uniforms.record()?;
        let first_binding = self.queue.bindings.len();
        for unit in self.units_for(needs) {
            if let Some(binding) = &self.textures[unit] {
                self.queue.bind(binding.clone());
            }
        }
        let queue = &mut self.queue;
        let is_new =
            |storage: &Arc<Storage>| queue.storages.last().is_none_or(|last| !Arc::ptr_eq(last, storage));
        let new_storage = self.storage.clone().filter(is_new);
        queue.storages.extend(new_storage);
        queue.passes.push(Pass {
            storage: self.storage.clone(),
            vertex: queue.vertex_states.record(),
            primitive: queue.primitive_states.record(),
            fragment: queue.fragment_states.record(),
            bindings: first_binding..queue.bindings.len(),
            counter: self.counter.clone(),
            shader: self.program.state.clone(),
            uniforms,
            needs,
            pixels,
        });
        self.statistics.passes += 1;
        self.pass_is_current = true;
        Ok(())
    }

    pub fn draw(&mut self, geometry: &Geometry) -> Result<(), OutOfMemory> {
        let pass = self.pass(None)?;
        let attributes = self.reads().attributes;
        let queue = &mut self.queue;
        let inputs = queue.inputs.add(geometry, attributes)?;

        let triangles = triangles(geometry.topology, inputs.count, geometry.runs.len());
        self.statistics.draws += 1;
        self.statistics.triangles =
            self.statistics.triangles.saturating_add(triangles * u64::from(inputs.instances));
        if inputs.count == 0 || inputs.instances == 0 {
            return Ok(());
        }

        let uniforms = queue.uniforms.record()?;
        queue.inputs.track(&inputs)?;
        let patches = geometry.patches.cloned();
        queue.held += patches.as_ref().map_or(0, |patches| patches.bytes());
        let draw = Draw {
            transform: queue.transforms.record(),
            uniforms,
            topology: geometry.topology,
            inputs,
            patches,
        };
        queue.commands.push(Command::Draw { pass, draw });
        Ok(())
    }

    pub fn draw_pixels(&mut self, pixels: PixelRect) {
        match self.pass(Some(pixels.source.kind())) {
            Ok(pass) => self.queue.push_pixels(pass, PixelDraw::new(pixels)),
            Err(failure) => self.failure = Some(failure),
        }
    }

    pub fn clear(&mut self, clear: Clear) {
        self.failure = self.failure.or(self.queue.push_clear(clear).err());
    }

    /// Keeps queued draws from seeing a write to `range` of `buffer`. If it cannot, it returns false, and the queue
    /// must be flushed before the write.
    #[must_use]
    pub fn before_write(&mut self, buffer: &Arc<Buffer>, range: Range<usize>) -> bool {
        self.queue.before_write(buffer, range).is_ok()
    }
}

fn triangles(topology: Topology, elements: u32, runs: usize) -> u64 {
    match topology {
        _ if topology.drawn_as() != Topology::Triangles => 0,
        Topology::TrianglesAdjacency => u64::from(elements / 6),
        Topology::TriangleStripAdjacency => u64::from(elements / 2).saturating_sub(2 * runs.max(1) as u64),
        Topology::Triangles => u64::from(elements / 3),
        Topology::Quads => u64::from(elements / 4 * 2),
        _ => u64::from(elements).saturating_sub(2 * runs.max(1) as u64),
    }
}
