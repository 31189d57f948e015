//! Proposes and tests the rules on what a kind of node has, and how many.
//!
//! A sample of the nodes that meet a condition proposes conclusions, and then all of them are counted.

use super::Learner;
use super::cases::{Rule, distinct, steps_from};
use super::features::{Feature, chance_of_count};
use super::worth::{Tally, cost};
use crate::graph::NodeId;
use crate::parallel;
use crate::sort::Arrange;
use foldhash::HashMap;
use std::cmp::Reverse;
use std::collections::BTreeMap;

const SAMPLE: usize = 64;
/// The sample for the rate at which a conclusion holds under a wider condition.
const WIDE_SAMPLE: usize = 4096;
/// So many values of one relation are looked at, at each node of a sample.
const VALUES: usize = 16;
/// A class is narrowed by at most so many other features.
const NARROWINGS: usize = 16;

/// A rule that has passed the test on its own.
#[derive(Clone)]
pub(super) struct Candidate {
    pub when: Vec<Feature>,
    pub then: Feature,
    pub tally: Tally,
    /// Its saving for each bit that it costs.
    pub worth: f64,
}

impl Candidate {
    pub fn rule(&self) -> Rule {
        let (mut when, mut count) = (self.when.clone(), None);
        if let Feature::Count(step, number) = self.then {
            count = Some(number);
            when.extend(when.iter().all(|feature| feature.step() != step).then_some(Feature::Has(step)));
        }
        Rule { when: when.into_iter().map(Feature::chain).collect(), then: self.then.chain(), count }
    }
}

/// A condition, with the conclusions that may follow from it.
struct Proposal {
    when: Vec<Feature>,
    /// Conditions that it narrows. It has to do better than they do.
    wider: Vec<Feature>,
    conclusions: Vec<Feature>,
}

impl Proposal {
    fn comparisons(&self, then: Feature) -> impl Iterator<Item = (Feature, Feature)> {
        self.wider.iter().filter(move |&&wider| wider != then).map(move |&wider| (wider, then))
    }
}

