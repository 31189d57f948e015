//! The result of `search`, `score`, `summarize`, `schema`, `check` and `diff`, as it is saved in JSON. Terms are in N-Triples syntax.

mod check;
mod diff;
mod schema;
mod selection;

pub use check::{Finding, Level, Location, Place, PlacedTriple, Rule, UnusedSuppression};
pub use diff::{Change, ChangeKind, CountChange, Diff, Example, NodeList};
pub use schema::{Class, Counts, Incoming, LeftOut, Mark, Property, Target, Triangle};
pub(crate) use selection::lists_motifs;

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The version of the JSON format that this release writes, and the newest that it reads.
pub const SCHEMA: u32 = 1;

/// Options by name.
pub type Settings = BTreeMap<String, serde_json::Value>;

/// Names by term.
pub type Labels = BTreeMap<String, String>;

/// Everything that a command found. Every output format renders from this alone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of the format.
    pub schema: u32,
    /// The version of motive that made it.
    pub version: String,
    /// `search`, `score`, `summarize`, `schema`, `check` or `diff`.
    pub command: String,
    /// The graph that it is about.
    pub graph: GraphInfo,
    /// Every option that bears on the result.
    pub settings: Settings,
    /// How the run went.
    pub run: Run,
    /// The prefixes that shorten its terms.
    pub prefixes: BTreeMap<String, String>,
    /// The names of its terms, where the graph or a file of labels has one.
    #[serde(default)]
    pub labels: Labels,
    /// The totals of a summary.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub summary: Option<Totals>,
    /// The rows, in order. A check has none.
    pub motifs: Vec<Motif>,
    /// If some rows were left out afterwards, the number that there were.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub total_motifs: Option<u64>,
    /// The rules of a check.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rules: Option<Vec<Rule>>,
    /// The first findings of a check, the likeliest errors first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub findings: Option<Vec<Finding>>,
    /// The number of all its findings.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub total_findings: Option<u64>,
    /// The findings that were left out for their level.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weaker_findings: Option<u64>,
    /// The findings that were left out because a baseline has them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub accepted_findings: Option<u64>,
    /// The findings that were left out because the earlier version has them too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub earlier_findings: Option<u64>,
    /// The findings that were left out because a suppression names them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub suppressed_findings: Option<u64>,
    /// The suppressions that name no finding.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unused_suppressions: Vec<UnusedSuppression>,
    /// How the hashes of `unlisted` are made, if not in the first way.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hash_version: Option<u32>,
    /// Hashes of the findings that the list does not spell out, by which this result can be a baseline.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub unlisted: String,
    /// The classes and groups of a data model, the largest first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub classes: Option<Vec<Class>>,
    /// Its triangles that nearly always close, the commonest first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub triangles: Option<Vec<Triangle>>,
    /// What the limits of a data model or a check have left out, if anything.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub left_out: Option<LeftOut>,
    /// The totals and rows of a diff.
    #[serde(flatten)]
    pub diff: Option<Diff>,
}

impl Report {
    /// As `--null` names it. A result that does not say has the paper's.
    pub(crate) fn null_model(&self) -> &'static str {
        match self.settings.get("null") {
            Some(name) if name == "relations" => "relations",
            _ => "degrees",
        }
    }

    /// The nodes of the places of its grouped findings.
    pub(crate) fn places(&self) -> impl Iterator<Item = &String> {
        self.findings.iter().flatten().flat_map(|finding| {
            let beside = finding.beside.iter().flat_map(|other| &other.triple);
            finding.places.iter().map(|place| &place.node).chain(beside)
        })
    }

    /// Every term that it shows, some more than once, and its variables.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &String> {
        let mut terms = Vec::new();
        for motif in &self.motifs {
            motif.add_terms_to(&mut terms);
        }
        for rule in self.rules.iter().flatten() {
            terms.extend(rule.named());
        }
        for finding in self.findings.iter().flatten() {
            terms.extend(finding.terms());
        }
        for class in self.classes.iter().flatten() {
            terms.extend(class.terms());
        }
        for triangle in self.triangles.iter().flatten() {
            terms.extend(triangle.triples.as_flattened());
        }
        if let Some(diff) = &self.diff {
            diff.add_terms_to(&mut terms);
        }
        terms.into_iter()
    }
}

