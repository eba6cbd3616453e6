//! Opening a SAT query in the Encoding tab, and trying it without a constraint.

use super::exporting::file_stem;
use crate::page::service::{Inspection, Job, Reply};
use crate::{engine::Engine, engine::Query, page::ui::state::*};

/// Without a constraint a query can be far harder, and the worker does one thing at a time.
const SECONDS_FOR_TRIAL: u32 = 10;

impl PageState {
    pub fn on_query(&mut self, message: QueryMsg) {
        let is_lesson = self.workspace().engine() == Engine::Paper;
        match (message, &mut self.checking.open_query) {
            (QueryMsg::Open(index), Some(open)) if open.index == index => {
                // A ladder always has one rung open.
                self.checking.open_query.take_if(|_| !is_lesson);
            }
            (QueryMsg::Open(index), open) => {
                // The last rung's listing stays until the next has come, so that nothing jumps.
                let listing = open.take().and_then(|it| it.listing).filter(|_| is_lesson);
                *open = Some(OpenQuery { index, listing, is_current: false, trial: None });
                self.inspect(Inspection::Listing);
            }
            (QueryMsg::Switch(constraint), Some(open)) => {
                if open.trial.take().is_none_or(|trial| trial.constraint != constraint) {
                    open.trial = Some(Trial { constraint, outcome: TrialOutcome::Pending });
                    self.inspect(Inspection::Without(constraint));
                }
            }
            (QueryMsg::Download, Some(_)) => self.inspect(Inspection::Dimacs),
            (_, None) => {}
        }
    }

    /// Once a ladder has ended, its last rung is the one to look at.
    pub fn open_last_rung(&mut self) {
        let checking = &self.checking;
        let is_due =
            self.ui.tab == Tab::Encoding && !checking.is_running && checking.open_query.is_none();
        if is_due && self.workspace().engine() == Engine::Paper && !checking.queries.is_empty() {
            self.on_query(QueryMsg::Open(checking.queries.len() - 1));
        }
    }

    fn inspect(&mut self, wanted: Inspection) {
        let Some(query) = self.checking.query_on_show() else { return };
        let job = Job::Inspect(query.clone(), wanted);
        match wanted {
            Inspection::Without(_) => self.submit(job, SECONDS_FOR_TRIAL),
            _ => self.ask_worker(job),
        }
    }

    pub fn on_inspection(&mut self, query: &Query, wanted: Inspection, reply: Reply) {
        let is_on_show = self.checking.query_on_show() == Some(query);
        let open = self.checking.open_query.as_mut().filter(|_| is_on_show);
        match (wanted, reply, open) {
            (_, Reply::Dimacs(text), _) => {
                let name = format!("{} {}", self.workspace().title(), query.goal.text);
                self.download(&format!("{}.cnf", file_stem(&name)), &text);
            }
            (_, Reply::Listing(listing), Some(open)) => {
                (open.listing, open.is_current) = (Some(listing.into()), true);
            }
            (Inspection::Without(constraint), reply, open) => {
                let trial = open.and_then(|open| open.trial.as_mut());
                let Some(trial) = trial.filter(|it| it.constraint == constraint) else { return };
                match reply {
                    Reply::Trial(Some(solution)) => trial.outcome = TrialOutcome::Solved(solution),
                    Reply::Trial(None) => trial.outcome = TrialOutcome::Unsatisfiable,
                    Reply::Failed(why) => trial.outcome = TrialOutcome::Failed(why),
                    _ => return,
                }
                self.ui.to_reveal = Some(".constraint.off");
            }
            (_, Reply::Failed(why), _) => {
                self.checking.open_query.take_if(|_| is_on_show && wanted == Inspection::Listing);
                self.notify(why);
            }
            _ => {}
        }
    }
}
