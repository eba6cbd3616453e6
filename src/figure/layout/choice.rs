//! The layouts that are tried for a connected component, and the cost that picks one.

use super::anneal::{Xorshift, anneal};
use super::grid::{Grid, dimensions};
use super::layers::{Flow, layers};
use super::measures::{GAP, bounds_of, fit, mean_pitch};
use super::rings::{radial, ring};
use super::{stress::unfold, subgraph::Subgraph};
use crate::base::Order;
use crate::figure::{
    Point, Rect, Scene, cheapest, geometry::segments_cross, point, shape::sizes_of,
};
use std::cell::RefCell;

const MOST_ON_A_RING: usize = 48;
/// How far a small figure may spread out in its panel.
const MOST_SPREAD: f64 = 1.25;
/// Stress takes time and memory for every pair of states.
const MOST_UNFOLDED: usize = 500;
/// With more links than this, a layout is judged without drawing it.
const MOST_LINKS_DRAWN: usize = 100;

/// A layout, and how much worse its kind reads than layers from left to right, all else being equal.
type ScoredLayout = (Vec<Point>, f64);

/// `share` is the component's part of the whole figure: of the panel, and of the effort.
fn best_layout(graph: &Subgraph, share: f64) -> Vec<Point> {
    let judged = candidates(graph, share).into_iter().map(|(centres, penalty)| {
        let room =
            fit(bounds_of(&centres, &graph.sizes).grown(GAP.x * 0.75), graph.panel) * share.sqrt();
        let spread = room.clamp(1.0, MOST_SPREAD.powi(if graph.is_busy() { 2 } else { 1 }));
        (penalty + cost_of(graph, &centres, spread), spread_out(&centres, spread))
    });
    cheapest(judged, |layout| layout.0).unwrap_or_default().1
}

fn spread_out(centres: &[Point], factor: f64) -> Vec<Point> {
    centres.iter().map(|&centre| (centre * factor).rounded()).collect()
}

fn candidates(graph: &Subgraph, share: f64) -> Vec<ScoredLayout> {
    let (count, links) = (graph.state_count(), graph.links.len());
    let is_dense = count > 2 && 2 * links >= count * (count - 1).min(7.max(count / 3));
    if is_dense && count <= MOST_ON_A_RING {
        return vec![(ring(graph), 0.0)];
    }
    let is_chain = graph.neighbours.iter().all(|neighbours| neighbours.len() <= 2);
    let is_tree = links < count && !is_chain;
    let layered = match (is_tree, graph.is_busy()) {
        (true, _) => -0.25,
        (false, true) => 0.25,
        (false, false) if count <= 8 && !is_chain => -0.12,
        (false, false) => 0.0,
    };
    let flows = [(Flow::Rightward, layered), (Flow::Downward, layered + 0.05)];
    let mut candidates = Vec::from(flows.map(|(flow, penalty)| (layers(graph, flow), penalty)));
    // Short chains that share a figure read best as lines of one text.
    if is_chain && links < count && count <= 5 && share < 1.0 {
        candidates.truncate(1);
        return candidates;
    }
    if count < 3 {
        return candidates;
    }
    if count <= MOST_ON_A_RING {
        candidates.push((ring(graph), if is_chain && links == count { -0.1 } else { 0.35 }));
    }
    if is_tree && count <= 2 * MOST_ON_A_RING {
        candidates.push((radial(graph), -0.05));
    }
    let mut grids = vec![Grid::serpentine(graph, dimensions(graph, count, |_| true))];
    if count >= 4 {
        grids.push(Grid::circuit(graph));
    }
    // A chain from its first state and a cycle are folded perfectly already.
    if !is_chain || (links < count && graph.neighbours[graph.roots[0]].len() == 2) {
        grids.extend(searched_grids(graph, share));
    }
    let centres = |grid: Grid| grid.starting_at(graph.roots[0]).centres(graph);
    candidates.extend(grids.into_iter().map(|grid| (centres(grid), 0.27)));
    candidates
}

fn searched_grids(graph: &Subgraph, share: f64) -> Vec<Grid> {
    let count = graph.state_count();
    let [roomy, roomier] =
        [count / 4 + 1, count * 2 / 3 + 2].map(|spare| dimensions(graph, count + spare, |_| true));
    let mut grids = Vec::new();
    let mut starts = vec![Grid::serpentine(graph, roomy)];
    if count <= MOST_UNFOLDED {
        let unfolded = unfold(graph);
        let turned: Vec<Point> = unfolded.iter().map(|at| point(at.y, at.x)).collect();
        for points in [unfolded, turned] {
            // A mesh falls into place in a grid of its own proportions.
            let Rect { width, height, .. } = Rect::around(points.iter().copied());
            let columns =
                (count as f64 * (width + 1.1) / (height + 1.1)).sqrt().round().max(1.0) as usize;
            grids.push(Grid::snapped(&points, [columns, count.div_ceil(columns)]));
            if (width >= height) == (roomy[0] >= roomy[1]) {
                starts.push(Grid::snapped(&points, roomier));
                starts.extend((count <= 20).then(|| Grid::snapped(&points, roomy)));
            }
        }
    }
    let mut random = Xorshift::SEEDED;
    let annealed =
        |start: Grid| anneal(graph, start.starting_at(graph.roots[0]), share, &mut random);
    grids.extend(starts.into_iter().map(annealed));
    grids
}

