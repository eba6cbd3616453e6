//! Random NuSMV expressions, each with a closure that computes it.

use crate::base::joined;
use fastrand::Rng;
use std::rc::Rc;

pub const DOMAINS: [(&str, &[i64]); 3] =
    [("-2..2", &[-2, -1, 0, 1, 2]), ("{0, 2, 5}", &[0, 2, 5]), ("0..3", &[0, 1, 2, 3])];
pub const COUNT: usize = DOMAINS.len();

/// The source state's values, and then the target's.
pub type Slots = [i64; 2 * COUNT];

/// Text, and what it means. A Boolean is 0 or 1.
#[derive(Clone)]
pub struct Sample(pub String, pub Rc<dyn Fn(&Slots) -> i64>);

pub fn sample(text: String, meaning: impl Fn(&Slots) -> i64 + 'static) -> Sample {
    Sample(text, Rc::new(meaning))
}

pub struct Generator<'a> {
    pub rng: &'a mut Rng,
    /// The slots that may be read, each with its spelling.
    pub readable: Vec<(usize, String)>,
}

type Operator = (&'static str, fn(i64, i64) -> i64);

const ARITHMETIC: [Operator; 3] = [("+", |a, b| a + b), ("-", |a, b| a - b), ("*", |a, b| a * b)];

const COMPARISONS: [Operator; 6] = [
    ("=", |a, b| i64::from(a == b)),
    ("!=", |a, b| i64::from(a != b)),
    ("<", |a, b| i64::from(a < b)),
    ("<=", |a, b| i64::from(a <= b)),
    (">", |a, b| i64::from(a > b)),
    (">=", |a, b| i64::from(a >= b)),
];
const CONNECTIVES: [Operator; 5] = [
    ("&", |a, b| a & b),
    ("|", |a, b| a | b),
    ("xor", |a, b| a ^ b),
    ("->", |a, b| (1 - a) | b),
    ("<->", |a, b| 1 - (a ^ b)),
];

impl Generator<'_> {
    fn variable(&mut self) -> Sample {
        match self.rng.choice(&self.readable).cloned() {
            Some((slot, text)) => sample(text, move |slots| slots[slot]),
            None => self.constant(),
        }
    }

    fn constant(&mut self) -> Sample {
        let value = self.rng.i64(-2..6);
        sample(value.to_string(), move |_| value)
    }

    fn join(&mut self, operators: &[Operator], left: Sample, right: Sample) -> Sample {
        let (sign, apply) = operators[self.rng.usize(..operators.len())];
        let text = format!("({} {sign} {})", left.0, right.0);
        sample(text, move |slots| apply(left.1(slots), right.1(slots)))
    }

    pub fn number(&mut self, depth: u32) -> Sample {
        match self.rng.u32(..if depth == 0 { 3 } else { 7 }) {
            0 => self.constant(),
            1 | 2 => self.variable(),
            3 | 4 => {
                let (left, right) = (self.number(depth - 1), self.number(depth - 1));
                self.join(&ARITHMETIC, left, right)
            }
            5 => {
                let (left, Sample(text, inner)) = (self.number(depth - 1), self.number(0));
                let odd = sample(format!("(2 * {text} + 1)"), move |slots| 2 * inner(slots) + 1);
                self.join(&[("/", |a, b| a / b), ("mod", |a, b| a % b)], left, odd)
            }
            _ => self.case(depth, Self::number),
        }
    }

    /// Some are long and test one variable, so that they get an index.
    fn guards(&mut self, depth: u32) -> Vec<Sample> {
        let (count, variable) = (if self.rng.bool() { 2 } else { 9 }, self.variable());
        let guard = |_| {
            let constant = self.constant();
            let pin = self.join(&COMPARISONS[..1], variable.clone(), constant);
            let rest = self.truth(if count == 2 { depth - 1 } else { 0 });
            match self.rng.u32(..8) {
                0 => rest,
                1 => pin,
                _ => self.join(&[("&", |a, b| a & b)], pin, rest),
            }
        };
        (0..count).map(guard).collect()
    }

    fn case(&mut self, depth: u32, value: fn(&mut Self, u32) -> Sample) -> Sample {
        let mut guards = self.guards(depth);
        guards.push(sample("TRUE".into(), |_| 1));
        let depth = if guards.len() > 3 { 0 } else { depth - 1 };
        let arms: Vec<(Sample, Sample)> =
            guards.into_iter().map(|guard| (guard, value(self, depth))).collect();
        let text: String =
            arms.iter().map(|(guard, value)| format!("{} : {}; ", guard.0, value.0)).collect();
        sample(format!("case {text}esac"), move |slots| {
            arms.iter().find(|arm| arm.0.1(slots) == 1).unwrap().1.1(slots)
        })
    }

    pub fn truth(&mut self, depth: u32) -> Sample {
        match self.rng.u32(..if depth == 0 { 2 } else { 10 }) {
            0 | 1 => {
                let (left, right) =
                    (self.number(depth.saturating_sub(1)), self.number(depth.min(1)));
                self.join(&COMPARISONS, left, right)
            }
            2..=4 => {
                let (left, right) = (self.truth(depth - 1), self.truth(depth - 1));
                self.join(&CONNECTIVES, left, right)
            }
            5 => {
                let (guards, negated) = (self.guards(depth), self.rng.bool());
                let (sign, separator) = if negated { ("!", " & ") } else { ("", " | ") };
                let text =
                    joined(guards.iter().map(|guard| format!("{sign}{}", guard.0)), separator);
                sample(format!("({text})"), move |slots| {
                    i64::from(guards.iter().any(|guard| guard.1(slots) == 1) != negated)
                })
            }
            6 => {
                let [x, a, low, high] = [1, 0, 0, 0].map(|depth| self.number(depth));
                sample(format!("({} in {} union {}..{})", x.0, a.0, low.0, high.0), move |slots| {
                    let [x, a, low, high] = [&x, &a, &low, &high].map(|each| each.1(slots));
                    i64::from(x == a || (low..=high).contains(&x))
                })
            }
            7 => self.case(depth, Self::truth),
            _ => self.moves(),
        }
    }

    /// Alternatives that each fix most variables, as in a list of interleaved moves.
    fn moves(&mut self) -> Sample {
        let mut moves = sample("FALSE".into(), |_| 0);
        for _ in 0..self.rng.usize(2..6) {
            let mut all = sample("TRUE".into(), |_| 1);
            for (slot, text) in self.readable.clone().into_iter().rev().take(COUNT) {
                let value = self.rng.i64(0..3);
                let (sign, is_equal) =
                    if self.rng.u8(..4) > 0 { ("=", true) } else { ("!=", false) };
                let test = move |slots: &Slots| i64::from((slots[slot] == value) == is_equal);
                let literal = sample(format!("{text} {sign} {value}"), test);
                all = self.join(&[("&", |a, b| a & b)], all, literal);
            }
            moves = self.join(&[("|", |a, b| a | b)], moves, all);
        }
        moves
    }
}
