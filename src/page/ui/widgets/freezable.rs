//! A part of the page that can be kept as it is for a moment.

use yew::prelude::*;

#[derive(Properties)]
pub struct FreezableProps {
    /// `None` keeps what is there.
    pub content: Option<Html>,
}

impl PartialEq for FreezableProps {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

pub struct Freezable;

impl Component for Freezable {
    type Message = ();
    type Properties = FreezableProps;

    fn create(_: &Context<Self>) -> Self {
        Self
    }

    fn changed(&mut self, context: &Context<Self>, _: &FreezableProps) -> bool {
        context.props().content.is_some()
    }

    fn view(&self, context: &Context<Self>) -> Html {
        context.props().content.clone().unwrap_or_default()
    }
}

/// Most checks end within a frame or two. Taking the last witness down for that long, and building
/// it again, would cost more than the check, and flicker.
pub fn freezable(is_frozen: bool, view: impl FnOnce() -> Html) -> Html {
    html! { <Freezable content={(!is_frozen).then(view)} /> }
}
