//! The address bar and the browser's history, which has one entry for each document opened.

use super::dom::window;
use crate::text::formats::link::Link;

/// Browsers refuse addresses of 2 MB, and slow down well before.
const LONGEST_FRAGMENT: usize = 500_000;

pub fn link() -> Result<Option<Link>, String> {
    Link::decode(&window().location().hash().unwrap_or_default())
}

/// The id under which this history entry's document is autosaved.
pub fn entry_id() -> Option<String> {
    window().history().ok()?.state().ok()?.as_string()
}

/// The page's own address, with no fragment.
pub fn base() -> String {
    let address = window().location().href().unwrap_or_default();
    address.split('#').next().unwrap_or_default().to_owned()
}

/// `None` if the link is too long for a browser.
pub fn whole(link: &Link) -> Option<String> {
    let fragment = link.encode();
    (fragment.len() <= LONGEST_FRAGMENT).then(|| base() + &fragment)
}

/// Adds an entry to the history, for the document that is about to be shown.
pub fn push(id: &str) {
    let _ = window().history().and_then(|history| history.push_state(&id.into(), ""));
}

/// Describes the current entry. A sandboxed frame may refuse, and the page works without it.
pub fn replace(id: &str, address: Option<&str>) {
    let _ = window().history().and_then(|h| h.replace_state_with_url(&id.into(), "", address));
}
