//! Up to each limit an input works, within a browser's stack. Past it, the refusal names it.

use crate::scratch::Scratch;
use lockstep::{Engine, Options, Verdict};

/// Unoptimized code takes several times the stack.
const BROWSER_STACK: usize = if cfg!(debug_assertions) { 4 << 20 } else { 1 << 20 };
const MODEL: &str = "model M { init s  s {a, n=1} -> s }\ncheck forall A. exists B. ";

fn on_small_stack(text: &str, engine: Engine) -> Result<Vec<Verdict>, String> {
    let mut options = Options::default();
    options.engine = Some(engine);
    let check = || {
        let report = lockstep::check(text, &options).map_err(|error| error.to_string())?;
        assert!(!report.to_string().is_empty());
        Ok(report.verdicts())
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(BROWSER_STACK);
        thread.spawn_scoped(scope, check).unwrap().join().unwrap()
    })
}

/// `document` nests as deep as it is told, and has one check, which holds.
#[track_caller]
fn nests_to_the_limit(document: impl Fn(usize) -> String) {
    for engine in [Engine::Auto, Engine::Exact] {
        assert_eq!(
            on_small_stack(&document(198), engine),
            Ok(vec![Verdict::Holds]),
            "{}",
            document(2)
        );
    }
    for depth in [500, 20_000] {
        let refusal = on_small_stack(&document(depth), Engine::Auto).expect_err(&document(2));
        assert!(refusal.contains("200") && refusal.contains("limit"), "{refusal}");
    }
}

#[test]
fn formulas_nest_200_deep() {
    for (open, inner, close) in [
        ("(", "a[A]", ")"),
        ("!", "a[B]", ""),
        ("X (", "a[A] & a[B]", ")"),
        ("G ", "a[B]", ""),
        ("a[A] -> (", "a[B]", ")"),
        ("a[A] <-> (", "a[B]", ")"),
        ("a[A] U (", "a[B]", ")"),
        ("", "0 < n[A]", " + n[B]"),
    ] {
        nests_to_the_limit(|depth| {
            [MODEL, &open.repeat(depth), inner, &close.repeat(depth)].concat()
        });
    }
}

#[test]
fn nusmv_nests_200_deep() {
    let document = |sections: String| {
        format!(
            "model M smv \"\"\"MODULE main VAR a : boolean; {sections}\"\"\"\ncheck exists A. a[A]"
        )
    };
    for (open, close) in [
        ("(", ")"),
        ("!", ""),
        ("a -> ", ""),
        ("a & (a | ", ")"),
        ("case a : ", "; TRUE : a; esac"),
        ("bool(", ")"),
    ] {
        nests_to_the_limit(|depth| {
            document(["INVAR ", &open.repeat(depth), "a", &close.repeat(depth)].concat())
        });
    }
    nests_to_the_limit(|depth| {
        let chain: String = (0..depth).map(|at| format!("d{at} := a & d{};", at + 1)).collect();
        document(format!("DEFINE {chain} d{depth} := a; INVAR d0"))
    });
    nests_to_the_limit(|depth| {
        let chain: String =
            (0..depth).map(|at| format!("MODULE m{at}(p) VAR m : m{}(p);", at + 1)).collect();
        document(format!("m : m0(a); {chain} MODULE m{depth}(p) INVAR p"))
    });
}

#[test]
fn many_operators_in_each_pair_of_brackets_count_as_nesting() {
    let open = "a <-> a | a & a = a in a union 1 .. 1 + 1 * (".repeat(199);
    let text = format!("model M smv \"\"\"MODULE main INVAR {open}1{}\"\"\"", ")".repeat(199));
    assert!(on_small_stack(&text, Engine::Auto).unwrap_err().contains("200 deep"));
}

#[test]
fn a_long_chain_is_not_nesting() {
    let text = MODEL.to_owned() + &["G (a[A] | !a[B])"; 3000].join(" & ");
    assert_eq!(on_small_stack(&text, Engine::Auto), Ok(vec![Verdict::Holds]));
}

#[test]
fn sizes_past_their_limits_are_refused() {
    let scratch = Scratch::with(&[("f", "forall A. exists B. forall C. true")]);
    std::fs::File::create(scratch.0.join("huge")).unwrap().set_len((64 << 20) + 1).unwrap();
    scratch.lockstep("check huge").refuses("64 MiB");
    let blank = " ".repeat((8 << 20) + 1);
    scratch.piped("check -", &lockstep::link(&blank)).refuses("8 MiB");
    scratch.piped("link -", &format!("#{blank}")).refuses("8 MiB");
    scratch
        .piped("check f -", "MODULE main VAR a : array 1..40 of boolean;")
        .refuses("2000000 states");
}

#[test]
fn circuits_nest_200_deep() {
    let document = |value: String, body: String| {
        let model =
            format!("FROZENVAR dial : 0..999999999; VAR a : boolean; ASSIGN next(a) := {value};");
        format!("model M smv \"\"\"MODULE main {model}\"\"\"\ncheck forall A. exists B. {body}")
    };
    let nested = |open: &str, inner: &str, close: &str, depth| {
        open.repeat(depth) + inner + &close.repeat(depth)
    };
    nests_to_the_limit(|depth| {
        document(nested("case a : !a; TRUE : ", "{a, !a}", "; esac", depth - 1), "true".into())
    });
    nests_to_the_limit(|depth| {
        document("a".into(), nested("(a[A] | ", "F (a[A] | !a[A] | a[B])", ")", depth - 2))
    });
}

#[test]
fn programs_nest_200_deep() {
    for opening in ["program \"\"\" var x: bool = false;", "boolean program \"\"\" x : 1;"] {
        let document =
            |code: String| format!("model P {opening} {code} \"\"\"\ncheck forall A. F halted[A]");
        for (open, close) in [("(", ")"), ("!", "")] {
            nests_to_the_limit(|depth| {
                document(format!("x = {}x{};", open.repeat(depth), close.repeat(depth)))
            });
        }
        nests_to_the_limit(|depth| {
            document(format!("{} x = x; {}", "if !x {".repeat(depth), "}".repeat(depth)))
        });
    }
}
