//! Finds the matches of a pattern, in the manner of DualIso: dual simulation prunes the candidates of each variable,
//! and backtracking over sorted indexes does the rest.

mod backtrack;
mod budget;
mod count;
mod instances;
mod pendants;
mod placements;
mod plan;
mod simulation;

pub(crate) use budget::{Budget, Ending, Outcome};
pub use budget::{MatchOptions, Pruning};
pub(crate) use instances::Instances;
pub(crate) use plan::{Plan, fewest_candidates};

use crate::Observer;
use crate::bitset::BitSet;
use crate::graph::{Store, TripleId};
use crate::pattern::Pattern;
use backtrack::{Blame, Cursors, Goal, Walk};
use std::ops::ControlFlow;

/// Matches patterns in one store, and owns the scratch space for that.
pub(crate) struct Matcher<'a> {
    store: &'a Store,
    observer: &'a dyn Observer,
    /// The triples that are taken. Empty between calls.
    used: BitSet,
    cursors: Cursors,
}

impl<'a> Matcher<'a> {
    pub fn new(store: &'a Store, observer: &'a dyn Observer) -> Self {
        Self { store, observer, used: BitSet::new(store.len()), cursors: Cursors::default() }
    }

    fn walk<'w, G: Goal>(&'w mut self, plan: &'w Plan, budget: &Budget, goal: G) -> Walk<'w, G> {
        self.cursors.clear();
        Walk::new(self.store, plan, &mut self.used, &mut self.cursors, budget, self.observer, goal)
    }

    /// Adds matches that share no triple to `instances`, until no more fit. It never lists the overlapping ones.
    pub fn pick(&mut self, plan: &Plan, budget: &Budget, instances: &mut Instances) -> Outcome {
        self.used.insert_all(instances.covered());
        let outcome =
            self.walk(plan, budget, Pick { instances, reward: budget.reward * plan.steps.len() as u64 }).run();
        self.used.remove_all(instances.covered());
        outcome
    }

    /// The number of matches, or a lower bound if the outcome is not complete.
    pub fn count(&mut self, pattern: &Pattern, budget: &Budget) -> (u64, Outcome) {
        let pendants = pendants::Pendants::new(pattern, self.store);
        let mut plan = Plan::of_links(&pendants.core, self.store, plan::rarest(&pendants.core, self.store));
        let mut counter = count::Counter::new(&pendants, &mut plan);
        let walk = self.walk(&plan, budget, &mut counter);
        let mut outcome = if pendants.core.is_empty() { walk.run_without_steps() } else { walk.run() };
        if counter.total == u64::MAX {
            outcome.ending = Ending::OutOfSteps;
        }
        (counter.total, outcome)
    }

    /// Calls `visit` with the values and triples of each match, until it breaks.
    pub fn each_match(&mut self, plan: &Plan, budget: &Budget, visit: impl Visit) -> Outcome {
        self.walk(plan, budget, List::new(visit)).run()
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
        let mut walk = self.walk(plan, &Budget::UNLIMITED, List::new(counted));
        for i in 0..instances.len() {
            left.set(most);
            walk.retry(instances.triples(i), (4 * most * plan.steps.len()) as u64);
        }
        self.used.remove_all(instances.covered());
    }
}

/// A visitor of matches: the values of the variables, and the graph's triple for each of the pattern's.
pub(crate) trait Visit: FnMut(&[u32], &[TripleId]) -> ControlFlow<()> {}
impl<F: FnMut(&[u32], &[TripleId]) -> ControlFlow<()>> Visit for F {}

struct Pick<'a> {
    instances: &'a mut Instances,
    reward: u64,
}

impl Goal for Pick<'_> {
    const PICKS: bool = true;

    #[inline]
    fn reach(walk: &mut Walk<'_, Self>) -> Blame {
        walk.meter.earned += walk.goal.reward;
        let instances = &mut *walk.goal.instances;
        instances.push_from(walk.state.values(walk.plan), walk.state.triples(walk.plan));
        walk.used.insert_all(instances.triples(instances.len() - 1));
        Blame::TAKEN
    }
}

struct List<F> {
    visit: F,
    values: Vec<u32>,
    triples: Vec<TripleId>,
    /// The matches met under this root, and how many of them an earlier try has visited.
    met: u64,
    visited: u64,
}

impl<F> List<F> {
    fn new(visit: F) -> Self {
        Self { visit, values: Vec::new(), triples: Vec::new(), met: 0, visited: 0 }
    }
}

impl<F: Visit> Goal for List<F> {
    fn begin_root(&mut self, again: bool) {
        (self.visited, self.met) = (if again { self.met } else { 0 }, 0);
    }

    #[inline]
    fn reach(walk: &mut Walk<'_, Self>) -> Blame {
        let list = &mut walk.goal;
        list.met += 1;
        if list.met <= list.visited {
            return Blame::GO_ON;
        }
        list.values.clear();
        list.values.extend(walk.state.values(walk.plan));
        list.triples.clear();
        list.triples.extend(walk.state.triples(walk.plan));
        if (list.visit)(&list.values, &list.triples).is_break() { Blame::HALT } else { Blame::GO_ON }
    }
}

#[cfg(test)]
mod tests;
