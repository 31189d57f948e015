//! The way to a blank node from the named node that it belongs to.

use super::{Context, Link};
use crate::graph::{Direction, NodeId};
use crate::term::is_blank;

/// A way is given up after so many steps, as in a ring of blank nodes or a very long list.
const LONGEST: usize = 2000;
/// So many of the links to a node are looked through for one from a named node.
const MOST_PARENTS: usize = 16;

pub(in crate::check) struct Way {
    pub owner: NodeId,
    /// From the blank node upwards.
    pub links: Vec<Link>,
}

impl Context<'_> {
    pub fn is_blank(&self, node: NodeId) -> bool {
        self.has_node(node) && is_blank(self.graph.node(node))
    }

    /// There is none to a named node, or to a blank one that no named node leads to.
    pub fn way_to(&self, node: NodeId) -> Option<Way> {
        let (mut owner, mut links) = (node, Vec::new());
        while self.is_blank(owner) && links.len() < LONGEST {
            let parents = self.links_to(owner).take(MOST_PARENTS);
            let (link, parent) = match parents.min_by_key(|link| (self.is_blank(link.subject), link.id)) {
                Some(link) => (link, link.subject),
                None => self.annotated_by(owner).map(|link| (link, link.object))?,
            };
            links.push(link);
            owner = parent;
        }
        if links.is_empty() || self.is_blank(owner) { None } else { Some(Way { owner, links }) }
    }

    /// The node itself, unless it is blank and belongs to a named one.
    pub fn owner(&self, node: NodeId) -> NodeId {
        self.way_to(node).map_or(node, |way| way.owner)
    }

    /// An axiom or a reified statement points at its owner.
    fn annotated_by(&self, node: NodeId) -> Option<Link> {
        let relations = ["owl:annotatedSource", "rdf:subject"].map(|name| self.declared.axioms.relation(name));
        let mut edges = relations.into_iter().flatten().flat_map(|it| self.store.edges_with(node, Direction::Out, it));
        edges.next().map(|edge| self.link(edge.triple))
    }
}
