//! Groups the triples in which one predicate, or one object, took the place of another.

use super::grouping::{Edit, Grouping, Groups, Topic};
use super::moves::Move;
use super::tuning::{LEAST_REPLACED, MOST_PARALLEL};
use super::versions::{Side, Versions};
use crate::base::sort::{Arrange, grouped};
use crate::base::term::{as_iri, has_blank, namespace_of};
use crate::rdf::graph::{Direction, NodeId, RelationId};
use foldhash::HashMap;
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// For each possible replacement, the removed and the added triples that it would explain.
type Votes<'g> = BTreeMap<Topic<'g>, Vec<(usize, usize)>>;

/// Takes the triples that join the same two nodes by another predicate.
pub(super) fn take_predicates(grouping: &mut Grouping<'_, '_>) {
    let mut added_between: HashMap<(NodeId, NodeId), Vec<usize>> = HashMap::default();
    for added in grouping.open(Side::New) {
        let triple = grouping.triple(Side::New, added);
        added_between.entry((triple.subject, triple.object)).or_default().push(added);
    }
    let mut votes = Votes::new();
    for removed in grouping.open(Side::Old) {
        let old = grouping.triple(Side::Old, removed);
        for (ends, is_inverse) in [((old.subject, old.object), false), ((old.object, old.subject), true)] {
            for &added in added_between.get(&ends).into_iter().flatten().take(MOST_PARALLEL) {
                let to = grouping.triple(Side::New, added).relation;
                votes
                    .entry(Topic::ReplacedPredicate { from: old.relation, to, is_inverse })
                    .or_default()
                    .push((removed, added));
            }
        }
    }
    let versions = grouping.versions;
    take_convincing(grouping, votes, |topic, count| match topic {
        Topic::ReplacedPredicate { from, .. } => {
            count >= LEAST_REPLACED || versions.with_relation(Side::New, from).len() == 0
        }
        _ => false,
    });
}

/// Takes the triples in which a class or another value gave way to one other, wherever that is what mostly became of it.
pub(super) fn take_objects(grouping: &mut Grouping<'_, '_>) {
    let versions = grouping.versions;
    let mut votes = Votes::new();
    for [removed, added] in grouping.open_on_both_sides() {
        for &old in removed.iter().take(MOST_PARALLEL) {
            for &new in added.iter().take(MOST_PARALLEL) {
                let (from, to) = (grouping.triple(Side::Old, old).object, grouping.triple(Side::New, new).object);
                if !has_blank(versions.node(from)) && !has_blank(versions.node(to)) {
                    votes.entry(Topic::ReplacedObject { from, to }).or_default().push((old, new));
                }
            }
        }
    }
    let old_store = versions.graph(Side::Old).store();
    let class_relations: Vec<RelationId> = versions.class_relations(Side::Old).collect();
    take_convincing(grouping, votes, |topic, count| {
        let Topic::ReplacedObject { from, .. } = topic else { return false };
        let has_members =
            |side| class_relations.iter().any(|&it| versions.ends(side, from, Direction::In, it).next().is_some());
        let uses =
            versions.nodes.on(Side::Old, from.0).map_or(0, |old| old_store.edges(NodeId(old), Direction::In).len());
        if has_members(Side::Old) {
            return count >= LEAST_REPLACED || !has_members(Side::New);
        }
        count >= LEAST_REPLACED && 2 * count > uses
    });
}

/// Goes through the replacements, those with the most votes first. Each is judged by the triples that are still open.
fn take_convincing<'g>(
    grouping: &mut Grouping<'_, 'g>,
    votes: Votes<'g>,
    is_enough: impl Fn(Topic<'g>, usize) -> bool,
) {
    let mut ranked: Vec<(Topic<'g>, Vec<(usize, usize)>)> = votes.into_iter().collect();
    ranked.arrange_by_key(|(_, pairs)| Reverse(pairs.len()));
    for (topic, mut pairs) in ranked {
        pairs
            .retain(|&(old, new)| grouping.topic(Side::Old, old).is_none() && grouping.topic(Side::New, new).is_none());
        if !pairs.is_empty() && is_enough(topic, pairs.len()) {
            pairs.into_iter().for_each(|(old, new)| grouping.take_pair(topic, old, new));
        }
    }
}

/// Objects that gave way to nodes of one namespace are one change: one vocabulary took the place of another, or names
/// became links. If they went where a namespace moved, they are part of that move. A class keeps its own row.
pub(super) fn join_related<'g>(versions: &Versions<'g>, moves: &[Move], groups: &mut Groups<'g>) {
    let mut related: Vec<(Topic<'g>, Topic<'g>)> = Vec::new();
    for &topic in groups.keys() {
        let Topic::ReplacedObject { from, to } = topic else { continue };
        let Some(new) = as_iri(versions.node(to)) else { continue };
        if versions.members(Side::Old, from).next().is_some() {
            continue;
        }
        let old = as_iri(versions.node(from)).unwrap_or("");
        let leads_there =
            |it: &Move| old.strip_prefix(&it.from).is_some_and(|rest| new.strip_prefix(&it.to) == Some(rest));
        let joined = match moves.iter().position(leads_there) {
            Some(place) => Topic::Moved(place),
            None => Topic::ReplacedObjects(namespace_of(new)),
        };
        related.push((joined, topic));
    }
    for (joined, topics) in grouped(related) {
        if topics.len() >= LEAST_REPLACED || matches!(joined, Topic::Moved(_)) {
            let edits: Vec<Edit> = topics.iter().filter_map(|topic| groups.remove(topic)).flatten().collect();
            groups.entry(joined).or_default().extend(edits);
        }
    }
}
