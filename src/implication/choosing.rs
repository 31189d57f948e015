//! Chooses the implications that say most of a pattern.

use super::conditions::{extensions, shortest_conditions};
use super::counting::{Claim, Counter, Counts};
use super::tuning::{GOOD_SHARE, HALF_MERIT_CASES, LEAST_LIFT, LEAST_SHARE, MERIT_PER_TRIPLE, MOST_TOLD};
use crate::Observer;
use crate::graph::Graph;
use crate::matcher::Budget;
use crate::pattern::{Link, Named, Pattern};
use crate::result::Implication;
use crate::sort::Arrange;

/// An implication in the pattern's own variables.
struct Candidate {
    condition: Vec<Link>,
    conclusion: Link,
    claim: Claim,
    counts: Counts,
}

/// The best few, each with another conclusion, and best first.
pub(crate) fn implications(graph: &Graph, named: &Named, budget: &Budget, observer: &dyn Observer) -> Vec<Implication> {
    let pattern = &named.pattern;
    let mut counter = Counter::new(graph.store(), budget, observer);
    let mut candidates: Vec<Candidate> =
        pattern.links().iter().filter_map(|&conclusion| best_for(conclusion, pattern, &mut counter)).collect();
    sort_best_first(&mut candidates);

    let mut told: Vec<Candidate> = Vec::new();
    for mut candidate in candidates {
        let is_too_weak = !told.is_empty() && candidate.counts.share() < LEAST_SHARE;
        if is_too_weak || told.iter().any(|other| other.says_the_same_as(&candidate)) {
            continue;
        }
        candidate.counts = counter.count_fully(&candidate.claim, candidate.counts);
        told.push(candidate);
        if told.len() == MOST_TOLD {
            break;
        }
    }
    sort_best_first(&mut told);
    if told.iter().any(Candidate::mostly_holds) {
        told.retain(Candidate::mostly_holds);
    } else {
        told.truncate(1);
        told.retain(|weak| weak.counts.share() > LEAST_LIFT * weak.counts.chance_share);
    }
    told.iter().map(|candidate| candidate.spelled(graph, named)).collect()
}

/// The best condition for a conclusion, by the counts in a sample.
fn best_for(conclusion: Link, pattern: &Pattern, counter: &mut Counter<'_>) -> Option<Candidate> {
    let mut best = best_of(shortest_conditions(pattern, conclusion), conclusion, counter)?;
    if best.counts.share() < GOOD_SHARE
        && let Some(longer) = best_of(extensions(pattern, &best.condition, conclusion), conclusion, counter)
        && longer.merit() > best.merit()
    {
        best = longer;
    }
    if best.counts.support > 0 { Some(best) } else { None }
}

fn best_of(conditions: Vec<Vec<Link>>, conclusion: Link, counter: &mut Counter<'_>) -> Option<Candidate> {
    let mut candidates = Vec::new();
    for condition in conditions {
        let Some((pattern, renamed)) = Pattern::with_link_beside(condition.clone(), conclusion) else { continue };
        let claim = Claim { condition: pattern, conclusion: renamed };
        let counts = counter.probe(&claim);
        candidates.push(Candidate { condition, conclusion, claim, counts });
    }
    sort_best_first(&mut candidates);
    candidates.into_iter().next()
}

fn sort_best_first(candidates: &mut [Candidate]) {
    candidates.arrange_by(|a, b| b.merit().total_cmp(&a.merit()));
}

impl Candidate {
    /// High for a high share, a conclusion that is rare without the condition, a short condition and many cases.
    fn merit(&self) -> f64 {
        let share = self.counts.share();
        let beyond_chance = (share - self.counts.chance_share).max(0.0);
        let brevity = MERIT_PER_TRIPLE.powi(self.condition.len() as i32);
        let all_cases = self.counts.cases as f64 * self.counts.thinning as f64;
        share * beyond_chance * brevity * all_cases / (all_cases + HALF_MERIT_CASES)
    }

    fn mostly_holds(&self) -> bool {
        self.counts.share() >= LEAST_SHARE
    }

    /// Whether they differ only in the names of their variables.
    fn says_the_same_as(&self, other: &Self) -> bool {
        let whole = |claim: &Claim| claim.condition.with(&[claim.conclusion]);
        self.claim.condition == other.claim.condition && whole(&self.claim) == whole(&other.claim)
    }

    fn spelled(&self, graph: &Graph, named: &Named) -> Implication {
        Implication {
            condition: self.condition.iter().map(|&link| named.spell(graph, link)).collect(),
            conclusion: named.spell(graph, self.conclusion),
            cases: self.counts.cases,
            support: self.counts.support,
            exact: self.counts.is_exact,
        }
    }
}
