//! Convolution filters: loading and querying them (section 3.6.3).

use super::client_coding::ColorPacking;
use super::{BaseFormat, ClientImage, ClientTarget, Extent, Rgba, Unpacked};
use crate::base::{clamp_color, require};
use crate::consts::*;
use crate::{Context, GlError, GlResult, Parameter, Params, ToValues, Values};

pub const MAX_SIDE: usize = 32;

gl_enum! {
    pub enum FilterTarget {
        D1 = GL_CONVOLUTION_1D,
        D2 = GL_CONVOLUTION_2D,
        Separable = GL_SEPARABLE_2D,
    }
}

gl_enum! {
    pub enum BorderMode {
        Reduce = GL_REDUCE,
        Constant = GL_CONSTANT_BORDER,
        Replicate = GL_REPLICATE_BORDER,
    }
}

gl_enum! {
    pub enum FilterParameter {
        BorderMode = GL_CONVOLUTION_BORDER_MODE,
        BorderColor = GL_CONVOLUTION_BORDER_COLOR,
        Scale = GL_CONVOLUTION_FILTER_SCALE,
        Bias = GL_CONVOLUTION_FILTER_BIAS,
    }
}

impl Parameter for FilterParameter {
    fn count(&self) -> usize {
        if *self == Self::BorderMode { 1 } else { 4 }
    }
}

pub struct Filter {
    internal_format: u32,
    pub base: BaseFormat,
    pub size: [usize; 2],
    /// Rows from the bottom; of a separable filter, its row and then its column.
    pub weights: Vec<Rgba>,
}

impl Default for Filter {
    fn default() -> Self {
        Self { internal_format: GL_RGBA, base: BaseFormat::Rgba, size: [0; 2], weights: Vec::new() }
    }
}

impl Filter {
    fn new(internal_format: u32, [width, height, ..]: Extent) -> GlResult<Self> {
        let base = BaseFormat::for_imaging(internal_format)?;
        for (name, side) in [("width", width), ("height", height)] {
            require(side <= MAX_SIDE, GlError::invalid_value(name, side as f64, "must be at most 32"))?;
        }
        Ok(Self { internal_format, base, size: [width, height], weights: Vec::new() })
    }

    fn reported(&self) -> Vec<Rgba> {
        self.weights.iter().map(|&weight| self.base.report(weight, 1.0)).collect()
    }
}

impl FilterTarget {
    /// Each command that loads a filter takes one target only.
    fn expect(self, target: u32) -> GlResult {
        require(
            target == self.to_gl(),
            GlError::invalid_enum("target", target, "is not this command's filter"),
        )
    }

    fn of_dimensions(dimensions: usize) -> Self {
        if dimensions == 1 { Self::D1 } else { Self::D2 }
    }
}

impl Context {
    pub fn convolution_filter(&mut self, target: u32, internal_format: u32, image: ClientImage) -> GlResult {
        self.listed_with_image(image, MAX_SIDE, move |gl, image| {
            let slot = FilterTarget::of_dimensions(image.dimensions);
            slot.expect(target)?;
            let filter = Filter::new(internal_format, image.size)?;
            gl.load_filter(slot, filter, image.colors()?)
        })
    }

    pub fn copy_convolution_filter_1d(
        &mut self,
        target: u32,
        format: u32,
        x: i32,
        y: i32,
        width: usize,
    ) -> GlResult {
        FilterTarget::D1.expect(target)?;
        self.copy_filter(FilterTarget::D1, format, [x, y], [width, 1])
    }

    pub fn copy_convolution_filter_2d(
        &mut self,
        target: u32,
        format: u32,
        x: i32,
        y: i32,
        width: usize,
        height: usize,
    ) -> GlResult {
        FilterTarget::D2.expect(target)?;
        self.copy_filter(FilterTarget::D2, format, [x, y], [width, height])
    }

