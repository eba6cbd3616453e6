//! Notices when a stop of the tour is done, and keeps an exercise's marks in step with its text.

use crate::engine::Verdict;
use crate::page::editor::Edit;
use crate::page::lesson::{TourGoal, TourStop};
use crate::page::playback::Activity;
use crate::page::service::Job;
use crate::page::ui::{browser::storage, state::*};
use crate::text::document::{Editable, parse};

/// As `lockstep mark` allows a submission.
const SECONDS_FOR_MARKS: u32 = 10;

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

    /// What a lecturer hands out must not hold their own attempts.
    pub fn drop_lecturers_attempts(&mut self) {
        let previewed = self.documents.current.previewed_text.clone();
        if let Some(text) = previewed.filter(|text| text != self.workspace().text()) {
            let title = self.workspace().title().to_owned();
            self.replace_text(text.to_string());
            if title != self.workspace().title() {
                self.edit(&Edit::Title(title));
            }
            self.documents.current.previewed_text = Some(self.workspace().text().clone());
            self.notify("Your attempts are taken out of the exercise. Undo brings them back.");
        }
    }

    /// An exercise of the gallery opens afresh, which could look as if earlier work were lost.
    pub fn point_to_earlier_attempt(&mut self) {
        let (workspace, is_entry) = (self.workspace(), self.documents.current.example.is_some());
        let is_attempt = |(_, it): &(_, storage::Autosave)| it.title == workspace.title();
        if is_entry
            && workspace.students_exercise().is_some()
            && storage::recent().iter().any(is_attempt)
        {
            self.notify(
                "This is a fresh copy. Your earlier attempt is under Open → Recent documents.",
            );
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
    pub fn on_marks(&mut self, marks: Marks) {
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
