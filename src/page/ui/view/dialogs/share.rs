//! The link, and a QR code of it for the lecture hall.

use crate::page::files::{FileJob, FileReply, LONGEST_QR_TEXT, QrPicture};
use crate::page::ui::{browser::field, worker};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

/// Chat and mail programs cut links that are much longer.
const LONGEST_SAFE_LINK: usize = 8000;

#[derive(Properties, PartialEq)]
pub struct ShareProps {
    pub address: Option<String>,
    pub is_copied: Option<bool>,
    pub is_exercise: bool,
    pub save: Callback<MouseEvent>,
}

#[component]
pub fn Share(ShareProps { address, is_copied, is_exercise, save }: &ShareProps) -> Html {
    let encodable = address.clone().filter(|address| address.len() <= LONGEST_QR_TEXT);
    let advice = match address {
        Some(address) if *is_exercise && address.len() <= LONGEST_SAFE_LINK => Some(
            "The link has the exercise with all changes so far. To hand it out or in, send the link or a file.",
        ),
        None => Some("This document is too long for a link. Share it as a file."),
        Some(address) if address.len() > LONGEST_SAFE_LINK => Some(
            "This link is too long for a QR code, and some programs will cut it. A file is safer.",
        ),
        Some(_) => encodable
            .is_none()
            .then_some("This link is too long for a QR code. You can also share a file."),
    };
    let status = if *is_copied == Some(true) { "The link is copied." } else { "Copy this link." };
    html! {
        <div class="share">
            if let Some(address) = address {
                <p aria-live="polite">{ format!("{status} It carries the whole document, so no server keeps anything.") }</p>
                <input readonly=true aria-label="Link" value={address.clone()}
                    onfocus={|event: FocusEvent| field(&event).select()} />
            }
            if let Some(address) = encodable { <QrCode key={address.clone()} address={address.clone()} /> }
            if let Some(advice) = advice {
                <p>{ advice }</p>
                <button class="primary" onclick={save}>{ "Save as .lockstep" }</button>
            }
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct QrCodeProps {
    address: String,
}

/// It keeps its place while the worker makes it.
#[component]
fn QrCode(QrCodeProps { address }: &QrCodeProps) -> Html {
    let reply = use_state(|| None);
    let (setter, job) = (reply.setter(), FileJob::QrCode(address.clone()));
    use_effect_with((), |()| {
        spawn_local(async move { setter.set(Some(worker::files::ask(job).await)) })
    });
    match &*reply {
        Some(Ok(FileReply::QrCode(Some(QrPicture { side, path })))) => html! {
            <svg class="qr" viewBox={format!("0 0 {side} {side}")} role="img" aria-label="QR code of the link" shape-rendering="crispEdges">
                <path d={path.clone()} />
            </svg>
        },
        Some(_) => {
            html! { <p>{ "The QR code could not be made. Check the connection, and try again." }</p> }
        }
        None => html! { <div class="qr-place" /> },
    }
}
