//! The edits that would mend one exception.

use super::cases::{Case, Chain, Rule, Step};
use crate::graph::{NodeId, RelationId, Store, TripleId};
use crate::rule::End;

/// With more choices than this, none is named.
const FEW: usize = 4;
/// So many of a node's surplus triples are considered.
const SURPLUS: usize = 12;

/// A triple to add. One end may be unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Gap {
    pub relation: RelationId,
    /// Subject and object.
    pub ends: [Option<NodeId>; 2],
}

impl Gap {
    pub fn along(step: Step, from: Option<NodeId>, to: Option<NodeId>) -> Self {
        Self { relation: step.relation, ends: if step.is_inverse { [to, from] } else { [from, to] } }
    }

    pub fn of(store: &Store, triple: TripleId) -> Self {
        let triple = store.triple(triple);
        Self { relation: triple.relation, ends: [Some(triple.subject), Some(triple.object)] }
    }

    pub fn is_exact(self) -> bool {
        self.ends.iter().all(Option::is_some)
    }

    /// The same with the subject (0) or the object (1) unknown.
    pub fn without(mut self, end: usize) -> Self {
        self.ends[end] = None;
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Repair {
    Add(Gap),
    Remove(TripleId),
}

/// Each with the share of the exception that it accounts for, from 0 to 1.
pub(super) fn repairs(store: &Store, rule: &Rule, case: Case) -> Vec<(Repair, f32)> {
    let (first, node) = (rule.then.steps[0], Some(case.node));
    let edges = first.edges(store, case.node);
    let end = if let End::Term(term) = rule.then.end { Some(term) } else { case.other };
    let mut repairs: Vec<(Repair, f32)> = match (rule.then.steps.get(1), end, rule.count.map(|count| count as usize)) {
        (_, _, Some(count)) if edges.len() > count => {
            let share = 1.0 / (edges.len() - count) as f32;
            edges.iter().take(SURPLUS).map(|edge| (Repair::Remove(edge.triple), share)).collect()
        }
        (Some(&second), Some(end), _) => {
            let last = second.reverse().edges(store, end);
            let onward =
                completions(edges.iter().map(|edge| edge.node), |middle| Gap::along(second, middle, Some(end)));
            let mut both =
                [onward, completions(last.iter().map(|edge| edge.node), |middle| Gap::along(first, node, middle))]
                    .concat();
            both.extend(both.is_empty().then_some((Repair::Add(Gap::along(first, node, None)), 0.5)));
            both
        }
        _ => vec![(Repair::Add(Gap::along(first, node, end)), 1.0)],
    };
    for triple in rule.when.iter().flat_map(|chain| needed(store, chain, case)) {
        repairs.retain(|known| known.0 != Repair::Remove(triple));
        repairs.push((Repair::Remove(triple), 1.0));
    }
    repairs
}

/// The triples that would finish a path of which one step is there.
fn completions(
    middles: impl ExactSizeIterator<Item = NodeId>,
    gap: impl Fn(Option<NodeId>) -> Gap,
) -> Vec<(Repair, f32)> {
    match middles.len() {
        count @ ..=FEW => middles.map(|middle| (Repair::Add(gap(Some(middle))), 1.0 / count as f32)).collect(),
        _ => vec![(Repair::Add(gap(None)), 0.5)],
    }
}

/// The triples without which a case would not have a chain.
fn needed(store: &Store, chain: &Chain, case: Case) -> Vec<TripleId> {
    let mut walks = chain.witnesses(store, case);
    match (walks.next(), walks.next()) {
        (Some(walk), None) => walk[..chain.steps.len()].to_vec(),
        _ => Vec::new(),
    }
}
