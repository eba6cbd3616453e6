//! What surrounds the work: tabs, dialogs, notices, the theme and present mode.

use super::App;
use crate::{
    base::diagnostic::Span,
    page::ui::{address, browser, storage},
    text::formats::link::{Link, LinkPlace, LinkSource},
};
use gloo_timers::callback::Timeout;
use wasm_bindgen_futures::spawn_local;
use web_sys::{HtmlDialogElement, HtmlTextAreaElement};

const NOTICE_MILLISECONDS: u32 = 7000;

#[derive(Clone)]
pub enum ChromeMsg {
    Tab(Tab),
    Dialog(Option<Dialog>),
    Share,
    Copied(bool),
    Notify(String),
    DismissNotice,
    SwitchTheme,
    Present(bool),
    ShowInText(Span),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Why,
    Text,
    Encoding,
}

#[derive(Clone, PartialEq)]
pub enum Dialog {
    Gallery,
    Recent,
    Help,
    /// `address` is `None` if the document is too long for a link.
    Share {
        address: Option<String>,
        is_copied: Option<bool>,
    },
    /// Files that could not be opened: a heading, and the reasons.
    Refusal(String, String),
}

pub struct Chrome {
    pub tab: Tab,
    pub dialog: Option<Dialog>,
    pub notice: Option<(String, Timeout)>,
    pub presenting: bool,
    pub is_dark: bool,
    to_select: Option<Span>,
}

impl Default for Chrome {
    fn default() -> Self {
        let theme = storage::theme();
        browser::set_root_attribute("data-theme", theme.as_deref());
        let is_dark = theme
            .map_or(browser::media_matches("(prefers-color-scheme: dark)"), |theme| {
                theme == "dark"
            });
        Self {
            tab: Tab::Why,
            dialog: None,
            notice: None,
            presenting: false,
            is_dark,
            to_select: None,
        }
    }
}

impl App {
    pub(super) fn on_chrome(&mut self, message: ChromeMsg) {
        let chrome = &mut self.chrome;
        match message {
            ChromeMsg::Tab(tab) => chrome.tab = tab,
            ChromeMsg::Dialog(dialog) => chrome.dialog = dialog,
            ChromeMsg::Share => self.share(),
            ChromeMsg::Copied(worked) => {
                if let Some(Dialog::Share { is_copied, .. }) = &mut chrome.dialog {
                    *is_copied = Some(worked);
                }
            }
            ChromeMsg::Notify(text) => self.notify(text),
            ChromeMsg::DismissNotice => chrome.notice = None,
            ChromeMsg::SwitchTheme => {
                chrome.is_dark ^= true;
                let theme = if chrome.is_dark { "dark" } else { "light" };
                browser::set_root_attribute("data-theme", Some(theme));
                storage::save_theme(theme);
            }
            ChromeMsg::Present(presenting) => self.present(presenting),
            ChromeMsg::ShowInText(span) => (chrome.tab, chrome.to_select) = (Tab::Text, Some(span)),
        }
    }

    pub(super) fn notify(&mut self, text: impl Into<String>) {
        let dismiss = self.sends(ChromeMsg::DismissNotice);
        self.chrome.notice =
            Some((text.into(), Timeout::new(NOTICE_MILLISECONDS, move || dismiss.emit(()))));
    }

    fn present(&mut self, presenting: bool) {
        if std::mem::replace(&mut self.chrome.presenting, presenting) == presenting {
            return;
        }
        let document = browser::document();
        if presenting && document.fullscreen_enabled() {
            document.document_element().and_then(|root| root.request_fullscreen().ok());
        } else if document.fullscreen_element().is_some() {
            document.exit_fullscreen();
        }
        self.save_soon();
    }

    /// The link carries the whole text even for an example, since the gallery may change.
    fn share(&mut self) {
        let (workspace, player) = (self.workspace(), &self.watching.player);
        let is_first_run =
            player.run == 0 && self.watching.game.is_none() && !self.watching.is_prophecy_off;
        let step = self
            .run()
            .filter(|_| is_first_run && !player.playing)
            .map(|run| run.position(player.step));
        let place =
            LinkPlace { check: workspace.check_index(), step, present: self.chrome.presenting };
        let address =
            address::whole(&Link { source: LinkSource::Text(workspace.text().to_string()), place });
        if let Some(address) = address.clone() {
            let link = self.link.clone();
            spawn_local(async move {
                link.send_message(ChromeMsg::Copied(browser::copy(&address).await))
            });
        }
        self.chrome.dialog = Some(Dialog::Share { address, is_copied: None });
    }

    /// Does what can only be done to elements once they are on the page.
    pub(super) fn settle_chrome(&mut self) {
        browser::set_root_attribute("data-presenting", self.chrome.presenting.then_some(""));
        if let Some(dialog) = browser::find::<HtmlDialogElement>("dialog") {
            match (self.chrome.dialog.is_some(), dialog.open()) {
                (true, false) => drop(dialog.show_modal()),
                (false, true) => dialog.close(),
                _ => {}
            }
        }
        if let Some(span) = self.chrome.to_select.take()
            && let Some(area) = browser::find::<HtmlTextAreaElement>("#text")
        {
            let offset = |byte: u32| browser::utf16_offset(self.workspace().text(), byte as usize);
            let _ = area.set_selection_range(offset(span.start), offset(span.end));
            let _ = area.focus();
        }
    }
}
