//! Property tests that shrink a failing input.

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Runs a test on so many inputs, the same ones each time, and shrinks one that fails.
pub fn for_all<S: Strategy>(cases: u32, inputs: S, test: impl Fn(S::Value)) {
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(1), None);
    let config = Config { cases, rng_seed, failure_persistence, ..Config::default() };
    let outcome = TestRunner::new(config).run(&inputs, |input| Ok(input).map(&test));
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}
