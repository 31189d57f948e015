//! Patterns to start from, read off the graph. No part of a motif need score well alone, so whole shapes are counted.

mod cycles;

pub(super) use cycles::cycles;

use crate::graph::{Direction, RelationId, Store};
use crate::pattern::{Link, Node, Pattern, Predicate};
use crate::random::{Rng, RngExt, spread};
use crate::search::Context;
use foldhash::{HashMap, HashSet};

/// Of each kind.
const MOST_SEEDS: usize = 24;
const MOST_SUBJECTS: usize = 100_000;

pub(super) fn seeds(context: &Context<'_>, store: &Store, rng: &mut Rng) -> Vec<Pattern> {
    let free = |subject: u8, variable: u8| Link {
        subject: Node::Variable(subject),
        predicate: Predicate::Variable(variable),
        object: Node::Variable(1 - subject),
    };
    let (cycles, others) = rayon::join(
        || cycles(context, store, MOST_SEEDS, rng),
        || [stars(store, context.scope.max_triples), relations(store), hubs(context, store)],
    );
    let pairs = [1, 0].into_iter().filter_map(|subject| Pattern::new(vec![free(0, 0), free(subject, 1)])).collect();
    // The best of each kind come first, in case time runs out.
    let mut ranked: Vec<(usize, Pattern)> = [pairs]
        .into_iter()
        .chain(cycles)
        .chain(others)
        .flat_map(|kind: Vec<Pattern>| kind.into_iter().enumerate())
        .collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    let mut seeds: Vec<Pattern> = ranked.into_iter().map(|(_, pattern)| pattern).collect();
    let mut seen = HashSet::default();
    seeds.retain(|pattern| context.allows(pattern) && seen.insert(pattern.clone()));
    seeds
}

/// The relation of a random triple, between two variables.
pub(super) fn random_triple(store: &Store, rng: &mut Rng) -> Pattern {
    Pattern::single(spoke(store.triple(rng.random_range(0..store.len() as u32)).relation, 1))
}

fn spoke(relation: RelationId, far: u8) -> Link {
    Link { subject: Node::Variable(0), predicate: Predicate::Constant(relation), object: Node::Variable(far) }
}

/// The keys with the largest weights. Ties go to the least key.
fn heaviest<K: Ord>(weighted: impl IntoIterator<Item = (K, u64)>, most: usize) -> impl Iterator<Item = K> {
    let mut weighted: Vec<_> = weighted.into_iter().map(|(key, weight)| (std::cmp::Reverse(weight), key)).collect();
    if weighted.len() > most {
        weighted.select_nth_unstable(most);
        weighted.truncate(most);
    }
    weighted.sort_unstable();
    weighted.into_iter().map(|(_, key)| key)
}

fn relations(store: &Store) -> Vec<Pattern> {
    let sizes = store.relations().map(|relation| (relation, store.with_relation(relation).len() as u64));
    heaviest(sizes.filter(|&(_, size)| size > 1), 2 * MOST_SEEDS)
        .map(|relation| Pattern::single(spoke(relation, 1)))
        .collect()
}

/// Frequent pairs of a predicate and an object, or a subject.
fn hubs(context: &Context<'_>, store: &Store) -> Vec<Pattern> {
    const LEAST: usize = 8;
    let ends = store.nodes().flat_map(|node| Direction::BOTH.map(|direction| (node, direction)));
    let busy = ends.filter(|&(node, direction)| store.edges(node, direction).len() >= LEAST && context.may_name(node));
    let runs = busy.flat_map(|(node, direction)| {
        let link =
            move |relation| Link::at(Node::Constant(node), direction, Predicate::Constant(relation), Node::Variable(0));
        store
            .runs(node, direction)
            .filter(|run| run.len() >= LEAST)
            .map(move |run| (link(run[0].relation), run.len() as u64))
    });
    heaviest(runs, MOST_SEEDS).map(Pattern::single).collect()
}

/// Stars from characteristic sets: the sets of predicates that subjects have.
fn stars(store: &Store, most_triples: usize) -> Vec<Pattern> {
    let mut sets: HashMap<Vec<RelationId>, u64> = HashMap::default();
    for node in spread(store.node_range(), MOST_SUBJECTS.max(store.node_range() / 8)) {
        let runs = store.runs(crate::graph::NodeId(node as u32), Direction::Out);
        let set: Vec<RelationId> = runs.take(most_triples).map(|run| run[0].relation).collect();
        if set.len() > 1 {
            let spokes = set.len() as u64;
            *sets.entry(set).or_default() += spokes;
        }
    }
    sets.retain(|set, weight| *weight > 2 * set.len() as u64);
    let star =
        |set: Vec<RelationId>| Pattern::new((1..).zip(set).map(|(far, relation)| spoke(relation, far)).collect());
    heaviest(sets, MOST_SEEDS).filter_map(star).collect()
}
