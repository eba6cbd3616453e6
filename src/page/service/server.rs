//! Carries out requests. It remembers the last answer and the NuSMV models, only to save time.

use super::{Job, ModelSummary, PeerFormat, Reply, Request, listing::readable};
use crate::{
    base::{
        budget::Budget,
        diagnostic::{Diagnostic, Span},
    },
    engine::{Answer, Event, Failure, Query, Settings, Verdict, check},
    figure::Figure,
    model::{Model, kripke::Kripke},
    page::{
        editor::{MOST_DRAWN_STATES, Vocabulary, check_with, fits_a_drawing},
        playback::{Effort, StoryContext, neighbourhood, play, tell, tell_unknown},
    },
    text::{
        document::{
            Document, ModelBody, Parsed, Task, WrittenModel, bind_check, build_model, parse,
        },
        formats::{
            export::{self, ExportFormat},
            kripke_text,
        },
    },
};
use std::{rc::Rc, sync::Arc, time::Duration};

const MEMORY_BYTES: usize = 1 << 30;
/// A NuSMV model's states carry every variable, so only a few fit a panel.
const MOST_SMV_STATES_DRAWN: usize = 24;
const MOST_CLAUSES_LISTED: usize = 3_000_000;
const MOST_QUERIES_REPORTED: usize = 300;

pub struct Server {
    send: Rc<dyn Fn(Reply)>,
    /// NuSMV sources that gave no warning, with their models.
    loaded: Vec<(Arc<str>, Arc<Model>)>,
    answered: Option<(Task, Answer)>,
}

/// A request's document, built.
struct Built {
    document: Document,
    built: Vec<Arc<Model>>,
    warnings: Vec<Diagnostic>,
}

impl Server {
    pub fn new(send: impl Fn(Reply) + 'static) -> Self {
        Self { send: Rc::new(send), loaded: Vec::new(), answered: None }
    }

    pub fn serve(&mut self, request: &Request) {
        let send = self.send.clone();
        let time = Duration::from_secs(request.seconds.into());
        let budget =
            Budget::new(time, MEMORY_BYTES, move |progress| send(Reply::Progress(progress)));
        match self.reply(request, &budget).unwrap_or_else(Some) {
            // A model that outgrows the budget has no fault: more time may do.
            Some(Reply::Rejected(why)) if why.is_exhaustion && request.job == Job::Check => {
                let story = tell_unknown(&why.message).into();
                (self.send)(Reply::Answer { verdict: Verdict::Unknown, story, is_final: true });
            }
            Some(reply) => (self.send)(reply),
            None => {}
        }
        (self.send)(Reply::Idle);
    }

    fn reply(&mut self, request: &Request, budget: &Budget) -> Result<Option<Reply>, Reply> {
        let Built { document, built, mut warnings } = self.build(&request.text, budget)?;
        let models: Vec<_> = built.iter().filter_map(|model| model.listed().cloned()).collect();
        if request.job == Job::Check {
            let summaries = document.models.iter().zip(&models).filter_map(summary);
            (self.send)(Reply::Models(summaries.collect()));
        }
        if let Job::Draw(model) = request.job {
            return Ok(Some(draw(&document, &models, model)));
        }
        let Some(written) = document.checks.get(request.check).filter(|c| c.formula.is_some())
        else {
            return Ok(None);
        };
        let task = bind_check(&document, written, &built, &mut warnings)
            .and_then(|task| task.list(budget))
            .map_err(Reply::Rejected)?;
        let is_drawn = |name: &str| {
            document.model_index(name).is_some_and(|at| is_whole(&document.models[at], &models[at]))
        };
        let traces = task.question.traces.iter();
        let is_drawn: Vec<bool> = traces.map(|trace| is_drawn(&trace.model_name)).collect();
        let effort = if request.job == Job::Check { Effort::Story } else { Effort::Game };
        let context = StoryContext { question: &task.question, is_drawn: &is_drawn, effort };
        let prophecy_line = written.prophecy.as_ref().map_or(written.span, |line| line.span);
        let failed = |failure| report(failure, prophecy_line);
        Ok(Some(match &request.job {
            Job::Play(moves) => {
                let answer = self.answer(&task, budget).map_err(failed)?;
                Reply::Round(play(&context, &answer, moves, budget).map_err(Reply::Failed)?.into())
            }
            Job::List(query) => list(&task, query, budget).map_err(failed)?,
            Job::Export(format) => export(&document, request.check, *format, budget),
            Job::Check | Job::Draw(_) => {
                (self.send)(Reply::Warnings(warnings));
                let answer = self.check_aloud(&context, &task.settings, budget).map_err(failed)?;
                let reply = told(&context, &answer, true);
                self.answered = Some((task.clone(), answer));
                reply
            }
        }))
    }

