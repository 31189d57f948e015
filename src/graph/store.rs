//! Triples of numbers in sorted indexes.

use super::{NodeId, RelationId, Triple, TripleId};
use crate::code::{Degrees, histogram};

/// A triple as seen from one of its ends.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Edge {
    pub relation: RelationId,
    /// The other end.
    pub node: NodeId,
    pub triple: TripleId,
}

/// Which way a triple points, seen from one of its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Direction {
    Out,
    In,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Out, Self::In];

    pub fn reverse(self) -> Self {
        if self == Self::Out { Self::In } else { Self::Out }
    }
}

/// Items in groups that are numbered from 0.
struct Groups<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// A counting sort, so each group keeps the order in which its items came.
    fn new(groups: usize, keys: impl Iterator<Item = u32>, items: impl Iterator<Item = (u32, T)>) -> Self {
        let mut starts = vec![0; groups + 2];
        for key in keys {
            starts[key as usize + 2] += 1;
        }
        for group in 2..starts.len() {
            starts[group] += starts[group - 1];
        }
        let mut sorted = vec![T::default(); starts[groups + 1] as usize];
        for (key, item) in items {
            let next = &mut starts[key as usize + 1];
            sorted[*next as usize] = item;
            *next += 1;
        }
        starts.pop();
        Self { starts, items: sorted }
    }

    #[inline]
    fn get(&self, group: u32) -> &[T] {
        &self.items[self.starts[group as usize] as usize..self.starts[group as usize + 1] as usize]
    }

    fn sort_each<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        for bounds in self.starts.windows(2) {
            self.items[bounds[0] as usize..bounds[1] as usize].sort_unstable_by_key(&key);
        }
    }

    fn sizes(&self) -> impl Iterator<Item = i64> {
        self.starts.windows(2).map(|bounds| i64::from(bounds[1] - bounds[0]))
    }
}

/// Sorts by subject, relation and object.
pub(super) fn sort_triples(triples: &mut Vec<Triple>, nodes: usize) {
    let subjects = triples.iter().map(|triple| triple.subject.0);
    let mut groups = Groups::new(nodes, subjects, triples.iter().map(|&triple| (triple.subject.0, triple)));
    groups.sort_each(|triple| u64::from(triple.relation.0) << 32 | u64::from(triple.object.0));
    *triples = groups.items;
}

/// An immutable set of triples.
pub(crate) struct Store {
    triples: Vec<Triple>,
    /// For each direction, the edges of each node by relation and other end.
    edges: [Groups<Edge>; 2],
    /// The outgoing edges of each node by other end and relation.
    by_object: Groups<Edge>,
    by_relation: Groups<TripleId>,
    /// For each relation and direction, how many triples of it share an end with one drawn at random.
    fan_outs: Vec<[f32; 2]>,
    degrees: Degrees,
    node_count: usize,
}

impl Store {
    /// `triples` must be sorted and distinct.
    pub fn new(triples: Vec<Triple>, nodes: usize, relations: usize) -> Self {
        let numbered = || (0..).zip(&triples);
        let forward = || {
            let edges =
                || numbered().map(|(triple, t)| (t.subject.0, Edge { relation: t.relation, node: t.object, triple }));
            let group = || Groups::new(nodes, triples.iter().map(|t| t.subject.0), edges());
            let mut by_object = group();
            by_object.sort_each(|edge| u64::from(edge.node.0) << 32 | u64::from(edge.relation.0));
            (group(), by_object)
        };
        let backward = || {
            let ids = numbered().map(|(id, t)| (t.relation.0, id));
            let by_relation = Groups::new(relations, triples.iter().map(|t| t.relation.0), ids);
            let edges = by_relation.items.iter().map(|&triple| {
                let t = triples[triple as usize];
                (t.object.0, Edge { relation: t.relation, node: t.subject, triple })
            });
            (Groups::new(nodes, triples.iter().map(|t| t.object.0), edges), by_relation)
        };
        let ((outgoing, by_object), (incoming, by_relation)) = rayon::join(forward, backward);
        let degrees = [histogram(outgoing.sizes()), histogram(incoming.sizes()), histogram(by_relation.sizes())];
        let edges = [outgoing, incoming];
        let mut store =
            Self { triples, edges, by_object, by_relation, fan_outs: Vec::new(), degrees, node_count: nodes };
        store.fan_outs = store.measure_fan_outs();
        store
    }

