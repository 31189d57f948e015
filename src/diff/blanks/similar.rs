//! Pairs the blank nodes of parts that have changed.
//!
//! A possible pair has a score: the triples that it would keep, and signs that its neighbours are alike. The best is
//! paired first. That raises the scores of the pairs next to it, so a match spreads from where it is certain.

use super::structure::{Link, Structure, Surroundings, Vertex};
use crate::base::random::mix;
use crate::base::sort::Arrange;
use crate::diff::overlap::{Holding, holdings, in_common, pairs_with_a_rare_feature, shared_features};
use crate::diff::tuning::{KEPT_WEIGHT, MOST_PAIRS, ROUNDS};
use crate::diff::versions::Side;
use foldhash::HashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

type Pair = (Vertex, Vertex);

pub(super) fn pair(structure: &Structure<'_>, partners: &mut [Option<Vertex>]) {
    let mut pairing = Pairing::new(structure, partners);
    for round in 0..=ROUNDS {
        let [old, new] = Side::BOTH.map(|side| {
            let on_side = (0..structure.len() as Vertex).filter(|&vertex| structure.side(vertex) == side);
            pairing.features_of_free(on_side)
        });
        for pair in pairs_with_a_rare_feature(&old, &new) {
            pairing.consider_seed(pair);
        }
        pairing.spread();
        if round == ROUNDS {
            // Nothing tells these apart. Each guess spreads before the next is made, so that a ring is turned one way.
            for pair in guesses(&old, &new) {
                pairing.consider_seed(pair);
                pairing.spread();
            }
        }
    }
}

/// The holders of each feature side by side, those of the rarest features first.
fn guesses(old: &[Holding], new: &[Holding]) -> Vec<Pair> {
    let mut features: Vec<_> = shared_features(old, new).collect();
    features.arrange_by_key(|(old, new)| old.len() + new.len());
    features.into_iter().flat_map(|(old, new)| old.iter().zip(new).map(|(a, b)| (a.1, b.1))).collect()
}

/// Hashes that are likely to be the same for a vertex and its counterpart. Both lists are sorted.
#[derive(Default)]
struct Signs {
    /// For each link, its label with the facts of the vertex that it leads to.
    neighbours: Vec<u64>,
    /// All that can be reached from it; for each link from it, all that can be reached from there; and its labels.
    others: Vec<u64>,
    /// The first of those.
    below: u64,
    /// Whether it belongs only to named nodes that came or went.
    is_of_passing_record: bool,
}

struct Pairing<'a> {
    structure: &'a Structure<'a>,
    partners: &'a mut [Option<Vertex>],
    /// Empty for a vertex that was paired from the start.
    signs: Vec<Signs>,
    scores: HashMap<Pair, u32>,
    /// A pair is here once for each score that it has had. The highest comes first.
    waiting: BinaryHeap<(u32, Reverse<Pair>)>,
}

impl<'a> Pairing<'a> {
    fn new(structure: &'a Structure<'a>, partners: &'a mut [Option<Vertex>]) -> Self {
        let signs = signs(structure, partners);
        Self { structure, partners, signs, scores: HashMap::default(), waiting: BinaryHeap::new() }
    }

    fn is_free(&self, vertex: Vertex) -> bool {
        self.partners[vertex as usize].is_none()
    }

    fn features_of_free(&self, vertices: impl Iterator<Item = Vertex>) -> Vec<Holding> {
        holdings(vertices.filter(|&vertex| self.is_free(vertex)), |vertex| {
            let Signs { neighbours, others, .. } = &self.signs[vertex as usize];
            self.structure.get(vertex).facts.iter().chain(neighbours).chain(others).copied()
        })
    }

    /// Takes a pair that has no paired neighbour, if it has one owner or is mostly the same. Two unrelated records would
    /// also keep a triple or two, but are better told whole.
    fn consider_seed(&mut self, (old, new): Pair) {
        if !self.is_free(old) || !self.is_free(new) {
            return;
        }
        let (a, b) = (self.structure.get(old), self.structure.get(new));
        let alike_neighbours = in_common(&self.signs[old as usize].neighbours, &self.signs[new as usize].neighbours);
        let shared = in_common(&a.facts, &b.facts) + alike_neighbours;
        let size = (a.facts.len() + a.links.len()).max(b.facts.len() + b.links.len());
        let is_mostly_same =
            if a.owners.is_empty() && b.owners.is_empty() { 2 * shared >= size } else { 2 * shared > size };
        if is_mostly_same || shared + 1 >= size || in_common(&a.owners, &b.owners) > 0 {
            self.raise((old, new), 0);
        }
    }

    /// Notes that a pair would keep `kept` more triples.
    fn raise(&mut self, pair @ (old, new): Pair, kept: u32) {
        let (a, b) = (&self.signs[old as usize], &self.signs[new as usize]);
        // A part of a record that went did not change into a part of another. At most it moved there as it was.
        if (a.is_of_passing_record || b.is_of_passing_record) && a.below != b.below {
            return;
        }
        let score = self.scores.entry(pair).or_insert_with(|| {
            let facts = in_common(&self.structure.get(old).facts, &self.structure.get(new).facts);
            KEPT_WEIGHT * facts as u32
                + (in_common(&a.neighbours, &b.neighbours) + in_common(&a.others, &b.others)) as u32
        });
        *score += KEPT_WEIGHT * kept;
        self.waiting.push((*score, Reverse(pair)));
    }

