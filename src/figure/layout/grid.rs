//! States in the cells of a grid, which keeps them aligned and the figure compact.

use super::measures::{GAP, fit, mean_pitch};
use super::subgraph::Subgraph;
use crate::base::Order;
use crate::figure::{Point, Rect, point};

/// A column and a row.
pub type Cell = [usize; 2];

#[derive(Clone)]
pub struct Grid {
    pub columns: usize,
    pub rows: usize,
    /// One for each state, all different.
    pub cells: Vec<Cell>,
}

/// The columns and rows that hold `count` cells and fit a panel best.
pub fn dimensions(graph: &Subgraph, count: usize, rows_allowed: impl Fn(usize) -> bool) -> Cell {
    // A column is as wide as its widest state, which is more than the mean.
    let widest = graph.sizes.iter().map(|size| size.x + GAP.x).fold(0.0, f64::max);
    let mean = mean_pitch(&graph.sizes);
    let pitch = point((mean.x + widest) / 2.0, mean.y);
    let scale = |&[columns, rows]: &Cell| {
        let size = point(columns as f64 * pitch.x, rows as f64 * pitch.y) - GAP * 0.5;
        fit(Rect::centred(Point::default(), size), graph.panel)
    };
    let options = (1..=count).rev().filter(|&rows| rows_allowed(rows));
    let options = options.map(|rows| [count.div_ceil(rows), rows]);
    options.max_by(|a, b| scale(a).total_cmp(&scale(b))).unwrap_or([count, 1])
}

impl Grid {
    fn along(graph: &Subgraph, [columns, rows]: Cell, tour: Vec<Cell>) -> Self {
        let mut cells = vec![[0, 0]; graph.state_count()];
        graph.reading_order().into_iter().zip(tour).for_each(|(state, cell)| cells[state] = cell);
        Self { columns, rows, cells }
    }

    /// Row by row, in alternating directions, which folds a chain.
    pub fn serpentine(graph: &Subgraph, [columns, rows]: Cell) -> Self {
        Self::along(graph, [columns, rows], serpentine_cells(columns, rows).collect())
    }

    /// A serpentine that comes home along the first column, which folds a cycle of four or more.
    pub fn circuit(graph: &Subgraph) -> Self {
        let count = graph.state_count();
        let [columns, rows] = dimensions(graph, count, |rows| rows % 2 == 0 && rows * 2 <= count);
        let mut tour = vec![[0, 0]];
        tour.extend(serpentine_cells(columns - 1, rows).map(|[column, row]| [column + 1, row]));
        tour.extend((1..rows).rev().map(|row| [0, row]));
        // Spare cells go two at a time from a hairpin bend, and a last one from a corner.
        while tour.len() > count {
            let spare = (tour.len() - count).min(2);
            let can_skip = |run: &[Cell]| {
                let apart = [0, 1].map(|axis| run[0][axis].abs_diff(run[spare + 1][axis]));
                apart[0].max(apart[1]) == 1 && apart[0] + apart[1] == 3 - spare
            };
            let Some(before) = tour[..tour.len() - rows / 2].windows(spare + 2).rposition(can_skip)
            else {
                break;
            };
            tour.drain(before + 1..=before + spare);
        }
        Self::along(graph, [columns, rows], tour)
    }

    /// Keeps the points' order from left to right, and in each column from top to bottom.
    pub fn snapped(points: &[Point], [columns, rows]: Cell) -> Self {
        let count = points.len();
        let mut order: Vec<usize> = (0..count).collect();
        order.order_by(|&a, &b| points[a].x.total_cmp(&points[b].x));
        let mut cells = vec![[0, 0]; count];
        for column in 0..columns {
            let members = &mut order[column * count / columns..(column + 1) * count / columns];
            members.order_by(|&a, &b| points[a].y.total_cmp(&points[b].y));
            for (rank, &state) in members.iter().enumerate() {
                cells[state] = [column, (2 * rank + 1) * rows / (2 * members.len())];
            }
        }
        Self { columns, rows, cells }
    }

    /// Mirrored so that a state is toward the top left.
    pub fn starting_at(mut self, state: usize) -> Self {
        for (axis, count) in [self.columns, self.rows].into_iter().enumerate() {
            if self.cells[state][axis] * 2 >= count {
                self.cells.iter_mut().for_each(|cell| cell[axis] = count - 1 - cell[axis]);
            }
        }
        self
    }

    /// Each column is as wide as its widest state, and each row as high as its highest.
    pub fn centres(&self, graph: &Subgraph) -> Vec<Point> {
        let middles = |axis: usize, count: usize, extent: fn(Point) -> f64| {
            let mut lanes = vec![0.0_f64; count];
            for (cell, &size) in self.cells.iter().zip(&graph.sizes) {
                lanes[cell[axis]] = lanes[cell[axis]].max(extent(size + GAP));
            }
            let advance = |front: &mut f64, lane: f64| {
                *front += lane;
                Some(*front - lane / 2.0)
            };
            lanes.into_iter().scan(0.0, advance).collect::<Vec<f64>>()
        };
        let (xs, ys) = (middles(0, self.columns, |p| p.x), middles(1, self.rows, |p| p.y));
        self.cells.iter().map(|&[column, row]| point(xs[column], ys[row])).collect()
    }
}

fn serpentine_cells(columns: usize, rows: usize) -> impl Iterator<Item = Cell> {
    (0..rows).flat_map(move |row| {
        (0..columns).map(move |step| [if row % 2 == 0 { step } else { columns - 1 - step }, row])
    })
}
