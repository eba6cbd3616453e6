//! What a report must not depend on, and what programs may do with it.

use super::{Report, json, outcome::Outcome};
use crate::base::Budget;
use crate::engine::Engine;
use crate::text::{document, formats::gallery::EXAMPLES};
use std::{cell::Cell, panic::UnwindSafe, time::Duration};

/// The JSON of each check, with its queries, on a clock that moves by `tick` whenever it is read.
fn report_on_clock(text: &str, engine: Option<Engine>, tick: Duration) -> String {
    let now = Cell::new(Duration::ZERO);
    let budget =
        Budget::on_clock(move || now.replace(now.get() + tick), Duration::MAX, 1 << 30, |_| {});
    let (_, tasks) =
        document::compile(&document::parse(text).document, &budget, &mut Vec::new()).unwrap();

    let outcomes = Vec::from_iter(tasks.into_iter().map(|mut task| {
        task.settings.engine = engine.unwrap_or(task.settings.engine);
        Outcome::of(&task, &document::Check::default(), &budget, &mut |_| {}).unwrap()
    }));
    assert!(budget.elapsed() >= tick, "the check did not read this clock");
    json::report(&outcomes, true)
}

#[test]
fn a_fast_and_a_slow_clock_give_the_same_json() {
    for example in EXAMPLES {
        for engine in [None, Some(Engine::Exact)] {
            let [fast, slow] = [Duration::from_nanos(1), Duration::from_secs(3600)]
                .map(|tick| report_on_clock(example.text, engine, tick));
            assert!(!fast.contains("unknown"), "{}", example.name);
            assert_eq!(fast, slow, "{}", example.name);
        }
    }
}

/// Programs may rely on these traits, and a field that lacks one would take it away unnoticed.
const _: fn(Report) -> Box<dyn Send + Sync + Unpin + UnwindSafe> = |report| Box::new(report);
