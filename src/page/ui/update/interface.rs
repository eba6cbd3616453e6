//! Tabs, dialogs, notices, the theme and present mode.

use crate::page::ui::browser::{self, address, storage};
use crate::page::ui::state::*;
use crate::text::formats::link::{Link, LinkPlace, LinkSource};
use wasm_bindgen_futures::spawn_local;

impl PageState {
    pub fn on_ui(&mut self, message: UiMsg) {
        let ui = &mut self.ui;
        match message {
            UiMsg::Tab(tab) => {
                ui.tab = tab;
                self.open_last_rung();
            }
            UiMsg::ShowGraph(model, is_graph) => {
                self.stage.graphs.retain(|it| *it != model);
                self.stage.graphs.extend(is_graph.then_some(model));
            }
            UiMsg::Dialog(dialog) => ui.dialog = dialog,
            UiMsg::Share => self.share(false),
            UiMsg::HandIn => self.share(true),
            UiMsg::HandInFile(student) => self.save_for(&student),
            UiMsg::Copied(worked) => {
                if let Some(Dialog::Share { is_copied, .. }) = &mut ui.dialog {
                    *is_copied = Some(worked);
                }
            }
            UiMsg::Notify(text) => self.notify(text),
            UiMsg::Tip(tip) => ui.tip = tip,
            UiMsg::DismissNotice => ui.notice = None,
            UiMsg::SwitchTheme => {
                ui.is_dark ^= true;
                let theme = if ui.is_dark { "dark" } else { "light" };
                browser::set_root_attribute("data-theme", Some(theme));
                storage::save_theme(theme);
            }
            UiMsg::SwitchSummary => ui.exports_summary ^= true,
            UiMsg::Present(presenting) => self.present(presenting),
            UiMsg::ShowInText(span) => (ui.tab, ui.to_select) = (Tab::Text, Some(span)),
        }
    }

    fn present(&mut self, presenting: bool) {
        if std::mem::replace(&mut self.ui.presenting, presenting) == presenting {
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
    fn share(&mut self, is_hand_in: bool) {
        self.drop_lecturers_attempts();
        let (workspace, player) = (self.workspace(), &self.playback.player);
        let is_first_run =
            player.run == 0 && self.playback.game.is_none() && !self.playback.is_prophecy_off;
        let paused_run = self.run().filter(|_| is_first_run && !player.playing);
        let step = paused_run.map(|run| run.position(player.step));
        let place = LinkPlace { check: workspace.check_index(), step, present: self.ui.presenting };
        let address =
            address::whole(&Link { source: LinkSource::Text(workspace.text().to_string()), place });
        if let Some(address) = address.clone() {
            let copied = self.callback(UiMsg::Copied);
            spawn_local(async move { copied.emit(browser::copy(&address).await) });
        }
        self.ui.dialog = Some(Dialog::Share { address, is_copied: None, is_hand_in });
    }
}
