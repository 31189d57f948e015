//! Counts every kind of triangle by its relations and directions.
//!
//! For each triple it lists the paths of two steps between its ends, and so learns how many triples of each relation lie
//! on each kind of triangle. Triangles that share no triple use each triple once, so the least of a kind's three counts
//! bounds its instances. Where that would take too long, the same is done for a sample of the triples.

use super::walks::Step;
use super::ways::each_path;
use crate::base::parallel;
use crate::base::random::{mix, spread};
use crate::base::sort::Arrange;
use crate::rdf::graph::{Direction, RelationId, Store, TripleId};
use foldhash::HashMap;

/// The sample of each relation's triples by which the cost of a census is judged.
const COSTED_TRIPLES: usize = 2048;
/// The fewest triples of each relation in a sample, so that a rare one is not overlooked.
const LEAST_SAMPLED: usize = 16;
/// The number of triples in one piece of work. Smaller pieces share out better, and leave more to merge.
const PIECE_TRIPLES: usize = 4096;

pub(crate) struct Census {
    /// In the order of their steps.
    pub triangles: Vec<Triangle>,
    /// Whether every triple was looked at. If not, kinds may be missing, and the numbers are estimates.
    pub is_exact: bool,
}

/// A kind of triangle.
pub(crate) struct Triangle {
    /// Once round it.
    pub steps: [Step; 3],
    pub most_instances: u64,
    /// One drawn at random for each side that was counted: its triples, in the order of a walk round it.
    pub examples: Vec<[(Step, TripleId); 3]>,
}

/// The triples of one relation that have one path between their ends.
#[derive(Clone, Copy)]
struct Side {
    triples: u64,
    latest: TripleId,
    /// The triple with the least hash, and then those of its path.
    example: [TripleId; 3],
}

type Sides = HashMap<[Step; 2], Side>;

/// Of a relation's triples, those at `first`, `first + stride`, ... up to `end`.
struct Piece {
    relation: RelationId,
    first: usize,
    end: usize,
    stride: usize,
}

impl Census {
    /// Of the triangles whose relations are all usable. It follows about `most_edges` edges at most, and ends early once
    /// `must_stop` says so.
    pub fn take(store: &Store, is_usable: &[bool], most_edges: usize, must_stop: &(dyn Fn() -> bool + Sync)) -> Self {
        let relations: Vec<RelationId> = store.relations().filter(|relation| is_usable[relation.0 as usize]).collect();
        let edges: usize = relations.iter().map(|&relation| edges_to_follow(store, relation)).sum();
        let stride = edges.div_ceil(most_edges.max(1)).max(1);
        let pieces: Vec<Piece> = relations.iter().flat_map(|&relation| pieces(store, relation, stride)).collect();
        let counted =
            parallel::map(&pieces, |piece| if must_stop() { None } else { Some(piece.count(store, is_usable)) });
        let is_exact = stride == 1 && counted.iter().all(Option::is_some);

        let mut sides: HashMap<(RelationId, [Step; 2]), Side> = HashMap::default();
        for (piece, counted) in pieces.iter().zip(counted) {
            for (path, side) in counted.unwrap_or_default() {
                let known = sides.entry((piece.relation, path)).or_insert(Side { triples: 0, ..side });
                known.triples += side.triples * piece.stride as u64;
                known.offer_example(side.example);
            }
        }
        Self { triangles: triangles(sides), is_exact }
    }
}

/// About how many a census of the relation follows: for each triple, those of the end that has fewer.
fn edges_to_follow(store: &Store, relation: RelationId) -> usize {
    let triples = store.with_relation(relation);
    let sample = spread(triples.len(), COSTED_TRIPLES).map(|place| store.triple(triples[place]));
    let edges: usize = sample.map(|it| store.total_degree(it.subject).min(store.total_degree(it.object))).sum();
    edges * triples.len() / triples.len().clamp(1, COSTED_TRIPLES)
}

fn pieces(store: &Store, relation: RelationId, stride: usize) -> impl Iterator<Item = Piece> {
    let triples = store.with_relation(relation).len();
    let stride = stride.min(triples / LEAST_SAMPLED).max(1);
    let length = stride * PIECE_TRIPLES;
    (0..triples).step_by(length).map(move |first| Piece { relation, first, end: triples.min(first + length), stride })
}

impl Piece {
    fn count(&self, store: &Store, is_usable: &[bool]) -> Sides {
        let is_usable = |step: Step| is_usable[step.relation.0 as usize];
        let mut sides = Sides::default();
        for &id in store.with_relation(self.relation)[self.first..self.end].iter().step_by(self.stride) {
            let triple = store.triple(id);
            if triple.subject == triple.object {
                continue;
            }
            let branches = |step: Step| if is_usable(step) { usize::MAX } else { 0 };
            each_path(store, [triple.subject, triple.object], branches, |path, [first, second]| {
                if !path.into_iter().all(is_usable) {
                    return;
                }
                let example = [id, first, second];
                let side = sides.entry(path).or_insert(Side { triples: 1, latest: id, example });
                if side.latest != id {
                    side.latest = id;
                    side.triples += 1;
                    side.offer_example(example);
                }
            });
        }
        sides
    }
}

impl Side {
    fn offer_example(&mut self, example: [TripleId; 3]) {
        if mix(0, example[0].into()) < mix(0, self.example[0].into()) {
            self.example = example;
        }
    }
}

/// Puts the sides of each kind together.
fn triangles(sides: HashMap<(RelationId, [Step; 2]), Side>) -> Vec<Triangle> {
    let mut single_sides = Vec::with_capacity(sides.len());
    for ((relation, [first, second]), side) in sides {
        let [closing, first_triple, second_triple] = side.example;
        let round = [(first, first_triple), (second, second_triple), (Step::new(relation, Direction::In), closing)];
        single_sides.push((least_reading(round.map(|(step, _)| step), Step::reverse), round, side.triples));
    }
    single_sides.arrange();
    let mut triangles = Vec::new();
    for kind in single_sides.chunk_by(|a, b| a.0 == b.0) {
        triangles.push(Triangle {
            steps: kind[0].0,
            most_instances: kind.iter().map(|&(_, _, triples)| triples).min().unwrap_or(0),
            examples: kind.iter().map(|&(_, round, _)| round).collect(),
        });
    }
    triangles
}

/// A cycle can be read from any node, in either direction. The least reading stands for all.
pub(crate) fn least_reading<S: Copy + Ord, const N: usize>(steps: [S; N], reverse: impl Fn(S) -> S) -> [S; N] {
    let mut least = steps;
    for first in 0..N {
        let forward = std::array::from_fn(|place| steps[(first + place) % N]);
        let backward = std::array::from_fn(|place| reverse(steps[(first + N - place) % N]));
        least = least.min(forward).min(backward);
    }
    least
}
