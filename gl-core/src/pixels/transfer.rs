//! The pixel transfer operations (section 3.6.5).

use super::client_coding::ClientCoding;
use super::client_format::{ClientFormat, PixelFormat, PixelType};
use super::coding::Coding;
use super::convert::{convert_scalars, for_each_row};
use super::maps::MapName;
use super::mode::ScaleBias;
use super::{Aspect, Extent, Pixels, Rgba, Rows, zeroed};
use crate::{Context, GlResult};
use glam::{Mat4, Vec4};

/// An image of `size`, of which only `rows`, at `offset`, exist: a read may reach outside the framebuffer.
#[derive(Debug)]
pub struct Region<'a> {
    pub rows: Rows<'a>,
    pub offset: Extent,
    pub size: Extent,
}

impl<'a> Region<'a> {
    pub fn whole(rows: Rows<'a>) -> Self {
        Self { offset: [0; 4], size: rows.layout.size, rows }
    }

    pub fn is_whole(&self) -> bool {
        self.rows.layout.size == self.size
    }
}

fn staging(format: PixelFormat, kind: PixelType, size: Extent) -> GlResult<Rows<'static>> {
    Rows::zeroed(Coding::Client(ClientCoding::new(ClientFormat { format, kind })), format.aspect(), size)
}

impl Context {
    /// Takes `region` through every operation up to the final conversion, which does any clamping. `dimensions` selects the convolution
    /// filter. Colour indices become colours if `result` is [`Aspect::Color`]. `None` means that the
    /// histogram or minmax consumed the pixels.
    pub(crate) fn transfer<'a>(
        &mut self,
        region: Region<'a>,
        dimensions: usize,
        result: Aspect,
    ) -> GlResult<Option<Region<'a>>> {
        let matrix = self.color_matrix();
        let pixels = &mut self.pixels;
        match region.rows.layout.aspect {
            Aspect::Color if region.rows.layout.coding.is_integer() => Ok(Some(region)),
            Aspect::Color if !pixels.changes_colors(dimensions, &matrix) => Ok(Some(region)),
            Aspect::Color | Aspect::Index if result == Aspect::Color => {
                pixels.transfer_colors(region, dimensions, &matrix)
            }
            _ => Ok(Some(Region { rows: pixels.transfer_scalars(region.rows)?, ..region })),
        }
    }
}

impl Pixels {
    fn changes_colors(&self, dimensions: usize, matrix: &Mat4) -> bool {
        let mode = &self.mode;
        [mode.stages[0], mode.stages[2]] != [ScaleBias::IDENTITY; 2]
            || [mode.map_color, mode.histogram, mode.minmax].contains(&true)
            || mode.tables_enabled().contains(&true)
            || self.active_filter(dimensions).is_some()
            || *matrix != Mat4::IDENTITY
    }

    fn transfer_colors(
        &mut self,
        Region { rows, mut offset, mut size }: Region,
        dimensions: usize,
        matrix: &Mat4,
    ) -> GlResult<Option<Region<'static>>> {
        let mut present = rows.layout.size;
        let mut colors = self.initial_colors(rows)?;
        self.look_up(0, &mut colors);
        if let Some(filter) = self.active_filter(dimensions) {
            if present != size {
                let rows = Rows::of_values(&colors, ClientFormat::RGBA_FLOATS, present);
                colors = Region { rows, offset, size }.colors()?;
            }
            (colors, size) = self.convolve(filter, &colors, size)?;
            (offset, present) = ([0; 4], size);
            self.mode.stages[1].apply(&mut colors);
        }
        self.look_up(1, &mut colors);
        if *matrix != Mat4::IDENTITY {
            colors.iter_mut().for_each(|color| *color = (*matrix * Vec4::from(*color)).into());
        }
        self.mode.stages[2].apply(&mut colors);
        self.look_up(2, &mut colors);
        let is_consumed = (self.mode.histogram && self.histogram.count(&colors))
            || (self.mode.minmax && self.minmax.include(&colors));
        if is_consumed {
            return Ok(None);
        }
        let mut rows = staging(PixelFormat::Rgba, PixelType::F32, present)?;
        rows.bytes.to_mut().copy_from_slice(bytemuck::cast_slice(&colors));
        Ok(Some(Region { rows, offset, size }))
    }

    /// The steps before the first colour table, which differ between components and indices.
    fn initial_colors(&self, rows: Rows) -> GlResult<Vec<Rgba>> {
        let layout = rows.layout;
        if layout.aspect == Aspect::Color {
            let mut colors = Region::whole(rows).colors()?;
            self.mode.stages[0].apply(&mut colors);
            if self.mode.map_color {
                colors.iter_mut().for_each(|color| *color = self.maps.map_color(*color));
            }
            return Ok(colors);
        }
        let mut colors = zeroed(layout.size.iter().product())?;
        let mut indices = zeroed(layout.size[0])?;
        for (place, line) in layout.row_indices().zip(colors.chunks_mut(layout.size[0].max(1))) {
            layout.coding.read_indices(rows.row(place), &mut indices);
            for (color, &index) in line.iter_mut().zip(&indices) {
                *color = self.maps.color_of_index(self.shift(index));
            }
        }
        Ok(colors)
    }

    fn look_up(&self, table: usize, colors: &mut [Rgba]) {
        if self.mode.tables_enabled()[table] {
            self.tables[table].look_up(colors);
        }
    }

    fn shift(&self, index: f64) -> f64 {
        libm::scalbn(index, self.mode.index_shift) + f64::from(self.mode.index_offset)
    }

    /// Depths, stencil indices, and colour indices that stay indices.
    fn transfer_scalars<'a>(&self, rows: Rows<'a>) -> GlResult<Rows<'a>> {
        let mode = &self.mode;
        let from = rows.layout;
        let has_float_depths = matches!(from.coding, Coding::Stored(layout) if layout.is_float());
        let (format, kind, map) = match from.aspect {
            Aspect::Depth if has_float_depths => (PixelFormat::Depth, PixelType::F32, None),
            Aspect::DepthStencil if from.coding.holds_floats() => {
                (PixelFormat::DepthStencil, PixelType::FloatDepthStencil, Some(MapName::Stencil))
            }
            Aspect::Depth => (PixelFormat::Depth, PixelType::U32, None),
            Aspect::Stencil => (PixelFormat::StencilIndex, PixelType::U32, Some(MapName::Stencil)),
            Aspect::DepthStencil => (PixelFormat::DepthStencil, PixelType::Packed248, Some(MapName::Stencil)),
            Aspect::Index | Aspect::Color => (PixelFormat::ColorIndex, PixelType::U32, Some(MapName::Index)),
        };
        let is_mapped = if from.aspect.has_stencil() { mode.map_stencil } else { mode.map_color };
        let changes_indices = map.is_some() && (is_mapped || (mode.index_shift, mode.index_offset) != (0, 0));
        let changes_depths = from.aspect.has_depth() && (mode.depth_scale, mode.depth_bias) != (1.0, 0.0);
        if !changes_indices && !changes_depths {
            return Ok(rows);
        }
        let mut result = staging(format, kind, from.size)?;
        let to = result.layout;
        let change_depth = |depth| depth * f64::from(mode.depth_scale) + f64::from(mode.depth_bias);
        let change_index = |index| match map {
            Some(map) if is_mapped => self.maps.map_index(map, self.shift(index)).into(),
            _ => self.shift(index),
        };
        for_each_row(result.as_mut(), |place, row| {
            convert_scalars(&from, rows.row(place), &to, row, change_depth, change_index);
        });
        Ok(result)
    }
}
