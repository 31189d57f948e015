//! Finds the matches of a pattern, in the manner of DualIso: dual simulation prunes the candidates of each variable,
//! and backtracking over sorted indexes does the rest.

mod backtrack;
mod budget;
mod count;
mod inherit;
mod instances;
mod pendants;
mod placements;
mod plan;
mod simulation;

pub(crate) use budget::{Budget, Ending, Outcome};
pub use budget::{MatchOptions, Pruning};
pub(crate) use inherit::Parent;
pub(crate) use instances::Instances;
pub(crate) use plan::{Plan, fewest_candidates};

use crate::Observer;
use crate::bitset::BitSet;
use crate::graph::{Store, TripleId};
use crate::pattern::{Child, Pattern};
use backtrack::{Blame, Cursors, Goal, Walk};
use inherit::Inheritance;
use std::ops::ControlFlow;

/// The triples of a parent's instances that are taken over in the time of one step.
const COPIED_PER_STEP: usize = 6;
/// The sample that looks for further instances of a child would meet this many, if there were as many as it inherited.
/// So it seldom misses a gain of two in a hundred.
const SAMPLED_FOR_FURTHER: usize = 128;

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
        let outcome = self.pick_more(plan, budget, instances);
        self.used.clear(instances.covered());
        outcome
    }

    /// The triples of `instances` must be marked as used, and stay so.
    fn pick_more(&mut self, plan: &Plan, budget: &Budget, instances: &mut Instances) -> Outcome {
        self.walk(plan, budget, Pick { instances, reward: budget.reward * plan.steps.len() as u64 }).run()
    }

    /// Like `pick` for a child with this `plan`, but it begins with those instances of the parent that can be extended.
    /// Further ones are looked for only if a sample shows that there are some, so a few may be missing.
    pub fn pick_after(
        &mut self,
        parent: Parent<'_>,
        child: &Child,
        plan: &Plan,
        budget: &Budget,
        instances: &mut Instances,
    ) -> Outcome {
        let mut steps = 0;
        if let Some(extending) = Plan::after_parent(child, self.store) {
            let inheritance = Inheritance::new(parent.pattern, child, &extending);
            let walk = self.walk(&extending, budget, inheritance.goal(instances));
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
        if thinning <= 1 || instances.len() > inherited {
            outcome = self.pick_more(plan, budget, instances);
            steps += outcome.steps;
        }
        self.used.clear(instances.covered());
        Outcome { steps, ..outcome }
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
