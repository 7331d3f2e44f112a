//! The code of a program's kernels, and the constants that they share.

use crate::allocate::{Constants, allocate};
use crate::ir::{Constant, Kernel};
use crate::target::Target;
use crate::widen::widen;

/// As wide and as aligned as the widest register.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub struct Vector(pub [u32; 16]);

/// One kernel of a module.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// Of its code.
    pub offset: usize,
    pub group_lanes: usize,
    pub(crate) last_row_offset: usize,
    pub(crate) uniforms: usize,
}

pub struct Module {
    pub(crate) target: Target,
    pub(crate) code: Vec<u8>,
    pub(crate) entries: Vec<Entry>,
    constants: Constants,
    slots: usize,
}

impl Module {
    pub fn new(target: Target) -> Self {
        Self { target, code: Vec::new(), entries: Vec::new(), constants: Constants::new(), slots: 0 }
    }

    /// Compiles `kernel` for groups of `width` registers, and gives its number.
    pub fn add(&mut self, kernel: &Kernel, width: usize) -> usize {
        const CODE_ALIGNMENT: usize = 32;
        assert!((1..=8).contains(&width));
        let wide = widen(kernel, self.target.lanes() as u32, width as u32);
        let allocated = allocate(&wide, self.target, &mut self.constants);
        self.slots = self.slots.max(allocated.slots as usize);

        self.code.resize(self.code.len().next_multiple_of(CODE_ALIGNMENT), 0);
        self.entries.push(Entry {
            offset: self.code.len(),
            group_lanes: width * self.target.lanes(),
            last_row_offset: kernel.last_row_offset as usize,
            uniforms: kernel.uniforms as usize,
        });
        self.target.encode(&allocated.steps, width, &mut self.code);
        self.entries.len() - 1
    }

    pub fn entry(&self, kernel: usize) -> Entry {
        self.entries[kernel]
    }

    pub fn code(&self) -> &[u8] {
        &self.code
    }

    /// How much room the kernels need for values that have no register.
    pub fn scratch_vectors(&self) -> usize {
        (self.slots * self.target.lanes()).div_ceil(16)
    }

    /// A register's worth of each, as the code expects them.
    pub fn constants(&self) -> Vec<Vector> {
        let lanes = self.target.lanes();
        let mut pool = vec![Vector([0; 16]); (self.constants.len() * lanes).div_ceil(16)];
        let words: &mut [u32] = bytemuck::cast_slice_mut(&mut pool);
        for (constant, place) in &self.constants {
            for (lane, word) in words[*place as usize * lanes..][..lanes].iter_mut().enumerate() {
                *word = match constant {
                    Constant::Repeated(pattern) => pattern[lane % 4],
                    Constant::LaneNumbers => lane as u32,
                };
            }
        }
        pool
    }
}
