//! Holds a graph to its rules: the exceptions, and for each triple how strongly the rules speak for it.

use super::cases::{Case, Rule};
use super::habits::Habits;
use super::pair_rules::involved;
use super::repairs::{Repair, repairs};
use super::worth::Tally;
use crate::graph::{Graph, Store, TripleId};
use crate::observer::{Observer, Progress};
use crate::parallel;
use crate::random::{mix, spread};
use crate::rule::End;
use crate::term::is_literal;
use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering::Relaxed};

/// Trust is kept in such parts of a bit.
const GRAIN: f32 = 0.25;
/// The cases whose ends are mixed up, to see what a rule says.
const MIXED: usize = 256;

pub(super) struct Exception {
    /// The place of its rule.
    pub rule: usize,
    pub case: Case,
    pub bits: f64,
    pub repairs: Vec<(Repair, f32)>,
}

pub(super) struct Evidence {
    /// For each rule, unless an interrupt came first.
    pub tallies: Vec<Option<Tally>>,
    pub exceptions: Vec<Exception>,
    trust: Vec<AtomicU8>,
}

impl Evidence {
    /// Rules that were learned are quick to count, so only `given` ones heed an interrupt.
    pub fn new(graph: &Graph, rules: &[Rule], given: bool, observer: &dyn Observer) -> Self {
        let (store, done) = (graph.store(), AtomicUsize::new(0));
        let trust: Vec<AtomicU8> = (0..store.len()).map(|_| AtomicU8::new(0)).collect();
        let classes = graph.class_relations();
        let examine = |(place, rule): (usize, &Rule)| {
            let (mut kept, mut broken) = (Vec::new(), Vec::new());
            for case in rule.cases(store) {
                (!given || !observer.interrupted()).then_some(())?;
                if rule.is_kept(store, case) { &mut kept } else { &mut broken }.push(case);
            }
            let tally = Tally { support: kept.len() as u64, exceptions: broken.len() as u64 };
            let weight = (tally.bits() as f32).min(rarity(store, rule, &kept));
            for triple in kept.into_iter().flat_map(|case| confirmed(store, rule, case)) {
                trust[triple as usize].fetch_max((weight / GRAIN) as u8, Relaxed);
            }
            let habits = Habits::new(store, &classes, &broken);
            let exception = |case: Case| Exception {
                rule: place,
                case,
                bits: tally.bits().min(habits.bits(case.node)),
                repairs: possible(graph, repairs(store, rule, case)),
            };
            let fraction = Some(done.fetch_add(1, Relaxed) as f64 / rules.len() as f64);
            observer.progress(&Progress { stage: "Checking", fraction, detail: "" });
            Some((tally, broken.into_iter().map(exception).collect::<Vec<_>>()))
        };
        let examined = parallel::map_range(rules.len(), |place| examine((place, &rules[place])));
        let tallies = examined.iter().map(|it| it.as_ref().map(|it| it.0)).collect();
        Self { tallies, exceptions: examined.into_iter().flatten().flat_map(|it| it.1).collect(), trust }
    }

    /// The bits of the strictest rule that this triple helps to keep, and could not with another object.
    pub fn trust(&self, triple: TripleId) -> f32 {
        f32::from(self.trust[triple as usize].load(Relaxed)) * GRAIN
    }
}

/// In bits: how seldom the ends of two different cases keep a rule on pairs. What anything would keep speaks for nothing.
fn rarity(store: &Store, rule: &Rule, kept: &[Case]) -> f32 {
    let mut chance = Tally::default();
    for at in spread(kept.len(), MIXED).filter(|_| rule.premise().is_some()) {
        let other = kept[mix(0, at as u64) as usize % kept.len()].other;
        chance.add(rule.is_kept(store, Case { other, ..kept[at] }));
    }
    if chance.support == 0 { f32::MAX } else { -chance.confidence().log2() as f32 }
}

/// The triples whose objects a kept case speaks for.
fn confirmed(store: &Store, rule: &Rule, case: Case) -> impl Iterator<Item = TripleId> {
    let step = rule.then.steps[0];
    let names_object = match rule.then.end {
        End::Term(_) => true,
        End::Any => {
            step.is_inverse && step.edges(store, case.node).len() == 1 && rule.when.iter().all(|it| it.steps[0] != step)
        }
        End::Shared => false,
    };
    let own = names_object.then(|| rule.then.witnesses(store, case).flatten().take(1));
    let shared = case.other.map(|_| involved(store, rule, case).map(|(_, triple)| triple));
    own.into_iter().flatten().chain(shared.into_iter().flatten())
}

/// Without the triples that would have a literal as their subject, unless nothing else is left.
fn possible(graph: &Graph, mut repairs: Vec<(Repair, f32)>) -> Vec<(Repair, f32)> {
    let is_possible = |(repair, _): &(Repair, f32)| match repair {
        Repair::Add(gap) => gap.ends[0]
            .is_none_or(|node| node.0 as usize >= graph.store().node_range() || !is_literal(graph.node(node))),
        Repair::Remove(_) => true,
    };
    if repairs.iter().any(is_possible) {
        repairs.retain(is_possible);
    }
    repairs
}
