//! Messages and explanations, with their code and their formulas set apart.

use super::typeset::subscript;
use crate::page::playback::{Actor, FORMULA_MARK};
use yew::prelude::*;

/// Messages are written to follow "error:", and the page shows them as sentences.
pub fn sentence(message: &str) -> Html {
    let mut characters = message.chars();
    let capitalized: String =
        characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect();
    let pieces = capitalized.split('`').enumerate().map(|(index, piece)| {
        if index % 2 == 1 {
            html! { <code>{ piece }</code> }
        } else {
            Html::from(piece.to_owned())
        }
    });
    html! { <>{ for pieces }</> }
}

/// A sentence of a story.
pub fn narration(text: &str, actors: &[Actor]) -> Html {
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        0 => Html::from(piece.to_owned()),
        _ => html! { <span class="math quoted">{ with_subscripts(piece, actors) }</span> },
    };
    html! { <>{ for text.split(FORMULA_MARK).enumerate().map(piece) }</> }
}

/// Turns each `name[A]` into a name with a subscript.
fn with_subscripts(formula: &str, actors: &[Actor]) -> Html {
    let piece = |piece: &str| {
        let (before, name) = piece.strip_suffix(']')?.rsplit_once('[')?;
        let trace = actors.iter().position(|actor| actor.name == name)?;
        let symbols = before.trim_end_matches(|c: char| c.is_alphanumeric() || "_.".contains(c));
        Some(
            html! { <>{ symbols }<i>{ &before[symbols.len()..] }</i>{ subscript(trace, name) }</> },
        )
    };
    let pieces = formula.split_inclusive(']');
    html! { <>{ for pieces.map(|each| piece(each).unwrap_or_else(|| each.to_owned().into())) }</> }
}
