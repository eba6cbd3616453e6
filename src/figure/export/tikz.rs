//! Pictures for TikZ's `automata` library, written as a person would, so that they can be edited.

use super::placed::{PlacedPanel, colour_of, trace_colour};
use super::summary::Summary;
use super::tex_text::{escape, state_name};
use crate::base::joined;
use crate::figure::{Arrow, Panel, Point, Route, Shape, TextRole, point, text::ems};

/// At this scale, LaTeX's 10 pt text takes a little less room than the text on the page.
const PIXELS_PER_CM: f64 = 46.0;
/// TeX cannot compute with lengths of more than about 575 cm.
const MOST_CM: f64 = 200.0;
/// How far TikZ puts the control points of a curve of looseness 1, relative to its chord.
const CONTROL_DISTANCE: f64 = 0.3915;

/// A whole LaTeX document, with one `tikzpicture` for each panel. It needs no package beyond the
/// smallest installation that has TikZ, and so it sets its own page size.
pub fn to_tikz(panels: &[Panel], summary: Option<&Summary>) -> String {
    let placed: Vec<PlacedPanel> = panels.iter().map(PlacedPanel::new).collect();
    let room = |placed: &PlacedPanel| {
        let size = placed.scene.bounds.size();
        point(size.x.max(ems(&placed.panel.heading) * 16.0), size.y)
    };
    let size = placed.iter().map(room).fold(point(1.0, 1.0), |a, b| point(a.x + b.x, a.y.max(b.y)));
    let cm_per_pixel = (1.0 / PIXELS_PER_CM).min(MOST_CM / size.x.max(size.y));
    let mut paper = size * cm_per_pixel + point(1.0 + 1.5 * placed.len() as f64, 2.5);
    let below = summary.map(|summary| summary_below(summary, &mut paper)).unwrap_or_default();
    let (width, height) = (paper.x.ceil(), paper.y.ceil());
    let pictures = joined(placed.iter().map(|placed| picture(placed, cm_per_pixel)), "\\qquad\n");
    format!(
        r"\documentclass{{article}}
\usepackage[papersize={{{width}cm, {height}cm}}, margin=3mm]{{geometry}}
\usepackage{{amssymb, tikz}}
\usetikzlibrary{{automata, arrows.meta}}
\pagestyle{{empty}}
\begin{{document}}
\centering\leavevmode
{pictures}{below}\end{{document}}
"
    )
}

/// Makes room for it on the paper, whose size is in centimetres.
fn summary_below(summary: &Summary, paper: &mut Point) -> String {
    const CM_PER_EM: f64 = 0.36;
    const CM_PER_LINE: f64 = 0.45;
    const NARROWEST: f64 = 14.0;
    let columns = summary.columns();
    paper.x = paper.x.max(NARROWEST).max((columns.iter().sum::<f64>() + 4.0) * CM_PER_EM * 1.1);
    let paragraphs = summary.paragraphs((paper.x - 1.0) / CM_PER_EM);
    paper.y += 1.0 + CM_PER_LINE * (paragraphs.concat().len() + summary.timeline.len()) as f64;
    let [formula, verdict, remarks] =
        paragraphs.map(|lines| joined(lines.iter().map(|it| escape(it)), "\n"));
    let mut tex = format!("\\par\\medskip\n{formula}\\par\n\\textbf{{{verdict}}}\\par\\medskip\n");
    if !columns.is_empty() {
        tex += &format!("\\begin{{tabular}}{{r{}}}\n", "c".repeat(columns.len() - 1));
        for (index, row) in summary.timeline.iter().enumerate() {
            let cell = |(column, text): (usize, &String)| {
                let tex = escape(text);
                let tex =
                    if row.bold.contains(&column) { format!(r"\textbf{{{tex}}}") } else { tex };
                let tex = match row.trace.map(|it| trace_colour(it).to_uppercase()) {
                    Some(colour) => format!(r"\textcolor[HTML]{{{colour}}}{{{tex}}}"),
                    None => tex,
                };
                if row.shaded.contains(&column) {
                    format!(r"\colorbox[HTML]{{FFF1CC}}{{{tex}}}")
                } else {
                    tex
                }
            };
            let rule = if index == 0 { r" \hline" } else { "" };
            tex += &format!(
                "  {} \\\\{rule}\n",
                joined(row.cells.iter().enumerate().map(cell), " & ")
            );
        }
        tex += "\\end{tabular}\\par\\smallskip\n";
    }
    tex + &remarks + "\n"
}

/// Writes a point of the page as TikZ's coordinates, whose y grows upward.
type Coordinates<'a> = &'a dyn Fn(Point) -> String;

