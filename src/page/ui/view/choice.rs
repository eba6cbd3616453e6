//! A drop-down list.

use web_sys::HtmlSelectElement;
use yew::prelude::*;

pub fn choice(
    label: &'static str,
    options: impl Iterator<Item = String>,
    chosen: usize,
    choose: Callback<usize>,
) -> Html {
    let onchange = choose.reform(|event: Event| {
        event.target_unchecked_into::<HtmlSelectElement>().selected_index().max(0) as usize
    });
    // An option that the user has touched ignores its attribute, so the key makes a new one.
    let option = |(index, text): (usize, String)| {
        let selected = index == chosen;
        html! { <option key={format!("{index} {selected}")} {selected}>{ text }</option> }
    };
    html! { <select aria-label={label} {onchange}>{ for options.enumerate().map(option) }</select> }
}
