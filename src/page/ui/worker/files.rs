//! Both ends of the worker for files. One is started for each job, and ended after it.

use super::{scope, start};
use crate::page::files::{FileJob, FileReply, serve};
use gloo_events::EventListener;
use js_sys::{Promise, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{MessageEvent, Worker};

/// The name of its program.
const PROGRAM: &str = "worker_files";

fn packed(value: &impl serde::Serialize) -> JsValue {
    Uint8Array::from(&postcard::to_allocvec(value).expect("jobs and replies are plain data")[..])
        .into()
}

fn unpacked<T: serde::de::DeserializeOwned>(event: &JsValue) -> Option<T> {
    let bytes = event.dyn_ref::<MessageEvent>()?.data().dyn_into::<Uint8Array>().ok()?;
    postcard::from_bytes(&bytes.to_vec()).ok()
}

/// Starts the worker for files.
pub fn run_file_worker() {
    let send = |message: JsValue| scope().post_message(&message).expect("bytes can be posted");
    EventListener::new(&scope(), "message", move |event| {
        send(packed(&serve(unpacked(event).expect("the page sends jobs"))));
    })
    .forget();
    send(JsValue::NULL);
}

/// The error is for the user to read.
pub async fn ask(job: FileJob) -> Result<FileReply, String> {
    let worker = start(PROGRAM).ok_or("This browser would not start a worker for that.")?;
    let exchange = async {
        next_message(&worker).await.ok()?;
        worker.post_message(&packed(&job)).ok()?;
        unpacked(&next_message(&worker).await.ok()?)
    };
    let reply = exchange.await;
    worker.terminate();
    reply.ok_or_else(|| "The part of Lockstep that handles files could not be loaded, or has crashed. Nothing is lost: check the connection, and try again.".into())
}

fn next_message(worker: &Worker) -> JsFuture {
    JsFuture::from(Promise::new(&mut |resolve, reject| {
        worker.set_onmessage(Some(&resolve));
        worker.set_onerror(Some(&reject));
    }))
}
