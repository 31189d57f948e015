//! Which nodes and triples of a graph an earlier version has too, for a diff and for `check --since`.

use super::blanks::{InnerBlanks, pair_blanks};
use super::moves::{Move, pair_moved};
use super::renames::pair_renamed;
use super::versions::{Side, Versions};
use crate::graph::{Graph, NodeId, RelationId, Triple};

pub(crate) struct Pairing<'g> {
    pub(super) versions: Versions<'g>,
    pub(super) moves: Vec<Move>,
    pub(super) renamed: Vec<NodeId>,
    pub(super) inner_blanks: InnerBlanks,
}

impl<'g> Pairing<'g> {
    pub fn new(old: &'g Graph, new: &'g Graph) -> Self {
        let mut versions = Versions::new(old, new);
        let moves = pair_moved(&mut versions);
        let renamed = pair_renamed(&mut versions);
        let inner_blanks = pair_blanks(&mut versions);
        Self { versions, moves, renamed, inner_blanks }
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
