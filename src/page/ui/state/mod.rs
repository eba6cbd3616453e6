//! All that the page knows, and the messages that change it. Nothing here handles a message or
//! makes markup. Read `page.rs` first, then `messages.rs`.

mod checking;
mod documents;
mod interface;
mod messages;
mod page;
mod panels;
mod playback;
mod status;
mod table;
mod teaching;

pub use checking::{CheckOutcome, CheckState, OpenQuery, Trial, TrialOutcome};
pub use documents::OpenDocument;
pub use interface::{Dialog, Tab};
pub use messages::*;
pub use page::PageState;
pub use panels::StagePanel;
pub use playback::{OutdatedRun, PlayInProgress};
pub use status::PageStatus;
pub use teaching::{Marks, StopProgress, WELCOME};
