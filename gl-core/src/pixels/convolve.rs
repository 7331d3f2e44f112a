//! Applies a convolution filter (section 3.6.5).

use super::convolution::{BorderMode, FilterTarget};
use super::{Extent, Pixels, Rgba, zeroed};
use crate::GlResult;
use gl_raster::system::Workers;

impl Pixels {
    /// The enabled filter for images of so many dimensions, unless it is empty.
    pub(super) fn active_filter(&self, dimensions: usize) -> Option<FilterTarget> {
        let target = match dimensions {
            1 if self.mode.convolution_1d => FilterTarget::D1,
            2 if self.mode.convolution_2d => FilterTarget::D2,
            2 if self.mode.separable_2d => FilterTarget::Separable,
            _ => return None,
        };
        (!self.filters[target as usize].size.contains(&0)).then_some(target)
    }

    /// The size of an image once it has passed the filter, if there is one.
    pub(crate) fn convolved_size(&self, mut size: Extent, dimensions: usize) -> Extent {
        let target = self.active_filter(dimensions).map(|target| target as usize);
        if let Some(target) = target.filter(|&target| self.mode.filters[target].border == BorderMode::Reduce)
        {
            for (side, taps) in size.iter_mut().zip(self.filters[target].size) {
                *side = side.saturating_sub(taps - 1);
            }
        }
        size
    }

    /// Each tap's offset from the filter's corner, with its weight for red, green, blue and alpha. A component
    /// that the filter lacks passes through from the centre.
    fn taps(&self, target: FilterTarget) -> Vec<([usize; 2], Rgba)> {
        let filter = &self.filters[target as usize];
        let ([width, height], weights) = (filter.size, &filter.weights);
        let weight = |[x, y]: [usize; 2], source: Option<usize>| match source {
            None => ([x, y] == [width / 2, height / 2]).into(),
            Some(source) if target == FilterTarget::Separable => {
                weights[x][source] * weights[width + y][source]
            }
            Some(source) => weights[y * width + x][source],
        };
        let offsets = (0..height).flat_map(|y| (0..width).map(move |x| [x, y]));
        offsets
            .map(|offset| (offset, filter.base.acts_through().map(|source| weight(offset, source))))
            .collect()
    }

    pub(super) fn convolve(
        &self,
        target: FilterTarget,
        source: &[Rgba],
        size: Extent,
    ) -> GlResult<(Vec<Rgba>, Extent)> {
        let mode = &self.mode.filters[target as usize];
        let result_size = self.convolved_size(size, if target == FilterTarget::D1 { 1 } else { 2 });
        let mut result: Vec<Rgba> = zeroed(result_size[0] * result_size[1])?;
        let center = match mode.border {
            BorderMode::Reduce => [0; 2],
            _ => self.filters[target as usize].size.map(|side| side / 2),
        };
        let inside = |axis: usize, shifted: usize| match mode.border {
            BorderMode::Replicate => Some(shifted.saturating_sub(center[axis]).min(size[axis] - 1)),
            _ => shifted.checked_sub(center[axis]).filter(|&place| place < size[axis]),
        };
        let taps = self.taps(target);
        Workers::of_process().for_each(result.chunks_mut(result_size[0].max(1)).enumerate(), |(y, row)| {
            for (x, sum) in row.iter_mut().enumerate() {
                for &([right, up], weight) in &taps {
                    let place = inside(0, x + right).zip(inside(1, y + up));
                    let color = place.map_or(mode.border_color, |(x, y)| source[y * size[0] + x]);
                    *sum = [0, 1, 2, 3].map(|index| sum[index] + color[index] * weight[index]);
                }
            }
        });
        Ok((result, result_size))
    }
}
