//! `lockstep convert`.

use super::arguments::{Conversion, Format};
use super::panels::{model_panel, witness_panels};
use super::status::{Exit, Status};
use super::terminal::{print, refuse, remark};
use super::{checking::TerminalRunner, input::Input};
use crate::engine::{Engine, Event, Query, Task};
use crate::figure::{Panel, to_dot, to_svg, to_tikz};
use crate::text::document::build_model;
use crate::text::formats::export::{self, ExportFormat, ExportedFile};
use std::{fs, path::Path};

/// Laying out more would take long, for a picture that nobody could read.
const MOST_STATES_LAID_OUT: usize = 2000;

pub fn convert(conversion: &Conversion) -> Exit<Status> {
    let needs_check =
        conversion.check.is_some() || conversion.witness || conversion.to == Format::Dimacs;
    let input =
        Input::read_with(&conversion.inputs, !needs_check && conversion.to != Format::Lockstep)?;
    let count = input.document.checks.len();
    let index = conversion.check.map_or(0, |number| number.get() - 1);
    let is_picture = matches!(conversion.to, Format::Dot | Format::Tikz | Format::Svg);
    if conversion.witness && !is_picture {
        return Err(refuse("`--witness` goes with dot, tikz and svg"));
    }
    if conversion.query.is_some() && conversion.to != Format::Dimacs {
        return Err(refuse("`--query` goes with dimacs"));
    }
    if index >= count && needs_check {
        return Err(refuse(&format!(
            "there is no check number {}: the input has {count}",
            index + 1
        )));
    }
    let options = conversion.search.options();
    let mut converter = Converter {
        conversion,
        runner: TerminalRunner::new(&input, &options),
        input: &input,
        index,
    };
    let text = match conversion.to {
        Format::Lockstep => input.imported.text.clone(),
        Format::Dot => to_dot(&converter.panels()?, None),
        Format::Tikz => to_tikz(&small(converter.panels()?)?, None),
        Format::Svg => to_svg(&small(converter.panels()?)?, None),
        Format::Dimacs => converter.dimacs()?,
        Format::Smv => return converter.export(ExportFormat::NuSmv),
        Format::Autohyper => return converter.export(ExportFormat::AutoHyper),
    };
    conversion.output.as_ref().map_or_else(|| print(&text), |path| write(path, &text))?;
    Ok(Status::Success)
}

fn write(path: &Path, text: &str) -> Exit<()> {
    fs::write(path, text)
        .map_err(|error| refuse(&format!("cannot write {}: {error}", path.display())))
}

fn small(panels: Vec<Panel>) -> Exit<Vec<Panel>> {
    match panels
        .iter()
        .map(|panel| &panel.figure)
        .find(|each| each.states.len() > MOST_STATES_LAID_OUT)
    {
        None => Ok(panels),
        Some(figure) => Err(refuse(&format!(
            "`{}` has {} states, and a picture has a limit of {MOST_STATES_LAID_OUT}; dot has none",
            figure.name,
            figure.states.len()
        ))),
    }
}

struct Converter<'a> {
    conversion: &'a Conversion,
    input: &'a Input,
    runner: TerminalRunner<'a>,
    /// Of the chosen check.
    index: usize,
}

impl Converter<'_> {
    /// With its models listed.
    fn task(&mut self) -> Exit<Task> {
        let task = self.runner.tasks().map(|mut tasks| tasks.swap_remove(self.index));
        let listed = task.and_then(|task| {
            self.runner.build(|budget, _| task.list(budget).map(drop)).map(|()| task)
        });
        listed.map_err(|error| self.input.fail(error))
    }

    fn panels(&mut self) -> Exit<Vec<Panel>> {
        let document = &self.input.document;
        if self.conversion.witness || self.conversion.check.is_some() {
            let task = self.task()?;
            let question = &task.listed().expect("it has just been listed").question;
            let outcome =
                self.conversion.witness.then(|| self.runner.run(self.index, &task, &mut |_| {}));
            let evidence = outcome.transpose()?.map(|outcome| outcome.answer.evidence);
            if evidence.as_ref().is_some_and(|evidence| !evidence.is_witness()) {
                remark("warning: the answer has no witness to show\n");
            }
            return Ok(witness_panels(document, question, evidence.as_ref()));
        }
        if document.models.is_empty() {
            return Err(refuse("there is no model to draw"));
        }
        let panels = document.models.iter().map(|model| {
            model_panel(model, || {
                self.runner.build(|budget, warnings| {
                    let model = build_model(model, budget, warnings)?;
                    let listed = model.list(budget);
                    warnings.extend_from_slice(model.listing_warnings());
                    listed
                })
            })
        });
        panels.collect::<Result<_, _>>().map_err(|error| self.input.fail(error))
    }

    /// Unless one is asked for, the query that gave the witness: the last satisfiable one, or else
    /// the last of all.
    fn dimacs(&mut self) -> Exit<String> {
        let mut task = self.task()?;
        task.settings.keep_clauses = usize::MAX;
        let is_chosen =
            self.conversion.search.options().engine.is_some() || self.conversion.query.is_some();
        if !is_chosen && task.settings.engine != Engine::Paper {
            task.settings.engine = Engine::Sat;
        }

        let (wanted, mut kept) = (self.conversion.query.map(usize::from), None::<Query>);
        let mut count = 0;
        self.runner.run(self.index, &task, &mut |event| {
            let Event::Query(query) = event else { return };
            count += 1;
            let is_best = kept.as_ref().is_none_or(|it| query.satisfiable >= it.satisfiable);
            if wanted.map_or(is_best, |number| number == count) {
                kept = Some(query.clone());
            }
        })?;
        if let Some(number) = wanted.filter(|&number| number > count) {
            return Err(refuse(&format!(
                "there is no query number {number}: the check makes {count}"
            )));
        }
        let Some(Query { goal, satisfiable, named_clauses: Some(named_clauses), .. }) = kept else {
            return Err(refuse("this check makes no SAT query, so there are no clauses to write"));
        };
        let result = match satisfiable {
            Some(true) => "satisfiable",
            Some(false) => "unsatisfiable",
            None => "unknown",
        };
        let bound = goal.text.replace(char::is_control, " ");
        Ok(format!("c query: {bound}\nc result: {result}\n{}", named_clauses.to_dimacs()))
    }

    fn export(&mut self, target: ExportFormat) -> Exit<Status> {
        let document = &self.input.document;
        let files =
            self.runner.build(|budget, _| export::files(document, self.index, target, budget));
        let files = files.map_err(|error| self.input.fail(error))?;
        let model_count = files.len() - usize::from(!document.checks.is_empty());
        match (&self.conversion.output, model_count) {
            (_, 0) => return Err(refuse("there is no model to write")),
            (Some(folder), _) => {
                fs::create_dir_all(folder).map_err(|error| {
                    refuse(&format!("cannot create {}: {error}", folder.display()))
                })?;
                for ExportedFile { name, text } in &files {
                    write(&folder.join(name), text)?;
                    print(&format!("{}\n", folder.join(name).display()))?;
                }
            }
            (None, 1) => {
                print(&files[0].text)?;
                if files.len() > 1 {
                    remark("note: `--output FOLDER` writes the formula too\n");
                }
            }
            (None, _) => {
                for ExportedFile { name, text } in &files {
                    print(&format!("==> {name} <==\n{text}\n"))?;
                }
                remark("note: `--output FOLDER` writes these as separate files\n");
            }
        }
        Ok(Status::Success)
    }
}
