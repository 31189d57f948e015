//! Drops the rules on nodes that other rules imply, or that add too little to them.

use super::cases::{Form, Step};
use super::features::{Feature, NEARLY_ALL};
use super::learner::Learner;
use super::node_rules::Candidate;
use crate::check::tally::{SLACK, Tally};
use crate::graph::NodeId;
use crate::parallel;
use crate::sort::Arrange;
use foldhash::{HashMap, HashSet};
use std::collections::BTreeMap;

/// So many cases of a rule show how much of it is new.
const SAMPLE: usize = 128;
/// A longer rule stays only if this share of its cases is new. If halved, there are more rules that nearly repeat others.
const LEAST_NEW: f64 = 0.25;
/// In bits: a wider condition may be so much less strict, and still take the place of a narrow one.
const WIDENING_SLACK: f64 = 0.5;

impl Learner<'_> {
    /// `pairs` are the rules on pairs of nodes that have been kept.
    pub fn essential(&self, candidates: Vec<Candidate>, pairs: &[Form]) -> Vec<Form> {
        let unimplied = self.unimplied(candidates, pairs);
        let required: HashSet<_> = unimplied.iter().filter(|it| matches!(it.then, Feature::Has(_))).map(key).collect();
        let is_plain = |it: &Candidate| match it.then {
            Feature::Count(..) => required.contains(&key(it)),
            _ => matches!(it.when[..], [only] if self.is_basic(only)),
        };
        let mut by_conclusion: BTreeMap<Feature, [Vec<Candidate>; 2]> = BTreeMap::new();
        for candidate in unimplied {
            by_conclusion.entry(candidate.then).or_default()[usize::from(!is_plain(&candidate))].push(candidate);
        }
        let groups: Vec<[Vec<_>; 2]> = by_conclusion.into_values().collect();
        self.joined(parallel::flat_map(&groups, |[plain, long]| self.telling(plain.clone(), long.clone())))
    }

    /// A count that holds at nearly every node with its step needs no other condition.
    fn widened(&self, candidate: Candidate) -> Candidate {
        let Feature::Count(step, _) = candidate.then else { return candidate };
        let (when, mut tally) = (vec![Feature::Has(step)], Tally::default());
        if candidate.tally.cases() as f64 >= NEARLY_ALL * self.census.size(when[0]) as f64 {
            for node in self.members(&when) {
                tally.add(candidate.then.holds(self.store, node));
            }
        }
        let is_as_good = tally.meets(self.options) && tally.bits() >= candidate.tally.bits() - WIDENING_SLACK;
        if is_as_good { Candidate { when, tally, ..candidate } } else { candidate }
    }

    /// Of A ⇒ B, B ⇒ C and A ⇒ C, the last goes if the others are about as strict and both are preferred to it. The
    /// preference is an order, so no two rules are dropped for each other's sake.
    fn unimplied(&self, candidates: Vec<Candidate>, pairs: &[Form]) -> Vec<Candidate> {
        let follows_from_pair = entailments(pairs);
        let simple = || candidates.iter().filter(|candidate| candidate.when.len() == 1);
        let mut links: HashMap<Feature, HashMap<Feature, (f64, f64)>> = HashMap::default();
        for it in simple() {
            let is_free = follows_from_pair(it.when[0], it.then);
            let link = if is_free { (-1.0, f64::MAX) } else { (self.remoteness(it), it.tally.bits()) };
            links.entry(it.when[0]).or_default().insert(it.then, link);
        }
        let is_implied = |it: &Candidate| {
            let (&[when], then) = (&it.when[..], it.then) else { return false };
            let is_better =
                |&(remoteness, bits): &(f64, f64)| remoteness < self.remoteness(it) && bits >= it.tally.bits() - SLACK;
            let steps = links[&when].iter().filter(|(_, link)| is_better(link)).map(|(&middle, _)| middle);
            let steps = steps.filter(|middle| !matches!(middle, Feature::Count(..)));
            let counted = matches!(then, Feature::Count(..)).then_some(Feature::Has(then.step()));
            let mut middles = steps.chain([Feature::Has(when.step())]).chain(counted).filter(|&middle| middle != when);
            follows_from_pair(when, then)
                || middles.any(|middle| {
                    (middle != then && Feature::Has(middle.step()) == then)
                        || links.get(&middle).and_then(|onward| onward.get(&then)).is_some_and(is_better)
                })
        };
        parallel::flat_map(&candidates, |candidate| if is_implied(candidate) { None } else { Some(candidate.clone()) })
    }

    /// Rules between features of like size are preferred, and of those the ones on a class. So the features of a
    /// record all hang on its class, or else on one of them. The weights only break ties: a class before a step, a step
    /// before a value, forward before backward, and then by the relation's number.
    fn remoteness(&self, candidate: &Candidate) -> f64 {
        let weight = |feature: Feature| {
            let Step { relation, is_inverse } = feature.step();
            let place = (f64::from(relation.0) + 0.5) / self.store.relation_count() as f64;
            let kind = if matches!(feature, Feature::Has(_)) { 1.0 } else { 3.0 } + f64::from(u8::from(is_inverse));
            if self.census.is_class(feature) { 1e-9 * self.census.size(feature) as f64 } else { 0.05 * (kind + place) }
        };
        let then = if let Feature::Count(step, _) = candidate.then { Feature::Has(step) } else { candidate.then };
        let ratio = self.census.size(then) as f64 / candidate.tally.cases() as f64;
        ratio.log2().abs() + weight(candidate.when[0]) + weight(then)
    }

    /// Among rules with one conclusion, a long one stays only if it pays for itself on cases that no other has.
    fn telling(&self, plain: Vec<Candidate>, long: Vec<Candidate>) -> Vec<Candidate> {
        let mut long: Vec<Candidate> = long.into_iter().map(|it| self.widened(it)).collect();
        long.arrange_by_key(|it| (it.when.len(), std::cmp::Reverse(it.tally.support)));
        let (mut kept, mut covered) = (plain.clone(), HashMap::<NodeId, f64>::default());
        for candidate in long {
            let (mut members, bits) = (self.members(&candidate.when), candidate.tally.bits());
            members.retain(|&node| candidate.then.test(self.store, node).is_some());
            // A rule without exceptions is as strict as can be, however few its cases.
            let is_as_strict = |other: &Candidate| other.tally.exceptions == 0 || other.tally.bits() >= bits - SLACK;
            let is_new = |node: &&NodeId| {
                covered.get(node).is_none_or(|&best| best < bits - SLACK)
                    && !plain
                        .iter()
                        .any(|it| is_as_strict(it) && it.when.iter().all(|when| when.holds(self.store, **node)))
            };
            let sample = self.context.sample(&members, SAMPLE);
            let new = sample.iter().filter(is_new).count() as f64 / sample.len() as f64;
            if new >= LEAST_NEW && new * candidate.worth > 1.0 {
                for node in members {
                    covered.entry(node).and_modify(|best| *best = best.max(bits)).or_insert(bits);
                }
                kept.push(candidate);
            }
        }
        kept
    }

    /// "Has one" and "has no more than one" under the same condition become "has exactly one", if they are about as
    /// strict. That rule has the exceptions of both, so it must pass the test anew.
    fn joined(&self, kept: Vec<Candidate>) -> Vec<Form> {
        let required: HashMap<_, Tally> =
            kept.iter().filter(|it| matches!(it.then, Feature::Has(_))).map(|it| (key(it), it.tally)).collect();
        let mut joined = HashSet::default();
        for count in kept.iter().filter(|it| matches!(it.then, Feature::Count(..))) {
            let Some(has) = required.get(&key(count)) else { continue };
            let both = Tally { support: count.tally.support, exceptions: has.cases() - count.tally.support };
            if (has.bits() - count.tally.bits()).abs() <= SLACK && both.meets(self.options) {
                joined.insert(key(count));
            }
        }
        let rule = |it: &Candidate| match it.then {
            Feature::Has(_) if joined.contains(&key(it)) => None,
            Feature::Count(..) if joined.contains(&key(it)) => {
                Some(Form { when: it.when.iter().map(|feature| feature.chain()).collect(), ..it.rule() })
            }
            _ => Some(it.rule()),
        };
        kept.iter().filter_map(rule).collect()
    }
}

