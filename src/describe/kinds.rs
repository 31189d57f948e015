//! The classes and datatypes of a variable's values.

use crate::graph::{Direction, Graph, NodeId};
use crate::result::TermCount;
use crate::sort::Arrange;
use crate::term::{self, XSD, to_ntriples};
use foldhash::HashMap;
use std::cmp::Reverse;

const KINDS: usize = 5;
const LANGUAGE_STRING: &str = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>";

/// `values` are distinct nodes, each with the number of instances that have it.
pub(super) fn kinds(graph: &Graph, values: impl Iterator<Item = (u32, usize)>) -> Vec<TermCount> {
    let (store, relations) = (graph.store(), graph.class_relations());
    let mut classes: HashMap<NodeId, usize> = HashMap::default();
    let mut datatypes: HashMap<&str, usize> = HashMap::default();
    let string = format!("<{XSD}string>");
    for (value, count) in values {
        let node = NodeId(value);
        if !store.edges(node, Direction::Out).is_empty() {
            for (place, &relation) in relations.iter().enumerate() {
                let is_new =
                    |class| relations[..place].iter().all(|&other| store.exactly(node, other, class).is_empty());
                for edge in store.edges_with(node, Direction::Out, relation).iter().filter(|edge| is_new(edge.node)) {
                    *classes.entry(edge.node).or_default() += count;
                }
            }
        } else if let Some((_, suffix)) = term::split_literal(graph.node(node)) {
            let untyped = if suffix.is_empty() { &string } else { LANGUAGE_STRING };
            *datatypes.entry(suffix.strip_prefix("^^").unwrap_or(untyped)).or_default() += count;
        }
    }
    let members = |class: NodeId| -> usize {
        relations.iter().map(|&relation| store.edges_with(class, Direction::In, relation).len()).sum()
    };
    // A blank class, such as an OWL restriction, has no name to tell.
    let classes = classes.into_iter().filter(|&(class, _)| !term::is_blank(graph.node(class)));
    let classes = classes.map(|(class, count)| (Reverse(count), members(class), to_ntriples(graph.node(class))));
    let datatypes = datatypes.into_iter().map(|(datatype, count)| (Reverse(count), 0, datatype.to_owned()));
    let mut kinds: Vec<_> = classes.chain(datatypes).collect();
    kinds.arrange_by(Ord::cmp);
    kinds.into_iter().take(KINDS).map(|(Reverse(count), _, term)| TermCount { term, count: count as u64 }).collect()
}
