//! Object labels (`KHR_debug`, section 5.5.6). Each is kept with its object's name, and goes when that does.

use crate::base::require;
use crate::consts::*;
use crate::{Context, GlError, GlResult};

/// With the terminator.
pub const MAX_LABEL_LENGTH: usize = 256;

/// Empty for an object that has none.
pub type Label = Vec<u8>;

gl_enum! {
    pub enum ObjectKind {
        Texture = GL_TEXTURE,
        Buffer = GL_BUFFER,
        DisplayList = GL_DISPLAY_LIST,
        Query = GL_QUERY,
        VertexArray = GL_VERTEX_ARRAY,
        Framebuffer = GL_FRAMEBUFFER,
        Renderbuffer = GL_RENDERBUFFER,
        Shader = GL_SHADER,
        Program = GL_PROGRAM,
        Pipeline = GL_PROGRAM_PIPELINE if ARB_separate_shader_objects,
        Sampler = GL_SAMPLER if ARB_sampler_objects,
        TransformFeedback = GL_TRANSFORM_FEEDBACK if ARB_transform_feedback2,
    }
}

impl Context {
    /// Such as `shader 3 "sky"`.
    pub(crate) fn labelled(&mut self, kind: ObjectKind, name: u32) -> String {
        let mut text = format!("{kind:?} {name}").to_lowercase();
        // An object that has been deleted has no label.
        let _ = self.with_label(kind, name, &mut |label| {
            if !label.is_empty() {
                text += &format!(" \"{}\"", String::from_utf8_lossy(label));
            }
        });
        text
    }

    pub fn with_sync_label(&mut self, sync: usize, visit: &mut dyn FnMut(&mut Label)) -> GlResult {
        let visited = self.shared.fences.lock().labels.get_mut(&sync).map(visit);
        visited.ok_or(GlError::invalid_value("ptr", sync as f64, "must be a sync object"))
    }

    /// Lets `visit` read or change the label of an object.
    pub fn with_label(&mut self, kind: ObjectKind, name: u32, visit: &mut dyn FnMut(&mut Label)) -> GlResult {
        let is_array = kind == ObjectKind::VertexArray && self.is_vertex_array(name)?;
        let is_feedback = kind == ObjectKind::TransformFeedback && self.is_transform_feedback(name)?;
        let shared = &self.shared;
        let visited = match kind {
            ObjectKind::Texture => shared.textures.names.lock().object_label(name).map(visit),
            ObjectKind::Buffer => shared.buffers.lock().object_label(name).map(visit),
            ObjectKind::DisplayList => shared.lists.lock().label(name).map(visit),
            ObjectKind::Pipeline => self.programs.pipelines.objects.object_label(name).map(visit),
            ObjectKind::Query => self.queries.objects.object_label(name).map(visit),
            // The bound one is out of the table, where only its name stays.
            ObjectKind::VertexArray => is_array.then(|| visit(self.array_objects.label(name))),
            ObjectKind::TransformFeedback => {
                is_feedback.then(|| visit(self.transform_feedback.objects.label(name)))
            }
            ObjectKind::Framebuffer => self.framebuffers.names.lock().object_label(name).map(visit),
            ObjectKind::Sampler => shared.textures.samplers.lock().object_label(name).map(visit),
            ObjectKind::Renderbuffer => {
                shared.framebuffers.renderbuffers.lock().object_label(name).map(visit)
            }
            ObjectKind::Shader | ObjectKind::Program => {
                shared.programs.with_label(kind == ObjectKind::Shader, name, visit)
            }
        };
        require(visited.is_some(), GlError::invalid_value("name", name, "must name an object of that kind"))
    }
}