    fn copy_filter(
        &mut self,
        slot: FilterTarget,
        format: u32,
        corner: [i32; 2],
        size: [usize; 2],
    ) -> GlResult {
        let filter = Filter::new(format, [size[0], size[1], 1, 1])?;
        let weights = self.read_colors(corner, size)?;
        self.load_filter(slot, filter, weights)
    }

    pub fn separable_filter(
        &mut self,
        target: u32,
        internal_format: u32,
        lines: [ClientImage; 2],
    ) -> GlResult {
        let copies = lines.map(|line| self.unpack(line, MAX_SIDE, |_, line| line.try_to_owned()));
        self.listed(move |gl| {
            FilterTarget::Separable.expect(target)?;
            let [row, column] = copies.each_ref().map(|copy| copy.as_ref().map_err(|error| *error));
            let (row, column): (&Unpacked, &Unpacked) = (row?, column?);
            let filter = Filter::new(internal_format, [row.size[0], column.size[0], 1, 1])?;
            gl.load_filter(FilterTarget::Separable, filter, [row.colors()?, column.colors()?].concat())
        })
    }

    fn load_filter(&mut self, slot: FilterTarget, filter: Filter, mut weights: Vec<Rgba>) -> GlResult {
        self.pixels.mode.filters[slot as usize].on_load.apply(&mut weights);
        self.pixels.filters[slot as usize] = Filter { weights, ..filter };
        Ok(())
    }

    pub fn convolution_parameter(
        &mut self,
        target: FilterTarget,
        name: FilterParameter,
        params: Params,
    ) -> GlResult {
        let mode = &mut self.pixels.mode.filters[target as usize];
        match name {
            FilterParameter::BorderMode => mode.border = params.to_enum()?,
            FilterParameter::BorderColor => mode.border_color = clamp_color(params.color()),
            FilterParameter::Scale => mode.on_load.scale = params.floats(),
            FilterParameter::Bias => mode.on_load.bias = params.floats(),
        }
        Ok(())
    }

    pub fn get_convolution_parameter(&mut self, target: FilterTarget, name: u32) -> GlResult<Values> {
        let (mode, filter) =
            (&self.pixels.mode.filters[target as usize], &self.pixels.filters[target as usize]);
        Ok(match name {
            GL_CONVOLUTION_BORDER_MODE => mode.border.to_values(),
            GL_CONVOLUTION_BORDER_COLOR => mode.border_color.to_values().normalized(),
            GL_CONVOLUTION_FILTER_SCALE => mode.on_load.scale.to_values(),
            GL_CONVOLUTION_FILTER_BIAS => mode.on_load.bias.to_values(),
            GL_CONVOLUTION_FORMAT => filter.internal_format.to_values(),
            GL_CONVOLUTION_WIDTH => filter.size[0].to_values(),
            GL_CONVOLUTION_HEIGHT => filter.size[1].to_values(),
            GL_MAX_CONVOLUTION_WIDTH | GL_MAX_CONVOLUTION_HEIGHT => MAX_SIDE.to_values(),
            _ => return Err(GlError::invalid_enum("pname", name, "must name a parameter of a filter")),
        })
    }

    pub fn get_convolution_filter(&mut self, target: FilterTarget, destination: ClientTarget) -> GlResult {
        let separable = GlError::invalid_enum("target", target.to_gl(), "is read by glGetSeparableFilter");
        require(target != FilterTarget::Separable, separable)?;
        let filter = &self.pixels.filters[target as usize];
        self.pack_colors(ColorPacking::Plain, &filter.reported(), filter.size, destination)
    }

    pub fn get_separable_filter(&mut self, target: u32, [row, column]: [ClientTarget; 2]) -> GlResult {
        FilterTarget::Separable.expect(target)?;
        let filter = &self.pixels.filters[FilterTarget::Separable as usize];
        let (weights, [width, height]) = (filter.reported(), filter.size);
        self.pack_colors(ColorPacking::Plain, &weights[..width], [width, 1], row)?;
        self.pack_colors(ColorPacking::Plain, &weights[width..], [height, 1], column)
    }
}
