//! Finds the matches of a pattern, in the manner of DualIso: dual simulation prunes the candidates of each variable,
//! and backtracking over sorted indexes does the rest.

mod backtrack;
mod budget;
mod count;
mod goals;
mod inherit;
mod instances;
mod pendants;
mod placements;
mod plan;
mod ranges;
mod simulation;

pub(crate) use budget::{Budget, Ending, Outcome};
pub use budget::{MatchOptions, Pruning, Thresholds};
pub(crate) use inherit::Parent;
pub(crate) use instances::Instances;
pub(crate) use plan::{Plan, fewest_candidates};

use crate::base::bitset::BitSet;
use crate::base::observer::Observer;
use crate::rdf::graph::{Store, TripleId};
use crate::rdf::pattern::{Child, Pattern};
use backtrack::Walk;
use count::Counter;
use goals::{List, Pick, Visit};
use inherit::Inheritance;
use plan::Roots;
use ranges::Ranges;
use std::ops::{ControlFlow, Range};

/// The triples of a parent's instances that are taken over in the time of one step.
const COPIED_PER_STEP: usize = 6;
/// The sample that looks for further instances of a child would meet this many, if there were as many as it inherited.
/// So it seldom misses a gain of two in a hundred.
const SAMPLED_FOR_FURTHER: usize = 128;

/// The most instances that a pattern is expected to have, if one in `thinning` of its candidates has led to `met`. That
/// is two standard deviations above what they show.
pub(crate) fn most_instances(met: usize, thinning: usize) -> f64 {
    (met as f64 + 2.0 * (met as f64 + 1.0).sqrt()) * thinning as f64
}

/// Matches patterns in one store, and owns the scratch space for that.
pub(crate) struct Matcher<'a> {
    store: &'a Store,
    observer: &'a dyn Observer,
    /// The triples that are taken. Empty between calls.
    used: BitSet,
}

impl<'a> Matcher<'a> {
    pub fn new(store: &'a Store, observer: &'a dyn Observer) -> Self {
        Self { store, observer, used: BitSet::new(store.len()) }
    }

