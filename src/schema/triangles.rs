//! The paths of two triples whose ends a third nearly always joins.
//!
//! A sample of each relation's triples shows which paths lead between their ends. Each of those is then counted in full,
//! until it has too many open cases or has cost too much.

use super::profile::Profiler;
use super::tuning::{LEAST_TRIANGLES, NEARLY_ALWAYS, TRIANGLE_EFFORT, TRIANGLE_SAMPLE, TRIANGLE_WAYS};
use crate::base::observer::Observer;
use crate::base::parallel;
use crate::base::random::spread;
use crate::base::sort::Arrange;
use crate::base::term::{self, to_ntriples};
use crate::rdf::graph::{Direction, Graph, NodeId, RelationId, Store};
use crate::rdf::ties::{Step, count_ways, distinct, reach};
use crate::report::result::Triangle;
use foldhash::HashSet;
use std::cmp::Reverse;

struct Found {
    path: [Step; 2],
    closing: RelationId,
    paths: u64,
    closed: u64,
}

/// The commonest first. Of relations that say the same only the largest is used, and each triangle is listed once,
/// however many of its sides follow from the other two.
pub(crate) fn triangles(graph: &Graph, profiler: &Profiler<'_>, observer: &dyn Observer) -> Vec<Triangle> {
    let (store, class_relations) = (graph.store(), graph.class_relations());
    let rank = |relation: RelationId| (Reverse(store.with_relation(relation).len()), relation);
    let is_usable = |relation: RelationId| {
        !class_relations.contains(&relation)
            && profiler.companions.twins(relation).all(|twin| rank(twin.relation) >= rank(relation))
    };
    let is_usable: Vec<bool> = store.relations().map(is_usable).collect();

    let mut found = parallel::flat_map_range(store.relation_count(), |closing| {
        if !is_usable[closing] || observer.interrupted() {
            return Vec::new();
        }
        closed_by(store, RelationId(closing as u32), &is_usable)
    });
    found.arrange_by_key(|found| (Reverse(found.closed), found.paths));
    let mut seen = HashSet::default();
    found.retain(|found| seen.insert(distinct(vec![found.path[0].relation, found.path[1].relation, found.closing])));

    let triple = |from: &str, step: Step, to: &str| {
        let [subject, object] = if step.is_inverse { [to, from] } else { [from, to] };
        [subject.to_owned(), to_ntriples(graph.relation(step.relation)), object.to_owned()]
    };
    let triangle = |Found { path: [first, second], closing, paths, closed }: Found| {
        let closing = Step::new(closing, Direction::Out);
        let triples = vec![triple("?a", first, "?b"), triple("?b", second, "?c"), triple("?a", closing, "?c")];
        Triangle { pattern: term::join(&triples), triples, paths, closed }
    };
    found.into_iter().map(triangle).collect()
}

fn closed_by(store: &Store, closing: RelationId, is_usable: &[bool]) -> Vec<Found> {
    let triples = store.with_relation(closing);
    if (triples.len() as u64) < LEAST_TRIANGLES {
        return Vec::new();
    }
    let sample = spread(triples.len(), TRIANGLE_SAMPLE).map(|place| store.triple(triples[place]));
    let ends: Vec<[NodeId; 2]> = sample.map(|triple| [triple.subject, triple.object]).collect();
    let mut ways = count_ways(store, &ends);
    ways.retain(|(way, _)| way.len() == 2 && way.iter().all(|step| is_usable[step.relation.0 as usize]));
    ways.arrange_by_key(|&(_, count)| Reverse(count));
    ways.iter().take(TRIANGLE_WAYS).filter_map(|(way, _)| counted(store, [way[0], way[1]], closing)).collect()
}

/// Nothing unless the path nearly always closes.
fn counted(store: &Store, path: [Step; 2], closing: RelationId) -> Option<Found> {
    let most_closed = store.with_relation(closing).len();
    let mut steps_left = TRIANGLE_EFFORT * (most_closed + store.with_relation(path[0].relation).len());
    let mut found = Found { path, closing, paths: 0, closed: 0 };
    for start in path[0].holders(store) {
        let middles = path[0].edges(store, start).iter();
        steps_left = steps_left.checked_sub(middles.map(|middle| path[1].edges(store, middle.node).len()).sum())?;
        for end in reach(store, &path, start).into_iter().filter(|&end| end != start) {
            found.paths += 1;
            found.closed += store.exactly(start, closing, end).len() as u64;
        }
        if (found.paths - found.closed) as f64 > (1.0 / NEARLY_ALWAYS - 1.0) * most_closed as f64 + 1.0 {
            return None;
        }
    }
    let closes = found.closed >= LEAST_TRIANGLES && found.closed as f64 >= NEARLY_ALWAYS * found.paths as f64;
    if closes { Some(found) } else { None }
}
