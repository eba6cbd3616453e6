use crate::base::Budget;
use crate::engine::tests::{answer, check, random};
use crate::engine::{Answer, Engine, Settings, Verdict};
use crate::evidence::{Argument, Evidence, LemmaKind, View, confirm};
use crate::logic::{Observations, Question};
use crate::text::document;
use fastrand::Rng;
use std::sync::Arc;

const TRACES: [&str; 3] = ["A", "B", "C"];

/// Its edges lead forward, but for self-loops and a last cycle. So it has few traces up to stuttering.
struct Small {
    labels: Vec<&'static str>,
    successors: Vec<Vec<usize>>,
    is_fair: Vec<bool>,
}

impl Small {
    fn new(rng: &mut Rng) -> Self {
        let count = rng.usize(2..=4);
        let cycle = rng.usize(1..=2);
        let successors = (0..count).map(|state| match state {
            _ if state + 1 == count => vec![count - cycle],
            _ if state + cycle >= count => vec![state + 1],
            _ => Vec::from_iter((state..count).filter(|&to| to == state + 1 || rng.u8(..3) == 0)),
        });
        let (successors, is_all_fair) = (successors.collect(), rng.bool());
        let labels = (0..count)
            .map(|it| if it == 0 { "" } else { rng.choice(["", "a", "a", "b", "a, b"]).unwrap() })
            .collect();
        let is_fair = (0..count).map(|it| is_all_fair || it + 1 == count || rng.bool()).collect();
        Self { labels, successors, is_fair }
    }

    /// Slowed down at random. A self-loop may become a silent cycle of two states.
    fn text(&self, rng: &mut Rng, name: &str) -> String {
        let mut text = format!("model {name} {{ init s0\n");
        for (state, next) in self.successors.iter().enumerate() {
            let mut labels =
                vec![self.labels[state], if self.is_fair[state] { "fair" } else { "" }];
            labels.retain(|it| !it.is_empty());
            let (labels, next) = (
                labels.join(", "),
                Vec::from_iter(next.iter().map(|to| format!("s{to}"))).join(", "),
            );
            text += &match rng.bool() {
                true => {
                    format!("s{state} {{{labels}}} -> t{state}\n t{state} {{{labels}}} -> {next}\n")
                }
                false => format!("s{state} {{{labels}}} -> {next}\n"),
            };
        }
        text + "}\n"
    }

    /// Every fair lasso, as a model in which it may wait. `moved` holds after a real step.
    fn waiting_lassos(&self, name: &str) -> Vec<String> {
        let (mut paths, mut models) = (vec![vec![0]], Vec::new());
        while let Some(path) = paths.pop() {
            for &next in &self.successors[*path.last().unwrap()] {
                match path.iter().position(|&it| it == next) {
                    None => paths.push([&path[..], &[next]].concat()),
                    Some(start) if path[start..].iter().any(|&it| self.is_fair[it]) => {
                        let line = |(at, &state): (usize, &usize)| {
                            let (labels, to) = (
                                self.labels[state],
                                if at + 1 == path.len() { start } else { at + 1 },
                            );
                            let comma = if labels.is_empty() { "" } else { "," };
                            format!(
                                "m{at} {{{labels}{comma} moved}} -> w{at}, m{to}\n w{at} {{{labels}}} -> w{at}, m{to}\n"
                            )
                        };
                        let lines = String::from_iter(path.iter().enumerate().map(line));
                        models.push(format!("model {name} {{ init m0\n{lines}}}\n"));
                    }
                    Some(_) => {}
                }
            }
        }
        models
    }
}

/// Most of its predicates relate two traces, under a temporal operator.
fn body(rng: &mut Rng, traces: usize, depth: usize) -> String {
    if depth == 0 {
        let (one, other) = (rng.usize(..traces), rng.usize(1..=traces).min(rng.usize(1..=traces)));
        let (left, op) = (
            rng.choice(["a", "b"]).unwrap(),
            rng.choice(["<->", "<->", "&", "->", "xor", "& !"]).unwrap(),
        );
        let right = if rng.u8(..4) > 0 { left } else { "a" };
        return format!(
            "({left}[{}] {op} {right}[{}])",
            TRACES[one],
            TRACES[(one + other) % traces]
        );
    }
    let (left, right) = (body(rng, traces, depth - 1), body(rng, traces, depth - 1));
    match rng.u8(..if depth == 1 { 6 } else { 12 }) {
        0..=2 => format!("G {left}"),
        3 | 4 => format!("F {left}"),
        5 => format!("({left} {} {right})", rng.choice(["U", "W"]).unwrap()),
        6 => format!("!{left}"),
        _ => format!("({left} {} {right})", rng.choice(["&", "&", "|", "->"]).unwrap()),
    }
}

