//! Messages, explanations and source text, with their code and their formulas set apart.

use crate::base::{Diagnostic, Severity};
use crate::page::editor::highlight;
use crate::page::playback::TraceInfo;
use crate::reason::words::{FORMULA_MARK, Mention, STATE_MARK, capitalized};
use yew::prelude::*;

const TRACE_COLOURS: usize = 6;

/// The class that gives a trace its colour.
pub fn trace_class(trace: usize) -> String {
    format!("trace-{}", trace % TRACE_COLOURS)
}

pub fn trace_chip(trace: usize, info: &TraceInfo) -> Html {
    html! { <span class={classes!("trace-chip", trace_class(trace))}>{ info.label() }</span> }
}

pub fn subscript(trace: usize, name: &str) -> Html {
    html! { <sub class={classes!("trace", trace_class(trace))}>{ name }</sub> }
}

/// Messages are written to follow "error:", and the page shows them as sentences.
pub fn sentence(message: &str) -> Html {
    alternating(&capitalized(message), '`', plain, |code| html! { <code>{ code }</code> })
}

/// A sentence of a story.
pub fn narration(text: &str, traces: &[TraceInfo]) -> Html {
    let state = |text: &str| {
        let Mention { name, few_values, all_values, .. } = Mention::read(text);
        html! { <>
            <span class="state-name" data-tip={(!all_values.is_empty()).then(|| format!("{name}: {all_values}"))}>{ name }</span>
            if !few_values.is_empty() { { "\u{a0}" }<span class="state-values">{ few_values }</span> }
        </> }
    };
    let formula =
        |it: &str| html! { <span class="math quoted">{ with_subscripts(it, traces) }</span> };
    alternating(text, FORMULA_MARK, |words| alternating(words, STATE_MARK, plain, state), formula)
}

/// Text in which `mark` stands on both sides of some pieces.
fn alternating(
    text: &str,
    mark: char,
    outside: impl Fn(&str) -> Html,
    inside: impl Fn(&str) -> Html,
) -> Html {
    let piece = |(index, piece)| if index % 2 == 0 { outside(piece) } else { inside(piece) };
    text.split(mark).enumerate().map(piece).collect()
}

fn plain(text: &str) -> Html {
    text.to_owned().into()
}

/// Turns each `name[A]` into a name with a subscript.
fn with_subscripts(formula: &str, traces: &[TraceInfo]) -> Html {
    let piece = |piece: &str| {
        let (before, name) = piece.strip_suffix(']')?.rsplit_once('[')?;
        let trace = traces.iter().position(|info| info.name == name)?;
        let symbols = before.trim_end_matches(|c: char| c.is_alphanumeric() || "_.".contains(c));
        let variable = &before[symbols.len()..];
        Some(html! { <>{ symbols }<i>{ variable }</i>{ subscript(trace, name) }</> })
    };
    let pieces = formula.split_inclusive(']');
    pieces.map(|each| piece(each).unwrap_or_else(|| each.to_owned().into())).collect()
}

/// Coloured text, to lie under a field whose own text is transparent. One element for each line.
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
