//! A button that opens a list of actions, and a list to choose from.

use crate::page::ui::browser;
use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, HtmlSelectElement, Node};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct MenuProps {
    pub label: AttrValue,
    pub face: Html,
    pub children: Html,
}

pub fn item(label: &str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button role="menuitem" tabindex="-1" {onclick}>{ label }</button> }
}

#[component]
pub fn Menu(props: &MenuProps) -> Html {
    let (is_open, root, opener) = (use_state(|| false), use_node_ref(), use_node_ref());
    use_effect_with(*is_open, {
        let (root, is_open) = (root.clone(), is_open.clone());
        move |&opened| {
            let listener = opened.then(|| {
                move_focus(&root, 1);
                EventListener::new(&browser::document(), "pointerdown", move |event| {
                    is_open
                        .set(root.get().is_some_and(|it| browser::is_inside(event.target(), &it)));
                })
            });
            move || drop(listener)
        }
    });
    let close = {
        let (is_open, opener) = (is_open.clone(), opener.clone());
        move || {
            // An action may have sent the focus to a field.
            let is_elsewhere =
                browser::find::<Element>("input:focus, textarea:focus, dialog :focus").is_some();
            is_open.set(false);
            if !is_elsewhere {
                browser::focus_node(&opener);
            }
        }
    };
    let onkeydown = {
        let (root, close) = (root.clone(), close.clone());
        move |event: KeyboardEvent| {
            match event.key().as_str() {
                "ArrowDown" => drop(move_focus(&root, 1)),
                "ArrowUp" => drop(move_focus(&root, -1)),
                "Escape" => close(),
                "Tab" => return close(),
                _ => return,
            }
            event.prevent_default();
        }
    };
    let (opened, set_open) = (*is_open, is_open.setter());
    html! {
        <div class="menu" ref={root}>
            <button ref={opener} aria-label={props.label.clone()} aria-haspopup="menu"
                aria-expanded={is_open.to_string()} onclick={move |_| set_open.set(!opened)}>{ props.face.clone() }</button>
            if *is_open {
                <div class="menu-list" role="menu" aria-label={props.label.clone()} {onkeydown} onclick={move |_| close()}>
                    { props.children.clone() }
                </div>
            }
        </div>
    }
}

fn move_focus(root: &NodeRef, by: i32) -> Option<()> {
    let items = root.cast::<Element>()?.query_selector_all("[role^=menuitem]").ok()?;
    let focused = browser::document().active_element().map(Node::from);
    let current = (0..items.length()).find(|&index| items.get(index) == focused);
    let next = current.map_or(0, |index| (index as i32 + by).rem_euclid(items.length() as i32));
    items.get(next as u32)?.dyn_into::<HtmlElement>().ok()?.focus().ok()
}

/// A drop-down list.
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
