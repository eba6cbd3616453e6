//! Panels as one DOT graph, which the DOT import reads back to the same models.

use super::summary::Summary;
use crate::{
    base::joined,
    figure::{Panel, Route},
};
use rustc_hash::FxHashSet;

const FADED: &str = "color=\"#b0b0b0\", fontcolor=\"#909090\"";

pub fn to_dot(panels: &[Panel], summary: Option<&Summary>) -> String {
    let mut dot = String::from(
        "digraph {\n  graph [rankdir=LR, inputscale=72, fontname=Helvetica];\n  \
         node [shape=box, style=rounded, fontname=Helvetica];\n",
    );
    for (index, panel) in panels.iter().enumerate() {
        // A model that is shown again needs a name of its own, or its two copies would be read as one.
        let name = &panel.figure.name;
        let is_repeat = panels[..index].iter().any(|earlier| earlier.figure.name == *name);
        let name = if is_repeat { format!("{name}_{}", index + 1) } else { name.clone() };
        dot +=
            &format!("  subgraph cluster_{index} {{\n    label=\"{}\";\n", shown(&panel.heading));
        dot += &format!("    color=\"#d0d0d0\";\n    node [model=\"{}\"];\n", escaped(&name));
        dot.extend(statements(panel, index).iter().map(|statement| format!("    {statement};\n")));
        dot += "  }\n";
    }
    // It comes last, since a cluster would inherit it.
    dot.extend(summary.map(|it| format!("  label=\"{}\";\n", label(it))));
    dot + "}\n"
}

/// A plain label has no columns, so each row of the timeline is a list.
fn label(summary: &Summary) -> String {
    const LINE_EMS: f64 = 60.0;
    let [formula, verdict, remarks] = summary.paragraphs(LINE_EMS);
    let rows = summary
        .timeline
        .iter()
        .map(|row| format!("{}: {}", row.cells[0], row.cells[1..].join(" | ")));
    let lines = formula.into_iter().chain(verdict).chain(rows).chain(remarks);
    joined(lines.map(|line| shown(&line) + "\\l"), "")
}

fn statements(panel: &Panel, index: usize) -> Vec<String> {
    let id = |state: usize| format!("m{index}_{state}");
    let faded: FxHashSet<usize> = panel.faded.iter().copied().collect();
    let style = |route: Option<&Route>, is_faded: bool| match route {
        Some(route) => Some(format!("color=\"/dark28/{}\", penwidth=2", route.colour % 8 + 1)),
        None => is_faded.then(|| FADED.to_owned()),
    };
    let mut statements = Vec::new();
    for (at, state) in panel.figure.states.iter().enumerate() {
        // Empty braces keep a name from being read back as a proposition.
        let labels = shown(&state.labels.join(", "));
        let mut attributes = vec![format!("label=\"{}\\n{{{labels}}}\"", shown(&state.name))];
        attributes
            .extend(state.remark.as_ref().map(|remark| format!("xlabel=\"{}\"", shown(remark))));
        attributes.extend(state.position.map(|at| format!("pos=\"{},{}!\"", at.x, 0.0 - at.y)));
        let route = panel.routes.iter().find(|route| route.visits(at));
        attributes.extend(style(route, faded.contains(&at)));
        statements.push(format!("{} [{}]", id(at), attributes.join(", ")));
    }
    for (from, state) in panel.figure.states.iter().enumerate() {
        if state.initial {
            statements.push(format!("start_{} [shape=point, style=invis]", id(from)));
            statements.push(format!("start_{0} -> {0}", id(from)));
        }
        for &to in &state.successors {
            let route = panel.routes.iter().find(|route| route.takes(from, to));
            let style = style(route, faded.contains(&from) || faded.contains(&to));
            let style = style.map_or(String::new(), |style| format!(" [{style}]"));
            statements.push(format!("{} -> {}{style}", id(from), id(to)));
        }
    }
    statements
}

fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace(char::is_control, " ")
}

/// Graphviz reads HTML entities in any text that it shows.
fn shown(text: &str) -> String {
    escaped(&text.replace('&', "&amp;"))
}