fn decimal(number: f64) -> f64 {
    (number * 100.0).round() / 100.0 + 0.0
}

/// Counterclockwise from the right, as TikZ counts.
fn degrees(direction: Point) -> f64 {
    (-direction.y).atan2(direction.x).to_degrees().round() + 0.0
}

fn side_name(direction: Point) -> Option<&'static str> {
    let sides =
        [(0.0, -1.0, "above"), (0.0, 1.0, "below"), (-1.0, 0.0, "left"), (1.0, 0.0, "right")];
    sides.into_iter().find(|&(x, y, _)| point(x, y).dot(direction.unit()) > 0.99).map(|side| side.2)
}

fn picture(placed: &PlacedPanel, cm_per_pixel: f64) -> String {
    let PlacedPanel { panel, scene, .. } = placed;
    let origin = scene.shapes.first().map(|shape| shape.centre).unwrap_or_default();
    let coordinates = |at: Point| {
        let Point { x, y } = (at - origin) * cm_per_pixel;
        format!("({}, {})", decimal(x), decimal(-y))
    };
    let names = node_names(placed);
    let mut lines = Vec::new();
    for route in &panel.routes {
        let colour = colour_of(route).to_uppercase();
        lines.push(format!(r"\definecolor{{{}}}{{HTML}}{{{colour}}}", colour_name(route)));
    }
    lines.extend((0..names.len()).map(|state| node(placed, state, &names[state], &coordinates)));
    if !scene.edges.is_empty() {
        lines.push(r"\path[->]".to_owned());
        lines.extend(scene.edges.iter().map(|edge| arrow(placed, edge, &names, &coordinates)));
        lines.last_mut().into_iter().for_each(|last| last.push(';'));
    }
    if !panel.heading.is_empty() {
        let heading = escape(&panel.heading);
        lines.push(format!(r"\node[above=2mm] at (current bounding box.north) {{{heading}}};"));
    }
    let body: String = lines.iter().map(|line| format!("  {line}\n")).collect();
    let styles = styles(placed).join(",\n    ");
    format!("\\begin{{tikzpicture}}[{styles}]\n{body}\\end{{tikzpicture}}%\n")
}

/// Only those that the picture uses.
fn styles(placed: &PlacedPanel) -> Vec<String> {
    let shapes = &placed.scene.shapes;
    let diameter = shapes.iter().find(|shape| shape.is_circle()).map_or(48.0, |shape| shape.width);
    let millimetres = (diameter * 10.0 / PIXELS_PER_CM).floor();
    let mut styles = vec![
        ">={Stealth[round]}, semithick, initial text=, baseline=(current bounding box.north)"
            .to_owned(),
        format!("every state/.style={{align=center, inner sep=1pt, minimum size={millimetres}mm}}"),
    ];
    let has_routes = !placed.panel.routes.is_empty();
    let optional = [
        (
            !shapes.iter().all(Shape::is_circle),
            "box/.style={rectangle, rounded corners=3mm, inner sep=4pt, minimum height=10mm}",
        ),
        (
            placed.is_faded.contains(&true),
            "faded/.style={draw=black!30, text=black!45, densely dashed}",
        ),
        (has_routes, "visited/.style={draw=#1, fill=#1!8, very thick}"),
        (has_routes, r"every label/.style={fill=white, inner sep=0.5pt, font=\scriptsize}"),
    ];
    styles.extend(optional.iter().filter(|style| style.0).map(|style| style.1.to_owned()));
    styles
}

fn colour_name(route: &Route) -> String {
    format!("trace{}", route.colour + 1)
}

/// The states' own names, if TikZ can take them all.
fn node_names(placed: &PlacedPanel) -> Vec<String> {
    let names: Vec<&String> = placed.panel.figure.states.iter().map(|state| &state.name).collect();
    let is_plain = |name: &str| {
        !name.is_empty() && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_')
    };
    let is_usable =
        |(index, name): (usize, &&String)| is_plain(name) && !names[..index].contains(name);
    match names.iter().enumerate().all(is_usable) {
        true => names.into_iter().cloned().collect(),
        false => (0..names.len()).map(|index| format!("n{index}")).collect(),
    }
}

