//! Groups the triples whose subject kept its predicate: values that were turned round, rewritten or changed.

use super::grouping::{Grouping, Topic};
use super::versions::{Side, Versions};
use crate::base::sort::{Arrange, arranged_set};
use crate::base::term::{self, ANY_RESOURCE, RDF_TYPE, as_iri, datatype_of, language, local_name, split_literal};
use crate::rdf::graph::{Direction, RelationId, Triple};
use foldhash::HashMap;

const OWL: &str = "http://www.w3.org/2002/07/owl#";
const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
/// The properties that their standards make symmetric.
const SYMMETRIC: [(&str, &str); 2] = [
    (
        OWL,
        "sameAs differentFrom disjointWith equivalentClass equivalentProperty inverseOf propertyDisjointWith complementOf",
    ),
    (SKOS, "related exactMatch closeMatch relatedMatch"),
];

/// The local names of the classes of what is released, and of the predicates that stamp a release.
const RELEASES: &str = "Ontology ConceptScheme Vocabulary";
const STAMPS: &str =
    "versionInfo versionIRI priorVersion version hasVersion previousVersion modified dateModified issued date";

/// Whether a standard, or either version, says that a relation is symmetric.
pub(super) fn is_symmetric(versions: &Versions<'_>, relation: RelationId) -> bool {
    let key = versions.relation(relation);
    let is_standard = SYMMETRIC.iter().any(|(namespace, names)| {
        as_iri(key)
            .and_then(|iri| iri.strip_prefix(namespace))
            .is_some_and(|own| names.split(' ').any(|name| name == own))
    });
    let is_declared = |side: Side| {
        let graph = versions.graph(side);
        let types = graph.store().edges_with(graph.find_node(key)?, Direction::Out, graph.find_relation(RDF_TYPE)?);
        types.iter().find(|edge| graph.node(edge.node) == format!("<{OWL}SymmetricProperty>"))
    };
    is_standard || Side::BOTH.into_iter().any(|side| is_declared(side).is_some())
}

pub(super) fn take_reversed(grouping: &mut Grouping<'_, '_>) {
    for removed in grouping.open(Side::Old) {
        let Triple { subject, relation, object } = grouping.triple(Side::Old, removed);
        if let Some(added) = grouping.find_added(Triple { subject: object, relation, object: subject }) {
            grouping.take_pair(Topic::Reversed(relation), removed, added);
        }
    }
}

/// Takes the texts that differ only in their white space.
pub(super) fn take_respaced(grouping: &mut Grouping<'_, '_>) {
    for [removed, added] in grouping.open_on_both_sides() {
        let words = |side: Side, place: usize| {
            let (text, suffix) = split_literal(grouping.versions.node(grouping.triple(side, place).object))?;
            Some((Vec::from_iter(text.split_whitespace()), suffix))
        };
        let mut new: HashMap<_, usize> = added.iter().filter_map(|&it| Some((words(Side::New, it)?, it))).collect();
        let pairs: Vec<(usize, usize)> =
            removed.iter().filter_map(|&it| Some((it, new.remove(&words(Side::Old, it)?)?))).collect();
        for (removed, added) in pairs {
            grouping.take_pair(Topic::Respaced, removed, added);
        }
    }
}

/// Takes what a release says of its own version and date.
pub(super) fn take_version_stamps(grouping: &mut Grouping<'_, '_>) {
    let versions = grouping.versions;
    let is_among =
        |names: &str, key: &str| as_iri(key).is_some_and(|iri| names.split(' ').any(|it| it == local_name(iri)));
    let is_stamp = |side: Side, triple: Triple| {
        is_among(STAMPS, versions.relation(triple.relation))
            && versions.describes(side.other(), triple.subject)
            && versions.classes(side, triple.subject).any(|class| is_among(RELEASES, versions.node(class)))
    };
    for [removed, added] in grouping.open_on_both_sides() {
        if is_stamp(Side::Old, grouping.triple(Side::Old, removed[0])) {
            for (removed, added) in removed.into_iter().zip(added) {
                grouping.take_pair(Topic::VersionStamps, removed, added);
            }
        }
    }
    for side in Side::BOTH {
        for place in grouping.open(side) {
            if is_stamp(side, grouping.triple(side, place)) {
                grouping.take_one(Topic::VersionStamps, side, place, false);
            }
        }
    }
}

