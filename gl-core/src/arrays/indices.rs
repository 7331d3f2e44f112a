//! Reading a draw's indices.

use gl_raster::{Elements, Scalar};

/// The element of each vertex, in order.
pub fn each(elements: Elements) -> impl Iterator<Item = u32> {
    (0..elements.count()).map(move |n| match elements {
        Elements::Range { first, .. } => first + n,
        Elements::Indexed { bytes, offset, scalar, .. } => {
            let bytes = &bytes.as_slice()[offset + n as usize * scalar.bytes()..];
            match scalar {
                Scalar::U8 => bytes[0].into(),
                Scalar::U16 => bytemuck::pod_read_unaligned::<u16>(&bytes[..2]).into(),
                _ => bytemuck::pod_read_unaligned(&bytes[..4]),
            }
        }
    })
}
