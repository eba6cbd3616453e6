//! The root component: it passes messages to `update`, and the state to `view`.

use super::browser::{self, SizeWatcher, storage};
use super::{listeners::listen, state::*, view, worker::client::Client};
use gloo_events::EventListener;
use web_sys::{HtmlDialogElement, HtmlTextAreaElement};
use yew::prelude::*;

pub struct App {
    page: PageState,
    _listeners: Vec<EventListener>,
    stage_watcher: Option<SizeWatcher>,
}

impl Component for App {
    type Message = PageMsg;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let link = context.link();
        let mut page = PageState {
            client: Client::new(link.callback(CheckMsg::Worker)),
            dispatch: link.callback(|message: PageMsg| message),
            canvas_events: link.callback(|(panel, event)| PageMsg::Canvas(panel, event)),
            ..PageState::default()
        };
        let theme = storage::theme();
        browser::set_root_attribute("data-theme", theme.as_deref());
        let prefers_dark = browser::media_matches("(prefers-color-scheme: dark)");
        page.ui.is_dark = theme.map_or(prefers_dark, |theme| theme == "dark");
        page.update(NavigationMsg::AddressChanged.into());
        Self { _listeners: listen(&page.dispatch), page, stage_watcher: None }
    }

    fn update(&mut self, _: &Context<Self>, message: PageMsg) -> bool {
        self.page.update(message)
    }

    fn view(&self, _: &Context<Self>) -> Html {
        view::whole_page(&self.page)
    }

    /// Does what can only be done to elements once they are on the page.
    fn rendered(&mut self, _: &Context<Self>, is_first: bool) {
        let page = &mut self.page;
        if is_first && let Some(stage) = browser::find(".stage") {
            self.stage_watcher = SizeWatcher::new(&stage, page.callback(PageMsg::StageResized));
        }
        let title = match page.workspace().title() {
            "" => "Lockstep".into(),
            title => format!("{title} · Lockstep"),
        };
        if browser::document().title() != title {
            browser::document().set_title(&title);
        }
        browser::set_root_attribute("data-presenting", page.ui.presenting.then_some(""));
        if let Some(dialog) = browser::find::<HtmlDialogElement>("dialog") {
            match (page.ui.dialog.is_some(), dialog.open()) {
                (true, false) => drop(dialog.show_modal()),
                (false, true) => dialog.close(),
                _ => {}
            }
        }
        if let Some(span) = page.ui.to_select.take()
            && let Some(area) = browser::find::<HtmlTextAreaElement>("#text")
        {
            let offset = |byte: u32| browser::utf16_offset(page.workspace().text(), byte as usize);
            let _ = area.set_selection_range(offset(span.start), offset(span.end));
            let _ = area.focus();
        }
        page.ui.to_reveal.take().into_iter().for_each(browser::reveal);
        page.ui.to_focus.take().into_iter().for_each(browser::focus);
    }
}
