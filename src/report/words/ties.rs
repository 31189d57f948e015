//! What a motif says whose triples are tied to each other, as in an inverse pair or a triangle.
//!
//! A title states a law only if the counts show it, and only if that law is the whole motif. Otherwise it lists terms.

use super::gist::{Reader, as_name};
use super::lexicon::Lexicon;
use crate::base::sort::arranged_set;
use crate::base::term::is_variable;
use crate::report::result::Implication;

/// An implication is stated without a hedge from this share on, and as `often` from that one.
const NEARLY_ALWAYS: f64 = 0.95;
const OFTEN: f64 = 0.5;

/// Phrases for the motif, the most fitting first. There is always one.
pub(super) fn phrases(reader: &Reader<'_>) -> Vec<String> {
    let mut phrases: Vec<String> = reader.motif.implications.iter().filter_map(|it| law(reader, it)).collect();
    phrases.push(shape(reader));
    phrases
}

/// What an implication says, if it is of all the motif's triples and those are plain links.
fn law(reader: &Reader<'_>, implication: &Implication) -> Option<String> {
    let is_plain = |[s, p, o]: &[String; 3]| is_variable(s) && !is_variable(p) && is_variable(o) && s != o;
    let triples = &reader.motif.triples;
    if triples.len() != implication.condition.len() + 1 || !triples.iter().all(is_plain) {
        return None;
    }
    let hedge = hedge_for(implication.share())?;
    let name = |predicate: &str| as_name(&reader.told_apart(predicate, Lexicon::phrase));
    let [subject, predicate, object] = &implication.conclusion;
    let concluded = name(predicate);
    match &implication.condition[..] {
        [[_, given, _]] if given == predicate => Some(format!("{concluded} is {hedge}symmetric")),
        [[from, given, _]] if from == subject => Some(format!("{} {hedge}implies {concluded}", name(given))),
        [back @ [_, given, _]] => {
            let converse = reader.motif.implications.iter().find(|other| other.conclusion == *back);
            let both_ways = converse.and_then(|converse| hedge_for(converse.share().min(implication.share())));
            Some(match both_ways {
                Some(hedge) => format!("{concluded} is {hedge}the inverse of {}", name(given)),
                None => format!("{} {hedge}implies {concluded} the other way", name(given)),
            })
        }
        [a, b] if a[1] == *predicate && b[1] == *predicate => {
            let is_chain = |first: &[String; 3], second: &[String; 3]| {
                first[0] == *subject && first[2] == second[0] && second[2] == *object
            };
            (is_chain(a, b) || is_chain(b, a)).then(|| format!("{concluded} is {hedge}transitive"))
        }
        [[_, first, _], [_, second, _]] if first != predicate && second != predicate && is_cycle(triples) => {
            if first == second {
                return Some(format!("{concluded} {hedge}follows from two {} links", name(first)));
            }
            Some(format!("{concluded} {hedge}follows from {} and {}", name(first), name(second)))
        }
        _ => None,
    }
}

fn hedge_for(share: f64) -> Option<&'static str> {
    if share >= NEARLY_ALWAYS {
        Some("")
    } else if share >= OFTEN {
        Some("often ")
    } else {
        None
    }
}

/// The motif's relations, and how its triples lie.
fn shape(reader: &Reader<'_>) -> String {
    let (triples, links) = (&reader.motif.triples, reader.links());
    match &triples[..] {
        _ if triples.iter().all(|[subject, _, object]| subject == object) => format!("{links} from a node to itself"),
        [[a, p, b], [c, q, d]] if (a, b) == (d, c) && p == q => format!("{links} that run both ways"),
        [[a, _, b], [c, _, d]] if (a, b) == (d, c) => format!("opposite {links}"),
        [[a, _, b], [c, _, d]] if (a, b) == (c, d) => format!("parallel {links}"),
        [_, _, _] if is_cycle(triples) => format!("triangles of {links}"),
        [_, _, _, _] if is_cycle(triples) => format!("squares of {links}"),
        _ => {
            let nodes = arranged_set(triples.iter().flat_map(|[subject, _, object]| [subject, object]));
            format!("{links} among {} nodes", nodes.len())
        }
    }
}

/// Whether connected triples are one cycle and nothing else.
fn is_cycle(triples: &[[String; 3]]) -> bool {
    let ends = || triples.iter().flat_map(|[subject, _, object]| [subject, object]);
    ends().all(|node| ends().filter(|other| *other == node).count() == 2)
}
