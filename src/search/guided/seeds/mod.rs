//! Patterns to start from, read off the graph. No part of a motif need score well alone, so whole shapes are counted.

mod cycles;
mod heaviest;
mod records;
mod single;

pub(super) use single::random_triple;

use super::tuning::seeds::{
    FEW_KEPT_CHANCE, FEW_RELATIONS, FEW_SAMPLED_TRIPLES, FEW_STARS, MOST_RELATIONS, MOST_SEEDS, RARE_CYCLE_ALLOWANCE,
    RARE_CYCLES, RARE_WORK_PER_TRIPLE, SAMPLED_TRIPLES,
};
use crate::graph::Store;
use crate::parallel::join;
use crate::pattern::{Link, Node, Pattern, Predicate};
use crate::random::{Rng, RngExt};
use crate::search::context::Context;
use cycles::cycles;
use foldhash::HashSet;
use records::stars;
use single::{commonest_relations, hubs, rarest_relations};

/// Seeds of one kind, best first.
type Kind = Vec<Pattern>;

/// Seeds of every kind.
pub(super) fn seeds(context: &Context<'_>, store: &Store, rng: &mut Rng) -> Vec<Pattern> {
    let other_kinds = || {
        [
            stars(store, context.scope.max_triples, MOST_SEEDS, SAMPLED_TRIPLES),
            commonest_relations(store, MOST_RELATIONS, usize::MAX),
            hubs(context, store, usize::MAX),
        ]
    };
    let (cycles, others) = join(|| cycles(context, store, MOST_SEEDS, rng), other_kinds);
    let mut kinds = vec![free_pairs()];
    kinds.extend(cycles);
    kinds.extend(others);
    best_first(context, &kinds)
}

/// A few seeds that take no time to find, drawn from the commonest relations and stars.
pub(crate) fn few_seeds(context: &Context<'_>, store: &Store, rng: &mut Rng) -> Vec<Pattern> {
    let mut kinds = [
        commonest_relations(store, FEW_RELATIONS, usize::MAX),
        stars(store, context.scope.max_triples, FEW_STARS, FEW_SAMPLED_TRIPLES),
    ];
    for kind in &mut kinds {
        kind.retain(|_| rng.random_bool(FEW_KEPT_CHANCE));
    }
    best_first(context, &kinds)
}

/// For a large store: seeds that are cheap to match in all of it, and take about `work` steps together. Each rare
/// relation is one, so that growing it looks at the surroundings of its triples.
pub(super) fn rare(context: &Context<'_>, store: &Store, work: f64, rng: &mut Rng) -> Vec<Pattern> {
    let most_triples = (work / (RARE_WORK_PER_TRIPLE * MOST_SEEDS) as f64) as usize;
    let other_kinds = || {
        [
            rarest_relations(store, most_triples),
            commonest_relations(store, MOST_SEEDS, most_triples),
            hubs(context, store, most_triples),
        ]
    };
    let (mut kinds, others) = join(|| cycles(context, store, RARE_CYCLES, rng), other_kinds);
    let is_rare = |link: &Link| match link.predicate {
        Predicate::Constant(relation) => store.with_relation(relation).len() <= RARE_CYCLE_ALLOWANCE * most_triples,
        Predicate::Variable(_) => false,
    };
    for cycles in &mut kinds {
        cycles.retain(|cycle| cycle.links().iter().any(is_rare));
    }
    kinds.extend(others);
    best_first(context, &kinds)
}

/// Two nodes joined by any two relations: in opposite directions, and in the same.
fn free_pairs() -> Kind {
    let link = |subject: u8, variable: u8, object: u8| Link {
        subject: Node::Variable(subject),
        predicate: Predicate::Variable(variable),
        object: Node::Variable(object),
    };
    let opposite = vec![link(0, 0, 1), link(1, 1, 0)];
    let parallel = vec![link(0, 0, 1), link(0, 1, 1)];
    [opposite, parallel].into_iter().filter_map(Pattern::new).collect()
}

/// The best of each kind come first, in case time runs out.
fn best_first(context: &Context<'_>, kinds: &[Kind]) -> Vec<Pattern> {
    let mut seen = HashSet::default();
    let mut seeds = Vec::new();
    for rank in 0..kinds.iter().map(Vec::len).max().unwrap_or(0) {
        for pattern in kinds.iter().filter_map(|kind| kind.get(rank)) {
            if context.allows(pattern) && seen.insert(pattern) {
                seeds.push(pattern.clone());
            }
        }
    }
    seeds
}