/// The sizes of a graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GraphInfo {
    /// The file or folder as it was named.
    pub source: String,
    /// The same for the same graph, however it was saved and whatever its blank nodes are called.
    pub fingerprint: String,
    /// Distinct subjects and objects.
    pub nodes: u64,
    /// Distinct predicates.
    pub relations: u64,
    /// Distinct triples.
    pub triples: u64,
    /// The length of the graph under the null model.
    pub null_bits: f64,
    /// Statements of the input that are not triples of the graph.
    #[serde(flatten)]
    pub irregularities: Irregularities,
}

/// The numbers of statements that were read but added no triple.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Irregularities {
    /// They repeated a triple.
    pub duplicates: u64,
    /// They had a syntax error.
    pub skipped: u64,
    /// Their predicate was to be ignored.
    pub ignored: u64,
}

/// How a run went.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Run {
    /// The time that it took, without loading.
    pub seconds: f64,
    /// The iterations of all searches together.
    pub iterations: u64,
    /// The patterns that were matched and scored.
    pub patterns_scored: u64,
    /// The distinct patterns, among those kept, that compress the graph.
    pub positive: u64,
    /// Whether a clock or an interrupt cut in, so that another run may find other motifs.
    pub cut_short: bool,
    /// Whether the step budget ended the choice of some pattern's instances, so that a motif may have been missed.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub out_of_steps: bool,
    /// Under the null model `relations`, the patterns that compress and were left out, because a shuffle of the graph
    /// gives half of their bits, or might well have.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub left_to_chance: Option<u64>,
    /// In a guided search by score, whether it is certain that no pair of triples and no triangle beats the first row.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub small_motifs_complete: Option<bool>,
    /// In a guided search by score, whether the patterns one triple away from the first row were all gone through.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub neighbours_complete: Option<bool>,
    /// In a merge of several searches, their number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub runs: Option<u64>,
}

/// The totals of a set of motifs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Totals {
    /// The bits that the set saves against the null model.
    pub log_factor: f64,
    /// The triples of all its instances.
    pub covered_triples: u64,
}

/// A scored pattern.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Motif {
    /// Its place in the list, from 1.
    pub rank: u64,
    /// A few words on what it is.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub title: String,
    /// The pattern on one line, with full IRIs.
    pub pattern: String,
    /// The same, as subjects, predicates and objects.
    pub triples: Vec<[String; 3]>,
    /// The bits that it saves on its own against the null model.
    pub log_factor: f64,
    /// Under the null model `relations`, what it saves on a shuffle of the graph that breaks every tie.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shuffled_log_factor: Option<f64>,
    /// If it was taken from a saved result and scored anew, its log-factor there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub earlier_log_factor: Option<f64>,
    /// In a merge, the runs that listed it, or a row on mostly the same triples with nine tenths of its bits.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub found_in: Option<u64>,
    /// In a summary, the bits that it adds to the motifs above it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gain: Option<f64>,
    /// The number of matches.
    pub frequency: u64,
    /// False if the budget ended the count, so that `frequency` is a lower bound.
    pub frequency_exact: bool,
    /// The number of instances. In a summary, those that it has in the set.
    pub instances: u64,
    /// False if the budget ended the choice of instances.
    pub complete: bool,
    /// The triples of those instances.
    #[serde(default)]
    pub covered_triples: u64,
    /// The parts of the code behind `log_factor`.
    pub bits: Bits,
    /// Up to three of its triples that follow from others, the most telling first.
    #[serde(default)]
    pub implications: Vec<Implication>,
    /// The values of each variable over the instances.
    pub variables: BTreeMap<String, VariableValues>,
    /// The commonest joint values of the relation variables, if it has any.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub readings: Vec<Reading>,
    /// A few instances.
    pub examples: Vec<BTreeMap<String, String>>,
    /// In a search, the patterns that were folded under it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub variants: Option<Vec<Variant>>,
}

