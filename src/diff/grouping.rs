//! The changed triples, and the groups that have taken them. Each group becomes a row.

use super::changed::{Changed, changed};
use super::main_class::main_classes;
use super::tuning::{LEAST_REWRITTEN, MOST_RENAMED_APART};
use super::versions::{Alias, Side, Versions};
use crate::base::sort::tree_set;
use crate::rdf::graph::{NodeId, RelationId, Triple};
use crate::rdf::ties::distinct;
use std::collections::{BTreeMap, BTreeSet};

/// What the triples of a group have in common. Terms are joint ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Topic<'g> {
    /// The move at this place in their list.
    Moved(usize),
    /// A class, by its number in the old graph.
    RenamedClass(NodeId),
    /// A property that was renamed as a node, by its number as a relation of the old graph.
    RenamedPredicate(RelationId),
    /// Other nodes, of this class.
    RenamedNodes(Option<NodeId>),
    /// Renamed nodes that kept few of their triples.
    RewrittenNodes,
    ReplacedPredicate {
        from: RelationId,
        to: RelationId,
        is_inverse: bool,
    },
    ReplacedObject {
        from: NodeId,
        to: NodeId,
    },
    /// Several objects, each by its own node of this namespace.
    ReplacedObjects(&'g str),
    Reversed(RelationId),
    VersionStamps,
    Respaced,
    Respelt(RelationId),
    /// The datatypes, or the language tags.
    Retyped {
        relation: RelationId,
        from: &'g str,
        to: &'g str,
    },
    Relanguaged {
        relation: RelationId,
        from: &'g str,
        to: &'g str,
    },
    ChangedValues(RelationId),
    /// Nodes of this class that only this side describes.
    Records(Side, Option<NodeId>),
    /// Triples that only this side has, of nodes that both describe.
    Values(Side, RelationId),
}

/// A removed triple, an added one, or one that took the other's place.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    pub removed: Option<Changed>,
    pub added: Option<Changed>,
    /// Whether it only belongs to a node that another edit of the group is about.
    pub is_detail: bool,
}

impl Edit {
    pub fn on(self, side: Side) -> Option<Changed> {
        if side == Side::Old { self.removed } else { self.added }
    }

    pub fn triples(self) -> impl Iterator<Item = Triple> {
        self.removed.into_iter().chain(self.added).map(|changed| changed.triple)
    }
}

/// The distinct relations of the triples of some edits.
pub(super) fn relations_of(edits: &[Edit]) -> Vec<RelationId> {
    distinct(edits.iter().flat_map(|edit| edit.triples()).map(|triple| triple.relation).collect())
}

pub(super) type Groups<'g> = BTreeMap<Topic<'g>, Vec<Edit>>;

/// The nodes whose renaming each group is about.
pub(super) type Renamed<'g> = BTreeMap<Topic<'g>, BTreeSet<NodeId>>;

pub(super) struct Grouping<'a, 'g> {
    pub versions: &'a Versions<'g>,
    /// For each side, sorted.
    changed: [Vec<Changed>; 2],
    /// For each of those, the group that has taken it.
    topics: [Vec<Option<Topic<'g>>>; 2],
    pub groups: Groups<'g>,
    pub renamed: Renamed<'g>,
}

impl<'a, 'g> Grouping<'a, 'g> {
    pub fn new(versions: &'a Versions<'g>) -> Self {
        let changed = Side::BOTH.map(|side| changed(versions, side));
        let topics = changed.each_ref().map(|changed| vec![None; changed.len()]);
        Self { versions, changed, topics, groups: Groups::new(), renamed: Renamed::new() }
    }

    pub fn triple(&self, side: Side, place: usize) -> Triple {
        self.changed[side as usize][place].triple
    }

    pub fn topic(&self, side: Side, place: usize) -> Option<Topic<'g>> {
        self.topics[side as usize][place]
    }

    pub fn len(&self, side: Side) -> usize {
        self.changed[side as usize].len()
    }

    /// The places of the triples that no group has taken, in their order.
    pub fn open(&self, side: Side) -> Vec<usize> {
        (0..self.len(side)).filter(|&place| self.topic(side, place).is_none()).collect()
    }

    /// Those among the open triples that have this subject, and this relation if one is given.
    pub fn open_at(&self, side: Side, subject: NodeId, relation: Option<RelationId>) -> Vec<usize> {
        let changed = &self.changed[side as usize];
        let order = |it: &Changed| (it.triple.subject, relation.map(|_| it.triple.relation)).cmp(&(subject, relation));
        let places = changed.partition_point(|it| order(it).is_lt())..changed.partition_point(|it| order(it).is_le());
        places.filter(|&place| self.topic(side, place).is_none()).collect()
    }

    /// The place of an added triple, if it is open.
    pub fn find_added(&self, triple: Triple) -> Option<usize> {
        let place = self.changed[Side::New as usize].binary_search_by_key(&triple, |it| it.triple).ok()?;
        self.topic(Side::New, place).is_none().then_some(place)
    }

