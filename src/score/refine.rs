//! The choice of instances behind every reported number. It depends only on the graph, the canonical pattern and the
//! step budget, and it is maximal unless the budget ran out.

use super::Scorer;
use super::polish::{Length, polish};
use super::pool::Pool;
use crate::describe::{describe, describe_instances};
use crate::graph::{Graph, TripleId};
use crate::matcher::{Budget, Instances, Plan};
use crate::pattern::{Named, Pattern};
use crate::result::{Bits, Motif};
use std::ops::ControlFlow;

/// Matches to list for each instance, beyond the threshold.
const LISTED_PER_INSTANCE: usize = 3;
/// Where matches are too many to list: other roots to try, and alternatives to weigh for each instance.
const OTHER_ROOTS: usize = 3;
const ALTERNATIVES: usize = 6;

/// Instances of a pattern, and the length of the code that uses them.
#[derive(Clone)]
pub(crate) struct Choice {
    pub instances: Instances,
    pub bits: Bits,
    pub log_factor: f64,
    /// Whether no further match can be added.
    pub complete: bool,
    /// The number of matches, if they were all seen on the way.
    pub matches: Option<u64>,
    /// The steps that choosing them took, and their like for the scoring.
    pub work: u64,
}

impl Choice {
    /// A row of a result. `frequency` is the number of matches and whether that is exact.
    pub fn describe(&self, graph: &Graph, named: &Named, (frequency, frequency_exact): (u64, bool)) -> Motif {
        let mut motif =
            Motif { log_factor: self.log_factor, bits: self.bits, frequency, frequency_exact, ..describe(named) };
        describe_instances(&mut motif, graph, named, &self.instances, self.complete);
        motif
    }
}

impl Scorer<'_> {
    pub fn refine(&mut self, pattern: &Pattern, budget: &Budget) -> Choice {
        let before = self.steps;
        let choice = self.choose(pattern, budget);
        Choice { work: self.steps - before, ..choice }
    }

    fn choose(&mut self, pattern: &Pattern, budget: &Budget) -> Choice {
        let plan = Plan::new(pattern, self.store);
        let mut best = self.fill(pattern, &plan, budget, Instances::new(pattern));
        self.out_of_steps |= !best.complete && !self.timed_out;
        let picked = best.instances.len();
        if !best.complete || best.instances.covered().len() > budget.thresholds.refined {
            return best;
        }
        if picked == 0 || pattern.len() == 1 {
            return Choice { matches: Some(picked as u64), ..best };
        }
        let Some(all) = self.list(pattern, &plan, budget, budget.thresholds.listed + LISTED_PER_INSTANCE * picked)
        else {
            return self.refine_unlisted(pattern, plan, budget, best);
        };
        let matches = Some(all.len() as u64);
        if all.len() > picked {
            self.steps += 3 * all.covered().len() as u64;
            let pool = Pool::new(self.store, pattern, all);
            let (store, starts) = (self.store, pool.starts());
            let judged = |rows: Vec<u32>| (self.judge(pattern, pool.select(&rows), true), rows);
            let shortest =
                || starts.into_iter().map(judged).min_by(|a, b| a.0.bits.total().total_cmp(&b.0.bits.total()));
            if let (Some((choice, start)), length) = pool.both(shortest, || Length::new(store, &pool)) {
                let polished = self.judge(pattern, pool.select(&polish(&pool, length, &start)), true);
                best = better(better(best, choice), polished);
            }
        }
        Choice { matches, ..best }
    }

    /// Tries other roots, then weighs a few alternatives for each instance of the best outcome.
    fn refine_unlisted(&mut self, pattern: &Pattern, mut plan: Plan, budget: &Budget, mut best: Choice) -> Choice {
        let first = plan.root();
        for root in crate::random::spread(pattern.len() - 1, OTHER_ROOTS).map(|i| i + usize::from(i >= first)) {
            let other = Plan::rooted(pattern, self.store, root);
            let choice = self.fill(pattern, &other, &budget.at_most(budget.steps / 10), Instances::new(pattern));
            if choice.complete && choice.log_factor > best.log_factor {
                (best, plan) = (choice, other);
            }
        }
        let mut matches = best.instances.clone();
        self.matcher
            .each_alternative(&plan, &best.instances, ALTERNATIVES, |values, triples| matches.push(values, triples));
        self.steps += 3 * matches.covered().len() as u64;
        let pool = Pool::new(self.store, pattern, matches);
        let start: Vec<u32> = (0..best.instances.len() as u32).collect();
        let polished =
            self.fill(pattern, &plan, budget, pool.select(&polish(&pool, Length::new(self.store, &pool), &start)));
        better(best, polished)
    }

    /// All matches, unless there are more than `most` or the budget runs out.
    fn list(&mut self, pattern: &Pattern, plan: &Plan, budget: &Budget, most: usize) -> Option<Instances> {
        let mut all = Instances::new(pattern);
        let outcome = self.matcher.each_match(plan, budget, |values: &[u32], triples: &[TripleId]| {
            all.push(values, triples);
            if all.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        (self.note(outcome).is_complete() && all.len() <= most).then_some(all)
    }

    /// Adds every match that still fits.
    fn fill(&mut self, pattern: &Pattern, plan: &Plan, budget: &Budget, mut instances: Instances) -> Choice {
        let outcome = self.matcher.pick(plan, budget, &mut instances);
        let complete = self.note(outcome).is_complete();
        self.judge(pattern, instances, complete)
    }

    fn judge(&mut self, pattern: &Pattern, instances: Instances, complete: bool) -> Choice {
        self.steps += instances.covered().len() as u64;
        let bits = self.bits(pattern, &instances);
        Choice { log_factor: self.worth(bits, &instances), instances, bits, complete, matches: None, work: 0 }
    }
}

fn better(best: Choice, other: Choice) -> Choice {
    if other.complete && other.log_factor > best.log_factor { other } else { best }
}
