//! Models that are too large to list.

use super::*;
use crate::page::playback::{Activity, Move, Play, Round};
use crate::reason::words::unmarked;

const DIALS: &str = "model Dials smv \"\"\"
    MODULE main
    FROZENVAR p : 0..127; q : 0..127; r : 0..127;
    VAR lamp : boolean; ASSIGN init(lamp) := FALSE; next(lamp) := p = q & q = r;
    \"\"\"
    model Light { init off  off -> off, on  on {lamp} -> on }
";

fn page(formula: &str) -> Page {
    Page::new(&format!("{DIALS} check {formula}"))
}

fn values(round: &Round, trace: usize, name: &str) -> Vec<String> {
    let row =
        round.run.values.rows.iter().find(|it| it.trace == trace && *it.variable == *name).unwrap();
    (0..round.run.length).map(|step| row.at(step).to_string()).collect()
}

#[test]
fn a_worker_without_the_engine_asks_for_one_only_when_it_must() {
    let asks = |text: &str, job| {
        let mut page = Page::with(text, None);
        page.ask(job).contains(&Reply::NeedsSymbolicEngine)
    };
    let walk = || Job::Play(Play::new(Activity::WalkOf("Dials".into()), Vec::new()), None);
    assert!(asks(&format!("{DIALS} check forall A in Dials. G !lamp[A]"), Job::Check));
    assert!(asks(DIALS, Job::Check) && asks(DIALS, walk()));
    let small = DIALS.replace("127", "7") + "check forall A in Dials. G !lamp[A]";
    assert!(!asks(&small, Job::Check) && !asks(&small, walk()));
}

#[test]
fn the_page_is_told_the_number_of_reachable_states() {
    let size = |text: &str| {
        let summaries =
            Page::new(text).ask(Job::Check).into_iter().filter_map(|reply| match reply {
                Reply::Models(summaries) => summaries.into_iter().next(),
                _ => None,
            });
        summaries.last().unwrap().states
    };
    assert_eq!(size(DIALS), "2,097,280 reachable states");
    assert_eq!(size(&DIALS.replace("127", "9999999")), "1.0 × 10²¹ reachable states");
}

#[test]
fn a_game_is_offered_only_where_every_move_of_the_loser_is_known() {
    for (formula, is_checked, has_game) in [
        ("forall A in Dials. exists B in Light. G F (lamp[A] & !lamp[B])", true, true),
        ("forall A in Light. exists B in Dials. G (lamp[A] <-> lamp[B])", true, false),
        ("forall A in Light. exists B in Dials. G (lamp[B] -> lamp[A])", false, false),
    ] {
        let mut page = page(formula);
        let story = page.story().1;
        assert_eq!(
            (story.is_checked, story.fails_only_by_timing),
            (is_checked, false),
            "{formula}"
        );
        let game = page.ask(Job::Play(Play::new(Activity::Game, Vec::new()), None));
        assert_eq!(
            (story.losing_side.is_some(), matches!(game[..], [Reply::Round(_)])),
            (has_game, has_game)
        );
    }
}

#[test]
fn a_walk_filters_among_millions_of_moves_and_closes_its_loop() {
    let mut page = page("forall A in Dials. forall B in Light. G (lamp[A] <-> lamp[B])");
    let mut play = Play::new(Activity::Walk, Vec::new());
    let offer = page.round(&play).offer.unwrap();
    assert!(offer.is_partial && offer.choices.len() == play.most_listed);
    let offer =
        page.round(&Play { filter: "p=99 q=99 r>97 r<100".into(), ..play.clone() }).offer.unwrap();
    assert_eq!((offer.is_partial, offer.total), (false, 2));
    play = play.choose(offer.choices.iter().find(|it| it.values.contains("r=99")).unwrap());
    let offer = page.round(&play).offer.unwrap();
    play = play.choose(offer.choices.iter().find(|it| it.label.contains("on)")).unwrap());
    let round = page.round(&play);
    assert_eq!(
        (values(&round, 0, "r"), values(&round, 0, "lamp")),
        (vec!["99".into(); 2], vec!["false".into(), "true".into()])
    );
    assert_eq!(round.offer.unwrap().loop_starts, [1]);
    assert!(unmarked(&page.round(&play.then(Move::LoopBackTo(1))).prompt).contains("body is true"));

    page.text = page.text.replace("p = q", "p != q").into();
    let round = page.round(&play);
    assert!(round.moves.len() == 1 && round.prompt.starts_with("1 move can no longer be made"));
}

#[test]
fn a_random_walk_is_made_again_from_its_moves() {
    let mut page = Page::new(example("timer-gate").unwrap().text);
    let random =
        page.round(&Play { random_moves: 40, seed: 3, ..Play::new(Activity::Walk, Vec::new()) });
    let again = page.round(&Play::new(Activity::Walk, random.moves.clone()));
    assert_eq!((again.run.length, values(&again, 0, "left")), (40, values(&random, 0, "left")));
    assert_eq!(values(&again, 0, "left")[0], values(&again, 0, "delay")[39]);
}
