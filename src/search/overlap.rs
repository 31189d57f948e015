//! How a motif stands to a better one, by the triples that they cover.

/// Two motifs whose triples have a Jaccard index above this are one motif and its variant.
const SAME_TRIPLES: f64 = 0.8;
/// A motif lies within another if that covers this share of its triples.
const WITHIN: f64 = 0.9;

/// What a motif costs its reader, and what it achieves.
#[derive(Clone, Copy)]
pub(super) struct SizeAndSaving {
    pub pattern_triples: usize,
    /// The bits that it saves on each triple that it covers.
    pub yield_per_triple: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Overlap {
    /// It covers nearly the same triples.
    Variant,
    /// It covers a part of those triples, with a longer pattern that saves less on each: two copies glued together, say.
    Restatement,
    Other,
}

impl Overlap {
    /// `counts` are of the triples that only the lesser motif covers, that both do, and that only the better one does.
    pub fn of(counts: [u64; 3], lesser: SizeAndSaving, better: SizeAndSaving) -> Self {
        let [own, shared, _] = counts.map(|count| count as f64);
        let adds_nothing =
            lesser.pattern_triples > better.pattern_triples && lesser.yield_per_triple <= better.yield_per_triple;
        if are_variants(counts) {
            Self::Variant
        } else if adds_nothing && shared > WITHIN * (own + shared) {
            Self::Restatement
        } else {
            Self::Other
        }
    }
}

pub(super) fn are_variants(counts: [u64; 3]) -> bool {
    counts[1] as f64 > SAME_TRIPLES * counts.iter().sum::<u64>() as f64
}

impl SizeAndSaving {
    pub fn new(scored: &super::Scored, covered_triples: usize) -> Self {
        Self {
            pattern_triples: scored.pattern.len(),
            yield_per_triple: scored.log_factor / covered_triples.max(1) as f64,
        }
    }
}
