//! Simulated annealing on a grid, after Davidson and Harel: states hop between cells to shorten
//! edges, undo crossings and get out of the way. The effort is a count of steps, never a time,
//! so the result is the same on every machine.

use super::grid::{Cell, Grid};
use super::measures::{is_in_the_way, mean_pitch};
use super::subgraph::Subgraph;
use crate::figure::{Point, geometry::segments_cross, point};

const CROSSING_COST: f64 = 2.5;
const OBSTRUCTION_COST: f64 = 2.5;
/// For each column between the initial state and the left edge, from which its arrow comes.
const ROOT_COST: f64 = 0.6;
/// With more links than this, only their lengths count.
const MOST_LINKS_UNTANGLED: usize = LinkSet::BITS as usize;
/// Roughly, how many pairs of things one run may compare.
const EFFORT: usize = 400_000;

/// One bit for each link.
type LinkSet = u128;

/// Random numbers that are the same on every machine.
pub struct Xorshift(u64);

impl Xorshift {
    pub const SEEDED: Self = Self(0x9e37_79b9_7f4a_7c15);

    pub fn fraction(&mut self) -> f64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        f64::from((self.0 >> 32) as u32) / 4_294_967_296.0
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.fraction() * bound as f64) as usize
    }
}

struct Annealer<'a> {
    graph: &'a Subgraph,
    grid: Grid,
    occupants: Vec<Option<usize>>,
    /// The cells in pixels, as if all were of the mean size.
    centres: Vec<Point>,
    pitch: Point,
    /// For each state. Empty sets, if there are too many links to untangle.
    own_links: Vec<LinkSet>,
    /// Links between cells that do not even share a corner. Only they can run into a state.
    long_links: LinkSet,
    /// Links between cells that share only a corner.
    diagonal_links: LinkSet,
}

fn members(mut set: LinkSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}

pub fn anneal(graph: &Subgraph, grid: Grid, share: f64, random: &mut Xorshift) -> Grid {
    let (states, links) = (graph.state_count(), graph.links.len());
    let untangles = links <= MOST_LINKS_UNTANGLED;
    let degree = (2 * links).div_ceil(states);
    let step_effort = degree * if untangles { 3 + (links + states) / 8 } else { 3 };
    let steps = ((EFFORT as f64 * share) as usize / step_effort).clamp(1, states * states * 30);
    // With few steps for each state, heat would only melt the arrangement that it starts from.
    let mut temperature = (steps as f64 / states as f64 / 100.0).clamp(0.5, 2.5);
    let cooling = (0.15 / temperature).powf(1.0 / steps as f64);

    let mut annealer = Annealer::new(graph, grid);
    for _ in 0..steps {
        let state = random.below(states);
        let neighbours = &graph.neighbours[state];
        let guide = *neighbours.get(random.below(neighbours.len() + 1)).unwrap_or(&state);
        let [column, row] =
            annealer.grid.cells[guide].map(|at| (at + random.below(3)).wrapping_sub(1));
        if column < annealer.grid.columns && row < annealer.grid.rows {
            let allowance = -temperature * (1.0 - random.fraction()).ln();
            annealer.try_hop(state, [column, row], allowance, untangles);
        }
        temperature *= cooling;
    }
    annealer.grid
}

impl<'a> Annealer<'a> {
    fn new(graph: &'a Subgraph, grid: Grid) -> Self {
        let mut own_links = vec![0; graph.state_count()];
        if graph.links.len() <= MOST_LINKS_UNTANGLED {
            for (index, link) in graph.links.iter().enumerate() {
                link.iter().for_each(|&end| own_links[end] |= 1 << index);
            }
        }
        let mut annealer = Self {
            graph,
            occupants: vec![None; grid.columns * grid.rows],
            grid,
            centres: vec![Point::default(); graph.state_count()],
            pitch: mean_pitch(&graph.sizes),
            own_links,
            long_links: 0,
            diagonal_links: 0,
        };
        for state in 0..graph.state_count() {
            annealer.put(Some(state), annealer.grid.cells[state]);
        }
        annealer
    }

