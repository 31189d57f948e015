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

    /// The share of the two sets' union that is in both.
    pub fn jaccard(&self, other: &Self) -> f64 {
        let (mut both, mut either) = (0, 0);
        for (a, b) in self.words.iter().zip(&other.words) {
            both += u64::from((a & b).count_ones());
            either += u64::from((a | b).count_ones());
        }
        both as f64 / either.max(1) as f64
    }
}
