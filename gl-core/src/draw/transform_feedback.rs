//! Records a shader's outputs in buffers (section 2.16 of OpenGL 3.3, and `ARB_transform_feedback2`).
//!
//! A draw is processed at once for this, so the buffers are complete when its call returns. It is then queued as usual.

use crate::arrays::{Buffer, BufferRange, ClientMemory};
use crate::base::{Names, require};
use crate::consts::*;
use crate::program::Executable;
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_raster::{Geometry, Patches, Topology};
use gl_shader::limits::{
    FEEDBACK_BUFFERS, FEEDBACK_COMPONENTS, SEPARATE_FEEDBACK_COMPONENTS, VERTEX_STREAMS,
};
use std::sync::Arc;

struct Recording {
    /// Points, lines or triangles.
    topology: Topology,
    executable: Arc<Executable>,
    /// Of each stream.
    vertices: [usize; VERTEX_STREAMS],
    is_paused: bool,
}

#[derive(Default)]
pub struct FeedbackObject {
    name: u32,
    pub buffers: [BufferRange; FEEDBACK_BUFFERS],
    recording: Option<Recording>,
    /// When recording last ended.
    vertices: Option<[usize; VERTEX_STREAMS]>,
}

#[derive(Default)]
pub struct TransformFeedback {
    pub bound: FeedbackObject,
    pub buffer: Option<Arc<Buffer>>,
    /// Those that are not bound. The one that is has only its name here.
    pub objects: Names<FeedbackObject>,
}

impl TransformFeedback {
    pub fn is_active(&self) -> bool {
        self.bound.recording.is_some()
    }

    #[inline]
    pub fn is_recording(&self) -> bool {
        self.bound.recording.as_ref().is_some_and(|recording| !recording.is_paused)
    }

    pub fn require_not_recording(&self) -> GlResult {
        require(!self.is_recording(), GlError::invalid_operation("transform feedback is recording"))
    }

    pub fn uses(&self, executable: &Arc<Executable>) -> bool {
        let Some(Recording { executable: used, .. }) = &self.bound.recording else { return false };
        used.members.iter().map(|(member, _)| member).chain([used]).any(|used| Arc::ptr_eq(used, executable))
    }

    pub fn query(&self, name: u32) -> Option<Values> {
        Some(match name {
            GL_TRANSFORM_FEEDBACK_BINDING => self.bound.name.to_values(),
            GL_TRANSFORM_FEEDBACK_BUFFER_ACTIVE => self.is_active().to_values(),
            GL_TRANSFORM_FEEDBACK_BUFFER_PAUSED => (self.is_active() && !self.is_recording()).to_values(),
            GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS => FEEDBACK_BUFFERS.to_values(),
            GL_MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS => FEEDBACK_COMPONENTS.to_values(),
            GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS => SEPARATE_FEEDBACK_COMPONENTS.to_values(),
            _ => return None,
        })
    }
}

/// The part of one buffer that is still to be written.
struct Destination {
    memory: Arc<gl_raster::Buffer>,
    room: std::ops::Range<usize>,
    /// In bytes.
    stride: usize,
    /// For each varying that it takes: its words among those that the code gives, and its first word in a vertex here.
    pieces: Vec<(std::ops::Range<usize>, usize)>,
}

impl Destination {
    fn vertices_left(&self) -> usize {
        self.room.len() / self.stride
    }

    /// Each vertex has `given` of `words`.
    fn append(&mut self, words: &[u32], given: usize) {
        let end = self.room.start + words.len() / given * self.stride;
        self.memory.write(self.room.start..end, |bytes| {
            for (bytes, vertex) in bytes.chunks_exact_mut(self.stride).zip(words.chunks_exact(given)) {
                for (piece, first) in &self.pieces {
                    let piece = bytemuck::cast_slice(&vertex[piece.clone()]);
                    bytes[first * size_of::<u32>()..][..piece.len()].copy_from_slice(piece);
                }
            }
        });
        self.room.start = end;
    }
}

impl Context {
    pub fn gen_transform_feedbacks(&mut self, names: &mut [u32]) -> GlResult {
        self.transform_feedback.objects.generate(names)
    }

    pub fn create_transform_feedbacks(&mut self, names: &mut [u32]) -> GlResult {
        self.transform_feedback
            .objects
            .create(names, |name| FeedbackObject { name, ..FeedbackObject::default() })
    }

    /// Lets a command of direct state access act on object `name` as on the bound one.
    pub fn with_transform_feedback<T>(
        &mut self,
        name: u32,
        command: impl FnOnce(&mut Self) -> GlResult<T>,
    ) -> GlResult<T> {
        let feedback = &mut self.transform_feedback;
        let buffer = feedback.buffer.clone();
        let object = (name != feedback.bound.name).then(|| {
            feedback
                .objects
                .take(name)
                .ok_or(GlError::invalid_operation("must name an object").of("xfb", name))
        });
        let bound = object.transpose()?.map(|object| std::mem::replace(&mut feedback.bound, object));
        let result = command(self);
        let feedback = &mut self.transform_feedback;
        feedback.buffer = buffer;
        if let Some(bound) = bound {
            let object = std::mem::replace(&mut feedback.bound, bound);
            feedback.objects.get_or_insert_with(name, || object);
        }
        result
    }

