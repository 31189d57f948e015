//! The ways of one or two steps between two nodes.

use super::walks::{Step, Walk, distinct, steps_between, steps_from};
use crate::base::sort::arranged_set;
use crate::rdf::graph::{NodeId, Store};
use foldhash::HashMap;

/// The most edges of each relation at a node that are tried as the way to another node, where not all paths are needed.
pub(crate) const BRANCHES: usize = 48;

/// Visits the paths of two steps from `node` to `other`. It sets out from the end that has fewer edges, and there tries
/// as many of each step's as `branches` says.
#[inline]
pub(super) fn each_path(
    store: &Store,
    [node, other]: [NodeId; 2],
    branches: impl Fn(Step) -> usize,
    mut visit: impl FnMut([Step; 2], Walk),
) {
    let is_backward = store.total_degree(other) < store.total_degree(node);
    let (from, to) = if is_backward { (other, node) } else { (node, other) };
    for (first, edges) in steps_from(store, from) {
        for edge in edges.iter().take(branches(first)) {
            if edge.node == from || edge.node == to {
                continue;
            }
            for (second, triple) in steps_between(store, edge.node, to) {
                if is_backward {
                    visit([second.reverse(), first.reverse()], [triple, edge.triple]);
                } else {
                    visit([first, second], [edge.triple, triple]);
                }
            }
        }
    }
}

/// The distinct ways between two nodes, as far as a few edges show them.
pub(crate) fn ways(store: &Store, node: NodeId, other: NodeId) -> Vec<Vec<Step>> {
    let mut ways: Vec<Vec<Step>> = steps_between(store, node, other).map(|(step, _)| vec![step]).collect();
    each_path(store, [node, other], |_| BRANCHES, |steps, _| ways.push(steps.to_vec()));
    distinct(ways)
}

/// The ways that join any of these pairs of nodes, in their order, each with the number of pairs that it joins.
pub(crate) fn count_ways(store: &Store, pairs: &[[NodeId; 2]]) -> Vec<(Vec<Step>, u64)> {
    let mut counts: HashMap<Vec<Step>, u64> = HashMap::default();
    for &[node, other] in pairs {
        for way in ways(store, node, other) {
            *counts.entry(way).or_default() += 1;
        }
    }
    arranged_set(counts)
}
