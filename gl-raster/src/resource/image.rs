//! Images: the storage of textures, renderbuffers and window buffers alike.

use crate::resource::Format;
use crate::system::{OutOfMemory, Pages};

/// Bytes that the window system or the program owns, such as a shared-memory segment.
pub trait ExternalMemory: Send + Sync + std::any::Any {
    fn bytes(&self) -> &[u8];
    fn bytes_mut(&mut self) -> &mut [u8];
}

enum Memory {
    Owned(Pages),
    External(Box<dyn ExternalMemory>),
}

/// How rows lie in external memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RowLayout {
    /// Bytes from one row to the next.
    pub pitch: usize,
    /// The first row in memory is the top one, as X servers want it.
    pub top_down: bool,
}

/// Layers of rows of texels. Row 0 is the bottom one. Layers are those of an array, the slices of a 3D or 4D
/// texture, or the samples of a multisample buffer.
pub struct Image {
    format: Format,
    size: [u32; 3],
    layout: RowLayout,
    memory: Memory,
    /// Known to hold, so that clearing depth need not read the image to keep its stencil values.
    pub(crate) stencil_is_zero: bool,
}

impl Image {
    /// One load takes a texel and its neighbours, so this many bytes can be read from any texel of an owned image.
    pub(crate) const PADDING: usize = 16;

    /// An image of `[width, height, layers]` whose bytes are all zero, with tightly packed rows.
    pub fn new(format: Format, size: [u32; 3]) -> Result<Self, OutOfMemory> {
        let bytes = size.iter().try_fold(format.bytes(), |total, &side| total.checked_mul(side as usize));
        let pages =
            Pages::zeroed(bytes.and_then(|bytes| bytes.checked_add(Self::PADDING)).ok_or(OutOfMemory)?)?;
        let layout = RowLayout { pitch: size[0] as usize * format.bytes(), top_down: false };
        Ok(Self { format, size, layout, memory: Memory::Owned(pages), stencil_is_zero: true })
    }

    /// A one-layer image over `memory`, or `None` if that is too small. It can be drawn to but not sampled.
    pub fn external(
        format: Format,
        [width, height]: [u32; 2],
        layout: RowLayout,
        memory: Box<dyn ExternalMemory>,
    ) -> Option<Self> {
        let row = width as usize * format.bytes();
        let needed = layout.pitch.checked_mul(height.saturating_sub(1) as usize)?.checked_add(row)?;
        let fits = row <= layout.pitch && (height == 0 || needed <= memory.bytes().len());
        fits.then(|| Self {
            format,
            size: [width, height, 1],
            layout,
            memory: Memory::External(memory),
            stencil_is_zero: false,
        })
    }

    /// A copy in memory of its own.
    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        let mut copy = Self::new(self.format, self.size)?;
        copy.copy_from(self);
        Ok(copy)
    }

    /// Copies the texels that the two images have in common. Their texels must be the same size.
    pub fn copy_from(&mut self, source: &Self) {
        let [width, height, layers] = [0, 1, 2].map(|axis| self.size[axis].min(source.size[axis]));
        let length = width as usize * self.format.bytes();
        for layer in 0..layers {
            for y in 0..height {
                self.row_mut(y, layer)[..length].copy_from_slice(&source.row(y, layer)[..length]);
            }
        }
    }

    /// Takes the rows of a flat image as layers of one row, or the other way round. No byte moves.
    pub fn exchange_rows_and_layers(&mut self) {
        assert!(self.size[1..].contains(&1) && !self.layout.top_down);
        self.size.swap(1, 2);
    }

    pub fn format(&self) -> Format {
        self.format
    }

    /// `[width, height, layers]`.
    pub fn size(&self) -> [u32; 3] {
        self.size
    }

    pub fn layout(&self) -> RowLayout {
        self.layout
    }

    pub fn external_memory(&self) -> Option<&dyn ExternalMemory> {
        match &self.memory {
            Memory::Owned(_) => None,
            Memory::External(memory) => Some(&**memory),
        }
    }

    /// Every row as [`Self::layout`] places it, and perhaps some padding after the last.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        match &self.memory {
            Memory::Owned(pages) => pages.bytes(),
            Memory::External(memory) => memory.bytes(),
        }
    }

    /// For a shader's stores. External memory takes none.
    pub(super) fn address(&self) -> Option<*mut u8> {
        match &self.memory {
            Memory::Owned(pages) => Some(pages.address()),
            Memory::External(_) => None,
        }
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        self.stencil_is_zero = false;
        self.bytes_keeping_stencil()
    }

    pub(crate) fn bytes_keeping_stencil(&mut self) -> &mut [u8] {
        match &mut self.memory {
            Memory::Owned(pages) => pages.bytes_mut(),
            Memory::External(memory) => memory.bytes_mut(),
        }
    }

    pub fn row(&self, y: u32, layer: u32) -> &[u8] {
        &self.bytes()[self.row_range(y, layer)]
    }

    pub fn row_mut(&mut self, y: u32, layer: u32) -> &mut [u8] {
        let range = self.row_range(y, layer);
        &mut self.bytes_mut()[range]
    }

    fn row_range(&self, y: u32, layer: u32) -> std::ops::Range<usize> {
        let [width, height, _] = self.size;
        let row = if self.layout.top_down { height - 1 - y } else { y };
        let start = (layer as usize * height as usize + row as usize) * self.layout.pitch;
        start..start + width as usize * self.format.bytes()
    }
}

impl std::fmt::Debug for Image {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Image({:?}, {:?})", self.format, self.size)
    }
}
