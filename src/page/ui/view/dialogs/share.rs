//! The link, and a QR code of it for the lecture hall.

use crate::page::ui::browser::field;
use fast_qr::{ECL, QRBuilder};
use yew::prelude::*;

/// Chat and mail programs cut links that are much longer.
const LONGEST_SAFE_LINK: usize = 8000;
/// The blank border that scanners need, in modules.
const QUIET_ZONE: usize = 4;

#[derive(Properties, PartialEq)]
pub struct ShareProps {
    pub address: Option<String>,
    pub is_copied: Option<bool>,
    pub is_exercise: bool,
    pub save: Callback<MouseEvent>,
}

#[component]
pub fn Share(ShareProps { address, is_copied, is_exercise, save }: &ShareProps) -> Html {
    let code = use_memo(address.clone(), |address| address.as_deref().and_then(qr_code));
    let advice = match address {
        Some(address) if *is_exercise && address.len() <= LONGEST_SAFE_LINK => Some(
            "The link has the exercise with all changes so far. To hand it out or in, send the link or a file.",
        ),
        None => Some("This document is too long for a link. Share it as a file."),
        Some(address) if address.len() > LONGEST_SAFE_LINK => Some(
            "This link is too long for a QR code, and some programs will cut it. A file is safer.",
        ),
        Some(_) => code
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
            { (*code).clone() }
            if let Some(advice) = advice {
                <p>{ advice }</p>
                <button class="primary" onclick={save}>{ "Save as .lockstep" }</button>
            }
        </div>
    }
}

fn qr_code(address: &str) -> Option<Html> {
    let code = QRBuilder::new(address).ecl(ECL::L).build().ok()?;
    let modules =
        code.data[..code.size * code.size].iter().enumerate().filter(|(_, module)| module.value());
    let square = |(at, _): (usize, _)| {
        format!("M{} {}h1v1h-1z", at % code.size + QUIET_ZONE, at / code.size + QUIET_ZONE)
    };
    let side = code.size + 2 * QUIET_ZONE;
    Some(html! {
        <svg class="qr" viewBox={format!("0 0 {side} {side}")} role="img" aria-label="QR code of the link" shape-rendering="crispEdges">
            <path d={modules.map(square).collect::<String>()} />
        </svg>
    })
}
