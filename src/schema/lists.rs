//! RDF's two ways to write a list: cells with `rdf:first` and `rdf:rest`, and containers with `rdf:_1`, `rdf:_2` and so on.

use crate::graph::{Direction, Edge, Graph, NodeId, RelationId, Store};
use crate::term::{RDF, is_item_predicate};
use foldhash::HashSet;

pub(crate) struct Lists {
    pub first: Option<RelationId>,
    pub rest: Option<RelationId>,
    pub nil: Option<NodeId>,
    /// The predicates of containers, ascending.
    items: Vec<RelationId>,
}

impl Lists {
    pub fn new(graph: &Graph) -> Self {
        Self {
            first: graph.find_relation(&format!("<{RDF}first>")),
            rest: graph.find_relation(&format!("<{RDF}rest>")),
            nil: graph.find_node(&format!("<{RDF}nil>")),
            items: graph.store().relations().filter(|&relation| is_item_predicate(graph.relation(relation))).collect(),
        }
    }

    pub fn is_item(&self, relation: RelationId) -> bool {
        self.items.binary_search(&relation).is_ok()
    }

    /// One relation stands for all those of containers.
    pub fn representative(&self, relation: RelationId) -> RelationId {
        if self.is_item(relation) { self.items[0] } else { relation }
    }

    /// Whether a node is a cell, or the empty list.
    pub fn is_part(&self, store: &Store, node: NodeId) -> bool {
        Some(node) == self.nil || !values(store, node, self.first).is_empty()
    }

    /// Visits the items from a cell on, as far as its cells have not been `seen`.
    pub fn walk(&self, store: &Store, mut cell: NodeId, seen: &mut HashSet<NodeId>, visit: &mut dyn FnMut(NodeId)) {
        while let [item, ..] = values(store, cell, self.first)
            && seen.insert(cell)
        {
            visit(item.node);
            let [next, ..] = values(store, cell, self.rest) else { return };
            cell = next.node;
        }
    }
}

fn values(store: &Store, node: NodeId, relation: Option<RelationId>) -> &[Edge] {
    relation.map_or(&[], |relation| store.edges_with(node, Direction::Out, relation))
}
