use super::*;
use crate::base::{Budget, Diagnostic, composed, for_all};
use crate::engine::{Engine, ListedTask, Prophecy, Settings, Task};
use crate::logic::{ChainOp, Expr, Node, Notation, Question, UnaryOp, print_name};
use crate::model::kripke::Value;
use proptest::{collection::vec, prelude::*, sample::select};
use std::sync::Arc;

const MODEL: &str =
    "model M {\n init s\n s {a, G, W, n=0, act=go} -> t\n t {b, n=2, act=G} -> s\n}\n";

/// Compiles a document, and lists the models that its checks use.
pub fn tasks(
    document: &Document,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Parse<Vec<Task>> {
    let (models, tasks) = compile(document, budget, warnings)?;
    let listed = tasks.iter().try_for_each(|task| task.list(budget).map(drop));
    warnings.extend(models.iter().flat_map(|model| model.listing_warnings()).cloned());
    listed.map(|()| tasks)
}

/// The first check of a text that must have no errors.
pub fn question(text: &str) -> (Question, Settings) {
    let Parsed { document, errors } = parse(text);
    assert_eq!(errors, [], "{text}");
    let tasks = tasks(&document, &Budget::unlimited(), &mut Vec::new());
    let task = tasks.unwrap_or_else(|error| panic!("{}", error.render("test", text))).remove(0);
    let ListedTask { question, prophecy } = task.listed().unwrap().clone();
    (question, Settings { engine: task.settings.engine, prophecy, ..Settings::default() })
}

fn diagnose(text: &str) -> Vec<Diagnostic> {
    let Parsed { document, mut errors } = parse(text);
    if errors.is_empty() {
        let outcome = tasks(&document, &Budget::unlimited(), &mut errors);
        errors.extend(outcome.err());
    }
    errors
}

/// The first diagnostic underlines `marked`, and its message or help contains `words`.
#[track_caller]
fn reports(text: &str, marked: &str, words: &str) {
    let found = diagnose(text).into_iter().next().expect("a diagnostic");
    let shown = found.render("test", text);
    assert_eq!(&text[found.span.range()], marked, "{shown}");
    assert!(shown.contains(words), "{shown}");
}

fn with_body(body: &str) -> String {
    format!("{MODEL}check forall A. exists B. {body}")
}

#[track_caller]
fn refuses(body: &str, marked: &str, words: &str) {
    reports(&with_body(body), marked, words);
}

#[track_caller]
fn reads_as(body: &str, meaning: &str) {
    assert_eq!(question(&with_body(body)).0.body, question(&with_body(meaning)).0.body);
}

#[test]
fn operators_bind_as_documented() {
    reads_as("!a[A] U b[B] & a[B]", "((!a[A]) U b[B]) & a[B]");
    reads_as("a[A] U b[A] R a[B] W b[B]", "a[A] U (b[A] R (a[B] W b[B]))");
    reads_as("a[A] | b[A] xor a[B] & b[B]", "a[A] | (b[A] xor (a[B] & b[B]))");
    reads_as("a[A] -> b[A] -> a[B] <-> b[B]", "(a[A] -> (b[A] -> a[B])) <-> b[B]");
    reads_as("G n[A] + 1 * 2 = n[B] & a[A]", "(G ((n[A] + (1 * 2)) = n[B])) & a[A]");
    reads_as("n[A] - 1 - -1 < -n[B] mod 2", "((n[A] - 1) - (-1)) < ((-n[B]) mod 2)");
    reads_as("X a[A] = b[B]", "X (a[A] <-> b[B])");
    reads_as("a[A] != X b[B]", "a[A] xor (X b[B])");
}

#[test]
fn formulas_are_read_as_people_type_them() {
    reads_as("□◇(a_A ∧ ¬b_B → ○a_B) ∨ n_A ≤ 1", "G F (a[A] & !b[B] -> X a[B]) | n[A] <= 1");
    reads_as(
        "[]<>(~a[A] && TRUE || b[B] => a[B] <=> n[A] == 1)",
        "GF (!a[A] & true | b[B] -> a[B] <-> n[A] = 1)",
    );
    reads_as("G !(G[A] & W[A]) W G_B", "(G (!(\"G\"[A] & \"W\"[A]))) W \"G\"[B]");
    reads_as("2·n[A] · n[B] = 4", "2 * n[A] * n[B] = 4");
    reads_as("r[-1][A] | r[0]_B", r#""r[-1]"[A] | "r[0]"[B]"#);
    reads_as("act[A] = G U G = act[B]", "(act[A] = \"G\") U (\"G\" = act[B])");
    let greek = question(&format!("{MODEL}CHECK ∀π∈M. Exists π’ IN M. □(a_π ↔ a_π')")).0;
    assert_eq!(greek.body, question(&with_body("G (a[A] <-> a[B])")).0.body);
}

#[test]
fn formulas_are_read_as_they_are_pasted() {
    let expected = question(&with_body("G (a[A] <-> X !b[B]) U act[A] != act[B]")).0;
    for pasted in [
        r"\forall \pi. \exists \pi'. \Box (a_\pi \leftrightarrow \bigcirc \neg b_{\pi'}) \until act_\pi \neq act_{\pi'}",
        r"$\forall {\pi}. \exists {\pi^\prime}. ~\G\left(a{_{\pi}}\iff\X\lnot b_{\pi^{\prime}}\right)~\mathcal{U}~\mathit{act}_\pi \not= \mathit{act}_{\pi'}$.",
        r"\[ \forall\pi_1\exists\pi_{2}\colon \mathbf{G}\big(a_{\pi_1} \Leftrightarrow \mathsf{X}\,\neg b_{ \pi_2 }\big) \mathbin{\mathsf{U}} \\ \text{act}_{\pi_1}\ne \text{act}_{\pi_{2}} \]",
        r"\forall A \in M.\ \exists B \in M.\; \LTLsquare (a[A] <-> \LTLcircle !b_\mathit{B}) U act_{A} != act^B",
        "\\begin{align*} \\varphi_1 &:= \\forall\\pi. \\exists\\pi'. % both\n \\G \\left[ a_\\pi \\Iff \\X \\neg b_{\\pi'} \\right] \\\\ & \\U act_\\pi \\ne act_{\\pi'} \\label{eq:1} \\end{align*}",
        "φ1 = ∀π. ∃π′. G [aπ ↔ X [¬bπ′]] U [actπ ≠ actπ′]",
        "∀π. ∃π′. □(aπ ↔ ◯¬bπ′) U actπ \u{338}= actπ′.",
        "∀𝜋.∃𝜋 ′. 𝐆 (𝑎 𝜋 ⇐⇒ 𝖷 ¬𝑏𝜋 ′) 𝒰 𝑎𝑐𝑡𝜋 ≠ 𝑎𝑐𝑡𝜋′",
        "∀π∃τ: □（a_{π} <–> ○¬b_{τ}）U\u{a0}actπ =\u{338} actτ,",
    ] {
        let text = format!("check {pasted}\n{MODEL}");
        assert_eq!(question(&text).0.body, expected.body, "{pasted}");
    }
    assert_eq!(question(&format!("{MODEL}check forall A, B in M. a_A | a_B")).0.traces.len(), 2);
    reports(&format!(r"{MODEL}check \forall \pi. a_\pi \land ~b_\pi"), "~", "or a negation");
    reports(&format!(r"{MODEL}check \forall \pi. 0 = n_\pi % 2"), "%", "`mod`");
    for body in [r"\Box(a_A&~b_A)", r"a_A \land ~ b_A", r"\Box~\X a_A", r"\exists C.~a[A]"] {
        refuses(body, "~", "or a negation");
    }
    reports(&format!(r"{MODEL}check \forall \pi. \bigwedge a_\pi"), r"\bigwedge", "not known");
}

#[test]
fn braces_after_a_state_stay_its_labels() {
    let text = "check ∀π. a_{π}\nmodel M { init s_  s_{a} -> s_ }";
    assert_eq!(&**question(text).0.traces[0].model.variables[0].name(), "a");
}

#[test]
fn a_block_may_have_curled_quotes() {
    let text = "model M smv “””MODULE main VAR x : 0..1; ASSIGN init(x) := 2;””” check ∀A. true";
    reports(text, "x", "out of its range");
}

#[test]
fn other_logics_are_refused_by_name() {
    refuses("E p. G (p <-> a[A])", "E p", "propositional quantifiers");
    refuses("E t. G a[A][t]", "E t", "a trajectory is read only");
    refuses("G a[A][t]", "a[A]", "a trajectory is read only");
}

#[test]
fn decimals_are_read() {
    let read = ["0", "12", "-12.5", "-0.25", "0.1234567", "", "1e3", "1.é"].map(parse_decimal);
    assert_eq!(read[..5], [0.0, 12.0, -12.5, -0.25, 0.123456].map(Some));
    assert_eq!(read[5..], [None; 3]);
}

#[test]
fn a_document_keeps_its_parts() {
    let text = "title \"Say \"\"hi\"\" \\n\" note \"first\"\n\
        model \"the one\" { init 0; 0 @ -1.5,2 -> 1 # comment\n 1 {x=-3} -> 0\n 0 {x=1} -> 0, 1\n 9 }\n\
        note \"second\"\n\
        check forall A. exists B.\n  G x[A] = x[B] // comment\n engine sat\n prophecy X X x, X x = 1\nnote \"third\"";
    let document = parse(text).document;
    assert_eq!(&*document.title.unwrap().text, "Say \"hi\" \\n");
    let notes = [&document.notes, &document.models[0].notes, &document.checks[0].notes];
    assert_eq!(notes.map(|notes| &*notes[0].text), ["first", "second", "third"]);
    assert_eq!(document.models[0].drawn().unwrap().states[0].position, Some((-1.5, 2.0)));
    let (question, settings) = question(text);
    let model = &question.traces[1].model;
    assert_eq!((model.state_count(), model.successors(0)), (2, &[1, 0][..]));
    assert_eq!(model.variables[0].value(1), &Value::Int(-3));
    assert_eq!(settings.engine, Engine::Sat);
    assert!(
        matches!(settings.prophecy, Prophecy::Formulas { text, .. } if text == "X X x, X (x = 1)")
    );
}

#[test]
fn models_go_to_quantifiers_in_order() {
    let models = "model P { init p  p -> p }\nmodel Q { init q  q -> q }\n";
    let traces = question(&format!("{models}check exists A. forall B. true")).0.traces;
    assert_eq!([&*traces[0].model_name, &*traces[1].model_name], ["P", "Q"]);
    reports(&format!("{models}check forall A. true"), "A", "which of the 2 models");
}

#[test]
fn faults_in_models_are_named() {
    reports("model M { init s\n s -> t\n t {a} }", "t", "state `t` of `M` is a dead end");
    reports("model M { init start\n start -> strat }", "strat", "did you mean `start`?");
    reports("model M { s -> s }", "M", "no initial state");
    reports("model M { init s t\n s -> s }", "t", "expected `,`");
    reports("model M { init s\n s ->\n t -> s }", "->", "expected a successor");
    reports("model M { init s\n s {n=1} -> t\n t -> s }", "t", "gives no value to `n`");
    reports("model M { init s\n s {n=1} -> t\n t {n=go} -> s }", "n=go", "a symbol here");
    reports("model M { init s\n s {n=1} -> s\n s {n=2} }", "n=2", "already has the value 1");
    reports("model M { init s\n s -> s\ncheck forall A. true", "{", "never closed");
    reports("modle M {}", "modle", "did you mean `model`?");
}

#[test]
fn faults_in_formulas_are_named() {
    refuses("G (a[A] & ", "&", "expected a formula or a value after `&`");
    refuses("G (a[A] & b[B]", "(", "never closed");
    refuses("G [a[A] & b[B])", ")", "an operator or `]`");
    refuses("n[A] % 2 = 0", "%", "`%` is written `mod`");
    refuses("always (a[A])", "(", "`always` is written `G`");
    refuses("a(A)", "(", "as in `x[A]`");
    refuses("G {\"a\"_A}", "{", "AutoHyper");
    refuses("a[C]", "C", "no quantifier binds");
    refuses("a", "a", "write `a[A]`");
    reports("model M { init s  s {\"p-on\"} -> s } check forall A. p-on[A] = 1", "p", "in quotes");
    refuses("acts[A] = go", "acts[A]", "did you mean `act`?");
    refuses("act[A] = goo", "goo", "did you mean `go`?");
    refuses("act[A] = n[B]", "act[A] = n[B]", "unlike types");
    refuses("act[A] < act[B]", "act[A]", "an integer is needed");
    refuses("G n[A]", "n[A]", "a Boolean is needed");
    refuses("exists A. true", "A", "bound twice");
    refuses("G forall C. true", "forall", "at the front");
    refuses("true\n prophecy F n", "n", "a Boolean is needed");
    refuses("true\n prophecy X a[B]", "a[B]", "only foretell the outermost");
    refuses("true\n engine exakt", "exakt", "did you mean `exact`?");
}

#[test]
fn a_missing_proposition_is_false_with_one_warning() {
    let text = with_body("aa[A] | aa[B]");
    reports(&text, "aa[A]", "warning: no state of `M` carries `aa`");
    assert_eq!(diagnose(&text).len(), 1);
    let question = question(&text).0;
    assert!(!question.holds_in(&question.body, &[0, 1]));
    let many: String = (0..500).map(|number| format!("p{number}[A] | p{number}[B] | ")).collect();
    assert_eq!(diagnose(&with_body(&(many + "b[B]"))).len(), 100);
}

#[test]
fn undefined_arithmetic_is_refused_unless_guarded() {
    refuses("G 4 / n[A] = 2", "4 / n[A]", "division by zero when n[A] = 0");
    refuses("n[A] * 9223372036854775807 > 0", "n[A] * 9223372036854775807", "overflow");
    assert_eq!(diagnose(&with_body("G (n[A] != 0 -> 4 mod n[A] = 0)")), []);
    assert_eq!(diagnose(&with_body("4 / (n[A] - 1) != 0")), []);
    let no_time = Budget::new(std::time::Duration::ZERO, usize::MAX, |_| {});
    let document = parse(&with_body("4 / (n[A] - 1) != 0")).document;
    assert!(tasks(&document, &no_time, &mut Vec::new()).err().unwrap().is_exhaustion);
}

#[test]
fn a_model_is_listed_once_and_after_the_errors_of_formulas() {
    let huge = "model H smv \"\"\"MODULE main VAR n : 0..9000000; lamp : boolean;\"\"\"\n";
    reports(&format!("{huge}check ∀A. lamp[A]\ncheck ∀A. lmap[A]"), "lmap[A]", "`lamp`?");
    reports(&format!("{huge}check ∀A. lamp[A]"), "main", "2000000 states");

    let document = parse(&format!("{huge}{PARTIAL} true")).document;
    let (models, checks) = compile(&document, &Budget::unlimited(), &mut Vec::new()).unwrap();
    let no_time = Budget::new(std::time::Duration::ZERO, usize::MAX, |_| {});
    assert!(models[1].list(&no_time).unwrap_err().is_exhaustion);
    let listed = &checks[0].list(&Budget::unlimited()).unwrap().question.traces[0].model;
    assert!(Arc::ptr_eq(listed, &models[1].list(&no_time).unwrap()));
    assert!(models[0].listed().is_none());

    let drawn = parse(&with_body("F 4 / n[A] = 2")).document;
    assert!(compile(&drawn, &Budget::unlimited(), &mut Vec::new()).is_err());
}

/// `q` and `hue` have no value where `x = 0`.
const PARTIAL: &str = "model P smv \"\"\"MODULE main CONSTANTS red; VAR x : 0..1; s : {on, 1};
    DEFINE q := 1 / x; hue := case x = 1 : red; esac; ok := x = 0 | q = 1 & hue = red; no := !ok;
    \"\"\" check ∀A∈P. ∃B∈P. ";

#[test]
fn definitions_that_listing_drops_leave_the_other_names_right() {
    let text = format!("{PARTIAL} ok[A] & s[B] = on\n prophecy X no");
    reports(&text, "1 / x", "warning: formulas cannot use `q`");
    let (question, settings) = question(&text);
    let Prophecy::Formulas { formulas, .. } = settings.prophecy else { panic!("no lookahead") };
    let printed = [&question.body, &formulas[0]].map(|each| question.print(each, Notation::Ascii));
    assert_eq!(printed, ["ok[A] & s[B] = \"on\"", "X no[A]"]);
    let error = |body: &str| diagnose(&format!("{PARTIAL}{body}")).pop().unwrap().message;
    assert_eq!(error("q[A] = 1"), "model `P` has no variable `q`");
    assert_eq!(error("s[A] = red"), "unknown name `red`: no state has such a value");
}

#[test]
fn nesting_has_a_limit_but_chains_have_none() {
    let nested = |open: &str, close: &str, depth| {
        diagnose(&with_body(&format!("{}a[A]{}", open.repeat(depth), close.repeat(depth))))
    };
    for (open, close) in [("(", ")"), ("!", ""), ("X (", ")"), ("a[A] -> ", ""), ("", " xor a[A]")]
    {
        assert_eq!(nested(open, close, 200), [], "{open}{close}");
        for depth in [201, 50_000] {
            assert!(nested(open, close, depth)[0].message.contains("nesting"), "{open}{close}");
        }
    }
    assert_eq!(nested("b[B] & ", " | b[A]", 5_000), []);
}

#[test]
fn a_printed_name_reads_back_whatever_its_letters() {
    for letter in ('!'..='\u{3000}').chain('\u{fb00}'..='\u{fb10}').chain('\u{1d400}'..='\u{1d7ff}')
    {
        for name in [format!("{letter}"), format!("a{letter}b")].map(|name| composed(&name)) {
            let printed = print_name(&name);
            if !printed.starts_with('"') {
                let labels =
                    parse_labels(&printed).unwrap_or_else(|error| panic!("{name:?}: {error:?}"));
                assert_eq!(*labels[0].name, name);
            }
        }
    }
}

fn any_body() -> impl Strategy<Value = Expr<Reference>> {
    use UnaryOp::*;
    let names = &["a", "G", "U", "GF", "é", "two words", "mod", "check", "true", "π'"][..];
    let name = || select(names).prop_map(Arc::from);
    let variable = |(name, text)| {
        Node::Variable(Reference { name, trace: Some(Name { text, span: Default::default() }) })
    };
    let leaf = prop_oneof![
        any::<bool>().prop_map(Value::Bool).prop_map(Node::Constant),
        select(vec![0, 7, -1, i64::MIN]).prop_map(Value::Int).prop_map(Node::Constant),
        name().prop_map(Value::Symbol).prop_map(Node::Constant),
        (name(), name()).prop_map(variable),
    ];
    leaf.prop_map(Expr::from).prop_recursive(4, 64, 2, |below| {
        let signs = Lexer::new("<-> -> xor U W R = != < <= > >= + - * / mod");
        let binary = select(Vec::from_iter(signs.map(|sign| sign.binary_operator().unwrap())));
        let unary = select(vec![Not, Minus, Next, Finally, Globally]);
        let chain = select(vec![ChainOp::And, ChainOp::Or]);
        prop_oneof![
            1 => (unary, below.clone()).prop_map(|(op, operand)| Expr::unary(op, operand)),
            1 => (chain, vec(below.clone(), 2..4)).prop_map(|(op, all)| Expr::chain(op, all)),
            2 => (binary, below.clone(), below).prop_map(|(op, a, b)| Expr::binary(op, a, b)),
        ]
    })
}

#[test]
fn printed_formulas_parse_back() {
    let prefix = formula_from("∀A∈\"my model\". ∃π'. true").unwrap().prefix;
    for_all(3000, any_body(), |body| {
        let formula = Formula { prefix: prefix.clone(), timing: Default::default(), body };
        for notation in [Notation::Ascii, Notation::Unicode] {
            let text = format!("check {}", formula.print(notation));
            assert_eq!(parse(&text).document.checks[0].formula.as_ref(), Some(&formula), "{text}");
        }
    });
}

#[test]
fn a_later_keyword_is_still_a_name_wherever_version_1_read_one() {
    let model = "model M { init expect,\n expect holds -> edit\n edit -> expect\n expect {expect, n=holds} -> holds\n holds {n=edit}\n edit {n=predict} }";
    for formula in [
        "forall A. true &\n expect[A]",
        "forall A. n[A] =\n predict\n & true",
        "∀\n exercise \"expect\"[exercise]",
        "∀\n expect holds_expect",
    ] {
        let Parsed { document, errors } = parse(&format!("title\nedit {model}\ncheck {formula}\n"));
        assert_eq!(errors, [], "{formula}");
        assert!(document.exercise.is_none() && document.checks[0].expect.is_none());
    }
}

#[test]
fn an_expect_line_ends_even_a_formula_that_is_half_typed() {
    for formula in
        ["", "forall A. G (", "forall A. G a[A] &", "forall A. G a[A]", "forall A. n[A] = G"]
    {
        let text = format!("check {formula}\n  expect holds in M, N\n  expect violated in K\n");
        let checks = parse(&text).document.checks;
        let tried = checks.iter().map(|it| {
            (&*it.tried_on.as_ref().unwrap().text, it.expect.as_ref().unwrap().value.word())
        });
        assert_eq!(Vec::from_iter(tried), [("M", "holds"), ("N", "holds"), ("K", "violated")]);
        assert_eq!(&text[checks[2].formula_span.range()], formula);
    }
}
