//! The parts of a result that only `schema` has.

use super::TermCount;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A class, or a group of nodes that have none.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Class {
    /// What other entries call it. The largest is 1.
    pub id: u64,
    /// A group has none.
    pub term: Option<String>,
    /// In words. No two have the same.
    pub name: String,
    /// Up to three of its nodes: those that most triples lead to.
    pub examples: Vec<String>,
    /// The counts of its nodes.
    #[serde(flatten)]
    pub counts: Counts,
    /// The predicates that lead to its nodes, the commonest first.
    pub incoming: Vec<Incoming>,
    /// What a group is named for: roles that most of it has, and few other nodes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub marks: Vec<Mark>,
    /// The smallest class that has all its nodes and more, or else one that it is declared a subclass of.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<u64>,
    /// The predicates that it has far more often than the other nodes of its parent.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub adds: Vec<String>,
    /// The class in whose box it is shown: one with the same nodes, or an ancestor to which it adds nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub folded_into: Option<u64>,
    /// It has no box: its nodes are the cells of lists, or it is a class like `owl:Thing` and they all have another.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub auxiliary: bool,
    /// Whether a declared subclass has nodes that it lacks. SHACL would take those for its own.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub subclasses: bool,
    /// The counts with those nodes, unless there are hundreds of subclasses.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub with_subclasses: Option<Counts>,
}

/// What some nodes have.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Counts {
    /// How many they are.
    pub nodes: u64,
    /// Each predicate that any of them has, the commonest first, but for those of `items`.
    pub properties: Vec<Property>,
    /// `rdf:_1`, `rdf:_2` and so on together, as `rdfs:member`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub items: Option<Property>,
}

/// One predicate at the nodes of one class.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Property {
    /// In N-Triples syntax.
    pub predicate: String,
    /// The nodes that have it.
    pub nodes: u64,
    /// Their triples with it.
    pub triples: u64,
    /// The fewest values at any node of the class.
    pub min: u64,
    /// The most.
    pub max: u64,
    /// The nodes that have more than one value.
    pub several: u64,
    /// The triples by the class or datatype of their object. One counts under each class.
    pub kinds: Vec<TermCount>,
    /// How many further kinds a [limit](LeftOut) has left out.
    #[serde(skip_serializing_if = "is_zero")]
    pub other_kinds: u64,
    /// The same with groups, but each triple counts only once: under the first entry that fits.
    pub targets: Vec<Target>,
    /// The triples whose target a limit has left out.
    #[serde(skip_serializing_if = "is_zero")]
    pub other_targets: u64,
    /// Where the values are RDF lists, the items of those in the same way.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub list_items: Vec<Target>,
    /// The items whose target a limit has left out.
    #[serde(skip_serializing_if = "is_zero")]
    pub other_list_items: u64,
    /// The triples whose object is an IRI.
    pub iris: u64,
    /// Those whose object is a blank node.
    pub blank_nodes: u64,
    /// Those whose object is a literal.
    pub literals: u64,
    /// Of those, the ones that their datatype does not allow.
    pub ill_typed: u64,
    /// And the ones that it allows, but that common validators may refuse, such as a year before 1.
    pub exotic: u64,
    /// The triples by language tag.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub languages: BTreeMap<String, u64>,
    /// The least and the greatest number, or the first and the last date if those are commoner.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub range: Option<[String; 2]>,
    /// One of the values.
    pub example: String,
    /// The predicate that leads back for nearly all of the triples.
    pub inverse: Option<String>,
    /// The predicates that have nearly the same values at these nodes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parallel: Vec<String>,
}

/// A class, a group or a datatype that a property leads to.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Target {
    /// A group has none.
    pub term: Option<String>,
    /// The id of the class or group.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class: Option<u64>,
    /// In words.
    pub name: String,
    /// The triples that lead there.
    pub count: u64,
}

/// A predicate that leads to the nodes of a class.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Incoming {
    /// In N-Triples syntax.
    pub predicate: String,
    /// The nodes that it leads to.
    pub nodes: u64,
    /// The triples that do.
    pub triples: u64,
}

