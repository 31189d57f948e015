//! One run of the sweep: a random graph, a random pattern, and its score once it is planted.

use crate::experiment::{Dimensions, RandomGraph};
use crate::matcher::{Budget, MatchOptions};
use crate::pattern::{Link, Named, Node, Pattern, Predicate};
use crate::random::{RngExt, SliceRandom, mix};
use crate::score::Scorers;
use crate::{Error, Query};
use serde::{Deserialize, Serialize};

/// The most nodes of a random pattern.
pub(super) const MOST_NODES: usize = 6;

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Row {
    /// Its place in the whole sweep.
    pub run: u64,
    /// Before planting.
    #[serde(flatten)]
    pub dimensions: Dimensions,
    pub k: u64,
    pub repeat: u64,
    pub pattern_triples: u64,
    pub pattern_variables: u64,
    pub instances: u64,
    pub complete: bool,
    pub log_factor: f64,
    pub pattern: String,
}

/// The outcome depends on the seed, the dimensions, `k` and `repeat`, and on nothing else.
pub(super) fn run(run: u64, seed: u64, dimensions: Dimensions, k: u64, repeat: u64) -> Result<Row, Error> {
    let seed = [dimensions.nodes, dimensions.triples, dimensions.relations, k, repeat].into_iter().fold(seed, mix);
    let mut random = RandomGraph::new(dimensions, seed)?;
    let query = Query::new("the random pattern", random_pattern(&mut random)?);
    random.plant(&query, k)?;
    let graph = random.to_graph();
    let named = Named::resolve(&query, &graph)?;
    // No clock, so that a slow machine gives the same rows.
    let budget = Budget::UNLIMITED.at_most(MatchOptions::default().budget(graph.store().len()).steps);
    let choice = Scorers::new(graph.store()).with(|scorer| scorer.refine(&named.pattern, &budget));
    Ok(Row {
        run,
        dimensions,
        k,
        repeat,
        pattern_triples: named.pattern.len() as u64,
        pattern_variables: named.pattern.width() as u64,
        instances: choice.instances.len() as u64,
        complete: choice.complete,
        log_factor: choice.log_factor,
        pattern: crate::pattern::join(&named.triples)
            .replace(&format!("<{}", crate::term::TABLE), ":")
            .replace('>', ""),
    })
}

/// As in the paper: 3 to 6 nodes, from as many links to all of them, and a uniform number of each made variable.
fn random_pattern(graph: &mut RandomGraph) -> Result<String, Error> {
    let [mut nodes, relations] = graph
        .present()
        .map(|flags| (0u32..).zip(flags).filter(|entry| entry.1).map(|entry| entry.0).collect::<Vec<u32>>());
    if nodes.len() < MOST_NODES {
        return Err(Error::Options(format!(
            "the graphs are too small: a random pattern needs up to {MOST_NODES} nodes that have triples"
        )));
    }
    let rng = &mut graph.rng;
    let (size, pairs) = loop {
        let size = rng.random_range(3..=MOST_NODES as u8);
        let mut pairs: Vec<[u8; 2]> =
            (0..size).flat_map(|from| (0..size).filter(move |&to| to != from).map(move |to| [from, to])).collect();
        pairs.shuffle(rng);
        pairs.truncate(rng.random_range(u32::from(size)..=pairs.len() as u32) as usize);
        let link = |&[from, to]: &[u8; 2]| Link {
            subject: Node::Variable(from),
            predicate: Predicate::Variable(0),
            object: Node::Variable(to),
        };
        if Pattern::new(pairs.iter().map(link).collect()).is_some_and(|shape| shape.node_variables() == size) {
            break (size, pairs);
        }
    };
    let (variable_nodes, variable_links) = (rng.random_range(0..=size), rng.random_range(0..=pairs.len() as u32));
    let (constants, _) = nodes.partial_shuffle(rng, MOST_NODES);
    let node = |node: u8| {
        if node < variable_nodes { format!("?n{node}") } else { format!(":n{}", constants[usize::from(node)]) }
    };
    let triples = (0..).zip(pairs).map(|(link, [from, to])| {
        let predicate = if link < variable_links {
            format!("?p{link}")
        } else {
            format!(":r{}", relations[rng.random_range(0..relations.len())])
        };
        format!("{} {predicate} {} . ", node(from), node(to))
    });
    Ok(triples.collect())
}
