//! Seeds in the shape of a record: one subject with several of its triples.

use super::heaviest::heaviest;
use super::single::spoke;
use crate::graph::{Direction, NodeId, RelationId, Store};
use crate::pattern::Pattern;
use crate::random::spread;
use crate::search::guided::tuning::seeds::TOO_FEW_RECORDS;
use foldhash::HashMap;

/// A star for each of the commonest sets of predicates that subjects have, judging by `sampled` triples.
pub(super) fn stars(store: &Store, most_triples: usize, most: usize, sampled: usize) -> Vec<Pattern> {
    let mut counts: HashMap<Vec<RelationId>, u64> = HashMap::default();
    // Subjects are drawn by their triples, so a set is counted in proportion to what its star would cover.
    for triple in spread(store.len(), sampled) {
        let subject = store.triple(triple as u32).subject;
        let relations: Vec<RelationId> = relations_of(store, subject).take(most_triples).collect();
        if relations.len() > 1 {
            *counts.entry(relations).or_default() += 1;
        }
    }
    let triples_per_draw = store.len().div_ceil(sampled);
    counts.retain(|relations, count| *count as usize * triples_per_draw > TOO_FEW_RECORDS * relations.len());
    let star = |relations: Vec<RelationId>| {
        Pattern::new((1..).zip(relations).map(|(far, relation)| spoke(relation, far)).collect())
    };
    heaviest(counts, most).into_iter().filter_map(star).collect()
}

fn relations_of(store: &Store, subject: NodeId) -> impl Iterator<Item = RelationId> {
    store.runs(subject, Direction::Out).map(|run| run[0].relation)
}
