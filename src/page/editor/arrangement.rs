//! Shares the stage among the panels, so that their figures come out as large as they can.
//!
//! The panels keep their order, and are cut into rows or into columns in every possible way.

use crate::figure::{Point, Rect, cheapest, point};

/// A panel's heading and margins.
const FRAME: Point = point(44.0, 78.0);
const SMALLEST_PANEL: Point = point(270.0, 150.0);
/// One row is the calmest arrangement, so another must be this much better to be chosen.
const WORTHWHILE: f64 = 1.08;
/// More panels than this are left to scroll in a plain grid.
const MOST_ARRANGED: usize = 6;

#[derive(Clone, PartialEq)]
pub struct Arrangement {
    /// One for each figure, in fractions of the stage.
    pub panels: Vec<Rect>,
    /// The figures' sizes, for a screen so narrow that the panels simply lie above each other.
    pub figures: Vec<Point>,
    /// The scale at which all the figures fit.
    pub zoom: f64,
}

/// Takes the sizes of the figures and of the stage. `None` if there are too many figures.
pub fn arrange(figures: &[Point], stage: Point, most_zoom: f64) -> Option<Arrangement> {
    if !(1..=MOST_ARRANGED).contains(&figures.len()) {
        return None;
    }
    let cuts = 0..1 << (figures.len() - 1);
    let mut candidates =
        cuts.flat_map(|cuts| [false, true].map(|is_turned| Strips { cuts, is_turned }));
    let zoom_of = |strips: Strips| strips.largest_zoom(figures, stage, most_zoom);
    let one_row = candidates.next()?;
    let bar = zoom_of(one_row) * WORTHWHILE;
    let better = candidates.map(|strips| (strips, zoom_of(strips))).filter(|each| each.1 > bar);
    let (strips, zoom) = cheapest(better, |each| -each.1).unwrap_or((one_row, zoom_of(one_row)));
    Some(Arrangement { panels: strips.place(figures, zoom), figures: figures.to_vec(), zoom })
}

/// Rows of panels, or columns if turned. Bit `i` of `cuts` starts a new one after panel `i`.
#[derive(Clone, Copy)]
struct Strips {
    cuts: u32,
    is_turned: bool,
}

impl Strips {
    /// With x along a strip.
    fn turned(self, at: Point) -> Point {
        if self.is_turned { point(at.y, at.x) } else { at }
    }

    /// For each strip, the room that each of its panels needs.
    fn needs(self, figures: &[Point], zoom: f64) -> Vec<Vec<Point>> {
        let mut strips = vec![Vec::new()];
        for (index, &figure) in figures.iter().enumerate() {
            let Point { x, y } = figure * zoom + FRAME;
            let need = point(x.max(SMALLEST_PANEL.x), y.max(SMALLEST_PANEL.y));
            strips.last_mut().into_iter().for_each(|strip| strip.push(self.turned(need)));
            strips.extend((self.cuts >> index & 1 == 1).then(Vec::new));
        }
        strips
    }

    fn largest_zoom(self, figures: &[Point], stage: Point, most_zoom: f64) -> f64 {
        let stage = self.turned(stage);
        let (mut low, mut high) = (0.0, most_zoom);
        for _ in 0..12 {
            let zoom = (low + high) / 2.0;
            let strips = self.needs(figures, zoom);
            let fits = strips.iter().all(|strip| length(strip) <= stage.x)
                && strips.iter().map(|strip| breadth(strip)).sum::<f64>() <= stage.y;
            *(if fits { &mut low } else { &mut high }) = zoom;
        }
        low
    }

    fn place(self, figures: &[Point], zoom: f64) -> Vec<Rect> {
        let strips = self.needs(figures, zoom);
        let whole: f64 = strips.iter().map(|strip| breadth(strip)).sum();
        let (mut panels, mut corner) = (Vec::new(), Point::default());
        for strip in &strips {
            for need in strip {
                let size = point(need.x / length(strip), breadth(strip) / whole);
                let (Point { x, y }, turned) = (self.turned(corner), self.turned(size));
                panels.push(Rect { x, y, width: turned.x, height: turned.y });
                corner.x += size.x;
            }
            corner = point(0.0, corner.y + breadth(strip) / whole);
        }
        panels
    }
}

fn length(strip: &[Point]) -> f64 {
    strip.iter().map(|need| need.x).sum()
}

fn breadth(strip: &[Point]) -> f64 {
    strip.iter().map(|need| need.y).fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    const STAGE: Point = point(1000.0, 500.0);

    #[test]
    fn long_figures_lie_above_each_other_and_tall_ones_side_by_side() {
        let second = |x, y| arrange(&[Point { x, y }; 2], STAGE, 1.4).unwrap().panels[1];
        assert_eq!(second(800.0, 100.0), Rect { x: 0.0, y: 0.5, width: 1.0, height: 0.5 });
        assert_eq!(second(200.0, 400.0), Rect { x: 0.5, y: 0.0, width: 0.5, height: 1.0 });
    }

    #[test]
    fn the_panels_fill_the_stage_and_hold_their_figures() {
        let mut rng = fastrand::Rng::with_seed(1);
        for count in (1..=MOST_ARRANGED).cycle().take(120) {
            let figure = |_| point(rng.f64() * 900.0, rng.f64() * 600.0);
            let figures: Vec<Point> = (0..count).map(figure).collect();
            let Arrangement { panels, zoom, .. } = arrange(&figures, STAGE, 1.4).unwrap();
            let area: f64 = panels.iter().map(|panel| panel.width * panel.height).sum();
            assert!((area - 1.0).abs() < 1e-9 && zoom > 0.0);
            for (panel, figure) in panels.iter().zip(figures) {
                assert!(figure.x * zoom < panel.width * STAGE.x);
                assert!(figure.y * zoom < panel.height * STAGE.y);
            }
        }
    }
}
