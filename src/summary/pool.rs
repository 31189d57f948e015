//! The patterns that a summary has met, from which it guesses what would do well on some of the triples.

use crate::graph::Store;
use crate::matcher::fewest_candidates;
use crate::pattern::Pattern;
use crate::random::{Rng, RngExt};
use crate::search::{Candidate, Context};
use foldhash::HashMap;
use std::collections::BTreeMap;

const MOST_PATTERNS: usize = 1_500;

/// What a pattern achieved: in all, and for each candidate of its rarest triple.
#[derive(Clone, Copy)]
pub(super) struct Yield {
    bits: f64,
    bits_each: f64,
    triples_each: f64,
}

/// `candidate` was scored in `store` at this price.
pub(super) fn record(candidate: &Candidate, store: &Store, price: f64) -> (Pattern, Yield) {
    let (pattern, triples) = (candidate.scored.pattern.clone(), candidate.covered as f64);
    let (bits, candidates) =
        (candidate.scored.log_factor + price * triples, fewest_candidates(&pattern, store).max(1) as f64);
    (pattern, Yield { bits, bits_each: bits / candidates, triples_each: triples / candidates })
}

#[derive(Default)]
pub(super) struct Pool(BTreeMap<Pattern, Yield>);

impl Pool {
    pub fn extend(&mut self, records: impl IntoIterator<Item = (Pattern, Yield)>) {
        for (pattern, new) in records {
            self.0.entry(pattern).and_modify(|old| *old = if new.bits > old.bits { new } else { *old }).or_insert(new);
        }
        if self.0.len() > MOST_PATTERNS {
            // Many near-copies of the best would crowd out the small motifs, so each size of gain keeps those that save most on a triple.
            let mut ranked: Vec<(i32, f64, Pattern)> = self
                .0
                .iter()
                .map(|(pattern, known)| {
                    (known.bits.log2() as i32, known.bits_each / known.triples_each, pattern.clone())
                })
                .collect();
            ranked.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
            let classes = ranked.chunk_by(|a, b| a.0 == b.0);
            let kept = MOST_PATTERNS / classes.clone().count();
            classes.flat_map(|class| class.iter().skip(kept)).for_each(|(.., pattern)| _ = self.0.remove(pattern));
        }
    }

    /// Patterns that promise much in `store`, with some luck of the draw, and the triples that the first may cover.
    /// None promises more than it has in `limits`.
    pub fn promising(
        &self,
        context: &Context<'_>,
        store: &Store,
        price: f64,
        limits: &HashMap<Pattern, f64>,
        most: usize,
        rng: &mut Rng,
    ) -> (Vec<Pattern>, f64) {
        let guess = |(pattern, known): (&'_ Pattern, &Yield)| {
            let candidates = fewest_candidates(pattern, store) as f64;
            let bits = (candidates * known.bits_each).min(1.5 * known.bits);
            let triples = bits / known.bits_each * known.triples_each;
            ((bits - price * triples).min(limits.get(pattern).copied().unwrap_or(f64::MAX)), triples)
        };
        let allowed = self.0.iter().filter(|entry| context.allows(entry.0)).map(|entry| (guess(entry), entry.0));
        let mut guesses: Vec<(f64, f64, &Pattern)> = allowed
            .filter(|((bits, _), _)| *bits > 0.0)
            .map(|((bits, triples), pattern)| (bits * rng.random_range(0.4..1.0), triples, pattern))
            .collect();
        guesses.sort_by(|a, b| b.0.total_cmp(&a.0));
        (guesses.iter().take(most).map(|guess| guess.2.clone()).collect(), guesses.first().map_or(0.0, |guess| guess.1))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}
