//! The page, on yew. `state` holds all that it knows and the messages that change it. `update`
//! handles a message, `view` draws the state, and `app.rs`, the one root component, joins the two.
//! `canvas` and `widgets` are components that know nothing of that state. Read `app.rs` first.

mod app;
mod browser;
mod canvas;
mod listeners;
mod state;
mod update;
mod view;
mod widgets;
mod worker;

pub use worker::{files::run_file_worker, run_drawn_worker, run_symbolic_worker, run_worker};

/// Starts the page.
pub fn run_page() {
    std::panic::set_hook(Box::new(|panic| {
        web_sys::console::error_1(&panic.to_string().into());
        // The style sheet then tells the user that their work is saved, and to reload.
        browser::set_root_attribute("data-crashed", Some(""));
    }));
    yew::Renderer::<app::App>::new().render();
}
