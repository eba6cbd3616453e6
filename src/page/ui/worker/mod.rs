//! The Web Worker that checks. This file is its entry, which hands requests to `service`.
//! `client.rs` is the page's side, and the one to read first. `files.rs` has a second worker.

pub mod client;
pub mod files;
mod reader;

use crate::page::service::{Interaction, LARGE_MODELS, LargeModels, Reply, Server, interact};
use crate::page::ui::browser;
use crate::text::document::{ModelBuilder, build_drawn_model, build_model};
use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{DedicatedWorkerGlobalScope, Element, MessageEvent, Worker, WorkerOptions};

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

/// On the page: starts a worker with the program of this name.
fn start(program: &str) -> Option<Worker> {
    let loader =
        browser::find::<Element>("meta[name=lockstep-worker]")?.get_attribute("content")?;
    let options = WorkerOptions::new();
    options.set_name(program);
    Worker::new_with_options(&loader, &options).ok()
}

fn send(reply: Reply) {
    let message = serde_wasm_bindgen::to_value(&reply).expect("replies are plain data");
    scope().post_message(&message).expect("plain data can be posted");
}

/// Starts the worker that can do everything.
pub fn run_symbolic_worker() {
    serve(build_model, Some(interact), Some(LARGE_MODELS));
}

/// Starts a worker that has no symbolic engine.
pub fn run_worker() {
    serve(build_model, Some(interact), None);
}

/// Starts a worker that only checks drawn models, and so is smaller.
pub fn run_drawn_worker() {
    serve(build_drawn_model, None, None);
}

fn serve(build_model: ModelBuilder, interact: Option<Interaction>, large: Option<LargeModels>) {
    std::panic::set_hook(Box::new(|panic| send(Reply::Crashed(panic.to_string()))));
    let mut server = Server::new(build_model, interact, large, send);
    EventListener::new(&scope(), "message", move |event| {
        let message = event.unchecked_ref::<MessageEvent>().data();
        server.serve(&serde_wasm_bindgen::from_value(message).expect("the page sends requests"));
    })
    .forget();
    send(Reply::Idle);
}
