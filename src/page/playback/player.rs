//! Where the playback is.

use super::run::ShownRun;
use std::rc::Rc;

const SLOWEST: f64 = 0.5;
const FASTEST: f64 = 4.0;
const STEP_MILLISECONDS: f64 = 1300.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Player {
    pub run: usize,
    /// Counts on through the laps of a loop, so that stepping back retraces them.
    pub step: usize,
    pub playing: bool,
    pub speed: f64,
    /// The last change was one step forward, so tokens may glide.
    pub has_advanced: bool,
}

impl Default for Player {
    fn default() -> Self {
        Self { run: 0, step: 0, playing: false, speed: 1.0, has_advanced: false }
    }
}

impl Player {
    pub fn step_milliseconds(&self) -> f64 {
        STEP_MILLISECONDS / self.speed
    }

    /// Past either end, it comes round to the other.
    pub fn change_speed(&mut self, factor: f64) {
        self.speed = match self.speed * factor {
            speed if speed > FASTEST => SLOWEST,
            speed if speed < SLOWEST => FASTEST,
            speed => speed,
        };
    }

    /// Goes there, and pauses. A finite run has no step past its end.
    pub fn seek(&mut self, run: &ShownRun, step: usize) {
        let step = if run.loop_start.is_some() { step } else { run.position(step) };
        self.has_advanced = step.checked_sub(1) == Some(self.step);
        (self.step, self.playing) = (step, false);
    }

    pub fn choose_run(&mut self, run: usize) {
        (self.run, self.step, self.has_advanced) = (run, 0, false);
    }

    /// A step of its own accord. After a run's end, or a second lap, comes the next run.
    pub fn tick(&mut self, runs: &[Rc<ShownRun>]) {
        let Some(run) = runs.get(self.run) else { return };
        let end = match run.loop_start {
            Some(_) if runs.len() == 1 => usize::MAX,
            Some(start) => run.length + (run.length - start).min(2),
            None => run.length,
        };
        if self.step.saturating_add(1) < end {
            (self.step, self.has_advanced) = (self.step + 1, true);
        } else {
            self.choose_run((self.run + 1) % runs.len());
        }
    }
}
