//! Coloured text, to lie under a field whose own text is transparent.

use crate::base::{Diagnostic, Severity};
use crate::page::editor::highlight;
use yew::prelude::*;

/// One element for each line.
pub fn highlighted(text: &str, diagnostics: &[Diagnostic]) -> Html {
    let (mut lines, mut line) = (Vec::new(), Vec::new());
    for piece in highlight(text, diagnostics) {
        let fault = piece.fault.map(|it| if it == Severity::Error { "error" } else { "warning" });
        for (index, part) in text[piece.range].split('\n').enumerate() {
            lines.extend((index > 0).then(|| std::mem::take(&mut line)));
            line.push(match classes!(piece.style, fault) {
                class if class.is_empty() => Html::from(part.to_owned()),
                class => html! { <span {class}>{ part }</span> },
            });
        }
    }
    lines.into_iter().chain([line]).map(|line| html! { <div>{ for line }</div> }).collect()
}
