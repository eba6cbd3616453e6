//! Autosaves and preferences, in `localStorage`.
//!
//! Each document has a key of its own, so tabs never overwrite a shared list. The page evicts
//! nothing. The keys and the fields of [`Autosave`] are a stored format: add to them, change none.

use super::dom;
use crate::base::Order;
use serde::{Deserialize, Serialize};
use web_sys::Storage;

const DOCUMENT_KEY: &str = "lockstep:v1:document:";
const AHEAD_KEY: &str = "lockstep:v1:ahead-of-address";
const THEME_KEY: &str = "lockstep:v1:theme";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Autosave {
    pub title: String,
    /// Milliseconds since 1970.
    pub saved: f64,
    pub text: String,
}

fn storage() -> Option<Storage> {
    dom::window().local_storage().ok()?
}

fn tab_storage() -> Option<Storage> {
    dom::window().session_storage().ok()?
}

pub fn fresh_id() -> String {
    format!("{:x}-{:x}", dom::now() as u64, (js_sys::Math::random() * 1e12) as u64)
}

pub fn load(id: &str) -> Option<Autosave> {
    let json = storage()?.get_item(&format!("{DOCUMENT_KEY}{id}")).ok()??;
    serde_wasm_bindgen::from_value(js_sys::JSON::parse(&json).ok()?).ok()
}

/// `None` if storage is full or forbidden.
pub fn save(id: &str, autosave: &Autosave) -> Option<()> {
    let json = js_sys::JSON::stringify(&serde_wasm_bindgen::to_value(autosave).ok()?).ok()?;
    storage()?.set_item(&format!("{DOCUMENT_KEY}{id}"), &json.as_string()?).ok()
}

/// The id of the autosave that a key of the storage holds.
pub fn id_of(key: &str) -> Option<&str> {
    key.strip_prefix(DOCUMENT_KEY)
}

pub fn forget(id: &str) {
    storage().and_then(|storage| storage.remove_item(&format!("{DOCUMENT_KEY}{id}")).ok());
}

/// Every autosave with its id, newest first.
pub fn recent() -> Vec<(String, Autosave)> {
    let Some(storage) = storage() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    let entry = |key: String| {
        let id = id_of(&key)?;
        Some((id.to_owned(), load(id)?))
    };
    let mut entries: Vec<_> = keys.filter_map(entry).collect();
    entries.order_by(|(_, a), (_, b)| b.saved.total_cmp(&a.saved));
    entries
}

/// Notes, for this tab alone, that the autosave is newer than the address that a reload will open.
pub fn mark_ahead_of_address(id: &str) {
    tab_storage().and_then(|storage| storage.set_item(AHEAD_KEY, id).ok());
}

pub fn take_ahead_of_address(id: &str) -> bool {
    let Some(storage) = tab_storage() else { return false };
    let is_marked = storage.get_item(AHEAD_KEY).ok().flatten().is_some_and(|marked| marked == id);
    let _ = storage.remove_item(AHEAD_KEY);
    is_marked && load(id).is_some()
}

pub fn theme() -> Option<String> {
    storage()?.get_item(THEME_KEY).ok()?
}

pub fn save_theme(theme: &str) {
    storage().and_then(|storage| storage.set_item(THEME_KEY, theme).ok());
}
