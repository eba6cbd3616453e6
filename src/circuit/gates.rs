//! A graph of AND and XOR gates. Equal gates are stored once, and constants are folded.

use crate::base::{Interner, indices, list_bytes, map_bytes};
use rustc_hash::{FxHashMap, FxHashSet};
use std::{ops::Not, sync::Arc};

indices! {
    /// Leaves that are bits of one variable, or of its namesakes on other traces.
    pub struct WordId;
}

/// The output of a gate, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Signal(u32);

impl Signal {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn constant(truth: bool) -> Self {
        Self(truth.into())
    }

    pub fn as_constant(self) -> Option<bool> {
        (self.index() == 0).then_some(self.is_negated())
    }

    /// Of its gate. A gate's operands have smaller ones.
    pub fn index(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }

    pub fn plain(self) -> Self {
        Self(self.0 & !1)
    }
}

impl Not for Signal {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Gate {
    False,
    /// A bit of a word, with its significance.
    Leaf(WordId, u8),
    And(Signal, Signal),
    Xor(Signal, Signal),
}

#[derive(Clone)]
pub struct Gates {
    gates: Vec<Gate>,
    known: FxHashMap<Gate, Signal>,
    words: Interner<WordId, Arc<str>>,
    /// Words that meet bit by bit, in a sum, a comparison or an assignment.
    related: FxHashSet<[WordId; 2]>,
}

impl Default for Gates {
    fn default() -> Self {
        let (known, words, related) = Default::default();
        Self { gates: vec![Gate::False], known, words, related }
    }
}

impl Gates {
    pub fn gate(&self, signal: Signal) -> Gate {
        self.gates[signal.index()]
    }

    pub fn count(&self) -> usize {
        self.gates.len()
    }

    pub fn bytes(&self) -> usize {
        list_bytes(&self.gates) + map_bytes(&self.known)
    }

    /// New leaves, least significant first.
    pub fn word(&mut self, name: &str, width: usize) -> Vec<Signal> {
        let word = self.words.intern(name.into());
        (0..width).map(|bit| self.push(Gate::Leaf(word, bit as u8))).collect()
    }

    /// A new leaf that is a word of its own.
    pub fn flag(&mut self) -> Signal {
        self.word(&format!("flag {}", self.count()), 1)[0]
    }

    /// A new leaf for the same bit of the same word.
    pub fn twin(&mut self, leaf: Signal) -> Signal {
        self.push(self.gate(leaf))
    }

    pub fn word_of(&self, leaf: Signal) -> Option<WordId> {
        if let Gate::Leaf(word, _) = self.gate(leaf) { Some(word) } else { None }
    }

    /// Notes that two words meet. Gives one that stands for both.
    pub fn relate(&mut self, one: Option<WordId>, other: Option<WordId>) -> Option<WordId> {
        self.related.extend(one.zip(other).map(<[_; 2]>::from));
        one.or(other)
    }

    pub fn related_words(&self) -> impl Iterator<Item = [WordId; 2]> {
        self.related.iter().copied()
    }

    fn push(&mut self, gate: Gate) -> Signal {
        self.gates.push(gate);
        Signal(2 * (self.gates.len() as u32 - 1))
    }

    fn shared(&mut self, gate: Gate) -> Signal {
        let fresh = Signal(2 * self.gates.len() as u32);
        let signal = *self.known.entry(gate).or_insert(fresh);
        if signal == fresh { self.push(gate) } else { signal }
    }

    pub fn and(&mut self, left: Signal, right: Signal) -> Signal {
        match (left.min(right), left.max(right)) {
            (Signal::FALSE, _) => Signal::FALSE,
            (Signal::TRUE, other) => other,
            (one, other) if one == other => one,
            (one, other) if one == !other => Signal::FALSE,
            (one, other) => self.shared(Gate::And(one, other)),
        }
    }

    pub fn or(&mut self, left: Signal, right: Signal) -> Signal {
        !self.and(!left, !right)
    }

    pub fn xor(&mut self, left: Signal, right: Signal) -> Signal {
        let plain = match (left.min(right).plain(), left.max(right).plain()) {
            (Signal::FALSE, other) => other,
            (one, other) if one == other => Signal::FALSE,
            (one, other) => self.shared(Gate::Xor(one, other)),
        };
        plain.negated_if(left.is_negated() != right.is_negated())
    }

    pub fn choose(&mut self, condition: Signal, then: Signal, otherwise: Signal) -> Signal {
        match (then, otherwise) {
            _ if then == otherwise => then,
            (Signal::TRUE, _) => self.or(condition, otherwise),
            (_, Signal::TRUE) => self.or(!condition, then),
            _ => {
                let arms = [self.and(condition, then), self.and(!condition, otherwise)];
                self.or(arms[0], arms[1])
            }
        }
    }

