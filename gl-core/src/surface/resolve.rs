//! Averages the samples of a multisample colour buffer.

use gl_raster::Image;
use gl_raster::limits::SAMPLES;

/// Both images have the same size and eight-bit channels.
pub fn resolve(samples: &Image, resolved: &mut Image) {
    for y in 0..samples.size()[1] {
        let row = resolved.row_mut(y, 0);
        let layers: [_; SAMPLES] = std::array::from_fn(|layer| &samples.row(y, layer as u32)[..row.len()]);
        for (at, channel) in row.iter_mut().enumerate() {
            let sum: u16 = layers.iter().map(|layer| u16::from(layer[at])).sum();
            *channel = ((sum + SAMPLES as u16 / 2) / SAMPLES as u16) as u8;
        }
    }
}
