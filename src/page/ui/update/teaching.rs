//! Notices when a stop of the tour is done, and keeps an exercise's marks in step with its text.

use crate::engine::Verdict;
use crate::marking::CheckMark;
use crate::page::lesson::TourGoal;
use crate::page::playback::Activity;
use crate::page::service::Job;
use crate::page::ui::state::*;
use crate::text::document::{Editable, parse};

/// As `lockstep mark` allows a submission.
const SECONDS_FOR_MARKS: u32 = 10;

impl PageState {
    /// Whether the stop has just been done. It then stays so.
    pub fn watch_tour(&mut self) -> bool {
        let is_done = self.tour_stop().is_some_and(|(_, stop)| {
            !self.documents.current.is_stop_done && self.has_reached(stop.goal)
        });
        self.documents.current.is_stop_done |= is_done;
        is_done
    }

    fn has_reached(&self, goal: TourGoal) -> bool {
        let game = self.playback.game.as_ref().filter(|game| !game.play.activity.is_walk());
        let round = game.and_then(|game| game.round.as_ref());
        match goal {
            TourGoal::StepTo(state) => {
                let frame = self.run().and_then(|run| run.frame(self.playback.player.step));
                !self.playback.player.playing
                    && frame.is_some_and(|it| it.traces[0].states == [state])
            }
            TourGoal::MakeItHold => {
                let original =
                    || parse(self.documents.current.example?.text).document.checks.pop()?.formula;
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

    pub fn ask_for_marks(&mut self) {
        let workspace = self.workspace();
        if workspace.document().exercise.is_some()
            && workspace.parsed().errors.is_empty()
            && self.marks().is_none()
        {
            self.submit(Job::Mark, SECONDS_FOR_MARKS);
        }
    }

    /// A wrong formula is shown on a model that it is wrong about.
    pub fn on_marks(&mut self, marks: Result<Vec<CheckMark>, String>) {
        let workspace = self.workspace();
        let unmet =
            Vec::from_iter(marks.iter().flatten().filter(|it| !it.is_met()).map(|it| it.check));
        let is_formula =
            workspace.students_exercise().is_some_and(|it| it.editable == Editable::Formula);
        let telling = unmet
            .first()
            .filter(|_| is_formula && !unmet.contains(&workspace.check_index()))
            .copied();
        self.documents.current.marks =
            workspace.exercise_fingerprint().cloned().map(|fingerprint| (fingerprint, marks));
        telling.into_iter().for_each(|check| self.on_document(DocumentMsg::ChooseCheck(check)));
    }
}