impl Motif {
    fn add_terms_to<'a>(&'a self, terms: &mut Vec<&'a String>) {
        terms.extend(self.triples.as_flattened());
        for variant in self.variants.iter().flatten() {
            terms.extend(variant.triples.as_flattened());
        }
        for values in self.variables.values() {
            terms.extend(values.commonest.iter().chain(&values.kinds).map(|value| &value.term));
        }
        for example in &self.examples {
            terms.extend(example.values());
        }
        for reading in &self.readings {
            terms.extend(reading.values.values());
        }
        for implication in &self.implications {
            for classes in implication.classes.values() {
                terms.extend(classes);
            }
        }
    }
}

/// How often one triple of a motif is in the graph where some others are.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Implication {
    /// Connected triples of the motif that have all variables of the conclusion.
    #[serde(rename = "if")]
    pub condition: Vec<[String; 3]>,
    /// Another triple of the motif.
    #[serde(rename = "then")]
    pub conclusion: [String; 3],
    /// The distinct values of the conclusion's variables in the matches of the condition.
    pub cases: u64,
    /// The cases in which the conclusion is in the graph.
    pub support: u64,
    /// False if a budget ended the count, so that both numbers are those of a sample.
    pub exact: bool,
    /// Its sentence, without the counts.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub text: String,
    /// What the sentence calls each variable.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub names: BTreeMap<String, String>,
    /// For each variable, the classes or datatypes that nine in ten of its own cases have.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub classes: BTreeMap<String, Vec<String>>,
}

/// Whether a class is common enough among some nodes to call them all after it.
pub(crate) fn is_nearly_all(part: u64, whole: u64) -> bool {
    part.saturating_mul(10) >= whole.saturating_mul(9)
}

impl Implication {
    /// The share of its cases in which it holds.
    pub fn share(&self) -> f64 {
        self.support as f64 / self.cases.max(1) as f64
    }
}

/// The four parts of the motif code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bits {
    /// The sizes of the graph.
    pub dimensions: f64,
    /// The pattern.
    pub pattern: f64,
    /// The triples that no instance covers.
    pub template: f64,
    /// The values of the variables in each instance.
    pub instances: f64,
}

impl Bits {
    /// The length of the whole code.
    pub fn total(&self) -> f64 {
        self.dimensions + self.pattern + self.template + self.instances
    }
}

/// The values that a variable takes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct VariableValues {
    /// A word for what it holds, without a `?`.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
    /// Their commonest classes or datatypes, each with its number of instances. Of two as common, the narrower is first.
    #[serde(default)]
    pub kinds: Vec<TermCount>,
    /// How many there are.
    pub distinct: u64,
    /// The first few by count.
    pub commonest: Vec<TermCount>,
}

/// One value for each relation variable of a motif.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reading {
    /// By variable.
    pub values: BTreeMap<String, String>,
    /// The instances that have these.
    pub count: u64,
    /// Of the commonest, what it says in a sentence.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub text: String,
}

/// A term and how often it occurs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TermCount {
    /// In N-Triples syntax.
    pub term: String,
    /// Its occurrences.
    pub count: u64,
}

/// A pattern that better ones have mostly covered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Variant {
    /// The pattern on one line, with full IRIs.
    pub pattern: String,
    /// The same, as subjects, predicates and objects.
    #[serde(default)]
    pub triples: Vec<[String; 3]>,
    /// The bits that it saves against the null model.
    pub log_factor: f64,
}

/// The sizes and commonest relations of a graph.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// The version of the JSON format.
    pub schema: u32,
    /// The version of motive that made it.
    pub version: String,
    /// Always `stats`.
    pub command: String,
    /// The sizes.
    pub graph: GraphInfo,
    /// If the graph is a sample, what of.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sample: Option<serde_json::Value>,
    /// The commonest relations, with their numbers of triples.
    pub commonest_relations: Vec<TermCount>,
    /// Their names, where the graph or a file of labels has one.
    pub labels: Labels,
    /// The prefixes that patterns can use on this graph, but for built-in ones that no relation has.
    pub prefixes: BTreeMap<String, String>,
}
