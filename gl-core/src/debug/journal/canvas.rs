//! The picture after each command, kept as its difference from the one before.

use crate::texture::ImageViewer;
use crate::{Context, GlResult};
use gl_capture::Patch;
use gl_raster::Target;
use gl_raster::limits::SAMPLES;

/// Each time that the patches have grown by this much, a quarter as many commands get one.
const BYTES_FOR_EACH_THINNING: usize = 32 << 20;
/// A run's header takes more than this many pixels that have not changed.
const BRIDGED_PIXELS: usize = 2;

#[derive(Default)]
pub struct Pictures {
    /// For each canvas, as its last patch left it.
    latest: Vec<Vec<[u8; 3]>>,
    bytes: usize,
}

/// Of the first draw buffer, or else of the depths, in rows from the top.
fn picture(target: &Target) -> Vec<[u8; 3]> {
    let [width, height] = target.size;
    let Some(attachment) = target.colors.iter().flatten().next().copied().or(target.depth) else {
        return Vec::new();
    };
    let image = &*target.images[attachment.image];
    let viewer = ImageViewer::new(image);
    let samples = if target.multisample { SAMPLES as u32 } else { 1 };
    let mut pixels = Vec::new();
    let mut rows = vec![vec![[0; 4]; image.size()[0] as usize]; samples as usize];
    for y in (0..height).rev() {
        for (layer, row) in (attachment.layer..).zip(&mut rows) {
            viewer.convert(image.row(y, layer), row);
        }
        let mean = |x: usize, channel: usize| {
            let sum: u32 = rows.iter().map(|row| u32::from(row[x][channel])).sum();
            ((sum + samples / 2) / samples) as u8
        };
        match &rows[..] {
            [row] => {
                pixels.extend(row[..width as usize].iter().map(|&[red, green, blue, _]| [red, green, blue]))
            }
            _ => pixels.extend((0..width as usize).map(|x| [mean(x, 0), mean(x, 1), mean(x, 2)])),
        }
    }
    pixels
}

fn difference(before: &[[u8; 3]], after: &[[u8; 3]]) -> Patch {
    let mut patch = Patch::default();
    let mut changed = (0..after.len()).filter(|&pixel| before[pixel] != after[pixel]).peekable();
    while let Some(first) = changed.next() {
        let mut last = first;
        patch.changed_pixels += 1;
        while let Some(next) = changed.next_if(|next| next - last <= BRIDGED_PIXELS + 1) {
            last = next;
            patch.changed_pixels += 1;
        }
        patch.runs.extend((first as u32).to_le_bytes());
        patch.runs.extend(((last + 1 - first) as u32).to_le_bytes());
        patch.runs.extend(after[first..=last].as_flattened());
    }
    patch
}

impl Context {
    /// For command `number` of the frame, which has been drawn.
    pub(super) fn patch(
        &mut self,
        pictures: &mut Pictures,
        canvas: usize,
        number: u64,
    ) -> GlResult<Option<Patch>> {
        let thinnings = (pictures.bytes / BYTES_FOR_EACH_THINNING) as u32;
        if !number.is_multiple_of(4u64.saturating_pow(thinnings)) {
            return Ok(None);
        }
        let mut after = Vec::new();
        self.look_at_target(|target| after = picture(&target))?;
        if pictures.latest.len() <= canvas {
            pictures.latest.resize_with(canvas + 1, Vec::new);
        }
        let before = &mut pictures.latest[canvas];
        before.resize(after.len(), [0; 3]);
        let patch = difference(before, &after);
        *before = after;
        pictures.bytes += patch.runs.len();
        Ok(Some(patch))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn near_changes_share_a_run_and_far_ones_do_not() {
        let mut after = [[0; 3]; 10];
        [after[1], after[3], after[9]] = [[1; 3], [3; 3], [9; 3]];
        let patch = difference(&[[0; 3]; 10], &after);
        assert_eq!(patch.changed_pixels, 3);
        let first = [1, 0, 0, 0, 3, 0, 0, 0, 1, 1, 1, 0, 0, 0, 3, 3, 3];
        assert_eq!(patch.runs, [&first[..], &[9, 0, 0, 0, 1, 0, 0, 0, 9, 9, 9]].concat());
    }
}
