//! The SIMD level and the thread count, from the machine and the environment.

use super::{setting, without_fork};
use fearless_simd::Level;
use once_cell::race::OnceBox;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SimdLevel {
    /// SSE2, or NEON.
    Baseline,
    Avx2,
    Avx512,
}

impl SimdLevel {
    /// The levels that this CPU can run, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::Baseline, Self::Avx2, Self::Avx512].into_iter().filter(|level| level.is_available())
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Baseline if cfg!(target_arch = "aarch64") => "neon",
            Self::Baseline => "baseline",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    fn is_available(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => Level::new().as_avx2().is_some(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => Level::new().as_avx512().is_some(),
            level => level == Self::Baseline,
        }
    }
}

/// These change how fast pictures are drawn, never their bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub simd: SimdLevel,
    /// The calling thread is one of them.
    pub threads: usize,
    /// Shaders may become machine code.
    pub jit: bool,
}

impl Settings {
    pub const MAX_THREADS: usize = 256;

    /// The best that the machine offers, unless `TESSERA_SIMD`, `TESSERA_THREADS` or `TESSERA_JIT` says otherwise.
    pub fn of_process() -> Self {
        static SETTINGS: OnceBox<Settings> = OnceBox::new();
        *SETTINGS
            .get_or_init(|| Box::new(Self { simd: simd_level(), threads: thread_count(), jit: wants_jit() }))
    }

    /// What shaders are compiled for, unless they are to be interpreted.
    pub(crate) fn code_target(self) -> Option<gl_jit::Target> {
        match self.simd {
            SimdLevel::Baseline if self.jit && cfg!(target_arch = "aarch64") => Some(gl_jit::Target::Neon),
            SimdLevel::Avx2 if self.jit => Some(gl_jit::Target::Avx2),
            SimdLevel::Avx512 if self.jit => Some(gl_jit::Target::Avx512),
            _ => None,
        }
    }

    /// Why shaders are interpreted, if they are.
    pub fn reason_to_interpret(self) -> Option<&'static std::ffi::CStr> {
        match self.code_target() {
            None if !self.jit => Some(c"TESSERA_JIT=0"),
            None => Some(c"this SIMD level has no code generator"),
            Some(_) if !gl_jit::can_execute() => Some(c"executable memory is refused"),
            Some(_) => None,
        }
    }
}

fn simd_level() -> SimdLevel {
    // The first call detects the CPU under a lock.
    without_fork(Level::new);
    let best = SimdLevel::available().last().unwrap_or(SimdLevel::Baseline);
    let names: Vec<_> = SimdLevel::available().map(SimdLevel::name).collect();
    let expected = format!("one of this CPU's levels ({})", names.join(", "));
    let parse = |text: &str| {
        let named = SimdLevel::available().find(|level| level.name().eq_ignore_ascii_case(text));
        named.or(text.eq_ignore_ascii_case("baseline").then_some(SimdLevel::Baseline))
    };
    setting("TESSERA_SIMD", &expected, parse).unwrap_or(best)
}

fn wants_jit() -> bool {
    let parse = |text: &str| ["0", "1"].contains(&text).then_some(text == "1");
    setting("TESSERA_JIT", "0 or 1", parse).unwrap_or(true)
}

fn thread_count() -> usize {
    let expected = format!("a number from 1 to {}", Settings::MAX_THREADS);
    let parse = |text: &str| text.parse().ok().filter(|count| (1..=Settings::MAX_THREADS).contains(count));
    // The standard library's count follows CPU affinity and the cgroup quota.
    let allowed = || std::thread::available_parallelism().map_or(1, usize::from).min(Settings::MAX_THREADS);
    setting("TESSERA_THREADS", &expected, parse).unwrap_or_else(allowed)
}
