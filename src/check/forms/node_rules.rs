//! Proposes and tests the rules on what a kind of node has, and how many.
//!
//! A sample of the nodes that meet a condition proposes conclusions, and then all of them are counted.

use super::cases::{Form, Step, distinct, steps_from};
use super::features::{Feature, chance_of_count};
use super::learner::Learner;
use crate::base::sort::{Arrange, grouped};
use crate::check::case_counts::CaseCounts;
use crate::rdf::graph::{Edge, NodeId};
use foldhash::HashMap;
use std::cmp::Reverse;

/// The sample of a kind's nodes from which conclusions are proposed.
const SAMPLE: usize = 64;
/// The sample for the rate at which a conclusion holds under a wider condition.
const WIDE_SAMPLE: usize = 4096;
/// The most values of one relation at one node that are looked at. The commonest come first.
const VALUES: usize = 256;
/// A wide record would give the square of its steps as rules. Only its class and its first step are conditions for all
/// of its features. Any other is one only for its class and for this number of its steps.
const FIRST_STEPS: usize = 4;
/// The fewest sampled nodes that must have a feature for it to narrow a class.
const LEAST_PART: u64 = 3;
/// A rule on nodes of which this share have one class must do better than the same rule on that class.
const USUAL: f64 = 0.9;
/// What holds this often under a wider condition leaves nothing for a narrower one to add.
const SETTLED: f64 = 0.998;
/// The most features by which a class is narrowed.
const NARROWINGS: usize = 16;

/// A rule that has passed the test on its own.
#[derive(Clone)]
pub(super) struct Candidate {
    pub when: Vec<Feature>,
    pub then: Feature,
    pub tally: CaseCounts,
    /// Its saving for each bit that it costs.
    pub worth: f64,
}

impl Candidate {
    pub fn rule(&self) -> Form {
        let (mut when, mut count) = (self.when.clone(), None);
        if let Feature::Count(step, number) = self.then {
            count = Some(number);
            if when.iter().all(|feature| feature.step() != step) {
                when.push(Feature::Has(step));
            }
        }
        Form { when: when.into_iter().map(Feature::chain).collect(), then: self.then.chain(), count }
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
        let proposals: Vec<Proposal> =
            self.context.each("kinds of nodes", &features, |&feature| self.proposals(feature));
        let rates = self.wider_rates(&proposals);
        if self.context.observer.interrupted() {
            return Vec::new();
        }
        self.context.each("what they have", &proposals, |proposal| self.test(proposal, &rates))
    }

    /// How often each proposed conclusion holds under the wider conditions that it must do better than.
    fn wider_rates(&self, proposals: &[Proposal]) -> HashMap<(Feature, Feature), f64> {
        let mut comparisons: Vec<(Feature, Feature)> = Vec::new();
        for proposal in proposals {
            for &then in &proposal.conclusions {
                comparisons.extend(proposal.comparisons(then));
            }
        }
        let rates = self.context.each("wider conditions", &grouped(comparisons), |(wider, conclusions)| {
            let (members, conclusions) = (self.members(&[*wider]), distinct(conclusions.clone()));
            let tallies = self.count(&self.context.sample(&members, WIDE_SAMPLE), &conclusions);
            let mut rates = Vec::new();
            for (then, (tally, _)) in conclusions.into_iter().zip(tallies) {
                // A narrower rule must not win just because the sample was unlucky.
                let rate = if members.len() <= WIDE_SAMPLE { tally.confidence() } else { tally.upper_rate() };
                rates.push(((*wider, then), rate));
            }
            rates
        });
        rates.into_iter().collect()
    }

    pub fn members(&self, when: &[Feature]) -> Vec<NodeId> {
        let mut members = when[0].chain().members(self.store);
        members.retain(|&node| when[1..].iter().all(|feature| feature.holds(self.store, node)));
        members
    }

    /// For the feature on its own, and for a class also with each feature that only some of its members have.
    fn proposals(&self, feature: Feature) -> Vec<Proposal> {
        let members = self.members(&[feature]);
        let seen = self.survey(&[feature], &members);
        let mut proposals = vec![self.propose(vec![feature], &seen)];
        if self.census.is_class(feature) && !self.census.plain_classes.contains(&feature) {
            let is_partial =
                |tally: CaseCounts| tally.support >= LEAST_PART && tally.confidence() < self.options.min_confidence;
            let mut parts: Vec<_> =
                seen.iter().filter(|(it, tally)| !matches!(it, Feature::Count(..)) && is_partial(*tally)).collect();
            parts.arrange_by_key(|(_, tally)| Reverse(tally.support));
            for &(part, _) in parts.into_iter().take(NARROWINGS) {
                let members: Vec<NodeId> =
                    members.iter().copied().filter(|&node| part.holds(self.store, node)).collect();
                if members.len() as u64 >= self.options.min_support {
                    proposals.push(self.propose(vec![feature, part], &self.survey(&[feature, part], &members)));
                }
            }
        }
        proposals
    }

