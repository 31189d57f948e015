//! Counts short cycles by their labels and directions: self-loops, parallel edges, triangles and squares.

use super::heaviest;
use crate::code::log2;
use crate::graph::{Direction, NodeId, RelationId, Store};
use crate::pattern::{Link, Node, Pattern, Predicate};
use crate::random::{Rng, RngExt, SliceRandom, seeded};
use crate::search::Context;
use foldhash::HashMap;
use rayon::prelude::*;

/// A hub is represented by this many of its edges.
const MOST_EDGES: usize = 32;
/// Of the two-step paths between two nodes, this many are paired into squares.
const MOST_PATHS: usize = 4;
/// The starts are counted in this many independent parts, each with room for so many shapes of one length.
const PARTS: usize = 64;
const MOST_SHAPES: usize = 20_000;
/// The paths to walk for each triple of the graph, and in all.
const WORK_PER_TRIPLE: usize = 30;
const MOST_WORK: usize = 20_000_000;

/// Under a clock, counting ends when it has taken this share of the time and each part has seen this many nodes.
const TIME_SHARE: f64 = 0.15;
const LEAST_STARTS: usize = 10;

/// One step along a cycle.
type Label = (RelationId, Direction);

/// The steps of a cycle. The unused ones come last.
type Shape = [Option<Label>; 4];

#[derive(Clone, Copy)]
struct Hop {
    to: NodeId,
    label: Label,
}

#[derive(Default)]
struct Census {
    /// By length: the weight of each shape, and the last node that added to it.
    shapes: [HashMap<Shape, (u64, Option<NodeId>)>; 4],
}

/// For each length from 1 to 4, the `most` weightiest cycles.
pub(super) fn cycles(context: &Context<'_>, store: &Store, most: usize, rng: &mut Rng) -> [Vec<Pattern>; 4] {
    let mut starts: Vec<NodeId> = store.nodes().filter(|&node| store.total_degree(node) > 1).collect();
    starts.shuffle(rng);
    let (work, seed) = ((WORK_PER_TRIPLE * store.len()).min(MOST_WORK) / PARTS, rng.random());
    let parts = starts.par_chunks(starts.len().div_ceil(PARTS).max(1)).enumerate().with_max_len(1);
    let counted: Vec<Census> =
        parts.map(|(part, starts)| count_from(context, store, starts, work, &mut seeded(seed, part as u64))).collect();
    let of_length = |length: usize| {
        let mut weights: HashMap<Shape, u64> = HashMap::default();
        counted
            .iter()
            .flat_map(|census| &census.shapes[length])
            .for_each(|(&shape, &(weight, _))| *weights.entry(shape).or_default() += weight);
        heaviest(weights, most).filter_map(ring).collect()
    };
    let (short, squares) = rayon::join(|| [0, 1, 2].map(of_length), || of_length(3));
    let [loops, pairs, triangles] = short;
    [loops, pairs, triangles, squares]
}