/// Goes through the quantifiers, one lasso after another.
fn by_brute_force(
    prefix: &str,
    lassos: &[Vec<String>],
    chosen: &str,
    last: &dyn Fn(&str) -> bool,
) -> bool {
    let Some((own, later)) = lassos.split_first() else { return last(chosen) };
    let holds =
        |lasso: &String| by_brute_force(&prefix[1..], later, &format!("{chosen}{lasso}"), last);
    if prefix.starts_with('A') { own.iter().all(holds) } else { own.iter().any(holds) }
}

fn quantifiers(prefix: &str) -> String {
    let binder = |(letter, trace)| {
        format!("{} {trace} in M{trace}. ", if letter == 'A' { "forall" } else { "exists" })
    };
    prefix.chars().zip(TRACES).map(binder).collect()
}

/// The states that carry `fair` make a fairness set.
fn fair_question(text: &str) -> Question {
    let (mut question, _) = document::question(text);
    for trace in &mut question.traces {
        let fair = &trace.model.variables[trace.model.variable_index("fair").unwrap()];
        let set = trace.model.graph.states().map(|state| fair.code(state) == 1).collect();
        Arc::make_mut(&mut trace.model).fairness = vec![set];
    }
    question
}

fn decide(question: &Question, text: &str) -> Answer {
    check(question, &Settings::default(), &Budget::unlimited(), &mut |_| {})
        .unwrap_or_else(|failure| panic!("{failure:?} on\n{text}"))
}

#[test]
fn verdicts_are_those_of_brute_force() {
    const CASES: usize = 400;
    let (mut counts, mut differ_from_lockstep) = ([0; 3], 0);
    for seed in 0..CASES {
        let rng = &mut Rng::with_seed(seed as u64);
        let prefix = ["AA", "AE", "EA", "EE", "AE", "EA", "AAE", "AEA", "EAE", "EAA"][seed % 10];
        let (depth, is_dual) = (rng.usize(1..=3).min(rng.usize(1..=3)), rng.u8(..4) == 0);
        let (body, mut text, mut lassos) =
            (body(rng, prefix.len(), depth), String::new(), Vec::new());
        let mut small = Small::new(rng);
        for trace in &TRACES[..prefix.len()] {
            if rng.u8(..3) == 0 {
                small = Small::new(rng);
            }
            let name = format!("M{trace}");
            text += &small.text(rng, &name);
            lassos.push(small.waiting_lassos(&name));
        }
        let some_stretching = |models: &str| {
            let all_move = String::from_iter(
                TRACES[..prefix.len()].iter().map(|it| format!(" & G F moved[{it}]")),
            );
            let (all, sign) =
                (quantifiers(&"E".repeat(prefix.len())), if is_dual { "!" } else { "" });
            answer(&format!("{models}check {all} {sign}({body}){all_move}"), Engine::Exact).verdict
                == Verdict::Holds
        };
        let holds =
            by_brute_force(prefix, &lassos, "", &|models| some_stretching(models) != is_dual);
        let with = |clause| format!("{text}check {} {clause} {body}", quantifiers(prefix));
        let text = with(if is_dual { "under every stuttering." } else { "up to stuttering." });
        let found = decide(&fair_question(&text), &text);
        if found.verdict != Verdict::Unknown {
            assert_eq!(found.verdict == Verdict::Holds, holds, "{text}");
            assert!(found.is_checked, "{text}");
        }
        counts[if found.verdict == Verdict::Unknown { 2 } else { usize::from(holds) }] += 1;
        differ_from_lockstep +=
            usize::from(decide(&fair_question(&with("")), &text).verdict != found.verdict);
    }
    println!("violated, holds, unknown: {counts:?}; {differ_from_lockstep} differ from lockstep");
    assert!(
        counts[0] > CASES / 4 && counts[1] > CASES / 4 && counts[2] <= CASES / 10,
        "{counts:?}"
    );
    assert!(differ_from_lockstep > CASES / 40);
}

