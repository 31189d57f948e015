//! Seeds in the shape of a record: one subject with several of its triples.

use super::heaviest::heaviest;
use super::single::spoke;
use crate::graph::{Direction, NodeId, RelationId, Store, Triple};
use crate::pattern::{Link, Node, Pattern, Predicate};
use crate::random::spread;
use crate::search::context::Context;
use crate::search::guided::tuning::seeds::{
    LEAST_BUNDLED, MOST_BUNDLES, SAMPLED_TRIPLES, SHARED_END_ONE_IN, TOO_FEW_RECORDS,
};
use crate::sort::Arrange;
use foldhash::HashMap;
use std::cmp::Reverse;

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

/// Several relations that lead from a node to one other.
#[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Bundle {
    /// Commonest first.
    relations: Vec<RelationId>,
    /// Whether a further, rarer relation is left as a variable.
    has_variable: bool,
    /// A constant if many nodes share it.
    end: Node,
}

struct Sightings {
    count: u64,
    first_subject: NodeId,
}

/// The commonest bundles, each with the commoner relations that its subject has besides.
pub(super) fn bundles(context: &Context<'_>, store: &Store) -> Vec<Pattern> {
    let mut seen: HashMap<Bundle, Sightings> = HashMap::default();
    for id in spread(store.len(), SAMPLED_TRIPLES) {
        let triple = store.triple(id as u32);
        if let Some(bundle) = Bundle::around(context, store, triple) {
            seen.entry(bundle).or_insert(Sightings { count: 0, first_subject: triple.subject }).count += 1;
        }
    }
    seen.retain(|bundle, sightings| sightings.count as usize > TOO_FEW_RECORDS * bundle.relations.len());
    let counts = seen.iter().map(|(bundle, sightings)| (bundle, sightings.count));
    let pattern = |bundle: &Bundle| bundle.pattern(store, seen[bundle].first_subject, context.scope.max_triples);
    heaviest(counts, MOST_BUNDLES).into_iter().filter_map(pattern).collect()
}

impl Bundle {
    /// The bundle that a triple is part of, if any.
    fn around(context: &Context<'_>, store: &Store, triple: Triple) -> Option<Self> {
        let parallel = store.between(triple.subject, triple.object);
        if parallel.len() < LEAST_BUNDLED || parallel.len() > context.scope.max_triples {
            return None;
        }
        let mut relations: Vec<RelationId> = parallel.iter().map(|edge| edge.relation).collect();
        relations.arrange_by_key(|&relation| Reverse(size(store, relation)));
        let has_variable = relations.len() > LEAST_BUNDLED && !context.fixed_predicates;
        if has_variable {
            relations.pop();
        }
        let sharing = store.edges_with(triple.object, Direction::In, relations[0]).len();
        let is_constant = SHARED_END_ONE_IN * sharing > size(store, relations[0]) && context.may_name(triple.object);
        let end = if is_constant { Node::Constant(triple.object) } else { Node::Variable(1) };
        Some(Self { relations, has_variable, end })
    }

    fn pattern(&self, store: &Store, subject: NodeId, most_triples: usize) -> Option<Pattern> {
        let to_end = |predicate: Predicate| Link { subject: Node::Variable(0), predicate, object: self.end };
        let mut links: Vec<Link> =
            self.relations.iter().map(|&relation| to_end(Predicate::Constant(relation))).collect();
        if self.has_variable {
            links.push(to_end(Predicate::Variable(0)));
        }
        let is_commoner = |relation: &RelationId| {
            !self.relations.contains(relation) && size(store, *relation) >= size(store, self.relations[0])
        };
        let others = relations_of(store, subject).filter(is_commoner).take(most_triples);
        links.extend((2..).zip(others).map(|(far, relation)| spoke(relation, far)));
        links.truncate(most_triples);
        Pattern::new(links)
    }
}

fn relations_of(store: &Store, subject: NodeId) -> impl Iterator<Item = RelationId> {
    store.runs(subject, Direction::Out).map(|run| run[0].relation)
}

fn size(store: &Store, relation: RelationId) -> usize {
    store.with_relation(relation).len()
}