    pub fn get_transform_feedback(&mut self, name: u32) -> GlResult<Values> {
        let values = self
            .transform_feedback
            .query(name)
            .filter(|_| matches!(name, GL_TRANSFORM_FEEDBACK_ACTIVE | GL_TRANSFORM_FEEDBACK_PAUSED));
        values.ok_or(GlError::invalid_enum("pname", name, "is not a parameter of transform feedback"))
    }

    fn feedback_object(&self, name: u32) -> Option<&FeedbackObject> {
        let feedback = &self.transform_feedback;
        if name == feedback.bound.name { Some(&feedback.bound) } else { feedback.objects.get(name) }
    }

    pub fn is_transform_feedback(&mut self, name: u32) -> GlResult<bool> {
        Ok(name != 0 && self.feedback_object(name).is_some())
    }

    pub fn bind_transform_feedback(&mut self, target: u32, name: u32) -> GlResult {
        require(
            target == GL_TRANSFORM_FEEDBACK,
            GlError::invalid_enum("target", target, "must be GL_TRANSFORM_FEEDBACK"),
        )?;
        let feedback = &mut self.transform_feedback;
        feedback.require_not_recording()?;
        let unknown = GlError::invalid_operation("must come from glGenTransformFeedbacks").of("id", name);
        require(name == 0 || feedback.objects.is_reserved(name), unknown)?;
        if name != feedback.bound.name {
            let object =
                feedback.objects.take(name).unwrap_or(FeedbackObject { name, ..FeedbackObject::default() });
            let previous = std::mem::replace(&mut feedback.bound, object);
            feedback.objects.get_or_insert_with(previous.name, || previous);
        }
        Ok(())
    }

    pub fn delete_transform_feedbacks(&mut self, names: &[u32]) -> GlResult {
        let names = names.iter().copied().filter(|name| *name != 0);
        let is_active = |name| self.feedback_object(name).is_some_and(|object| object.recording.is_some());
        require(!names.clone().any(is_active), GlError::invalid_operation("one of the objects is active"))?;
        for name in names {
            if name == self.transform_feedback.bound.name {
                self.bind_transform_feedback(GL_TRANSFORM_FEEDBACK, 0)?;
            }
            self.transform_feedback.objects.remove(name);
        }
        Ok(())
    }

    pub fn begin_transform_feedback(&mut self, topology: Topology) -> GlResult {
        const RULE: &str = "must be GL_POINTS, GL_LINES or GL_TRIANGLES";
        require(topology == topology.drawn_as(), GlError::new(crate::ErrorCode::InvalidEnum, RULE))?;
        require(
            !self.transform_feedback.is_active(),
            GlError::invalid_operation("transform feedback is already active"),
        )?;
        self.select_for_drawing()?;
        let executable =
            self.programs.shared_executable().filter(|executable| !executable.feedback.varyings.is_empty());
        let executable =
            executable.ok_or(GlError::invalid_operation("no program that records outputs is in use"))?;
        let object = &mut self.transform_feedback.bound;
        let has_buffers = executable
            .feedback
            .varyings
            .iter()
            .filter_map(|varying| varying.buffer)
            .all(|buffer| object.buffers[buffer].buffer.is_some());
        require(
            has_buffers,
            GlError::invalid_operation("a buffer that the program records into is not bound"),
        )?;
        object.recording =
            Some(Recording { topology, executable, vertices: [0; VERTEX_STREAMS], is_paused: false });
        Ok(())
    }

    pub fn end_transform_feedback(&mut self) -> GlResult {
        let object = &mut self.transform_feedback.bound;
        let recording =
            object.recording.take().ok_or(GlError::invalid_operation("transform feedback is not active"))?;
        object.vertices = Some(recording.vertices);
        Ok(())
    }

    pub fn pause_transform_feedback(&mut self) -> GlResult {
        let recording =
            self.transform_feedback.bound.recording.as_mut().filter(|recording| !recording.is_paused);
        recording.ok_or(GlError::invalid_operation("transform feedback is not recording"))?.is_paused = true;
        Ok(())
    }

    pub fn resume_transform_feedback(&mut self) -> GlResult {
        self.select_for_drawing()?;
        let has_program =
            self.programs.shared_executable().is_some_and(|current| self.transform_feedback.uses(&current));
        let recording = self
            .transform_feedback
            .bound
            .recording
            .as_mut()
            .filter(|recording| recording.is_paused && has_program);
        const RULE: &str = "transform feedback is not paused with the program that is in use";
        recording.ok_or(GlError::invalid_operation(RULE))?.is_paused = false;
        Ok(())
    }

