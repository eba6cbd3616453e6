//! The slots and the relation that splr chose, in the models' names.

use crate::base::Idx;
use crate::engine::paper::{Finding, slot_name};
use crate::evidence::{Evidence, Tuple};
use crate::logic::Question;
use crate::page::playback::{Heading, MOST_RELATION_LINES, ProphecyView, Relation};
use crate::reason::Valuations;
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShownSolution {
    pub bound: usize,
    /// Its rows are the slots x_i, and its columns the y_j. Of very many, it has the first.
    pub relation: Relation,
    /// The solver chose the states of the x_i, which make a path. Otherwise it chose those of the y_j.
    pub is_path: bool,
    /// The slot that follows the last one.
    pub loop_start: Option<usize>,
    /// Why the checker refuses it.
    pub flaw: Option<String>,
}

impl ShownSolution {
    pub fn new(question: &Question, finding: Finding) -> Self {
        let Finding { goal, slots: [x, y], mut related, loop_start, evidence, flaw } = finding;
        let (valuations, split) = (Valuations::new(question), question.outer_block().len());
        let mut rows = headings('x', &valuations, 0..split, &x);
        let columns = headings('y', &valuations, split..question.traces.len(), &y);
        if let Evidence::Simulation(simulation) = &evidence {
            let view = ProphecyView::new(question, goal.prophecy.as_deref(), simulation);
            for (index, row) in
                rows.iter_mut().enumerate().filter(|&(index, _)| !x[index].is_empty())
            {
                row.remark = view.foretold(Idx::new(index)).and_then(|foretold| foretold.text);
            }
        }
        related.retain(|&(i, j)| i < rows.len() && j < columns.len());
        let is_path = !matches!(evidence, Evidence::Simulation(_));
        let relation = Relation { rows, columns, cells: related };
        Self { bound: goal.bound, relation, is_path, loop_start, flaw }
    }

    pub fn chosen_slots(&self) -> &[Heading] {
        if self.is_path { &self.relation.rows } else { &self.relation.columns }
    }
}

/// Without constraints (1) and (2), a slot may hold several states, or none.
fn headings(
    letter: char,
    valuations: &Valuations,
    traces: Range<usize>,
    slots: &[Vec<Tuple>],
) -> Vec<Heading> {
    let heading = |(index, held): (usize, &Vec<Tuple>)| Heading {
        remark: (held.len() > 1).then(|| format!("and {} more", held.len() - 1)),
        slot: Some(slot_name(letter, index)),
        ..match held.first() {
            Some(tuple) => Heading::new(valuations, traces.start, tuple),
            None => Heading { states: vec!["–".into(); traces.len()], ..Heading::default() },
        }
    };
    slots.iter().take(MOST_RELATION_LINES).enumerate().map(heading).collect()
}
