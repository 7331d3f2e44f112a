//! Pixel rectangles and the imaging subset. Each pointer is as its GL call describes it.
#![expect(clippy::too_many_arguments, reason = "these are the commands' own arguments")]

use gl_core::pixels::{
    ClientImage, ClientMemory, ClientTarget, FilterTarget, HistogramTarget, MapEntry, MapName, MinmaxTarget,
    TableTarget, WritableMemory,
};
use gl_core::{Context, FromGl, GlResult};
use std::ffi::c_void;
use std::ops::Range;

/// A call's pointer to pixels, whose extent only `gl-core` can work out. It is made only from an entry point's
/// argument and lives no longer than the call, so the caller's promise covers what `gl-core` asks of it.
pub struct Pointer<T> {
    start: T,
    /// In bytes, where the call states it.
    room: usize,
}

/// For the data that a call takes.
pub type Input<T = c_void> = Pointer<*const T>;
/// For the data that a call returns.
pub type Output<T = c_void> = Pointer<*mut T>;

impl<T> FromGl<*const T> for Input<T> {
    fn from_gl(raw: *const T, _: &'static str) -> GlResult<Self> {
        Ok(Self { start: raw, room: usize::MAX })
    }
}

impl<T> FromGl<*mut T> for Output<T> {
    fn from_gl(raw: *mut T, _: &'static str) -> GlResult<Self> {
        Ok(Self { start: raw, room: usize::MAX })
    }
}

impl<T> ClientMemory for Input<T> {
    fn address(&self) -> usize {
        self.start.addr()
    }

    fn bytes(&self, range: Range<usize>) -> Option<&[u8]> {
        let start = (!self.start.is_null()).then(|| self.start.cast::<u8>().wrapping_add(range.start))?;
        // SAFETY: `range` lies inside what the call describes.
        Some(if range.is_empty() { &[] } else { unsafe { std::slice::from_raw_parts(start, range.len()) } })
    }
}

impl<T> Output<T> {
    pub fn within(self, room: i32) -> Self {
        Self { room: room.max(0) as usize, ..self }
    }
}

impl<T> WritableMemory for Output<T> {
    fn room(&self) -> usize {
        self.room
    }

    fn address(&self) -> usize {
        self.start.addr()
    }

    fn bytes(&mut self, range: Range<usize>) -> Option<&mut [u8]> {
        let start = (!self.start.is_null() && !range.is_empty())
            .then(|| self.start.cast::<u8>().wrapping_add(range.start))?;
        // SAFETY: `range` lies inside what the call describes, which is the call's alone while it runs.
        Some(unsafe { std::slice::from_raw_parts_mut(start, range.len()) })
    }
}

pub fn pixel_map<T: MapEntry>(gl: &mut Context, map: u32, size: i32, values: Input<T>) -> GlResult {
    gl.pixel_map::<T>(map, size, &values)
}

pub fn get_pixel_map<T: MapEntry>(gl: &mut Context, map: MapName, mut values: Output<T>) -> GlResult {
    gl.get_pixel_map::<T>(map, &mut values)
}

pub fn draw_pixels(
    gl: &mut Context,
    width: i32,
    height: i32,
    format: u32,
    kind: u32,
    data: Input,
) -> GlResult {
    gl.draw_pixels(ClientImage { size: &[width, height], format, kind, memory: &data })
}

pub fn read_pixels(
    gl: &mut Context,
    x: i32,
    y: i32,
    width: usize,
    height: usize,
    format: u32,
    kind: u32,
    mut data: Output,
) -> GlResult {
    gl.read_pixels([x, y], [width, height], ClientTarget::new(gl.features, format, kind, &mut data)?)
}

pub fn bitmap(
    gl: &mut Context,
    width: i32,
    height: i32,
    origin_x: f32,
    origin_y: f32,
    advance_x: f32,
    advance_y: f32,
    bits: Input<u8>,
) -> GlResult {
    gl.bitmap([width, height], [origin_x, origin_y], [advance_x, advance_y], &bits)
}

pub fn polygon_stipple(gl: &mut Context, bits: Input<u8>) -> GlResult {
    gl.polygon_stipple(&bits)
}

pub fn get_polygon_stipple(gl: &mut Context, mut bits: Output<u8>) -> GlResult {
    gl.get_polygon_stipple(&mut bits)
}

pub fn color_table(
    gl: &mut Context,
    target: u32,
    internal_format: u32,
    width: i32,
    format: u32,
    kind: u32,
    data: Input,
) -> GlResult {
    gl.color_table(target, internal_format, ClientImage { size: &[width], format, kind, memory: &data })
}

pub fn color_sub_table(
    gl: &mut Context,
    target: u32,
    start: i32,
    count: i32,
    format: u32,
    kind: u32,
    data: Input,
) -> GlResult {
    gl.color_sub_table(target, start, ClientImage { size: &[count], format, kind, memory: &data })
}

pub fn get_color_table(
    gl: &mut Context,
    target: TableTarget,
    format: u32,
    kind: u32,
    mut data: Output,
) -> GlResult {
    gl.get_color_table(target, ClientTarget::new(gl.features, format, kind, &mut data)?)
}

pub fn convolution_filter_1d(
    gl: &mut Context,
    target: u32,
    internal_format: u32,
    width: i32,
    format: u32,
    kind: u32,
    data: Input,
) -> GlResult {
    gl.convolution_filter(
        target,
        internal_format,
        ClientImage { size: &[width], format, kind, memory: &data },
    )
}

pub fn convolution_filter_2d(
    gl: &mut Context,
    target: u32,
    internal_format: u32,
    width: i32,
    height: i32,
    format: u32,
    kind: u32,
    data: Input,
) -> GlResult {
    gl.convolution_filter(
        target,
        internal_format,
        ClientImage { size: &[width, height], format, kind, memory: &data },
    )
}

pub fn separable_filter(
    gl: &mut Context,
    target: u32,
    internal_format: u32,
    width: i32,
    height: i32,
    format: u32,
    kind: u32,
    row: Input,
    column: Input,
) -> GlResult {
    let row = ClientImage { size: &[width], format, kind, memory: &row };
    gl.separable_filter(
        target,
        internal_format,
        [row, ClientImage { size: &[height], memory: &column, ..row }],
    )
}

pub fn get_convolution_filter(
    gl: &mut Context,
    target: FilterTarget,
    format: u32,
    kind: u32,
    mut data: Output,
) -> GlResult {
    gl.get_convolution_filter(target, ClientTarget::new(gl.features, format, kind, &mut data)?)
}

pub fn get_separable_filter(
    gl: &mut Context,
    target: u32,
    format: u32,
    kind: u32,
    mut row: Output,
    mut column: Output,
    _span: Output,
) -> GlResult {
    let lines = [
        ClientTarget::new(gl.features, format, kind, &mut row)?,
        ClientTarget::new(gl.features, format, kind, &mut column)?,
    ];
    gl.get_separable_filter(target, lines)
}

pub fn get_histogram(
    gl: &mut Context,
    target: HistogramTarget,
    reset: bool,
    format: u32,
    kind: u32,
    mut data: Output,
) -> GlResult {
    gl.get_histogram(target, reset, ClientTarget::new(gl.features, format, kind, &mut data)?)
}

pub fn get_minmax(
    gl: &mut Context,
    target: MinmaxTarget,
    reset: bool,
    format: u32,
    kind: u32,
    mut data: Output,
) -> GlResult {
    gl.get_minmax(target, reset, ClientTarget::new(gl.features, format, kind, &mut data)?)
}
