//! Patterns to start from, read off the graph. No part of a motif need score well alone, so whole shapes are counted.

mod cycles;

use cycles::cycles;

use crate::graph::{Direction, NodeId, RelationId, Store};
use crate::pattern::{Link, Node, Pattern, Predicate};
use crate::random::{Rng, RngExt, spread};
use crate::search::Context;
use foldhash::{HashMap, HashSet};

/// Of each kind.
const MOST_SEEDS: usize = 24;
/// Fewer triples than this are no seed.
const LEAST: usize = 8;
const MOST_SUBJECTS: usize = 20_000;

pub(super) fn seeds(context: &Context<'_>, store: &Store, rng: &mut Rng) -> Vec<Pattern> {
    let free = |subject: u8, variable: u8| Link {
        subject: Node::Variable(subject),
        predicate: Predicate::Variable(variable),
        object: Node::Variable(1 - subject),
    };
    let (cycles, others) = rayon::join(
        || cycles(context, store, MOST_SEEDS, rng),
        || {
            [
                stars(store, context.scope.max_triples, MOST_SEEDS, MOST_SUBJECTS),
                relations(store, 2 * MOST_SEEDS, usize::MAX),
                bundles(context, store),
                hubs(context, store, usize::MAX),
            ]
        },
    );
    let pairs: Vec<Pattern> =
        [1, 0].into_iter().filter_map(|subject| Pattern::new(vec![free(0, 0), free(subject, 1)])).collect();
    best_first(context, [pairs].into_iter().chain(cycles).chain(others))
}

/// A few seeds that take no time to find, drawn from the commonest relations and stars.
pub(crate) fn few_seeds(context: &Context<'_>, store: &Store, rng: &mut Rng) -> Vec<Pattern> {
    let mut kinds = [relations(store, 8, usize::MAX), stars(store, context.scope.max_triples, 4, 200)];
    kinds.iter_mut().for_each(|kind| kind.retain(|_| rng.random_bool(0.5)));
    best_first(context, kinds.into_iter())
}

/// For a large store: seeds that are cheap to match in all of it, and about `work` steps together. Each rare relation
/// is one, so that growing it looks at the surroundings of its triples.
pub(super) fn rare(context: &Context<'_>, store: &Store, work: f64, rng: &mut Rng) -> Vec<Pattern> {
    const CYCLES_OF_EACH_LENGTH: usize = 3;
    let largest = (work / (8 * MOST_SEEDS) as f64) as usize;
    let (mut cycles, others) = rayon::join(
        || cycles(context, store, CYCLES_OF_EACH_LENGTH, rng),
        || {
            let mut rarest: Vec<RelationId> = store
                .relations()
                .filter(|&relation| (LEAST..largest).contains(&store.with_relation(relation).len()))
                .collect();
            rarest.sort_by_key(|&relation| store.with_relation(relation).len());
            let rarest =
                rarest.into_iter().take(MOST_SEEDS).map(|relation| Pattern::single(spoke(relation, 1))).collect();
            [rarest, relations(store, MOST_SEEDS, largest), hubs(context, store, largest)]
        },
    );
    let size = |link: &Link| {
        if let Predicate::Constant(relation) = link.predicate {
            store.with_relation(relation).len()
        } else {
            store.len()
        }
    };
    cycles.iter_mut().for_each(|kind| kind.retain(|cycle| cycle.links().iter().any(|link| size(link) <= 16 * largest)));
    best_first(context, cycles.into_iter().chain(others))
}

