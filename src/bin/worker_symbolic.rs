//! The checking worker with the symbolic engine. It is loaded only when a check asks for it.

fn main() {
    #[cfg(target_arch = "wasm32")]
    lockstep::run_symbolic_worker();
}
