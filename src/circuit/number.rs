//! Integers as vectors of signals. Each knows bounds on its value and is just wide enough for them,
//! so arithmetic is exact.

use super::{Gates, Signal, WordId};

#[derive(Clone, Copy, PartialEq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    /// Rounds toward zero, and `Modulo` takes the dividend's sign. By zero, both give nonsense.
    Divide,
    Modulo,
}

#[derive(Clone)]
pub struct Number {
    /// In two's complement, least significant first.
    bits: Vec<Signal>,
    pub low: i128,
    pub high: i128,
    /// One of the words that its bits come from.
    pub word: Option<WordId>,
}

impl Number {
    /// `bit` is asked for each place in turn.
    fn new(low: i128, high: i128, word: Option<WordId>, bit: impl FnMut(usize) -> Signal) -> Self {
        let needed = |value: i128| 129 - value.max(!value).leading_zeros() as usize;
        if low >= high {
            let bits = (0..needed(low)).map(|at| Signal::constant(low >> at & 1 == 1)).collect();
            return Self { bits, low, high: low, word: None };
        }
        let known_sign = (low >= 0 || high < 0).then(|| Signal::constant(high < 0));
        let open = needed(low).max(needed(high)) - usize::from(known_sign.is_some());
        Self { bits: (0..open).map(bit).chain(known_sign).collect(), low, high, word }
    }

    pub fn constant(value: i128) -> Self {
        Self::new(value, value, None, |_| Signal::FALSE)
    }

    /// 1 or 0.
    pub fn of_truth(truth: Signal) -> Self {
        let [low, high] = [truth == Signal::TRUE, truth != Signal::FALSE].map(i128::from);
        Self::new(low, high, None, |_| truth)
    }

    pub fn unsigned(bits: &[Signal], word: Option<WordId>) -> Self {
        Self::new(0, (1 << bits.len()) - 1, word, |at| bits[at])
    }

    /// The value whose place the bits spell.
    pub fn listed(bits: &[Signal], values: &[i128], gates: &mut Gates) -> Self {
        let (low, high) = values
            .iter()
            .fold((values[0], values[0]), |(low, high), &value| (low.min(value), high.max(value)));
        Self::new(low, high, None, |at| {
            gates.look_up(
                bits,
                values.iter().map(|it| Signal::constant(it >> at & 1 == 1)).collect(),
            )
        })
    }

    pub fn bits(&self) -> &[Signal] {
        &self.bits
    }

    pub fn bit(&self, at: usize) -> Signal {
        self.bits[at.min(self.bits.len() - 1)]
    }

    fn is_negative(&self) -> Signal {
        self.bit(usize::MAX)
    }

    /// The same value, wherever that lies within these bounds.
    pub fn narrowed(&self, low: i128, high: i128) -> Self {
        Self::new(self.low.max(low), self.high.min(high), self.word, |at| self.bit(at))
    }

    pub fn is_within(&self, low: i128, high: i128, gates: &mut Gates) -> Signal {
        let below = self.is_less(&Self::constant(low), gates);
        let above = Self::constant(high).is_less(self, gates);
        !gates.or(below, above)
    }

    pub fn is_equal(&self, other: &Self, gates: &mut Gates) -> Signal {
        if self.high < other.low || other.high < self.low {
            return Signal::FALSE;
        }
        gates.relate(self.word, other.word);
        let places = 0..self.bits.len().max(other.bits.len());
        let alike = Vec::from_iter(places.map(|at| !gates.xor(self.bit(at), other.bit(at))));
        gates.all(&alike)
    }

    pub fn is_less(&self, other: &Self, gates: &mut Gates) -> Signal {
        if self.high < other.low || other.high <= self.low {
            return Signal::constant(self.high < other.low);
        }
        gates.relate(self.word, other.word);
        let sign = self.bits.len().max(other.bits.len()) - 1;
        (0..=sign).fold(Signal::FALSE, |so_far, at| {
            let (mine, theirs) =
                (self.bit(at).negated_if(at == sign), other.bit(at).negated_if(at == sign));
            majority([!mine, theirs, so_far], gates)
        })
    }

    pub fn choose(condition: Signal, then: &Self, otherwise: &Self, gates: &mut Gates) -> Self {
        if let Some(truth) = condition.as_constant() {
            return if truth { then } else { otherwise }.clone();
        }
        let word = gates.relate(then.word, otherwise.word);
        Self::new(then.low.min(otherwise.low), then.high.max(otherwise.high), word, |at| {
            gates.choose(condition, then.bit(at), otherwise.bit(at))
        })
    }

    /// The operands must fit 64 bits.
    pub fn apply(&self, operation: Arithmetic, other: &Self, gates: &mut Gates) -> Self {
        match operation {
            Arithmetic::Add => self.sum(other, false, gates),
            Arithmetic::Subtract => self.sum(other, true, gates),
            Arithmetic::Multiply => self.product(other, gates),
            Arithmetic::Divide | Arithmetic::Modulo => {
                let [dividend, divisor] = [self, other].map(|it| it.magnitude(gates));
                let (quotient, remainder) = dividend.long_division(&divisor, gates);
                if operation == Arithmetic::Modulo {
                    return remainder.negated_if(self.is_negative(), gates);
                }
                quotient.negated_if(gates.xor(self.is_negative(), other.is_negative()), gates)
            }
        }
    }

