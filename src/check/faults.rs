//! Turns exceptions into faults: again and again it takes the one edit that mends the most of what is left.

use super::affinity::{affinity, fit};
use super::cases::{Case, Rule, Step};
use super::evidence::Evidence;
use super::repairs::{Gap, Repair};
use super::rewiring;
use crate::graph::{Direction, Graph, TripleId};
use crate::parallel;
use crate::rule::End;
use crate::sort::Arrange;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// In bits: naming both ends of a missing triple is a bolder claim than naming one.
const EXACTNESS: f32 = 1.0;
/// In bits: all else being equal, a triple is likelier to have been left out than to be wrong.
const REMOVAL: f32 = 1.25;

/// A triple to add, one to remove, or one to put in the place of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edit {
    pub missing: Option<Gap>,
    pub suspect: Option<TripleId>,
}

pub(super) struct Fault {
    pub edit: Edit,
    /// The rule that it is listed under, where that is broken, and how surprising that is.
    pub rule: usize,
    pub bits: f64,
    pub case: Case,
    /// The other rules that it breaks.
    pub others: Vec<usize>,
}

/// For each repair, the exceptions that it mends and the bits that it accounts for in each.
pub(super) type Mends = BTreeMap<Repair, Vec<(usize, f32)>>;

struct Choice {
    edit: Edit,
    mended: Vec<(usize, f32)>,
    /// What speaks against it, in bits.
    doubt: f32,
}

struct Judge<'a> {
    graph: &'a Graph,
    rules: &'a [Rule],
    evidence: &'a Evidence,
    mends: Mends,
}

/// The most surprising first.
pub(super) fn faults(graph: &Graph, rules: &[Rule], evidence: &Evidence) -> Vec<Fault> {
    let mut mends = Mends::new();
    for (place, exception) in evidence.exceptions.iter().enumerate() {
        for &(repair, share) in &exception.repairs {
            mends.entry(repair).or_default().push((place, share * exception.bits as f32));
        }
    }
    for (gap, exception) in rewiring::detours(graph.store(), rules, evidence, &mends) {
        mends.entry(Repair::Add(gap)).or_default().push((exception, evidence.exceptions[exception].bits as f32));
    }
    let judge = Judge { graph, rules, evidence, mends };
    let single = judge.mends.keys().map(|&repair| match repair {
        Repair::Add(gap) => (Edit { missing: Some(gap), suspect: None }, 0.0),
        Repair::Remove(triple) => (Edit { missing: None, suspect: Some(triple) }, 0.0),
    });
    let edits: Vec<(Edit, f32)> = single.chain(rewiring::proposals(graph, rules, evidence, &judge.mends)).collect();
    let choices: Vec<Choice> = parallel::flat_map(&edits, |&(edit, doubt)| [judge.choice(edit, doubt)]);

    let mut is_open = vec![true; evidence.exceptions.len()];
    let merit = |choice: &Choice, is_open: &[bool]| {
        let open = choice.mended.iter().filter(|it| is_open[it.0]);
        open.map(|it| it.1).reduce(|a, b| a + b).map(|bits| ((bits - choice.doubt) * 4096.0) as i64)
    };
    let mut queue: BinaryHeap<_> =
        choices.iter().enumerate().map(|(place, it)| (merit(it, &is_open), Reverse(place))).collect();
    let mut faults = Vec::new();
    // A merit can only fall, so one that still stands is the highest.
    while let Some((Some(queued), Reverse(place))) = queue.pop() {
        let (choice, now) = (&choices[place], merit(&choices[place], &is_open));
        if now == Some(queued) {
            let mended: Vec<usize> = choice.mended.iter().map(|it| it.0).filter(|&it| is_open[it]).collect();
            mended.iter().for_each(|&exception| is_open[exception] = false);
            faults.push(judge.fault(choice.edit, mended));
        } else {
            queue.push((now, Reverse(place)));
        }
    }
    faults.arrange_by(|a, b| b.bits.total_cmp(&a.bits));
    faults
}

