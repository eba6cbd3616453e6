//! Signs and terms that explain themselves. Any element with `data-tip` does, on hover, focus and tap.

use crate::page::ui::browser;
use web_sys::Element;
use yew::prelude::*;

const GLOSSARY: [(&str, &str); 7] = [
    (
        "SIM_AE",
        "The paper’s simulation for ∀∃: a relation between states in which the ∃ side has an answer to every move of the ∀ side.",
    ),
    (
        "SIM_EA",
        "The paper’s simulation for ∃∀: one lasso of the ∃ side, related to all that the ∀ side can do meanwhile.",
    ),
    (
        "Unrolling",
        "Following the models for a fixed number of steps. That can show a formula false, but never true.",
    ),
    (
        "subset construction",
        "Following one side’s path, together with the set of all the states that the other side could be in.",
    ),
    (
        "complete procedure",
        "Turning the formula into automata. It decides every formula, given time.",
    ),
    (
        "checked",
        "A small checker, apart from the search that found it, has confirmed the evidence on the models as they are.",
    ),
    ("invariant", "A set of situations that holds the start, and that no move leaves."),
];

/// What is on show, and the middle of the top of what it explains.
#[derive(Clone, PartialEq)]
pub struct Tip {
    text: String,
    x: f64,
    y: f64,
}

impl Tip {
    /// That of the event's target, if it has one.
    pub fn of(event: &Event) -> Option<Self> {
        let element = event.target_dyn_into::<Element>()?.closest("[data-tip]").ok()??;
        let bounds = element.get_bounding_client_rect();
        Some(Self {
            text: element.get_attribute("data-tip")?,
            x: bounds.x() + bounds.width() / 2.0,
            y: bounds.y(),
        })
    }

    pub fn is_shown() -> bool {
        browser::find::<Element>("#tip").is_some()
    }

    pub fn view(&self) -> Html {
        html! { <p id="tip" role="tooltip" style={format!("--x:{:.0}px;--y:{:.0}px", self.x, self.y)}>{ &self.text }</p> }
    }
}

/// That of the term that `text` begins with.
pub fn meaning_of(text: &str) -> Option<&'static str> {
    GLOSSARY.iter().find(|(term, _)| text.starts_with(term)).map(|&(_, meaning)| meaning)
}

/// Text in which each term of the glossary has its tip.
pub fn glossed(text: &str) -> Html {
    let found = GLOSSARY.iter().filter_map(|entry| Some((text.find(entry.0)?, entry))).min();
    let Some((start, &(term, meaning))) = found else { return text.to_owned().into() };
    html! { <>
        { &text[..start] }
        <span class="term" tabindex="0" data-tip={meaning} aria-describedby="tip">{ term }</span>
        { glossed(&text[start + term.len()..]) }
    </> }
}