    fn build(&mut self, text: &str, budget: &Budget) -> Result<Built, Reply> {
        let Parsed { document, errors } = parse(text);
        // The page only skims huge models. An error in another check is no reason to stop.
        if let Some(error) = errors.into_iter().find(|error| check_with(&document, error).is_none())
        {
            return Err(Reply::Rejected(error));
        }
        let source = |model: &WrittenModel| match &model.body {
            ModelBody::Smv { source, .. } => Some(source.clone()),
            ModelBody::Drawn(_) => None,
        };
        let sources: Vec<_> = document.models.iter().map(source).collect();
        self.loaded.retain(|(known, _)| sources.iter().flatten().any(|source| source == known));
        let (mut models, mut warnings) = (Vec::new(), Vec::new());
        for (model, source) in document.models.iter().zip(sources) {
            if let Some((_, built)) =
                self.loaded.iter().find(|(known, _)| Some(known) == source.as_ref())
            {
                models.push(built.clone());
                continue;
            }
            let warned = warnings.len();
            let built = build_model(model, budget, &mut warnings).map_err(Reply::Rejected)?;
            built.list(budget).map_err(Reply::Rejected)?;
            warnings.extend_from_slice(built.listing_warnings());
            let source = source.filter(|_| warnings.len() == warned);
            self.loaded.extend(source.map(|source| (source, built.clone())));
            models.push(built);
        }
        Ok(Built { document, built: models, warnings })
    }

    /// Checks, and reports queries and early answers as they come.
    fn check_aloud(
        &mut self,
        context: &StoryContext,
        settings: &Settings,
        budget: &Budget,
    ) -> Result<Answer, Failure> {
        self.answered = None;
        let mut queries = 0;
        check(context.question, settings, budget, &mut |event| match event {
            Event::Answer(answer) => (self.send)(told(
                &StoryContext { effort: Effort::Sketch, ..*context },
                answer,
                false,
            )),
            Event::Query(query) if queries < MOST_QUERIES_REPORTED => {
                queries += 1;
                (self.send)(Reply::Query(query.clone()));
            }
            Event::Query(_) => {}
        })
    }

    fn answer(&mut self, task: &Task, budget: &Budget) -> Result<Answer, Failure> {
        if let Some((_, answer)) = self.answered.as_ref().filter(|(known, _)| known == task) {
            return Ok(answer.clone());
        }
        let answer = check(&task.question, &task.settings, budget, &mut |_| {})?;
        self.answered = Some((task.clone(), answer.clone()));
        Ok(answer)
    }
}

fn told(context: &StoryContext, answer: &Answer, is_final: bool) -> Reply {
    Reply::Answer { verdict: answer.verdict, story: tell(context, answer).into(), is_final }
}

fn report(failure: Failure, prophecy_line: Span) -> Reply {
    match failure {
        Failure::BadProphecy(why) => Reply::Rejected(Diagnostic::error(prophecy_line, why)),
        Failure::Internal(why) => {
            Reply::Failed(format!("Internal error, so there is no verdict: {why}"))
        }
    }
}

fn is_whole(model: &WrittenModel, kripke: &Kripke) -> bool {
    model.drawn().map_or(kripke.state_count() <= MOST_SMV_STATES_DRAWN, fits_a_drawing)
}

fn summary((model, kripke): (&WrittenModel, &Arc<Kripke>)) -> Option<ModelSummary> {
    if model.drawn().is_some_and(fits_a_drawing) {
        return None;
    }
    let (name, is_whole) = (&model.name.text, is_whole(model, kripke));
    let figure = if is_whole {
        Figure::from_kripke(kripke, name, &kripke.graph.states().collect::<Vec<_>>())
    } else {
        neighbourhood(kripke, name, Vec::new(), &[])
    };
    Some(ModelSummary {
        name: name.to_string(),
        states: kripke.state_count(),
        edges: kripke.graph.edge_count(),
        figure,
        is_whole,
        vocabulary: Vocabulary::of_kripke(kripke),
    })
}

/// Checks again, this time keeping clauses: few are ever read, so a plain check keeps none.
fn list(task: &Task, wanted: &Query, budget: &Budget) -> Result<Reply, Failure> {
    if wanted.clauses > MOST_CLAUSES_LISTED {
        return Ok(Reply::Failed(
            "This query is too large to list here; try `lockstep convert --to dimacs`.".into(),
        ));
    }
    let settings = Settings { keep_clauses: wanted.clauses.max(1), ..task.settings.clone() };
    let mut found = None;
    check(&task.question, &settings, budget, &mut |event| {
        if let Event::Query(query) = event
            && (query.method, &query.bound, query.clauses)
                == (wanted.method, &wanted.bound, wanted.clauses)
        {
            found = query.listing.as_ref().map(readable);
        }
    })?;
    Ok(found.map_or_else(
        || Reply::Failed("This query did not come up again in time.".into()),
        Reply::Clauses,
    ))
}

fn export(document: &Document, check: usize, format: PeerFormat, budget: &Budget) -> Reply {
    let target =
        if format == PeerFormat::Smv { ExportFormat::NuSmv } else { ExportFormat::AutoHyper };
    match export::files(document, check, target, budget) {
        Ok(files) => Reply::Files(files.into_iter().map(|file| (file.name, file.text)).collect()),
        Err(error) => Reply::Rejected(error),
    }
}

fn draw(document: &Document, models: &[Arc<Kripke>], model: usize) -> Reply {
    let (name, kripke) = (&document.models[model].name.text, &models[model]);
    if kripke.state_count() > MOST_DRAWN_STATES {
        let states = kripke.state_count();
        return Reply::Failed(format!(
            "`{name}` has {states} states, and a drawing holds {MOST_DRAWN_STATES}."
        ));
    }
    kripke_text(name, kripke).map_or_else(Reply::Failed, |text| Reply::Drawn { model, text })
}
