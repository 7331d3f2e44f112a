//! Gives access to the pixels of the read framebuffer (section 4.3.2).

use super::TargetInfo;
use super::object::{Attached, DEPTH, STENCIL};
use super::selection::window_buffers;
use crate::base::require;
use crate::pixels::{Aspect, Coding, Region, Rows, convert, for_each_row};
use crate::texture::InternalFormat;
use crate::{Context, GlError, GlResult};
use gl_raster::format::Numeric;
use gl_raster::limits::SAMPLES;
use gl_raster::{Format, Image, Rect};

const NO_READ_BUFFER: GlError = GlError::invalid_operation("the read buffer is GL_NONE or does not exist");

/// The samples of `area`, as layers from `first_layer` on.
fn samples_of(image: &Image, aspect: Aspect, area: Rect, first_layer: usize, samples: usize) -> Rows<'_> {
    let (offset, size) = match area.is_empty() {
        true => ([0; 4], [0, 0, 1, 1]),
        false => (
            [area.left as usize, area.bottom as usize, first_layer, 0],
            [area.width() as usize, area.height() as usize, samples, 1],
        ),
    };
    Rows::of_image(image, aspect).crop(offset, size)
}

/// One value for each pixel: the mean of its colours, or the first of its depths and indices.
pub(super) fn resolve(samples: Rows) -> GlResult<Rows> {
    let layout = samples.layout;
    let size = [layout.size[0], layout.size[1], 1, 1];
    if layout.size[2] == 1 || layout.aspect != Aspect::Color || layout.coding.is_integer() {
        return Ok(samples.crop([0; 4], size));
    }
    let mut resolved = Rows::zeroed(layout.coding, layout.aspect, size)?;
    for_each_row(resolved.as_mut(), |[y, ..], row| {
        let layers = std::array::from_fn(|sample| samples.row([y, sample, 0]));
        let is_unorm = layout.coding.layout().is_some_and(|layout| layout.numeric == Numeric::Unorm);
        match layout.coding.component_bits() {
            8 if is_unorm => mean::<1>(layers, row),
            16 if is_unorm => mean::<2>(layers, row),
            _ => mean_of_colors(&layout.coding, layers, size[0], row),
        }
    });
    Ok(resolved)
}

fn mean_of_colors(coding: &Coding, layers: [&[u8]; SAMPLES], width: usize, row: &mut [u8]) {
    let mut colors = vec![[0.0; 4]; width];
    let mut means = vec![[0.0; 4]; width];
    for layer in layers {
        coding.read_colors(layer, &mut colors);
        for (mean, component) in means.as_flattened_mut().iter_mut().zip(colors.as_flattened()) {
            *mean += component / SAMPLES as f32;
        }
    }
    coding.write_colors(&mut means, row);
}

fn mean<const BYTES: usize>(layers: [&[u8]; SAMPLES], row: &mut [u8]) {
    let row = row.as_chunks_mut::<BYTES>().0;
    let layers = layers.map(|layer| &layer.as_chunks::<BYTES>().0[..row.len()]);
    let value = |bytes: [u8; BYTES]| bytes.iter().rev().fold(0, |value, &byte| value << 8 | u32::from(byte));
    for (at, channel) in row.iter_mut().enumerate() {
        let sum = layers.iter().fold(SAMPLES as u32 / 2, |sum, layer| sum + value(layer[at]));
        channel.copy_from_slice(&(sum / SAMPLES as u32).to_le_bytes()[..BYTES]);
    }
}

impl Context {
    pub(super) fn read_target(&self) -> GlResult<TargetInfo> {
        Ok(self.check_binding(&self.framebuffers.read)?)
    }

    /// Whether the read buffer names an image.
    pub(super) fn has_read_color(&self) -> bool {
        self.framebuffers.read.color_format(self.read_buffer()).is_some()
    }

    pub(crate) fn read_format(&self) -> GlResult<InternalFormat> {
        self.read_target()?;
        let read = &self.framebuffers.read;
        let format = read.color_format(self.read_buffer()).ok_or(NO_READ_BUFFER)?;
        if read.object.is_none() && self.framebuffers.has_linear_surfaces {
            return InternalFormat::find(format.name).ok_or(NO_READ_BUFFER);
        }
        Ok(format)
    }

