//! The page: yew components, and the worker with its client.

mod address;
mod app;
mod browser;
mod canvas;
mod client;
mod inbox;
mod resize;
mod storage;
mod view;
mod worker;

pub use worker::run_worker;

/// Starts the page.
pub fn run_page() {
    std::panic::set_hook(Box::new(|panic| {
        web_sys::console::error_1(&panic.to_string().into());
        // The style sheet then tells the user that their work is saved, and to reload.
        browser::set_root_attribute("data-crashed", Some(""));
    }));
    yew::Renderer::<app::App>::new().render();
}
