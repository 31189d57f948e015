//! The triples that patterns cover, and the rule by which a row of the list is new.

use crate::bitset::BitSet;
use crate::graph::TripleId;
use crate::pattern::{Link, Node, Pattern};
use std::sync::Arc;

/// A footprint sees at most this many of a store's triples.
const FOOTPRINT_TRIPLES: usize = 4096;
/// A footprint of fewer triples says nothing about overlaps.
const LEAST_EVIDENCE: usize = 6;
/// Two patterns whose triples have a Jaccard index above this are of one family.
const SAME_TRIPLES: f64 = 0.8;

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

fn sample(pattern: &Pattern, covered: &[TripleId]) -> Arc<[TripleId]> {
    const ROWS: usize = 24;
    let rows = crate::random::spread(covered.len() / pattern.len(), ROWS);
    rows.flat_map(|row| &covered[row * pattern.len()..][..pattern.len()]).copied().collect()
}

impl Cover {
    pub fn exact(pattern: &Pattern, covered: &[TripleId], range: usize) -> Self {
        Self {
            triples: Arc::new(BitSet::of(range, covered)),
            size: covered.len(),
            sample: sample(pattern, covered),
            is_exact: true,
            is_fixed: pattern.relation_variables() == 0,
        }
    }

    /// The sample has one triple, at a scattered place, of each stretch of the store.
    pub fn footprint(pattern: &Pattern, covered: &[TripleId], range: usize) -> Self {
        let shift = range.div_ceil(FOOTPRINT_TRIPLES).next_power_of_two().trailing_zeros();
        let (mut triples, within) = (BitSet::new((range >> shift) + 1), (1 << shift) - 1);
        for &triple in covered {
            let stretch = triple >> shift;
            if (triple ^ (stretch.wrapping_mul(0x9e37_79b9) >> 11)) & within == 0 {
                triples.insert(stretch);
            }
        }
        Self {
            size: triples.count(),
            sample: sample(pattern, covered),
            triples: Arc::new(triples),
            is_exact: shift == 0,
            is_fixed: pattern.relation_variables() == 0,
        }
    }

    pub fn triples(&self) -> &BitSet {
        &self.triples
    }

    pub fn shared(&self, other: &Self) -> usize {
        self.triples.shared(&other.triples)
    }

    fn is_telling(&self) -> bool {
        self.is_exact || self.size >= LEAST_EVIDENCE
    }

    /// A pattern with fixed predicates has a family of its own, so that a blunt one cannot hide it.
    pub fn is_of_family(&self, other: &Self) -> bool {
        self.is_fixed == other.is_fixed && self.is_alike(other)
    }

    /// Whether the two cover nearly the same triples.
    pub fn is_alike(&self, other: &Self) -> bool {
        let [small, large] = [self.size.min(other.size), self.size.max(other.size)].map(|size| size as f64);
        let is_close = |shared: f64| shared > SAME_TRIPLES * (small + large - shared);
        self.size > 0 && is_close(small) && is_close(self.shared(other) as f64)
    }
}

/// What the rows above cover.
pub(super) struct Above {
    max_overlap: f64,
    all: BitSet,
    fixed: BitSet,
}

impl Above {
    pub fn new(max_overlap: f64) -> Self {
        Self { max_overlap, all: BitSet::default(), fixed: BitSet::default() }
    }

    /// Whether a row is new enough. One with fixed predicates is compared only with its like.
    pub fn admits(&self, cover: &Cover) -> bool {
        let shared = cover.triples.shared(if cover.is_fixed { &self.fixed } else { &self.all });
        shared as f64 <= self.max_overlap * cover.size as f64 || (!cover.is_telling() && shared < 2)
    }

    /// Whether a few instances show that a row is far from new, which the footprint of a small one cannot. The covers
    /// above must be exact.
    pub fn rules_out(&self, cover: &Cover) -> bool {
        let above = if cover.is_fixed { &self.fixed } else { &self.all };
        cover.sample.iter().filter(|&&triple| above.has(triple)).count() as f64
            > (self.max_overlap + 0.3) * cover.sample.len() as f64
    }

    /// The new part of a pattern that also restates a part of the rows above, whose covers must be exact. A triple that
    /// they have stays only where it joins two nodes of the new part. `None` if there is nothing to trim.
    pub fn trim(&self, pattern: &Pattern, cover: &Cover) -> Option<Option<Pattern>> {
        let (above, links) = (if cover.is_fixed { &self.fixed } else { &self.all }, pattern.links());
        let is_new = |place: usize| {
            let triples = cover.sample.iter().skip(place).step_by(links.len());
            3 * triples.filter(|&&triple| above.has(triple)).count() <= 2 * cover.sample.len() / links.len()
        };
        let new: Vec<Link> = (0..links.len()).filter(|&place| is_new(place)).map(|place| links[place]).collect();
        let is_inside = |end: Node| matches!(end, Node::Variable(_)) && new.iter().any(|link| link.touches(end));
        let stays = |link: Link| new.contains(&link) || link.ends().into_iter().all(is_inside);
        (!links.iter().copied().all(stays)).then(|| pattern.largest_part(stays))
    }

    pub fn add(&mut self, cover: &Cover) {
        self.all.unite(&cover.triples);
        if cover.is_fixed {
            self.fixed.unite(&cover.triples);
        }
    }

    /// Adds a row if it is new enough, and says whether it was.
    pub fn offer(&mut self, cover: &Cover) -> bool {
        let is_new = self.admits(cover);
        if is_new {
            self.add(cover);
        }
        is_new
    }
}
