//! The page's state, and the messages that change it. Each concern has a file of its own.

mod checking;
mod chrome;
mod documents;
mod exporting;
mod importing;
mod listeners;
mod panels;
mod watching;

pub use checking::{CheckMsg, Checking, Outcome};
pub use chrome::{Chrome, ChromeMsg, Dialog, Tab};
pub use documents::{DocumentMsg, Documents};
pub use exporting::Export;
pub use importing::ImportMsg;
pub use panels::Panel;
pub use watching::{WatchMsg, Watching};

use super::{browser, canvas, resize::SizeWatcher, view};
use crate::{
    figure::Point,
    page::{editor::Workspace, playback::Actor},
};
use gloo_events::EventListener;
use yew::{html::Scope, prelude::*};

pub struct App {
    pub link: Scope<App>,
    pub documents: Documents,
    pub checking: Checking,
    pub watching: Watching,
    pub chrome: Chrome,
    /// The traces of the chosen check.
    pub actors: Vec<Actor>,
    staging: panels::Staging,
    /// Made once, so that components that hold them are not redrawn for nothing.
    pub dispatch: Callback<Msg>,
    pub canvas_events: Callback<(usize, canvas::Event)>,
    _listeners: Vec<EventListener>,
    stage_watcher: Option<SizeWatcher>,
}

pub enum Msg {
    Document(DocumentMsg),
    Import(ImportMsg),
    Export(Export),
    Check(CheckMsg),
    Watch(WatchMsg),
    Chrome(ChromeMsg),
    Canvas(usize, canvas::Event),
    StageResized(Point),
}

macro_rules! messages {
    ($($variant:ident($kind:ty)),*) => {$(
        impl From<$kind> for Msg {
            fn from(message: $kind) -> Self {
                Self::$variant(message)
            }
        }
    )*};
}
messages!(
    Document(DocumentMsg),
    Import(ImportMsg),
    Export(Export),
    Check(CheckMsg),
    Watch(WatchMsg),
    Chrome(ChromeMsg)
);

impl App {
    pub fn workspace(&self) -> &Workspace {
        &self.documents.current.workspace
    }

    /// A handler that sends this message, whatever the event.
    pub fn sends<E: 'static, M: Into<Msg> + Clone + 'static>(&self, message: M) -> Callback<E> {
        self.dispatch.reform(move |_| message.clone().into())
    }

    fn on_canvas(&mut self, panel: usize, event: canvas::Event) {
        // Such an event is about a drawing that the text has just left behind.
        if self.checking.holds_typing() {
            return;
        }
        let Some(panel) = self.panels().into_iter().nth(panel) else { return };
        match (event, panel.sheet) {
            (canvas::Event::Edit(edit), Some(model)) => {
                self.on_document(DocumentMsg::Draw(model, edit))
            }
            (canvas::Event::Edit(_), None) => {}
            (canvas::Event::Hover(state), _) => {
                self.watching.hover =
                    state.map(|state| crate::page::playback::Hover::State(panel.subject, state));
            }
            (canvas::Event::Pick(state), _) => self.pick(&panel.subject, state),
        }
    }
}

impl Component for App {
    type Message = Msg;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let link = context.link();
        let mut app = Self {
            link: link.clone(),
            documents: Documents::default(),
            checking: Checking::new(link),
            watching: Watching::default(),
            chrome: Chrome::default(),
            actors: Vec::new(),
            staging: panels::Staging::default(),
            dispatch: link.callback(|message| message),
            canvas_events: link.callback(|(panel, event)| Msg::Canvas(panel, event)),
            _listeners: listeners::listen(link),
            stage_watcher: None,
        };
        app.follow_address();
        app
    }

    fn update(&mut self, _: &Context<Self>, message: Msg) -> bool {
        match message {
            Msg::Document(message @ (DocumentMsg::Paused | DocumentMsg::SaveNow)) => {
                let could_not_save = self.documents.cannot_save;
                self.on_document(message);
                return self.documents.cannot_save != could_not_save;
            }
            Msg::Document(message) => self.on_document(message),
            Msg::Import(message) => self.on_import(message),
            Msg::Export(format) => self.export(format),
            Msg::Check(message) => return self.on_check(message),
            Msg::Watch(message) => self.on_watch(message),
            Msg::Chrome(message) => self.on_chrome(message),
            Msg::Canvas(panel, event) => self.on_canvas(panel, event),
            Msg::StageResized(size) => self.staging.size = size,
        }
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        view::page(self)
    }

    fn rendered(&mut self, _: &Context<Self>, is_first: bool) {
        if is_first && let Some(stage) = browser::find(".stage") {
            let resized = self.link.callback(Msg::StageResized);
            self.stage_watcher = SizeWatcher::new(&stage, move |size| resized.emit(size));
        }
        let title = self.workspace().title();
        let title =
            if title.is_empty() { "Lockstep".into() } else { format!("{title} · Lockstep") };
        if browser::document().title() != title {
            browser::document().set_title(&title);
        }
        self.settle_chrome();
        self.keep_step_in_view();
    }
}
