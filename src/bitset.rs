//! A set of small integers, one bit each.

#[derive(Clone, Default)]
pub(crate) struct BitSet {
    words: Vec<u64>,
}

impl BitSet {
    /// An empty set with room for `0..capacity`.
    pub fn new(capacity: usize) -> Self {
        Self { words: vec![0; capacity.div_ceil(64)] }
    }

    pub fn of(capacity: usize, members: &[u32]) -> Self {
        let mut set = Self::new(capacity);
        set.insert_all(members);
        set
    }

    #[inline]
    pub fn contains(&self, i: u32) -> bool {
        self.words[i as usize / 64] >> (i % 64) & 1 == 1
    }

    /// Returns whether `i` is new.
    #[inline]
    pub fn insert(&mut self, i: u32) -> bool {
        let new = !self.contains(i);
        self.words[i as usize / 64] |= 1 << (i % 64);
        new
    }

    #[inline]
    pub fn remove(&mut self, i: u32) {
        self.words[i as usize / 64] &= !(1 << (i % 64));
    }

    pub fn insert_all(&mut self, members: &[u32]) {
        for &i in members {
            self.insert(i);
        }
    }

    pub fn remove_all(&mut self, members: &[u32]) {
        for &i in members {
            self.remove(i);
        }
    }

    /// The numbers of members that only this set has, that both have, and that only `other` has.
    pub fn compare(&self, other: &Self) -> [u64; 3] {
        let mut counts = [0; 3];
        for (a, b) in self.words.iter().zip(&other.words) {
            for (count, word) in counts.iter_mut().zip([a & !b, a & b, !a & b]) {
                *count += u64::from(word.count_ones());
            }
        }
        counts
    }
}
