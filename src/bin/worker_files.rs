//! The Web Worker that reads other tools' files and writes pictures.

fn main() {
    #[cfg(target_arch = "wasm32")]
    lockstep::run_file_worker();
}
