//! Draws that reach past the end of a buffer.

use crate::Context;
use crate::debug::Mistake;
use crate::draw::Draw;
use gl_raster::{Attribute, Bytes};

const CURE: &str = "glBufferData takes a size in bytes, and a draw counts vertices";

impl Context {
    pub(crate) fn look_for_short_buffers(&mut self, draw: Draw) {
        let read = self.renderer.attributes_read();
        let mut last_vertex = None;
        for array in draw.arrays.iter().filter(|array| read >> array.attribute.index() & 1 != 0) {
            let Bytes::Buffer(buffer) = array.bytes else { continue };
            if draw.elements.count() == 0 {
                return;
            }
            let layout = array.layout;
            let of_instances = draw.instances.saturating_sub(1).checked_div(layout.divisor);
            let last =
                of_instances.unwrap_or_else(|| *last_vertex.get_or_insert_with(|| draw.elements.bounds()[1]));
            let end =
                layout.offset + i64::from(last) * i64::from(layout.stride) + layout.element_bytes() as i64;
            self.check_array_end(array.attribute, end as u64, buffer.bytes().len());
        }
    }

    /// A draw reads `attribute` up to byte `end` of a buffer of `length`.
    pub(super) fn check_array_end(&mut self, attribute: Attribute, end: u64, length: usize) {
        if end > length as u64 {
            self.report_mistake((Mistake::ShortBuffer, length as u32, attribute.index()), |gl| {
                let name = gl.attribute_name(attribute);
                format!("a draw reads the array of {name} up to byte {end}, but its buffer has only {length}; {CURE}")
            });
        }
    }

    pub(super) fn check_index_end(&mut self, end: usize, length: usize) {
        if end > length {
            self.report_mistake((Mistake::ShortBuffer, length as u32, Attribute::COUNT), |_| {
                format!("a draw reads indices up to byte {end}, but their buffer has only {length}; {CURE}")
            });
        }
    }
}
