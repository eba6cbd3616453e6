//! From DOT graphs to models, by the customs of people who draw automata with Graphviz.

use super::labels::{lines, split_name, state_labels, unescaped};
use super::parse::{DotGraph, DotNode, parse};
use crate::base::{Diagnostic, Span, bail};
use crate::text::document::{DrawnModel, DrawnState, Name, Parse, parse_decimal};
use rustc_hash::FxHashSet;

const BORDERLESS_SHAPES: [&str; 4] = ["point", "none", "plain", "plaintext"];
const START_WORDS: [&str; 3] = ["start", "init", "initial"];

/// The name may be empty.
type NamedModel = (String, DrawnModel);

/// One for each graph, or for each value of the nodes' attribute `model`, which is then its name.
pub fn read_models(text: &str, warnings: &mut Vec<Diagnostic>) -> Parse<Vec<NamedModel>> {
    let mut models = Vec::new();
    for graph in parse(text)? {
        models.extend(read_graph(&graph, warnings)?);
    }
    if models.is_empty() {
        bail!(Span::default(), "the graph has no states");
    }
    for (_, DrawnModel { states, .. }) in &models {
        if !states.iter().any(|state| state.initial) {
            let help = "add `start [shape=point]` with an edge to it, or give it `initial=true`";
            let warning = Diagnostic::warning(states[0].name.span, "no state is marked as initial");
            warnings.push(warning.with_help(help));
        }
    }
    Ok(models)
}

fn read_graph(graph: &DotGraph, warnings: &mut Vec<Diagnostic>) -> Parse<Vec<NamedModel>> {
    let edges = edges(graph, warnings);
    let entered: FxHashSet<usize> = edges.iter().map(|&(_, to)| to).collect();
    let mut models: Vec<(String, DrawnModel, Vec<&DotNode>)> = Vec::new();
    // For each node that is a state, its model and its number there.
    let mut places = vec![None; graph.nodes.len()];
    for (index, node) in graph.nodes.iter().enumerate() {
        if !entered.contains(&index) && is_start_marker(node) {
            continue;
        }
        let name = unescaped(node.attributes.text("model"), "");
        let at = models.iter().rposition(|each| each.0 == name).unwrap_or(models.len());
        if at == models.len() {
            models.push((name, DrawnModel::default(), Vec::new()));
        }
        let (_, model, members) = &mut models[at];
        members.push(node);
        let name = Name { text: (*node.id.text).into(), span: node.id.span };
        places[index] = Some((at, model.add_state(name)?));
    }
    for (from, to) in edges {
        match (places[from], places[to]) {
            (None, Some((model, to))) => models[model].1.states[to as usize].initial = true,
            (Some((model, from)), Some((same, to))) if model == same => {
                models[model].1.states[from as usize].successors.push(to);
            }
            _ => {
                bail!(graph.nodes[to].id.span, "an edge leads here from another model");
            }
        }
    }
    for (_, model, members) in &mut models {
        describe_states(&mut model.states, members, warnings)?;
    }
    Ok(models.into_iter().map(|(name, model, _)| (name, model)).collect())
}

fn edges(graph: &DotGraph, warnings: &mut Vec<Diagnostic>) -> Vec<(usize, usize)> {
    let mut labels = graph.edges.iter().filter_map(|edge| edge.attributes.get("label"));
    if let Some(label) = labels.find(|label| !label.text.trim().is_empty()) {
        let message = "the labels of edges are left out: formulas read the labels of states";
        warnings.push(Diagnostic::warning(label.span, message));
    }
    let mut edges = Vec::new();
    for edge in graph.edges.iter().filter(|edge| !edge.attributes.text("style").contains("invis")) {
        let direction = edge.attributes.text("dir");
        for pair in edge.groups.windows(2) {
            let from_each = |from| pair[1].iter().map(move |&to| (from, to));
            for (from, to) in pair[0].iter().copied().flat_map(from_each) {
                edges.extend((direction != "back").then_some((from, to)));
                edges.extend(matches!(direction, "back" | "both").then_some((to, from)));
            }
        }
    }
    edges
}

/// Whether the node is only the tail of an arrow that marks an initial state.
fn is_start_marker(node: &DotNode) -> bool {
    let shape = node.attributes.text("shape");
    let shown = node.attributes.get("label").unwrap_or(&node.id).text.to_lowercase();
    let says_start = shown.trim().is_empty() || START_WORDS.iter().any(|word| shown.contains(word));
    node.attributes.text("style").contains("invis")
        || shape == "point"
        || (BORDERLESS_SHAPES.contains(&shape) && says_start)
}

fn describe_states(
    states: &mut [DrawnState],
    nodes: &[&DotNode],
    warnings: &mut Vec<Diagnostic>,
) -> Parse<()> {
    let all_lines: Vec<Vec<String>> = nodes.iter().map(|node| lines(node)).collect();
    let first_lines: FxHashSet<_> = all_lines.iter().filter_map(|lines| lines.first()).collect();
    let is_unclear =
        |&at: &usize| all_lines[at].len() > 1 && split_name(nodes[at], &all_lines[at]).is_none();
    let unclear = (0..nodes.len()).find(is_unclear);
    let first_lines_are_names = unclear.is_some() && first_lines.len() == nodes.len();
    if let Some(at) = unclear {
        let read =
            if first_lines_are_names { "its state's name" } else { "something that holds there" };
        let message = format!("each label's first line is read as {read}");
        let help = "to be clear, put what holds in braces: \"s1\\n{a, n=1}\"";
        warnings.push(Diagnostic::warning(nodes[at].id.span, message).with_help(help));
    }
    let mut names = Vec::new();
    for ((state, node), lines) in states.iter_mut().zip(nodes).zip(&all_lines) {
        let mut rest: Vec<&str> = lines.iter().map(String::as_str).collect();
        let (name, rest) = split_name(node, lines)
            .unwrap_or_else(|| (first_lines_are_names.then(|| rest.remove(0)), rest));
        names.push(name.unwrap_or(&node.id.text));
        state.labels = state_labels(node, &rest)?;
        let is_set = |key| ["true", "1", "yes"].contains(&node.attributes.text(key));
        state.initial |= is_set("initial") || is_set("init");
        state.position = pinned_position(node);
    }
    // Two nodes are two states, even if they show the same name.
    if names.iter().collect::<FxHashSet<_>>().len() == names.len() {
        states.iter_mut().zip(names).for_each(|(state, name)| state.name.text = name.into());
    }
    Ok(())
}

/// Only a position in points that ends in `!`, as the export writes it. Others may be in inches.
fn pinned_position(node: &DotNode) -> Option<(f64, f64)> {
    node.attributes.get("model")?;
    let (x, y) = node.attributes.text("pos").strip_suffix('!')?.split_once(',')?;
    let coordinate = |text: &str| parse_decimal(text.trim()).filter(|value| value.abs() < 1e6);
    Some((coordinate(x)?, -coordinate(y)?))
}
