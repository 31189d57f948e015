//! The values of a relation, grouped by a link that their subjects share: the longitudes of each country's towns.

use super::measures::Measure;
use crate::check::context::{Context, Link};
use crate::graph::{Direction, NodeId, RelationId};
use crate::term;
use crate::ties::distinct;
use std::collections::BTreeMap;

/// A link groups the values if the usual group is at most this share as wide as all of them.
pub(super) const TIGHT: f64 = 0.35;
/// So many subjects suggest the links, and at most so many of those are tried.
const SAMPLE: usize = 32;
const MOST_LINKS: usize = 12;
/// So many relations of one subject are looked at.
const MOST_STEPS: usize = 64;

/// The relations that lead from some of the subjects to nodes that others share.
pub(super) fn groupings(context: &Context<'_>, links: &[Link], least_group: usize) -> Vec<RelationId> {
    let mut relations = Vec::new();
    for link in context.sample(links, SAMPLE) {
        for edges in context.store.runs(link.subject, Direction::Out).take(MOST_STEPS) {
            let [edge] = edges else { continue };
            let is_shared = context.store.edges_with(edge.node, Direction::In, edge.relation).len() >= least_group;
            let is_link =
                !term::is_literal(context.graph.node(edge.node)) && !context.class_relations.contains(&edge.relation);
            if is_shared && is_link {
                relations.push(edge.relation);
            }
        }
    }
    distinct(relations).into_iter().take(MOST_LINKS).collect()
}

/// By the node that they share. A subject with several such links is in no group.
pub(super) fn grouped(
    context: &Context<'_>,
    all: &[Measure],
    by: RelationId,
    least_group: usize,
) -> BTreeMap<NodeId, Vec<Measure>> {
    let mut members: BTreeMap<NodeId, Vec<Measure>> = BTreeMap::new();
    for &measure in all {
        if let [only] = context.store.edges_with(measure.link.subject, Direction::Out, by) {
            members.entry(only.node).or_default().push(measure);
        }
    }
    members.retain(|_, measures| measures.len() >= least_group);
    members
}
