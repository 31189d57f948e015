//! Collects triples in any order, and numbers their terms as an HDT file would.

use super::dictionary::{Dictionary, Terms, compare, inverse};
use super::groups::group;
use super::{Graph, NodeId, Origin, RelationId, Store, Triple};
use crate::base::term::sort_text;
use rayon::prelude::*;

/// The most statements or nodes of a graph. The gap to `u32::MAX` leaves room for a batch between two checks.
pub(crate) const CAPACITY: usize = 4_000_000_000;

#[derive(Default)]
pub(crate) struct Builder {
    nodes: Dictionary,
    relations: Dictionary,
    triples: Vec<Triple>,
}

impl Builder {
    /// Adds a triple, given the keys of its terms.
    #[inline]
    pub fn add(&mut self, subject: &str, predicate: &str, object: &str) {
        // Dumps are grouped by subject, and comparing is cheaper than hashing.
        let repeated = self.triples.last().map(|last| last.subject).filter(|last| self.nodes.get(last.0) == subject);
        let triple = Triple {
            subject: repeated.unwrap_or_else(|| NodeId(self.nodes.intern(subject))),
            relation: RelationId(self.relations.intern(predicate)),
            object: NodeId(self.nodes.intern(object)),
        };
        self.triples.push(triple);
    }

    /// The number of statements so far, duplicates included.
    pub fn len(&self) -> usize {
        self.triples.len()
    }

    /// Whether the statements and nodes of both builders together stay within `capacity`.
    pub fn has_room_for(&self, other: &Self, capacity: usize) -> bool {
        self.len() + other.len() <= capacity && self.nodes.len() + other.nodes.len() <= capacity
    }

    pub fn absorb(&mut self, other: Self) {
        if self.triples.is_empty() { *self = other } else { self.absorb_renamed(other, |_| None) }
    }

    /// The keys of its nodes, in the order in which they came.
    pub fn node_keys(&self) -> impl Iterator<Item = &str> {
        (0..self.nodes.len() as u32).map(|id| self.nodes.get(id))
    }

    /// The keys of its relations, in the order in which they came.
    pub fn relation_keys(&self) -> impl Iterator<Item = &str> {
        (0..self.relations.len() as u32).map(|id| self.relations.get(id))
    }

    /// Its statements, numbered by those orders.
    pub fn statements(&self) -> &[Triple] {
        &self.triples
    }

    /// Like `absorb`, for a builder some of whose nodes get another key. They are asked for in the order they came.
    pub fn absorb_renamed(&mut self, mut other: Self, rename: impl FnMut(&str) -> Option<String>) {
        let (nodes, relations) =
            (self.nodes.absorb(&other.nodes, rename), self.relations.absorb(&other.relations, |_| None));
        renumber(&mut other.triples, &nodes, &relations);
        self.triples.append(&mut other.triples);
    }

    pub fn finish(self, mut origin: Origin) -> Graph {
        let Self { mut nodes, relations, mut triples } = self;
        nodes.close();
        const SUBJECT: u8 = 1;
        const OBJECT: u8 = 2;
        let mut roles = vec![0; nodes.len()];
        for triple in &triples {
            roles[triple.subject.0 as usize] |= SUBJECT;
            roles[triple.object.0 as usize] |= OBJECT;
        }
        let sorted_nodes = text_order(&nodes, &|id| roles[id as usize] != SUBJECT | OBJECT);
        let sorted_relations = text_order(&relations, &|_| false);
        renumber(&mut triples, &inverse(&sorted_nodes.0), &inverse(&sorted_relations.0));
        let statements = triples.len();
        let [node_order, relation_order] = number_by_appearance(&mut triples, nodes.len(), relations.len());
        origin.duplicates += (statements - triples.len()) as u64;

        let (nodes, relations) =
            (Terms::new(nodes, sorted_nodes, node_order), Terms::new(relations, sorted_relations, relation_order));
        let store = Store::new(triples, nodes.len(), relations.len());
        Graph::new(nodes, relations, store, origin)
    }
}

/// The dictionary's numbers by the text of their terms, with the `late` ones after the others, and where those start.
fn text_order(dictionary: &Dictionary, late: &dyn Fn(u32) -> bool) -> (Vec<u32>, usize) {
    let sorted = |is_late: bool| {
        let ids = (0..dictionary.len() as u32).filter(|&id| late(id) == is_late);
        let mut order: Vec<(&[u8], u32)> = ids.map(|id| (sort_text(dictionary.get(id)), id)).collect();
        order.par_sort_unstable_by(|a, b| a.0.cmp(b.0).then_with(|| compare(dictionary.get(a.1), dictionary.get(b.1))));
        order.into_iter().map(|(_, id)| id)
    };
    let early = sorted(false);
    let split = early.len();
    (early.chain(sorted(true)).collect(), split)
}

/// Drops repeated triples, and numbers the terms in the order in which the sorted triples have them. Returns the former
/// numbers of the nodes and of the relations, in that order.
pub(super) fn number_by_appearance(triples: &mut Vec<Triple>, nodes: usize, relations: usize) -> [Vec<u32>; 2] {
    sort_triples(triples, nodes);
    triples.dedup();
    let node_order = first_appearances(nodes, triples.iter().flat_map(|t| [t.subject.0, t.object.0]));
    let relation_order = first_appearances(relations, triples.iter().map(|t| t.relation.0));
    renumber(triples, &inverse(&node_order), &inverse(&relation_order));
    sort_triples(triples, nodes);
    [node_order, relation_order]
}

fn first_appearances(count: usize, ids: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut seen = crate::base::bitset::BitSet::new(count);
    ids.filter(|&id| seen.insert(id)).collect()
}

pub(super) fn renumber(triples: &mut [Triple], nodes: &[u32], relations: &[u32]) {
    for triple in triples {
        triple.subject.0 = nodes[triple.subject.0 as usize];
        triple.relation.0 = relations[triple.relation.0 as usize];
        triple.object.0 = nodes[triple.object.0 as usize];
    }
}

/// Sorts by subject, relation and object.
fn sort_triples(triples: &mut Vec<Triple>, nodes: usize) {
    let subjects = triples.iter().map(|triple| triple.subject.0);
    *triples = group(nodes, subjects, triples.iter().map(|&triple| (triple.subject.0, triple))).1;
    let key = |triple: &Triple| u64::from(triple.relation.0) << 32 | u64::from(triple.object.0);
    triples.par_chunk_by_mut(|a, b| a.subject == b.subject).for_each(|edges| edges.sort_unstable_by_key(key));
}
