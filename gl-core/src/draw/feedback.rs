//! Feedback (section 5.3).

use super::render_mode::{Mode, Results};
use crate::base::require;
use crate::consts::*;
use crate::{Context, GlError, GlResult};
use gl_raster::ProcessedVertex;

gl_enum! {
    #[derive(Default)]
    pub enum FeedbackFormat {
        #[default]
        Xy = GL_2D,
        Xyz = GL_3D,
        XyzColor = GL_3D_COLOR,
        XyzColorTexture = GL_3D_COLOR_TEXTURE,
        XyzwColorTexture = GL_4D_COLOR_TEXTURE,
    }
}

#[derive(Default)]
pub struct Feedback {
    pub results: Results,
    pub format: FeedbackFormat,
}

impl Feedback {
    fn write_floats(&mut self, floats: &[f32]) {
        self.results.write(floats.iter().map(|float| float.to_bits()));
    }

    pub fn write(&mut self, token: u32, vertices: &[ProcessedVertex], color_index: bool) {
        let color = if color_index { 1 } else { 4 };
        let (coordinates, color, texture) = match self.format {
            FeedbackFormat::Xy => (2, 0, 0),
            FeedbackFormat::Xyz => (3, 0, 0),
            FeedbackFormat::XyzColor => (3, color, 0),
            FeedbackFormat::XyzColorTexture => (3, color, 4),
            FeedbackFormat::XyzwColorTexture => (4, color, 4),
        };
        self.write_floats(&[token as f32]);
        if token == GL_POLYGON_TOKEN {
            self.write_floats(&[vertices.len() as f32]);
        }
        for vertex in vertices {
            self.write_floats(&vertex.window[..coordinates]);
            self.write_floats(&vertex.color[..color]);
            self.write_floats(&vertex.tex_coords[0][..texture]);
        }
    }
}

impl Context {
    pub fn feedback_buffer(&mut self, size: usize, format: FeedbackFormat, address: usize) -> GlResult {
        require(
            self.render_mode.mode != Mode::Feedback,
            GlError::invalid_operation("feedback is under way"),
        )?;
        self.render_mode.feedback = Feedback { results: Results::new(address, size)?, format };
        Ok(())
    }

    pub fn pass_through(&mut self, marker: f32) -> GlResult {
        if self.render_mode.mode == Mode::Feedback {
            self.render_mode.feedback.write_floats(&[GL_PASS_THROUGH_TOKEN as f32, marker]);
        }
        Ok(())
    }
}