/// Walks about `work` paths.
fn count_from(context: &Context<'_>, store: &Store, starts: &[NodeId], mut work: usize, rng: &mut Rng) -> Census {
    let mut census = Census::default();
    let (mut first, mut second) = (Vec::new(), Vec::new());
    let mut paths: Vec<(Hop, Hop)> = Vec::new();
    for (done, start) in starts.iter().copied().enumerate() {
        if done >= LEAST_STARTS && context.has_used(TIME_SHARE) {
            break;
        }
        // A cycle through a hub is no surprise, so it saves few bits.
        let mut count = |labels: &[Label], others: &[NodeId]| {
            let busiest = others.iter().chain([&start]).map(|&node| store.total_degree(node)).max().unwrap_or(0);
            census.count(
                start,
                labels,
                (10.0 * log2(store.len() as u64) - 15.0 * log2(busiest as u64)).max(1.0) as u64,
            );
        };
        for edge in store.between(start, start).iter().take(MOST_EDGES) {
            count(&[(edge.relation, Direction::Out)], &[]);
        }
        hops(store, start, rng, &mut first);
        paths.clear();
        for &out in &first {
            for back in labels_between(store, out.to, start).filter(|&back| back != reversed(out.label)) {
                count(&[out.label, back], &[out.to]);
            }
            hops(store, out.to, rng, &mut second);
            paths.extend(second.iter().filter(|onward| onward.to != start).map(|&onward| (out, onward)));
        }
        paths.sort_by_key(|(_, onward)| onward.to);
        for meeting in paths.chunk_by(|a, b| a.1.to == b.1.to) {
            let far = meeting[0].1.to;
            let picked = crate::random::spread(meeting.len(), MOST_PATHS).map(|i| meeting[i]);
            for (place, (out, onward)) in picked.clone().enumerate() {
                if first.iter().any(|hop| hop.to == far) {
                    labels_between(store, far, start)
                        .for_each(|back| count(&[out.label, onward.label, back], &[out.to, far]));
                }
                for (other, joining) in picked.clone().take(place).filter(|(other, _)| other.to != out.to) {
                    count(
                        &[out.label, onward.label, reversed(joining.label), reversed(other.label)],
                        &[out.to, far, other.to],
                    );
                }
            }
        }
        let Some(left) = work.checked_sub(1 + first.len() + paths.len()) else { break };
        work = left;
    }
    census
}

fn reversed((relation, direction): Label) -> Label {
    (relation, direction.reverse())
}

fn labels_between(store: &Store, from: NodeId, to: NodeId) -> impl Iterator<Item = Label> {
    let labels = |subject, object, direction| {
        store.between(subject, object).iter().take(MOST_PATHS).map(move |edge| (edge.relation, direction))
    };
    labels(from, to, Direction::Out).chain(labels(to, from, Direction::In))
}

/// The steps from a node to others that lead on, or a sample of them.
fn hops(store: &Store, node: NodeId, rng: &mut Rng, hops: &mut Vec<Hop>) {
    hops.clear();
    for direction in Direction::BOTH {
        let edges = store.edges(node, direction);
        let taken = edges.len().min(MOST_EDGES / 2);
        let offset = if taken < edges.len() { rng.random_range(0..edges.len() / taken) } else { 0 };
        let sample = crate::random::spread(edges.len(), taken).map(|i| edges[i + offset]);
        let leading_on = sample.filter(|edge| edge.node != node && store.total_degree(edge.node) > 1);
        hops.extend(leading_on.map(|edge| Hop { to: edge.node, label: (edge.relation, direction) }));
    }
}

impl Census {
    /// Counts a shape once for each start, since cycles through one node mostly overlap.
    fn count(&mut self, start: NodeId, labels: &[Label], weight: u64) {
        let length = labels.len();
        let readings = (0..length).flat_map(|first| {
            let forward: Shape = std::array::from_fn(|i| (i < length).then(|| labels[(first + i) % length]));
            let backward: Shape =
                std::array::from_fn(|i| (i < length).then(|| reversed(labels[(first + length - i) % length])));
            [forward, backward]
        });
        let (shape, shapes) = (readings.min().unwrap_or_default(), &mut self.shapes[length - 1]);
        if shapes.len() < MOST_SHAPES || shapes.contains_key(&shape) {
            let (total, last) = shapes.entry(shape).or_default();
            if last.replace(start) != Some(start) {
                *total += weight;
            }
        }
    }
}

fn ring(shape: Shape) -> Option<Pattern> {
    let length = shape.iter().flatten().count() as u8;
    let link = |(at, (relation, direction)): (u8, Label)| {
        Link::at(Node::Variable(at), direction, Predicate::Constant(relation), Node::Variable((at + 1) % length))
    };
    Pattern::new((0..).zip(shape.into_iter().flatten()).map(link).collect())
}
