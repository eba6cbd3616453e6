//! From DOT graphs to models, by the customs of people who draw automata with Graphviz.

use super::{
    labels::{lines, split_name, state_labels, unescaped},
    parse::{Graph, Node, parse},
};
use crate::{
    base::diagnostic::{Diagnostic, Span},
    figure::Point,
    text::formats::drawn::Sketch,
};
use rustc_hash::FxHashSet;

const UNSEEN_SHAPES: [&str; 4] = ["point", "none", "plain", "plaintext"];
const START_WORDS: [&str; 3] = ["start", "init", "initial"];

/// One for each graph, or for each value of the nodes' attribute `model`, which is then its name.
pub fn read_models(text: &str, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Sketch>, Diagnostic> {
    let mut sketches = Vec::new();
    for graph in parse(text)? {
        sketches.extend(read_graph(&graph, warnings)?);
    }
    if sketches.is_empty() {
        return Err(Diagnostic::error(Span::default(), "the graph has no states"));
    }
    for sketch in
        sketches.iter().filter(|each| !each.figure.states.iter().any(|state| state.initial))
    {
        let help = "add `start [shape=point]` with an edge to it, or give it `initial=true`";
        let warning = Diagnostic::warning(sketch.spans[0], "no state is marked as initial");
        warnings.push(warning.with_help(help));
    }
    Ok(sketches)
}

fn read_graph(graph: &Graph, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Sketch>, Diagnostic> {
    let edges = edges(graph, warnings);
    let entered: FxHashSet<usize> = edges.iter().map(|&(_, to)| to).collect();
    let mut sketches: Vec<Sketch> = Vec::new();
    let mut members: Vec<Vec<&Node>> = Vec::new();
    // For each node that is a state, its model and its place there.
    let mut places = Vec::new();
    for (index, node) in graph.nodes.iter().enumerate() {
        if !entered.contains(&index) && is_unseen(node) {
            places.push(None);
            continue;
        }
        let name = unescaped(node.attributes.text("model"), "");
        let model =
            sketches.iter().rposition(|each| each.figure.name == name).unwrap_or(sketches.len());
        if model == sketches.len() {
            sketches.push(Sketch::default());
            members.push(Vec::new());
        }
        sketches[model].figure.name = name;
        members[model].push(node);
        places.push(Some((
            model,
            sketches[model].add_state(node.id.text.to_string(), node.id.span)?,
        )));
    }
    for (from, to) in edges {
        match (places[from], places[to]) {
            (None, Some((model, to))) => sketches[model].figure.states[to].initial = true,
            (Some((model, from)), Some((same, to))) if model == same => {
                sketches[model].figure.states[from].successors.push(to);
            }
            _ => {
                return Err(Diagnostic::error(
                    graph.nodes[to].id.span,
                    "an edge leads here from another model",
                ));
            }
        }
    }
    for (sketch, nodes) in sketches.iter_mut().zip(members) {
        describe_states(sketch, &nodes, warnings)?;
    }
    Ok(sketches)
}

fn edges(graph: &Graph, warnings: &mut Vec<Diagnostic>) -> Vec<(usize, usize)> {
    let mut labels = graph.edges.iter().filter_map(|edge| edge.attributes.get("label"));
    if let Some(label) = labels.find(|label| !label.text.trim().is_empty()) {
        let message = "the labels of edges are left out: formulas read the labels of states";
        warnings.push(Diagnostic::warning(label.span, message));
    }
    let mut edges = Vec::new();
    for edge in graph.edges.iter().filter(|edge| !edge.attributes.text("style").contains("invis")) {
        let direction = edge.attributes.text("dir");
        for pair in edge.groups.windows(2) {
            for (&from, &to) in
                pair[0].iter().flat_map(|from| pair[1].iter().map(move |to| (from, to)))
            {
                edges.extend((direction != "back").then_some((from, to)));
                edges.extend(matches!(direction, "back" | "both").then_some((to, from)));
            }
        }
    }
    edges
}

/// Whether the node is only the tail of an arrow that marks an initial state.
fn is_unseen(node: &Node) -> bool {
    let shape = node.attributes.text("shape");
    let shown = node.attributes.get("label").unwrap_or(&node.id).text.to_lowercase();
    let says_start = shown.trim().is_empty() || START_WORDS.iter().any(|word| shown.contains(word));
    node.attributes.text("style").contains("invis")
        || shape == "point"
        || (UNSEEN_SHAPES.contains(&shape) && says_start)
}

fn describe_states(
    sketch: &mut Sketch,
    nodes: &[&Node],
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    let all_lines: Vec<Vec<String>> = nodes.iter().map(|node| lines(node)).collect();
    let first_lines: FxHashSet<_> = all_lines.iter().filter_map(|lines| lines.first()).collect();

    let is_unclear =
        |&at: &usize| all_lines[at].len() > 1 && split_name(nodes[at], &all_lines[at]).is_none();
    let unclear = (0..nodes.len()).find(is_unclear);
    let first_lines_are_names = unclear.is_some() && first_lines.len() == nodes.len();
    if let Some(at) = unclear {
        let read =
            if first_lines_are_names { "its state's name" } else { "something that holds there" };
        let warning = Diagnostic::warning(
            nodes[at].id.span,
            format!("each label's first line is read as {read}"),
        );
        warnings
            .push(warning.with_help("to be clear, put what holds in braces: \"s1\\n{a, n=1}\""));
    }
    let mut names = Vec::new();
    for ((state, node), lines) in sketch.figure.states.iter_mut().zip(nodes).zip(&all_lines) {
        let mut rest: Vec<&str> = lines.iter().map(String::as_str).collect();
        let (name, rest) = split_name(node, lines)
            .unwrap_or_else(|| (first_lines_are_names.then(|| rest.remove(0)), rest));
        names.push(name.unwrap_or(&node.id.text));
        state.labels = state_labels(node, &rest)?;
        state.initial |= ["initial", "init"]
            .iter()
            .any(|key| ["true", "1", "yes"].contains(&node.attributes.text(key)));
        state.position = pinned_position(node);
    }
    // Two nodes are two states, even if they show the same name.
    if names.iter().collect::<FxHashSet<_>>().len() == names.len() {
        sketch
            .figure
            .states
            .iter_mut()
            .zip(names)
            .for_each(|(state, name)| state.name = name.into());
    }
    Ok(())
}

/// Only a position in points that ends in `!`, as the export writes it. Others may be in inches.
fn pinned_position(node: &Node) -> Option<Point> {
    node.attributes.get("model")?;
    let (x, y) = node.attributes.text("pos").strip_suffix('!')?.split_once(',')?;
    let coordinate = |text: &str| {
        crate::text::document::parse_decimal(text.trim()).filter(|value| value.abs() < 1e6)
    };
    Some(Point { x: coordinate(x)?, y: -coordinate(y)? })
}
