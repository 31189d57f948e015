//! What changed between two versions of a graph.

use super::{GraphInfo, TermCount};
use serde::{Deserialize, Serialize};

/// The part of a result that only a diff has. The result's `graph` is the new version.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diff {
    /// The old version.
    pub old_graph: GraphInfo,
    /// The triples that only the old version has. Each is in one row.
    pub removed: u64,
    /// The triples that only the new version has. Each is in one row.
    pub added: u64,
    /// The classes, and then the predicates, whose counts moved most.
    pub counts: Vec<CountChange>,
    /// If a limit was given, all those that lost more.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub losses: Option<Vec<CountChange>>,
    /// The rows, the largest first.
    pub changes: Vec<Change>,
}

impl Diff {
    pub(super) fn add_terms_to<'a>(&'a self, terms: &mut Vec<&'a String>) {
        for count in self.counts.iter().chain(self.losses.iter().flatten()) {
            terms.push(&count.term);
        }
        for change in &self.changes {
            terms.extend(change.named_terms());
            for nodes in change.exceptions.iter().chain([&change.nodes]) {
                terms.extend(&nodes.listed);
                terms.extend(&nodes.formerly);
            }
        }
    }
}

/// The members of a class, or the triples of a predicate, in both versions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CountChange {
    /// As the new version has it, if it does.
    pub term: String,
    /// If not, it is a predicate.
    pub is_class: bool,
    /// Its count in the old version.
    pub old: u64,
    /// Its count in the new version.
    pub new: u64,
    /// By how much the count fell, not counting what a rename took or brought.
    pub lost: u64,
}

/// What a row of a diff says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ChangeKind {
    /// IRIs that began with `from` now begin with `to`.
    MovedNamespace,
    /// The predicate `to` has nearly everywhere taken the place of `from`.
    RenamedPredicate,
    /// It has done so in some triples.
    ReplacedPredicate,
    /// It has done so with subject and object exchanged.
    InvertedPredicate,
    /// The class `to` has nearly everywhere taken the place of `from`.
    RenamedClass,
    /// It has done so for some members.
    ReplacedClass,
    /// Nodes have other IRIs, and nearly the same triples.
    RenamedNodes,
    /// The object `to` has mostly taken the place of `from`.
    ReplacedValue,
    /// Several objects have each given way to a node of one namespace. `from` and `to` are the commonest pair.
    ReplacedValues,
    /// Triples of a symmetric predicate were turned round.
    FlippedSymmetric,
    /// Triples of any other predicate were turned round.
    ReversedTriples,
    /// Values are the same, and spelt otherwise.
    RespeltValues,
    /// Values of the datatype `from` now have `to`. An IRI counts as an `rdfs:Resource`.
    ChangedDatatype,
    /// Texts with the language tag `from` now have `to`. An empty tag is none.
    ChangedLanguage,
    /// Nodes lost values of a predicate, and gained others.
    ChangedValues,
    /// Nodes that only the old version describes, with their records.
    RemovedNodes,
    /// Nodes that only the new version describes, with their records.
    AddedNodes,
    /// Nodes lost all their values of a predicate.
    LostProperty,
    /// Nodes lost values of a predicate, and some have others left.
    RemovedValues,
    /// Nodes gained their first values of a predicate.
    GainedProperty,
    /// Nodes gained values of a predicate, and some had others before.
    AddedValues,
    /// Stands for all rows that are not shown.
    Rest,
    /// Texts differ only in their white space.
    RespacedValues,
    /// An ontology or a scheme has another version or date.
    ChangedVersion,
    /// Nodes that were renamed also lost or gained most of their triples.
    RewrittenNodes,
}

impl ChangeKind {
    /// As JSON has it.
    pub fn name(self) -> String {
        serde_json::to_value(self).ok().and_then(|name| name.as_str().map(str::to_owned)).unwrap_or_default()
    }
}

/// A row of a diff.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Change {
    /// What it says.
    pub kind: ChangeKind,
    /// The same as a sentence.
    pub text: String,
    /// Its triples that only the old version has.
    pub removed: u64,
    /// Its triples that only the new version has.
    pub added: u64,
    /// The predicate that it is about, if there is one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub predicate: Option<String>,
    /// What gave way.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub from: Option<String>,
    /// What took its place.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<String>,
    /// The number of terms that moved with a namespace, or of values that were replaced.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub terms: Option<u64>,
    /// For the rest, the number of rows that it stands for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rows: Option<u64>,
    /// The commonest classes of its nodes. Each node counts under one.
    pub classes: Vec<TermCount>,
    /// The nodes that it is about.
    pub nodes: NodeList,
    /// If the change is a sweeping one, the few nodes that it spared.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exceptions: Option<NodeList>,
    /// A few of its triples.
    pub examples: Vec<Example>,
}

impl Change {
    pub(crate) fn new(kind: ChangeKind) -> Self {
        Self {
            kind,
            text: String::new(),
            removed: 0,
            added: 0,
            predicate: None,
            from: None,
            to: None,
            terms: None,
            rows: None,
            classes: Vec::new(),
            nodes: NodeList { count: 0, listed: Vec::new(), formerly: Vec::new(), is_whole: kind != ChangeKind::Rest },
            exceptions: None,
            examples: Vec::new(),
        }
    }

    /// Those of its sentence and its examples.
    pub(crate) fn named_terms(&self) -> impl Iterator<Item = &String> {
        let mut terms: Vec<&String> = self.predicate.iter().chain(&self.from).chain(&self.to).collect();
        terms.extend(self.classes.iter().map(|class| &class.term));
        for example in &self.examples {
            terms.extend(example.terms());
        }
        terms.into_iter()
    }
}

/// Some nodes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NodeList {
    /// How many there are.
    pub count: u64,
    /// The first by name. A blank node is listed as the named one that leads to it, if there is any.
    pub listed: Vec<String>,
    /// If they were renamed, the old IRI of each of those.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub formerly: Vec<String>,
    /// Whether that list stands for all of them.
    pub is_whole: bool,
}

/// A removed triple, an added one, or one that took the other's place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Example {
    /// As the old version has it.
    pub removed: Option<[String; 3]>,
    /// As the new version has it.
    pub added: Option<[String; 3]>,
    /// If the subject is blank, the named node that leads to it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub under: Option<String>,
    /// If the removed object is blank, a few predicates and values below it, from the first that the added one lacks.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub removed_holds: Vec<[String; 2]>,
    /// The same for the added one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub added_holds: Vec<[String; 2]>,
}

impl Example {
    pub(crate) fn terms(&self) -> impl Iterator<Item = &String> {
        let held = self.removed_holds.iter().chain(&self.added_holds).flatten();
        self.removed.iter().chain(&self.added).flatten().chain(&self.under).chain(held)
    }
}
