//! The kinds of CPU that there is a code generator for.

use crate::ir::Action;
use crate::machine::Step;
use crate::x86;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Avx2,
    Avx512,
}

impl Target {
    /// In a register.
    pub fn lanes(self) -> usize {
        match self {
            Self::Avx2 => 8,
            Self::Avx512 => 16,
        }
    }

    pub(crate) fn registers(self) -> usize {
        match self {
            Self::Avx2 => 16,
            Self::Avx512 => 32,
        }
    }

    /// Which operand of `action`, if any, can be read straight from memory.
    pub(crate) fn memory_operand(self, action: Action) -> Option<usize> {
        match action {
            Action::Apply(operation) => Some(usize::from(operation.operands() > 1)),
            _ => None,
        }
    }

    /// Appends a function that runs `steps` on groups of `width` registers.
    pub(crate) fn encode(self, steps: &[Step], width: usize, code: &mut Vec<u8>) {
        x86::encode(self, steps, width, code);
    }

    /// Whether this CPU runs its code.
    pub fn is_available(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        match self {
            Self::Avx2 => is_x86_feature_detected!("avx2"),
            Self::Avx512 => is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq"),
        }
        #[cfg(not(target_arch = "x86_64"))]
        false
    }
}
