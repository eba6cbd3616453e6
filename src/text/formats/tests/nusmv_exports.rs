//! Which NuSMV texts are exported as they are. `scripts/against-nusmv` gives exports to NuSMV itself.

use crate::base::Budget;
use crate::text::document::{Parse, parse};
use crate::text::formats::export::{self, ExportFormat};
use crate::{Options, check};

fn exported(document: &str) -> Parse<String> {
    let files =
        export::files(&parse(document).document, 0, ExportFormat::NuSmv, &Budget::unlimited());
    Ok(files?.swap_remove(0).text)
}

fn embedded(model: &str) -> String {
    format!("model M smv \"\"\"\n{model}\n\"\"\"\n")
}

const COUNTER: &str = "MODULE main VAR a : boolean; n : 0..3; ASSIGN init(n) := 0;";

#[test]
fn a_text_that_nusmv_accepts_is_kept() {
    let wide = "VAR p : 0..999; q : 0..999; INIT p = 0 & q = 0 ASSIGN next(q) := q; next(p) := case q = 1 : 0; p < 3 : p + 1; TRUE : 0; esac;";
    for rest in [
        "next(n) := (n + 1) mod 4; -- größer",
        "next(n) := case n < 3 : n + 1; n = 3 : {0, 1}; esac;",
        "INVAR (a) -> n > 0",
        wide,
    ] {
        let text = format!("{COUNTER} {rest}");
        assert_eq!(exported(&embedded(&text)).unwrap().trim_end(), text);
    }
    assert!(
        exported(&embedded(&format!("{COUNTER} SPEC AG nothing")))
            .unwrap()
            .ends_with("0; -- SPEC AG nothing\n")
    );
}

#[test]
fn any_other_is_written_from_its_states() {
    for (rest, why) in [
        ("init(a) := 0;", "0 or 1"),
        ("INVAR a->a", "`->` touches"),
        ("INVAR a--note\n", "a comment touches"),
        ("VAR A : boolean;", "reserved word"),
        ("VAR s : {p, p, q};", "repeats a value"),
        ("VAR e[0] : boolean; e[1] : boolean; i : 0..1; INVAR e[i]", "one by one"),
        ("VAR main : boolean;", "also names a process"),
        (
            "VAR x : boolean; y : boolean; ASSIGN init(x) := y; init(y) := case TRUE : TRUE; TRUE : x; esac;",
            "never taken",
        ),
        ("VAR ITYPE : boolean;", "reserved word"),
        ("VAR größe : boolean;", "outside ASCII"),
        ("VAR one : 1..1;", "only one value"),
        ("VAR s : {n, m};", "also a symbol"),
        ("DEFINE d := 3000000000 > 0;", "32 bits"),
        ("DEFINE d := n * 2000000000 > 0;", "32 bits"),
        ("next(n) := n = 1 ? 0 : n + 1;", "value in range"),
        ("next(n) := case n = 0 : 0; esac;", "value in range"),
        ("next(n) := case TRUE : 0 esac;", "`;` is missing"),
        ("next(n) := 0; INVAR 1 / (3 - n) = 0", "lack a value"),
        ("IVAR i : boolean; COMPASSION (a, i)", "COMPASSION"),
    ] {
        let text = exported(&embedded(&format!("{COUNTER} {rest}"))).unwrap();
        assert!(
            text.lines()
                .next()
                .is_some_and(|line| line.starts_with("-- Written from") && line.contains(why)),
            "{text}"
        );
    }
    assert!(exported(&embedded("MODULE top VAR a : boolean;")).unwrap().contains("named `main`"));
}

#[test]
fn one_state_gets_a_variable_of_two_values_and_a_large_integer_is_refused() {
    let text = exported("model M { init s  s {ITYPE} -> s }").unwrap();
    assert!(text.contains("state : 0..1;") && text.contains("v_ITYPE := state = 0;"), "{text}");
    assert!(
        exported("model M { init s  s {n=-2147483648} -> s }")
            .unwrap_err()
            .message
            .contains("32 bits")
    );
}

#[test]
fn many_states_are_numbered_in_digits_and_keep_their_traces() {
    let own = embedded(
        "MODULE top VAR n : 0..599; INIT n in {0, 70} ASSIGN next(n) := {(n + 1) mod 600, n * 7 mod 600};",
    );
    let text = exported(&own).unwrap();
    assert!(text.contains("state_x64 : 0..9;"));
    let same = "G (n[A] = n[B])\n";
    let both = format!(
        "{own}{}check forall A in M. exists B in N. {same}check forall A in N. exists B in M. {same}",
        embedded(&text).replace("model M", "model N")
    );
    let options = Options { minimize: false, ..Options::default() };
    assert_eq!(check(&both, &options).unwrap().verdicts(), [crate::Verdict::Holds; 2]);
}
