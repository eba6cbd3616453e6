//! What users write and exchange. `document` is Lockstep's own language, and `formats` translates
//! links and other tools' files to it and from it. Read `document` first.

pub mod document;
pub mod formats;

/// Runs a test on so many inputs, the same ones each time, and shrinks one that fails.
#[cfg(test)]
pub fn for_all<S: proptest::prelude::Strategy>(cases: u32, inputs: S, test: impl Fn(S::Value)) {
    use proptest::test_runner::{Config, RngSeed, TestRunner};
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(1), None);
    let config = Config { cases, rng_seed, failure_persistence, ..Config::default() };
    let outcome = TestRunner::new(config).run(&inputs, |input| Ok(input).map(&test));
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}
