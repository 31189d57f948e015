//! Estimates of bits, by which additions are ranked. They are never reported.

use crate::code::log2;
use crate::graph::{Direction, RelationId, Store, TripleId};

/// About the bits that a triple costs while it is in the template.
pub(super) fn template_cost(store: &Store, id: TripleId) -> f64 {
    let triple = store.triple(id);
    let out_degree = store.edges(triple.subject, Direction::Out).len();
    let in_degree = store.edges(triple.object, Direction::In).len();
    let frequency = store.with_relation(triple.relation).len();
    2.0 * log2(store.len() as u64) - log2(out_degree as u64) - log2(in_degree as u64) - log2(frequency as u64)
}

/// About the bits that it costs to name a node that `named_by` triples of a relation lead to, as the value of a
/// variable in so many instances.
pub(super) fn naming_cost(store: &Store, relation: RelationId, named_by: usize, instances: f64) -> f64 {
    let among_the_relation = log2(store.with_relation(relation).len() as u64) - log2(named_by as u64);
    among_the_relation.min(log2(instances as u64))
}
