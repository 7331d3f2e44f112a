//! Reading a draw's indices.

use gl_raster::{Bytes, Elements, Scalar};

pub fn bytes_of<'a>(bytes: Bytes<'a>) -> &'a [u8] {
    match bytes {
        Bytes::Borrowed(bytes) => bytes,
        Bytes::Shared(bytes) => bytes,
    }
}

pub fn count(elements: Elements) -> u32 {
    let (Elements::Range { count, .. } | Elements::Indexed { count, .. }) = elements;
    count
}

/// The least and the greatest element that a draw uses. It has at least one.
pub fn bounds(elements: Elements) -> [u32; 2] {
    fn scan<const N: usize, T: Ord + Copy + Into<u32>>(
        bytes: &[u8],
        read: impl Fn([u8; N]) -> T,
    ) -> [u32; 2] {
        let indices = bytes.as_chunks().0;
        let first = read(indices[0]);
        let widen = |[least, most]: [T; 2], &bytes| [least.min(read(bytes)), most.max(read(bytes))];
        indices.iter().fold([first; 2], widen).map(Into::into)
    }
    match elements {
        Elements::Range { first, count } => [first, first + (count - 1)],
        Elements::Indexed { bytes, offset, count, scalar } => {
            let bytes = &bytes_of(bytes)[offset..][..count as usize * scalar.bytes()];
            match scalar {
                Scalar::U8 => scan(bytes, u8::from_ne_bytes),
                Scalar::U16 => scan(bytes, u16::from_ne_bytes),
                _ => scan(bytes, u32::from_ne_bytes),
            }
        }
    }
}

/// The element of each vertex, in order.
pub fn each(elements: Elements) -> impl Iterator<Item = u32> {
    (0..count(elements)).map(move |n| match elements {
        Elements::Range { first, .. } => first + n,
        Elements::Indexed { bytes, offset, scalar, .. } => {
            let bytes = &bytes_of(bytes)[offset + n as usize * scalar.bytes()..];
            match scalar {
                Scalar::U8 => bytes[0].into(),
                Scalar::U16 => bytemuck::pod_read_unaligned::<u16>(&bytes[..2]).into(),
                _ => bytemuck::pod_read_unaligned(&bytes[..4]),
            }
        }
    })
}