/// On models with endlessly many traces. A stretched model is a slower one.
#[test]
fn slowing_a_model_down_changes_no_verdict() {
    let mut compared = 0;
    for seed in 0..120 {
        let rng = &mut Rng::with_seed(seed);
        let prefix = ["AA", "AE", "EA", "EE"][seed as usize % 4];
        let body = match rng.bool() {
            true => "G (a[A] <-> a[B])".into(),
            false => body(rng, 2, 1),
        };
        let text = random::document(rng, prefix, 4, &format!("up to stuttering. {body}"));
        let (mut question, _) = document::question(&text);
        random::add_fairness(rng, &mut question);
        let before = decide(&question, &text).verdict;
        assert!(
            before != Verdict::Unknown || !Observations::new(&question).needs_changes_together(),
            "{text}"
        );
        let slowed = &mut question.traces[rng.usize(..2)].model;
        *slowed = slowed.stretched().into();
        let after = decide(&question, &text).verdict;
        if before != Verdict::Unknown && after != Verdict::Unknown {
            assert_eq!(before, after, "{text}");
            compared += 1;
        }
    }
    assert!(compared > 100, "{compared}");
}

const QUICK_AND_SLOW: &str = "
    model Quick { init p \n p -> q \n q {a} -> q \n }
    model Slow { init p \n p -> r \n r -> q \n q {a} -> q \n }
    model Idle { init p \n p -> p, q \n q {a} -> q \n }
";

#[test]
fn the_usual_traps_are_avoided() {
    for (formula, verdict) in [
        ("forall A in Quick. forall B in Slow. G (a[A] <-> a[B])", Verdict::Violated),
        (
            "forall A in Quick. forall B in Slow. up to stuttering. G (a[A] <-> a[B])",
            Verdict::Holds,
        ),
        // No trace may stand still for ever, but one may be silent for ever.
        (
            "exists A in Quick. exists B in Slow. up to stuttering. G !(a[A] | a[B])",
            Verdict::Violated,
        ),
        (
            "forall A in Idle. exists B in Quick. up to stuttering. G (a[A] <-> a[B])",
            Verdict::Violated,
        ),
        // Changing together refutes nothing.
        (
            "forall A in Quick. forall B in Quick. up to stuttering. F (a[A] & !a[B])",
            Verdict::Holds,
        ),
        (
            "forall A in Quick. forall B in Quick. under every stuttering. G (a[A] <-> a[B])",
            Verdict::Violated,
        ),
    ] {
        assert_eq!(
            answer(&format!("{QUICK_AND_SLOW}check {formula}"), Engine::Auto).verdict,
            verdict,
            "{formula}"
        );
    }
}

#[test]
fn a_check_ends_however_little_work_it_may_do() {
    let text = format!(
        "{QUICK_AND_SLOW}check forall A in Idle. exists B in Slow. up to stuttering. G (a[A] -> a[B])"
    );
    let (question, _) = document::question(&text);
    let with = |work| {
        check(&question, &Settings::default(), &Budget::unlimited().with_work(work), &mut |_| {})
            .unwrap()
            .verdict
    };
    let mut verdicts = Vec::from_iter((0..24).map(|power| with(1 << power)));
    verdicts.dedup();
    assert_eq!(verdicts, [Verdict::Unknown, Verdict::Holds]);
}

#[test]
fn the_checker_refuses_a_wrong_argument() {
    let text = format!(
        "{QUICK_AND_SLOW}check forall A in Idle. exists B in Quick. up to stuttering. G (a[A] <-> a[B])"
    );
    let (question, _) = document::question(&text);
    let Evidence::Stuttering(proof) = decide(&question, &text).evidence else { panic!() };
    let accepts = |holds, change: &dyn Fn(&mut crate::evidence::StutteringProof)| {
        let mut proof = proof.clone();
        change(&mut proof);
        confirm(&question, holds, &Evidence::Stuttering(proof), None, &Budget::unlimited()).is_ok()
    };
    assert!(accepts(false, &|_| {}));
    assert!(!accepts(true, &|_| {}));
    assert!(!accepts(false, &|it| it.lassos[0] = crate::model::kripke::Path::lasso(vec![0, 1], 1)));
    assert!(!accepts(false, &|it| it.views[0] = it.views[1].clone()));
    assert!(!accepts(false, &|it| Arc::make_mut(&mut it.views[1]).collapse.classes.fill(0)));
    assert!(!accepts(false, &|it| {
        let View { collapse, opening_classes, .. } = (*it.views[1]).clone();
        let all_in_one = vec![0; collapse.originals.len()];
        it.views[1] = View::new(collapse, opening_classes, &all_in_one).into();
    }));
    assert!(!accepts(false, &|it| it.argument = Argument::Cases(Vec::new())));
    assert!(!accepts(false, &|it| {
        let Argument::Lemma(kind, _) = &mut it.argument else { panic!() };
        *kind = LemmaKind::LastWait;
    }));
}
