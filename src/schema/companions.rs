//! For each relation, the others that often join the same two nodes.

use super::tuning::{COMPANION_SAMPLE, MOST_COMPANIONS, NEARLY_ALWAYS};
use super::walks::{Step, steps_between};
use crate::graph::{Direction, RelationId, Store};
use crate::parallel;
use crate::random::spread;
use crate::sort::Arrange;
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Judging by a sample.
pub(super) struct Companions(Vec<Vec<Companion>>);

pub(super) struct Companion {
    /// From the subject of the relation to its object.
    pub step: Step,
    is_usual: bool,
}

impl Companions {
    pub fn new(store: &Store) -> Self {
        Self(parallel::flat_map_range(store.relation_count(), |relation| {
            [of_relation(store, RelationId(relation as u32))]
        }))
    }

    pub fn of(&self, relation: RelationId) -> &[Companion] {
        &self.0[relation.0 as usize]
    }

    /// The steps that say the same as a relation: each nearly always comes with the other.
    pub fn twins(&self, relation: RelationId) -> impl Iterator<Item = Step> {
        let usual =
            |relation| self.of(relation).iter().filter(|companion| companion.is_usual).map(|companion| companion.step);
        usual(relation).filter(move |&step| usual(step.relation).any(|back| back == Step { relation, ..step }))
    }
}

fn of_relation(store: &Store, relation: RelationId) -> Vec<Companion> {
    let triples = store.with_relation(relation);
    let mut counts: BTreeMap<Step, usize> = BTreeMap::new();
    for place in spread(triples.len(), COMPANION_SAMPLE) {
        let triple = store.triple(triples[place]);
        for step in steps_between(store, triple.subject, triple.object) {
            if step != Step::new(relation, Direction::Out) && triple.subject != triple.object {
                *counts.entry(step).or_default() += 1;
            }
        }
    }
    let mut counts: Vec<(Step, usize)> = counts.into_iter().collect();
    counts.arrange_by_key(|&(_, count)| Reverse(count));
    let usual = NEARLY_ALWAYS * triples.len().min(COMPANION_SAMPLE) as f64;
    let companion = |(step, count): (Step, usize)| Companion { step, is_usual: count as f64 >= usual };
    counts.into_iter().take(MOST_COMPANIONS).map(companion).collect()
}
