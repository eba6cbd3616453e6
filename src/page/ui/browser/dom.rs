//! Elements, their sizes, the focus, downloads and the clipboard.

use crate::figure::{Point, point};
use gloo_timers::callback::Timeout;
use js_sys::{Array, Promise};
use wasm_bindgen::{JsCast, JsValue, closure::Closure};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, BlobPropertyBag, CanvasRenderingContext2d, Document, Element, EventTarget, File,
    FileList, HtmlAnchorElement, HtmlCanvasElement, HtmlElement, HtmlImageElement,
    HtmlInputElement, Node, ResizeObserver, Url, Window,
};
use yew::{Callback, NodeRef, TargetCast};

pub fn window() -> Window {
    web_sys::window().expect("the page runs in a window")
}

pub fn document() -> Document {
    window().document().expect("a window has a document")
}

/// Milliseconds since 1970.
pub fn now() -> f64 {
    js_sys::Date::now()
}

pub fn find<T: JsCast>(selector: &str) -> Option<T> {
    document().query_selector(selector).ok()??.dyn_into().ok()
}

pub fn set_root_attribute(name: &str, value: Option<&str>) {
    if let Some(root) = document().document_element() {
        let _ = value.map_or_else(|| root.remove_attribute(name), |v| root.set_attribute(name, v));
    }
}

pub fn media_matches(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|list| list.matches())
}

/// As in the style sheets, where the page becomes one column.
pub fn is_narrow() -> bool {
    media_matches("(width < 860px)")
}

/// The page's unit of length, in pixels.
pub fn rem() -> f64 {
    let style =
        document().document_element().and_then(|root| window().get_computed_style(&root).ok()?);
    let size = style.and_then(|style| style.get_property_value("font-size").ok());
    size.map_or(16.0, |size| js_sys::parse_float(&size))
}

pub fn prefers_reduced_motion() -> bool {
    media_matches("(prefers-reduced-motion: reduce)")
}

/// The field that an event came from.
pub fn field(event: &web_sys::Event) -> HtmlInputElement {
    event.target_unchecked_into()
}

/// Whether the event's target is, or lies within, an element that matches.
pub fn is_within(event: &web_sys::Event, selector: &str) -> bool {
    let target = event.target_dyn_into::<Element>();
    target.is_some_and(|target| target.closest(selector).ok().flatten().is_some())
}

pub fn files(list: Option<FileList>) -> Vec<File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect()
}

pub fn is_inside(target: Option<EventTarget>, node: &Node) -> bool {
    node.contains(target.as_ref().and_then(JsCast::dyn_ref))
}

/// SVG elements have the same method.
pub fn focus_node(node: &NodeRef) {
    node.cast::<HtmlElement>().and_then(|element| element.focus().ok());
}

/// Scrolls no more than it must.
pub fn reveal(selector: &str) {
    let options = web_sys::ScrollIntoViewOptions::new();
    options.set_block(web_sys::ScrollLogicalPosition::Nearest);
    if let Some(element) = find::<Element>(selector) {
        element.scroll_into_view_with_scroll_into_view_options(&options);
    }
}

pub fn focus(selector: &str) {
    find::<HtmlElement>(selector).and_then(|element| element.focus().ok());
}

/// The browser counts positions in a text in UTF-16.
pub fn utf16_offset(text: &str, byte: usize) -> u32 {
    text.char_indices().take_while(|&(at, _)| at < byte).map(|(_, c)| c.len_utf16() as u32).sum()
}

pub fn byte_offset(text: &str, utf16: u32) -> usize {
    let mut units = 0;
    let past = |(_, character): &(usize, char)| {
        units += character.len_utf16() as u32;
        units > utf16
    };
    text.char_indices().find(past).map_or(text.len(), |(at, _)| at)
}

fn element<T: JsCast>(tag: &str) -> Result<T, JsValue> {
    Ok(document().create_element(tag)?.unchecked_into())
}

fn blob(text: &str, media_type: &str) -> Result<Blob, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    Blob::new_with_str_sequence_and_options(&Array::of1(&text.into()), &options)
}

fn download_blob(name: &str, blob: &Blob) -> Result<(), JsValue> {
    const KEPT_MILLISECONDS: u32 = 30_000;
    let (link, address) =
        (element::<HtmlAnchorElement>("a")?, Url::create_object_url_with_blob(blob)?);
    link.set_href(&address);
    link.set_download(name);
    link.click();
    Timeout::new(KEPT_MILLISECONDS, move || drop(Url::revoke_object_url(&address))).forget();
    Ok(())
}

pub fn download(name: &str, text: &str) -> Result<(), JsValue> {
    // With a type of text, some browsers would add `.txt` to the name.
    download_blob(name, &blob(text, "application/octet-stream")?)
}

pub async fn download_as_png(name: &str, svg: &str) -> Result<(), JsValue> {
    const SCALE: f64 = 2.0;
    const LONGEST_SIDE: f64 = 8000.0;
    let address = Url::create_object_url_with_blob(&blob(svg, "image/svg+xml")?)?;
    let image = HtmlImageElement::new()?;
    image.set_src(&address);
    let decoded = JsFuture::from(image.decode()).await;
    Url::revoke_object_url(&address)?;
    decoded?;
    let (width, height) = (f64::from(image.natural_width()), f64::from(image.natural_height()));
    let scale = SCALE.min(LONGEST_SIDE / width.max(height));
    let (width, height) = (width * scale, height * scale);
    let canvas = element::<HtmlCanvasElement>("canvas")?;
    canvas.set_width(width as u32);
    canvas.set_height(height as u32);
    let context: CanvasRenderingContext2d =
        canvas.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into();
    context.draw_image_with_html_image_element_and_dw_and_dh(&image, 0.0, 0.0, width, height)?;
    let png =
        JsFuture::from(Promise::new(&mut |resolve, _| drop(canvas.to_blob(&resolve)))).await?;
    download_blob(name, &png.dyn_into()?)
}

/// Whether it worked: only a secure page may write to the clipboard, and only if it is allowed to.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

pub struct SizeWatcher {
    observer: ResizeObserver,
    _on_resize: Closure<dyn Fn()>,
}

impl SizeWatcher {
    /// Reports the size at once, and after each change, until it is dropped.
    pub fn new(element: &Element, report: Callback<Point>) -> Option<Self> {
        let measured = element.clone();
        let measure = move || {
            let size = measured.get_bounding_client_rect();
            report.emit(point(size.width(), size.height()));
        };
        measure();
        let on_resize = Closure::<dyn Fn()>::new(measure);
        let observer = ResizeObserver::new(on_resize.as_ref().unchecked_ref()).ok()?;
        observer.observe(element);
        Some(Self { observer, _on_resize: on_resize })
    }
}

impl Drop for SizeWatcher {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}
