//! From the kinds of a property's values to their classes and datatypes.

use super::kinds::{ClassId, Kind, KindId, Kinds};
use crate::graph::Graph;
use crate::result::{Target, TermCount};
use crate::sort::Arrange;
use crate::term::to_ntriples;
use foldhash::HashMap;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// How many values are of each kind.
pub(super) type KindCounts = HashMap<KindId, u64>;

impl ClassId {
    /// As a result gives it.
    pub fn number(self) -> u64 {
        u64::from(self.0) + 1
    }
}

fn datatypes<'g>(kinds: &Kinds<'g>, counts: &KindCounts) -> BTreeMap<&'g str, u64> {
    let mut datatypes = BTreeMap::new();
    for (&kind, count) in counts {
        if let Kind::Literal { datatype, .. } = kinds.get(kind) {
            *datatypes.entry(*datatype).or_default() += count;
        }
    }
    datatypes
}

/// Each value counts under all its classes.
pub(super) fn all_kinds(graph: &Graph, kinds: &Kinds<'_>, counts: &KindCounts) -> Vec<TermCount> {
    let mut classes: BTreeMap<Reverse<ClassId>, u64> = BTreeMap::new();
    for (&kind, count) in counts {
        for &class in kinds.get(kind).classes() {
            *classes.entry(Reverse(class)).or_default() += count;
        }
    }
    let mut all: Vec<TermCount> = Vec::new();
    for (Reverse(class), count) in classes {
        if let Some(term) = kinds.extent(class).term {
            all.push(TermCount { term: to_ntriples(graph.node(term)), count });
        }
    }
    all.extend(datatypes(kinds, counts).into_iter().map(|(term, count)| TermCount { term: term.to_owned(), count }));
    all.arrange_by_key(|kind| Reverse(kind.count));
    all
}

/// Each value counts once. The commonest come first.
pub(super) fn targets(graph: &Graph, kinds: &Kinds<'_>, counts: &KindCounts) -> Vec<Target> {
    let of_class = |(class, count): (ClassId, u64)| Target {
        term: kinds.extent(class).term.map(|term| to_ntriples(graph.node(term))),
        class: Some(class.number()),
        name: String::new(),
        count,
    };
    let of_datatype = |(term, count): (&str, u64)| Target { term: Some(term.to_owned()), count, ..Target::default() };
    let mut targets: Vec<Target> = kinds.cover(counts).into_iter().map(of_class).collect();
    targets.extend(datatypes(kinds, counts).into_iter().map(of_datatype));
    targets.arrange_by_key(|target| Reverse(target.count));
    targets
}

impl Kinds<'_> {
    /// Few classes of which each counted resource has one, with the resources that no earlier class has.
    ///
    /// It takes the class that covers the most of what is left, and of two such the narrower. A generic class serves only
    /// the nodes that have no other.
    pub fn cover(&self, counts: &KindCounts) -> Vec<(ClassId, u64)> {
        let mut holders: HashMap<ClassId, Vec<KindId>> = HashMap::default();
        for &kind in counts.keys() {
            let classes = self.get(kind).classes();
            let has_specific = classes.iter().any(|&class| !self.extent(class).is_generic);
            for &class in classes.iter().filter(|&&class| !has_specific || !self.extent(class).is_generic) {
                holders.entry(class).or_default().push(kind);
            }
        }
        let mut left = counts.clone();
        let covered =
            |class: ClassId, left: &KindCounts| holders[&class].iter().filter_map(|kind| left.get(kind)).sum();
        let mut queue: BinaryHeap<(u64, ClassId)> =
            holders.keys().map(|&class| (covered(class, &left), class)).collect();
        let mut cover = Vec::new();
        // What a class covers can only fall, so a count that still stands is the highest.
        while let Some((queued @ 1.., class)) = queue.pop() {
            let now = covered(class, &left);
            if now < queued {
                queue.push((now, class));
                continue;
            }
            for kind in &holders[&class] {
                left.remove(kind);
            }
            cover.push((class, now));
        }
        cover
    }
}
