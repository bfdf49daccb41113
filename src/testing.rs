//! What the tests of every layer share.

use fearless_simd::Level;
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run, and no files left behind.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Every set of instructions that this processor can run.
pub fn instruction_sets() -> Vec<Level> {
    let best = Level::new();
    let mut sets = vec![Level::baseline(), best];
    #[cfg(target_arch = "x86_64")]
    sets.extend([best.as_sse4_2().map(Level::Sse4_2), best.as_avx2().map(Level::Avx2)].into_iter().flatten());
    sets.dedup_by_key(|set| std::mem::discriminant(set));
    sets
}
