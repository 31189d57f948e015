//! Which nodes and triples of a graph an earlier version has too, as a diff would see it.

use super::versions::{Side, Versions};
use super::{blanks, moves, renames};
use crate::graph::{Graph, NodeId, RelationId, Triple};

pub(crate) struct Pairing<'g> {
    versions: Versions<'g>,
}

impl<'g> Pairing<'g> {
    pub fn new(old: &'g Graph, new: &'g Graph) -> Self {
        let mut versions = Versions::new(old, new);
        moves::pair_moved(&mut versions);
        renames::pair_renamed(&mut versions);
        blanks::pair_blanks(&mut versions);
        Self { versions }
    }

    /// What a node of the new version was.
    pub fn old_node(&self, node: NodeId) -> Option<NodeId> {
        self.versions.nodes.of(Side::New, node.0).map(NodeId)
    }

    pub fn old_relation(&self, relation: RelationId) -> Option<RelationId> {
        self.versions.relations.of(Side::New, relation.0).map(RelationId)
    }

    /// Whether the old version has a triple of the new one, with the same names.
    pub fn is_unchanged(&self, triple: Triple) -> bool {
        let (Some(subject), Some(relation), Some(object)) =
            (self.old_node(triple.subject), self.old_relation(triple.relation), self.old_node(triple.object))
        else {
            return false;
        };
        let old = Triple { subject, relation, object };
        self.versions.graph(Side::Old).store().contains(old) && self.versions.alias_in(old).is_none()
    }
}
