//! Finds the pixels that a call names, in the caller's memory or in a pixel buffer object.

use super::client_coding::ColorPacking;
use super::client_format::ClientFormat;
use super::coding::Coding;
use super::{Extent, Region, Rgba, Rows, RowsMut, convert};
use crate::api::Features;
use crate::arrays::contents_of;
use crate::base::require;
use crate::{Context, FromGl, GlError, GlResult};
use std::ops::Range;

/// A pointer argument. With a pixel buffer bound, it is an offset into that buffer.
pub trait ClientMemory {
    fn address(&self) -> usize;
    /// `None` for a null pointer. `range` lies inside what the call describes.
    fn bytes(&self, range: Range<usize>) -> Option<&[u8]>;
}

/// Like [`ClientMemory`], for results.
pub trait WritableMemory {
    fn address(&self) -> usize;
    fn bytes(&mut self, range: Range<usize>) -> Option<&mut [u8]>;
    /// How many bytes the program says that it has, in the calls of `ARB_robustness`.
    fn room(&self) -> usize {
        usize::MAX
    }
}

/// The arguments that describe an image to unpack, not yet checked.
#[derive(Clone, Copy)]
pub struct ClientImage<'a> {
    /// One number for each dimension.
    pub size: &'a [i32],
    pub format: u32,
    pub kind: u32,
    pub memory: &'a dyn ClientMemory,
}

/// The arguments that describe where to pack an image.
pub struct ClientTarget<'a> {
    pub(crate) client_format: ClientFormat,
    memory: &'a mut dyn WritableMemory,
}

impl<'a> ClientTarget<'a> {
    pub fn new(
        features: Features,
        format: u32,
        kind: u32,
        memory: &'a mut dyn WritableMemory,
    ) -> GlResult<Self> {
        Ok(Self { client_format: ClientFormat::new(features, format, kind)?, memory })
    }
}

/// A checked [`ClientImage`].
pub struct Unpacked<'a> {
    pub client_format: ClientFormat,
    pub size: Extent,
    pub dimensions: usize,
    /// `None` for a null pointer.
    pub rows: Option<Rows<'a>>,
}

/// Checks a call's sizes, of which it has one for each dimension.
pub fn extent_from_gl(sides: &[i32]) -> GlResult<Extent> {
    let mut size = [1; 4];
    for ((side, &raw), name) in size.iter_mut().zip(sides).zip(["width", "height", "depth", "size4d"]) {
        *side = usize::from_gl(raw, name)?;
    }
    Ok(size)
}

impl ClientImage<'_> {
    /// Checks the arguments, and leaves the memory alone.
    pub(crate) fn describe(&self, features: Features) -> GlResult<Unpacked<'static>> {
        let size = extent_from_gl(self.size)?;
        let client_format = ClientFormat::new(features, self.format, self.kind)?;
        Ok(Unpacked { client_format, size, dimensions: self.size.len(), rows: None })
    }
}

impl Unpacked<'_> {
    pub fn region(&self) -> Option<Region<'_>> {
        self.rows.as_ref().map(|rows| Region::whole(rows.borrowed()))
    }

    pub(super) fn try_to_owned(&self) -> GlResult<Unpacked<'static>> {
        let rows = self.rows.as_ref().map(Rows::try_to_owned).transpose()?;
        Ok(Unpacked { client_format: self.client_format, size: self.size, dimensions: self.dimensions, rows })
    }

    /// The pixels of a table or a filter, which skip the transfer modes.
    pub(super) fn colors(&self) -> GlResult<Vec<Rgba>> {
        self.client_format.require_color()?;
        self.region().map_or_else(|| super::zeroed(self.size.iter().product()), |region| region.colors())
    }
}

/// Where `range`, counted from a pointer's `address`, lies in a buffer of `length` bytes.
fn in_buffer(address: usize, range: Range<usize>, element: usize, length: usize) -> GlResult<Range<usize>> {
    const MISALIGNED: &str = "the offset into the pixel buffer is not a multiple of the type's size";
    require(address.is_multiple_of(element), GlError::invalid_operation(MISALIGNED))?;
    match address.checked_add(range.end) {
        _ if range.is_empty() => Ok(0..0),
        Some(end) if end <= length => Ok(address + range.start..end),
        _ => Err(GlError::invalid_operation("the data would reach past the end of the pixel buffer")),
    }
}

impl Context {
    /// Gives `read` the bytes at `range` from a pointer to elements of `element` bytes.
    pub(crate) fn read_client<T>(
        &mut self,
        memory: &dyn ClientMemory,
        range: Range<usize>,
        element: usize,
        read: impl FnOnce(&mut Self, Option<&[u8]>) -> GlResult<T>,
    ) -> GlResult<T> {
        match contents_of(&self.buffers.unpack)? {
            Some(buffer) => {
                let bytes = buffer.bytes();
                read(self, Some(&bytes[in_buffer(memory.address(), range, element, bytes.len())?]))
            }
            None => read(self, memory.bytes(range)),
        }
    }

