//! Watches the size of an element.

use crate::figure::Point;
use wasm_bindgen::{JsCast, closure::Closure};
use web_sys::{Element, ResizeObserver};

pub struct SizeWatcher {
    observer: ResizeObserver,
    _on_resize: Closure<dyn Fn()>,
}

impl SizeWatcher {
    /// Reports the size at once, and after each change, until it is dropped.
    pub fn new(element: &Element, report: impl Fn(Point) + 'static) -> Option<Self> {
        let measured = element.clone();
        let measure = move || {
            let size = measured.get_bounding_client_rect();
            report(Point { x: size.width(), y: size.height() });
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
