//! The paper's search: independent chains of simulated annealing with seven random moves.

mod cache;
mod moves;

use super::context::keep_best;
use super::{Context, Findings, Scored, SearchOptions};
use crate::pattern::Pattern;
use crate::random::{Rng, RngExt, seeded};
use crate::result::Run;
use crate::score::{Scorer, Scorers};
use cache::{Cache, Entry};
use rayon::prelude::*;
use std::sync::Arc;

/// The patterns that each chain keeps.
const KEPT: usize = 1000;
/// A random walk meets many hopeless patterns, so it gives up on them sooner than the guided search.
const PERSISTENCE: u64 = 1;
/// The iterations of each chain between two looks at the progress.
const ROUND: u64 = 250;

pub(super) fn anneal(
    context: &Context<'_>,
    scorers: &Scorers<'_>,
    starts: &[Pattern],
    options: &SearchOptions,
) -> Findings {
    let cache = Cache::new(context.budget().steering(scorers.store().len(), PERSISTENCE));
    let start = |number: usize| Chain {
        rng: seeded(context.scope.seed, number as u64),
        start: (!starts.is_empty()).then(|| starts[number % starts.len()].clone()),
        current: None,
        kept: Vec::new(),
        iterations: 0,
    };
    let mut chains: Vec<Chain> = (0..options.chains()).map(start).collect();
    let length = options.chain_length().unwrap_or(u64::MAX);
    let mut done = 0;
    while done < length && !context.must_stop() {
        done = length.min(done + ROUND);
        chains.par_iter_mut().with_max_len(1).for_each(|chain| {
            scorers.with(|scorer| {
                while chain.iterations < done && !context.must_stop() {
                    chain.step(context, &cache, scorer, options.alpha);
                }
            });
            keep_best(&mut chain.kept, KEPT);
        });
        let best = chains.iter().filter_map(|chain| chain.kept.first()).min_by(|a, b| a.order(b));
        context.show_progress(context.time_used().unwrap_or(0.0).max(done as f64 / length as f64), best);
    }

    let iterations = chains.iter().map(|chain| chain.iterations).sum();
    let cut_short = chains.iter().any(|chain| chain.iterations < length);
    let mut kept: Vec<Scored> = chains.into_iter().flat_map(|chain| chain.kept).collect();
    keep_best(&mut kept, usize::MAX);
    let positive = kept.iter().filter(|scored| scored.log_factor > 0.0).count() as u64;
    let run = Run { iterations, patterns_scored: cache.scored(), positive, cut_short, ..Run::default() };
    Findings { kept, run, ..Findings::default() }
}

struct Chain {
    rng: Rng,
    /// Where the user wants it to begin.
    start: Option<Pattern>,
    current: Option<(Pattern, Arc<Entry>)>,
    kept: Vec<Scored>,
    iterations: u64,
}

impl Chain {
    fn step(&mut self, context: &Context<'_>, cache: &Cache, scorer: &mut Scorer<'_>, alpha: f64) {
        let store = scorer.store();
        let mut visit = |pattern: Pattern| {
            let entry = cache.get(&pattern, scorer);
            self.kept.push(Scored { pattern: pattern.clone(), log_factor: entry.log_factor });
            (pattern, entry)
        };
        let current = self.current.take().unwrap_or_else(|| {
            visit(
                self.start
                    .take()
                    .unwrap_or_else(|| moves::random_start(store, context.scope.fixed_predicates, &mut self.rng)),
            )
        });
        // A chain that has no valid move left begins anew.
        self.current = moves::propose(&current.0, &current.1, store, |pattern| context.allows(pattern), &mut self.rng)
            .map(|pattern| {
                let next = visit(pattern);
                if next.1.log_factor > current.1.log_factor || self.rng.random_bool(alpha) { next } else { current }
            });
        self.iterations += 1;
    }
}

#[cfg(test)]
mod tests;
