//! A small summary of a set of triples, from which the overlap of two sets can be estimated: one-permutation MinHash.

use crate::graph::TripleId;

const BINS: usize = 128;

#[derive(Clone)]
pub(super) struct Sketch(Box<[u32; BINS]>);

impl Sketch {
    pub fn new(triples: &[TripleId]) -> Self {
        let mut least = Box::new([u32::MAX; BINS]);
        for &triple in triples {
            let hash = (u64::from(triple) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let hash = (hash ^ (hash >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let bin = &mut least[(hash >> 57) as usize];
            *bin = (*bin).min((hash >> 24) as u32);
        }
        Self(least)
    }

    /// Whether the two sets seem to be near-duplicates.
    pub fn resembles(&self, other: &Self) -> bool {
        let (mut equal, mut filled) = (0u32, 0u32);
        for (&a, &b) in self.0.iter().zip(other.0.iter()) {
            equal += u32::from(a == b && a != u32::MAX);
            filled += u32::from(a.min(b) != u32::MAX);
        }
        f64::from(equal) > crate::search::finalists::SAME_TRIPLES * f64::from(filled)
    }
}
