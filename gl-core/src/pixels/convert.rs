//! Copies pixels from one coding to another. Common pairs only move bytes; the rest go through floats.

use super::Rgba;
use super::client_format::Aspect;
use super::rows::{Layout, Rows, RowsMut};
use super::shuffle::Shuffle;
use gl_raster::format::Rounding;
use gl_raster::system::Workers;

/// Images are shared between threads in bands of about this many pixels.
const BAND_PIXELS: usize = 1 << 16;
/// Pixels that go through floats together. A run of a bitmap is whole bytes.
const RUN: usize = 128;

/// Copies what `source` and `destination` both hold. They must be the same size.
pub fn convert(source: &Rows, destination: RowsMut) {
    let (from, to) = (source.layout.coding, destination.layout.coding);
    if from.is_integer() && to.is_integer() {
        return for_each_row(destination, |index, row| {
            super::integers::convert_row(&from, source.row(index), &to, row)
        });
    }
    match Shuffle::between(&source.layout, &destination.layout) {
        Some(shuffle) => for_each_row(destination, |index, row| shuffle.apply(source.row(index), row)),
        None => convert_values(source, destination),
    }
}

/// The general path of [`convert`].
pub(super) fn convert_values(source: &Rows, destination: RowsMut) {
    let mut from = source.layout;
    let mut to = destination.layout;
    if from.aspect != Aspect::Color {
        return for_each_row(destination, |index, row| {
            convert_scalars(&from, source.row(index), &to, row, |depth| depth, |index| index);
        });
    }
    from.coding = from.coding.facing(&to.coding);
    to.coding = to.coding.facing(&from.coding);
    match from.coding.layout().zip(to.coding.layout()) {
        Some((from, to)) => for_each_row(destination, |index, row| {
            from.convert_row(source.row(index), &to, row, Rounding::Exact)
        }),
        None => for_each_row(destination, |index, row| convert_colors(&from, source.row(index), &to, row)),
    }
}

fn convert_colors(from: &Layout, source: &[u8], to: &Layout, destination: &mut [u8]) {
    let mut colors: [Rgba; RUN] = [[0.0; 4]; RUN];
    let [source_bytes, destination_bytes] = [from, to].map(|layout| layout.coding.pixel_bits() / 8);
    let runs = source.chunks(RUN * source_bytes).zip(destination.chunks_mut(RUN * destination_bytes));
    for (source, destination) in runs {
        let colors = &mut colors[..source.len() / source_bytes];
        from.coding.read_colors(source, colors);
        to.coding.write_colors(colors, destination);
    }
}

/// Converts a row of depths, indices or both, each of which passes through its function.
pub(super) fn convert_scalars(
    from: &Layout,
    source: &[u8],
    to: &Layout,
    destination: &mut [u8],
    change_depth: impl Fn(f64) -> f64,
    change_index: impl Fn(f64) -> f64,
) {
    let mut values = [0.0; RUN];
    for start in (0..from.size[0]).step_by(RUN) {
        let values = &mut values[..RUN.min(from.size[0] - start)];
        let [source_start, destination_start] =
            [from, to].map(|layout| start * layout.coding.pixel_bits() / 8);
        let (source, destination) = (&source[source_start..], &mut destination[destination_start..]);
        if from.aspect.has_depth() && to.aspect.has_depth() {
            from.coding.read_depths(source, values);
            values.iter_mut().for_each(|depth| *depth = change_depth(*depth));
            to.coding.write_depths(values, destination);
        }
        if from.aspect != Aspect::Depth && to.aspect != Aspect::Depth {
            from.coding.read_indices(source, values);
            values.iter_mut().for_each(|index| *index = change_index(*index));
            to.coding.write_indices(values, destination);
        }
    }
}

/// Calls `fill` with each row and its index, on several threads if the image is large.
pub fn for_each_row(mut rows: RowsMut, fill: impl Fn([usize; 3], &mut [u8]) + Sync) {
    let layout = rows.layout;
    let [width, height, ..] = layout.size;
    let (length, step) = (layout.row_bytes(), layout.steps[0].unsigned_abs());
    // A row length below the width makes rows overlap, and then their order matters.
    if width * height < 2 * BAND_PIXELS || step < length {
        return layout.row_indices().for_each(|index| fill(index, rows.row(index)));
    }
    let backwards = layout.steps[0] < 0;
    let ascending = if backwards { layout.flipped() } else { layout };
    let band_rows = BAND_PIXELS.div_ceil(width);
    for [z, w] in layout.planes() {
        let plane = &mut rows.bytes[ascending.row([0, z, w]).start..ascending.row([height - 1, z, w]).end];
        Workers::of_process().for_each(plane.chunks_mut(band_rows * step).enumerate(), |(band, bytes)| {
            for (place, row) in (band * band_rows..).zip(bytes.chunks_mut(step)) {
                fill([if backwards { height - 1 - place } else { place }, z, w], &mut row[..length]);
            }
        });
    }
}
