//! A small summary of a set of triples, from which the overlap of two sets can be estimated: one-permutation MinHash.

use crate::graph::TripleId;

const BINS: usize = 128;

#[derive(Clone)]
pub(super) struct MinHash {
    least: Box<[u32; BINS]>,
    /// The size of the set.
    pub triples: usize,
}

impl MinHash {
    pub fn new(triples: &[TripleId]) -> Self {
        let mut least = Box::new([u32::MAX; BINS]);
        for &triple in triples {
            let hash = (u64::from(triple) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let hash = (hash ^ (hash >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let bin = &mut least[(hash >> 57) as usize];
            *bin = (*bin).min((hash >> 24) as u32);
        }
        Self { least, triples: triples.len() }
    }

    /// Like `BitSet::compare`, for a sample of the two sets' union: the least member of each bin.
    pub fn compare(&self, other: &Self) -> [u64; 3] {
        let (mut own, mut shared, mut others) = (0u32, 0u32, 0u32);
        for (&a, &b) in self.least.iter().zip(other.least.iter()) {
            own += u32::from(a < b);
            shared += u32::from(a == b && a != u32::MAX);
            others += u32::from(b < a);
        }
        [own, shared, others].map(u64::from)
    }
}