    /// Bit by bit.
    pub fn choose_each(&mut self, condition: Signal, then: &[Signal], otherwise: &mut [Signal]) {
        for (&then, otherwise) in then.iter().zip(otherwise) {
            *otherwise = self.choose(condition, then, *otherwise);
        }
    }

    /// As a tree of least height.
    pub fn all(&mut self, operands: &[Signal]) -> Signal {
        match operands {
            [] => Signal::TRUE,
            [only] => *only,
            _ => {
                let (left, right) = operands.split_at(operands.len() / 2);
                let (left, right) = (self.all(left), self.all(right));
                self.and(left, right)
            }
        }
    }

    pub fn any(&mut self, operands: &[Signal]) -> Signal {
        !self.all(&Vec::from_iter(operands.iter().map(|&it| !it)))
    }

    pub fn are_equal(&mut self, left: &[Signal], right: &[Signal]) -> Signal {
        let bits = Vec::from_iter(left.iter().zip(right).map(|(&a, &b)| !self.xor(a, b)));
        self.all(&bits)
    }

    /// Whether the bits spell this number.
    pub fn spell(&mut self, bits: &[Signal], code: u64) -> Signal {
        let literal = |(at, bit): (usize, &Signal)| bit.negated_if(code >> at & 1 == 0);
        self.all(&Vec::from_iter(bits.iter().enumerate().map(literal)))
    }

    /// The entry whose place the bits spell. Past the end it is one of the others.
    pub fn look_up(&mut self, bits: &[Signal], mut entries: Vec<Signal>) -> Signal {
        for &bit in bits {
            let pairs = entries.chunks(2);
            entries = pairs.map(|pair| self.choose(bit, pair[pair.len() - 1], pair[0])).collect();
        }
        entries[0]
    }

    /// The same conjunction, with no AND gate at the top of a part, and no part that is true.
    pub fn conjuncts(&self, conjunction: &[Signal]) -> Vec<Signal> {
        let (mut parts, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = Vec::from_iter(conjunction.iter().rev().copied());
        while let Some(part) = pending.pop() {
            match self.gate(part) {
                _ if part == Signal::TRUE || !seen.insert(part) => {}
                Gate::And(left, right) if !part.is_negated() => pending.extend([right, left]),
                _ => parts.push(part),
            }
        }
        parts
    }

    /// The gates that the roots depend on, operands first. It stops at those that `is_new` refuses,
    /// which must refuse each gate from its second time on.
    pub fn cone_while(
        &self,
        roots: &[Signal],
        mut is_new: impl FnMut(Signal) -> bool,
    ) -> Vec<Signal> {
        let (mut cone, mut pending) = (Vec::new(), roots.to_vec());
        while let Some(signal) = pending.pop().map(Signal::plain) {
            if is_new(signal) {
                cone.push(signal);
                if let Gate::And(left, right) | Gate::Xor(left, right) = self.gate(signal) {
                    pending.extend([left, right]);
                }
            }
        }
        cone.sort_unstable();
        cone
    }

    pub fn cone(&self, roots: &[Signal]) -> Vec<Signal> {
        let mut seen = FxHashSet::default();
        self.cone_while(roots, |signal| seen.insert(signal))
    }

    /// Those that the roots depend on, sorted.
    pub fn leaves(&self, roots: &[Signal]) -> Vec<Signal> {
        self.cone(roots).into_iter().filter(|&it| self.word_of(it).is_some()).collect()
    }

    /// The roots, with some leaves replaced.
    pub fn substitute(
        &mut self,
        roots: &[Signal],
        leaves: &FxHashMap<Signal, Signal>,
    ) -> Vec<Signal> {
        let mut images = vec![Signal::FALSE; roots.iter().max().map_or(0, |it| it.index() + 1)];
        let image = |images: &[Signal], it: Signal| images[it.index()].negated_if(it.is_negated());
        let mut is_seen = vec![false; images.len()];
        for signal in
            self.cone_while(roots, |it| !std::mem::replace(&mut is_seen[it.index()], true))
        {
            images[signal.index()] = match self.gate(signal) {
                Gate::And(left, right) => self.and(image(&images, left), image(&images, right)),
                Gate::Xor(left, right) => self.xor(image(&images, left), image(&images, right)),
                _ => leaves.get(&signal).copied().unwrap_or(signal),
            };
        }
        roots.iter().map(|&root| image(&images, root)).collect()
    }
}
