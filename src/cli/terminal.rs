//! Standard output, standard error, and the progress bar.

use super::status::{Exit, Status};
use crate::api::Options;
use crate::base::{Budget, printable};
use indicatif::{ProgressBar, ProgressStyle};
use std::cell::{Cell, RefCell};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::{rc::Rc, time::Instant};

/// A reader that has gone away, as `head` does, is no error: the exit status still tells the verdict.
pub fn print(text: &str) -> Exit<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(refuse(&format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn remark(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

pub fn refuse(message: &str) -> Status {
    remark(&format!("error: {}\n", printable(message.chars())));
    Status::BadInput
}

/// Counts up to `total` on standard error, if that is a terminal.
pub fn counting_bar(total: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:20} {pos}/{len} {wide_msg}");
    ProgressBar::new(total as u64).with_style(style.expect("the template is well formed"))
}

/// Shows what a search is doing, and how much of its time has gone. Quick work never shows it.
#[derive(Default)]
pub struct ProgressMeter {
    bar: Rc<RefCell<Option<ProgressBar>>>,
    is_wanted: Rc<Cell<bool>>,
}

impl ProgressMeter {
    pub fn budget(&self, options: &Options) -> Budget {
        let (shared, started) = (self.bar.clone(), Instant::now());
        let allowed = u64::try_from(options.timeout.as_millis()).unwrap_or(u64::MAX);
        self.is_wanted.set(io::stderr().is_terminal());
        let is_wanted = self.is_wanted.clone();
        options.budget(move |progress| {
            if is_wanted.get() {
                let mut shared = shared.borrow_mut();
                let bar = shared.get_or_insert_with(|| {
                    let style = ProgressStyle::with_template("{bar:20} {prefix} {wide_msg}");
                    ProgressBar::new(allowed)
                        .with_style(style.expect("the template is well formed"))
                });
                let elapsed = started.elapsed();
                bar.set_position(elapsed.as_millis() as u64);
                bar.set_prefix(format!("{:.1} s", elapsed.as_secs_f64()));
                bar.set_message(format!(
                    "{} ({})",
                    printable(progress.step.chars()),
                    progress.items
                ));
            }
        })
    }

    /// Shows nothing more until the next budget.
    pub fn finish(&self) {
        self.clear();
        self.is_wanted.set(false);
    }

    /// Call it before printing anything.
    pub fn clear(&self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}
