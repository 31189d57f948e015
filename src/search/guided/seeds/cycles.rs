//! Counts short cycles by their relations and directions: self-loops, parallel edges, triangles and squares.
//!
//! From each start node it walks all paths of two steps. A path whose end is a neighbour of the start closes a triangle,
//! and two paths with one end close a square.

use super::heaviest::heaviest;
use crate::code::log2;
use crate::graph::{Direction, NodeId, Store, TripleId};
use crate::parallel;
use crate::pattern::{Node, Pattern};
use crate::random::{Rng, RngExt, SliceRandom, seeded, spread};
use crate::score::Base;
use crate::search::context::Context;
use crate::search::guided::tuning::cycles::{
    CLOSING_ONE_IN, HUB_PENALTY, LEAST_STARTS, MOST_EDGES, MOST_PATHS, MOST_PATHS_WALKED, MOST_SHAPES, PARTS,
    PATHS_PER_TRIPLE, SIZE_WEIGHT, TIME_SHARE,
};
use crate::search::lens::{Step, Twins};
use foldhash::HashMap;

const LONGEST: usize = 4;

/// The steps of a cycle. The unused ones come last.
type Shape = [Option<Step>; LONGEST];

#[derive(Clone, Copy)]
struct Hop {
    to: NodeId,
    step: Step,
    triple: TripleId,
}

impl Hop {
    /// The same triple, walked back to the node that it came from.
    fn back_to(self, from: NodeId) -> Self {
        Self { to: from, step: self.step.reversed(), ..self }
    }
}

/// Two hops from the start.
#[derive(Clone, Copy)]
struct Path {
    out: Hop,
    onward: Hop,
}

#[derive(Default)]
struct Tally {
    weight: i64,
    last_start: Option<NodeId>,
}

/// For each length from 1 to 4, the `most` weightiest cycles.
pub(super) fn cycles(context: &Context<'_>, base: Base<'_>, most: usize, rng: &mut Rng) -> Vec<Vec<Pattern>> {
    let store = base.store();
    let mut starts: Vec<NodeId> = store.nodes().filter(|&node| store.total_degree(node) > 1).collect();
    starts.shuffle(rng);
    let paths_per_part = (PATHS_PER_TRIPLE * store.len()).min(MOST_PATHS_WALKED) / PARTS;
    let seed = rng.random();
    let parts: Vec<&[NodeId]> = starts.chunks(starts.len().div_ceil(PARTS).max(1)).collect();
    let censuses = parallel::map_range(parts.len(), |part| {
        take_census(context, base, parts[part], paths_per_part, &mut seeded(seed, part as u64))
    });

    parallel::map_range(LONGEST, |length_less_one| {
        let mut weights: HashMap<Shape, i64> = HashMap::default();
        for census in &censuses {
            for (&shape, tally) in &census.by_length[length_less_one] {
                *weights.entry(shape).or_default() += tally.weight;
            }
        }
        let promising = weights.into_iter().filter_map(|(shape, weight)| Some((shape, u64::try_from(weight).ok()?)));
        heaviest(promising, most).into_iter().filter_map(ring).collect()
    })
}

