//! Views of pixels, wherever they lie.

use super::client_coding::ClientCoding;
use super::client_format::{Aspect, ClientFormat};
use super::coding::Coding;
use crate::{GlError, GlResult};
use gl_raster::Image;
use gl_raster::format::Numeric;
use std::borrow::Cow;
use std::ops::Range;

/// Width, height, depth and the size of the fourth dimension. Axes that an image lacks have size 1.
pub type Extent = [usize; 4];

/// Where the rows of an image lie in a run of bytes, and how they are coded.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub coding: Coding,
    pub aspect: Aspect,
    /// The colours are sRGB codes, which transfers take as they are.
    pub is_srgb: bool,
    pub size: Extent,
    /// The offset of the first pixel.
    pub start: usize,
    /// Bytes from one row, image and volume to the next. Rows may run backwards.
    pub steps: [isize; 3],
}

impl Layout {
    /// Rows that follow each other with no gap.
    pub fn tight(coding: Coding, aspect: Aspect, size: Extent) -> Self {
        let mut layout = Self { coding, aspect, is_srgb: false, size, start: 0, steps: [0; 3] };
        let row = layout.row_bytes();
        let image = row.saturating_mul(size[1]);
        layout.steps = [row, image, image.saturating_mul(size[2])].map(|step| step as isize);
        layout
    }

    /// All of `image`, whose layers run through `size[2]` first and `size[3]` second.
    pub fn of_image(image: &Image, aspect: Aspect, size: Extent) -> Self {
        let (pitch, height) = (image.layout().pitch, size[1]);
        let mut steps = [pitch, pitch * height, pitch * height * size[2]].map(|step| step as isize);
        let mut start = 0;
        if image.layout().top_down {
            (start, steps[0]) = (height.saturating_sub(1) * pitch, -steps[0]);
        }
        let coding = Coding::Stored(image.format().descriptor().without_srgb());
        Self { coding, aspect, is_srgb: image.format().is_srgb(), size, start, steps }
    }

    /// Makes sRGB codes read and be written as light.
    pub fn convert_srgb(&mut self) {
        if self.is_srgb
            && let Coding::Stored(layout) = &mut self.coding
        {
            layout.numeric = Numeric::Srgb;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.size.contains(&0)
    }

    fn first_bit(&self) -> usize {
        if let Coding::Client(client) = self.coding { client.first_bit } else { 0 }
    }

    pub fn row_bytes(&self) -> usize {
        (self.first_bit() + self.size[0] * self.coding.pixel_bits()).div_ceil(8)
    }

    /// The bytes of row `y` of image `z` of volume `w`.
    pub fn row(&self, [y, z, w]: [usize; 3]) -> Range<usize> {
        let [row, image, volume] = self.steps;
        let start =
            self.start.wrapping_add_signed(y as isize * row + z as isize * image + w as isize * volume);
        start..start + self.row_bytes()
    }

    /// The `z` and `w` of each two-dimensional image.
    pub fn planes(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let [_, _, depth, volumes] = if self.is_empty() { [0; 4] } else { self.size };
        (0..volumes).flat_map(move |w| (0..depth).map(move |z| [z, w]))
    }

    /// Every argument that [`Self::row`] takes, in order.
    pub fn row_indices(&self) -> impl Iterator<Item = [usize; 3]> + use<> {
        let height = self.size[1];
        self.planes().flat_map(move |[z, w]| (0..height).map(move |y| [y, z, w]))
    }

    /// The part that begins at `offset`, which must lie inside.
    pub fn crop(mut self, [x, y, z, w]: Extent, size: Extent) -> Self {
        let bits = self.first_bit() + x * self.coding.pixel_bits();
        self.start = self.row([y, z, w]).start.wrapping_add(bits / 8);
        if let Coding::Client(client) = &mut self.coding {
            client.first_bit = bits % 8;
        }
        Self { size, ..self }
    }

    /// The same rows, top first.
    pub fn flipped(mut self) -> Self {
        self.start = self.row([self.size[1].saturating_sub(1), 0, 0]).start;
        self.steps[0] = -self.steps[0];
        self
    }
}

/// Pixels to read.
#[derive(Clone, Debug)]
pub struct Rows<'a> {
    pub layout: Layout,
    pub bytes: Cow<'a, [u8]>,
}

