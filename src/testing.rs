//! Small random graphs and patterns for property tests.

use crate::graph::{NodeId, RelationId, Store, Triple};
use crate::pattern::{Link, Node, Pattern, Predicate};
use crate::random::{Rng, RngExt};

/// Has self-loops and parallel edges. Low numbers are likelier, so there are hubs.
pub fn random_store(rng: &mut Rng, nodes: u32, relations: u32, triples: usize) -> Store {
    let node =
        |rng: &mut Rng| NodeId(rng.random_range(0..nodes) / if rng.random_bool(0.3) { nodes.div_ceil(2) } else { 1 });
    let mut triples: Vec<Triple> = (0..triples)
        .map(|_| Triple { subject: node(rng), relation: RelationId(rng.random_range(0..relations)), object: node(rng) })
        .collect();
    triples.sort();
    triples.dedup();
    Store::new(triples, nodes as usize, relations as usize)
}

/// Has constants, shared relation variables, self-loops and, often, symmetric leaves.
pub fn random_pattern(rng: &mut Rng, nodes: u32, relations: u32, most_links: usize) -> Pattern {
    loop {
        let mut links: Vec<Link> = Vec::new();
        for fresh in 10..10 + rng.random_range(1..=most_links) as u8 {
            let mut node = || match rng.random_range(0..10) {
                0 | 1 => Node::Constant(NodeId(rng.random_range(0..nodes.min(3)))),
                2 | 3 => Node::Variable(fresh),
                _ => Node::Variable(rng.random_range(0..3)),
            };
            let (subject, object) = (node(), node());
            let predicate = match rng.random_range(0..6) {
                0 => Predicate::Variable(rng.random_range(0..2)),
                1 => Predicate::Variable(fresh),
                _ => Predicate::Constant(RelationId(rng.random_range(0..relations))),
            };
            links.push(match links.last() {
                Some(&last) if rng.random_bool(0.3) => {
                    let private = last.predicate == Predicate::Variable(fresh - 1);
                    let predicate = if private { Predicate::Variable(fresh) } else { last.predicate };
                    Link { predicate, object: Node::Variable(fresh), ..last }
                }
                _ => Link { subject, predicate, object },
            });
        }
        if let Some(pattern) = Pattern::new(links) {
            return pattern;
        }
    }
}
