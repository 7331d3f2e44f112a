//! `glCopyTexImage` and `glCopyTexSubImage` (section 3.8.2).

use super::{Definition, Destination, ImageTarget, InternalFormat};
use crate::pixels::Aspect;
use crate::{Context, GlError, GlResult};

#[expect(clippy::too_many_arguments, reason = "these are the commands' own arguments")]
impl Context {
    pub fn copy_tex_image_1d(
        &mut self,
        target: u32,
        level: i32,
        internal_format: u32,
        x: i32,
        y: i32,
        width: usize,
        border: i32,
    ) -> GlResult {
        self.copy_tex_image(Definition { target, level, internal_format, border }, 1, [x, y], [width, 1])
    }

    pub fn copy_tex_image_2d(
        &mut self,
        target: u32,
        level: i32,
        internal_format: u32,
        x: i32,
        y: i32,
        width: usize,
        height: usize,
        border: i32,
    ) -> GlResult {
        self.copy_tex_image(Definition { target, level, internal_format, border }, 2, [x, y], [width, height])
    }

    pub fn copy_tex_sub_image_1d(
        &mut self,
        target: u32,
        level: i32,
        s: i32,
        x: i32,
        y: i32,
        width: usize,
    ) -> GlResult {
        self.copy_tex_sub_image(Destination { target, level, offset: [s, 0, 0, 0] }, 1, [x, y], [width, 1])
    }

    pub fn copy_tex_sub_image_2d(
        &mut self,
        target: u32,
        level: i32,
        s: i32,
        t: i32,
        x: i32,
        y: i32,
        width: usize,
        height: usize,
    ) -> GlResult {
        self.copy_tex_sub_image(
            Destination { target, level, offset: [s, t, 0, 0] },
            2,
            [x, y],
            [width, height],
        )
    }

    pub fn copy_tex_sub_image_3d(
        &mut self,
        target: u32,
        level: i32,
        s: i32,
        t: i32,
        r: i32,
        x: i32,
        y: i32,
        width: usize,
        height: usize,
    ) -> GlResult {
        self.copy_tex_sub_image(
            Destination { target, level, offset: [s, t, r, 0] },
            3,
            [x, y],
            [width, height],
        )
    }
}

impl Context {
    /// Which of the framebuffer's buffers feeds a texture of `format`.
    fn copied_aspect(&self, format: &InternalFormat) -> Aspect {
        if format.base.is_color() { self.color_aspect() } else { format.aspect() }
    }

    fn copy_tex_image(
        &mut self,
        definition: Definition,
        dimensions: usize,
        corner: [i32; 2],
        size: [usize; 2],
    ) -> GlResult {
        ImageTarget::find_real(self.features, definition.target)?;
        const RULE: &str = "must be a texture format other than 1, 2, 3 and 4";
        let unknown = GlError::invalid_enum("internalformat", definition.internal_format, RULE);
        let aspect = self.copied_aspect(
            &definition.format(self.features).filter(|format| format.name > 4).ok_or(unknown)?,
        );
        let new = definition.check(
            self.features,
            self.transferred_size([size[0], size[1], 1, 1], dimensions, aspect),
            dimensions,
        )?;
        new.require_fit()?;
        if self.features.is_es() {
            new.info.format.require_es_copy_from(&self.read_format()?)?;
        }
        self.with_read_region(aspect, corner, size, |gl, region| {
            new.info.format.require_integers_if(region.rows.layout.coding.is_integer())?;
            gl.define_from_region(&new, Some(region))
        })
    }

    fn copy_tex_sub_image(
        &mut self,
        destination: Destination,
        dimensions: usize,
        corner: [i32; 2],
        size: [usize; 2],
    ) -> GlResult {
        let read_dimensions = dimensions.min(2);
        let mut sub_images = self.find_sub_images(destination, dimensions, |format| {
            self.transferred_size([size[0], size[1], 1, 1], read_dimensions, self.copied_aspect(format))
        })?;
        let Some(sub_image) = sub_images.pop() else { return Ok(()) };
        if self.features.is_es() {
            sub_image.info.format.require_es_copy_from(&self.read_format()?)?;
        }
        let aspect = self.copied_aspect(&sub_image.info.format);
        self.with_read_region(aspect, corner, size, |gl, region| {
            sub_image.info.format.require_integers_if(region.rows.layout.coding.is_integer())?;
            gl.write_region(&sub_image, region, read_dimensions)
        })
    }
}
