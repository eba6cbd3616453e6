//! The SVG of a drawing: edges, moving tokens, states, and what a gesture is about to do.

use super::parts::{Arrows, StateNode, moving_token};
use super::state::{Canvas, CanvasProps};
use crate::base::joined;
use crate::figure::{Arrow, Point, Scene};
use crate::page::editor::{Gesture, Hit, Viewport, handle, labels_of};
use crate::page::{playback::key_of, ui::widgets::trace_class};
use yew::prelude::*;

/// More moving dots than this are a blur.
const MOST_MOVING_TOKENS: usize = 60;
/// Plain edges share their paths, since a browser repaints in time with the number of elements.
const EDGES_IN_A_BUNDLE: usize = 12;

impl Canvas {
    pub fn picture(&self, props: &CanvasProps) -> Html {
        let (view, Scene { shapes, edges, entries, .. }) =
            (self.state.viewport(), &self.state.scene);
        let keys: Vec<String> = props.drawing.figure.states.iter().map(key_of).collect();
        let is_faded =
            |state: usize| !shapes[state].reachable || props.overlay.faded.contains(&keys[state]);
        let arrivals = |&Arrow { from, to, .. }: &Arrow| {
            let (from, to, tokens) = (&keys[from], &keys[to], props.overlay.tokens.iter());
            tokens.filter(move |token| token.state == *to && token.origins.contains(from))
        };
        let chosen = self.state.selected_edges();
        let is_landmark = |edge: &Arrow| {
            props
                .overlay
                .landmark_edges
                .iter()
                .any(|(from, to)| (from, to) == (&keys[edge.from], &keys[edge.to]))
        };
        let marks = |edge: &Arrow| {
            classes!(
                (is_faded(edge.from) || is_faded(edge.to)).then_some("faded"),
                chosen.contains(&(edge.from, edge.to)).then_some("chosen"),
                is_landmark(edge).then_some("landmark"),
                arrivals(edge).next().map(|token| classes!("taken", trace_class(token.trace))),
            )
        };
        let arrows = |edges: Vec<_>, class: Classes| html! { <Arrows {edges} {class} can_be_hit={props.editable} /> };
        let (mut bundles, mut marked) = (Vec::new(), Vec::new());
        for bundle in edges.chunks(EDGES_IN_A_BUNDLE) {
            let mut plain = Vec::new();
            for edge in bundle {
                match marks(edge) {
                    class if class.is_empty() => plain.push(edge.clone()),
                    class => marked.push(arrows(vec![edge.clone()], class)),
                }
            }
            bundles.push(arrows(plain, Classes::new()));
        }
        let entries = entries.iter().map(|edge| {
            let class = classes!("entry", is_faded(edge.to).then_some("faded"));
            html! { <Arrows edges={vec![edge.clone()]} {class} /> }
        });
        let tokens = edges.iter().flat_map(|edge| {
            arrivals(edge).map(|token| moving_token(token, &self.state.token_path(edge)))
        });
        let (selected, dead_ends) = (self.state.selected_states(), &props.drawing.dead_ends);
        let states = keys.iter().enumerate().map(|(state, key)| {
            let marks = classes!(
                is_faded(state).then_some("faded"),
                selected.contains(&state).then_some("chosen"),
                (props.editable && dead_ends.contains(&state)).then_some("dead-end"),
                matches!(self.gestures.current, Gesture::Connect { onto, .. } if onto == Some(state)).then_some("aimed"),
            );
            self.state_node(props, state, key, marks)
        });
        let cursor = match (&self.gestures.current, self.hover) {
            (Gesture::Move { .. } | Gesture::Pan, _) => "grabbing",
            (Gesture::Connect { .. }, _) | (_, Some(Hit::Rim(_))) if props.editable => "crosshair",
            _ => "default",
        };
        let transform =
            format!("translate({:.1} {:.1}) scale({:.4})", view.offset.x, view.offset.y, view.zoom);
        html! {
            <svg ref={self.svg.clone()} data-model={props.model.clone()} class={classes!(props.editable.then_some("editable"))} data-cursor={cursor} tabindex="0"
                role="group" aria-label={props.label.clone()}>
                <g {transform} style={format!("--zoom:{:.3}", view.zoom)}>
                    <g>{ for entries }</g>
                    <g>{ for bundles }</g>
                    <g>{ for marked }</g>
                    <g><g key={props.overlay.step} aria-hidden="true">{ for tokens.take(MOST_MOVING_TOKENS) }</g></g>
                    <g>{ for states }</g>
                    <g>{ self.gesture(view) }</g>
                </g>
            </svg>
        }
    }

