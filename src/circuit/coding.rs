//! How the values of a variable are written in bits: each by its place among them, its *code*.

use super::{Arithmetic, Gates, Number, Signal};

#[derive(Clone, PartialEq)]
pub enum Coding {
    Range(i128, i128),
    /// Not empty, and with no value twice.
    Listed(Vec<i128>),
}

impl Coding {
    pub fn below(count: usize) -> Self {
        Self::Range(0, count as i128 - 1)
    }

    pub fn last_code(&self) -> u64 {
        match self {
            Self::Range(low, high) => (high - low) as u64,
            Self::Listed(values) => values.len() as u64 - 1,
        }
    }

    pub fn width(&self) -> usize {
        (u64::BITS - self.last_code().leading_zeros()) as usize
    }

    /// The bits of a code, as constants.
    pub fn bits_of(&self, code: u64) -> Vec<Signal> {
        (0..self.width()).map(|at| Signal::constant(code >> at & 1 == 1)).collect()
    }

    pub fn is_code(&self, bits: &[Signal], gates: &mut Gates) -> Signal {
        Number::unsigned(bits, None).is_within(0, self.last_code().into(), gates)
    }

    /// Whether the bits are the code of this value.
    pub fn is_value(&self, bits: &[Signal], value: i128, gates: &mut Gates) -> Signal {
        let code = match self {
            Self::Range(low, high) => (*low..=*high).contains(&value).then(|| (value - low) as u64),
            Self::Listed(values) => values.iter().position(|&it| it == value).map(|at| at as u64),
        };
        code.map_or(Signal::FALSE, |code| gates.spell(bits, code))
    }

    /// Nonsense, unless the bits are a code.
    pub fn decode(&self, bits: &[Signal], gates: &mut Gates) -> Number {
        match self {
            Self::Range(low, high) => {
                let word = bits.first().and_then(|&bit| gates.word_of(bit));
                let code = Number::unsigned(bits, word).narrowed(0, high - low);
                code.apply(Arithmetic::Add, &Number::constant(*low), gates)
            }
            Self::Listed(values) => Number::listed(bits, values, gates),
        }
    }

    /// The bits of the number's code, and whether it has one.
    pub fn encode(&self, number: &Number, gates: &mut Gates) -> (Vec<Signal>, Signal) {
        match self {
            Self::Range(low, high) => {
                let code = number.apply(Arithmetic::Subtract, &Number::constant(*low), gates);
                (
                    (0..self.width()).map(|at| code.bit(at)).collect(),
                    number.is_within(*low, *high, gates),
                )
            }
            Self::Listed(values) => {
                let is_it = |&value: &i128| number.is_equal(&Number::constant(value), gates);
                let matches = Vec::from_iter(values.iter().map(is_it));
                let bit = |at: usize| {
                    let codes = (0..values.len()).filter(|code| code >> at & 1 == 1);
                    gates.any(&Vec::from_iter(codes.map(|code| matches[code])))
                };
                ((0..self.width()).map(bit).collect(), gates.any(&matches))
            }
        }
    }

    /// Like [`Self::encode`], for the value that `bits` have in another coding.
    pub fn recode(
        &self,
        other: &Self,
        bits: &[Signal],
        gates: &mut Gates,
    ) -> (Vec<Signal>, Signal) {
        if self == other {
            return (bits.to_vec(), Signal::TRUE);
        }
        let number = other.decode(bits, gates);
        self.encode(&number, gates)
    }

    /// Whether it has every value from `low` to `high`, given that there is one.
    pub fn covers(&self, low: &Number, high: &Number, gates: &mut Gates) -> Signal {
        let runs = match self {
            Self::Range(first, last) => vec![(*first, *last)],
            Self::Listed(values) => values
                .chunk_by(|a, b| a + 1 == *b)
                .map(|run| (run[0], run[run.len() - 1]))
                .collect(),
        };
        let is_inside = |(first, last)| {
            let ends = [low, high].map(|end| end.is_within(first, last, gates));
            gates.all(&ends)
        };
        let inside = Vec::from_iter(runs.into_iter().map(is_inside));
        gates.any(&inside)
    }
}
