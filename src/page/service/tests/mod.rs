//! Stories and games, as the page gets them, held against the models they are about.

mod editing;
mod large;
mod long_runs;
mod stuttering;
mod walks;

use super::*;
use crate::engine::{Decider, Verdict};
use crate::logic::{Quantifier, Question};
use crate::page::playback::{Activity, Move, Play, Round, ShownRun, Story, Truth};
use crate::text::document::question;
use crate::text::formats::gallery::{example, listable_examples};
use std::{cell::RefCell, rc::Rc};

struct Page {
    text: Rc<str>,
    server: Server,
    replies: Rc<RefCell<Vec<Reply>>>,
}

impl Page {
    fn new(text: &str) -> Self {
        Self::with(text, Some(LARGE_MODELS))
    }

    fn with(text: &str, large: Option<LargeModels>) -> Self {
        let replies = Rc::<RefCell<Vec<Reply>>>::default();
        let inbox = replies.clone();
        Self {
            text: text.into(),
            server: Server::new(
                crate::text::document::build_model,
                Some(interact),
                large,
                move |reply| inbox.borrow_mut().push(reply),
            ),
            replies,
        }
    }

    fn ask(&mut self, job: Job) -> Vec<Reply> {
        self.server.serve(&Request { text: self.text.clone(), check: 0, seconds: 600, job });
        let mut replies = self.replies.take();
        assert_eq!(replies.pop(), Some(Reply::Idle));
        replies
    }

    fn story(&mut self) -> (Verdict, Story) {
        match self
            .ask(Job::Check)
            .into_iter()
            .rfind(|reply| !matches!(reply, Reply::Models(_) | Reply::Warnings(_)))
        {
            Some(Reply::Answer { verdict, story, is_final: true }) => (verdict, *story),
            other => panic!("{other:?}\n{}", self.text),
        }
    }

    fn round(&mut self, play: &Play) -> Round {
        match self.ask(Job::Play(play.clone(), None)).pop() {
            Some(Reply::Round(round)) => *round,
            other => panic!("{other:?} after {play:?}\n{}", self.text),
        }
    }
}

/// Every state shown is initial, or follows one shown at the step before or waits there, around the loop too.
fn assert_follows_edges(question: &Question, run: &ShownRun) {
    let steps = run.length + usize::from(run.loop_start.is_some());
    for (index, trace) in question.traces.iter().enumerate() {
        let model = &trace.model;
        let ids = |step: usize| -> Vec<u32> {
            let names = &run.frame(step).unwrap().traces[index].states;
            model
                .graph
                .states()
                .filter(|&id| names.iter().any(|name| *name == model.state_name(id)))
                .collect()
        };
        for step in 0..steps {
            let allowed: Vec<u32> = match step.checked_sub(1) {
                Some(before) => {
                    let waits = ids(before).into_iter().filter(|_| question.stutters());
                    ids(before)
                        .iter()
                        .flat_map(|&id| model.successors(id))
                        .copied()
                        .chain(waits)
                        .collect()
                }
                None => model.initial.clone(),
            };
            assert!(
                ids(step).iter().all(|id| allowed.contains(id)),
                "{} at {step} of {run:#?}",
                trace.name
            );
        }
    }
}

/// The moves without the identities that the worker adds to them.
fn as_asked(moves: &[Move]) -> Vec<Move> {
    let mut moves = moves.to_vec();
    for made in &mut moves {
        if let Move::Go { identities, .. } = made {
            identities.clear();
        }
    }
    moves
}

fn is_broken(run: &ShownRun) -> bool {
    run.frames.last().is_some_and(|frame| !frame.details.is_empty())
}

