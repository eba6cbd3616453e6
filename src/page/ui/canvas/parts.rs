//! The SVG of one state, some arrows, or one moving token.

use crate::figure::{Arrow, Rect, Shape, TextRole};
use crate::page::{playback::TraceToken, ui::widgets::trace_class};
use yew::prelude::*;

pub fn moving_token(token: &TraceToken, path: &str) -> Html {
    let class = classes!("glider", trace_class(token.trace), token.is_set.then_some("one-of"));
    html! {
        <g {class} style={format!("offset-path:path('{path}')")}>
            <circle r={if token.is_set { "6" } else { "11" }} />
            if !token.is_set { <text>{ initials(&token.letter) }</text> }
        </g>
    }
}

fn initials(name: &str) -> String {
    name.chars().take(2).collect()
}

#[derive(Properties, PartialEq)]
pub struct ArrowsProps {
    pub edges: Vec<Arrow>,
    pub class: Classes,
    #[prop_or_default]
    pub can_be_hit: bool,
}

// Arrows and states are components so that a drag redraws only those that it moves.
#[component]
pub fn Arrows(ArrowsProps { edges, class, can_be_hit }: &ArrowsProps) -> Html {
    let lines: Vec<String> = edges.iter().map(Arrow::line).collect();
    html! {
        <g class={classes!("edge", class.clone())}>
            if class.contains("landmark") { <path class="halo" d={lines.concat()} /> }
            <path class="line" d={lines.concat()} />
            <path class="head" d={edges.iter().map(Arrow::head).collect::<String>()} />
            for (edge, line) in edges.iter().zip(lines).filter(|_| *can_be_hit) {
                <path class="reach" d={line} data-edge={format!("{} {}", edge.from, edge.to)} />
            }
        </g>
    }
}

#[derive(Properties, PartialEq)]
pub struct StateNodeProps {
    pub shape: Shape,
    pub class: Classes,
    /// Only a model's own states carry the page hooks.
    pub name: Option<String>,
    pub description: String,
    pub badges: Vec<(usize, String)>,
    pub preview: Option<usize>,
}

#[component]
pub fn StateNode(props: &StateNodeProps) -> Html {
    let StateNodeProps { shape, class, name, description, badges, preview } = props;
    const BADGE_SPACING: f64 = 21.0;
    const HALOED: [&str; 5] = ["landmark", "lit", "chosen", "aimed", "offered"];
    // Coordinates are absolute, since a transform on every state makes each repaint slow.
    let centre = shape.centre;
    let outline = |class: Classes, margin: f64| {
        let Rect { x, y, width, height } = shape.bounds().grown(margin);
        let [x, y, width, height, rx] =
            [x, y, width, height, shape.corner_radius + margin].map(|n| format!("{n:.1}"));
        html! { <rect {class} {x} {y} {width} {height} {rx} /> }
    };
    let lines = shape.lines.iter().map(|line| {
        let class = match line.role {
            TextRole::Name => "name",
            TextRole::Label => "label",
            TextRole::Remark => "remark",
        };
        html! { <text {class} x={format!("{:.1}", centre.x)} y={format!("{:.1}", centre.y + line.dy)} font-size={line.size.to_string()}>{ &line.text }</text> }
    });
    let [corner, other_corner] = shape.badges;
    let place = |x: f64, y: f64| format!("translate({:.1} {:.1})", centre.x + x, centre.y + y);
    let badge = |(index, (trace, letter)): (usize, &(usize, String))| {
        // Further badges line up along the top or the bottom.
        let y = if index > 0 { (shape.height / 2.0 + 3.0).copysign(corner.y) } else { corner.y };
        html! {
            <g class={classes!("badge", trace_class(*trace))} transform={place(corner.x - (BADGE_SPACING * index as f64).copysign(corner.x), y)}>
                <circle r="10" /><text>{ initials(letter) }</text>
            </g>
        }
    };
    let fault = if badges.is_empty() { corner } else { other_corner };
    let letters: Vec<&str> = badges.iter().map(|(_, letter)| letter.as_str()).collect();
    let active = (name.is_some() && !letters.is_empty()).then(|| letters.join(" "));
    html! {
        <g class={class.clone()} data-state={name.clone()} data-active={active}>
            <title>{ description }</title>
            if preview.is_some() || HALOED.iter().any(|mark| class.contains(mark)) {
                { outline(classes!("halo", preview.map(|trace| classes!("preview", trace_class(trace)))), 5.0) }
            }
            { outline(classes!("body"), 0.0) }
            { for lines }
            if !badges.is_empty() { <g aria-hidden="true">{ for badges.iter().enumerate().map(badge) }</g> }
            if class.contains("failed") || class.contains("dead-end") {
                <g class="badge fault" transform={place(fault.x, fault.y)}>
                    <circle r="10" /><text>{ if class.contains("failed") { "✕" } else { "!" } }</text>
                </g>
            }
        </g>
    }
}
