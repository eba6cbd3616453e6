//! Which lines the table of values has, and in what order.

use super::{CellValue, RunValues};
use crate::base::{Interner, Order};
use crate::model::kripke::PROCESS_SELECTOR;
use rustc_hash::FxHashMap;

/// What the user has made of the table. It goes by names, and so outlives a check.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TableChoices {
    pub pinned: Vec<String>,
    pub hidden: Vec<String>,
    /// Arrays and modules.
    pub folded: Vec<String>,
    /// A variable is shown if its name has any of these words in it.
    pub filter: String,
    pub changes_only: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TableLine {
    /// Of a variable, an array or a module.
    pub name: String,
    pub kind: LineKind,
    /// The rows of [`RunValues`] that go by that name, on all traces.
    pub rows: Vec<usize>,
    /// The number of arrays and modules with a line that it lies in.
    pub depth: usize,
    /// It is the first of the pinned lines, of those that the formula reads, or of the rest.
    pub starts_section: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LineKind {
    /// The row at this place among `rows`.
    Values(usize),
    Group {
        is_folded: bool,
    },
}

/// A variable, with its row on each trace that has it.
struct NamedRows<'a> {
    name: &'a str,
    rows: Vec<usize>,
}

impl TableChoices {
    /// The pinned variables, then what the formula reads, and then the rest. A variable's lines for
    /// the several traces stand together.
    pub fn lines(&self, values: &RunValues) -> Vec<TableLine> {
        let (mut names, mut variables) = (Interner::<u32, &str>::default(), Vec::new());
        let known = values
            .rows
            .iter()
            .enumerate()
            .filter(|(_, row)| row.distinct.iter().any(|it| *it != CellValue::Unknown));
        for (row, name) in known.map(|(index, row)| (index, &*row.variable)) {
            let index = names.intern(name) as usize;
            variables.resize_with(names.count(), || NamedRows { name, rows: Vec::new() });
            variables[index].rows.push(row);
        }
        let filter = self.filter.to_lowercase();
        let words = Vec::from_iter(filter.split([' ', ',']).filter(|word| !word.is_empty()));
        let mut sections = [Vec::new(), Vec::new(), Vec::new()];
        for variable in variables {
            let rows = || variable.rows.iter().map(|&row| &values.rows[row]);
            let is_in = |names: &[String]| names.iter().any(|name| name == variable.name);
            let passes = words.iter().any(|word| variable.name.to_lowercase().contains(word));
            let is_wanted = (passes || words.is_empty())
                && (!self.changes_only || rows().any(|row| row.distinct.len() > 1));
            match (is_in(&self.pinned), rows().any(|row| row.is_read)) {
                _ if is_in(&self.hidden) => {}
                (true, _) => sections[0].push(variable),
                _ if !is_wanted => {}
                (_, is_read) => sections[if is_read { 1 } else { 2 }].push(variable),
            }
        }
        let mut lines = Vec::new();
        for (section, mut variables) in sections.into_iter().enumerate() {
            let first = lines.len();
            gather(&mut variables);
            // What is pinned or searched for is never folded away.
            if section == 0 || !words.is_empty() {
                variables.chunks(1).for_each(|alone| self.add_lines(alone, 0, &mut lines));
            } else {
                self.add_lines(&variables, 0, &mut lines);
            }
            lines.get_mut(first).into_iter().for_each(|line| line.starts_section = true);
        }
        lines
    }

    /// The variables have their first `depth` prefixes in common.
    fn add_lines(&self, variables: &[NamedRows], depth: usize, lines: &mut Vec<TableLine>) {
        let prefix = |it: &NamedRows| prefixes(it.name).nth(depth).map(str::to_owned);
        for members in variables.chunk_by(|a, b| prefix(a).is_some() && prefix(a) == prefix(b)) {
            let rows = Vec::from_iter(members.iter().flat_map(|it| &it.rows).copied());
            let line = |name, kind| TableLine {
                name,
                kind,
                rows: rows.clone(),
                depth,
                starts_section: false,
            };
            match (members, prefix(&members[0])) {
                ([_, _, ..], Some(name)) => {
                    let is_folded = self.folded.contains(&name);
                    lines.push(line(name, LineKind::Group { is_folded }));
                    if !is_folded {
                        self.add_lines(members, depth + 1, lines);
                    }
                }
                _ => lines.extend(
                    (0..rows.len()).map(|it| line(members[0].name.into(), LineKind::Values(it))),
                ),
            }
        }
    }
}