    /// For each subject and relation that has both, its open removed triples and its open added ones.
    pub fn open_on_both_sides(&self) -> Vec<[Vec<usize>; 2]> {
        let start = |place: usize| (self.triple(Side::Old, place).subject, self.triple(Side::Old, place).relation);
        let with_added = |removed: &[usize]| {
            let (subject, relation) = start(removed[0]);
            [removed.to_vec(), self.open_at(Side::New, subject, Some(relation))]
        };
        let open = self.open(Side::Old);
        open.chunk_by(|&a, &b| start(a) == start(b)).map(with_added).filter(|[_, added]| !added.is_empty()).collect()
    }

    /// Takes a removed triple with the added one that replaces it, if both are still open.
    pub fn take_pair(&mut self, topic: Topic<'g>, removed: usize, added: usize) {
        if self.topic(Side::Old, removed).is_none() && self.topic(Side::New, added).is_none() {
            self.take(topic, [Some(removed), Some(added)], false);
        }
    }

    pub fn take_one(&mut self, topic: Topic<'g>, side: Side, place: usize, is_detail: bool) {
        self.take(topic, Side::BOTH.map(|it| (it == side).then_some(place)), is_detail);
    }

    fn take(&mut self, topic: Topic<'g>, places: [Option<usize>; 2], is_detail: bool) {
        let [removed, added] = Side::BOTH.map(|side| {
            let place = places[side as usize]?;
            self.topics[side as usize][place] = Some(topic);
            Some(self.changed[side as usize][place])
        });
        self.groups.entry(topic).or_default().push(Edit { removed, added, is_detail });
    }

    /// Takes the triples that differ only by a move or a rename.
    pub fn take_aliased(&mut self, renamed: &[NodeId]) {
        let versions = self.versions;
        let topics = self.topics_of_renames(renamed);
        for removed in self.open(Side::Old) {
            let Changed { triple, id } = self.changed[Side::Old as usize][removed];
            let old = versions.graph(Side::Old).store().triple(id);
            let Some((alias, added)) = versions.alias_in(old).zip(self.find_added(triple)) else { continue };
            // A node's own triples stay with it, whatever else in them was renamed.
            let topic = match (versions.nodes.aliases.get(&old.subject.0), alias) {
                (Some(&Alias::Renamed(place)), _) | (_, Alias::Renamed(place)) => topics[place],
                (_, Alias::Moved(place)) => Topic::Moved(place),
                (_, Alias::Replaced) => continue,
            };
            self.take_pair(topic, removed, added);
        }
        for (&old, topic) in renamed.iter().zip(topics) {
            let node = NodeId(versions.nodes.joint(Side::Old, old.0));
            self.renamed.entry(topic).or_default().insert(node);
            if topic == Topic::RewrittenNodes {
                self.take_all_at(topic, node);
            }
        }
    }

    /// The group of each renamed node. Classes and predicates get one each, unless there are many.
    fn topics_of_renames(&self, renamed: &[NodeId]) -> Vec<Topic<'g>> {
        let versions = self.versions;
        let joint = |old: NodeId| NodeId(versions.nodes.joint(Side::Old, old.0));
        let classes = main_classes(versions, Side::New, &tree_set(renamed.iter().map(|&old| joint(old))));
        let is_class = |old: NodeId| versions.members(Side::New, joint(old)).next().is_some();
        let is_term = |old: NodeId| is_class(old) || versions.as_relation(Side::Old, old).is_some();
        let are_few = renamed.iter().filter(|&&old| is_term(old)).count() <= MOST_RENAMED_APART;
        let topic_of = |old: NodeId| {
            let has_new_name = |relation: &RelationId| versions.relations.aliases.contains_key(&relation.0);
            match versions.as_relation(Side::Old, old).filter(has_new_name) {
                Some(relation) if are_few => Topic::RenamedPredicate(relation),
                _ if are_few && is_class(old) => Topic::RenamedClass(old),
                _ if self.is_rewritten(joint(old)) => Topic::RewrittenNodes,
                _ => Topic::RenamedNodes(classes.get(&joint(old)).copied()),
            }
        };
        renamed.iter().map(|&old| topic_of(old)).collect()
    }

    /// Whether a renamed node lost or gained most of its triples. It is then nearly a new record, and would add a row
    /// for each of its predicates. All its triples must still be open.
    fn is_rewritten(&self, node: NodeId) -> bool {
        let [before, after] = Side::BOTH.map(|side| self.open_at(side, node, None));
        let kept = before.iter().filter(|&&place| self.find_added(self.triple(Side::Old, place)).is_some()).count();
        let changed = before.len().max(after.len()) - kept;
        changed >= LEAST_REWRITTEN && changed > kept
    }

    fn take_all_at(&mut self, topic: Topic<'g>, subject: NodeId) {
        for side in Side::BOTH {
            for place in self.open_at(side, subject, None) {
                self.take_one(topic, side, place, false);
            }
        }
    }
}
