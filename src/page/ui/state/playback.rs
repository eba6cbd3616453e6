//! Where the playback of a witness stands, or a game or a walk.

use crate::page::playback::{Hover, Move, Play, Player, Round, RunCsv, ShownRun, TraceInfo};
use gloo_timers::callback::Timeout;
use std::rc::Rc;

#[derive(Default)]
pub struct PlaybackState {
    pub player: Player,
    pub hover: Option<Hover>,
    /// A game or a walk.
    pub game: Option<PlayInProgress>,
    pub is_prophecy_off: bool,
    pub shows_automaton: bool,
    pub shows_all_parts: bool,
    /// The user, or a link, has chosen a step, so a new story leaves the playback where it is.
    pub is_placed: bool,
    /// Counts the times that the user has gone to a step.
    pub seeks: usize,
    pub ticker: Option<Timeout>,
    /// A move was made by keyboard, so the next ones get the focus.
    pub had_focus: bool,
    pub outdated: Option<OutdatedRun>,
    /// While a run of several stretches is saved as CSV.
    pub csv: Option<RunCsv>,
}

/// Its values stay in the table, greyed out, from an edit until the next answer.
pub struct OutdatedRun {
    pub run: Rc<ShownRun>,
    pub traces: Vec<TraceInfo>,
    pub step: usize,
}

pub struct PlayInProgress {
    pub play: Play,
    /// In a walk with no formula.
    pub lone_trace: Option<[TraceInfo; 1]>,
    /// The last round that has come.
    pub round: Option<Round>,
    /// No answer to `play` is awaited.
    pub is_current: bool,
    /// All of a walk that an edit has cut short. A later edit may bring it back, until the user moves.
    pub uncut: Option<Vec<Move>>,
    /// Why there is no round.
    pub obstacle: Option<String>,
}

impl PlaybackState {
    pub fn rewind(&mut self) {
        self.player.choose_run(0);
        self.is_placed = false;
        (self.game, self.hover, self.csv, self.is_prophecy_off) = (None, None, None, false);
    }

    pub fn is_walking(&self) -> bool {
        self.game.as_ref().is_some_and(|game| game.play.activity.is_walk())
    }
}
