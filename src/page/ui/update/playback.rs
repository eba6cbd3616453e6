//! Watching a witness, and playing against it.

use crate::page::playback::{Hover, Player, Round, ShownRun, Subject};
use crate::page::service::Job;
use crate::page::ui::{browser, state::*};

impl PageState {
    pub fn on_new_story(&mut self) {
        if self.run().is_none() {
            self.playback.player.run = 0;
        }
        let prophecy = self.checking.prophecy();
        self.stage.expects_prophecy =
            prophecy.is_some_and(|each| each.product.is_some() || each.automaton.is_some());
        self.playback.hover = None;
        if !self.playback.is_placed && self.playback.game.is_none() {
            self.go_to_key_step();
        }
        self.schedule_tick();
    }

    fn go_to_key_step(&mut self) {
        if let Some(step) = self.run().and_then(ShownRun::opening_step) {
            let player = &mut self.playback.player;
            (player.step, player.playing, player.has_advanced) = (step, false, false);
        }
    }

    fn schedule_tick(&mut self) {
        let player = &self.playback.player;
        let timer = || self.send_after(player.step_milliseconds() as u32, PlaybackMsg::Tick);
        self.playback.ticker = (player.playing && self.run().is_some()).then(timer);
    }

    pub fn on_playback(&mut self, message: PlaybackMsg) {
        let mut player = self.playback.player.clone();
        let is_new_run = matches!(message, PlaybackMsg::ChooseRun(_));
        let is_users = !matches!(message, PlaybackMsg::Tick);
        let seek = |player: &mut Player, step: fn(&ShownRun, usize) -> usize| match self.run() {
            Some(run) => player.seek(run, step(run, player.step)),
            None => player.playing = false,
        };
        match message {
            PlaybackMsg::Tick if player.playing => player.tick(self.runs()),
            PlaybackMsg::Tick => {}
            PlaybackMsg::Toggle => {
                // A run that has stopped at its end plays from the start.
                let is_over = self.run().is_some_and(|it| {
                    it.loop_start.is_none() && it.position(player.step) + 1 == it.frames.len()
                });
                if is_over && !player.playing && self.playback.game.is_none() {
                    player.choose_run(player.run);
                }
                player.playing ^= true;
            }
            PlaybackMsg::Forward => seek(&mut player, |_, step| step.saturating_add(1)),
            PlaybackMsg::Back => seek(&mut player, |run, step| {
                if run.loop_start.is_some() { step } else { run.position(step) }.saturating_sub(1)
            }),
            PlaybackMsg::Seek(step) => {
                self.run().into_iter().for_each(|run| player.seek(run, step));
                player.playing = false;
            }
            PlaybackMsg::ChangeSpeed(factor) => player.change_speed(factor),
            PlaybackMsg::ChooseRun(run) => player.choose_run(run),
            PlaybackMsg::SwitchProphecy => {
                self.playback.is_prophecy_off ^= true;
                self.playback.game = None;
                player.choose_run(0);
            }
            PlaybackMsg::Hover(hover) => return self.playback.hover = hover,
            PlaybackMsg::ShowAutomaton(shown) => return self.playback.shows_automaton = shown,
            PlaybackMsg::ToggleParts => return self.playback.shows_all_parts ^= true,
            PlaybackMsg::ToggleGame => return self.toggle_game(),
            PlaybackMsg::Choose(choice) => return self.choose(choice),
            PlaybackMsg::TakeBack => return self.take_back(),
        }
        self.playback.player = player;
        self.playback.is_placed |= is_users;
        if is_new_run {
            self.go_to_key_step();
        }
        self.schedule_tick();
    }

    fn toggle_game(&mut self) {
        let was_playing = self.playback.game.is_some();
        self.playback.rewind();
        self.playback.player.playing = false;
        if !was_playing {
            self.playback.game = Some(GameInProgress::default());
            self.change_moves(|_| {});
        }
    }

    fn change_moves(&mut self, change: impl FnOnce(&mut Vec<usize>)) {
        let Some(game) = &mut self.playback.game else { return };
        change(&mut game.moves);
        game.picked.clear();
        game.is_current = false;
        let job = Job::Play(game.moves.clone());
        self.playback.hover.take_if(|hover| matches!(hover, Hover::Choice(_)));
        self.ask_worker(job);
    }

    fn choose(&mut self, choice: usize) {
        if self.offer().is_some() {
            self.change_moves(|moves| moves.push(choice));
        }
    }

    fn take_back(&mut self) {
        if self.playback.game.as_mut().and_then(|game| game.picked.pop()).is_none() {
            self.change_moves(|moves| moves.truncate(moves.len().saturating_sub(1)));
        }
    }

    /// A click on a state during a game: a move, or a step toward one.
    pub fn pick(&mut self, subject: &Subject, state: String) {
        let meant = self.offer().map(|offer| offer.meant(&self.traces, subject, &state));
        match (meant.as_deref(), subject, &mut self.playback.game) {
            (Some(&[choice]), ..) => self.choose(choice),
            (Some([_, ..]), Subject::Model(_), Some(game)) => game.picked.push(state),
            _ => {}
        }
    }

    pub fn on_round(&mut self, moves: &[usize], round: Round) {
        let Some(game) = self.playback.game.as_mut().filter(|game| game.moves == moves) else {
            return;
        };
        let player = &mut self.playback.player;
        let is_whole_lasso = round.run.loop_start.is_some();
        player.seek(
            &round.run,
            round.run.opening_step().unwrap_or(if is_whole_lasso { 0 } else { usize::MAX }),
        );
        player.playing = is_whole_lasso
            && round.run.opening_step().is_none()
            && !browser::prefers_reduced_motion();
        (game.round, game.is_current) = (Some(round), true);
        self.schedule_tick();
    }
}