    fn measure_fan_outs(&self) -> Vec<[f32; 2]> {
        let mut squares = vec![[0u64; 2]; self.relation_count()];
        for direction in Direction::BOTH {
            for run in self.nodes().flat_map(|node| self.runs(node, direction)) {
                squares[run[0].relation.0 as usize][direction as usize] += (run.len() as u64).pow(2);
            }
        }
        let sizes = self.by_relation.sizes();
        squares.iter().zip(sizes).map(|(sums, size)| sums.map(|sum| sum as f32 / size.max(1) as f32)).collect()
    }

    /// Some of the triples, still over all nodes and relations. `kept` must ascend.
    pub fn subset(&self, kept: &[TripleId]) -> Self {
        Self::new(kept.iter().map(|&id| self.triple(id)).collect(), self.node_range(), self.relation_count())
    }

    /// Leaves nodes without triples out of the code, as if the store were a graph of its own. Numbers stay.
    pub(super) fn forget_isolated_nodes(&mut self) {
        let isolated = self.nodes().filter(|&node| self.total_degree(node) == 0).count();
        self.node_count -= isolated;
        for bins in &mut self.degrees[..2] {
            bins[0].count -= isolated as u64;
            bins.retain(|bin| bin.count > 0);
        }
    }

    pub fn len(&self) -> usize {
        self.triples.len()
    }

    /// The number of nodes that the code counts.
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// Every node's number is below this.
    pub fn node_range(&self) -> usize {
        self.by_object.starts.len() - 1
    }

    pub fn relation_count(&self) -> usize {
        self.by_relation.starts.len() - 1
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.node_range() as u32).map(NodeId)
    }

    pub fn relations(&self) -> impl Iterator<Item = RelationId> + use<> {
        (0..self.relation_count() as u32).map(RelationId)
    }

    pub fn degrees(&self) -> &Degrees {
        &self.degrees
    }

    pub fn triples(&self) -> &[Triple] {
        &self.triples
    }

    #[inline]
    pub fn triple(&self, id: TripleId) -> Triple {
        self.triples[id as usize]
    }

    #[inline]
    pub fn with_relation(&self, relation: RelationId) -> &[TripleId] {
        self.by_relation.get(relation.0)
    }

    /// The edges of a node, by relation and other end.
    #[inline]
    pub fn edges(&self, node: NodeId, direction: Direction) -> &[Edge] {
        self.edges[direction as usize].get(node.0)
    }

    pub fn total_degree(&self, node: NodeId) -> usize {
        self.edges(node, Direction::Out).len() + self.edges(node, Direction::In).len()
    }

    /// The edges of a node with one relation, by other end.
    #[inline]
    pub fn edges_with(&self, node: NodeId, direction: Direction, relation: RelationId) -> &[Edge] {
        equal_range(self.edges(node, direction), relation.0, |edge| edge.relation.0)
    }

    /// The edges of a node, one slice for each relation that it has.
    pub fn runs(&self, node: NodeId, direction: Direction) -> impl Iterator<Item = &[Edge]> {
        let mut rest = self.edges(node, direction);
        std::iter::from_fn(move || {
            let run = equal_range(rest, rest.first()?.relation.0, |edge| edge.relation.0);
            rest = &rest[run.len()..];
            Some(run)
        })
    }

    /// The edges from `subject` to `object`, by relation.
    #[inline]
    pub fn between(&self, subject: NodeId, object: NodeId) -> &[Edge] {
        equal_range(self.by_object.get(subject.0), object.0, |edge| edge.node.0)
    }

    /// How many edges of `relation` to expect at a node that has one.
    pub fn fan_out(&self, relation: RelationId, direction: Direction) -> f32 {
        self.fan_outs[relation.0 as usize][direction as usize]
    }
}

/// The edges whose key is `wanted`, in a slice that is sorted by that key.
#[inline]
fn equal_range(edges: &[Edge], wanted: u32, key: impl Fn(&Edge) -> u32) -> &[Edge] {
    const SHORT: usize = 8;
    let rest = &edges[edges.partition_point(|edge| key(edge) < wanted)..];
    let short = rest.iter().take(SHORT).take_while(|edge| key(edge) == wanted).count();
    &rest[..if short < SHORT { short } else { rest.partition_point(|edge| key(edge) == wanted) }]
}
