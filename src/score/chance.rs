//! How much of a score chance gives.
//!
//! The null model `relations` draws each relation's degrees on its own, so it is surprised that the nodes with a title
//! are those with a year. That part of a score survives a shuffle, which keeps those degrees and breaks every tie.

use super::scorer::{Quick, Scorer};
use super::tuning::{PROBED_IN_SHUFFLE, TOO_FEW_IN_SHUFFLE};
use crate::matcher::{Budget, fewest_candidates};
use crate::pattern::Pattern;

/// Whether the shuffle gives half of a pattern's bits, or more. Such a pattern is not listed.
pub(crate) fn is_mostly_chance(log_factor: f64, shuffled: f64) -> bool {
    shuffled > 0.0 && 2.0 * shuffled >= log_factor
}

impl Scorer<'_> {
    /// The log-factor that a pattern has on the shuffle, if this null model has one.
    pub fn shuffled_log_factor(&mut self, pattern: &Pattern, budget: &Budget) -> Option<f64> {
        Some(self.on_shuffle.as_mut()?.refine(pattern, budget).log_factor)
    }

    /// The quick score on the shuffle, before any price, of the pattern that was picked last. It is 0 where a sample
    /// shows that the shuffle has far fewer instances.
    pub fn quick_on_shuffle(&mut self, pattern: &Pattern, budget: &Budget) -> Option<Quick> {
        let instances = self.instances().len();
        let other = self.on_shuffle.as_mut()?;
        let thinning = fewest_candidates(pattern, other.store) / PROBED_IN_SHUFFLE;
        let mut work = 0;
        if thinning > 1 {
            work += other.pick(pattern, &Budget { thinning, ..*budget });
            if TOO_FEW_IN_SHUFFLE * (other.instances().len() + 1) * thinning < instances {
                return Some(Quick { log_factor: 0.0, work });
            }
        }
        let quick = other.quick(pattern, budget);
        let paid = other.price() * other.instances().covered().len() as f64;
        Some(Quick { log_factor: quick.log_factor + paid, work: work + quick.work })
    }
}