impl TableLine {
    /// Without the modules that it stands under.
    pub fn short_name(&self) -> &str {
        if self.name == PROCESS_SELECTOR {
            return "moves next";
        }
        let parent = self.depth.checked_sub(1).and_then(|depth| prefixes(&self.name).nth(depth));
        let dot = self.name[..parent.map_or(0, |it| it.len() + 1)].rfind('.');
        &self.name[dot.map_or(0, |at| at + 1)..]
    }
}

/// Those of `a.b[1].c` are `a`, `a.b` and `a.b[1]`.
fn prefixes(name: &str) -> impl Iterator<Item = &str> {
    name.match_indices(['.', '[']).filter(|(at, _)| *at > 0).map(|(at, _)| &name[..at])
}

/// Brings the members of each array and module together, where the first of them stands.
fn gather(variables: &mut [NamedRows]) {
    let mut firsts = FxHashMap::default();
    for (place, variable) in variables.iter().enumerate() {
        for prefix in prefixes(variable.name).chain([variable.name]) {
            firsts.entry(prefix).or_insert(place);
        }
    }
    variables
        .order_by_key(|it| Vec::from_iter(prefixes(it.name).chain([it.name]).map(|it| firsts[it])));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::kripke::Value;
    use crate::page::playback::ValueRow;

    /// On two traces; the formula reads `out`, and only `p.pc` changes.
    fn outline(choices: TableChoices) -> String {
        let names = ["out", "a[0]", "p.pc", "a[1]", "p.m[0]", "p.m[1]", "q.pc"];
        let row = |trace, name: &str| {
            let cells = vec![0, u32::from(name == "p.pc")];
            let distinct = (0..=cells[1]).map(|it| CellValue::One(Value::Int(it.into()))).collect();
            ValueRow { trace, variable: name.into(), is_read: name == "out", distinct, cells }
        };
        let rows = (0..2).flat_map(|trace| names.map(|name| row(trace, name))).collect();
        let lines = choices.lines(&RunValues { rows, left_out: 0 });
        let shown = lines.iter().filter(|line| line.kind != LineKind::Values(1)).map(|line| {
            let (section, depth) =
                (if line.starts_section { "| " } else { "" }, ">".repeat(line.depth));
            format!("{section}{depth}{}", line.name)
        });
        crate::base::joined(shown, " ")
    }

    #[test]
    fn what_is_read_comes_first_and_arrays_and_modules_gather() {
        assert_eq!(
            outline(TableChoices::default()),
            "| out | a >a[0] >a[1] p >p.pc >p.m >>p.m[0] >>p.m[1] q.pc"
        );
    }

    #[test]
    fn each_choice_changes_the_lines() {
        let names = |names: &[&str]| names.iter().map(ToString::to_string).collect();
        let folded = TableChoices { folded: names(&["a", "p.m"]), ..TableChoices::default() };
        assert_eq!(outline(folded.clone()), "| out | a p >p.pc >p.m q.pc");
        let pinned =
            TableChoices { pinned: names(&["a[1]"]), hidden: names(&["out", "p.pc"]), ..folded };
        assert_eq!(outline(pinned.clone()), "| a[1] | a[0] p >p.m q.pc");
        assert_eq!(
            outline(TableChoices { filter: "M[, q".into(), ..pinned }),
            "| a[1] | p.m[0] p.m[1] q.pc"
        );
        assert_eq!(
            outline(TableChoices { changes_only: true, ..TableChoices::default() }),
            "| p.pc"
        );
    }
}