/// Checks the story's runs, then plays at random: a true formula never breaks, and a false one does.
fn watch_and_play(text: &str, rng: &mut fastrand::Rng) {
    let question = question(text).0;
    let mut page = Page::new(text);
    let (verdict, story) = page.story();
    assert!(!story.explanation.paragraphs.is_empty());
    let guesses =
        story.prophecy.iter().flat_map(|prophecy| &prophecy.without).flat_map(|t| &t.runs);
    for run in story.explanation.runs.iter().chain(guesses) {
        assert_follows_edges(&question, run);
        let has_rows =
            run.frames.iter().flat_map(|it| &it.traces).all(|it| it.is_set || it.count == 1);
        assert!(has_rows, "a trace has no row in\n{text}");
        let word = run.label.split(' ').next().unwrap();
        assert!(["", "Run", "Attempt", "Example", "Guessing"].contains(&word), "{word}");
    }
    if story.losing_side.is_none() {
        return;
    }
    let mut moves = Play::new(Activity::Game, Vec::new());
    let mut round = page.round(&moves);
    while let Some(offer) = &round.offer {
        assert!(moves.moves.len() < 100, "no loop closes: {moves:?}\n{text}");
        let options = offer.choices.len() + offer.loop_starts.len();
        let pick = if moves.moves.len() > 12 && !offer.loop_starts.is_empty() {
            offer.choices.len()
        } else {
            rng.usize(..options)
        };
        moves = match offer.choices.get(pick) {
            Some(choice) => moves.choose(choice),
            None => moves.then(Move::LoopBackTo(offer.loop_starts[pick - offer.choices.len()])),
        };
        round = page.round(&moves);
        assert_eq!(as_asked(&round.moves), moves.moves);
    }
    assert_follows_edges(&question, &round.run);
    let side = if verdict == Verdict::Holds { Quantifier::Exists } else { Quantifier::Forall };
    let winner =
        question.traces.iter().find(|it| it.quantifier == side).map_or("You lose", |it| &it.name);
    assert!(
        round.prompt.starts_with(winner) && round.prompt.contains(": "),
        "{}\n{text}",
        round.prompt
    );
    // A true formula is never seen to break, and a false one breaks or comes out false on a loop.
    assert_eq!(is_broken(&round.run), round.run.loop_start.is_none(), "{moves:?}\n{text}");
    assert!(verdict == Verdict::Violated || !is_broken(&round.run), "{moves:?}\n{text}");
    if verdict == Verdict::Holds
        && round.run.parts.first().is_some_and(|part| part.node == 1)
        && text.contains(". G (")
    {
        assert!(round.run.frames.iter().all(|frame| frame.truths[0] != Truth::False), "{text}");
    }
}

#[test]
fn in_every_gallery_game_the_winning_side_wins() {
    let mut rng = fastrand::Rng::with_seed(4);
    for example in listable_examples() {
        watch_and_play(example.text, &mut rng);
    }
}

#[test]
fn in_games_on_random_models_the_winning_side_wins() {
    let bodies = [
        "G (a[A] <-> a[B])",
        "G (a[A] | !b[B])",
        "G (a[A] -> X b[B])",
        "a[A] W b[B]",
        "G F (a[A] xor a[B])",
        "X b[B] <-> F G a[A]",
        "G (a[A] -> F !b[B])",
    ];
    let prefixes = [
        "forall A in P. exists B in Q",
        "exists A in P. forall B in Q",
        "forall A in P. forall B in Q",
        "exists A in P. exists B in P",
        "forall A in P. exists B in Q. forall C in P",
    ];
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut model = |name: &str| {
            let lines = (0..4).map(|state| {
                format!(
                    "{state} {{a={}, b={}}} -> {}, {}\n",
                    rng.bool(),
                    rng.u8(..4) > 0,
                    rng.u8(..4),
                    rng.u8(..4)
                )
            });
            format!("model {name} {{ init 0, 1\n{}}}\n", lines.collect::<String>())
        };
        let models = model("P") + &model("Q");
        let text = format!(
            "{models}check {}. {}",
            rng.choice(prefixes).unwrap(),
            rng.choice(bodies).unwrap()
        );
        watch_and_play(&text, &mut rng);
    }
}

#[test]
fn a_promise_that_is_never_kept_loses_the_game() {
    let mut page = Page::new(example("waiting").unwrap().text);
    let start = Play::new(Activity::Game, Vec::new());
    let choices = page.round(&start).offer.unwrap().choices;
    let promising = start.choose(choices.iter().find(|it| it.label == "wait · ◇b").unwrap());
    let round = page.round(&promising);
    assert!(round.prompt.ends_with("Open promise: ◇b."), "{}", round.prompt);
    let ending = page.round(&promising.then(Move::LoopBackTo(0))).prompt;
    assert_eq!(ending, "B wins: at step 0 you promised ◇b, and this loop never keeps that.");
}