/// Counts the cycles at one start after another, until about `paths_left` paths have been walked.
fn take_census<'a>(
    context: &Context<'a>,
    base: Base<'a>,
    starts: &[NodeId],
    mut paths_left: usize,
    rng: &mut Rng,
) -> Census<'a> {
    let mut census = Census { base, twins: &context.lens.twins, by_length: Default::default() };
    let (mut first_hops, mut second_hops, mut paths) = (Vec::new(), Vec::new(), Vec::new());
    for (done, &start) in starts.iter().enumerate() {
        if done >= LEAST_STARTS && context.has_used(TIME_SHARE) {
            break;
        }
        census.draw_hops(start, rng, &mut first_hops);
        paths.clear();
        for &out in &first_hops {
            census.draw_hops(out.to, rng, &mut second_hops);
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

struct Census<'a> {
    base: Base<'a>,
    twins: &'a Twins,
    by_length: [HashMap<Shape, Tally>; LONGEST],
}

impl<'a> Census<'a> {
    /// Fills `hops` with the steps from a node to others that lead on, or with a sample of them.
    fn draw_hops(&self, node: NodeId, rng: &mut Rng, hops: &mut Vec<Hop>) {
        let store = self.base.store();
        hops.clear();
        for direction in Direction::BOTH {
            let edges = store.edges(node, direction);
            let taken = edges.len().min(MOST_EDGES / 2);
            let offset = if taken < edges.len() { rng.random_range(0..edges.len() / taken) } else { 0 };
            for place in spread(edges.len(), taken) {
                let edge = edges[place + offset];
                if edge.node == node || store.total_degree(edge.node) <= 1 {
                    continue;
                }
                let step = self.twins.step(edge.relation, direction);
                let is_twin = |hop: &Hop| hop.to == edge.node && hop.step == step;
                if self.twins.is_empty() || !hops.iter().any(is_twin) {
                    hops.push(Hop { to: edge.node, step, triple: edge.triple });
                }
            }
        }
    }

    fn hops_between(&self, from: NodeId, to: NodeId) -> impl Iterator<Item = Hop> + use<'a> {
        let (store, twins) = (self.base.store(), self.twins);
        let hops = move |subject: NodeId, object: NodeId, direction: Direction| {
            let edges = store.between(subject, object).iter().take(MOST_PATHS);
            edges.map(move |edge| Hop { to, step: twins.step(edge.relation, direction), triple: edge.triple })
        };
        hops(from, to, Direction::Out).chain(hops(to, from, Direction::In))
    }

    fn count_loops_and_pairs(&mut self, start: NodeId, hops: &[Hop]) {
        for edge in self.base.store().between(start, start).iter().take(MOST_EDGES) {
            self.count(&[Hop { to: start, step: self.twins.step(edge.relation, Direction::Out), triple: edge.triple }]);
        }
        for &out in hops {
            for back in self.hops_between(out.to, start) {
                if back.step != out.step.reversed() {
                    self.count(&[out, back]);
                }
            }
        }
    }

    /// All paths of `meeting` lead from the start to one node. `hops` are those from the start.
    fn count_triangles_and_squares(&mut self, start: NodeId, hops: &[Hop], meeting: &[Path]) {
        let far = meeting[0].onward.to;
        let is_neighbour = hops.iter().any(|hop| hop.to == far);
        let picked = spread(meeting.len(), MOST_PATHS).map(|place| meeting[place]);
        for (place, Path { out, onward }) in picked.clone().enumerate() {
            if is_neighbour {
                for back in self.hops_between(far, start) {
                    self.count(&[out, onward, back]);
                }
            }
            for other in picked.clone().take(place) {
                if other.out.to != out.to {
                    self.count(&[out, onward, other.onward.back_to(other.out.to), other.out.back_to(start)]);
                }
            }
        }
    }

    /// Counts a shape once for each start, at which its last hop ends, since cycles through one node mostly overlap.
    fn count(&mut self, cycle: &[Hop]) {
        let shape = least_reading(cycle);
        let start = cycle[cycle.len() - 1].to;
        let tallies = &mut self.by_length[cycle.len() - 1];
        if tallies.len() >= MOST_SHAPES && !tallies.contains_key(&shape) {
            return;
        }
        let tally = tallies.entry(shape).or_default();
        if tally.last_start != Some(start) {
            tally.last_start = Some(start);
            tally.weight += if self.base.knows_relations() {
                likely_saving(self.base, cycle)
            } else {
                weight_by_size(self.base.store(), cycle)
            };
        }
    }
}

fn weight_by_size(store: &Store, cycle: &[Hop]) -> i64 {
    let busiest = cycle.iter().map(|hop| store.total_degree(hop.to)).max().unwrap_or(0);
    (SIZE_WEIGHT * log2(store.len() as u64) - HUB_PENALTY * log2(busiest as u64)).max(1.0) as i64
}

/// What the triples cost in the template, less what it costs to name the nodes.
fn likely_saving(base: Base<'_>, cycle: &[Hop]) -> i64 {
    let store = base.store();
    let rarest = cycle.iter().map(|hop| store.with_relation(hop.step.relation).len()).min().unwrap_or(0);
    let instances = rarest as f64 / CLOSING_ONE_IN;
    let naming_cost = |node: NodeId, id: TripleId| {
        let triple = store.triple(id);
        let direction = if triple.subject == node { Direction::Out } else { Direction::In };
        base.naming_cost(triple.relation, store.edges_with(node, direction, triple.relation).len(), instances)
    };
    // The order of the instances is free.
    let mut saving = log2(instances as u64);
    for (place, hop) in cycle.iter().enumerate() {
        let next = cycle[(place + 1) % cycle.len()];
        saving += base.triple_cost(hop.triple);
        saving -= naming_cost(hop.to, hop.triple).min(naming_cost(hop.to, next.triple));
    }
    saving.round() as i64
}

/// A cycle can be read from any node, in either direction. The least reading stands for all.
fn least_reading(cycle: &[Hop]) -> Shape {
    let length = cycle.len();
    let readings = (0..length).flat_map(|first| {
        let (mut forward, mut backward) = (Shape::default(), Shape::default());
        for place in 0..length {
            forward[place] = Some(cycle[(first + place) % length].step);
            backward[place] = Some(cycle[(first + length - place) % length].step.reversed());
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
        links.push(step.link(Node::Variable(place), next));
    }
    Pattern::new(links)
}