    /// Gives `read` the part of a rectangle that lies inside the read framebuffer. It must not queue work.
    pub(crate) fn with_read_region<T>(
        &mut self,
        aspect: Aspect,
        [x, y]: [i32; 2],
        [width, height]: [usize; 2],
        read: impl FnOnce(&mut Self, Region) -> GlResult<T>,
    ) -> GlResult<T> {
        const RULE: &str = "a multisample framebuffer object cannot be read: blit it to a plain one first";
        let multisample = self.read_target()?.multisample;
        require(!multisample || self.framebuffers.read.object.is_none(), GlError::invalid_operation(RULE))?;
        self.with_read_samples(aspect, Rect::new(x, y, width as i32, height as i32), |gl, area, samples| {
            let offset = [area.left.abs_diff(x) as usize, area.bottom.abs_diff(y) as usize, 0, 0];
            let offset = if area.is_empty() { [0; 4] } else { offset };
            read(gl, Region { rows: resolve(samples)?, offset, size: [width, height, 1, 1] })
        })
    }

    /// Gives `read` the part of `wanted` that exists, and its pixels with a layer for each sample.
    pub(super) fn with_read_samples<T>(
        &mut self,
        aspect: Aspect,
        wanted: Rect,
        read: impl FnOnce(&mut Self, Rect, Rows) -> GlResult<T>,
    ) -> GlResult<T> {
        let target = self.read_target()?;
        let lacks = |rule| GlError::invalid_operation(rule);
        require(!aspect.has_depth() || target.has_depth, lacks("there is no depth buffer to read"))?;
        require(!aspect.has_stencil() || target.has_stencil, lacks("there is no stencil buffer to read"))?;
        self.flush_rendering()?;
        let samples = if target.multisample { SAMPLES } else { 1 };

        let Some(object) = &self.framebuffers.read.object else {
            let surface = self.framebuffers.read.surface.clone().ok_or(NO_READ_BUFFER)?;
            let color = window_buffers(self.read_buffer(), surface.config()).next();
            let mut buffers = surface.lock();
            let area = wanted.intersect(TargetInfo { size: buffers.size(), ..target }.area());
            let image = match aspect.is_color_or_index() {
                true => buffers.color(color.ok_or(NO_READ_BUFFER)?)?,
                false => buffers.depth_stencil()?,
            };
            return read(self, area, samples_of(image, aspect, area, 0, samples));
        };

        let (state, area) = (object.state.lock().clone(), wanted.intersect(target.area()));
        // Another thread may have replaced the image since the framebuffer was checked.
        let image_of = |attached: Option<&Attached>| {
            let texture = attached?.object.lock();
            let level = texture.levels.get(&attached?.place)?;
            let layer = attached?.stored_layer(&level.info);
            let (row, layer) = if level.info.has_rows_for_layers() { (layer, 0) } else { (0, layer) };
            let needed = [target.size[0] as usize, row + target.size[1] as usize, layer + samples];
            let place = Rect { bottom: area.bottom + row as i32, top: area.top + row as i32, ..area };
            let fits = needed.iter().zip(level.info.size).all(|(&needed, side)| needed <= side);
            (fits && level.info.format.base.is_color() == (aspect == Aspect::Color))
                .then(|| (level.image.clone(), place, layer))
        };
        let [depth, stencil] = [DEPTH, STENCIL].map(|index| state.attachments[index].as_ref());
        let attached = match aspect {
            Aspect::Color | Aspect::Index => state.color(state.read_buffer),
            Aspect::Depth | Aspect::DepthStencil => depth,
            Aspect::Stencil => stencil,
        };
        let (image, place, layer) = image_of(attached).ok_or(NO_READ_BUFFER)?;
        let mut rows = samples_of(&image, aspect, place, layer, samples);
        if aspect == Aspect::DepthStencil && depth != stencil {
            let (image, place, layer) = image_of(stencil).ok_or(NO_READ_BUFFER)?;
            let format =
                if target.has_float_depth { Format::Depth32FStencil8 } else { Format::Depth24Stencil8 };
            let mut both = Rows::zeroed(Coding::Stored(*format.descriptor()), aspect, rows.layout.size)?;
            rows.layout.aspect = Aspect::Depth;
            convert(&rows, both.as_mut());
            convert(&samples_of(&image, Aspect::Stencil, place, layer, samples), both.as_mut());
            rows = both;
        }
        read(self, area, rows)
    }
}
