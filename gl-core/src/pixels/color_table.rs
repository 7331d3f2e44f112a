//! The colour tables of the imaging subset (section 3.6.3).

use super::client_coding::ColorPacking;
use super::maps::nearest_entry;
use super::{BaseFormat, ClientImage, ClientTarget, Rgba};
use crate::base::{clamp_color, require};
use crate::consts::*;
use crate::{Context, ErrorCode, FromGl, GlError, GlResult, Parameter, Params, ToValues, Values};

const MAX_WIDTH: usize = 65536;
/// Entries are kept as floats.
const COMPONENT_BITS: u32 = 32;

gl_enum! {
    pub enum TableTarget {
        First = GL_COLOR_TABLE,
        PostConvolution = GL_POST_CONVOLUTION_COLOR_TABLE,
        PostMatrix = GL_POST_COLOR_MATRIX_COLOR_TABLE,
    }
}

gl_enum! {
    pub enum TableParameter {
        Scale = GL_COLOR_TABLE_SCALE,
        Bias = GL_COLOR_TABLE_BIAS,
    }
}

impl Parameter for TableParameter {
    fn count(&self) -> usize {
        4
    }
}

fn proxy_index(target: u32) -> Option<usize> {
    [GL_PROXY_COLOR_TABLE, GL_PROXY_POST_CONVOLUTION_COLOR_TABLE, GL_PROXY_POST_COLOR_MATRIX_COLOR_TABLE]
        .iter()
        .position(|&proxy| proxy == target)
}

/// All that a proxy keeps of a colour table or a histogram.
#[derive(Clone, Copy, Debug)]
pub struct TableShape {
    pub internal_format: u32,
    pub base: BaseFormat,
    pub width: usize,
}

impl Default for TableShape {
    fn default() -> Self {
        Self { internal_format: GL_RGBA, base: BaseFormat::Rgba, width: 0 }
    }
}

impl TableShape {
    pub fn new(internal_format: u32, width: usize) -> GlResult<Self> {
        let base = BaseFormat::for_imaging(internal_format)?;
        let wrong_width = GlError::invalid_value("width", width as f64, "must be zero or a power of two");
        require(width == 0 || width.is_power_of_two(), wrong_width)?;
        Ok(Self { internal_format, base, width })
    }

    pub fn fitting(self) -> GlResult<Self> {
        let too_large = GlError::new(ErrorCode::TableTooLarge, "a table has at most 65536 entries");
        require(self.width <= MAX_WIDTH, too_large.of("width", self.width as f64)).map(|()| self)
    }

    /// As a proxy reports it: all zero if it does not fit.
    pub fn as_proxy(self) -> Self {
        self.fitting().unwrap_or(Self { internal_format: 0, width: 0, ..self })
    }

    /// The size of the component at `index` in [`BaseFormat::components`].
    pub fn bits(&self, index: u32) -> Values {
        (COMPONENT_BITS * u32::from(self.width > 0 && self.base.components()[index as usize])).to_values()
    }
}

#[derive(Default)]
pub struct ColorTable {
    shape: TableShape,
    entries: Vec<Rgba>,
}

impl ColorTable {
    pub fn look_up(&self, colors: &mut [Rgba]) {
        if self.entries.is_empty() {
            return;
        }
        let sources = self.shape.base.acts_through();
        for color in colors {
            for (component, source) in color.iter_mut().zip(sources) {
                if let Some(source) = source {
                    *component = self.entries[nearest_entry(*component, self.entries.len())][source];
                }
            }
        }
    }
}

impl Context {
    pub fn color_table(&mut self, target: u32, internal_format: u32, image: ClientImage) -> GlResult {
        if let Some(index) = proxy_index(target) {
            return self.direct(|gl| {
                let image = image.describe(gl.features)?;
                image.client_format.require_color()?;
                gl.pixels.proxy_tables[index] = TableShape::new(internal_format, image.size[0])?.as_proxy();
                Ok(())
            });
        }
        self.listed_with_image(image, MAX_WIDTH, move |gl, image| {
            let target = TableTarget::from_gl(target, "target")?;
            let shape = TableShape::new(internal_format, image.size[0])?.fitting()?;
            gl.define_table(target, shape, image.colors()?)
        })
    }