/// Tells whether the rules on pairs already say that a node with one feature has another.
fn entailments(pairs: &[Form]) -> impl Fn(Feature, Feature) -> bool + Sync + use<> {
    let (mut steps, mut same_end) = (HashSet::default(), HashSet::default());
    for rule in pairs.iter().filter(|rule| rule.when.len() == 1) {
        let ([premise], then) = (&rule.when[0].steps[..], &rule.then.steps) else { continue };
        let both_ways = [(*premise, then[0]), (premise.reverse(), then[then.len() - 1].reverse())];
        steps.extend(both_ways);
        if then.len() == 1 {
            same_end.extend(both_ways);
        }
    }
    // Chains of rules entail too.
    for set in [&mut steps, &mut same_end] {
        for middle in set.iter().map(|&(from, _)| from).collect::<HashSet<Step>>() {
            let onward: Vec<Step> = set.iter().filter(|(from, _)| *from == middle).map(|&(_, to)| to).collect();
            let sources: Vec<Step> = set.iter().filter(|(_, to)| *to == middle).map(|&(from, _)| from).collect();
            set.extend(sources.iter().flat_map(|&from| onward.iter().map(move |&to| (from, to))));
        }
    }
    move |when, then| match (when, then) {
        (_, Feature::Has(step)) => steps.contains(&(when.step(), step)),
        (Feature::Value(_, a), Feature::Value(_, b)) => a == b && same_end.contains(&(when.step(), then.step())),
        _ => false,
    }
}

fn key(candidate: &Candidate) -> (Vec<Feature>, Step) {
    (candidate.when.clone(), candidate.then.step())
}
