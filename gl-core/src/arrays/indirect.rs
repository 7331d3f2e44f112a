//! Draws whose arguments lie in a buffer (section 10.3.10 of OpenGL 4.5).

use super::{BufferTarget, ClientMemory, IndexedDraw};
use crate::api::Feature;
use crate::base::require;
use crate::{Context, GlError, GlResult};
use gl_raster::Topology;

const WORD: usize = size_of::<u32>();

/// Where the arguments of some draws are.
#[derive(Clone, Copy)]
pub struct Indirect {
    /// An offset into the bound buffer or, in the compatibility profile, an address.
    pub start: usize,
    pub draws: usize,
    /// Zero for arguments that lie side by side.
    pub stride: usize,
}

impl Context {
    pub(crate) fn indirect_words<const N: usize>(
        &mut self,
        target: BufferTarget,
        offset: usize,
    ) -> GlResult<[u32; N]> {
        require(
            offset.is_multiple_of(WORD),
            GlError::invalid_value("indirect", offset as f64, "must be a multiple of 4"),
        )?;
        let storage = self.bound_buffer(target)?.lock();
        let bytes = storage.contents()?.bytes().get(offset..).and_then(|rest| rest.get(..N * WORD));
        Ok(words(bytes.ok_or(GlError::invalid_operation("the arguments reach past the end of the buffer"))?))
    }

    /// Gives the shaders of `draw` its number in its call, and the first element of the arrays of instances.
    pub fn numbered_draw(
        &mut self,
        number: usize,
        base_instance: u32,
        draw: impl FnOnce(&mut Self) -> GlResult,
    ) -> GlResult {
        self.draw_finished_primitives();
        (self.programs.call.number, self.programs.call.base_instance) = (number as u32, base_instance);
        let result = draw(self);
        (self.programs.call.number, self.programs.call.base_instance) = (0, 0);
        result
    }

    /// The last of the `N` words is the base instance.
    fn for_each_indirect<const N: usize>(
        &mut self,
        indirect: Indirect,
        memory: &impl ClientMemory,
        draw: impl Fn(&mut Self, [u32; N]) -> GlResult,
    ) -> GlResult {
        let Indirect { start, draws, stride } = indirect;
        require(
            stride.is_multiple_of(WORD),
            GlError::invalid_value("stride", stride as f64, "must be a multiple of 4"),
        )?;
        if self.features.is_es() {
            let object = &self.arrays.object;
            let has_buffers = object.name != 0 && object.enabled_arrays().all(|array| array.buffer.is_some());
            require(
                has_buffers,
                GlError::invalid_operation(
                    "an indirect draw needs a vertex array object, and buffers for its arrays",
                ),
            )?;
        }
        let place =
            |number: usize| start.saturating_add(number * if stride == 0 { N * WORD } else { stride });
        let is_client = self.features.has(Feature::Compatibility)
            && self.binding(BufferTarget::DrawIndirect).is_none()
            && start >= super::pointer::LOWEST_ADDRESS;
        let read = |gl: &mut Self, number| match is_client {
            true => Ok(words(memory.read(place(number), N * WORD))),
            false => gl.indirect_words::<N>(BufferTarget::DrawIndirect, place(number)),
        };
        draws.checked_sub(1).map(|last| read(self, last)).transpose()?;
        for number in 0..draws {
            let arguments = read(self, number)?;
            self.numbered_draw(number, arguments[N - 1], |gl| draw(gl, arguments))?;
        }
        Ok(())
    }

    pub fn draw_arrays_indirect(
        &mut self,
        topology: Topology,
        indirect: Indirect,
        memory: &impl ClientMemory,
    ) -> GlResult {
        self.for_each_indirect(indirect, memory, |gl, [count, instances, first, _]| {
            gl.draw_arrays(topology, size(first), size(count), size(instances), memory)
        })
    }

    pub fn draw_elements_indirect(
        &mut self,
        topology: Topology,
        kind: u32,
        indirect: Indirect,
        memory: &impl ClientMemory,
    ) -> GlResult {
        let index_bytes = super::draw::index_type(kind)?.bytes();
        self.bound_buffer(BufferTarget::Elements)?;
        self.for_each_indirect(indirect, memory, |gl, [count, instances, first, base, _]| {
            let call = IndexedDraw::new(topology, size(count), kind, first as usize * index_bytes);
            gl.draw_elements(
                IndexedDraw { base: base.cast_signed(), instances: size(instances), ..call },
                memory,
            )
        })
    }
}

fn words<const N: usize>(bytes: &[u8]) -> [u32; N] {
    std::array::from_fn(|word| bytemuck::pod_read_unaligned(&bytes[word * WORD..][..WORD]))
}

/// No larger than a direct call could give.
fn size(word: u32) -> usize {
    word.min(i32::MAX as u32) as usize
}
