//! `glBlitFramebuffer`.

use super::read::resolve;
use super::{TargetInfo, for_each_sample};
use crate::base::require;
use crate::consts::*;
use crate::pixels::{Aspect, Layout, Rgba, Rows, RowsMut, convert, for_each_row};
use crate::{Context, GlError, GlResult};
use gl_raster::Rect;

gl_enum! {
    pub enum BlitFilter {
        Nearest = GL_NEAREST,
        Linear = GL_LINEAR,
    }
}

/// How one axis of the destination maps onto the source.
struct Axis {
    /// The first destination pixel that is written.
    first: usize,
    /// For each written pixel, where its centre falls in the source buffer.
    centers: Vec<f64>,
}

impl Axis {
    /// Leaves out the pixels outside `writable`, and those that fall outside a source of `length`.
    fn new(source: [i32; 2], destination: [i32; 2], writable: [i32; 2], length: u32) -> Self {
        let ([from, to], [start, end]) = (source.map(f64::from), destination.map(f64::from));
        let center = |pixel: i32| from + (f64::from(pixel) + 0.5 - start) * (to - from) / (end - start);
        let [low, high] = [destination[0].min(destination[1]), destination[0].max(destination[1])];
        let pixels = (low.max(writable[0])..high.min(writable[1]))
            .filter(|&pixel| from != to && (0.0..f64::from(length)).contains(&center(pixel)));
        Self { first: pixels.clone().next().unwrap_or(0) as usize, centers: pixels.map(center).collect() }
    }

    /// The source pixels that a linear filter can reach.
    fn reach(&self) -> [i32; 2] {
        let ends = [self.centers.first(), self.centers.last()]
            .map(|center| center.map_or(0, |&center| center as i32));
        [ends[0].min(ends[1]) - 1, ends[0].max(ends[1]) + 2]
    }
}

struct Blit {
    axes: [Axis; 2],
    filter: BlitFilter,
}

impl Blit {
    /// `source` begins at `origin` in its buffer, and `plane` is a whole buffer.
    fn copy(&self, source: &Rows, origin: [i32; 2], plane: RowsMut) -> GlResult {
        let [columns, lines] = [0, 1].map(|axis| {
            self.axes[axis].centers.iter().map(|center| center - f64::from(origin[axis])).collect::<Vec<_>>()
        });
        let size = [columns.len(), lines.len(), 1, 1];
        let plane = plane.crop([self.axes[0].first, self.axes[1].first, 0, 0], size);
        let is_aligned = |centers: &[f64]| centers.iter().all(|center| center - libm::floor(*center) == 0.5);
        if self.filter == BlitFilter::Linear && !(is_aligned(&columns) && is_aligned(&lines)) {
            copy_linear(source, &columns, &lines, plane);
            return Ok(());
        }
        let is_run =
            |centers: &[f64]| centers.windows(2).all(|pair| pair[1] as usize == pair[0] as usize + 1);
        if is_run(&columns) && is_run(&lines) {
            convert(&source.borrowed().crop([columns[0] as usize, lines[0] as usize, 0, 0], size), plane);
            return Ok(());
        }
        let mut gathered = Rows::zeroed(source.layout.coding, source.layout.aspect, size)?;
        let bytes = source.layout.coding.pixel_bits() / 8;
        for_each_row(gathered.as_mut(), |[y, ..], row| {
            let line = source.row([lines[y] as usize, 0, 0]);
            for (pixel, &x) in row.chunks_exact_mut(bytes).zip(&columns) {
                pixel.copy_from_slice(&line[x as usize * bytes..][..bytes]);
            }
        });
        convert(&gathered, plane);
        Ok(())
    }
}

/// The two pixels around `center`, clamped to the edge, and the share of the second.
fn neighbors(center: f64, length: usize) -> ([usize; 2], f32) {
    let first = libm::floor(center - 0.5);
    ([first, first + 1.0].map(|pixel| (pixel as usize).min(length - 1)), (center - 0.5 - first) as f32)
}

fn mix(first: Rgba, second: Rgba, share: f32) -> Rgba {
    [0, 1, 2, 3].map(|index| first[index] + (second[index] - first[index]) * share)
}

fn copy_linear(source: &Rows, columns: &[f64], lines: &[f64], plane: RowsMut) {
    let (Layout { coding, size: [width, height, ..], .. }, to) = (source.layout, plane.layout.coding);
    let columns: Vec<_> = columns.iter().map(|&center| neighbors(center, width)).collect();
    for_each_row(plane, |[y, ..], row| {
        let (pair, up) = neighbors(lines[y], height);
        let [below, above] = pair.map(|y| {
            let mut colors = vec![[0.0; 4]; width];
            coding.read_colors(source.row([y, 0, 0]), &mut colors);
            colors
        });
        let blend = |&([left, right], across): &([usize; 2], f32)| {
            mix(mix(below[left], below[right], across), mix(above[left], above[right], across), up)
        };
        to.write_colors(&mut columns.iter().map(blend).collect::<Vec<_>>(), row);
    });
}

