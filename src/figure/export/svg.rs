//! A standalone SVG file. It has no style sheet, so that every editor and converter reads it alike.

use super::placed::{PlacedPanel, colour_of, trace_colour};
use super::summary::Summary;
use crate::base::Order;
use crate::figure::text::{ems, printable};
use crate::figure::{Arrow, Panel, Point, Rect, Route, Shape, TextRole, geometry::Pixels, point};

const INK: &str = "1f2937";
const MUTED_INK: &str = "4b5563";
const FADED_INK: &str = "b6bcc6";
const FONTS: &str = "system-ui, 'Segoe UI', Helvetica, Arial, 'DejaVu Sans', sans-serif";
const WHITE: &str = r##"fill="#ffffff""##;
const BOLD: &str = r#" font-weight="600""#;
const MARGIN: f64 = 20.0;
const HEADING_SIZE: f64 = 16.0;
const HEADING_HEIGHT: f64 = 30.0;
const BADGE_HEIGHT: f64 = 16.0;
const BADGE_TEXT_SIZE: f64 = 11.0;

const SUMMARY_SIZE: f64 = 14.0;
const SUMMARY_LINE: f64 = 22.0;
const NARROWEST_SUMMARY: f64 = 640.0;

/// The panels stand side by side, above the summary.
pub fn to_svg(panels: &[Panel], summary: Option<&Summary>) -> String {
    let placed: Vec<PlacedPanel> = panels.iter().map(PlacedPanel::new).collect();
    let has_headings = panels.iter().any(|panel| !panel.heading.is_empty());
    let top = MARGIN + if has_headings { HEADING_HEIGHT } else { 0.0 };
    let all_bounds: Vec<Rect> = placed.iter().map(bounds_with_badges).collect();
    let tallest = all_bounds.iter().map(|bounds| bounds.height).fold(0.0, f64::max);

    let (mut body, mut left) = (String::new(), 0.0);
    for (placed, bounds) in placed.iter().zip(all_bounds) {
        let heading = &placed.panel.heading;
        let width = bounds.width.max(ems(heading) * HEADING_SIZE * 1.12);
        let middle = left + MARGIN + width / 2.0;
        if !heading.is_empty() {
            let at = point(middle, MARGIN + HEADING_SIZE * 0.8);
            body += &text(heading, at, HEADING_SIZE, INK, BOLD);
        }
        let corner = point(middle - bounds.width / 2.0, top + (tallest - bounds.height) / 2.0);
        let Point { x, y } = (corner - point(bounds.x, bounds.y)).rounded();
        body += &format!("<g transform=\"translate({x} {y})\">\n{}</g>\n", drawing(placed));
        left += width + 2.0 * MARGIN;
    }
    let mut size = point(left.max(2.0 * MARGIN), top + tallest + MARGIN);
    if let Some(summary) = summary {
        let (below, whole) = summary_below(summary, size);
        let indent = ((whole.x - size.x) / 2.0).round();
        (body, size) =
            (format!("<g transform=\"translate({indent} 0)\">\n{body}</g>\n{below}"), whole);
    }
    let (width, height) = (size.x.ceil(), size.y.ceil());
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"{FONTS}\" text-anchor=\"middle\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n{body}</svg>\n"
    )
}

