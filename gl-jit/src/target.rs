//! The kinds of CPU that there is a code generator for.

use crate::ir::Action;
use crate::machine::Step;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Avx2,
    Avx512,
    Neon,
}

impl Target {
    /// In a register.
    pub fn lanes(self) -> usize {
        match self {
            Self::Avx2 => 8,
            Self::Avx512 => 16,
            Self::Neon => 4,
        }
    }

    pub(crate) fn registers(self) -> usize {
        match self {
            Self::Avx2 => 16,
            Self::Avx512 => 32,
            // The encoder keeps the last two.
            Self::Neon => 30,
        }
    }

    /// Which operand of `action`, if any, can be read straight from memory.
    pub(crate) fn memory_operand(self, action: Action) -> Option<usize> {
        match action {
            Action::Apply(operation) if self != Self::Neon => Some(usize::from(operation.operands() > 1)),
            _ => None,
        }
    }

    /// Appends a function that runs `steps` on groups of `width` registers. A build has the encoder of its own
    /// architecture only.
    pub(crate) fn encode(self, steps: &[Step], width: usize, code: &mut Vec<u8>) {
        assert_eq!(self == Self::Neon, cfg!(target_arch = "aarch64"));
        #[cfg(target_arch = "aarch64")]
        crate::arm64::encode(steps, width, code);
        #[cfg(target_arch = "x86_64")]
        crate::x86::encode(self, steps, width, code);
    }

    /// Whether this CPU runs its code.
    pub fn is_available(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        match self {
            Self::Avx2 => is_x86_feature_detected!("avx2"),
            Self::Avx512 => is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq"),
            Self::Neon => false,
        }
        #[cfg(target_arch = "aarch64")]
        matches!(self, Self::Neon)
    }
}