#[test]
fn without_its_prophecy_the_introduction_needs_a_guess_at_step_one() {
    let story = Page::new(example("intro-phi2").unwrap().text).story().1;
    let without = story.prophecy.unwrap().without.unwrap();
    assert!(
        crate::reason::words::unmarked(&without.paragraphs[0])
            .starts_with("At step 1, with A at s2, B must choose q2 or q3")
    );
    assert!(without.runs.len() == 2 && without.runs.iter().all(|run| is_broken(run)));
}

#[test]
fn a_syntax_error_in_a_model_gives_no_verdict() {
    let replies = Page::new("model M {\n init a\n a -> a\n a -> , ,\n}\ncheck forall A. true")
        .ask(Job::Check);
    assert!(matches!(replies[..], [Reply::Rejected(_)]), "{replies:?}");
}

#[test]
fn a_model_that_outgrows_the_budget_gives_unknown() {
    let mut page = Page::new(
        "model M smv \"\"\"MODULE main VAR n : 0..99999; ASSIGN next(n) := n;\"\"\" check forall A. n[A] >= 0",
    );
    page.server.serve(&Request { text: page.text.clone(), check: 0, seconds: 0, job: Job::Check });
    let replies = page.replies.take();
    assert!(
        matches!(replies[..], [.., Reply::Answer { verdict: Verdict::Unknown, .. }, Reply::Idle]),
        "{replies:?}"
    );
}

#[test]
fn only_an_invariant_is_said_to_hold_always() {
    let said = |body: &str| {
        let text = format!("model M {{ init s\n s {{a}} -> s }}\ncheck forall A. exists B. {body}");
        Page::new(&text).story().1.explanation.paragraphs[0].contains("always")
    };
    assert!(said("G (a[A] <-> a[B])") && !said("a[A] <-> a[B]"));
}

#[test]
fn a_query_can_be_listed_afterwards() {
    let mut page = Page::new(example("abp").unwrap().text);
    let is_query = |reply| if let Reply::Query(query) = reply { Some(*query) } else { None };
    let query = page.ask(Job::Check).into_iter().find_map(is_query).unwrap();
    let Some(Reply::Listing(listed)) =
        page.ask(Job::Inspect(query.clone(), Inspection::Listing)).pop()
    else {
        panic!()
    };
    assert_eq!(listed.constraints.iter().map(|group| group.count).sum::<usize>(), query.clauses);
}

#[test]
fn the_story_says_what_had_the_verdict_first() {
    let decider = |name, engine| {
        let text = example(name).unwrap().text.replace("engine paper", &format!("engine {engine}"));
        Page::new(&text).story().1.decider.unwrap()
    };
    assert_eq!(decider("abp", "paper"), Decider::PrintedEncoding);
    assert_eq!(decider("abp", "sat"), Decider::SimulationGame);
    assert_eq!(decider("gcw", "sat"), Decider::PrunedEncoding);
    // The witness then comes from splr, but the verdict did not.
    assert_eq!(decider("gcw", "auto"), Decider::SubsetConstruction);
    assert_eq!(decider("crossing", "auto"), Decider::CompleteProcedure);
}

#[test]
fn models_that_no_technique_asks_for_are_listed_after_the_verdict_or_the_error() {
    let smv =
        |name, text| format!("model {name} smv \"\"\"MODULE main VAR n : 0..2; {text}\"\"\"\n");
    let models =
        smv("Used", "") + &smv("Idle", "INIT n = 0") + &smv("Faulty", "ASSIGN next(n) := n + 1;");
    let outline = |body| {
        let replies = Page::new(&format!("{models}check exists A in Used. {body}")).ask(Job::Check);
        Vec::from_iter(replies.iter().filter_map(|reply| match reply {
            Reply::Models(models) => Some(format!("{} models", models.len())),
            Reply::Warnings(warnings) => Some(format!("{} warnings", warnings.len())),
            Reply::Answer { is_final: true, .. } => Some("verdict".into()),
            Reply::Rejected(error) => Some(error.message.clone()),
            _ => None,
        }))
    };
    assert_eq!(
        outline("n[A] = 1"),
        ["1 models", "0 warnings", "verdict", "2 models", "1 warnings"]
    );
    assert_eq!(outline("m[A] = 1"), ["model `Used` has no variable `m`", "2 models"]);
}