    fn state_node(&self, props: &CanvasProps, state: usize, key: &String, marks: Classes) -> Html {
        let (overlay, written) = (&props.overlay, &props.drawing.figure.states[state]);
        let tokens: Vec<_> = overlay.tokens.iter().filter(|token| token.state == *key).collect();
        let preview = overlay.previews.iter().find(|each| each.1 == *key).map(|each| each.0);
        let is_named = |name: &str| overlay.lit_variables.iter().any(|lit| **lit == *name);
        let is_lit = overlay.lit.contains(key)
            || (!overlay.lit_variables.is_empty()
                && labels_of(written).iter().any(|label| is_named(&label.name)));
        let class = classes!(
            "state",
            marks,
            tokens.first().map(|token| classes!("active", trace_class(token.trace))),
            tokens.iter().all(|token| token.is_set).then_some("one-of"),
            tokens.iter().any(|token| !token.origins.is_empty()).then_some("arriving"),
            overlay.failed.contains(key).then_some("failed"),
            overlay.offered.contains(key).then_some("offered"),
            overlay.landmarks.contains(key).then_some("landmark"),
            is_lit.then_some("lit"),
        );
        let description = [&written.name].into_iter().chain(&written.labels).chain(&written.remark);
        html! {
            <StateNode shape={self.state.scene.shapes[state].clone()} {class} {preview}
                name={props.model.is_some().then(|| key.clone())}
                description={joined(description, ", ")}
                badges={tokens.iter().map(|token| (token.trace, token.letter.clone())).collect::<Vec<_>>()} />
        }
    }

    fn gesture(&self, view: Viewport) -> Html {
        let shapes = &self.state.scene.shapes;
        let number = |value: f64| format!("{value:.1}");
        match &self.gestures.current {
            Gesture::Connect { from, at, onto } => {
                const NEW_RADIUS: f64 = 24.0;
                let (source, target) = (&shapes[*from], onto.map(|onto| &shapes[onto]));
                if *onto == Some(*from) {
                    let y = source.centre.y - source.height / 2.0 - 8.0;
                    return html! { <text class="loop-hint" x={number(source.centre.x)} y={number(y)}>{ "↺" }</text> };
                }
                let start = source.rim_toward(target.map_or(*at, |target| target.centre));
                let short =
                    at.toward(start, NEW_RADIUS / start.distance(*at).max(NEW_RADIUS + 1.0));
                let end = target.map_or(short, |target| target.rim_toward(source.centre));
                html! { <>
                    <Arrows edges={vec![Arrow::straight(*from, *from, start, end)]} class={classes!("draft")} />
                    if target.is_none() {
                        <circle class="draft-state" cx={number(at.x)} cy={number(at.y)} r={number(NEW_RADIUS)} />
                    }
                </> }
            }
            Gesture::Move { guides: [x, y], .. } => {
                let [from, to] = [Point::default(), self.state.size].map(|at| view.to_drawing(at));
                html! { <>
                    if let Some(x) = x { <path class="guide" d={format!("M{x} {}V{}", from.y, to.y)} /> }
                    if let Some(y) = y { <path class="guide" d={format!("M{} {y}H{}", from.x, to.x)} /> }
                </> }
            }
            Gesture::Marquee { from, to } => {
                html! { <path class="marquee" d={format!("M{} {}H{}V{}H{0}Z", from.x, from.y, to.x, to.y)} /> }
            }
            _ => {
                let state = self.hover.and_then(Hit::state).or(self.state.lone_state());
                let Some(state) = state.filter(|_| self.state.editable) else { return html!() };
                let Point { x, y } = handle(&shapes[state], view.zoom);
                html! {
                    <g class="handle" transform={format!("translate({x:.1} {y:.1}) scale({:.3})", 1.0 / view.zoom)}>
                        <title>{ "Drag to draw an edge" }</title>
                        <circle r="9" /><path d="M-4 0H4M1 -3L4 0L1 3" />
                    </g>
                }
            }
        }
    }
}
