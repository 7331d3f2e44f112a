//! A short, repeatable run of what the fuzzers in `fuzz/` do at length.

extern crate gl_capi;

use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Of every thread, since workers may panic too.
static PANICS: AtomicUsize = AtomicUsize::new(0);

/// The library catches its own panics, so they are counted where they begin.
fn play(target: fn(&[u8]), inputs: u64, length: usize) {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            PANICS.fetch_add(1, Ordering::Relaxed);
            report(panic);
        }));
    });
    let rounds =
        std::env::var("FUZZ_ROUNDS").map_or(1, |text| text.parse().expect("FUZZ_ROUNDS is a number"));
    for seed in 0..inputs * rounds {
        let step =
            |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(2 * seed + 1));
        let bytes = std::iter::successors(Some(seed), step).skip(4).map(|state| (state >> 56) as u8);
        target(&Vec::from_iter(bytes.take(length)));
        assert_eq!(PANICS.load(Ordering::Relaxed), 0, "the library panicked during seed {seed}");
    }
}

#[test]
fn arbitrary_calls_neither_crash_nor_panic() {
    play(gl_fuzz::calls::run, 1000, 1200);
}

#[test]
fn arbitrary_images_stay_inside_their_bytes() {
    play(gl_fuzz::pixels::run, 1000, 600);
}

#[test]
fn arbitrary_programs_give_the_same_bits_as_machine_code_and_interpreted() {
    play(gl_fuzz::shaders::run, 1500, 1000);
}

#[test]
fn arbitrary_shader_text_neither_crashes_nor_panics() {
    // Plain noise would end at its first character, so each byte picks one of the target's phrases or a sign.
    fn as_a_shader(noise: &[u8]) {
        let spell = |&byte: &u8| {
            if byte < 128 { b"();=,+*[]{}ab10 "[usize::from(byte % 16)] } else { 128 + byte % 55 }
        };
        let body = Vec::from_iter(noise[1..].iter().take(usize::from(noise[0] % 8)).map(spell));
        let output: &[u8] = if noise[0] < 128 { b"gl_FragColor=a" } else { b"gl_Position=a" };
        gl_fuzz::compiler::run(&[b"uniform vec4 a,b;void main(){", output, &body[..], b";}"].concat());
    }
    play(as_a_shader, 5000, 8);
}
