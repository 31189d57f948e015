//! Counts the cases of a condition, and those in which the conclusion holds.

use super::tuning::{MOST_COUNTING_STEPS, PROBE_STEPS, PROBED_CANDIDATES, SAMPLE_STEPS};
use crate::Observer;
use crate::graph::{Store, Triple, TripleId};
use crate::matcher::{Budget, Matcher, Plan, fewest_candidates};
use crate::pattern::{Link, Node, Pattern};
use std::ops::ControlFlow;

/// A condition as a pattern of its own, and a conclusion over that pattern's variables.
pub(super) struct Claim {
    pub condition: Pattern,
    pub conclusion: Link,
}

#[derive(Clone, Copy)]
pub(super) struct Counts {
    pub cases: u64,
    pub support: u64,
    /// If not, they are those of a sample.
    pub is_exact: bool,
    /// The share in which the conclusion would hold without the condition.
    pub chance_share: f64,
    /// The sample began from one in so many triples, and took so many steps.
    pub thinning: usize,
    steps: u64,
}

impl Counts {
    pub fn share(&self) -> f64 {
        self.support as f64 / self.cases.max(1) as f64
    }
}

pub(super) struct Counter<'a> {
    store: &'a Store,
    matcher: Matcher<'a>,
    budget: Budget,
}

impl<'a> Counter<'a> {
    pub fn new(store: &'a Store, budget: &Budget, observer: &'a dyn Observer) -> Self {
        Self { store, matcher: Matcher::new(store, observer), budget: budget.at_most(MOST_COUNTING_STEPS) }
    }

    /// The counts in a small sample.
    pub fn probe(&mut self, claim: &Claim) -> Counts {
        let thinning = (fewest_candidates(&claim.condition, self.store) / PROBED_CANDIDATES).max(1);
        self.count(claim, &Budget { thinning, ..self.budget.at_most(PROBE_STEPS) })
    }

    /// The true counts if the probe shows that the budget will do, and otherwise those in a larger sample.
    pub fn count_fully(&mut self, claim: &Claim, probed: Counts) -> Counts {
        if probed.is_exact {
            return probed;
        }
        let mut expected_steps = probed.steps.saturating_mul(probed.thinning as u64);
        if expected_steps <= self.budget.steps {
            let counts = self.count(claim, &self.budget.clone());
            if counts.is_exact {
                return counts;
            }
            expected_steps = 2 * self.budget.steps;
        }
        let thinning = ((expected_steps / SAMPLE_STEPS) as usize).clamp(1, probed.thinning);
        let sampled = self.count(claim, &Budget { thinning, ..self.budget.at_most(2 * SAMPLE_STEPS) });
        if sampled.cases >= probed.cases { sampled } else { probed }
    }

    fn count(&mut self, Claim { condition, conclusion }: &Claim, budget: &Budget) -> Counts {
        // A case is kept as the triple that the conclusion then is.
        let mut cases: Vec<Triple> = Vec::new();
        let note_case = |values: &[u32], _: &[TripleId]| {
            let case = condition.triple_in(*conclusion, values);
            if cases.last() != Some(&case) {
                cases.push(case);
            }
            ControlFlow::Continue(())
        };
        let outcome = self.matcher.each_match(&Plan::new(condition, self.store), budget, note_case);
        cases.sort_unstable();
        cases.dedup();
        Counts {
            cases: cases.len() as u64,
            support: cases.iter().filter(|&&case| self.store.contains(case)).count() as u64,
            is_exact: outcome.is_complete() && budget.thinning == 1,
            chance_share: self.chance_share(*conclusion, &cases),
            thinning: budget.thinning,
            steps: outcome.steps,
        }
    }

    /// Between two variables, how often the conclusion holds for the subject of one case and the object of another. At
    /// one variable, the share of all nodes for which it holds.
    fn chance_share(&self, conclusion: Link, cases: &[Triple]) -> f64 {
        let joins_two = matches!(conclusion.ends(), [Node::Variable(a), Node::Variable(b)] if a != b);
        if !joins_two {
            let holding = fewest_candidates(&Pattern::single(conclusion), self.store);
            return (holding as f64 / self.store.node_count() as f64).min(1.0);
        }
        let sample = crate::random::spread(cases.len(), PROBED_CANDIDATES);
        let crossed =
            |place: usize| Triple { object: cases[(place + cases.len() / 2) % cases.len()].object, ..cases[place] };
        let holding = sample.clone().filter(|&place| self.store.contains(crossed(place))).count();
        holding as f64 / sample.count().max(1) as f64
    }
}
