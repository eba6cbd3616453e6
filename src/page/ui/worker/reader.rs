//! Reads one worker's messages. An early answer lies unread for a moment, since in a quick check a
//! better one follows at once, and showing both would flicker.

use crate::page::service::Reply;
use gloo_timers::callback::Timeout;
use js_sys::Reflect;
use std::{cell::Cell, rc::Rc};
use wasm_bindgen::JsValue;
use yew::Callback;

const PATIENCE_MILLISECONDS: u32 = 120;

pub struct ReplyReader {
    replies: Callback<Reply>,
    early: Rc<Cell<Option<JsValue>>>,
    patience: Option<Timeout>,
}

impl ReplyReader {
    pub fn new(replies: Callback<Reply>) -> Self {
        Self { replies, early: Rc::default(), patience: None }
    }

    pub fn receive(&mut self, message: JsValue) {
        let field = |of: &JsValue, name: &str| {
            of.is_object().then(|| Reflect::get(of, &name.into()).ok())?
        };
        let is_final = field(&message, "Answer").and_then(|answer| field(&answer, "is_final"));
        if is_final != Some(JsValue::FALSE) {
            let reply = read(message);
            if !matches!(reply, Reply::Progress(_) | Reply::Query(_)) {
                self.early.take();
            }
            self.replies.emit(reply);
        } else if self.early.replace(Some(message)).is_none() {
            let (early, replies) = (self.early.clone(), self.replies.clone());
            let deliver = move || early.take().map(read).into_iter().for_each(|r| replies.emit(r));
            self.patience = Some(Timeout::new(PATIENCE_MILLISECONDS, deliver));
        }
    }
}

fn read(message: JsValue) -> Reply {
    serde_wasm_bindgen::from_value(message)
        .unwrap_or_else(|error| Reply::Crashed(error.to_string()))
}
