//! The checking worker less the readers of models that are text, and less games and walks. A first visit loads this one.

fn main() {
    #[cfg(target_arch = "wasm32")]
    lockstep::run_drawn_worker();
}
