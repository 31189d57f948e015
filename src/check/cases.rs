//! Finds the cases of a rule in a graph, and which of them keep it.
//!
//! The rules of another graph may name terms that this one lacks. Those have numbers beyond its own.

use crate::graph::{Direction, Edge, NodeId, RelationId, Store, TripleId};
use crate::rule::{self, End};

pub(super) type Step = rule::Step<RelationId>;
pub(super) type Chain = rule::Chain<RelationId, NodeId>;
pub(super) type Rule = rule::Form<RelationId, NodeId>;

/// The triples along a chain. One of a single step has that triple twice.
pub(super) type Walk = [TripleId; 2];

impl Step {
    pub fn new(relation: RelationId, direction: Direction) -> Self {
        Self { relation, is_inverse: direction == Direction::In }
    }

    pub fn reverse(self) -> Self {
        Self { is_inverse: !self.is_inverse, ..self }
    }

    #[inline]
    pub fn edges(self, store: &Store, node: NodeId) -> &[Edge] {
        let direction = if self.is_inverse { Direction::In } else { Direction::Out };
        if node.0 as usize >= store.node_range() { &[] } else { store.edges_with(node, direction, self.relation) }
    }

    /// The nodes from which this step can be taken, ascending.
    pub fn holders(self, store: &Store) -> Vec<NodeId> {
        let is_known = (self.relation.0 as usize) < store.relation_count();
        let triples = if is_known { store.with_relation(self.relation) } else { &[] };
        let ends =
            triples.iter().map(|&id| store.triple(id)).map(|it| if self.is_inverse { it.object } else { it.subject });
        distinct(ends.collect())
    }
}

/// Each step that can be taken from a node, with its edges.
pub(super) fn steps_from(store: &Store, node: NodeId) -> impl Iterator<Item = (Step, &[Edge])> {
    let runs =
        move |direction| store.runs(node, direction).map(move |run| (Step::new(run[0].relation, direction), run));
    Direction::BOTH.into_iter().flat_map(runs)
}

pub(super) fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

fn edge_to(edges: &[Edge], node: NodeId) -> Option<TripleId> {
    edges.binary_search_by_key(&node, |edge| edge.node).ok().map(|at| edges[at].triple)
}

/// The walks from one node to another. Two steps are met from the end that has fewer edges.
pub(super) fn walks<'a>(
    store: &'a Store,
    steps: &[Step],
    from: NodeId,
    to: NodeId,
) -> impl Iterator<Item = Walk> + use<'a> {
    let first = steps[0].edges(store, from);
    let (single, few, many) = match steps.get(1).map(|second| second.reverse().edges(store, to)) {
        None => (edge_to(first, to), &[][..], &[][..]),
        Some(last) if last.len() < first.len() => (None, last, first),
        Some(last) => (None, first, last),
    };
    let double = few.iter().filter_map(move |edge| Some([edge.triple, edge_to(many, edge.node)?]));
    single.map(|triple| [triple; 2]).into_iter().chain(double)
}

/// The distinct ends of the walks from a node, ascending.
pub(super) fn reach(store: &Store, steps: &[Step], from: NodeId) -> Vec<NodeId> {
    let near = steps[0].edges(store, from).iter().map(|edge| edge.node);
    match steps.get(1) {
        None => near.collect(),
        Some(second) => distinct(near.flat_map(|node| second.edges(store, node)).map(|edge| edge.node).collect()),
    }
}

impl Chain {
    /// The walks by which a case has this chain.
    pub fn witnesses<'a>(&self, store: &'a Store, case: Case) -> impl Iterator<Item = Walk> + use<'a> {
        let (any, end) = match self.end {
            End::Any => (self.steps[0].edges(store, case.node), None),
            End::Term(term) => (&[][..], Some(term)),
            End::Shared => (&[][..], case.other),
        };
        let to_end = end.map(|end| walks(store, &self.steps, case.node, end));
        any.iter().map(|edge| [edge.triple; 2]).chain(to_end.into_iter().flatten())
    }

    pub fn holds(&self, store: &Store, case: Case) -> bool {
        self.witnesses(store, case).next().is_some()
    }

    /// The nodes that have it, ascending. With a shared end, those that have its first step.
    pub fn members(&self, store: &Store) -> Vec<NodeId> {
        let End::Term(term) = self.end else { return self.steps[0].holders(store) };
        reach(store, &self.steps.iter().rev().map(|step| step.reverse()).collect::<Vec<_>>(), term)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Case {
    pub node: NodeId,
    /// The shared end, if the rule has one.
    pub other: Option<NodeId>,
}

impl Case {
    pub fn at(node: NodeId) -> Self {
        Self { node, other: None }
    }
}

impl Rule {
    /// The nodes that pass its guards.
    pub fn focus(&self, store: &Store) -> Vec<NodeId> {
        let mut nodes = self.when[0].members(store);
        nodes.retain(|&node| self.guards().all(|guard| guard.holds(store, Case::at(node))));
        nodes
    }

    pub fn cases_at(&self, store: &Store, node: NodeId) -> impl Iterator<Item = Case> + use<> {
        let ends_differ = self.ends_differ();
        let others = self.premise().map(|premise| reach(store, &premise.steps, node));
        let alone = others.is_none().then_some(Case::at(node));
        let others = others.into_iter().flatten().filter(move |&other| other != node || !ends_differ);
        others.map(move |other| Case { node, other: Some(other) }).chain(alone)
    }

    pub fn cases(&self, store: &Store) -> impl Iterator<Item = Case> {
        self.focus(store).into_iter().flat_map(move |node| self.cases_at(store, node))
    }

    pub fn is_kept(&self, store: &Store, case: Case) -> bool {
        match self.count {
            Some(count) => self.then.steps[0].edges(store, case.node).len() == count as usize,
            None => self.then.holds(store, case),
        }
    }
}
