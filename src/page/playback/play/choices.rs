//! What a round of any game offers the user.

use crate::logic::Question;
use crate::page::playback::{runs::outline::OutlineStep, story::Choice};
use crate::reason::words;
use std::ops::Range;

pub const MOST_CHOICES: usize = 400;
pub const TOO_LARGE: &str = "There are too many moves here to play by hand.";
pub const NO_SUCH_MOVE: &str = "That move is no longer on offer.";

pub fn invitation(me: &str, steps: usize) -> String {
    format!("You play {me}: choose {}.", if steps == 0 { "where to start" } else { "a successor" })
}

pub fn closing_choice(start: usize) -> Choice {
    Choice {
        states: Vec::new(),
        label: format!("↺ loop back to step {start}"),
        foretold: None,
        reply: Vec::new(),
    }
}

/// The offer of moving the traces `mine` to where they stand in `entry`.
pub fn choice(question: &Question, entry: &OutlineStep, mine: Range<usize>) -> Choice {
    const MOST_PREVIEWED: usize = 50;
    let (traces, states) = (&question.traces[mine.clone()], &entry.fixed[mine.clone()]);
    let mut reply = Vec::new();
    for joint in &entry.joint_states(question, MOST_PREVIEWED) {
        let names = words::state_names(&question.traces, joint).into_iter().enumerate();
        reply.extend(names.filter(|(trace, _)| !mine.contains(trace)));
    }
    let promise = entry.foretold.as_ref().and_then(|foretold| foretold.text.as_ref());
    let promise = promise.map(|text| format!(" · {text}"));
    Choice {
        states: words::state_names(traces, states),
        label: words::unmarked(&words::tuple(traces, states)) + &promise.unwrap_or_default(),
        foretold: entry.foretold.clone(),
        reply,
    }
}
