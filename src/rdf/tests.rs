//! Random graphs and patterns for the unit tests.

use super::graph::{Direction, NodeId, RelationId, Store, Triple};
use super::pattern::{Link, Node, Pattern, Predicate};
use crate::base::random::{Rng, RngExt, seeded};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Links share the variables below this number. From it on, each link gets a new one.
const FIRST_FRESH: u8 = 10;

/// Runs a property on the same random cases every time. Returns in how many it said that it had something to check.
pub fn check(cases: u64, mut property: impl FnMut(&mut Rng) -> bool) -> u64 {
    let mut telling = 0;
    for case in 0..cases {
        match catch_unwind(AssertUnwindSafe(|| property(&mut seeded(case, 0)))) {
            Ok(is_telling) => telling += u64::from(is_telling),
            Err(_) => panic!("the property fails with `seeded({case}, 0)`"),
        }
    }
    telling
}

/// Has self-loops and parallel edges. The first two nodes are likelier, so there are hubs.
pub fn store(rng: &mut Rng, nodes: u32, relations: u32, triples: Range<usize>) -> Store {
    let node = |rng: &mut Rng| {
        let id = rng.random_range(0..nodes);
        NodeId(if rng.random_bool(0.3) { id / nodes.div_ceil(2) } else { id })
    };
    let mut drawn = Vec::new();
    for _ in 0..rng.random_range(triples) {
        let relation = RelationId(rng.random_range(0..relations));
        drawn.push(Triple { subject: node(rng), relation, object: node(rng) });
    }
    Store::new(super::ties::distinct(drawn), nodes as usize, relations as usize)
}

/// Has constants, shared relation variables, self-loops and, often, symmetric leaves. Links that are not tied to those
/// before them are left out.
pub fn pattern(rng: &mut Rng, nodes: u32, relations: u32, most_links: usize) -> Pattern {
    let mut links: Vec<Link> = Vec::new();
    let tries = rng.random_range(1..=most_links + most_links / 2);
    for fresh in (FIRST_FRESH..).take(tries) {
        let link = match links.last() {
            Some(&last) if rng.random_bool(0.3) => twin(last, fresh),
            _ => link(rng, nodes, relations, fresh),
        };
        let is_tied = links.is_empty() || links.iter().any(|other| link.ends().iter().any(|&end| other.touches(end)));
        if is_tied && links.len() < most_links {
            links.push(link);
        }
    }
    Pattern::new(links).unwrap()
}

fn link(rng: &mut Rng, nodes: u32, relations: u32, fresh: u8) -> Link {
    let mut node = || match rng.random_range(0..10) {
        0 | 1 => Node::Constant(NodeId(rng.random_range(0..3) % nodes)),
        2 | 3 => Node::Variable(fresh),
        _ => Node::Variable(rng.random_range(0..3)),
    };
    let (subject, object) = (node(), node());
    let relation = rng.random_range(0..relations);
    let predicate = match rng.random_range(0..6) {
        0 => Predicate::Variable(relation as u8 % 2),
        1 => Predicate::Variable(fresh),
        _ => Predicate::Constant(RelationId(relation)),
    };
    Link { subject, predicate, object }
}

/// A second leaf that is like the first.
fn twin(link: Link, fresh: u8) -> Link {
    let predicate = match link.predicate {
        Predicate::Variable(FIRST_FRESH..) => Predicate::Variable(fresh),
        shared => shared,
    };
    Link { predicate, object: Node::Variable(fresh), ..link }
}

pub fn store_and_pattern(
    rng: &mut Rng,
    nodes: Range<u32>,
    relations: Range<u32>,
    triples: Range<usize>,
    most_links: usize,
) -> (Store, Pattern) {
    let (nodes, relations) = (rng.random_range(nodes), rng.random_range(relations));
    (store(rng, nodes, relations, triples), pattern(rng, nodes, relations, most_links))
}

#[test]
fn a_shuffle_keeps_each_nodes_count_in_each_relation() {
    let changed = check(50, |rng| {
        let store = store(rng, 30, 3, 1..200);
        let shuffled = store.shuffled();
        assert!(shuffled.triples().is_sorted_by(|a, b| a < b), "a triple comes twice");
        for (node, relation) in store.nodes().flat_map(|node| store.relations().map(move |relation| (node, relation))) {
            for direction in Direction::BOTH {
                let counts = [&store, shuffled].map(|store| store.edges_with(node, direction, relation).len());
                assert_eq!(counts[0], counts[1]);
            }
        }
        2 * store.triples().filter(|&triple| shuffled.contains(triple)).count() < store.len()
    });
    assert!(changed > 35, "{changed}");
}
