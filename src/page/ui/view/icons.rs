//! Line icons on a grid of 20.

use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Icon {
    Back,
    Check,
    Close,
    Copy,
    Down,
    Fit,
    Forward,
    Help,
    Loop,
    Minus,
    Moon,
    More,
    Pause,
    Pencil,
    Play,
    Plus,
    Redo,
    Start,
    Sun,
    Tidy,
    Trash,
    Undo,
    Warning,
}

impl Icon {
    fn path(self) -> &'static str {
        match self {
            Self::Back => "M12.5 4.5L7 10l5.5 5.5",
            Self::Check => "M4 10.5l4 4 8-9",
            Self::Close => "M5 5l10 10M15 5L5 15",
            Self::Copy => "M7 7h9v9H7zM4 13V4h9",
            Self::Down => "M6 8l4 4 4-4",
            Self::Fit => "M4 8V4h4M12 4h4v4M16 12v4h-4M8 16H4v-4",
            Self::Forward => "M7.5 4.5L13 10l-5.5 5.5",
            Self::Help => "M7 7.2a3 3 0 1 1 4.5 2.6c-1 .6-1.5 1.2-1.5 2.4M10 15.5v.1",
            Self::Loop => "M15.5 10A5.5 5.5 0 1 1 13.6 5.8M14.5 2.8v3.7h-3.7",
            Self::Minus => "M5 10h10",
            Self::Moon => "M16 12A6.5 6.5 0 0 1 8 4a6.5 6.5 0 1 0 8 8z",
            Self::More => {
                "M4.5 10a.5 .5 0 1 0 0-.1M9.5 10a.5 .5 0 1 0 0-.1M14.5 10a.5 .5 0 1 0 0-.1"
            }
            Self::Pause => "M6.5 5h1v10h-1zM12.5 5h1v10h-1z",
            Self::Pencil => "M4 16l.8-3.6L13 4.2 15.8 7l-8.2 8.2zM11.5 5.7l2.8 2.8",
            Self::Play => "M7 4.5v11l8.5-5.5z",
            Self::Plus => "M10 5v10M5 10h10",
            Self::Redo => "M12.5 4.5L16 8l-3.5 3.5M16 8H8a4 4 0 0 0 0 8h3",
            Self::Start => "M5.5 4.5v11M14.5 4.5L9 10l5.5 5.5",
            Self::Sun => {
                "M10 7a3 3 0 1 0 .01 0M10 2.5V4M10 16v1.5M2.5 10H4M16 10h1.5M4.7 4.7l1 1M14.3 14.3l1 1M4.7 15.3l1-1M14.3 5.7l1-1"
            }
            Self::Tidy => {
                "M9 4l1.5 4.5L15 10l-4.5 1.5L9 16l-1.5-4.5L3 10l4.5-1.5zM15.5 3v3M14 4.5h3"
            }
            Self::Trash => "M4 6h12M8 6V4h4v2M5.5 6l.8 10h7.4l.8-10",
            Self::Undo => "M7.5 4.5L4 8l3.5 3.5M4 8h8a4 4 0 0 1 0 8H9",
            Self::Warning => "M10 4.5v7M10 15.5v.1",
        }
    }

    pub fn svg(self) -> Html {
        html! { <svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d={self.path()} /></svg> }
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