/// The best of each kind come first, in case time runs out.
fn best_first(context: &Context<'_>, kinds: impl Iterator<Item = Vec<Pattern>>) -> Vec<Pattern> {
    let mut ranked: Vec<(usize, Pattern)> = kinds.flat_map(|kind| kind.into_iter().enumerate()).collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    let mut seen = HashSet::default();
    ranked
        .into_iter()
        .map(|(_, pattern)| pattern)
        .filter(|pattern| context.allows(pattern) && seen.insert(pattern.clone()))
        .collect()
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

/// The commonest relations that have at most `largest` triples.
fn relations(store: &Store, most: usize, largest: usize) -> Vec<Pattern> {
    let sizes = store.relations().map(|relation| (relation, store.with_relation(relation).len() as u64));
    heaviest(sizes.filter(|&(_, size)| size > 1 && size <= largest as u64), most)
        .map(|relation| Pattern::single(spoke(relation, 1)))
        .collect()
}

/// Frequent pairs of a predicate and an object, or a subject.
fn hubs(context: &Context<'_>, store: &Store, largest: usize) -> Vec<Pattern> {
    let ends = store.nodes().flat_map(|node| Direction::BOTH.map(|direction| (node, direction)));
    let busy = ends.filter(|&(node, direction)| store.edges(node, direction).len() >= LEAST && context.may_name(node));
    let runs = busy.flat_map(|(node, direction)| {
        let link =
            move |relation| Link::at(Node::Constant(node), direction, Predicate::Constant(relation), Node::Variable(0));
        store
            .runs(node, direction)
            .filter(|run| (LEAST..=largest).contains(&run.len()))
            .map(move |run| (link(run[0].relation), run.len() as u64))
    });
    heaviest(runs, MOST_SEEDS).map(Pattern::single).collect()
}

/// Stars from characteristic sets: the sets of predicates that subjects have.
fn stars(store: &Store, most_triples: usize, most: usize, subjects: usize) -> Vec<Pattern> {
    let mut sets: HashMap<Vec<RelationId>, u64> = HashMap::default();
    // Subjects are drawn by their triples, so a set is counted in proportion to what its star would cover.
    for triple in spread(store.len(), subjects) {
        let runs = store.runs(store.triple(triple as u32).subject, Direction::Out);
        let set: Vec<RelationId> = runs.take(most_triples).map(|run| run[0].relation).collect();
        if set.len() > 1 {
            *sets.entry(set).or_default() += 1;
        }
    }
    sets.retain(|set, weight| *weight as usize * store.len().div_ceil(subjects) > 2 * set.len());
    let star =
        |set: Vec<RelationId>| Pattern::new((1..).zip(set).map(|(far, relation)| spoke(relation, far)).collect());
    heaviest(sets, most).filter_map(star).collect()
}

/// Three or more relations that lead from a node to one other, with the commoner relations that the node has besides.
/// The rarest of four or more is a variable, and an end that many nodes share is a constant.
fn bundles(context: &Context<'_>, store: &Store) -> Vec<Pattern> {
    let (size, most) = (|relation: &RelationId| store.with_relation(*relation).len(), context.scope.max_triples);
    type Bundle = (Vec<RelationId>, bool, Node);
    let mut sets: HashMap<Bundle, (u64, NodeId)> = HashMap::default();
    for triple in spread(store.len(), MOST_SUBJECTS).map(|id| store.triple(id as u32)) {
        let parallel = store.between(triple.subject, triple.object);
        if (3..=most).contains(&parallel.len()) {
            let mut set: Vec<RelationId> = parallel.iter().map(|edge| edge.relation).collect();
            set.sort_by_key(|relation| std::cmp::Reverse(size(relation)));
            let has_variable = set.len() > 3 && !context.fixed_predicates && set.pop().is_some();
            let is_shared = 8 * store.edges_with(triple.object, Direction::In, set[0]).len() > size(&set[0]);
            let end = if is_shared && context.may_name(triple.object) {
                Node::Constant(triple.object)
            } else {
                Node::Variable(1)
            };
            sets.entry((set, has_variable, end)).or_insert((0, triple.subject)).0 += 1;
        }
    }
    let weighted = sets.into_iter().filter(|(key, (weight, _))| *weight as usize > 2 * key.0.len());
    let bundle = |((set, has_variable, object), subject): (Bundle, NodeId)| {
        let predicates =
            set.iter().map(|&it| Predicate::Constant(it)).chain(has_variable.then_some(Predicate::Variable(0)));
        let others = store.runs(subject, Direction::Out).map(|run| run[0].relation);
        let others = (2..).zip(others.filter(|it| !set.contains(it) && size(it) >= size(&set[0])).take(most));
        let links = predicates.map(|predicate| Link { subject: Node::Variable(0), predicate, object });
        Pattern::new(links.chain(others.map(|(far, relation)| spoke(relation, far))).take(most).collect())
    };
    heaviest(weighted.map(|(key, (weight, subject))| ((key, subject), weight)), MOST_SEEDS / 2)
        .filter_map(bundle)
        .collect()
}