    /// The features in a sample of some nodes.
    fn survey(&self, when: &[Feature], members: &[NodeId]) -> Vec<(Feature, CaseCounts)> {
        let (sample, mut counts) = (self.context.sample(members, SAMPLE), HashMap::<Feature, u64>::default());
        for &node in &sample {
            for (step, edges) in self.surveyed_steps(when, node) {
                for feature in [Feature::Has(step), Feature::Count(step, edges.len() as u32)] {
                    *counts.entry(feature).or_default() += 1;
                }
                if !step.is_inverse {
                    for value in self.common_values(edges) {
                        *counts.entry(value).or_default() += 1;
                    }
                }
            }
        }
        let tally = |(&feature, &support): (&Feature, &u64)| {
            let (known, cases) = match feature {
                Feature::Count(step, _) => (Feature::Has(step), counts[&Feature::Has(step)]),
                _ => (feature, sample.len() as u64),
            };
            if self.census.size(known) == 0 {
                return None;
            }
            Some((feature, CaseCounts { support, exceptions: cases - support }))
        };
        let mut seen: Vec<(Feature, CaseCounts)> = counts.iter().filter_map(tally).collect();
        seen.arrange_by_key(|&(feature, _)| feature);
        seen
    }

    fn surveyed_steps(&self, when: &[Feature], node: NodeId) -> Vec<(Step, &[Edge])> {
        let is_first =
            |only: Feature| steps_from(self.store, node).next().is_some_and(|(step, _)| only == Feature::Has(step));
        if !self.context.is_wide(node) || matches!(when, &[only] if self.census.is_class(only) || is_first(only)) {
            return steps_from(self.store, node).collect();
        }
        let mut steps: Vec<(Step, &[Edge])> = steps_from(self.store, node).take(FIRST_STEPS).collect();
        steps.retain(|(step, _)| !self.context.class_relations.contains(&step.relation));
        for &relation in &self.context.class_relations {
            let step = Step { relation, is_inverse: false };
            steps.extend(Some((step, step.edges(self.store, node))).filter(|(_, edges)| !edges.is_empty()));
        }
        steps
    }

    /// Among the outgoing edges of one relation at one node.
    fn common_values(&self, edges: &[Edge]) -> Vec<Feature> {
        let is_shared = |edge: &&Edge| self.store.total_degree(edge.node) as u64 >= self.options.min_support;
        let mut values: Vec<Feature> =
            edges.iter().filter(is_shared).map(|edge| Feature::Value(edge.relation, edge.node)).collect();
        if values.len() > VALUES {
            values.arrange_by_key(|&value| Reverse(self.census.size(value)));
            values.truncate(VALUES);
        }
        values
    }

    fn propose(&self, when: Vec<Feature>, seen: &[(Feature, CaseCounts)]) -> Proposal {
        let is_given = |then: Feature| when.iter().any(|&given| given == then || Feature::Has(given.step()) == then);
        let likely = seen.iter().filter(|&&(then, tally)| tally.is_promising(self.options) && !is_given(then));
        let usual = likely.clone().filter(|(then, tally)| self.census.is_class(*then) && tally.confidence() >= USUAL);
        let class = usual.map(|&(class, _)| class).min_by_key(|&class| self.census.size(class));
        let wider = match when[..] {
            [only] if self.is_basic(only) => Vec::new(),
            [only] => [Feature::Has(only.step())].into_iter().chain(class).collect(),
            _ => when.clone(),
        };
        // Nodes with one given value of a step have more of its values than others do, since each is a chance to have that
        // one. So such a condition says nothing fair about their count.
        let is_biased = |then: Feature| match (then, &when[..]) {
            (Feature::Count(step, _), &[only @ Feature::Value(..)]) => only.step() == step,
            _ => false,
        };
        Proposal { conclusions: likely.map(|&(then, _)| then).filter(|&then| !is_biased(then)).collect(), when, wider }
    }

    /// A step or a class.
    pub fn is_basic(&self, feature: Feature) -> bool {
        matches!(feature, Feature::Has(_)) || self.census.is_class(feature)
    }

    /// For each conclusion its tally, and for a count also all the edges that were counted.
    fn count(&self, members: &[NodeId], conclusions: &[Feature]) -> Vec<(CaseCounts, usize)> {
        let mut tallies = vec![(CaseCounts::default(), 0); conclusions.len()];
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
            proposal.conclusions.iter().copied().filter(|&then| wider_rate(then) < SETTLED).collect();
        let members = if open.is_empty() { Vec::new() } else { self.members(&proposal.when) };
        let candidate = |(&then, (tally, edges)): (&Feature, (CaseCounts, usize))| {
            if !tally.meets(self.options) {
                return None;
            }
            let base = match then {
                Feature::Count(step, count) if proposal.when.iter().any(|given| given.step() == step) => {
                    chance_of_count(count, self.census.density(step))
                }
                Feature::Count(_, count) => chance_of_count(count, edges as f64 / members.len() as f64),
                _ => self.census.base_rate(then),
            };
            let mut candidate = Candidate { when: proposal.when.clone(), then, tally, worth: 0.0 };
            candidate.worth = tally.saving(base.max(wider_rate(then))) / self.cost(&candidate.rule());
            if candidate.worth > 1.0 { Some(candidate) } else { None }
        };
        open.iter().zip(self.count(&members, &open)).filter_map(candidate).collect()
    }
}
