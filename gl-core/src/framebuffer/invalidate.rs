//! `ARB_invalidate_subdata`. Contents are kept, so that pictures repeat, and there is only each call to check.

use super::attach::AttachmentPoint;
use super::object::FramebufferTarget;
use crate::base::require;
use crate::consts::*;
use crate::texture::{Place, Target};
use crate::{Context, FromGl, GlError, GlResult};

impl Context {
    pub fn invalidate_framebuffer(&mut self, target: u32, attachments: &[u32]) -> GlResult {
        let is_object =
            self.framebuffers.binding(FramebufferTarget::from_gl(target, "target")?).object.is_some();
        for &name in attachments {
            if is_object {
                AttachmentPoint::from_gl(name, "attachments")?;
            } else {
                let is_known = matches!(name, GL_COLOR | GL_DEPTH | GL_STENCIL | GL_ACCUM | GL_FRONT_LEFT..=GL_BACK_RIGHT | GL_AUX0..=GL_AUX3);
                require(
                    is_known,
                    GlError::invalid_enum("attachments", name, "must name a buffer of a window"),
                )?;
            }
        }
        Ok(())
    }

    pub fn invalidate_tex_image(&mut self, name: u32, level: usize) -> GlResult {
        self.invalidate_tex_sub_image(name, level, 0, 0, 0, 0, 0, 0)
    }

    #[expect(clippy::too_many_arguments, reason = "these are the command's own arguments")]
    pub fn invalidate_tex_sub_image(
        &mut self,
        name: u32,
        level: usize,
        x: i32,
        y: i32,
        z: i32,
        width: usize,
        height: usize,
        depth: usize,
    ) -> GlResult {
        let object = self.shared.textures.get(name).ok_or(GlError::invalid_value(
            "texture",
            name,
            "must name a texture",
        ))?;
        require(
            level < object.target.levels(),
            GlError::invalid_value("level", level as f64, "is past the last level"),
        )?;
        let Some(info) = object.info(Place { level, face: 0 }) else { return Ok(()) };
        let layers = if object.target == Target::Cube { 6 } else { info.size[2] };
        let parts = [(x, width, info.size[0]), (y, height, info.size[1]), (z, depth, layers)];
        let is_inside = parts.into_iter().zip(info.borders()).all(|((offset, length, side), border)| {
            border.checked_add_signed(offset as isize).is_some_and(|start| start + length <= side)
        });
        require(is_inside, GlError::invalid_value("xoffset", x, "the region must lie inside the image"))
    }
}
