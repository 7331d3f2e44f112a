//! Reading a draw's indices.

use gl_raster::{Elements, Scalar};

/// The element of each vertex, in order.
pub fn each(elements: Elements) -> impl Iterator<Item = u32> {
    (0..elements.count()).map(move |n| match elements {
        Elements::Range { first, .. } => first + n,
        Elements::Indexed { bytes, offset, scalar, base, .. } => {
            let bytes = &bytes.as_slice()[offset + n as usize * scalar.bytes()..];
            let index: u32 = match scalar {
                Scalar::U8 => bytes[0].into(),
                Scalar::U16 => bytemuck::pod_read_unaligned::<u16>(&bytes[..2]).into(),
                _ => bytemuck::pod_read_unaligned(&bytes[..4]),
            };
            index.wrapping_add_signed(base)
        }
    })
}

/// The indices of a draw without those that restart its primitive.
pub struct Restarted {
    pub indices: Vec<u32>,
    /// The lengths of what they separated.
    pub runs: Vec<u32>,
}

/// `None` if no index is `restart`. The base is not yet added when the two are compared.
pub fn split(elements: Elements, restart: u32) -> crate::GlResult<Option<Restarted>> {
    let Elements::Indexed { base, .. } = elements else { return Ok(None) };
    let restart = restart.wrapping_add_signed(base);
    let restarts = each(elements).filter(|element| *element == restart).count();
    if restarts == 0 {
        return Ok(None);
    }
    let mut split = Restarted { indices: Vec::new(), runs: Vec::new() };
    split.indices.try_reserve(elements.count() as usize - restarts)?;
    split.runs.try_reserve(restarts + 1)?;
    let mut length = 0;
    for element in each(elements).chain([restart]) {
        if element != restart {
            split.indices.push(element.wrapping_sub(base.cast_unsigned()));
            length += 1;
        } else if length > 0 {
            split.runs.push(std::mem::take(&mut length));
        }
    }
    Ok(Some(split))
}