    pub fn observer(&self) -> &'a dyn Observer {
        self.observer
    }

    /// Adds matches that share no triple to `instances`, until no more fit. It never lists the overlapping ones.
    pub fn pick(&mut self, plan: &Plan, budget: &Budget, instances: &mut Instances) -> Outcome {
        self.used.insert_all(instances.covered());
        let outcome = self.pick_more(plan, budget, instances);
        self.used.clear(instances.covered());
        outcome
    }

    /// The triples of `instances` must be marked as used, and stay so.
    fn pick_more(&mut self, plan: &Plan, budget: &Budget, instances: &mut Instances) -> Outcome {
        let goal = Pick { instances, reward: budget.reward * plan.steps.len() as u64 };
        let mut walk = Walk::new(self.store, plan, &mut self.used, budget, self.observer, goal);
        let Some(ranges) = Ranges::new(self.store, plan, budget, self.observer) else { return walk.run() };
        let before = walk.goal.instances.len();
        let shared = ranges.pick(walk);
        if shared.ending != Ending::OutOfSteps {
            return shared;
        }
        // Sharing was given up, so one walk starts again.
        self.used.remove_all(&instances.covered()[before * plan.steps.len()..]);
        instances.truncate(before);
        self.pick_more(plan, &budget.on_one_thread(), instances).after(shared.steps)
    }

    /// Like `pick` for a child with this `plan`, but it begins with those instances of the parent that can be extended.
    /// Further ones are looked for only if a sample shows that there are some, and that they may make up the `needed` number.
    pub fn pick_after(
        &mut self,
        parent: Parent<'_>,
        child: &Child,
        needed: usize,
        plan: &Plan,
        budget: &Budget,
        instances: &mut Instances,
    ) -> Outcome {
        let mut steps = 0;
        if let Some(extending) = Plan::after_parent(child, self.store) {
            let inheritance = Inheritance::new(parent.pattern, child, &extending);
            let walk =
                Walk::new(self.store, &extending, &mut self.used, budget, self.observer, inheritance.goal(instances));
            steps += inheritance.extend(walk, parent.instances, budget).steps;
            steps += (parent.instances.covered().len() / COPIED_PER_STEP) as u64;
        }
        let inherited = instances.len();
        let thinning = inherited / SAMPLED_FOR_FURTHER;
        let mut outcome = Outcome { ending: Ending::Complete, steps: 0 };
        if thinning > 1 {
            outcome = self.pick_more(plan, &budget.thinned(thinning), instances);
            steps += outcome.steps;
        }
        let further = instances.len() - inherited;
        let may_suffice = inherited as f64 + most_instances(further, thinning) >= needed as f64;
        if thinning <= 1 || (further > 0 && may_suffice) {
            outcome = self.pick_more(plan, budget, instances);
            steps += outcome.steps;
        }
        self.used.clear(instances.covered());
        Outcome { steps, ..outcome }
    }

    /// The number of matches, or a lower bound if the outcome is not complete.
    pub fn count(&self, pattern: &Pattern, budget: &Budget) -> (u64, Outcome) {
        let pendants = pendants::Pendants::new(pattern, self.store);
        let mut plan = Plan::of_links(&pendants.core, self.store, plan::rarest(&pendants.core, self.store));
        let slots = Counter::slots(&pendants, &mut plan);
        let count = |range: Range<usize>, budget: &Budget| {
            let mut walk =
                Walk::new(self.store, &plan, &self.used, budget, self.observer, Counter::new(&pendants, &slots));
            let outcome = walk.run_range(range);
            // A count that has overflowed is only a lower bound.
            let ending = if walk.goal.total == u64::MAX { Ending::OutOfSteps } else { outcome.ending };
            (walk.goal.total, Outcome { ending, ..outcome })
        };
        let mut steps = 0;
        if let Some(mut ranges) = Ranges::new(self.store, &plan, budget, self.observer) {
            // In a large store one walk would take a minute to use up the budget, and only for another lower bound.
            let is_large = self.store.len() > budget.thresholds.large;
            if is_large {
                ranges = ranges.for_lower_bound(budget);
            }
            let mut total: u64 = 0;
            while let Some(counts) = ranges.next_block(&count) {
                total = counts.into_iter().fold(total, u64::saturating_add);
            }
            if (is_large || ranges.outcome().ending != Ending::OutOfSteps) && total < u64::MAX {
                return (total, ranges.outcome());
            }
            steps = ranges.outcome().steps;
        }
        let (total, outcome) = count(0..Roots::of(&plan, self.store).len(), budget);
        (total, outcome.after(steps))
    }

    /// Calls `visit` with the values and triples of each match, until it breaks.
    pub fn each_match(&self, plan: &Plan, budget: &Budget, visit: impl Visit) -> Outcome {
        Walk::new(self.store, plan, &self.used, budget, self.observer, List::new(visit)).run()
    }

    /// All matches, unless there are more than `most` or the budget runs out.
    pub fn list(&self, plan: &Plan, budget: &Budget, most: usize) -> (Option<Instances>, Outcome) {
        let list = |range: Range<usize>, budget: &Budget| {
            let mut matches = Instances::of_shape(plan.columns.len(), plan.steps.len());
            let keep = |values: &[u32], triples: &[TripleId]| {
                matches.push(values, triples);
                if matches.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            let outcome =
                Walk::new(self.store, plan, &self.used, budget, self.observer, List::new(keep)).run_range(range);
            (matches, outcome)
        };
        let if_all = |matches: Instances, outcome: Outcome| {
            (if outcome.is_complete() && matches.len() <= most { Some(matches) } else { None }, outcome)
        };
        let mut steps = 0;
        if let Some(mut ranges) = Ranges::new(self.store, plan, budget, self.observer) {
            let mut matches = Instances::of_shape(plan.columns.len(), plan.steps.len());
            while matches.len() <= most
                && let Some(parts) = ranges.next_block(&list)
            {
                parts.iter().for_each(|part| matches.append(part));
            }
            if ranges.outcome().ending != Ending::OutOfSteps {
                return if_all(matches, ranges.outcome());
            }
            steps = ranges.outcome().steps;
        }
        let (matches, outcome) = list(0..Roots::of(plan, self.store).len(), budget);
        if_all(matches, outcome.after(steps))
    }

    /// For each instance, visits up to `most` matches that have its root triple and could take its place.
    pub fn each_alternative(
        &mut self,
        plan: &Plan,
        instances: &Instances,
        most: usize,
        mut visit: impl FnMut(&[u32], &[TripleId]),
    ) {
        let left = std::cell::Cell::new(0);
        let counted = |values: &[u32], triples: &[TripleId]| {
            visit(values, triples);
            left.set(left.get() - 1);
            if left.get() == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        self.used.insert_all(instances.covered());
        let mut walk =
            Walk::new(self.store, plan, &mut self.used, &Budget::UNLIMITED, self.observer, List::new(counted));
        for i in 0..instances.len() {
            left.set(most);
            walk.retry(instances.triples(i), (4 * most * plan.steps.len()) as u64);
        }
        self.used.clear(instances.covered());
    }
}

#[cfg(test)]
mod tests;
