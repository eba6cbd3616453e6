//! Line icons on a grid of 20.

use yew::prelude::*;

/// SVG path data.
#[derive(Clone, Copy)]
pub struct Icon(&'static str);

impl Icon {
    pub const BACK: Self = Self("M12.5 4.5L7 10l5.5 5.5");
    pub const BOOK: Self = Self(
        "M10 6C8.5 4.7 6 4.4 3.5 4.7v10c2.5-.3 5 0 6.5 1.3 1.5-1.3 4-1.6 6.5-1.3v-10C14 4.4 11.5 4.7 10 6v10",
    );
    pub const CHECK: Self = Self("M4 10.5l4 4 8-9");
    pub const CLOSE: Self = Self("M5 5l10 10M15 5L5 15");
    pub const COPY: Self = Self("M7 7h9v9H7zM4 13V4h9");
    pub const DOWN: Self = Self("M6 8l4 4 4-4");
    pub const FIT: Self = Self("M4 8V4h4M12 4h4v4M16 12v4h-4M8 16H4v-4");
    pub const FORWARD: Self = Self("M7.5 4.5L13 10l-5.5 5.5");
    pub const GROW: Self = Self("M11.5 4H16v4.5M16 4l-4.5 4.5M8.5 16H4v-4.5M4 16l4.5-4.5");
    pub const HELP: Self = Self("M7 7.2a3 3 0 1 1 4.5 2.6c-1 .6-1.5 1.2-1.5 2.4M10 15.5v.1");
    pub const LOOP: Self = Self("M15.5 10A5.5 5.5 0 1 1 13.6 5.8M14.5 2.8v3.7h-3.7");
    pub const MINUS: Self = Self("M5 10h10");
    pub const MOON: Self = Self("M16 12A6.5 6.5 0 0 1 8 4a6.5 6.5 0 1 0 8 8z");
    pub const MORE: Self =
        Self("M4.5 10a.5 .5 0 1 0 0-.1M9.5 10a.5 .5 0 1 0 0-.1M14.5 10a.5 .5 0 1 0 0-.1");
    pub const PAUSE: Self = Self("M6.5 5h1v10h-1zM12.5 5h1v10h-1z");
    pub const PENCIL: Self = Self("M4 16l.8-3.6L13 4.2 15.8 7l-8.2 8.2zM11.5 5.7l2.8 2.8");
    pub const PIN: Self = Self("M7 4h6M8 4v4.5L5.5 12h9L12 8.5V4M10 12v5");
    pub const PLAY: Self = Self("M7 4.5v11l8.5-5.5z");
    pub const PLUS: Self = Self("M10 5v10M5 10h10");
    pub const REDO: Self = Self("M12.5 4.5L16 8l-3.5 3.5M16 8H8a4 4 0 0 0 0 8h3");
    pub const SHRINK: Self = Self("M16 8.5h-4.5V4M11.5 8.5L16 4M4 11.5h4.5V16M8.5 11.5L4 16");
    pub const START: Self = Self("M5.5 4.5v11M14.5 4.5L9 10l5.5 5.5");
    pub const SUN: Self = Self(
        "M10 7a3 3 0 1 0 .01 0M10 2.5V4M10 16v1.5M2.5 10H4M16 10h1.5M4.7 4.7l1 1M14.3 14.3l1 1M4.7 15.3l1-1M14.3 5.7l1-1",
    );
    pub const TIDY: Self =
        Self("M9 4l1.5 4.5L15 10l-4.5 1.5L9 16l-1.5-4.5L3 10l4.5-1.5zM15.5 3v3M14 4.5h3");
    pub const TRASH: Self = Self("M4 6h12M8 6V4h4v2M5.5 6l.8 10h7.4l.8-10");
    pub const UNDO: Self = Self("M7.5 4.5L4 8l3.5 3.5M4 8h8a4 4 0 0 1 0 8H9");
    pub const WARNING: Self = Self("M10 4.5v7M10 15.5v.1");

    pub fn svg(self) -> Html {
        html! { <svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d={self.0} /></svg> }
    }
}

/// With no handler it is disabled.
pub fn icon_button(
    icon: Icon,
    label: &'static str,
    onclick: impl Into<Option<Callback<MouseEvent>>>,
) -> Html {
    let onclick = onclick.into();
    html! {
        <button class="icon-button" aria-label={label} title={label} disabled={onclick.is_none()} {onclick}>{ icon.svg() }</button>
    }
}
