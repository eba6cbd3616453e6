//! Everything that can happen to the page.

use super::interface::{Dialog, Tab};
use crate::page::editor::{Edit, ModelIndex, TextField};
use crate::page::files::Import;
use crate::page::playback::{Activity, Hover};
use crate::page::ui::{canvas::CanvasEvent, widgets::Tip, worker::client::WorkerSignal};
use crate::text::formats::{export::ExportFormat, gallery::Example, import::File};
use crate::{base::Span, figure::Point};
use std::rc::Rc;

pub enum PageMsg {
    Edit(Edit),
    Document(DocumentMsg),
    Navigation(NavigationMsg),
    Save(SaveMsg),
    Import(ImportMsg),
    Export(Export),
    Check(CheckMsg),
    Query(QueryMsg),
    Playback(PlaybackMsg),
    Play(PlayMsg),
    Table(TableMsg),
    Ui(UiMsg),
    /// From the panel at this place on the stage.
    Canvas(usize, CanvasEvent),
    StageResized(Point),
}

macro_rules! convert_to_page_message {
    ($($variant:ident($kind:ty)),*) => {$(
        impl From<$kind> for PageMsg {
            fn from(message: $kind) -> Self {
                Self::$variant(message)
            }
        }
    )*};
}
convert_to_page_message! {
    Edit(Edit), Document(DocumentMsg), Navigation(NavigationMsg), Save(SaveMsg), Import(ImportMsg),
    Export(Export), Check(CheckMsg), Query(QueryMsg), Playback(PlaybackMsg), Play(PlayMsg),
    Table(TableMsg), Ui(UiMsg)
}

#[derive(Clone)]
pub enum DocumentMsg {
    Text(String),
    Typed(TextField, Edit),
    Undo,
    Redo,
    ChooseCheck(usize),
    /// Shows an exercise as to a student, or as to its lecturer.
    Lock(bool),
}

#[derive(Clone)]
pub enum NavigationMsg {
    New,
    OpenExample(&'static Example),
    OpenHandout(String),
    OpenRecent(String),
    ForgetRecent(String),
    AddressChanged,
}

pub enum SaveMsg {
    EditsPaused,
    PageHidden,
    /// Another tab has written the autosave with this id.
    SavedElsewhere(String),
}

pub enum ImportMsg {
    Browse,
    Files(Vec<web_sys::File>),
    /// Or why one of them could not be read.
    Read(Result<Vec<File>, String>),
    /// With the field whose whole text it would replace, if any.
    Pasted(String, Option<TextField>),
    Done(Box<PendingImport>, Result<Import, String>),
}

pub struct PendingImport {
    pub files: Vec<File>,
    /// The open document's text when it began.
    pub text: Rc<str>,
    /// Where the one file goes as it stands, if it cannot be read.
    pub field: Option<TextField>,
}

#[derive(Clone, Copy)]
pub enum Export {
    Document,
    Svg,
    Png,
    Tikz,
    Dot,
    /// The values along the run on show.
    Csv,
    Peer(ExportFormat),
}

#[derive(Clone)]
pub enum CheckMsg {
    Worker(WorkerSignal),
    /// From the worker that a walk has to itself.
    Walker(WorkerSignal),
    Unfreeze,
    Stop,
    /// With a far longer time budget.
    Again,
    /// Turns this NuSMV model into a drawn one.
    Draw(ModelIndex),
}

#[derive(Clone)]
pub enum QueryMsg {
    Open(usize),
    /// Switches this constraint of the open query off, or on again.
    Switch(usize),
    Download,
}

#[derive(Clone)]
pub enum PlaybackMsg {
    Tick,
    Toggle,
    Forward,
    Back,
    /// The same for a clicker, which in present mode goes on to the next check, or back to the last.
    Onward,
    Backward,
    Seek(usize),
    SeekEnd,
    /// Multiplies the speed.
    ChangeSpeed(f64),
    ChooseRun(usize),
    Hover(Option<Hover>),
    SwitchProphecy,
    ShowAutomaton(bool),
    ToggleParts,
}

#[derive(Clone)]
pub enum PlayMsg {
    Start(Activity),
    End,
    /// One of the choices on offer.
    Choose(usize),
    LoopBackTo(usize),
    /// So many moves at random.
    Random(usize),
    TakeBack,
    GoBackTo(usize),
    Filter(String),
    ListMore,
}

/// Those that name a variable, an array or a module also undo themselves.
#[derive(Clone)]
pub enum TableMsg {
    Open(bool),
    Enlarge,
    Pin(String),
    Hide(String),
    Fold(String),
    ShowAll,
    Filter(String),
    ChangesOnly,
}

#[derive(Clone)]
pub enum UiMsg {
    Tab(Tab),
    Dialog(Option<Dialog>),
    Share,
    HandIn,
    /// With the student's name.
    HandInFile(String),
    Copied(bool),
    Notify(String),
    DismissNotice,
    Tip(Option<Tip>),
    /// Whether the program of this name is shown as its graph.
    ShowGraph(String, bool),
    SwitchTheme,
    SwitchSummary,
    Present(bool),
    ShowInText(Span),
}
