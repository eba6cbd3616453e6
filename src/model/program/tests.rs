use crate::base::{Budget, Diagnostic, joined};
use crate::model::kripke::{Kripke, StateId};
use crate::model::{Language, Model};
use crate::{Options, check};
use fastrand::Rng;
use std::{collections::BTreeSet, sync::Arc};

fn load(language: Language, text: &str) -> Result<Arc<Kripke>, Diagnostic> {
    let budget = Budget::unlimited();
    Model::of_text(language, text, 0, &budget, &mut Vec::new())?.list(&budget)
}

/// What these variables can do in the first so many states: "00 10 11".
fn prefixes(kripke: &Kripke, names: &[&str], length: usize) -> BTreeSet<String> {
    let shown = |state: StateId| {
        let values = names
            .iter()
            .map(|name| kripke.variables[kripke.variable_index(name).unwrap()].value(state));
        joined(values, "").replace("false", "0").replace("true", "1")
    };
    let mut ends = BTreeSet::from_iter(kripke.initial.iter().map(|&it| (shown(it), it)));
    for _ in 1..length {
        let next = |(text, state): (String, _)| {
            Vec::from_iter(
                kripke.successors(state).iter().map(|&to| (format!("{text} {}", shown(to)), to)),
            )
        };
        ends = ends.into_iter().flat_map(next).collect();
    }
    ends.into_iter().map(|it| it.0).collect()
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Plain {
    /// The first variable becomes the second plus so much, modulo 3.
    Set(usize, usize, u8),
    Any(usize),
    Await(Test),
    If(Test, Vec<Plain>, Vec<Plain>),
    Either(Vec<Plain>, Vec<Plain>),
    While(Test, Vec<Plain>),
    Atomic(Vec<Plain>),
}

/// The variable is not this value.
type Test = (usize, u8);
type Values = [u8; 2];
const NAMES: [&str; 2] = ["x", "y"];

fn random_block(rng: &mut Rng, depth: usize, is_atomic: bool) -> Vec<Plain> {
    let statement = |rng: &mut Rng| {
        let test = (rng.usize(..2), rng.u8(..3));
        match rng.u8(..if depth == 0 { 5 } else { 10 }) {
            0 => Plain::Any(test.0),
            1 => Plain::Await(test),
            5 | 6 => Plain::If(
                test,
                random_block(rng, depth - 1, is_atomic),
                random_block(rng, depth - 1, is_atomic),
            ),
            7 => Plain::Either(
                random_block(rng, depth - 1, is_atomic),
                random_block(rng, depth - 1, is_atomic),
            ),
            8 if !is_atomic => Plain::While(test, random_block(rng, depth - 1, false)),
            9 => Plain::Atomic(random_block(rng, depth - 1, true)),
            _ => Plain::Set(rng.usize(..2), test.0, test.1),
        }
    };
    (0..rng.usize(..=2) + depth / 2).map(|_| statement(rng)).collect()
}

fn written(block: &[Plain]) -> String {
    let test = |&(variable, value): &Test| format!("{} != {value}", NAMES[variable]);
    let statement = |it: &Plain| match it {
        Plain::Set(to, from, more) => format!("{} = ({} + {more}) % 3", NAMES[*to], NAMES[*from]),
        Plain::Any(variable) => format!("{} = any", NAMES[*variable]),
        Plain::Await(it) => format!("await {}", test(it)),
        Plain::If(it, yes, no) => {
            format!("if {} {{ {} }} else {{ {} }}", test(it), written(yes), written(no))
        }
        Plain::Either(one, other) => {
            format!("either {{ {} }} or {{ {} }}", written(one), written(other))
        }
        Plain::While(it, body) => format!("while {} {{ {} }}", test(it), written(body)),
        Plain::Atomic(body) => format!("atomic {{ {} }}", written(body)),
    };
    joined(block.iter().map(statement), "\n")
}

/// A plain interpreter: the values after one step, each with the statements that are left.
fn step(values: Values, code: &[Plain]) -> Vec<(Values, Vec<Plain>)> {
    let Some((first, rest)) = code.split_first() else { return Vec::new() };
    let holds = |&(variable, value): &Test| values[variable] != value;
    let set = |variable: usize, value| {
        (std::array::from_fn(|it| if it == variable { value } else { values[it] }), rest.to_vec())
    };
    let enter = |block: &[Plain]| (values, [block, rest].concat());
    match first {
        Plain::Set(to, from, more) => vec![set(*to, (values[*from] + more) % 3)],
        Plain::Any(variable) => (0..3).map(|value| set(*variable, value)).collect(),
        Plain::Await(test) => Vec::from_iter(holds(test).then(|| enter(&[]))),
        Plain::If(test, yes, no) => vec![enter(if holds(test) { yes } else { no })],
        Plain::Either(one, other) => vec![enter(one), enter(other)],
        Plain::While(test, body) if holds(test) => vec![(values, [body, code].concat())],
        Plain::While(..) => vec![enter(&[])],
        Plain::Atomic(body) => {
            run_out(values, body).into_iter().map(|it| (it, rest.to_vec())).collect()
        }
    }
}

fn run_out(values: Values, code: &[Plain]) -> Vec<Values> {
    if code.is_empty() {
        vec![values]
    } else {
        step(values, code).iter().flat_map(|(values, rest)| run_out(*values, rest)).collect()
    }
}

#[test]
fn programs_run_as_a_plain_interpreter_runs_them() {
    const LENGTH: usize = 6;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let threads = Vec::from_iter((0..rng.usize(1..=2)).map(|_| random_block(rng, 2, false)));
        let code = match &threads[..] {
            [only] => written(only),
            all => joined(
                all.iter()
                    .enumerate()
                    .map(|(at, it)| format!("thread t{at} {{ {} }}", written(it))),
                "\n",
            ),
        };
        let text = format!("var x: 0..2 = any\nvar y: 0..2 = 1\n{code}");
        let mut ends =
            BTreeSet::from_iter((0..3).map(|x| (format!("{x}1"), [x, 1], threads.clone())));
        for _ in 1..LENGTH {
            let next = |(seen, values, threads): (String, Values, Vec<Vec<Plain>>)| {
                let mut moves = Vec::new();
                for (thread, code) in threads.iter().enumerate() {
                    for (values, rest) in step(values, code) {
                        moves.push((
                            values,
                            [&threads[..thread], &[rest], &threads[thread + 1..]].concat(),
                        ));
                    }
                }
                moves.extend(moves.is_empty().then_some((values, threads)));
                moves.into_iter().map(move |(values, threads)| {
                    (format!("{seen} {}{}", values[0], values[1]), values, threads)
                })
            };
            ends = ends.into_iter().flat_map(next).collect();
        }
        let kripke = load(Language::Program, &text)
            .unwrap_or_else(|error| panic!("{}", error.render("test", &text)));
        assert_eq!(
            prefixes(&kripke, &NAMES, LENGTH),
            ends.into_iter().map(|it| it.0).collect(),
            "{text}"
        );
    }
}

