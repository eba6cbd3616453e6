//! Values that are undefined in some states, such as a quotient.

use super::{Arithmetic, Gates, Number, Signal};
use std::ops::RangeInclusive;

/// Where `fault` holds, the number is nonsense. A truth is 1 or 0.
#[derive(Clone)]
pub struct Partial {
    pub number: Number,
    pub fault: Signal,
}

impl From<Number> for Partial {
    fn from(number: Number) -> Self {
        Self { number, fault: Signal::FALSE }
    }
}

impl Partial {
    pub fn of_truth(truth: Signal, fault: Signal) -> Self {
        Self { number: Number::of_truth(truth), fault }
    }

    pub fn truth(&self) -> Signal {
        self.number.bit(0)
    }

    pub fn negated(&self) -> Self {
        Self::of_truth(!self.truth(), self.fault)
    }

    pub fn is_equal(&self, other: &Self, gates: &mut Gates) -> Self {
        Self::of_truth(
            self.number.is_equal(&other.number, gates),
            gates.or(self.fault, other.fault),
        )
    }

    pub fn is_less(&self, other: &Self, gates: &mut Gates) -> Self {
        Self::of_truth(self.number.is_less(&other.number, gates), gates.or(self.fault, other.fault))
    }

    /// One operand with the truth `decisive` gives it that truth, even if others are undefined.
    pub fn junction(decisive: bool, operands: &[Self], gates: &mut Gates) -> Self {
        let decides = |it: &Self| gates.and(it.truth().negated_if(!decisive), !it.fault);
        let deciders = Vec::from_iter(operands.iter().map(decides));
        let is_decided = gates.any(&deciders);
        let fault = gates.any(&Vec::from_iter(operands.iter().map(|it| it.fault)));
        Self::of_truth(is_decided.negated_if(!decisive), gates.and(fault, !is_decided))
    }

    pub fn choose(condition: &Self, then: &Self, otherwise: &Self, gates: &mut Gates) -> Self {
        let fault = gates.choose(condition.truth(), then.fault, otherwise.fault);
        // What is always undefined must not widen the bounds.
        let number = match (then.fault, otherwise.fault) {
            (_, Signal::TRUE) => then.number.clone(),
            (Signal::TRUE, _) => otherwise.number.clone(),
            _ => Number::choose(condition.truth(), &then.number, &otherwise.number, gates),
        };
        Self { number, fault: gates.or(condition.fault, fault) }
    }

    /// Undefined on a division by zero.
    pub fn apply(&self, operation: Arithmetic, other: &Self, gates: &mut Gates) -> Self {
        let by_zero = match operation {
            Arithmetic::Divide | Arithmetic::Modulo => {
                other.number.is_equal(&Number::constant(0), gates)
            }
            _ => Signal::FALSE,
        };
        let number = self.number.apply(operation, &other.number, gates);
        Self { number, fault: gates.any(&[self.fault, other.fault, by_zero]) }
    }

    /// Undefined outside these bounds.
    pub fn within(&self, bounds: RangeInclusive<i64>, gates: &mut Gates) -> Self {
        let (low, high) = ((*bounds.start()).into(), (*bounds.end()).into());
        let fits = self.number.is_within(low, high, gates);
        let number = if fits == Signal::FALSE {
            Number::constant(low)
        } else {
            self.number.narrowed(low, high)
        };
        Self { number, fault: gates.or(self.fault, !fits) }
    }
}
