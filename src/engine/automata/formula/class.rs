//! The lower classes of Manna and Pnueli's hierarchy, read off a formula's shape.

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
    pub const BOUNDED: Self = Self { safety: true, guarantee: true, persistence: true };
    const GENERAL: Self = Self { safety: false, guarantee: false, persistence: false };

    /// A fixed number of steps decides it.
    pub fn is_bounded(self) -> bool {
        self.safety && self.guarantee
    }

    pub fn meet(self, other: Self) -> Self {
        Self {
            safety: self.safety && other.safety,
            guarantee: self.guarantee && other.guarantee,
            persistence: self.persistence && other.persistence,
        }
    }

    /// Here and below, `self` is the meet of the operands.
    pub fn of_until(self) -> Self {
        Self { safety: false, ..self }
    }

    /// The left side is needed once at most, but `kept` again and again.
    pub fn of_release(self, kept: Self) -> Self {
        Self { safety: self.safety, guarantee: false, persistence: self.persistence && kept.safety }
    }

    /// Fairness asks for infinitely many visits, unless a finite prefix settles the matter.
    pub fn of_projection(self, has_fairness: bool) -> Self {
        if has_fairness && !self.guarantee { Self::GENERAL } else { self }
    }

    pub fn of_complement(self) -> Self {
        let Self { safety, guarantee, .. } = self;
        Self { safety: guarantee, guarantee: safety, persistence: safety || guarantee }
    }
}