impl Judge<'_> {
    fn choice(&self, edit: Edit, mut doubt: f32) -> Choice {
        let gaps = edit.missing.into_iter().flat_map(|gap| [gap, gap.without(0), gap.without(1)]);
        let repairs = gaps.map(Repair::Add).chain(edit.suspect.map(Repair::Remove));
        let mut mended: Vec<(usize, f32)> =
            repairs.filter_map(|repair| self.mends.get(&repair)).flatten().copied().collect();
        if let Some(gap) = edit.missing.filter(|_| edit.suspect.is_some()) {
            // Trading one triple for another leaves the node that they share with as many as it had.
            let old = edit.suspect.map(|triple| Gap::of(self.graph.store(), triple).ends).unwrap_or_default();
            mended.retain(|&(place, _)| {
                let (rule, node) =
                    (&self.rules[self.evidence.exceptions[place].rule], self.evidence.exceptions[place].case.node);
                let (step, end) = (rule.then.steps[0], usize::from(rule.then.steps[0].is_inverse));
                rule.then.end != End::Any
                    || step.relation != gap.relation
                    || [old[end], gap.ends[end]] != [Some(node); 2]
            });
        }
        mended.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        mended.dedup_by_key(|it| it.0);
        if let Some(gap) = edit.missing.filter(|gap| gap.is_exact()) {
            doubt += EXACTNESS - 0.5 * affinity(self.graph, gap.ends);
        }
        Choice { edit, mended, doubt: doubt + edit.suspect.map_or(0.0, |triple| self.doubt(triple)) }
    }

    /// What speaks against a triple's being wrong.
    fn doubt(&self, triple: TripleId) -> f32 {
        REMOVAL + self.evidence.trust(triple) + fit(self.graph, self.graph.store().triple(triple))
    }

    /// Completes an edit with the best other way to mend the same exceptions, if that is believable.
    fn fault(&self, mut edit: Edit, mut mended: Vec<usize>) -> Fault {
        let all = &self.evidence.exceptions;
        // The rule that a finding names is one that its missing triple mends.
        let gaps: Vec<Repair> =
            edit.missing.iter().flat_map(|gap| [*gap, gap.without(0), gap.without(1)]).map(Repair::Add).collect();
        let is_unfilled = |place: usize| !all[place].repairs.iter().any(|(repair, _)| gaps.contains(repair));
        mended.sort_by(|&a, &b| is_unfilled(a).cmp(&is_unfilled(b)).then(all[b].bits.total_cmp(&all[a].bits)));
        let (first, total) = (&all[mended[0]], mended.iter().map(|&it| all[it].bits as f32).sum::<f32>());
        let weight = |repair: Repair| {
            let share = |&it: &usize| {
                all[it].repairs.iter().find(|known| known.0 == repair).map(|known| known.1 * all[it].bits as f32)
            };
            mended.iter().filter_map(share).sum::<f32>()
        };
        let (mut gaps, mut suspects) = (Vec::new(), Vec::new());
        for (repair, weight) in first.repairs.iter().map(|it| (it.0, weight(it.0))) {
            match repair {
                Repair::Add(gap) => gaps.push((weight, gap)),
                Repair::Remove(triple) => {
                    suspects.extend((2.0 * weight >= total).then(|| (weight - self.doubt(triple), triple)))
                }
            }
        }
        let rival = self.rival(&self.rules[first.rule], first.case);
        suspects.extend(rival.map(|triple| (first.bits as f32 - self.doubt(triple) - 1.0, triple)));
        let best = suspects.into_iter().filter(|it| it.0 > 0.0).max_by(|a, b| a.0.total_cmp(&b.0));
        edit.suspect = edit.suspect.or(best.map(|it| it.1));
        edit.missing = edit.missing.or(gaps.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1));
        let others =
            super::cases::distinct(mended.iter().map(|&it| all[it].rule).filter(|&it| it != first.rule).collect());
        Fault { edit, rule: first.rule, bits: first.bits, case: first.case, others }
    }

    /// The triple that stands where a rule wants another value, if nodes seldom have two.
    fn rival(&self, rule: &Rule, case: Case) -> Option<TripleId> {
        let (store, &[step @ Step { is_inverse: false, relation }]) = (self.graph.store(), &rule.then.steps[..]) else {
            return None;
        };
        let [only] = step.edges(store, case.node) else { return None };
        (rule.then.end != End::Any && store.fan_out(relation, Direction::Out) < 1.5).then_some(only.triple)
    }
}