/// Gives two values the same text if they say the same.
type Reading<'a> = &'a dyn Fn(&str) -> Option<String>;

/// Takes the values that say the same in another spelling, datatype or language.
pub(super) fn take_rewritten(grouping: &mut Grouping<'_, '_>) {
    let versions = grouping.versions;
    let open = grouping.open_on_both_sides();
    let by_text = |key: &str| Some(split_literal(key).map(|(text, _)| text).or(as_iri(key))?.to_owned());
    let readings: [Reading<'_>; 2] = [&term::canonical_value, &by_text];
    for reading in readings {
        for [removed, added] in &open {
            let value = |side: Side, place: usize| versions.node(grouping.triple(side, place).object);
            let mut by_reading: HashMap<String, Vec<usize>> = HashMap::default();
            for &place in added.iter().rev().filter(|&&place| grouping.topic(Side::New, place).is_none()) {
                if let Some(read) = reading(value(Side::New, place)) {
                    by_reading.entry(read).or_default().push(place);
                }
            }
            let new_languages = arranged_set(added.iter().filter_map(|&place| language(value(Side::New, place))));
            let mut pairs = Vec::new();
            for &place in removed.iter().filter(|&&place| grouping.topic(Side::Old, place).is_none()) {
                let old = value(Side::Old, place);
                // A text that was replaced within its language has not gone to another.
                if language(old).is_some_and(|tag| new_languages.contains(&tag)) {
                    continue;
                }
                if let Some(other) = reading(old).and_then(|read| by_reading.get_mut(&read)?.pop()) {
                    pairs.push((
                        rewriting(grouping.triple(Side::Old, place).relation, old, value(Side::New, other)),
                        place,
                        other,
                    ));
                }
            }
            for (topic, removed, added) in pairs {
                grouping.take_pair(topic, removed, added);
            }
        }
    }
}

/// How two values differ that say the same.
fn rewriting<'g>(relation: RelationId, old: &'g str, new: &'g str) -> Topic<'g> {
    let [from, to] = [old, new].map(|key| datatype_of(key).unwrap_or(ANY_RESOURCE));
    let is_text = |key: &str| language(key).is_some() || datatype_of(key) == Some(term::STRING);
    if is_text(old) && is_text(new) {
        Topic::Relanguaged { relation, from: language(old).unwrap_or(""), to: language(new).unwrap_or("") }
    } else if from == to {
        Topic::Respelt(relation)
    } else {
        Topic::Retyped { relation, from, to }
    }
}

/// Takes the triples of a subject and relation that both lost values and gained some. A text in a language that only
/// came or only went is left open.
pub(super) fn take_changed(grouping: &mut Grouping<'_, '_>) {
    for [mut removed, mut added] in grouping.open_on_both_sides() {
        let topic = Topic::ChangedValues(grouping.triple(Side::Old, removed[0]).relation);
        let language_of =
            |side: Side, place: usize| language(grouping.versions.node(grouping.triple(side, place).object));
        let lost = arranged_set(removed.iter().map(|&place| language_of(Side::Old, place)));
        let gained = arranged_set(added.iter().map(|&place| language_of(Side::New, place)));
        if lost.iter().any(|language| gained.contains(language)) {
            removed.retain(|&place| gained.contains(&language_of(Side::Old, place)));
            added.retain(|&place| lost.contains(&language_of(Side::New, place)));
        }
        // So that the examples put like beside like.
        for (side, places) in [(Side::Old, &mut removed), (Side::New, &mut added)] {
            places.arrange_by_key(|&place| {
                let object = grouping.triple(side, place).object;
                (language(grouping.versions.node(object)), grouping.versions.sort_key(object))
            });
        }
        for (&old, &new) in removed.iter().zip(&added) {
            grouping.take_pair(topic, old, new);
        }
        let paired = removed.len().min(added.len());
        for (side, places) in [(Side::Old, removed), (Side::New, added)] {
            places[paired..].iter().for_each(|&place| grouping.take_one(topic, side, place, false));
        }
    }
}
