//! Limits on a check, or on a part of it.

use super::{Account, Budgeted, Exhausted, Progress, Resource, Work, ledger::Ledger};
use std::{borrow::Cow, cell::Cell, rc::Rc, time::Duration};
use web_time::Instant;

/// Reading the clock is slow in a browser, so hot loops read it only this often.
const WORK_PER_CLOCK_READ: Work = 1024;
const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// A budget that is made from another shares its ledger and its deadline, under lower limits.
#[derive(Clone)]
pub struct Budget {
    ledger: Rc<Ledger>,
    deadline: Rc<Deadline>,
    /// The ledger's work at which this budget ends.
    work_limit: Work,
    memory_limit: usize,
}

struct Deadline {
    /// Gives the time since the check began.
    clock: Box<dyn Fn() -> Duration>,
    time: Duration,
    next_read: Cell<Work>,
    last_report: Cell<Duration>,
    report: Box<dyn Fn(Progress)>,
}

impl Budget {
    pub fn new(time: Duration, bytes: usize, report: impl Fn(Progress) + 'static) -> Self {
        let started = Instant::now();
        Self::on_clock(move || started.elapsed(), time, bytes, report)
    }

    pub fn on_clock(
        clock: impl Fn() -> Duration + 'static,
        time: Duration,
        bytes: usize,
        report: impl Fn(Progress) + 'static,
    ) -> Self {
        let (ledger, next_read, last_report) = Default::default();
        let (clock, report) = (Box::new(clock), Box::new(report));
        let deadline = Rc::new(Deadline { clock, time, next_read, last_report, report });
        Self { ledger, deadline, work_limit: Work::MAX, memory_limit: bytes }
    }

    pub fn unlimited() -> Self {
        Self::new(Duration::MAX, usize::MAX, |_| {})
    }

    /// For a look at a model's text outside any check, where no deadline is given.
    pub fn for_reading() -> Self {
        Self::new(Duration::MAX, 1 << 29, |_| {}).with_work(1 << 25)
    }

    /// A budget that ends after this much more work, or with this one if that is sooner.
    pub fn with_work(&self, work: Work) -> Self {
        Self { work_limit: self.work_limit.min(self.work().saturating_add(work)), ..self.clone() }
    }

    /// A budget for this much memory beyond what is held now, within the limit of this one.
    pub fn with_memory(&self, bytes: usize) -> Self {
        let limit = self.ledger.held.get().saturating_add(bytes);
        Self { memory_limit: self.memory_limit.min(limit), ..self.clone() }
    }

    /// A budget for half the work that is left.
    pub fn halved(&self) -> Self {
        self.with_work(self.work_left() / 2)
    }

    /// All the work of the check so far.
    #[inline]
    pub fn work(&self) -> Work {
        self.ledger.work.get()
    }

    pub fn work_left(&self) -> Work {
        self.work_limit.saturating_sub(self.work())
    }

    pub fn memory_left(&self) -> usize {
        self.memory_limit.saturating_sub(self.ledger.held.get())
    }

    /// For showing to people. No search may choose by it.
    pub fn elapsed(&self) -> Duration {
        (self.deadline.clock)()
    }

    /// `step` reads on from "while".
    pub fn open(&self, step: impl Into<Cow<'static, str>>) -> Account {
        Account::open(&self.ledger, step.into())
    }

    /// Counts work, and leaves it to a later call to stop the search.
    #[inline]
    pub fn charge(&self, work: usize) {
        self.ledger.work.set(self.work() + work as Work);
    }

    /// Counts work. If the budget has ended, one of the open accounts is blamed.
    #[inline]
    pub fn spend(&self, work: usize) -> Budgeted<()> {
        self.charge(work);
        if self.is_ample(0) { Ok(()) } else { self.inspect(None, 0) }
    }

    /// Counts one unit of work for a step that has grown to `items`, and holds `bytes` in no account.
    #[inline]
    pub fn tick(&self, step: &str, items: usize, bytes: usize) -> Budgeted<()> {
        self.charge(1);
        if self.is_ample(bytes) { Ok(()) } else { self.inspect(Some((step, items)), bytes) }
    }

    #[inline]
    fn is_ample(&self, bytes: usize) -> bool {
        self.work() < self.work_limit.min(self.deadline.next_read.get()) && self.has_room(bytes)
    }

    #[inline]
    fn has_room(&self, bytes: usize) -> bool {
        self.ledger.held.get().saturating_add(bytes) <= self.memory_limit
    }

    #[cold]
    fn inspect(&self, step: Option<(&str, usize)>, bytes: usize) -> Budgeted<()> {
        let blame = |resource| {
            let may_be_an_account = step.is_none() || resource == Resource::Memory;
            let account = may_be_an_account.then(|| self.ledger.blame(resource, bytes)).flatten();
            let (step, items) = step.unwrap_or(("starting", 0));
            account.unwrap_or_else(|| Exhausted::new(resource, step, items))
        };
        let Deadline { clock, time, next_read, last_report, report } = &*self.deadline;
        if self.work() >= next_read.get() {
            let now = clock();
            // The next read stays due, so that every later call fails too.
            if now >= *time {
                return Err(blame(Resource::Time));
            }
            next_read.set(self.work() + WORK_PER_CLOCK_READ);
            if now - last_report.get() >= REPORT_INTERVAL {
                last_report.set(now);
                report(*blame(Resource::Time).progress);
            }
        }
        if !self.has_room(bytes) {
            return Err(blame(Resource::Memory));
        }
        if self.work() >= self.work_limit { Err(blame(Resource::Work)) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_is_blamed_on_a_busy_step_and_memory_on_the_largest() {
        let blamed = |budget: Budget| {
            let [large, busy] = ["large", "busy"].map(|step| budget.open(step));
            large.record(1, 1 << 20);
            assert!(budget.spend(1 << 20).is_err());
            busy.record(2, 1 << 10);
            budget.spend(1 << 13).unwrap_err().progress.step
        };
        assert_eq!(blamed(Budget::new(Duration::ZERO, usize::MAX, |_| {})), "busy");
        assert_eq!(blamed(Budget::unlimited().with_memory(1 << 20)), "large");
    }

    #[test]
    fn a_part_that_runs_out_leaves_the_whole_going() {
        let whole = Budget::unlimited().with_memory(1 << 20);
        let (short, small) = (whole.with_work(100), whole.with_memory(1 << 10));
        assert_eq!(short.spend(99), Ok(()));
        assert_eq!(short.spend(1).unwrap_err().resource, Resource::Work);
        let account = small.open("growing");
        account.record(1, 1 << 12);
        assert_eq!(small.spend(1).unwrap_err().resource, Resource::Memory);
        assert_eq!((whole.spend(1), whole.work()), (Ok(()), 102));
        drop(account);
        assert_eq!(small.spend(1), Ok(()));
    }
}