    fn spread(&mut self) {
        while let Some((_, Reverse((old, new)))) = self.waiting.pop() {
            if !self.is_free(old) || !self.is_free(new) {
                continue;
            }
            (self.partners[old as usize], self.partners[new as usize]) = (Some(new), Some(old));
            let theirs = &self.structure.get(new).links;
            for own in self.structure.get(old).links.chunk_by(|a, b| a.label == b.label) {
                let rest = &theirs[theirs.partition_point(|link| link.label < own[0].label)..];
                let same_label = &rest[..rest.partition_point(|link| link.label == own[0].label)];
                for pair in self.pairs_among(own, same_label) {
                    self.raise(pair, 1);
                }
            }
        }
    }

    /// The pairs of free vertices at the ends of these links: all, or if those are too many, the likely ones.
    fn pairs_among(&self, old: &[Link], new: &[Link]) -> Vec<Pair> {
        let [old, new] = [old, new].map(|links| -> Vec<Vertex> {
            links.iter().map(|link| link.other).filter(|&vertex| self.is_free(vertex)).collect()
        });
        if old.len() * new.len() <= MOST_PAIRS {
            return old.iter().flat_map(|&a| new.iter().map(move |&b| (a, b))).collect();
        }
        let (mut pairs, old, new) = self.pair_off_twins(old, new);
        let [old, new] = [old, new].map(|vertices| self.features_of_free(vertices.into_iter()));
        pairs.extend(pairs_with_a_rare_feature(&old, &new));
        pairs.extend(guesses(&old, &new));
        crate::base::sort::arranged_set(pairs)
    }

    /// Pairs as many as can be of the vertices that have just the same features, and returns the others too.
    fn pair_off_twins(&self, old: Vec<Vertex>, new: Vec<Vertex>) -> (Vec<Pair>, Vec<Vertex>, Vec<Vertex>) {
        let look = |vertex: Vertex| {
            let signs = self.signs[vertex as usize].others.iter();
            signs.fold(self.structure.hash_of_facts(vertex), |hash, &sign| mix(hash, sign))
        };
        let mut free: HashMap<u64, Vec<Vertex>> = HashMap::default();
        for &vertex in &new {
            free.entry(look(vertex)).or_default().push(vertex);
        }
        let (mut pairs, mut old_left) = (Vec::new(), Vec::new());
        for vertex in old {
            match free.get_mut(&look(vertex)).and_then(Vec::pop) {
                Some(twin) => pairs.push((vertex, twin)),
                None => old_left.push(vertex),
            }
        }
        (pairs, old_left, free.into_values().flatten().collect())
    }
}

fn signs(structure: &Structure<'_>, partners: &[Option<Vertex>]) -> Vec<Signs> {
    let facts: Vec<u64> = (0..structure.len() as Vertex).map(|vertex| structure.hash_of_facts(vertex)).collect();
    let own_facts: Vec<u64> = structure.vertices.iter().map(Surroundings::hash_of_own_facts).collect();
    let below = hashes_of_what_is_below(structure, &own_facts);
    let passing = structure.below(|vertex| vertex.has_passing_owner);
    let lasting = structure.below(|vertex| vertex.has_lasting_owner);
    let of_vertex = |(vertex, partner): (usize, &Option<Vertex>)| {
        if partner.is_some() {
            return Signs::default();
        }
        let own = &structure.vertices[vertex];
        let with_label = |link: &Link, hashes: &[u64]| mix(link.label, hashes[link.other as usize]);
        let mut signs = Signs {
            neighbours: own.links.iter().map(|link| with_label(link, &facts)).collect(),
            others: vec![below[vertex]],
            below: below[vertex],
            is_of_passing_record: passing.contains(vertex as Vertex) && !lasting.contains(vertex as Vertex),
        };
        signs.others.extend(own.links.iter().filter(|link| !link.is_incoming()).map(|link| with_label(link, &below)));
        let labels = own.fact_labels.iter().copied().chain(own.links.iter().map(|link| link.label));
        signs.others.push(labels.fold(0, mix));
        signs.neighbours.sort_unstable();
        signs.others.sort_unstable();
        signs
    };
    partners.iter().enumerate().map(of_vertex).collect()
}

/// For each vertex, a hash of its facts and of all that its links lead to. Of a ring, and above one, it has the facts alone.
fn hashes_of_what_is_below(structure: &Structure<'_>, facts: &[u64]) -> Vec<u64> {
    let outgoing = |vertex: usize| structure.vertices[vertex].links.iter().filter(|link| !link.is_incoming());
    let mut below: Vec<u64> = facts.iter().map(|&hash| mix(hash, 0)).collect();
    let mut unknown_children: Vec<usize> = (0..structure.len()).map(|vertex| outgoing(vertex).count()).collect();
    let mut ready: Vec<usize> = (0..structure.len()).filter(|&vertex| unknown_children[vertex] == 0).collect();
    while let Some(vertex) = ready.pop() {
        let children = outgoing(vertex).map(|link| mix(link.label, below[link.other as usize]));
        below[vertex] = mix(facts[vertex], children.fold(0, u64::wrapping_add));
        for parent in structure.vertices[vertex].links.iter().filter(|link| link.is_incoming()) {
            unknown_children[parent.other as usize] -= 1;
            if unknown_children[parent.other as usize] == 0 {
                ready.push(parent.other as usize);
            }
        }
    }
    below
}
