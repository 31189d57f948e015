//! What a graph and its glossaries call a term.

use super::{Direction, Edge, Graph};
use crate::base::sort::tree_map;
use crate::base::term::{self, Prefixes, TABLE, as_iri, local_name, split_literal};
use foldhash::HashSet;
use std::collections::BTreeMap;

/// The predicate of the names that come from tables.
pub(crate) const LABEL: &str = "<http://www.w3.org/2000/01/rdf-schema#label>";
/// Vocabularies agree on these words, if not on a namespace. The first is the best.
const LABEL_WORDS: [&str; 6] = ["prefLabel", "label", "name", "title", "preferredName", "displayName"];
const WIKIDATA_PREDICATES: &str = "http://www.wikidata.org/prop/";
const WIKIDATA_ENTITIES: &str = "http://www.wikidata.org/entity/";
/// The most names of one term that are looked at.
const MOST_NAMES: usize = 1000;
/// A title that more nodes share, such as "Dr" or "Untitled", names none of them.
const MOST_NAMESAKES: usize = 4;
/// The length in characters at which a label is cut.
const LONGEST: usize = 200;

fn label_rank(predicate: &str) -> Option<usize> {
    let name = local_name(as_iri(predicate)?).rsplit(':').next()?;
    LABEL_WORDS.iter().position(|word| word.eq_ignore_ascii_case(name))
}

pub(crate) fn is_label_predicate(predicate: &str) -> bool {
    label_rank(predicate).is_some()
}

impl Graph {
    /// The names of those of some N-Triples terms that have one.
    pub(crate) fn labels<'a>(&self, terms: impl Iterator<Item = &'a String>) -> BTreeMap<String, String> {
        let sources: Vec<&Graph> = self.glossaries.iter().map(AsRef::as_ref).chain([self]).collect();
        labels_in(&sources, terms, self.prefixes(), &self.language)
    }

    /// Whether a glossary has a name for any node or relation of this graph.
    pub(crate) fn is_named_in(&self, glossary: &Graph) -> bool {
        let is_named = |key: &str| {
            glossary_keys(key, self.prefixes()).iter().any(|key| glossary.own_label(key, &self.language).is_some())
        };
        // Most glossaries have the graph's very keys, which is quick to see from their side.
        let mut ids = glossary.node_keys().filter(|key| !term::is_literal(key));
        ids.any(|id| self.find_node(id).is_some())
            || self.relation_keys().any(is_named)
            || self.node_keys().filter(|key| as_iri(key).is_some()).any(is_named)
    }

    /// The best by language, then by predicate, then the shortest.
    fn own_label(&self, key: &str, language: &str) -> Option<&str> {
        let runs = self.store.runs(self.find_node(key)?, Direction::Out);
        let ranked = runs.filter_map(|run| Some((label_rank(self.relation(run[0].relation))?, run)));
        let names = ranked.flat_map(|(rank, run)| {
            let is_own = move |edge: &&Edge| {
                let holders = self.store.edges_with(edge.node, Direction::In, edge.relation).len();
                LABEL_WORDS[rank] != "title" || holders <= MOST_NAMESAKES
            };
            run.iter().take(MOST_NAMES).filter(is_own).filter_map(move |edge| {
                let (text, suffix) = split_literal(self.node(edge.node)).filter(|(text, _)| !text.trim().is_empty())?;
                Some((distance(suffix.strip_prefix('@'), language), rank, text.len(), text.trim()))
            })
        });
        names.min().map(|name| name.3)
    }
}

/// The name that the first of the sources has for each term, where any has one.
pub(crate) fn labels_in<'a>(
    sources: &[&Graph],
    terms: impl Iterator<Item = &'a String>,
    prefixes: &Prefixes,
    language: &str,
) -> BTreeMap<String, String> {
    let label = |term: &String| {
        let (key, _) = term::scan(term).filter(|(key, _)| !term::is_literal(key))?;
        let keys = glossary_keys(&key, prefixes);
        let name = sources.iter().find_map(|source| keys.iter().find_map(|key| source.own_label(key, language)))?;
        Some((term.clone(), term::excerpt(&name.split_whitespace().collect::<Vec<_>>().join(" "), LONGEST)))
    };
    tree_map(terms.collect::<HashSet<&String>>().into_iter().filter_map(label))
}

/// The keys under which a glossary may have a term. A table of names often has bare ids for a graph's full IRIs.
fn glossary_keys(key: &str, prefixes: &Prefixes) -> Vec<String> {
    let mut keys = vec![key.to_owned()];
    if let Some(iri) = as_iri(key)
        && !iri.starts_with(TABLE)
    {
        let shortened = prefixes.shorten(&term::to_ntriples(key));
        // Wikidata has several predicates for each property, and gives its labels to the property's entity.
        if iri.starts_with(WIKIDATA_PREDICATES) {
            keys.push(format!("<{WIKIDATA_ENTITIES}{}>", local_name(iri)));
        }
        keys.extend([iri, &shortened, local_name(iri)].map(term::bare_key));
    }
    keys
}

/// How far a label's language is from the wanted one. After that and its dialects come no language, and English.
fn distance(tag: Option<&str>, wanted: &str) -> u8 {
    let main = |tag: &'_ str| tag.split(['-', '_']).next().unwrap_or("").to_owned();
    match tag {
        Some(tag) if tag == wanted => 0,
        Some(tag) if main(tag) == main(wanted) => 1,
        None => 2,
        Some(tag) if main(tag) == "en" => 3,
        Some(_) => 4,
    }
}