fn verdicts(program: &str, bodies: &[&str]) -> String {
    let checks = String::from_iter(bodies.iter().map(|body| format!("check forall A. {body}\n")));
    let report =
        check(&format!("model P program \"\"\"\n{program}\n\"\"\"\n{checks}"), &Options::default());
    joined(
        report.unwrap_or_else(|error| panic!("{error}")).verdicts().iter().map(|it| it.word()),
        " ",
    )
}

#[test]
fn the_scheduler_is_weakly_fair() {
    let program = "var on, seen, ran: bool = false
        thread blink { while true { on = !on } }
        thread watch { await on; seen = true }
        thread work { var n: 0..1 = 0; n = 1; last: ran = true }";
    let bodies = [
        "F ran[A]",
        "F seen[A]",
        "G (work.last[A] -> work.n[A] = 1 & work.line[A] = 4)",
        "F ran[A]\n paths all",
    ];
    assert_eq!(verdicts(program, &bodies), "holds violated holds violated");
}

#[test]
fn types_arrays_and_operators_mean_what_they_say() {
    let program = "const N = 2
        var m[N][N + 1]: -9..9 = [[1, 2, 3], 7]
        var light: {red, green} = red
        var i: 0..N = 2
        m[1][m[0][1]] = 1 - 2 * m[0][2] - -7 / 2   // -2
        if i < N and m[i][0] == 0 or not i == 2 { skip } else if (any) { light := green }";
    let bodies = [
        "m[1][1][A] = 7 & X G (m[1][2][A] = -2)",
        "F (halted[A] & line[A] = 0)",
        "line[A] = 5 & X (line[A] = 6) & X X X halted[A]",
        "G (light[A] = red)",
    ];
    assert_eq!(verdicts(program, &bodies), "holds holds holds violated");
}

