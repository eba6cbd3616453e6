use super::*;

const MODELS: &str = "
    model Quick { init p \n p -> q \n q {a} -> p, r \n r {b} -> r \n }
    model Slow { init p \n p -> p2 \n p2 -> q \n q {a} -> p, r \n r {b} -> r \n }
    model Wrong { init p \n p -> p2 \n p2 -> q \n q {a} -> p \n }
";

fn page(formula: &str) -> Page {
    Page::new(&format!("{MODELS}check {formula}"))
}

#[test]
fn a_run_shows_who_waits() {
    let (verdict, story) =
        page("forall A in Quick. exists B in Slow. up to stuttering. G (a[A] <-> a[B])").story();
    let run = &story.explanation.runs[0];
    assert_eq!((verdict, story.is_checked), (Verdict::Holds, true));
    let start = Vec::from_iter(
        run.frames[..3]
            .iter()
            .map(|it| (it.traces[0].text(), it.traces[0].waits, it.traces[1].text())),
    );
    assert_eq!(
        start,
        [
            ("p".into(), false, "p".into()),
            ("p".into(), true, "p2".into()),
            ("q".into(), false, "q".into())
        ]
    );
    assert!(run.frames[1].caption.ends_with("A waits."));
    assert!(run.frames.iter().all(|it| it.truths[0] == Truth::True));
}

#[test]
fn only_a_failure_of_timing_is_called_one() {
    for (formula, is_timing) in [
        ("exists B in Slow. G (a[A] <-> a[B])", true),
        ("exists B in Wrong. G (a[A] <-> a[B])", false),
        ("exists B in Slow. G (a[A] <-> X a[B]) & G (b[A] <-> b[B])", false),
        ("forall B in Quick. G (b[A] <-> b[B]) -> G !a[A]", false),
    ] {
        let (verdict, story) = page(&format!("forall A in Quick. {formula}")).story();
        assert_eq!(
            (verdict, story.fails_only_by_timing),
            (Verdict::Violated, is_timing),
            "{formula}"
        );
    }
}

#[test]
fn a_part_that_the_stretching_can_spoil_gets_a_warning_and_no_offer() {
    let leak = "model P program \"\"\" var h: bool = any var i, o: bool = false i = true o = h i = false \"\"\"";
    let page =
        |clause, body| Page::new(&format!("{leak}\ncheck forall A. forall B. {clause} {body}"));
    let warns = |it: &Reply| matches!(it, Reply::Warnings(all) if all.iter().any(|it| it.message.contains("up badly")));
    for body in [
        "G (i[A] = i[B]) -> G (o[A] = o[B])",
        "(o[A] = o[B]) W (i[A] != i[B])",
        "F (i[A] != i[B]) | G (o[A] = o[B])",
        "(G (i[A] = i[B]) -> G (o[A] = o[B])) & F halted[A]",
    ] {
        assert!(page("up to stuttering.", body).ask(Job::Check).iter().any(warns), "{body}");
        assert!(!page("", body).story().1.fails_only_by_timing, "{body}");
    }
    assert!(
        !page("up to stuttering.", "h[A] = h[B] -> G (o[A] = o[B])")
            .ask(Job::Check)
            .iter()
            .any(warns)
    );
}

/// The referee gives an error if a game ends against the verdict.
#[test]
fn no_way_of_waiting_wins_a_lost_game() {
    for (formula, offers_waits) in [
        ("forall A in Quick. exists B in Wrong. up to stuttering. G (a[A] <-> a[B])", true),
        ("forall A in Quick. forall B in Slow. up to stuttering. G (a[A] <-> a[B])", true),
        ("exists A in Quick. exists B in Slow. up to stuttering. G !(a[A] | a[B])", true),
        ("forall A in Quick. forall B in Slow. under every stuttering. F a[A] & F a[B]", true),
        ("forall A in Quick. exists B in Slow. up to stuttering. G (a[A] <-> a[B])", false),
        ("exists A in Wrong. forall B in Slow. up to stuttering. G (a[A] <-> a[B])", false),
    ] {
        let (mut page, mut has_waited, mut endings) = (page(formula), false, 0);
        for seed in 0..30 {
            let play = Play {
                random_moves: 3 + seed as usize,
                seed,
                ..Play::new(Activity::Game, Vec::new())
            };
            let Round { moves, offer, .. } = page.round(&play);
            let offer = offer.unwrap();
            has_waited |= offer.choices.iter().any(|it| it.label.contains("wait"));
            for &start in offer.loop_starts.iter().take(3) {
                let end = page
                    .round(&Play::new(Activity::Game, moves.clone()).then(Move::LoopBackTo(start)));
                assert!(end.offer.is_none() && !end.prompt.starts_with("You win"), "{formula}");
                endings += 1;
            }
        }
        assert!(has_waited == offers_waits && endings > 5, "{formula}: {endings}");
    }
}