impl Context {
    #[expect(clippy::too_many_arguments, reason = "these are the command's own arguments")]
    pub fn blit_framebuffer(
        &mut self,
        source_x0: i32,
        source_y0: i32,
        source_x1: i32,
        source_y1: i32,
        x0: i32,
        y0: i32,
        x1: i32,
        y1: i32,
        mask: u32,
        filter: BlitFilter,
    ) -> GlResult {
        let unknown = mask & !(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        require(
            unknown == 0,
            GlError::invalid_value("mask", mask, "may hold only the colour, depth and stencil bits"),
        )?;
        let only_colors = mask & !GL_COLOR_BUFFER_BIT == 0 && !self.color_index;
        require(
            filter == BlitFilter::Nearest || only_colors,
            GlError::invalid_operation("only colours can be filtered"),
        )?;
        let (from, to) = (self.read_target()?, self.draw_target()?);
        let (source, destination) = ([[source_x0, source_x1], [source_y0, source_y1]], [[x0, x1], [y0, y1]]);
        let lengths = |ends: [[i32; 2]; 2]| ends.map(|[start, end]| start.abs_diff(end));
        const RULE: &str = "a blit from or to a multisample buffer cannot scale";
        let scales = lengths(source) != lengths(destination);
        require(!(scales && (from.multisample || to.multisample)), GlError::invalid_operation(RULE))?;

        if self.features.is_es() {
            self.check_es_blit(mask, source != destination)?;
        }
        let copies_depth = mask & GL_DEPTH_BUFFER_BIT != 0 && from.has_depth && to.has_depth;
        let formats_differ = GlError::invalid_operation("the depth buffers differ in format");
        require(!copies_depth || from.has_float_depth == to.has_float_depth, formats_differ)?;

        if mask & GL_COLOR_BUFFER_BIT != 0 {
            self.check_integer_blit(filter)?;
        }
        if self.queries.forbids_drawing() {
            return Ok(());
        }

        let Rect { left, bottom, right, top } = self.scissored_area()?;
        let writable = [[left, right], [bottom, top]];
        let axes =
            [0, 1].map(|axis| Axis::new(source[axis], destination[axis], writable[axis], from.size[axis]));
        if axes.iter().any(|axis| axis.centers.is_empty()) {
            return Ok(());
        }
        let blit = Blit { axes, filter };
        // A buffer that either framebuffer lacks is skipped.
        let wanted = [
            (GL_COLOR_BUFFER_BIT, self.color_aspect(), self.has_read_color()),
            (GL_DEPTH_BUFFER_BIT, Aspect::Depth, from.has_depth && to.has_depth),
            (GL_STENCIL_BUFFER_BIT, Aspect::Stencil, from.has_stencil && to.has_stencil),
        ];
        let mut aspects = wanted.into_iter().filter(|&(bit, _, exists)| mask & bit != 0 && exists);
        aspects.try_for_each(|(_, aspect, _)| self.blit_buffer(&blit, aspect, to))
    }

    /// Integers go only to integers of the same sign, and are not filtered.
    fn check_integer_blit(&self, filter: BlitFilter) -> GlResult {
        let integer_kind = |binding: &super::Binding, buffer: u32| {
            let layout = binding.color_format(buffer)?.storage.descriptor();
            Some(layout.is_integer().then_some(layout.numeric))
        };
        let Some(source) = integer_kind(&self.framebuffers.read, self.read_buffer()) else { return Ok(()) };
        let buffers = self.draw_buffers().into_iter().filter(|buffer| *buffer != GL_NONE);
        let agree = buffers
            .filter_map(|buffer| integer_kind(&self.framebuffers.draw, buffer))
            .all(|kind| kind == source);
        require(
            agree,
            GlError::invalid_operation("the colour buffers must all be integers of one sign, or none"),
        )?;
        require(
            source.is_none() || filter == BlitFilter::Nearest,
            GlError::invalid_operation("integers cannot be filtered"),
        )
    }

    fn blit_buffer(&mut self, blit: &Blit, aspect: Aspect, to: TargetInfo) -> GlResult {
        let [[left, right], [bottom, top]] = blit.axes.each_ref().map(Axis::reach);
        let decodes_srgb = self.converts_srgb(&self.framebuffers.read);
        let encodes_srgb = self.encodes_srgb();
        // A copy, since the source and the destination may be one image.
        let (area, source) =
            self.with_read_samples(aspect, Rect { left, bottom, right, top }, |_, area, mut samples| {
                if decodes_srgb {
                    samples.layout.convert_srgb();
                }
                Ok((area, if to.multisample { samples } else { resolve(samples)? }.try_into_owned()?))
            })?;
        let [width, height, samples, _] = source.layout.size;
        let mut result = Ok(());
        let [across, up] = &blit.axes;
        let written = Rect::new(
            across.first as i32,
            up.first as i32,
            across.centers.len() as i32,
            up.centers.len() as i32,
        );
        let title = match aspect {
            Aspect::Depth => "Blit depths",
            Aspect::Stencil => "Blit stencil values",
            _ => "Blit colours",
        };
        self.write_to_target(title, written, |mut target| {
            let attachments = match aspect {
                Aspect::Depth => vec![target.depth],
                Aspect::Stencil => vec![target.stencil],
                _ => target.colors.clone(),
            };
            for attachment in attachments {
                for_each_sample(&mut target, attachment, aspect, |sample, mut plane| {
                    if encodes_srgb {
                        plane.layout.convert_srgb();
                    }
                    let layer = source.borrowed().crop([0, 0, sample % samples, 0], [width, height, 1, 1]);
                    result = result.and_then(|()| blit.copy(&layer, [area.left, area.bottom], plane));
                });
            }
        })?;
        result
    }
}
