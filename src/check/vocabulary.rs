//! Between the terms of a result and the numbers of a graph, which may lack some of those terms.

use super::cases::{Rule, distinct};
use super::repairs::Gap;
use crate::graph::{Graph, NodeId, RelationId};
use crate::rule::{End, Written};
use crate::term::{scan, to_ntriples};

pub(super) struct Vocabulary<'a> {
    graph: &'a Graph,
    /// The terms of the given rules, ascending. One that the graph lacks is numbered by its place here.
    given: Vec<&'a String>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(graph: &'a Graph, rules: &'a [Written]) -> Self {
        let terms = rules.iter().flat_map(Written::chains).flat_map(|chain| {
            let end = if let End::Term(term) = &chain.end { Some(term) } else { None };
            chain.steps.iter().map(|step| &step.relation).chain(end)
        });
        Self { graph, given: distinct(terms.collect()) }
    }

    pub fn numbered(&self, rule: &Written) -> Rule {
        let store = self.graph.store();
        let beyond = |own: usize, term: &String| (own + self.given.partition_point(|known| *known < term)) as u32;
        let relation = |term: &String| {
            let found = scan(term).and_then(|(key, _)| self.graph.find_relation(&key));
            found.unwrap_or_else(|| RelationId(beyond(store.relation_count(), term)))
        };
        let node = |term: &String| {
            let found = scan(term).and_then(|(key, _)| self.graph.find_node(&key));
            found.unwrap_or_else(|| NodeId(beyond(store.node_range(), term)))
        };
        rule.map(relation, node)
    }

    pub fn written(&self, rule: &Rule) -> Written {
        rule.map(|&relation| self.relation(relation), |&node| self.node(node))
    }

    pub fn node(&self, node: NodeId) -> String {
        let beyond = (node.0 as usize).checked_sub(self.graph.store().node_range());
        beyond.map_or_else(|| to_ntriples(self.graph.node(node)), |place| self.given[place].clone())
    }

    fn relation(&self, relation: RelationId) -> String {
        let beyond = (relation.0 as usize).checked_sub(self.graph.store().relation_count());
        beyond.map_or_else(|| to_ntriples(self.graph.relation(relation)), |place| self.given[place].clone())
    }

    /// With a variable for an unknown end.
    pub fn triple(&self, gap: Gap) -> [String; 3] {
        let [subject, object] = gap.ends.map(|end| end.map_or_else(|| "?x".to_owned(), |node| self.node(node)));
        [subject, self.relation(gap.relation), object]
    }
}
