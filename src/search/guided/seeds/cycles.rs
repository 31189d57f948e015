//! Counts short cycles by their relations and directions: self-loops, parallel edges, triangles and squares.
//!
//! From each start node it walks all paths of two steps. A path whose end is a neighbour of the start closes a triangle,
//! and two paths with one end close a square.

use super::heaviest::heaviest;
use crate::code::log2;
use crate::graph::{Direction, NodeId, RelationId, Store};
use crate::parallel;
use crate::pattern::{Link, Node, Pattern, Predicate};
use crate::random::{Rng, RngExt, SliceRandom, seeded, spread};
use crate::search::context::Context;
use crate::search::guided::tuning::cycles::{
    HUB_PENALTY, LEAST_STARTS, MOST_EDGES, MOST_PATHS, MOST_PATHS_WALKED, MOST_SHAPES, PARTS, PATHS_PER_TRIPLE,
    SIZE_WEIGHT, TIME_SHARE,
};
use foldhash::HashMap;

const LONGEST: usize = 4;

/// One step along a cycle.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Step {
    relation: RelationId,
    direction: Direction,
}

impl Step {
    fn reversed(self) -> Self {
        Self { direction: self.direction.reverse(), ..self }
    }
}

/// The steps of a cycle. The unused ones come last.
type Shape = [Option<Step>; LONGEST];

#[derive(Clone, Copy)]
struct Hop {
    to: NodeId,
    step: Step,
}

/// Two hops from the start.
#[derive(Clone, Copy)]
struct Path {
    out: Hop,
    onward: Hop,
}

#[derive(Default)]
struct Tally {
    weight: u64,
    last_start: Option<NodeId>,
}

/// For each length from 1 to 4, the `most` weightiest cycles.
pub(super) fn cycles(context: &Context<'_>, store: &Store, most: usize, rng: &mut Rng) -> Vec<Vec<Pattern>> {
    let mut starts: Vec<NodeId> = store.nodes().filter(|&node| store.total_degree(node) > 1).collect();
    starts.shuffle(rng);
    let paths_per_part = (PATHS_PER_TRIPLE * store.len()).min(MOST_PATHS_WALKED) / PARTS;
    let seed = rng.random();
    let parts: Vec<&[NodeId]> = starts.chunks(starts.len().div_ceil(PARTS).max(1)).collect();
    let censuses = parallel::map_range(parts.len(), |part| {
        take_census(context, store, parts[part], paths_per_part, &mut seeded(seed, part as u64))
    });

    parallel::map_range(LONGEST, |length_less_one| {
        let mut weights: HashMap<Shape, u64> = HashMap::default();
        for census in &censuses {
            for (&shape, tally) in &census.by_length[length_less_one] {
                *weights.entry(shape).or_default() += tally.weight;
            }
        }
        heaviest(weights, most).into_iter().filter_map(ring).collect()
    })
}

/// Counts the cycles at one start after another, until about `paths_left` paths have been walked.
fn take_census<'a>(
    context: &Context<'_>,
    store: &'a Store,
    starts: &[NodeId],
    mut paths_left: usize,
    rng: &mut Rng,
) -> Census<'a> {
    let mut census = Census { store, by_length: Default::default() };
    let (mut first_hops, mut second_hops, mut paths) = (Vec::new(), Vec::new(), Vec::new());
    for (done, &start) in starts.iter().enumerate() {
        if done >= LEAST_STARTS && context.has_used(TIME_SHARE) {
            break;
        }
        draw_hops(store, start, rng, &mut first_hops);
        paths.clear();
        for &out in &first_hops {
            draw_hops(store, out.to, rng, &mut second_hops);
            paths.extend(second_hops.iter().filter(|onward| onward.to != start).map(|&onward| Path { out, onward }));
        }
        census.count_loops_and_pairs(start, &first_hops);
        paths.sort_by_key(|path| path.onward.to);
        for meeting in paths.chunk_by(|a, b| a.onward.to == b.onward.to) {
            census.count_triangles_and_squares(start, &first_hops, meeting);
        }

        let walked = 1 + first_hops.len() + paths.len();
        if walked > paths_left {
            break;
        }
        paths_left -= walked;
    }
    census
}

