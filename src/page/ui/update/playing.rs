//! Games and walks: the user's moves go to the worker, and rounds come back.

use crate::page::playback::{Activity, Choice, Hover, Move, Play, Round, Subject, TraceInfo};
use crate::page::service::Job;
use crate::page::ui::{browser, state::*, worker::client::Client};

/// "Show more" lists this many times as many moves.
const MORE_MOVES: usize = 4;

impl PageState {
    pub fn on_play(&mut self, message: PlayMsg) {
        let play = self.playback.game.as_ref().map(|game| &game.play);
        let is_open = self.offer().is_some();
        let next = match (message, play) {
            (PlayMsg::Start(activity), _) => return self.start(Play::new(activity, Vec::new())),
            (PlayMsg::End, _) => return self.end_play(),
            (_, None) => None,
            (PlayMsg::Choose(index), Some(play)) => {
                self.offer().and_then(|offer| Some(play.choose(offer.choices.get(index)?)))
            }
            (PlayMsg::LoopBackTo(step), Some(play)) => {
                is_open.then(|| play.then(Move::LoopBackTo(step)))
            }
            (PlayMsg::Random(random_moves), Some(play)) => {
                let seed = js_sys::Math::random().to_bits();
                is_open.then(|| Play { random_moves, seed, ..play.afresh() })
            }
            (PlayMsg::TakeBack, Some(play)) => Some(play.take_back()),
            (PlayMsg::GoBackTo(step), Some(play)) => Some(play.first_moves(step + 1)),
            (PlayMsg::Filter(filter), Some(play)) => Some(Play { filter, ..play.clone() }),
            (PlayMsg::ListMore, Some(play)) => Some(Play {
                most_listed: play.most_listed.saturating_mul(MORE_MOVES),
                ..play.clone()
            }),
        };
        next.into_iter().for_each(|play| self.ask_for_round(play, None));
    }

    pub fn start(&mut self, play: Play) {
        self.playback.rewind();
        self.playback.player.playing = false;
        if self.tour_stop().is_some() {
            // On a phone, the moves would cover the drawings.
            self.ui.to_reveal = Some(".stage");
        }
        let lone_trace = match &play.activity {
            Activity::WalkOf(model) => Some([TraceInfo::walking(model)]),
            _ => None,
        };
        let is_possible = match lone_trace {
            Some(_) => !self.workspace().is_stale(),
            None => self.workspace().blocking_error().is_none() && !self.traces.is_empty(),
        };
        let obstacle = (!is_possible).then(|| {
            match self.workspace().check().is_none() && !self.workspace().is_stale() {
                true => "the walk goes on once there is a formula again.".into(),
                false => "the walk goes on once the text has no error.".into(),
            }
        });
        self.playback.game = Some(PlayInProgress {
            play: play.clone(),
            lone_trace,
            round: None,
            is_current: !is_possible,
            uncut: None,
            obstacle,
        });
        if is_possible {
            self.ask_for_round(play, None);
        }
    }

    fn end_play(&mut self) {
        self.playback.rewind();
        (self.playback.player.playing, self.walker, self.playback.outdated) = (false, None, None);
        self.go_to_key_step();
    }

    /// A walk does not wait for a long check: it then gets a worker of its own.
    pub fn ask_for_round(&mut self, play: Play, step: Option<usize>) {
        let Some(game) = &mut self.playback.game else { return };
        if play.moves != game.play.moves || play.random_moves > 0 {
            (game.uncut, self.playback.csv) = (None, None);
        }
        (game.play, game.is_current) = (play.clone(), false);
        self.playback.hover.take_if(|hover| matches!(hover, Hover::Choice(_)));
        // The button that has the keyboard's focus is about to go.
        self.playback.had_focus |=
            browser::find::<web_sys::Element>(".choices :focus-visible").is_some();
        if self.checking.is_running && self.playback.is_walking() && self.walker.is_none() {
            self.walker = Some(Client::new(self.callback(CheckMsg::Walker)));
        }
        let request = self.request(Job::Play(play, step));
        self.walker
            .as_mut()
            .filter(|_| self.playback.is_walking())
            .unwrap_or(&mut self.client)
            .submit(request);
    }

    /// A click on a state: a move, or a step toward one.
    pub fn pick(&mut self, subject: &Subject, state: &str) {
        let Some((offer, game)) = self.offer().zip(self.playback.game.as_ref()) else { return };
        let play = match (&offer.meant(self.run_traces(), subject, state)[..], subject) {
            ([choice], _) => game.play.choose(choice),
            ([Choice { states, .. }, ..], Subject::Model(_)) => {
                game.play.pick(states[..=offer.place].to_vec())
            }
            _ => return,
        };
        self.ask_for_round(play, None);
    }

    pub fn on_round(&mut self, play: &Play, round: Round) {
        let Some(game) = self.playback.game.as_mut().filter(|game| game.play == *play) else {
            return;
        };
        if game.round.as_ref().is_none_or(|last| last.moves != round.moves) {
            let (player, run) = (&mut self.playback.player, &round.run);
            let is_whole_lasso = run.loop_start.is_some();
            player.seek(
                run,
                run.opening_step().unwrap_or(if is_whole_lasso { 0 } else { usize::MAX }),
            );
            player.playing = is_whole_lasso
                && run.opening_step().is_none()
                && !browser::prefers_reduced_motion();
        }
        if round.moves.len() < play.moves.len() {
            game.uncut = Some(play.moves.clone());
        }
        (game.play.moves, game.play.random_moves) = (round.moves.clone(), 0);
        (game.round, game.is_current, game.obstacle) = (Some(round), true, None);
        if std::mem::take(&mut self.playback.had_focus) {
            self.ui.to_focus = Some(".choices button, .game-tools > button");
        }
        self.on_new_run();
    }

    /// The moves up to the last round stand. A walk waits for the fault to be mended.
    pub fn on_no_round(&mut self, play: &Play, why: String) {
        let Some(game) = self.playback.game.as_mut().filter(|game| game.play == *play) else {
            return;
        };
        game.is_current = true;
        match &game.round {
            Some(round) if round.moves != play.moves || play.random_moves > 0 => {
                game.play = Play::new(play.activity.clone(), round.moves.clone());
                let play = game.play.clone();
                self.ask_for_round(play, None);
                self.notify(why);
            }
            _ => game.obstacle = Some(why),
        }
    }
}