impl Learner<'_> {
    pub fn node_rules(&self) -> Vec<Candidate> {
        let features: Vec<Feature> = self.census.sizes.keys().copied().collect();
        let proposals: Vec<Proposal> = self.each("kinds of nodes", &features, |&feature| self.proposals(feature));

        let mut asked: BTreeMap<Feature, Vec<Feature>> = BTreeMap::new();
        for (wider, then) in
            proposals.iter().flat_map(|it| it.conclusions.iter().flat_map(|&then| it.comparisons(then)))
        {
            asked.entry(wider).or_default().push(then);
        }
        let rates_under = |(wider, conclusions): (Feature, Vec<Feature>)| {
            let (members, conclusions) = (self.members(&[wider]), distinct(conclusions));
            let tallies = self.count(&self.sample(&members, WIDE_SAMPLE), &conclusions);
            let rate =
                move |tally: Tally| if members.len() <= WIDE_SAMPLE { tally.confidence() } else { tally.upper_rate() };
            conclusions.into_iter().zip(tallies).map(move |(then, (tally, _))| ((wider, then), rate(tally)))
        };
        let rates: HashMap<(Feature, Feature), f64> =
            parallel::flat_map(&Vec::from_iter(asked), |group| rates_under(group.clone())).into_iter().collect();
        self.each("what they have", &proposals, |proposal| self.test(proposal, &rates))
    }

    pub fn members(&self, when: &[Feature]) -> Vec<NodeId> {
        let mut members = when[0].chain().members(self.store);
        members.retain(|&node| when[1..].iter().all(|feature| feature.holds(self.store, node)));
        members
    }

    /// For the feature on its own, and for a class also with each feature that only some of its members have.
    fn proposals(&self, feature: Feature) -> Vec<Proposal> {
        let members = self.members(&[feature]);
        let seen = self.survey(&members);
        let mut proposals = vec![self.propose(vec![feature], &seen)];
        if self.census.is_class(feature) {
            let is_partial = |tally: Tally| tally.support >= 3 && tally.confidence() < 0.85;
            let mut parts: Vec<_> =
                seen.iter().filter(|(it, tally)| !matches!(it, Feature::Count(..)) && is_partial(*tally)).collect();
            parts.arrange_by_key(|(_, tally)| Reverse(tally.support));
            for &(part, _) in parts.into_iter().take(NARROWINGS) {
                let members: Vec<NodeId> =
                    members.iter().copied().filter(|&node| part.holds(self.store, node)).collect();
                if members.len() as u64 >= self.options.min_support {
                    proposals.push(self.propose(vec![feature, part], &self.survey(&members)));
                }
            }
        }
        proposals
    }

    /// The features in a sample of some nodes.
    fn survey(&self, members: &[NodeId]) -> Vec<(Feature, Tally)> {
        let (sample, mut counts) = (self.sample(members, SAMPLE), HashMap::<Feature, u64>::default());
        for (step, edges) in sample.iter().flat_map(|&node| steps_from(self.store, node)) {
            let values = edges
                .iter()
                .take(if step.is_inverse { 0 } else { VALUES })
                .map(|it| Feature::Value(it.relation, it.node));
            for feature in values.chain([Feature::Has(step), Feature::Count(step, edges.len() as u32)]) {
                *counts.entry(feature).or_default() += 1;
            }
        }
        let tally = |(&feature, &support): (&Feature, &u64)| {
            let (known, cases) = match feature {
                Feature::Count(step, _) => (Feature::Has(step), counts[&Feature::Has(step)]),
                _ => (feature, sample.len() as u64),
            };
            (self.census.size(known) > 0).then_some((feature, Tally { support, exceptions: cases - support }))
        };
        let mut seen: Vec<(Feature, Tally)> = counts.iter().filter_map(tally).collect();
        seen.sort_unstable_by_key(|it| it.0);
        seen
    }

    fn propose(&self, when: Vec<Feature>, seen: &[(Feature, Tally)]) -> Proposal {
        let is_given = |then: Feature| when.iter().any(|&given| given == then || Feature::Has(given.step()) == then);
        let likely = seen.iter().filter(|&&(then, tally)| tally.is_promising(self.options) && !is_given(then));
        let usual = likely.clone().filter(|(then, tally)| self.census.is_class(*then) && tally.confidence() >= 0.9);
        let class = usual.map(|it| it.0).min_by_key(|&class| self.census.size(class));
        let wider = match when[..] {
            [only] if self.is_basic(only) => Vec::new(),
            [only] => [Feature::Has(only.step())].into_iter().chain(class).collect(),
            _ => when.clone(),
        };
        // That a node has a triple at all tilts the number that it has, so only the plain step can vouch for that.
        let is_tilted = |then: Feature| matches!((then, &when[..]), (Feature::Count(step, _), &[only @ Feature::Value(..)]) if only.step() == step);
        Proposal { conclusions: likely.map(|it| it.0).filter(|&then| !is_tilted(then)).collect(), when, wider }
    }

    /// A step or a class.
    pub fn is_basic(&self, feature: Feature) -> bool {
        matches!(feature, Feature::Has(_)) || self.census.is_class(feature)
    }

    /// For each conclusion its tally, and for a count also all the edges that were counted.
    fn count(&self, members: &[NodeId], conclusions: &[Feature]) -> Vec<(Tally, usize)> {
        let mut tallies = vec![(Tally::default(), 0); conclusions.len()];
        for &node in members {
            for (&then, (tally, edges)) in conclusions.iter().zip(&mut tallies) {
                let Some(is_kept) = then.test(self.store, node) else { continue };
                tally.add(is_kept);
                if let Feature::Count(step, count) = then {
                    *edges += if is_kept { count as usize } else { step.edges(self.store, node).len() };
                }
            }
        }
        tallies
    }

    fn test(&self, proposal: &Proposal, rates: &HashMap<(Feature, Feature), f64>) -> Vec<Candidate> {
        let wider_rate = |then: Feature| proposal.comparisons(then).map(|pair| rates[&pair]).fold(0.0, f64::max);
        let open: Vec<Feature> =
            proposal.conclusions.iter().copied().filter(|&then| wider_rate(then) < 0.998).collect();
        let members = if open.is_empty() { Vec::new() } else { self.members(&proposal.when) };
        let candidate = |(&then, (tally, edges)): (&Feature, (Tally, usize))| {
            tally.meets(self.options).then_some(())?;
            let base = match then {
                Feature::Count(step, count) if proposal.when.iter().any(|given| given.step() == step) => {
                    chance_of_count(count, self.census.density(step))
                }
                Feature::Count(_, count) => chance_of_count(count, edges as f64 / members.len() as f64),
                _ => self.census.base_rate(then),
            };
            let mut candidate = Candidate { when: proposal.when.clone(), then, tally, worth: 0.0 };
            candidate.worth = tally.saving(base.max(wider_rate(then))) / cost(self.store, &candidate.rule());
            (candidate.worth > 1.0).then_some(candidate)
        };
        open.iter().zip(self.count(&members, &open)).filter_map(candidate).collect()
    }
}
