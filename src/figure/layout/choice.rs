//! The layouts that are tried for a piece, and the judge that picks one.

use super::{
    GAP,
    anneal::{Dice, anneal},
    bounds_of, fit,
    grid::{Grid, dimensions},
    layers::{Flow, layers},
    mean_pitch,
    piece::Piece,
    rings::{radial, ring},
    stress::unfold,
};
use crate::figure::{
    Point, Rect, Scene,
    geometry::{point, segments_cross},
};

const MOST_ON_A_RING: usize = 48;
/// How far a small figure may spread out in its panel.
const MOST_BREATHING: f64 = 1.25;
/// Stress takes time and memory for every pair of states.
const MOST_UNFOLDED: usize = 500;
/// With more links than this, a layout is judged without drawing it.
const MOST_LINKS_DRAWN: usize = 100;

/// A layout, and how much worse its kind reads than layers from left to right, all else being equal.
type Candidate = (Vec<Point>, f64);

/// `share` is the piece's part of the whole figure: of the panel, and of the effort.
pub fn best_layout(piece: &Piece, share: f64) -> Vec<Point> {
    let judged = candidates(piece, share).into_iter().map(|(centres, handicap)| {
        let room = fit(bounds_of(&centres, &piece.sizes).grown(GAP.x * 0.75)) * share.sqrt();

        let spread =
            room.clamp(1.0, if piece.is_busy() { MOST_BREATHING.powi(2) } else { MOST_BREATHING });
        let ugliness = ugliness(piece, &centres, spread);
        (handicap + ugliness, spread_out(&centres, spread))
    });
    judged.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, centres)| centres).unwrap_or_default()
}

fn spread_out(centres: &[Point], factor: f64) -> Vec<Point> {
    centres.iter().map(|&centre| (centre * factor).rounded()).collect()
}

fn candidates(piece: &Piece, share: f64) -> Vec<Candidate> {
    let (count, links) = (piece.state_count(), piece.links.len());
    let is_dense = count > 2 && 2 * links >= count * (count - 1).min(7.max(count / 3));
    if is_dense && count <= MOST_ON_A_RING {
        return vec![(ring(piece), 0.0)];
    }
    let is_strand = piece.neighbours.iter().all(|neighbours| neighbours.len() <= 2);
    let is_tree = links < count && !is_strand;
    let layered = match (is_tree, piece.is_busy()) {
        (true, _) => -0.25,
        (false, true) => 0.25,
        (false, false) if count <= 8 && !is_strand => -0.12,
        (false, false) => 0.0,
    };
    let mut candidates = vec![
        (layers(piece, Flow::Rightward), layered),
        (layers(piece, Flow::Downward), layered + 0.05),
    ];
    // Short chains that share a figure read best as lines of one text.
    if is_strand && links < count && count <= 5 && share < 1.0 {
        candidates.truncate(1);
        return candidates;
    }
    if count < 3 {
        return candidates;
    }
    if count <= MOST_ON_A_RING {
        candidates.push((ring(piece), if is_strand && links == count { -0.1 } else { 0.35 }));
    }
    if is_tree && count <= 2 * MOST_ON_A_RING {
        candidates.push((radial(piece), -0.05));
    }
    let mut grids = vec![Grid::serpentine(piece, dimensions(piece, count, |_| true))];
    if count >= 4 {
        grids.push(Grid::circuit(piece));
    }
    // A chain from its first state and a cycle are folded perfectly already.
    if !is_strand || (links < count && piece.neighbours[piece.roots[0]].len() == 2) {
        grids.extend(searched_grids(piece, share));
    }
    let centres = |grid: Grid| grid.starting_at(piece.roots[0]).centres(piece);
    candidates.extend(grids.into_iter().map(|grid| (centres(grid), 0.27)));
    candidates
}

fn searched_grids(piece: &Piece, share: f64) -> Vec<Grid> {
    let count = piece.state_count();
    let [roomy, roomier] =
        [count / 4 + 1, count * 2 / 3 + 2].map(|spare| dimensions(piece, count + spare, |_| true));
    let mut grids = Vec::new();
    let mut starts = vec![Grid::serpentine(piece, roomy)];
    if count <= MOST_UNFOLDED {
        let unfolded = unfold(piece);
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
    let mut dice = Dice::default();
    let annealed = |start: Grid| anneal(piece, start.starting_at(piece.roots[0]), share, &mut dice);
    grids.extend(starts.into_iter().map(annealed));
    grids
}

/// In units where text that is smaller by a factor of e costs 1.
fn ugliness(piece: &Piece, centres: &[Point], spread: f64) -> f64 {
    let links = piece.links.len() as f64;
    let pitch = mean_pitch(&piece.sizes);
    let length = |&[a, b]: &[usize; 2]| {
        let apart = centres[a] - centres[b];
        point(apart.x / pitch.x, apart.y / pitch.y).length().max(1.0)
    };
    let stretch = (piece.links.iter().map(length).sum::<f64>() / links).ln();
    let (bounds, flaws) = if piece.links.len() <= MOST_LINKS_DRAWN {
        let scene = Scene::new(&piece.figure, &spread_out(centres, spread));
        (scene.bounds, flaws_of(&scene))
    } else {
        // A sample of the links stands for all.
        let stride = piece.links.len().div_ceil(400);
        let sample = piece.links.iter().step_by(stride).map(|link| link.map(|end| centres[end]));
        (bounds_of(centres, &piece.sizes), crossings(sample.collect()) * stride.pow(2) as f64)
    };
    -fit(bounds).min(1.0).ln() + 0.35 * stretch + 0.8 * (1.0 + flaws / links.sqrt()).ln()
}

/// In crossings, or what is as bad.
fn flaws_of(scene: &Scene) -> f64 {
    let mut segments = Vec::new();
    let mut flaws = 0.0;
    for edge in scene.edges.iter().filter(|edge| edge.from != edge.to) {
        let is_paired =
            scene.edges.iter().any(|other| (other.from, other.to) == (edge.to, edge.from));
        let is_bowed = is_paired
            && edge.samples(20.0).all(|at| {
                let [from, to] = [edge.from, edge.to].map(|state| scene.shapes[state].centre);
                (to - from).unit().cross(at - from).abs() < 28.0
            });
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
    segments.sort_by(|a, b| a[0].x.total_cmp(&b[0].x));
    let crossed_by = |(index, &segment): (usize, &[Point; 2])| {
        let later = segments[index + 1..].iter().take_while(|other| other[0].x <= segment[1].x);
        later.filter(|&&other| segments_cross(segment, other)).count()
    };
    segments.iter().enumerate().map(crossed_by).sum::<usize>() as f64
}
