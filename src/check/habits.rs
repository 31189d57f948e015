//! Exceptions that most of a kind of node makes are that kind's habit, and no surprise: every volcano has two classes.

use super::cases::{Case, distinct, steps_from};
use super::features::Feature;
use super::worth::Tally;
use crate::graph::{Direction, NodeId, RelationId, Store};
use std::collections::BTreeMap;

/// Fewer nodes than this make no habit.
const LEAST: usize = 8;

pub(super) struct Habits<'a> {
    store: &'a Store,
    /// Classes and steps, each with the surprise of an exception at a node that has it.
    kinds: Vec<(Feature, f64)>,
}

impl<'a> Habits<'a> {
    /// For the exceptions to one rule.
    pub fn new(store: &'a Store, class_relations: &[RelationId], broken: &[Case]) -> Self {
        let mut counts: BTreeMap<Feature, usize> = BTreeMap::new();
        let nodes = distinct(broken.iter().map(|case| case.node).collect());
        for (step, edges) in nodes.into_iter().flat_map(|node| steps_from(store, node)) {
            let classes = edges.iter().take_while(|_| !step.is_inverse && class_relations.contains(&step.relation));
            for kind in classes.map(|edge| Feature::Value(edge.relation, edge.node)).chain([Feature::Has(step)]) {
                *counts.entry(kind).or_default() += 1;
            }
        }
        let habit = |(kind, count): (Feature, usize)| {
            let size = match kind {
                Feature::Value(relation, class) => store.edges_with(class, Direction::In, relation).len(),
                _ => store.with_relation(kind.step().relation).len(),
            };
            let tally = Tally { support: (size - count) as u64, exceptions: count as u64 };
            (count >= LEAST && 2 * count >= size).then(|| (kind, tally.bits()))
        };
        Self { store, kinds: counts.into_iter().filter_map(habit).collect() }
    }

    /// Without a habit, there is no bound.
    pub fn bits(&self, node: NodeId) -> f64 {
        self.kinds.iter().filter(|(kind, _)| kind.holds(self.store, node)).map(|it| it.1).fold(f64::MAX, f64::min)
    }
}
