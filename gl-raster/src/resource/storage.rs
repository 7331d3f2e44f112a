//! The buffers and images that shaders load from and store to.
//!
//! Their memory stays where it is, and workers reach it through shared references. The caller draws the queue before
//! and after any work that stores. Within that work the order is the shader's business: if it fails to keep one, a load
//! gets a mix of old and new bytes, on which no address or length depends unchecked.

use super::format::Descriptor;
use super::{Buffer, Image};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;

const WORD: usize = size_of::<u32>();

/// By the numbers that the code gives them.
#[derive(Clone, Default)]
pub struct Storage {
    pub buffers: Vec<BufferView>,
    /// With `None`, loads give zeros and stores do nothing.
    pub images: Vec<Option<ImageView>>,
}

impl Storage {
    pub const NONE: &Self = &Self { buffers: Vec::new(), images: Vec::new() };

    pub(crate) fn holds(&self, buffer: &Arc<Buffer>) -> bool {
        self.buffers.iter().any(|view| Arc::ptr_eq(&view.buffer, buffer))
    }
}

#[derive(Clone, Default)]
pub struct BufferView {
    pub buffer: Arc<Buffer>,
    pub range: Range<usize>,
}

impl BufferView {
    /// The start and the length of the part of the range that the buffer has.
    fn extent(&self) -> (*mut u8, usize) {
        let end = self.range.end.min(self.buffer.bytes().len());
        (self.buffer.address().wrapping_add(self.range.start), end.saturating_sub(self.range.start))
    }

    /// Empty if the range does not start on a word.
    pub(crate) fn words(&self) -> &[AtomicU32] {
        let (start, length) = self.extent();
        if length == 0 || !start.cast::<AtomicU32>().is_aligned() {
            return &[];
        }
        // SAFETY: these are aligned cells of the buffer, which lives as long as the view.
        unsafe { std::slice::from_raw_parts(start.cast(), length / WORD) }
    }
}

#[derive(Clone)]
enum Texels {
    Buffer(BufferView),
    /// From so many bytes into the image.
    Layers(Arc<Image>, usize),
    /// An image for each layer.
    Faces(Vec<Arc<Image>>),
}

/// Texels that lie side by side in rows and layers, read as `layout` says.
#[derive(Clone)]
pub struct ImageView {
    texels: Texels,
    layout: Descriptor,
    size: [u32; 3],
}

impl ImageView {
    pub fn of_buffer(view: BufferView, layout: Descriptor) -> Self {
        let width = (view.extent().1 / layout.bytes()).min(super::limits::BUFFER_TEXELS as usize);
        Self { texels: Texels::Buffer(view), layout, size: [width as u32, 1, 1] }
    }

    /// The texels from number `first` on, in the shape of `size`.
    pub fn of_image(image: Arc<Image>, first: usize, size: [u32; 3], layout: Descriptor) -> Self {
        Self { texels: Texels::Layers(image, first * layout.bytes()), layout, size }
    }

    /// The faces have one size.
    pub fn of_faces(faces: Vec<Arc<Image>>, layout: Descriptor) -> Self {
        let [width, height, _] = faces.first().map_or([0; 3], |face| face.size());
        Self { size: [width, height, faces.len() as u32], texels: Texels::Faces(faces), layout }
    }

    pub(crate) fn layout(&self) -> &Descriptor {
        &self.layout
    }

    pub(crate) fn size(&self) -> [u32; 3] {
        self.size
    }

    /// Of a texel whose bytes all lie in the view's memory.
    #[inline(always)]
    fn address(&self, [x, y, z]: [u32; 3]) -> Option<*mut u8> {
        let [width, height, layers] = self.size;
        if x >= width || y >= height || z >= layers {
            return None;
        }
        let of_image = |image: &Image| Some((image.address()?, image.bytes().len()));
        let ((start, length), skipped, layer) = match &self.texels {
            Texels::Buffer(view) => (view.extent(), 0, 0),
            Texels::Layers(image, skipped) => (of_image(image)?, *skipped, z as usize),
            Texels::Faces(faces) => (of_image(faces.get(z as usize)?)?, 0, 0),
        };
        let texel = (layer * height as usize + y as usize) * width as usize + x as usize;
        let offset = skipped + texel * self.layout.bytes();
        (offset + self.layout.bytes() <= length).then(|| start.wrapping_add(offset))
    }

    /// `BYTES` is the size of a texel.
    #[inline(always)]
    pub(crate) fn load<const BYTES: usize>(&self, at: [u32; 3]) -> Option<[u32; 4]> {
        let address = self.address(at).filter(|_| BYTES == self.layout.bytes())?;
        let mut words = [0; 4];
        // SAFETY: the texel lies in the view's memory.
        let texel = unsafe { address.cast::<[u8; BYTES]>().read() };
        bytemuck::bytes_of_mut(&mut words)[..BYTES].copy_from_slice(&texel);
        Some(words)
    }

    #[inline(always)]
    pub(crate) fn store<const BYTES: usize>(&self, at: [u32; 3], words: [u32; 4]) {
        if let Some(address) = self.address(at).filter(|_| BYTES == self.layout.bytes())
            && let Some(texel) = bytemuck::bytes_of(&words).first_chunk::<BYTES>()
        {
            // SAFETY: the texel lies in the view's memory, which is made of cells.
            unsafe { address.cast::<[u8; BYTES]>().write(*texel) };
        }
    }

    /// For an atomic operation, which takes a texel of one word.
    pub(crate) fn word(&self, at: [u32; 3]) -> Option<&AtomicU32> {
        let address = self.address(at)?.cast::<u32>();
        // SAFETY: these are four aligned cells of the view's memory.
        (self.layout.bytes() == WORD && address.is_aligned()).then(|| unsafe { AtomicU32::from_ptr(address) })
    }
}
