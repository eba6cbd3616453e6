//! The jobs that only a click starts: games, walks, inspecting a query, and drawing a model. The
//! smallest worker does without their code.

use super::models::BuiltDocument;
use super::server::{Server, in_context};
use super::{Job, Reply, Request, inspecting::inspect};
use crate::base::{Budget, Diagnostic, Span};
use crate::engine::Task;
use crate::logic::Question;
use crate::page::playback::{Activity, Effort, Play, game, walk};

/// [`interact`], behind a pointer.
pub type Interaction =
    fn(&mut Server, &Request, &mut BuiltDocument, &Budget) -> Result<Option<Reply>, Reply>;

pub fn interact(
    server: &mut Server,
    request: &Request,
    built: &mut BuiltDocument,
    budget: &Budget,
) -> Result<Option<Reply>, Reply> {
    match &request.job {
        Job::Draw(model) => built.draw(*model, budget).map(Some).map_err(Reply::Rejected),
        Job::Play(play @ Play { activity: Activity::WalkOf(model), .. }, step) => {
            Ok(Some(walked(server, built, &built.lone_trace(model)?, (play, *step), budget)))
        }
        Job::Play(play, step) => {
            server.with_task(request, built, budget, &|server, built, task| {
                if play.activity == Activity::Walk {
                    return Ok(walked(server, built, &task, (play, *step), budget));
                }
                let (question, answer) = server.answer(request, &task, budget)?;
                let round = in_context(built, question, Effort::Game, *step, |context| {
                    game(context, answer, play, budget)
                });
                Ok(round.map_or_else(Reply::Failed, |round| Reply::Round(round.into())))
            })
        }
        Job::Inspect(query, wanted) => {
            server.with_task(request, built, budget, &|server, _, task| {
                Ok(inspect(task, server.symbolic_engine(), query, *wanted, budget)
                    .unwrap_or_else(Reply::Failed))
            })
        }
        Job::Check | Job::Stretch(_) | Job::Mark => Ok(None),
    }
}

/// Traces that may wait are walked only where they are listed.
fn walked(
    server: &Server,
    built: &BuiltDocument,
    task: &Task,
    (play, step): (&Play, Option<usize>),
    budget: &Budget,
) -> Reply {
    let on_structures = |question: &Question, play: &Play| {
        let round = in_context(built, question, Effort::Game, step, |context| walk(context, play));
        round.map_err(|why| Diagnostic::error(Span::default(), why))
    };
    let mut traces = task.question.traces.iter().filter(|_| !task.question.stutters());
    let listing = traces.try_for_each(|trace| server.list_unless_large(&trace.model, budget));
    let round = listing.and_then(|()| {
        match server.large.filter(|_| task.has_unlisted_model() && !task.question.stutters()) {
            Some(large) => (large.walk)(task, play, budget, &on_structures),
            None => on_structures(&task.list(budget)?.question, play),
        }
    });
    round.map_or_else(Reply::Rejected, |round| Reply::Round(round.into()))
}