#[track_caller]
fn refuses(language: Language, text: &str, marked: &str, words: &str) {
    let error = load(language, text).unwrap_err();
    let said = format!("{} {}", error.message, error.help.as_deref().unwrap_or_default());
    assert!(
        &text[error.span.range()] == marked && said.contains(words),
        "{}",
        error.render("test", text)
    );
}

#[test]
fn an_error_says_where_and_why() {
    for (text, marked, words) in [
        (
            "x = x + 2\nx = x + 2",
            "x = x + 2",
            "the value 4, which is outside 0..3 this run gets there: it starts with x=0, a[0]=false, a[1]=false; line 2 sets x=2",
        ),
        ("x = any\na[x] = true", "x", "index is 2, which is outside 0..1"),
        ("x = 1 / x", "1 / x", "divides by zero"),
        ("if x { skip }", "x", "an integer, where a Boolean is needed"),
        ("xx = 1", "xx", "not declared"),
        ("a = true", "a", "needs an index"),
        ("x == 1", "==", "compares"),
        ("await 0 < x < 2", "<", "chained"),
        ("atomic { while true { } }", "while", "cannot hold a loop"),
        ("here: skip here: skip", "here", "twice"),
        ("skip var y: bool = any", "var", "come before"),
        ("var y: 0..3\nskip", "skip", "`= any`"),
        ("var line: bool = true", "line", "of its own"),
        ("var y: 0..x = 0", "x", "must be a constant"),
        ("var y, z: 0..9999 = any", "var", "more than 2000000 states"),
        ("while true { skip", "", "expected `}`"),
    ] {
        refuses(
            Language::Program,
            &format!("var x: 0..3 = 0; var a[2]: bool = false\n{text}"),
            marked,
            words,
        );
    }
    refuses(Language::BooleanProgram, "x : 2; x = true;", "true", "width 1, where 2");
    refuses(Language::BooleanProgram, "x : 2; x = x[1,2];", "[1,2]", "bits 0 to 1");
    refuses(Language::BooleanProgram, "x : 2; x = 9999 * 9999 * x;", "9999 * x", "more than");
}

#[test]
fn a_boolean_program_goes_step_for_step() {
    for (code, expected) in [
        ("x = true @ false; x = (x[1]) @ (x[0]);", "00 10 01 01 01"),
        ("x = 2 * !x[0]; { SKIP; x = x & (false @ true); }", "00 11 11 01 01"),
        ("if x[0] { SKIP; } x = !x;", "00 00 00 11 11"),
        ("if false { SKIP; } elif true { x = !x; } else { SKIP; }", "00 00 11 11 11"),
        ("while !x[1] { x = true @ x[0,1]; } -- shifts\n", "00 00 10 10 11"),
        ("x = true | false & false @ !true | true; x = x @ !x [1,2];", "00 11 10 10 10"),
        ("if * { x = !x; } else { SKIP; }", "00 00 00 00 00; 00 00 11 11 11"),
    ] {
        let kripke = load(Language::BooleanProgram, &format!("x : 2; {code}")).unwrap();
        assert_eq!(joined(prefixes(&kripke, &["x_0", "x_1"], 5), "; "), expected, "{code}");
    }
}

#[test]
fn a_program_may_start_wherever_a_model_may() {
    for opening in
        ["title \"x\" model P", "model Q { init s\n s -> s } model P", "model P # a comment\n"]
    {
        let code = format!("var x: bool = false atomic {{ {} }}", "x = any ".repeat(40));
        let text = format!("{opening} program \"\"\"{code}\"\"\"\ncheck exists A in P. X x[A]");
        assert_eq!(check(&text, &Options::default()).unwrap().verdicts()[0].word(), "holds");
    }
}

#[test]
fn program_is_still_a_name() {
    let text = "model program { init program\n program {\"\"\"a\"\"\"} -> program\n }\n note \"program \"\"\"\ncheck forall A in program. true";
    assert_eq!(check(text, &Options::default()).unwrap().verdicts()[0].word(), "holds");
}
