//! The lower classes of Manna and Pnueli's hierarchy, read off a formula's shape.

use super::formula::{Formulas, Shape};

/// What the accepting runs of a formula's automaton look like. It picks the complementation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Class {
    /// No edge puts off a promise, so every infinite run is accepting.
    pub safety: bool,
    /// Every accepting run reaches the state that accepts anything.
    pub guarantee: bool,
    /// Every accepting run puts off promises only finitely often. Each of the above implies it.
    pub persistence: bool,
}

impl Class {
    const BOUNDED: Self = Self { safety: true, guarantee: true, persistence: true };
    const GENERAL: Self = Self { safety: false, guarantee: false, persistence: false };

    /// A fixed number of steps decides it.
    pub fn is_bounded(self) -> bool {
        self.safety && self.guarantee
    }

    fn meet(self, other: Self) -> Self {
        Self {
            safety: self.safety && other.safety,
            guarantee: self.guarantee && other.guarantee,
            persistence: self.persistence && other.persistence,
        }
    }

    /// The parts of `shape` are among `formulas`.
    pub fn of(formulas: &Formulas, shape: &Shape) -> Self {
        let of_parts =
            shape.parts().iter().fold(Class::BOUNDED, |all, &part| all.meet(formulas[part].class));
        // Fairness asks for infinitely many visits, unless a finite prefix settles the matter.
        let projected = |traces: &[usize], body: Class| {
            let is_fair = traces.iter().any(|&trace| formulas.fair[trace]);
            if is_fair && !body.guarantee { Class::GENERAL } else { body }
        };
        match shape {
            Shape::Literal(..) | Shape::And(_) | Shape::Or(_) | Shape::Next(_) => of_parts,
            Shape::Until(..) => Class { safety: false, ..of_parts },
            // The left side is needed once at most, but the right side again and again.
            Shape::Release(_, kept) => Class {
                safety: of_parts.safety,
                guarantee: false,
                persistence: of_parts.persistence && formulas[*kept].class.safety,
            },
            Shape::Exists(traces, _) => projected(traces, of_parts),
            Shape::Forall(traces, body) => {
                let Class { safety, guarantee, .. } = projected(traces, formulas[!*body].class);
                Class { safety: guarantee, guarantee: safety, persistence: safety || guarantee }
            }
        }
    }
}
