use super::*;

fn witness() -> Panel {
    let figure = parsed("init s1\n s1 @ 0,0 -> s1, s2, s3\n s2 @ 92,0 {a} -> s1\n s3 @ 0,92");
    let route = Route {
        trace: "B".into(),
        colour: 1,
        first_step: 0,
        walk: vec![Some(0), Some(1)],
        loop_start: None,
    };
    Panel { figure, heading: "∃ B".into(), routes: vec![route], faded: vec![2] }
}

fn named(name: &str) -> [Panel; 1] {
    let mut figure = figure_of(1, [(0, 0)]);
    figure.states[0].name = name.into();
    [Panel { figure, ..Panel::default() }]
}

#[test]
fn svg_marks_a_trace_by_its_name_as_well_as_its_colour() {
    let svg = to_svg(&[witness()], None);
    assert!(svg.starts_with("<svg xmlns=\"http://www.w3.org/2000/svg\" width="));
    assert!(svg.contains(">B 0</text>") && svg.contains(">B 1</text>"));
    assert_eq!(svg.matches("stroke=\"#d9480f\" stroke-width=\"2.8\"").count(), 2);
    assert_eq!(svg.matches("stroke-dasharray").count(), 1);
}

#[test]
fn svg_keeps_markup_as_text() {
    assert!(to_svg(&named("<b>&\0"), None).contains(">&lt;b&gt;&amp;</text>"));
}

#[test]
fn tikz_uses_the_words_of_the_automata_library() {
    let tikz = to_tikz(&[witness()], None);
    for expected in [
        r"\definecolor{trace2}{HTML}{D9480F}",
        r"\node[state, initial, visited=trace2, label=",
        r"(s2) at (2, 0) {$s_{2}$ \\[-2pt] \small a};",
        r"\node[state, faded] (s3) at (0, -2) {$s_{3}$};",
        "(s1) edge[loop above] (s1)",
        "(s2) edge[bend left=",
        "(s1) edge[faded] (s3)",
        r"{$\exists$ B}",
    ] {
        assert!(tikz.contains(expected), "no {expected} in {tikz}");
    }
}

#[test]
fn tikz_escapes_awkward_names() {
    for (name, expected) in [
        ("a_b", r"(a_b) at (0, 0) {a\_b};"),
        ("50%", r"(n0) at (0, 0) {50\%};"),
        ("<x>", "{$<$x$>$};"),
        ("αΩ", r"{$\alpha{}\Omega$};"),
        (r"\é", r"{$\backslash$\'{e}};"),
        ("ж", r"\shortstack{04\\36}"),
    ] {
        let tikz = to_tikz(&named(name), None);
        assert!(tikz.is_ascii() && tikz.contains(expected), "no {expected} in {tikz}");
    }
}

#[test]
fn a_summary_stays_text_in_every_format() {
    let row =
        |heading: &str, cell: &str| SummaryRow::new(Some(0), heading, [cell.into()].into_iter());
    let summary = Summary {
        formula: "∀A. □ a<b & \"%\"".into(),
        verdict: "Holds".into(),
        timeline: vec![row("step", "0"), row("x_1", "</text>"), row("[a]", "✓")],
        remarks: "Step 0 repeats for ever.".into(),
    };
    let [svg, tikz, dot] =
        [to_svg, to_tikz, to_dot].map(|write| write(&[witness()], Some(&summary)));
    assert!(
        svg.contains(">∀A. □ a&lt;b &amp; \"%\"</text>") && svg.contains(">&lt;/text&gt;</text>")
    );
    assert!(
        tikz.is_ascii() && tikz.contains(r"{x\_1} & ") && tikz.contains(r"{$\checkmark$} \\"),
        "{tikz}"
    );
    assert!(dot.contains(r#"label="∀A. □ a<b &amp; \"%\"\lHolds\lstep: 0\l"#), "{dot}");
}