    fn sum(&self, other: &Self, subtracts: bool, gates: &mut Gates) -> Self {
        let (low, high) =
            if subtracts { (-other.high, -other.low) } else { (other.low, other.high) };
        let (word, mut carry) = (gates.relate(self.word, other.word), Signal::constant(subtracts));
        Self::new(self.low + low, self.high + high, word, |at| {
            add_bits([self.bit(at), other.bit(at).negated_if(subtracts)], &mut carry, gates)
        })
    }

    fn product(&self, other: &Self, gates: &mut Gates) -> Self {
        let corners = [self.low, self.high].map(|mine| [other.low, other.high].map(|it| it * mine));
        let corners = corners.as_flattened().iter().copied();
        let (low, high) = (corners.clone().min().unwrap_or(0), corners.max().unwrap_or(0));
        let mut bits = Self::new(low, high, None, |_| Signal::FALSE).bits;
        bits.fill(Signal::FALSE);
        for shift in (0..bits.len()).filter(|&shift| other.bit(shift) != Signal::FALSE) {
            let mut carry = Signal::FALSE;
            for (at, bit) in bits.iter_mut().enumerate().skip(shift) {
                let term = gates.and(other.bit(shift), self.bit(at - shift));
                *bit = add_bits([*bit, term], &mut carry, gates);
            }
        }
        Self::new(low, high, gates.relate(self.word, other.word), |at| bits[at])
    }

    fn negated_if(&self, condition: Signal, gates: &mut Gates) -> Self {
        if condition == Signal::FALSE {
            return self.clone();
        }
        Self::choose(condition, &Self::constant(0).sum(self, true, gates), self, gates)
    }

    fn magnitude(&self, gates: &mut Gates) -> Self {
        self.negated_if(self.is_negative(), gates).narrowed(0, i128::MAX)
    }

    /// The quotient and the remainder of numbers that are not negative.
    fn long_division(&self, divisor: &Self, gates: &mut Gates) -> (Self, Self) {
        let divisor = divisor.narrowed(1, i128::MAX);
        let (most, mut remainder) = (self.high / divisor.low, self.clone());
        let mut quotient = vec![Signal::FALSE; self.bits.len()];
        for shift in (0..self.bits.len()).rev().filter(|shift| most >> shift > 0) {
            let part = Self::new(divisor.low << shift, divisor.high << shift, divisor.word, |at| {
                at.checked_sub(shift).map_or(Signal::FALSE, |at| divisor.bit(at))
            });
            quotient[shift] = !remainder.is_less(&part, gates);
            let rest = remainder.sum(&part, true, gates);
            remainder =
                Self::choose(quotient[shift], &rest, &remainder, gates).narrowed(0, part.high - 1);
        }
        (Self::new(0, most, self.word, |at| quotient[at]), remainder)
    }

    /// The value of the low bits, as a machine word has it.
    pub fn wrapped(&self, width: usize, is_signed: bool) -> Self {
        let low = if is_signed { -1 << (width - 1) } else { 0 };
        let high = low + (1 << width) - 1;
        match low <= self.low && self.high <= high {
            true => self.clone(),
            false => Self::new(low, high, self.word, |at| self.bit(at)),
        }
    }

    pub fn bitwise(
        &self,
        other: &Self,
        gate: fn(&mut Gates, Signal, Signal) -> Signal,
        gates: &mut Gates,
    ) -> Self {
        let bound = 1 << (self.bits.len().max(other.bits.len()) - 1);
        let is_unsigned = gate(gates, self.is_negative(), other.is_negative()) == Signal::FALSE;
        let word = gates.relate(self.word, other.word);
        Self::new(if is_unsigned { 0 } else { -bound }, bound - 1, word, |at| {
            gate(gates, self.bit(at), other.bit(at))
        })
    }

    /// By a distance from 0 to 127. To the left, only the low `width` bits are right.
    pub fn shifted(&self, is_left: bool, distance: &Self, width: usize, gates: &mut Gates) -> Self {
        (0..7).fold(self.clone(), |number, stage| {
            let step = 1 << stage;
            let moved = match is_left {
                true => Self::new(-1 << width, (1 << width) - 1, number.word, |at| {
                    at.checked_sub(step).map_or(Signal::FALSE, |at| number.bit(at))
                }),
                false => Self::new(number.low >> step, number.high >> step, number.word, |at| {
                    number.bit(at + step)
                }),
            };
            Self::choose(distance.bit(stage), &moved, &number, gates)
        })
    }
}

fn majority(mut bits: [Signal; 3], gates: &mut Gates) -> Signal {
    // Constants come first, and then fold away.
    bits.sort_unstable();
    let (either, both) = (gates.or(bits[1], bits[2]), gates.and(bits[1], bits[2]));
    let helped = gates.and(bits[0], either);
    if bits[0] == Signal::TRUE { either } else { gates.or(helped, both) }
}

fn add_bits([left, right]: [Signal; 2], carry: &mut Signal, gates: &mut Gates) -> Signal {
    let half = gates.xor(left, right);
    let sum = gates.xor(half, *carry);
    *carry = majority([left, right, *carry], gates);
    sum
}
