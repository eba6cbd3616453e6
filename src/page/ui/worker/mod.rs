//! The Web Worker that checks. This file is its entry, which hands requests to `service`.
//! `client.rs` is the page's side, and the one to read first.

pub mod client;
mod reader;

use crate::page::service::{Reply, Server};
use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn send(reply: Reply) {
    let message = serde_wasm_bindgen::to_value(&reply).expect("replies are plain data");
    scope().post_message(&message).expect("plain data can be posted");
}

/// Starts the worker.
pub fn run_worker() {
    std::panic::set_hook(Box::new(|panic| send(Reply::Crashed(panic.to_string()))));
    let mut server = Server::new(send);
    EventListener::new(&scope(), "message", move |event| {
        let message = event.unchecked_ref::<MessageEvent>().data();
        server.serve(&serde_wasm_bindgen::from_value(message).expect("the page sends requests"));
    })
    .forget();
    send(Reply::Idle);
}
