//! The flat tables that a game is kept in.

use crate::engine::safety::Candidate;
use rustc_hash::FxHashMap;

/// Numbers for positions that come with a candidate, from 0 in the order of their coming.
///
/// Most positions come with one or two. The first needs no hashing, which keeps a large game quick.
#[derive(Default)]
pub struct Numbering {
    first: Vec<Option<(Candidate, u32)>>,
    others: FxHashMap<(u32, Candidate), u32>,
    count: u32,
}

impl Numbering {
    #[inline]
    pub fn number(&mut self, position: u32, candidate: Candidate) -> u32 {
        if self.first.len() <= position as usize {
            self.first.resize(position as usize + 1, None);
        }
        let number = match *self.first[position as usize].get_or_insert((candidate, self.count)) {
            (first, number) if first == candidate => number,
            _ => *self.others.entry((position, candidate)).or_insert(self.count),
        };
        self.count = self.count.max(number + 1);
        number
    }

    pub fn bytes(&self) -> usize {
        self.first.capacity() * 16 + self.others.capacity() * 20
    }
}

/// A stack of numbers for each owner, all linked through one array.
#[derive(Default)]
pub struct Stacks {
    /// For each owner, its top link, counted from 1. An empty stack has 0.
    tops: Vec<u32>,
    /// A number, and the link below it.
    links: Vec<(u32, u32)>,
}

impl Stacks {
    pub fn push(&mut self, owner: u32, number: u32) {
        if self.tops.len() <= owner as usize {
            self.tops.resize(owner as usize + 1, 0);
        }
        self.links.push((number, self.tops[owner as usize]));
        self.tops[owner as usize] = self.links.len() as u32;
    }

    pub fn top(&self, owner: u32) -> Option<u32> {
        self.top_link(owner).map(|(number, _)| number)
    }

    pub fn pop(&mut self, owner: u32) -> Option<u32> {
        let (number, below) = self.top_link(owner)?;
        self.tops[owner as usize] = below;
        Some(number)
    }

    pub fn bytes(&self) -> usize {
        self.tops.capacity() * 4 + self.links.capacity() * 8
    }

    #[inline]
    fn top_link(&self, owner: u32) -> Option<(u32, u32)> {
        Some(self.links[self.tops.get(owner as usize)?.checked_sub(1)? as usize])
    }
}
