//! `glDrawPixels` and `glCopyPixels` (sections 3.6.4, 4.3.1 and 4.3.3).

use super::client_format::PixelFormat;
use super::{Aspect, BitMask, ClientImage, Coding, Region, Rows, RowsMut, convert};
use crate::base::require;
use crate::consts::*;
use crate::framebuffer::{TargetInfo, for_each_sample};
use crate::{Context, FromGl, GlError, GlResult};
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

/// The narrowest format that loses nothing of `rows` that would show. `is_clamped` says that colours outside
/// `[0, 1]` would not.
fn staging_format(rows: &Rows, target: TargetInfo, is_clamped: bool) -> Format {
    let coding = &rows.layout.coding;
    match rows.layout.aspect {
        Aspect::Color if coding.exceeds_unit_range() && (target.has_float_color || !is_clamped) => {
            Format::Rgba32F
        }
        Aspect::Color if coding.component_bits() > 8 => Format::Rgba16,
        Aspect::Color | Aspect::Index => Format::Bgra8,
        Aspect::Depth if target.has_float_depth => Format::Depth32F,
        Aspect::DepthStencil if target.has_float_depth => Format::Depth32FStencil8,
        _ => Format::Depth24Stencil8,
    }
}

impl Context {
    pub fn draw_pixels(&mut self, image: ClientImage) -> GlResult {
        if PixelFormat::admit(image.format, "format", self.features).is_ok_and(PixelFormat::is_integer) {
            return self.listed(|_| Err(GlError::invalid_operation("integers cannot be drawn")));
        }
        self.listed_with_image(image, usize::MAX, |gl, image| {
            gl.require_drawable(image.client_format.format.aspect())?;
            if !gl.begin_pixel_command(GL_DRAW_PIXEL_TOKEN) {
                return Ok(());
            }
            let Some(region) = image.region() else { return Ok(()) };
            let target = gl.draw_target()?;
            let staged = gl.stage(region, target)?;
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
        let target = self.draw_target()?;
        let staged = self.with_read_region(aspect, [x, y], [width, height], |gl, region| {
            if gl.begin_pixel_command(GL_COPY_PIXEL_TOKEN) { gl.stage(region, target) } else { Ok(None) }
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

    fn stage(&mut self, region: Region, target: TargetInfo) -> GlResult<Option<Staged>> {
        let source = region.rows.layout.aspect;
        let aspect = if source.is_color_or_index() { self.color_aspect() } else { source };
        let transferred = self.transfer(region, 2, aspect)?.filter(|region| !region.rows.layout.is_empty());
        let Some(Region { rows, offset: [x, y, ..], .. }) = transferred else { return Ok(None) };
        let [width, height, ..] = rows.layout.size;
        let is_clamped = self.state.color.fragment_clamp.applies(target.has_float_color);
        let mut image =
            Image::new(staging_format(&rows, target, is_clamped), [width as u32, height as u32, 1])?;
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
        let writes_depth = aspect.has_depth() && self.depth_write_mask();
        let stencil_bits = self.stencil_write_mask();
        let Rect { left, bottom, right, top } = self.scissored_area()?;
        let columns = zoomed(left..right, origin[0], zoom[0], image.size()[0]);
        let lines = zoomed(bottom..top, origin[1], zoom[1], image.size()[1]);
        let staged = Rows::of_image(image, aspect);
        let [left, right] = span(&columns);
        let [bottom, top] = span(&lines);
        let written = Rect { left, bottom, right, top };

        let mut result = Ok(());
        self.write_to_target("Draw stencil values", written, |mut target| {
            let parts = [
                (target.depth, Aspect::Depth, writes_depth, 0),
                (target.stencil, Aspect::Stencil, false, stencil_bits),
            ];
            for (attachment, part, has_depth, stencil_bits) in parts {
                if has_depth || stencil_bits != 0 {
                    for_each_sample(&mut target, attachment, part, |_, plane| {
                        result = result.and(copy_zoomed(
                            &staged,
                            [&columns, &lines],
                            has_depth,
                            stencil_bits,
                            plane,
                        ));
                    });
                }
            }
        })?;
        result
    }
}

/// The first pixel of what [`zoomed`] gives, and the one after its last.
fn span(pairs: &[(usize, usize)]) -> [i32; 2] {
    let ends = pairs.first().zip(pairs.last());
    ends.map_or([0; 2], |(first, last)| [first.0 as i32, last.0 as i32 + 1])
}

/// Writes the depths of `source` or some of its stencil bits, to the pixels that [`zoomed`] pairs them with.
fn copy_zoomed(
    source: &Rows,
    [columns, lines]: [&[(usize, usize)]; 2],
    has_depth: bool,
    stencil_bits: u8,
    mut plane: RowsMut,
) -> GlResult {
    let Coding::Stored(layout) = plane.layout.coding else { return Ok(()) };
    let mut converted = Rows::zeroed(plane.layout.coding, plane.layout.aspect, source.layout.size)?;
    convert(source, converted.as_mut());
    let mask = BitMask::of_depth_stencil(&layout, has_depth, stencil_bits);
    let bytes = layout.bytes();
    for &(y, source_y) in lines {
        let line = converted.row([source_y, 0, 0]);
        let row = plane.row([y, 0, 0]);
        for &(x, source_x) in columns {
            mask.copy(&line[source_x * bytes..][..bytes], &mut row[x * bytes..][..bytes]);
        }
    }
    Ok(())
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
