//! One score cache for all chains. It holds only what is a pure function of the pattern, so neither the order in which
//! threads fill it nor emptying it can change a result.

use crate::matcher::Budget;
use crate::pattern::Pattern;
use crate::random::spread;
use crate::score::Scorer;
use foldhash::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, PoisonError, RwLock};

/// The instances that are kept for moves to draw from.
const SAMPLE: usize = 64;
const MOST_ENTRIES: usize = 150_000;

pub(super) struct Entry {
    pub log_factor: f64,
    /// The values of `sampled` instances, row after row.
    sample: Box<[u32]>,
    pub sampled: usize,
    /// The pairs of relation variables that are equal in some instance.
    pub couples: Box<[(u8, u8)]>,
}

impl Entry {
    pub fn new(pattern: &Pattern, scorer: &mut Scorer<'_>, budget: &Budget) -> Self {
        let log_factor = scorer.quick(pattern, budget).log_factor;
        let instances = scorer.instances();
        let column = |variable: u8| instances.column(pattern.relation_column(variable));
        let pairs = (0..pattern.relation_variables()).flat_map(|second| (0..second).map(move |first| (first, second)));
        Self {
            log_factor,
            sample: spread(instances.len(), SAMPLE).flat_map(|row| instances.values(row)).copied().collect(),
            sampled: instances.len().min(SAMPLE),
            couples: pairs.filter(|&(first, second)| column(first).zip(column(second)).any(|(a, b)| a == b)).collect(),
        }
    }

    pub fn instance(&self, row: usize) -> &[u32] {
        let width = self.sample.len() / self.sampled;
        &self.sample[row * width..][..width]
    }
}

pub(super) struct Cache {
    entries: RwLock<HashMap<Pattern, Arc<Entry>>>,
    budget: Budget,
    scored: AtomicU64,
}

impl Cache {
    pub fn new(budget: Budget) -> Self {
        Self { entries: RwLock::default(), budget, scored: AtomicU64::new(0) }
    }

    pub fn get(&self, pattern: &Pattern, scorer: &mut Scorer<'_>) -> Arc<Entry> {
        if let Some(entry) = self.entries.read().unwrap_or_else(PoisonError::into_inner).get(pattern) {
            return Arc::clone(entry);
        }
        let entry = Arc::new(Entry::new(pattern, scorer, &self.budget));
        let mut entries = self.entries.write().unwrap_or_else(PoisonError::into_inner);
        if entries.len() == MOST_ENTRIES {
            entries.clear();
        }
        if entries.insert(pattern.clone(), Arc::clone(&entry)).is_none() {
            self.scored.fetch_add(1, Ordering::Relaxed);
        }
        entry
    }

    pub fn scored(&self) -> u64 {
        self.scored.load(Ordering::Relaxed)
    }
}
