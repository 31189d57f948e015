//! The words for the sentences of rules and findings.

use super::kinds;
use super::scene::Scene;
use crate::graph::{NodeId, RelationId};
use crate::result::{Labels, Report, Rule};
use crate::term::{self, Prefixes, excerpt, is_variable, to_ntriples};
use crate::words::{Lexicon, Phrasing, capitalised};

impl Report {
    /// Gives every rule its sentence.
    pub(crate) fn word_rules(&mut self) {
        let lexicon = Lexicon::with_settings(&self.labels, &self.settings);
        let prefixes = Prefixes(self.prefixes.clone());
        for rule in self.rules.iter_mut().flatten() {
            let Some(kind) = kinds::of(rule) else { continue };
            let sentence = capitalised(&kind.sentence(rule, &phrasing(rule, lexicon, &prefixes)));
            rule.text = if sentence.ends_with('.') { sentence } else { sentence + "." };
        }
    }
}

fn phrasing<'a>(rule: &'a Rule, lexicon: Lexicon<'a>, prefixes: &'a Prefixes) -> Phrasing<'a> {
    let stated = rule.triples().filter(|[_, predicate, object]| lexicon.gives_class(predicate) && !is_variable(object));
    let classes = stated.map(|[_, _, class]| class).chain(&rule.terms).chain(rule.classes.values());
    let relations = rule.triples().map(|[_, predicate, _]| predicate).chain(&rule.terms);
    let classes: Vec<&str> = classes.map(String::as_str).collect();
    let relations: Vec<&str> = relations.map(String::as_str).collect();
    Phrasing::new(lexicon, prefixes, &classes, &relations)
}

impl Scene<'_> {
    fn lexicon<'b>(&'b self, labels: &'b Labels) -> Lexicon<'b> {
        Lexicon::with_settings(labels, &self.graph.origin().settings)
    }

    /// Writes something with the words for the terms of a rule.
    pub fn in_words(&self, rule: &Rule, write: &dyn Fn(&Phrasing<'_>) -> String) -> String {
        let labels = self.graph.labels(rule.named());
        write(&phrasing(rule, self.lexicon(&labels), self.graph.prefixes()))
    }

    /// What to call a node in a sentence: its label, its text, or the end of its IRI.
    pub fn name(&self, node: NodeId) -> String {
        let term = self.vocabulary.node(node);
        if let Some((text, _)) = term::split_literal(self.graph.node(node)) {
            return format!("\"{}\"", excerpt(text, 48));
        }
        let labels = self.graph.labels([&term].into_iter());
        // A last part such as `title` or `1` is no name.
        let is_nameless = labels.is_empty() && term::as_iri(&term).is_some();
        if is_nameless { self.short(&term) } else { self.lexicon(&labels).name(&term) }
    }

    /// A relation in quotation marks, by its label or its name.
    pub fn quoted(&self, relation: RelationId) -> String {
        let term = to_ntriples(self.graph.relation(relation));
        let labels = self.graph.labels([&term].into_iter());
        format!("“{}”", self.lexicon(&labels).phrase(&term))
    }

    /// A key or an N-Triples term with its prefix. Of a long IRI only the end is kept, which tells it from others.
    pub fn short(&self, term: &str) -> String {
        const LONGEST: usize = 64;
        let short = self.graph.prefixes().shorten(term);
        match (term::as_iri(&short), short.char_indices().nth_back(LONGEST)) {
            (Some(_), Some((start, _))) => format!("<…{}", term::printable(&short[start..])),
            _ => excerpt(&short, LONGEST),
        }
    }
}
