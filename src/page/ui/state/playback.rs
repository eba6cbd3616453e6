//! Where the playback of a witness stands, or a game against it.

use crate::page::playback::{Hover, Player, Round};
use gloo_timers::callback::Timeout;

#[derive(Default)]
pub struct PlaybackState {
    pub player: Player,
    pub hover: Option<Hover>,
    pub game: Option<GameInProgress>,
    pub is_prophecy_off: bool,
    pub shows_automaton: bool,
    pub shows_all_parts: bool,
    /// The user, or a link, has chosen a step, so a new story leaves the playback where it is.
    pub is_placed: bool,
    pub ticker: Option<Timeout>,
    pub scrolled_to: Option<usize>,
}

#[derive(Default)]
pub struct GameInProgress {
    pub moves: Vec<usize>,
    /// The states clicked so far toward the next move.
    pub picked: Vec<String>,
    /// The last round that has come, and whether it is the one after `moves`.
    pub round: Option<Round>,
    pub is_current: bool,
}

impl PlaybackState {
    pub fn rewind(&mut self) {
        self.player.choose_run(0);
        self.is_placed = false;
        (self.game, self.hover, self.is_prophecy_off) = (None, None, false);
    }
}
