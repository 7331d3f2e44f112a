//! `glDrawPixels` and `glCopyPixels` (sections 3.6.4, 4.3.1 and 4.3.3).

use super::coding::DEPTH_BITS;
use super::{Aspect, ClientImage, Region, Rows, RowsMut, convert};
use crate::base::require;
use crate::consts::*;
use crate::{Context, GlError, GlResult};
use gl_raster::{Format, Image, PixelSource, Rect};
use std::sync::Arc;

gl_enum! {
    pub enum CopiedBuffer {
        Color = GL_COLOR,
        Depth = GL_DEPTH,
        Stencil = GL_STENCIL,
        DepthStencil = GL_DEPTH_STENCIL,
    }
}

/// Pixels that have passed the transfer modes and wait to become fragments.
struct Staged {
    image: Image,
    aspect: Aspect,
    /// Where the image's first pixel lies in the rectangle that the call named.
    offset: [usize; 2],
}

/// The narrowest format that loses nothing of `rows`.
fn staging_format(rows: &Rows) -> Format {
    match rows.layout.aspect {
        Aspect::Color if rows.layout.coding.component_bits() > 8 => Format::Rgba16,
        Aspect::Color | Aspect::Index => Format::Bgra8,
        _ => Format::Depth24Stencil8,
    }
}

impl Context {
    pub fn draw_pixels(&mut self, image: ClientImage) -> GlResult {
        self.listed_with_image(image, usize::MAX, |gl, image| {
            gl.require_drawable(image.encoding.format.aspect())?;
            let Some(region) = image.region().filter(|_| gl.begin_pixel_command(GL_DRAW_PIXEL_TOKEN)) else {
                return Ok(());
            };
            let staged = gl.stage(region)?;
            gl.draw_staged(staged)
        })
    }

    pub fn copy_pixels(
        &mut self,
        x: i32,
        y: i32,
        width: usize,
        height: usize,
        buffer: CopiedBuffer,
    ) -> GlResult {
        let aspect = match buffer {
            CopiedBuffer::Color => self.color_aspect(),
            CopiedBuffer::Depth => Aspect::Depth,
            CopiedBuffer::Stencil => Aspect::Stencil,
            CopiedBuffer::DepthStencil => Aspect::DepthStencil,
        };
        self.require_drawable(aspect)?;
        let staged = self.with_read_region(aspect, [x, y], [width, height], |gl, region| {
            if gl.begin_pixel_command(GL_COPY_PIXEL_TOKEN) { gl.stage(region) } else { Ok(None) }
        })?;
        self.draw_staged(staged)
    }

    fn require_drawable(&mut self, aspect: Aspect) -> GlResult {
        let target = self.draw_target()?;
        let lacks = |rule| GlError::invalid_operation(rule);
        require(!aspect.has_depth() || target.has_depth, lacks("there is no depth buffer"))?;
        require(!aspect.has_stencil() || target.has_stencil, lacks("there is no stencil buffer"))?;
        require(aspect != Aspect::Color || !self.color_index, lacks("colours cannot be drawn in index mode"))
    }

    fn stage(&mut self, region: Region) -> GlResult<Option<Staged>> {
        let source = region.rows.layout.aspect;
        let aspect = if source.is_color_or_index() { self.color_aspect() } else { source };
        let transferred = self.transfer(region, 2, aspect)?.filter(|region| !region.rows.layout.is_empty());
        let Some(Region { rows, offset: [x, y, ..], .. }) = transferred else { return Ok(None) };
        let [width, height, ..] = rows.layout.size;
        let mut image = Image::new(staging_format(&rows), [width as u32, height as u32, 1])?;
        convert(&rows, RowsMut::of_image(&mut image, aspect));
        Ok(Some(Staged { image, aspect, offset: [x, y] }))
    }

    fn draw_staged(&mut self, staged: Option<Staged>) -> GlResult {
        let Some((Staged { image, aspect, offset }, position)) = staged.zip(self.raster_position()) else {
            return Ok(());
        };
        let zoom = [self.pixels.mode.zoom_x, self.pixels.mode.zoom_y];
        let origin = [0, 1].map(|axis| position.window[axis] + zoom[axis] * offset[axis] as f32);
        match aspect {
            Aspect::Color | Aspect::Index => {
                self.draw_pixel_rect(origin, zoom, PixelSource::Color(Arc::new(image)))
            }
            Aspect::Depth => self.draw_pixel_rect(origin, zoom, PixelSource::Depth(Arc::new(image))),
            Aspect::Stencil | Aspect::DepthStencil => self.write_stencil(&image, aspect, origin, zoom),
        }
    }

    /// Stencil indices, and depths that come with them, meet only the scissor test and the write masks.
    fn write_stencil(&mut self, image: &Image, aspect: Aspect, origin: [f32; 2], zoom: [f32; 2]) -> GlResult {
        let depth_mask = if aspect.has_depth() && self.depth_write_mask() { DEPTH_BITS } else { 0 };
        let stencil_mask = self.stencil_write_mask().into();
        let area = self.scissored_area()?;
        let Rect { left, bottom, right, top } = area;
        let columns = zoomed(left..right, origin[0], zoom[0], image.size()[0]);
        let lines = zoomed(bottom..top, origin[1], zoom[1], image.size()[1]);
        self.write_to_target(|mut target| {
            for (attachment, mask) in [(target.depth, depth_mask), (target.stencil, stencil_mask)] {
                crate::framebuffer::for_each_sample(&mut target, attachment, aspect, |_, mut plane| {
                    for &(y, source_y) in &lines {
                        let (source, row) = (
                            image.row(source_y as u32, 0).as_chunks().0,
                            plane.row([y, 0, 0]).as_chunks_mut().0,
                        );
                        for &(x, source_x) in &columns {
                            let [new, old] = [source[source_x], row[x]].map(u32::from_ne_bytes);
                            row[x] = (new & mask | old & !mask).to_ne_bytes();
                        }
                    }
                });
            }
        })
    }
}

/// Pairs each window pixel whose centre the zoomed image covers with the image's pixel there.
fn zoomed(window: std::ops::Range<i32>, origin: f32, zoom: f32, length: u32) -> Vec<(usize, usize)> {
    let covered = |pixel: i32| {
        let place = (f64::from(pixel) + 0.5 - f64::from(origin)) / f64::from(zoom);
        // Under a negative zoom, the left and bottom edges are a pixel's far ones.
        let index = if zoom < 0.0 { libm::ceil(place) - 1.0 } else { libm::floor(place) };
        (0.0..f64::from(length)).contains(&index).then_some((pixel as usize, index as usize))
    };
    window.filter_map(covered).collect()
}
