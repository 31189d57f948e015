//! How hard a guided search tries.

use super::tuning::effort::{ALLOWANCES, LEAST_WORK};

#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub chains: usize,
    pub alpha: f64,
    pub max_overlap: f64,
    /// Of each chain. Without it, the search ends when it has ceased to improve.
    pub iterations: Option<u64>,
    /// The most steps, where no iterations are given.
    pub work: f64,
    /// Tells apart several searches that have one seed.
    pub stream: u64,
}

impl Effort {
    /// A search of a large store also uses the stream after its own.
    pub const STREAMS_PER_SEARCH: u64 = 2;
}

/// The most steps of a default search.
pub(crate) fn default_work(triples: usize) -> f64 {
    let allowances = ALLOWANCES.iter().map(|allowance| allowance.fixed + allowance.per_triple * triples as f64);
    allowances.fold(f64::INFINITY, f64::min).max(LEAST_WORK)
}

/// What a random generator is for. Each use has its own, so that a change to one leaves the others' draws alone.
#[derive(Clone, Copy)]
pub(super) enum Stream {
    Seeds,
    RareSeeds,
    Sample,
    Restarts,
    /// The chain with the number `n` has this one plus `n`.
    FirstChain,
}
