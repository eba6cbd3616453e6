//! Notices when a stop of the tour is done.

use crate::engine::Verdict;
use crate::page::lesson::{TourGoal, TourStop};
use crate::page::playback::Activity;
use crate::page::ui::state::*;
use crate::text::document::parse;

impl PageState {
    /// Whether the stop's progress has changed. An act stays done, but a mend only while it mends.
    pub fn watch_tour(&mut self) -> bool {
        let Some((_, stop)) = self.tour_stop() else { return false };
        let before = self.documents.current.stop_progress;
        let stays_done = !matches!(stop.goal, TourGoal::MakeItHold(..))
            || matches!(self.status(), PageStatus::Checking);
        let now = if !(stays_done && before != StopProgress::ToDo || self.has_reached(stop)) {
            StopProgress::ToDo
        } else if self.workspace().has_subject_of(&stop.text_when_done()) {
            StopProgress::Done
        } else {
            StopProgress::DoneAnotherWay
        };
        self.documents.current.stop_progress = now;
        now != before
    }

    fn has_reached(&self, stop: &TourStop) -> bool {
        let game = self.playback.game.as_ref().filter(|game| !game.play.activity.is_walk());
        let round = game.and_then(|game| game.round.as_ref());
        match stop.goal {
            TourGoal::StepTo(state) => {
                let frame = self.run().and_then(|run| run.frame(self.playback.player.step));
                !self.playback.player.playing
                    && frame.is_some_and(|it| it.traces[0].states == [state])
            }
            TourGoal::MakeItHold(..) => {
                let original = || parse(stop.entry().text).document.checks.pop()?.formula;
                matches!(self.status(), PageStatus::Answered(Verdict::Holds, _))
                    && self.workspace().check().and_then(|check| check.formula.clone())
                        == original()
            }
            TourGoal::PlayMoves(count) => round.is_some_and(|it| it.moves.len() >= count),
            TourGoal::FinishGame => round.is_some_and(|it| it.offer.is_none()),
            // The cat wins by breaking the formula, which ends the run with no loop.
            TourGoal::WinChallenge => {
                game.is_some_and(|it| it.play.activity == Activity::Challenge)
                    && round.is_some_and(|it| it.run.loop_start.is_some())
            }
            TourGoal::SwitchProphecyOff => self.playback.is_prophecy_off,
            TourGoal::SwitchConstraintOff => {
                self.checking.open_query.as_ref().is_some_and(|it| it.trial.is_some())
            }
        }
    }
}
