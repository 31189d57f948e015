//! The patterns that a summary has met, from which it guesses what would do well on some of the triples.

use super::tuning::pool::{LUCK, MOST_GROWTH, MOST_PATTERNS};
use crate::base::random::{Rng, RngExt};
use crate::base::sort::{Arrange, grouped};
use crate::motifs::matcher::fewest_candidates;
use crate::motifs::search::{Candidate, Context};
use crate::rdf::graph::Store;
use crate::rdf::pattern::Pattern;
use foldhash::HashMap;
use std::collections::BTreeMap;

/// What a pattern achieved, before any price: in all, and for each candidate of its rarest triple. The number of those
/// candidates is quick to tell in any store.
#[derive(Clone, Copy)]
struct Yield {
    bits: f64,
    bits_each: f64,
    triples_each: f64,
}

/// A pattern that a refill has met.
pub(super) struct Sighting {
    pattern: Pattern,
    achieved: Yield,
}

impl Sighting {
    /// `candidate` was scored in `store` at this price.
    pub fn new(candidate: &Candidate, store: &Store, price: f64) -> Self {
        let pattern = candidate.scored.pattern.clone();
        let triples = candidate.covered as f64;
        let bits = candidate.scored.log_factor + price * triples;
        let candidates = fewest_candidates(&pattern, store).max(1) as f64;
        Self { pattern, achieved: Yield { bits, bits_each: bits / candidates, triples_each: triples / candidates } }
    }
}

/// What a pattern might achieve.
pub(super) struct Guess<'a> {
    pub pattern: &'a Pattern,
    bits: f64,
    pub triples: f64,
}

#[derive(Clone, Default)]
pub(super) struct Pool {
    /// Ordered, so that random draws do not depend on hashing.
    best_yields: BTreeMap<Pattern, Yield>,
}

impl Pool {
    pub fn len(&self) -> usize {
        self.best_yields.len()
    }

    pub fn extend(&mut self, sightings: Vec<Sighting>) {
        for Sighting { pattern, achieved } in sightings {
            let best = self.best_yields.entry(pattern).or_insert(achieved);
            if achieved.bits > best.bits {
                *best = achieved;
            }
        }
        if self.len() > MOST_PATTERNS {
            self.thin_out();
        }
    }

    /// Near-copies of the best would crowd out the small motifs. So each order of magnitude of bits gets equal room,
    /// for the patterns that save most on a triple.
    fn thin_out(&mut self) {
        let mut magnitudes: Vec<(i32, Guess<'_>)> = Vec::new();
        for (pattern, known) in &self.best_yields {
            let on_one_triple = Guess { pattern, bits: known.bits_each / known.triples_each, triples: 1.0 };
            magnitudes.push((known.bits.log2() as i32, on_one_triple));
        }
        let mut by_magnitude = grouped(magnitudes);
        let room = MOST_PATTERNS / by_magnitude.len();
        let mut surplus: Vec<Pattern> = Vec::new();
        for (_, guesses) in &mut by_magnitude {
            sort_best_first(guesses);
            surplus.extend(guesses.iter().skip(room).map(|guess| guess.pattern.clone()));
        }
        for pattern in &surplus {
            self.best_yields.remove(pattern);
        }
    }

    /// The patterns that promise to pay their price in `store`: best first, with some luck of the draw. None promises
    /// more than its ceiling.
    pub fn promising(
        &self,
        context: &Context<'_>,
        store: &Store,
        price: f64,
        ceilings: &HashMap<Pattern, f64>,
        rng: &mut Rng,
    ) -> Vec<Guess<'_>> {
        let mut guesses = Vec::new();
        for (pattern, known) in &self.best_yields {
            if !context.allows(pattern) {
                continue;
            }
            let candidates = fewest_candidates(pattern, store) as f64;
            let unpaid_bits = (candidates * known.bits_each).min(MOST_GROWTH * known.bits);
            let triples = unpaid_bits / known.bits_each * known.triples_each;
            let mut bits = unpaid_bits - price * triples;
            if let Some(&ceiling) = ceilings.get(pattern) {
                bits = bits.min(ceiling);
            }
            if bits > 0.0 {
                guesses.push(Guess { pattern, bits: bits * rng.random_range(LUCK), triples });
            }
        }
        sort_best_first(&mut guesses);
        guesses
    }
}

fn sort_best_first(guesses: &mut [Guess<'_>]) {
    guesses.arrange_by(|a, b| b.bits.total_cmp(&a.bits));
}
