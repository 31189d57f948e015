//! A group of changed triples as a row of the result.

use super::exceptions::{Exceptions, is_sweeping};
use super::export::Speller;
use super::grouping::{Edit, Renamed, Topic, relations_of};
use super::main_class::main_classes;
use super::moves::Move;
use super::tuning::{EXAMPLES, LISTED_NODES, NAMED_CLASSES};
use super::values::is_symmetric;
use super::versions::{Side, Versions};
use crate::base::random::spread;
use crate::base::sort::{Arrange, tree_set};
use crate::base::term::{RDF_TYPE, has_blank, is_standard, to_ntriples};
use crate::rdf::graph::{Direction, NodeId, RelationId, Triple};
use crate::report::result::{Change, ChangeKind, Example, NodeList, TermCount};
use foldhash::HashMap;
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// The most blank nodes below a value that are looked through for what it holds.
const MOST_NESTED: usize = 64;

/// Whether a predicate or a class has given way to another nearly everywhere.
pub(super) fn is_renaming(versions: &Versions<'_>, topic: Topic<'_>, edits: &[Edit]) -> bool {
    let replaced = edits.iter().filter(|edit| !edit.is_detail).count();
    match topic {
        Topic::ReplacedPredicate { from, .. } => {
            let [old, new] = Side::BOTH.map(|side| versions.with_relation(side, from).len());
            is_sweeping(replaced, new) && 2 * replaced > old
        }
        Topic::ReplacedObject { from, .. } => {
            let [old, new] = Side::BOTH.map(|side| versions.members(side, from).count());
            old > 0 && is_sweeping(replaced, new) && 2 * replaced > old
        }
        _ => false,
    }
}

pub(super) struct Rows<'a, 'g> {
    pub versions: &'a Versions<'g>,
    pub moves: &'a [Move],
    pub renamed: &'a Renamed<'g>,
    pub speller: &'a Speller<'a, 'g>,
}