fn node(placed: &PlacedPanel, state: usize, name: &str, coordinates: Coordinates) -> String {
    let shape = &placed.scene.shapes[state];
    let mut options = vec!["state".to_owned()];
    if !shape.is_circle() {
        options.push("box".to_owned());
    }
    if let Some(entry) = placed.scene.entries.iter().find(|entry| entry.to == state) {
        let outward = entry.start() - entry.tip;
        // The library knows four sides only, so a slanting arrow goes to the nearest.
        let side =
            side_name(outward).or(side_name(point(0.0, outward.y))).filter(|&side| side != "left");
        options.push(side.map_or("initial".to_owned(), |side| format!("initial {side}")));
    }
    let routes = placed.routes_through(state);
    if let Some(colour) = routes.first().map(|route| colour_name(route)) {
        let badge = |route: &&Route| {
            format!(r"\textcolor{{{}}}{{{}}}", colour_name(route), escape(&route.badge(state)))
        };
        let badges = joined(routes.iter().map(badge), r"\,");
        let angle = degrees(shape.badges[0]);
        options.push(format!("visited={colour}, label={{{angle}:{{{badges}}}}}"));
    } else if placed.is_faded[state] {
        options.push("faded".to_owned());
    }
    let (options, at) = (options.join(", "), coordinates(shape.centre));
    format!(r"\node[{options}] ({name}) at {at} {{{}}};", node_text(shape))
}

fn node_text(shape: &Shape) -> String {
    let lines = shape.lines.iter().map(|line| match line.role {
        _ if line.text.trim().is_empty() => r"\strut".to_owned(),
        TextRole::Name => state_name(&line.text),
        TextRole::Label => format!(r"\small {}", escape(&line.text)),
        TextRole::Remark => format!(r"\footnotesize\itshape {}", escape(&line.text)),
    });
    joined(lines, r" \\[-2pt] ")
}

fn arrow(placed: &PlacedPanel, edge: &Arrow, names: &[String], coordinates: Coordinates) -> String {
    let mut options = Vec::from_iter(course(edge, &placed.scene.shapes, coordinates));
    if let Some(route) = placed.routes_along(edge.from, edge.to).first() {
        options.push(format!("{}, very thick", colour_name(route)));
    } else if placed.is_faded[edge.from] || placed.is_faded[edge.to] {
        options.push("faded".to_owned());
    }
    let options =
        if options.is_empty() { String::new() } else { format!("[{}]", options.join(", ")) };
    format!("  ({}) edge{options} ({})", names[edge.from], names[edge.to])
}

/// The option that gives an edge its course, unless it is straight.
fn course(edge: &Arrow, shapes: &[Shape], coordinates: Coordinates) -> Option<String> {
    let (from, to) = (&shapes[edge.from], &shapes[edge.to]);
    let (leaving, arriving) = (edge.start() - from.centre, edge.tip - to.centre);
    if edge.from == edge.to {
        return Some(self_loop(from, edge));
    }
    let [curve] = edge.curves[..] else {
        let joints = edge.curves.iter().enumerate().map(|(index, curve)| {
            let [_, first, second, end] = curve.0.map(coordinates);
            let end = if index + 1 == edge.curves.len() { r"(\tikztotarget)" } else { &end };
            format!(".. controls {first} and {second} .. {end}")
        });
        return Some(format!("to path={{{}}}", joined(joints, " ")));
    };
    if curve.is_straight() {
        return None;
    }
    // TikZ leaves and arrives along rays from the centres. The looseness gives the same height.
    let along = (to.centre - from.centre).unit();
    let lift = |offset: Point| offset.dot(along.left());
    let (side, turn) =
        if lift(curve.at(0.5) - from.centre) > 0.0 { ("left", 1.0) } else { ("right", -1.0) };
    let angle = (turn * lift(leaving.unit() + arriving.unit()) / 2.0).clamp(0.09, 1.0).asin();
    let rim = |shape: &Shape, forward: f64| {
        shape.rim_toward(
            shape.centre + along * (forward * angle.cos()) + along.left() * (turn * angle.sin()),
        )
    };
    let (start, end) = (rim(from, 1.0), rim(to, -1.0));
    let rise = turn * lift(curve.at(0.5) - start.toward(end, 0.5));
    let looseness = rise / (0.75 * CONTROL_DISTANCE * start.distance(end).max(1.0) * angle.sin());
    let bend = format!("bend {side}={}", angle.to_degrees().round());
    Some(match (looseness - 1.0).abs() < 0.2 {
        true => bend,
        false => format!("{bend}, looseness={}", decimal(looseness.clamp(0.3, 8.0))),
    })
}

fn self_loop(shape: &Shape, edge: &Arrow) -> String {
    let (leaving, arriving) = (edge.start() - shape.centre, edge.tip - shape.centre);
    match side_name(leaving + arriving) {
        Some(side) if shape.is_circle() => format!("loop {side}"),
        // The library's loops grow with the box that they stand on.
        Some(side @ ("above" | "below")) => format!("loop {side}, distance=7mm"),
        _ => format!("out={}, in={}, loop, distance=7mm", degrees(leaving), degrees(arriving)),
    }
}
