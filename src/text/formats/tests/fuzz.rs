//! Damaged inputs of every kind: none may panic, and each error must lie within its file.

use crate::base::{Budget, for_all};
use crate::text::document;
use crate::text::formats::decode;
use crate::text::formats::import::{File, assemble};
use crate::text::formats::link::{Link, LinkPlace, LinkSource};
use proptest::sample::{Index, select};
use proptest::{collection::vec, prelude::*};
use std::time::Duration;

const MODEL: &str = "model M { init s  s {a, n=1} -> s, t  t @ 1.5,-2 {n=2} -> s }";

const SAMPLES: [&str; 11] = [
    "MODULE m(p, q) VAR b : boolean; ASSIGN init(b) := FALSE; next(b) := p & q[toint(b)] = 1; /-- c --/
     MODULE main IVAR i : -1..1; FROZENVAR k : {u, v, 3}; VAR n : 0..N; r : array 0..1 of 0..1; x : m(a, r);
     DEFINE N := 3; a := n > 1 ? x.b : k in {u} union 3; ASSIGN next(n) := case n + i in 0..3 : n + i; TRUE : {0, n mod 2}; esac;
     r[1] := abs(r[0] - 1); INIT n * 2 < 3 TRANS next(r[0]) != n / 2 -> next(a) INVAR n < 3 | r[0] = 0 FAIRNESS a SPEC AG a",
    "aps \"a\" \"n\" init 0 1 --BODY-- State: 0 [f t] 0 1 State: 1 [t t] 0",
    "AP: \"a\" Init: 0 --BODY-- State: 0 {0} 0 --END--",
    "Variables: (\"a\" Bool) (\"n\" Int) Init: 0 --BODY-- State: 0 {\"a\" (\"n\" -3)} 0 --END--",
    "digraph G { node [shape=point]; i; node [shape=box, model=K]; i -> a:n -> {b; subgraph s { c }} -> a [dir=forward];
     a [label=\"a\\n{a, n=1}\", pos=\"1,2!\"]; b [label=<x<br/>n=2>]; c [label=\"c: \" + \"n=0\"] /* c */ }",
    "forall A. exists B. G(\"a\"_A M {\"n\"_A + 1 = -\"n\"_B * 2}) xor X!{n = 1}_A -> *a*_B U 1",
    "Forall A . Exists B . G(~a[A] & (n[A] = #b1) -> F p.q[B] R TRUE)",
    "forall A. exists B.\n# c\nG(*n[A]=1* <-> ~a[B]) /\\ (p1-T[2][A] \\/ a[A] U a[B])",
    r"$\forall {\pi}. \exists \pi^\prime. ~\Box\left(\mathit{a}_{\pi} \to \mathsf{X}\, n_{\pi'} \not= 1\right)$.",
    "∀𝜋∃π ′: □(aπ ⇐⇒ ◇a π′) ∧ n_{π} =\u{338} 2",
    "title “T” model S smv \"\"\"MODULE main VAR a : boolean;\"\"\" note \"n\"\n\
     check forall A in S. exists B in S. G (a[A] <-> a_B) & 4 / 2 mod 3 = 2\n prophecy X X a\n engine sat",
];

/// With `|` between them.
const SCRAPS: &str = "(|)|{|}|[|]|\"|\\|_|-|*|#|.|;|\n|0|é|“|′|\u{338}|^|9223372036854775807|4611686018427387903|next(| in |..";

/// The sample after a few changes to its words, or else to its characters.
fn damaged(sample: &str) -> impl Strategy<Value = String> {
    let change = (0..9, any::<[Index; 2]>(), select(Vec::from_iter(SCRAPS.split('|'))));
    (any::<bool>(), vec(change, 1..4)).prop_map(move |(by_words, changes)| {
        let ends_piece = |c: char| !(by_words && c.is_alphanumeric());
        let mut pieces: Vec<&str> = sample.split_inclusive(ends_piece).collect();
        for (kind, places, scrap) in changes {
            let [at, other] = places.map(|place| place.index(pieces.len()));
            match kind {
                0 => pieces.truncate(at + 1),
                1 | 2 => pieces[at] = "",
                3 => pieces.swap(at, other),
                4 | 5 => pieces[at] = pieces[other],
                _ => pieces.insert(at, scrap),
            }
        }
        pieces.concat()
    })
}

/// Says whether the text was accepted.
fn read_all_the_way(text: &str) -> bool {
    let files = [File::new("file", text.to_owned())];
    let imported = assemble(MODEL, &files, Default::default());
    let budget = Budget::new(Duration::MAX, 1 << 16, |_| {});
    let outcome = imported.and_then(|imported| {
        let parsed = document::parse(&imported.text);
        assert_eq!(parsed.errors, [], "an import must parse:\n{}", imported.text);
        let compiled = document::compile(&parsed.document, &budget, &mut Vec::new());
        let listed = compiled.and_then(|(models, checks)| {
            models.iter().try_for_each(|model| model.list(&budget).map(drop))?;
            checks.iter().try_for_each(|check| check.list(&budget).map(drop))
        });
        listed.map_err(|error| imported.locate(error))
    });
    if let Err(error) = &outcome
        && error.file.is_some()
    {
        assert!(text.get(error.diagnostic.span.range()).is_some(), "{error:?}");
        assert!(error.diagnostic.render("file", text).starts_with("error: "));
    }
    outcome.is_ok()
}

#[test]
fn no_damaged_file_panics() {
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(300, |rounds| rounds.parse().unwrap());
    for sample in SAMPLES {
        assert!(read_all_the_way(sample), "{sample}");
        for_all(rounds, damaged(sample), |text| _ = read_all_the_way(&text));
    }
}

#[test]
fn random_bytes_decode_to_clean_text_or_an_error() {
    let byte = select(vec![0, 0xff, 0xfe, 0xd8, 0xc3, 0xa9, 0x85, b'\r', b'\n', b'a']);
    for_all(5000, vec(byte, 0..9), |bytes| {
        assert!(!decode(&bytes).is_ok_and(|text| text.contains(['\r', '\0'])));
    });
}

#[test]
fn a_damaged_link_is_refused_or_opens_to_what_links_back() {
    let place = LinkPlace { check: 2, step: Some(3), present: true };
    let fragment = Link { source: LinkSource::Text(SAMPLES[0].into()), place }.encode();
    for_all(500, damaged(&fragment), |text| {
        if let Ok(Some(link)) = Link::decode(&text) {
            assert_eq!(Link::decode(&link.encode()), Ok(Some(link)));
        }
    });
}