/// With the size of the whole picture.
fn summary_below(summary: &Summary, drawings: Point) -> (String, Point) {
    let columns = Vec::from_iter(summary.columns().iter().map(|ems| ems * SUMMARY_SIZE));
    let table_width: f64 = columns.iter().sum();
    let width = drawings.x.max(table_width + 2.0 * MARGIN).max(NARROWEST_SUMMARY);
    let [formula, verdict, remarks] =
        summary.paragraphs((width - 2.0 * MARGIN) / HEADING_SIZE / 1.12);
    let (mut svg, mut y) = (String::new(), drawings.y);
    let centred = |lines: &[String], y: &mut f64, size: f64, colour: &str, style: &str| {
        String::from_iter(lines.iter().map(|line| {
            *y += SUMMARY_LINE;
            text(line, point(width / 2.0, *y), size, colour, style)
        }))
    };
    svg += &centred(&formula, &mut y, HEADING_SIZE, INK, "");
    svg += &centred(&verdict, &mut y, HEADING_SIZE, INK, BOLD);
    y += SUMMARY_LINE / 2.0;
    for (index, row) in summary.timeline.iter().enumerate() {
        let (colour, mut x) = (row.trace.map_or(INK, trace_colour), (width - table_width) / 2.0);
        y += SUMMARY_LINE;
        if index == 0 {
            let rule = Rect { x, y: y + 6.0, width: table_width, height: 1.0 };
            svg += &rectangle(rule, 0.0, &format!(r##"fill="#{FADED_INK}""##));
        }
        for (column, (cell, room)) in row.cells.iter().zip(&columns).enumerate() {
            let (offset, style) = match column {
                0 => (room - SUMMARY_SIZE / 2.0, r#" text-anchor="end""#),
                _ => (room / 2.0, if row.bold.contains(&column) { BOLD } else { "" }),
            };
            if row.shaded.contains(&column) {
                let area =
                    Rect { x, y: y - SUMMARY_LINE * 0.72, width: *room, height: SUMMARY_LINE };
                svg += &rectangle(area, 0.0, r##"fill="#fff1cc""##);
            }
            svg += &text(cell, point(x + offset, y), SUMMARY_SIZE, colour, style);
            x += room;
        }
    }
    svg += &centred(&remarks, &mut y, SUMMARY_SIZE, MUTED_INK, "");
    (svg, point(width, y + MARGIN))
}

fn bounds_with_badges(placed: &PlacedPanel) -> Rect {
    let badges = (0..placed.scene.shapes.len()).flat_map(|state| badges(placed, state));
    Rect::around(badges.flat_map(|(area, _)| area.corners()).chain(placed.scene.bounds.corners()))
}

fn drawing(placed: &PlacedPanel) -> String {
    let PlacedPanel { scene, is_faded, .. } = placed;
    let edges = scene.edges.iter().map(|edge| (edge, placed.routes_along(edge.from, edge.to)));
    let entries = scene.entries.iter().map(|entry| (entry, placed.routes_from(entry.to)));
    let mut arrows: Vec<(&Arrow, Vec<&Route>)> = edges.chain(entries).collect();
    // What a trace takes is drawn last, on top.
    arrows.order_by_key(|(_, routes)| routes.len());
    let mut svg = String::new();
    for (edge, routes) in arrows {
        svg += &arrow(edge, &routes, is_faded[edge.from] || is_faded[edge.to]);
    }
    for (state, shape) in scene.shapes.iter().enumerate() {
        let route = placed.panel.routes.iter().find(|route| route.visits(state));
        svg += &outline_and_text(shape, route, is_faded[state]);
        for (area, route) in badges(placed, state) {
            svg +=
                &rectangle(area, BADGE_HEIGHT / 2.0, &format!(r##"fill="#{}""##, colour_of(route)));
            let at = point(area.x + area.width / 2.0, area.y + BADGE_HEIGHT * 0.75);
            svg += &text(&route.badge(state), at, BADGE_TEXT_SIZE, "ffffff", BOLD);
        }
    }
    svg
}

/// Traces that share an edge take turns along it.
fn arrow(edge: &Arrow, routes: &[&Route], is_faded: bool) -> String {
    let plain = if is_faded { FADED_INK } else { INK };
    let colour = routes.first().map_or(plain, |route| colour_of(route));
    let width = if routes.is_empty() { 1.4 } else { 2.8 };
    let line = |colour: &str, more: &str| {
        format!("<path d=\"{}\" fill=\"none\" {}{more}/>\n", edge.line(), stroke(colour, width))
    };
    let mut svg = line(colour, "");
    for (turn, route) in routes.iter().enumerate().skip(1) {
        let (gap, offset) = (6 * (routes.len() - 1), 6 * turn);
        let dashes = format!(r#" stroke-dasharray="6 {gap}" stroke-dashoffset="{offset}""#);
        svg += &line(colour_of(route), &dashes);
    }
    let bold = if routes.is_empty() { String::new() } else { format!(r##" stroke="#{colour}""##) };
    svg + &format!("<path d=\"{}\" fill=\"#{colour}\"{bold}/>\n", edge.head())
}

fn outline_and_text(shape: &Shape, route: Option<&Route>, is_faded: bool) -> String {
    let paint = match route.map(colour_of) {
        Some(ink) => format!(r##"fill="#{ink}" fill-opacity="0.08" {}"##, stroke(ink, 2.6)),
        None if is_faded => format!(r#"{WHITE} {} stroke-dasharray="4 3""#, stroke(FADED_INK, 1.4)),
        None => format!("{WHITE} {}", stroke(INK, 1.4)),
    };
    let mut svg = rectangle(shape.bounds(), shape.corner_radius, &paint);
    for line in &shape.lines {
        let (colour, style) = match line.role {
            TextRole::Name => (INK, BOLD),
            TextRole::Label => (INK, ""),
            TextRole::Remark => (MUTED_INK, r#" font-style="italic""#),
        };
        let colour = if is_faded && route.is_none() { "8b93a1" } else { colour };
        svg += &text(&line.text, shape.centre + point(0.0, line.dy), line.size, colour, style);
    }
    svg
}

/// The names of the traces that visit a state, on its shoulder: colour alone would not do in print.
fn badges<'a>(placed: &PlacedPanel<'a>, state: usize) -> Vec<(Rect, &'a Route)> {
    let routes = placed.routes_through(state);

    let Shape { centre, badges: [corner, _], .. } = placed.scene.shapes[state];
    let shoulder = centre + corner;
    let outward = corner.x.signum();
    let mut front = shoulder.x - outward * BADGE_HEIGHT / 2.0;
    let badge = |route: &'a Route| {
        let width = (ems(&route.badge(state)) * BADGE_TEXT_SIZE * 1.12 + 6.0).max(BADGE_HEIGHT);
        let centre = point(front + outward * width / 2.0, shoulder.y);
        front += outward * (width + 1.0);
        (Rect::centred(centre, point(width, BADGE_HEIGHT)), route)
    };
    routes.into_iter().map(badge).collect()
}

fn stroke(colour: &str, width: f64) -> String {
    format!(r##"stroke="#{colour}" stroke-width="{width}""##)
}

fn rectangle(area: Rect, corner_radius: f64, paint: &str) -> String {
    let [x, y, width, height, rx] =
        [area.x, area.y, area.width, area.height, corner_radius].map(Pixels);
    format!(
        "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{rx}\" {paint}/>\n"
    )
}

fn text(content: &str, at: Point, size: f64, colour: &str, style: &str) -> String {
    let content: String = printable(content).collect();
    let content = content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let (x, y) = (Pixels(at.x), Pixels(at.y));
    format!(
        "<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\" fill=\"#{colour}\"{style}>{content}</text>\n"
    )
}
