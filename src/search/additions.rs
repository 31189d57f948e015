//! Every single triple that some instances of a pattern could add.
//!
//! The annealing's survey guesses which additions pay, and looks no further than it must. This leaves out only what none
//! of the sampled instances has.

use super::context::Context;
use super::guided::{NEW_NODE, NEW_PREDICATE, Sharing};
use super::tuning::neighbours::{MOST_CONSTANTS, SAMPLED_INSTANCES, SUPPORT_MARGIN};
use crate::bitset::BitSet;
use crate::graph::{Direction, Edge, NodeId};
use crate::matcher::Parent;
use crate::pattern::{Link, Node, Predicate};
use crate::random::spread;
use crate::score::Base;
use crate::sort::Arrange;
use foldhash::HashMap;

pub(super) struct Addition {
    pub link: Link,
    /// The most instances that the pattern is expected to have with it.
    pub most_instances: f64,
    /// The most that one of its triples costs in the template.
    pub most_saving: f64,
}

/// In the order of their links.
pub(super) fn additions(context: &Context<'_>, base: Base<'_>, parent: Parent<'_>) -> Vec<Addition> {
    let rows: Vec<usize> = spread(parent.instances.len(), SAMPLED_INSTANCES).collect();
    let sharing = Sharing::new(parent.pattern, parent.instances, &rows);
    let used = BitSet::of(base.store().len(), parent.instances.covered());
    let mut additions = crate::parallel::flat_map_range(usize::from(parent.pattern.node_variables()), |column| {
        let mut census = Census { context, base, parent, used: &used, column, votes: HashMap::default() };
        for &row in &rows {
            census.look_around(row, sharing.of(column, parent.instances.values(row)[column]));
        }
        let addition = |(link, votes): (Link, Votes)| {
            let having = (SUPPORT_MARGIN * votes.rows as f64 / rows.len() as f64).min(1.0);
            let getting = votes.chances / votes.rows as f64;
            Addition {
                link,
                most_instances: having * getting * parent.instances.len() as f64,
                most_saving: votes.most_saving,
            }
        };
        census.votes.into_iter().map(addition).collect::<Vec<_>>()
    });
    // A link between two variables is met from both, with the same numbers.
    additions.arrange_by_key(|addition| addition.link);
    additions.dedup_by_key(|addition| addition.link);
    additions
}

#[derive(Default)]
struct Votes {
    /// The sampled instances that have such a triple, and the sum of their chances to get one.
    rows: usize,
    chances: f64,
    most_saving: f64,
    /// An instance votes once for a link.
    last_row: Option<usize>,
}

/// Counts the links at one variable.
struct Census<'a> {
    context: &'a Context<'a>,
    base: Base<'a>,
    parent: Parent<'a>,
    /// The triples of the instances.
    used: &'a BitSet,
    column: usize,
    votes: HashMap<Link, Votes>,
}

impl Census<'_> {
    /// `sharing` instances have the row's value of the variable, and compete for its triples.
    fn look_around(&mut self, row: usize, sharing: f64) {
        let values = self.parent.instances.values(row);
        let nodes = &values[..usize::from(self.parent.pattern.node_variables())];
        let node = NodeId(values[self.column]);
        for direction in Direction::BOTH {
            let edges = self.base.store().edges(node, direction);
            let with_any_predicate = self.chance(edges, sharing);
            for run in self.base.store().runs(node, direction) {
                let chances = Chances { fixed: self.chance(run, sharing), free: with_any_predicate };
                if let Some(&edge) = run.iter().find(|edge| !nodes.contains(&edge.node.0)) {
                    self.vote(row, direction, edge, NEW_NODE, chances);
                }
                for (variable, &value) in (0..).zip(nodes) {
                    if let Ok(place) = run.binary_search_by_key(&NodeId(value), |edge| edge.node) {
                        self.vote(row, direction, run[place], Node::Variable(variable), Chances::CERTAIN);
                    }
                }
                // Only one of the instances that share the node can have its triple to a constant.
                let chances = Chances { fixed: 1.0 / sharing, free: 1.0 / sharing };
                for &edge in run.iter().take(MOST_CONSTANTS) {
                    if self.base.store().edges(edge.node, direction.reverse()).len() > 1
                        && self.context.may_name(edge.node)
                    {
                        self.vote(row, direction, edge, Node::Constant(edge.node), chances);
                    }
                }
            }
        }
    }

    /// The chance that one of `sharing` instances gets one of these edges. An instance that takes the triple of another
    /// ends that one, so such a triple counts half.
    fn chance(&self, edges: &[Edge], sharing: f64) -> f64 {
        let mut supply = 0.0;
        for edge in edges {
            supply += if self.used.contains(edge.triple) { 0.5 } else { 1.0 };
            if supply >= sharing {
                return 1.0;
            }
        }
        supply / sharing
    }

    /// Votes for an edge with its own predicate, and with each relation variable that could stand for that.
    fn vote(&mut self, row: usize, direction: Direction, edge: Edge, far: Node, chances: Chances) {
        let Parent { pattern, instances } = self.parent;
        if matches!(far, Node::Variable(_)) && far != NEW_NODE && instances.triples(row).contains(&edge.triple) {
            return;
        }
        let saving = self.base.triple_cost(edge.triple);
        let mut vote_with = |predicate: Predicate, chance: f64| {
            let link = Link::at(Node::Variable(self.column as u8), direction, predicate, far);
            let votes = self.votes.entry(link).or_default();
            votes.most_saving = votes.most_saving.max(saving);
            if votes.last_row.replace(row) != Some(row) {
                votes.rows += 1;
                votes.chances += chance;
            }
        };
        vote_with(Predicate::Constant(edge.relation), chances.fixed);
        if !self.context.fixed_predicates {
            vote_with(NEW_PREDICATE, chances.free);
        }
        for variable in (0..pattern.relation_variables()).map(Predicate::Variable) {
            if pattern.relation_in(variable, instances.values(row)) == edge.relation {
                vote_with(variable, chances.fixed);
            }
        }
    }
}

/// The chance that an instance gets a triple for a link: with the edge's own predicate, and with any.
#[derive(Clone, Copy)]
struct Chances {
    fixed: f64,
    free: f64,
}

impl Chances {
    const CERTAIN: Self = Self { fixed: 1.0, free: 1.0 };
}
