//! Keeps the caller's rounding mode and floating-point traps away from our arithmetic.

/// While this lives, the thread rounds to nearest, keeps denormals and traps nothing.
pub struct StandardFloatMode {
    /// The caller's mode, when it was not the standard one.
    saved: Option<control::Word>,
}

impl StandardFloatMode {
    #[inline]
    pub fn enter() -> Self {
        Self::set(control::STANDARD)
    }

    /// The same, but denormals count as zero. Highlights and fog fade through them, and on many CPUs each one
    /// costs a hundred times an ordinary operation.
    #[inline]
    pub(crate) fn enter_without_denormals() -> Self {
        Self::set(control::STANDARD | control::NO_DENORMALS)
    }

    #[inline]
    fn set(wanted: control::Word) -> Self {
        let found = control::read();
        let differs = found & control::MODE_BITS != wanted;
        if differs {
            control::write(wanted);
        }
        Self { saved: differs.then_some(found) }
    }
}

impl Drop for StandardFloatMode {
    #[inline]
    fn drop(&mut self) {
        if let Some(saved) = self.saved {
            control::write(saved);
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod control {
    use std::arch::asm;

    pub type Word = u32;
    pub const MODE_BITS: Word = 0xffc0;
    pub const STANDARD: Word = 0x1f80;
    pub const NO_DENORMALS: Word = 0x8040;

    #[inline]
    pub fn read() -> Word {
        let mut word = 0;
        // SAFETY: stores four bytes to a local of that size.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut word, options(nostack, preserves_flags)) };
        word
    }

    #[inline]
    pub fn write(word: Word) {
        // SAFETY: the word is one of ours or one that `read` gave, so no reserved bit is set.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &word, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod control {
    use std::arch::asm;

    pub type Word = u64;
    pub const MODE_BITS: Word = !0;
    pub const STANDARD: Word = 0;
    pub const NO_DENORMALS: Word = 1 << 24;

    #[inline]
    pub fn read() -> Word {
        let word;
        // SAFETY: reading the control register has no effect.
        unsafe { asm!("mrs {}, fpcr", out(reg) word, options(nostack, preserves_flags)) };
        word
    }

    #[inline]
    pub fn write(word: Word) {
        // SAFETY: the word is one of ours or one that `read` gave, so no reserved bit is set.
        unsafe { asm!("msr fpcr, {}", in(reg) word, options(nostack, preserves_flags)) };
    }
}
