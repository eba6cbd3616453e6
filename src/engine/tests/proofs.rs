//! On random questions with any body, verdicts get proofs, and the opposite verdicts get none.

use super::{answer, answer_to, is_losing};
use crate::engine::automata::tests::random::{Case, Model, lasso, with_fairness};
use crate::engine::{Answer, Engine, Method, Prophecy, Settings, Verdict};
use crate::evidence::{Claim, Evidence, Strategy};
use crate::logic::{Expr, JointLasso, Monitor, Question, UnaryOp};
use crate::model::kripke::Path;
use fastrand::Rng;

/// Its prefix has an `A` or an `E` for each trace. Neither its body nor the negation is safety,
/// and one in three has fairness.
fn liveness_question(rng: &mut Rng, prefix: &str) -> (Question, String) {
    let is_fair = rng.u8(..3) == 0;
    loop {
        let model =
            |rng: &mut Rng| if is_fair { Model::fair(rng, 4) } else { Model::branching(rng, 5) };
        let mut case = Case::new(rng, prefix.len(), 3, model);
        case.prefix = prefix.chars().map(|it| it == 'A').collect();
        if prefix.len() == 2 && rng.bool() {
            // The inner trace must match what the outer one will do, which calls for prophecies.
            let [outer, inner] = [2, 1].map(|depth| Case::new(rng, 1, depth, model).body);
            let (always, agree) =
                (rng.choice(["", "", "G"]).unwrap(), if case.prefix[0] { "" } else { "!" });
            case.body = format!("{agree} {always} ({outer} <-> {})", inner.replace("T0", "T1"));
            case.models[1] = if is_fair { model(rng) } else { Model::dense(rng, 4) };
        }
        let question = if is_fair { with_fairness(case.question()) } else { case.question() };
        let negation = Expr::unary(UnaryOp::Not, question.body.clone());
        if [&question.body, &negation].iter().all(|it| Monitor::new(it).is_err()) {
            return (question, format!("{}\nwith fairness: {is_fair}", case.text()));
        }
    }
}

/// Plays fair lassos against it as the JSON's reader would, and judges by the semantics of LTL.
fn assert_wins(question: &Question, strategy: &Strategy, holds: bool, rng: &mut Rng, text: &str) {
    for _ in 0..5 {
        let outer = Vec::from_iter(question.outer_block().iter().map(|it| lasso(rng, &it.model)));
        let is_fair = |paths: &[Path]| {
            question.traces.iter().zip(paths).all(|(trace, it)| trace.model.is_fair(it.split().1))
        };
        if !is_fair(&outer) {
            continue;
        }
        let joint = JointLasso::new(&outer, usize::MAX).unwrap();
        let truths = Vec::from_iter(strategy.prophecies.iter().map(|it| joint.truth(question, it)));
        let (mut walk, mut position) = (Vec::<(usize, _)>::new(), 0);
        let loop_start = loop {
            let foretold = Vec::from_iter(truths.iter().map(|it| it[position]));
            let next = strategy.after(walk.last().map(|it| it.1)).iter().copied();
            let fits = |&it: &_| {
                (&strategy.nodes[it].watched, &strategy.nodes[it].foretold)
                    == (&joint.states_at(position), &foretold)
            };
            let [node] = Vec::from_iter(next.filter(fits))[..] else {
                panic!("not one node fits\n{text}")
            };
            if let Some(earlier) = walk.iter().position(|&it| it == (position, node)) {
                break earlier;
            }
            walk.push((position, node));
            position = if position + 1 < joint.length { position + 1 } else { joint.loop_start };
        };
        let nodes = walk.iter().map(|&(_, node)| &strategy.nodes[node]);
        let paths = Path::of_each_trace(
            &Vec::from_iter(nodes.map(|it| [&it.watched[..], &it.reply].concat())),
            Some(loop_start),
        );
        let truth = JointLasso::new(&paths, usize::MAX).unwrap().truth(question, &question.body)[0];
        assert!(is_fair(&paths) && truth == holds, "{paths:?}\n{text}");
    }
}

#[test]
fn with_one_alternation_verdicts_are_checked_and_most_about_all_paths_have_a_strategy() {
    let rounds: usize = std::env::var("LOCKSTEP_TEST_ROUNDS").map_or(1, |it| it.parse().unwrap());
    let (count, mut checked, mut about_all, mut strategies, mut foreseen) =
        (600 * rounds, 0, 0, 0, 0);
    for seed in 0..count {
        let rng = &mut Rng::with_seed(seed as u64);
        let prefix =
            rng.choice(["AE", "AE", "AE", "EA", "EA", "EA", "AAE", "AEE", "EAA", "EEA"]).unwrap();
        let (question, text) = liveness_question(rng, prefix);
        let found = answer_to(&question, &Settings::default(), Engine::Auto, &text);
        checked += usize::from(found.is_checked);
        about_all += usize::from(found.evidence.outer_paths().is_empty());
        if let Some(strategy) = found.evidence.strategy() {
            assert_wins(&question, strategy, found.verdict == Verdict::Holds, rng, &text);
            (strategies, foreseen) =
                (strategies + 1, foreseen + usize::from(found.prophecy.is_some()));
        }
    }
    let tally = format!(
        "{checked} of {count} checked; {strategies} of {about_all} with a strategy, {foreseen} with a prophecy"
    );
    println!("{tally}");
    assert!(
        100 * checked >= 99 * count && 10 * strategies >= 9 * about_all && foreseen > 10,
        "{tally}"
    );
}