impl<'g> Rows<'_, 'g> {
    /// All but its text.
    pub fn row(&self, topic: Topic<'g>, edits: &[Edit]) -> Change {
        let versions = self.versions;
        let main: Vec<Edit> = edits.iter().copied().filter(|edit| !edit.is_detail).collect();
        let main = if main.is_empty() { edits } else { &main };
        let side = if main.iter().any(|edit| edit.added.is_some()) { Side::New } else { Side::Old };
        let nodes = self.nodes(topic, main, side);
        let classes = counted_classes(versions, side, &nodes);
        let only_class = classes.first().filter(|&&(_, count)| is_sweeping(count, nodes.len() - count));
        let spared = Exceptions { versions, moves: self.moves }.of(topic, main, nodes.len(), only_class.map(|it| it.0));

        let count = |side: Side| edits.iter().filter(|edit| edit.on(side).is_some()).count() as u64;
        let class = |&(class, count): &(NodeId, usize)| TermCount {
            term: to_ntriples(versions.node(class)),
            count: count as u64,
        };
        Change {
            removed: count(Side::Old),
            added: count(Side::New),
            classes: classes.iter().take(NAMED_CLASSES).map(class).collect(),
            nodes: self.list(side, &nodes, matches!(topic, Topic::RenamedNodes(_) | Topic::RewrittenNodes)),
            exceptions: if spared.is_empty() { None } else { Some(self.list(Side::New, &spared, false)) },
            examples: self.examples(main),
            ..self.heading(topic, edits, &nodes)
        }
    }

    /// The nodes that a row is about: those that were renamed, or else its subjects.
    fn nodes(&self, topic: Topic<'g>, edits: &[Edit], side: Side) -> BTreeSet<NodeId> {
        let triples = edits.iter().filter_map(|edit| edit.on(side).or(edit.removed)).map(|changed| changed.triple);
        let ends = triples.clone().flat_map(|triple| [triple.subject, triple.object]);
        match topic {
            Topic::RenamedNodes(_) | Topic::RewrittenNodes => &tree_set(ends) & &self.renamed[&topic],
            _ => tree_set(triples.map(|triple| triple.subject)),
        }
    }

    /// The kind of a row, and the terms that it names.
    fn heading(&self, topic: Topic<'_>, edits: &[Edit], nodes: &BTreeSet<NodeId>) -> Change {
        use ChangeKind as Kind;
        let versions = self.versions;
        let (node, relation) = (|it| to_ntriples(versions.node(it)), |it| to_ntriples(versions.relation(it)));
        let of =
            |kind: Kind, predicate: RelationId| Change { predicate: Some(relation(predicate)), ..Change::new(kind) };
        let from_to = |change: Change, from: String, to: String| Change { from: Some(from), to: Some(to), ..change };
        let is_renaming = is_renaming(versions, topic, edits);
        match topic {
            Topic::Moved(place) => {
                let Move { from, to, terms } = &self.moves[place];
                let iri = |text: &str| to_ntriples(&format!("<{text}>"));
                from_to(Change { terms: Some(*terms), ..Change::new(Kind::MovedNamespace) }, iri(from), iri(to))
            }
            Topic::RenamedClass(old) => {
                let new = NodeId(versions.nodes.joint(Side::Old, old.0));
                from_to(Change::new(Kind::RenamedClass), self.speller.node(Side::Old, old), node(new))
            }
            Topic::RenamedPredicate(old) => {
                let from = to_ntriples(versions.graph(Side::Old).relation(old));
                from_to(
                    Change::new(Kind::RenamedPredicate),
                    from,
                    relation(RelationId(versions.relations.joint(Side::Old, old.0))),
                )
            }
            Topic::RenamedNodes(_) => match Vec::from_iter(nodes)[..] {
                [&only] => from_to(Change::new(Kind::RenamedNodes), self.spell(Side::Old, only), node(only)),
                _ => Change::new(Kind::RenamedNodes),
            },
            Topic::ReplacedPredicate { from, to, is_inverse } => {
                let kind = match (is_inverse, is_renaming) {
                    (true, _) => Kind::InvertedPredicate,
                    (false, true) => Kind::RenamedPredicate,
                    (false, false) => Kind::ReplacedPredicate,
                };
                from_to(Change::new(kind), relation(from), relation(to))
            }
            Topic::ReplacedObject { from, to } => {
                let relations = relations_of(edits);
                let change = match relations[..] {
                    _ if is_renaming => Change::new(Kind::RenamedClass),
                    [only] if versions.gives_class(only) => Change::new(Kind::ReplacedClass),
                    [only] => of(Kind::ReplacedValue, only),
                    _ => Change::new(Kind::ReplacedValue),
                };
                from_to(change, node(from), node(to))
            }
            Topic::ReplacedObjects(_) => {
                let mut pairs: Vec<[NodeId; 2]> = edits
                    .iter()
                    .filter_map(|edit| Some([edit.removed?.triple.object, edit.added?.triple.object]))
                    .collect();
                pairs.sort_unstable();
                let replacements = pairs.chunk_by(|a, b| a == b);
                let change =
                    Change { terms: Some(replacements.clone().count() as u64), ..Change::new(Kind::ReplacedValues) };
                match replacements.max_by_key(|same| same.len()) {
                    Some(&[[from, to], ..]) => from_to(change, node(from), node(to)),
                    _ => change,
                }
            }
            Topic::Reversed(it) if is_symmetric(versions, it) => of(Kind::FlippedSymmetric, it),
            Topic::Reversed(it) => of(Kind::ReversedTriples, it),
            Topic::RewrittenNodes => Change::new(Kind::RewrittenNodes),
            Topic::VersionStamps => Change::new(Kind::ChangedVersion),
            Topic::Respaced => match relations_of(edits)[..] {
                [only] => of(Kind::RespacedValues, only),
                _ => Change::new(Kind::RespacedValues),
            },
            Topic::Respelt(it) => of(Kind::RespeltValues, it),
            Topic::Retyped { relation, from, to } => {
                from_to(of(Kind::ChangedDatatype, relation), to_ntriples(from), to_ntriples(to))
            }
            Topic::Relanguaged { relation, from, to } => {
                from_to(of(Kind::ChangedLanguage, relation), from.to_owned(), to.to_owned())
            }
            Topic::ChangedValues(it) => of(Kind::ChangedValues, it),
            Topic::Records(Side::Old, _) => Change::new(Kind::RemovedNodes),
            Topic::Records(Side::New, _) => Change::new(Kind::AddedNodes),
            Topic::Values(side, it) => {
                let has_none_there =
                    |&node: &NodeId| versions.ends(side.other(), node, Direction::Out, it).next().is_none();
                let kind = match (side, nodes.iter().all(has_none_there)) {
                    (Side::Old, true) => Kind::LostProperty,
                    (Side::Old, false) => Kind::RemovedValues,
                    (Side::New, true) => Kind::GainedProperty,
                    (Side::New, false) => Kind::AddedValues,
                };
                of(kind, it)
            }
        }
    }

    /// A joint node as a side has it, or else as the other does.
    fn spell(&self, side: Side, node: NodeId) -> String {
        let own = [side, side.other()].into_iter().find_map(|side| Some((side, self.versions.nodes.on(side, node.0)?)));
        own.map_or_else(String::new, |(side, own)| self.speller.node(side, NodeId(own)))
    }

    /// A blank node is listed as the named node that leads to it.
    fn list(&self, side: Side, nodes: &BTreeSet<NodeId>, are_renamed: bool) -> NodeList {
        let mut owners = Vec::from_iter(tree_set(nodes.iter().map(|&node| self.versions.owner(side, node))));
        let order = |&node: &NodeId| self.versions.sort_key(node);
        let is_whole = owners.len() <= LISTED_NODES;
        if !is_whole {
            owners.select_nth_unstable_by_key(LISTED_NODES, order);
            owners.truncate(LISTED_NODES);
        }
        owners.arrange_by_key(order);
        NodeList {
            count: nodes.len() as u64,
            formerly: owners.iter().filter(|_| are_renamed).map(|&node| self.spell(Side::Old, node)).collect(),
            listed: owners.into_iter().map(|node| self.spell(side, node)).collect(),
            is_whole,
        }
    }

    /// Triples between named nodes are the easiest to read.
    fn examples(&self, edits: &[Edit]) -> Vec<Example> {
        let is_named =
            |triple: Triple| [triple.subject, triple.object].iter().all(|&it| !has_blank(self.versions.node(it)));
        let named: Vec<Edit> = edits.iter().copied().filter(|edit| edit.triples().all(is_named)).collect();
        let shown = if named.len() >= EXAMPLES { &named } else { edits };
        spread(shown.len(), EXAMPLES).map(|place| self.example(shown[place])).collect()
    }

    fn example(&self, edit: Edit) -> Example {
        let spelled =
            |side: Side| Some(self.speller.triple(side, self.versions.graph(side).store().triple(edit.on(side)?.id)));
        let under = [Side::New, Side::Old].into_iter().find_map(|side| {
            let subject = edit.on(side)?.triple.subject;
            let owner = self.versions.owner(side, subject);
            (owner != subject).then(|| self.spell(side, owner))
        });
        let [mut before, mut after] = Side::BOTH.map(|side| self.contents(side, edit));
        let same = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
        let [removed_holds, added_holds] =
            [&mut before, &mut after].map(|it| it.drain(same..).take(EXAMPLES).collect());
        Example { removed: spelled(Side::Old), added: spelled(Side::New), under, removed_holds, added_holds }
    }

    /// If the object is blank, the first predicates and named values below it.
    fn contents(&self, side: Side, edit: Edit) -> Vec<[String; 2]> {
        let (graph, mut contents) = (self.versions.graph(side), Vec::new());
        let object = edit.on(side).map(|changed| graph.store().triple(changed.id).object);
        let mut blanks = Vec::from_iter(object.filter(|&node| has_blank(graph.node(node))));
        let mut done = 0;
        while done < blanks.len().min(MOST_NESTED) {
            let mut edges = graph.store().edges(blanks[done], Direction::Out).to_vec();
            edges.arrange_by_key(|edge| graph.relation(edge.relation));
            for edge in edges {
                if has_blank(graph.node(edge.node)) {
                    blanks.push(edge.node);
                } else if !is_standard(graph.node(edge.node)) || graph.relation(edge.relation) != RDF_TYPE {
                    contents.push([graph.relation(edge.relation), graph.node(edge.node)].map(to_ntriples));
                }
            }
            done += 1;
        }
        contents
    }
}

/// The main classes of some nodes, the commonest first.
fn counted_classes(versions: &Versions<'_>, side: Side, nodes: &BTreeSet<NodeId>) -> Vec<(NodeId, usize)> {
    let mut counts: HashMap<NodeId, usize> = HashMap::default();
    for class in main_classes(versions, side, nodes).into_values() {
        *counts.entry(class).or_default() += 1;
    }
    let mut counts = Vec::from_iter(counts);
    counts.arrange_by_key(|&(class, count)| (Reverse(count), versions.node(class)));
    counts
}
