//! Seeded random models as text, over a proposition `a` and a number `n`, and bodies about them.

use crate::engine::tests::random::{TRACES, model, predicate};
use fastrand::Rng;

fn pick<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[rng.usize(..options.len())]
}

fn condition(rng: &mut Rng, depth: usize) -> String {
    if depth > 0 && rng.bool() {
        return format!(
            "({} {} {})",
            condition(rng, depth - 1),
            pick(rng, &["&", "|", "->", "xor"]),
            condition(rng, depth - 1)
        );
    }
    pick(
        rng,
        &[
            "a",
            "!a",
            "n = 0",
            "n != 1",
            "n < k",
            "i",
            "!i",
            "k = 1",
            "e = red",
            "e != blue",
            "w > 0ud2_1",
            "n * n - k > 0",
        ],
    )
    .into()
}

/// Unless it `may_fail`, it lies from 0 to 2.
fn number(rng: &mut Rng, may_fail: bool) -> String {
    match rng.u8(..if may_fail { 7 } else { 6 }) {
        0 | 1 => format!(
            "case {} : {}; TRUE : {}; esac",
            condition(rng, 1),
            number(rng, may_fail),
            number(rng, false)
        ),
        6 => pick(rng, &["n + 1", "2 / n", "n - k", "n..1", "case a : 0; n = 0 : 1; esac"]).into(),
        _ => pick(
            rng,
            &[
                "n",
                "0",
                "k",
                "(n + 1) mod 3",
                "2 - n",
                "{0, 2}",
                "{n, 1}",
                "0..n",
                "(n + k) / 2",
                "toint(w) mod 3",
            ],
        )
        .into(),
    }
}

fn smv(rng: &mut Rng, may_fail: bool) -> String {
    let mut text = "MODULE main VAR a : boolean; n : 0..2; i : boolean; e : {red, green, blue}; w : unsigned word[2];
        FROZENVAR k : 1..2;
        ASSIGN init(e) := red; next(e) := case a : {green, red}; n = 2 : blue; TRUE : e; esac;
        init(w) := 0ud2_0; next(w) := i ? w + 0ud2_1 : w << 1;\n"
        .to_owned();
    let lines = [
        (3, format!("ASSIGN init(a) := {};", pick(rng, &["TRUE", "FALSE", "k = 1", "n > 0"]))),
        (3, format!("ASSIGN init(n) := {};", pick(rng, &["0", "{0, 1}", "k", "0..2"]))),
        (5, format!("ASSIGN next(n) := {};", number(rng, may_fail))),
        (
            4,
            format!(
                "ASSIGN next(a) := {} ? {} : {};",
                condition(rng, 1),
                pick(rng, &["{TRUE, FALSE}", "!a", "next(n) = 1"]),
                condition(rng, 1)
            ),
        ),
        (
            1,
            format!(
                "TRANS {} -> {}",
                condition(rng, 1),
                pick(rng, &["next(n) >= n", "next(a) != a", "FALSE", "next(i)"])
            ),
        ),
        (1, format!("{} {}", pick(rng, &["INVAR", "INIT"]), condition(rng, 2))),
        (2, format!("FAIRNESS {}", condition(rng, 1))),
        (1, format!("COMPASSION ({}, {})", condition(rng, 0), condition(rng, 0))),
    ];
    lines
        .into_iter()
        .filter(|(sixths, _)| rng.u8(..6) < *sixths)
        .for_each(|(_, line)| text += &(line + "\n"));
    text
}

fn processes(rng: &mut Rng) -> String {
    let rule = pick(rng, &["{n, 0}", "a ? 2 : n", "(n + 1) mod 3"]);
    format!(
        "MODULE count(a, n) ASSIGN next(n) := {rule}; {}
        MODULE flip(a, n) ASSIGN next(a) := n = 0 ? !a : {}; next(n) := n = 2 ? 1 : n; FAIRNESS running
        MODULE main VAR a : boolean; n : 0..2; p : process count(a, n); q : process flip(a, n); ASSIGN init(n) := 0;",
        pick(rng, &["", "FAIRNESS running"]),
        pick(rng, &["a", "{TRUE, FALSE}"]),
    )
}

