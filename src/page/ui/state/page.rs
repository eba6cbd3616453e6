//! The page's whole state, and the ways to send it a message.

use super::interface::{StageState, UiState};
use super::messages::{PageMsg, PlaybackMsg, UiMsg};
use super::{checking::CheckState, documents::Documents, playback::PlaybackState};
use crate::page::editor::Workspace;
use crate::page::playback::{
    Explanation, Hover, OpenChoices, Round, ShownRun, Snapshot, TraceInfo,
};
use crate::page::ui::{canvas::CanvasEvent, worker::client::Client};
use gloo_timers::callback::Timeout;
use yew::Callback;

const NOTICE_MILLISECONDS: u32 = 7000;

#[derive(Default)]
pub struct PageState {
    pub documents: Documents,
    pub checking: CheckState,
    pub playback: PlaybackState,
    pub ui: UiState,
    pub stage: StageState,
    /// The traces of the chosen check.
    pub traces: Vec<TraceInfo>,
    pub client: Client,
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

    pub fn runs(&self) -> &[ShownRun] {
        match (&self.playback.game, self.explanation()) {
            (Some(game), _) => {
                game.round.as_ref().map_or(&[], |round| std::slice::from_ref(&round.run))
            }
            (None, Some(explanation)) => &explanation.runs,
            (None, None) => &[],
        }
    }

    pub fn run(&self) -> Option<&ShownRun> {
        self.runs().get(self.playback.player.run)
    }

    pub fn offer(&self) -> Option<OpenChoices<'_>> {
        let game = self.playback.game.as_ref().filter(|game| game.is_current)?;
        let Round { choices, first_trace, .. } = game.round.as_ref()?;
        Some(OpenChoices { choices, first_trace: *first_trace, picked: &game.picked })
    }

    pub fn snapshot(&self) -> Snapshot<'_> {
        let PlaybackState { player, hover, is_prophecy_off, .. } = &self.playback;
        Snapshot {
            traces: &self.traces,
            story: self.checking.story().map(|story| &**story),
            run: self.run(),
            step: player.step,
            has_advanced: player.has_advanced,
            hover: hover.as_ref(),
            offer: self.offer(),
            is_guessing: *is_prophecy_off,
        }
    }
}
