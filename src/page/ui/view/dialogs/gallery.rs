//! The gallery: a card for each entry, with failing twins beside their originals, and a search.

use crate::figure::{Arrow, Figure, Rect, Scene, layout};
use crate::logic::Notation;
use crate::page::playback::TraceInfo;
use crate::page::ui::browser::{field, is_narrow};
use crate::page::ui::state::{NavigationMsg, PageMsg};
use crate::page::ui::widgets::narration;
use crate::reason::words::FORMULA_MARK;
use crate::text::document::{Editable, ModelBody, WrittenModel, parse};
use crate::text::formats::gallery::{Example, entries};
use yew::prelude::*;

const MOST_PICTURES: usize = 3;
const MOST_LINES_OF_TEXT: usize = 7;

#[derive(Properties, PartialEq)]
pub struct GalleryProps {
    /// What the search starts with.
    pub search: &'static str,
    pub current: Option<&'static str>,
    pub dispatch: Callback<PageMsg>,
}

struct Card {
    example: &'static Example,
    /// See [`searchable`].
    words: String,
    face: Html,
}

impl Card {
    fn new(example: &'static Example) -> Self {
        let document = parse(example.text).document;
        let title = document.title.as_ref().map_or(example.name, |title| &title.text);
        let is_to_write =
            document.exercise.as_ref().is_some_and(|it| it.editable == Editable::Formula);
        let check = document.checks.first().filter(|_| !is_to_write);
        // The pictures stand for the models, so the formula need not name them.
        let formula = check.and_then(|check| check.formula.clone()).map(|mut formula| {
            formula.prefix.iter_mut().for_each(|binder| binder.model = None);
            format!("{FORMULA_MARK}{}{FORMULA_MARK}", formula.print(Notation::Unicode))
        });
        let face = html! { <>
            <span class="pictures" aria-hidden="true">{ for document.models.iter().take(MOST_PICTURES).map(picture) }</span>
            <strong>{ title }</strong>{ " " }
            <span class="card-formula">{ narration(formula.as_deref().unwrap_or("The formula is yours to write."), &TraceInfo::of_check(&document, check)) }</span>{ " " }
            <small>{ example.card.summary }</small>
            if example.card.is_twin { <span class="twin-mark">{ "fails" }</span> }
        </> };
        let words = [
            example.name,
            example.card.group,
            example.card.summary,
            formula.as_deref().unwrap_or_default(),
            example.text,
        ];
        Self { example, words: searchable(&words.join(" ")), face }
    }
}

/// So "Non-interference" finds "noninterference".
fn searchable(text: &str) -> String {
    text.to_lowercase().replace('-', "")
}

/// Labelled states are filled, since text would be too small to read.
fn picture(model: &WrittenModel) -> Html {
    let figure = match &model.body {
        ModelBody::Drawn(drawn) => Figure::from_model(drawn, ""),
        ModelBody::Text { source, .. } => {
            let lines = Vec::from_iter(source.trim().lines().take(MOST_LINES_OF_TEXT));
            return html! { <code>{ lines.join("\n") }</code> };
        }
    };
    let Scene { shapes, edges, entries, bounds, .. } = Scene::new(&figure, &layout(&figure));
    let arrows =
        |part: fn(&Arrow) -> String| String::from_iter(edges.iter().chain(&entries).map(part));
    let Rect { x, y, width, height } = bounds.grown(6.0);
    let states = shapes.iter().zip(&figure.states).map(|(shape, state)| {
        let Rect { x, y, width, height } = shape.bounds();
        let [x, y, width, height, rx] = [x, y, width, height, shape.corner_radius].map(|it| format!("{it:.0}"));
        html! { <rect class={classes!((!state.labels.is_empty()).then_some("labelled"))} {x} {y} {width} {height} {rx} /> }
    });
    html! {
        <svg viewBox={format!("{x:.0} {y:.0} {width:.0} {height:.0}")} style={format!("flex:{width:.0}")}>
            <path class="lines" d={arrows(Arrow::line)} /><path d={arrows(Arrow::head)} />{ for states }
        </svg>
    }
}

#[component]
pub fn Gallery(GalleryProps { search, current, dispatch }: &GalleryProps) -> Html {
    let (cards, search) = (
        use_memo((), |()| Vec::from_iter(entries().map(Card::new))),
        use_state(|| search.to_string()),
    );
    let sought = searchable(&search);
    let is_found = |card: &Card| sought.split_whitespace().all(|word| card.words.contains(word));
    let card = |card: &Card| {
        let example = card.example;
        html! {
            <button data-example={example.name} aria-current={(*current == Some(example.name)).then_some("true")}
                onclick={dispatch.reform(move |_| NavigationMsg::OpenExample(example).into())}>{ card.face.clone() }</button>
        }
    };
    let group = |cards: &[Card]| {
        html! {
            <section hidden={!cards.iter().any(is_found)}>
                <h3>{ cards[0].example.card.group }</h3>
                <ul>
                    for twins in cards.chunk_by(|_, next| next.example.card.is_twin) {
                        <li class={classes!((twins.len() > 1).then_some("twins"))} hidden={!twins.iter().any(is_found)}>{ for twins.iter().map(card) }</li>
                    }
                </ul>
            </section>
        }
    };
    let set_search = search.setter();
    // A phone's search does not take the focus, since its keyboard would cover the cards.
    html! {
        <div class="gallery">
            <input type="search" aria-label="Search the gallery" placeholder="Search: leak, prophecy, fair, exercises…" value={(*search).clone()}
                oninput={move |event: InputEvent| set_search.set(field(&event).value())} spellcheck="false" autocapitalize="off" autofocus={!is_narrow()} />
            { for cards.chunk_by(|a, b| a.example.card.group == b.example.card.group).map(group) }
            <p role="status">if !cards.iter().any(is_found) { { "No entry has all of those words." } }</p>
        </div>
    }
}
