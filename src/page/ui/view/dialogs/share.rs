//! The link: with a QR code for the lecture hall, or with a file for a student to hand in.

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
    pub save: Callback<MouseEvent>,
}

#[component]
pub fn Share(ShareProps { address, is_copied, save }: &ShareProps) -> Html {
    let encodable = address.clone().filter(|address| address.len() <= LONGEST_QR_TEXT);
    let advice = match address {
        None => Some("This document is too long for a link. Share it as a file."),
        Some(address) if address.len() > LONGEST_SAFE_LINK => Some(
            "This link is too long for a QR code, and some programs will cut it. A file is safer.",
        ),
        Some(_) => encodable
            .is_none()
            .then_some("This link is too long for a QR code. You can also share a file."),
    };
    html! {
        <div class="share">
            if let Some(address) = address { { link_field(address, *is_copied) } }
            if let Some(address) = encodable { <QrCode key={address.clone()} address={address.clone()} /> }
            if let Some(advice) = advice {
                <p>{ advice }</p>
                <button class="primary" onclick={save}>{ "Save as .lockstep" }</button>
            }
        </div>
    }
}

fn link_field(address: &str, is_copied: Option<bool>) -> Html {
    let status = if is_copied == Some(true) { "The link is copied." } else { "Copy this link." };
    html! { <>
        <p aria-live="polite">{ format!("{status} It carries the whole document, so no server keeps anything.") }</p>
        <input readonly=true aria-label="Link" value={address.to_owned()} onfocus={|event: FocusEvent| field(&event).select()} />
    </> }
}

#[derive(Properties, PartialEq)]
pub struct HandInProps {
    pub address: Option<String>,
    pub is_copied: Option<bool>,
    /// How many checks are met, of those that have been marked.
    pub met: usize,
    pub of: usize,
    /// With the student's name.
    pub save: Callback<String>,
}

#[component]
pub fn HandIn(HandInProps { address, is_copied, met, of, save }: &HandInProps) -> Html {
    let name = use_state(String::new);
    let (set_name, student) = (name.setter(), name.trim().to_owned());
    html! {
        <div class="share">
            if *of > 0 { <strong>{ format!("Checks met: {met} of {of}.") }</strong> }
            if let Some(address) = address { { link_field(address, *is_copied) } }
            <p>{ "Send your lecturer the link, or a file that has your name." }</p>
            <input class="student" aria-label="Your name" placeholder="Your name" autocomplete="name" value={(*name).clone()}
                oninput={move |event: InputEvent| set_name.set(field(&event).value())} />
            <button class="primary" onclick={save.reform(move |_| student.clone())}>{ "Save as .lockstep" }</button>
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