    fn put(&mut self, state: Option<usize>, [column, row]: Cell) {
        self.occupants[row * self.grid.columns + column] = state;
        if let Some(state) = state {
            self.grid.cells[state] = [column, row];
            self.centres[state] = point(column as f64 * self.pitch.x, row as f64 * self.pitch.y);
            self.long_links &= !self.own_links[state];
            self.diagonal_links &= !self.own_links[state];
            for link in members(self.own_links[state]) {
                let [a, b] = self.graph.links[link].map(|end| self.grid.cells[end]);
                match [a[0].abs_diff(b[0]), a[1].abs_diff(b[1])] {
                    [1, 1] => self.diagonal_links |= 1 << link,
                    [x, y] if x.max(y) > 1 => self.long_links |= 1 << link,
                    _ => {}
                }
            }
        }
    }

    /// Swaps the state with what is in the cell, unless that costs more than the allowance.
    fn try_hop(&mut self, state: usize, cell: Cell, allowance: f64, untangles: bool) {
        let (home, other) =
            (self.grid.cells[state], self.occupants[cell[1] * self.grid.columns + cell[0]]);
        if home == cell {
            return;
        }
        let arrange = |this: &mut Self, hopped: bool| {
            this.put(Some(state), if hopped { cell } else { home });
            this.put(other, if hopped { home } else { cell });
        };
        let total = |this: &Self, cost: fn(&Self, usize) -> f64| {
            cost(this, state) + other.map_or(0.0, |other| cost(this, other))
        };
        let mut allowance = allowance + total(self, Self::stretch);
        arrange(self, true);
        allowance -= total(self, Self::stretch);
        // Tangles are costly to count, and seldom make up for much longer edges.
        if untangles && allowance > -2.0 * CROSSING_COST {
            arrange(self, false);
            allowance += total(self, Self::tangles);
            arrange(self, true);
            if allowance >= 0.0 {
                allowance -= total(self, Self::tangles);
            }
        }
        if allowance < 0.0 {
            arrange(self, false);
        }
    }

    fn stretch(&self, state: usize) -> f64 {
        let cell @ [column, row] = self.grid.cells[state];
        let length = |&other: &usize| {
            let apart = [0, 1].map(|axis| cell[axis].abs_diff(self.grid.cells[other][axis]) as f64);
            let length = point(apart[0], apart[1]).length();
            length * length.sqrt()
        };
        let indent =
            if state == self.graph.roots[0] { column as f64 + row as f64 * 0.2 } else { 0.0 };
        self.graph.neighbours[state].iter().map(length).sum::<f64>() + indent * ROOT_COST
    }

    fn tangles(&self, state: usize) -> f64 {
        let Subgraph { links, sizes, .. } = self.graph;
        let ends = |link: usize| [self.centres[links[link][0]], self.centres[links[link][1]]];
        let obstructs = |link: usize, other: usize| {
            is_in_the_way(ends(link), self.centres[other], sizes[other])
                && !links[link].contains(&other)
        };
        let others =
            !self.own_links[state] & (LinkSet::MAX >> (MOST_LINKS_UNTANGLED - links.len()));
        let mut obstructions =
            members(self.long_links & others).filter(|&link| obstructs(link, state)).count();
        let mut crossings = 0;
        for own in members(self.own_links[state]) {
            let rivals = if self.long_links >> own & 1 == 1 {
                obstructions += (0..sizes.len()).filter(|&other| obstructs(own, other)).count();
                others
            } else if self.diagonal_links >> own & 1 == 1 {
                others & (self.long_links | self.diagonal_links)
            } else {
                others & self.long_links
            };
            crossings +=
                members(rivals).filter(|&link| segments_cross(ends(own), ends(link))).count();
        }
        crossings as f64 * CROSSING_COST + obstructions as f64 * OBSTRUCTION_COST
    }
}
