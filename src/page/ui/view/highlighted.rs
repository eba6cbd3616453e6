//! Coloured text, to lie under a field whose own text is transparent.

use crate::{
    base::diagnostic::{Diagnostic, Severity},
    page::editor::highlight,
};
use yew::prelude::*;

/// One element for each line.
pub fn highlighted(text: &str, diagnostics: &[Diagnostic]) -> Html {
    let mut lines: Vec<Vec<Html>> = vec![Vec::new()];
    for piece in highlight(text, diagnostics) {
        let fault = piece
            .fault
            .map(|severity| if severity == Severity::Error { "error" } else { "warning" });
        for (index, part) in text[piece.range].split('\n').enumerate() {
            lines.extend((index > 0).then(Vec::new));
            let class = classes!(piece.style, fault);
            let shown = if class.is_empty() {
                Html::from(part.to_owned())
            } else {
                html! { <span {class}>{ part }</span> }
            };
            lines.last_mut().into_iter().for_each(|line| line.push(shown.clone()));
        }
    }
    html! { <>{ for lines.into_iter().map(|line| html! { <div>{ for line }</div> }) }</> }
}