/// Pixels to write.
#[derive(Debug)]
pub struct RowsMut<'a> {
    pub layout: Layout,
    pub bytes: &'a mut [u8],
}

/// The size of an image whose layers make up one dimension.
pub fn extent_of(image: &Image) -> Extent {
    let [width, height, layers] = image.size().map(|side| side as usize);
    [width, height, layers, 1]
}

/// `count` zeros, unless the system refuses the memory.
pub fn zeroed<T: bytemuck::Zeroable>(count: usize) -> GlResult<Vec<T>> {
    bytemuck::try_zeroed_vec(count).map_err(|()| GlError::OUT_OF_MEMORY)
}

impl<'a> Rows<'a> {
    pub fn of_image(image: &'a Image, aspect: Aspect) -> Self {
        Self { layout: Layout::of_image(image, aspect, extent_of(image)), bytes: image.bytes().into() }
    }

    /// Tight rows of zero bytes.
    pub fn zeroed(coding: Coding, aspect: Aspect, size: Extent) -> GlResult<Self> {
        let layout = Layout::tight(coding, aspect, size);
        let length = size[1..].iter().fold(layout.row_bytes(), |total, &side| total.saturating_mul(side));
        Ok(Self { layout, bytes: zeroed(length)?.into() })
    }

    /// Tight rows of native `values`.
    pub fn of_values<T: bytemuck::Pod>(values: &'a [T], client_format: ClientFormat, size: Extent) -> Self {
        let layout = Layout::tight(
            Coding::Client(ClientCoding::new(client_format)),
            client_format.format.aspect(),
            size,
        );
        Self { layout, bytes: bytemuck::cast_slice(values).into() }
    }

    pub fn row(&self, index: [usize; 3]) -> &[u8] {
        &self.bytes[self.layout.row(index)]
    }

    pub fn borrowed(&self) -> Rows<'_> {
        Rows { layout: self.layout, bytes: Cow::Borrowed(&self.bytes) }
    }

    pub fn as_mut(&mut self) -> RowsMut<'_> {
        RowsMut { layout: self.layout, bytes: self.bytes.to_mut() }
    }

    pub fn crop(self, offset: Extent, size: Extent) -> Self {
        Self { layout: self.layout.crop(offset, size), ..self }
    }

    /// A stored image as queries report it: luminance and intensity are red alone (table 6.1).
    pub fn reported(mut self) -> Self {
        if let Coding::Stored(layout) = &mut self.layout.coding {
            *layout = layout.unshared();
        }
        self
    }

    pub fn try_into_owned(self) -> GlResult<Rows<'static>> {
        match self.bytes {
            Cow::Owned(bytes) => Ok(Rows { layout: self.layout, bytes: bytes.into() }),
            Cow::Borrowed(_) => self.try_to_owned(),
        }
    }

    /// A tight copy, which holds no byte that lies between the rows.
    pub fn try_to_owned(&self) -> GlResult<Rows<'static>> {
        let mut copy = Rows::zeroed(self.layout.coding, self.layout.aspect, self.layout.size)?;
        for index in self.layout.row_indices() {
            copy.as_mut().row(index).copy_from_slice(self.row(index));
        }
        Ok(copy)
    }
}

impl<'a> RowsMut<'a> {
    pub fn of_image(image: &'a mut Image, aspect: Aspect) -> Self {
        Self { layout: Layout::of_image(image, aspect, extent_of(image)), bytes: image.bytes_mut() }
    }

    pub fn row(&mut self, index: [usize; 3]) -> &mut [u8] {
        &mut self.bytes[self.layout.row(index)]
    }

    pub fn crop(self, offset: Extent, size: Extent) -> Self {
        Self { layout: self.layout.crop(offset, size), ..self }
    }
}