/// A predicate that sets a group apart.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mark {
    /// In N-Triples syntax.
    pub predicate: String,
    /// Whether it leads to the nodes, and not from them.
    pub incoming: bool,
}

/// A path of two triples whose ends a third nearly always joins.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Triangle {
    /// The pattern on one line, with full IRIs.
    pub pattern: String,
    /// The path from `?a` through `?b` to `?c`, and then the triple that closes it.
    pub triples: Vec<[String; 3]>,
    /// The distinct pairs of different nodes that the path joins.
    pub paths: u64,
    /// Those of them that the third triple joins too.
    pub closed: u64,
}

/// What a result lacks, since nodes have so many classes that all of it would cost about the square of the graph.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct LeftOut {
    /// The number of classes that a data model does not list, or that a check has learned only simple rules for.
    pub classes: u64,
    /// The nodes of the largest of those.
    pub largest: u64,
    /// If the lists of kinds and targets were cut, the entries that each keeps.
    pub most_kinds: Option<u64>,
}

fn cut_off<T>(list: &mut Vec<T>, most: usize) -> Vec<T> {
    let rest = list.split_off(most.min(list.len()));
    list.shrink_to_fit();
    rest
}

fn is_zero(number: &u64) -> bool {
    *number == 0
}

impl Class {
    /// The triples that start at its nodes.
    pub(crate) fn triples(&self) -> u64 {
        self.counts.all_properties().fold(0, |sum, property| sum.saturating_add(property.triples))
    }

    pub(crate) fn property(&self, predicate: &str) -> Option<&Property> {
        self.counts.properties.iter().find(|property| property.predicate == predicate)
    }

    pub(crate) fn all_properties(&self) -> impl Iterator<Item = &Property> {
        self.counts.all_properties().chain(self.with_subclasses.iter().flat_map(Counts::all_properties))
    }

    /// Keeps the first entries of each list of kinds and targets.
    pub(crate) fn cut_lists(&mut self, most: usize) {
        let counts = [&mut self.counts].into_iter().chain(&mut self.with_subclasses);
        for property in counts.flat_map(|counts| counts.properties.iter_mut().chain(&mut counts.items)) {
            let triples_of = |targets: Vec<Target>| targets.iter().map(|target| target.count).sum::<u64>();
            property.other_kinds += cut_off(&mut property.kinds, most).len() as u64;
            property.other_targets += triples_of(cut_off(&mut property.targets, most));
            property.other_list_items += triples_of(cut_off(&mut property.list_items, most));
        }
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = &String> {
        let mut terms: Vec<&String> = self.term.iter().chain(&self.examples).collect();
        terms.extend(self.incoming.iter().map(|incoming| &incoming.predicate));
        for property in self.all_properties() {
            property.add_terms_to(&mut terms);
        }
        terms.into_iter()
    }
}

impl Counts {
    pub(crate) fn all_properties(&self) -> impl Iterator<Item = &Property> {
        self.properties.iter().chain(&self.items)
    }
}

impl Property {
    /// Whether one of its lists has `most` entries, and would have more.
    pub(crate) fn is_cut_at(&self, most: usize) -> bool {
        let lists = [
            (self.kinds.len(), self.other_kinds),
            (self.targets.len(), self.other_targets),
            (self.list_items.len(), self.other_list_items),
        ];
        lists.into_iter().any(|(entries, others)| entries == most && others > 0)
    }

    fn add_terms_to<'a>(&'a self, terms: &mut Vec<&'a String>) {
        terms.extend([&self.predicate, &self.example]);
        terms.extend(self.kinds.iter().map(|kind| &kind.term));
        for target in self.targets.iter().chain(&self.list_items) {
            terms.extend(&target.term);
        }
        terms.extend(&self.inverse);
        terms.extend(&self.parallel);
        if let Some(range) = &self.range {
            terms.extend(range);
        }
    }
}
