//! Random kernels give the same rows from their definition, from their code on this CPU, and from their code on an
//! emulator. The emulator lets any x86-64 machine check both its targets, and the CPU checks the emulator.

#[cfg(target_arch = "x86_64")]
mod emulator;
mod program;

use gl_jit::{Builder, Executable, Frame, Module, Target, Vector};
use program::{LANES, ROW_WORDS, ROWS, UNIFORMS};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const BUDGET: i64 = 7;
const TARGETS: &[Target] =
    if cfg!(target_arch = "aarch64") { &[Target::Neon] } else { &[Target::Avx2, Target::Avx512] };

fn word() -> impl Strategy<Value = u32> {
    prop_oneof![any::<u32>(), (-9..40i32).prop_map(i32::cast_unsigned), (-50f32..50.0).prop_map(f32::to_bits)]
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn code_does_what_its_kernel_says(
        statements in program::statements(),
        rows in prop::collection::vec(word(), ROWS * ROW_WORDS).no_shrink(),
        uniforms in prop::collection::vec(word(), UNIFORMS).no_shrink(),
        width in prop::sample::select(&[1, 2, 4][..]),
    ) {
        for &target in TARGETS {
            let mut module = Module::new(target);
            let kernel = module.add(&program::build(&statements), width);
            let mut expected = rows.clone();
            let budget = program::evaluate(&statements, &mut expected, &uniforms, width * target.lanes(), BUDGET);

            #[cfg(target_arch = "x86_64")]
            {
                let mut emulated = rows.clone();
                prop_assert_eq!(emulator::run(&module, kernel, &mut emulated, &uniforms, LANES, BUDGET), budget);
                prop_assert!(emulated == expected, "{:?} differs when emulated", target);
            }

            let Some(executable) = Executable::new(module) else { continue };
            let mut actual = rows.clone();
            let mut left = BUDGET;
            let scratch = &mut vec![Vector([0; 16]); executable.scratch_vectors()];
            executable.run(kernel, Frame { rows: &mut actual, uniforms: &uniforms, scratch, lanes: LANES, budget: &mut left });
            prop_assert_eq!(left, budget);
            prop_assert!(actual == expected, "{:?} differs", target);
        }
    }
}

fn copy_of_a_uniform_to_the_second_row() -> Option<Executable> {
    let mut builder = Builder::new(16);
    let value = builder.uniform(3);
    builder.store(1, value);
    let mut module = Module::new(TARGETS[0]);
    module.add(&builder.finish(), 16 / TARGETS[0].lanes());
    Executable::new(module)
}

#[test]
fn a_frame_that_is_too_small_is_refused() {
    let Some(executable) = copy_of_a_uniform_to_the_second_row() else { return };
    let runs = |words: usize, uniforms: usize| {
        std::panic::catch_unwind(|| {
            let scratch = &mut vec![Vector([0; 16]); executable.scratch_vectors()];
            let frame = Frame {
                rows: &mut vec![0; words],
                uniforms: &vec![0; uniforms],
                scratch,
                lanes: 1,
                budget: &mut 0,
            };
            executable.run(0, frame);
        })
        .is_ok()
    };
    assert_eq!([runs(32, 4), runs(31, 4), runs(32, 3)], [true, false, false]);
}

#[test]
fn no_page_is_writable_and_executable() {
    let _executable = copy_of_a_uniform_to_the_second_row();
    let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
    assert!(!maps.contains(" rwx"), "{maps}");
}
