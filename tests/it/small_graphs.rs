//! Random graphs and patterns that are small enough for the plain scorer.

use crate::plain_scorer::{PlainGraph, Triple};
use crate::support::Rng;
use motive::{Graph, MatchOptions, NullModel};
use rand::RngExt;
use std::ops::Range;

/// Names whose order is not that of the numbers, of every kind of term.
pub fn node(number: u32) -> String {
    if number % 5 == 4 { format!("_:b{number}") } else { format!("<a:{}>", number * 7 % 1009) }
}

fn relation(number: u32) -> String {
    format!("<a:{}>", 7 * (3 - number))
}

/// Has self-loops, parallel edges and literals. The first two nodes are likelier, so there are hubs.
pub fn random_triples(rng: &mut Rng, nodes: u32, relations: u32, count: Range<usize>) -> Vec<Triple> {
    let number = |rng: &mut Rng| {
        let among = if rng.random_bool(0.3) { 2 } else { nodes };
        rng.random_range(0..among)
    };
    let mut triples = Vec::new();
    for _ in 0..rng.random_range(count) {
        let (subject, object) = (number(rng), number(rng));
        let object = if object % 7 == 6 { format!("\"{object}\"") } else { node(object) };
        triples.push([node(subject), relation(rng.random_range(0..relations)), object]);
    }
    triples
}

/// One to three connected triples, with constants, relation variables, self-loops and leaves that are alike.
pub fn random_pattern(rng: &mut Rng, relations: u32) -> Vec<Triple> {
    let mut triples: Vec<Triple> = Vec::new();
    let mut variables = 1;
    for _ in 0..rng.random_range(1..=3) {
        let known = format!("?v{}", rng.random_range(0..variables));
        let other = match rng.random_range(0..10) {
            0 | 1 => node(rng.random_range(0..3)),
            2 | 3 => format!("?v{}", rng.random_range(0..variables)),
            _ => {
                variables += 1;
                format!("?v{}", variables - 1)
            }
        };
        let predicate = if rng.random_ratio(1, 3) {
            format!("?q{}", rng.random_range(0..3))
        } else {
            relation(rng.random_range(0..relations))
        };
        let triple = if rng.random_bool(0.5) { [known, predicate, other] } else { [other, predicate, known] };
        if !triples.contains(&triple) {
            triples.push(triple);
        }
    }
    triples
}

/// As Turtle, or as the text of a pattern.
pub fn joined(triples: &[Triple]) -> String {
    triples.iter().map(|triple| triple.join(" ") + " . ").collect()
}

/// The same graph for the library and for the plain scorer.
pub fn both(triples: &[Triple], null: NullModel) -> (Graph, PlainGraph) {
    let text = joined(triples);
    let parsed = oxttl::TurtleParser::new().for_slice(&text).map(Result::unwrap);
    let mut plain = PlainGraph::new(triples);
    plain.knows_relations = null == NullModel::Relations;
    (Graph::from_triples("random", parsed).unwrap(), plain)
}

/// No clock cuts in, so a busy machine cannot change a result.
pub fn matching(null: NullModel) -> MatchOptions {
    let mut options = MatchOptions::default();
    (options.null, options.timeout) = (null, Some(std::time::Duration::MAX));
    options
}
