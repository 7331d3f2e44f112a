//! Draws whose few indices are scattered over large arrays.
//!
//! The renderer would copy everything between the least index and the greatest, so a program that draws one
//! big client array a few faces at a time would copy all of it for each. These draws copy only their vertices.

use super::indices;
use crate::draw::{Arrays, Draw};
use crate::{Context, GlResult};
use gl_raster::{Array, ArrayLayout, Bytes, Elements};

/// Picking an element out costs about as much as copying this many in a row.
const COST_OF_PICKING: u64 = 8;

pub fn is_sparse(elements: Elements, [least, most]: [u32; 2]) -> bool {
    u64::from(most - least) > COST_OF_PICKING * u64::from(elements.count())
}

fn pick(array: &Array, elements: Elements, picked: &mut Vec<u8>) -> GlResult {
    let bytes = array.bytes.as_slice();
    let size = array.layout.element_bytes();
    picked.try_reserve(elements.count() as usize * size)?;
    for index in indices::each(elements) {
        let start = array.layout.offset.saturating_add(i64::from(index) * i64::from(array.layout.stride));
        match bytes.get(start as usize..).and_then(|rest| rest.get(..size)) {
            Some(element) => picked.extend_from_slice(element),
            None => picked.resize(picked.len() + size, 0),
        }
    }
    Ok(())
}

impl Context {
    pub(super) fn draw_sparse(&mut self, draw: Draw) -> GlResult {
        // An array that the state does not read may be left enabled with a stale pointer.
        self.sync_renderer(0)?;
        let read = self.renderer.attributes_read();
        let wanted = draw.arrays.iter().filter(|array| read >> array.attribute.index() & 1 != 0);

        let count = draw.elements.count();
        let mut picked = std::mem::take(&mut self.picked_elements);
        picked.clear();
        wanted.clone().try_for_each(|array| pick(array, draw.elements, &mut picked))?;
        let (mut arrays, mut offset) = (Arrays::new(), 0);
        for array in wanted {
            let stride = array.layout.element_bytes() as u32;
            let layout = ArrayLayout { offset, stride, ..array.layout };
            arrays.push(Array { attribute: array.attribute, bytes: Bytes::Borrowed(&picked), layout });
            offset += i64::from(stride) * i64::from(count);
        }
        let result =
            self.draw(Draw { elements: Elements::Range { first: 0, count }, arrays: &arrays, ..draw });
        drop(arrays);
        self.picked_elements = picked;
        result
    }
}
