//! A stack for each of many owners, all linked through one array.

use crate::base::{Idx, IndexVec, indices, list_bytes};

indices! { struct LinkId; }

#[derive(Default)]
pub struct Stacks<Owner, T> {
    tops: IndexVec<Owner, Option<LinkId>>,
    /// An item, and the link below it.
    links: IndexVec<LinkId, (T, Option<LinkId>)>,
}

impl<Owner: Idx, T: Copy> Stacks<Owner, T> {
    pub fn push(&mut self, owner: Owner, item: T) {
        let top = self.tops.grow_to(owner);
        *top = Some(self.links.add((item, *top)));
    }

    pub fn top(&self, owner: Owner) -> Option<T> {
        Some(self.links[(*self.tops.get(owner.index())?)?].0)
    }

    pub fn pop(&mut self, owner: Owner) -> Option<T> {
        let top = self.tops.get_mut(owner.index())?;
        let item;
        (item, *top) = self.links[(*top)?];
        Some(item)
    }

    pub fn bytes(&self) -> usize {
        list_bytes(&self.tops) + list_bytes(&self.links)
    }
}