    /// Like [`Self::read_client`]. Nothing is written through a null pointer.
    pub(crate) fn write_client(
        &mut self,
        memory: &mut dyn WritableMemory,
        range: Range<usize>,
        element: usize,
        write: impl FnOnce(&mut [u8]),
    ) -> GlResult {
        if let Some(buffer) = contents_of(&self.buffers.pack)? {
            let range = in_buffer(memory.address(), range, element, buffer.bytes().len())?;
            self.before_write(&buffer, range.clone())?;
            buffer.write(range, write);
        } else if range.end > memory.room() {
            return Err(GlError::NO_ROOM);
        } else if let Some(bytes) = memory.bytes(range) {
            write(bytes);
        }
        Ok(())
    }

    /// An image with a side over `limit` comes without its rows: the command is bound to refuse it.
    pub(super) fn unpack<T>(
        &mut self,
        image: ClientImage,
        limit: usize,
        read: impl FnOnce(&mut Self, &Unpacked) -> GlResult<T>,
    ) -> GlResult<T> {
        let described = image.describe(self.features)?;
        let Unpacked { client_format, size, dimensions, .. } = described;
        if size.iter().any(|&side| side > limit) {
            return read(self, &described);
        }
        let (range, layout) = self.pixels.store.unpack.locate(client_format, size, dimensions)?;
        self.read_client(image.memory, range, client_format.kind.bytes(), |gl, bytes| {
            if gl.debug.is_listening()
                && bytes.is_some()
                && size[1..] != [1; 3]
                && let Some((row_bytes, alignment)) =
                    gl.pixels.store.unpack.row_padding(client_format, size[0])
            {
                gl.hint_at_row_padding([size[0], size[1]], row_bytes, alignment);
            }
            read(gl, &Unpacked { rows: bytes.map(|bytes| Rows { layout, bytes: bytes.into() }), ..described })
        })
    }

    /// Runs or compiles a command that takes an image. A display list keeps a copy, unpacked now (section 5.4).
    pub(crate) fn listed_with_image(
        &mut self,
        image: ClientImage,
        limit: usize,
        command: impl Fn(&mut Self, &Unpacked) -> GlResult + Send + Sync + 'static,
    ) -> GlResult {
        if !self.is_compiling() {
            return self.direct(|gl| gl.unpack(image, limit, command));
        }
        let copy = self.unpack(image, limit, |_, unpacked| unpacked.try_to_owned());
        self.listed(move |gl| command(gl, copy.as_ref().map_err(|error| *error)?))
    }

    /// Writes `region` to the client, and leaves the pixels outside its rows as they were.
    pub(crate) fn pack(&mut self, region: &Region, dimensions: usize, target: ClientTarget) -> GlResult {
        self.pack_as(ColorPacking::Plain, region, dimensions, target)
    }

    pub(super) fn pack_as(
        &mut self,
        packing: ColorPacking,
        region: &Region,
        dimensions: usize,
        ClientTarget { client_format, memory }: ClientTarget,
    ) -> GlResult {
        let (range, mut layout) = self.pixels.store.pack.locate(client_format, region.size, dimensions)?;
        if let Coding::Client(client) = &mut layout.coding {
            client.packing = packing;
        }
        self.write_client(memory, range, client_format.kind.bytes(), |bytes| {
            region.write_to(RowsMut { layout, bytes });
        })
    }

    /// Returns a table, a filter or statistics: one or two dimensions of colours.
    pub(super) fn pack_colors(
        &mut self,
        packing: ColorPacking,
        colors: &[Rgba],
        [width, height]: [usize; 2],
        target: ClientTarget,
    ) -> GlResult {
        target.client_format.require_color()?;
        let rows = Rows::of_values(colors, ClientFormat::RGBA_FLOATS, [width, height, 1, 1]);
        self.pack_as(packing, &Region::whole(rows), 2, target)
    }
}

impl Region<'_> {
    /// Every colour, with zeros outside the rows.
    pub(super) fn colors(&self) -> GlResult<Vec<Rgba>> {
        let mut colors: Vec<Rgba> =
            super::zeroed(self.size.iter().fold(1, |all, &side| side.saturating_mul(all)))?;
        let layout = Rows::of_values(&colors, ClientFormat::RGBA_FLOATS, self.size).layout;
        self.write_to(RowsMut { layout, bytes: bytemuck::cast_slice_mut(&mut colors) });
        Ok(colors)
    }

    /// `destination` has the size of the whole region.
    pub fn write_to(&self, destination: RowsMut) {
        if !self.rows.layout.is_empty() {
            convert(&self.rows, destination.crop(self.offset, self.rows.layout.size));
        }
    }
}