    pub fn copy_color_table(
        &mut self,
        target: TableTarget,
        format: u32,
        x: i32,
        y: i32,
        width: usize,
    ) -> GlResult {
        let shape = TableShape::new(format, width)?.fitting()?;
        let colors = self.read_colors([x, y], [width, 1])?;
        self.define_table(target, shape, colors)
    }

    pub fn color_sub_table(&mut self, target: u32, start: i32, image: ClientImage) -> GlResult {
        self.listed_with_image(image, MAX_WIDTH, move |gl, image| {
            let (target, start) = (TableTarget::from_gl(target, "target")?, usize::from_gl(start, "start")?);
            gl.check_entries(target, start, image.size[0])?;
            gl.load_entries(target, start, image.colors()?)
        })
    }

    pub fn copy_color_sub_table(
        &mut self,
        target: TableTarget,
        start: usize,
        x: i32,
        y: i32,
        width: usize,
    ) -> GlResult {
        self.check_entries(target, start, width)?;
        let colors = self.read_colors([x, y], [width, 1])?;
        self.load_entries(target, start, colors)
    }

    fn check_entries(&self, target: TableTarget, start: usize, count: usize) -> GlResult {
        let outside = GlError::invalid_value("start", start as f64, "the entries must lie inside the table");
        require(start + count <= self.pixels.tables[target as usize].shape.width, outside)
    }

    fn define_table(&mut self, target: TableTarget, shape: TableShape, colors: Vec<Rgba>) -> GlResult {
        self.pixels.tables[target as usize] = ColorTable { shape, entries: super::zeroed(shape.width)? };
        self.load_entries(target, 0, colors)
    }

    fn load_entries(&mut self, target: TableTarget, start: usize, mut colors: Vec<Rgba>) -> GlResult {
        self.pixels.mode.tables_on_load[target as usize].apply(&mut colors);
        let entries = &mut self.pixels.tables[target as usize].entries[start..];
        entries.iter_mut().zip(colors).for_each(|(entry, color)| *entry = clamp_color(color));
        Ok(())
    }

    pub fn color_table_parameter(
        &mut self,
        target: TableTarget,
        name: TableParameter,
        params: Params,
    ) -> GlResult {
        let on_load = &mut self.pixels.mode.tables_on_load[target as usize];
        match name {
            TableParameter::Scale => on_load.scale = params.floats(),
            TableParameter::Bias => on_load.bias = params.floats(),
        }
        Ok(())
    }

    pub fn get_color_table(&mut self, target: TableTarget, destination: ClientTarget) -> GlResult {
        let ColorTable { shape, entries } = &self.pixels.tables[target as usize];
        let colors: Vec<_> = entries.iter().map(|&entry| shape.base.report(entry, 1.0)).collect();
        self.pack_colors(ColorPacking::Plain, &colors, [shape.width, 1], destination)
    }

    pub fn get_color_table_parameter(&mut self, target: u32, name: u32) -> GlResult<Values> {
        let (shape, on_load) = match proxy_index(target) {
            Some(index) => (self.pixels.proxy_tables[index], None),
            None => {
                let index = TableTarget::from_gl(target, "target")? as usize;
                (self.pixels.tables[index].shape, Some(self.pixels.mode.tables_on_load[index]))
            }
        };
        Ok(match (name, on_load) {
            (GL_COLOR_TABLE_SCALE, Some(on_load)) => on_load.scale.to_values(),
            (GL_COLOR_TABLE_BIAS, Some(on_load)) => on_load.bias.to_values(),
            (GL_COLOR_TABLE_FORMAT, _) => shape.internal_format.to_values(),
            (GL_COLOR_TABLE_WIDTH, _) => shape.width.to_values(),
            (GL_COLOR_TABLE_RED_SIZE..=GL_COLOR_TABLE_INTENSITY_SIZE, _) => {
                shape.bits(name - GL_COLOR_TABLE_RED_SIZE)
            }
            _ => {
                return Err(GlError::invalid_enum(
                    "pname",
                    name,
                    "must name a parameter of this colour table",
                ));
            }
        })
    }
}
