//! The fuzzer's bytes, read as choices.

/// Past its end it gives zeros.
pub struct Input<'a>(pub &'a [u8]);

impl Input<'_> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub fn below(&mut self, limit: usize) -> usize {
        let high = if limit > 256 { usize::from(self.byte()) } else { 0 };
        (high << 8 | usize::from(self.byte())) % limit
    }

    /// True once in `times`, and never past the end.
    pub fn rarely(&mut self, times: usize) -> bool {
        self.below(times) == times - 1
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Mostly within the view volume, and sometimes any number at all.
    pub fn real(&mut self) -> f64 {
        const AWKWARD: [f64; 12] = [
            f64::NAN,
            f64::INFINITY,
            -f64::INFINITY,
            3e38,
            -3e38,
            1e300,
            1e-40,
            -0.0,
            1e9,
            -1e9,
            65536.0,
            1e-7,
        ];
        match self.byte() {
            byte @ 0..160 => (f64::from(byte) - 80.0) / 64.0,
            byte @ 160..200 => f64::from(byte % 2),
            byte @ 200..236 => f64::from(byte - 200) * 2.0,
            236..252 => self.pick(&AWKWARD),
            _ => f32::from_le_bytes(std::array::from_fn(|_| self.byte())).into(),
        }
    }
}

/// Fills `bytes` with the same noise for the same seed.
pub fn fill_with_noise(bytes: &mut [u8], seed: u8) {
    let mut state = u32::from(seed);
    for byte in bytes {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        *byte = (state >> 24) as u8;
    }
}