#[test]
fn with_no_alternation_or_with_two_verdicts_are_checked() {
    for (prefixes, least) in [(["A", "E", "AA", "EE"], 200), (["AEA", "EAE", "AEA", "EAE"], 180)] {
        let is_checked = |&seed: &u64| {
            let rng = &mut Rng::with_seed(seed);
            let (question, text) = liveness_question(rng, prefixes[seed as usize % 4]);
            answer_to(&question, &Settings::default(), Engine::Auto, &text).is_checked
        };
        let checked = (0..200).filter(is_checked).count();
        assert!(checked >= least, "{checked} of {prefixes:?}");
    }
}

/// With no strategy the attacks are exact, so an invariant exists just for the true verdict.
#[test]
fn only_a_true_claim_has_an_invariant() {
    let mut outcomes = [0; 2];
    for seed in 0..800 {
        let rng = &mut Rng::with_seed(seed);
        let prefix = rng.choice(["AE", "EA", "AE", "EA", "A", "EE"]).unwrap();
        let (question, text) = liveness_question(rng, prefix);
        let settings = Settings { prove: false, ..Settings::default() };
        let holds = answer_to(&question, &settings, Engine::Exact, &text).verdict == Verdict::Holds;
        let claimed = prefix.starts_with('A');
        let claim = Claim::new(&question, claimed, &[]).unwrap();
        assert_eq!(is_losing(&claim, None), holds != claimed, "{text}");
        outcomes[usize::from(holds == claimed)] += 1;
    }
    assert!(outcomes.iter().all(|&it| it > 200), "{outcomes:?}");
}

pub const FORESIGHT: &str = "
    model P { init wait \n wait -> wait, go \n go {a} -> go \n }
    model Q { init s \n s -> yes, no \n yes {b} -> yes \n no -> no \n }
    check forall A in P. exists B in Q. (X b[B]) <-> F a[A]
";

#[test]
fn a_prophecy_is_found_or_written_or_done_without() {
    let proved = |line: &str| {
        let Answer { verdict, is_checked, prophecy, evidence, .. } =
            answer(&format!("{FORESIGHT}{line}"), Engine::Auto);
        assert!(verdict == Verdict::Holds && is_checked);
        (prophecy, evidence.strategy().map(|it| it.prophecies.len()))
    };
    assert_eq!(proved(""), (Some("F a".into()), Some(1)));
    assert_eq!(proved("prophecy G !a"), (Some("G !a".into()), Some(1)));
    assert_eq!(proved("prophecy none"), (None, None));
    assert_eq!(proved("prophecy X X a"), (None, None));
}

#[test]
fn prophecies_that_are_not_needed_are_dropped() {
    let text = r#"
        model P smv """MODULE main VAR a : boolean; b : boolean; c : boolean; INIT !a & !b & !c"""
        model Q smv """MODULE main FROZENVAR x : boolean; y : boolean;"""
        check forall A in P. exists B in Q. (x[B] <-> F a[A]) & (F c[A] | G !c[A]) & (y[B] <-> G F b[A])"#;
    assert_eq!(answer(text, Engine::Auto).prophecy.as_deref(), Some("F a, G F b"));
}

#[test]
fn any_formula_can_be_the_prophecy_of_a_simulation() {
    let text = "
        model P { init w \n w -> w, l, r \n l {b} -> l \n r {c} -> r \n }
        model Q { init u, v \n u -> u, l \n v -> v, r \n l {b} -> l \n r {c} -> r \n }
        check forall A in P. exists B in Q. G ((b[A] <-> b[B]) & (c[A] <-> c[B]))\n prophecy ";
    for prophecy in ["F b", "G !c", "!c U b", "!b W c", "b R !c", "X G F c"] {
        for engine in [Engine::Paper, Engine::Sat, Engine::Auto] {
            let found = answer(&format!("{text}{prophecy}"), engine);
            assert_eq!(found.method, Some(Method::SimAeProphecy), "{prophecy} under {engine:?}");
        }
    }
}

#[test]
fn a_violated_exists_forall_takes_a_written_prophecy() {
    let negated = FORESIGHT.replace(
        "forall A in P. exists B in Q. (X b[B]) <->",
        "exists A in P. forall B in Q. (X b[B]) xor",
    );
    let found = answer(&format!("{negated} prophecy F a"), Engine::Auto);
    assert_eq!((found.verdict, found.prophecy.as_deref()), (Verdict::Violated, Some("F a")));
    // The first release ignored this line, whatever it said.
    let (_, settings) = crate::text::document::question(&format!("{negated} prophecy X b[B]"));
    assert_eq!(settings.prophecy, Prophecy::Auto);
    let undefined = "model M { init s \n s {n=0} -> s, t \n t {n=1} -> s \n }
        check exists A. forall B. G (n[A] <= n[B]) \n prophecy X (1 / n = 1)";
    assert_eq!(answer(undefined, Engine::Auto).verdict, Verdict::Holds);
}

#[test]
fn a_written_prophecy_that_is_not_needed_costs_no_proof() {
    let text = format!(
        "model M {{ init s, t \n s -> s, t \n t {{a}} -> s, t \n }}
        check forall A. exists B. G F a[A] -> G F a[B] \n prophecy {}a",
        "X ".repeat(14)
    );
    let found = answer(&text, Engine::Auto);
    assert!(found.is_checked && found.evidence.strategy().is_some() && found.prophecy.is_none());
}

#[test]
fn without_a_search_for_proofs_a_verdict_is_unchecked() {
    let (question, settings) = crate::text::document::question(FORESIGHT);
    let found = answer_to(&question, &Settings { prove: false, ..settings }, Engine::Auto, "");
    assert!(
        found.verdict == Verdict::Holds
            && !found.is_checked
            && matches!(found.evidence, Evidence::None(_))
    );
}
