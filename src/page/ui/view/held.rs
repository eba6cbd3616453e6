//! A part of the page that can be held as it is.

use yew::prelude::*;

#[derive(Properties)]
pub struct Props {
    /// `None` keeps what is there.
    pub content: Option<Html>,
}

impl PartialEq for Props {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

pub struct Held;

impl Component for Held {
    type Message = ();
    type Properties = Props;

    fn create(_: &Context<Self>) -> Self {
        Self
    }

    fn changed(&mut self, context: &Context<Self>, _: &Props) -> bool {
        context.props().content.is_some()
    }

    fn view(&self, context: &Context<Self>) -> Html {
        context.props().content.clone().unwrap_or_default()
    }
}

/// Most checks end within a frame or two. Taking the last witness down for that long, and building
/// it again, would cost more than the check, and flicker.
pub fn held(is_held: bool, view: impl FnOnce() -> Html) -> Html {
    html! { <Held content={(!is_held).then(view)} /> }
}
