//! Switching between rendering, selection and feedback (sections 5.2 and 5.3).

use super::feedback::Feedback;
use super::selection::Selection;
use crate::base::require;
use crate::consts::*;
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_raster::{Captured, ProcessedVertex};

gl_enum! {
    #[derive(Default)]
    pub enum Mode {
        #[default]
        Render = GL_RENDER,
        Select = GL_SELECT,
        Feedback = GL_FEEDBACK,
    }
}

/// Words for an array in client memory, which the caller copies there when the mode ends.
#[derive(Default)]
pub struct Results {
    pub address: usize,
    pub words: Vec<u32>,
    capacity: Option<usize>,
    overflowed: bool,
}

impl Results {
    pub(super) fn new(address: usize, capacity: usize) -> GlResult<Self> {
        require(address != 0 || capacity == 0, GlError::invalid_value("buffer", 0, "must not be null"))?;
        Ok(Self { address, capacity: Some(capacity), ..Self::default() })
    }

    pub(super) fn write(&mut self, words: impl IntoIterator<Item = u32>) {
        for word in words {
            match self.words.len() < self.capacity() && self.words.try_reserve(1).is_ok() {
                true => self.words.push(word),
                false => self.overflowed = true,
            }
        }
    }

    fn capacity(&self) -> usize {
        self.capacity.unwrap_or(0)
    }

    /// What `glRenderMode` returns and what it must copy, leaving this ready for the next use.
    fn finish(&mut self, count: usize) -> (i32, Self) {
        let empty = Self { address: self.address, capacity: self.capacity, ..Self::default() };
        (if self.overflowed { -1 } else { count as i32 }, std::mem::replace(self, empty))
    }
}

#[derive(Default)]
pub struct RenderMode {
    pub(super) mode: Mode,
    pub(super) selection: Selection,
    pub(super) feedback: Feedback,
}

impl RenderMode {
    #[inline]
    pub fn draws(&self) -> bool {
        self.mode == Mode::Render
    }

    pub(super) fn take(&mut self, primitive: Captured, color_index: bool) {
        let (token, vertices) = match primitive {
            Captured::Point(vertex) => (GL_POINT_TOKEN, std::slice::from_ref(vertex)),
            Captured::Line { ends, restarts_stipple: true } => (GL_LINE_RESET_TOKEN, ends.as_slice()),
            Captured::Line { ends, restarts_stipple: false } => (GL_LINE_TOKEN, ends.as_slice()),
            Captured::Polygon(vertices) => (GL_POLYGON_TOKEN, vertices),
        };
        match self.mode {
            Mode::Feedback => self.feedback.write(token, vertices, color_index),
            _ => vertices.iter().for_each(|vertex| self.note_hit(vertex)),
        }
    }

    pub fn note_hit(&mut self, vertex: &ProcessedVertex) {
        if self.mode == Mode::Select {
            self.selection.hit(vertex.window[2]);
        }
    }

    pub(super) fn note_pixels(&mut self, token: u32, position: &ProcessedVertex, color_index: bool) {
        if self.mode == Mode::Feedback {
            self.feedback.write(token, std::slice::from_ref(position), color_index);
        }
    }

    pub fn query(&self, name: u32) -> Option<Values> {
        Some(match name {
            GL_RENDER_MODE => self.mode.to_values(),
            GL_NAME_STACK_DEPTH => self.selection.names.len().to_values(),
            GL_MAX_NAME_STACK_DEPTH => Selection::MAX_NAMES.to_values(),
            GL_SELECTION_BUFFER_SIZE => self.selection.results.capacity().to_values(),
            GL_FEEDBACK_BUFFER_SIZE => self.feedback.results.capacity().to_values(),
            GL_FEEDBACK_BUFFER_TYPE => self.feedback.format.to_values(),
            _ => return None,
        })
    }

    pub fn query_pointer(&self, name: u32) -> Option<usize> {
        match name {
            GL_SELECTION_BUFFER_POINTER => Some(self.selection.results.address),
            GL_FEEDBACK_BUFFER_POINTER => Some(self.feedback.results.address),
            _ => None,
        }
    }
}

impl Context {
    /// Gives the call's result, and what the mode that ends has gathered.
    pub fn set_render_mode(&mut self, mode: Mode) -> GlResult<(i32, Results)> {
        let RenderMode { mode: current, selection, feedback } = &mut self.render_mode;
        let is_ready = match mode {
            Mode::Render => true,
            Mode::Select => selection.results.capacity.is_some(),
            Mode::Feedback => feedback.results.capacity.is_some(),
        };
        require(is_ready, GlError::invalid_operation("the mode has been given no buffer"))?;
        Ok(match std::mem::replace(current, mode) {
            Mode::Render => Default::default(),
            Mode::Select => {
                let records = selection.finish();
                selection.results.finish(records)
            }
            Mode::Feedback => feedback.results.finish(feedback.results.words.len()),
        })
    }
}
