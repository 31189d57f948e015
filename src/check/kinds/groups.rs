//! The values of a relation, grouped by a link that their subjects share: the longitudes of each country's towns.

use super::measures::{Measure, sorted};
use crate::base::sort::grouped;
use crate::base::term;
use crate::check::context::{Context, Link};
use crate::rdf::graph::{Direction, NodeId, RelationId};
use crate::rdf::ties::distinct;

/// A link groups the values if the usual group is at most this share as wide as all of them.
pub(super) const TIGHT: f64 = 0.35;
/// The sample of subjects that suggests the links, and the most of those links that are tried.
const SAMPLE: usize = 32;
const MOST_LINKS: usize = 12;
/// The most relations of one subject that are looked at.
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

/// The measures of the subjects that have one link in common, or of all subjects.
pub(super) struct Group {
    pub shared: Option<NodeId>,
    pub measures: Vec<Measure>,
}

pub(super) struct MeasureGroups {
    pub groups: Vec<Group>,
    /// The median of their widths.
    pub usual_width: f64,
}

impl MeasureGroups {
    /// A subject with several links of the relation is in no group.
    pub fn new(context: &Context<'_>, all: &[Measure], by: RelationId, least_group: usize, width: Width) -> Self {
        let mut linked: Vec<(NodeId, Measure)> = Vec::new();
        for &measure in all {
            if let [only] = context.store.edges_with(measure.link.subject, Direction::Out, by) {
                linked.push((only.node, measure));
            }
        }
        let mut members = grouped(linked);
        members.retain(|(_, measures)| measures.len() >= least_group);
        let widths = sorted(members.iter().map(|(_, measures)| width(measures)).collect());
        let groups = members.into_iter().map(|(shared, measures)| Group { shared: Some(shared), measures }).collect();
        Self { groups, usual_width: widths.get(widths.len() / 2).copied().unwrap_or(0.0) }
    }

    pub fn members(&self) -> usize {
        self.groups.iter().map(|group| group.measures.len()).sum()
    }
}

/// A way to measure how far some values are spread.
type Width = fn(&[Measure]) -> f64;
