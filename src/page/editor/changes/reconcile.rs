//! Writes a revision of a figure into its model's text, changing only the parts that differ.

use super::{revision::Revision, splice::Splicer};
use crate::base::{Span, joined};
use crate::figure::{Figure, FigureState};
use crate::logic::print_name;
use crate::text::document::{DrawnModel, Statement};
use std::mem::replace;

/// `old` is the figure of `model`, whose whole text is at `span`.
pub fn reconcile(
    text: &str,
    span: Span,
    model: &DrawnModel,
    old: &Figure,
    new: &Revision,
) -> String {
    let splicer = Splicer::new(text);
    let indents =
        model.statements.iter().map(|each| splicer.indent_before(each.span.start as usize));
    let indent = indents.flatten().next().unwrap_or("  ");
    let mut writer = ModelWriter { splicer, old: &old.states, new: &new.states, indent };
    let mut has_line = vec![false; new.states.len()];
    let mut has_init_line = false;
    for statement in &model.statements {
        match statement.subject {
            Some(subject) => {
                let state = subject.state as usize;
                writer.revise_line(statement, state, !replace(&mut has_line[state], true));
            }
            None => writer.revise_init(statement, !replace(&mut has_init_line, true)),
        }
    }
    let mut lines = Vec::new();
    let initial = writer.newly_initial();
    if !has_init_line && !initial.is_empty() {
        let line = format!("init {}", writer.names(&initial));
        match model.statements.first() {
            Some(first) => writer.insert_line_before(first.span.start as usize, &line),
            None => lines.push(line),
        }
    }
    for state in (0..new.states.len()).filter(|&state| !has_line[state]) {
        lines.extend(writer.new_line(state));
    }
    writer.append_lines(span.end as usize - 1, &lines);
    writer.splicer.finish()
}

struct ModelWriter<'a> {
    splicer: Splicer<'a>,
    old: &'a [FigureState],
    new: &'a [Option<FigureState>],
    indent: &'a str,
}

impl ModelWriter<'_> {
    fn names(&self, states: &[usize]) -> String {
        let states = states.iter().filter_map(|&state| self.new[state].as_ref());
        joined(states.map(|state| print_name(&state.name)), ", ")
    }

    fn is_initial(&self, state: usize) -> bool {
        self.new[state].as_ref().is_some_and(|state| state.initial)
    }

    fn newly_initial(&self) -> Vec<usize> {
        let was_initial = |state: usize| self.old.get(state).is_some_and(|state| state.initial);
        (0..self.new.len()).filter(|&state| self.is_initial(state) && !was_initial(state)).collect()
    }

    fn revise_init(&mut self, statement: &Statement, is_first: bool) {
        let added = if is_first { self.newly_initial() } else { Vec::new() };
        let kept: Vec<usize> = targets(statement).filter(|&state| self.is_initial(state)).collect();
        if kept.is_empty() && added.is_empty() {
            self.splicer.remove_statement(statement.span.range());
        } else {
            self.revise_targets(statement, &kept, &added);
        }
    }

    /// What is new about a state goes on its first line.
    fn revise_line(&mut self, statement: &Statement, state: usize, is_first: bool) {
        let (old, Some(new), Some(subject)) =
            (&self.old[state], &self.new[state], statement.subject)
        else {
            return self.splicer.remove_statement(statement.span.range());
        };
        let kept: Vec<usize> =
            targets(statement).filter(|to| new.successors.contains(to)).collect();
        let is_added = |to: &usize| is_first && !old.successors.contains(to);
        let added: Vec<usize> = new.successors.iter().copied().filter(is_added).collect();
        let name_end = subject.span.end as usize;
        // A line that may be left with a bare name must not run into its neighbour or be a keyword.
        let may_be_bare = old != new && kept.is_empty();
        if may_be_bare && self.splicer.indent_before(subject.span.start as usize).is_none() {
            self.splicer.insert(subject.span.start as usize, format!("\n{}", self.indent));
        }
        if old.name != new.name || may_be_bare {
            self.splicer.replace(subject.span.range(), &print_name(&new.name));
        }
        if old.position != new.position {
            self.revise_part(statement.position, name_end, position(new).filter(|_| is_first));
        }
        if old.labels != new.labels {
            let after = statement.position.map_or(name_end, |span| span.end as usize);
            self.revise_part(statement.labels, after, labels(new).filter(|_| is_first));
        }
        let end = statement.span.end as usize;
        match statement.arrow {
            None if added.is_empty() => {}
            None => self.splicer.insert(end, format!(" -> {}", self.names(&added))),
            Some(arrow) if kept.is_empty() && added.is_empty() => {
                self.splicer.remove_with_spaces(arrow.start as usize..end);
            }
            Some(_) => self.revise_targets(statement, &kept, &added),
        }
    }

    fn revise_part(&mut self, written: Option<Span>, otherwise_at: usize, new: Option<String>) {
        match (written, new) {
            (Some(span), Some(new)) => self.splicer.replace(span.range(), &new),
            (Some(span), None) => self.splicer.remove_with_spaces(span.range()),
            (None, Some(new)) => self.splicer.insert(otherwise_at, format!(" {new}")),
            (None, None) => {}
        }
    }

    fn revise_targets(&mut self, statement: &Statement, kept: &[usize], added: &[usize]) {
        let end = statement.span.end as usize;
        if kept.len() < statement.targets.len() {
            let start = statement.targets[0].span.start as usize;
            return self.splicer.replace(start..end, &self.names(&[kept, added].concat()));
        }
        for mention in &statement.targets {
            let state = mention.state as usize;
            if self.new[state].as_ref().is_some_and(|new| new.name != self.old[state].name) {
                self.splicer.replace(mention.span.range(), &self.names(&[state]));
            }
        }
        if !added.is_empty() {
            self.splicer.insert(end, format!(", {}", self.names(added)));
        }
    }

    /// The line for a state that has none, unless its mentions say all there is to say.
    fn new_line(&self, index: usize) -> Option<String> {
        let state = self.new[index].as_ref()?;
        let has_edges = !state.successors.is_empty();
        let edges = has_edges.then(|| format!("-> {}", self.names(&state.successors)));
        let parts = [Some(self.names(&[index])), position(state), labels(state), edges];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        let is_target = self.new.iter().flatten().any(|other| other.successors.contains(&index));
        (parts.len() > 1 || !(state.initial || is_target)).then(|| parts.join(" "))
    }

    fn insert_line_before(&mut self, at: usize, line: &str) {
        match self.splicer.indent_before(at) {
            Some(own) => self.splicer.insert(at - own.len(), format!("{}{line}\n", self.indent)),
            None => self.splicer.insert(at, format!("\n{0}{line}\n{0}", self.indent)),
        }
    }

    fn append_lines(&mut self, closing_brace: usize, lines: &[String]) {
        let text: String = lines.iter().map(|line| format!("{}{line}\n", self.indent)).collect();
        match self.splicer.indent_before(closing_brace) {
            _ if lines.is_empty() => {}
            Some(own) => self.splicer.insert(closing_brace - own.len(), text),
            None => self.splicer.insert(closing_brace, format!("\n{text}")),
        }
    }
}

fn targets(statement: &Statement) -> impl Iterator<Item = usize> {
    statement.targets.iter().map(|mention| mention.state as usize)
}

fn position(state: &FigureState) -> Option<String> {
    state.position.map(|at| format!("@ {},{}", at.x, at.y))
}

fn labels(state: &FigureState) -> Option<String> {
    (!state.labels.is_empty()).then(|| format!("{{{}}}", state.labels.join(", ")))
}
