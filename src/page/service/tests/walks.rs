//! Walks, and the lists of moves that they share with games.

use super::*;
use crate::page::playback::{MOVES_AT_FIRST, Offer};
use crate::reason::words::unmarked;

fn offer(page: &mut Page, play: &Play) -> Offer {
    page.round(play).offer.unwrap()
}

fn changes(offer: &Offer) -> Vec<&str> {
    offer.choices.iter().map(|choice| &*choice.changes).collect()
}

const DIALS: &str = "model M smv \"\"\"MODULE main VAR x : 0..23; y : 0..23; up : boolean;
    ASSIGN next(x) := x; next(y) := {y, (y + 1) mod 24}; init(up) := FALSE; next(up) := next(y) != y;\"\"\"\n";

#[test]
fn a_model_is_walked_with_no_formula_by_what_its_moves_change() {
    let (mut page, start) = (Page::new(DIALS), Play::new(Activity::WalkOf("M".into()), Vec::new()));
    let all = offer(&mut page, &start);
    assert_eq!((all.total, all.passing, all.choices.len()), (576, 576, MOVES_AT_FIRST));
    assert_eq!(offer(&mut page, &Play { most_listed: 999, ..start.clone() }).choices.len(), 576);
    let few = offer(&mut page, &Play { filter: "x=23 y>21".into(), ..start.clone() });
    assert_eq!(changes(&few), ["x=23, y=22", "x=23, y=23"]);
    let next = offer(&mut page, &start.choose(&few.choices[1]));
    assert_eq!(crate::base::set_of(changes(&next)), ["no change", "y=0, up=true"]);
    assert_eq!(next.loop_starts, [0]);
}

#[test]
fn a_game_with_very_many_starts_offers_them_one_trace_at_a_time() {
    let mut page = Page::new(&format!("{DIALS}check exists A. exists B. x[A] = 24 + x[B]"));
    let start = Play { filter: "x=23 y=23".into(), ..Play::new(Activity::Game, Vec::new()) };
    let first = offer(&mut page, &start);
    assert_eq!((first.trace, first.total, first.choices[0].is_whole), (0, 576, false));
    let picked = Play { filter: "x=22 y=21".into(), ..start.choose(&first.choices[0]) };
    let second = offer(&mut page, &picked);
    assert_eq!((second.trace, second.total, changes(&second)), (1, 576, vec!["B: x=22, y=21"]));
    assert_eq!(page.round(&picked.choose(&second.choices[0])).run.length, 1);
}

#[test]
fn only_a_fair_loop_can_be_closed() {
    let mut page = Page::new(&DIALS.replace("ASSIGN", "FAIRNESS up INIT x = 0 & y = 0 ASSIGN"));
    let start = Play::new(Activity::WalkOf("M".into()), Vec::new());
    let standing = start.choose(&offer(&mut page, &start).choices[0]);
    let round = page.round(&standing.then(Move::LoopBackTo(0)));
    assert_eq!((as_asked(&round.moves), round.run.loop_start), (standing.moves, None));
    assert!(round.prompt.ends_with("No loop here is fair yet."), "{}", round.prompt);
}

#[test]
fn a_walk_keeps_the_moves_that_an_edited_model_still_has() {
    let model = |edges| format!("model M {{ init p  p -> q  q -> {edges}  r -> p }}");
    let walk = Play { random_moves: 5, ..Play::new(Activity::WalkOf("M".into()), Vec::new()) };
    let moves = Page::new(&model("r")).round(&walk).moves;
    let kept = Page::new(&model("q")).round(&Play::new(walk.activity, moves.clone())).moves;
    assert_eq!((moves.len(), &kept[..]), (5, &moves[..2]));
}

#[test]
fn a_walk_finds_its_states_again_when_an_edit_renumbers_them() {
    let smv = |range| format!("model M smv \"\"\"MODULE main VAR x : {range};\"\"\"");
    let [p, q, z] = ["p {x=1} -> p, q", "q {x=2} -> p, q", "z {x=3} -> p"];
    let drawn =
        |first, second, third| format!("model M {{\n{first}\n{second}\n{third}\ninit p, q, z\n}}");
    for (before, after) in [(smv("1..5"), smv("0..5")), (drawn(p, q, z), drawn(z, q, p))] {
        let walk = Play { random_moves: 9, ..Play::new(Activity::WalkOf("M".into()), Vec::new()) };
        let first = Page::new(&before).round(&walk);
        let again = Page::new(&after).round(&Play::new(walk.activity, first.moves.clone()));
        assert!(again.moves != first.moves && again.run.values == first.run.values, "{after}");
    }
}

#[test]
fn a_challenge_is_won_by_a_safe_loop_and_by_no_other() {
    let mut page = Page::new(example("tour-one-plan").unwrap().text);
    let mut ending = |route: &[&str]| {
        let mut play = Play::new(Activity::Challenge, Vec::new());
        for state in route {
            play = play.choose(
                offer(&mut page, &play).choices.iter().find(|it| it.state == *state).unwrap(),
            );
        }
        page.round(&play.then(Move::LoopBackTo(0))).prompt
    };
    assert!(ending(&["hole", "cellar", "pantry"]).starts_with("You win"));
    assert!(ending(&["hole", "kitchen"]).starts_with("B wins: at step 1"));
}

/// The walk's lassos become models of one trace each, on which the checker must agree with it.
#[test]
fn a_closed_random_walk_has_the_truth_that_the_checker_gives_its_lassos() {
    let mut closed = 0;
    for (seed, example) in (0..).zip(listable_examples()) {
        let (mut page, mut question) = (Page::new(example.text), question(example.text).0);
        let walk = Play { random_moves: 25, seed, ..Play::new(Activity::Walk, Vec::new()) };
        let round = page.round(&walk);
        assert_eq!(round.run.length, 25);
        let Some(&start) = round.offer.unwrap().loop_starts.first() else { continue };
        let ending = page
            .round(&Play::new(Activity::Walk, round.moves.clone()).then(Move::LoopBackTo(start)));
        assert_follows_edges(&question, &ending.run);
        for (index, trace) in question.traces.iter_mut().enumerate() {
            let state = |it: &Move| {
                if let Move::Go { states, .. } = it { states[index] } else { unreachable!() }
            };
            let lasso =
                crate::model::kripke::Path::lasso(round.moves.iter().map(state).collect(), start);
            trace.model = trace.model.along(&lasso).into();
        }
        let holds =
            crate::engine::automata::decide(&question, &[], &crate::base::Budget::unlimited())
                .unwrap()
                .holds;
        let prompt = unmarked(&ending.prompt);
        assert!(prompt.contains(&format!("body is {holds}: ")), "{}: {prompt}", example.name);
        closed += 1;
    }
    assert!(closed > 25, "{closed}");
}
