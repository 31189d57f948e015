//! The triples that a pattern's instances cover.

use super::tuning::{COVER_SAMPLE, FOOTPRINT_TRIPLES, LEAST_TELLING_FOOTPRINT, SAME_TRIPLES};
use crate::bitset::BitSet;
use crate::graph::TripleId;
use crate::matcher::Instances;
use crate::pattern::Pattern;
use crate::random::spread;
use std::sync::Arc;

/// The triples of a pattern's instances: all of them, or as a *footprint* those in a fixed sample of the store.
#[derive(Clone, Default)]
pub(crate) struct Cover {
    triples: Arc<BitSet>,
    size: usize,
    /// The triples of a few instances, row after row.
    sample: Arc<[TripleId]>,
    is_exact: bool,
    /// Whether the pattern has no relation variable.
    pub is_fixed: bool,
}

impl Cover {
    /// `range` is the number of the store's triples.
    pub fn exact(pattern: &Pattern, instances: &Instances, range: usize) -> Self {
        Self {
            triples: Arc::new(BitSet::of(range, instances.covered())),
            size: instances.covered().len(),
            sample: sample(instances),
            is_exact: true,
            is_fixed: pattern.relation_variables() == 0,
        }
    }

    /// The store is cut into stretches of equal length, and the footprint has a bit for one triple of each.
    pub fn footprint(pattern: &Pattern, instances: &Instances, range: usize) -> Self {
        let stretch_bits = range.div_ceil(FOOTPRINT_TRIPLES).next_power_of_two().trailing_zeros();
        let within_stretch = (1 << stretch_bits) - 1;
        let mut triples = BitSet::new((range >> stretch_bits) + 1);
        for &triple in instances.covered() {
            let stretch = triple >> stretch_bits;
            if triple & within_stretch == scatter(stretch) & within_stretch {
                triples.insert(stretch);
            }
        }
        Self {
            size: triples.count(),
            sample: sample(instances),
            triples: Arc::new(triples),
            is_exact: stretch_bits == 0,
            is_fixed: pattern.relation_variables() == 0,
        }
    }

    pub fn triples(&self) -> &BitSet {
        &self.triples
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// The triples of a few instances, row after row, by their numbers in the store.
    pub fn sample(&self) -> &[TripleId] {
        &self.sample
    }

    pub fn shared(&self, other: &Self) -> usize {
        self.triples.shared(&other.triples)
    }

    /// Whether it has enough triples to tell how much of it another covers.
    pub fn is_telling(&self) -> bool {
        self.is_exact || self.size >= LEAST_TELLING_FOOTPRINT
    }

    /// A pattern with fixed predicates is never of one family with one that has relation variables, which could hide it.
    pub fn is_of_family(&self, other: &Self) -> bool {
        self.is_fixed == other.is_fixed && self.is_alike(other)
    }

    /// Whether the two cover nearly the same triples.
    pub fn is_alike(&self, other: &Self) -> bool {
        let is_enough = |shared: usize| shared as f64 > SAME_TRIPLES * (self.size + other.size - shared) as f64;
        // The sizes alone rule out most pairs, and are quicker to compare.
        self.size > 0 && is_enough(self.size.min(other.size)) && is_enough(self.shared(other))
    }
}

/// A quick hash. Records have regular sizes, so one fixed place in each stretch would keep meeting the same predicate.
fn scatter(stretch: u32) -> u32 {
    const GOLDEN_RATIO: u32 = 0x9e37_79b9;
    const WEAK_LOW_BITS: u32 = 11;
    stretch.wrapping_mul(GOLDEN_RATIO) >> WEAK_LOW_BITS
}

fn sample(instances: &Instances) -> Arc<[TripleId]> {
    spread(instances.len(), COVER_SAMPLE).flat_map(|row| instances.triples(row)).copied().collect()
}