    pub fn draw_transform_feedback(
        &mut self,
        topology: Topology,
        name: u32,
        stream: u32,
        instances: usize,
        memory: &impl ClientMemory,
    ) -> GlResult {
        require(
            (stream as usize) < VERTEX_STREAMS,
            GlError::invalid_value("stream", stream, "must be below GL_MAX_VERTEX_STREAMS"),
        )?;
        let object = self.feedback_object(name).ok_or(GlError::invalid_value(
            "id",
            name,
            "must name a transform feedback object",
        ))?;
        let vertices =
            object.vertices.ok_or(GlError::invalid_operation("the object has recorded nothing yet"))?;
        self.draw_arrays(topology, 0, vertices[stream as usize], instances, memory)
    }

    /// `topology` is what reaches the rasterizer.
    pub(super) fn check_recorded_topology(&self, topology: Topology) -> GlResult {
        let recording = self.transform_feedback.bound.recording.as_ref();
        let agrees = recording
            .is_none_or(|recording| recording.is_paused || recording.topology == topology.drawn_as());
        require(
            agrees,
            GlError::invalid_operation("the primitives are not of the kind that transform feedback records"),
        )
    }

    /// OpenGL ES records only lists of primitives, and refuses a draw that would not fit (its section 2.15.2).
    pub(crate) fn check_es_feedback(
        &mut self,
        topology: Topology,
        count: usize,
        instances: usize,
    ) -> GlResult {
        if !self.transform_feedback.is_recording() || self.features.has(crate::api::Feature::Gl32) {
            return Ok(());
        }
        const RULE: &str = "mode must be the very one that transform feedback records";
        require(topology == topology.drawn_as(), GlError::invalid_operation(RULE))?;
        let vertices = (count - count % topology.corners()) * instances;
        let fits =
            self.feedback_destinations(0)?.iter().all(|destination| destination.vertices_left() >= vertices);
        require(fits, GlError::invalid_operation("the vertices do not fit in transform feedback's buffers"))
    }

    fn feedback_destinations(&mut self, stream: usize) -> GlResult<Vec<Destination>> {
        let object = &self.transform_feedback.bound;
        let Some(recording) = object.recording.as_ref().filter(|recording| !recording.is_paused) else {
            return Ok(Vec::new());
        };
        let mut destinations = Vec::new();
        let feedback = &recording.executable.feedback;
        for (buffer, binding) in
            object.buffers.iter().enumerate().filter(|(buffer, _)| feedback.streams[*buffer] == Some(stream))
        {
            let (memory, range) = binding.contents()?;
            let stride = feedback.strides[buffer] * size_of::<u32>();
            let start = (range.start + stride * recording.vertices[stream]).min(range.end);
            let mut end = 0;
            let pieces = feedback.recorded().filter_map(|varying| {
                end += varying.scalars.len();
                (varying.buffer == Some(buffer)).then(|| (end - varying.scalars.len()..end, varying.offset))
            });
            destinations.push(Destination {
                memory,
                room: start..range.end,
                stride,
                pieces: pieces.collect(),
            });
        }
        for destination in &destinations {
            self.before_write(&destination.memory, destination.room.clone())?;
        }
        Ok(destinations)
    }

    /// Also counts the primitives for queries. `corners` is how many vertices each of those has.
    pub(super) fn record_primitives(
        &mut self,
        draw: super::Draw,
        patches: Option<&Arc<Patches>>,
        corners: usize,
    ) -> GlResult {
        let has_streams =
            self.programs.executable().is_some_and(|program| program.has(gl_shader::ir::Stage::Geometry));
        (0..if has_streams { VERTEX_STREAMS } else { 1 })
            .try_for_each(|stream| self.record_stream(draw, patches, corners, stream))
    }

    fn record_stream(
        &mut self,
        draw: super::Draw,
        patches: Option<&Arc<Patches>>,
        corners: usize,
        stream: usize,
    ) -> GlResult {
        let mut destinations = self.feedback_destinations(stream)?;
        if stream > 0 && destinations.is_empty() && !self.queries.counts_stream(stream) {
            return Ok(());
        }
        self.sync_for_draw(draw.arrays)?;
        let pieces = destinations.iter().flat_map(|destination| &destination.pieces);
        let stride = if pieces.count() == 0 {
            0
        } else {
            self.programs.executable().map_or(0, |program| program.feedback.words())
        };
        let geometry: Geometry = draw.geometry(self.vertices.current.attributes(), patches);
        let mut generated = 0;
        let mut written = 0;
        self.renderer.record_outputs(&geometry, stream as u8, stride, &mut |primitives, words| {
            let room = destinations.iter().map(|destination| destination.vertices_left() / corners).min();
            let fitting = room.map_or(0, |room| room.min(primitives));
            destinations
                .iter_mut()
                .for_each(|destination| destination.append(&words[..fitting * corners * stride], stride));
            generated += primitives;
            written += fitting;
        })?;
        if let Some(recording) = &mut self.transform_feedback.bound.recording {
            recording.vertices[stream] += written * corners;
        }
        self.queries.add_primitives(stream, generated, written);
        Ok(())
    }
}