fn block(rng: &mut Rng, depth: usize, is_atomic: bool, may_fail: bool) -> String {
    let statement = |rng: &mut Rng| {
        let test =
            pick(rng, &["a", "!a", "n != 1", "n < 2 and cell[n]", "a or n = 0", "mode = busy"]);
        let inner = |rng: &mut Rng, is_atomic| block(rng, depth - 1, is_atomic, may_fail);
        match rng.u8(..if depth == 0 { 5 } else { 10 }) {
            0 => format!("await {test}"),
            1 if may_fail => pick(rng, &["n := n + 1", "n := 2 / n", "a := cell[n]"]).into(),
            5 | 6 => format!(
                "if {test} {{\n{}}} else {{\n{}}}",
                inner(rng, is_atomic),
                inner(rng, is_atomic)
            ),
            7 => {
                format!("either {{\n{}}} or {{\n{}}}", inner(rng, is_atomic), inner(rng, is_atomic))
            }
            8 if !is_atomic => format!("while {test} {{\n{}}}", inner(rng, false)),
            9 => format!("atomic {{\n{}}}", inner(rng, true)),
            _ => pick(
                rng,
                &[
                    "n := any",
                    "a := any",
                    "a := !a",
                    "n := (n + 1) % 3",
                    "cell[n % 2] := a",
                    "mode := busy",
                    "n := 2 - n",
                ],
            )
            .into(),
        }
    };
    (0..rng.usize(1..=2)).map(|_| statement(rng) + "\n").collect()
}

fn program(rng: &mut Rng, may_fail: bool) -> String {
    let head = "var a : bool = false\nvar n : 0..2 = any\nvar cell[2] : bool = false\nvar mode : {idle, busy} = idle\n";
    let [first, second] = [(); 2].map(|()| block(rng, 2, false, may_fail));
    match rng.bool() {
        true => format!("{head}while true {{\n{first}}}"),
        false => {
            format!("{head}thread p {{\nwhile true {{\n{first}}}\n}}\nthread q {{\n{second}}}")
        }
    }
}

/// `prefix` has an `A` or an `E` for each quantifier. The first model is text, and traces may share one.
pub fn document(rng: &mut Rng, prefix: &str, may_fail: bool, body: &str) -> String {
    let (mut text, mut quantifiers, textual) =
        (String::new(), String::new(), rng.usize(..prefix.len()));
    for (index, (letter, trace)) in prefix.chars().zip(TRACES).enumerate() {
        let is_shared = index > textual && rng.u8(..3) == 0;
        text += &match rng.u8(..if index == textual { 6 } else { 9 }) {
            _ if is_shared => String::new(),
            0..3 => format!("model M{trace} smv \"\"\"{}\"\"\"\n", smv(rng, may_fail)),
            3 => format!("model M{trace} smv \"\"\"{}\"\"\"\n", processes(rng)),
            4 | 5 => format!("model M{trace} program \"\"\"\n{}\n\"\"\"\n", program(rng, may_fail)),
            _ => model(rng, &format!("M{trace}"), 4, 3),
        };
        let (quantifier, model) = (
            if letter == 'A' { "forall" } else { "exists" },
            if is_shared { TRACES[textual] } else { trace },
        );
        quantifiers += &format!("{quantifier} {trace} in M{model}. ");
    }
    format!("{text}check {quantifiers}{body}\n")
}

pub fn body(rng: &mut Rng, traces: usize, depth: usize) -> String {
    if depth == 0 {
        return predicate(rng, traces, 1);
    }
    let operand = body(rng, traces, depth - 1);
    match rng.bool() {
        true => format!("({} {operand})", pick(rng, &["!", "X", "F", "G", "G", "F G", "G F"])),
        false => format!(
            "({operand} {} {})",
            pick(rng, &["&", "|", "->", "<->", "U", "W", "R"]),
            body(rng, traces, depth / 2)
        ),
    }
}
