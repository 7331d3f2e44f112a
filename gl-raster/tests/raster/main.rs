//! Tests of the rasterizer through its public interface.

mod coverage;
mod determinism;
mod formats;
mod lookups;
mod queue;
mod reference;
mod rooms;
mod scene;
mod strategies;
mod texturing;

use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    }
}
