//! The few nodes that a sweeping change has spared.

use super::grouping::{Edit, Topic, relations_of};
use super::moves::Move;
use super::tuning::{LEAST_SWEPT, SPARED_ONE_IN};
use super::versions::{Side, Versions};
use crate::base::sort::tree_set;
use crate::base::term::{ANY_RESOURCE, STRING, as_iri, datatype_of, language, local_name};
use crate::rdf::graph::{Direction, NodeId, RelationId};
use std::collections::BTreeSet;

/// Whether a change spared few enough nodes to be a sweeping one.
pub(super) fn is_sweeping(changed: usize, spared: usize) -> bool {
    SPARED_ONE_IN * spared as u64 <= (changed + spared) as u64
}

pub(super) struct Exceptions<'a, 'g> {
    pub versions: &'a Versions<'g>,
    pub moves: &'a [Move],
}

impl Exceptions<'_, '_> {
    /// Empty unless the change is a sweeping one: in the whole graph, or else in `class`. `changed` is the number of
    /// its nodes.
    pub fn of(&self, topic: Topic<'_>, edits: &[Edit], changed: usize, class: Option<NodeId>) -> BTreeSet<NodeId> {
        if (changed as u64) < LEAST_SWEPT {
            return BTreeSet::new();
        }
        let mut spared = self.spared(topic, edits, class);
        if !is_sweeping(changed, spared.len()) && class.is_some() {
            spared.retain(|&node| self.versions.classes(Side::New, node).any(|own| Some(own) == class));
        }
        if is_sweeping(changed, spared.len()) { spared } else { BTreeSet::new() }
    }

    /// The nodes of the new version that are still as the changed ones were.
    fn spared(&self, topic: Topic<'_>, edits: &[Edit], class: Option<NodeId>) -> BTreeSet<NodeId> {
        let versions = self.versions;
        match topic {
            Topic::Moved(place) => self.left_in_namespace(&self.moves[place].from),
            Topic::ReplacedPredicate { from, .. } | Topic::Values(Side::Old, from) => self.with_value(from, |_| true),
            Topic::Retyped { relation, from, .. } => {
                self.with_value(relation, |key| datatype_of(key).unwrap_or(ANY_RESOURCE) == from)
            }
            Topic::Relanguaged { relation, from: "", .. } => {
                self.with_value(relation, |key| datatype_of(key) == Some(STRING))
            }
            Topic::Relanguaged { relation, from, .. } => self.with_value(relation, |key| language(key) == Some(from)),
            Topic::ReplacedObject { from, .. } => {
                let relations = relations_of(edits);
                tree_set(
                    relations.into_iter().flat_map(|relation| versions.ends(Side::New, from, Direction::In, relation)),
                )
            }
            Topic::Values(Side::New, relation) => {
                let lacks_it =
                    |&node: &NodeId| versions.ends(Side::New, node, Direction::Out, relation).next().is_none();
                tree_set(class.into_iter().flat_map(|class| versions.members(Side::New, class)).filter(lacks_it))
            }
            Topic::Records(Side::Old, Some(class)) => tree_set(versions.members(Side::New, class)),
            _ => BTreeSet::new(),
        }
    }

    fn with_value(&self, relation: RelationId, fits: impl Fn(&str) -> bool) -> BTreeSet<NodeId> {
        let triples = self.versions.with_relation(Side::New, relation);
        tree_set(triples.filter(|triple| fits(self.versions.node(triple.object))).map(|triple| triple.subject))
    }

    /// What lies in a namespace below it is a matter of its own.
    fn left_in_namespace(&self, namespace: &str) -> BTreeSet<NodeId> {
        let new = self.versions.graph(Side::New);
        let is_left = |&node: &NodeId| {
            let local = as_iri(new.node(node)).and_then(|iri| iri.strip_prefix(namespace));
            local.is_some_and(|local| !local.is_empty() && local_name(local) == local)
        };
        tree_set(new.store().nodes().filter(is_left))
    }
}
