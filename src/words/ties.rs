//! What a motif says whose triples are tied to each other, as in an inverse pair or a triangle.

use super::gist::{Reader, as_name, distinct};
use super::lexicon::Lexicon;
use super::listed;
use crate::result::{Implication, Reading};
use crate::term::is_variable;

/// An implication is stated without a hedge from this share on, and as `often` from that one.
const NEARLY_ALWAYS: f64 = 0.95;
const OFTEN: f64 = 0.5;
/// A title names at most so many relations of a condition.
const MOST_NAMED: usize = 3;

/// Phrases for the motif, the most fitting first. There are none if it is no pair or cycle, and implies no tie.
pub(super) fn phrases(reader: &Reader<'_>) -> Vec<String> {
    let mut phrases: Vec<String> = reader.motif.implications.iter().filter_map(|it| law(reader, it)).collect();
    phrases.extend(match &reader.motif.triples[..] {
        [[a, p, b], [c, q, d]] if (a, b) == (d, c) => Some(pair(reader, "inverse", [p, q])),
        [[a, p, b], [c, q, d]] if (a, b) == (c, d) => Some(pair(reader, "parallel", [p, q])),
        _ => cycle(reader),
    });
    phrases
}

fn name(reader: &Reader<'_>, predicate: &str) -> String {
    as_name(&reader.told_apart(predicate, Lexicon::phrase))
}

/// What an implication between two variables says.
fn law(reader: &Reader<'_>, implication: &Implication) -> Option<String> {
    let [subject, predicate, object] = &implication.conclusion;
    let is_link = |[s, _, o]: &&[String; 3]| is_variable(s) && is_variable(o) && s != o;
    let links: Vec<&[String; 3]> = implication.condition.iter().filter(is_link).collect();
    let has_fixed_predicates = !is_variable(predicate) && links.iter().all(|[_, p, _]| !is_variable(p));
    if !is_link(&&implication.conclusion) || !has_fixed_predicates {
        return None;
    }
    let hedge = match implication.share() {
        share if share >= NEARLY_ALWAYS => "",
        share if share >= OFTEN => "often ",
        _ => "sometimes ",
    };
    let concluded = name(reader, predicate);
    let given = distinct(links.iter().map(|[_, p, _]| name(reader, p)));
    let is_one_relation = links.iter().all(|[_, p, _]| p == predicate);
    let is_chain = |first: &[String; 3], second: &[String; 3]| {
        first[0] == *subject && first[2] == second[0] && second[2] == *object
    };
    Some(match links[..] {
        [_] if is_one_relation => format!("{concluded} is {hedge}symmetric"),
        [[from, _, _]] if from == object => format!("{concluded} is {hedge}the inverse of {}", given[0]),
        [_] => format!("{} {hedge}implies {concluded}", given[0]),
        [a, b] if is_one_relation && (is_chain(a, b) || is_chain(b, a)) => format!("{concluded} is {hedge}transitive"),
        _ if is_one_relation => format!("{concluded} {hedge}follows from other such links"),
        _ if given.contains(&concluded) => {
            let others: Vec<String> = given.into_iter().filter(|other| *other != concluded).take(MOST_NAMED).collect();
            format!("{concluded} {hedge}carries over along {}", listed(&others))
        }
        _ if given.len() > MOST_NAMED => format!("{concluded} {hedge}closes a path of {} links", links.len()),
        _ if given.len() == 1 => format!("{concluded} {hedge}follows from {} {} links", links.len(), given[0]),
        _ => format!("{concluded} {hedge}follows from {}", listed(&given)),
    })
}

/// Two triples between the same two nodes.
fn pair(reader: &Reader<'_>, kind: &str, predicates: [&String; 2]) -> String {
    if !predicates.iter().any(|predicate| is_variable(predicate)) {
        let [first, second] = predicates.map(|predicate| name(reader, predicate));
        if predicates[0] == predicates[1] {
            return format!("{first} links that run both ways");
        }
        return format!("{first} and {second} as {kind} links");
    }
    let read = |reading: &Reading| {
        predicates.map(|predicate| as_name(&reader.lexicon.phrase(reading.values.get(predicate).unwrap_or(predicate))))
    };
    match reader.motif.readings.first().map(read) {
        Some([first, second]) if first == second => format!("{kind} links, such as {first} both ways"),
        Some([first, second]) => format!("{kind} links, such as {first} and {second}"),
        None => format!("{kind} links"),
    }
}

/// Three or four triples that are a cycle and nothing else.
fn cycle(reader: &Reader<'_>) -> Option<String> {
    let triples = &reader.motif.triples;
    let shape = match triples.len() {
        3 => "triangles",
        4 => "squares",
        _ => return None,
    };
    let ends = || triples.iter().flat_map(|[subject, _, object]| [subject, object]);
    if ends().any(|node| ends().filter(|other| *other == node).count() != 2) {
        return None;
    }
    let relations = reader.outline.in_order().filter_map(|[_, predicate, _]| reader.relation(predicate));
    let names = distinct(relations.map(|relation| as_name(&relation)));
    Some(if names.is_empty() {
        format!("{shape} of any links")
    } else {
        format!("{shape} of {} links", listed(&names))
    })
}
