//! The page's whole state, and the ways to send it a message.

use super::interface::{StageState, UiState};
use super::messages::{PageMsg, PlaybackMsg, UiMsg};
use super::{
    checking::CheckState, documents::Documents, playback::PlaybackState, table::TableState,
};
use crate::page::editor::{Vocabulary, Workspace};
use crate::page::playback::{Activity, Explanation, Hover, Offer, ShownRun, Snapshot, TraceInfo};
use crate::page::ui::{canvas::CanvasEvent, worker::client::Client};
use gloo_timers::callback::Timeout;
use std::rc::Rc;
use yew::Callback;

const NOTICE_MILLISECONDS: u32 = 7000;

#[derive(Default)]
pub struct PageState {
    pub documents: Documents,
    pub checking: CheckState,
    pub playback: PlaybackState,
    pub table: TableState,
    pub ui: UiState,
    pub stage: StageState,
    /// The traces of the chosen check.
    pub traces: Vec<TraceInfo>,
    pub client: Client,
    pub walker: Option<Client>,
    /// Made once, so that components that hold them are not redrawn for nothing.
    pub dispatch: Callback<PageMsg>,
    pub canvas_events: Callback<(usize, CanvasEvent)>,
}

impl PageState {
    pub fn workspace(&self) -> &Workspace {
        &self.documents.current.workspace
    }

    /// A handler that makes a message of its event.
    pub fn callback<E, M: Into<PageMsg>>(&self, make: impl Fn(E) -> M + 'static) -> Callback<E> {
        self.dispatch.reform(move |event| make(event).into())
    }

    /// The same, for events of which only some mean anything.
    pub fn filter<E, M: Into<PageMsg>>(&self, f: impl Fn(E) -> Option<M> + 'static) -> Callback<E> {
        let dispatch = self.dispatch.clone();
        (move |event| f(event).into_iter().for_each(|it| dispatch.emit(it.into()))).into()
    }

    /// A handler that sends this message, whatever the event.
    pub fn sends<E>(&self, message: impl Into<PageMsg> + Clone + 'static) -> Callback<E> {
        self.callback(move |_| message.clone())
    }

    /// A handler that highlights this, or nothing.
    pub fn hovers<E>(&self, hover: impl Into<Option<Hover>>) -> Callback<E> {
        self.sends(PlaybackMsg::Hover(hover.into()))
    }

    /// Dropping the timer takes the message back.
    pub fn send_after(&self, milliseconds: u32, message: impl Into<PageMsg>) -> Timeout {
        let (dispatch, message) = (self.dispatch.clone(), message.into());
        Timeout::new(milliseconds, move || dispatch.emit(message))
    }

    pub fn notify(&mut self, text: impl Into<String>) {
        let timer = self.send_after(NOTICE_MILLISECONDS, UiMsg::DismissNotice);
        self.ui.notice = Some((text.into(), timer));
    }

    pub fn explanation(&self) -> Option<&Explanation> {
        let story = self.checking.story()?;
        let without = self.checking.prophecy().and_then(|prophecy| prophecy.without.as_ref());
        Some(without.filter(|_| self.playback.is_prophecy_off).unwrap_or(&story.explanation))
    }

    pub fn runs(&self) -> &[Rc<ShownRun>] {
        match (&self.playback.game, self.explanation()) {
            (Some(game), _) => {
                game.round.as_ref().map_or(&[], |round| std::slice::from_ref(&round.run))
            }
            (None, Some(explanation)) => &explanation.runs,
            (None, None) => &[],
        }
    }

    pub fn run(&self) -> Option<&Rc<ShownRun>> {
        self.runs().get(self.playback.player.run)
    }

    /// The traces that the run on show is about.
    pub fn run_traces(&self) -> &[TraceInfo] {
        let lone = self.playback.game.as_ref().and_then(|game| game.lone_trace.as_ref());
        lone.map_or(&self.traces, |lone| lone)
    }

    pub fn offer(&self) -> Option<&Offer> {
        self.playback.game.as_ref().filter(|game| game.is_current)?.round.as_ref()?.offer.as_ref()
    }

    /// Of the formula's traces, or with no formula of the first model that has states.
    pub fn usual_walk(&self) -> Option<Activity> {
        let mut models = self.workspace().models().iter();
        let first =
            models.find(|model| model.drawing.as_ref().is_none_or(|it| !it.centres.is_empty()))?;
        Some(if self.traces.is_empty() {
            Activity::WalkOf(first.name.to_string())
        } else {
            Activity::Walk
        })
    }

    /// One for each model.
    pub fn vocabularies(&self) -> Vec<Vocabulary> {
        let of_model = |model| {
            let own = Vocabulary::of_model(model);
            match self.checking.models.iter().find(|it| it.name == own.models[0]) {
                Some(summary) => Vocabulary { models: own.models, ..summary.vocabulary.clone() },
                None => own,
            }
        };
        self.workspace().document().models.iter().map(of_model).collect()
    }

    pub fn snapshot(&self) -> Snapshot<'_> {
        let PlaybackState { player, hover, is_prophecy_off, .. } = &self.playback;
        Snapshot {
            traces: self.run_traces(),
            story: self
                .checking
                .story()
                .map(|story| &**story)
                .filter(|_| !self.playback.is_walking()),
            run: self.run().map(|run| &**run),
            step: player.step,
            has_advanced: player.has_advanced,
            hover: hover.as_ref(),
            offer: self.offer(),
            is_guessing: *is_prophecy_off,
        }
    }
}
