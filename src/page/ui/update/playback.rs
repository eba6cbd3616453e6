//! Watching a witness.

use crate::page::playback::{Player, RunCsv, ShownRun};
use crate::page::service::Job;
use crate::page::ui::state::*;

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
        self.on_new_run();
    }

    pub fn on_new_run(&mut self) {
        self.playback.outdated = None;
        self.continue_csv();
        self.fetch_stretch();
        self.schedule_tick();
    }

    /// Asks for the stretch of a long run that is wanted, unless it is here or an answer is awaited.
    pub fn fetch_stretch(&mut self) {
        let Some(run) = self.run().filter(|run| run.length > 0) else { return };
        let step = match self.playback.csv {
            Some(RunCsv { next_step, .. }) => next_step + run.frames.len() / 2,
            None if run.column(self.playback.player.step).is_some() => return,
            None => run.position(self.playback.player.step),
        };
        match &self.playback.game {
            Some(game) if game.is_current => self.ask_for_round(game.play.clone(), Some(step)),
            None if !self.checking.is_running => {
                (self.checking.is_running, self.playback.is_placed) = (true, true);
                self.ask_worker(Job::Stretch(step));
            }
            _ => {}
        }
    }

    pub fn go_to_key_step(&mut self) {
        if let Some(step) = self.run().and_then(|run| run.opening_step()) {
            let player = &mut self.playback.player;
            (player.step, player.playing, player.has_advanced) = (step, false, false);
        }
    }

    fn schedule_tick(&mut self) {
        let player = &self.playback.player;
        let timer = || self.send_after(player.step_milliseconds() as u32, PlaybackMsg::Tick);
        self.playback.ticker = (player.playing && self.run().is_some()).then(timer);
    }

    /// In a lecture, the check that a clicker goes to from this end of the run.
    fn adjacent_check(&self, message: &PlaybackMsg) -> Option<usize> {
        let (player, check) = (&self.playback.player, self.workspace().check_index());
        // A second click must not skip a check whose answer is just about to come.
        let is_imminent =
            matches!(self.status(), PageStatus::Checking) && self.checking.progress.is_none();
        let is_at = |end: fn(&ShownRun, usize) -> bool| {
            !is_imminent && self.run().is_none_or(|run| end(run, player.step))
        };
        let adjacent = match message {
            PlaybackMsg::Onward if self.workspace().conceals_verdict() => return None,
            PlaybackMsg::Onward if is_at(|run, step| run.position(step) + 1 >= run.length) => {
                check + 1
            }
            PlaybackMsg::Backward if is_at(|_, step| step == 0) => check.checked_sub(1)?,
            _ => return None,
        };
        let is_lecture = self.ui.presenting && self.playback.game.is_none();
        (is_lecture && adjacent < self.workspace().document().checks.len()).then_some(adjacent)
    }

    pub fn on_playback(&mut self, message: PlaybackMsg) {
        if let Some(check) = self.adjacent_check(&message) {
            self.on_document(DocumentMsg::ChooseCheck(check));
            // It starts at step 0, for the next clicks to step through.
            return self.playback.is_placed = true;
        }
        let mut player = self.playback.player.clone();
        let is_new_run = matches!(message, PlaybackMsg::ChooseRun(_));
        let is_users = !matches!(message, PlaybackMsg::Tick);
        let is_seek =
            is_users && !matches!(message, PlaybackMsg::Toggle | PlaybackMsg::ChangeSpeed(_));
        let seek = |player: &mut Player, step: fn(&ShownRun, usize) -> usize| match self.run() {
            Some(run) => player.seek(run, step(run, player.step)),
            None => player.playing = false,
        };
        match message {
            PlaybackMsg::Tick if player.playing && self.playback.csv.is_none() => {
                player.tick(self.runs())
            }
            PlaybackMsg::Tick => {}
            PlaybackMsg::Toggle => {
                // A run that has stopped at its end plays from the start.
                let is_over = self.run().is_some_and(|it| {
                    it.loop_start.is_none() && it.position(player.step) + 1 == it.length
                });
                if is_over && !player.playing && self.playback.game.is_none() {
                    player.choose_run(player.run);
                }
                player.playing ^= true;
            }
            PlaybackMsg::Forward | PlaybackMsg::Onward => {
                seek(&mut player, |_, step| step.saturating_add(1))
            }
            PlaybackMsg::Back | PlaybackMsg::Backward => seek(&mut player, |run, step| {
                if run.loop_start.is_some() { step } else { run.position(step) }.saturating_sub(1)
            }),
            PlaybackMsg::Seek(step) => {
                self.run().into_iter().for_each(|run| player.seek(run, step));
                player.playing = false;
            }
            PlaybackMsg::SeekEnd => seek(&mut player, |run, _| run.length.saturating_sub(1)),
            PlaybackMsg::ChangeSpeed(factor) => player.change_speed(factor),
            PlaybackMsg::ChooseRun(run) => player.choose_run(run),
            PlaybackMsg::SwitchProphecy => {
                self.playback.is_prophecy_off ^= true;
                (self.playback.game, self.playback.csv) = (None, None);
                player.choose_run(0);
            }
            PlaybackMsg::Hover(hover) => return self.playback.hover = hover,
            PlaybackMsg::ShowAutomaton(shown) => return self.playback.shows_automaton = shown,
            PlaybackMsg::ToggleParts => return self.playback.shows_all_parts ^= true,
        }
        self.playback.player = player;
        self.playback.is_placed |= is_users;
        self.playback.seeks += usize::from(is_seek);
        if is_new_run {
            self.playback.csv = None;
            self.go_to_key_step();
        }
        self.fetch_stretch();
        self.schedule_tick();
    }
}
