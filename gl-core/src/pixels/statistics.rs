//! The histogram and the minmax table (sections 3.6.3, 3.6.5, 6.1.9 and 6.1.10).

use super::client_coding::ColorPacking;
use super::client_format::LUMINANCE;
use super::color_table::TableShape;
use super::maps::nearest_entry;
use super::{BaseFormat, ClientTarget, Rgba, zeroed};
use crate::base::require;
use crate::consts::*;
use crate::{Context, GlError, GlResult, ToValues, Values};

gl_enum! {
    pub enum HistogramTarget {
        Histogram = GL_HISTOGRAM,
    }
}

gl_enum! {
    pub enum MinmaxTarget {
        Minmax = GL_MINMAX,
    }
}

#[derive(Default)]
pub struct Histogram {
    shape: TableShape,
    sink: bool,
    counts: Vec<[u32; 4]>,
}

impl Histogram {
    /// Returns whether the pixels go no further.
    pub fn count(&mut self, colors: &[Rgba]) -> bool {
        let width = self.counts.len();
        if width == 0 {
            return false;
        }
        for color in colors {
            for (component, &value) in color.iter().enumerate() {
                let count = &mut self.counts[nearest_entry(value, width)][component];
                *count = count.saturating_add(1);
            }
        }
        self.sink
    }
}

pub struct Minmax {
    shape: TableShape,
    sink: bool,
    extremes: [Rgba; 2],
}

const NO_EXTREMES: [Rgba; 2] = [[f32::MAX; 4], [f32::MIN; 4]];

impl Default for Minmax {
    fn default() -> Self {
        Self { shape: TableShape::default(), sink: false, extremes: NO_EXTREMES }
    }
}

impl Minmax {
    /// Returns whether the pixels go no further.
    pub fn include(&mut self, colors: &[Rgba]) -> bool {
        let [least, greatest] = &mut self.extremes;
        for color in colors {
            *least = [0, 1, 2, 3].map(|index| least[index].min(color[index]));
            *greatest = [0, 1, 2, 3].map(|index| greatest[index].max(color[index]));
        }
        self.sink
    }
}

fn shape_without_intensity(internal_format: u32, width: usize) -> GlResult<TableShape> {
    let shape = TableShape::new(internal_format, width)?;
    let intensity =
        GlError::invalid_enum("internalformat", internal_format, "must not be an intensity format");
    require(shape.base != BaseFormat::Intensity, intensity).map(|()| shape)
}

/// A query resets only the components that it returns.
fn returned_components(destination: &ClientTarget, reset: bool) -> impl Iterator<Item = usize> + use<> {
    let components = if reset { destination.client_format.format.components() } else { &[] };
    components.iter().map(|component| component % LUMINANCE)
}

impl Context {
    pub fn histogram(&mut self, target: u32, width: i32, internal_format: u32, sink: bool) -> GlResult {
        let shape = move || shape_without_intensity(internal_format, crate::FromGl::from_gl(width, "width")?);
        if target == GL_PROXY_HISTOGRAM {
            return self.direct(|gl| {
                gl.pixels.proxy_histogram =
                    Histogram { shape: shape()?.as_proxy(), sink, counts: Vec::new() };
                Ok(())
            });
        }
        self.listed(move |gl| {
            let HistogramTarget::Histogram = crate::FromGl::from_gl(target, "target")?;
            let shape = shape()?.fitting()?;
            gl.pixels.histogram = Histogram { shape, sink, counts: zeroed(shape.width)? };
            Ok(())
        })
    }

    pub fn reset_histogram(&mut self, _: HistogramTarget) -> GlResult {
        self.pixels.histogram.counts.fill([0; 4]);
        Ok(())
    }

    pub fn get_histogram(&mut self, _: HistogramTarget, reset: bool, destination: ClientTarget) -> GlResult {
        let Histogram { shape, counts, .. } = &self.pixels.histogram;
        let report = |counts: &[u32; 4]| shape.base.report(counts.map(|count| count as f32), 0.0);
        let colors: Vec<_> = counts.iter().map(report).collect();
        let to_reset = returned_components(&destination, reset);
        self.pack_colors(ColorPacking::Counts, &colors, [shape.width, 1], destination)?;
        for component in to_reset {
            self.pixels.histogram.counts.iter_mut().for_each(|counts| counts[component] = 0);
        }
        Ok(())
    }

    pub fn get_histogram_parameter(&mut self, target: u32, name: u32) -> GlResult<Values> {
        let Histogram { shape, sink, .. } = match target {
            GL_HISTOGRAM => &self.pixels.histogram,
            GL_PROXY_HISTOGRAM => &self.pixels.proxy_histogram,
            _ => return Err(GlError::invalid_enum("target", target, "must be GL_HISTOGRAM or its proxy")),
        };
        Ok(match name {
            GL_HISTOGRAM_WIDTH => shape.width.to_values(),
            GL_HISTOGRAM_FORMAT => shape.internal_format.to_values(),
            GL_HISTOGRAM_RED_SIZE..=GL_HISTOGRAM_LUMINANCE_SIZE => shape.bits(name - GL_HISTOGRAM_RED_SIZE),
            GL_HISTOGRAM_SINK => sink.to_values(),
            _ => return Err(GlError::invalid_enum("pname", name, "must name a parameter of the histogram")),
        })
    }

    pub fn minmax(&mut self, _: MinmaxTarget, internal_format: u32, sink: bool) -> GlResult {
        let shape = shape_without_intensity(internal_format, 2)?;
        self.pixels.minmax = Minmax { shape, sink, extremes: NO_EXTREMES };
        Ok(())
    }

    pub fn reset_minmax(&mut self, _: MinmaxTarget) -> GlResult {
        self.pixels.minmax.extremes = NO_EXTREMES;
        Ok(())
    }

    pub fn get_minmax(&mut self, _: MinmaxTarget, reset: bool, destination: ClientTarget) -> GlResult {
        let Minmax { shape, extremes, .. } = &self.pixels.minmax;
        let colors = extremes.map(|color| shape.base.report(color, 0.0));
        let to_reset = returned_components(&destination, reset);
        self.pack_colors(ColorPacking::Plain, &colors, [2, 1], destination)?;
        for component in to_reset {
            for (extreme, initial) in self.pixels.minmax.extremes.iter_mut().zip(NO_EXTREMES) {
                extreme[component] = initial[component];
            }
        }
        Ok(())
    }

    pub fn get_minmax_parameter(&mut self, _: MinmaxTarget, name: u32) -> GlResult<Values> {
        match name {
            GL_MINMAX_FORMAT => Ok(self.pixels.minmax.shape.internal_format.to_values()),
            GL_MINMAX_SINK => Ok(self.pixels.minmax.sink.to_values()),
            _ => Err(GlError::invalid_enum("pname", name, "must be GL_MINMAX_FORMAT or GL_MINMAX_SINK")),
        }
    }
}