/// Fills `hops` with the steps from a node to others that lead on, or with a sample of them.
fn draw_hops(store: &Store, node: NodeId, rng: &mut Rng, hops: &mut Vec<Hop>) {
    hops.clear();
    for direction in Direction::BOTH {
        let edges = store.edges(node, direction);
        let taken = edges.len().min(MOST_EDGES / 2);
        let offset = if taken < edges.len() { rng.random_range(0..edges.len() / taken) } else { 0 };
        for place in spread(edges.len(), taken) {
            let edge = edges[place + offset];
            if edge.node != node && store.total_degree(edge.node) > 1 {
                hops.push(Hop { to: edge.node, step: Step { relation: edge.relation, direction } });
            }
        }
    }
}

fn steps_between(store: &Store, from: NodeId, to: NodeId) -> impl Iterator<Item = Step> {
    let steps = |subject: NodeId, object: NodeId, direction: Direction| {
        let edges = store.between(subject, object).iter().take(MOST_PATHS);
        edges.map(move |edge| Step { relation: edge.relation, direction })
    };
    steps(from, to, Direction::Out).chain(steps(to, from, Direction::In))
}

struct Census<'a> {
    store: &'a Store,
    by_length: [HashMap<Shape, Tally>; LONGEST],
}

impl Census<'_> {
    fn count_loops_and_pairs(&mut self, start: NodeId, hops: &[Hop]) {
        let store = self.store;
        for edge in store.between(start, start).iter().take(MOST_EDGES) {
            self.count(&[start], &[Step { relation: edge.relation, direction: Direction::Out }]);
        }
        for out in hops {
            for back in steps_between(store, out.to, start) {
                if back != out.step.reversed() {
                    self.count(&[start, out.to], &[out.step, back]);
                }
            }
        }
    }

    /// All paths of `meeting` lead from the start to one node. `hops` are those from the start.
    fn count_triangles_and_squares(&mut self, start: NodeId, hops: &[Hop], meeting: &[Path]) {
        let store = self.store;
        let far = meeting[0].onward.to;
        let is_neighbour = hops.iter().any(|hop| hop.to == far);
        let picked = spread(meeting.len(), MOST_PATHS).map(|place| meeting[place]);
        for (place, Path { out, onward }) in picked.clone().enumerate() {
            if is_neighbour {
                for back in steps_between(store, far, start) {
                    self.count(&[start, out.to, far], &[out.step, onward.step, back]);
                }
            }
            for other in picked.clone().take(place) {
                if other.out.to != out.to {
                    let steps = [out.step, onward.step, other.onward.step.reversed(), other.out.step.reversed()];
                    self.count(&[start, out.to, far, other.out.to], &steps);
                }
            }
        }
    }

    /// Counts a shape once for each start, which is the first of `nodes`, since cycles through one node mostly overlap.
    fn count(&mut self, nodes: &[NodeId], steps: &[Step]) {
        let shape = least_reading(steps);
        let tallies = &mut self.by_length[steps.len() - 1];
        if tallies.len() >= MOST_SHAPES && !tallies.contains_key(&shape) {
            return;
        }
        let tally = tallies.entry(shape).or_default();
        if tally.last_start != Some(nodes[0]) {
            tally.last_start = Some(nodes[0]);
            tally.weight += weight(self.store, nodes);
        }
    }
}

fn weight(store: &Store, nodes: &[NodeId]) -> u64 {
    let busiest = nodes.iter().map(|&node| store.total_degree(node)).max().unwrap_or(0);
    (SIZE_WEIGHT * log2(store.len() as u64) - HUB_PENALTY * log2(busiest as u64)).max(1.0) as u64
}

/// A cycle can be read from any node, in either direction. The least reading stands for all.
fn least_reading(steps: &[Step]) -> Shape {
    let length = steps.len();
    let readings = (0..length).flat_map(|first| {
        let (mut forward, mut backward) = (Shape::default(), Shape::default());
        for place in 0..length {
            forward[place] = Some(steps[(first + place) % length]);
            backward[place] = Some(steps[(first + length - place) % length].reversed());
        }
        [forward, backward]
    });
    readings.min().unwrap_or_default()
}

fn ring(shape: Shape) -> Option<Pattern> {
    let length = shape.iter().flatten().count() as u8;
    let mut links = Vec::new();
    for (place, step) in (0..).zip(shape.into_iter().flatten()) {
        let next = Node::Variable((place + 1) % length);
        links.push(Link::at(Node::Variable(place), step.direction, Predicate::Constant(step.relation), next));
    }
    Pattern::new(links)
}