/// In units where text that is smaller by a factor of e costs 1.
fn cost_of(graph: &Subgraph, centres: &[Point], spread: f64) -> f64 {
    let links = graph.links.len() as f64;
    let pitch = mean_pitch(&graph.sizes);
    let length = |&[a, b]: &[usize; 2]| {
        let apart = centres[a] - centres[b];
        point(apart.x / pitch.x, apart.y / pitch.y).length().max(1.0)
    };
    let stretch = (graph.links.iter().map(length).sum::<f64>() / links).ln();
    let (bounds, flaws) = if graph.links.len() <= MOST_LINKS_DRAWN {
        let scene = Scene::new(&graph.figure, &spread_out(centres, spread));
        (scene.bounds, flaws_of(&scene))
    } else {
        // A sample of the links stands for all.
        let stride = graph.links.len().div_ceil(400);
        let sample = graph.links.iter().step_by(stride).map(|link| link.map(|end| centres[end]));
        (bounds_of(centres, &graph.sizes), crossings(sample.collect()) * stride.pow(2) as f64)
    };
    -fit(bounds, graph.panel).min(1.0).ln()
        + 0.35 * stretch
        + 0.8 * (1.0 + flaws / links.sqrt()).ln()
}

/// The number of crossings, plus a cost for each edge that bends.
fn flaws_of(scene: &Scene) -> f64 {
    let mut segments = Vec::new();
    let mut flaws = 0.0;
    for edge in scene.edges.iter().filter(|edge| edge.from != edge.to) {
        let is_paired = scene.edges.iter().any(|it| (it.to, it.from) == (edge.from, edge.to));
        let [from, to] = [edge.from, edge.to].map(|state| scene.shapes[state].centre);
        let is_near = |at: Point| (to - from).unit().cross(at - from).abs() < 28.0;
        let is_bowed = is_paired && edge.samples(20.0).all(is_near);
        // Two edges that run side by side cross others as one.
        if is_bowed && edge.from > edge.to {
            continue;
        }
        let is_straight = edge.is_straight();
        let corners: Vec<Point> = edge.samples(if is_straight { f64::MAX } else { 50.0 }).collect();
        segments.extend(corners.windows(2).map(|pair| [pair[0], pair[1]]));
        flaws += (edge.curves.len() - 1) as f64 + if is_straight || is_bowed { 0.0 } else { 0.22 };
    }
    flaws + crossings(segments)
}

fn crossings(mut segments: Vec<[Point; 2]>) -> f64 {
    segments.iter_mut().filter(|[a, b]| a.x > b.x).for_each(|segment| segment.reverse());
    segments.order_by(|a, b| a[0].x.total_cmp(&b[0].x));
    let crossed_by = |(index, &segment): (usize, &[Point; 2])| {
        let later = segments[index + 1..].iter().take_while(|other| other[0].x <= segment[1].x);
        later.filter(|&&other| segments_cross(segment, other)).count()
    };
    segments.iter().enumerate().map(crossed_by).sum::<usize>() as f64
}

const MOST_CACHED: usize = 32;

/// All that a layout depends on.
#[derive(PartialEq)]
struct CacheKey {
    /// Each state's successors, and whether it is initial.
    states: Vec<(Vec<usize>, bool)>,
    /// Within the whole figure, and as the component is drawn alone to be judged.
    sizes: [Vec<Point>; 2],
    share: f64,
    panel: Point,
}

thread_local! {
    static CACHE: RefCell<Vec<(CacheKey, Vec<Point>)>> = const { RefCell::new(Vec::new()) };
}

/// Remembers the last few layouts. Most keystrokes and gestures leave a component as it was.
pub fn cached_layout(graph: &Subgraph, share: f64) -> Vec<Point> {
    let states = graph.figure.states.iter();
    let states = states.map(|state| (state.successors.clone(), state.initial)).collect();
    let alone = sizes_of(&graph.figure, &graph.neighbours);
    let key = CacheKey { states, sizes: [graph.sizes.clone(), alone], share, panel: graph.panel };
    CACHE.with_borrow_mut(|cache| {
        let known = cache.iter().position(|(known, _)| *known == key);
        let layout = known.map_or_else(|| best_layout(graph, share), |at| cache.remove(at).1);
        cache.insert(0, (key, layout.clone()));
        cache.truncate(MOST_CACHED);
        layout
    })
}
